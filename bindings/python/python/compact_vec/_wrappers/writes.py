"""Writing to compact columns, and writing compact values to plain ones."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._array.base import recompacted
from .._convert import NotWholeError
from .._dtype import FLOAT, CompactIntDtype, decoded, is_compact
from .._version import PANDAS_VERSION
from .wrap import Function, holds_compact, wrap

_BLOCKS = "pandas.core.internals.blocks"
_MANAGERS = "pandas.core.internals." + ("managers" if PANDAS_VERSION >= (3, 0) else "base")


@wrap("pandas.core.generic", "NDFrame._inplace_method", holds_compact)
def _in_place(original: Function, data: Any, other: Any, op: Callable[[Any, Any], Any]) -> Any:
    """`+=` and its like would leave a plain column."""
    if data.ndim == 1:
        return original(data, other, lambda left, right: _recompacted(op(left, right)))
    positions = [position for position, (_, column) in enumerate(data.items()) if is_compact(column)]
    result = original(data, other, op)
    for position in positions:
        result.isetitem(position, _recompacted(result.iloc[:, position]))
    return result


def _recompacted(result: Any) -> Any:
    if not isinstance(result, pd.Series) or result.dtype not in (np.float64, np.int64):
        return result
    return pd.Series(recompacted(result.to_numpy()), result.index, name=result.name).__finalize__(result)


def _sets_compact(dtype: Any, element: Any) -> bool:
    return is_compact(element)


@wrap(_BLOCKS, "np_can_hold_element", _sets_compact)
@wrap(_MANAGERS, "np_can_hold_element", _sets_compact)
def _can_hold(original: Function, dtype: Any, element: Any) -> Any:
    """A plain column would refuse compact values that have a NaN, and int64 even whole compact floats."""
    return original(dtype, decoded(element))


def _has_integers(block: Any, /, *args: Any, **kwargs: Any) -> bool:
    return isinstance(block.dtype, CompactIntDtype)


@wrap(_BLOCKS, "ExtensionBlock.setitem", _has_integers)
@wrap(_BLOCKS, "ExtensionBlock.putmask", _has_integers)
def _write(original: Function, block: Any, *args: Any, **kwargs: Any) -> Any:
    """ "compact_int" would refuse a NaN, which makes int64 float64. Before pandas 3 a fraction does too."""
    try:
        return original(block, *args, **kwargs)
    except NotWholeError as error:
        if PANDAS_VERSION >= (3, 0) and not error.only_gaps:
            raise
    return original(block.astype(FLOAT), *args, **kwargs)


@wrap(_BLOCKS, "ExtensionBlock.replace", _has_integers)
def _replace(original: Function, block: Any, *args: Any, **kwargs: Any) -> Any:
    """Replacing a value of "compact_int" by NaN or a fraction would fail, where int64 becomes float64."""
    try:
        return original(block, *args, **kwargs)
    except NotWholeError:
        return original(block.astype(FLOAT), *args, **kwargs)
