"""A CSV or XLSX file as grids of cells, before anything is known of what they mean."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import InputError
from .files import decode, read_bytes
from .values import tidy

Cell = str | float
UNSAVED = "(a formula with no saved value)"
BLANK = ("", "-", "–", "—")
_DELIMITERS = ",;\t|"
NARROW = "keep only the table in the file"


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]
    sheet: str = ""
    delimiter: str = ""
    hidden_rows: frozenset[int] = frozenset()  # by their numbers


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else tidy(value)
    # Exports write ="007" to keep a spreadsheet from reading the text as a number.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def rows_of(source: Iterable[Sequence[object]]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for index, values in enumerate(source):
        row = [_cell(value) for value in values]
        while row and row[-1] == "":
            row.pop()
        limits.enforce(index + 1, limits.INPUT_ROWS if row else limits.SHEET_ROWS + 1, "rows", NARROW)
        limits.enforce(len(row), limits.INPUT_COLUMNS, "columns", NARROW)
        rows.append(row)
    return rows


def _delimited(text: str) -> list[Grid]:
    limits.enforce(text.count("\n"), limits.INPUT_ROWS, "rows", NARROW)
    declared = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    delimiters = declared[1] if declared and declared[1] in _DELIMITERS else _DELIMITERS
    grids, problem = [], ""
    for delimiter in [mark for mark in delimiters if mark in text] or ",":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            lines = list(reader)
            # An unclosed quote swallows the lines after it, and their rows would go missing unseen.
            if lines and lines[-1] and "\n" in lines[-1][-1] and not text.rstrip().endswith('"'):
                raise csv.Error(f"the quotation mark in row {len(lines)} is never closed")
            grids.append(Grid(rows_of(lines), delimiter=delimiter))
        except csv.Error as error:
            problem = str(error)
    if problem and not any(len(row) > 3 for grid in grids for row in grid.rows):
        raise InputError(f"is not readable as CSV: {problem}")
    return grids


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """Each sheet of a workbook, or a text file split by each delimiter that it might use."""
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        from .workbook import read_workbook

        return read_workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old-style or password-protected workbook; save it as plain XLSX or CSV")
    return _delimited(decode(data, encoding))
