"""`report`: how each column is stored, and why."""

from __future__ import annotations

from typing import Any, NamedTuple

import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray

from ._array import ColumnArray
from ._columns import compacted, is_beyond_doubles
from ._dtype import FLOAT, INTEGER, decoded
from ._frames import as_frame
from ._plain import deep_size, has_compact_form, is_text, may_be_text, values_of
from ._storage import Rows, column_of

# A column of fewer values than this may fail to shrink only because of what every store takes.
_FEW = 256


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
        The bits of one stored value. Where blocks of values differ in that, it is their mean, rounded up.
    """
    frame = as_frame(data)
    rows = [_describe(column) for _, column in frame.items()]
    # Text gets the dtype that this pandas infers for it, in which a missing value stays missing.
    text = pd.Series([""]).dtype
    dtypes = dict(zip(_Row._fields, ["int64", "int64", "Int64", text, text, "Int64"], strict=True))
    return pd.DataFrame(rows, index=frame.columns, columns=list(_Row._fields)).astype(dtypes)


def _describe(column: pd.Series[Any]) -> _Row:
    values = values_of(column)
    size = deep_size(values)
    if isinstance(values, ColumnArray):
        rows, store = values._rows, values._store
        reason = None if rows.shrinks() else _why_not_smaller(decoded(values))
        return _Row(rows.plain_nbytes(), size, store.width(), store.scheme(), reason, store.bits())
    if isinstance(values, pd.Categorical):
        plain = pd.api.extensions.take(values_of(values.categories.array), values.codes, allow_fill=True)
        before, width = deep_size(plain), values.codes.itemsize
        reason = None if size < before else "too many distinct values"
        return _Row(before, size, width, "category", reason, 8 * width)
    has_width = column.dtype.kind in "biufcmM" and not isinstance(column.dtype, pd.ArrowDtype)
    fixed = getattr(column.dtype, "itemsize", None) if has_width else None
    return _Row(size, size, fixed, None, _why_not_smaller(values), fixed and 8 * fixed)


def _why_not_smaller(values: Any) -> str:
    dtype = values.dtype
    if not has_compact_form(dtype):
        return f"the dtype {dtype} has no compact form"
    if may_be_text(dtype) and not is_text(values):
        return "the objects are not all strings"
    trial = Rows(column_of(values))
    if not trial.shrinks():
        if is_text(values):
            return "too many distinct values"
        return "too few values" if len(values) < _FEW else "too many distinct values with too many digits"
    by_max = f'compact(include="max") would make it {trial.nbytes()} bytes'
    if is_text(values):
        if (category := compacted(values, "all")) is None:
            return f"over half of the values are distinct; {by_max}"
        return f'compact(include="all") would make it {deep_size(category)} bytes; {by_max}'
    if dtype not in (FLOAT.plain, INTEGER.plain):
        return f"the dtype is {dtype}; {by_max}"
    if is_beyond_doubles(trial):
        return f"a value is beyond 2**53; {by_max}"
    argument = 'include="number"' if dtype == INTEGER.plain else ""
    return f"compact({argument}) would make it {trial.nbytes()} bytes"
