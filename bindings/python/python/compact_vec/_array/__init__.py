"""The two array classes, and the chain of base classes that they share.

In order, each adding to the one before: `base`, `indexing`, `operators`, `reductions`, `methods`.
"""

from .arrays import CompactArray, CompactIntArray
from .base import BaseArray

__all__ = ["BaseArray", "CompactArray", "CompactIntArray"]
