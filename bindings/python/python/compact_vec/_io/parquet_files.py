"""Reading Parquet files one column at a time."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from typing import Any

from .._storage import BATCH

# The bytes of a column that are read from a file at a time.
_READ_BUFFER = 1 << 16


class ParquetFiles:
    """The files of a data set, from which one column is read at a time, with little read ahead."""

    def __init__(self, source: Any, dataset: Any, filters: Any) -> None:
        self._parquet = importlib.import_module("pyarrow.parquet")
        self._schema, self._files = dataset.schema, dataset.fragments
        self._condition = None if filters is None else self._parquet.filters_to_expression(filters)
        self._open_file = None if isinstance(source, str | list) else source
        self.rows = sum(file.metadata.num_rows for file in self._files)
        # An open file has one position, so threads cannot share it.
        self.is_thread_safe = self._open_file is None

    def arrays(self, field: Any) -> Iterator[Any]:
        """The pieces of a column, in order. Text may come as dictionary arrays."""
        names = [field.name]
        for file in self._files:
            own = file.physical_schema
            if self._condition is None and field.name in own.names and own.field(field.name) == field:
                reader = self._parquet.ParquetFile(
                    file.open() if self._open_file is None else self._open_file,
                    metadata=file.metadata,
                    read_dictionary=names,
                    pre_buffer=False,
                    buffer_size=_READ_BUFFER,
                )
                # The name "n.b" also brings the field "b" of any struct "n".
                batches = reader.iter_batches(BATCH, columns=names, use_threads=False)
                yield from (batch[field.name] for batch in batches)
                continue
            # Only a scanner can filter, or add a column that a file lacks. It reads all it is given at once.
            for group in file.split_by_row_group(self._condition, self._schema):
                batches = group.to_batches(self._schema, columns=names, filter=self._condition)
                yield from (batch[0] for batch in batches)
