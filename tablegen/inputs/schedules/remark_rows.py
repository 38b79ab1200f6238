"""Rows of a schedule that are not joints: subheadings, notes and totals."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...errors import InputError
from ..reading import Reading, some
from ..spreadsheets.cells import BLANK, UNSAVED, Cell, as_text
from ..spreadsheets.headings import Heading, split_unit
from ..spreadsheets.quantities import is_number
from ..spreadsheets.tables import TOTAL, InputTable
from ..spreadsheets.units import FORCE, MOMENT, is_unit, size_of


def _is_remark(row: list[Cell], columns: Mapping[str, Heading], loads: Sequence[Heading]) -> bool:
    """Whether the row is a subheading, a note or a total."""
    text = {key: as_text(row[heading.index]) for key, heading in columns.items()}
    mark, beam, column, member = (text.get(key, "") for key in ("mark", "beam", "column", "member"))
    if not column and _is_total(row, mark or beam, member):
        return True
    has_load = _has_load(row, loads, is_marked=bool(mark))
    first_cell_alone = row[0] != "" and all(cell == "" for cell in row[1:])
    names_section = re.search(r"\d{3}", beam)
    if first_cell_alone and not names_section and not (has_load and is_number(row[0])):
        return True
    is_listed_member = member and not loads  # its loads are in a second file
    return not (beam or column or has_load or is_listed_member)


def _is_total(row: list[Cell], name: str, member: str) -> bool:
    """Whether the row says "Total" where its joint would be named; or anywhere, if it has no mark and no beam."""
    if name:
        return bool(TOTAL.match(name))
    return bool(TOTAL.match(member)) or any(TOTAL.match(as_text(cell)) for cell in row)


def _has_load(row: list[Cell], loads: Sequence[Heading], is_marked: bool) -> bool:
    """Whether a cell under the loads holds a figure or a unit; or anything at all, beside a mark."""
    texts = [as_text(row[heading.index]) for heading in loads if row[heading.index] not in BLANK]
    return any(is_marked or re.search(r"\d", text) or text == UNSAVED or is_unit(text) for text in texts)


def without_remarks(
    table: InputTable, columns: Mapping[str, Heading], loads: Sequence[Heading], reading: Reading
) -> InputTable:
    """The table without those rows. The user is told of them, and their words join the table's notes."""
    remarks = {number: row for number, row in table.rows if _is_remark(row, columns, loads)}
    if not remarks:
        return table
    reading.warn(f"{table.file}: passed over as subheadings, notes or totals: row {some(list(remarks))}")
    notes = [
        (number, " ".join(filter(None, map(as_text, row))))
        for number, row in remarks.items()
        if not any(map(is_number, row))
    ]
    rows = [(number, row) for number, row in table.rows if number not in remarks]
    return replace(table, rows=rows, notes=table.notes + notes)


def _is_bare_unit(text: str) -> bool:
    """Whether a cell holds the unit of a force or a moment, and no figure."""
    rest, unit = split_unit(text)
    if is_number(text) or is_number(rest) or not (unit or len(rest) == 1):
        return False
    return bool(size_of(unit or rest, FORCE) or size_of(unit or rest, MOMENT)) and (not rest or is_unit(rest))


def refuse_rows_of_units(table: InputTable, loads: Sequence[Heading]) -> None:
    """Refuse a row of units among the joints, since the rows below it would be read in the wrong ones."""
    units = {cell for heading in loads for cell in set(table.cells(heading)) if _is_bare_unit(as_text(cell))}
    for number, row in table.rows if units else ():
        if any(row[heading.index] in units for heading in loads):
            raise InputError(f"row {number} gives units in the middle of the table; repeat the headings above it")
