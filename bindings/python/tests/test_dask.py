"""Dask, on two worker processes."""

import compact_vec as cv
import compact_vec.dask
import dask
import dask.dataframe as dd
import pandas as pd
import pytest
from distributed import Client, LocalCluster, wait
from kinds import squeezed, table
from support import FLOATS, assert_compact, assert_same, run_python, weather


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with (
        dask.config.set({"temporary-directory": str(tmp_path_factory.mktemp("dask"))}),
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture
def kind():
    return "both"


@pytest.fixture
def plain():
    return weather().drop(columns="site").assign(row=lambda frame: frame.index)


def split(frame):
    return dd.from_pandas(frame, npartitions=4)


def partitions(client, frame):
    """The partitions as the workers hold them, since a pickle is the stored form."""
    return client.gather(client.compute(frame.to_delayed()))


def test_workers_have_the_registrations(client):
    assert list(client.run(lambda: "compact_vec.dask" in __import__("sys").modules).values()) == [True] * 2


@pytest.mark.parametrize(
    "operation",
    [
        "d.persist()",
        "d.shuffle('hour', shuffle_method='tasks')",
        "d.shuffle('hour', shuffle_method='p2p')",
        "d.sort_values('humid')",
        "d.sort_values('day')",
        "d.set_index('humid').reset_index()",
        "d.merge(d[['row', 'day']], on='row', shuffle_method='p2p', broadcast=False)",
        "d.merge(d.groupby('hour').day.max().reset_index(), on='hour', shuffle_method='tasks')",
        "d[d.temp > 0].repartition(npartitions=2)",
    ],
)
def test_partitions_stay_compact(client, operation, plain, small):
    parts = partitions(client, eval(operation, {"d": split(small)}))
    for part in parts:
        assert_compact(part, [*FLOATS, "row"])
    expected = eval(operation, {"d": split(plain)}).compute()
    assert_same(*(frame.sort_values("row", ignore_index=True) for frame in (pd.concat(parts), expected)))


@pytest.mark.parametrize(
    "operation",
    [
        "d.sum()",
        "d.temp.mean()",
        "d.day * 10**9",
        "d.day.shift()",
        "d.groupby('day').row.sum()",
        "d.std()",
        "d.temp.quantile(0.3)",
        "d.describe()",
        "d.temp * d.humid",
        "d.groupby('hour').temp.mean()",
    ],
)
def test_results_are_those_of_float64(client, operation, plain, small):
    assert_same(*(eval(operation, {"d": split(frame)}).compute() for frame in (small, plain)))


@pytest.mark.parametrize(
    "operation",
    [
        "d.shuffle('str', shuffle_method='p2p').sort_values('row')",
        "d.dropna(subset='naive').set_index('naive').reset_index().set_index('row')",
        "d.dropna(subset='zoned').sort_values(['zoned', 'row'])",
        "d[d.zoned.dt.hour > 5].assign(length=d['str'].str.len())",
        "d.groupby('Int64').float32.max()",
    ],
)
def test_every_kind_of_column(client, operation):
    plain = table().drop(columns="string").assign(row=lambda frame: frame.index)
    with dask.config.set({"dataframe.convert-string": False}):
        result, expected = (
            eval(operation, {"d": split(frame)}).compute() for frame in (squeezed(plain), plain)
        )
    assert_same(result, expected)
    assert result.ndim == 1 or result.zoned.dtype == squeezed(plain).zoned.dtype


def test_spilling(client, plain, small):
    def spill(dask_worker):
        while dask_worker.data.fast:
            dask_worker.data.evict()
        return dask_worker.data.spilled_total.disk

    held = split(small[FLOATS]).persist()
    wait(held)
    assert 0 < sum(client.run(spill).values()) < 0.3 * plain[FLOATS].memory_usage().sum()
    parts = partitions(client, held)
    assert_compact(parts[0])
    assert_same(pd.concat(parts), plain[FLOATS])


def test_converting_on_the_workers_and_parquet(client, plain, tmp_path):
    split(plain).astype(dict.fromkeys(FLOATS, "compact")).to_parquet(tmp_path)
    parts = partitions(client, dd.read_parquet(tmp_path))
    assert_compact(parts[0])
    assert_same(pd.concat(parts), split(plain).compute().set_axis(pd.concat(parts).index))


def test_a_process_with_dask_registers_on_meeting_a_pickle(tmp_path):
    pd.Series(cv.CompactArray([1.0])).to_pickle(tmp_path / "series.pickle")
    run_python(
        """
        import sys, dask.dataframe, pandas
        pandas.read_pickle("series.pickle")
        assert "compact_vec.dask" in sys.modules
        """,
        tmp_path,
    )
