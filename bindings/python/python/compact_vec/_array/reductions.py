"""Reductions, and the other methods that code written for ``series.values`` expects of a NumPy array."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .operators import OperatorArray


def _numpy_method(name: str) -> Callable[..., Any]:
    def method(self: ReducingArray, *args: Any, **kwargs: Any) -> Any:
        return getattr(self._decode(), name)(*args, **kwargs)

    method.__name__ = name
    method.__doc__ = f"`numpy.ndarray.{name}` of a decoded copy."
    return method


def _reduction(name: str) -> Callable[..., Any]:
    def method(self: ReducingArray, *args: Any, **kwargs: Any) -> Any:
        if "skipna" in kwargs or not hasattr(np.ndarray, name):
            return self._reduce(name, *args, **kwargs)
        is_plain = not args and all(value is None for value in kwargs.values())
        result = self._reduce_stored(name, skipna=False) if is_plain else None
        return getattr(self._decode(), name)(*args, **kwargs) if result is None else result

    method.__name__ = name
    method.__doc__ = f"`pandas.Series.{name}`."
    if hasattr(np.ndarray, name):
        method.__doc__ = f"`numpy.ndarray.{name}`, or `pandas.Series.{name}` if `skipna` is given."
    return method


class ReducingArray(OperatorArray):
    """Adds the reductions."""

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

    def isna(self) -> NDArray[np.bool_]:
        """Which values are NaN."""
        store, span = self._span()
        result = np.zeros(len(self), bool)
        store.is_nan(span, result)
        return result

    def count(self) -> np.int64:  # type: ignore[override]  # as `Series.count` gives
        """The number of values that are not NaN."""
        store, span = self._span()
        return np.int64(len(self) - store.count_nan(span))

    @property
    def _hasna(self) -> bool:
        return bool(self.count() < len(self))

    def _reduce(self, name: str, *, skipna: bool = True, keepdims: bool = False, **kwargs: Any) -> Any:
        result: Any
        if name == "count":
            result = self.count()
        else:
            result = None if kwargs.get("min_count") else self._reduce_stored(name, skipna)
            if result is None:
                result = getattr(pd.Series(self._decode(), copy=False), name)(skipna=skipna, **kwargs)
        if keepdims:
            # A sum of integers may be too large for their dtype, so only floats keep theirs.
            keeps_dtype = isinstance(result, float) and self._dtype.kind == "f"
            return type(self)(np.array([result])) if keeps_dtype else np.array([result])
        return result

    def _reduce_stored(self, name: str, skipna: bool) -> Any:
        """The reduction without a decoded copy, or `None` where only NumPy can tell the bits and warnings."""
        raise NotImplementedError

    def _accumulate(self, name: str, *, skipna: bool = True, **kwargs: Any) -> Any:
        result = getattr(pd.Series(self._decode(), copy=False), name)(skipna=skipna, **kwargs)
        return result.to_numpy(copy=True)
