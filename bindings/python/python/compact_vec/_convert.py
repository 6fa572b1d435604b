"""Turning what users pass into the plain values of a dtype, without changing any of them."""

from __future__ import annotations

import contextlib
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.types import infer_dtype, is_list_like

from ._dtype import FLOAT, INTEGER, decoded
from ._plain import OBJECT, is_nullable, is_number, series_of, values_of

Doubles: TypeAlias = NDArray[np.float64]

# Every integer up to this size is a double.
EXACT_LIMIT = 2**53
_TOO_LARGE = "the dtype 'compact_int' cannot hold a value that is too large for int64"
_NUMBERS = {"floating", "integer", "integer-na", "mixed-integer-float", "decimal", "empty"}


class InexactError(ValueError):
    """An integer or a long double that no double equals, or an integer that is too large for int64."""


class CannotHoldError(TypeError, ValueError):
    """A value that the plain dtype cannot hold. pandas may give a plain column a wider dtype to take it."""


def converted(values: Any, dtype: Any) -> Any:
    """Any sequence as a plain array of `dtype`, converted as `astype` converts it.

    float64 and int64 are stricter: the first refuses to round an integer, and the second to cut a fraction.
    """
    if dtype is FLOAT.plain:
        return to_doubles(values)
    if dtype is INTEGER.plain:
        return to_integers(values)
    values = decoded(values_of(values))
    if not hasattr(values, "dtype"):
        return values_of(pd.Series(list(values), dtype=dtype))
    return values if values.dtype == dtype else values_of(series_of(values).astype(dtype))


def held(value: Any, dtype: Any) -> Any:
    """What is to be written to a column of `dtype`, as a plain array. One value gives an array of one."""
    is_many = is_list_like(value)
    if dtype is FLOAT.plain:
        return to_doubles(value, numbers_only=True) if is_many else np.array([to_double(value)])
    if dtype is INTEGER.plain:
        return to_integers(value if is_many else [_scalar(value)], numbers_only=True)
    value = decoded(values_of(value))
    if is_number(dtype):
        return _held_numbers(value if is_many else [_scalar(value)], dtype)
    # pandas' own array decides what it takes.
    count = len(value) if is_many else 1
    if dtype == OBJECT:
        result = np.empty(count, object)
    else:
        result = pd.array([], dtype).take(np.full(count, -1), allow_fill=True)
    try:
        result[slice(None) if is_many else 0] = value
    except (TypeError, ValueError) as error:
        raise CannotHoldError(*error.args) from None
    return result


def has_masked_gaps(value: Any) -> bool:
    """Whether `value` is an array with an ``NA``. pandas makes a NumPy column nullable to take such a one."""
    dtype = getattr(value, "dtype", None)
    return is_nullable(getattr(dtype, "plain", dtype)) and bool(value.isna().any())


def _held_numbers(values: Any, dtype: np.dtype[Any]) -> NDArray[Any]:
    source = _to_ndarray(values)
    if source.dtype == dtype or not len(source):
        return source.astype(dtype, copy=False)
    if source.dtype == OBJECT and dtype.kind == "f":
        source = np.where(pd.isna(source), np.nan, source)
    if infer_dtype(source, skipna=False) == "boolean" if dtype.kind == "b" else _holds_numbers(source):
        with contextlib.suppress(ValueError, OverflowError, TypeError), np.errstate(all="ignore"):
            # NumPy 1 warns of a Python integer that is out of range, but not of one in an array.
            result = (
                np.array(source.tolist()) if source.dtype == OBJECT and dtype.itemsize < 8 else source
            ).astype(dtype)
            if ((result == source) | pd.isna(result)).all():
                return result
    raise CannotHoldError(f"Invalid value '{source[0] if len(source) == 1 else source}' for dtype '{dtype}'")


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
        raise CannotHoldError(
            f"Invalid value of type {infer_dtype(source)} for dtype 'compact' or 'compact_int'"
        )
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
    return float(to_doubles([_scalar(value)], numbers_only=True)[0])


def to_integers(values: Any, *, numbers_only: bool = False) -> NDArray[np.int64]:
    """As `to_doubles`, but each value must be a whole number that int64 holds."""
    source = _to_ndarray(values)
    if source.ndim == 1 and source.dtype.kind in "iu":
        if source.dtype == np.uint64 and source.max(initial=0) >> np.uint64(63):
            raise InexactError(_TOO_LARGE)
        return source.astype(np.int64, copy=False)
    if source.ndim == 1 and source.dtype.kind in "OSU" and (not numbers_only or _holds_numbers(source)):
        # Large integers must not pass through a double.
        numbers = source.tolist()
        integers = numbers if infer_dtype(source, skipna=False) == "integer" else list(map(_integer, numbers))
        others = [number for number, integer in zip(numbers, integers, strict=True) if integer is None]
        rest = iter(_wholes(to_doubles(others)).tolist() if others else ())
        try:
            return np.array(
                [next(rest) if integer is None else int(integer) for integer in integers], np.int64
            )
        except OverflowError:
            raise InexactError(_TOO_LARGE) from None
    return _wholes(to_doubles(source, numbers_only=numbers_only))


def _wholes(doubles: Doubles) -> NDArray[np.int64]:
    wrong = doubles[~np.isfinite(doubles) | (doubles != np.trunc(doubles))]
    if len(wrong):
        raise CannotHoldError(
            f"Invalid value '{wrong[0]}' for dtype 'compact_int', which holds whole numbers"
        )
    if ((doubles >= 2.0**63) | (doubles < -(2.0**63))).any():
        raise InexactError(_TOO_LARGE)
    return doubles.astype(np.int64)


def _scalar(value: Any) -> Any:
    return value[()] if isinstance(value, np.ndarray) else value


def _size(doubles: Doubles) -> float:
    """The greatest absolute value, or NaN if there is a NaN."""
    return float(max(-doubles.min(), doubles.max())) if len(doubles) else 0.0


def _to_ndarray(values: Any) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    values = decoded(values.array if isinstance(values, pd.Series | pd.Index) else values)
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(np.nan, object), values.data.astype(object))
    if isinstance(values, np.ndarray | pd.arrays.NumpyExtensionArray):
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
            return int(value) if not isinstance(value, Decimal) or value == int(value) else None
    return None
