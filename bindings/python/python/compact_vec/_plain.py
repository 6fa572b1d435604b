"""Plain values: the NumPy and pandas arrays that compact ones stand for."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

OBJECT = np.dtype(object)
_NULLABLE = (pd.arrays.IntegerArray, pd.arrays.FloatingArray, pd.arrays.BooleanArray)


def values_of(column: Any) -> Any:
    """The values of a series, an index or an array, as pandas holds them in a frame.

    That is a NumPy array for NumPy's numbers, booleans and objects, and a pandas array for all else.
    """
    values = column.array if isinstance(column, pd.Series | pd.Index) else column
    if type(values) is pd.arrays.NumpyExtensionArray:
        return np.asarray(values)
    if isinstance(values, np.ndarray) and values.ndim == 1 and is_time(values.dtype):
        return pd.array(values, copy=False)
    return values


def own_values(result: Any) -> Any:
    """The values of a series that pandas has just computed, which it may have made read-only."""
    values = values_of(result)
    return values.copy() if isinstance(values, np.ndarray) and not values.flags.writeable else values


def series_of(values: Any, index: Any = None, name: Any = None) -> pd.Series[Any]:
    """A series on the same memory. The dtype is given, as pandas would infer another for objects."""
    series: pd.Series[Any] = pd.Series(values, index, dtype=values.dtype, name=name, copy=False)
    return series


def deep_size(values: Any) -> int:
    """The bytes that the values take, with the objects that they point to."""
    return int(series_of(values).memory_usage(index=False, deep=True))


def is_number(dtype: Any) -> bool:
    """Whether a dtype is NumPy's bool, or one of its integers and floats of up to 64 bits."""
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf" and dtype.itemsize <= 8 and dtype.isnative


def is_nullable(dtype: Any) -> bool:
    """Whether a dtype is one of pandas' numbers and booleans with a mask, such as ``Int64``."""
    return isinstance(dtype, pd.api.extensions.ExtensionDtype) and dtype.construct_array_type() in _NULLABLE


def is_time(dtype: Any) -> bool:
    """Whether a dtype is ``datetime64`` or ``timedelta64``, in a unit that pandas has."""
    if isinstance(dtype, np.dtype) and dtype.kind in "mM":
        return dtype.isnative and np.datetime_data(dtype) in (("s", 1), ("ms", 1), ("us", 1), ("ns", 1))
    return isinstance(dtype, pd.DatetimeTZDtype)


def may_be_text(dtype: Any) -> bool:
    """Whether a dtype is one of pandas' strings, or ``object``, in which pandas 2 holds them."""
    if isinstance(dtype, np.dtype):
        return bool(dtype == OBJECT)
    return isinstance(dtype, pd.StringDtype | pd.ArrowDtype) and dtype.type is str


def is_text(values: Any) -> bool:
    """Whether a NumPy or pandas array holds only strings and missing values."""
    return may_be_text(values.dtype) and (
        not isinstance(values, np.ndarray) or infer_dtype(values) == "string"
    )


def has_compact_form(dtype: Any) -> bool:
    """Whether ``"compact[dtype]"`` exists."""
    return is_number(dtype) or is_time(dtype) or is_nullable(dtype) or may_be_text(dtype)
