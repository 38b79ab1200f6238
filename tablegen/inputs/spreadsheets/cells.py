"""A grid of cells, before anything is known of what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ... import limits
from ..values import tidy

Cell = str | float
UNSAVED = "(a formula with no saved value)"
BLANK = ("", "-", "–", "—")
NARROW = "keep only the table in the file"


@dataclass(frozen=True)
class CellGrid:
    """The cells of one sheet, or of a text file split by one delimiter."""

    rows: list[list[Cell]]
    sheet: str = ""
    delimiter: str = ""
    hidden_rows: frozenset[int] = frozenset()  # by their numbers


def as_text(cell: Cell) -> str:
    """A cell as text. A number has no trailing noughts."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else tidy(value)
    # Exports write ="007" to keep a spreadsheet from reading the text as a number.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def rows_of(source: Iterable[Sequence[object]]) -> list[list[Cell]]:
    """Raw values as rows of cells, within the limits on a file's size."""
    rows: list[list[Cell]] = []
    for index, values in enumerate(source):
        row = [_cell(value) for value in values]
        while row and row[-1] == "":
            row.pop()
        limits.enforce(index + 1, limits.INPUT_ROWS if row else limits.SHEET_ROWS + 1, "rows", NARROW)
        limits.enforce(len(row), limits.INPUT_COLUMNS, "columns", NARROW)
        rows.append(row)
    return rows
