"""The columns of a sweep's frame, filled as its joints are worked."""

import mmap
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from ..joint.figures import words_of
from ..parts.detailing import note_for
from ..working import Array
from .batches import NO_ROW, Worked

# Each mapped column holds a file open, so only a frame of hundreds of MB is worth it.
_MAPPED_FROM = 2_000_000  # rows


def categories(codes: Array, words: Sequence[str]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, pd.Index(list(words), dtype="str"), validate=False)


def _notes(codes: Array, distinct: Sequence[int]) -> pd.Categorical:
    texts = [note_for(int(bits)) for bits in distinct]
    words = {text: code for code, text in enumerate(dict.fromkeys(["", *sorted(texts)]))}
    return categories(np.array([words[text] for text in texts], np.int16)[codes], list(words))


def notes(flags: Array) -> pd.Categorical:
    return _notes(*pd.factorize(flags))


def _blanks(length: int, count: int) -> list[Array]:
    """So many columns of NaN.

    Refused joints and rows that a plate lacks leave long stretches blank. Columns that are copy-on-write views of one
    blank file take memory only where they are written to.
    """
    if length >= _MAPPED_FROM:
        with suppress(OSError), tempfile.TemporaryFile() as file:
            file.write(np.full(length, np.nan).data)
            file.flush()
            return [np.frombuffer(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)) for _ in range(count)]
    return [_blank(length) for _ in range(count)]


def _blank(length: int) -> Array:
    """On Linux NumPy would ask for large pages, which a virtual machine takes twice as long to find."""
    if sys.platform == "linux":
        with suppress(OSError):
            column = np.frombuffer(mmap.mmap(-1, 8 * length, access=mmap.ACCESS_COPY))
            column.fill(np.nan)
            return column
    return np.full(length, np.nan)


class FrameColumns:
    """Blank at first. Each has one cell more than the frame, which takes whatever is meant for NO_ROW."""

    def __init__(self, names: Sequence[str], rows: int) -> None:
        blanks = _blanks(rows + 1, sum(not words_of(name) for name in names))
        self._figures = {name: np.full(rows + 1, -1, np.int8) if words_of(name) else blanks.pop() for name in names}
        self._notes = np.empty(rows + 1, np.int16)
        self._codes: dict[int, int] = {}  # by flags

    def _note(self, rows: Array, flags: Array) -> None:
        places, distinct = pd.factorize(flags)
        codes = [self._codes.setdefault(bits, len(self._codes)) for bits in distinct.tolist()]
        self._notes[rows] = np.array(codes, np.int16)[places]

    def fill(self, worked: Worked) -> None:
        rows = worked.rows.ravel()
        if worked.flags is not None:
            self._note(rows, np.where(worked.rows == NO_ROW, 0, worked.flags).ravel())
        for name, values in worked.figures.items():
            column = self._figures[name]
            column[rows] = np.broadcast_to(values, worked.rows.shape).astype(column.dtype, "C", copy=False).ravel()

    def finished(self) -> dict[str, Array]:
        data = {}
        for name, column in self._figures.items():
            words = words_of(name)
            data[name] = categories(column[:NO_ROW], words) if words else column[:NO_ROW]
            if name == "governed_by":
                data["note"] = _notes(self._notes[:NO_ROW], list(self._codes))
        return data
