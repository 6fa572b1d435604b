"""The loaders' progress bar."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def row_counter(progress: bool, total: int | None = None) -> Iterator[Callable[[float], object]]:
    """Gives a function for any thread to call with each number of rows read. It moves the bar, if any."""
    if not progress:
        yield lambda rows: None
        return
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("progress=True needs tqdm: install compact-vec[progress]") from error
    with tqdm(total=total, unit=" rows", unit_scale=True) as bar:
        lock = threading.Lock()

        def count(rows: float) -> None:
            with lock:
                bar.update(rows)

        yield count
