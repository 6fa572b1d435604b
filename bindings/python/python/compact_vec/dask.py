"""Importing this module registers what Dask needs for frames with compact columns.

Clusters that this process starts afterwards import it in each of their processes. For a cluster that is
started elsewhere, give ``--preload compact_vec.dask`` to ``dask scheduler`` and ``dask worker``.
"""

from __future__ import annotations

import sys
from typing import Any

import dask
import numpy as np
import pandas as pd
from dask.array.dispatch import percentile_lookup
from dask.dataframe.extensions import make_array_nonempty
from dask.dataframe.utils import meta_nonempty

from ._dtype import ColumnDtype, CompactDtype, CompactIntDtype, is_compact, plain_dtype
from ._index import Index

__all__: list[str] = []

_dask_percentile = percentile_lookup.dispatch(pd.Series)


def _example(dtype: ColumnDtype) -> Any:
    """The values on which Dask tries an operation, to learn the types of its result."""
    if dtype == "compact":
        return dtype.construct_array_type()([1.0, np.nan])
    return meta_nonempty(pd.Series([], dtype=dtype.plain)).astype(dtype).array


def _percentile(values: Any, *args: Any, **kwargs: Any) -> Any:
    """Dask's own asks NumPy about the dtype."""
    plain = values.astype(plain_dtype(values.dtype)) if is_compact(values) else values
    return _dask_percentile(plain, *args, **kwargs)


def _find_divisions_of_dates_as_plain() -> None:
    """Dask takes any dtype with "datetime64" in its name for NumPy's when it sorts, and has no hook there."""
    quantiles: Any = sys.modules.get("dask.dataframe.dask_expr._quantiles")
    if (original := getattr(quantiles, "dtype_info", None)) is None:
        return  # sorting by compact dates then raises Dask's error, if it still has the fault

    def dtype_info(column: Any) -> Any:
        dtype, categories = original(column)
        return plain_dtype(dtype) if dtype.kind == "M" else dtype, categories

    quantiles.dtype_info = dtype_info


def _preload_in(process: str) -> None:
    key = f"distributed.{process}.preload"
    modules = dask.config.get(key, [])
    modules = [modules] if isinstance(modules, str) else list(modules)
    if __name__ not in modules:
        dask.config.set({key: [*modules, __name__]})


make_array_nonempty.register((ColumnDtype, CompactDtype, CompactIntDtype), _example)
meta_nonempty.register(Index, lambda index: pd.Index(_example(index.dtype), name=index.name))
percentile_lookup.register((pd.Series, pd.Index), _percentile)
_find_divisions_of_dates_as_plain()
_preload_in("scheduler")
_preload_in("worker")
