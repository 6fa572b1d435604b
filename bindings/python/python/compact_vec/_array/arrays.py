"""The array of floats and the array of integers. Both store doubles."""

from __future__ import annotations

import math
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_list_like

from .._builders import NumberBuilder
from .._convert import EXACT_LIMIT, InexactError, NotWholeError, to_double, to_doubles, to_whole, to_wholes
from .._dtype import FLOAT, INTEGER
from .._native import Store
from .methods import MethodArray

# NumPy before 2.3 sums pairwise only within each buffer of values.
_SUMS_BY_BUFFER = np.lib.NumpyVersion(np.__version__) < "2.3.0"


class CompactArray(MethodArray, dtype=FLOAT):
    """A pandas array of float64 values, each in as few bits as keep all of them exact.

    `values` is any 1-D sequence of numbers, and is copied. `None` and `pd.NA` become NaN. An integer that a
    double cannot hold raises `ValueError`.

    Reading never changes how the values are stored. Writing is in place, and widens the array if it must.

    >>> values = CompactArray([21.5, None, 19.25])
    >>> values[1] = 20
    >>> values.tolist()
    [21.5, 20.0, 19.25]
    """

    _accept = staticmethod(to_doubles)
    _accept_one = staticmethod(to_double)

    @classmethod
    def _from_arrow(cls, array: Any) -> Self:
        return cls._of(_encode_arrow(array).finish())

    def _reduce_stored(self, name: str, skipna: bool) -> np.float64 | None:
        result = None
        if name in ("sum", "mean"):
            store, span = self._span()
            result = store.sum(span, skipna, np.getbufsize() if _SUMS_BY_BUFFER else None)
            if name == "mean":
                count = int(self.count()) if skipna else len(self)
                result = result / count if count else None
        elif name in ("min", "max") and (skipna or not self._hasna):
            store, span = self._span()
            result, outer_zero = (store.min(span), -1) if name == "min" else (store.max(span), 1)
            # Both zeros may be present, and which one NumPy finds depends on the processor.
            if result == 0 and math.copysign(1, result) == outer_zero:
                return None
        return np.float64(result) if result is not None and math.isfinite(result) else None


class CompactIntArray(MethodArray, dtype=INTEGER):
    """A pandas array of int64 values from -2**53 to 2**53, each in as few bits as hold all of them.

    `values` is any 1-D sequence of whole numbers, and is copied. Any other value raises `ValueError`.
    Arithmetic gives plain int64, so nothing overflows sooner than it would there.

    >>> months = CompactIntArray([1, 12])
    >>> (months * 10**9).tolist()
    [1000000000, 12000000000]
    >>> months.shift(1).dtype
    compact
    """

    _accept = staticmethod(to_wholes)
    _accept_one = staticmethod(to_whole)

    @classmethod
    def _from_arrow(cls, array: Any) -> Self | CompactArray:
        builder = _encode_arrow(array)
        return CompactArray._of(builder.finish()) if builder.is_float else cls._checked(builder.finish())

    @classmethod
    def _checked(cls, store: Store) -> Self:
        """An array of a store of whole numbers. It raises `InexactError` if one of them is out of range."""
        span = (0, len(store))
        if (size := max(-(store.min(span) or 0), store.max(span) or 0)) > EXACT_LIMIT:
            raise InexactError(f"the dtype 'compact_int' cannot hold a value of the size {size:.0f}")
        return cls._of(store)

    def _as_floats(self) -> CompactArray:
        """The same rows of the same store, as floats. Nothing may be written to the result."""
        return CompactArray._of(self._store, self._rows)

    def _can_take(self, value: Any) -> bool:
        """Whether a number, or each of several, is whole. If not, int64 would become float64 to take it."""
        try:
            to_wholes(value if is_list_like(value) else [value], numbers_only=True)
        except NotWholeError:
            return False
        return True

    def _take_filled(self, indices: NDArray[np.intp], fill_value: Any) -> Any:
        if not len(indices) or indices.min() >= 0:
            return self._take(indices, None)
        if not self._can_take(fill_value):
            return self._as_floats()._take_filled(indices, fill_value)
        return super()._take_filled(indices, fill_value)

    def shift(self, periods: int = 1, fill_value: Any = None) -> Any:
        """The values moved by `periods` places. They become floats unless `fill_value` is a whole number."""
        if periods and len(self) and not self._can_take(fill_value):
            return self._as_floats().shift(periods, fill_value)
        return super().shift(periods, fill_value)

    def insert(self, loc: int, item: Any) -> Any:
        """The values with `item` before the place `loc`. They become floats unless it is a whole number."""
        holder: Any = super() if self._can_take(item) else self._as_floats()
        return holder.insert(loc, item)

    def _where(self, mask: NDArray[np.bool_], value: Any) -> Any:
        holder: Any = super() if self._can_take(value) else self._as_floats()
        return holder._where(mask, value)

    def isna(self) -> NDArray[np.bool_]:
        """All false, as no integer is missing."""
        return np.zeros(len(self), bool)

    def count(self) -> np.int64:  # type: ignore[override]  # as `Series.count` gives
        """The number of values."""
        return np.int64(len(self))

    def interpolate(self, *, axis: int, copy: bool, **kwargs: Any) -> Self:
        """The same values, as there is no gap to fill."""
        return self.copy() if copy else self

    def _reduce_stored(self, name: str, skipna: bool) -> np.int64 | np.float64 | None:
        if name not in ("sum", "mean", "min", "max") or not len(self):
            return None
        store, span = self._span()
        result = (store.min if name == "min" else store.max if name == "max" else store.sum_whole)(span)
        if result is None:
            return None
        return np.float64(result / len(self)) if name == "mean" else np.int64(result)

    def _cast_pointwise_result(self, values: Any) -> Any:
        # A column that has gained a row comes here as compact floats. pandas makes them integers if it can.
        return values if isinstance(values, CompactArray) else super()._cast_pointwise_result(values)  # type: ignore[misc]

    @classmethod
    def _from_scalars(cls, scalars: Any, *, dtype: Any) -> Self:
        if pd.api.types.infer_dtype(scalars, skipna=False) not in ("integer", "empty"):
            raise TypeError("only integers keep the dtype 'compact_int'")
        return cls(scalars)


def _encode_arrow(array: Any) -> NumberBuilder:
    builder = NumberBuilder()
    for chunk in getattr(array, "chunks", [array]):
        builder.append_arrow(chunk)
    return builder
