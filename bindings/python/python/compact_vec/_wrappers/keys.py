"""Labels, and the keys of merges and groupings."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np
import pandas as pd

from .._array.base import recompacted
from .._dtype import FLOAT, INTEGER, decoded, is_compact, plain_dtype
from .._grouped import grouped
from .._version import PANDAS_VERSION
from .wrap import MISSING, Function, holds_compact, wrap

_MERGE = "pandas.core.reshape.merge"

if _engines := getattr(pd.Index, "_engine_types", None):
    _engines.update({dtype: _engines[dtype._plain] for dtype in (FLOAT, INTEGER)})

    @wrap("pandas", "Index._get_engine_target", is_compact)
    def _labels(original: Function, index: pd.Index[Any]) -> Any:
        """Labels would be looked up as Python objects."""
        return index.to_numpy()

else:
    MISSING.append("pandas.Index._engine_types")


@wrap(_MERGE, "_MergeOperation._get_merge_keys", lambda merge: True)
def _merge_keys(original: Function, merge: Any) -> Any:
    """Merges would miss their fast routes, and `merge_asof` would refuse a plain key beside a compact one."""
    left, right, *rest = original(merge)
    return [decoded(key) for key in left], [decoded(key) for key in right], *rest


def _fills_keys(merge: Any, *args: Any) -> bool:
    return merge.how not in ("inner", "left") and (holds_compact(merge.left) or holds_compact(merge.right))


@wrap(_MERGE, "_MergeOperation._maybe_add_join_keys", _fills_keys)
def _join_keys(original: Function, merge: Any, result: pd.DataFrame, *indexers: Any) -> None:
    """An outer merge would leave integer keys as floats, since each side alone has gaps in them."""
    left, right = merge.left, merge.right
    names = [name for name in merge.join_names if name in result]
    merge.left, merge.right = _with_plain(left, names), _with_plain(right, names)
    try:
        original(merge, result, *indexers)
    finally:
        merge.left, merge.right = left, right
    for name in names:
        were_compact = all(
            name in side and is_compact(side[name]) for side in (merge.orig_left, merge.orig_right)
        )
        if were_compact and isinstance(result[name].dtype, np.dtype):
            result[name] = recompacted(result[name].to_numpy())


def _with_plain(frame: pd.DataFrame, names: list[Any]) -> pd.DataFrame:
    frame = frame.copy(deep=False)
    for name in names:
        if name in frame and is_compact(frame[name]):
            frame[name] = frame[name].to_numpy()
    return frame


def _reduces_sorted_groups(groupby: Any, how: str, *args: Any, **kwargs: Any) -> bool:
    is_by_ufunc = how in ("sum", "prod", "mean", "min", "max")
    return is_by_ufunc and holds_compact(groupby.obj) and groupby._grouper.is_monotonic


if PANDAS_VERSION >= (3, 1):

    @wrap("pandas.core.groupby.groupby", "GroupBy._cython_agg_general", _reduces_sorted_groups)
    def _aggregate(original: Function, groupby: Any, how: str, *args: Any, **kwargs: Any) -> Any:
        """Sums over sorted keys would have other last bits.

        pandas takes them with NumPy's `reduceat`, but only for plain columns, and only if no column in the
        same block has a NaN. Here a frame's floats count as one block, as they are in `frame.copy()`.
        """
        grouper = groupby._grouper
        blocks = groupby._obj_with_exclusions._mgr.blocks
        has_gaps = any(_is_float(block.values) and pd.isna(block.values).any() for block in blocks)

        def operate(values: Any, how: str, axis: int, **options: Any) -> Any:
            if is_compact(values):
                values, axis = decoded(values), 0
            if has_gaps and _is_float(values):
                groups = {
                    "ids": grouper.ids,
                    "ngroups": grouper.ngroups,
                    "has_dropped_na": grouper.has_dropped_na,
                }
                return grouped(values, how=how, axis=axis, **groups, **options)
            return grouper._cython_operation(values, how, axis, **options)

        stand_in = copy.copy(groupby)
        stand_in._grouper = copy.copy(grouper)
        stand_in._grouper._cython_operation = operate
        return original(stand_in, how, *args, **kwargs)


def _is_float(values: Any) -> bool:
    return bool(plain_dtype(values.dtype) == np.float64)
