"""Writing values, and filling the gaps that `take`, `shift` and their like make.

A value that the dtype holds is written as a code. For any other, pandas is given the plain column, and may
answer with a wider dtype: int64 becomes float64 to take a NaN, and bool becomes object.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.types import is_integer, is_list_like

from .._convert import CannotHoldError, has_masked_gaps, held
from .._dtype import decoded, plain_dtype
from .._plain import is_nullable, is_number, own_values
from . import indexing

# With more than one row in this many to write, encoding the column anew is quicker than writing each.
_MANY = 16


class Writes:
    """The methods of `ColumnArray` that bring in new values."""

    def __setitem__(self: Any, key: Any, value: Any) -> None:
        if self._readonly:
            raise ValueError("Cannot modify read-only array")
        key = indexing.unwrap(key)
        rows: range | NDArray[np.intp]
        if is_integer(key):
            if is_list_like(value):
                raise ValueError("setting an array element with a sequence")
            rows = np.array([indexing.row_at(self._rows.range, key)], np.intp)
        else:
            rows = indexing.rows_at(self._rows.range, key)
        # All is checked before anything is written.
        values = held(value, self.dtype.plain)
        if len(values) not in (1, len(rows)):
            raise ValueError(f"cannot set {len(rows)} places to {len(values)} values: the lengths differ")
        if len(rows):
            self._rows.write(rows, values)

    def take(
        self: Any, indices: Any, *, allow_fill: bool = False, fill_value: Any = None, axis: Any = 0
    ) -> Any:
        """The values at `indices`. Negative ones count from the end, or with `allow_fill` -1 is a gap."""
        indices = indexing.as_indices(indices, axis)
        if not allow_fill:
            return self._of(self._rows.take(indices))
        fill_value = self.dtype.na_value if fill_value is None else fill_value
        try:
            fill = held(fill_value, self.dtype.plain)
        except (TypeError, ValueError) as error:
            # A value that cannot be stored is no error where there is no gap to fill with it.
            if not len(indices) or indices.min() >= 0:
                return self._of(self._rows.take(indices))
            if not isinstance(error, CannotHoldError):
                raise
            return self._widened(
                pd.api.extensions.take(self._decode(), indices, allow_fill=True, fill_value=fill_value)
            )
        return self._of(self._rows.take(indices, fill))

    def shift(self: Any, periods: int = 1, fill_value: Any = None) -> Any:
        """The values moved by `periods` places."""
        if not len(self) or not periods:
            return self.copy()
        try:
            fill = held(self.dtype.na_value if fill_value is None else fill_value, self.dtype.plain)
        except CannotHoldError:
            options = {} if fill_value is None else {"fill_value": fill_value}
            return self._widened(own_values(self._series().shift(periods, **options)))
        gap = self._of(self._rows.take(np.full(min(abs(periods), len(self)), -1, np.intp), fill))
        return self._concat_same_type([gap, self[:-periods]] if periods > 0 else [self[-periods:], gap])

    def insert(self: Any, loc: int, item: Any) -> Any:
        """The values with `item` before the place `loc`."""
        if not is_integer(loc):
            raise TypeError(f"loc must be an integer between -{len(self)} and {len(self)}")
        if not -len(self) <= loc <= len(self):
            raise IndexError(f"loc must be an integer between -{len(self)} and {len(self)}")
        return self.take(np.insert(np.arange(len(self)), loc, -1), allow_fill=True, fill_value=item)

    def _where(self: Any, mask: NDArray[np.bool_], value: Any) -> Any:
        try:
            if not _may_widen(self.dtype.plain, value):
                return self._with(~mask, value)
        except CannotHoldError:
            pass
        return self._widened(own_values(self._series().where(mask, decoded(value))))

    def _with(self: Any, mask: NDArray[np.bool_], value: Any) -> Any:
        """A copy that has `value`, or its values at the same places, wherever `mask` is true."""
        if not is_list_like(value) or np.count_nonzero(mask) * _MANY < len(self):
            result = self.copy()
            result[mask] = value[mask] if is_list_like(value) else value
            return result
        values, value = self._decode(), decoded(value)
        if (
            is_number(value.dtype)
            and value.dtype.kind == values.dtype.kind
            and is_number(values.dtype)
            and value.itemsize <= values.itemsize
        ):
            np.copyto(values, value, where=mask)
        else:
            places = np.flatnonzero(mask)
            values[places] = held(value.take(places), self.dtype.plain)
        return self._like(values)

    def fillna(
        self: Any, value: Any = None, limit: int | None = None, copy: bool = True, **kwargs: Any
    ) -> Any:
        """The array with `value` in its gaps, or in the first `limit` of them."""
        if kwargs.get("method"):  # pandas 2
            return self._pad_or_backfill(method=kwargs["method"], limit=limit, copy=copy)
        if isinstance(value, np.ndarray | ExtensionArray) and len(value) != len(self):
            raise ValueError(f"Length of 'value' does not match. Got ({len(value)})  expected {len(self)}")
        if isinstance(value, dict):
            raise TypeError(
                "ExtensionArray.fillna does not support filling with a dict. Use Series.fillna instead."
            )
        gaps = self.isna()
        if limit is not None:
            gaps &= gaps.cumsum() <= limit
        if not gaps.any():
            return self.copy() if copy else self[:]
        result = self._where(~gaps, value)
        if copy or result.dtype != self.dtype:
            return result
        self[gaps] = result[gaps]
        return self[:]

    def _pad_or_backfill(self: Any, *, limit_area: Any = None, **kwargs: Any) -> Any:
        # pandas 2 takes a class that defines `fillna` and not this for an outdated one.
        return ExtensionArray._pad_or_backfill(self, limit_area=limit_area, **kwargs)  # type: ignore[attr-defined]

    def _widened(self: Any, values: Any) -> Any:
        """What pandas made of the plain column. It needs one of its own arrays, or a compact one, back."""
        return (
            values if is_nullable(values.dtype) and not is_nullable(self.dtype.plain) else self._like(values)
        )


def _may_widen(dtype: Any, value: Any) -> bool:
    """Whether pandas may give a column another dtype to take many values, even if they would all fit."""
    if not is_list_like(value):
        return False
    if not hasattr(value, "dtype"):  # pandas 2 passes on a list
        return True
    if not isinstance(dtype, np.dtype):
        return False
    other = plain_dtype(value.dtype)
    numbers = other.numpy_dtype if is_nullable(other) else other
    is_wider = is_number(dtype) and is_number(numbers) and not np.can_cast(numbers, dtype)
    return is_wider or has_masked_gaps(value)
