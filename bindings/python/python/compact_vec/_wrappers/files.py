"""pandas' own readers and writers."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any

from .._dtype import FLOAT, INTEGER, ColumnDtype, is_compact
from .._frames import expand_values
from .._io.csv_dtypes import names_compact, read_with_compact_dtypes
from .._plain import OBJECT, has_compact_form
from .wrap import Function, wrap

# Parquet and Feather files describe each column in JSON. A compact column is described as the plain one, so
# that pandas opens it without this package, and with this key added.
_MARK = "compact"
# Those of float64 and int64 are marked by these names instead, which NumPy reads but never writes.
_NAME_IN_FILES = {FLOAT.name: "|f8", INTEGER.name: "|i8"}
_DTYPE_NAME = {in_files: name for name, in_files in _NAME_IN_FILES.items()}


@wrap("pandas.io.parsers.readers", "_read", lambda source, options: names_compact(options.get("dtype")))
def _read_text(original: Function, source: Any, options: dict[str, Any]) -> Any:
    """`read_csv` would pass the dtype raw text, ignoring `thousands`, `decimal` and numeric `na_values`."""
    return read_with_compact_dtypes(original, source, options)


def _describe(original: Function, column: Any, *args: Any, **kwargs: Any) -> Any:
    """Parquet and Feather files would name a dtype that pandas alone does not know."""
    description = original(expand_values(column.array[:0]), *args, **kwargs)
    name = _NAME_IN_FILES.get(column.dtype.name)
    return description | ({_MARK: True} if name is None else {"numpy_type": name})


def _has_marks(table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> bool:
    return any(column.get(_MARK) or column["numpy_type"] in _DTYPE_NAME for column in columns)


def _read_marks(original: Function, table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> Any:
    """The columns that were written compact would come back plain."""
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


with contextlib.suppress(ImportError):  # pyarrow is optional
    importlib.import_module("pyarrow")
    wrap("pyarrow.pandas_compat", "get_column_metadata", lambda column, *args, **kwargs: is_compact(column))(
        _describe
    )
    wrap("pyarrow.pandas_compat", "_get_extension_dtypes", _has_marks)(_read_marks)
