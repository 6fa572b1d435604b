"""The family of dtypes: its names, and the values at the edge of each kind."""

import pickle

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from kinds import KINDS, column, squeezed, table
from support import assert_same

NUMBERS = [f"{kind}{bits}" for kind in ("int", "uint", "Int", "UInt") for bits in (8, 16, 32, 64)]
NAMES = [name for name in NUMBERS if name != "int64"] + ["float16", "float32", "Float32", "Float64"]
NAMES += ["bool", "boolean", "string", "object", "datetime64[s]", "datetime64[ns]", "timedelta64[us]"]


@pytest.mark.parametrize("name", [*NAMES, "datetime64[us, UTC]", "datetime64[ms, Europe/Oslo]"])
def test_a_dtype_is_named_after_its_plain_one(name):
    plain = pd.Series([1, 0, 1]).astype(name)
    small = plain.astype(f"compact[{name}]")
    assert str(small.dtype) == f"compact[{name}]" == small.dtype != "compact"
    assert small.dtype.plain == plain.dtype and small.dtype == pickle.loads(pickle.dumps(small.dtype))
    assert_same(small, plain)


def test_the_first_two_dtypes_keep_their_names():
    assert pd.Series([1], dtype="compact[float64]").dtype.name == "compact"
    assert isinstance(pd.array([1], "compact[int64]"), cv.CompactIntArray)
    assert pd.Series(["a"], dtype="compact[str]").dtype.plain == pd.Series(["a"]).dtype
    assert cv.ColumnDtype("Int64") != cv.ColumnDtype("int64") != cv.ColumnDtype("float64")


@pytest.mark.parametrize(
    "name", ["compact[category]", "compact[complex128]", "compact[]", "compact[datetime64[D]]"]
)
def test_other_dtypes_have_no_compact_form(name):
    with pytest.raises(TypeError):
        pd.Series([1]).astype(name)


def test_max_takes_every_column_that_shrinks_and_the_others_take_what_they_did():
    plain = table(5000).assign(
        noise=np.random.default_rng(0).integers(-(2**63), 2**63, 5000),
        name=[f"row {row}" for row in range(5000)],
        mixed=pd.Series(["a", 1] * 2500),
        category=pd.Categorical(["a", "b"] * 2500),
    )
    small = cv.compact(plain, "max")
    assert [name for name in small if isinstance(small[name].dtype, cv.ColumnDtype)] == KINDS
    assert_same(small, plain)
    report = cv.report(small)
    assert report.bytes_before.tolist()[:-1] == plain.memory_usage(index=False, deep=True).tolist()[:-1]
    assert report.bytes_after.tolist() == small.memory_usage(index=False, deep=True).tolist()
    assert (report.bytes_after < report.bytes_before)[KINDS].all() and report.reason[KINDS].isna().all()
    assert cv.report(plain).reason[KINDS].str.contains('"max"').all()
    assert cv.compact(plain, "number").dtypes.equals(plain.dtypes)
    assert not any(isinstance(dtype, cv.ColumnDtype) for dtype in cv.compact(plain, "all").dtypes)


@pytest.mark.parametrize("name", ["int8", "uint32", "int64", "uint64", "Int8", "Int64", "UInt64"])
def test_the_ends_of_an_integer_type(name):
    ends = np.iinfo(name.lower())
    gaps = [None] if name[0].isupper() else []
    plain = pd.Series([*gaps, 1, ends.min, ends.min + 1, ends.max, ends.max // 2 + 1, *gaps], dtype=name)
    small = squeezed(plain)
    for operation in (
        "s",
        "s.isna(), s.min(), s.max(), s.sum(), s.mean()",
        "s < 1, s == s.min(), s > s.max()",
    ):
        assert_same(eval(operation, {"s": small}), eval(operation, {"s": plain}))
    # The code of NA is also a value, which may come at any time.
    first = squeezed(plain.head(2))
    assert_same(pd.concat([first, small]), pd.concat([plain.head(2), plain]))
    view = first.array[:]
    for value in plain.dropna():
        first.array[-1] = value
        assert view[-1] == value and view.isna().sum() == len(gaps)
    assert_same(pickle.loads(pickle.dumps(small)), plain)


@pytest.mark.parametrize(
    ("name", "patterns"), [("float16", range(2**16)), ("float32", range(0, 2**32, 65_521))]
)
def test_every_bit_of_a_short_float_comes_back(name, patterns):
    patterns = np.array(patterns, name.replace("float", "uint"))
    back = cv.expand(cv.ColumnArray(patterns.view(name)))
    np.testing.assert_array_equal(back.view(patterns.dtype), patterns)


def test_nan_and_na_stay_apart():
    plain = pd.arrays.FloatingArray(np.array([np.nan, 1, 2]), np.array([False, True, False]))
    back = cv.expand(cv.ColumnArray(plain))
    assert back.isna().tolist() == [False, True, False] and np.isnan(back[0])


def test_objects_come_back_as_they_were():
    values = np.array(["a\0b", "a\0c", None, np.nan, pd.NA, 1, True, 1.0, "a", "\ud800"], object)
    for part in (values, values[:2], values[:4]):
        back = cv.expand(cv.ColumnArray(part, object))
        assert list(map(repr, back)) == list(map(repr, part))


def test_a_new_string_shows_in_slices_and_in_no_copy():
    array = squeezed(column("str")).array
    view, copy, size = array[:9], array.copy(), array.nbytes
    array[0] = "new"
    assert view[0] == "new" and copy[0] != "new" and copy.nbytes <= size


def test_a_pickle_and_compact_drop_the_strings_that_no_row_has():
    plain = pd.Series([f"string {row % 2000}" for row in range(10_000)])
    part = cv.compact(plain, "max").head(9)
    assert len(pickle.dumps(part)) < 2000 and cv.compact(part).nbytes < 2000 < part.nbytes
    assert_same(pickle.loads(pickle.dumps(part)), plain.head(9))


def test_plain_series_get_pandas_own_accessors():
    assert type(column("str").str) is pd.Series.str
    assert type(column("naive").dt).__module__.startswith("pandas")
    assert "hour" in dir(squeezed(column("naive")).dt)
    with pytest.raises(ValueError, match="modifications"):
        squeezed(column("naive")).dt.hour = 3
