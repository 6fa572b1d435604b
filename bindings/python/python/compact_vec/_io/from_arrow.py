"""`from_arrow`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._array import ColumnArray
from .._columns import Include, check_include, compacted, finished
from .._convert import InexactError
from .._dtype import FLOAT, ColumnDtype, plain_dtype
from .._frames import compact
from .._private import is_safe
from .._storage import Builder, Rows, TextBuilder, append_arrow, builder_for
from .arrow_columns import assembled, empty_frame, index_fields, is_field_tried, range_index
from .to_arrow import ArrowStream, pyarrow_module, release_unused


def from_arrow(stream: ArrowStream, include: Include = "float") -> pd.DataFrame:
    """A frame from any Arrow stream, in which each column of doubles is compact.

    Batches are encoded as they come, so the doubles need never fit in memory. Null becomes NaN. Integers
    with nulls, which pandas would make float64, are compact too, or nullable integers if a double cannot
    hold them all. `include` brings in other kinds as it does in `compact`. The remaining ones, and an index
    that pandas saved, are as `pyarrow.Table.to_pandas` makes them.

    What the source reads ahead comes on top, and a `pyarrow.dataset` scanner may read most of a file. For
    Parquet, use `read_parquet`.
    """
    check_include(include)
    pa = pyarrow_module()
    if not hasattr(stream, "__arrow_c_stream__"):
        raise TypeError(
            f"expected an object with __arrow_c_stream__, not {type(stream).__name__}; "
            "for a file, use read_csv or read_parquet"
        )
    frame = _read(pa, stream, include)
    release_unused()
    return frame


def _read(pa: Any, stream: ArrowStream, include: Include) -> pd.DataFrame:
    with pa.RecordBatchReader.from_stream(stream) as reader:
        schema, length = reader.schema, 0
        empty, index = empty_frame(schema), index_fields(schema)
        dtypes = iter(empty.dtypes)
        columns = [_Column(field, None if field.name in index else next(dtypes), include) for field in schema]
        for batch in reader:
            length += batch.num_rows
            for column, array in zip(columns, batch.columns, strict=True):
                column.append(array)

    built = {column: column.finish() for column in columns}
    left = [column for column in columns if built[column] is None]
    if left:
        left_schema = pa.schema([column.field for column in left], schema.metadata)
        rest = pa.table([column.chunked() for column in left], schema=left_schema).to_pandas()
        if include == "max":  # such as the strings of an extension type
            rest = compact(rest, include)
    else:  # pyarrow would know no length
        rest = pd.DataFrame(index=range_index(schema, length))
    values = [built[column] for column in columns if column.field.name not in index]
    return assembled(
        rest, {place: array for place, array in enumerate(values) if array is not None}, empty.columns
    )


class _Column:
    """A column of a stream: in a builder from when it is known to be converted, or else in Arrow chunks.

    `dtype` is what pandas gives the column if it has no nulls, or `None` for a level of the index.
    """

    def __init__(self, field: Any, dtype: Any, include: Include) -> None:
        types = pyarrow_module().types
        self.field, self._dtype, self._include = field, dtype, include
        self._chunks: list[Any] = []
        self._builder: Builder | TextBuilder | None = None
        self._is_inexact = False
        # A saved dtype such as "Int64" has a missing value of its own.
        self._null_makes_float = isinstance(dtype, np.dtype) and dtype.kind in "iu"
        if dtype is not None and types.is_float64(field.type) and not isinstance(dtype, ColumnDtype):
            self._builder = Builder(dtype if is_field_tried(field, dtype, include) else FLOAT.plain)
        elif isinstance(dtype, ColumnDtype) or is_field_tried(field, dtype, include):
            self._builder = builder_for(plain_dtype(dtype))

    def append(self, array: Any) -> None:
        if self._builder is None and self._null_makes_float and array.null_count and not self._is_inexact:
            self._builder = Builder(FLOAT.plain)
        self._chunks.append(array)
        while self._builder is not None and self._chunks:
            length = self._builder.count
            try:
                append_arrow(self._builder, self._chunks[0])
                del self._chunks[0]
            except InexactError:
                exact = Rows(self._builder.finish())[:length].decode()
                self._chunks.insert(
                    0, pyarrow_module().array(exact, from_pandas=True).cast(self.field.type, safe=False)
                )
                self._builder, self._is_inexact = None, True
        if self._chunks:
            self._chunks[-1] = _detached(array, self._chunks[-2] if len(self._chunks) > 1 else None)

    def chunked(self) -> Any:
        return pyarrow_module().chunked_array(self._chunks, self.field.type)

    def finish(self) -> Any:
        """The column's values, or `None` if they are in `chunked` for pyarrow to convert."""
        pa, builder = pyarrow_module(), self._builder
        if builder is not None:
            if (builder.dtype == FLOAT.plain and is_safe()) or isinstance(self._dtype, ColumnDtype):
                return ColumnArray._holding(Rows(builder.finish()))
            return finished(builder, self._include)
        if self._is_inexact and pa.types.is_integer(self.field.type) and self.chunked().null_count:
            nullable = pd.UInt64Dtype() if self.field.type == pa.uint64() else pd.Int64Dtype()
            values = self.chunked().to_pandas(types_mapper=lambda _: nullable).array
            return values if (small := compacted(values, self._include)) is None else small
        return None


def _detached(array: Any, previous: Any) -> Any:
    """A copy of an array of a batch. The array itself would keep all the columns of that batch in memory."""
    pa = pyarrow_module()
    if pa.types.is_dictionary(array.type):
        is_same = previous is not None and previous.dictionary.equals(array.dictionary)
        dictionary = previous.dictionary if is_same else _detached(array.dictionary, None)
        return pa.DictionaryArray.from_arrays(
            _detached(array.indices, None), dictionary, ordered=array.type.ordered
        )
    # Joining arrays of views would copy the views, and not the bytes that they point to.
    if str(array.type) in ("string_view", "binary_view"):
        return pa.array(array.to_numpy(zero_copy_only=False), array.type)
    return pa.concat_arrays([array])
