"""Replacing several files together: all of them, or none.

The new files are first written beside their places. Then every old file is set aside, and only then is any new one
brought in. So even a run that is killed never leaves an old file beside a new one.
"""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from .edition import Edition
from .files import check_not_in_excel, exclusively, hidden_beside, plainly, rename, write_through


def _draft(path: Path) -> Path:
    return hidden_beside(path, "draft")


def _aside(path: Path) -> Path:
    return hidden_beside(path, "earlier")


def _write_drafts(files: Mapping[Path, bytes]) -> None:
    for path, data in files.items():
        with plainly(path):
            if path.is_dir():
                raise IsADirectoryError
            check_not_in_excel(path)
            write_through(_draft(path), data)


def _move(source: Path, target: Path, place: Path) -> None:
    """Rename `source` if it is there. An error names `place`."""
    with plainly(place):
        if source.is_file():
            rename(source, target)


def _clear_away(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


def replace_together(
    files: Mapping[Path, bytes],
    removed: Iterable[Path] = (),
    edition: Edition | None = None,
    details: dict | None = None,
) -> None:
    """Write `files`, delete those `removed`, and publish any `edition` with its `details`, as one change.

    Files arrive in the order given, and leave in the reverse order.
    """
    places = list(dict.fromkeys([*files, *removed]))
    _clear_away(map(_aside, places))  # left by a run that was killed
    were_there = {path for path in places if path.is_file()}
    arriving: list[Path] = []
    done = False
    try:
        _write_drafts(files)
        for path in reversed(places):
            _move(path, _aside(path), path)
        if edition:
            edition.publish(details or {})
        else:
            for path in files:
                arriving.append(path)
                _move(_draft(path), path, path)
            done = True
    finally:
        published = edition is not None and edition.is_published
        if edition:
            edition.tidy()  # until then, a working file inside its folder has a twin in the old edition
        if published:
            for path in files:
                _move(_draft(path), path, path)
        elif not done:
            _clear_away(arriving)
            for path in filter(were_there.__contains__, places):
                _move(_aside(path), path, path)
        _clear_away([*map(_draft, files), *map(_aside, places)])


def hold(stack: ExitStack, paths: Iterable[Path]) -> None:
    """Keep other runs from writing those files until the stack closes."""
    for path in sorted(paths):
        with plainly(path):
            stack.enter_context(exclusively(path))


def save_together(files: Mapping[Path, bytes]) -> None:
    """Write all of the files, or none of them."""
    with ExitStack() as stack:
        hold(stack, files)
        replace_together(files)
