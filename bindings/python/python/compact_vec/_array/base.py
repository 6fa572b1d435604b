"""The first of the array's base classes: making, decoding, copying and pickling."""

from __future__ import annotations

import operator
import pickle
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, Self, SupportsIndex

import numpy as np
from numpy.typing import DTypeLike, NDArray
from pandas.api.extensions import ExtensionArray

from .._convert import Doubles, InexactError
from .._dtype import FLOAT, INTEGER, BaseDtype
from .._native import Store

# The values that are decoded at a time where the whole is not needed. Two such blocks fit in a core's cache.
BLOCK = 16_384


class BaseArray(ExtensionArray):
    """Some rows of a store. A slice is another range of the same store, and so shares writes."""

    _store: Store
    _rows: range
    _readonly = False
    itemsize = BaseDtype.itemsize

    _dtype: ClassVar[BaseDtype]
    # These turn what a user passes into the doubles to store, or raise if the dtype cannot hold it.
    _accept: ClassVar[Callable[..., Doubles]]
    _accept_one: ClassVar[Callable[..., float]]

    def __init_subclass__(cls, dtype: BaseDtype | None = None) -> None:
        if dtype is not None:
            cls._dtype, type(dtype)._array_type = dtype, cls

    def __init__(self, values: Any = ()) -> None:
        self._store = Store()
        self._store.append(self._accept(values))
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

    def _decode(self, out: NDArray[Any] | None = None) -> NDArray[Any]:
        """The values in `out`, or in a new float64 or int64 array. The store is not changed."""
        out = np.empty(len(self._rows), self._dtype._plain) if out is None else out
        store, (start, _) = self._span()
        (store.decode if out.dtype.kind == "f" else store.decode_whole)(start, out)
        return out

    @property
    def dtype(self) -> BaseDtype:
        """The dtype ``"compact"`` or ``"compact_int"``."""
        return self._dtype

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
        # The dtype is in the pickle because unpickling it registers the package with Dask, if Dask is in use.
        return type(self), (), (data, self._dtype)

    def __setstate__(self, state: tuple[Any, BaseDtype]) -> None:
        self._store = Store.load(np.frombuffer(state[0], np.uint8))
        self._rows = range(len(self._store))


def recompacted(values: NDArray[Any]) -> Any:
    """A float64 or int64 result as a compact array, or `values` itself if no compact dtype holds it."""
    for dtype in (FLOAT, INTEGER):
        if values.dtype == dtype._plain:
            try:
                return dtype.construct_array_type()(values)
            except InexactError:
                break
    return values
