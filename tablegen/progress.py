"""How a long job says where it has got to, without knowing who listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(doing: str, share: float) -> None:
    """Tell the listener, if any, what is being done, and what `share` of the job is finished."""
    if listener := _listener.get():
        listener(doing, share)


@contextmanager
def as_part(number: int, count: int) -> Iterator[None]:
    """Treat whatever is reported meanwhile as part `number`, from 0, of `count` equal parts of the job."""
    whole = _listener.get()

    def scaled(doing: str, share: float) -> None:
        if whole:
            whole(doing, (number + share) / count)

    with listening(scaled):
        yield


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the reports of progress that are made inside the block to that listener."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
