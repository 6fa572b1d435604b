from collections.abc import Callable, Sequence
from typing import Any, Generic, Self, TypeAlias, TypeVar, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "IntStore",
    "Store",
    "Switch",
    "__version__",
    "after_fork_in_child",
    "after_fork_in_parent",
    "before_fork",
]
__version__: str

_Span: TypeAlias = tuple[int, int]

def before_fork() -> None:
    """Waits until no other thread is inside a store, and keeps it so until one of the next two is called."""

def after_fork_in_parent() -> None: ...
def after_fork_in_child() -> None: ...

class Switch:
    """A callable that passes its arguments to `choose`, and then to the function that `choose` returns."""

    def __new__(cls, choose: Callable[..., Callable[..., Any]]) -> Self: ...
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...

_Code = TypeVar("_Code", np.float64, np.int64)
_Value = TypeVar("_Value", float, int)

class _Codes(Generic[_Code, _Value]):
    """What both stores have. Each is a vector behind a lock.

    A span is a start and an end. Arrays are contiguous and 1-D.
    """

    def __new__(cls) -> Self:
        """An empty store."""
    @classmethod
    def of(cls, values: NDArray[_Code]) -> Self:
        """A store of these values."""
    @classmethod
    def concat(cls, parts: Sequence[tuple[Self, _Span]]) -> Self:
        """A copy of the parts, one after another."""
    @classmethod
    def load(cls, bytes: NDArray[np.uint8]) -> Self:
        """What `save` wrote. Damaged input raises `ValueError`."""
    def save(self, span: _Span) -> NDArray[np.uint8]:
        """The span in the crate's stored form."""
    def __len__(self) -> int: ...
    def nbytes(self) -> int:
        """The memory that the codes and their tables occupy."""
    def width(self) -> int:
        """The least of 1, 2, 4 and 8 bytes that holds `bits`."""
    def bits(self) -> int:
        """The bits of one code, or 64 for plain doubles. For blocks it is their mean, as a whole number."""
    def scheme(self) -> str | None:
        """The name of the way in which codes stand for values, if there are codes."""
    def get(self, index: int) -> _Value: ...
    def decode(self, start: int, out: NDArray[_Code]) -> None:
        """Fills `out` with the values from `start` on."""
    def copy(self, span: _Span) -> Self: ...
    def take(self, span: _Span, indices: NDArray[np.uintp], fill: _Value | None) -> Self:
        """The values at signed `indices`: -1 gives `fill`, or with no `fill` the last value."""
    def filter(self, span: _Span, mask: NDArray[np.uint8]) -> Self: ...
    def min(self, span: _Span) -> _Value | None:
        """The least value that is not NaN; -0 is less than +0."""
    def max(self, span: _Span) -> _Value | None:
        """The greatest value that is not NaN; +0 is greater than -0."""
    def set_run(self, start: int, values: NDArray[_Code]) -> None: ...
    def set_each(self, indices: NDArray[np.uintp], values: NDArray[_Code]) -> None:
        """Writes one value for each index, or the same one at all."""
    def append(self, values: NDArray[_Code]) -> None: ...
    def truncate(self, len: int) -> None:
        """Drops the values from `len` on, and returns their memory."""
    def shrink(self) -> None:
        """Chooses the codes afresh, and returns the memory that is not needed."""

@final
class Store(_Codes[np.float64, float]):
    """A `CompactVec` with `Options::packed()`.

    An `out` of booleans must be initialised, as to Rust a byte other than 0 and 1 is no boolean.
    """

    @staticmethod
    def piecewise() -> Store:
        """An empty store that is quicker to append pieces to. It has its final form only after `shrink`."""
    def negative(self, span: _Span) -> Store: ...
    def absolute(self, span: _Span) -> Store: ...
    def sum(self, span: _Span, skip_nan: bool, run: int | None = None) -> float:
        """The sum in NumPy's order: pairwise within each `run` of values, or within the whole span."""
    def count_nan(self, span: _Span) -> int: ...
    def is_nan(self, span: _Span, out: NDArray[np.bool_]) -> None: ...
    def compare(self, span: _Span, ufunc: str, other: float, out: NDArray[np.bool_]) -> None:
        """Compares each value with `other`, as NumPy's ufunc of that name does."""
    def compare_pairs(
        self, start: int, ufunc: str, other: Store, other_start: int, out: NDArray[np.bool_]
    ) -> None:
        """Compares the values from `start` on with those of another store, from its own start on."""
    def set(self, index: int, value: float) -> None: ...

@final
class IntStore(_Codes[np.int64, int]):
    """A `PackedInts<i64>`."""

    def sum(self, span: _Span) -> int:
        """The exact sum."""
    def within(self, start: int, low: int, high: int, out: NDArray[np.bool_]) -> None:
        """Marks the values from `start` on that are from `low` to `high`."""
    def first_seen(self, span: _Span, limit: int) -> NDArray[np.int64]:
        """The distinct values, in the order in which they first appear. Each is from 0 to below `limit`."""
