"""Encoding Arrow arrays a batch at a time. pyarrow is imported only when it is needed."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._convert import InexactError, to_doubles
from .._plain import is_number, is_time, values_of
from .builders import Builder, TextBuilder, builder_for
from .column import Column

# The most values of a column that are plain at a time while it is read or written.
BATCH = 65_536


def column_from_arrow(array: Any, dtype: Any) -> Column:
    """A column of the plain `dtype` with the values of an Arrow array, which may be in chunks."""
    builder = builder_for(dtype)
    for chunk in getattr(array, "chunks", [array]):
        append_arrow(builder, chunk)
    return builder.finish()


def append_arrow(builder: Builder | TextBuilder, array: Any) -> None:
    """Appends an Arrow array. Null makes NumPy's integers floats. An error may leave a part appended."""
    if isinstance(builder, TextBuilder):
        builder.append_codes(*_codes_and_entries(array, builder.dtype))
        return
    for start in range(0, len(array), BATCH):
        builder.append(_plain(array.slice(start, BATCH), builder.dtype))


def _plain(array: Any, dtype: Any) -> Any:
    """The values as pyarrow gives them to pandas, for a column that has `dtype` if it has no nulls."""
    if not is_number(dtype):
        return (
            values_of(array.to_pandas()).astype(dtype, copy=False)
            if is_time(dtype)
            else dtype.__from_arrow__(array)
        )
    if array.null_count and dtype.kind == "b":
        raise InexactError("booleans with nulls are objects in pandas")
    if array.null_count and "int" in str(array.type):
        to_doubles(array.drop_null().to_numpy())  # raises if the next line would round an integer
    return array.to_numpy(zero_copy_only=False)


def _codes_and_entries(array: Any, dtype: Any) -> tuple[Any, Any]:
    import pyarrow as pa

    if not pa.types.is_dictionary(array.type):
        array = (
            array.cast(pa.large_string()) if str(array.type) == "string_view" else array
        ).dictionary_encode()
    entries, indices = array.dictionary, array.indices
    if array.null_count:
        indices = indices.cast(pa.int32()).fill_null(len(entries))
        entries = pa.concat_arrays([entries, pa.nulls(1, entries.type)])
    # The dictionary of a Parquet file serves a whole row group, and may have strings that no row has.
    codes, is_used = np.asarray(indices), np.zeros(len(entries), bool)
    is_used[codes] = True
    if not is_used.all():
        codes, entries = (is_used.cumsum() - 1).take(codes), entries.filter(pa.array(is_used))
    if isinstance(dtype, pd.api.extensions.ExtensionDtype):
        return codes, pd.array(dtype.__from_arrow__(entries), dtype)  # type: ignore[attr-defined]
    return codes, entries.to_numpy(zero_copy_only=False)
