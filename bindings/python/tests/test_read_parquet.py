"""`cv.read_parquet`."""

import io
import re
import sys

import compact_vec as cv
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from kinds import squeezed, table
from support import FLOATS, ROWS, assert_compact, run_python


def assert_as_pandas(source, include="all", **options):
    result = cv.read_parquet(source, include=include, **options)
    expected = cv.compact(pd.read_parquet(source, **options), include)
    assert result.dtypes.tolist() == expected.dtypes.tolist() and result.attrs == expected.attrs
    pd.testing.assert_frame_equal(
        cv.expand(result), cv.expand(expected), check_exact=True, check_index_type=True
    )
    return result


@pytest.mark.parametrize("include", ["float", "number", "all", "max"])
def test_columns_that_change_in_a_late_row_group(include, tmp_path):
    rows = np.arange(ROWS)
    late = rows > 19_000
    columns = {
        "whole": rows % 9,
        "gap": pa.array(rows % 9, mask=late),
        "short_gap": pa.array(np.int16(rows % 9), mask=late),
        "large": np.where(late, 2**53 + 1, 1),
        "large_double": np.where(late, 2**60, 1),
        "large_gap": pa.array(np.full(ROWS, 2**53 + 1), mask=late),
        "flag_gap": pa.array(rows % 2 == 0, mask=late),
        "noise": np.random.default_rng(0).normal(size=ROWS),
        "site": pa.array(np.where(rows > 18_000, "A", "B"), mask=late),
        "name": rows.astype(str),
    }
    pq.write_table(pa.table(columns), tmp_path / "file.parquet", row_group_size=3000)
    assert assert_as_pandas(tmp_path / "file.parquet", include).gap.dtype == "compact"


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame[FLOATS].iloc[10::2],
        lambda frame: frame.set_index(["site", "rain"]),
        lambda frame: frame.set_axis(range(7), axis=1),
        lambda frame: frame.astype({"day": "Int64", "temp": "Float64", "site": "string"}),
        lambda frame: frame.astype({"site": "category"}).assign(time=pd.Timestamp("2020", tz="UTC")),
        lambda frame: frame.astype({"day": "compact_int", "temp": "compact"}).head(2),
        lambda frame: frame.head(0),
        lambda frame: frame.assign(site=frame.site.where(frame.index < 3000)),
    ],
)
def test_what_pandas_saved_comes_back(plain, change):
    plain.attrs["unit"] = "C"
    assert_as_pandas(io.BytesIO(change(plain).to_parquet(row_group_size=3000)))


@pytest.mark.parametrize("partitions", [None, ["site"]])
@pytest.mark.parametrize(
    "options",
    [{}, {"columns": ["day", "site", "temp"]}, {"filters": [("hour", ">", 5), ("site", "!=", "JFK")]}],
)
def test_columns_filters_and_folders(plain, partitions, options, tmp_path):
    plain.to_parquet(tmp_path / "data", partition_cols=partitions, row_group_size=3000)
    assert_compact(assert_as_pandas(tmp_path / "data", **options), ["temp", "day"])


def test_every_kind_of_column():
    for frame in (table(5000), squeezed(table(5000))):
        result = assert_as_pandas(io.BytesIO(frame.to_parquet(row_group_size=3000)), "max")
        assert all(isinstance(dtype, cv.ColumnDtype) for dtype in result.dtypes)


def nested_tables():
    numbers = pa.array(np.arange(1000) % 7 / 2)
    tensors = pa.FixedShapeTensorArray.from_numpy_ndarray(np.zeros((1000, 2, 2)))
    yield {"tensor": tensors, "x": numbers}
    for values in (numbers, pa.array(["a", "b"] * 500)):
        yield {"n": pa.StructArray.from_arrays([pa.array(range(1000))], ["b"]), "n.b": values}
    if hasattr(pa, "json_"):
        texts = pa.ExtensionArray.from_storage(pa.json_(), pa.array(["{}"] * 1000))
        yield {"struct": pa.StructArray.from_arrays([texts], ["json"]), "json": texts, "x": numbers}


@pytest.mark.parametrize("include", ["number", "max"])
@pytest.mark.parametrize("columns", nested_tables(), ids=" ".join)
def test_nested_and_extension_columns_are_read_as_pandas_reads_them(columns, include, tmp_path):
    pq.write_table(pa.table(columns), tmp_path / "file.parquet")
    result = assert_as_pandas(tmp_path / "file.parquet", include)
    pd.testing.assert_frame_equal(cv.from_arrow(pa.table(columns), include), result)


def test_a_bar(plain, capsys):
    cv.read_parquet(io.BytesIO(plain.to_parquet()), progress=True)
    assert "20.0k/20.0k" in capsys.readouterr().err


@pytest.mark.parametrize("options", [{"dtype_backend": "pyarrow"}, {"engine": "fastparquet"}, {"include": 1}])
def test_an_argument_that_cannot_be_honoured_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        cv.read_parquet("unread.parquet", **options)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_loaders_never_hold_the_plain_columns(tmp_path):
    rows = np.arange(1_000_000)
    numbers = pa.table({"x": rows % 200 / 10, "n": rows % 7})
    pq.write_table(pa.concat_tables([numbers] * 10), tmp_path / "long.parquet")
    (tmp_path / "long.csv").write_text("x,n\n" + "1.5,2\n2.5,3\n" * 5_000_000)
    for call in ("read_parquet('long.parquet')", "read_csv('long.csv')"):
        source = f"""
            import pyarrow.dataset, compact_vec as cv
            print(open("/proc/self/status").read())
            print("Result:", cv.{call}.memory_usage().sum() // 1024)
            print(open("/proc/self/status").read())
            """
        before, result, after = map(
            int, re.findall(r"(?:VmHWM|Result):\s*(\d+)", run_python(source, tmp_path))
        )
        assert after - before < 1.5 * result + 64_000 < 160_000
