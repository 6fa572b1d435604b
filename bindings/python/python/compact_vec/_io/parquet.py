"""`read_parquet`."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd

from .._array import ColumnArray
from .._columns import Include, check_include, finished
from .._convert import InexactError
from .._dtype import INTEGER, ColumnDtype, plain_dtype
from .._frames import compact
from .._storage import Rows, append_arrow, builder_for
from .arrow_columns import assembled, empty_frame, index_fields, is_field_tried, range_index
from .parquet_files import ParquetFiles
from .progress import row_counter
from .to_arrow import pyarrow_module, release_unused

# pyarrow's allocator keeps what is freed, so it is told to give that back after about this many values.
_VALUES_BETWEEN_RELEASES = 2_000_000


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
    dtypes, files = list(empty.dtypes), ParquetFiles(source, dataset, filters)
    wanted = [place for place, field in enumerate(schema) if _may_shrink(field, dtypes[place], include)]
    built: dict[int, Any] = {}
    with row_counter(progress, files.rows if filters is None else None) as count:

        def read(place: int) -> None:
            arrays = files.arrays(schema[place])
            values = _column(
                arrays, files.rows, dtypes[place], include, lambda rows: count(rows / len(wanted))
            )
            if values is not None:
                built[place] = values
            if place % max(_VALUES_BETWEEN_RELEASES // max(files.rows, 1), 1) == 0:
                release_unused()

        _for_each(read, wanted, has_helper=files.is_thread_safe)
    others = [name for position, name in enumerate(names) if position not in built]
    rest = pd.read_parquet(source, columns=others, **options)
    if built and not others and not index:  # older versions of pyarrow then know no length
        attrs, rest = rest.attrs, pd.DataFrame(index=range_index(schema, len(built[0])))
        rest.attrs = attrs
    # Some integer columns have become float64 here because of their nulls.
    if include == "max" or (rest.dtypes == np.float64).any():
        rest = compact(rest, "max" if include == "max" else "float")
    release_unused()
    return assembled(rest, built, empty.columns)


def _for_each(work: Callable[[int], None], places: list[int], has_helper: bool) -> None:
    """Shares the work with at most one thread, as pyarrow's allocator keeps about 20 MB for each."""
    waiting = iter(places)

    def take_turns() -> None:
        try:
            for place in waiting:
                work(place)
        finally:
            list(waiting)  # after an error, this leaves nothing for the other thread to start
            release_unused()  # each thread has memory of its own

    with ThreadPoolExecutor(1) as pool:
        helper = pool.submit(take_turns) if has_helper else None
        take_turns()
        if helper is not None:
            helper.result()


def _may_shrink(field: Any, dtype: Any, include: Include) -> bool:
    # int64 counts under any `include`, as a null would make it float64.
    return isinstance(dtype, ColumnDtype) or dtype == INTEGER.plain or is_field_tried(field, dtype, include)


def _column(
    arrays: Iterator[Any], rows: int, dtype: Any, include: Include, count: Callable[[int], object]
) -> Any:
    """The values of a column that has `dtype` in pandas, or `None` if pandas is to read it after all."""
    builder = builder_for(plain_dtype(dtype), rows)
    for array in arrays:
        try:
            append_arrow(builder, array)
        except InexactError:
            return None
        count(len(array))
    # A column that was written compact comes back so, whether it shrinks or not.
    if isinstance(dtype, ColumnDtype):
        return ColumnArray._holding(Rows(builder.finish()))
    return finished(builder, include)
