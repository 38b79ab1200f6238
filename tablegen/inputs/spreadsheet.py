"""The one reader of users' tables, for catalogues and schedules alike."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError, at
from .grids import Cell, Grid, read_grids
from .headings import Field, Heading, assign, column_letter, headings_of, recognised, split_unit
from .quantities import decimal_mark, is_number, read_quantity

BLANK = ("", "-", "–", "—")
TOTAL = re.compile(r"(sub|grand )?totals?\b|sum\b", re.IGNORECASE)
_SEARCHED_ROWS = 200
_HEADING_ROWS = 3  # at most, above and below the row that names the most columns


@dataclass(frozen=True)
class Hints:
    """What a user may say about a file that does not speak for itself."""

    sheet: str | None = None
    encoding: str | None = None
    headings: Mapping[str, str] = field(default_factory=dict)


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


@dataclass(frozen=True)
class Table:
    headings: list[Heading]
    columns: dict[str, Heading]
    fields: dict[str, Field]
    rows: list[tuple[int, list[Cell]]]  # with each row's number in the file
    mark: str
    units: dict[str, str]
    delimiter: str

    def text(self, row: list[Cell], key: str) -> str:
        return as_text(row[self.columns[key].index]) if key in self.columns else ""

    def number(self, row: list[Cell], key: str) -> float:
        wanted, heading = self.fields[key], self.columns[key]
        with at(f"{wanted.title} (column {column_letter(heading.index)})"):
            return read_quantity(row[heading.index], self.mark, wanted.units, self.units[key])

    def check_width(self, row: list[Cell]) -> None:
        """A number past the last heading of a CSV row is the sign of a comma inside a value."""
        if self.delimiter == "," and any(map(is_number, row[len(self.headings) :])):
            raise InputError("has more cells than there are headings; put quotes round values with commas")


def _anchor(grid: Grid, fields: Sequence[Field], chosen: Mapping[str, str]) -> tuple[int, int]:
    """How many fields the best row names, and that row's index."""
    best = (0, 0)
    for index, row in enumerate(grid.rows[:_SEARCHED_ROWS]):
        cells = list(map(as_text, row))
        if cells and re.match(r"#.", cells[0]):  # a comment, though it may speak of columns
            continue
        named = recognised(cells, fields) + sum(name in cells for name in chosen.values())
        if named > best[0] and sum(map(is_number, row)) * 2 < len(row):
            best = (named, index)
    return best


def _heading_rows(rows: list[list[Cell]], anchor: int, fields: Sequence[Field]) -> range:
    def is_heading(row: list[Cell]) -> bool:
        filled = [as_text(cell) for cell in row if cell != ""]
        has_figures = any(is_number(cell) or re.search(r"\d\d", cell) for cell in filled)
        return len(filled) > 1 and not has_figures

    first = last = anchor
    while first > max(anchor - _HEADING_ROWS, 0) and is_heading(rows[first - 1]):
        first -= 1
    for index in range(anchor + 1, min(anchor + _HEADING_ROWS + 1, len(rows))):
        # Below the headings, a row of words may be data that lacks its numbers; it must hold a unit or a name.
        cells = list(map(as_text, rows[index]))
        units = [split_unit(cell) for cell in cells if cell not in BLANK]
        only_units = bool(units) and all(unit and not rest for rest, unit in units)
        if only_units or (is_heading(rows[index]) and (any(unit for _, unit in units) or recognised(cells, fields))):
            last = index
        elif rows[index]:
            break
    return range(first, last + 1)


def _unit(wanted: Field, heading: Heading) -> str:
    units = heading.units if wanted.units else set()
    if len(units) > 1 or not units <= wanted.units.keys():
        raise InputError(f"{heading} is not in a unit that suits the {wanted.title}; convert the column")
    return next(iter(units), "")


def missing_columns(fields: Sequence[Field], how: str) -> InputError:
    names = ", ".join(f"{wanted.title} ({wanted.key})" for wanted in fields)
    example = how.format(key=fields[0].key, letter="C")
    return InputError(f"missing columns: {names}. Give each a heading, or name its column as in {example}")


def read_table(path: Path, fields: Sequence[Field], hints: Hints, how: str) -> Table:
    """Find the table in a CSV or XLSX file. `how` is as for `headings.assign`."""
    required = [wanted for wanted in fields if wanted.required]
    scored = [(_anchor(grid, fields, hints.headings), grid) for grid in read_grids(path, hints.sheet, hints.encoding)]
    sheets = [grid.sheet for (score, _), grid in scored if grid.sheet and score >= len(required)]
    if len(sheets) > 1:
        raise InputError(f"sheets {' and '.join(map(repr, sheets))} each hold a table; say which `sheet` to read")
    if not scored:
        raise missing_columns(required, how)
    (score, anchor), grid = max(scored, key=lambda pair: (pair[0][0], max(map(len, pair[1].rows), default=0)))
    if score >= 2:
        header = _heading_rows(grid.rows, anchor, fields)
        headings = headings_of([list(map(as_text, grid.rows[index])) for index in header])
    elif hints.headings and grid.rows:
        header = range(0)
        headings = [Heading(index, ()) for index in range(max(map(len, grid.rows)))]
    else:
        raise missing_columns(required, how)
    columns = assign(headings, fields, hints.headings, how)
    if missing := [wanted for wanted in required if wanted.key not in columns]:
        raise missing_columns(missing, how)

    repeats = [grid.rows[index] for index in header]
    body = enumerate(grid.rows[header.stop :], header.stop + 1)
    rows = [(n, row + [""] * (len(headings) - len(row))) for n, row in body if {*row} - {*BLANK} and row not in repeats]
    found = {wanted.key: wanted for wanted in fields if wanted.key in columns}
    figures = (row[columns[key].index] for _, row in rows for key in found if found[key].units)
    units = {key: _unit(wanted, columns[key]) for key, wanted in found.items()}
    return Table(headings, columns, found, rows, decimal_mark(figures, grid.delimiter), units, grid.delimiter)
