"""`to_parquet`."""

from __future__ import annotations

import contextlib
import importlib
import json
import os
import shutil
import uuid
from collections.abc import Iterator
from typing import Any

import pandas as pd

from .._frames import as_frame, expand, expand_values
from .._plain import series_of, values_of
from .progress import row_counter
from .to_arrow import arrow_type, pyarrow_module, release_unused


def to_parquet(
    data: pd.DataFrame | pd.Series[Any],
    path: Any,
    *,
    progress: bool = False,
    index: bool | None = None,
    compression: str | None = "snappy",
    row_group_size: int = 131_072,
) -> None:
    """Writes what ``expand(data).to_parquet(path)`` would, but decodes only `row_group_size` rows at a time.

    pandas reads the file back with the plain dtypes and the index, with this package or without it. `path` is
    a local path or an open binary file. A path gets the new file only once that is whole, so a failed write
    leaves any old file as it was. `index` and `compression` are as in pandas. ``progress=True`` counts the
    rows on a bar, and needs tqdm.
    """
    if row_group_size < 1:
        raise ValueError(f"row_group_size must be at least 1, not {row_group_size}")
    pa, frame = pyarrow_module(), as_frame(data)
    schema, columns = _schema_and_columns(frame, index)
    open_writer = importlib.import_module("pyarrow.parquet").ParquetWriter
    with (
        row_counter(progress, len(frame)) as count,
        _replacing(path) as file,
        open_writer(file, schema, compression=compression) as writer,
    ):
        for start in range(0, len(frame), row_group_size):
            rows = slice(start, min(start + row_group_size, len(frame)))
            arrays = [
                pa.array(expand_values(series_of(values[rows])), field.type, from_pandas=True)
                for values, field in zip(columns, schema, strict=True)
            ]
            writer.write_table(pa.Table.from_arrays(arrays, schema=schema), row_group_size)
            count(rows.stop - start)
    release_unused()


def _schema_and_columns(frame: pd.DataFrame, index: bool | None) -> tuple[Any, list[Any]]:
    """The schema that pandas would give the plain frame, and for each field something to slice rows from."""
    pa = pyarrow_module()
    schema = pa.Table.from_pandas(expand(frame.iloc[:0]), preserve_index=index).schema
    description = schema.pandas_metadata
    columns = [values_of(column) for _, column in frame.items()]
    for level, stored in enumerate(description["index_columns"]):
        if isinstance(stored, str):
            columns.append(values_of(frame.index.get_level_values(level)))
        else:  # a range, which is described and not stored
            stored.update({end: getattr(frame.index, end) for end in ("start", "stop", "step")})
    # No rows cannot tell the type of objects.
    fields = [
        field.with_type(arrow_type(series_of(values))) if pa.types.is_null(field.type) else field
        for field, values in zip(schema, columns, strict=True)
    ]
    metadata = {"pandas": json.dumps(description)}
    if frame.attrs:
        metadata["PANDAS_ATTRS"] = json.dumps(frame.attrs)
    return pa.schema(fields, metadata), columns


@contextlib.contextmanager
def _replacing(path: Any) -> Iterator[Any]:
    """Gives a file to write, which takes the place of `path` if all goes well, and is removed if not."""
    if not isinstance(path, str | os.PathLike):
        yield path
        return
    if "://" in str(path):
        raise ValueError(f"to_parquet writes local files; for {path}, pass a file that is open for writing")
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "wb") as file:
            yield file
        return
    target = os.path.realpath(os.path.expanduser(path))
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise PermissionError(f"{path} is read-only")
    if not os.path.isdir(os.path.dirname(target)):
        raise FileNotFoundError(f"the folder of {path} does not exist")
    # Readers of a folder of Parquet files pass over names that start with a dot.
    draft = os.path.join(os.path.dirname(target), f".{uuid.uuid4().hex}.part")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(target):
                shutil.copymode(target, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
