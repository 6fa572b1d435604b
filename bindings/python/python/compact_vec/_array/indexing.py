"""Which rows an index, a slice or a mask means."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pandas.api.indexers import check_array_indexer
from pandas.api.types import is_list_like

_BAD_INDEX = (
    "only integers, slices (`:`), ellipsis (`...`), numpy.newaxis (`None`) and integer or boolean arrays "
    "are valid indices"
)


def unwrap(key: Any) -> Any:
    """`key` without the forms that mean something simpler in one dimension."""
    if isinstance(key, tuple) and not any(part is None for part in key):
        parts = [part for part in key if part is not Ellipsis]
        if len(parts) > 1 or len(key) > 2:
            raise IndexError("too many indices for array.")
        key = parts[0] if parts else Ellipsis
    if isinstance(key, np.ndarray) and key.ndim == 0:
        return key[()]
    return slice(None) if key is Ellipsis else key


def checked(rows: range, key: Any) -> NDArray[Any]:
    """A mask or indices as a NumPy array."""
    array = check_array_indexer(rows, key) if is_list_like(key) else None  # type: ignore[call-overload]
    if not isinstance(array, np.ndarray) or array.ndim != 1:
        raise IndexError(_BAD_INDEX)
    return array


def row_at(rows: range, index: Any) -> int:
    """The one of `rows` that `index` means."""
    try:
        return rows[operator.index(index)]
    except IndexError:
        raise IndexError(f"index {index} is out of bounds for axis 0 with size {len(rows)}") from None


def rows_at(rows: range, key: Any) -> range | NDArray[np.intp]:
    """Those of `rows` that a slice, a mask or an array of indices means."""
    if isinstance(key, slice):
        return rows[key]
    key = checked(rows, key)
    if key.dtype == bool:
        indices = np.flatnonzero(key)
    else:
        if len(key):
            row_at(rows, key.min()), row_at(rows, key.max())  # each raises if it is out of bounds
        indices = key.astype(np.intp) % max(len(rows), 1)
    return rows.start + indices * rows.step


def as_indices(indices: Any, axis: Any) -> NDArray[np.intp]:
    """The argument of `take`, as an array that the store can read."""
    array = np.asarray(indices, np.intp, order="C")
    if array.ndim != 1 or axis not in (0, -1, None):
        raise ValueError("a compact array has one dimension, and so must the indices")
    return array if array.flags.aligned else array.copy()
