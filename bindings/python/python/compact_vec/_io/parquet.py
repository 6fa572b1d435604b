"""`read_parquet`."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from .._array import CompactArray, CompactIntArray
from .._builders import BATCH, NumberBuilder, TextBuilder
from .._columns import Include, check_include, finish_numbers
from .._convert import InexactError
from .._dtype import BaseDtype
from .._frames import compact
from .arrow_columns import append, assembled, empty_frame, index_fields, is_text_field, range_index
from .progress import row_counter
from .to_arrow import pyarrow_module

# The columns that are read at once. Each thread makes pyarrow's allocator keep about 20 MB more.
_THREADS = 2
# The bytes of each column that are read from the file at a time.
_READ_BUFFER = 1 << 16


def read_parquet(
    path: Any,
    *,
    include: Include = "number",
    progress: bool = False,
    columns: list[str] | None = None,
    filters: Any = None,
    filesystem: Any = None,
    **kwargs: Any,
) -> pd.DataFrame:
    """What ``compact(pandas.read_parquet(path, ...), include)`` gives, in far less memory.

    `path` is a file, a folder of files or an open binary file. The columns that may shrink are encoded a
    batch at a time, and pandas reads the rest. `columns`, `filters` and `filesystem` are as in pandas; any
    other argument raises `ValueError`. ``progress=True`` counts the rows on a bar, and needs tqdm.
    """
    check_include(include)
    for name, value in kwargs.items():
        if value is not None and not (name == "engine" and value in ("auto", "pyarrow")):
            raise ValueError(f"read_parquet cannot honour {name}; use compact(pandas.read_parquet(...))")
    pa = pyarrow_module()
    source = os.path.expanduser(path) if isinstance(path, str | os.PathLike) else path
    dataset = importlib.import_module("pyarrow.parquet").ParquetDataset(source, filesystem)
    index = index_fields(dataset.schema)
    names = [name for name in (dataset.schema.names if columns is None else columns) if name not in index]
    options: dict[str, Any] = {"engine": "pyarrow", "filters": filters, "filesystem": filesystem}
    if len(set(names) & set(dataset.schema.names)) < len(names):  # repeated, nested or unknown names
        return compact(pd.read_parquet(source, columns=columns, **options), include)

    schema = pa.schema(map(dataset.schema.field, names), dataset.schema.metadata)
    empty = empty_frame(schema)
    wanted = [
        (field, dtype)
        for field, dtype in zip(schema, empty.dtypes, strict=True)
        if _may_shrink(field, dtype, include)
    ]
    files = _Files(source, dataset, filters)
    with (
        row_counter(progress, files.rows if filters is None else None) as count,
        ThreadPoolExecutor(files.threads) as pool,
    ):

        def read(field: Any, dtype: Any) -> Any:
            return _column(files.arrays(field), dtype, include, lambda rows: count(rows / len(wanted)))

        columns_read = pool.map(lambda pair: read(*pair), wanted)
        built = {
            schema.get_field_index(field.name): values
            for (field, _), values in zip(wanted, columns_read, strict=True)
            if values is not None
        }
    others = [name for position, name in enumerate(names) if position not in built]
    rest = pd.read_parquet(source, columns=others, **options)
    if built and not others and not index:  # older versions of pyarrow then know no length
        attrs, rest = rest.attrs, pd.DataFrame(index=range_index(schema, len(built[0])))
        rest.attrs = attrs
    # Some integer columns have become float64 here because of their nulls.
    if (rest.dtypes == np.float64).any():
        rest = compact(rest)
    return assembled(rest, built, empty.columns)


def _is_number(dtype: Any) -> bool:
    # int64 counts under any `include`, as a null would make it float64.
    return isinstance(dtype, BaseDtype) or dtype in (np.float64, np.int64)


def _may_shrink(field: Any, dtype: Any, include: Include) -> bool:
    return _is_number(dtype) or (include == "all" and is_text_field(field, dtype))


def _column(arrays: Iterator[Any], dtype: Any, include: Include, count: Callable[[int], object]) -> Any:
    """The values of a column that has `dtype` in pandas, or `None` if pandas is to read it after all."""
    builder = NumberBuilder(is_float=dtype.kind == "f") if _is_number(dtype) else TextBuilder()
    for array in arrays:
        try:
            append(builder, array, dtype)
        except InexactError:
            return None
        count(len(array))
    if isinstance(builder, TextBuilder):
        return builder.finish()
    if not isinstance(dtype, BaseDtype):
        return finish_numbers(builder, include)
    # A column that was written compact comes back so, whether it shrinks or not.
    store = builder.finish()
    return CompactArray._of(store) if builder.is_float else CompactIntArray._checked(store)


class _Files:
    """The files of a data set, from which one column is read at a time, with little read ahead."""

    def __init__(self, source: Any, dataset: Any, filters: Any) -> None:
        self._parquet = importlib.import_module("pyarrow.parquet")
        self._schema, self._files = dataset.schema, dataset.fragments
        self._condition = None if filters is None else self._parquet.filters_to_expression(filters)
        self._open_file = None if isinstance(source, str | list) else source
        self.rows = sum(file.metadata.num_rows for file in self._files)
        # An open file has one position, so threads cannot share it.
        self.threads = _THREADS if self._open_file is None else 1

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
                yield from (
                    batch[0] for batch in reader.iter_batches(BATCH, columns=names, use_threads=False)
                )
                continue
            # Only a scanner can filter, or add a column that a file lacks. It reads all it is given at once.
            for group in file.split_by_row_group(self._condition, self._schema):
                batches = group.to_batches(self._schema, columns=names, filter=self._condition)
                yield from (batch[0] for batch in batches)
