"""Turning what users pass into doubles, without changing an integer."""

from __future__ import annotations

import contextlib
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.types import infer_dtype

from ._dtype import is_compact

Doubles: TypeAlias = NDArray[np.float64]

# Every integer up to this size is a double.
EXACT_LIMIT = 2**53
_NUMBERS = {"floating", "integer", "integer-na", "mixed-integer-float", "decimal", "empty"}


class InexactError(ValueError):
    """An integer or a long double that no double equals, or an integer out of the range of "compact_int"."""


class NotWholeError(TypeError, ValueError):
    """A fraction, an infinity or a missing value, where "compact_int" needs a whole number."""

    def __init__(self, message: str, only_gaps: bool = False) -> None:
        super().__init__(message)
        # Whether all the values at fault are missing ones.
        self.only_gaps = only_gaps


def to_doubles(values: Any, *, numbers_only: bool = False) -> Doubles:
    """`values` as a contiguous 1-D array, which may be `values` itself. Missing values become NaN.

    Text and booleans are converted as `astype(float)` converts them, or refused if `numbers_only`.
    """
    source = _to_ndarray(values)
    if source.ndim != 1:
        raise ValueError(f"a compact array has one dimension, not {source.ndim}")
    if source.dtype.kind == "O":
        source = np.where(pd.isna(source), np.nan, source)
    if source.dtype.kind in "cmMV" or (numbers_only and not _holds_numbers(source)):
        raise TypeError(f"Invalid value of type {infer_dtype(source)} for dtype 'compact' or 'compact_int'")
    try:
        doubles = np.require(source, np.float64, ["C", "A", "E"])
    except OverflowError as error:
        raise InexactError(f"a double cannot hold this value exactly: {error}") from None
    _check_exact(source, doubles)
    return doubles


def to_double(value: Any) -> float:
    """A number or a missing value as a double."""
    if isinstance(value, float):
        return value
    if type(value) is int and abs(value) <= EXACT_LIMIT:
        return float(value)
    return float(to_doubles([value[()] if isinstance(value, np.ndarray) else value], numbers_only=True)[0])


def to_wholes(values: Any, *, numbers_only: bool = False) -> Doubles:
    """As `to_doubles`, but each value must be a whole number within `EXACT_LIMIT`."""
    source = _to_ndarray(values)
    doubles = to_doubles(source, numbers_only=numbers_only)
    if source.dtype.kind not in "iub":
        wrong = doubles[~np.isfinite(doubles) | (doubles != np.trunc(doubles))]
        if len(wrong):
            message = f"Invalid value '{wrong[0]}' for dtype 'compact_int', which holds whole numbers"
            raise NotWholeError(message, only_gaps=bool(np.isnan(wrong).all()))
        doubles = doubles + 0.0  # -0 becomes 0
    if _size(doubles) > EXACT_LIMIT:
        value = doubles[np.abs(doubles).argmax()]
        raise InexactError(f"the dtype 'compact_int' cannot hold {value:.0f}, which is beyond 2**53")
    return doubles


def to_whole(value: Any) -> float:
    """A whole number within `EXACT_LIMIT` as a double."""
    if type(value) is int and abs(value) <= EXACT_LIMIT:
        return float(value)
    return float(to_wholes(np.array([to_double(value)]))[0])


def _size(doubles: Doubles) -> float:
    """The greatest absolute value, or NaN if there is a NaN."""
    return float(max(-doubles.min(), doubles.max())) if len(doubles) else 0.0


def _to_ndarray(values: Any) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    if isinstance(values, pd.Series | pd.Index):
        values = values.array
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(np.nan, object), values.data.astype(object))
    if isinstance(values, np.ndarray | pd.arrays.NumpyExtensionArray) or is_compact(values):
        return np.asarray(values)
    if isinstance(values, ExtensionArray):
        if values.dtype.kind == "f":
            return values.to_numpy(np.float64, na_value=np.nan)
        # Integers with gaps would be rounded on their way through NumPy.
        return np.asarray(values.astype(object) if values.isna().any() else values)
    return np.array(values if hasattr(values, "__len__") else list(values), dtype=object)


def _holds_numbers(source: NDArray[Any]) -> bool:
    if source.dtype.kind != "O":
        return source.dtype.kind in "fiu"
    return infer_dtype(source) in _NUMBERS or all(
        isinstance(value, Real | Decimal) and not isinstance(value, bool) for value in source
    )


def _check_exact(source: NDArray[Any], doubles: Doubles) -> None:
    if source.dtype.kind == "f":
        wrong = source[(source != doubles) & ~np.isnan(source)] if source.itemsize > 8 else []
    elif _size(doubles) < EXACT_LIMIT:
        return
    else:
        large = np.flatnonzero((doubles >= EXACT_LIMIT) | (doubles <= -EXACT_LIMIT))
        pairs = zip(source[large].tolist(), doubles[large].tolist(), strict=True)
        wrong = [value for value, double in pairs if _integer(value) not in (None, double)]
    if len(wrong):
        raise InexactError(f"a double cannot hold {wrong[0]} exactly; use astype(float) first to round it")


def _integer(value: object) -> int | None:
    """The integer that `value` is or spells, if any."""
    if isinstance(value, Integral | Decimal | str | bytes):
        with contextlib.suppress(ValueError, OverflowError):
            return int(value)
    return None
