"""Sample data, and comparison by bits."""

import functools
import subprocess
import sys
import textwrap

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest

PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
COPY_ON_WRITE = PANDAS >= (3, 0) or pd.get_option("mode.copy_on_write") is True
ROWS = 20_000
FLOATS = ["temp", "humid", "speed", "hour", "rain"]

# Runs a test of the fixtures `plain` and `small` on compact floats, on compact integers, and on both.
every_kind = pytest.mark.parametrize("kind", ["floats", "integers", "both"])


def weather(rows=ROWS, seed=0):
    """Columns like those of real data: decimals, converted units, whole numbers and gaps."""
    return _weather(rows, seed).copy()


@functools.cache
def _weather(rows, seed):
    rng = np.random.default_rng(seed)

    def with_gaps(values, share):
        return np.where(rng.random(rows) < share, np.nan, values)

    return pd.DataFrame(
        {
            "temp": with_gaps(rng.integers(-100, 100, rows) / 10, 0.01),
            "humid": rng.integers(1200, 10_000, rows) / 100,
            "speed": with_gaps(rng.integers(0, 40, rows) * 1.15078, 0.2),
            "hour": rng.integers(0, 24, rows).astype(float),
            "rain": rng.integers(0, 60, rows) / 100,
            "site": rng.choice(["EWR", "JFK", "LGA"], rows),
            "day": rng.integers(1, 32, rows, dtype=np.int64),
        }
    )


def counts(rows=ROWS, seed=0):
    """A frame with the labels of `weather`, in which all the numbers are int64."""
    frame = weather(rows, seed)
    scales = {"temp": 10, "humid": 100, "speed": 1, "hour": 1, "rain": 100}
    whole = {name: (frame[name].fillna(0) * scale).round().astype("int64") for name, scale in scales.items()}
    return frame.assign(**whole).copy()


def bits(values):
    return np.ascontiguousarray(values, dtype=np.float64).view(np.uint64)


def storage(data):
    """The width and size of each compact column, to show that an operation has not changed them."""
    frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame({"values": data}, copy=False)
    return {
        name: (column.array._store.width(), column.array.nbytes)
        for name, column in frame.items()
        if isinstance(column.dtype, cv.ColumnDtype)
    }


def assert_compact(frame, names=FLOATS):
    widths = {name: width for name, (width, _) in storage(frame).items()}
    assert all(widths.get(name, 8) <= 2 for name in names), widths


def assert_same(result, expected):
    """The same labels, types and bits, but that `result` may be compact where `expected` is plain."""
    if isinstance(expected, pd.DataFrame):
        result = cv.expand(result)
        pd.testing.assert_frame_equal(result, expected, check_exact=True)
        for position in range(expected.shape[1]):
            assert_same(result.iloc[:, position].to_numpy(), expected.iloc[:, position].to_numpy())
    elif isinstance(expected, pd.Series):
        pd.testing.assert_series_equal(cv.expand(result), expected, check_exact=True)
        assert_same(result.to_numpy(), expected.to_numpy())
    elif isinstance(expected, pd.api.extensions.ExtensionArray):
        pd.testing.assert_extension_array_equal(cv.expand(result), expected, check_exact=True)
    elif isinstance(expected, np.ndarray | pd.Index):
        result, expected = np.asarray(result), np.asarray(expected)
        assert (result.dtype, result.shape) == (expected.dtype, expected.shape)
        if expected.dtype == np.float64:
            np.testing.assert_array_equal(bits(result), bits(expected))
        else:
            assert pd.Series(result.ravel()).equals(pd.Series(expected.ravel()))
    elif isinstance(expected, tuple | list):
        for part, expected_part in zip(result, expected, strict=True):
            assert_same(part, expected_part)
    elif isinstance(expected, float):
        assert isinstance(result, float) and bits(result) == bits(expected), (result, expected)
    else:
        assert type(result) is type(expected) and repr(result) == repr(expected)


def run_python(source, directory=None):
    """Runs `source` in a new interpreter, and returns what it prints."""
    command = [sys.executable, "-c", textwrap.dedent(source)]
    finished = subprocess.run(command, cwd=directory, capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout
