"""The examples in the manual, the README and the docstrings."""

import doctest
import re
from pathlib import Path

import compact_vec as cv
import numpy as np
import pandas as pd
import pytest
from support import run_python

ROOT = Path(__file__).resolve().parents[3]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", ["design/python.md", "README.md"])
def test_page(page, tmp_path):
    """A page's examples run in order, as one program."""
    if not (ROOT / page).exists():
        pytest.skip("the source distribution has no manual here")
    assert examples(page)
    run_python("\n".join(examples(page)), tmp_path)


@pytest.mark.parametrize(
    "documented", [cv, cv.keep_compact, cv.ColumnArray, cv.ColumnDtype, cv.CompactArray, cv.CompactIntArray]
)
def test_docstring(documented):
    test = doctest.DocTestParser().get_doctest(documented.__doc__, dict(vars(cv)), "docstring", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed


def test_the_example_of_flights(tmp_path):
    rows = np.arange(5000)
    delay = np.where(rows % 40 == 0, np.nan, rows % 60)
    columns = {"dep_delay": delay, "arr_delay": delay - 5, "air_time": delay + 30, "hour": rows % 24}
    pd.DataFrame(columns).assign(origin=np.resize(["EWR", "JFK"], 5000)).to_csv(tmp_path / "flights.csv")
    script = Path(__file__).parents[1] / "examples" / "flights.py"
    printed = run_python(f"import sys; sys.argv[1:] = ['flights.csv']\n{script.read_text()}", tmp_path)
    assert re.search(r"cleaned +4,875 rows", printed) and (tmp_path / "delays.png").stat().st_size
