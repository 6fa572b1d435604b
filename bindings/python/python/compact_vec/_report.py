"""`report`: how each column is stored, and why."""

from __future__ import annotations

from typing import Any, NamedTuple

import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from ._array import BaseArray
from ._builders import PLAIN_WIDTH, is_text
from ._columns import array_class, compacted, shrinks, values_of
from ._convert import InexactError
from ._dtype import plain_dtype
from ._frames import as_frame


class _Row(NamedTuple):
    bytes_before: int
    bytes_after: int
    width: int | None
    scheme: str | None
    reason: str | None
    bits: int | None


def report(data: pd.DataFrame | pd.Series[Any] | NDArray[Any] | ExtensionArray) -> pd.DataFrame:
    """A frame with a row for each column of `data`, which tells how that column is stored.

    ``bytes_before``
        What it takes when it is neither compact nor a category.
    ``bytes_after``
        What it takes now.
    ``width``
        The least of 1, 2, 4 and 8 bytes that holds one stored value, if those have a fixed size.
    ``scheme``
        How the stored codes stand for values, if there are codes.
    ``reason``
        Why it is no smaller, if it is not.
    ``bits``
        The bits of one stored value, if those have a fixed size.
    """
    frame = as_frame(data)
    rows = [_describe(column) for _, column in frame.items()]
    # Text gets the dtype that this pandas infers for it, in which a missing value stays missing.
    text = pd.Series([""]).dtype
    dtypes = dict(zip(_Row._fields, ["int64", "int64", "Int64", text, text, "Int64"], strict=True))
    return pd.DataFrame(rows, index=frame.columns, columns=list(_Row._fields)).astype(dtypes)


def _size(values: Any) -> int:
    return int(pd.Series(values, dtype=values.dtype, copy=False).memory_usage(index=False, deep=True))


def _describe(column: pd.Series[Any]) -> _Row:
    values = values_of(column)
    size = _size(values)
    if isinstance(values, BaseArray):
        store, reason = values._store, None if shrinks(values) else _why_not_smaller(values)
        return _Row(PLAIN_WIDTH * len(values), size, store.width(), store.scheme(), reason, store.bits())
    if isinstance(values, pd.Categorical):
        plain = pd.api.extensions.take(values_of(values.categories.array), values.codes, allow_fill=True)
        before, width = _size(plain), values.codes.itemsize
        reason = None if size < before else "too many distinct values"
        return _Row(before, size, width, "category", reason, 8 * width)
    has_width = column.dtype.kind in "biufcmM" and not isinstance(column.dtype, pd.ArrowDtype)
    fixed = getattr(column.dtype, "itemsize", None) if has_width else None
    return _Row(size, size, fixed, None, _why_not_smaller(values), fixed and 8 * fixed)


def _why_not_smaller(values: Any) -> str:
    if is_text(values):
        if (category := compacted(values, "all")) is None:
            return "over half of the values are distinct"
        return f'compact(include="all") would make it {_size(category)} bytes'
    if (cls := array_class(plain_dtype(values.dtype), "number")) is None:
        return f"the dtype is {values.dtype}, not float64, int64 or text"
    try:
        trial = cls(values)
    except InexactError:
        return "a value is beyond 2**53"
    if shrinks(trial):
        argument = 'include="number"' if values.dtype.name == "int64" else ""
        return f"compact({argument}) would make it {trial.nbytes} bytes"
    if trial._store.width() < PLAIN_WIDTH:
        return "too few values"
    return "too many distinct values with too many digits"
