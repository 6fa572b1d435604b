"""Operations across the columns of a frame."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
import pandas as pd

from .._dtype import ColumnDtype
from .._frames import expand
from .._plain import is_number
from .wrap import Function, holds_compact, wrap

_ROWS_AT_A_TIME = 65_536
# A frame with no more rows than this keeps its dtype when it is transposed, as pandas expects of an extension
# dtype. Each row then becomes an array of its own, which is too slow and too large for more of them.
_FEW_ROWS = 16


@wrap("pandas.core.internals.managers", "ensure_np_dtype", lambda dtype: isinstance(dtype, ColumnDtype))
def _values(original: Function, dtype: ColumnDtype) -> Any:
    """`DataFrame.values` would give objects."""
    return original(dtype.plain)


def _reduces_rows(frame: pd.DataFrame, /, *args: Any, axis: Any = 0, **kwargs: Any) -> bool:
    return axis in (1, "columns", None) and holds_compact(frame)


@wrap("pandas", "DataFrame._reduce", _reduces_rows)
def _reduce(original: Function, frame: pd.DataFrame, /, *args: Any, **kwargs: Any) -> Any:
    """Reductions across columns would add in another order."""
    is_total = kwargs["axis"] is None
    # Rows are independent, so only some are decoded at a time. A copy has its floats in one block, as most
    # frames do.
    count = 1 if is_total else max(len(frame) // _ROWS_AT_A_TIME, 1)
    ends = itertools.pairwise(len(frame) * number // count for number in range(count + 1))
    parts = [original(expand(frame.iloc[start:end]).copy(), *args, **kwargs) for start, end in ends]
    return parts[0] if is_total else pd.concat(parts, ignore_index=True).set_axis(frame.index)


def _is_long_and_all_compact(frame: Any, /, *args: Any, **kwargs: Any) -> bool:
    blocks = getattr(frame._mgr, "blocks", ())
    return bool(blocks) and all(isinstance(b.dtype, ColumnDtype) for b in blocks) and len(frame) > _FEW_ROWS


def _applies_to_rows(frame: Any, /, *args: Any, **kwargs: Any) -> bool:
    axis = args[1] if len(args) > 1 else kwargs.get("axis")
    return axis in (1, "columns") and _is_long_and_all_compact(frame)


@wrap("pandas", "DataFrame.transpose", _is_long_and_all_compact)
@wrap("pandas", "DataFrame.apply", _applies_to_rows)
def _on_one_block(original: Function, frame: Any, /, *args: Any, **kwargs: Any) -> Any:
    """These would encode each row as an array. `cumsum`, `ffill` and others transpose for `axis=1`."""
    blocks = frame._mgr.blocks
    if not all(is_number(block.dtype.plain) and block.dtype.kind != "b" for block in blocks):
        return original(expand(frame), *args, **kwargs)
    values = np.empty(frame.shape[::-1], np.result_type(*{block.dtype.plain for block in blocks}))
    for block in blocks:
        values[block.mgr_locs.as_array[0]] = block.values._decode()
    plain = frame._constructor(values.T, frame.index, frame.columns, copy=False).__finalize__(frame)
    return original(plain, *args, **kwargs)
