"""The table of five million flights that two benchmarks use, made from the data set nycflights13."""

from __future__ import annotations

from pathlib import Path

import pandas as pd


def flights(path: Path, copies: int = 15) -> pd.DataFrame:
    """The flights of `path`, `copies` times over with the years shifted, and columns of the usual kinds."""
    one = pd.read_csv(path)
    frame = pd.concat([one.assign(year=one["year"] + copy) for copy in range(copies)], ignore_index=True)
    hour = pd.to_datetime(frame[["year", "month", "day", "hour"]], utc=True).dt.as_unit("us")
    return frame.assign(
        time_hour=hour,
        scheduled=hour + pd.to_timedelta(frame["minute"], unit="min"),
        cancelled=frame["dep_time"].isna(),
        arr_time=frame["arr_time"].astype("Int64"),
        air_time=frame["air_time"].astype("float32"),
    )
