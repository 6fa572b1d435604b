"""Comparisons and the four basic operations, with no more than a block of each operand decoded at once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .base import BLOCK, BaseArray

_COMPARISONS = {np.less, np.less_equal, np.equal, np.not_equal, np.greater_equal, np.greater}
# These are exactly rounded, so a block at a time gives the same bits as all at once.
BLOCKWISE = _COMPARISONS | {np.add, np.subtract, np.multiply, np.true_divide}


def apply_blockwise(ufunc: np.ufunc, left: Any, right: Any, length: int) -> NDArray[Any]:
    """`ufunc(left, right)`. Each operand is a number, or `length` compact, float64 or int64 values."""
    if ufunc in _COMPARISONS and isinstance(left, BaseArray) and not isinstance(right, np.ndarray):
        return _compare(ufunc, left, right)
    is_whole = ufunc is not np.true_divide and _is_integer(left) and _is_integer(right)
    dtype = np.int64 if is_whole else np.float64
    result = np.empty(length, bool if ufunc in _COMPARISONS else dtype)
    left_block, right_block = _block_reader(left, dtype), _block_reader(right, dtype)
    for start in range(0, length, BLOCK):
        end = min(start + BLOCK, length)
        ufunc(left_block(start, end), right_block(start, end), out=result[start:end])
    return result


def _compare(ufunc: np.ufunc, left: BaseArray, right: BaseArray | float) -> NDArray[np.bool_]:
    store, span = left._span()
    result = np.zeros(len(left), bool)
    if isinstance(right, BaseArray):
        other, (other_start, _) = right._span()
        store.compare_pairs(span[0], ufunc.__name__, other, other_start, result)
    else:
        store.compare(span, ufunc.__name__, float(right), result)
    return result


def _is_integer(operand: Any) -> bool:
    return isinstance(operand, int) or (not isinstance(operand, float) and operand.dtype.kind == "i")


def _block_reader(operand: Any, dtype: type[np.generic]) -> Callable[[int, int], Any]:
    """A function that gives the operand's values from a start to an end, valid until its next call."""
    if isinstance(operand, np.ndarray):
        return lambda start, end: operand[start:end]
    if not isinstance(operand, BaseArray):
        return lambda start, end: operand
    store, (first, _) = operand._span()
    decode: Any = store.decode if dtype is np.float64 else store.decode_whole
    buffer = np.empty(min(BLOCK, len(operand)), dtype)

    def read(start: int, end: int) -> NDArray[Any]:
        block = buffer[: end - start]
        decode(first + start, block)
        return block

    return read
