"""pandas and pyarrow have no hook for a few things, so the functions that do them are replaced.

`table` lists them all, `wrap` is the mechanism, and the other modules have what the wrappers do.
"""

from .table import WRAPPERS, install, install_for

__all__ = ["WRAPPERS", "install", "install_for"]
