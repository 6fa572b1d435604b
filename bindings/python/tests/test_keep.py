"""`keep_compact`."""

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
import test_everyday
import test_kinds
from kinds import assert_as_plain, column, squeezed, table
from support import assert_same, weather


def evaluate(operation, frame):
    labels = pd.DataFrame({"int8": np.arange(-9, 20, dtype="int8"), "label": "a label", "weight": 1.5})
    return eval(operation, {"d": frame, "labels": labels, "np": np, "pd": pd})


@pytest.fixture(scope="module")
def plain():
    return table(5000).assign(x=np.arange(5000) % 50 / 2)


@pytest.fixture(scope="module")
def small(plain):
    return cv.compact(plain, "max")


@pytest.mark.parametrize(
    "operation",
    [
        "d.x * 60 + d.int8",
        "2 / d.float32",
        "d.Int64 // 7",
        "d[['x', 'int8']] - 1",
        "np.sqrt(d.x)",
        "d.zoned - d.zoned.min()",
        "d.zoned.dt.hour",
        "d.naive.dt.floor('D')",
        "d.naive.dt.day_name()",
        "d.timedelta.dt.total_seconds()",
        "d['str'].str.lower()",
        "d['str'].str.len()",
        "d['str'].str.partition(' ')",
        "d['str'] + '-' + d['str']",
        "d['str'].map({'EWR': 'Newark'})",
        "d.x.rolling(4).mean()",
        "d[['x', 'int8']].expanding().max()",
        "d.groupby('bool').x.rolling(2).sum()",
        "d.groupby('int8').x.transform('max')",
        "d.groupby('int8').x.cummax()",
        "d.int8.cumsum()",
        "d.naive.diff()",
        "d.merge(labels, how='left')[['label', 'weight']]",
        "labels.merge(d)[['label', 'weight']]",
        "d.join(labels.set_index('int8'), on='int8').label",
    ],
)
def test_a_result_is_compact_only_while_it_is_on(operation, plain, small):
    expected = evaluate(operation, plain)
    with cv.keep_compact():
        kept, of_plain = evaluate(operation, small), evaluate(operation, plain)
    for result, is_compact in [(kept, True), (of_plain, False), (evaluate(operation, small), False)]:
        assert_same(result, expected)
        assert all(isinstance(dtype, cv.ColumnDtype) == is_compact for dtype in pd.DataFrame(result).dtypes)


@pytest.mark.parametrize(
    "operation",
    [
        "d.x > 3",
        "d.Int64 == 3",
        "d['bool'] & (d.x > 3)",
        "d['str'].str.startswith('J', na=False)",
        "d.x.head(100) * 2",
        "d.groupby('int8').x.mean()",
        "d.int64 * np.random.default_rng(0).integers(2**63, size=len(d))",
        "d.x.astype(float)",
    ],
)
def test_masks_short_results_and_noise_stay_plain(operation, plain, small):
    with cv.keep_compact():
        result = evaluate(operation, small)
    pd.testing.assert_series_equal(
        result.reset_index(drop=True), evaluate(operation, plain).reset_index(drop=True)
    )


def test_it_is_a_switch_and_a_context_manager(small):
    def is_on():
        return (small.x + 1).dtype == "compact"

    cv.keep_compact()
    try:
        assert is_on()
        with pytest.raises(KeyError), cv.keep_compact(False):
            assert not is_on()
            raise KeyError
        assert is_on()
    finally:
        cv.keep_compact(on=False)
    with pytest.raises(TypeError, match="use compact"):
        cv.keep_compact(small)
    assert not is_on()


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
@pytest.mark.parametrize("operation", test_everyday.OPERATIONS)
def test_it_changes_no_number(operation):
    plain = weather(2000)
    with cv.keep_compact():
        result = test_everyday.evaluate(operation, cv.compact(plain, "number"))
    assert_same(result, test_everyday.evaluate(operation, plain))


@pytest.mark.parametrize(
    ("kind", "operation"),
    [*(("zoned", line) for line in test_kinds.TIMES), *(("str", line) for line in test_kinds.TEXT)],
)
def test_it_changes_no_time_and_no_text(kind, operation):
    plain = column(kind, 2000)
    with cv.keep_compact():
        assert_as_plain(lambda s: eval(operation, test_kinds.names(s, plain)), squeezed(plain), plain)
