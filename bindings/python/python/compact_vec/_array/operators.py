"""Operators and ufuncs. Signs keep the dtype; all else gives plain arrays."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Self

import numpy as np
import pandas as pd

from .._convert import EXACT_LIMIT
from .._dtype import decoded
from .._native import Store
from .base import BaseArray
from .blockwise import BLOCKWISE, apply_blockwise
from .indexing import IndexedArray

_SIGNS: dict[np.ufunc, Callable[[Any], Any]] = {
    np.positive: operator.pos,
    np.negative: operator.neg,
    np.absolute: abs,
}
# pandas reaches these ufuncs for `plain // compact` and the like, and its own rules must then hold. For
# example, an integer divided by zero is infinite in pandas, and 0 in NumPy.
_REFLECTED: dict[np.ufunc, str] = {
    np.floor_divide: "__rfloordiv__",
    np.remainder: "__rmod__",
    np.divmod: "__rdivmod__",
    np.bitwise_and: "__rand__",
    np.bitwise_or: "__ror__",
    np.bitwise_xor: "__rxor__",
}
_BOXES = (pd.Series, pd.Index, pd.DataFrame)


def _binary(
    function: Callable[[Any, Any], Any], ufunc: np.ufunc | None = None, *, reflected: bool = False
) -> Callable[[OperatorArray, Any], Any]:
    """The method for one operator, which `ufunc` computes if it is one of `BLOCKWISE`."""

    def method(self: OperatorArray, other: Any) -> Any:
        if isinstance(other, _BOXES):
            return NotImplemented
        if ufunc is not None and self._is_operand(other):
            left, right = (other, self) if reflected else (self, other)
            return apply_blockwise(ufunc, left, right, len(self))
        # pandas' own rules for plain numbers, which differ from NumPy's at zeros and for other types.
        operands = pd.arrays.NumpyExtensionArray(self._decode()), decoded(other)
        result = function(*(reversed(operands) if reflected else operands))
        return tuple(map(_unboxed, result)) if isinstance(result, tuple) else _unboxed(result)

    return method


def _bitwise(
    function: Callable[[Any, Any], Any], *, reflected: bool = False
) -> Callable[[OperatorArray, Any], Any]:
    """The method for `&`, `|` or `^`, which pandas defines on a series and not on its array."""

    def method(self: OperatorArray, other: Any) -> Any:
        if isinstance(other, _BOXES):
            return NotImplemented
        operands = self._decode(), decoded(other)
        left, right = (pd.Series(side, copy=False) if np.ndim(side) else side for side in operands)
        return _unboxed((function(right, left) if reflected else function(left, right)).array).copy()

    return method


def _in_place(function: Callable[[Any, Any], Any]) -> Callable[[OperatorArray, Any], Any]:
    """The method for `+=` or one of its like. As in NumPy, a result of another kind of number is an error."""

    def method(self: OperatorArray, other: Any) -> Any:
        self[:] = function(self._decode(), np.asarray(other) if isinstance(other, _BOXES) else decoded(other))
        return self

    return method


class OperatorArray(IndexedArray):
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
    __and__ = _bitwise(operator.and_)
    __rand__ = _bitwise(operator.and_, reflected=True)
    __or__ = _bitwise(operator.or_)
    __ror__ = _bitwise(operator.or_, reflected=True)
    __xor__ = _bitwise(operator.xor)
    __rxor__ = _bitwise(operator.xor, reflected=True)
    __iadd__ = _in_place(operator.iadd)
    __isub__ = _in_place(operator.isub)
    __imul__ = _in_place(operator.imul)
    __itruediv__ = _in_place(operator.itruediv)
    __ifloordiv__ = _in_place(operator.ifloordiv)
    __imod__ = _in_place(operator.imod)
    __ipow__ = _in_place(operator.ipow)
    __iand__ = _in_place(operator.iand)
    __ior__ = _in_place(operator.ior)
    __ixor__ = _in_place(operator.ixor)

    def __invert__(self) -> Any:
        return ~self._decode()

    def __matmul__(self, other: Any) -> Any:
        return self._decode() @ decoded(other)

    def __rmatmul__(self, other: Any) -> Any:
        return other @ self._decode()

    def __pos__(self) -> Self:
        return self.copy()

    def __neg__(self) -> Self:
        return self._of(Store.negative(*self._span(), self._dtype.kind == "i"))

    def __abs__(self) -> Self:
        return self._of(Store.absolute(*self._span()))

    def _is_operand(self, other: Any) -> bool:
        """Whether `other` is a number, or as many float64 or int64 values as there are here."""
        if isinstance(other, BaseArray) or (
            type(other) is np.ndarray and other.dtype in (np.float64, np.int64)
        ):
            return other.shape == self.shape
        return isinstance(other, float) or (
            type(other) in (int, np.int64) and -EXACT_LIMIT <= other <= EXACT_LIMIT
        )

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
        outputs = kwargs.get("out", ())
        if any(isinstance(value, _BOXES) for value in (*inputs, *outputs)):
            return NotImplemented
        if method == "__call__" and not kwargs:
            if ufunc in _SIGNS:
                return _SIGNS[ufunc](self)
            if ufunc in BLOCKWISE and all(map(self._is_operand, inputs)):
                return apply_blockwise(ufunc, inputs[0], inputs[1], len(self))
            if (
                ufunc in _REFLECTED
                and inputs[1] is self
                and type(inputs[0]) is np.ndarray
                and inputs[0].ndim == 1
            ):
                return getattr(self, _REFLECTED[ufunc])(inputs[0])
        plain_inputs, plain_outputs = tuple(map(decoded, inputs)), tuple(map(decoded, outputs))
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


def _unboxed(value: Any) -> Any:
    return np.asarray(value) if type(value) is pd.arrays.NumpyExtensionArray else value
