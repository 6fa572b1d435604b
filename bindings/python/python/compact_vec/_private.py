"""Looking up the names in pandas and pyarrow that those libraries do not promise to keep."""

from __future__ import annotations

import functools
import importlib
import inspect
import warnings
from typing import Any

import pandas as pd

from ._version import NEWEST_TESTED, PANDAS_VERSION

# Every name that has been asked for.
LOOKED_UP: set[str] = set()
# The names that were not found. Each has true if an answer could be wrong without it, with no error.
MISSING: dict[str, bool] = {}


def owner_of(name: str) -> tuple[Any, str]:
    """The module or class that has a name such as "pandas:Series.dt", and the last part of that name."""
    module, path = name.split(":")
    *owners, last = path.split(".")
    return functools.reduce(getattr, owners, importlib.import_module(module)), last


def find(name: str, *, is_vital: bool) -> Any:
    """What the name means, or `None` if this version of its library does not have it."""
    LOOKED_UP.add(name)
    try:
        return inspect.getattr_static(*owner_of(name))
    except (ImportError, AttributeError):
        MISSING[name] = is_vital
        return None


def is_safe() -> bool:
    """Whether a compact column gives either the right answer or an error. If not, no column is converted."""
    return not any(MISSING.values())


def check_safe() -> None:
    """Raises unless `is_safe`."""
    if not is_safe():
        raise RuntimeError(f"no column can be made compact: {_what_is_missing()}")


def warn_of_changes() -> None:
    """Gives one warning if pandas is newer than the tested ones, or a name is missing."""
    if not is_safe():
        message = f"{_what_is_missing()}. Answers could be wrong, so columns are left plain"
    elif MISSING:
        message = f"{_what_is_missing()}. Some operations will be slower, give plain columns or raise errors"
    elif PANDAS_VERSION > NEWEST_TESTED:
        message = f"compact_vec has not been tested with pandas {pd.__version__}"
    else:
        return
    warnings.warn(message, RuntimeWarning, stacklevel=3)


def _what_is_missing() -> str:
    return f"with pandas {pd.__version__}, compact_vec cannot find {', '.join(MISSING)}"
