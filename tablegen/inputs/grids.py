"""A CSV or XLSX file as grids of cells, before anything is known of what they mean."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import InputError, unknown
from .files import decode, read_bytes
from .values import tidy

Cell = str | float
_DELIMITERS = ",;\t|"
_NARROW = "keep only the table in the file"


@dataclass(frozen=True)
class Grid:
    rows: list[list[Cell]]
    sheet: str = ""
    delimiter: str = ""


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = "" if value is None else tidy(value)
    # Exports write ="007" to keep a spreadsheet from reading the text as a number.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _rows(source: Iterable[Sequence[object]]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for index, values in enumerate(source):
        row = [_cell(value) for value in values]
        while row and row[-1] == "":
            row.pop()
        limits.enforce(index + 1, limits.INPUT_ROWS if row else limits.SHEET_ROWS + 1, "rows", _NARROW)
        limits.enforce(len(row), limits.INPUT_COLUMNS, "columns", _NARROW)
        rows.append(row)
    return rows


def _check_size(archive: zipfile.ZipFile) -> None:
    """Before openpyxl, which would take many seconds to reach a limit."""
    limits.enforce(sum(item.file_size for item in archive.infolist()), limits.UNPACKED_BYTES, "bytes unpacked", _NARROW)
    for name in archive.namelist():
        if name.startswith("xl/worksheets/"):
            limits.enforce(archive.read(name).count(b"</row>"), limits.INPUT_ROWS, "rows", _NARROW)


def _workbook(data: bytes, sheet: str | None) -> list[Grid]:
    import openpyxl

    try:
        _check_size(zipfile.ZipFile(io.BytesIO(data)))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            if sheet is not None and sheet not in book.sheetnames:
                raise unknown("sheet", sheet, book.sheetnames)
            visible = [page for page in book.worksheets if page.sheet_state == "visible"]
            grids = []
            for page in visible if sheet is None else [book[sheet]]:
                page.reset_dimensions()  # some programs write a wrong size, which would cut the table
                grids.append(Grid(_rows(page.iter_rows(values_only=True)), page.title))
            return grids
    except InputError:
        raise
    except Exception as error:  # openpyxl lets each of its parsers' own errors through
        raise InputError(f"is not a readable XLSX workbook ({tidy(error)[:100]})") from None


def _delimited(text: str) -> list[Grid]:
    limits.enforce(text.count("\n"), limits.INPUT_ROWS, "rows", _NARROW)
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
            grids.append(Grid(_rows(lines), delimiter=delimiter))
        except csv.Error as error:
            problem = str(error)
    if problem and not any(len(row) > 3 for grid in grids for row in grid.rows):
        raise InputError(f"is not readable as CSV: {problem}")
    return grids


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """Each sheet of a workbook, or a text file split by each delimiter that it might use."""
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old-style or password-protected workbook; save it as plain XLSX or CSV")
    return _delimited(decode(data, encoding))
