"""pandas dtypes that hold a column in a few bits a value, and give the results of the plain dtype.

Importing the package registers the dtypes ``"compact[DTYPE]"``, such as ``"compact[datetime64[us, UTC]]"``.
Those for float64 and int64 are named ``"compact"`` and ``"compact_int"``.

>>> import compact_vec as cv, numpy as np, pandas as pd
>>> frame = pd.DataFrame({"price": np.arange(100_000) % 5000 / 100, "month": np.arange(100_000) % 12})
>>> small = cv.compact(frame, include="number")
>>> small.dtypes.tolist()
[compact, compact_int]
>>> cv.expand(small).equals(frame)
True
"""

import importlib
import os
import sys

from . import _dtype, _native, _private, _wrappers
from ._array import ColumnArray, CompactArray, CompactIntArray
from ._dtype import ColumnDtype, CompactDtype, CompactIntDtype
from ._frames import compact, expand
from ._io.csv import read_csv
from ._io.from_arrow import from_arrow
from ._io.parquet import read_parquet
from ._io.to_arrow import to_arrow
from ._io.to_parquet import to_parquet
from ._keep import keep_compact
from ._native import __version__ as __version__
from ._report import report

__all__ = [
    "ColumnArray",
    "ColumnDtype",
    "CompactArray",
    "CompactDtype",
    "CompactIntArray",
    "CompactIntDtype",
    "compact",
    "expand",
    "from_arrow",
    "keep_compact",
    "read_csv",
    "read_parquet",
    "report",
    "to_arrow",
    "to_parquet",
]


def _register_with_dask() -> None:
    """A Dask worker or scheduler on another machine first meets a compact dtype in a pickle."""
    if "dask.dataframe" in sys.modules and "compact_vec.dask" not in sys.modules:
        importlib.import_module("compact_vec.dask")


_dtype.ON_UNPICKLING.append(_register_with_dask)

# Pickles name these, so the private modules stay free to move.
for _class in (ColumnArray, ColumnDtype, CompactArray, CompactDtype, CompactIntArray, CompactIntDtype):
    _class.__module__ = __name__

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_native.before_fork,
        after_in_parent=_native.after_fork_in_parent,
        after_in_child=_native.after_fork_in_child,
    )

_dtype.ON_NEW_ARRAY.append(_wrappers.install_for)
_wrappers.install("import")
_private.warn_of_changes()
