"""Columns that are encoded a piece at a time, so that the plain form of the whole is never in memory."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import infer_dtype

from ._convert import to_doubles
from ._native import Store

PLAIN_WIDTH = 8
# The most values that are converted to doubles at a time.
BATCH = 65_536
# A column of up to this many values may be held whole as doubles, which is 4 MB.
_SHORT = 1 << 19


class NumberBuilder:
    """Appends floats and integers to one store. An integer that a double cannot hold raises `InexactError`.

    `length` is the most values that will come, if that is known.
    """

    def __init__(self, is_float: bool = False, length: int | None = None) -> None:
        self.store = Store.piecewise()
        # Whether any piece was of floats or had a gap, so that pandas would make the column float64.
        self.is_float = is_float
        self._retry_at = BATCH
        # Codes are chosen fastest with all the values in view, so those of a short column wait here.
        self._waiting = np.empty(length) if length is not None and length <= _SHORT else None
        self._count = 0

    def append(self, values: NDArray[Any]) -> None:
        doubles = to_doubles(values)
        self.is_float |= values.dtype.kind == "f"
        self._count += len(doubles)
        if self._waiting is not None:
            self._waiting[self._count - len(doubles) : self._count] = doubles
            return
        self.store.append(doubles)
        # Values that are too varied at first may repeat later, and then fit a dictionary.
        if self._count >= self._retry_at:
            self._retry_at = 2 * self._count
            if self.store.width() == PLAIN_WIDTH:
                self.store.shrink()

    def append_arrow(self, array: Any) -> None:
        """Appends an Arrow array of numbers. Null becomes NaN. An error may leave a part of it appended."""
        for start in range(0, len(array), BATCH):
            part = array.slice(start, BATCH)
            if part.null_count and "int" in str(part.type):
                to_doubles(part.drop_null().to_numpy())  # raises if the next line would round an integer
            self.append(part.to_numpy(zero_copy_only=False))

    def finish(self) -> Store:
        """The store, with the codes that suit the whole column."""
        if self._waiting is None:
            self.store.shrink()
        else:
            self.store = Store()
            self.store.append(self._waiting[: self._count])
        return self.store


def is_text(values: Any) -> bool:
    """Whether a NumPy or pandas array holds only strings and missing values."""
    if isinstance(values, np.ndarray):
        return values.dtype == object and infer_dtype(values) == "string"
    return isinstance(values.dtype, pd.StringDtype | pd.ArrowDtype) and values.dtype.type is str


class TextBuilder:
    """Keeps each piece of a text column as its distinct strings and an index into them for each row."""

    def __init__(self) -> None:
        self._pieces: list[tuple[NDArray[np.signedinteger], Any]] = []

    def append(self, values: Any) -> None:
        self.append_codes(*pd.factorize(values))

    def append_codes(self, codes: NDArray[np.signedinteger], distinct: Any) -> None:
        """Appends a piece that is factorised already. The code -1 is a missing value."""
        self._pieces.append((codes.astype(np.min_scalar_type(-1 - len(distinct))), distinct))

    def finish(self) -> pd.Categorical[Any] | None:
        """What `astype("category")` makes of the column, unless over half of its values are distinct."""
        if not self._pieces:
            return None
        length = sum(len(codes) for codes, _ in self._pieces)
        joined = pd.concat([pd.Series(part, dtype=part.dtype, copy=False) for _, part in self._pieces])
        places, distinct = pd.factorize(joined.to_numpy() if joined.dtype == object else joined.array)
        if not length or 2 * len(distinct) > length:
            return None
        ordered = pd.Categorical(distinct)
        result, row, first = np.empty(length, ordered.codes.dtype), 0, 0
        for codes, part in self._pieces:
            # The last entry of the table serves the code -1.
            table = np.append(ordered.codes[places[first : first + len(part)]], -1).astype(result.dtype)
            result[row : row + len(codes)] = table.take(codes)
            row, first = row + len(codes), first + len(part)
        return pd.Categorical.from_codes(result, dtype=ordered.dtype, validate=False)

    def pieces(self) -> Iterator[Any]:
        """Gives back the pieces as they were appended, and forgets each as it does."""
        while self._pieces:
            codes, distinct = self._pieces.pop(0)
            yield pd.api.extensions.take(distinct, codes, allow_fill=True)
