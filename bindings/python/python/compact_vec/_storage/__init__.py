"""How plain values become the codes in a store, and back. Nothing here knows of compact arrays."""

from .arrow import BATCH, append_arrow, column_from_arrow
from .builders import Builder, TextBuilder, builder_for, column_of, joined, loaded
from .column import BLOCK, LEAST, Column
from .rows import Rows
from .text import Text, concatenated, index_type

__all__ = [
    "BATCH",
    "BLOCK",
    "LEAST",
    "Builder",
    "Column",
    "Rows",
    "Text",
    "TextBuilder",
    "append_arrow",
    "builder_for",
    "column_from_arrow",
    "column_of",
    "concatenated",
    "index_type",
    "joined",
    "loaded",
]
