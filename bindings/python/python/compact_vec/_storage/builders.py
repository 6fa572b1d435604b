"""Making columns: from a whole plain array, from other columns, or from pieces as they are read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._convert import to_doubles
from .._native import Store
from .._plain import is_nullable, may_be_text, series_of, values_of
from .column import Column, Nullable
from .rows import Rows
from .text import Text, concatenated, index_type, tabulate

# A column of up to this many floats may be held whole as doubles while it is read, which is 4 MB.
_SHORT = 1 << 19
# The values that are converted at a time, where the whole would take much memory.
_MOVE = 1 << 18


def empty_column(dtype: Any) -> Column:
    """A column with no rows, for a plain dtype."""
    return Text(dtype) if may_be_text(dtype) else Nullable(dtype) if is_nullable(dtype) else Column(dtype)


def column_of(values: Any) -> Column:
    """A column with the values of a plain array."""
    if may_be_text(values.dtype):
        builder = TextBuilder(values.dtype)
        for start in range(0, len(values), _MOVE):
            builder.append(values[start : start + _MOVE])
        return builder.finish()
    column = empty_column(values.dtype)
    codes = column.encode(values)
    column.store = type(column.store).of(codes)
    return column


def loaded(data: Any, dtype: Any, key: Any) -> Column:
    """The column whose store was saved as the bytes `data`."""
    column = empty_column(dtype)
    column.store, column.key = type(column.store).load(np.frombuffer(data, np.uint8)), key
    return column


def joined(parts: Sequence[Rows]) -> Column:
    """A column with the values of `parts`, which have one dtype, one after another."""
    first = parts[0].column
    is_text = isinstance(first, Text)
    if all(part.column.key is first.key if is_text else part.column.key == first.key for part in parts):
        return first.with_store(type(first.store).concat([part.span() for part in parts]))
    builder = builder_for(first.dtype)
    for part in parts:
        if isinstance(builder, TextBuilder):
            entries, for_each_row = part.distinct()
            builder.append_codes(for_each_row(np.arange(len(entries), dtype=index_type(entries))), entries)
        else:
            builder.append(part.decode())
    return builder.finish()


def builder_for(dtype: Any, length: int | None = None) -> Builder | TextBuilder:
    """A builder for pieces of a plain dtype. `length` is the most values that will come, if that is known."""
    return TextBuilder(dtype) if may_be_text(dtype) else Builder(dtype, length)


class Builder:
    """Encodes pieces of numbers or times as they come, so that the plain whole is never in memory.

    Once a piece of float64 follows NumPy's integers, the column is float64, as it would be in pandas. An
    integer that a double cannot hold then raises `InexactError`, and leaves the builder as it was.
    """

    def __init__(self, dtype: Any, length: int | None = None) -> None:
        self._length, self.count = length, 0
        self._start(dtype)

    def _start(self, dtype: Any) -> None:
        self._column, self._retry_at = empty_column(dtype), 1 << 16
        # Codes for floats are chosen fastest with all the values in view, so those of a short column wait.
        self._waiting: NDArray[np.float64] | None = None
        if dtype.kind == "f":
            self._column.store = Store.piecewise()
            if isinstance(dtype, np.dtype) and self._length is not None and self._length <= _SHORT:
                self._waiting = np.empty(self._length)

    @property
    def dtype(self) -> Any:
        """The plain dtype of what has come so far."""
        return self._column.dtype

    def append(self, values: Any) -> None:
        """Appends a plain array."""
        if values.dtype != self.dtype:
            values = to_doubles(values)
            if self.dtype != np.float64:
                self._become_floats()
        codes, store = self._column.encode(values), self._column.store
        self.count += len(codes)
        if self._waiting is not None:
            self._waiting[self.count - len(codes) : self.count] = codes
            return
        store.append(codes)
        # Floats that are too varied at first may repeat later, and then fit a dictionary.
        if self.dtype.kind == "f" and self.count >= self._retry_at:
            self._retry_at = 2 * self.count
            if store.scheme() is None:
                store.shrink()

    def _become_floats(self) -> None:
        floats, integers = Builder(np.dtype(np.float64), self._length), Rows(self._column)
        for start in range(0, self.count, _MOVE):
            floats.append(integers[start : start + _MOVE].decode())
        vars(self).update(vars(floats))

    def finish(self) -> Column:
        """The column, with the codes that suit the whole of it."""
        if self._waiting is None:
            self._column.store.shrink()
        else:
            self._column.store = Store.of(self._waiting[: self.count])
        return self._column


class TextBuilder:
    """Keeps each piece of a text column as its distinct strings and an index into them for each row."""

    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, 0
        self._pieces: list[tuple[NDArray[np.integer], Any]] = []

    def append(self, values: Any) -> None:
        """Appends a plain array."""
        self.append_codes(*tabulate(values))

    def append_codes(self, codes: NDArray[np.integer], entries: Any) -> None:
        """Appends the piece ``entries.take(codes)``. Each entry is used, unless it is a missing value."""
        self._pieces.append((codes.astype(index_type(entries), copy=False), entries))
        self.count += len(codes)

    def finish(self) -> Column:
        """The column. The builder forgets each piece as it is encoded."""
        if not self._pieces:
            return Text(self.dtype)
        places, table = tabulate(concatenated([entries for _, entries in self._pieces]))
        column = Text(self.dtype, table)
        for codes, entries in self._drain():
            column.store.append(places[: len(entries)].take(codes))
            places = places[len(entries) :]
        column.store.shrink()
        return column

    def category(self) -> pd.Categorical[Any] | None:
        """What `astype("category")` makes of the column, unless over half of its values are distinct."""
        if not self.count:
            return None
        places, distinct = pd.factorize(concatenated([entries for _, entries in self._pieces]))
        if 2 * len(distinct) > self.count:
            return None
        ordered: Any = pd.Categorical(distinct)
        code_of = np.append(ordered.codes, -1).astype(ordered.codes.dtype)[places]  # the last serves -1
        result: Any = np.empty(self.count, code_of.dtype)
        row = 0
        for codes, entries in self._drain():
            result[row : row + len(codes)] = code_of[: len(entries)].take(codes)
            row, code_of = row + len(codes), code_of[len(entries) :]
        return pd.Categorical.from_codes(result, dtype=ordered.dtype, validate=False)

    def pieces(self) -> Iterator[Any]:
        """Gives back the pieces as they were appended, and forgets each as it does."""
        return (entries.take(codes.astype(np.intp)) for codes, entries in self._drain())

    def plain(self) -> Any:
        """The column as a plain array."""
        pieces = [series_of(piece) for piece in self.pieces()]
        return values_of(pd.concat(pieces, ignore_index=True) if pieces else pd.Series([], dtype=self.dtype))

    def _drain(self) -> Iterator[tuple[NDArray[np.integer], Any]]:
        while self._pieces:
            yield self._pieces.pop(0)
