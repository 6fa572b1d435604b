"""The array itself: bits, widths, views, refusals and pickles."""

import copy
import itertools
import operator
import pickle
from decimal import Decimal

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import assert_same, bits, storage

PAYLOAD_NAN = np.array([0x7FF8_0000_0000_1234], np.uint64).view(float)[0]
SPECIALS = [0.0, -0.0, np.inf, -np.inf, np.nan, -np.nan, PAYLOAD_NAN, 5e-324, np.finfo(float).max]
KINDS = {
    "scaled, 1": (1, lambda rng, n: rng.integers(-99, 99, n) / 10),
    "scaled, 2": (2, lambda rng, n: rng.integers(0, 60_000, n) / 100),
    "scaled, 4": (4, lambda rng, n: rng.integers(0, 10**9, n) / 1000),
    "dictionary": (1, lambda rng, n: np.log(rng.integers(1, 100, n))),
    "plain": (8, lambda rng, n: rng.normal(size=n)),
}


def width(array):
    return array._store.width()


@pytest.fixture(params=KINDS)
def values(request):
    expected_width, make = KINDS[request.param]
    rng = np.random.default_rng(1)
    values = make(rng, 50_000)
    values[rng.integers(0, len(values), 100)] = np.nan
    assert width(cv.CompactArray(values)) == expected_width
    return values


def test_every_bit_comes_back(values):
    values[: len(SPECIALS)] = SPECIALS
    array = cv.CompactArray(values)
    for result in (array, array.copy(), pickle.loads(pickle.dumps(array)), array[::-1][::-1]):
        assert_same(result, values)
    assert_same([array[index] for index in range(20)], list(values[:20]))


def test_sums_have_the_order_of_numpy(values):
    array = cv.CompactArray(values)
    for length in [*range(300), 2047, 2048, 2049, 4100, 8191, 8193, 16_385, 49_990]:
        part, expected = pd.Series(array[3 : 3 + length]), pd.Series(values[3 : 3 + length])
        assert_same((part.sum(), part.mean()), (expected.sum(), expected.mean()))
    whole = np.tile(np.nan_to_num(values), 30)
    assert_same(cv.CompactArray(whole).sum(), whole.sum())


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", ["sum", "mean", "min", "max"])
@pytest.mark.parametrize("skipna", [True, False])
def test_reductions_of_special_values(name, skipna):
    rng = np.random.default_rng(2)
    for _ in range(200):
        values = rng.choice(rng.choice([*SPECIALS, 1.5, -1.5], 2), rng.choice([0, 1, 2, 9, 200]))
        result = getattr(pd.Series(values, dtype="compact"), name)(skipna=skipna)
        assert_same(result, getattr(pd.Series(values), name)(skipna=skipna))


@pytest.mark.parametrize(
    "compare", [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]
)
def test_comparisons(values, compare):
    values[: len(SPECIALS)] = SPECIALS
    array = cv.CompactArray(values)
    for other in [*SPECIALS, values[99], np.nextafter(values[99], 0), 3, values[::-1]]:
        assert_same(compare(array, other), compare(values, other))
        assert_same(compare(other, array), compare(other, values))
    for other in [array[1:], cv.CompactArray(values[::-1])[1:], array[:-1]]:
        assert_same(compare(array[1:], other), compare(values[1:], np.asarray(other)))


def test_what_is_made_from_an_array_has_its_width(values):
    plain, small = pd.Series(values), pd.Series(values, dtype="compact")
    for make in (
        lambda s: s[9:].copy(),
        lambda s: s.array[s.to_numpy() > s.median()],
        lambda s: s.take(np.arange(-20_000, 20_000)),
        lambda s: s.reindex(range(-5, 40_000)),
        lambda s: pd.concat([s[:100], s]),
        operator.neg,
    ):
        result = pd.Series(make(small))
        assert_same(result, pd.Series(make(plain)))
        assert width(result.array) == width(small.array)


def test_concatenating_parts_of_one_array_and_of_several(values):
    rng, whole = np.random.default_rng(4), cv.CompactArray(values)
    for _ in range(40):
        ends = np.sort(rng.choice([0, 1, 2, 300, 20_000, 49_999, 50_000], rng.integers(2, 6)))
        runs = [slice(start, end) for start, end in itertools.pairwise(ends)][:: rng.choice([1, -1])]
        make = [
            lambda run: whole[run],
            lambda run: whole[run].copy(),
            lambda run: cv.CompactArray(values[run]),
        ]
        result = whole._concat_same_type([make[rng.integers(3)](run) for run in runs])
        assert_same(result, np.concatenate([values[run] for run in runs]))
        assert width(result) <= width(whole) or len(result) < 20_000


def test_signs(values):
    values[: len(SPECIALS)] = SPECIALS
    array = cv.CompactArray(values)
    for sign in (operator.neg, operator.pos, abs, np.negative, np.absolute):
        for part in (slice(None), slice(5, 900), slice(None, None, -3), slice(0)):
            assert_same(sign(array[part]), sign(values[part]))


def test_random_reads_and_writes_through_views(values):
    rng, array = np.random.default_rng(3), cv.CompactArray(values)
    for _ in range(150):
        window = slice(*rng.integers(-60_000, 60_000, 2), rng.choice([1, 1, 3, -1, -5]))
        view, model = array[window], values[window]
        n = len(model)
        indices = rng.integers(-n, n, 9) if n else []
        key = [slice(2, 99), slice(None, None, -2), rng.random(n) < 0.1, indices][rng.integers(4)]
        assert_same(view[key], model[key])
        new = [rng.choice(SPECIALS), 2.5, rng.choice(values, len(model[key]))][rng.integers(3)]
        view[key] = model[key] = new
    assert_same(array, values)


def test_writes_widen_in_place_and_views_follow():
    model = np.zeros(100_000)
    array = cv.CompactArray(model)
    view, sizes, rng = array[10:], [array.nbytes], np.random.default_rng(0)
    for new in (rng.integers(0, 50_000, 50_000), rng.integers(0, 10**9, 90_000), rng.normal(size=90_000)):
        array[: len(new)] = model[: len(new)] = new
        assert_same(view, model[10:])
        sizes.append(array.nbytes)
    assert sizes == sorted(set(sizes)) and sizes[1] < model.nbytes / 3


def test_overlapping_write():
    model = np.arange(1000.0)
    array = cv.CompactArray(model)
    array[1:], model[1:] = array[:-1], model[:-1]
    assert_same(array, model)


def test_augmented_assignment_is_in_place():
    array = original = cv.CompactArray([1, 4, 9])
    view = array[1:]
    array += 1
    array *= array
    assert array is original and view.tolist() == [25, 100]


def test_ufuncs_write_back():
    array = cv.CompactArray([1, 4, 9])
    assert np.sqrt(array, out=array) is array
    np.add.at(array, [0, 0], 1)
    assert array.tolist() == [3, 2, 3]


def test_masks_of_other_bytes_than_one():
    mask = np.array([0, 2, 255], np.uint8).view(bool)
    assert cv.CompactArray([1, 2, 3])[mask].tolist() == [2, 3]


def test_methods_follow_numpy_unless_given_skipna():
    array = cv.CompactArray([1, np.nan, 3])
    assert np.isnan(array.mean()) and array.mean(skipna=True) == 2
    assert array[::2].std() == 1 and array[::2].std(skipna=True) == np.sqrt(2)


BIG = 2**53 + 1


@pytest.mark.parametrize(
    "source",
    [
        [BIG],
        [0.5, -BIG],
        [10**400],
        [str(BIG)],
        [Decimal(BIG)],
        np.array([BIG]),
        np.array([2**63 - 1]),
        np.array([2**64 - 1], np.uint64),
        np.ma.array([BIG, 1], mask=[False, True]),
        pd.array([BIG, None], "Int64"),
        pd.array([BIG, None], "int64[pyarrow]"),
        pd.Categorical([BIG, None]),
    ],
    ids=lambda source: f"{type(source).__name__} of {type(source[0]).__name__}",
)
def test_an_integer_is_never_rounded(source):
    with pytest.raises(ValueError, match="cannot hold"):
        cv.CompactArray(source)


@pytest.mark.parametrize(
    "statement",
    [
        "s.iloc[0] = BIG",
        "s.iloc[:2] = [0.5, BIG]",
        "s[s > 0] = np.int64(BIG)",
        "s.fillna(BIG)",
        "s.where(s > 0, BIG)",
        "s.shift(fill_value=BIG)",
        "s.reindex([9], fill_value=BIG)",
        "pd.Series([BIG]).astype('compact')",
        "pd.Series([BIG, None], dtype='Int64').astype('compact')",
        "pd.Series([BIG, 0.5], dtype='compact')",
    ],
)
def test_an_integer_is_never_rounded_through_pandas(statement):
    series = pd.Series([1, np.nan, 3], dtype="compact")
    with pytest.raises(ValueError, match="cannot hold"):
        exec(statement, {"s": series, "BIG": BIG, "np": np, "pd": pd})
    assert_same(series, pd.Series([1, np.nan, 3]))


def test_what_a_double_holds_is_accepted():
    array = cv.CompactArray([2**53, -(2**63), 2**80, None, pd.NA, "1.5", "1e300", True, np.float32(0.1)])
    assert_same(
        array, np.array([2**53, -(2**63), 2**80, np.nan, np.nan, 1.5, 1e300, 1, np.float32(0.1)], float)
    )
    assert cv.CompactArray(np.array([1.5, 2], ">f8")).tolist() == [1.5, 2]
    assert cv.CompactArray(x / 2 for x in range(2)).tolist() == [0, 0.5]


@pytest.mark.parametrize(
    "source", [[[1.0]], 1.0, ["x"], [1j], np.array([1j]), pd.date_range("2020", periods=1)]
)
def test_what_is_not_a_sequence_of_reals_is_refused(source):
    with pytest.raises((TypeError, ValueError)):
        cv.CompactArray(source)


@pytest.mark.parametrize(
    ("key", "value", "error"),
    [(0, "1", TypeError), (0, True, TypeError), ([0, 3], 9, IndexError), ([0, 1], [7, 8, 9], ValueError)],
)
def test_a_refused_write_changes_nothing(key, value, error):
    array = cv.CompactArray([1, 2, 3])
    with pytest.raises(error):
        array[key] = value
    assert array.tolist() == [1, 2, 3]


@pytest.mark.parametrize("protocol", range(2, 6))
def test_pickle_is_the_stored_form(values, protocol):
    array = cv.CompactArray(values)
    pickled = pickle.dumps(array, protocol)
    loaded = pickle.loads(pickled)
    assert_same(loaded, values)
    assert width(loaded) == width(array)
    if protocol > 2:  # which writes bytes as text
        assert len(pickled) < len(values) * width(array) + 2000
    assert len(pickle.dumps(array[:10], protocol)) < 2000


def test_pickle_out_of_band(plain, small):
    buffers = []
    pickled = pickle.dumps(small[list(storage(small))], 5, buffer_callback=buffers.append)
    assert len(pickled) < 2000 and len(buffers) >= 5
    loaded = pickle.loads(pickled, buffers=[bytes(buffer) for buffer in buffers])
    assert_same(loaded, plain[loaded.columns])


def test_a_damaged_pickle_is_refused(values):
    buffers = []
    pickled = pickle.dumps(cv.CompactArray(values), 5, buffer_callback=buffers.append)
    flipped = bytearray(buffers[0])
    flipped[5000] ^= 1
    for damaged in (flipped, bytes(buffers[0])[:-9], b""):
        with pytest.raises(ValueError, match="cannot load"):
            pickle.loads(pickled, buffers=[damaged])


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, cv.CompactArray.copy])
def test_copies_share_nothing(duplicate):
    array = cv.CompactArray([1, 2])
    duplicate(array)[0] = 5
    assert_same(bits(array), bits([1, 2]))
