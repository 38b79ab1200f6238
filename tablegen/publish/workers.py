"""Other processes for the slow rendering. They return bytes and write nothing, so losing one is harmless."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

# Unlike multiprocessing's own pools, loky's do not run the calling script again in each worker.
from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from ..errors import BuildError

Submit = Callable[..., Future[Any]]
_MOST = 8


def _serve(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def workers(worthwhile: bool = True) -> Iterator[Submit]:
    """A way to submit jobs. A small job is not worth starting processes for."""
    count = min(cpu_count(), _MOST)
    if not worthwhile or count == 1:
        thread = ThreadPoolExecutor(1)
        try:
            yield thread.submit
        finally:
            thread.shutdown(cancel_futures=True)
        return
    pool = ProcessPoolExecutor(count, initializer=_serve, initargs=(os.getpid(),))
    finished = False
    try:
        yield pool.submit
        finished = True
    except BrokenProcessPool:
        raise BuildError(
            "a rendering process died, perhaps for want of memory. Nothing was replaced; try again"
        ) from None
    finally:
        pool.shutdown(kill_workers=not finished)
