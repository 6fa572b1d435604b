"""A column of each kind that has a compact form, and a comparison of what plain and compact ones give."""

import functools
import warnings

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import assert_same

ROWS = 600


@functools.cache
def _columns(rows):
    rng = np.random.default_rng(0)
    small, gaps = rng.integers(0, 40, rows), rng.random(rows) < 0.1
    times = pd.Series(pd.Timestamp("2025-11-01") + pd.to_timedelta(rng.integers(0, 300, rows) * 7, unit="h"))
    words = pd.Series(rng.choice(["EWR", "JFK", "la guardia", "Zürich 7", ""], rows))
    return {
        "int8": pd.Series(small - 9, dtype="int8"),
        "uint64": pd.Series(small.astype("uint64") + np.uint64(2**63 - 20)),
        "int64": pd.Series(small + 2**60),
        "float32": pd.Series(small / 10, dtype="float32").mask(gaps),
        "bool": pd.Series(small < 9),
        "Int64": pd.Series(small, dtype="Int64").mask(gaps),
        "Float32": pd.Series(small / 4, dtype="Float32").mask(gaps),
        "boolean": pd.Series(small < 9, dtype="boolean").mask(gaps),
        "naive": times.astype("datetime64[s]").mask(gaps),
        "zoned": times.astype("datetime64[us]")
        .dt.tz_localize("UTC")
        .dt.tz_convert("America/New_York")
        .mask(gaps),
        "timedelta": (times - times.min()).astype("timedelta64[ms]").mask(gaps),
        "str": words.mask(gaps),  # objects, before pandas 3
        "string": words.astype("string[python]").mask(gaps),
        "object": words.astype(object).where(~gaps, None),
    }


KINDS = list(_columns(ROWS))


def column(kind, rows=ROWS):
    return _columns(rows)[kind].copy()


def table(rows=ROWS):
    return pd.DataFrame(_columns(rows)).copy()


def squeezed(data):
    """The series or frame in compact dtypes, whether they are smaller or not."""
    if isinstance(data, pd.Series):
        return data.astype(cv.ColumnDtype(data.dtype))
    return data.astype({name: cv.ColumnDtype(dtype) for name, dtype in data.dtypes.items()})


def assert_as_plain(run, small, plain):
    """`run` gives the same for both, or raises the same kind of error."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            expected = run(plain)
        except Exception as error:
            with pytest.raises((TypeError, type(error))):
                run(small)
        else:
            assert_same(run(small), expected)
