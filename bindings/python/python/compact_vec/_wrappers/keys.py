"""The keys of merges and groupings."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np
import pandas as pd

from .._dtype import decoded, is_compact, plain_dtype
from .._frames import expand_values
from .._grouped import grouped
from .._version import PANDAS_VERSION
from .wrap import Function, holds_compact, wrap
from .writes import recompacted

_MERGE = "pandas.core.reshape.merge"


@wrap(_MERGE, "_MergeOperation._get_merge_keys", lambda merge: True)
def _merge_keys(original: Function, merge: Any) -> Any:
    """Merges would miss their fast routes, and `merge_asof` would refuse a plain key beside a compact one."""
    left, right, *rest = original(merge)
    return [decoded(key) for key in left], [decoded(key) for key in right], *rest


def _merges_compact(merge: Any, *args: Any) -> bool:
    return holds_compact(merge.left) or holds_compact(merge.right)


@wrap(_MERGE, "_MergeOperation._maybe_add_join_keys", _merges_compact)
def _join_keys(original: Function, merge: Any, result: pd.DataFrame, *indexers: Any) -> None:
    """An outer merge would leave integer keys as floats, since each side alone has gaps in them."""
    left, right = merge.left, merge.right
    names = [name for name in merge.join_names if name in result]
    pairs = zip(merge.left_join_keys, merge.right_join_keys, strict=True)
    if merge.how in ("inner", "left") and all(a.dtype == b.dtype or a.dtype.kind != "M" for a, b in pairs):
        # The keys are those of the left side. Seeing another dtype on the right, pandas would decode dates.
        keys = zip(merge.join_names, merge.right_join_keys, strict=True)
        merge.right_join_keys = [
            result[name].array if name in names and name in left and is_compact(result[name]) else key
            for name, key in keys
        ]
        original(merge, result, *indexers)
        return
    merge.left, merge.right = _with_plain(left, names), _with_plain(right, names)
    try:
        original(merge, result, *indexers)
    finally:
        merge.left, merge.right = left, right
    for name in names:
        if all(name in side and is_compact(side[name]) for side in (merge.orig_left, merge.orig_right)):
            result[name] = recompacted(result[name])


def _with_plain(frame: pd.DataFrame, names: list[Any]) -> pd.DataFrame:
    frame = frame.copy(deep=False)
    for name in names:
        if name in frame and is_compact(frame[name]):
            frame[name] = expand_values(frame[name])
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
