"""Keeping Python's garbage collector out of work that makes a great many objects and frees few."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection() -> Iterator[None]:
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


def collect_seldom() -> None:
    """For a process of our own, whose start-up would spend a fifth of its time on collections that free nothing."""
    gc.set_threshold(100_000)
