"""Importing this module registers what Dask needs for frames with compact columns.

Clusters that this process starts afterwards import it in each of their processes. For a cluster that is
started elsewhere, give ``--preload compact_vec.dask`` to ``dask scheduler`` and ``dask worker``.
"""

from __future__ import annotations

from typing import Any

import dask
import numpy as np
import pandas as pd
from dask.array.dispatch import percentile_lookup
from dask.dataframe.extensions import make_array_nonempty

from ._dtype import BaseDtype, CompactDtype, CompactIntDtype, is_compact, plain_dtype

__all__: list[str] = []

_dask_percentile = percentile_lookup.dispatch(pd.Series)


def _example(dtype: BaseDtype) -> Any:
    """The values on which Dask tries an operation, to learn the types of its result."""
    return dtype.construct_array_type()([1.0, np.nan] if dtype.kind == "f" else [1, 1])


def _percentile(values: Any, *args: Any, **kwargs: Any) -> Any:
    """Dask's own asks NumPy about the dtype."""
    plain = values.astype(plain_dtype(values.dtype)) if is_compact(values) else values
    return _dask_percentile(plain, *args, **kwargs)


def _preload_in(process: str) -> None:
    key = f"distributed.{process}.preload"
    modules = dask.config.get(key, [])
    modules = [modules] if isinstance(modules, str) else list(modules)
    if __name__ not in modules:
        dask.config.set({key: [*modules, __name__]})


make_array_nonempty.register((CompactDtype, CompactIntDtype), _example)
percentile_lookup.register((pd.Series, pd.Index), _percentile)
_preload_in("scheduler")
_preload_in("worker")
