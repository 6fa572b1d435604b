"""Some rows of a column. Moving rows works on their codes, whatever those stand for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._plain import deep_size, is_nullable, is_time
from .column import BLOCK, Column
from .text import Text, index_type, table_of


class Rows:
    """A range of a column's rows. A slice is another range of the same column, and so shares writes."""

    __slots__ = ("column", "range")

    def __init__(self, column: Column, rows: range | None = None) -> None:
        self.column = column
        self.range = range(len(column.store)) if rows is None else rows

    def __len__(self) -> int:
        return len(self.range)

    def __getitem__(self, key: slice) -> Rows:
        return Rows(self.column, self.range[key])

    def run(self) -> tuple[Any, int, int]:
        """A column, and the start and length of its run with these values. With a step it is a copy."""
        column, rows = self.column, self.range
        if rows.step == 1:
            return column, rows.start, len(rows)
        indices = np.arange(rows.start, rows.stop, rows.step, dtype=np.intp).view(np.uintp)
        return column.with_store(column.store.take((0, len(column.store)), indices, None)), 0, len(rows)

    def span(self) -> tuple[Any, tuple[int, int]]:
        """As `run`, but the store, with the start and the end."""
        column, start, count = self.run()
        return column.store, (start, start + count)

    def decode(self) -> Any:
        """The values as a new plain array."""
        column, start, count = self.run()
        return column.decode(start, count)

    def isna(self) -> NDArray[np.bool_]:
        """Which values are missing."""
        column, start, count = self.run()
        result: NDArray[np.bool_] = column.isna(start, count)
        return result

    def nbytes(self) -> int:
        """These rows' share of the store, and the whole of any table."""
        store = self.column.store
        return int(store.nbytes()) * len(self) // max(len(store), 1) + self.column.key_nbytes()

    def plain_nbytes(self) -> int:
        """What the values take when they are decoded."""
        dtype = self.column.dtype
        if isinstance(self.column, Text):
            step = 16 * BLOCK
            return sum(deep_size(self[start : start + step].decode()) for start in range(0, len(self), step))
        return len(self) * (8 if is_time(dtype) else int(dtype.itemsize) + is_nullable(dtype))

    def shrinks(self) -> bool:
        """Whether the rows take less memory than their plain values would."""
        column = self.column
        # Each row that repeats a string takes at least four bytes, so text need seldom be decoded to tell.
        if isinstance(column, Text) and column.store.nbytes() < 4 * (len(self) - len(column.key)):
            return True
        return column.store.scheme() is not None and self.nbytes() < self.plain_nbytes()

    def derive(self, make: Callable[[Any, tuple[int, int]], Any]) -> Rows:
        """The rows of the store that `make` gives for this store and span."""
        return Rows(self.column.with_store(make(*self.span())))

    def copy(self) -> Rows:
        """The same values in a store of their own."""
        return self.derive(lambda store, span: store.copy(span))

    def filter(self, mask: NDArray[np.bool_]) -> Rows:
        """The rows at which `mask` is true."""
        return self.derive(lambda store, span: store.filter(span, np.ascontiguousarray(mask).view(np.uint8)))

    def take(self, indices: NDArray[np.intp], fill: Any = None) -> Rows:
        """The rows at `indices`. With `fill`, a plain array of one value, the index -1 stands for it."""
        code = None if fill is None else self.column.encode(fill).item()
        return self.derive(lambda store, span: store.take(span, indices.view(np.uintp), code))

    def write(self, rows: range | NDArray[np.intp], values: Any) -> None:
        """Writes a plain value to each of the column's `rows`, or the same one to all."""
        codes, store = self.column.encode(values), self.column.store
        if isinstance(rows, range):
            if rows.step == 1:
                store.set_run(rows.start, np.ascontiguousarray(np.broadcast_to(codes, len(rows))))
                return
            rows = np.arange(rows.start, rows.stop, rows.step, dtype=np.intp)
        store.set_each(rows.view(np.uintp), codes)

    def distinct(self) -> tuple[Any, Callable[[Any], Any]]:
        """The entries of a text's table that these rows use, in the order in which they first appear.

        The function that comes with them takes a plain array with an answer for each entry, and gives one
        with an answer for each row.
        """
        column, start, count = self.run()
        table = column.key
        used = column.store.first_seen((start, start + count), len(table))

        def for_each_row(answers: Any) -> Any:
            if not isinstance(answers, np.ndarray):
                return answers.take(for_each_row(np.arange(len(answers), dtype=index_type(answers))))
            by_code = np.zeros(len(table), answers.dtype)
            by_code[used] = answers
            return column.look_up(start, count, by_code)

        return table.take(used), for_each_row

    def trimmed(self) -> Rows:
        """The same values, without the entries of a text's table that no row uses."""
        if not isinstance(self.column, Text):
            return self
        column, start, count = self.run()
        used = column.store.first_seen((start, start + count), len(column.key))
        used = used[used != 0]
        if len(used) == len(column.key) - 1:
            return self
        code_of = np.zeros(len(column.key), np.int64)
        code_of[used] = np.arange(1, len(used) + 1)
        smaller = Text(column.dtype, table_of(column.key.take(used)))
        smaller.store.append(column.look_up(start, count, code_of))
        smaller.store.shrink()
        return Rows(smaller)
