"""The frame in the files `integers.*`. Release 96a83b6 wrote them with this script, and no other may."""

from pathlib import Path

import numpy as np
import pandas as pd


def sample():
    """Integers of each width, which that release stored as doubles."""
    rows = np.arange(300, dtype=np.int64)
    columns = {"byte": rows % 100, "long": rows * 1_000_003 - 7, "ends": np.resize([2**53, -(2**53), 0], 300)}
    return pd.DataFrame(columns).set_axis(pd.Index(list(columns), dtype=object), axis=1)


if __name__ == "__main__":
    import compact_vec as cv

    frame = sample().astype(cv.CompactIntDtype())
    frame.to_pickle(Path(__file__).with_name("integers.pickle"))
    frame.to_parquet(Path(__file__).with_name("integers.parquet"))
