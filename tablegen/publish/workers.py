"""Other processes for the slow rendering. They return bytes and write nothing, so losing one is harmless."""

import gzip
import io
import os
import pickle
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from typing import Any

# loky ends its workers through psutil where it can; without it, it needs pgrep.
import psutil

# Unlike multiprocessing's own pools, loky's do not run the calling script again in each worker.
from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count
from loky.backend import resource_tracker as loky_tracker

from ..errors import BuildError

Submit = Callable[..., Future[Any]]
_MOST = 8


def _serve(parent: int, scratch: str) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it. On Windows an orphan's parent id does not change.

    Temporary files go in `scratch`, since a worker that is stopped cannot clear up after itself.
    """
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(4)  # the parent makes their work, and so goes first

    def watch() -> None:
        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Ctrl-C waits until the block is done. A worker that starts meanwhile is born deaf to it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _unpacked(data: bytes) -> Any:
    function, arguments = pickle.load(gzip.GzipFile(fileobj=io.BytesIO(data)))
    return function(*arguments)


def packed(function: Callable[..., Any], *arguments: Any) -> Callable[[], Any]:
    """A job with large arguments, compressed. As they are, sending them would take three times their memory."""
    stream = io.BytesIO()
    with gzip.GzipFile(fileobj=stream, mode="wb", compresslevel=1) as file:
        pickle.dump((function, arguments), file, pickle.HIGHEST_PROTOCOL)
    return partial(_unpacked, stream.getvalue())


@contextmanager
def workers(
    worthwhile: bool = True, get_ready: Callable[[], None] | None = None, most: int = _MOST
) -> Iterator[Submit]:
    """A way to submit jobs. A small job is not worth starting processes for. With `get_ready` they start at once."""
    count = min(cpu_count(), most)
    if not worthwhile or cpu_count() == 1:
        thread = ThreadPoolExecutor(1)
        try:
            yield thread.submit
        finally:
            thread.shutdown(cancel_futures=True)
        return
    if sys.platform != "win32":  # starting either of these would unblock Ctrl-C under the first worker
        resource_tracker.ensure_running()
        loky_tracker.ensure_running()
    with _undisturbed():
        scratch = tempfile.mkdtemp(prefix="tablegen-")
        pool = ProcessPoolExecutor(count, initializer=_serve, initargs=(os.getpid(), scratch))

    def submit(*job: Any) -> Future[Any]:
        with _undisturbed():
            return pool.submit(*job)

    try:
        for _ in range(count if get_ready else 0):
            submit(get_ready)
        yield submit
    except BrokenProcessPool:
        raise BuildError(
            "a rendering process died, perhaps for want of memory. Nothing was replaced; try again"
        ) from None
    finally:
        with _undisturbed():
            pool.shutdown(kill_workers=True)  # they hold nothing, and are slow to close down
            shutil.rmtree(scratch, ignore_errors=True)
