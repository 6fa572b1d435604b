"""`cv.to_parquet`."""

import datetime
import decimal
import io
import os
import stat
import tracemalloc

import compact_vec as cv
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from kinds import ROWS, squeezed, table


@pytest.mark.parametrize("index", [None, True, False])
@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.iloc[10::2].rename_axis("row"),
        lambda frame: frame.sort_values("zoned"),
        lambda frame: frame.set_index(["str", "zoned"]),
        lambda frame: frame.set_index("int64"),
        lambda frame: frame.set_axis(range(frame.shape[1]), axis=1),
        lambda frame: frame.head(0),
        lambda frame: frame.assign(
            category=pd.Categorical(np.resize(["b", "a"], ROWS), ["c", "b", "a"], ordered=True),
            late=[None] * (ROWS - 1) + [datetime.date(2020, 1, 1)],
            wider=[decimal.Decimal(row) / 8 for row in range(ROWS)],
            period=pd.period_range("2020", periods=ROWS, freq="D"),
        ),
    ],
)
def test_the_file_reads_back_as_that_of_the_plain_frame(change, index):
    plain, file = table(), io.BytesIO()
    small = squeezed(plain)
    plain.attrs = small.attrs = {"unit": "C"}
    cv.to_parquet(change(small), file, index=index, row_group_size=250)
    back, expected = pd.read_parquet(file), pd.read_parquet(io.BytesIO(change(plain).to_parquet(index=index)))
    pd.testing.assert_frame_equal(back, expected, check_exact=True, check_index_type=True)
    assert back.attrs == expected.attrs
    assert pq.ParquetFile(file).num_row_groups == -(-len(back) // 250)


def test_only_a_row_group_is_decoded_at_a_time(tmp_path, capsys):
    series = pd.Series(np.arange(2_000_000) % 50, dtype="compact", name="x")
    cv.to_parquet(series.head(), io.BytesIO(), progress=True)  # so that no import is counted below
    tracemalloc.start()
    cv.to_parquet(series, tmp_path / "file.parquet", progress=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(series) / 3 and "2.00M/2.00M" in capsys.readouterr().err
    assert pd.read_parquet(tmp_path / "file.parquet").x.equals(cv.expand(series))


@pytest.mark.parametrize("error", [OSError("the disk is full"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_old_file_whole(error, tmp_path, monkeypatch):
    (path := tmp_path / "file.parquet").write_bytes(b"old")
    write, groups = pq.ParquetWriter.write_table, iter([True, False])

    def failing(*args):
        if not next(groups):
            raise error
        write(*args)

    monkeypatch.setattr(pq.ParquetWriter, "write_table", failing)
    with pytest.raises(type(error)):
        cv.to_parquet(squeezed(table()), path, row_group_size=250)
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="it makes a link")
def test_a_link_and_the_permissions_of_the_old_file_stay(tmp_path):
    (path := tmp_path / "file.parquet").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    cv.to_parquet(table(), link)
    assert link.is_symlink() and stat.S_IMODE(path.stat().st_mode) == 0o600
    assert len(pd.read_parquet(path)) == ROWS


@pytest.mark.parametrize(
    ("data", "options", "error"),
    [
        (pd.DataFrame({"mixed": ["a", 1]}), {}, pa.ArrowException),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), {}, ValueError),
        (pd.DataFrame({"a": [1]}), {"row_group_size": 0}, ValueError),
        ([1], {}, TypeError),
    ],
)
def test_what_cannot_be_written_leaves_no_file(data, options, error, tmp_path):
    with pytest.raises(error):
        cv.to_parquet(data, tmp_path / "file.parquet", **options)
    assert not list(tmp_path.iterdir())


def test_the_error_for_a_missing_folder_names_the_path(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"file\.parquet"):
        cv.to_parquet(table(), tmp_path / "missing" / "file.parquet")
