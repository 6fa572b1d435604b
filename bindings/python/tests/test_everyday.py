"""Everyday operations: each gives the bits that plain columns give, and leaves its input as it was stored."""

import io

import numpy as np
import pandas as pd
import pytest
from support import COPY_ON_WRITE, FLOATS, assert_compact, assert_same, every_kind, storage

# Expressions of a frame `d`, its float columns `f`, and its column `s`, which has gaps.
OPERATIONS = """
s.sum()
s.sum(skipna=False)
s.sum(min_count=10**6)
s.mean()
s.min(), s.max(), s.min(skipna=False), d.rain.min(), (-d.rain).max()
s.std(), s.var(ddof=0), s.sem(), s.skew(), s.kurt()
s.median()
s.head(50).prod()
s.count(), s.nunique(), s.hasnans, s.is_unique
s.any(), s.all()
s.idxmin(), s.idxmax(), s.argmax()
s.quantile(0.3), s.quantile([0.1, 0.9], interpolation="nearest")
s.mode()
s.describe()
d.describe()
d.describe(include="all")
f.sum(), f.mean(), f.min(), f.max(), f.std(), f.median(), f.count()
d.mean(numeric_only=True)
f.sum(axis=1), f.mean(axis=1), f.std(axis=1), f.max(axis="columns"), f.idxmax(axis=1)
d.sum(axis=1, numeric_only=True)
pd.concat([f] * 7).mean(axis=1), f.head(1).sum(axis=1), f.head(0).sum(axis=1)
f.sum(axis=None), f.mean(axis=None)
f.quantile([0.25, 0.5])
f.agg(["sum", "mean", "max"])
f.corr(), f.cov(), s.corr(d.humid), s.autocorr()
f.dot(np.arange(5.0)), d.humid @ d.rain
f.values, np.asarray(f), f.to_numpy(), d.head().to_numpy()
s.to_numpy(na_value=-1), s.to_numpy("float32")
s.isna(), s.notna(), f.isna()
s > 2, s >= 2.5, s == 0, s != 0, s < np.nan, s <= np.float32(0.1), 3 > s
s > d.rain, s == s, s < d.day, f > 1
s == "text", s == None
s.between(-1, 1)
s.isin([0.5, 1, np.nan]), s.isin(d.rain), d.day.isin(d.hour)
s + 1, 1 - s, s * 1.8, s / 3, 3 / s
s + d.humid, s - d.day, s * d.speed, s / d.rain, d.day / s
s // 0.3, s % 0.7, s**2, 2.0**s, 2**d.hour, s // 0, divmod(s, 4)
s + d.day.astype("Int64")
s * (d.day > 3), s * True, s + 1j
f * 2, f - f.mean(), f + f, f.div(d.humid, axis=0)
s.add(d.speed, fill_value=0)
s[:100] + s[50:150]
-s, +s, abs(s)
np.log(d.humid), np.sqrt(f.abs()), np.maximum(s, d.rain), np.modf(s), np.isfinite(s)
np.where(s > 0, s, 0), np.mean(s), np.nanmax(s), np.percentile(d.humid, 30), np.histogram(d.humid)
s.round(), f.round(1)
s.clip(-1, 1), f.clip(lower=0.25)
d.eval("temp * 2 + humid")
d.query("temp > 5 and hour < 12")
d[s > 0], s[s > 0], d.loc[s > 0, "humid"]
d.take([5, 3, -1]), d.sample(1000, random_state=0)
d.iloc[100:5000], d.iloc[::-3], d.head(), d.tail()
d.iloc[7], f.iloc[7], d.at[7, "temp"], s.iloc[-1]
s[::7].sum(), s[::-1].sum(), s[3:9001].mean()
d.reindex([3, -5, 10**6]), s.reindex([3, -5], fill_value=np.pi)
d.drop(index=[1, 2]), d.dropna()
s.fillna(0), f.fillna(f.mean()), s.fillna(d.humid), s.fillna(0, limit=3)
s.ffill(), f.bfill(limit=1)
s.interpolate(), f.interpolate(limit=1)
s.where(s > 0), s.mask(s > 0, d.humid), f.where(f > 1, 0)
s.replace(0.5, 99.0), f.replace({0.0: np.nan})
s.combine_first(d.humid)
s.fillna(d.day.astype("Int64")), s.fillna(d.day.astype("Int64").shift())
s.where(s > 0, d.day.astype("Int64").shift())
s.where(s > 0, d.humid.astype("float32")), d.day.where(s > 0, d.day.astype("Int64").shift())
s.shift(), f.shift(-2, fill_value=0)
s.diff(), f.diff(2), d.humid.pct_change()
s.cumsum(), f.cummax(), s.cummin(skipna=False), d.rain.cumprod()
s.rank(), f.rank(method="dense", pct=True)
s.sort_values(), s.sort_values(ascending=False, na_position="first"), d.humid.argsort()
d.sort_values("temp"), d.sort_values(["hour", "speed"], ascending=[True, False])
s.nlargest(5), d.nsmallest(5, "humid")
s.sort_values().searchsorted([0, 2.5]), s.sort_values().searchsorted(2.5, side="right")
s.is_monotonic_increasing, d.humid.sort_values().is_monotonic_increasing
s.unique(), s.factorize(), s.factorize(sort=True, use_na_sentinel=False)
s.value_counts(), s.value_counts(dropna=False, normalize=True), d.value_counts(["hour", "site"])
s.duplicated(), d.drop_duplicates(["hour", "rain"])
pd.cut(s, 5), pd.qcut(d.humid, 4, labels=False)
d.groupby("site").sum(), d.groupby("site").mean()
d.groupby("hour")[["temp", "speed"]].agg(["min", "max", "std", "median", "count", "first", "last"])
d.groupby(["site", "speed"], dropna=False, as_index=False).temp.mean()
d.groupby("site").temp.cumsum(), d.groupby("site").temp.rank(), d.groupby("site").temp.shift()
d.groupby("site").temp.idxmax(), d.groupby("site").temp.nunique(), d.groupby("site").temp.any()
d.groupby("site").temp.ohlc()
d.groupby("site").temp.quantile(0.3), d.groupby("site").temp.describe()
d.groupby("site").temp.transform("mean"), d.groupby("site").temp.ffill()
d.groupby("site").temp.agg(lambda g: g.max() - g.min()), d.groupby("site").temp.apply(lambda g: g.sum())
s.rolling(24).mean(), f.rolling(5, min_periods=1).std(), s.rolling(9).corr(d.humid)
s.expanding().max(), f.ewm(span=10).mean()
f.set_axis(pd.date_range("2020", periods=len(f), freq="h")).resample("D").mean()
d.merge(d.groupby("hour", as_index=False).rain.max(), on="hour")
d.merge(pd.DataFrame({"hour": [1.0, 2.0, 77.0], "name": list("abc")}), on="hour", how="outer")
d.head(50).merge(d.tail(50), left_on="hour", right_on="day", how="left")
d.join(f.iloc[::2].add_suffix("_even"))
pd.merge_asof(d.sort_values("humid"), f.head(99).sort_values("humid"), on="humid")
pd.merge_asof(d.sort_values("humid"), bands.assign(band=[1, 2]), on="humid")
pd.merge_asof(bands, f.sort_values("humid"), on="humid", tolerance=1)
pd.concat([d, d.head()]), pd.concat([f, f], axis=1)
pd.concat([s, pd.Series([np.pi])]), pd.concat([s, d.day]), pd.concat([s.head(), d.site.head()])
d.pivot_table(index="hour", columns="site", values="temp")
pd.crosstab(d.hour, d.site)
f.head(99).melt(), f.head(99).stack(), f.head(9).T
d.groupby(["hour", "site"]).temp.first().unstack()
d.set_index("humid").sort_index().loc[20:30], d.set_index("hour").loc[3.0], d.set_index("hour").loc[[3, 4]]
d.set_index("temp").loc[s.max(skipna=False)], "text" in d.set_index("hour").index
d.set_index(["hour", "rain"]).index[3]
d.groupby("temp").rain.max().reindex([0.05, 1.0], method="nearest")
d.groupby("hour").temp.mean() + d.groupby("day").temp.mean()
pd.IntervalIndex.from_breaks(d.rain.drop_duplicates().sort_values()).mid
s.map(lambda x: x * 2), s.map(str), s.apply(np.floor), d.hour.map({1.0: "one"})
f.apply(lambda column: column.sum()), f.head(20).apply(lambda row: row.temp + row.rain, axis=1)
s.astype(float), s.astype("float32"), d.hour.astype(int), s.astype(str), s.astype(object)
s.astype("Float64"), d.hour.astype("Int8")
pd.to_datetime(d.hour, unit="h"), pd.to_timedelta(d.rain, unit="s"), pd.to_numeric(s)
d.select_dtypes("number").columns
s.head(300).tolist(), list(s.head(300)), list(d.head().itertuples()), d.head().to_dict()
repr(d), d.head(200).to_string(), d.head().to_html(), str(s).replace(str(s.dtype), "")
d.head(500).to_csv(), d.head(500).to_csv(float_format="%.1f"), d.head(500).to_json()
pd.read_csv(io.StringIO(d.to_csv()), dtype={"speed": s.dtype}).speed
pd.util.hash_pandas_object(d)
d.equals(d.copy()), s.repeat(2), s.explode()
s.values.sum(), s.values.max(), d.humid.values.mean(), d.humid.values.std(), np.sum(d.humid.values)
s.values.reshape(-1, 2), s.values[:, None], s.values.cumsum(), s.values.clip(0, 1), s.values.nonzero()
d.day * 10**9, d.day * 2**62, d.day - d.day.max(), -d.day, abs(-d.day), d.day / 0, d.day // 0, d.day % 0
np.arange(len(d)) // d.hour, pd.Series(np.arange(len(d))) % d.hour, divmod(d.index.to_series(), d.hour)
d.day & 3, d.day | d.day, 5 ^ d.day, ~d.day, d.day & (s > 0), (s > 0) | d.day
d.day == 2.5, d.day > 2**70, d.day < np.arange(len(d)), d.day + np.arange(len(d)), d.day * np.int8(100)
d.day.round(-1), d.day.clip(2.5, 7), d.day.where(s > 0, 0.5), d.day.mask(s > 0), d.day.where(s > 0, s)
d.day.replace(3, np.nan), d.day.replace({3: 0.5, 4: 40}), d.day.replace([1, 2], 0)
d.day.shift(0), d.day.shift(fill_value=0.5), d.day.reindex([1, 2]), d.day.reindex([-1, 2], fill_value=7)
d.iloc[d.day], d.take(d.day), d.loc[d.day], np.bincount(d.day), s.head(9).repeat(d.day.head(9))
pd.Timedelta("1D") * d.day, pd.to_timedelta(d.hour, unit="h") * d.day
pd.to_datetime(pd.DataFrame({"year": 2020, "month": 1, "day": d.day}))
d.day.astype("category").cat.codes, pd.get_dummies(d.day).to_numpy(), d.site.head() + d.day.head().astype(str)
d.head(9).merge(d.tail(9), on="day", how="outer"), d.head(9).merge(d.tail(9), on=["day", "site"], how="right")
d.head(9).merge(pd.DataFrame({"day": [2**60 + 1, 3]}), how="outer")
pd.DataFrame({"day": [2**60 + 1, 3]}).merge(d.head(9), how="outer")
d.head(9).set_index("day").join(d.tail(9).set_index("day").add_suffix("_"), how="outer")
d.head(9).merge(d.tail(9).set_index("day"), left_on="day", right_index=True, how="outer")
pd.concat([d.head(), d[["site"]].head()]), pd.concat([d.day, s]), pd.concat([d.head(), d.tail()], axis=1)
pd.Index(d.day).insert(0, np.nan), pd.Index(d.day).union([0.5, 99]), pd.Index(d.day).get_indexer_for([3.0])
d.groupby("day").agg({"day": "sum", "temp": "mean"}), d.groupby("site").day.diff()
d.sort_values("site").groupby("site").humid.agg(["sum", "mean", "min"])
d.sort_values("site").copy().groupby("site").mean()
d.sort_values("site").copy().groupby("site").sum(min_count=1), d.head(50).groupby("site").day.prod()
d.dropna().sort_values("site").copy().groupby("site").mean()
d.sort_values("site").groupby("site").rain.transform("mean")
d.humid.set_axis(pd.date_range("2020", periods=len(f), freq="h")).resample("D").sum()
d.day.set_axis(pd.date_range("2020", periods=len(f), freq="2D")).resample("D").agg(["first", "max", "mean"])
f.head(30).T, f.head(99).interpolate(axis=1), f.head(99).quantile(0.5, axis=1)
f.cumsum(axis=1), f.cummax(axis=1), f.ffill(axis=1)
f.diff(axis=1), f.shift(axis=1), f.rank(axis=1), f.count(axis=1), f.any(axis=1), f.head(99).nunique(axis=1)
pd.Series(np.arange(len(d))).where(d.day > 9, s), pd.Series(np.ones(len(d))).mask(d.day > 9, s)
""".strip().splitlines()

# Some of these pass values that pandas has deprecated, for plain columns too.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def evaluate(operation, frame):
    names = {"d": frame, "f": frame[FLOATS], "s": frame["temp"], "io": io, "np": np, "pd": pd}
    bands = pd.DataFrame({"humid": np.array([20, 50], frame.humid.dtype.type)})
    return eval(operation, names | {"bands": bands})


def test_there_are_enough():
    assert len(set(OPERATIONS)) >= 80


@every_kind
@pytest.mark.parametrize("operation", OPERATIONS)
def test_operation(operation, plain, small):
    before = storage(small)
    assert_same(evaluate(operation, small), evaluate(operation, plain))
    assert storage(small) == before
    assert_same(small, plain)


@every_kind
@pytest.mark.parametrize(
    "operation",
    [
        "d[s > 0]",
        "d.sample(frac=1, random_state=0)",
        "d.sort_values('temp')",
        "d.copy()",
        "d.dropna()",
        "d.reindex(range(-5, len(d)))",
        "pd.concat([d, d])",
        "d.merge(d[['day']].drop_duplicates(), on='day')",
        "f.shift()",
        "f.fillna(0)",
        "f.ffill()",
        "-f",
    ],
)
def test_result_is_compact(operation, small):
    assert_compact(evaluate(operation, small))


@pytest.mark.parametrize("operation", ["s.describe()", "s + 1", "s.cumsum()", "s.groupby(d.site).mean()"])
def test_result_is_float64(operation, small):
    assert evaluate(operation, small).dtype == np.float64


@every_kind
@pytest.mark.parametrize(
    "statement",
    [
        "d.loc[5, 'temp'] = 1.5",
        "d.iloc[5:50, 0] = 3",
        "d.iloc[::-7, 1] = None",
        "d.loc[d.temp > 5, 'rain'] += 1",
        "d.loc[[9, 3], ['temp', 'humid']] = [[1, 2], [3, np.pi]]",
        "d['temp'] += 1",
        "d['day'] *= 2**55",
        "d.loc[d.temp > 5, 'day'] = np.nan",
        "d.at[3, 'day'] = None",
        "d.loc[d.temp > 5, 'day'] = d.hour",
        "d.loc[:, 'day'] = d.hour",
        "d.replace({'day': {3: np.nan}}, inplace=True)",
        "s = d.pop('day'); s[s > 9] = np.nan; s.iloc[0] = 2.0; d['day'] = s",
        "d[['temp', 'day', 'rain']] /= 3",
        "d.loc[:, 'humid'] = np.sqrt(d.humid).astype(d.humid.dtype.type)",
        "d.loc[len(d)] = d.iloc[0]",
        "d.fillna({'speed': -1}, inplace=True)",
        "d.update(pd.DataFrame({'temp': [7.0]}, index=[4]))",
    ],
)
def test_write(statement, plain, small):
    earlier, expected_earlier = small.copy(deep=not COPY_ON_WRITE), plain.copy()
    try:
        exec(statement, {"d": plain, "np": np, "pd": pd})
    except TypeError:  # int64 refuses a fraction
        with pytest.raises(TypeError):
            exec(statement, {"d": small, "np": np, "pd": pd})
    else:
        exec(statement, {"d": small, "np": np, "pd": pd})
    assert_same(small, plain)
    assert set(storage(small)) >= set(FLOATS) or "len(d)" in statement
    assert_same(earlier, expected_earlier)


@every_kind
def test_labels_are_not_looked_up_as_objects(plain, small):
    assert type(pd.Index(small.temp)._engine) is type(pd.Index(plain.temp)._engine)
