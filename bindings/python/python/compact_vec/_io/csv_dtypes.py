"""`pandas.read_csv` with a compact `dtype`: pandas parses the plain dtype, and the result is converted."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._convert import EXACT_LIMIT, InexactError
from .._dtype import FLOAT, ColumnDtype, compact_dtype_named
from .csv import can_iterate, rewinder
from .csv_chunks import encode_chunks, open_reader
from .csv_column import WholeReadError


def names_compact(requested: Any) -> bool:
    """Whether the `dtype` argument of `read_csv` asks for a compact column."""
    if not isinstance(requested, dict):
        return compact_dtype_named(requested) is not None
    return any(map(compact_dtype_named, [*requested.values(), _default(requested)]))


def read_with_compact_dtypes(read: Callable[..., Any], source: Any, options: dict[str, Any]) -> Any:
    """What pandas' private `read` of a source and options should give: a frame, or a reader of chunks."""
    if options.get("engine") == "pyarrow":  # which parses numbers itself, and converts afterwards
        return read(source, options)
    requested, rewind = options["dtype"], rewinder(source)
    plain = options | {"dtype": _plain(requested)}
    if options.get("iterator") or options.get("chunksize"):
        return _converting(open_reader(partial(read, source), plain), requested)
    frame = None
    if can_iterate(options):
        try:
            with _converting(
                open_reader(partial(read, source), plain | {"iterator": True}), requested
            ) as reader:
                frame = reader.read(options.get("nrows"))
        except WholeReadError:
            if rewind is None:
                raise
            rewind()
    if frame is None:
        frame = read(source, plain)
        frame = _converted(frame, _dtype_finder(requested, list(frame.columns)))
    if rewind is not None and any(_may_be_rounded(column) for _, column in frame.items()):
        # Only the text can tell whether such a value was an integer, which must never be stored rounded.
        rewind()
        try:
            read(source, options)
        except ValueError as error:
            if isinstance(error, InexactError):
                raise
    return frame


def _default(requested: dict[Any, Any]) -> Any:
    factory = getattr(requested, "default_factory", None)
    return factory() if factory else None


def _plain(requested: Any) -> Any:
    if not isinstance(requested, dict):
        return dtype.plain if (dtype := compact_dtype_named(requested)) else requested
    plain = {label: _plain(dtype) for label, dtype in requested.items()}
    return plain if (default := _default(requested)) is None else defaultdict(lambda: _plain(default), plain)


def _dtype_finder(requested: Any, labels: list[Any]) -> Callable[[Any], ColumnDtype | None]:
    """A function from a label to the compact dtype asked for it. `labels` are the file's, in order."""
    if not isinstance(requested, dict):
        return lambda label: compact_dtype_named(requested)
    positions = {label: position for position, label in enumerate(labels)}

    def find(label: Any) -> ColumnDtype | None:
        # pandas names a second column "a" "a.1", and gives it the dtype of the first.
        first = re.sub(r"\.\d+$", "", label) if isinstance(label, str) else label
        keys = [
            key
            for key in (label, first if first in positions else label, positions.get(label))
            if key in requested
        ]
        return compact_dtype_named(requested[keys[0]] if keys else _default(requested))

    return find


def _converting(reader: Any, requested: Any) -> Any:
    """Makes a `TextFileReader` give compact columns."""
    parser = getattr(reader._engine, "_reader", None)
    header = getattr(parser, "header", None) or []
    labels = header[0] if len(header) == 1 else reader._engine.orig_names
    find = _dtype_finder(requested, [None] * getattr(parser, "leading_cols", 0) + list(labels))
    encode_chunks(reader, lambda label: "max" if find(label) else None, lambda rows: None, can_reread=False)
    read = reader.read
    reader.read = lambda nrows=None: _converted(read(nrows), find)
    return reader


def _converted(frame: Any, find: Callable[[Any], ColumnDtype | None]) -> Any:
    def convert(values: Any, label: Any) -> Any:
        dtype = find(label)
        return values.astype(dtype) if dtype is not None and values.dtype == dtype.plain else values

    for position, (label, column) in enumerate(list(frame.items())):
        if (converted := convert(column, label)) is not column:
            frame.isetitem(position, converted)
    if isinstance(frame.index, pd.MultiIndex):
        frame.index = frame.index.set_levels([convert(level, level.name) for level in frame.index.levels])
    elif frame.index.name is not None:
        frame.index = convert(frame.index, frame.index.name)
    return frame


def _may_be_rounded(column: pd.Series[Any]) -> bool:
    if column.dtype != FLOAT:
        return False
    large = column[(column >= EXACT_LIMIT) | (column <= -EXACT_LIMIT)]
    return bool(np.isfinite(large.to_numpy()).any())
