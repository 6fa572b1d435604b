"""Functions that are simply given the plain values."""

from __future__ import annotations

from typing import Any

import pandas as pd
from pandas.api.types import is_list_like

from .._dtype import ColumnDtype, compact_dtype_named, decoded, is_compact
from .._frames import expand_values
from .._plain import may_be_text, series_of, values_of
from .wrap import Function, holds_compact, wrap


def _first_is_compact(values: Any = None, /, *args: Any, **kwargs: Any) -> bool:
    return is_compact(values)


# `describe` would give Float64.
@wrap("pandas.core.methods.describe", "describe_numeric_1d", _first_is_compact)
# Printing would not line up the decimal points.
@wrap("pandas.io.formats.format", "format_array", _first_is_compact)
# `to_csv` would ignore `date_format`, and give a float32 more digits.
@wrap("pandas.core.internals.blocks", "get_values_for_csv", _first_is_compact)
# `diff` would subtract floats, which rounds large integers.
@wrap("pandas.core.algorithms", "diff", _first_is_compact)
# `to_datetime` would make an object of each date.
@wrap("pandas.core.tools.datetimes", "_convert_listlike_datetimes", _first_is_compact)
# `to_timedelta` would take the array for a masked one, and fail.
@wrap("pandas.core.arrays.datetimelike", "ensure_arraylike_for_datetimelike", _first_is_compact)
def _on_expanded(original: Function, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    return original(expand_values(values), *args, **kwargs)


@wrap("pandas.core.reshape.encoding", "is_object_dtype", lambda dtype: isinstance(dtype, ColumnDtype))
def _is_text(original: Function, dtype: ColumnDtype) -> bool:
    """`get_dummies` would leave text as it is."""
    return may_be_text(dtype.plain)


@wrap("pandas", "DataFrame.select_dtypes", holds_compact)
def _select_dtypes(original: Function, frame: pd.DataFrame, include: Any = None, exclude: Any = None) -> Any:
    """Asking for dates or strings would leave out the compact ones, and so would `describe`."""
    include, exclude = (list(x) if is_list_like(x) else [] if x is None else [x] for x in (include, exclude))
    # pandas chooses among empty columns, which are plain unless their compact dtype is asked for by name.
    asked = include + exclude
    named = list(map(compact_dtype_named, asked))
    classes = tuple(spec for spec in asked if isinstance(spec, type) and issubclass(spec, ColumnDtype))
    columns = [values_of(column)[:0] for _, column in frame.items()]
    columns = [
        c if c.dtype in filter(None, named) or isinstance(c.dtype, classes) else decoded(c) for c in columns
    ]
    empty = pd.DataFrame(dict(enumerate(map(series_of, columns))))
    return frame.take(original(empty, include, exclude).columns, axis=1)
