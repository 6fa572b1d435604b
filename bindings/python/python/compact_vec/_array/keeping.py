"""Whether computed results are made compact. `keep_compact` sets it."""

from __future__ import annotations

from typing import Any

from .._plain import has_compact_form, is_text, may_be_text
from .._storage import Rows, column_of

# A result with fewer values than this stays plain. It would save little, and is often printed or plotted.
SHORT = 1024


class Setting:
    """One setting for the whole process, like pandas' options."""

    is_on = False


def is_kept(values: Any, length: int) -> bool:
    """Whether a result of `length` values like these is to be made compact, if it shrinks."""
    dtype = getattr(values, "dtype", None)
    if not Setting.is_on or length < SHORT or dtype is None or not has_compact_form(dtype):
        return False
    return values.ndim == 1 and dtype.kind != "b" and (is_text(values) or not may_be_text(dtype))


def kept_rows(values: Any) -> Rows | None:
    """A plain result in its compact form, if it is to have that."""
    if not is_kept(values, getattr(values, "size", 0)):
        return None
    rows = Rows(column_of(values))
    return rows if rows.shrinks() else None
