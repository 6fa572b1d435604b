"""Which form one column takes. `compact` and the loaders all decide it here, so that they agree."""

from __future__ import annotations

import contextlib
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from ._array import BaseArray, CompactArray, CompactIntArray
from ._builders import PLAIN_WIDTH, NumberBuilder, TextBuilder, is_text
from ._convert import InexactError

Include: TypeAlias = Literal["float", "number", "all"]

# The values that are moved at a time from a store to a NumPy array: 8 MB.
_MOVE = 1 << 20


def check_include(include: object) -> None:
    if not isinstance(include, str) or include not in get_args(Include):
        raise ValueError(f"include must be 'float', 'number' or 'all', not {include!r}")


def values_of(column: Any) -> Any:
    """The values of a series or an array: a NumPy array if they have a NumPy dtype, or else pandas' array."""
    values = column.array if isinstance(column, pd.Series) else column
    return np.asarray(values) if type(values) is pd.arrays.NumpyExtensionArray else values


def array_class(dtype: Any, include: Include) -> type[BaseArray] | None:
    """The class that is tried for a column of plain numbers."""
    name = dtype.name if isinstance(dtype, np.dtype) else None
    if name == "float64":
        return CompactArray
    return CompactIntArray if name == "int64" and include != "float" else None


def shrinks(values: BaseArray) -> bool:
    return values._store.width() < PLAIN_WIDTH and values.nbytes < PLAIN_WIDTH * len(values)


def compacted(values: Any, include: Include) -> Any:
    """The smaller form of what `values_of` gives, or `None` if the column is to stay as it is."""
    if isinstance(values, BaseArray):
        copy = values.copy()
        copy._store.shrink()
        return copy
    if cls := array_class(values.dtype, include):
        with contextlib.suppress(InexactError):
            return small if shrinks(small := cls(values)) else None
    elif include == "all" and is_text(values):
        builder = TextBuilder()
        builder.append(values)
        return builder.finish()
    return None


def finish_numbers(builder: NumberBuilder, include: Include) -> Any:
    """The column that `compacted` would leave of the builder's values: a compact array or a NumPy one."""
    store, plain = builder.finish(), np.dtype(np.float64 if builder.is_float else np.int64)
    if array_class(plain, include):
        with contextlib.suppress(InexactError):
            small = CompactArray._of(store) if builder.is_float else CompactIntArray._checked(store)
            if shrinks(small):
                return small
    # The store gives up its memory as the array takes it, so the column is never held twice.
    result = np.empty(len(store), plain)
    decode: Any = store.decode if builder.is_float else store.decode_whole
    for start in reversed(range(0, len(store), _MOVE)):
        decode(start, result[start : start + _MOVE])
        store.truncate(start)
    return result
