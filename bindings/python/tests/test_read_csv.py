"""`cv.read_csv`, and `pandas.read_csv` with a compact dtype."""

import gzip
import io
import warnings
from collections import defaultdict

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import assert_same, storage

# With 128 columns pandas parses 4,096 rows at a time, so a file of this many rows has three chunks.
ROWS, PADDING = 10_000, 112
LATE = np.arange(ROWS) >= 9000


@pytest.fixture(scope="module")
def text():
    """A file in which most columns change their type in the last chunk."""
    rows = np.arange(ROWS)
    digits = (rows % 50).astype(str)
    days = pd.date_range("2020-01-13", periods=ROWS, freq="D")
    columns = {
        "whole": digits,
        "decimal": (rows % 90 / 10).astype(str),
        "noise": np.random.default_rng(0).normal(size=ROWS).astype(str),
        "site": np.where(LATE, "ABC", np.array(["JFK", "", "EWR"])[rows % 3]),
        "name": np.char.add("row ", rows.astype(str)),
        "to_float": np.where(LATE, "0.5", digits),
        "to_gap": np.where(LATE, "", digits),
        "to_text": np.where(LATE, "none", np.char.add("0", digits)),
        "to_large": np.where(LATE, str(2**53 + 1), digits),
        "large_to_float": np.where(LATE, "0.5", str(2**53 + 1)),
        "gap_to_text": np.where(LATE, "late", ""),
        "text_to_number": np.where(rows >= 8192, "7", "early"),
        "flag_to_gap": np.where(LATE, "", "True"),
        "iso": days.strftime("%Y-%m-%d"),
        "iso_to_text": np.where(LATE, "soon", days.strftime("%Y-%m-%d")),
        "day_first": np.where(rows >= 8192, "01/02/2020", "13/01/2020"),
    }
    header = ",".join([*columns, *(f"pad{number}" for number in range(PADDING))])
    return "\n".join(
        [header, *(",".join(row) + ",1" * PADDING for row in zip(*columns.values(), strict=True))]
    )


def with_warnings(read):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return read(), {warning.category for warning in caught}


@pytest.mark.parametrize(
    ("include", "options"),
    [
        ("float", {}),
        ("number", {}),
        ("all", {}),
        ("max", {}),
        (
            "max",
            {"parse_dates": ["iso", "day_first", "iso_to_text", "site", "gap_to_text"], "usecols": range(16)},
        ),
        ("max", {"parse_dates": [13], "dtype": {"decimal": "float32", "site": object, "to_gap": "Int64"}}),
        ("max", {"dtype_backend": "numpy_nullable", "usecols": range(13)}),
        ("all", {"index_col": ["whole", "site"], "nrows": 9500}),
        ("all", {"index_col": 1, "usecols": [1, 3, 5, 6]}),
        ("all", {"parse_dates": ["iso", "day_first"]}),
        ("all", {"parse_dates": [14]}),
        ("all", {"dtype": {"whole": "category", "decimal": "float32", "site": object, "to_gap": "Int64"}}),
        ("all", {"dtype": {"to_float": "compact"}, "converters": {"whole": float}}),
        ("all", {"header": [0, 1], "na_values": [3, "JFK"]}),
        ("all", {"header": None, "skiprows": 1, "names": range(127)}),
        ("all", {"low_memory": False}),
        ("all", {"dtype_backend": "numpy_nullable", "usecols": range(7)}),
        ("all", {"engine": "python", "nrows": 300}),
        ("all", {"engine": "pyarrow", "usecols": ["whole", "site"]}),
        ("all", {"nrows": 0}),
        ("all", {"dtype": {"whole": "category"}, "skiprows": range(4097, ROWS + 1)}),
    ],
    ids=str,
)
def test_the_frame_is_that_of_pandas_and_then_compact(text, include, options):
    source = text.encode()
    result, warned = with_warnings(lambda: cv.read_csv(io.BytesIO(source), include=include, **options))
    plain, expected_warnings = with_warnings(lambda: pd.read_csv(io.BytesIO(source), **options))
    expected = cv.compact(plain, include)
    assert result.dtypes.tolist() == expected.dtypes.tolist()
    pd.testing.assert_frame_equal(cv.expand(result), cv.expand(expected), check_exact=True)
    assert warned == expected_warnings


def test_a_compressed_file_with_a_bar(plain, tmp_path, capsys):
    (path := tmp_path / "weather.csv.gz").write_bytes(gzip.compress(plain.to_csv(index=False).encode(), 1))
    result = cv.read_csv(path, progress=True)
    assert "20.0k rows" in capsys.readouterr().err
    assert result.day.dtype == "compact_int" and storage(result)["temp"][0] == 1
    assert_same(result, pd.read_csv(path))


@pytest.mark.parametrize(
    "options", [{"chunksize": 5}, {"iterator": True}, {"include": "text"}, {"sepp": ";"}]
)
def test_an_argument_that_cannot_be_honoured_is_named(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        cv.read_csv(io.StringIO("x\n1"), **options)


@pytest.mark.parametrize("engine", ["c", "python"])
@pytest.mark.parametrize(
    ("source", "options", "expected"),
    [
        ("x\n1.500\n12.250", {"sep": ";", "thousands": ".", "decimal": ","}, [1500.0, 12250.0]),
        ("x\n-99.90\n1.50", {"na_values": [-99.9]}, [np.nan, 1.5]),
        ("x\n-99.90\n1.50", {"na_values": {"x": [-99.9]}}, [np.nan, 1.5]),
        ("x\n1,5", {"sep": ";", "decimal": ","}, [1.5]),
        ("x\n1e300", {}, [1e300]),
        ("x\n", {}, []),
    ],
)
def test_a_compact_dtype_is_parsed_as_float64_is(source, options, expected, engine):
    if engine == "python" and "na_values" in options:  # which matches only the text of such a value
        expected = pd.read_csv(io.StringIO(source), dtype=float, engine=engine, **options).x
    whole = pd.read_csv(io.StringIO(source), dtype="compact", engine=engine, **options)
    chunks = pd.read_csv(io.StringIO(source), dtype="compact", engine=engine, chunksize=1, **options)
    for frame in (whole, pd.concat(chunks)):
        assert frame.x.dtype == "compact"
        assert_same(frame.x.to_numpy(), np.array(expected, float))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"dtype": {"a": "compact"}}, "compact int64 compact"),
        ({"dtype": {1: cv.CompactIntDtype()}}, "int64 compact_int int64"),
        ({"dtype": {1: "compact"}, "usecols": [1, 2]}, "compact int64"),
        ({"dtype": defaultdict(lambda: "compact", b="int8")}, "compact int8 compact"),
        ({"dtype": {"b": "compact"}, "engine": "python", "skipfooter": 1}, "int64 compact int64"),
    ],
)
def test_only_the_columns_asked_for_are_compact(options, expected):
    frame = pd.read_csv(io.StringIO("a,b,a\n1,2,3\n4,5,6"), **options)
    assert " ".join(map(str, frame.dtypes)) == expected


def test_an_integer_in_a_file_is_never_rounded():
    source = f"x\n1\n{2**53 + 1}"
    assert pd.read_csv(io.StringIO(source), dtype="compact_int").x.tolist() == [1, 2**53 + 1]
    with pytest.raises(ValueError, match="cannot hold"):
        pd.read_csv(io.StringIO(source), dtype="compact")


def test_any_compact_dtype_can_be_asked_for():
    source, plain = "a,b,c\n1,x,0.5\n,y,1", {"a": "Int8", "b": "string", "c": "float32"}
    frame = pd.read_csv(
        io.StringIO(source), dtype={name: f"compact[{dtype}]" for name, dtype in plain.items()}
    )
    assert list(storage(frame)) == list(plain)
    assert_same(frame, pd.read_csv(io.StringIO(source), dtype=plain))


class Pipe(io.BytesIO):
    def seekable(self):
        return False


@pytest.mark.parametrize("stream", [io.BytesIO, Pipe])
@pytest.mark.parametrize(
    ("first", "count", "last"),
    [
        ("2020-01-01T00:00:00+01:00", 4096, "2020-01-01T00:00:00+02:00"),
        ("2020-01-01T00:00:00+01:00", 4100, "2020-01-01T00:00:00+02:00"),
        ("2020-01-01T00:00:00+01:00", 4096, "2020-01-02T00:00:00+01:00"),
        ("2020-01-01", 4096, "2020-07-01 12:30:00"),
        ("2020-01-01 00:00:00.5", 4096, "2020-01-01 00:00:00.123456789"),
        ("", 4096, "2020-07-01"),
        ("13/01/2020", 4096, "01/02/2020"),
    ],
)
def test_dates_that_change_their_form_in_a_later_chunk(stream, first, count, last):
    lines = [
        ",".join(["t", *map(str, range(127))]),
        *(date + ",1" * 127 for date in [first] * count + [last]),
    ]
    source, options = "\n".join(lines).encode(), {"parse_dates": ["t"], "usecols": [0, 1]}
    expected, expected_warnings = with_warnings(lambda: pd.read_csv(io.BytesIO(source), **options))
    for include in ("number", "max"):
        result, warned = with_warnings(lambda: cv.read_csv(stream(source), include=include, **options))  # noqa: B023
        assert_same(result, expected)
        assert warned == expected_warnings
    assert "t" in storage(result) or expected.t.dtype.kind != "M"
