"""What pandas makes when a compact column becomes an index. A dtype names its class in `index_class`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._private import find

# The methods that the classes below override, and that pandas must therefore still call.
for _name in ("_simple_new", "_engine_type", "_get_engine_target", "_can_use_libjoin"):
    find(f"pandas:Index.{_name}", is_vital=True)


class PlainIndex(pd.Index):
    """Has no instances: asked for one, it gives the index of the plain values.

    Resampling and looking up a date need a real `DatetimeIndex`, and pandas keeps a plain copy of any index
    once a label is looked up, so little would be saved.
    """

    @classmethod
    def _simple_new(cls, values: Any, name: Any = None, refs: Any = None) -> Any:
        plain = values._decode()
        dtype = np.float32 if plain.dtype == np.float16 else plain.dtype  # pandas has no index of float16
        return pd.Index(plain, dtype=dtype, name=name, copy=False)


class Index(pd.Index):
    """An index of ``"compact"`` or ``"compact_int"``. It looks labels up as numbers, not as objects."""

    _can_use_libjoin = False

    @classmethod
    def _simple_new(cls, values: Any, *args: Any, **kwargs: Any) -> Any:
        # pandas makes some results in the class of their operand, whatever their dtype.
        is_compact = getattr(values.dtype, "index_class", None) is cls
        maker: Any = super() if is_compact else pd.Index
        return maker._simple_new(values, *args, **kwargs)

    def __reduce__(self) -> tuple[Any, ...]:
        # This is how pandas pickles its own index, so pickles do not name this class.
        return pd.Index, (self.array, None, False, self.name)

    @property
    def _engine_type(self) -> Any:
        plain: Any = pd.Index(np.empty(0, self.dtype.type))
        return plain._engine_type

    def _get_engine_target(self) -> Any:
        return self.to_numpy()
