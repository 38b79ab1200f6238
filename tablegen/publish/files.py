"""Writing a file so that it is never seen half-made, and saying plainly why it could not be."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import BuildError, InputError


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
    except OSError as error:
        reason = "the disk is full" if error.errno in (errno.ENOSPC, errno.EDQUOT) else error.strerror or error
        raise BuildError(f"cannot write {place}: {reason}. What was there before is unchanged") from None


def check_not_in_excel(path: Path) -> None:
    """Excel keeps an owner file beside a workbook that it has open, on every system."""
    owner = path.with_name(f"~${path.name}")
    if owner.exists():
        raise BuildError(f"{path} is open in Excel; close it and try again (if it is not, delete {owner.name})")


def write_through(path: Path, data: bytes) -> None:
    """Write, and wait until the disk has it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft beside `path`, which takes its place if the block finishes."""
    with plainly(path):
        check_not_in_excel(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def save(path: Path, data: bytes) -> None:
    with replacing(path) as draft:
        write_through(draft, data)


def suffix_of(path: Path, *allowed: str) -> str:
    if path.suffix.lower() not in allowed:
        raise InputError(f"{path}: the name must end in {' or '.join(allowed)}")
    return path.suffix.lower()
