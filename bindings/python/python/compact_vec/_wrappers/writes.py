"""Writing to compact columns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd

from .._array import ColumnArray
from .._convert import CannotHoldError
from .._dtype import is_compact
from .._plain import OBJECT, has_compact_form, series_of
from .wrap import Function


def in_place(original: Function, data: Any, other: Any, op: Callable[[Any, Any], Any]) -> Any:
    """Does `+=` or one of its like, and makes the columns that were compact so again."""
    if data.ndim == 1:
        return original(data, other, lambda left, right: recompacted(op(left, right)))
    positions = [position for position, (_, column) in enumerate(data.items()) if is_compact(column)]
    result = original(data, other, op)
    for position in positions:
        result.isetitem(position, recompacted(result.iloc[:, position]))
    return result


def recompacted(result: Any) -> Any:
    """A series in the compact form of its dtype, whether it shrinks or not. Anything else stays as it is."""
    if not isinstance(result, pd.Series) or not has_compact_form(result.dtype):
        return result
    return series_of(ColumnArray._like(result), result.index, result.name).__finalize__(result)


def widening(original: Function, block: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Writes to a block. If its dtype cannot hold the value, pandas writes to a plain copy instead."""
    try:
        return original(block, *args, **kwargs)
    except CannotHoldError:
        pass
    written = getattr(block.astype(block.dtype.plain), original.__name__)(*args, **kwargs)
    return list(map(_compact_block, written)) if isinstance(written, list) else _compact_block(written)


def _compact_block(block: Any) -> Any:
    if not has_compact_form(block.dtype) or block.dtype == OBJECT:
        return block
    return block.make_block(ColumnArray._like(block.values if block.values.ndim == 1 else block.values[0]))
