"""The array's storage: making, indexing, writing, copying and pickling."""

from __future__ import annotations

import operator
import pickle
from collections.abc import Iterator, Sequence
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.indexers import check_array_indexer
from pandas.api.types import is_integer, is_list_like

from .._convert import Doubles, to_double, to_doubles
from .._dtype import DTYPE, CompactDtype
from .._native import Store

# The values that are decoded at a time where the whole is not needed. Two such blocks fit in a core's cache.
BLOCK = 16_384

_BAD_INDEX = (
    "only integers, slices (`:`), ellipsis (`...`), numpy.newaxis (`None`) and integer or boolean arrays "
    "are valid indices"
)


class BaseArray(ExtensionArray):
    """Some rows of a store. A slice is another range of the same store, and so shares writes."""

    _store: Store
    _rows: range
    _readonly = False
    itemsize = DTYPE.itemsize

    def __init__(self, values: Any = ()) -> None:
        self._store = Store()
        self._store.append(to_doubles(values))
        self._rows = range(len(self._store))

    @classmethod
    def _of(cls, store: Store, rows: range | None = None) -> Self:
        array = cls.__new__(cls)
        array._store, array._rows = store, range(len(store)) if rows is None else rows
        return array

    def _span(self) -> tuple[Store, tuple[int, int]]:
        """A store and the run of it that holds these values. With a step, that is a copy."""
        rows = self._rows
        if rows.step == 1:
            return self._store, (rows.start, rows.start + len(rows))
        indices = np.arange(rows.start, rows.stop, rows.step, dtype=np.intp).view(np.uintp)
        return self._store.take((0, len(self._store)), indices, None), (0, len(rows))

    def _decode(self, out: Doubles | None = None) -> Doubles:
        """The values as plain doubles, in `out` or a new array. The store is not changed."""
        out = np.empty(len(self)) if out is None else out
        store, (start, _) = self._span()
        store.decode(start, out)
        return out

    @property
    def dtype(self) -> CompactDtype:
        """The dtype ``"compact"``."""
        return DTYPE

    @property
    def base(self) -> object:
        """What owns the memory. As in NumPy, slices of one array have the same base."""
        return self._store

    @property
    def nbytes(self) -> int:
        """The memory that the values occupy. A slice reports its share of what it is a slice of."""
        return self._store.nbytes() * len(self) // max(len(self._store), 1)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[float]:
        for start in range(0, len(self), BLOCK):
            yield from self[start : start + BLOCK]._decode().tolist()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a compact array cannot become a NumPy array without a copy")
        return np.asarray(self._decode(), dtype)

    def __getitem__(self, key: Any) -> Any:
        key = _unwrap(key)
        if is_integer(key):
            return np.float64(self._store.get(self._row(key)))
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
            self._store.set(self._row(key), to_double(value))
            return
        # All is checked before anything is written.
        rows = self._rows[key] if isinstance(key, slice) else self._rows_at(self._check_indexer(key))
        values = to_doubles(value, numbers_only=True) if is_list_like(value) else np.array([to_double(value)])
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

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None, axis: Any = 0) -> Self:
        """The values at `indices`. Negative ones count from the end, or with `allow_fill` -1 is a gap."""
        indices = np.require(indices, np.intp, ["C", "A", "E"])
        if indices.ndim != 1 or axis not in (0, -1, None):
            raise ValueError("a compact array has one dimension, and so must the indices")
        fill = None
        if allow_fill:
            try:
                fill = np.nan if fill_value is None else to_double(fill_value)
            except (TypeError, ValueError):
                if (indices < 0).any():
                    raise
        store, span = self._span()
        return self._of(store.take(span, indices.view(np.uintp), fill))

    def copy(self, order: object = None) -> Self:
        """A copy with storage of its own."""
        store, span = self._span()
        return self._of(store.copy(span))

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Self]) -> Self:
        return cls._of(Store.concat([array._span() for array in to_concat]))

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        store, span = self._span()
        stored = store.save(span).data
        data = pickle.PickleBuffer(stored) if operator.index(protocol) >= 5 else stored.tobytes()
        # The dtype goes along for what it does on being unpickled.
        return type(self), (), (data, DTYPE)

    def __setstate__(self, state: tuple[Any, CompactDtype]) -> None:
        self._store = Store.load(np.frombuffer(state[0], np.uint8))
        self._rows = range(len(self._store))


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
