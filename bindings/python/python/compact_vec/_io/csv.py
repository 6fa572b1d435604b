"""`read_csv`."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from typing import Any

import pandas as pd

from .._columns import Include, check_include, compacted
from .._frames import compact, map_columns
from .._plain import is_text, is_time
from .csv_chunks import encode_chunks, open_reader
from .csv_column import WholeReadError
from .progress import row_counter
from .to_arrow import release_unused


def read_csv(
    filepath_or_buffer: Any, *, include: Include = "number", progress: bool = False, **kwargs: Any
) -> pd.DataFrame:
    """What ``compact(pandas.read_csv(filepath_or_buffer, **kwargs), include)`` gives, in far less memory.

    Columns are encoded as pandas' C parser reads them. An index takes what it takes in pandas. With
    another engine, `skipfooter` or ``low_memory=False``, pandas reads the whole file first. `chunksize` and
    `iterator` raise `ValueError`. ``progress=True`` counts the rows on a bar, and needs tqdm.
    """
    check_include(include)
    for name in ("chunksize", "iterator"):
        if kwargs.pop(name, None):
            raise ValueError(f"read_csv gives one frame, so it cannot honour {name}; use pandas.read_csv")
    rewind = rewinder(filepath_or_buffer)
    with row_counter(progress, kwargs.get("nrows")) as count, contextlib.ExitStack() as at_the_end:
        at_the_end.callback(release_unused)  # pandas holds text in Arrow's memory
        if can_iterate(kwargs):
            try:
                return _read_in_chunks(filepath_or_buffer, include, count, kwargs, rewind is not None)
            except WholeReadError:
                if rewind is None:
                    raise
                rewind()
        frame: pd.DataFrame = pd.read_csv(filepath_or_buffer, **kwargs)
        count(len(frame))
        return compact(frame, include)


def _read_in_chunks(
    source: Any, include: Include, count: Callable[[int], object], options: dict[str, Any], can_reread: bool
) -> pd.DataFrame:
    with open_reader(lambda given: pd.read_csv(source, iterator=True, **given), options) as reader:
        is_encoded = encode_chunks(reader, lambda label: include, count, can_reread)
        frame: pd.DataFrame = reader.read(options.get("nrows"))
    if not is_encoded:
        count(len(frame))
        return compact(frame, include)
    if include in ("all", "max"):
        # Some columns are known to be text or dates only now, such as one whose first chunk had only gaps.
        frame = map_columns(
            frame,
            lambda values: compacted(values, include) if is_text(values) or is_time(values.dtype) else None,
        )
    return frame


def can_iterate(options: dict[str, Any]) -> bool:
    """Whether `pandas.read_csv` takes ``iterator=True`` beside these options."""
    return options.get("engine") != "pyarrow" and not options.get("skipfooter")


def rewinder(source: Any) -> Callable[[], object] | None:
    """A function after which `source` can be read again from where it is now, or `None` if it cannot be."""
    if isinstance(source, str | os.PathLike):
        return (lambda: None) if os.path.isfile(os.path.expanduser(source)) or "://" in str(source) else None
    try:
        start = source.tell() if source.seekable() else None
    except (AttributeError, OSError):
        return None
    return None if start is None else lambda: source.seek(start)
