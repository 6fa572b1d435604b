"""Writing to compact columns, and writing compact values to plain ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import pandas as pd

from .._array import ColumnArray
from .._convert import CannotHoldError
from .._dtype import ColumnDtype, decoded, is_compact
from .._plain import OBJECT, has_compact_form, series_of
from .._version import PANDAS_VERSION
from .wrap import Function, holds_compact, wrap

_BLOCKS = "pandas.core.internals.blocks"
_MANAGERS = "pandas.core.internals." + ("managers" if PANDAS_VERSION >= (3, 0) else "base")


@wrap("pandas.core.generic", "NDFrame._inplace_method", holds_compact)
def _in_place(original: Function, data: Any, other: Any, op: Callable[[Any, Any], Any]) -> Any:
    """`+=` and its like would leave a plain column."""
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


def _sets_compact(target: Any, element: Any, /, *args: Any, **kwargs: Any) -> bool:
    return is_compact(element)


@wrap(_BLOCKS, "np_can_hold_element", _sets_compact)
@wrap(_MANAGERS, "np_can_hold_element", _sets_compact)
@wrap("pandas.core.arrays.datetimelike", "DatetimeLikeArrayMixin._validate_listlike", _sets_compact)
@wrap("pandas.core.algorithms", "isin", _sets_compact)
def _can_hold(original: Function, target: Any, element: Any, /, *args: Any, **kwargs: Any) -> Any:
    """A plain column would refuse compact values that have a NaN, and int64 even whole compact floats."""
    return original(target, decoded(element), *args, **kwargs)


def _is_compact_block(block: Any, /, *args: Any, **kwargs: Any) -> bool:
    return isinstance(block.dtype, ColumnDtype)


def _compact_block(block: Any) -> Any:
    if not has_compact_form(block.dtype) or block.dtype == OBJECT:
        return block
    return block.make_block(ColumnArray._like(block.values if block.values.ndim == 1 else block.values[0]))


def _widening(name: str) -> Function:
    def write(original: Function, block: Any, *args: Any, **kwargs: Any) -> Any:
        """A value that the dtype cannot hold would be refused, where a plain column is made wider."""
        try:
            return original(block, *args, **kwargs)
        except CannotHoldError:
            pass
        written = getattr(block.astype(block.dtype.plain), name)(*args, **kwargs)
        return list(map(_compact_block, written)) if isinstance(written, list) else _compact_block(written)

    return write


for _name in ("setitem", "putmask", "replace"):
    wrap(_BLOCKS, f"ExtensionBlock.{_name}", _is_compact_block)(_widening(_name))
