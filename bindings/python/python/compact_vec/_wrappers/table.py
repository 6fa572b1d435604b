"""Every function of pandas and pyarrow that this package replaces, with when and why."""

from __future__ import annotations

import functools
import importlib

from .._dtype import ColumnDtype
from .._io.csv_dtypes import read_with_compact_dtypes
from .._version import PANDAS_VERSION
from . import files, keys, plain, rows, writes
from .accessors import Accessor
from .wrap import (
    Occasion,
    Wrapper,
    first_is_compact,
    first_is_compact_dtype,
    holds_compact,
    second_is_compact,
    switching,
)

_BLOCKS = "pandas.core.internals.blocks"
_MANAGERS = "pandas.core.internals.managers"
_TIMES = "pandas.core.arrays.datetimelike"
_MERGE = "pandas.core.reshape.merge:_MergeOperation"
_GROUP_BY = "pandas.core.groupby.groupby:GroupBy"


def _has_pyarrow() -> bool:
    try:
        importlib.import_module("pyarrow")
    except ImportError:
        return False
    return True


_ARROW = _has_pyarrow()
_decoding_first = switching(first_is_compact, plain.with_first_plain)
_decoding_second = switching(second_is_compact, plain.with_second_plain)

WRAPPERS = [
    Wrapper(
        ["pandas.io.parsers.readers:_read"],
        "import",
        switching(files.asks_for_compact, read_with_compact_dtypes),
        "`read_csv` would ignore `thousands`, `decimal` and numeric `na_values` for a compact `dtype`",
        is_vital=True,
    ),
    Wrapper(
        ["pyarrow.pandas_compat:_get_extension_dtypes"] if _ARROW else [],
        "import",
        switching(files.has_marks, files.read_marks),
        "Columns that were written compact would come back plain",
    ),
    Wrapper(
        ["pyarrow.pandas_compat:get_column_metadata"] if _ARROW else [],
        "any column",
        switching(files.describes_compact, files.describe),
        "Parquet and Feather files would not open without this package",
        is_vital=True,
    ),
    Wrapper(
        [f"{_BLOCKS}:get_values_for_csv"],
        "any column",
        _decoding_first,
        "`to_csv` would ignore `date_format`, and give a float32 more digits",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.io.formats.format:format_array"],
        "any column",
        _decoding_first,
        "Printing would not line up the decimal points",
    ),
    Wrapper(
        ["pandas.core.methods.describe:describe_numeric_1d"],
        "any column",
        _decoding_first,
        "`describe` would give `Float64`, and fail for durations",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.algorithms:diff"],
        "any column",
        switching(first_is_compact, plain.diff),
        "`diff` would subtract floats, which rounds large integers",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.algorithms:isin"],
        "any column",
        _decoding_second,
        "`isin` of plain dates would find none of them among compact ones",
        is_vital=True,
    ),
    Wrapper(
        [f"{_TIMES}:ensure_arraylike_for_datetimelike"],
        "any column",
        _decoding_first,
        "`to_timedelta` would fail",
    ),
    Wrapper(
        ["pandas:DataFrame.select_dtypes"],
        "any column",
        switching(holds_compact, plain.select_dtypes),
        "Asking for dates or strings would leave out the compact ones, and so would `describe`",
        is_vital=True,
    ),
    Wrapper(
        ["pandas:DataFrame.to_dict"],
        "any column",
        switching(plain.lists_compact, plain.with_plain_frame),
        '`to_dict("list")` would make floats of nullable integers that have gaps',
        is_vital=True,
    ),
    Wrapper(
        [f"{_MANAGERS}:ensure_np_dtype"],
        "any column",
        switching(first_is_compact_dtype, plain.with_plain_dtype),
        "`DataFrame.values` would give objects",
        is_vital=True,
    ),
    Wrapper(
        ["pandas:DataFrame._reduce"],
        "any column",
        switching(rows.reduces_across, rows.reduce),
        "Sums along rows would add in another order, and `bool_only` would leave out compact booleans",
        is_vital=True,
    ),
    Wrapper(
        ["pandas:DataFrame.transpose"],
        "any column",
        switching(rows.is_long_and_all_compact, rows.on_plain_rows),
        "`.T`, and `cumsum` or `ffill` along rows, would make an array of each row",
    ),
    Wrapper(
        ["pandas:DataFrame.apply"],
        "any column",
        switching(rows.applies_to_rows, rows.on_plain_rows),
        "`apply` along rows would encode each row, which takes ten times as long",
    ),
    Wrapper(
        [f"{_GROUP_BY}._cython_agg_general"] if PANDAS_VERSION >= (3, 1) else [],
        "any column",
        switching(keys.reads_compact, keys.aggregate),
        "Sums over sorted keys would have other last bits, beside a column that has a NaN",
        is_vital=True,
    ),
    Wrapper(
        [f"{_MERGE}._get_merge_keys"],
        "any column",
        switching(keys.merges_compact, keys.merge_keys),
        "Merges would refuse a plain key beside a compact one",
        is_vital=True,
    ),
    Wrapper(
        [f"{_MERGE}._maybe_add_join_keys"],
        "any column",
        switching(keys.merges_compact, keys.join_keys),
        "An outer merge would make floats of integer keys, and `keep_compact` would miss the new columns",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.generic:NDFrame._inplace_method"],
        "any column",
        switching(holds_compact, writes.in_place),
        "`+=` and its like would leave a plain column",
    ),
    Wrapper(
        [f"{_BLOCKS}:ExtensionBlock.{name}" for name in ("setitem", "putmask", "replace")],
        "any column",
        switching(first_is_compact, writes.widening),
        "Integers would refuse a NaN, where plain ones become floats",
    ),
    Wrapper(
        [
            f"{module}:np_can_hold_element"
            for module in (_BLOCKS, _MANAGERS if PANDAS_VERSION >= (3, 0) else "pandas.core.internals.base")
        ],
        "any column",
        _decoding_second,
        "A plain column would refuse compact values that have a NaN",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.indexing:maybe_promote"] if PANDAS_VERSION < (3, 0) else [],
        "any column",
        switching(first_is_compact_dtype, writes.promoted),
        "In pandas 2, writing under a new label of a series would fail, or take a number for a date",
        is_vital=True,
    ),
    Wrapper(
        ["pandas:Series.dt"],
        "times",
        functools.partial(Accessor, "dt"),
        "pandas offers `.dt` only for its own dtypes",
    ),
    Wrapper(
        ["pandas.core.tools.datetimes:_convert_listlike_datetimes"],
        "times",
        _decoding_first,
        "`to_datetime` would make an object of each date, and pandas 2 would change their unit",
        is_vital=True,
    ),
    Wrapper(
        [f"{_TIMES}:DatetimeLikeArrayMixin._validate_listlike"],
        "times",
        _decoding_second,
        "A plain column of dates would refuse compact ones",
    ),
    Wrapper(
        [f"pandas.core.methods.selectn:SelectN.{name}" for name in ("nlargest", "nsmallest")],
        "times",
        switching(plain.selects_from_compact, plain.with_plain_times),
        "`nlargest` and `nsmallest` would refuse dates",
    ),
    Wrapper(
        ["pandas.core.tools.numeric:ensure_object"],
        "times",
        switching(first_is_compact, plain.times_as_numbers),
        "`to_numeric` would refuse dates and durations, or make NaN of them",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.window.rolling:BaseWindow._prep_values"],
        "times",
        _decoding_second,
        "`rolling`, `expanding` and `ewm` would take dates for numbers, where pandas refuses",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.io.sql:SQLTable.insert_data"],
        "times",
        switching(files.inserts_compact, files.insert_plain),
        "`to_sql` would fail for dates and durations",
    ),
    Wrapper(
        ["pandas:Series.str"],
        "text",
        functools.partial(Accessor, "str"),
        "pandas offers `.str` only for its own dtypes",
    ),
    Wrapper(
        [f"{_BLOCKS}:ExtensionBlock.{name}" for name in ("_replace_regex", "replace_list")],
        "text",
        switching(writes.replaces_patterns, writes.on_plain_block),
        "`replace` would pass over some regular expressions",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.reshape.encoding:is_object_dtype"],
        "text",
        switching(first_is_compact_dtype, plain.is_text_dtype),
        "`get_dummies` would leave text as it is",
        is_vital=True,
    ),
    Wrapper(
        ["pandas.core.window.rolling:BaseWindow._apply_columnwise", f"{_GROUP_BY}._transform"],
        "keep_compact",
        switching(keys.is_keeping, keys.keep_result),
        "The results of `rolling`, `expanding`, `ewm` and a grouping's `transform` would be plain",
    ),
]


@functools.cache
def install(occasion: Occasion) -> None:
    """Replaces the functions that must be replaced from this occasion on."""
    for wrapper in WRAPPERS:
        if wrapper.occasion == occasion:
            wrapper.install()


def install_for(dtype: ColumnDtype) -> None:
    """Replaces the functions that a column of this dtype needs."""
    install("any column")
    if dtype.kind in "mM":
        install("times")
    elif dtype.kind in "UO":
        install("text")
