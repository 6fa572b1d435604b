"""A frame as a stream of Arrow batches. pyarrow is imported only when one is asked for."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from .._dtype import is_compact, plain_dtype
from .._frames import as_frame, expand_values
from .._plain import OBJECT
from .._storage import BATCH
from .._version import copies_on_write


class ArrowStream(Protocol):
    """Anything that gives a stream by the Arrow PyCapsule interface."""

    def __arrow_c_stream__(self, requested_schema: object = None) -> object: ...


def pyarrow_module() -> Any:
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError("Arrow streams need pyarrow: install compact-vec[arrow]") from error
    return pyarrow


def release_unused() -> None:
    """Has pyarrow's allocator give back the memory that it keeps after use, if pyarrow is in use."""
    if (pyarrow := sys.modules.get("pyarrow")) is not None:
        pyarrow.default_memory_pool().release_unused()


def to_arrow(
    data: pd.DataFrame | pd.Series[Any] | NDArray[Any] | ExtensionArray,
    *,
    batch_size: int = BATCH,
    nan_as_null: bool = True,
) -> ArrowStream:
    """A stream of `data` for DuckDB, Polars, pyarrow and others, which decodes `batch_size` rows at a time.

    It can be read any number of times, and later writes to a frame or series do not show in it. Compact
    columns get their plain types. Index levels that have names become the first columns; others are left
    out. NaN becomes null, which is what those engines skip, unless `nan_as_null` is false.
    """
    if batch_size < 1:
        raise ValueError(f"batch_size must be at least 1, not {batch_size}")
    return _FrameStream(as_frame(data).copy(deep=not copies_on_write()), batch_size, nan_as_null)


class _FrameStream:
    def __init__(self, frame: pd.DataFrame, batch_size: int, nan_as_null: bool) -> None:
        self._length, self._batch_size, self._nan_as_null = len(frame), batch_size, nan_as_null
        levels = [level for level, name in enumerate(frame.index.names) if name is not None]
        self._columns = [pd.Series(frame.index.get_level_values(level)) for level in levels]
        self._columns += [column for _, column in frame.items()]
        self._schema = pyarrow_module().schema(
            [(str(column.name), arrow_type(column)) for column in self._columns]
        )

    def __arrow_c_schema__(self) -> object:
        return self._schema.__arrow_c_schema__()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        reader = pyarrow_module().RecordBatchReader.from_batches(self._schema, self._batches())
        return reader.__arrow_c_stream__(requested_schema)

    def _batches(self) -> Iterator[Any]:
        for start in range(0, self._length, self._batch_size):
            parts = [column.iloc[start : start + self._batch_size] for column in self._columns]
            arrays = list(map(self._array, parts, self._schema.types))
            yield from pyarrow_module().Table.from_arrays(arrays, schema=self._schema).to_batches()

    def _array(self, part: pd.Series[Any], field_type: Any) -> Any:
        part = expand_values(part)
        if isinstance(part.dtype, np.dtype) and part.dtype.kind == "f":
            return pyarrow_module().array(part.to_numpy(), field_type, from_pandas=self._nan_as_null)
        return pyarrow_module().array(part, field_type, from_pandas=True)


def arrow_type(column: pd.Series[Any]) -> Any:
    """The Arrow type of a column's plain values. Only objects have to be looked at."""
    sample: Any = expand_values(column.iloc[:0])
    if plain_dtype(column.dtype) == OBJECT:
        sample = column.unique()._decode() if is_compact(column) else column
        return pyarrow_module().infer_type(np.asarray(sample), from_pandas=True)
    return pyarrow_module().array(sample, from_pandas=True).type
