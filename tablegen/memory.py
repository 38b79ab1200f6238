"""Keeping Python's management of memory from slowing work that makes a great many objects and calls."""

import ctypes
import gc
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


@contextmanager
def room_for_arrays() -> Iterator[None]:
    """glibc would hand working arrays back to the system after each batch, and fetching them again is slow.

    Once it has freed one large block it takes the next from its heap, and cannot shrink that below a block still held.
    NumPy asks for large pages for such blocks, which later arrays inherit. None is touched, so elsewhere this is free.
    """
    import numpy as np

    np.empty(32_000_000, np.uint8)
    blocks = [np.empty(30_000_000, np.uint8) for _ in range(6)]
    del blocks[:-1]
    yield


def with_room_to_recurse(work: Callable[[], T]) -> T:
    """CPython keeps its call stack in blocks of 16 kB, and asks the system for one each time a call crosses an edge.

    That is an eighth of WeasyPrint's time. This call claims a large frame, and so gets a block with as much to spare.
    """
    return work()


with_room_to_recurse.__code__ = with_room_to_recurse.__code__.replace(co_stacksize=2**15)
