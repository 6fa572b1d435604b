"""The version of pandas, and what depends on it."""

import pandas as pd

PANDAS_VERSION = tuple(map(int, pd.__version__.split(".")[:2]))
NEWEST_TESTED = (3, 1)


def copies_on_write() -> bool:
    """Whether a shallow copy is safe from writes to the original. Before pandas 3 that is an option."""
    return PANDAS_VERSION >= (3, 0) or pd.get_option("mode.copy_on_write") is True
