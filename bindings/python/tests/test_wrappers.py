"""The functions of pandas and pyarrow that the package replaces, and what happens if one has gone."""

import inspect
import io
import json
import os
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest
from compact_vec import _private
from compact_vec._wrappers import WRAPPERS, rows, wrap
from kinds import squeezed, table
from support import run_python

TESTS = Path(__file__).parent
NAMES = {name: wrapper for wrapper in WRAPPERS for name in wrapper.names}


@pytest.fixture(autouse=True)
def all_are_installed():
    squeezed(table())


def test_every_private_name_exists():
    assert _private.MISSING == {}


def test_the_manual_has_the_table():
    if not (page := TESTS.parents[2] / "design" / "python.md").exists():
        pytest.skip("the source distribution has no manual here")
    lines = page.read_text("utf-8").splitlines()
    for name, wrapper in NAMES.items():
        (line,) = (line for line in lines if line.endswith(f"| {wrapper.reason} |"))
        assert re.split("[:.]", name)[-1] + "`" in line


def test_a_function_is_replaced_only_once_it_is_needed():
    printed = run_python(
        f"""
        import functools, importlib, inspect, json, pandas as pd

        def look_up(name):
            module, path = name.split(":")
            *owners, last = path.split(".")
            owner = functools.reduce(getattr, owners, importlib.import_module(module))
            return inspect.getattr_static(owner, last)

        def replaced():
            changed = [name for name, before in seen.items() if look_up(name) is not before]
            seen.update((name, look_up(name)) for name in changed)
            return changed

        seen = {{name: look_up(name) for name in {list(NAMES)}}}
        import compact_vec as cv
        found = {{"import": replaced()}}
        for occasion, dtype in [("any column", "int8"), ("times", "datetime64[s]"), ("text", "string")]:
            cv.ColumnArray([], dtype)
            found[occasion] = replaced()
        cv.keep_compact()
        found["keep_compact"] = replaced()
        print(json.dumps(found))
        """
    )
    found = {name: occasion for occasion, names in json.loads(printed).items() for name in names}
    assert found == {name: wrapper.occasion for name, wrapper in NAMES.items()}


def test_a_replacement_passes_for_the_original():
    method = pd.DataFrame.transpose
    assert "copy" in inspect.signature(method).parameters and method.__doc__ == method.__wrapped__.__doc__
    assert pickle.loads(pickle.dumps(method)) is method
    assert pickle.loads(pickle.dumps(pd.DataFrame([[1, 2]]).transpose))().shape == (2, 1)


def test_the_wrappers_do_not_go_through_the_columns_of_a_plain_frame(monkeypatch):
    frame = pd.DataFrame([[1.0, 2.0]] * 20)
    monkeypatch.setattr(pd.DataFrame, "items", None)
    monkeypatch.setattr(rows, "expand", None)
    frame += 1
    assert frame.sum(axis=1).tolist() == [5] * 20 and frame.T.shape == (2, 20)


def test_a_warning_about_a_plain_frame_points_to_the_caller():
    with pytest.warns(pd.errors.ParserWarning) as caught:
        pd.read_csv(io.StringIO("a::b"), sep="::")
    assert caught[0].filename == __file__


def test_a_function_whose_arguments_have_changed_still_runs():
    replacement = wrap.switching(lambda frame: frame.gone, print)(abs)
    with pytest.warns(RuntimeWarning, match="may be wrong"):
        assert replacement(-1) == 1


def test_a_newer_pandas_gives_one_warning():
    run_python(
        """
        import warnings, pandas as pd
        pd.__version__ = "3.99.0"
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            import compact_vec as cv
        (warning,) = caught
        assert "3.99.0" in str(warning.message) and warning.filename == "<string>"
        """
    )


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_no_answer_is_wrong_in_silence_when_a_private_name_has_gone():
    names = _private.LOOKED_UP
    assert names > set(NAMES)
    printed = run_python(f"import without_a_name; without_a_name.try_each({sorted(names)})", TESTS)
    assert printed.split() == sorted(names)
