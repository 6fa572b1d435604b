"""The two dtypes."""

from __future__ import annotations

import builtins
from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np
from pandas.api.extensions import ExtensionDtype, register_extension_dtype
from pandas.core.dtypes.cast import find_common_type  # type: ignore[attr-defined]

# What is called whenever a dtype is unpickled. Higher modules add to it, so this one need not import them.
ON_UNPICKLING: list[Callable[[], None]] = []


class BaseDtype(ExtensionDtype):
    """What the two dtypes share. Each stands for a NumPy dtype, whose results it gives."""

    na_value = np.nan
    itemsize = 8  # of a decoded value
    _is_numeric = True
    _plain: ClassVar[np.dtype[Any]]
    # The array class enters itself here, so that this module need not import it.
    _array_type: ClassVar[builtins.type[Any]]

    def __repr__(self) -> str:
        return self.name

    def __eq__(self, other: object) -> bool:
        # pandas compares the dtype with itself for each column of most operations.
        return other is self or super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), True  # any state at all, so that `__setstate__` is called

    def __setstate__(self, state: object) -> None:
        for hook in ON_UNPICKLING:
            hook()

    @classmethod
    def construct_array_type(cls) -> builtins.type[Any]:
        """The class of the arrays that have this dtype."""
        return cls._array_type

    def _get_common_dtype(self, dtypes: list[Any]) -> Any:
        """The two dtypes together make compact floats. Beside other dtypes, they count as plain."""
        if all(isinstance(dtype, BaseDtype) for dtype in dtypes):
            return FLOAT if FLOAT in dtypes else INTEGER
        return find_common_type([plain_dtype(dtype) for dtype in dtypes])

    def __from_arrow__(self, array: Any) -> Any:
        return self._array_type._from_arrow(array)


@register_extension_dtype
class CompactDtype(BaseDtype):
    """The dtype ``"compact"``: float64 values in as few bits as they need. NaN is the missing value."""

    name = "compact"
    type = np.float64
    kind = "f"
    _plain = np.dtype(np.float64)


@register_extension_dtype
class CompactIntDtype(BaseDtype):
    """The dtype ``"compact_int"``: int64 values from -2**53 to 2**53, in as few bits as they need.

    Like int64 it holds no missing value. An operation that brings one in gives the dtype ``"compact"``.
    """

    name = "compact_int"
    type = np.int64
    kind = "i"
    _plain = np.dtype(np.int64)


FLOAT = CompactDtype()
INTEGER = CompactIntDtype()


def is_compact(values: object) -> bool:
    """Whether an array, series or index has either dtype."""
    return isinstance(getattr(values, "dtype", None), BaseDtype)


def plain_dtype(dtype: Any) -> Any:
    """The NumPy dtype that a compact dtype stands for. Any other dtype is returned as it is."""
    return dtype._plain if isinstance(dtype, BaseDtype) else dtype


def decoded(values: Any) -> Any:
    """A compact array, series or index as a NumPy array. Anything else is returned as it is."""
    return values.to_numpy() if is_compact(values) else values
