"""Comparisons and the four basic operations, with no more than a block of each operand decoded at once.

Each function gives `None` where it cannot be sure of pandas' answer, and pandas is then asked.
"""

from __future__ import annotations

import datetime
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._convert import EXACT_LIMIT
from .._plain import is_nullable, is_number, is_time
from .._storage import BLOCK, LEAST, Rows, concatenated

# Each comparison, and the one that gives its answer when the operands are swapped.
MIRRORED: dict[np.ufunc, np.ufunc] = {
    np.less: np.greater,
    np.less_equal: np.greater_equal,
    np.equal: np.equal,
    np.not_equal: np.not_equal,
    np.greater_equal: np.less_equal,
    np.greater: np.less,
}
# These are exactly rounded, so a block at a time gives the same bits as all at once.
_BASIC = {np.add, np.subtract, np.multiply, np.true_divide}
_GREATEST = 2**63 - 1
# The most values that `isin` looks for one by one.
_FEW = 16


def apply(ufunc: np.ufunc | None, left: Any, right: Any) -> Any:
    """`ufunc(left, right)`, where one operand or both are `Rows`."""
    if ufunc in MIRRORED and not isinstance(left, Rows):
        ufunc, left, right = MIRRORED[ufunc], right, left
    if ufunc is None or (ufunc not in MIRRORED and ufunc not in _BASIC):
        return None
    length = len(left if isinstance(left, Rows) else right)
    if ufunc in MIRRORED:
        is_pair = isinstance(right, Rows) and len(right) == length
        result = _compare_columns(ufunc, left, right) if is_pair else _compare_codes(ufunc, left, right)
        if result is not None:
            return result
    if not (_is_numbers(left, length) and _is_numbers(right, length)):
        return None
    return _in_blocks(ufunc, _reader(left), _reader(right), length)


def isin(rows: Rows, values: Any) -> NDArray[np.bool_] | None:
    """Which numbers are among a few whole ones. Comparing codes with each is quicker than hashing."""
    dtype = rows.column.dtype
    if not is_number(dtype) or dtype.kind == "b" or not isinstance(values, np.ndarray) or len(values) > _FEW:
        return None
    result = np.zeros(len(rows), bool)
    for value in values.tolist():
        is_whole = type(value) is int or (type(value) is float and value.is_integer())
        if (
            not is_whole
            or (equal := _compare_codes(np.equal, rows, int(value))) is None
            or abs(value) >= EXACT_LIMIT
        ):
            return None
        result |= equal
    return result


def _compare_codes(ufunc: np.ufunc, rows: Rows, other: Any) -> Any:
    """Compares each value with one other, without decoding any."""
    dtype = rows.column.dtype
    code = _time_code(dtype, other) if is_time(dtype) else _number_code(dtype, other)
    if code is None:
        return None
    column, start, count = rows.run()
    if dtype.kind == "f":
        result = np.zeros(count, bool)
        column.store.compare((start, start + count), ufunc.__name__, code, result)
    else:
        least = LEAST + is_time(dtype)  # NaT is not less than anything
        ranges: dict[np.ufunc, tuple[int, int]] = {
            np.less: (least, code - 1),
            np.less_equal: (least, code),
            np.greater_equal: (code, _GREATEST),
            np.greater: (code + 1, _GREATEST),
        }
        result = column.within(start, count, *ranges.get(ufunc, (code, code)), ufunc is not np.not_equal)
    return pd.arrays.BooleanArray(result, rows.isna()) if is_nullable(dtype) else result


def _number_code(dtype: Any, other: Any) -> Any:
    """The code that a number has among values of `dtype`, if comparing codes then compares the values."""
    numbers: Any = dtype.numpy_dtype if is_nullable(dtype) else dtype
    if not is_number(numbers) or not (type(other) in (int, float, bool) or isinstance(other, numbers.type)):
        return None
    if numbers.kind == "f":
        # NumPy first rounds a Python number to the array's type.
        is_sure = abs(float(other)) < 2 ** np.finfo(numbers).nmant if _is_small(other) else False
        return float(numbers.type(other)) if is_sure or isinstance(other, numbers.type) else None
    if isinstance(other, float) or numbers == np.uint64:
        return None
    return int(other) if LEAST < int(other) < _GREATEST else None


def _time_code(dtype: Any, other: Any) -> int | None:
    """As `_number_code`, for a time stamp, a duration, or a string that spells one."""
    time: Any
    try:
        if dtype.kind == "m":
            if not isinstance(other, str | datetime.timedelta):
                return None
            time = pd.Timedelta(other)
        else:
            zone = getattr(dtype, "tz", None)
            if not isinstance(other, str | datetime.datetime):
                return None
            time = pd.Timestamp(other, tz=zone) if isinstance(other, str) else pd.Timestamp(other)
            if (time.tz is None) != (zone is None):
                return None
        unit = getattr(dtype, "unit", None) or np.datetime_data(dtype)[0]
        code = LEAST if time is pd.NaT else int(time.as_unit(unit, round_ok=False).asm8.view(np.int64))
    except Exception:  # pandas then raises its own error, which may be one of pytz's
        return None
    return code if LEAST < code < _GREATEST else None


def _compare_columns(ufunc: np.ufunc, left: Rows, right: Rows) -> Any:
    dtype, other = left.column.dtype, right.column.dtype
    if type(dtype) is not type(other) or dtype != other:
        return None
    (first, start, count), (second, other_start, _) = left.run(), right.run()
    if is_number(dtype) and dtype.kind == "f":
        result = np.zeros(count, bool)
        first.store.compare_pairs(start, ufunc.__name__, second.store, other_start, result)
        return result
    if is_time(dtype):
        return _in_blocks(
            ufunc,
            lambda at, size: first.numbers(start + at, size, np.dtype("m8[s]")),
            lambda at, size: second.numbers(other_start + at, size, np.dtype("m8[s]")),
            count,
        )
    if isinstance(dtype, pd.StringDtype) and dtype.na_value is not pd.NA:
        # Strings compare as their ranks among the strings of both tables do, and a gap as NaN does.
        tables = first.key, second.key
        if len(tables[0]) + len(tables[1]) < count:
            codes = pd.factorize(concatenated(tables), sort=True)[0]
            ranks = np.where(codes < 0, np.nan, codes)
            return _in_blocks(
                ufunc,
                lambda at, size: first.look_up(start + at, size, ranks),
                lambda at, size: second.look_up(other_start + at, size, ranks[len(tables[0]) :]),
                count,
            )
    return None


def _is_small(number: Any) -> bool:
    return not isinstance(number, int) or -EXACT_LIMIT <= number <= EXACT_LIMIT


def _is_numbers(operand: Any, length: int) -> bool:
    """Whether an operand is a number, or `length` of NumPy's integers or floats."""
    if isinstance(operand, Rows):
        dtype, shape = operand.column.dtype, (len(operand),)
    elif type(operand) is np.ndarray:
        dtype, shape = operand.dtype, operand.shape
    else:
        return type(operand) in (int, float) and _is_small(operand)
    return is_number(dtype) and dtype.kind != "b" and shape == (length,)


def _reader(operand: Any) -> Callable[[int, int], Any]:
    """A function that gives some of the operand's values, from a place and a count."""
    if isinstance(operand, np.ndarray):
        return lambda at, size: operand[at : at + size]
    if not isinstance(operand, Rows):
        return lambda at, size: operand
    column, start, _ = operand.run()
    return lambda at, size: column.decode(start + at, size)


def _in_blocks(
    ufunc: np.ufunc, left: Callable[[int, int], Any], right: Callable[[int, int], Any], length: int
) -> NDArray[Any]:
    first: NDArray[Any] = ufunc(left(0, min(BLOCK, length)), right(0, min(BLOCK, length)))
    if length <= BLOCK:
        return first
    result = np.empty(length, first.dtype)
    result[:BLOCK] = first
    for at in range(BLOCK, length, BLOCK):
        out = result[at : at + BLOCK]
        ufunc(left(at, len(out)), right(at, len(out)), out=out)
    return result
