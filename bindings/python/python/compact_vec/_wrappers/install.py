"""Every use of a private name in pandas or pyarrow, apart from the hooks that an extension array overrides.

pandas has no hook for a few things, so `install` wraps the functions that do them. A wrapper passes all that
is not compact straight on. Where a name has gone, pandas does what it does for any extension array.
"""

from __future__ import annotations

import functools
import importlib
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._convert import Doubles
from .._dtype import DTYPE, PORTABLE_NAME, CompactDtype, is_compact

_ROWS_AT_A_TIME = 65_536


def _find(module: str, name: str) -> Any:
    try:
        return getattr(importlib.import_module(module), name, None)
    except ImportError:
        return None


_CythonOp = _find("pandas.core.groupby.ops", "WrappedCythonOp")
_find_common_type = _find("pandas.core.dtypes.cast", "find_common_type")


def grouped(values: Doubles, *, how: str, has_dropped_na: bool, ids: Any, **kwargs: Any) -> Any:
    """A grouped operation, by the routine that pandas runs on float64."""
    if _CythonOp is None:
        raise NotImplementedError(how)  # on which pandas goes through the groups one by one
    operation = _CythonOp(how=how, has_dropped_na=has_dropped_na)
    return operation.cython_operation(values=values, axis=0, comp_ids=ids, **kwargs)


def common_dtype(dtypes: list[Any]) -> Any:
    """The dtype that pandas gives to a mixture of these."""
    if _find_common_type is None:
        return pd.concat([pd.Series([], dtype=dtype) for dtype in dtypes]).dtype
    return _find_common_type(dtypes)


def _wrap(module: str, path: str) -> Callable[[Callable[..., Any]], None]:
    """A decorator that puts a function in the place of `path`, and passes it the original first."""

    def decorate(wrapper: Callable[..., Any]) -> None:
        owner_name, _, name = path.rpartition(".")
        if _find(module, owner_name or name) is None:
            return
        owner = _find(module, owner_name) if owner_name else importlib.import_module(module)
        if (original := getattr(owner, name, None)) is None:
            return

        @functools.wraps(original)
        def replacement(*args: Any, **kwargs: Any) -> Any:
            return wrapper(original, *args, **kwargs)

        setattr(owner, name, replacement)

    return decorate


def install(expand: Callable[[Any], Any]) -> None:
    """Wraps the functions, given the one that turns compact data into float64."""

    def plain(values: Any) -> Any:
        return expand(values) if is_compact(values) else values

    def on_expanded(original: Callable[..., Any], values: Any, *args: Any, **kwargs: Any) -> Any:
        return original(plain(values), *args, **kwargs)

    # `describe` would give Float64.
    _wrap("pandas.core.methods.describe", "describe_numeric_1d")(on_expanded)
    # Printing would not line up the decimal points.
    _wrap("pandas.io.formats.format", "format_array")(on_expanded)
    # `to_timedelta` would take the array for a masked one, and fail.
    _wrap("pandas.core.arrays.datetimelike", "ensure_arraylike_for_datetimelike")(on_expanded)

    @_wrap("pandas.core.internals.managers", "ensure_np_dtype")
    def _(original: Callable[..., Any], dtype: Any) -> Any:
        """`DataFrame.values` would give objects."""
        return original(np.dtype(float) if isinstance(dtype, CompactDtype) else dtype)

    @_wrap("pandas.core.reshape.merge", "_AsOfMerge._maybe_require_matching_dtypes")
    def _(original: Callable[..., Any], merge: Any, *sides: list[Any]) -> Any:
        """`merge_asof` would refuse a float64 key beside a compact one."""
        for keys in sides:  # the merge's own lists
            keys[:] = map(plain, keys)
        return original(merge, *sides)

    engines = getattr(pd.Index, "_engine_types", {})
    if np.dtype(float) in engines and hasattr(pd.Index, "_get_engine_target"):
        engines[DTYPE] = engines[np.dtype(float)]

        @_wrap("pandas", "Index._get_engine_target")
        def _(original: Callable[..., Any], index: pd.Index[Any]) -> Any:
            """Labels, and the keys of a merge, would be looked up as Python objects."""
            return index.to_numpy() if is_compact(index) else original(index)

    @_wrap("pandas", "DataFrame._reduce")
    def _(original: Callable[..., Any], frame: pd.DataFrame, *args: Any, **kwargs: Any) -> Any:
        """Reductions across columns would add in another order."""
        axis = kwargs.get("axis", 0)
        if axis not in (1, "columns", None) or not _compact_positions(frame):
            return original(frame, *args, **kwargs)
        # Rows are independent, so only some are decoded at a time. A copy has its floats in one block, as
        # most frames do.
        count = 1 if axis is None else max(len(frame) // _ROWS_AT_A_TIME, 1)
        ends = itertools.pairwise(len(frame) * number // count for number in range(count + 1))
        parts = [original(expand(frame.iloc[start:end]).copy(), *args, **kwargs) for start, end in ends]
        return parts[0] if axis is None else pd.concat(parts, ignore_index=True).set_axis(frame.index)

    @_wrap("pandas.core.generic", "NDFrame._inplace_method")
    def _(original: Callable[..., Any], data: Any, other: Any, op: Callable[[Any, Any], Any]) -> Any:
        """`+=` and its like would leave float64."""
        if is_compact(data):
            return original(data, other, lambda left, right: _compact_if_float64(op(left, right)))
        positions = _compact_positions(data) if data.ndim == 2 else []
        result = original(data, other, op)
        for position in positions:
            result.isetitem(position, _compact_if_float64(result.iloc[:, position]))
        return result

    @_wrap("pyarrow.pandas_compat", "get_extension_dtype_info")
    def _(original: Callable[..., Any], column: Any) -> Any:
        """Parquet and Feather files would name a dtype that pandas alone does not know."""
        return (PORTABLE_NAME, None) if is_compact(column) else original(column)


def _compact_positions(frame: pd.DataFrame) -> list[int]:
    return [position for position, dtype in enumerate(frame.dtypes) if isinstance(dtype, CompactDtype)]


def _compact_if_float64(result: Any) -> Any:
    return result.astype(DTYPE) if isinstance(result, pd.Series) and result.dtype == np.float64 else result
