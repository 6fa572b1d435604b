"""Merges, groupings and windows."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
import pandas as pd

from .._array import ColumnArray
from .._array.keeping import Setting
from .._dtype import decoded, is_compact, plain_dtype
from .._frames import expand_values, kept
from .._grouped import HAS_GAPS_BESIDE
from .._plain import may_be_text, series_of, values_of
from .._storage import concatenated, index_type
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
    if hasattr(merge, "tolerance"):
        _match_indexes(merge)
    left, right, *rest = original(merge)
    # Only here does pandas take the result's keys from the left columns, and not from these arrays.
    only_matches = (
        merge.how in ("inner", "left")
        and not merge.sort
        and all(
            isinstance(a, str) and isinstance(b, str) and a == b and a in merge.left
            for a, b in zip(merge.left_on, merge.right_on, strict=True)
        )
    )
    pairs = [
        (only_matches and _as_categories(*keys)) or tuple(map(decoded, keys))
        for keys in zip(left, right, strict=True)
    ]
    return [key for key, _ in pairs], [key for _, key in pairs], *rest


def _match_indexes(merge: Any) -> None:
    """`merge_asof` reads an index for itself, and wants it to have the dtype of the other side's key."""
    if merge.left_index and merge.right_index and merge.left.index.dtype == merge.right.index.dtype:
        return
    merge.left, merge.right = (
        side.set_axis(decoded(side.index)).rename_axis(side.index.names)
        if is_key and is_compact(side.index)
        else side
        for side, is_key in ((merge.left, merge.left_index), (merge.right, merge.right_index))
    )


def _as_categories(left: Any, right: Any) -> tuple[Any, Any] | None:
    """Two keys of text with the same categories, so that the strings of a compact one are never decoded."""
    keys = left, right
    if not any(map(is_compact, keys)) or plain_dtype(left.dtype) != plain_dtype(right.dtype):
        return None
    if not may_be_text(plain_dtype(left.dtype)):
        return None
    (first, spread_first), (second, spread_second) = (
        key._rows.distinct() if is_compact(key) else (key, np.asarray) for key in keys
    )
    codes, distinct = pd.factorize(concatenated([first, second]))
    codes, dtype = (
        codes.astype(index_type(distinct)),
        pd.CategoricalDtype(pd.Index(distinct, dtype=distinct.dtype)),
    )
    return (
        pd.Categorical.from_codes(spread_first(codes[: len(first)]), dtype=dtype, validate=False),
        pd.Categorical.from_codes(spread_second(codes[len(first) :]), dtype=dtype, validate=False),
    )


def join_keys(original: Function, merge: Any, result: Any, *indexers: Any) -> None:
    """Finishes the result of a merge. With `keep_compact` on, its plain columns are made compact."""
    _fill_keys(original, merge, result, *indexers)
    for position in range(result.shape[1] if Setting.is_on else 0):
        values = values_of(result.iloc[:, position])
        if (small := ColumnArray._kept(values)) is not values:
            result.isetitem(position, series_of(small, result.index))


def _fill_keys(original: Function, merge: Any, result: pd.DataFrame, *indexers: Any) -> None:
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


def is_keeping(grouping: Any, /, *args: Any, **kwargs: Any) -> bool:
    """As `reads_compact`, while `keep_compact` is on."""
    return Setting.is_on and reads_compact(grouping)


def keep_result(original: Function, /, *args: Any, **kwargs: Any) -> Any:
    """Makes the result compact where it shrinks."""
    return kept(original(*args, **kwargs))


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
