"""The columns of a sweep's frame, filled as its joints are worked."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Codes, Flags, Floats, Index
from ..joint.figures import words_of
from ..parts.detailing import note_for
from .batches import NO_ROW, Batch


def categories(codes: Codes, words: Sequence[str]) -> pd.Categorical:
    """A column of words, from the place of each among `words`."""
    return pd.Categorical.from_codes(codes, pd.Index(list(words), dtype="str"), validate=False)


def _notes(codes: Codes, distinct: Sequence[int]) -> pd.Categorical:
    texts = [note_for(int(bits)) for bits in distinct]
    words = {text: code for code, text in enumerate(dict.fromkeys(["", *sorted(texts)]))}
    return categories(np.array([words[text] for text in texts], np.int16)[codes], list(words))


def notes(flags: Flags) -> pd.Categorical:
    """A column of notes, from each joint's flags."""
    return _notes(*pd.factorize(flags))


class FrameColumns:
    """Blank at first. Each has one cell more than the frame, which takes whatever is meant for NO_ROW."""

    def __init__(self, names: Sequence[str], rows: int) -> None:
        self._figures = {
            name: np.full(rows + 1, -1, np.int8) if words_of(name) else np.full(rows + 1, np.nan) for name in names
        }
        self._notes = np.empty(rows + 1, np.int16)
        self._codes: dict[int, int] = {}  # by flags

    def _note(self, rows: Index, flags: Flags) -> None:
        places, distinct = pd.factorize(flags)
        codes = [self._codes.setdefault(bits, len(self._codes)) for bits in distinct.tolist()]
        self._notes[rows] = np.array(codes, np.int16)[places]

    def fill(self, batch: Batch) -> None:
        """Copy a batch's figures into its rows."""
        rows = batch.rows.ravel()
        self._note(rows, np.where(batch.rows == NO_ROW, 0, batch.flags).ravel())
        for name, values in batch.figures.items():
            column = self._figures[name]
            column[rows] = np.broadcast_to(values, batch.rows.shape).astype(column.dtype, "C", copy=False).ravel()

    def finished(self) -> dict[str, Floats | pd.Categorical]:
        """The columns, by name, ready for a frame."""
        data: dict[str, Floats | pd.Categorical] = {}
        for name, column in self._figures.items():
            words = words_of(name)
            data[name] = categories(column[:NO_ROW], words) if words else column[:NO_ROW]
            if name == "governed_by":
                data["note"] = _notes(self._notes[:NO_ROW], list(self._codes))
        return data
