"""The frame in the files `frame.*`. Release fbd4e44 wrote them by running this script, and no other may."""

from pathlib import Path

import numpy as np
import pandas as pd


def sample():
    """A column for each way of storing values. The labels are objects, which any pandas can unpickle."""
    rows = np.arange(300)
    columns = {
        "byte": np.where(rows % 50 == 7, np.nan, rows % 100 / 10),
        "short": rows * 137 / 100,
        "long": rows * 1_000_003 / 1000,
        "dictionary": rows % 9 / 7,
        "outliers": np.where(rows % 100 == 3, np.pi, rows % 20),
        "special": np.resize([0.0, -0.0, np.inf, -np.inf, np.nan, 5e-324], 300),
        "doubles": np.sqrt(rows + 0.5),
    }
    return pd.DataFrame(columns).set_axis(pd.Index(list(columns), dtype=object), axis=1)


if __name__ == "__main__":
    import compact_vec as cv

    frame = sample().astype(cv.CompactDtype())
    frame.to_pickle(Path(__file__).with_name("frame.pickle"))
    frame.to_parquet(Path(__file__).with_name("frame.parquet"))
