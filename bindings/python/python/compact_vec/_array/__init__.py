"""The array classes."""

from .methods import CompactArray

__all__ = ["CompactArray"]
