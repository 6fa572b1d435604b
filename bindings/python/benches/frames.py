"""The figures of design/python.md for a whole table at its own length, beside the frame that pandas loads.

The table is flights.csv.gz or weather.csv, from the data set nycflights13. It needs polars and pyarrow.
"""

from __future__ import annotations

import argparse
import functools
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import compact_vec as cv
import numpy as np
import pandas as pd
from ratios import Operations, median_seconds


def size(frame: pd.DataFrame) -> int:
    """The bytes of the columns."""
    return int(frame.memory_usage(index=False, deep=True).sum())


def usual_recipe(column: pd.Series[Any]) -> pd.Series[Any]:
    """Downcasts numbers, which alters floats, and makes repeated text a category."""
    if column.dtype.kind in "if":
        return pd.to_numeric(column, downcast="integer" if column.dtype.kind == "i" else "float")
    return column.astype("category") if 2 * column.nunique() <= len(column) else column


def print_memory(path: Path) -> None:
    """The size of the numeric columns and of the whole frame, as shares of pandas'."""
    import polars as pl

    whole = pd.read_csv(path)
    polars = pl.read_csv(path, null_values="NA", infer_schema_length=None)
    for label, frame in {"numbers": whole.select_dtypes("number"), "whole frame": whole}.items():
        sizes = {
            "max": size(cv.compact(frame, "max")),
            "all": size(cv.compact(frame, "all")),
            "recipe": size(frame.apply(usual_recipe)),
            "Polars": polars.select(list(frame.columns)).estimated_size(),
        }
        shares = ", ".join(f"{name} {value / size(frame):.3f}" for name, value in sizes.items())
        print(f"{label}: {size(frame) / 1e6:.1f} MB; {shares}")


def operations(d: pd.DataFrame) -> Operations:
    """What is timed, on the numeric columns. `a` and `b` are floats; `day` and `month` are integers."""
    a, b = ("temp", "dewp") if "temp" in d else ("dep_delay", "arr_delay")
    mask = (d[a] > d[a].median()).to_numpy()
    indices = np.random.default_rng(0).integers(0, len(d), len(d) // 10)
    hours = pd.DataFrame({"hour": np.arange(24), "label": np.arange(24)})
    first, second = d[: len(d) // 3].copy(), d[len(d) // 3 :].copy()
    four = d[[a, b, "day", "month"]].head(50_000).astype(d[a].dtype).copy()
    return {
        "sum": d.sum,
        "mean": d.mean,
        "min": d.min,
        "max": d.max,
        "isna": d.isna,
        "compare": lambda: d > 50,
        "compare columns": lambda: d[a] > d[b],
        "filter": lambda: d[mask],
        "take": lambda: d.take(indices),
        "group": lambda: d.groupby("month").mean(),
        "sort": lambda: d.sort_values(a),
        "merge": lambda: d.merge(hours, on="hour"),
        "arithmetic": lambda: (d[a] - d[b]) * 1.8,
        "integer arithmetic": lambda: d["month"] * 100 + d["day"],
        "frame arithmetic": lambda: d * 1.8,
        "concat": lambda: pd.concat([first, second]),
        "transpose": lambda: four.T,
        "cumsum along rows": lambda: four.cumsum(axis=1),
        "ffill along rows": lambda: four.ffill(axis=1),
        "sum along rows": lambda: four.sum(axis=1),
    }


def print_ratio(label: str, plain: Any, small: Any, rounds: int) -> None:
    """Times two calls in turn."""
    seconds = median_seconds({"plain": plain, "small": small}, rounds)
    print(
        f"{label:<20}{seconds['plain'] * 1e3:9.2f} ms {seconds['small'] / seconds['plain']:6.2f}", flush=True
    )


def print_operations(path: Path, rounds: int) -> None:
    """The time of each operation, as a ratio to that on plain columns."""
    frame = pd.read_csv(path).select_dtypes("number")
    plain, small = operations(frame), operations(cv.compact(frame, "number"))
    for label in plain:
        print_ratio(label, plain[label], small[label], rounds)


def peak_megabytes(call: str) -> float:
    """How far a call raises the peak memory of a new process, on Linux."""
    status = "print(open('/proc/self/status').read())"
    source = f"import pandas as pd, pyarrow.dataset, compact_vec as cv; {status}; {call}; {status}"
    printed = subprocess.check_output([sys.executable, "-c", source], text=True)
    before, after = map(int, re.findall(r"VmHWM:\s*(\d+)", printed))
    return (after - before) * 1024 / 1e6


def print_loading(path: Path, rounds: int) -> None:
    """The loaders' time as a ratio to pandas', and the peak memory of both."""
    with tempfile.TemporaryDirectory() as folder:
        pd.read_csv(path).to_parquet(parquet := Path(folder, "table.parquet"))
        for name, file in {"read_csv": path, "read_parquet": parquet}.items():
            plain = functools.partial(getattr(pd, name), file)
            print(f"pd.{name}: peak {peak_megabytes(f'pd.{name}({str(file)!r})'):.0f} MB")
            for include in ("number", "max"):
                small = functools.partial(getattr(cv, name), file, include=include)
                print_ratio(f"{name}, {include}", plain, small, rounds)
                peak = peak_megabytes(f"cv.{name}({str(file)!r}, include={include!r})")
                print(f"  result {size(small()) / 1e6:.0f} MB, peak {peak:.0f} MB")


def main() -> None:
    """Prints the figures of one part."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", type=Path)
    parser.add_argument("part", choices=["memory", "operations", "loading"])
    parser.add_argument("--rounds", type=int, default=15)
    arguments = parser.parse_args()
    if arguments.part == "memory":
        print_memory(arguments.path)
    else:
        (print_operations if arguments.part == "operations" else print_loading)(
            arguments.path, arguments.rounds
        )


if __name__ == "__main__":
    main()
