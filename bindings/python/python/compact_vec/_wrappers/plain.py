"""Functions that are simply given the plain values."""

from __future__ import annotations

from typing import Any

from .._dtype import is_compact
from .._frames import expand
from .wrap import Function, wrap


def _first_is_compact(values: Any = None, /, *args: Any, **kwargs: Any) -> bool:
    return is_compact(values)


# `describe` would give Float64.
@wrap("pandas.core.methods.describe", "describe_numeric_1d", _first_is_compact)
# Printing would not line up the decimal points.
@wrap("pandas.io.formats.format", "format_array", _first_is_compact)
# `to_timedelta` would take the array for a masked one, and fail.
@wrap("pandas.core.arrays.datetimelike", "ensure_arraylike_for_datetimelike", _first_is_compact)
def _on_expanded(original: Function, values: Any, /, *args: Any, **kwargs: Any) -> Any:
    return original(expand(values), *args, **kwargs)
