"""A column of text: a table of its distinct values, and for each row a place in that table."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import infer_dtype

from .._plain import OBJECT, deep_size
from .column import Column


class Text(Column):
    """`key` is the table, a plain array whose first entry is the missing value.

    A table is never changed, so the columns that are made from one another share it. A column that is given
    a new string takes a longer copy.
    """

    def __init__(self, dtype: Any, table: Any = None) -> None:
        super().__init__(dtype)
        self.key = _missing(dtype) if table is None else table

    def key_nbytes(self) -> int:
        return deep_size(self.key)

    def encode(self, values: Any) -> NDArray[Any]:
        if len(values) == 1 and type(values[0]) is str and not isinstance(self.key, np.ndarray):
            found = np.flatnonzero(self.key.isin(values))
            if len(found):
                return found[:1].astype(np.int64)
        codes, entries = tabulate(values)
        if len(entries) == 1:
            return codes
        while True:
            table = self.key
            places, merged = tabulate(concatenated([table, entries]))
            code_of = np.full(len(merged), -1, np.int64)
            code_of[places[: len(table)]] = np.arange(len(table))
            new = np.flatnonzero(code_of < 0)
            code_of[new] = len(table) + np.arange(len(new))
            longer = concatenated([table, merged.take(new)]) if len(new) else table
            if self.key is table:  # or else another thread has added strings meanwhile
                self.key = longer
                return code_of[places[len(table) :]].take(codes)

    def decode(self, start: int, count: int) -> Any:
        codes = self.numbers(start, count, index_type(self.key))
        return self.key.take(codes)

    def get(self, row: int) -> Any:
        code = self.store.get(row)
        return self.key[code]

    def isna(self, start: int, count: int) -> NDArray[np.bool_]:
        is_missing = pd.isna(self.key)  # objects may have None beside NaN
        return (
            self.look_up(start, count, is_missing)
            if is_missing[1:].any()
            else self.within(start, count, 0, 0)
        )

    def look_up(self, start: int, count: int, answers: NDArray[Any]) -> NDArray[Any]:
        """For each of `count` rows from `start` on, the one of `answers` at its place in the table."""
        result = np.empty(count, answers.dtype)
        for places, codes in self.blocks(start, count):
            answers.take(codes, out=result[places], mode="clip")
        return result


def tabulate(values: Any) -> tuple[NDArray[np.int64], Any]:
    """The code of each value, and a table in which the code 0 is the missing value."""
    distinct: Any
    if isinstance(values, pd.arrays.ArrowExtensionArray):
        codes, distinct = values.factorize()
    else:
        codes, distinct = _factorize_objects(np.asarray(values))
        if values.dtype != OBJECT:
            codes[values.isna()] = -1
            distinct = pd.array(distinct[~pd.isna(distinct)], values.dtype)
    return np.add(codes, 1, dtype=np.int64), table_of(distinct)


def index_type(entries: Any) -> np.dtype[Any]:
    """The narrowest signed integers that can index `entries`."""
    return np.min_scalar_type(-1 - len(entries))


def table_of(distinct: Any) -> Any:
    """The table in which distinct values have the codes from 1 on."""
    return concatenated([_missing(distinct.dtype), distinct])


def concatenated(parts: Sequence[Any]) -> Any:
    """Plain arrays of one dtype, one after another."""
    if isinstance(parts[0], np.ndarray):
        return np.concatenate(parts)
    whole = type(parts[0])._concat_same_type(parts)
    # Arrow keeps the parts apart, and would join them again whenever rows are taken.
    return whole.take(np.arange(len(whole))) if isinstance(whole, pd.arrays.ArrowExtensionArray) else whole


def _missing(dtype: Any) -> Any:
    return np.array([np.nan], object) if isinstance(dtype, np.dtype) else pd.array([None], dtype)


def _factorize_objects(values: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """Equal strings share a code, and NaN has -1. Other objects share one only if they are the same object.

    pandas would take 1 for True, and None for NaN. The strings come first among the distinct values.
    """
    strings = values
    if infer_dtype(values) != "string":
        strings = np.where([type(value) is str for value in values], values, np.array(None))
    # Given strings alone, pandas compares them only as far as their first NUL.
    codes, distinct = pd.factorize(np.append(strings, np.array(None)))
    codes = codes[:-1]
    rest = np.flatnonzero(codes < 0)
    rest = rest[np.array([not (isinstance(value, float) and value != value) for value in values[rest]], bool)]
    identities = np.fromiter(map(id, values[rest]), np.uintp, len(rest))
    _, firsts, places = np.unique(identities, return_index=True, return_inverse=True)
    codes[rest] = len(distinct) + places
    return codes, np.concatenate([distinct, values[rest[firsts]]])
