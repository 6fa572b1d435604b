"""Encoding the columns of Arrow batches, for `from_arrow` and `read_parquet`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._builders import NumberBuilder, TextBuilder
from .._columns import values_of
from .to_arrow import pyarrow_module


def index_fields(schema: Any) -> list[str]:
    """The fields in which pandas saved an index."""
    return [name for name in (schema.pandas_metadata or {}).get("index_columns", []) if isinstance(name, str)]


def empty_frame(schema: Any) -> pd.DataFrame:
    """A frame with the labels and dtypes that pyarrow gives to a table of this schema that has no nulls."""
    frame: pd.DataFrame = schema.empty_table().to_pandas()
    return frame


def is_text_field(field: Any, dtype: Any) -> bool:
    """Whether a field has strings, given the dtype that it gets in pandas."""
    is_string = str(field.type) in ("string", "large_string", "string_view")
    return is_string and not isinstance(dtype, pd.CategoricalDtype)


def append(builder: NumberBuilder | TextBuilder, array: Any, dtype: Any) -> None:
    """Appends an Arrow array to the builder of a column that has `dtype` in pandas."""
    if isinstance(builder, NumberBuilder):
        builder.append_arrow(array)
        return
    pa = pyarrow_module()
    if not pa.types.is_dictionary(array.type):
        array = (
            array.cast(pa.large_string()) if str(array.type) == "string_view" else array
        ).dictionary_encode()
    codes, distinct = (
        np.asarray(array.indices.fill_null(-1) if array.null_count else array.indices),
        array.dictionary,
    )
    # The dictionary of a Parquet file serves a whole row group, and may have strings that no row has.
    is_used = np.zeros(len(distinct) + 1, bool)  # the last place serves the code -1
    is_used[codes] = True
    if not is_used[:-1].all():
        new_codes = np.append(is_used[:-1].cumsum(), 0) - 1
        codes, distinct = new_codes.take(codes), distinct.filter(pa.array(is_used[:-1]))
    builder.append_codes(codes, values_of(distinct.to_pandas().astype(dtype)))


def assembled(rest: pd.DataFrame, built: dict[int, Any], labels: pd.Index[Any]) -> pd.DataFrame:
    """A frame with the `built` arrays at their positions, and the columns and index of `rest` around them."""
    others = (column for _, column in rest.items())
    columns = {
        position: pd.Series(built[position], rest.index, copy=False) if position in built else next(others)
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
