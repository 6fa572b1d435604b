"""Operations across the columns of a frame."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
import pandas as pd

from .._dtype import ColumnDtype, decoded
from .._frames import expand, map_columns
from .._plain import is_number
from .wrap import Function, dtypes_in, holds_compact

_ROWS_AT_A_TIME = 65_536
# A frame with no more rows than this keeps its dtype when it is transposed, as pandas expects of an extension
# dtype. Each row then becomes an array of its own, which is too slow and too large for more of them.
_FEW_ROWS = 16


def reduces_across(frame: pd.DataFrame, /, *args: Any, axis: Any = 0, **kwargs: Any) -> bool:
    """Whether a reduction joins the columns of a compact frame, or picks the booleans among them."""
    picks_booleans = kwargs.get("filter_type") == "bool" and kwargs.get("numeric_only")
    return bool(axis in (1, "columns", None) or picks_booleans) and holds_compact(frame)


def reduce(original: Function, frame: pd.DataFrame, /, *args: Any, **kwargs: Any) -> Any:
    """Has pandas reduce the plain rows, or the plain booleans."""
    if kwargs.get("axis", 0) in (0, "index"):
        plain = map_columns(frame, lambda values: decoded(values) if values.dtype.kind == "b" else None)
        return original(plain, *args, **kwargs)
    is_total = kwargs["axis"] is None
    # Rows are independent, so only some are decoded at a time. A copy has its floats in one block, as most
    # frames do.
    count = 1 if is_total else max(len(frame) // _ROWS_AT_A_TIME, 1)
    ends = itertools.pairwise(len(frame) * number // count for number in range(count + 1))
    parts = [original(expand(frame.iloc[start:end]).copy(), *args, **kwargs) for start, end in ends]
    return parts[0] if is_total else pd.concat(parts, ignore_index=True).set_axis(frame.index)


def is_long_and_all_compact(frame: pd.DataFrame, /, *args: Any, **kwargs: Any) -> bool:
    dtypes = dtypes_in(frame)
    return bool(dtypes) and all(isinstance(dtype, ColumnDtype) for dtype in dtypes) and len(frame) > _FEW_ROWS


def applies_to_rows(frame: pd.DataFrame, /, *args: Any, **kwargs: Any) -> bool:
    axis = args[1] if len(args) > 1 else kwargs.get("axis")
    return axis in (1, "columns") and is_long_and_all_compact(frame)


def on_plain_rows(original: Function, frame: Any, /, *args: Any, **kwargs: Any) -> Any:
    """Gives pandas the plain columns. Numbers are decoded into the one array that it wants."""
    dtypes = {dtype.plain for dtype in dtypes_in(frame)}
    if not all(is_number(dtype) and dtype.kind != "b" for dtype in dtypes):
        return original(expand(frame), *args, **kwargs)
    values = np.empty(frame.shape[::-1], np.result_type(*dtypes))
    for row, (_, column) in zip(values, frame.items(), strict=True):
        row[:] = decoded(column)
    plain = frame._constructor(values.T, frame.index, frame.columns, copy=False).__finalize__(frame)
    return original(plain, *args, **kwargs)
