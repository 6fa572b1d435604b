"""The hooks that keep pandas on its float64 and int64 routes, and off its routes for objects."""

from __future__ import annotations

import bisect
import operator
from collections.abc import Callable
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, no_default
from pandas.api.types import infer_dtype, pandas_dtype

from .._convert import EXACT_LIMIT, Doubles
from .._dtype import BaseDtype, decoded
from .._grouped import grouped
from .base import recompacted
from .reductions import ReducingArray


class MethodArray(ReducingArray):
    """Adds the methods that pandas calls. Most decode the column and run pandas' own routine on it."""

    @classmethod
    def _from_sequence(cls, scalars: Any, *, dtype: Any = None, copy: bool = False) -> Self:
        if isinstance(scalars, cls):
            return scalars.copy() if copy else scalars
        if dtype is None and isinstance(scalars, np.ndarray) and scalars.dtype.kind != cls._dtype.kind:
            # pandas 2 tries the results of `Series.combine` in this way, and keeps them if that fails.
            raise TypeError(f"{scalars.dtype} does not keep the dtype '{cls._dtype}'")
        return cls(scalars)

    @classmethod
    def _from_sequence_of_strings(cls, strings: Any, *, dtype: Any, copy: bool = False) -> Self:
        return cls(strings)

    @classmethod
    def _from_scalars(cls, scalars: Any, *, dtype: Any) -> Self:
        if infer_dtype(scalars) not in ("floating", "empty"):
            raise TypeError("only floats keep the dtype 'compact'")
        return cls(scalars)

    @classmethod
    def _empty(cls, shape: int | tuple[int], dtype: Any) -> Self:
        return cls(np.zeros(shape))

    @classmethod
    def _from_factorized(cls, values: Doubles, original: Self) -> Self:
        return cls(values)

    def _values_for_factorize(self) -> tuple[Doubles, float]:
        return self._decode(), np.nan

    def _values_for_argsort(self) -> Doubles:
        return self._decode()

    def _series(self) -> pd.Series[Any]:
        return pd.Series(self._decode(), copy=False)

    def _formatter(self, boxed: bool = False) -> Callable[[Any], str]:
        return str

    def __arrow_array__(self, type: Any = None) -> Any:
        import pyarrow as pa

        return pa.array(self._decode(), type=type, from_pandas=True)

    def to_numpy(self, dtype: Any = None, copy: bool = False, na_value: Any = no_default) -> NDArray[Any]:
        """The values as a new NumPy array."""
        if na_value is no_default:
            return np.asarray(self._decode(), dtype)
        return self._series().to_numpy(dtype, copy=True, na_value=na_value)

    def tolist(self) -> list[Any]:
        """The values as Python numbers."""
        values: list[Any] = self._decode().tolist()
        return values

    def astype(self, dtype: Any, copy: bool = True) -> Any:
        """The values as `dtype`, converted as pandas converts float64 or int64."""
        dtype = pandas_dtype(dtype)
        if isinstance(dtype, BaseDtype):
            return dtype.construct_array_type()._from_sequence(self, copy=copy)
        if isinstance(dtype, np.dtype) and (dtype.kind in "fSU" or dtype == self._dtype._plain):
            return np.asarray(self._decode(), dtype)
        result = self._series().astype(dtype).array
        return np.array(result) if type(result) is pd.arrays.NumpyExtensionArray else result

    def unique(self) -> Self:
        """The distinct values, in the order of their first appearance."""
        return type(self)(pd.unique(self._decode()))

    def factorize(self, use_na_sentinel: bool = True) -> tuple[NDArray[np.intp], Self]:
        """For each value its index among the distinct values, and those values."""
        codes, uniques = pd.factorize(self._decode(), use_na_sentinel=use_na_sentinel)
        return codes, type(self)(uniques)

    def value_counts(self, dropna: bool = True) -> pd.Series[int]:
        """How often each distinct value occurs."""
        counts = self._series().value_counts(sort=False, dropna=dropna)
        return counts.set_axis(counts.index.astype(self._dtype))

    def duplicated(self, keep: Literal["first", "last", False] = "first") -> NDArray[np.bool_]:
        """Which values repeat another."""
        return self._series().duplicated(keep).to_numpy(copy=True)

    def isin(self, values: Any) -> NDArray[np.bool_]:
        """Which values are among `values`."""
        return self._series().isin(decoded(values)).to_numpy(copy=True)

    def searchsorted(self, value: Any, side: Literal["left", "right"] = "left", sorter: Any = None) -> Any:
        """Where `value` would go in this sorted array."""
        is_number = isinstance(value, float | int | np.int64) and -EXACT_LIMIT <= value <= EXACT_LIMIT
        if is_number and sorter is None and side in ("left", "right"):
            # Looking up a label in a sorted index comes here, and must not decode the whole.
            is_before = operator.lt if side == "left" else operator.le
            return np.intp(bisect.bisect_left(self, True, key=lambda found: not is_before(found, value)))
        value = np.asarray(value) if isinstance(value, ExtensionArray) else value
        return self._decode().searchsorted(value, side, sorter)

    def round(self, decimals: int = 0, out: None = None) -> Any:
        """Each value rounded as NumPy rounds it."""
        return recompacted(self._decode().round(decimals, out))

    def map(self, mapper: Any, na_action: Literal["ignore"] | None = None) -> Any:
        """What `pandas.Series.map` gives for float64 or int64."""
        result = self._series().map(mapper, na_action=na_action).array
        return np.array(result) if type(result) is pd.arrays.NumpyExtensionArray else result

    def fillna(self, value: Any = None, limit: int | None = None, copy: bool = True, **kwargs: Any) -> Any:
        """The array with `value` in its gaps, or in the first `limit` of them."""
        if limit is None or kwargs.get("method"):
            return super().fillna(value, limit=limit, copy=copy, **kwargs)
        # pandas 2 would ignore the limit.
        gaps = self.isna() & (self.isna().cumsum() <= limit)
        result: Any = self.copy() if copy else self[:]
        result._putmask(gaps, value)
        return result

    def _pad_or_backfill(self, *, limit_area: Any = None, **kwargs: Any) -> Any:
        # pandas 2 takes a class that defines `fillna` and not this for an outdated one.
        return super()._pad_or_backfill(limit_area=limit_area, **kwargs)  # type: ignore[misc]

    def interpolate(self, *, axis: int, copy: bool, **kwargs: Any) -> Self:
        """The array with its gaps filled. `pandas.Series.interpolate` calls this."""
        filled = self._decode()
        pd.arrays.NumpyExtensionArray(filled).interpolate(axis=0, copy=False, **kwargs)
        if copy:
            return type(self)(filled)
        self[:] = filled
        return self

    def _mode(self, dropna: bool = True) -> Self:
        return type(self)(self._series().mode(dropna))

    def _quantile(self, qs: Doubles, interpolation: Any) -> NDArray[Any]:
        return self._series().quantile(qs, interpolation).to_numpy(copy=True)

    def _groupby_op(self, *, how: str, **kwargs: Any) -> Any:
        result = grouped(self._decode(), how=how, **kwargs)
        return recompacted(result) if how in ("first", "last") else result
