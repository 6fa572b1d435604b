"""The array class. `array` has its state, and each of four other modules a group of its methods."""

from .array import ColumnArray, CompactArray, CompactIntArray

__all__ = ["ColumnArray", "CompactArray", "CompactIntArray"]
