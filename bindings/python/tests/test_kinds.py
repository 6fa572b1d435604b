"""Everyday operations on each kind of column. Each gives what the plain dtype gives, or the same error."""

import contextlib
import io
import re
import sqlite3

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from kinds import KINDS, assert_as_plain, column, squeezed, table
from support import PANDAS, assert_same

# Expressions of a column `s`, a frame `d` that has it as `x`, a value `v` of it, a mask `m`, and the columns
# `r` and `p`, which are `s` reversed and are compact and plain.
OPERATIONS = """
s.iloc[3], s.iloc[-1], s.tolist(), list(s.head(50)), s.to_numpy(), np.asarray(s), s.to_numpy(object)
s[m], s.take([5, 3, -1]), s.iloc[::-3], s[9:].copy(), s.head(0), s.repeat(2), s.dropna(), s[9:][m[9:]]
s.isna(), s.count(), s.hasnans, s.nunique(), s.is_unique, s.is_monotonic_increasing
s == v, s != v, v == s, s == r, s != p, p == s, s.isin([v]), s.isin(r.head(3)), p.isin(s.head(3)), s == None
s < v, s <= v, s > v, s >= v, s < r, s >= p, p > s, s.between(v, v)
s == "2025-11-15", s != 3, s == 0.1, s == True
s > "2025-11-15"
s <= 0.1
s.isin([0, 1]), s.isin([3.0, 2**63]), s.isin([0.1, 1]), s.isin([np.nan, 1]), s.isin([]), d.isin([True])
s > 2**70
s + v, v + s, s + r, p + s, s + p
s - v, s - r, p - s
s * 2
s / 3, s // 2
s / r
s**2
s & r, s | p, p ^ s, s & m, m | s, ~s
-s, abs(s)
s.round(1)
np.sqrt(s), np.maximum(s, r)
s.min(), s.max(), s.dropna().min()
s.idxmin(), s.argmax()
s.sum()
s.mean(), s.median(), s.std()
s.any(), s.all()
d.any(bool_only=True), d.all(bool_only=True)
s.quantile(0.3), s.quantile([0.1, 0.9])
s.mode(), s.describe(), d.describe(), d.describe(include="all")
d.min(), d.count()
d.sum(numeric_only=True), d.mean(numeric_only=True)
s.cummax()
s.cumsum()
s.diff()
s.shift(), s.shift(-2, fill_value=v), s.reindex([3, -5]), s.reindex([3, -5], fill_value=v)
s.fillna(v), s.fillna(r), s.fillna(p), s.ffill(), s.bfill(limit=1)
s.where(m), s.where(m, v), s.mask(m, r), p.where(m, s), s.combine_first(r)
s.where(m, d.key)
s.where(m, "new")
s.where(m, 0.5)
s.replace(v, s.dropna().iloc[-1]), s.replace({v: None})
s.replace(v, "new")
s.replace("[EJ]", "_", regex=True)
s.clip(upper=v)
s.interpolate()
s.sort_values(), s.sort_values(ascending=False, na_position="first"), d.sort_values(["x", "n"])
s.rank(), s.dropna().sort_values().searchsorted(v)
s.unique(), s.factorize(), s.factorize(sort=True, use_na_sentinel=False)
s.duplicated(), d.drop_duplicates("x")
s.value_counts(), s[s == v].value_counts(), s.value_counts(dropna=False), d.value_counts(["x", "key"])
d.groupby("x").n.sum(), d.groupby(["key", "x"], dropna=False, as_index=False).n.mean()
d.groupby("x", sort=False).size()
d.groupby("key").x.agg(["first", "last", "nunique"]), d.groupby("key").x.shift(), d.groupby("key").x.ffill()
d.groupby("key").x.agg(["min", "max"]), d.groupby("key").x.transform("max")
d.groupby("key").x.sum()
d.groupby("key").x.mean(), d.sort_values("key").groupby("key").x.mean()
d.groupby("key").x.quantile(0.3)
d.groupby("key").x.cumsum()
d.groupby("key").x.agg(lambda g: g.iloc[0]), d.groupby("key").x.agg(len)
d.merge(keys, on="x"), d.merge(keys, on="x", how="left"), keys.merge(d.head(9), on="x", how="outer")
d.head(9).merge(d.tail(9), on="x", how="outer"), d.head(9).merge(d.tail(9), on="n", how="outer")
d.head(40).merge(d.tail(40), on="x"), keys.merge(d, on="x", how="left"), d.merge(keys, sort=True)
d.head(40).merge(d.tail(40), on=["key", "x"], how="left"), d.head(0).merge(keys), d.merge(keys.head(0))
d.join(keys.set_index("x"), on="x")
pd.merge_asof(d.dropna().sort_values("x"), keys.dropna().sort_values("x"), on="x")
pd.concat([s, r]), pd.concat([s, p]), pd.concat([d, d[["n"]]]), pd.concat([s.head(), d.n.head()])
pd.concat([s, p.astype("category")])
d.set_index("x").loc[[v]], d.set_index("x").sort_index().reset_index(), pd.Index(s)
d.pivot_table(index="key", columns="x", values="n"), pd.crosstab(d.x, d.key)
d.head(9).set_index(["key", "n"]).x.unstack(), d.head(4).melt("n"), d.head(3).T, d[["x"]].head(20).T
s.map({v: 1}), s.map(str), s.apply(lambda value: value), d.head(20).apply(lambda row: row.x, axis=1)
s.astype(str), s.astype(object), s.astype("category"), s.astype("string")
s.astype(float)
d.values, d[["x"]].to_numpy(), d.iloc[3], list(d.head().itertuples()), d.head().to_dict()
d.head(40).to_dict("list")
repr(d), d.to_csv(), d.to_csv(date_format="%Y", float_format="%.1f"), d.to_json(date_format="iso")
pd.util.hash_pandas_object(d), s.equals(s.copy()), d.query("x == x")
[d.select_dtypes(kind).shape for kind in ("number", "bool", "datetime", "timedelta", "object", p.dtype)]
""".strip().splitlines()

NUMBERS = [
    "s.nlargest(3), d.nsmallest(3, 'x')",
    "s.rolling(3).mean(), pd.get_dummies(s.head(9)).astype(bool)",
]

TIMES = """
s.dt.hour, s.dt.year, s.dt.dayofweek, s.dt.date, s.dt.is_month_end, s.dt.day_name(), s.dt.unit, s.dt.tz
s.dt.floor("D"), s.dt.normalize(), s.dt.strftime("%d %b"), s.dt.isocalendar(), s.dt.to_period("M")
s.dt.tz_convert("Asia/Tokyo"), s.dt.tz_localize(None)
s.dt.total_seconds(), s.dt.days, s.dt.components
s + pd.Timedelta("1h"), s - s.min(), s + pd.offsets.Day(), s.astype("int64")
s + pd.DateOffset(months=1), pd.to_datetime(s), pd.to_datetime(s, utc=True), pd.DatetimeIndex(s)
s > pd.Timestamp("2025-11-15")
s < pd.Timestamp("2025-11-15 00:00:00.000000001", tz="UTC"), s == pd.NaT, s >= pd.NaT
s < "3 days", s / pd.Timedelta("1h"), pd.to_timedelta(s)
d.resample("7D", on="x").size(), d.groupby(pd.Grouper(key="x", freq="7D")).n.sum()
d.set_index("x").sort_index().loc["2025-12"], d.dropna().sort_values("x").rolling("3D", on="x").n.sum()
pd.cut(s, 3), s.nlargest(3), d.nsmallest(3, ["x", "n"])
sql(d.head(40))
pd.to_numeric(s), pd.to_numeric(s, errors="coerce")
s.rolling(3).mean()
s.ewm(3).mean()
s.rolling(3).count(), d.rolling(3).mean(numeric_only=True)
s.str
""".strip().splitlines()

TEXT = """
s.str.lower(), s.str.len(), s.str.contains("R"), s.str.startswith("J", na=False), s.str[:2], s.str.get(1)
s.str.split(), s.str.split(expand=True), s[s == "EWR"].str.split(expand=True), s.str.partition(" ")
s.str.extract(r"(\\w)(\\d)?"), s.str.extract(r"(?P<first>\\w)", expand=False), s.str.extractall(r"([aR])")
s.str.cat(), s.str.cat(r, sep="-"), s.str.repeat(d.key), s.str.get_dummies(" "), s.str.replace("a", "b")
s[s == "EWR"].str.index("W"), s.head(0).str.upper(), s.str.encode("utf-8")
s + "_" + r, s.fillna("none"), s.map(str.lower, na_action="ignore")
pd.to_numeric(s, errors="coerce").astype(float), pd.to_datetime(s, errors="coerce")
pd.get_dummies(d).astype(int)
s.dt
""".strip().splitlines()

WRITES = """
d.loc[3, "x"] = v
d.loc[m, "x"] = r
d.loc[m, "x"] = p
d.iloc[5:50, 0] = None
d.loc[m, "x"] = np.nan
d.loc[3, "x"] = "a new string"
d.loc[m, "x"] = "2026-01-01"
d.at[3, "x"] = 1000
d.at[3, "x"] = 0.1
d["x"] += v
d.loc[len(d)] = [v, 0, 0]
d["p"] = p; d.loc[m, "p"] = d.x
d = s.copy(); d[len(d)] = v; d[len(d)] = None
d = s.copy(); d[len(d)] = 1; d[len(d)] = 2.0
d.fillna({"x": v}, inplace=True)
d.update(pd.DataFrame({"x": p.head(9)}))
""".strip().splitlines()

# Where pandas 2 has a fault of its own, or no hook: how the expression starts, and for which kinds.
NOT_IN_PANDAS_2 = {
    "s.rank()": "Int64 Float32 boolean",
    "s.idxmin()": "str",
    'd.groupby("key").x.quantile': "Int64 Float32 boolean naive zoned timedelta",
    'd.groupby("key").x.agg(lambda': "uint64 Float32 naive timedelta",
    "d.update(": "int8 int64 uint64",
    'd["p"] = p': "string",
    "d = s.copy(); d[len(d)] = v": "timedelta",
}


def sql(frame):
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        frame.to_sql("rows", database)
        return list(database.iterdump())


def names(s, plain):
    rows = np.arange(len(s))
    return {
        "s": s,
        "d": pd.DataFrame({"x": s, "n": rows, "key": rows % 3}),
        "v": plain.dropna().iloc[0],
        "m": pd.Series(rows % 3 == 0),
        "r": s[::-1].reset_index(drop=True),
        "p": plain[::-1].reset_index(drop=True),
        "keys": pd.DataFrame({"x": plain.drop_duplicates().head(4)}).assign(label=lambda frame: frame.index),
        "io": io,
        "sql": sql,
        "np": np,
        "pd": pd,
    }


def check(kind, source, run):
    if PANDAS < (3, 0) and any(
        source.startswith(s) and kind in k.split() for s, k in NOT_IN_PANDAS_2.items()
    ):
        pytest.skip("pandas 2 differs")
    plain = column(kind)
    small = squeezed(plain)
    size = small.array._store.nbytes()
    assert_as_plain(lambda s: run(names(s, plain)), small, plain)
    assert_same(small, column(kind))
    assert small.array._store.nbytes() == size


# From pandas 3 on, some results of objects are inferred to be strings. Before it, "str" is objects.
TRIED = [kind for kind in KINDS if kind != "object"]
CASES = [
    *((kind, operation) for kind in ("int8", "float32", "Int64") for operation in NUMBERS),
    *((kind, operation) for kind in TRIED for operation in OPERATIONS),
    *((kind, operation) for kind in ("naive", "zoned", "timedelta") for operation in TIMES),
    *((kind, operation) for kind in ("str", "string") for operation in TEXT),
]


@pytest.mark.parametrize(("kind", "operation"), CASES)
def test_operation(kind, operation):
    check(kind, operation, lambda given: eval(operation, given))


@pytest.mark.parametrize("statement", WRITES)
@pytest.mark.parametrize("kind", TRIED)
def test_write(kind, statement):
    def write(given):
        exec(statement, given)
        return given["d"]

    check(kind, statement, write)


@pytest.mark.parametrize("kind", ["str", "string", "object"])
def test_replace_finds_every_form_of_pattern(kind):
    plain = column(kind)
    for options in (
        {"to_replace": {"^E": "e", "K$": "k"}, "regex": True},
        {"to_replace": re.compile("[EJ]"), "value": "_"},
        {"to_replace": [re.compile("[EJ]"), "la guardia"], "value": ["_", "LGA"], "regex": True},
    ):
        result = squeezed(plain).replace(**options)
        assert_same(result, plain.replace(**options))
        assert isinstance(result.dtype, cv.ColumnDtype)


@pytest.mark.parametrize("kind", ["int8", "int64", "uint64"])
def test_a_new_row_of_floats_does_not_round_the_integers(kind):
    def with_row(s):
        frame = pd.DataFrame({"x": s, "y": 0.5})
        frame.loc[len(frame)] = [1, 0.5]
        return frame

    assert_as_plain(with_row, squeezed(column(kind)), column(kind))


@pytest.mark.parametrize("keys", [{"left_on": "x"}, {"left_index": True}])
def test_merge_asof_matches_a_compact_index(keys):
    plain = pd.DataFrame({"x": np.arange(9) * 3, "y": 1})
    left = plain if "left_on" in keys else plain.set_index("x")
    result, expected = (
        pd.merge_asof(left, right[::2].set_index("x"), right_index=True, **keys)
        for right in (squeezed(plain), plain)
    )
    assert_same(result, expected)


@pytest.mark.skipif(PANDAS < (3, 0), reason="pandas 2 refuses plain ones")
def test_float16_is_a_key_among_others():
    plain = pd.DataFrame({"x": np.float16([2, 1, 2]), "y": [3, 2, 1]})
    assert_same(squeezed(plain).sort_values(["x", "y"]), plain.sort_values(["x", "y"]))


@pytest.mark.parametrize(
    "operation",
    [
        "d[d['bool']]",
        "d.sort_values('str')",
        "d.sample(frac=1, random_state=0)",
        "pd.concat([d, d.tail(1000).copy(), cv.compact(cv.expand(d.tail(999)), 'max')])",
        "d.merge(pd.DataFrame({'str': ['EWR', 'JFK']}), how='left')",
        "d.ffill()",
    ],
)
def test_moving_rows_keeps_every_kind_compact(operation):
    plain = table(5000)
    small = cv.compact(plain, "max")
    result, expected = (eval(operation, {"d": d, "cv": cv, "pd": pd}) for d in (small, plain))
    assert result.dtypes.tolist() == squeezed(plain).dtypes.tolist()
    assert result.memory_usage(deep=True).sum() < cv.expand(expected).memory_usage(deep=True).sum() / 5
    assert_same(result, cv.expand(expected))
