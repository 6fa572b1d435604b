"""Which form one column takes. `compact` and the loaders all decide it here, so that they agree."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from ._array import ColumnArray
from ._convert import EXACT_LIMIT
from ._dtype import FLOAT, INTEGER
from ._plain import has_compact_form, is_number, is_text, may_be_text
from ._private import is_safe
from ._storage import Builder, Rows, TextBuilder, column_of

Include: TypeAlias = Literal["float", "number", "all", "max"]

# The values that are moved at a time from a store to a NumPy array: 8 MB.
_MOVE = 1 << 20


def check_include(include: object) -> None:
    if not isinstance(include, str) or include not in get_args(Include):
        raise ValueError(f"include must be 'float', 'number', 'all' or 'max', not {include!r}")


def is_tried(dtype: Any, include: Include) -> bool:
    """Whether `include` takes in the columns of a plain dtype. Objects must also turn out to be text."""
    if dtype is None or not has_compact_form(dtype):
        return False
    if may_be_text(dtype):
        return include == "all" or (include == "max" and is_safe())
    if not is_safe():
        return False
    return bool(include == "max" or dtype == FLOAT.plain or (dtype == INTEGER.plain and include != "float"))


def is_beyond_doubles(rows: Rows) -> bool:
    """Whether the rows are int64, with a value beyond 2**53. Only ``include="max"`` takes such a column."""
    if rows.column.dtype != INTEGER.plain or not len(rows):
        return False
    store, span = rows.span()
    return bool(max(-store.min(span), store.max(span)) > EXACT_LIMIT)


def compacted(values: Any, include: Include) -> Any:
    """The smaller form of what `values_of` gives, or `None` if the column is to stay as it is."""
    if isinstance(values, ColumnArray):
        copy = values._rows.trimmed().copy()
        copy.column.store.shrink()
        return values._of(copy)
    if not is_tried(values.dtype, include) or (may_be_text(values.dtype) and not is_text(values)):
        return None
    if include == "all" and may_be_text(values.dtype):
        builder = TextBuilder(values.dtype)
        builder.append(values)
        return builder.category()
    return _if_smaller(Rows(column_of(values)), include)


def finished(builder: Builder | TextBuilder, include: Include) -> Any:
    """The column that `compacted` would leave of the builder's values, which may be a plain array."""
    if isinstance(builder, TextBuilder) and include != "max":
        return builder.plain() if (category := builder.category()) is None else category
    rows = Rows(builder.finish())
    if is_tried(builder.dtype, include) and (small := _if_smaller(rows, include)) is not None:
        return small
    if not is_number(builder.dtype):
        return rows.decode()
    # The store gives up its memory as the array takes it, so the column is never held twice.
    result = np.empty(len(rows), builder.dtype)
    for start in reversed(range(0, len(rows), _MOVE)):
        result[start : start + _MOVE] = rows[start : start + _MOVE].decode()
        rows.column.store.truncate(start)
    return result


def _if_smaller(rows: Rows, include: Include) -> Any:
    is_taken = rows.shrinks() and (include == "max" or not is_beyond_doubles(rows))
    return ColumnArray._holding(rows) if is_taken else None
