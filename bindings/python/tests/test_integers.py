"""The dtype "compact_int": its range, what it refuses, and when it becomes floats."""

import pickle

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import PANDAS, assert_same

LIMIT = 2**53


@pytest.mark.parametrize("size", [100, 2**31, 2**51 - 1, 2**51 + 1, LIMIT, 2**63 - 1])
def test_values_and_sums_are_exact_at_any_size(size):
    values = np.random.default_rng(0).integers(-size // 3, size, 20_000, endpoint=True)
    values[:2] = size, -size
    plain, small = pd.Series(values), pd.Series(values, dtype="compact_int")
    for operation in ("s", "s.sum(), s.mean(), s.min(), s.max()", "s * s, s + s, s / 7, s.diff()", "s[::-3]"):
        assert_same(eval(operation, {"s": small}), eval(operation, {"s": plain}))
    loaded = pickle.loads(pickle.dumps(small))
    assert loaded.dtype == "compact_int" and loaded.tolist() == values.tolist()


@pytest.mark.parametrize("value", [LIMIT + 1, LIMIT + 2, -(2**63)])
def test_a_value_beyond_what_doubles_hold_is_exact(value):
    plain = pd.Series([value] + [1] * 1000)
    assert cv.compact(plain, "number").dtype == np.int64
    assert cv.compact(plain, "max").dtype == "compact_int"
    for operation in (
        "s.where(s > 1, value)",
        "s.shift(fill_value=value), s.shift()",
        "s.replace(1, value + 1)",
        "s == value, s == value + 1, s > float(value), s.isin([value + 1])",
    ):
        assert_same(
            *(eval(operation, {"s": s, "value": value}) for s in (plain.astype("compact_int"), plain))
        )
    array = cv.CompactIntArray([str(value), 2.0, 3])
    array[1:] = [value, 0.0]
    assert array.tolist() == [value, value, 0]


@pytest.mark.parametrize("value", [2**63, 2.0**63, np.uint64(2**63), -(2**70)])
def test_a_value_beyond_int64_is_refused(value):
    array = cv.CompactIntArray([1, 2])
    for values in (value, np.array([value, value])):
        with pytest.raises(ValueError, match="cannot hold"):
            array[:] = values
    assert array.tolist() == [1, 2]


@pytest.mark.parametrize("value", [1.5, np.nan, np.inf, None])
def test_what_is_not_whole_is_refused(value):
    with pytest.raises(ValueError, match="whole"):
        pd.Series([1, value]).astype("compact_int")
    array = cv.CompactIntArray([1, 2])
    with pytest.raises(TypeError, match="whole"):
        array[:] = [5, value]
    assert array.tolist() == [1, 2]


@pytest.mark.skipif(PANDAS < (3, 0), reason="int64 then became float64")
def test_writing_a_fraction_is_an_error_as_for_int64():
    series = pd.Series([1, 2], dtype="compact_int")
    with pytest.raises(TypeError):
        series.iloc[0] = 0.5


@pytest.mark.parametrize(
    ("operation", "dtype"),
    [
        ("s.shift()", "compact"),
        ("s.shift(fill_value=0)", "compact_int"),
        ("s.reindex([0, 9])", "compact"),
        ("s.where(s > 1)", "compact"),
        ("s.replace(1, np.nan)", "compact"),
        ("pd.concat([s, s.shift()])", "compact"),
        ("pd.concat([d, d[['key']]]).value", "compact"),
        ("d.merge(d + 0, how='left').value", "compact_int"),
        ("d.merge(d[['key']][:1], how='outer').key", "compact_int"),
        ("d[:1].merge(d[['key']], how='outer').key", "compact_int"),
        ("d[:1].merge(d[['key']], how='outer').value", "compact"),
        ("-s", "compact_int"),
        ("s * 2", "int64"),
        ("s / 2", "float64"),
        ("d.sum()", "int64"),
    ],
)
def test_the_dtype_of_a_result(operation, dtype):
    frame = pd.DataFrame({"key": [0, 1, 2], "value": [0, 1, 2]})
    plain, small = (
        eval(operation, {"d": d, "s": d.value, "np": np, "pd": pd})
        for d in (frame, frame.astype("compact_int"))
    )
    assert small.dtype == dtype
    assert_same(small, plain)


def test_no_negative_zero_shows_when_integers_become_floats():
    for array in (-cv.CompactIntArray([0, 0]), cv.CompactIntArray([-0.0, -0.0])):
        assert_same(array.shift(-1)[0], 0.0)


def test_floats_made_from_integers_share_nothing_with_them():
    array = cv.CompactIntArray([1, 2])
    for floats in (array.shift(), array.astype("compact", copy=False), array.insert(0, 0.5)):
        floats[:] = 0.25
    assert array.tolist() == [1, 2]
