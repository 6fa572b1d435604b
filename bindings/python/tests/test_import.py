"""What importing the package does, and how its modules import each other."""

import ast
import graphlib
import importlib.util
from pathlib import Path

import compact_vec as cv
import pandas as pd
import pytest


@pytest.mark.parametrize(("name", "dtype"), [("|f8", "float64"), ("|i8", "int64")])
def test_numpy_names_keep_their_meaning(name, dtype):
    assert pd.Series([1]).astype(name).dtype == dtype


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
