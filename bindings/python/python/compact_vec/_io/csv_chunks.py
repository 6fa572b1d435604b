"""Encoding the chunks of pandas' C parser as it makes them.

That parser converts a file in chunks of about a million fields, infers each chunk's types by itself, and
joins the chunks at the end. This module steps in between, with the same chunks. So names, dates, the index
and columns that change their type come out as they do in pandas, which still does all of that.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._array import ColumnArray
from .._columns import Include, compacted, is_tried
from .._plain import may_be_text
from .._private import find
from .._version import PANDAS_VERSION
from .csv_column import CsvColumn, CsvDates, WholeReadError

# pandas' chunks have the greatest power of two of rows that makes fewer fields than this.
_CHUNK_FIELDS = 2**20
_concatenate_chunks = find("pandas.io.parsers.c_parser_wrapper:_concatenate_chunks", is_vital=False)
_read_low_memory = find("pandas._libs.parsers:TextReader.read_low_memory", is_vital=False)


def open_reader(read: Callable[[dict[str, Any]], Any], options: dict[str, Any]) -> Any:
    """The `TextFileReader` that `read` gives for `options`, but one whose parser leaves dates as text.

    The parser of pandas 3.1 reads ISO dates itself, and can take that back only within one call, when a later
    chunk has another format. It does not try if the day comes first, so it is opened with that option.
    """
    if PANDAS_VERSION < (3, 1):
        return read(options)
    reader = read(options | {"dayfirst": True})
    reader._engine.dayfirst = options.get("dayfirst", False)
    return reader


def encode_chunks(
    reader: Any, include_of: Callable[[Any], Include | None], count: Callable[[int], object], can_reread: bool
) -> bool:
    """Makes a `TextFileReader` compact each column as `include_of` its label says, and `count` the rows.

    Returns false, having done nothing, if the reader does not parse in chunks.
    """
    if _concatenate_chunks is None or _read_low_memory is None:
        return False
    engine = reader._engine
    if isinstance(parser := getattr(engine, "_reader", None), _Parser):
        parser.include_of, parser.count = include_of, count
    elif reader.engine == "c" and engine.low_memory:
        # The engine now asks for all the rows at once, and leaves the chunks to the stand-in.
        engine._reader, engine.low_memory = _Parser(engine, include_of, count, can_reread), False
        if PANDAS_VERSION < (3, 0):
            _add_encoded_columns_last(reader)
    else:
        return False
    return True


def _add_encoded_columns_last(reader: Any) -> None:
    """Has the reader make its frame with stand-ins, as pandas 2 would box each value of an encoded column."""
    read_columns, read_frame, encoded = reader._engine.read, reader.read, {}
    # A column that was asked for as text is cast to text again, which would cost more for a stand-in.
    hidden = ColumnArray if reader.orig_options.get("dtype") else ColumnArray | pd.Categorical

    def columns(nrows: int | None = None) -> Any:
        index, labels, arrays = read_columns(nrows)
        for position, label in enumerate(labels):
            if isinstance(arrays.get(label), hidden):
                encoded[position] = arrays[label]
                arrays[label] = np.broadcast_to(False, len(arrays[label]))
        return index, labels, arrays

    def frame(nrows: int | None = None) -> Any:
        result = read_frame(nrows)
        while encoded:
            position, values = encoded.popitem()
            result.isetitem(position, pd.Series(values, result.index, copy=False))
        return result

    reader._engine.read, reader.read = columns, frame


class _Parser:
    """Stands in for the compiled parser of a reader's engine."""

    def __init__(
        self,
        engine: Any,
        include_of: Callable[[Any], Include | None],
        count: Callable[[int], object],
        can_reread: bool,
    ) -> None:
        self._parser, self.include_of, self.count = engine._reader, include_of, count
        self._names, self._index, self._dates = engine.orig_names, engine.index_col or [], engine.parse_dates
        self._engine, self._can_reread = engine, can_reread
        # pandas 3.1 would give text in a form that only it can read.
        if hasattr(self._parser, "defer_pa_wrap"):
            self._parser.defer_pa_wrap = False

    def __getattr__(self, name: str) -> Any:
        return getattr(self._parser, name)

    def read(self, rows: int | None = None) -> dict[int, Any]:
        """The values of each column, by its position in the file."""
        size = 1 << max((_CHUNK_FIELDS // self._parser.table_width - 1).bit_length() - 1, 0)
        columns: dict[int, CsvColumn] = {}
        done, has_overrun = 0, False
        while rows is None or done < rows:
            try:
                (chunk,) = self._parser.read_low_memory(size if rows is None else min(size, rows - done))
            except StopIteration:
                has_overrun = True
                break
            columns = columns or self._columns(sorted(chunk))
            for position, values in chunk.items():
                columns[position].append(values)
            done += len(values)
            self.count(len(values))
            if len(values) < size:
                break
        if not columns:
            raise StopIteration
        data = {position: column.finish() for position, column in columns.items()}
        if rest := {position: columns[position] for position in data if data[position] is None}:
            data.update(self._joined(rest, has_overrun))
        return data

    def _columns(self, positions: list[int]) -> dict[int, CsvColumn]:
        # If the rows are longer than the header, the first columns are the index, and have no label.
        labels = [None] * self._parser.leading_cols + list(self._names)
        dates = self._dates if isinstance(self._dates, list | dict) else []
        dates_have_labels = isinstance(dates, list) and all(isinstance(date, str) for date in dates)
        columns: dict[int, CsvColumn] = {}
        for place, (position, label) in enumerate(zip(positions, labels, strict=False)):
            is_index = place < self._parser.leading_cols or place in self._index or label in self._index
            include = None if is_index else self.include_of(label)
            if include and dates_have_labels and label in dates and (options := self._date_options(label)):
                columns[position] = CsvDates(label, include, options, self._can_reread)
                continue
            # Text that pandas may yet parse as dates must stay text.
            takes_text = dates_have_labels and label not in dates
            columns[position] = CsvColumn(label, include, takes_text)
        return {position: columns.get(position) or CsvColumn(None, None) for position in positions}

    def _date_options(self, label: Any) -> dict[str, Any] | None:
        """What pandas passes to `to_datetime` for a column, unless it does more to it than that."""
        engine, given = self._engine, self._engine.kwds
        if (
            callable(given.get("date_parser"))
            or isinstance(given.get("dtype_backend"), str)
            or given.get("converters")
        ):
            return None
        form = engine.date_format.get(label) if isinstance(engine.date_format, dict) else engine.date_format
        return {"format": form, "dayfirst": engine.dayfirst, "cache": engine.cache_dates}

    def _joined(self, columns: dict[int, CsvColumn], has_overrun: bool) -> dict[int, Any]:
        """Has pandas join the columns that no builder could finish, with its warning of mixed types."""
        chunks: list[dict[int, Any]] = []
        for position, column in columns.items():
            chunks = chunks or [{} for _ in column.chunks]
            for chunk in chunks:
                chunk[position] = column.chunks.pop(0)
        labels = [{position: column.label for position, column in columns.items()}]
        takes_labels = "column_names" in inspect.signature(_concatenate_chunks).parameters
        data: dict[int, Any] = _concatenate_chunks(chunks, *(labels if takes_labels else []))
        # pandas 3.1 makes numbers of categories here. Reading past the end makes it forget which to try.
        if hasattr(self._parser, "_maybe_infer_categoricals"):
            if has_overrun and any(values.dtype == "category" for values in data.values()):
                raise WholeReadError("dtype: the categories of a stream of this length cannot be inferred")
            self._parser._maybe_infer_categoricals(data)
        for position, column in columns.items():
            if (
                column.include
                and is_tried(dtype := data[position].dtype, column.include)
                and not may_be_text(dtype)
            ):
                small = compacted(data[position], column.include)
                data[position] = data[position] if small is None else small
        return data
