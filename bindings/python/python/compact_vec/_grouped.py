"""pandas' compiled routines for grouped operations, which it does not offer to extension arrays in public."""

from __future__ import annotations

from typing import Any

from pandas.core.groupby.ops import WrappedCythonOp  # type: ignore[attr-defined]


def grouped(values: Any, *, how: str, has_dropped_na: bool, ids: Any, axis: int = 0, **kwargs: Any) -> Any:
    """The operation `how` on each group of plain `values`, where `ids` has the group of each row."""
    # Before pandas 3.1 the class must be told whether the operation aggregates or transforms.
    get_kind = getattr(WrappedCythonOp, "get_kind_from_how", None)
    kind = {} if get_kind is None else {"kind": get_kind(how)}
    operation = WrappedCythonOp(how=how, has_dropped_na=has_dropped_na, **kind)
    return operation.cython_operation(values=values, axis=axis, comp_ids=ids, **kwargs)
