"""Compact frames and arrays from Arrow, a batch at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._array import CompactArray
from .._convert import InexactError, to_doubles
from .._native import Store
from .to_arrow import BATCH, ArrowStream, pyarrow_module


def from_arrow(stream: ArrowStream) -> pd.DataFrame:
    """A frame from any Arrow stream, in which each column of doubles is compact.

    Batches are encoded as they come, so the doubles need never fit in memory. Null becomes NaN. Integers
    with nulls, which pandas would make float64, are compact too, or nullable integers if a double cannot
    hold them all. Other columns, and an index that pandas saved, are as `pyarrow.Table.to_pandas` makes them.

    What the source reads ahead comes on top, and a `pyarrow.dataset` scanner may read most of a file. For
    Parquet, use ``pyarrow.RecordBatchReader.from_batches(file.schema_arrow, file.iter_batches())`` with
    ``file = pyarrow.parquet.ParquetFile(path, pre_buffer=False)``.
    """
    pa = pyarrow_module()
    if not hasattr(stream, "__arrow_c_stream__"):
        raise TypeError(
            f"expected an object with __arrow_c_stream__, not {type(stream).__name__}; "
            "for a file, pass a reader such as pyarrow.csv.open_csv(path) or duckdb.read_parquet(path)"
        )
    with pa.RecordBatchReader.from_stream(stream) as reader:
        schema, length = reader.schema, 0
        saved = schema.pandas_metadata or {}
        index = [name for name in saved.get("index_columns", []) if isinstance(name, str)]
        saved_types = {column.get("field_name"): column["numpy_type"] for column in saved.get("columns", [])}
        columns = [_Column(field, field.name in index, saved_types.get(field.name)) for field in schema]
        for batch in reader:
            length += batch.num_rows
            for column, array in zip(columns, batch.columns, strict=True):
                column.append(array)

    left = [column for column in columns if column.builder is None and not column.is_inexact]
    left_schema = pa.schema([column.field for column in left], schema.metadata)
    frame: pd.DataFrame = pa.table([column.chunked() for column in left], schema=left_schema).to_pandas()
    if not left:  # and so pyarrow knows no length
        frame = pd.DataFrame(index=_range_index(saved, length))
    frame.columns = pd.RangeIndex(frame.shape[1])
    for position, column in enumerate(column for column in columns if column.field.name not in index):
        if column not in left:
            values = pd.Series(column.finish(), frame.index, copy=False)
            frame.insert(position, -1 - position, values)
    frame.columns = schema.empty_table().to_pandas().columns
    return frame


def _range_index(saved: dict[str, Any], length: int) -> pd.RangeIndex:
    """The range that pandas saved as the index, if all its rows are there, or else the default index."""
    for index in saved.get("index_columns", []):
        rows = pd.RangeIndex(index["start"], index["stop"], index["step"], name=index["name"])
        if len(rows) == length:
            return rows
    return pd.RangeIndex(length)


def array_from_arrow(array: Any) -> CompactArray:
    """One Arrow array of numbers, chunked or not."""
    builder = _Builder()
    for chunk in getattr(array, "chunks", [array]):
        builder.append(chunk)
    return builder.finish()


class _Builder:
    """Encodes Arrow arrays of numbers, one after another."""

    def __init__(self) -> None:
        self._store = Store()
        self._retry_at = BATCH

    def append(self, array: Any) -> None:
        for start in range(0, len(array), BATCH):
            part = array.slice(start, BATCH)
            if pyarrow_module().types.is_integer(part.type):
                to_doubles(part.drop_null().to_numpy())  # raises if one would be rounded
            self._store.append(to_doubles(part.to_numpy(zero_copy_only=False)))
            # Values that are too varied at first may repeat later, and then fit a dictionary.
            if len(self._store) >= self._retry_at:
                self._retry_at *= 2
                if self._store.width() == 8:
                    self._store.shrink()

    def finish(self) -> CompactArray:
        self._store.shrink()
        return CompactArray._of(self._store)


class _Column:
    """A column of a stream: in a builder from when it is known to be float64 in pandas, else in chunks."""

    def __init__(self, field: Any, is_index: bool, saved_type: str | None) -> None:
        types = pyarrow_module().types
        self.field = field
        self.builder = _Builder() if types.is_float64(field.type) and not is_index else None
        self.is_inexact = False
        self._chunks: list[Any] = []
        # A saved type such as "Int64" has a missing value of its own.
        is_numpy = saved_type is None or saved_type == str(field.type)
        self._null_makes_float = types.is_integer(field.type) and is_numpy and not is_index

    def append(self, array: Any) -> None:
        self._chunks.append(array)
        if self.builder is None and self._null_makes_float and array.null_count and not self.is_inexact:
            self.builder = _Builder()
        while self.builder is not None and self._chunks:
            length = len(self.builder._store)
            try:
                self.builder.append(self._chunks[0])
                del self._chunks[0]
            except InexactError:
                exact = np.asarray(self.builder.finish()[:length])
                self._chunks.insert(
                    0, pyarrow_module().array(exact, from_pandas=True).cast(self.field.type, safe=False)
                )
                self.builder, self.is_inexact = None, True

    def chunked(self) -> Any:
        return pyarrow_module().chunked_array(self._chunks, self.field.type)

    def finish(self) -> Any:
        if self.builder is not None:
            return self.builder.finish()
        nullable = pd.UInt64Dtype() if self.field.type == pyarrow_module().uint64() else pd.Int64Dtype()
        return self.chunked().to_pandas(types_mapper=lambda _: nullable).array
