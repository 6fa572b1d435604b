"""Writing to compact columns."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd
from pandas.api.types import is_re

from .._array import ColumnArray
from .._convert import CannotHoldError
from .._dtype import ColumnDtype, is_compact
from .._plain import OBJECT, has_compact_form, is_text, may_be_text, series_of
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


def promoted(original: Function, dtype: ColumnDtype, value: Any) -> tuple[Any, Any]:
    """The dtype that a series needs to take `value` under a new label, and the value in that dtype."""
    own = dtype.plain if value is pd.NA else getattr(dtype.plain, "numpy_dtype", dtype.plain)
    wider, value = original(own, value)
    return dtype if wider == own else wider, value


def widening(original: Function, block: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Writes to a block. If its dtype cannot hold the value, pandas writes to a plain copy instead."""
    try:
        return original(block, *args, **kwargs)
    except CannotHoldError:
        pass
    return on_plain_block(original, block, *args, **kwargs)


def replaces_patterns(block: Any, /, *args: Any, **kwargs: Any) -> bool:
    """Whether a block is compact text, in which anything but a list of whole values is to be replaced."""
    if not is_compact(block) or not may_be_text(block.dtype.plain):
        return False
    values = kwargs.get("src_list")
    return values is None or bool(kwargs.get("regex")) or any(map(is_re, values))


def on_plain_block(original: Function, block: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Calls the method of a plain copy of the block, and makes what it gives compact."""
    written = getattr(block.astype(block.dtype.plain), original.__name__)(*args, **kwargs)
    return list(map(_compact_block, written)) if isinstance(written, list) else _compact_block(written)


def _compact_block(block: Any) -> Any:
    values = block.values if block.values.ndim == 1 else block.values[0]
    if not has_compact_form(block.dtype) or (block.dtype == OBJECT and not is_text(values)):
        return block
    return block.make_block(ColumnArray._like(values))
