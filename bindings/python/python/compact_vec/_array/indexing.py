"""Reading and writing by index, slice and mask."""

from __future__ import annotations

import operator
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pandas.api.indexers import check_array_indexer
from pandas.api.types import is_integer, is_list_like

from .base import BaseArray

_BAD_INDEX = (
    "only integers, slices (`:`), ellipsis (`...`), numpy.newaxis (`None`) and integer or boolean arrays "
    "are valid indices"
)


class IndexedArray(BaseArray):
    """Adds indexing."""

    def __getitem__(self, key: Any) -> Any:
        key = _unwrap(key)
        if is_integer(key):
            return self._dtype.type(self._store.get(self._row(key)))
        if isinstance(key, slice):
            view = self._of(self._store, self._rows[key])
            view._readonly = self._readonly
            return view
        if key is None or isinstance(key, tuple):  # `values[:, None]`
            return self._decode()[key]
        key = self._check_indexer(key)
        if key.dtype != bool:
            return self.take(key)
        store, span = self._span()
        return self._of(store.filter(span, np.ascontiguousarray(key).view(np.uint8)))

    def __setitem__(self, key: Any, value: Any) -> None:
        if self._readonly:
            raise ValueError("Cannot modify read-only array")
        key = _unwrap(key)
        if is_integer(key):
            if is_list_like(value):
                raise ValueError("setting an array element with a sequence")
            self._store.set(self._row(key), self._accept_one(value))
            return
        # All is checked before anything is written.
        rows = self._rows[key] if isinstance(key, slice) else self._rows_at(self._check_indexer(key))
        values = (
            self._accept(value, numbers_only=True)
            if is_list_like(value)
            else np.array([self._accept_one(value)])
        )
        if len(values) not in (1, len(rows)):
            raise ValueError(f"cannot set {len(rows)} places to {len(values)} values: the lengths differ")
        if not len(rows):
            return
        if isinstance(rows, range):
            if rows.step == 1:
                self._store.set_run(rows.start, np.ascontiguousarray(np.broadcast_to(values, len(rows))))
                return
            rows = np.arange(rows.start, rows.stop, rows.step, dtype=np.intp)
        self._store.set_each(rows.view(np.uintp), values)

    def _row(self, index: Any) -> int:
        """The row of the store that `index` means."""
        try:
            return self._rows[operator.index(index)]
        except IndexError:
            raise IndexError(f"index {index} is out of bounds for axis 0 with size {len(self)}") from None

    def _rows_at(self, key: NDArray[Any]) -> NDArray[np.intp]:
        """The rows of the store that a mask or an array of indices means."""
        if key.dtype == bool:
            indices = np.flatnonzero(key)
        else:
            if len(key):
                self._row(key.min()), self._row(key.max())  # each raises if it is out of bounds
            indices = key.astype(np.intp) % max(len(self), 1)
        return self._rows.start + indices * self._rows.step

    def _check_indexer(self, key: Any) -> NDArray[Any]:
        checked = check_array_indexer(self, key) if is_list_like(key) else None
        if not isinstance(checked, np.ndarray) or checked.ndim != 1:
            raise IndexError(_BAD_INDEX)
        return checked

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None, axis: Any = 0) -> Any:
        """The values at `indices`. Negative ones count from the end, or with `allow_fill` -1 is a gap."""
        indices = np.asarray(indices, np.intp, order="C")
        if not indices.flags.aligned:
            indices = indices.copy()
        if indices.ndim != 1 or axis not in (0, -1, None):
            raise ValueError("a compact array has one dimension, and so must the indices")
        return self._take_filled(indices, fill_value) if allow_fill else self._take(indices, None)

    def _take_filled(self, indices: NDArray[np.intp], fill_value: Any) -> Any:
        try:
            fill = np.nan if fill_value is None else self._accept_one(fill_value)
        except (TypeError, ValueError):
            # A value that cannot be stored is no error where there is no gap to fill with it.
            if (indices < 0).any():
                raise
            fill = None
        return self._take(indices, fill)

    def _take(self, indices: NDArray[np.intp], fill: float | None) -> Self:
        store, span = self._span()
        return self._of(store.take(span, indices.view(np.uintp), fill))


def _unwrap(key: Any) -> Any:
    """`key` without the forms that mean something simpler in one dimension."""
    if isinstance(key, tuple) and not any(part is None for part in key):
        parts = [part for part in key if part is not Ellipsis]
        if len(parts) > 1 or len(key) > 2:
            raise IndexError("too many indices for array.")
        key = parts[0] if parts else Ellipsis
    if isinstance(key, np.ndarray) and key.ndim == 0:
        return key[()]
    return slice(None) if key is Ellipsis else key
