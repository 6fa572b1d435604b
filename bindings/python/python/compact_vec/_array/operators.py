"""Operators and ufuncs. Signs keep the dtype; all else is plain, unless `keep_compact` is on."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from .._dtype import decoded, is_compact
from .._plain import OBJECT, own_values, series_of, values_of
from . import blockwise

_Operator = Callable[[Any, Any], Any]

_SIGNS: dict[np.ufunc, Callable[[Any], Any]] = {
    np.positive: operator.pos,
    np.negative: operator.neg,
    np.absolute: abs,
}
# pandas reaches these ufuncs for `plain // compact` and the like, and its own rules must then hold. For
# example, an integer divided by zero is infinite in pandas, and 0 in NumPy.
_REFLECTED: dict[np.ufunc, str] = {
    np.add: "__radd__",
    np.subtract: "__rsub__",
    np.multiply: "__rmul__",
    np.true_divide: "__rtruediv__",
    np.floor_divide: "__rfloordiv__",
    np.remainder: "__rmod__",
    np.divmod: "__rdivmod__",
    np.bitwise_and: "__rand__",
    np.bitwise_or: "__ror__",
    np.bitwise_xor: "__rxor__",
    np.less: "__gt__",
    np.less_equal: "__ge__",
    np.equal: "__eq__",
    np.not_equal: "__ne__",
    np.greater_equal: "__le__",
    np.greater: "__lt__",
}
_BITWISE = (operator.and_, operator.or_, operator.xor)
_BOXES = (pd.Series, pd.Index, pd.DataFrame)


def _operator(function: _Operator, ufunc: np.ufunc | None = None, *, reflected: bool = False) -> _Operator:
    """The method for one operator. `ufunc` is the same operation, if `blockwise` may be able to do it."""

    def method(self: Any, other: Any) -> Any:
        if isinstance(other, _BOXES):
            return NotImplemented
        operands = self._rows, _operand(other)
        result = blockwise.apply(ufunc, *(reversed(operands) if reflected else operands))
        if result is not None:
            return self._kept(result)
        if is_list_like(other) or function is divmod:
            return self._kept(_by_pandas(function, self._decode(), decoded(other), reflected))
        return self._computed(lambda values: _by_pandas(function, values, other, reflected))

    return method


def _by_pandas(function: _Operator, values: Any, other: Any, reflected: bool) -> Any:
    """pandas' own rules for plain values, which differ from NumPy's at zeros and for other types."""
    if isinstance(values, np.ndarray) and not isinstance(other, pd.api.extensions.ExtensionArray):
        if function in _BITWISE or values.dtype == OBJECT:  # only a series has the rules for these
            values = series_of(values)
        else:
            values = pd.arrays.NumpyExtensionArray(values)
    if isinstance(values, pd.Series) and reflected and isinstance(other, np.ndarray) and other.ndim == 1:
        other = series_of(other)
    result = function(other, values) if reflected else function(values, other)
    return tuple(map(own_values, result)) if isinstance(result, tuple) else own_values(result)


def _in_place(function: _Operator) -> _Operator:
    """The method for `+=` or one of its like. As in NumPy, a result of another kind of number is an error."""

    def method(self: Any, other: Any) -> Any:
        self[:] = function(self._decode(), decoded(values_of(other)))
        return self

    return method


def _operand(value: Any) -> Any:
    return value._rows if is_compact(value) else value


class Operators:
    """The operators of `ColumnArray`."""

    __array_priority__ = 1000
    # Above that of pandas' arrays, so that they leave `plain + compact` to this class, and below an index's.
    __pandas_priority__ = 1001

    __lt__ = _operator(operator.lt, np.less)
    __le__ = _operator(operator.le, np.less_equal)
    __eq__ = _operator(operator.eq, np.equal)
    __ne__ = _operator(operator.ne, np.not_equal)
    __ge__ = _operator(operator.ge, np.greater_equal)
    __gt__ = _operator(operator.gt, np.greater)
    __add__ = _operator(operator.add, np.add)
    __radd__ = _operator(operator.add, np.add, reflected=True)
    __sub__ = _operator(operator.sub, np.subtract)
    __rsub__ = _operator(operator.sub, np.subtract, reflected=True)
    __mul__ = _operator(operator.mul, np.multiply)
    __rmul__ = _operator(operator.mul, np.multiply, reflected=True)
    __truediv__ = _operator(operator.truediv, np.true_divide)
    __rtruediv__ = _operator(operator.truediv, np.true_divide, reflected=True)
    __floordiv__ = _operator(operator.floordiv)
    __rfloordiv__ = _operator(operator.floordiv, reflected=True)
    __mod__ = _operator(operator.mod)
    __rmod__ = _operator(operator.mod, reflected=True)
    __divmod__ = _operator(divmod)
    __rdivmod__ = _operator(divmod, reflected=True)
    __pow__ = _operator(operator.pow)
    __rpow__ = _operator(operator.pow, reflected=True)
    __and__ = _operator(operator.and_)
    __rand__ = _operator(operator.and_, reflected=True)
    __or__ = _operator(operator.or_)
    __ror__ = _operator(operator.or_, reflected=True)
    __xor__ = _operator(operator.xor)
    __rxor__ = _operator(operator.xor, reflected=True)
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

    def __invert__(self: Any) -> Any:
        return self._kept(~self._decode())

    def __matmul__(self: Any, other: Any) -> Any:
        return self._decode() @ decoded(other)

    def __rmatmul__(self: Any, other: Any) -> Any:
        return other @ self._decode()

    def __pos__(self: Any) -> Any:
        return self.copy() if self.dtype.kind in "iuf" else self._like(own_values(+self._series()))

    def __neg__(self: Any) -> Any:
        if self.dtype == "compact":
            return self._of(self._rows.derive(lambda store, span: store.negative(span)))
        return self._like(own_values(-self._series()))

    def __abs__(self: Any) -> Any:
        if self.dtype == "compact":
            return self._of(self._rows.derive(lambda store, span: store.absolute(span)))
        return self._like(abs(self._decode()))

    def __array_ufunc__(self: Any, ufunc: np.ufunc, method: str, *inputs: Any, **kwargs: Any) -> Any:
        outputs = kwargs.get("out", ())
        if any(isinstance(value, _BOXES) for value in (*inputs, *outputs)):
            return NotImplemented
        if method == "__call__" and not kwargs:
            if ufunc in _SIGNS:
                return _SIGNS[ufunc](self)
            if ufunc in _REFLECTED:
                left, right = inputs
                if right is self and type(left) is np.ndarray and left.ndim <= 1:
                    return getattr(self, _REFLECTED[ufunc])(left if left.ndim else left[()])
                if (result := blockwise.apply(ufunc, _operand(left), _operand(right))) is not None:
                    return self._kept(result)
        plain_inputs, plain_outputs = tuple(map(decoded, inputs)), tuple(map(decoded, outputs))
        if outputs:
            kwargs["out"] = plain_outputs
        result = getattr(ufunc, method)(*plain_inputs, **kwargs)
        # NumPy has written to decoded copies.
        written = (
            [(inputs[0], plain_inputs[0])] if method == "at" else zip(outputs, plain_outputs, strict=True)
        )
        for target, values in written:
            if is_compact(target):
                target[:] = values
        if outputs:
            return outputs[0] if len(outputs) == 1 else result
        return self._kept(result) if method == "__call__" else result
