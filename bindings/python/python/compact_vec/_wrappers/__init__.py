"""pandas and pyarrow have no hook for a few things, so these modules wrap the functions that do them."""

from . import accessors, files, keys, plain, rows, writes
from .wrap import MISSING, warn_of_missing

__all__ = ["MISSING", "accessors", "files", "keys", "plain", "rows", "warn_of_missing", "writes"]
