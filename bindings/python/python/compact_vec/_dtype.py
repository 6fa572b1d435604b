"""The dtype."""

from __future__ import annotations

import builtins
import importlib
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from pandas.api.extensions import ExtensionDtype, register_extension_dtype

if TYPE_CHECKING:
    from ._array import CompactArray

# The dtype's name in Parquet and Feather files. NumPy takes it for float64, so pandas opens those files
# without this package; and NumPy never writes it, so with the package it can stand for the dtype.
PORTABLE_NAME = "|f8"


@register_extension_dtype
class CompactDtype(ExtensionDtype):
    """The dtype ``"compact"``: float64 values in 1, 2, 4 or 8 bytes each. NaN is the missing value."""

    name = "compact"
    type = np.float64
    kind = "f"
    na_value = np.nan
    itemsize = 8  # of a decoded value
    _is_numeric = True

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (), True  # any state at all, so that `__setstate__` is called

    def __setstate__(self, state: object) -> None:
        # A Dask worker or scheduler on another machine first meets the dtype in a pickle.
        if "dask.dataframe" in sys.modules and "compact_vec.dask" not in sys.modules:
            importlib.import_module("compact_vec.dask")

    @classmethod
    def construct_array_type(cls) -> builtins.type[CompactArray]:
        """The class of the arrays that have this dtype."""
        from ._array import CompactArray

        return CompactArray

    @classmethod
    def construct_from_string(cls, string: str) -> ExtensionDtype:
        """The dtype, if `string` names it; otherwise raises `TypeError`."""
        is_portable = isinstance(string, str) and string == PORTABLE_NAME
        return cls() if is_portable else super().construct_from_string(string)

    def _get_common_dtype(self, dtypes: list[Any]) -> Any:
        """Beside any other dtype, this one counts as float64."""
        if all(isinstance(dtype, CompactDtype) for dtype in dtypes):
            return self
        from ._wrappers.install import common_dtype

        return common_dtype(
            [np.dtype(float) if isinstance(dtype, CompactDtype) else dtype for dtype in dtypes]
        )

    def __from_arrow__(self, array: Any) -> CompactArray:
        from ._io.from_arrow import array_from_arrow

        return array_from_arrow(array)


DTYPE = CompactDtype()


def is_compact(values: object) -> bool:
    """Whether an array, series or index has the dtype."""
    return isinstance(getattr(values, "dtype", None), CompactDtype)
