"""A delimited text file as grids of cells."""

import csv
import io
import re

from ... import limits
from ...errors import InputError
from .cells import NARROW, CellGrid, rows_of

_DELIMITERS = ",;\t|"


def read_delimited(text: str) -> list[CellGrid]:
    """The text split by each delimiter that it might use."""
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
            grids.append(CellGrid(rows_of(lines), delimiter=delimiter))
        except csv.Error as error:
            problem = str(error)
    if problem and not any(len(row) > 3 for grid in grids for row in grid.rows):
        raise InputError(f"is not readable as CSV: {problem}")
    return grids
