"""Reductions, and the other methods that code written for ``series.values`` expects of a NumPy array."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from pandas.api.types import is_list_like

from .._convert import EXACT_LIMIT
from .._dtype import FLOAT
from .._plain import is_number, own_values
from .._storage import Rows

# NumPy before 2.3 sums pairwise only within each buffer of values.
_SUMS_BY_BUFFER = np.lib.NumpyVersion(np.__version__) < "2.3.0"


def _numpy_method(name: str) -> Callable[..., Any]:
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        return getattr(self._decode(), name)(*args, **kwargs)

    method.__name__ = name
    method.__doc__ = f"The method `{name}` of a decoded copy."
    return method


def _reduction(name: str) -> Callable[..., Any]:
    def method(self: Any, *args: Any, **kwargs: Any) -> Any:
        if "skipna" in kwargs or not hasattr(np.ndarray, name):
            return self._reduce(name, *args, **kwargs)
        is_plain = not args and all(value is None for value in kwargs.values())
        result = _from_store(self._rows, name, skipna=False) if is_plain else None
        return getattr(self._decode(), name)(*args, **kwargs) if result is None else result

    method.__name__ = name
    method.__doc__ = f"`pandas.Series.{name}`."
    if hasattr(np.ndarray, name):
        method.__doc__ = f"The method `{name}` of a decoded copy, or that of a series if `skipna` is given."
    return method


class Reductions:
    """The reductions of `ColumnArray`."""

    all = _reduction("all")
    any = _reduction("any")
    kurt = _reduction("kurt")
    max = _reduction("max")
    mean = _reduction("mean")
    median = _reduction("median")
    min = _reduction("min")
    prod = _reduction("prod")
    sem = _reduction("sem")
    skew = _reduction("skew")
    std = _reduction("std")
    sum = _reduction("sum")
    var = _reduction("var")

    argpartition = _numpy_method("argpartition")
    clip = _numpy_method("clip")
    cumprod = _numpy_method("cumprod")
    cumsum = _numpy_method("cumsum")
    dot = _numpy_method("dot")
    flatten = _numpy_method("flatten")
    nonzero = _numpy_method("nonzero")
    reshape = _numpy_method("reshape")
    squeeze = _numpy_method("squeeze")
    tobytes = _numpy_method("tobytes")

    def count(self: Any) -> Any:
        """The number of values that are not missing."""
        return np.int64(len(self) - _count_gaps(self._rows))

    @property
    def _hasna(self: Any) -> bool:
        return _count_gaps(self._rows) > 0

    def _reduce(self: Any, name: str, *, skipna: bool = True, keepdims: bool = False, **kwargs: Any) -> Any:
        if name == "count":
            result = self.count()
        elif keepdims and self.dtype.kind in "mM":  # as a frame holds them
            return self._decode().reshape(1, -1)._reduce(name, axis=1, skipna=skipna, **kwargs)
        elif not isinstance(self.dtype.plain, np.dtype) or self.dtype.kind in "mM":
            result = self._decode()._reduce(name, skipna=skipna, keepdims=keepdims, **kwargs)
            if is_list_like(result):
                return result
        else:
            result = None if kwargs.get("min_count") else _from_store(self._rows, name, skipna)
            if result is None:
                result = getattr(self._series(), name)(skipna=skipna, **kwargs)
        if not keepdims:
            return result
        results = np.array([result], object if self.dtype.kind in "OU" else None)
        return self._like(results) if self.dtype is FLOAT and isinstance(result, float) else results

    def _accumulate(self: Any, name: str, *, skipna: bool = True, **kwargs: Any) -> Any:
        return self._kept(own_values(getattr(self._series(), name)(skipna=skipna, **kwargs)))


def _count_gaps(rows: Rows) -> int:
    dtype = rows.column.dtype
    if not is_number(dtype):
        return int(np.count_nonzero(rows.isna()))
    if dtype.kind != "f":
        return 0
    store, span = rows.span()
    return int(store.count_nan(span))


def _from_store(rows: Rows, name: str, skipna: bool) -> Any:
    """The reduction without a decoded copy, or `None` where only NumPy can tell the bits and warnings."""
    dtype = rows.column.dtype
    if name not in ("sum", "mean", "min", "max") or not is_number(dtype) or not len(rows):
        return None
    if dtype == np.float64:
        return _of_doubles(rows, name, skipna)
    return _of_integers(rows, name) if dtype.kind in "ib" else None


def _of_doubles(rows: Rows, name: str, skipna: bool) -> np.float64 | None:
    store, span = rows.span()
    result = None
    if name in ("sum", "mean"):
        result = store.sum(span, skipna, np.getbufsize() if _SUMS_BY_BUFFER else None)
        if name == "mean":
            count = len(rows) - (store.count_nan(span) if skipna else 0)
            result = result / count if count else None
    elif skipna or not store.count_nan(span):
        result, outer_zero = (store.min(span), -1) if name == "min" else (store.max(span), 1)
        # Both zeros may be present, and which one NumPy finds depends on the processor.
        if result == 0 and math.copysign(1, result) == outer_zero:
            return None
    return np.float64(result) if result is not None and math.isfinite(result) else None


def _of_integers(rows: Rows, name: str) -> Any:
    store, span = rows.span()
    if name in ("min", "max"):
        return rows.column.dtype.type(getattr(store, name)(span))
    total = store.sum(span)
    if name == "sum":
        return np.int64((total + 2**63) % 2**64 - 2**63)  # NumPy wraps around
    # NumPy adds doubles for a mean, which gives the true sum only while no partial sum is rounded.
    is_exact = max(-store.min(span), store.max(span)) * len(rows) <= EXACT_LIMIT
    return np.float64(total / len(rows)) if is_exact else None
