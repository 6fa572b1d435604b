#!/usr/bin/env python3
"""Builds the Python package's wheel for this machine, and tests it with no Rust on the path.

It needs Python 3.11 or later and Rust, and installs the rest into target/python/environment. It is written to
run alike on Linux, macOS and Windows. On Linux the wheel is a manylinux one, linked by zig.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PACKAGE = CHECKOUT / "bindings" / "python"
TARGET = CHECKOUT / "target" / "python"
ENVIRONMENT = TARGET / "environment"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
# The tests that need only NumPy, pandas and pytest.
TESTS_WITHOUT_ARROW = ["conformance", "dtypes", "everyday", "frames", "integers", "keep", "kinds", "safety"]


def python(*arguments: str | Path, folder: str | Path = PACKAGE, has_rust: bool = False) -> None:
    """Runs the environment's Python. Unless `has_rust`, the path has no folder with cargo or rustc in it."""
    folders = [
        entry
        for entry in os.get_exec_path()
        if has_rust or not any(shutil.which(tool, path=entry) for tool in ("cargo", "rustc"))
    ]
    variables = {"PATH": os.pathsep.join([str(PROGRAMS), *folders]), "CARGO_TARGET_DIR": str(TARGET)}
    subprocess.run([PROGRAMS / "python", *arguments], cwd=folder, env=os.environ | variables, check=True)


def install(*arguments: str | Path) -> None:
    """Installs with pip."""
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments)


def build(out: Path) -> Path:
    """Builds the wheel into `out`, and returns its path."""
    install("--requirement", "requirements/build.txt")
    portable = ["--zig", "--compatibility", "manylinux2014"] if sys.platform == "linux" else []
    with tempfile.TemporaryDirectory() as folder:
        python("-m", "maturin", "build", "--release", "--locked", "--out", folder, *portable, has_rust=True)
        (wheel,) = Path(folder).glob("compact_vec-*-cp311-abi3-*.whl")
        out.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(wheel, out))


def test(folder: str, has_arrow: bool) -> None:
    """Installs what the tests need, and runs them in `folder`."""
    if has_arrow:
        install("--requirement", "requirements/newest.txt", "--requirement", "requirements/test.txt")
        tests = [PACKAGE / "tests"]
    else:
        install("--requirement", "requirements/pytest.txt")
        tests = [PACKAGE / "tests" / f"test_{name}.py" for name in TESTS_WITHOUT_ARROW]
    python("-m", "pytest", "--quiet", "-p", "no:cacheprovider", *tests, folder=folder)


def main() -> None:
    """Builds, installs and tests."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=TARGET / "dist", help="the folder for the wheel")
    parser.add_argument("--readme-only", action="store_true", help="run the README's example, and no tests")
    parser.add_argument(
        "--without-arrow", action="store_true", help="run only the tests that need no pyarrow"
    )
    arguments = parser.parse_args()

    venv.create(ENVIRONMENT, clear=True, symlinks=os.name != "nt", with_pip=True)
    wheel = build(arguments.out.resolve())
    # The README's example runs with only what the wheel itself asks for.
    install("--only-binary", ":all:", "--constraint", "requirements/newest.txt", wheel)
    readme = (CHECKOUT / "README.md").read_text("utf-8")
    examples = re.findall(r"^```python\n(.*?)^```", readme, re.DOTALL | re.MULTILINE)
    if not examples:
        sys.exit("the README has no Python example")
    with tempfile.TemporaryDirectory() as folder:
        python("-c", "\n".join(examples), folder=folder)
        if not arguments.readme_only:
            test(folder, has_arrow=not arguments.without_arrow)
    print(f"{wheel} works")


if __name__ == "__main__":
    main()
