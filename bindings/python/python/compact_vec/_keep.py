"""`keep_compact`."""

from __future__ import annotations

import contextlib
from contextlib import AbstractContextManager

from . import _wrappers
from ._array.keeping import Setting


def keep_compact(on: bool = True) -> AbstractContextManager[object]:
    """Makes what is computed from a compact column compact too, where it shrinks. It changes no value.

    That is arithmetic, ufuncs, the results of `.dt`, `.str` and `map`, running, rolling and grouped results
    with a value for each row, and the columns that a merge brings. Masks, and results of fewer than 1,024
    values, stay plain.

    It is off at first. The call takes effect at once, for all threads. Used in a ``with`` statement, it
    puts back the earlier setting at the end.

    >>> import pandas as pd
    >>> hours = pd.Series(range(10_000), dtype="compact_int")
    >>> with keep_compact():
    ...     (hours * 60).dtype
    compact_int
    >>> (hours * 60).dtype
    dtype('int64')
    """
    if not isinstance(on, bool):
        raise TypeError(f"on must be True or False, not {type(on).__name__}; to convert data, use compact")
    if on:
        _wrappers.install("keep_compact")
    restorer = contextlib.ExitStack()
    restorer.callback(setattr, Setting, "is_on", Setting.is_on)
    Setting.is_on = on
    return restorer
