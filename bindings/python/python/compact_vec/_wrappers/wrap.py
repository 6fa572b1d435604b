"""Putting a wrapper in the place of a function."""

from __future__ import annotations

import dataclasses
import functools
import types
import warnings
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

from .._dtype import ColumnDtype, is_compact
from .._native import Switch
from .._private import find, owner_of

Function: TypeAlias = Callable[..., Any]
# What makes a wrapper necessary: importing the package, or the first of these things in the process.
Occasion: TypeAlias = Literal["import", "any column", "times", "text", "keep_compact"]


@dataclasses.dataclass
class Wrapper:
    """A row of the table: the functions that are replaced for one reason."""

    names: list[str]
    occasion: Occasion
    # Makes the replacement from the original.
    replace: Callable[[Any], Any]
    # What would happen without it. The manual has the same words.
    reason: str
    # Whether an answer could be wrong without it, with no error.
    is_vital: bool = False

    def __post_init__(self) -> None:
        self._waiting = [name for name in self.names if find(name, is_vital=self.is_vital) is not None]

    def install(self) -> None:
        """Replaces the functions, unless that has been done."""
        for name in self._waiting:
            if (original := find(name, is_vital=self.is_vital)) is not None:
                setattr(*owner_of(name), self.replace(original))
        self._waiting = []


class _Replacement(Switch):
    """Acts as the function that it replaces. It is native code, and so is not on Python's stack.

    That matters because pandas blames a warning on the nearest caller outside pandas.
    """

    __qualname__: str

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        return self if instance is None else types.MethodType(self, instance)

    def __reduce__(self) -> str:
        return self.__qualname__


def switching(when: Callable[..., bool], wrapper: Function) -> Callable[[Function], Function]:
    """A `replace` that sends some calls to `wrapper`, with the original as the first argument.

    `when` gets the arguments of each call, and must cost next to nothing. If it is false the original runs.
    """

    def replace(original: Function) -> Function:
        wrapped = functools.partial(wrapper, original)

        def choose(*args: Any, **kwargs: Any) -> Function:
            try:
                return wrapped if when(*args, **kwargs) else original
            except (AttributeError, TypeError) as error:  # a later pandas must still work on plain columns
                message = f"compact_vec cannot follow {original.__name__}, so answers may be wrong: {error}"
                warnings.warn(message, RuntimeWarning, stacklevel=1)
                return original

        return functools.update_wrapper(_Replacement(choose), original)

    return replace


def holds_compact(data: Any, /, *args: Any, **kwargs: Any) -> bool:
    """Whether a frame or series has a compact column. It ignores other arguments, to serve as a `when`."""
    return any(isinstance(dtype, ColumnDtype) for dtype in dtypes_in(data))


def dtypes_in(data: Any) -> list[Any]:
    """The dtypes of a frame or series. Its blocks, if it has any, tell far quicker than `dtypes`."""
    try:
        return [block.dtype for block in data._mgr.blocks]
    except AttributeError:
        return [data.dtype] if data.ndim == 1 else list(data.dtypes)


def first_is_compact(first: Any = None, /, *args: Any, **kwargs: Any) -> bool:
    """A `when` for a function whose first argument is an array, a series or a block."""
    return is_compact(first)


def second_is_compact(first: Any = None, second: Any = None, /, *args: Any, **kwargs: Any) -> bool:
    """As `first_is_compact`."""
    return is_compact(second)


def first_is_compact_dtype(first: Any = None, /, *args: Any, **kwargs: Any) -> bool:
    """A `when` for a function whose first argument is a dtype."""
    return isinstance(first, ColumnDtype)
