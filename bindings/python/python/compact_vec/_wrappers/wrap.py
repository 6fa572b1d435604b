"""Putting a wrapper in the place of a function."""

from __future__ import annotations

import functools
import importlib
import os
import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

import pandas as pd

from .._dtype import ColumnDtype

Function: TypeAlias = Callable[..., Any]

# The functions that could not be wrapped, because this version of their library does not have them.
MISSING: list[str] = []
# pandas blames a warning on the first caller outside its own folder. Under this file name a replacement does
# not count as one, so a warning about a plain frame still points to the user's line.
_FILE_NAME = os.path.join(os.path.dirname(pd.__file__), "<wrapped by compact_vec>")


def wrap(module: str, path: str, when: Callable[..., bool]) -> Callable[[Function], Function]:
    """A decorator that sends some calls of the function `path` to a wrapper, with the original first.

    `when` gets the arguments of each call, and must cost next to nothing. If it is false the original runs.
    """

    def decorate(wrapper: Function) -> Function:
        *owners, name = path.split(".")
        try:
            owner = functools.reduce(getattr, owners, importlib.import_module(module))
            original = getattr(owner, name)
        except (ImportError, AttributeError):
            MISSING.append(f"{module}.{path}")
            return wrapper

        @functools.wraps(original)
        def replacement(*args: Any, **kwargs: Any) -> Any:
            return wrapper(original, *args, **kwargs) if when(*args, **kwargs) else original(*args, **kwargs)

        function: Any = replacement
        function.__code__ = function.__code__.replace(co_filename=_FILE_NAME)
        setattr(owner, name, replacement)
        return wrapper

    return decorate


def warn_of_missing() -> None:
    if MISSING:
        message = f"compact_vec cannot find {', '.join(MISSING)}, so some results may be wrong"
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def holds_compact(data: Any, /, *args: Any, **kwargs: Any) -> bool:
    """Whether a frame or series has a compact column. It ignores other arguments, to serve as a `when`."""
    return any(isinstance(block.dtype, ColumnDtype) for block in getattr(data._mgr, "blocks", ()))
