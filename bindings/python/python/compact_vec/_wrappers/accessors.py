"""`Series.dt` and `Series.str`. pandas offers them only for its own dtypes."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_list_like

from .._dtype import is_compact
from .._frames import expand_values, kept
from .._plain import series_of, values_of

# These give no answer for each row by itself.
_OF_THE_WHOLE = ("cat", "extractall")


class Accessor:
    """Takes the place of one of pandas' accessors, and gives that very one for a plain series."""

    def __init__(self, name: str, original: Any) -> None:
        self._name, self._original = name, original

    def __get__(self, series: Any, owner: Any = None) -> Any:
        return _Methods(series, self._name) if is_compact(series) else self._original.__get__(series, owner)


class _Methods:
    """The accessor of a compact series. It has pandas' accessor do the work on the plain values."""

    def __init__(self, series: pd.Series[Any], name: str) -> None:
        # On no rows, pandas raises its own error if the dtype has no such accessor.
        empty = getattr(expand_values(series.iloc[:0]), name)
        vars(self).update(_series=series, _name=name, _empty=empty)

    def __dir__(self) -> list[str]:
        return dir(self._empty)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._empty, name, value)  # which pandas refuses

    def __iter__(self) -> Any:
        return iter(self._empty)

    def __getitem__(self, key: Any) -> Any:
        return self._apply(lambda accessor: accessor[key], by_entry=True)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        member = getattr(type(self._empty), name)
        if not callable(member):
            return self._apply(lambda accessor: getattr(accessor, name), by_entry=False)

        @functools.wraps(getattr(self._empty, name))
        def method(*args: Any, **kwargs: Any) -> Any:
            # `repeat` may be given a count for each row, and `replace` a function that counts its calls.
            arguments = (*args, *kwargs.values())
            is_by_row = any(map(callable, arguments)) or (
                name == "repeat" and any(map(is_list_like, arguments))
            )
            args = tuple(map(expand_values, args))
            kwargs = {key: expand_values(value) for key, value in kwargs.items()}
            return self._apply(
                lambda accessor: getattr(accessor, name)(*args, **kwargs),
                by_entry=name not in _OF_THE_WHOLE and not is_by_row,
            )

        return method

    def _apply(self, use: Callable[[Any], Any], by_entry: bool) -> Any:
        """What `use` gives for the plain accessor. If `by_entry`, that of text sees each string once."""
        series: Any = self._series
        if self._name != "str" or not by_entry:
            return kept(use(getattr(expand_values(series), self._name)))
        entries, for_each_row = series.array._rows.distinct()
        answers = use(series_of(entries, name=series.name).str)
        if answers.ndim == 2:
            table = answers.take(for_each_row(np.arange(len(entries))))
            return kept(table.set_axis(series.index).__finalize__(series))
        values = values_of(answers)
        if values.dtype == object and any(isinstance(value, list) for value in values):
            return use(expand_values(series).str)  # rows must not share a list, as it can be changed
        result = series_of(series.array._kept_for_each(values, for_each_row), series.index).__finalize__(
            series
        )
        result.name = answers.name
        return result
