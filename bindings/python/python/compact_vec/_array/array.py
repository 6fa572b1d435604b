"""The one array class of all the compact dtypes: making, indexing, copying and pickling."""

from __future__ import annotations

import operator
import pickle
from collections.abc import Callable, Iterator, Sequence
from typing import Any, SupportsIndex

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray
from pandas.api.types import infer_dtype, is_float, is_integer, pandas_dtype

from .._convert import converted, held
from .._dtype import (
    FLOAT,
    INTEGER,
    ON_NEW_ARRAY,
    ColumnDtype,
    CompactDtype,
    CompactIntDtype,
    decoded,
    plain_dtype,
)
from .._plain import has_compact_form, is_number, values_of
from .._private import check_safe
from .._storage import BLOCK, Rows, Text, column_from_arrow, column_of, joined, loaded
from . import indexing, keeping
from .methods import Methods
from .operators import Operators
from .reductions import Reductions
from .writes import Writes


def _announced(dtype: Any) -> ColumnDtype:
    compact = ColumnDtype(dtype)
    for hook in ON_NEW_ARRAY:
        hook(compact)
    return compact


class ColumnArray(Methods, Operators, Reductions, Writes, ExtensionArray):
    """A pandas array of a dtype ``"compact[DTYPE]"``.

    `values` is any 1-D sequence, and is copied. `dtype` is a compact dtype or a plain one; without it, the
    array stands for the dtype that a series of `values` has.

    Reading never changes how the values are stored. Writing is in place, and widens the array if it must.

    >>> sites = ColumnArray(["EWR", "JFK", "EWR"], "string")
    >>> sites[2] = "LGA"
    >>> sites.dtype, sites.tolist()
    (compact[string], ['EWR', 'JFK', 'LGA'])
    """

    _rows: Rows
    _dtype: ColumnDtype
    _readonly = False

    def __init__(self, values: Any = (), dtype: Any = None) -> None:
        if dtype is None:
            dtype = getattr(self, "_dtype", None) or pd.Series(values, copy=False).dtype
        check_safe()
        self._dtype = _announced(dtype)
        self._rows = Rows(column_of(converted(values, self._dtype.plain)))
        self.__class__ = self._dtype.construct_array_type()

    @staticmethod
    def _holding(rows: Rows, dtype: ColumnDtype | None = None) -> Any:
        """The array of `rows`. `dtype` is theirs, if it is at hand."""
        dtype = _announced(rows.column.dtype) if dtype is None else dtype
        array = object.__new__(dtype.construct_array_type())
        array._rows, array._dtype = rows, dtype
        return array

    def _of(self, rows: Rows) -> Any:
        """An array of this dtype, with other rows."""
        return self._holding(rows, self._dtype)

    @staticmethod
    def _like(values: Any) -> Any:
        """A plain array as a compact one, if its dtype has a compact form."""
        values = values_of(values)
        return ColumnArray._holding(Rows(column_of(values))) if has_compact_form(values.dtype) else values

    @staticmethod
    def _kept(result: Any) -> Any:
        """What was computed from a compact array: as it is, or compact too if `keep_compact` is on."""
        if not keeping.Setting.is_on:
            return result
        if isinstance(result, tuple):
            return tuple(map(ColumnArray._kept, result))
        rows = keeping.kept_rows(values_of(result))
        return result if rows is None else ColumnArray._holding(rows)

    def _kept_for_each(self, answers: Any, for_each_row: Callable[[Any], Any]) -> Any:
        """As ``_kept(for_each_row(answers))`` for a text's entries, without ever holding the plain result."""
        if not keeping.is_kept(answers, len(self)):
            return for_each_row(answers)
        small = for_each_row(self._like(answers))
        return small if small._rows.shrinks() else small._decode()

    @classmethod
    def _from_sequence(cls, scalars: Any, *, dtype: Any = None, copy: bool = False) -> Any:
        own = getattr(cls, "_dtype", None)
        if dtype is None and own and isinstance(scalars, np.ndarray) and scalars.dtype.kind != own.kind:
            # pandas 2 tries the results of `Series.combine` in this way, and keeps them if that fails.
            raise TypeError(f"{scalars.dtype} does not keep the dtype '{own}'")
        dtype = own if dtype is None else pandas_dtype(dtype)
        if isinstance(scalars, ColumnArray) and dtype in (None, scalars.dtype):
            return scalars.copy() if copy else scalars
        return ColumnArray(scalars, dtype)

    @classmethod
    def _from_sequence_of_strings(cls, strings: Any, *, dtype: Any, copy: bool = False) -> Any:
        plain = pandas_dtype(dtype).plain  # type: ignore[union-attr]
        if isinstance(plain, pd.api.extensions.ExtensionDtype) and plain.kind != "M":
            strings = plain.construct_array_type()._from_sequence_of_strings(strings, dtype=plain)  # type: ignore[attr-defined]
        return ColumnArray(strings, dtype)

    @classmethod
    def _from_scalars(cls, scalars: Any, *, dtype: Any) -> Any:
        """The results of a function as this dtype. Others, even if it could hold them, raise `TypeError`."""
        kinds = {
            "f": "floating",
            "i": "integer",
            "u": "integer",
            "b": "boolean",
            "M": "datetime",
            "m": "timedelta",
        }
        can_have_gaps = dtype.kind not in "iub" or dtype.na_value is pd.NA
        is_alike = infer_dtype(scalars, skipna=can_have_gaps).removesuffix("64") in (
            kinds.get(dtype.kind, "string"),
            "empty",
        )
        if not is_alike:
            raise TypeError(f"these values do not keep the dtype '{dtype}'")
        return cls._like(held(scalars, dtype.plain))

    def _cast_pointwise_result(self, values: Any) -> Any:
        # A new row, and a column that has gained one, may come here as floats. pandas makes them integers
        # again if it can, but only if they are compact. Otherwise it would round the whole column.
        if is_number(self._dtype.plain) and self._dtype.kind in "iu":
            is_one_float = isinstance(values, list) and len(values) == 1 and is_float(values[0])
            if is_one_float or (hasattr(values, "dtype") and plain_dtype(values.dtype) == FLOAT.plain):
                return self._from_sequence(values, dtype=FLOAT)
        if self._dtype in (FLOAT, INTEGER):
            return super()._cast_pointwise_result(values)  # type: ignore[misc]
        empty: Any = self[:0]._series().array
        result = values_of(empty._cast_pointwise_result(decoded(values)))
        return self._like(result) if result.dtype == self._dtype.plain else result

    @classmethod
    def _empty(cls, shape: int | tuple[int], dtype: Any) -> Any:
        if isinstance(dtype.plain, np.dtype):
            return cls._like(np.zeros(shape, dtype.plain))
        return ColumnArray((), dtype).take(np.full(shape, -1), allow_fill=True)

    @classmethod
    def _from_factorized(cls, values: Any, original: ColumnArray) -> Any:
        empty = original[:0]._decode()
        return cls._like(values if isinstance(empty, np.ndarray) else empty._from_factorized(values, empty))

    @classmethod
    def _from_arrow(cls, array: Any, dtype: ColumnDtype) -> Any:
        return cls._holding(Rows(column_from_arrow(array, dtype.plain)))

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[ColumnArray]) -> Any:
        return to_concat[0]._of(Rows(joined([array._rows for array in to_concat])))

    def _decode(self) -> Any:
        """The values as a new plain array."""
        return self._rows.decode()

    def _is_text(self) -> bool:
        return isinstance(self._rows.column, Text)

    @property
    def _store(self) -> Any:
        return self._rows.column.store

    @property
    def dtype(self) -> ColumnDtype:
        """The compact dtype."""
        return self._dtype

    @property
    def itemsize(self) -> int:
        """The bytes of a decoded value."""
        return self._dtype.itemsize

    @property
    def base(self) -> object:
        """What owns the memory. As in NumPy, slices of one array have the same base."""
        return self._store

    @property
    def nbytes(self) -> int:
        """The memory that the values occupy. A slice reports its share of what it is a slice of."""
        return self._rows.nbytes()

    def __len__(self) -> int:
        return len(self._rows.range)

    def __iter__(self) -> Iterator[Any]:
        for start in range(0, len(self), BLOCK):
            values = self._rows[start : start + BLOCK].decode()
            yield from values.tolist() if isinstance(values, np.ndarray) else values

    def __getitem__(self, key: Any) -> Any:
        key, rows = indexing.unwrap(key), self._rows
        if is_integer(key):
            return rows.column.get(indexing.row_at(rows.range, key))
        if isinstance(key, slice):
            view = self._of(rows[key])
            view._readonly = self._readonly
            return view
        if key is None or isinstance(key, tuple):  # `values[:, None]`
            return self._decode()[key]
        key = indexing.checked(rows.range, key)
        return self._of(rows.filter(key)) if key.dtype == bool else self.take(key)

    def isna(self) -> NDArray[np.bool_]:
        """Which values are missing."""
        return self._rows.isna()

    def copy(self, order: object = None) -> Any:
        """A copy with storage of its own."""
        return self._of(self._rows.copy())

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        rows = self._rows.trimmed()
        store, span = rows.span()
        stored = store.save(span).data
        data = pickle.PickleBuffer(stored) if operator.index(protocol) >= 5 else stored.tobytes()
        # Unpickling the dtype registers the package with Dask, if Dask is in use.
        state = (data, self._dtype) if self._dtype is FLOAT else (data, self._dtype, rows.column.key)
        return type(self), (), state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        data, dtype, *key = state
        self._dtype = _announced(dtype)
        # A pickle with no key holds doubles. Earlier releases wrote those for "compact_int" too.
        self._rows = Rows(loaded(data, dtype.plain, *key) if key else loaded(data, FLOAT.plain, None))
        if not key and self._dtype is INTEGER:
            self._rows = Rows(column_of(self._decode().astype(np.int64)))


class CompactArray(ColumnArray):
    """The array of the dtype ``"compact"``: float64 values, of which every bit is kept.

    `values` is any 1-D sequence of numbers, and is copied. `None` and `pd.NA` become NaN. An integer that a
    double cannot hold raises `ValueError`.

    >>> values = CompactArray([21.5, None, 19.25])
    >>> values[1] = 20
    >>> values.tolist()
    [21.5, 20.0, 19.25]
    """

    _dtype = FLOAT


class CompactIntArray(ColumnArray):
    """The array of the dtype ``"compact_int"``: int64 values.

    `values` is any 1-D sequence of whole numbers, and is copied. Any other value raises `ValueError`.
    Arithmetic gives int64, so nothing overflows sooner than it would there.

    >>> months = CompactIntArray([1, 12])
    >>> (months * 10**9).tolist()
    [1000000000, 12000000000]
    >>> months.shift(1).dtype
    compact
    """

    _dtype = INTEGER


ColumnDtype._array_type = ColumnArray
CompactDtype._array_type = CompactArray
CompactIntDtype._array_type = CompactIntArray
