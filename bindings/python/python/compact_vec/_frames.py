"""`compact` and `expand`: whole frames, series and arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, overload

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from ._array import ColumnArray
from ._array.keeping import Setting
from ._columns import Include, check_include, compacted
from ._dtype import decoded, is_compact, plain_dtype
from ._plain import series_of, values_of
from ._version import copies_on_write


@overload
def compact(data: pd.DataFrame, include: Include = ...) -> pd.DataFrame: ...
@overload
def compact(data: pd.Series[Any], include: Include = ...) -> pd.Series[Any]: ...
@overload
def compact(data: NDArray[Any] | ExtensionArray, include: Include = ...) -> NDArray[Any] | ExtensionArray: ...
def compact(data: Any, include: Include = "float") -> Any:
    """A frame, series or 1-D array like `data`, in which the columns that shrink are converted.

    `include` says which are tried:

    ``"float"``
        float64 becomes ``"compact"``.
    ``"number"``
        Also, int64 becomes ``"compact_int"``, unless a value is beyond 2**53.
    ``"all"``
        Also, text becomes pandas' ``"category"``, if at most half of its values are distinct.
    ``"max"``
        Every kind of column that the package can shrink becomes ``"compact[DTYPE]"``, and behaves as it did.
        Later releases may take more kinds.

    Other columns and the index stay as they are, and `report` tells why. Columns that are compact already are
    stored afresh, which narrows one that writes have widened. `data` is not changed.
    """
    check_include(include)
    return map_columns(data, lambda values: compacted(values, include))


@overload
def expand(data: pd.DataFrame) -> pd.DataFrame: ...
@overload
def expand(data: pd.Series[Any]) -> pd.Series[Any]: ...
@overload
def expand(data: NDArray[Any] | ExtensionArray) -> Any: ...
def expand(data: Any) -> Any:
    """A frame, series or 1-D array like `data`, in which compact columns and labels have their plain dtypes.

    Categories stay categories. `data` is not changed.
    """
    result = map_columns(data, lambda values: decoded(values) if is_compact(values) else None)
    if isinstance(result, pd.DataFrame | pd.Series):
        result.index = _expanded_labels(result.index)
    if isinstance(result, pd.DataFrame):
        result.columns = _expanded_labels(result.columns)
    return result


def expand_values(value: Any) -> Any:
    """A compact series or array with plain values, and the labels that it has. Anything else as it is."""
    if isinstance(value, pd.Series) and is_compact(value):
        return series_of(decoded(value), value.index, value.name).__finalize__(value)
    return decoded(value) if isinstance(value, ExtensionArray) else value


def kept(result: Any) -> Any:
    """What was computed from compact columns: as it is, or compact where `keep_compact` would have it so."""
    if not Setting.is_on or not isinstance(result, pd.DataFrame | pd.Series):
        return result
    return map_columns(
        result, lambda values: None if (small := ColumnArray._kept(values)) is values else small
    )


def as_frame(data: Any) -> pd.DataFrame:
    """A frame, series or 1-D array as a frame."""
    _check(data)
    return data if isinstance(data, pd.DataFrame) else pd.Series(data, copy=False).to_frame()


def map_columns(data: Any, convert: Callable[[Any], Any]) -> Any:
    """A new object with what `convert` makes of each column's values; `None` keeps them."""
    _check(data)
    if isinstance(data, np.ndarray | ExtensionArray):
        return data.copy() if (values := convert(values_of(data))) is None else values
    if isinstance(data, pd.Series):
        if (values := convert(values_of(data))) is None:
            return data.copy(deep=not copies_on_write())
        return series_of(values, data.index, data.name).__finalize__(data)
    columns = [column for _, column in data.items()]
    converted = [convert(values_of(column)) for column in columns]
    # pandas may keep all columns of a NumPy dtype in one block, and a view of one would keep them all alive.
    split = {old.dtype for old, new in zip(columns, converted, strict=True) if new is not None}
    result = data.copy(deep=False)
    for position, (column, values) in enumerate(zip(columns, converted, strict=True)):
        if values is not None:
            result.isetitem(position, series_of(values, result.index))
        elif (isinstance(column.dtype, np.dtype) and column.dtype in split) or not copies_on_write():
            result.isetitem(position, column.copy())
    return result


def _check(data: Any) -> None:
    if not isinstance(data, pd.DataFrame | pd.Series | np.ndarray | ExtensionArray):
        raise TypeError(f"expected a DataFrame, a Series or a 1-D array, not {type(data).__name__}")
    if isinstance(data, np.ndarray) and data.ndim != 1:
        raise ValueError(f"expected a 1-D array, not {data.ndim}-D; make a DataFrame of it")


def _expanded_labels(labels: pd.Index[Any]) -> pd.Index[Any]:
    if isinstance(labels, pd.MultiIndex) and any(map(is_compact, labels.levels)):
        levels: list[Any] = [_expanded_labels(level) for level in labels.levels]
        return labels.set_levels(levels)
    return labels.astype(plain_dtype(labels.dtype)) if is_compact(labels) else labels
