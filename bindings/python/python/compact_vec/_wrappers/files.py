"""pandas' own readers and writers."""

from __future__ import annotations

import contextlib
import importlib
from typing import Any

from .._dtype import FLOAT, INTEGER, is_compact
from .._io.csv_dtypes import names_compact, read_with_compact_dtypes
from .wrap import Function, wrap

# The dtypes' names in Parquet and Feather files. NumPy reads them as float64 and int64, so pandas opens those
# files without this package. NumPy never writes them, so no plain column is mistaken for a compact one.
_NAME_IN_FILES = {FLOAT.name: "|f8", INTEGER.name: "|i8"}
_DTYPE_NAME = {in_files: name for name, in_files in _NAME_IN_FILES.items()}


@wrap("pandas.io.parsers.readers", "_read", lambda source, options: names_compact(options.get("dtype")))
def _read_text(original: Function, source: Any, options: dict[str, Any]) -> Any:
    """`read_csv` would pass the dtype raw text, ignoring `thousands`, `decimal` and numeric `na_values`."""
    return read_with_compact_dtypes(original, source, options)


def _written_name(original: Function, column: Any) -> Any:
    """Parquet and Feather files would name a dtype that pandas alone does not know."""
    return _NAME_IN_FILES[column.dtype.name], None


def _names_compact_column(table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> bool:
    return any(column["numpy_type"] in _DTYPE_NAME for column in columns)


def _read_names(original: Function, table: Any, columns: list[Any], *args: Any, **kwargs: Any) -> Any:
    """The columns that were written compact would come back plain."""
    columns = [
        {**column, "numpy_type": name} if (name := _DTYPE_NAME.get(column["numpy_type"])) else column
        for column in columns
    ]
    return original(table, columns, *args, **kwargs)


with contextlib.suppress(ImportError):  # pyarrow is optional
    importlib.import_module("pyarrow")
    wrap("pyarrow.pandas_compat", "get_extension_dtype_info", is_compact)(_written_name)
    wrap("pyarrow.pandas_compat", "_get_extension_dtypes", _names_compact_column)(_read_names)
