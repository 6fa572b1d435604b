"""The methods that decode a column and run pandas' own routine on it, and so give pandas' own answer."""

from __future__ import annotations

import bisect
import operator
from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, no_default
from pandas.api.types import pandas_dtype

from .._convert import EXACT_LIMIT
from .._dtype import FLOAT, INTEGER, ColumnDtype, decoded
from .._grouped import grouped
from .._plain import OBJECT, own_values, series_of
from .._storage import Text, index_type
from . import blockwise


class Methods:
    """The methods of `ColumnArray` that need its plain values."""

    def _series(self: Any) -> pd.Series[Any]:
        return series_of(self._decode())

    def _pandas_array(self: Any) -> Any:
        values = self._decode()
        return values if isinstance(values, ExtensionArray) else pd.arrays.NumpyExtensionArray(values)

    def _for_each(self: Any, function: Callable[[Any], Any]) -> Any:
        """What `function` makes of the plain array, value by value. For text it sees each string once."""
        if not isinstance(self._rows.column, Text):
            return function(self._decode())
        entries, for_each_row = self._rows.distinct()
        return for_each_row(function(entries))

    def _computed(self: Any, function: Callable[[Any], Any]) -> Any:
        """As `_for_each`, for a result that `keep_compact` applies to."""
        if not self._is_text():
            return self._kept(function(self._decode()))
        entries, for_each_row = self._rows.distinct()
        return self._kept_for_each(function(entries), for_each_row)

    def _formatter(self: Any, boxed: bool = False) -> Any:
        empty = self[:0]._decode()
        return str if isinstance(empty, np.ndarray) else empty._formatter(boxed)

    def __array__(self: Any, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a compact array cannot become a NumPy array without a copy")
        return np.asarray(self._for_each(lambda values: np.asarray(values, dtype)))

    def __arrow_array__(self: Any, type: Any = None) -> Any:
        import pyarrow as pa

        return pa.array(self._series(), type=type, from_pandas=True)

    def to_numpy(self: Any, dtype: Any = None, copy: bool = False, na_value: Any = no_default) -> Any:
        """The values as a new NumPy array."""
        return self._for_each(lambda values: _to_numpy(values, dtype, na_value))

    def tolist(self: Any) -> Any:
        """The values as Python objects."""
        return self._decode().tolist()

    def astype(self: Any, dtype: Any, copy: bool = True) -> Any:
        """The values as `dtype`, converted as pandas converts the plain ones."""
        dtype = pandas_dtype(dtype)
        if isinstance(dtype, ColumnDtype):
            # pandas comes here to join integers with floats, and then expects the large ones to be rounded.
            is_rounded = dtype is FLOAT and self.dtype.kind in "iu" and isinstance(self.dtype.plain, np.dtype)
            return self._from_sequence(
                self.astype(dtype.plain) if is_rounded else self, dtype=dtype, copy=copy
            )
        if dtype == self.dtype.plain:
            return self._decode()
        if isinstance(dtype, np.dtype) and dtype.kind in "fSU" and self.dtype in (FLOAT, INTEGER):
            return np.asarray(self._decode(), dtype)
        return self._for_each(lambda values: own_values(series_of(values).astype(dtype)))

    def _values_for_factorize(self: Any) -> Any:
        return self._pandas_array()._values_for_factorize()

    def _values_for_argsort(self: Any) -> Any:
        return self._pandas_array()._values_for_argsort()

    def _values_for_json(self: Any) -> Any:
        return self._pandas_array()._values_for_json()

    def _hash_pandas_object(self: Any, **options: Any) -> Any:
        return pd.util.hash_array(self._decode(), **options)

    def argsort(self: Any, *, ascending: bool = True, kind: Any = "quicksort", **kwargs: Any) -> Any:
        """The indices that sort the values."""
        if self._is_text() and isinstance(self._rows.column.key, pd.arrays.ArrowExtensionArray):
            # Arrow's sort is stable, so sorting the strings' ranks gives its order.
            entries, for_each_row = self._rows.distinct()
            ranks, distinct = pd.factorize(entries, sort=True)
            ranks = ranks if ascending else len(distinct) - 1 - ranks
            ranks[entries.isna()] = -1 if kwargs.get("na_position") == "first" else len(distinct)
            return for_each_row(ranks.astype(index_type(distinct))).argsort(kind="stable")
        return self._pandas_array().argsort(ascending=ascending, kind=kind, **kwargs)

    def argmin(self: Any, skipna: bool = True) -> Any:
        """The place of the least value."""
        return self._pandas_array().argmin() if skipna else super().argmin(skipna)  # type: ignore[misc]

    def argmax(self: Any, skipna: bool = True) -> Any:
        """The place of the greatest value."""
        return self._pandas_array().argmax() if skipna else super().argmax(skipna)  # type: ignore[misc]

    def unique(self: Any) -> Any:
        """The distinct values, in the order of their first appearance."""
        return self._like(pd.unique(self._rows.distinct()[0] if self._is_text() else self._decode()))

    def factorize(self: Any, use_na_sentinel: bool = True) -> Any:
        """For each value its index among the distinct values, and those values."""
        values, for_each_row = self._rows.distinct() if self._is_text() else (self._decode(), np.asarray)
        codes, distinct = pd.factorize(values, use_na_sentinel=use_na_sentinel)
        return for_each_row(codes), self._like(distinct)

    def value_counts(self: Any, dropna: bool = True) -> Any:
        """How often each distinct value occurs."""
        counts = self._series().value_counts(sort=False, dropna=dropna)
        return counts.set_axis(counts.index.astype(self.dtype)) if self.dtype in (FLOAT, INTEGER) else counts

    def duplicated(self: Any, keep: Literal["first", "last", False] = "first") -> Any:
        """Which values repeat another."""
        is_strings = self._is_text() and self.dtype.plain != OBJECT
        return own_values((pd.Series(self.factorize()[0]) if is_strings else self._series()).duplicated(keep))

    def isin(self: Any, values: Any) -> Any:
        """Which values are among `values`."""
        if (found := blockwise.isin(self._rows, values)) is not None:
            return found
        return self._for_each(lambda own: own_values(series_of(own).isin(decoded(values))))

    def searchsorted(
        self: Any, value: Any, side: Literal["left", "right"] = "left", sorter: Any = None
    ) -> Any:
        """Where `value` would go in this sorted array."""
        is_number = isinstance(value, float | int | np.int64) and -EXACT_LIMIT <= value <= EXACT_LIMIT
        if is_number and self.dtype in (FLOAT, INTEGER) and sorter is None and side in ("left", "right"):
            # Looking up a label in a sorted index comes here, and must not decode the whole.
            is_before = operator.lt if side == "left" else operator.le
            return np.intp(bisect.bisect_left(self, True, key=lambda found: not is_before(found, value)))
        values, value = self._decode(), decoded(value)
        if isinstance(values, np.ndarray) and isinstance(value, ExtensionArray):
            value = np.asarray(value)
        return values.searchsorted(value, side, sorter)

    def round(self: Any, decimals: int = 0, out: None = None) -> Any:
        """Each value rounded as pandas rounds it."""
        if not self.dtype._is_numeric:
            raise TypeError(f"Cannot round dtype {self.dtype} as it is non-numeric")
        return self._like(own_values(self._series().round(decimals)))

    def map(self: Any, mapper: Any, na_action: Literal["ignore"] | None = None) -> Any:
        """What `pandas.Series.map` gives for the plain values."""

        def mapped(values: Any) -> Any:
            return own_values(series_of(values).map(mapper, na_action=na_action))

        # A function may count its calls, so only a table is spared the repeated strings.
        return (
            self._computed(mapped)
            if isinstance(mapper, Mapping | pd.Series)
            else self._kept(mapped(self._decode()))
        )

    def interpolate(self: Any, *, axis: int, copy: bool, **kwargs: Any) -> Any:
        """The array with its gaps filled. `pandas.Series.interpolate` calls this."""
        filled = self._decode()
        if not isinstance(filled, np.ndarray):
            filled = filled.interpolate(axis=0, copy=True, **kwargs)
        elif filled.dtype.kind == "f":
            pd.arrays.NumpyExtensionArray(filled).interpolate(axis=0, copy=False, **kwargs)
        else:
            return self.copy() if copy else self
        if copy or filled.dtype != self.dtype.plain:
            return self._like(filled)
        self[:] = filled
        return self

    def _mode(self: Any, dropna: bool = True) -> Any:
        return self._like(own_values(self._series().mode(dropna)))

    def _rank(self: Any, **kwargs: Any) -> Any:
        return self._kept(own_values(self._series().rank(**kwargs)))

    def _quantile(self: Any, qs: Any, interpolation: Any) -> Any:
        return own_values(self._series().quantile(qs, interpolation))

    def _groupby_op(self: Any, *, how: str, **kwargs: Any) -> Any:
        result = grouped(self._decode(), how=how, **kwargs)
        if how in ("cumsum", "cumprod", "cummin", "cummax", "rank"):
            return self._kept(result)
        return self._like(result) if how in ("first", "last") else result

    def _groupby_quantile(self: Any, **kwargs: Any) -> Any:
        return self._pandas_array()._groupby_quantile(**kwargs)


def _to_numpy(values: Any, dtype: Any, na_value: Any) -> Any:
    if isinstance(values, np.ndarray) and na_value is no_default:
        return np.asarray(values, dtype)
    return series_of(values).to_numpy(dtype, copy=True, na_value=na_value)
