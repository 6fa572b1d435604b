"""pandas' own readers and writers."""

from __future__ import annotations

import copy
from typing import Any

from .._dtype import FLOAT, INTEGER, ColumnDtype, is_compact
from .._frames import expand, expand_values
from .._io.csv_dtypes import names_compact
from .._plain import OBJECT, has_compact_form
from .._private import is_safe
from .wrap import Function, holds_compact

# Parquet and Feather files describe each column in JSON. A compact column is described as the plain one, so
# that pandas opens it without this package, and with this key added.
_MARK = "compact"
# Those of float64 and int64 are marked by these names instead, which NumPy reads but never writes.
_NAME_IN_FILES = {FLOAT.name: "|f8", INTEGER.name: "|i8"}
_DTYPE_NAME = {in_files: name for name, in_files in _NAME_IN_FILES.items()}


def asks_for_compact(source: Any, options: dict[str, Any]) -> bool:
    return names_compact(options.get("dtype"))


def describes_compact(column: Any, *args: Any, **kwargs: Any) -> bool:
    return is_compact(column)


def describe(original: Function, column: Any, *args: Any, **kwargs: Any) -> Any:
    """The description of the plain column, with a mark."""
    description = original(expand_values(column.array[:0]), *args, **kwargs)
    name = _NAME_IN_FILES.get(column.dtype.name)
    return description | ({_MARK: True} if name is None else {"numpy_type": name})


def has_marks(table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> bool:
    return is_safe() and any(column.get(_MARK) or column["numpy_type"] in _DTYPE_NAME for column in columns)


def read_marks(original: Function, table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> Any:
    """pyarrow's dtypes for a table's columns, with compact ones for those that have a mark."""
    columns = [
        {**column, "numpy_type": name} if (name := _DTYPE_NAME.get(column["numpy_type"])) else column
        for column in columns
    ]
    dtypes = original(table, columns, *args, **kwargs)
    for name in {column["field_name"] for column in columns if column.get(_MARK)} & set(table.column_names):
        values = table[name]
        plain = dtypes.get(name) or values.slice(0, 0).to_pandas().dtype
        is_string = str(values.type) in ("string", "large_string")
        has_gaps = values.null_count and plain.kind in "biu" and name not in dtypes
        if has_compact_form(plain) and (is_string or plain != OBJECT) and not has_gaps:
            dtypes[name] = ColumnDtype(plain)
    return dtypes


def inserts_compact(table: Any) -> bool:
    return holds_compact(table.frame)


def insert_plain(original: Function, table: Any) -> Any:
    """The rows for a database, made from the plain frame."""
    plain = copy.copy(table)
    plain.frame = expand(table.frame)
    return original(plain)
