"""Writing a file so that it is never seen half-made, and saying plainly why it could not be."""

import errno
import glob
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import BuildError, InputError

_PAUSES = (0.05, 0.1, 0.2, 0.5, 1, 2, 0)  # s
_PATIENCE = 20  # s


def _open_elsewhere(path: Path) -> BuildError:
    return BuildError(f"{path} is open in Excel or another program, or is read-only; close it and try again")


@contextmanager
def plainly(place: Path) -> Iterator[None]:
    """Turn the system's errors about `place` into messages."""
    try:
        yield
    except PermissionError:
        raise _open_elsewhere(place) from None
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        raise InputError(f"{place}: a file stands where a folder is needed, or a folder where a file is") from None
    except (OSError, UnicodeError) as error:
        if not isinstance(error, OSError) or error.errno == errno.ENAMETOOLONG:
            raise InputError(
                f"{str(place)[:60]!r}: this system cannot hold a file of that name; choose a shorter, plainer one"
            ) from None
        reason = "the disk is full" if error.errno in (errno.ENOSPC, errno.EDQUOT) else error.strerror or error
        raise BuildError(f"cannot write {place}: {reason}. What was there before is unchanged") from None


def check_not_in_excel(path: Path) -> None:
    """Excel keeps an owner file beside a workbook that it has open, on every system."""
    owner = path.with_name(f"~${path.name}")
    if owner.exists():
        raise BuildError(f"{path} is open in Excel; close it and try again (if it is not, delete {owner.name})")


def check_not_open(path: Path) -> None:
    """Refuse a file that another program has open.

    Windows lets no file be replaced, nor its folder renamed, while a viewer holds it.
    """
    if sys.platform == "win32" and path.exists():
        with plainly(path):
            path.rename(path)


def rename(source: Path, target: Path) -> None:
    """Rename a file or a folder, trying again for a short while.

    On Windows a virus scanner or the indexer may hold a new file for a moment.
    """
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            if sys.platform != "win32" or not pause:
                raise
            time.sleep(pause)


def write_through(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Write, and wait until the disk has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.writelines([data] if isinstance(data, bytes) else data)
        file.flush()
        os.fsync(file.fileno())


def hidden_beside(path: Path, ending: str) -> Path:
    """The name of a working file that goes with `path`. It is fixed, so the next run takes over a killed run's."""
    return path.with_name(f".{path.name[:200]}.{ending}")


@contextmanager
def exclusively(path: Path) -> Iterator[None]:
    """Keep any other run from writing `path` meanwhile."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(hidden_beside(path, "draft-lock"))
    try:
        lock.acquire(timeout=_PATIENCE)
    except Timeout:
        raise BuildError(f"{path} is being written by another run; wait for that, or give another name") from None
    try:
        yield
    finally:
        with suppress(OSError):
            Path(lock.lock_file).unlink()
        lock.release()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes its place if the block finishes."""
    with plainly(path), exclusively(path):
        check_not_in_excel(path)
        draft = hidden_beside(path, "draft")
        try:
            for stale in path.parent.glob(f".{glob.escape(path.name[:200])}.[0-9]*.draft"):  # as 1.0.0 named them
                stale.unlink()
            yield draft
            rename(draft, path)
        finally:
            draft.unlink(missing_ok=True)


def save(path: Path, data: bytes) -> None:
    """Write a file whole, or leave the old one as it was."""
    with replacing(path) as draft:
        write_through(draft, data)


def suffix_of(path: Path, *allowed: str) -> str:
    """The path's suffix in lower case, which must be one of those allowed."""
    if path.suffix.lower() not in allowed:
        raise InputError(f"{path}: the name must end in {' or '.join(allowed)}")
    return path.suffix.lower()


def absolute(path: Path) -> Path:
    """The path from the root. So that it outlives the replacing of the folder that the user stands in."""
    with plainly(path):
        return Path(os.path.abspath(path))  # noqa: PTH100 - resolve() would follow links
