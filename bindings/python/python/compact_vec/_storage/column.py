"""A column of numbers, booleans or times: a plain dtype, and a store with one code for each value."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._native import IntStore, Store
from .._plain import is_time

# The values that are decoded at a time where the whole is not needed. Two such blocks fit in a core's cache.
BLOCK = 16_384
# NaT, and the code of other missing integers. It never makes a store wider.
LEAST = -(2**63)


class Column:
    """Floats are stored as doubles. Integers, booleans and times are stored as the bits of an int64."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        self.store: Any = Store() if dtype.kind == "f" else IntStore()
        self.code_type = np.dtype(np.float64 if dtype.kind == "f" else np.int64)
        # What is needed beside the dtype to tell what a code means. Pickles hold it.
        self.key: Any = None

    def with_store(self, store: Any) -> Self:
        """A column in which the codes of another store mean what they mean here."""
        column = copy.copy(self)
        column.store = store
        return column

    def key_nbytes(self) -> int:
        """The memory that the column takes beside its store."""
        return 0

    def encode(self, values: Any) -> NDArray[Any]:
        """The codes of plain values of this dtype. It may change `key`, but never what the column holds."""
        return _as_codes(values.asi8 if is_time(self.dtype) else values, self.code_type)

    def decode(self, start: int, count: int) -> Any:
        """`count` plain values, from the row `start` on."""
        if not is_time(self.dtype):
            return self.numbers(start, count, self.dtype)
        ticks = self.numbers(start, count, self.code_type)
        if isinstance(self.dtype, np.dtype):
            return pd.array(ticks.view(self.dtype), copy=False)
        return pd.array(ticks, self.dtype, copy=False)

    def get(self, row: int) -> Any:
        """One value, as indexing the plain array gives it."""
        if isinstance(self.dtype, np.dtype) and self.dtype == self.code_type:
            return self.dtype.type(self.store.get(row))
        return self.decode(row, 1)[0]

    def isna(self, start: int, count: int) -> NDArray[np.bool_]:
        """Which of `count` values from the row `start` on are missing."""
        if is_time(self.dtype):
            return self.within(start, count, LEAST, LEAST)
        result = np.zeros(count, bool)
        if self.dtype.kind == "f":
            self.store.is_nan((start, start + count), result)
        return result

    def within(
        self, start: int, count: int, low: int, high: int, is_inside: bool = True
    ) -> NDArray[np.bool_]:
        """Which integer codes are from `low` to `high`, or unless `is_inside`, which are not."""
        result = np.zeros(count, bool)
        self.store.within(start, low, high, result)
        return result if is_inside else np.logical_not(result, out=result)

    def numbers(self, start: int, count: int, dtype: np.dtype[Any]) -> NDArray[Any]:
        """`count` codes from the row `start` on, as the NumPy numbers that they were made from."""
        result = np.empty(count, dtype)
        if dtype.itemsize == self.code_type.itemsize:
            self.store.decode(start, result.view(self.code_type))
        else:
            for places, codes in self.blocks(start, count):
                _convert(codes, result[places])
        return result

    def blocks(self, start: int, count: int) -> Iterator[tuple[slice, NDArray[Any]]]:
        """Each block of the `count` codes from `start` on, with its places among them, in one buffer."""
        buffer = np.empty(min(BLOCK, count), self.code_type)
        for done in range(0, count, BLOCK):
            codes = buffer[: count - done]
            self.store.decode(start + done, codes)
            yield slice(done, done + len(codes)), codes


class Nullable(Column):
    """pandas' numbers and booleans with a mask. `key` has the bits of the code that stands for ``NA``."""

    def __init__(self, dtype: Any) -> None:
        super().__init__(dtype)
        self.key = int(np.array(np.nan).view(np.int64)) if dtype.kind == "f" else LEAST

    def encode(self, values: Any) -> NDArray[Any]:
        numbers = self.dtype.numpy_dtype
        codes = _as_codes(values.to_numpy(numbers, copy=True, na_value=numbers.type(0)), self.code_type)
        bits = codes.view(np.int64)
        if (bits == self.key).any():
            self._move_gaps(bits)
        np.putmask(bits, values.isna(), self.key)
        return codes

    def _move_gaps(self, coming: NDArray[np.int64]) -> None:
        """Gives ``NA`` another code, as a value that is `coming` has the present one."""
        stored = self.numbers(0, len(self.store), np.dtype(np.int64))
        taken = np.concatenate([stored, coming])
        candidates = self.key + np.arange(len(taken) + 1)
        free = candidates[~np.isin(candidates, taken)][:1]
        self.store.set_each(np.flatnonzero(stored == self.key).view(np.uintp), free.view(self.code_type))
        self.key = int(free[0])

    def decode(self, start: int, count: int) -> Any:
        numbers, mask = np.empty(count, self.dtype.numpy_dtype), np.empty(count, bool)
        for places, codes in self.blocks(start, count):
            gaps = np.equal(codes.view(np.int64), self.key, out=mask[places])
            if gaps.any():
                np.putmask(codes, gaps, 1)  # pandas computes with what lies under the mask
            _convert(codes, numbers[places])
        return self.dtype.construct_array_type()(numbers, mask)

    def isna(self, start: int, count: int) -> NDArray[np.bool_]:
        if self.dtype.kind != "f":
            return self.within(start, count, self.key, self.key)
        result = np.empty(count, bool)
        for places, codes in self.blocks(start, count):
            np.equal(codes.view(np.int64), self.key, out=result[places])
        return result


def _as_codes(numbers: NDArray[Any], code_type: np.dtype[Any]) -> NDArray[Any]:
    if numbers.dtype.itemsize == code_type.itemsize:
        return np.require(numbers, requirements=["C", "A", "E"]).view(code_type)
    codes = np.empty(len(numbers), code_type)
    _convert(numbers, codes)
    return codes


def _convert(numbers: NDArray[Any], out: NDArray[Any]) -> None:
    """Copies numbers to an array of another width, and keeps every bit of each NaN."""
    if numbers.dtype.kind != "f" or numbers.dtype == out.dtype:
        out[:] = numbers
        return
    with np.errstate(invalid="ignore"):
        out[:] = numbers
    # A processor sets the first bit of a NaN's fraction when it converts one, so the fraction is moved here.
    gaps = np.flatnonzero(np.isnan(numbers))
    if len(gaps):
        old, new = np.finfo(numbers.dtype).nmant, np.finfo(out.dtype).nmant
        fractions = numbers.view(f"u{numbers.itemsize}")[gaps].astype(np.uint64) & np.uint64(2**old - 1)
        moved = fractions << np.uint64(new - old) if new > old else fractions >> np.uint64(old - new)
        bits = out.view(f"u{out.itemsize}")
        bits[gaps] = (bits[gaps] >> new << new) | moved.astype(bits.dtype)
