"""The frame in the files `every_kind.*`.

The first release that had "compact[DTYPE]" wrote them with this script, on pandas 2.2, and no other may.
"""

from pathlib import Path

import numpy as np
import pandas as pd


def sample():
    """A column for each way in which values become codes."""
    rows = np.arange(600, dtype=np.int64)
    gaps = rows % 50 == 7
    words = pd.Series(np.resize(["EWR", "Zürich", ""], len(rows)), dtype=object)
    times = pd.Series((rows * 60_000 + 1_700_000_000_000).view("datetime64[ms]")).mask(gaps)
    columns = {
        "int64": rows * 7 + 2**62,
        "uint8": (rows % 200).astype(np.uint8),
        "bool": rows % 3 == 0,
        "float32": (rows / 10).astype(np.float32),
        "Int64": pd.Series(rows % 9, dtype="Int64").mask(gaps),
        "least": pd.Series(np.where(rows % 2, -(2**63), 1), dtype="Int64").mask(gaps),
        "Float64": pd.Series(rows / 4, dtype="Float64").mask(gaps),
        "zoned": times.dt.tz_localize("UTC"),
        "timedelta": times - times[0],
        "string": words.astype("string").mask(gaps),
    }
    return pd.DataFrame(columns).set_axis(pd.Index(list(columns), dtype=object), axis=1)


if __name__ == "__main__":
    import compact_vec as cv

    frame = sample()
    frame = frame.astype({name: cv.ColumnDtype(dtype) for name, dtype in frame.dtypes.items()})
    frame.to_pickle(Path(__file__).with_name("every_kind.pickle"))
    frame.to_parquet(Path(__file__).with_name("every_kind.parquet"))
