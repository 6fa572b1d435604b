"""Imports the package while one private name is hidden, as if a later pandas had renamed it.

This module must not import the package. Each name is tried in a forked child, which has pandas already.
"""

import contextlib
import functools
import importlib
import io
import os
import sys
import traceback
import warnings

import numpy as np
import pandas as pd
import pytest

# An operation for each wrapper, on a frame `d`. `p` is the plain frame.
OPERATIONS = """
cv.read_csv(io.StringIO(p.to_csv()), include="max") if d is not p else pd.read_csv(io.StringIO(p.to_csv()))
pd.read_parquet(io.BytesIO(d.to_parquet()))
d.head().to_csv(date_format="%Y")
d[["a", "b"]].describe()
d.big.diff()
p.time.isin(d.time)
pd.to_timedelta(d.key, unit="s")
d.select_dtypes("datetime")
d[["a", "b"]].values
d[["a", "b", "c"]].sum(axis=1)
d[["a", "b"]].head(20).T
d[["key", "a", "b", "c"]].copy().groupby("key").mean()
d.groupby("text").a.sum()
d.head(3).merge(p.tail(3), on="key", how="outer")
d.key.replace(0, np.nan)
p.key.where(p.key > 1, d.a)
d.time.dt.hour, pd.to_datetime(d.time), p.time.where(p.key > 1, d.time)
d.time.nlargest(2), d.nsmallest(2, "time")
d.text.str.upper()
pd.get_dummies(d[["text", "key"]])
d.set_index("time").sort_index().loc["2020-01-02"], d.set_index("key").loc[1]
""".strip().splitlines()


def plain_frame():
    rows = np.arange(1200)
    columns = {"key": rows // 300, "a": np.where(rows % 9, rows % 97 / 10, np.nan), "b": rows % 89 / 100}
    columns |= {"c": rows % 83 / 1000, "big": rows + 2**60, "text": np.resize(["x", "y"], len(rows))}
    return pd.DataFrame(columns).assign(time=pd.date_range("2020", periods=len(rows), freq="h", unit="s"))


@contextlib.contextmanager
def hidden(name):
    module, path = name.split(":")
    *owners, last = path.split(".")
    owner = functools.reduce(getattr, owners, importlib.import_module(module))
    owner = next(base for base in getattr(owner, "__mro__", [owner]) if last in vars(base))
    original = vars(owner)[last]
    try:
        delattr(owner, last)
    except TypeError:  # a compiled class cannot be changed, so all of it is hidden
        with hidden(name.rpartition(".")[0]):
            yield
        return
    with pytest.MonkeyPatch.context() as patch:
        # A method that a class also inherits must be hidden there too.
        for base in getattr(owner, "__mro__", []):
            if last in vars(base):
                patch.delattr(base, last)
        yield
    setattr(owner, last, original)


def try_without(name, plain, expected):
    with hidden(name), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        import compact_vec as cv
    (warning,) = caught
    assert name in str(warning.message)
    from support import assert_same

    small = cv.compact(plain, "max")
    if "left plain" in str(warning.message):
        assert small.dtypes.equals(plain.dtypes)
        with pytest.raises(RuntimeError, match="cannot find"):
            plain.a.astype("compact")
        return
    assert all(isinstance(dtype, cv.ColumnDtype) for dtype in small.dtypes)
    errors = 0
    for operation, answer in zip(OPERATIONS, expected, strict=True):
        try:
            result = evaluate(operation, small, plain, cv)
        except Exception:
            errors += 1
        else:
            assert_same(result, answer)
    assert errors <= 2


def evaluate(operation, frame, plain, cv=None):
    return eval(operation, {"d": frame, "p": plain, "cv": cv, "io": io, "np": np, "pd": pd})


def try_each(names):
    """Prints each name without which all was well."""
    plain = plain_frame()
    expected = [evaluate(operation, plain, plain) for operation in OPERATIONS]
    for name in names:
        if (child := os.fork()) == 0:
            try:
                try_without(name, plain, expected)
                print(name, flush=True)
            except BaseException:
                print(name, traceback.format_exc(), file=sys.stderr, flush=True)
                os._exit(1)
            os._exit(0)
        assert os.waitpid(child, 0)[1] == 0
