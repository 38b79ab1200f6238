"""Keeping Python's management of memory from slowing work that makes a great many objects and calls."""

import ctypes
import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


@contextmanager
def without_collection(lasting: bool = False) -> Iterator[None]:
    """What is `lasting` joins the old objects afterwards, unsearched."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if lasting and not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
        if collecting:
            gc.enable()


def collect_seldom() -> None:
    """For a process of our own, whose start-up would spend a fifth of its time on collections that free nothing."""
    gc.set_threshold(100_000)


def give_back() -> None:
    """Free what is no longer held, and have glibc return the gaps in its heap, which it would keep."""
    gc.collect()
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
        libc.malloc_trim(0)


def keep_working_memory() -> None:
    """glibc would hand working arrays back to the system after each batch, and fetching them again is slow.

    Once it has freed a large block it keeps twice that much. The block is never touched, so elsewhere this is free.
    """
    import numpy as np

    np.empty(33_000_000, np.uint8)


def with_room_to_recurse(work: Callable[[], T]) -> T:
    """CPython keeps its call stack in blocks of 16 kB, and asks the system for one each time a call crosses an edge.

    That is an eighth of WeasyPrint's time. This call claims a large frame, and so gets a block with as much to spare.
    """
    return work()


with_room_to_recurse.__code__ = with_room_to_recurse.__code__.replace(co_stacksize=2**15)


def no_idle_threads() -> None:
    """For a process of our own, before it loads NumPy: OpenBLAS starts a thread a core, and each spins for a while."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
