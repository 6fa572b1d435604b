"""pandas' own tests of an extension array, on the other kinds of column."""

import operator

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from kinds import assert_as_plain
from pandas.tests.extension import base
from support import PANDAS
from test_conformance import *  # noqa: F403 (the fixtures)
from test_conformance import LENGTH, WITH_GAPS

del TestCompactArray, TestCompactIntArray  # noqa: F821

# For each kind: its plain dtype, and a function from the numbers 1, 2, 3 and so on to rising values.
KINDS = {
    "int16": ("int16", int),
    "float32": ("float32", lambda number: number * 1.25),
    "bool": ("bool", lambda number: number > 1),
    "Int64": ("Int64", int),
    "zoned": ("datetime64[us, Europe/Oslo]", lambda number: pd.Timestamp(number * 10**15, tz="Europe/Oslo")),
    "timedelta": ("timedelta64[ns]", lambda number: pd.Timedelta(days=number)),
    "str": (pd.Series(["a"]).dtype, lambda number: f"word {number:03}"),
}

ARITHMETIC = "arith_series_with_scalar arith_frame_with_scalar arith_series_with_array"
# The tests that expect what a kind does not do: why, for which kinds, and which tests.
SKIPPED = [
    ("labels are plain", KINDS, "index_from_array index_from_listlike_with_dtype groupby_extension_agg"),
    ("this kind has no missing value", ["int16", "bool"], WITH_GAPS + " concat_with_reindex"),
    ("pandas refuses to divide booleans, but NumPy is asked", ["bool"], ARITHMETIC),
    ("the plain dtype fails it too", ["zoned", "timedelta"], "EA_types json_roundtrip plot_on_x_axis"),
    ("the plain dtype fails it too", ["timedelta"], "astype_str astype_string plot_on_y_axis"),
    ("the plain dtype fails it too", ["str"], "is_not_string_type plot_on_y_axis"),
]
if PANDAS < (3, 0):
    SKIPPED += [
        (
            "text is objects, which may be anything",
            ["str"],
            "setitem_invalid insert_invalid contains in_numeric_groupby",
        ),
        ("pandas does not say which dtype it wants", ["int16", "float32", "bool"], "combine_add"),
    ]


@pytest.fixture(params=KINDS)
def kind(request):
    for reason, kinds, tests in SKIPPED:
        if request.param in kinds and request.node.originalname.removeprefix("test_") in tests.split():
            pytest.skip(reason)
    return request.param


@pytest.fixture
def dtype(kind):
    return cv.ColumnDtype(KINDS[kind][0])


@pytest.fixture
def make(kind, dtype):
    def make(numbers):
        if None in numbers and kind in ("int16", "bool"):
            pytest.skip("this kind has no missing value")
        return pd.array([dtype.na_value if n is None else KINDS[kind][1](n) for n in numbers], dtype)

    return make


@pytest.fixture
def data(make):
    return make([1 + number % 10 for number in range(LENGTH)])


@pytest.fixture
def data_for_twos(make):
    return make([2] * LENGTH)


@pytest.fixture
def data_missing(make):
    return make([None, 2])


@pytest.fixture
def all_data(data):
    return data


@pytest.fixture
def data_for_sorting(make):
    return make([2, 3, 1])


@pytest.fixture
def data_missing_for_sorting(make):
    return make([2, None, 1])


@pytest.fixture
def data_for_grouping(make):
    return make([2, 2, None, None, 1, 1, 2, 3])


@pytest.fixture
def na_cmp():
    return lambda left, right: (
        (pd.isna(left) and type(left) is type(right)) or (np.isnan(left) and np.isnan(right))
    )


class TestKinds(base.ExtensionTests):
    """The suite must be told which operations a dtype has. Here the plain dtype tells, and answers."""

    def as_plain(self, run, *operands):
        plain = [
            cv.expand(x) if hasattr(x, "dtypes") or isinstance(x, cv.ColumnArray) else x for x in operands
        ]
        assert_as_plain(lambda given: run(*given), operands, plain)

    def check_opname(self, ser, op_name, other):
        self.as_plain(self.get_op_from_name(op_name), ser, other)

    def _check_divmod_op(self, ser, op, other):
        self.as_plain(op, ser, other)

    def _compare_other(self, ser, data, op, other):
        self.as_plain(op, ser, other)

    def test_add_series_with_extension_array(self, data):
        self.as_plain(lambda series, array: series + array, pd.Series(data), data)

    def test_invert(self, data):
        self.as_plain(lambda series: ~series, pd.Series(data))

    @pytest.mark.parametrize("skipna", [True, False])
    def test_accumulate_series(self, data, all_numeric_accumulations, skipna):
        self.as_plain(lambda s: getattr(s, all_numeric_accumulations)(skipna=skipna), pd.Series(data))

    def test_reduce_series_boolean(self, data, all_boolean_reductions):
        self.as_plain(lambda s: getattr(s, all_boolean_reductions)(), pd.Series(data))

    def test_reduce_series_numeric(self, data, all_numeric_reductions):
        self.as_plain(lambda s: getattr(s, all_numeric_reductions)(), pd.Series(data))

    def test_reduce_array(self, data, all_numeric_reductions):
        name = all_numeric_reductions
        assert_as_plain(
            lambda run: run(), lambda: data._reduce(name), getattr(cv.expand(pd.Series(data)), name)
        )

    def test_combine_le(self, data):
        self.as_plain(lambda a, b: a.combine(b, operator.le), pd.Series(data), pd.Series(data[::-1]))

    def test_where_series_listlike_other(self, data):
        self.as_plain(lambda s: s.where([True, False, True], list(data[3:6])), pd.Series(data[:3]))

    def test_diff(self, data):
        self.as_plain(lambda s: (s.diff(), s.to_frame().diff(-2)), pd.Series(data))

    def test_reduce_frame(self, data, all_numeric_reductions):
        self.as_plain(lambda d: getattr(d, all_numeric_reductions)(), pd.DataFrame({"a": data[:4]}))

    @pytest.mark.parametrize("na_action", [None, "ignore"])
    def test_map(self, data_missing, na_action):
        self.as_plain(lambda s: s.map(lambda x: x, na_action=na_action), pd.Series(data_missing))
