"""One column of a CSV file, while its chunks come in."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._array import CompactArray
from .._builders import NumberBuilder, TextBuilder, is_text
from .._columns import Include, array_class, finish_numbers
from .._convert import InexactError


class CsvColumn:
    """Keeps the chunks in a builder while all are numbers or all are text, and otherwise as they came."""

    def __init__(self, label: Any, include: Include | None) -> None:
        self.label, self.include = label, include
        self.chunks: list[Any] = []
        self._builder: NumberBuilder | TextBuilder | None = None
        # The length and dtype of each chunk in the builder.
        self._built: list[tuple[int, Any]] = []

    def append(self, values: Any) -> None:
        kind = self._builder_class(values) if not self.chunks else None
        if kind is not None and (self._builder is None or type(self._builder) is kind):
            self._builder = self._builder or kind()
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
        if isinstance(self._builder, NumberBuilder) and self.include:
            return finish_numbers(self._builder, self.include)
        if isinstance(self._builder, TextBuilder) and (category := self._builder.finish()) is not None:
            self._builder = None
            return category
        self._unbuild()
        return None

    def _builder_class(self, values: Any) -> type[NumberBuilder | TextBuilder] | None:
        # Integers are encoded under any `include`, as a later chunk may make the column float64.
        if self.include and array_class(values.dtype, "number"):
            return NumberBuilder
        return TextBuilder if self.include == "all" and is_text(values) else None

    def _unbuild(self) -> None:
        builder, self._builder = self._builder, None
        if isinstance(builder, TextBuilder):
            self.chunks.extend(builder.pieces())
        elif builder is not None:
            values, start = CompactArray._of(builder.store), 0
            for length, dtype in self._built:
                self.chunks.append(values[start : start + length]._decode(np.empty(length, dtype)))
                start += length
