"""Finding the tables in a user's file, for catalogues and schedules alike."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ... import limits
from ...errors import InputError, unknown
from ..files import decode, read_bytes
from ..questions import OpenQuestion, Option
from ..reading import PASSED_OVER, ColumnUse, Reading, some
from .cells import BLANK, UNSAVED, Cell, CellGrid, as_text
from .csv_cells import read_delimited
from .headings import Field, Heading, chosen_columns, headings_of, split_unit
from .quantities import is_number
from .units import is_unit, units_in

TOTAL = re.compile(r"(sub|grand )?totals?\b|sum\b", re.IGNORECASE)
SECTION_NAME = re.compile(r"\d{3} ?[x×] ?\d{2,3}|\b(IPE|IPB|HE[ABM]?|W) ?\d{2,4}", re.IGNORECASE)
_SEARCHED_ROWS = 200
_HEADING_ROWS = 3  # at most, above and below the row that names the most columns

# How many of a reader's columns one row seems to name.
Recogniser = Callable[[Sequence[str]], int]
NumberedRow = tuple[int, list[Cell]]  # with its number in the file


@dataclass(frozen=True)
class Hints:
    """What a user may say about a file that does not speak for itself."""

    sheet: str | None = None
    encoding: str | None = None
    headings: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    ignore: Sequence[str] = ()

    def names(self, key: str) -> list[str]:
        """The headings or letters that the user gives for that key."""
        names = self.headings[key]
        return [str(name) for name in names] if isinstance(names, list | tuple) else [str(names)]


@dataclass(frozen=True)
class InputTable:
    """Rows under one set of headings."""

    file: str
    headings: list[Heading]
    rows: list[NumberedRow]
    notes: list[tuple[int, str]]  # the file's titles, subheadings and footnotes, by row
    delimiter: str
    named_width: int  # columns that the heading rows reach
    joined: bool = False  # a column such as "Bar/Node/Case" has been split

    def cells(self, heading: Heading) -> list[Cell]:
        """The cells of a column that are not blank."""
        return [row[heading.index] for _, row in self.rows if row[heading.index] not in BLANK]

    def has(self, name: str) -> bool:
        """Whether that heading or letter names any of its columns."""
        try:
            return bool(chosen_columns(name, self.headings))
        except InputError:
            return False

    def chosen(self, hints: Hints, keys: Sequence[str]) -> dict[str, list[Heading]]:
        """The columns that the user names for each key."""
        for key in hints.headings.keys() - set(keys):
            raise unknown("column", key, keys)
        return {
            key: [h for name in hints.names(key) for h in chosen_columns(name, self.headings)] for key in hints.headings
        }

    def check_width(self, row: list[Cell]) -> None:
        """Refuse a row that is too wide.

        A number past the last heading of a CSV row is the sign of a comma inside a value.
        """
        if self.delimiter == "," and any(map(is_number, row[self.named_width :])):
            raise InputError("has more cells than there are headings; put quotes round values with commas")

    def use(
        self, heading: Heading, read_as: str = PASSED_OVER, unit: str = "", sign: str = "", remark: str = ""
    ) -> ColumnUse:
        """A record of how a column was read."""
        return ColumnUse(
            self.file, heading.letter, " ".join((*heading.above, *heading.cells))[:200], read_as, unit, sign, remark
        )

    @cached_property
    def note_texts(self) -> list[str]:
        """The words of the notes, each once."""
        return list(dict.fromkeys(text for _, text in self.notes))


def read_grids(path: Path, sheet: str | None = None, encoding: str | None = None) -> list[CellGrid]:
    """Each sheet of a workbook, or a text file split by each delimiter that it might use."""
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(b"PK\x03\x04") and b"opendocument" in data[:200]:
        raise InputError("is an OpenDocument file, which is not read; save as XLSX or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .xlsx_cells import read_workbook

        return read_workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old-style or password-protected workbook; save it as plain XLSX or CSV")
    return read_delimited(decode(data, encoding))


def _score(row: list[Cell], recognise: Recogniser, names: Sequence[str]) -> int:
    """How like headings a row is. `names` are headings that the user has named."""
    cells = list(map(as_text, row))
    if not cells or re.match(r"#.", cells[0]) or sum(map(is_number, row)) * 2 >= len(row):
        return 0  # a comment may speak of columns, and still head none
    return recognise(cells) + sum(name in cells for name in names)


def _has_figures(row: list[Cell]) -> bool:
    return any(is_number(cell) or re.search(r"\d\d", as_text(cell)) or cell == UNSAVED for cell in row if cell != "")


def _filled(row: list[Cell]) -> list[str]:
    return [as_text(cell) for cell in row if cell not in BLANK]


def _heading_rows(rows: list[list[Cell]], anchor: int, earliest: int, recognise: Recogniser) -> range:
    """The rows of headings round the `anchor` row: groups above it, and units or symbols below."""

    def is_heading(row: list[Cell]) -> bool:
        """Text alone in the first column is a title."""
        return not _has_figures(row) and bool(_filled(row[1:]))

    first = last = anchor
    while first > max(anchor - _HEADING_ROWS, earliest) and is_heading(rows[first - 1]):
        first -= 1
    for index in range(anchor + 1, min(anchor + _HEADING_ROWS + 1, len(rows))):
        # Below the headings, a row of words may be data that lacks its numbers; it then starts with a name.
        row, cells = rows[index], _filled(rows[index])
        has_units = any(split_unit(cell)[1] for cell in cells)
        unnamed = bool(row) and as_text(row[0]).lower().strip(":[]()") in (*BLANK, "unit", "units", "text", "no.")
        only_units = all(is_unit(cell) or (unnamed and units_in([cell]) and not is_number(cell)) for cell in cells)
        if (is_heading(row) and (unnamed or has_units or recognise(cells))) or (cells and only_units):
            last = index
        elif row:
            break
    return range(first, last + 1)


def _starts_a_table(row: list[Cell], least: int, recognise: Recogniser) -> bool:
    """Whether a row is new headings: words all across, and no two alike."""
    cells = _filled(row)
    if len(cells) < max(least, 2) or any(map(is_number, cells)) or any(map(SECTION_NAME.search, cells)):
        return False
    return recognise(cells) >= least or (len(set(cells)) == len(cells) > 3 and not _has_figures(row))


def missing_columns(fields: Sequence[Field], how: str) -> InputError:
    """The error for a table that lacks those columns."""
    names = ", ".join(
        wanted.key if wanted.key == wanted.title else f"{wanted.title} ({wanted.key})" for wanted in fields
    )
    example = how.format(key=fields[0].key, letter="LETTER")
    return InputError(f"missing columns: {names}. Give each a heading, or name its column as in {example}")


def _best_grid(
    grids: list[CellGrid], least: int, score: Callable[[list[Cell]], int], reading: Reading
) -> tuple[CellGrid, list[int]]:
    """The sheet, or the way of splitting a text file, that is most like a table; and its rows' scores."""
    scored = [(grid, [score(row) for row in grid.rows[:_SEARCHED_ROWS]] or [0]) for grid in grids or [CellGrid([])]]
    sheets = [grid.sheet for grid, scores in scored if grid.sheet and max(scores) >= least]
    if len(sheets) > 1:
        text = f"sheets {' and '.join(map(repr, sheets))} each hold a table; say which `sheet` to read"
        raise OpenQuestion(text, Option("--sheet", tuple(sheets)))
    best, scores = max(scored, key=lambda pair: (max(pair[1]), max(map(len, pair[0].rows), default=0)))
    if others := [repr(grid.sheet) for grid in grids if grid.sheet and grid is not best and any(grid.rows)]:
        reading.warn(f"only sheet {best.sheet!r} was read, and not {some(others)}")
    return best, scores


def _split(grid: CellGrid, header: range, least: int, recognise: Recogniser) -> list[tuple[range, list[NumberedRow]]]:
    """Each set of headings with its rows. Headings that are only repeated, as at a page break, start nothing new."""
    parts: list[tuple[range, list[NumberedRow]]] = [(header, [])]
    index = header.stop
    while index < len(grid.rows):
        row, (current, body) = grid.rows[index], parts[-1]
        repeats = [grid.rows[place] for place in current]
        if header and _starts_a_table(row, least, recognise):
            new = _heading_rows(grid.rows, index, current.stop, recognise)
            body[:] = [(number, cells) for number, cells in body if number <= new.start]
            if any(grid.rows[place] and grid.rows[place] not in repeats for place in new):
                parts.append((new, []))
            index = new.stop
            continue
        if _filled(row) and row not in repeats:
            body.append((index + 1, row))
        index += 1
    return [part for part in parts if part[1]] or parts[:1]


def _first_headings(grid: CellGrid, scores: list[int], least: int, recognise: Recogniser) -> range | None:
    """The rows of the first table's headings; None if no row names two columns."""
    if max(scores) < 2:
        return None
    enough = min(max(scores), max(least, 2))
    anchor = next(index for index, score in enumerate(scores) if score >= enough)
    return _heading_rows(grid.rows, anchor, 0, recognise)


def _notes(grid: CellGrid, header: range, body: Sequence[NumberedRow]) -> list[tuple[int, str]]:
    """The titles above the headings, and the rows below them that hold one piece of text."""
    titles = list(enumerate(grid.rows[: header.start], 1))
    for number, row in titles:
        if sum(map(is_number, row)) > 1 and sum(bool(SECTION_NAME.search(as_text(cell))) for cell in row) > 1:
            raise InputError(f"row {number} looks like data, but stands above the headings in row {header.start + 1}")
    remarks = [(number, row) for number, row in body if len(_filled(row)) == 1 and not is_number(_filled(row)[0])]
    return [(number, " ".join(_filled(row))) for number, row in (*titles, *remarks) if _filled(row)]


def _table(
    file: str, grid: CellGrid, header: range, body: list[NumberedRow], notes: list[tuple[int, str]]
) -> InputTable:
    """The table under those headings, with every row as wide as the widest."""
    heading_rows = [list(map(as_text, grid.rows[index])) for index in header]
    headings = headings_of(heading_rows, max((len(row) for _, row in body), default=0))
    rows = [(number, row + [""] * (len(headings) - len(row))) for number, row in body]
    return InputTable(file, headings, rows, notes, grid.delimiter, max(map(len, heading_rows), default=len(headings)))


def read_tables(
    path: Path, required: Sequence[Field], recognise: Recogniser, hints: Hints, how: str, reading: Reading
) -> list[InputTable]:
    """The tables of a CSV file, or of one sheet of a workbook. `how` is as for `headings.assign`."""
    names, least = [name for key in hints.headings for name in hints.names(key)], len(required)
    grids = read_grids(path, hints.sheet, hints.encoding)
    if hints.sheet and not any(grid.sheet for grid in grids):
        reading.warn(f"{path.name} is not a workbook, so the name of a sheet has no effect")
    grid, scores = _best_grid(grids, least, lambda row: _score(row, recognise, names), reading)
    header = _first_headings(grid, scores, least, recognise)
    if header is None:
        if not (hints.headings and any(grid.rows)):
            raise missing_columns(required, how)
        header = range(0)  # the user names the columns by their letters

    parts = _split(grid, header, least, recognise)
    every_row = [row for _, body in parts for row in body]
    notes = _notes(grid, header, every_row)
    if hidden := [number for number, _ in every_row if number in grid.hidden_rows]:
        reading.warn(f"{path.name}: hidden rows were read like the rest: {some(hidden)}")
    if len(parts) == 1:
        return [_table(path.name, grid, *parts[0], notes)]
    if any(re.fullmatch("(column )?[A-Z]", name) for name in (*names, *hints.ignore)):
        raise InputError(
            f"row {parts[1][0].start + 1} starts a second table, so name columns by heading, not by letter"
        )
    return [_table(f"{path.name}, from row {rows.start + 1}", grid, rows, body, notes) for rows, body in parts]
