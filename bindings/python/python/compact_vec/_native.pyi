from collections.abc import Sequence
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["Store", "__version__", "after_fork_in_child", "after_fork_in_parent", "before_fork"]
__version__: str

_Span: TypeAlias = tuple[int, int]

def before_fork() -> None:
    """Waits until no other thread is inside a store, and keeps it so until one of the next two is called."""

def after_fork_in_parent() -> None: ...
def after_fork_in_child() -> None: ...

@final
class Store:
    """A `CompactVec` behind a lock. A span is a start and an end; arrays are contiguous and 1-D.

    An `out` of booleans must be initialised, as to Rust a byte other than 0 and 1 is no boolean.
    """

    def __new__(cls) -> Store:
        """An empty store."""
    @staticmethod
    def piecewise() -> Store:
        """An empty store that is quicker to append pieces to. It has its final form only after `shrink`."""
    @staticmethod
    def concat(parts: Sequence[tuple[Store, _Span]]) -> Store:
        """A copy of the parts, one after another."""
    @staticmethod
    def load(bytes: NDArray[np.uint8]) -> Store:
        """What `save` wrote. Damaged input raises `ValueError`."""
    def save(self, span: _Span) -> NDArray[np.uint8]:
        """The span in the crate's stored form."""
    def __len__(self) -> int: ...
    def nbytes(self) -> int:
        """The memory that the codes and their tables occupy."""
    def width(self) -> int:
        """The least of 1, 2, 4 and 8 bytes that holds one code. Plain doubles take 8."""
    def bits(self) -> int:
        """The bits of one code, or 64 for plain doubles."""
    def scheme(self) -> str | None:
        """The name of the way in which codes stand for values, if there are codes."""
    def get(self, index: int) -> float: ...
    def decode(self, start: int, out: NDArray[np.float64]) -> None:
        """Fills `out` with the values from `start` on."""
    def decode_whole(self, start: int, out: NDArray[np.int64]) -> None:
        """As `decode`, for values that are whole numbers."""
    def copy(self, span: _Span) -> Store: ...
    def negative(self, span: _Span, is_whole: bool) -> Store: ...
    def absolute(self, span: _Span) -> Store: ...
    def take(self, span: _Span, indices: NDArray[np.uintp], fill: float | None) -> Store:
        """The values at signed `indices`: -1 gives `fill`, or with no `fill` the last value."""
    def filter(self, span: _Span, mask: NDArray[np.uint8]) -> Store: ...
    def sum(self, span: _Span, skip_nan: bool, run: int | None = None) -> float:
        """The sum in NumPy's order: pairwise within each `run` of values, or within the whole span."""
    def sum_whole(self, span: _Span) -> float | None:
        """The exact sum of whole numbers, unless they are so large that doubles might round it."""
    def min(self, span: _Span) -> float | None:
        """The least value that is not NaN; -0 is less than +0."""
    def max(self, span: _Span) -> float | None:
        """The greatest value that is not NaN; +0 is greater than -0."""
    def count_nan(self, span: _Span) -> int: ...
    def is_nan(self, span: _Span, out: NDArray[np.bool_]) -> None: ...
    def compare(self, span: _Span, ufunc: str, other: float, out: NDArray[np.bool_]) -> None:
        """Compares each value with `other`, as NumPy's ufunc of that name does."""
    def compare_pairs(
        self, start: int, ufunc: str, other: Store, other_start: int, out: NDArray[np.bool_]
    ) -> None:
        """Compares the values from `start` on with those of another store, from its own start on."""
    def set(self, index: int, value: float) -> None: ...
    def set_run(self, start: int, values: NDArray[np.float64]) -> None: ...
    def set_each(self, indices: NDArray[np.uintp], values: NDArray[np.float64]) -> None:
        """Writes one value for each index, or the same one at all."""
    def append(self, values: NDArray[np.float64]) -> None: ...
    def truncate(self, len: int) -> None:
        """Drops the values from `len` on, and returns their memory."""
    def shrink(self) -> None:
        """Chooses the codes afresh, and returns the memory that is not needed."""
