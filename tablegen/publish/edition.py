"""Replacing a folder of our files, such as a book, in one step.

An edition is written in `.NAME.draft`, which holds nothing but its own files. Once whole, it is
renamed `.NAME.swap` and exchanged with `NAME`. Whichever edition is then left in `.NAME.swap`,
by this build or by one that was killed, is cleared away file by file, as its manifest lists them.
"""

import contextlib
import ctypes
import itertools
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ..errors import BuildError, InputError
from ..render.formats.names import downloads
from .files import check_not_in_excel, check_not_open, plainly, rename, write_through
from .manifest import MANIFEST, manifest_bytes, read_manifest

_MOST_CARRIED = 5000  # files and folders; past that it is no folder of ours, but a desktop or the like


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders atomically, where the system and its file system can."""
    if sys.platform not in ("linux", "darwin"):
        return False
    libc, names = ctypes.CDLL(None), (os.fsencode(first), os.fsencode(second))
    if hasattr(libc, "renameat2"):
        here, exchange = -100, 2
        return libc.renameat2(here, names[0], here, names[1], exchange) == 0
    return hasattr(libc, "renamex_np") and libc.renamex_np(*names, 2) == 0


def _contents(folder: Path) -> Iterator[Path]:
    """Everything below a folder, parents first, without following links."""
    for parent, folders, files in os.walk(folder):
        yield from (Path(parent, name).relative_to(folder) for name in folders + files)


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _foreign(folder: Path, manifest_name: str) -> list[Path]:
    """What a user has put in an edition's folder."""
    manifest = read_manifest(folder, manifest_name)
    ours = {Path(name) for name in [*manifest["files"], manifest_name]} if manifest else set()
    ours |= {parent for path in ours for parent in path.parents}
    return [path for path in _contents(folder) if path not in ours]


def _retire(old: Path, live: Path, manifest_name: str) -> None:
    """Hand any of the user's files over to the live edition, then delete the rest, manifest last."""
    if not old.exists():
        return
    for path in (old, *(old / path for path in _contents(old))):  # it may have been made read-only meanwhile
        if _is_folder(path) or (sys.platform == "win32" and not path.is_symlink()):
            path.chmod(path.stat().st_mode | stat.S_IWUSR)
    for path in _foreign(old, manifest_name):
        source, target = old / path, live / path
        target.parent.mkdir(parents=True, exist_ok=True)
        if _is_folder(source):
            target.mkdir(exist_ok=True)
        elif os.path.lexists(target) and os.path.samestat(source.lstat(), target.lstat()):
            source.unlink()
        else:
            while os.path.lexists(target):
                target = target.with_name(f"{target.stem}.kept{target.suffix}")
            rename(source, target)
    for path in reversed([path for path in _contents(old) if path != Path(manifest_name)]):
        (old / path).rmdir() if _is_folder(old / path) else (old / path).unlink()
    (old / manifest_name).unlink(missing_ok=True)
    old.rmdir()


def _check_workbooks_closed(folder: Path) -> None:
    for name, _ in downloads(folder.name):
        if name.endswith(".xlsx"):
            check_not_in_excel(folder / name)


class Edition:
    """A new edition of the files in `folder`. Use it through `new_edition`."""

    def __init__(self, folder: Path, manifest_name: str = MANIFEST) -> None:
        self.folder, self._manifest_name = folder, manifest_name
        self._identity: os.stat_result | None = None  # of the draft's folder, which keeps it when renamed
        self._draft, self._swap, self._old = (folder.with_name(f".{folder.name}.{s}") for s in ("draft", "swap", "old"))
        self._files: list[str] = []

    def add(self, name: str, data: bytes | Iterable[bytes]) -> None:
        """Write one of the edition's files."""
        write_through(self._draft / name, data)
        self._files.append(name)

    def keep(self, name: str) -> None:
        """Carry a file of the last edition over into this one."""
        self.add(name, (self.folder / name).read_bytes())
        shutil.copystat(self.folder / name, self._draft / name)

    @property
    def is_published(self) -> bool:
        """Whether this edition has taken the folder's place, even if `publish` was then interrupted."""
        if self._identity is None or not self.folder.exists():
            return False
        return os.path.samestat(self._identity, self.folder.stat())

    def tidy(self) -> None:
        """Finish or undo whatever a build left, at whichever step it stopped."""
        shutil.rmtree(self._draft, ignore_errors=True)
        if self._old.exists() and not self.folder.exists():
            rename(self._old, self.folder)
        _retire(self._swap, self.folder, self._manifest_name)
        _retire(self._old, self.folder, self._manifest_name)

    def publish(self, details: dict[str, Any]) -> None:
        """Put the edition in the folder's place. `details` go into its manifest."""
        write_through(self._draft / self._manifest_name, manifest_bytes(self._files, details))
        self._identity = self._draft.stat()
        _check_workbooks_closed(self.folder)
        if not self.folder.exists():
            rename(self._draft, self.folder)
            return
        foreign = [path for path in _foreign(self.folder, self._manifest_name) if not _is_folder(self.folder / path)]
        for path in foreign:
            if os.path.lexists(self._draft / path):
                raise InputError(f"{self.folder / path} was not made by tablegen; move it, or build elsewhere")
        shutil.copymode(self.folder, self._draft)
        rename(self._draft, self._swap)
        for path in foreign:
            # Linked, they never leave the folder; where that cannot be done, `_retire` moves them after.
            with contextlib.suppress(OSError, NotImplementedError):
                (self._swap / path).parent.mkdir(parents=True, exist_ok=True)
                os.link(self.folder / path, self._swap / path, follow_symlinks=False)
        if not _exchange(self._swap, self.folder):
            rename(self.folder, self._old)
            rename(self._swap, self.folder)


def can_be_exchanged(folder: Path) -> bool:
    """Whether a folder that the user chose can be replaced in one step, with no risk to what else it holds."""
    if not folder.exists():
        return True
    in_use = Path.cwd().is_relative_to(folder) or os.path.ismount(folder)
    if in_use or sys.platform == "win32" or not os.access(folder.parent, os.W_OK):
        return False
    contents = [folder / path for path in itertools.islice(_contents(folder), _MOST_CARRIED + 1)]
    folders = filter(_is_folder, contents)
    return len(contents) <= _MOST_CARRIED and all(_is_writable(path) and not os.path.ismount(path) for path in folders)


def _is_writable(folder: Path) -> bool:
    return bool(folder.stat().st_mode & stat.S_IWUSR) and os.access(folder, os.W_OK)


def check_replaceable(folder: Path) -> None:
    """Whatever would stop an edition at the last step is looked for before the work."""
    with plainly(folder):
        if folder.is_file():
            raise FileExistsError
        if folder.is_symlink():
            raise InputError(f"{folder} is a link; build into the folder that holds its target")
        _check_workbooks_closed(folder)
        if not folder.exists():
            return
        if Path.cwd().is_relative_to(folder.resolve()):
            raise InputError(f"{folder} is to be replaced, and is the current folder; run this from outside it")
        for place in (folder, *(folder / path for path in _contents(folder) if _is_folder(folder / path))):
            if not _is_writable(place):
                raise BuildError(f"{place} is read-only, and was left as it is; make it writable, or build elsewhere")
        for name, _ in downloads(folder.name):
            check_not_open(folder / name)


@contextlib.contextmanager
def locked(path: Path, waiting: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Held by the system, so a killed build leaves no stale lock."""
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        waiting()
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@contextlib.contextmanager
def new_edition(
    folder: Path, waiting: Callable[[], None] = lambda: None, manifest_name: str = MANIFEST
) -> Iterator[Edition]:
    """Start an edition. Nothing in `folder` changes unless the block calls `publish`."""
    check_replaceable(folder)
    with plainly(folder):
        folder.parent.mkdir(parents=True, exist_ok=True)
        with locked(folder.with_name(f".{folder.name}.lock"), waiting):
            edition = Edition(folder, manifest_name)
            edition.tidy()
            try:
                yield edition
            finally:
                edition.tidy()
