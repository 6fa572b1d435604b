"""Grouped operations on the plain values of a column, with the bits that pandas gives for a plain column."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import numpy as np
import pandas as pd

from ._plain import is_number, own_values
from ._private import find
from ._version import PANDAS_VERSION

# pandas does not offer its compiled routines to extension arrays in public.
_COMPILED = "pandas.core.groupby.ops:WrappedCythonOp"
_Compiled = find(_COMPILED, is_vital=False)
# What pandas 3.1 leaves to NumPy if the groups are in order. Sums then have other last bits.
_BY_NUMPY = ("sum", "prod", "mean", "min", "max") if PANDAS_VERSION >= (3, 1) else ()
# It does not if a column of the same dtype in the frame has a NaN. This tells that, while a frame is grouped.
HAS_GAPS_BESIDE: ContextVar[Callable[[Any], bool]] = ContextVar("has_gaps", default=lambda dtype: False)


def grouped(values: Any, *, how: str, has_dropped_na: bool, ids: Any, ngroups: int, **kwargs: Any) -> Any:
    """The operation `how` on each group of plain `values`, where `ids` has the group of each row."""
    if not isinstance(values, np.ndarray):
        return values._groupby_op(how=how, has_dropped_na=has_dropped_na, ids=ids, ngroups=ngroups, **kwargs)
    if (
        how in _BY_NUMPY
        and is_number(values.dtype)
        and pd.Index(ids, copy=False).is_monotonic_increasing
        and not HAS_GAPS_BESIDE.get()(values.dtype)
    ):
        groups: Any = pd.Categorical.from_codes(ids, pd.RangeIndex(ngroups), validate=False)
        if how == "mean":
            del kwargs["min_count"]
        return own_values(
            getattr(pd.Series(values, copy=False).groupby(groups, observed=False), how)(**kwargs)
        )
    if _Compiled is None:
        raise RuntimeError(f"compact_vec cannot find {_COMPILED}; expand the columns before grouping them")
    # Before pandas 3.1 the class must be told whether the operation aggregates or transforms.
    get_kind = getattr(_Compiled, "get_kind_from_how", None)
    kind = {} if get_kind is None else {"kind": get_kind(how)}
    operation = _Compiled(how=how, has_dropped_na=has_dropped_na, **kind)
    return operation.cython_operation(values=values, axis=0, comp_ids=ids, ngroups=ngroups, **kwargs)
