"""Functions that are simply given the plain values."""

from __future__ import annotations

from typing import Any

import pandas as pd
from pandas.api.types import is_list_like

from .._dtype import ColumnDtype, compact_dtype_named, decoded, is_compact
from .._frames import expand, expand_values, map_columns
from .._plain import may_be_text, series_of, values_of
from .wrap import Function, dtypes_in, holds_compact


def with_first_plain(original: Function, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    return original(expand_values(values), *args, **kwargs)


def with_second_plain(original: Function, first: Any, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    return original(first, decoded(values), *args, **kwargs)


def diff(original: Function, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    return values._kept(original(decoded(values), *args, **kwargs))


def with_plain_dtype(original: Function, dtype: ColumnDtype) -> Any:
    return original(dtype.plain)


def is_text_dtype(original: Function, dtype: ColumnDtype) -> bool:
    return may_be_text(dtype.plain)


def times_as_numbers(original: Function, values: Any) -> Any:
    if values.dtype.kind not in "mM":
        return original(values)
    return pd.to_numeric(series_of(decoded(values))).to_numpy(object)


def selects_from_compact(selection: Any) -> bool:
    return any(isinstance(dtype, ColumnDtype) and dtype.kind in "mM" for dtype in dtypes_in(selection.obj))


def with_plain_times(original: Function, selection: Any) -> Any:
    selection.obj = map_columns(
        selection.obj,
        lambda values: decoded(values) if values.dtype.kind in "mM" and is_compact(values) else None,
    )
    return original(selection)


def lists_compact(frame: pd.DataFrame, /, orient: Any = "dict", *args: Any, **kwargs: Any) -> bool:
    return str(orient).lower() == "list" and holds_compact(frame)


def with_plain_frame(original: Function, frame: pd.DataFrame, /, *args: Any, **kwargs: Any) -> Any:
    return original(expand(frame), *args, **kwargs)


def select_dtypes(original: Function, frame: pd.DataFrame, include: Any = None, exclude: Any = None) -> Any:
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
