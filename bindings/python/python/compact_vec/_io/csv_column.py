"""One column of a CSV file, while its chunks come in."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd

from .._columns import Include, finished, is_tried
from .._convert import InexactError
from .._plain import OBJECT, is_text, may_be_text, values_of
from .._storage import Builder, Rows, TextBuilder, builder_for
from .._version import PANDAS_VERSION

_NUMBERS = (np.dtype(np.int64), np.dtype(np.float64))


class WholeReadError(ValueError):
    """The chunks cannot give the frame that pandas would, so the file must be read again, whole."""


class CsvColumn:
    """Keeps the chunks in a builder while they agree in their dtype, and otherwise as they came."""

    def __init__(self, label: Any, include: Include | None, takes_text: bool = False) -> None:
        self.label, self.include, self._takes_text = label, include, takes_text
        self.chunks: list[Any] = []
        self._builder: Builder | TextBuilder | None = None
        # The length and dtype of each chunk in the builder.
        self._built: list[tuple[int, Any]] = []

    def append(self, values: Any) -> None:
        if not self.chunks and self._can_build(values):
            self._builder = self._builder or builder_for(values.dtype)
            try:
                self._builder.append(values)
                self._built.append((len(values), values.dtype))
                return
            except InexactError:
                pass
        self._unbuild()
        self.chunks.append(values)

    def finish(self) -> Any:
        """The whole column, or `None` if it is left in `chunks`."""
        builder, self._builder = self._builder, None
        return None if builder is None or self.include is None else finished(builder, self.include)

    def _can_build(self, values: Any) -> bool:
        dtype = values.dtype
        if self.include is None:
            return False
        # Integers are encoded under any `include`, as a later chunk may make the column float64.
        if dtype in _NUMBERS:
            return self._builder is None or self._builder.dtype in _NUMBERS
        # From pandas 3 on, it is the frame that decides whether objects become strings.
        if dtype == OBJECT and self.include == "max" and PANDAS_VERSION >= (3, 0):
            return False
        is_alike = self._builder is None or self._builder.dtype == dtype
        return (
            is_alike
            and is_tried(dtype, self.include)
            and ((self._takes_text and is_text(values)) or not may_be_text(dtype))
        )

    def _unbuild(self) -> None:
        builder, self._builder = self._builder, None
        if isinstance(builder, TextBuilder):
            self.chunks.extend(builder.pieces())
        elif builder is not None:
            rows = Rows(builder.finish())
            for length, dtype in self._built:
                self.chunks.append(rows[:length].decode().astype(dtype, copy=False))
                rows = rows[length:]


class CsvDates(CsvColumn):
    """A column of `parse_dates`. Its chunks come as text, and are parsed as `pandas.to_datetime(**options)`.

    pandas takes the format from a column's first value, and leaves the whole column as text if any value
    fails. So each chunk is parsed behind that first value, and after a failure pandas is given the text.
    Unless the file `can_reread`, the text is kept for that.
    """

    def __init__(self, label: Any, include: Include, options: dict[str, Any], can_reread: bool) -> None:
        super().__init__(label, include)
        self._options, self._can_reread = options, can_reread
        self._first: Any = None
        self._has_failed = False
        # How many of `chunks` are in the builder too.
        self._parsed = 0

    def append(self, values: Any) -> None:
        self.chunks.append(values)
        if self._first is None:
            present = values[~pd.isna(values)]
            if not len(present):
                return
            self._first = np.asarray(present[:1], object)
        while not self._has_failed and self._parsed < len(self.chunks):
            self._has_failed = not self._parse(self.chunks[self._parsed])
            self._parsed += 1
        if self._has_failed:
            if self._built:
                raise WholeReadError(f"parse_dates: {self.label!r} changes its format")
            self._builder = None
        elif self._can_reread:
            self._built.extend((len(chunk), chunk.dtype) for chunk in self.chunks)
            self.chunks, self._parsed = [], 0

    def finish(self) -> Any:
        if self._builder is not None:
            self.chunks = []
        return super().finish()

    def _parse(self, text: Any) -> bool:
        """Appends the chunk's dates to the builder, unless pandas might make something else of the whole."""
        options = self._options
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                dates = values_of(
                    pd.to_datetime(np.concatenate([self._first, np.asarray(text, object)]), **options)
                )
            except (ValueError, TypeError):
                return False
        if caught or dates.dtype.kind != "M" or pd.isna(dates[0]):
            return False
        self._builder = self._builder or Builder(dates.dtype)
        if dates.dtype != self._builder.dtype:
            return False
        self._builder.append(dates[1:])
        return True
