"""From a file of flights to a chart of their delays, with the memory in use at each step.

    python flights.py flights.csv.gz delays.png

The file is `flights` from the data set nycflights13. The chart needs matplotlib.
"""

import argparse

import compact_vec as cv
import pandas as pd


def show(step: str, frame: pd.DataFrame) -> None:
    """Prints what the frame takes, beside what it would take as pandas loads it."""
    plain, small = cv.report(frame)[["bytes_before", "bytes_after"]].sum() / 1e6
    print(f"{step:<10}{len(frame):>9,} rows {small:8.2f} MB, and as plain columns {plain:6.2f} MB")


def main() -> None:
    """Runs the steps."""
    parser = argparse.ArgumentParser(description="Draws the mean delay of flights by hour and airport.")
    parser.add_argument("flights", help="a CSV file, which may be compressed")
    parser.add_argument("chart", nargs="?", default="delays.png", help="the image to write")
    arguments = parser.parse_args()

    flights = cv.read_csv(arguments.flights, include="all")
    show("loaded", flights)

    # Flights that were cancelled or diverted have no time in the air.
    flights = flights.dropna(subset=["air_time", "arr_delay"]).reset_index(drop=True)
    show("cleaned", flights)

    # Arithmetic gives a plain column, which `compact` then shrinks.
    flights["made_up"] = cv.compact(flights["dep_delay"] - flights["arr_delay"])
    show("derived", flights)

    delays = flights.groupby(["hour", "origin"], observed=True)[["dep_delay", "made_up"]].mean()
    show("grouped", delays)

    by_airport = delays["dep_delay"].unstack()
    axes = by_airport.plot(xlabel="Scheduled hour", ylabel="Mean delay at departure, minutes")
    axes.figure.savefig(arguments.chart)  # type: ignore[union-attr]
    show("plotted", by_airport)


if __name__ == "__main__":
    main()
