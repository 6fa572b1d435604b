"""The keys of merges and groupings."""

from __future__ import annotations

import functools
from typing import Any

import pandas as pd

from .._dtype import decoded, is_compact, plain_dtype
from .._frames import expand_values
from .._grouped import HAS_GAPS_BESIDE
from .wrap import Function, holds_compact
from .writes import recompacted


def merges_compact(merge: Any, /, *args: Any, **kwargs: Any) -> bool:
    """Whether a merge has a compact column, or a compact key that is no column."""
    sides = merge.left, merge.right
    keys = [*merge.left_on, *merge.right_on, *(side.index for side in sides)]
    levels = [level for side in sides for level in getattr(side.index, "levels", ())]
    return any(map(holds_compact, sides)) or any(map(is_compact, keys + levels))


def merge_keys(original: Function, merge: Any) -> Any:
    """Gives the merge plain keys to match."""
    left, right, *rest = original(merge)
    return [decoded(key) for key in left], [decoded(key) for key in right], *rest


def join_keys(original: Function, merge: Any, result: pd.DataFrame, *indexers: Any) -> None:
    """Has pandas fill the result's key columns as it would fill plain ones."""
    left, right = merge.left, merge.right
    names = [name for name in merge.join_names if name in result]
    pairs = zip(merge.left_join_keys, merge.right_join_keys, strict=True)
    if merge.how in ("inner", "left") and all(a.dtype == b.dtype or a.dtype.kind != "M" for a, b in pairs):
        # The keys are those of the left side. Seeing another dtype on the right, pandas would decode dates.
        merge.right_join_keys = [
            result[name].array if name in names and name in left and is_compact(result[name]) else key
            for name, key in zip(merge.join_names, merge.right_join_keys, strict=True)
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


def reads_compact(grouping: Any, /, *args: Any, **kwargs: Any) -> bool:
    """Whether a grouping or a window is over a frame or series that has a compact column."""
    return holds_compact(grouping.obj)


def aggregate(original: Function, groupby: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Lets each compact column ask whether another of its dtype has a NaN."""

    @functools.cache
    def has_gaps(dtype: Any) -> bool:
        data = groupby._obj_with_exclusions
        columns = [data] if data.ndim == 1 else [column for _, column in data.items()]
        return any(plain_dtype(column.dtype) == dtype and column.count() < len(column) for column in columns)

    token = HAS_GAPS_BESIDE.set(has_gaps)
    try:
        return original(groupby, *args, **kwargs)
    finally:
        HAS_GAPS_BESIDE.reset(token)
