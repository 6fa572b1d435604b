"""Operators and ufuncs. Signs keep the dtype; all else gives plain arrays."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._convert import Doubles
from .._native import Store
from .base import BLOCK, BaseArray

_COMPARISONS = {np.less, np.less_equal, np.equal, np.not_equal, np.greater_equal, np.greater}
# These are exactly rounded, so a block at a time gives the same bits as all at once.
_BLOCKWISE = _COMPARISONS | {np.add, np.subtract, np.multiply, np.true_divide}
_SIGNS: dict[np.ufunc, Callable[[Any], Any]] = {
    np.positive: operator.pos,
    np.negative: operator.neg,
    np.absolute: abs,
}
_BOXES = (pd.Series, pd.Index, pd.DataFrame)


def _binary(
    function: Callable[[Any, Any], Any], ufunc: np.ufunc | None = None, *, reflected: bool = False
) -> Callable[[OperatorArray, Any], Any]:
    """The method for one operator, which `ufunc` computes if it is one of `_BLOCKWISE`."""

    def method(self: OperatorArray, other: Any) -> Any:
        if isinstance(other, _BOXES):
            return NotImplemented
        if ufunc is not None and self._is_operand(other):
            left, right = (other, self) if reflected else (self, other)
            return _apply(ufunc, left, right, len(self))
        # pandas' own rules for float64, which differ from NumPy's at zeros and for other types.
        operands = pd.arrays.NumpyExtensionArray(self._decode()), _decoded(other)
        result = function(*(reversed(operands) if reflected else operands))
        return tuple(map(_unboxed, result)) if isinstance(result, tuple) else _unboxed(result)

    return method


class OperatorArray(BaseArray):
    """Adds the operators."""

    __array_priority__ = 1000

    __lt__ = _binary(operator.lt, np.less)
    __le__ = _binary(operator.le, np.less_equal)
    __eq__ = _binary(operator.eq, np.equal)
    __ne__ = _binary(operator.ne, np.not_equal)
    __ge__ = _binary(operator.ge, np.greater_equal)
    __gt__ = _binary(operator.gt, np.greater)
    __add__ = _binary(operator.add, np.add)
    __radd__ = _binary(operator.add, np.add, reflected=True)
    __sub__ = _binary(operator.sub, np.subtract)
    __rsub__ = _binary(operator.sub, np.subtract, reflected=True)
    __mul__ = _binary(operator.mul, np.multiply)
    __rmul__ = _binary(operator.mul, np.multiply, reflected=True)
    __truediv__ = _binary(operator.truediv, np.true_divide)
    __rtruediv__ = _binary(operator.truediv, np.true_divide, reflected=True)
    __floordiv__ = _binary(operator.floordiv)
    __rfloordiv__ = _binary(operator.floordiv, reflected=True)
    __mod__ = _binary(operator.mod)
    __rmod__ = _binary(operator.mod, reflected=True)
    __divmod__ = _binary(divmod)
    __rdivmod__ = _binary(divmod, reflected=True)
    __pow__ = _binary(operator.pow)
    __rpow__ = _binary(operator.pow, reflected=True)

    def __matmul__(self, other: Any) -> Any:
        return self._decode() @ _decoded(other)

    def __rmatmul__(self, other: Any) -> Any:
        return other @ self._decode()

    def __pos__(self) -> Self:
        return self.copy()

    def __neg__(self) -> Self:
        return self._of(Store.negative(*self._span()))

    def __abs__(self) -> Self:
        return self._of(Store.absolute(*self._span()))

    def _is_operand(self, other: object) -> bool:
        """Whether `other` is a number, or as many doubles as there are here."""
        if isinstance(other, BaseArray) or (type(other) is np.ndarray and other.dtype == np.float64):
            return other.shape == self.shape
        return isinstance(other, float) or (type(other) in (int, np.int64) and abs(other) <= 2**53)  # type: ignore[arg-type]

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
        outputs = kwargs.get("out", ())
        if any(isinstance(value, _BOXES) for value in (*inputs, *outputs)):
            return NotImplemented
        if method == "__call__" and not kwargs:
            if ufunc in _SIGNS:
                return _SIGNS[ufunc](self)
            if ufunc in _BLOCKWISE and all(map(self._is_operand, inputs)):
                return _apply(ufunc, inputs[0], inputs[1], len(self))
        plain_inputs, plain_outputs = tuple(map(_decoded, inputs)), tuple(map(_decoded, outputs))
        if outputs:
            kwargs["out"] = plain_outputs
        result = getattr(ufunc, method)(*plain_inputs, **kwargs)
        # NumPy has written to decoded copies.
        written = (
            [(inputs[0], plain_inputs[0])] if method == "at" else zip(outputs, plain_outputs, strict=True)
        )
        for target, values in written:
            if isinstance(target, BaseArray):
                target[:] = values
        return outputs[0] if len(outputs) == 1 else result


def _apply(ufunc: np.ufunc, left: Any, right: Any, length: int) -> NDArray[Any]:
    """`ufunc(left, right)`, with no more than a block of each decoded at once."""
    result = np.zeros(length, bool) if ufunc in _COMPARISONS else np.empty(length)
    if ufunc in _COMPARISONS and isinstance(left, BaseArray) and np.isscalar(right):
        store, span = left._span()
        store.compare(span, ufunc.__name__, float(right), result)  # type: ignore[arg-type]
        return result
    left_block, right_block = _block_reader(left), _block_reader(right)
    for start in range(0, length, BLOCK):
        end = min(start + BLOCK, length)
        ufunc(left_block(start, end), right_block(start, end), out=result[start:end])
    return result


def _block_reader(operand: Any) -> Callable[[int, int], Any]:
    """A function that gives the operand's values from a start to an end, valid until its next call."""
    if isinstance(operand, np.ndarray):
        return lambda start, end: operand[start:end]
    if not isinstance(operand, BaseArray):
        return lambda start, end: operand
    store, (first, _) = operand._span()
    buffer = np.empty(min(BLOCK, len(operand)))

    def read(start: int, end: int) -> Doubles:
        block = buffer[: end - start]
        store.decode(first + start, block)
        return block

    return read


def _decoded(value: Any) -> Any:
    return value._decode() if isinstance(value, BaseArray) else value


def _unboxed(value: Any) -> Any:
    return np.asarray(value) if type(value) is pd.arrays.NumpyExtensionArray else value
