"""What users stored with an earlier release opens whole."""

from pathlib import Path

import pandas as pd
import pytest
from released import every_kind, integers
from released.sample import sample
from support import assert_same, storage

FOLDER = Path(__file__).with_name("released")


@pytest.mark.parametrize(
    ("read", "name"), [(pd.read_pickle, "frame.pickle"), (pd.read_parquet, "frame.parquet")]
)
def test_a_file_of_release_fbd4e44_opens_compact(read, name):
    frame, expected = read(FOLDER / name), sample()
    assert list(storage(frame)) == list(expected.columns)
    assert storage(frame)["byte"][0] == 1
    assert_same(frame.set_axis(expected.columns, axis=1), expected)


@pytest.mark.parametrize(
    ("read", "name"), [(pd.read_pickle, "integers.pickle"), (pd.read_parquet, "integers.parquet")]
)
def test_a_file_of_release_96a83b6_opens_as_integers(read, name):
    frame, expected = read(FOLDER / name), integers.sample()
    assert (frame.dtypes == "compact_int").all()
    assert_same(frame.set_axis(expected.columns, axis=1), expected)
    frame.iloc[0, 0] = 2**62 + 1
    assert frame.iloc[0, 0] == 2**62 + 1


@pytest.mark.parametrize(
    ("read", "name"), [(pd.read_pickle, "every_kind.pickle"), (pd.read_parquet, "every_kind.parquet")]
)
def test_a_file_with_every_kind_of_column_opens_compact(read, name):
    frame, expected = read(FOLDER / name), every_kind.sample()
    assert list(map(str, frame.dtypes))[1:] == [f"compact[{dtype}]" for dtype in expected.dtypes][1:]
    assert frame["int64"].dtype == "compact_int"
    # How pandas holds its strings, and which object stands for UTC, depend on its version.
    assert frame.astype(object).to_numpy().tolist() == expected.astype(object).to_numpy().tolist()
