"""The command line: one module for each command."""

import os
import signal
import sys


def main() -> None:
    """The `tablegen` command.

    It listens for Ctrl-C before it imports anything slow, and hears only the first, so that it can clear up.
    """
    stopped: list[int] = []

    def stop(number: int, _: object) -> None:
        if not stopped:
            stopped.append(number)
            raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    try:
        from .commands import main as run

        run()
    except BaseException:  # a library that is being imported may turn the interrupt into any error
        if not stopped:
            raise
        print("Stopped. Nothing was left half-written.", file=sys.stderr, flush=True)
        os._exit(128 + stopped[0])  # without waiting on threads that the interrupt may have stranded
    finally:
        stopped.append(0)
