"""From Arrow's fields to a frame's columns, for `from_arrow` and `read_parquet`."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._columns import Include, is_tried
from .._plain import may_be_text, series_of
from .to_arrow import pyarrow_module


def index_fields(schema: Any) -> list[str]:
    """The fields in which pandas saved an index."""
    return [name for name in (schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]


def empty_frame(schema: Any) -> pd.DataFrame:
    """A frame with the labels and dtypes that pyarrow gives to a table of this schema that has no nulls."""
    # `schema.empty_table()` fails for a field that has an extension type within it.
    pa = pyarrow_module()
    frame: pd.DataFrame = pa.table([pa.nulls(0, field.type) for field in schema], schema=schema).to_pandas()
    return frame


def is_field_tried(field: Any, dtype: Any, include: Include) -> bool:
    """Whether `include` takes in a field, given the dtype that it gets in pandas."""
    is_string = str(field.type) in ("string", "large_string", "string_view")
    is_extension = isinstance(field.type, pyarrow_module().BaseExtensionType)
    return is_tried(dtype, include) and not is_extension and (is_string or not may_be_text(dtype))


def assembled(rest: pd.DataFrame, built: dict[int, Any], labels: pd.Index[Any]) -> pd.DataFrame:
    """A frame with the `built` arrays at their positions, and the columns and index of `rest` around them."""
    others = (column for _, column in rest.items())
    columns = {
        position: series_of(built[position], rest.index) if position in built else next(others)
        for position in range(len(labels))
    }
    frame = pd.DataFrame(columns, rest.index, copy=False)
    frame.columns, frame.attrs = labels, rest.attrs
    return frame


def range_index(schema: Any, length: int) -> pd.RangeIndex:
    """The range that pandas saved as the index, if all its rows are there, or else the default index."""
    for index in (schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict):
            rows = pd.RangeIndex(index["start"], index["stop"], index["step"], name=index["name"])
            if len(rows) == length:
                return rows
    return pd.RangeIndex(length)
