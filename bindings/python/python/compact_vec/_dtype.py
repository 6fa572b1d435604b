"""The family of dtypes ``"compact[DTYPE]"``."""

from __future__ import annotations

import builtins
import functools
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionDtype, register_extension_dtype
from pandas.api.types import pandas_dtype

from ._index import Index, PlainIndex
from ._plain import OBJECT, has_compact_form, is_time, may_be_text

# Higher modules add to these lists, so that this one need not import them.
# What is called whenever a dtype is unpickled.
ON_UNPICKLING: list[Callable[[], None]] = []
# What is called with its dtype whenever an array is made from plain values or from a pickle.
ON_NEW_ARRAY: list[Callable[[ColumnDtype], None]] = []


@register_extension_dtype
class ColumnDtype(ExtensionDtype):
    """The dtype ``"compact[DTYPE]"``: the values of the dtype `plain`, in less memory and with its results.

    `plain` is one of NumPy's integers and floats, ``bool``, one of pandas' nullable dtypes, ``datetime64``
    with any unit and zone, ``timedelta64``, one of pandas' strings, or ``object``.

    >>> ColumnDtype("datetime64[us, UTC]")
    compact[datetime64[us, UTC]]
    >>> ColumnDtype("int64"), ColumnDtype("Int8").plain
    (compact_int, Int8Dtype())
    """

    plain: Any
    # The array class enters itself here, so that this module need not import it.
    _array_type: ClassVar[builtins.type[Any]]
    _index_class: ClassVar[builtins.type[Any]] = PlainIndex
    _metadata: tuple[str, ...] = ("plain",)

    def __new__(cls, plain: Any = None) -> ColumnDtype:
        """The dtype for `plain`. Those for float64 and int64 have classes of their own."""
        if cls is not ColumnDtype:
            return super().__new__(cls)
        if plain is None:
            raise TypeError("ColumnDtype needs the plain dtype that it is to stand for")
        plain = plain_dtype(pandas_dtype(plain))
        if isinstance(plain, np.dtype):
            if plain in _NAMED:
                return _NAMED[plain]
            plain = OBJECT if plain == np.dtype(str) else plain  # what "str" means before pandas 3
        if not has_compact_form(plain):
            raise TypeError(f"the dtype {plain} has no compact form")
        dtype = super().__new__(cls)
        dtype.plain = plain
        return dtype

    @classmethod
    def construct_from_string(cls, string: str) -> ColumnDtype:
        """The dtype of a name such as ``"compact[int32]"``."""
        if not isinstance(string, str):
            raise TypeError(f"'construct_from_string' expects a string, got {type(string)}")
        if string in ("compact", "compact_int"):
            dtype = FLOAT if string == "compact" else INTEGER
        elif string.startswith("compact[") and string.endswith("]"):
            dtype = ColumnDtype(string[len("compact[") : -1])
        else:
            dtype = None
        if not isinstance(dtype, cls):
            raise TypeError(f"Cannot construct a '{cls.__name__}' from '{string}'")
        return dtype

    @classmethod
    def construct_array_type(cls) -> builtins.type[Any]:
        """The class of the arrays that have this dtype."""
        return cls._array_type

    @property
    def name(self) -> str:  # type: ignore[override]
        """The name by which `astype` knows the dtype."""
        return f"compact[{self.plain}]"

    @property
    def type(self) -> builtins.type[Any]:  # type: ignore[override]
        """The class of one value."""
        if is_time(self.plain):
            return pd.Timestamp if self.plain.kind == "M" else pd.Timedelta
        scalar: builtins.type[Any] = object if self.plain == OBJECT else self.plain.type
        return scalar

    @property
    def kind(self) -> str:  # type: ignore[override]
        """NumPy's letter for the kind of value. pandas knows strings of other packages by "U"."""
        return "U" if isinstance(self.plain, pd.StringDtype) else str(self.plain.kind)

    @property
    def na_value(self) -> Any:
        """The missing value. Where the plain dtype has none, it is the NaN that pandas would bring in."""
        return pd.NaT if is_time(self.plain) else getattr(self.plain, "na_value", np.nan)

    @property
    def itemsize(self) -> int:
        """The bytes of a decoded value, or of a pointer to it."""
        return 8 if may_be_text(self.plain) or is_time(self.plain) else int(self.plain.itemsize)

    @property
    def index_class(self) -> builtins.type[Any]:
        """What pandas calls to make an index of this dtype."""
        return self._index_class

    @property
    def _is_numeric(self) -> bool:
        return self.kind in "biuf"

    @property
    def _is_boolean(self) -> bool:
        return self.kind == "b"

    def __repr__(self) -> str:
        return self.name

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ColumnDtype):
            # pandas compares the dtype with itself for each column of most operations.
            return other is self or (type(self.plain) is type(other.plain) and self.plain == other.plain)
        return isinstance(other, str) and (other == self.name or super().__eq__(other))

    def __hash__(self) -> int:
        return hash(self.name if type(self) is not ColumnDtype else self.plain)

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self.plain,) if type(self) is ColumnDtype else ()
        return type(self), arguments, True  # any state at all, so that `__setstate__` is called

    def __setstate__(self, state: object) -> None:
        for hook in ON_UNPICKLING:
            hook()

    def _get_common_dtype(self, dtypes: list[Any]) -> Any:
        """Compact dtypes together make a compact one. Beside other dtypes, they count as plain."""
        if all(dtype == self for dtype in dtypes):
            return self
        if any(isinstance(dtype, pd.CategoricalDtype) for dtype in dtypes):
            return None  # pandas then asks again, with the dtype of the categories
        common = _common_dtype(*map(plain_dtype, dtypes))
        are_compact = all(isinstance(dtype, ColumnDtype) for dtype in dtypes)
        return (
            ColumnDtype(common) if are_compact and common != OBJECT and has_compact_form(common) else common
        )

    def __from_arrow__(self, array: Any) -> Any:
        return self._array_type._from_arrow(array, self)


class CompactDtype(ColumnDtype):
    """The dtype ``"compact"``, which is ``"compact[float64]"``. NaN is the missing value."""

    name = "compact"
    type = np.float64
    kind = "f"
    na_value = np.nan
    plain = np.dtype(np.float64)
    _index_class = Index


class CompactIntDtype(ColumnDtype):
    """The dtype ``"compact_int"``, which is ``"compact[int64]"``.

    Like int64 it holds no missing value. An operation that brings one in gives the dtype ``"compact"``.
    """

    name = "compact_int"
    type = np.int64
    kind = "i"
    na_value = np.nan
    plain = np.dtype(np.int64)
    _index_class = Index


FLOAT: ColumnDtype = CompactDtype()
INTEGER: ColumnDtype = CompactIntDtype()
_NAMED = {dtype.plain: dtype for dtype in (FLOAT, INTEGER)}


@functools.lru_cache(typed=True)
def _common_dtype(*dtypes: Any) -> Any:
    return pd.concat([pd.Series([], dtype=dtype) for dtype in dtypes]).dtype


def compact_dtype_named(dtype: Any) -> ColumnDtype | None:
    """The compact dtype that an argument such as `astype`'s means, if it means one."""
    if isinstance(dtype, str) and dtype.startswith("compact"):
        return ColumnDtype.construct_from_string(dtype)
    return dtype if isinstance(dtype, ColumnDtype) else None


def is_compact(values: object) -> bool:
    """Whether an array, series or index has a compact dtype."""
    return isinstance(getattr(values, "dtype", None), ColumnDtype)


def plain_dtype(dtype: Any) -> Any:
    """The dtype that a compact dtype stands for. Any other dtype is returned as it is."""
    return dtype.plain if isinstance(dtype, ColumnDtype) else dtype


def decoded(values: Any) -> Any:
    """A compact array, series or index as a plain array. Anything else is returned as it is."""
    return getattr(values, "array", values)._decode() if is_compact(values) else values
