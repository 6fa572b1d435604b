"""Arrow streams, and Parquet and Feather files."""

import sys

import compact_vec as cv
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pyarrow.dataset
import pyarrow.parquet
import pytest
from kinds import squeezed
from kinds import table as every_column
from support import FLOATS, ROWS, assert_compact, assert_same, every_kind, run_python, storage


@every_kind
def test_the_stream_is_repeatable_and_in_batches(plain, small):
    before, stream = storage(small), cv.to_arrow(small, batch_size=3000)
    for _ in range(2):
        batches = list(pa.RecordBatchReader.from_stream(stream))
        assert [len(batch) for batch in batches] == [3000] * 6 + [2000]
        assert_same(pa.Table.from_batches(batches).to_pandas(), plain)
    assert storage(small) == before


def test_later_writes_do_not_show(plain, small):
    stream = cv.to_arrow(small)
    small.loc[0, "temp"] = 99
    assert_same(cv.from_arrow(stream), plain)


def test_nan_is_null_unless_asked(plain, small):
    assert pa.table(cv.to_arrow(small))["temp"].null_count == plain.temp.isna().sum() > 0
    assert pa.table(cv.to_arrow(small, nan_as_null=False))["temp"].null_count == 0


def test_named_index_levels_are_columns(small):
    assert pa.table(cv.to_arrow(small.groupby("hour").temp.first())).column_names == ["hour", "temp"]
    assert pa.table(cv.to_arrow(small.temp[small.temp > 0])).column_names == ["temp"]


def test_other_columns_pass_through():
    frame = pd.DataFrame(
        {
            "objects": pd.Series([None, None, b"late"], dtype=object),
            "category": pd.Categorical(["a", "b", "a"]),
            "time": pd.date_range("2020", periods=3, tz="UTC"),
            "single": np.float32([1, np.nan, 3]),
            "flag": [True, False, True],
        }
    )
    assert_same(cv.from_arrow(cv.to_arrow(frame, batch_size=2)), frame)


def test_every_kind_of_column_goes_through_a_stream():
    plain = every_column(5000)
    stream = cv.to_arrow(squeezed(plain), batch_size=3000)
    assert pa.table(stream).equals(pa.table(cv.to_arrow(plain)))
    back = cv.from_arrow(pa.Table.from_batches(pa.Table.from_pandas(plain).to_batches(3000)), "max")
    assert list(storage(back)) == list(plain)
    assert_same(back, pa.Table.from_pandas(plain).to_pandas())


def test_duckdb(plain, small):
    stream = cv.to_arrow(small, batch_size=3000)  # noqa: F841 (DuckDB finds it by name)
    query = "select count(*), count(temp), max(humid), count(*) filter (temp > 5) from stream"
    expected = (ROWS, plain.temp.count(), plain.humid.max(), (plain.temp > 5).sum())
    assert duckdb.sql(query).fetchall() == duckdb.sql(query).fetchall() == [expected]
    back = cv.from_arrow(duckdb.sql("select * from stream"))
    assert_compact(back)
    assert_same(back, plain)


def test_polars(plain, small):
    stream = cv.to_arrow(small, batch_size=3000)
    assert (
        pl.scan_arrow_c_stream(stream).filter(pl.col("temp") > 5).collect().height == (plain.temp > 5).sum()
    )
    back = cv.from_arrow(pl.DataFrame(stream))
    assert_compact(back)
    assert_same(back, plain)


def test_csv(plain, tmp_path):
    plain.to_csv(tmp_path / "weather.csv", index=False)
    back = cv.from_arrow(pyarrow.csv.open_csv(tmp_path / "weather.csv"))
    assert_compact(back)
    assert_same(back, plain)


@pytest.mark.parametrize(
    "relabel",
    [
        lambda frame: frame,
        lambda frame: frame[FLOATS].iloc[10::2],
        lambda frame: frame.set_index(["site", "rain"]),
        lambda frame: frame.set_axis(range(7), axis=1),
        lambda frame: frame.astype({"day": "Int64"}).shift(),
        lambda frame: frame.head(0),
    ],
)
def test_a_parquet_file_keeps_its_labels(plain, relabel, tmp_path):
    relabel(plain).to_parquet(tmp_path / "file.parquet", row_group_size=3000)
    back = cv.from_arrow(pyarrow.dataset.dataset(tmp_path / "file.parquet").scanner().to_reader())
    assert_same(back, pd.read_parquet(tmp_path / "file.parquet"))
    assert not (back.dtypes == np.float64).any()


def test_integers_with_nulls_are_never_rounded():
    big = 2**53 + 1
    columns = {"whole": [1, 2, big], "gap": [1, None, 3], "early": [big, 2, None], "late": [2**60, None, big]}
    back = cv.from_arrow(pa.Table.from_batches(pa.table(columns).to_batches(max_chunksize=1)))
    assert list(map(str, back.dtypes)) == ["int64", "compact", "Int64", "Int64"]
    assert pa.Table.from_pandas(back).to_pydict() == columns
    with pytest.raises(ValueError, match="cannot hold"):
        cv.CompactDtype().__from_arrow__(pa.array([big, None]))


@pytest.mark.parametrize("include", ["number", "all", "max"])
def test_include_is_that_of_compact(plain, include):
    plain = plain.assign(name=[None, *map(str, range(1, ROWS))], big=2**60, short=np.int8(1))
    plain.loc[5, "site"] = None
    table = pa.Table.from_pandas(plain)
    back = cv.from_arrow(pa.Table.from_batches(table.to_batches(3000)), include)
    pd.testing.assert_frame_equal(back, cv.compact(table.to_pandas(), include), check_exact=True)
    assert back.day.dtype == "compact_int" and (back.site.dtype == "category") == (include == "all")


@pytest.mark.parametrize("kept", [pa.int8(), pa.string(), pa.dictionary(pa.int32(), pa.string())])
def test_a_column_that_is_kept_does_not_hold_its_batch(kept):
    rows, held = 100_000, []
    other = pa.array(np.ones(rows, np.int8))
    other = other.cast(pa.string()).dictionary_encode() if pa.types.is_dictionary(kept) else other.cast(kept)

    def batches():
        for _ in range(20):
            held.append(pa.total_allocated_bytes())
            yield pa.record_batch([pa.repeat(1.5, rows) for _ in range(5)] + [other], names=list("abcdef"))

    cv.from_arrow(pa.RecordBatchReader.from_batches(next(batches()).schema, batches()))
    assert held[-1] - held[0] < 20 * other.nbytes + 2 * 5 * 8 * rows


def test_bad_streams():
    with pytest.raises(TypeError, match="__arrow_c_stream__"):
        cv.from_arrow("file.parquet")
    with pytest.raises(ValueError, match="batch_size"):
        cv.to_arrow(pd.DataFrame(), batch_size=0)

    def batches():
        yield pa.record_batch({"x": [1.0]})
        raise OSError("the disk is gone")

    with pytest.raises(OSError, match="the disk is gone"):
        cv.from_arrow(pa.RecordBatchReader.from_batches(pa.schema({"x": pa.float64()}), batches()))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_streams_never_hold_a_column_at_full_size(tmp_path):
    table = pa.table({"x": np.arange(1_000_000) % 200 / 10})
    pyarrow.parquet.write_table(table, tmp_path / "short.parquet")
    pyarrow.parquet.write_table(pa.concat_tables([table] * 30), tmp_path / "long.parquet")
    printed = run_python(
        """
        import re
        import pyarrow as pa, pyarrow.parquet, compact_vec as cv

        def peak():
            return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024

        def there_and_back(path):
            file = pyarrow.parquet.ParquetFile(path, pre_buffer=False)
            frame = cv.from_arrow(pa.RecordBatchReader.from_batches(file.schema_arrow, file.iter_batches()))
            return sum(map(len, pa.RecordBatchReader.from_stream(cv.to_arrow(frame))))

        there_and_back("short.parquet")
        before = peak()
        assert there_and_back("long.parquet") == 30_000_000
        print((peak() - before) / 30_000_000)
        """,
        tmp_path,
    )
    assert float(printed) < 3


@every_kind
def test_files_open_with_and_without_the_package(plain, small, tmp_path):
    small.to_parquet(tmp_path / "small.parquet")
    small.to_feather(tmp_path / "small.feather")
    small.set_index("hour").to_parquet(tmp_path / "indexed.parquet")
    plain.to_pickle(tmp_path / "plain.pickle")
    for back in (pd.read_parquet(tmp_path / "small.parquet"), pd.read_feather(tmp_path / "small.feather")):
        assert_compact(back)
        assert_same(back, plain)
    assert_same(pd.read_parquet(tmp_path / "indexed.parquet"), plain.set_index("hour"))
    run_python(
        """
        import sys
        sys.modules["compact_vec"] = None
        import pandas as pd
        from pandas.testing import assert_frame_equal

        plain = pd.read_pickle("plain.pickle")
        assert_frame_equal(pd.read_parquet("small.parquet"), plain, check_exact=True)
        assert_frame_equal(pd.read_feather("small.feather"), plain, check_exact=True)
        assert_frame_equal(pd.read_parquet("indexed.parquet"), plain.set_index("hour"), check_exact=True)

        # On a busy machine, an old pyarrow can abort if the interpreter shuts down just after a read.
        import os
        os._exit(0)
        """,
        tmp_path,
    )


def test_files_of_every_kind_of_column_open_with_and_without_the_package(tmp_path):
    plain = every_column()
    for name, frame in {"plain": plain, "small": squeezed(plain)}.items():
        frame.to_parquet(tmp_path / f"{name}.parquet")
        frame.to_feather(tmp_path / f"{name}.feather")
    for read, ending in [(pd.read_parquet, "parquet"), (pd.read_feather, "feather")]:
        back = read(tmp_path / f"small.{ending}")
        assert list(storage(back)) == list(plain)
        assert_same(back, read(tmp_path / f"plain.{ending}"))
    run_python(
        """
        import pandas as pd

        for read, ending in [(pd.read_parquet, "parquet"), (pd.read_feather, "feather")]:
            pd.testing.assert_frame_equal(read(f"small.{ending}"), read(f"plain.{ending}"), check_exact=True)

        # As in the test above, this keeps clear of an abort in old releases of pyarrow.
        import os
        os._exit(0)
        """,
        tmp_path,
    )
