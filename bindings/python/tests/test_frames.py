"""`compact`, `expand` and `report`."""

import gc
import tracemalloc

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import FLOATS, ROWS, assert_compact, assert_same, storage, weather


def test_only_float64_columns_that_shrink_are_converted(plain):
    plain = plain.assign(noise=np.random.default_rng(0).normal(size=ROWS), single=np.float32(1))
    small = cv.compact(plain)
    assert list(storage(small)) == FLOATS and not storage(plain)
    assert_same(small, plain)

    report = cv.report(small)
    assert list(report.columns) == ["bytes_before", "bytes_after", "width", "scheme", "reason", "bits"]
    assert report.bytes_before.tolist() == plain.memory_usage(index=False, deep=True).tolist()
    assert report.bytes_after.tolist() == small.memory_usage(index=False, deep=True).tolist()
    assert report.width[FLOATS].tolist() == [1, 2, 1, 1, 1]
    assert report.scheme[FLOATS].notna().all() and report.reason[FLOATS].isna().all()
    assert "distinct" in report.reason["noise"] and "float32" in report.reason["single"]
    assert f"{report.bytes_after['temp']} bytes" in cv.report(plain).reason["temp"]


def test_include_brings_in_integers_and_then_repeated_text(plain):
    plain = plain.assign(name=[f"row {row}" for row in range(ROWS)], big=2**53 + 1, flag=True)
    plain["mixed"] = pd.Series(["a", 1] * (ROWS // 2))
    plain.loc[3, "site"] = np.nan
    numbers, whole = cv.compact(plain, include="number"), cv.compact(plain, include="all")
    assert list(storage(numbers)) == list(storage(whole)) == [*FLOATS, "day"]
    assert_same(numbers, plain)
    pd.testing.assert_frame_equal(cv.expand(whole), plain.astype({"site": "category"}))
    with pytest.raises(ValueError, match="include"):
        cv.compact(plain, include="int")

    before, after = cv.report(plain), cv.report(whole)
    assert after.bytes_before.tolist() == before.bytes_after.tolist()
    assert after.bytes_after.tolist() == whole.memory_usage(index=False, deep=True).tolist()
    assert after.bits[["day", "site", "big", "flag"]].tolist() == [5, 8, 64, 8]
    assert f'"number") would make it {after.bytes_after["day"]} bytes' in before.reason["day"]
    assert f'"all") would make it {after.bytes_after["site"]} bytes' in before.reason["site"]
    assert after.reason[["day", "site"]].isna().all()
    assert "2**53" in after.reason["big"] and "distinct" in after.reason["name"]


def test_memory_usage_is_the_codes_and_little_more(small):
    for name, bits in cv.report(small).bits[FLOATS].items():
        assert bits * ROWS / 8 <= small.memory_usage()[name] <= bits * ROWS / 8 + 8192
    assert small.temp[: ROWS // 2].nbytes == small.temp.nbytes // 2


def test_series_arrays_and_awkward_labels(plain):
    series = plain.temp.set_axis(np.arange(ROWS) // 2)
    series.attrs["unit"] = "C"
    assert cv.compact(series).dtype == "compact" and cv.compact(series).attrs == {"unit": "C"}
    assert_same(cv.compact(series), series)
    assert isinstance(cv.compact(series.to_numpy()), cv.CompactArray)
    assert type(cv.expand(cv.compact(series.to_numpy()))) is np.ndarray
    twins = pd.concat([series, series], axis=1)
    assert (cv.compact(twins).dtypes == "compact").all()
    assert_same(cv.compact(twins), twins)
    for empty in (pd.DataFrame(), plain.head(0)):
        assert_same(cv.compact(empty), empty)
        assert len(cv.report(empty)) == empty.shape[1]


def test_results_are_new_objects(plain, small):
    for result in (cv.compact(plain), cv.compact(small), cv.expand(small), cv.expand(plain)):
        result.loc[0, ["temp", "day"]] = 99
    assert_same(small, weather())
    assert_same(plain, weather())


def test_compacting_again_narrows(small):
    small.loc[:, "hour"] = np.random.default_rng(0).normal(size=ROWS)
    assert "distinct" in cv.report(small).reason["hour"]
    small.loc[1:, "hour"] = 1
    assert_compact(cv.compact(small))


@pytest.mark.parametrize("function", [cv.compact, cv.expand, cv.report, cv.to_arrow])
def test_other_arguments_are_refused(function):
    with pytest.raises(TypeError, match="not list"):
        function([1.0])
    with pytest.raises(ValueError, match="1-D"):
        function(np.zeros((2, 2)))


def traced(work):
    """What `work` returns, and what NumPy holds afterwards and at most, in bytes."""
    tracemalloc.start()
    try:
        result = work()
        gc.collect()
        return result, *tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()


def test_a_column_that_is_left_does_not_keep_the_others_alive():
    def load():
        values = np.zeros((10, ROWS))
        values[4] = np.random.default_rng(0).normal(size=ROWS)
        return cv.compact(pd.DataFrame(values.T))

    small, held, _ = traced(load)
    assert len(storage(small)) == 9 and held < 2 * 8 * ROWS


def test_a_reduction_across_columns_decodes_some_rows_at_a_time():
    column = cv.CompactArray(np.arange(2_000_000) % 50)
    wide = pd.DataFrame(dict.fromkeys(range(10), column), copy=False)
    total, _, peak = traced(lambda: wide.sum(axis=1))
    assert_same(total, pd.Series(column * 10))
    assert peak < 4 * total.nbytes


@pytest.mark.parametrize(
    ("operation", "columns"),
    [
        ("d.sum(), d.mean(), d.min(), d.max()", 0.1),
        ("d.c0.count(), d.c0 > d.c1", 0.4),
        ("d.c0 * d.c1", 1.3),
        ("d.std()", 5),
        ("d.groupby('c0').mean()", 6),
        ("d.sort_values('c0')", 7),
        ("d.c0.rolling(9).mean()", 7),
        ("d.merge(d.head(1), on='c0')", 12),
    ],
)
def test_only_columns_in_use_are_decoded(operation, columns):
    rows = 200_000
    wide = cv.compact(pd.DataFrame({f"c{n}": np.arange(1.0, rows + 1) % 50 + 1 for n in range(30)}))
    _, _, peak = traced(lambda: eval(operation, {"d": wide}))
    assert peak < columns * 8 * rows
