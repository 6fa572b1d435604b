"""Memory and time for a long frame of floats, beside float64 and other ways of holding it.

It needs the packages blosc2, vortex-data and pyarrow, unless `--only` leaves those peers out.
"""

from __future__ import annotations

import argparse
import pickle
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import compact_vec as cv
import numpy as np
import pandas as pd
from numpy.typing import NDArray

Operations = dict[str, Callable[[], object]]


@dataclass
class Workload:
    """The frame, and the arguments of the operations."""

    frame: pd.DataFrame
    mask: NDArray[np.bool_]
    indices: NDArray[np.intp]


@dataclass
class Subject:
    """One way of holding the frame."""

    sizes: dict[str, int]
    operations: Operations


def in_pandas(d: pd.DataFrame, work: Workload) -> Subject:
    """Every operation, on a frame of any dtype."""
    hours = d[["hour"]].drop_duplicates().assign(label=lambda frame: np.arange(len(frame)))
    sizes = {"memory": int(d.memory_usage(index=False, deep=True).sum()), "pickle": len(pickle.dumps(d, 5))}
    operations: Operations = {
        "sum": d.sum,
        "mean": d.mean,
        "min": d.min,
        "max": d.max,
        "isna": d.isna,
        "compare": lambda: d > 50,
        "compare columns": lambda: d["temp"] > d["dewp"],
        "filter": lambda: d[work.mask],
        "take": lambda: d.take(work.indices),
        "group": lambda: d.groupby("month").mean(),
        "sort": lambda: d.sort_values("temp"),
        "rolling": lambda: d["temp"].rolling(24).mean(),
        "merge": lambda: d.merge(hours, on="hour"),
        "arithmetic": lambda: (d["temp"] - d["dewp"]) * 1.8,
        "frame arithmetic": lambda: d * 1.8,
        "concat": lambda: pd.concat([d[:1000], d[1000:]]),
    }
    return Subject(sizes, operations)


def in_categorical(work: Workload) -> Subject:
    """Ordered categories. They have no arithmetic, so sums decode first."""
    d = work.frame.astype(pd.CategoricalDtype(ordered=True))
    subject = in_pandas(d, work)
    subject.operations = {name: subject.operations[name] for name in ("min", "max", "isna", "filter", "take")}
    subject.operations["sum"] = lambda: [column.astype(float).sum() for _, column in d.items()]
    return subject


def in_blosc2(work: Workload) -> Subject:
    """An array for each column, with the default settings. Its size as a frame stands for a pickle's."""
    import blosc2

    arrays = [blosc2.asarray(column.to_numpy()) for _, column in work.frame.items()]
    sizes = {"memory": sum(a.cbytes for a in arrays), "pickle": sum(len(a.to_cframe()) for a in arrays)}
    operations: Operations = {
        "sum": lambda: [np.nansum(a[:]) for a in arrays],
        "compare": lambda: [(a > 50)[:] for a in arrays],
        "filter": lambda: [a[:][work.mask] for a in arrays],
        "take": lambda: [a[:][work.indices] for a in arrays],
    }
    return Subject(sizes, operations)


def in_vortex(work: Workload) -> Subject:
    """A compressed array for each column. Its results are lazy, so each is turned into an Arrow array."""
    import pyarrow as pa
    import pyarrow.compute as pc
    import vortex

    arrays = [vortex.compress(vortex.array(pa.array(column))) for _, column in work.frame.items()]
    mask, indices = vortex.array(pa.array(work.mask)), vortex.array(pa.array(work.indices))
    sizes = {"memory": sum(a.nbytes for a in arrays), "pickle": len(pickle.dumps(arrays, 5))}
    operations: Operations = {
        "sum": lambda: [pc.sum(a.to_arrow_array()) for a in arrays],
        "compare": lambda: [a.apply(vortex.expr.root() > 50.0).to_arrow_array() for a in arrays],
        "filter": lambda: [a.filter(mask).to_arrow_array() for a in arrays],
        "take": lambda: [a.take(indices).to_arrow_array() for a in arrays],
    }
    return Subject(sizes, operations)


SUBJECTS: dict[str, Callable[[Workload], Subject]] = {
    "compact": lambda work: in_pandas(cv.compact(work.frame), work),
    "float32": lambda work: in_pandas(work.frame.astype(np.float32), work),
    "Categorical": in_categorical,
    "blosc2": in_blosc2,
    "vortex": in_vortex,
}


def load(path: str, rows: int) -> Workload:
    """The file's numeric columns as float64, with rows drawn at random."""
    rng = np.random.default_rng(0)
    numeric = pd.read_csv(path).select_dtypes("number").astype(float)
    frame = numeric.take(rng.integers(0, len(numeric), rows)).reset_index(drop=True).copy()
    return Workload(frame, (frame["temp"] > 55).to_numpy(), rng.integers(0, rows, rows // 10))


def median_seconds(calls: Operations, rounds: int) -> dict[str, float]:
    """The calls take turns, so that a change in the machine's speed affects all."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            call()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def main() -> None:
    """Prints a Markdown table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", help="weather.csv, from the data set nycflights13")
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", nargs="+", choices=SUBJECTS, default=list(SUBJECTS))
    parser.add_argument("--operations", nargs="+", help="the rows to time; all by default")
    arguments = parser.parse_args()

    work = load(arguments.path, arguments.rows)
    plain = in_pandas(work.frame, work)
    if unknown := set(arguments.operations or ()) - set(plain.operations):
        parser.error(f"unknown operations {sorted(unknown)}; choose from {list(plain.operations)}")
    subjects = {"float64": plain} | {name: SUBJECTS[name](work) for name in arguments.only}

    def print_row(label: str, figures: dict[str, Any], scale: float, unit: str) -> None:
        base = figures["float64"]
        ratios = [f"{figures[name] / base:.2f}" if name in figures else "" for name in arguments.only]
        print("|", " | ".join([label, f"{base * scale:.0f} {unit}", *ratios]), "|", flush=True)

    print("| |", " | ".join(subjects), "|\n|---|" + "--:|" * len(subjects))
    for size in plain.sizes:
        print_row(size, {name: subject.sizes[size] for name, subject in subjects.items()}, 1e-6, "MB")
    for label in arguments.operations or plain.operations:
        calls = {name: s.operations[label] for name, s in subjects.items() if label in s.operations}
        print_row(label, median_seconds(calls, arguments.rounds), 1e3, "ms")


if __name__ == "__main__":
    main()
