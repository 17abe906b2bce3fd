"""A progress bar on standard error, which terminals and notebooks both redraw."""
from __future__ import annotations

import sys
from contextlib import contextmanager
from typing import Iterator

from ._connection import Progress

_WIDTH = 30


@contextmanager
def progress_bar(wanted: bool | Progress | None) -> Iterator[Progress | None]:
    """By default there is a bar where someone is watching. It is wiped at the end."""
    if callable(wanted):
        yield wanted
        return
    if wanted is None:
        wanted = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    longest = 0

    def draw(task: str, done: int, total: int) -> None:
        nonlocal longest
        filled = _WIDTH * min(done, total) // max(total, 1)
        text = f"{task} [{'#' * filled:{_WIDTH}}] {done}/{total}"
        longest = max(longest, len(text))
        print(f"\r{text:{longest}}", end="", file=sys.stderr, flush=True)

    try:
        yield draw if wanted else None
    finally:
        if longest:
            print("\r" + " " * longest + "\r", end="", file=sys.stderr, flush=True)
