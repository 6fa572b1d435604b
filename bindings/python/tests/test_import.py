"""What importing the package does, and how its modules import each other."""

import ast
import graphlib
import importlib.util
import io
from pathlib import Path

import compact_vec as cv
import pandas as pd
import pytest
from compact_vec._wrappers import rows, wrap


def test_every_function_that_is_wrapped_exists():
    assert wrap.MISSING == []


def test_a_function_that_has_gone_is_reported(monkeypatch):
    monkeypatch.setattr(wrap, "MISSING", [])
    wrap.wrap("pandas", "DataFrame.no_such_method", bool)(print)
    assert not hasattr(pd.DataFrame, "no_such_method")
    with pytest.warns(RuntimeWarning, match="no_such_method"):
        wrap.warn_of_missing()


@pytest.mark.parametrize(("name", "dtype"), [("|f8", "float64"), ("|i8", "int64")])
def test_numpy_names_keep_their_meaning(name, dtype):
    assert pd.Series([1]).astype(name).dtype == dtype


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


def test_no_modules_import_each_other_in_a_circle():
    home, imports = Path(cv.__file__).parent, {}
    for path in home.rglob("*.py"):
        package = ".".join(path.relative_to(home.parent).parent.parts)
        imported = imports[package if path.stem == "__init__" else f"{package}.{path.stem}"] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                names = [node.module] if node.module else [alias.name for alias in node.names]
                imported.update(
                    importlib.util.resolve_name("." * node.level + name, package) for name in names
                )
            elif isinstance(node, ast.Call) and ast.unparse(node.func) == "importlib.import_module":
                imported.update(name.value for name in node.args if isinstance(name, ast.Constant))
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("compact_vec._dtype") < order.index("compact_vec._array") < order.index("compact_vec")
