"""A schedule of joints, read into text and loads. A bad row keeps its place and its reason."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError, at
from .grids import Cell
from .headings import Field
from .quantities import COUNT, FORCE, MOMENT, is_number, read_quantity
from .spreadsheet import TOTAL, Hints, Table, read_table
from .values import HOGGING, choice, whole

HOW = "--heading {key}={letter}"
_MOMENT = "moment|med|m ed|my|my ed|mx|bending moment|design moment|end moment|hogging|hogging moment|moment hogging"
_SHEAR = "shear|ved|vz|vz ed|fv|shear force|design shear|end shear|vertical shear|reaction"
_AXIAL = "axial|ned|axial force|axial load|axial compression|compression|axial tension|tension|normal force"
FIELDS = (
    Field("mark", "mark", "mark|ref|reference|id|joint|joint mark|joint ref|joint id|connection mark|label|tag|name"),
    Field("beam", "beam", "beam|beam size|beam section|beam designation", never="grade|steel", required=True),
    Field("column", "column", "column|col|column size|column section|stanchion", never="grade|steel", required=True),
    Field("moment", "moment", _MOMENT, "Mm", "", MOMENT, required=True),
    Field("shear", "shear", _SHEAR, "Vv", "", FORCE, required=True),
    Field("axial", "axial force", _AXIAL, "Nn", "", FORCE),
    Field("beam_grade", "beam's grade", "beam grade|beam steel|grade beam|grade of beam"),
    Field("column_grade", "column's grade", "column grade|col grade|column steel|grade column|grade of column"),
    Field("grade", "grade", "grade|steel|steel grade", never="bolt|plate"),
    Field("configuration", "configuration", "configuration|config|sides|sided|beta"),
    Field("quantity", "quantity", "quantity|qty|no off|number off|count|off", units=COUNT),
    Field("connection", "connection", "connection|connection to check|detail|end plate"),
)
_TEXTS = ("mark", "beam", "column", "beam_grade", "column_grade", "grade", "configuration", "connection")


@dataclass
class Line:
    """One row of a schedule. Loads are in kNm and kN: the moment signed as typed, and compression positive."""

    number: int
    cells: list[Cell]
    text: dict[str, str]
    loads: dict[str, float] = field(default_factory=dict)
    quantity: int = 1
    problem: str = ""


@dataclass(frozen=True)
class Schedule:
    headings: list[str]
    lines: list[Line]
    hogging: str


def _line(table: Table, number: int, row: list[Cell]) -> Line:
    line = Line(number, list(row), {key: table.text(row, key) for key in _TEXTS})
    if is_number(bare := line.text["configuration"]):  # the heading says what a bare number counts
        heading = table.columns["configuration"].text.lower()
        spelt = (
            f"beta={bare.replace(',', '.')}" if "beta" in heading else f"{bare}-sided" if "side" in heading else bare
        )
        line.text["configuration"] = spelt
    try:
        table.check_width(row)
        for key in ("moment", "shear", "axial", "quantity"):
            if table.fields.get(key) and (table.fields[key].required or table.text(row, key)):
                line.loads[key] = table.number(row, key)
                index = table.columns[key].index
                if not re.search("[a-df-z]", table.text(row, key).lower()):
                    line.cells[index] = read_quantity(row[index], table.mark, {}, "")
        line.quantity = whole("quantity", line.loads.pop("quantity", 1), 0, 1_000_000)
    except InputError as error:
        line.problem = str(error)
    return line


def _is_remark(table: Table, row: list[Cell]) -> bool:
    """A subheading, a note or a total: it names no members, and gives no load for a mark."""
    mark, beam, column, moment = (table.text(row, key) for key in ("mark", "beam", "column", "moment"))
    if TOTAL.match(mark or beam) and not column:
        return True
    alone = sum(cell != "" for cell in row) == 1 and row[0] != "" and not re.search(r"\d{3}", beam)
    return alone or not (beam or column or moment)


def _positive_sense(table: Table, key: str, *senses: str) -> str | None:
    """The one of `senses` that the column's heading calls positive, if it does so beyond doubt."""
    heading = table.columns[key].text.lower()
    named = [sense for sense in senses if sense in heading]
    return named[0] if len(named) == 1 and not re.search(r"neg|[-−–](?!m)", heading) else None


def _settle_axial_sign(table: Table, lines: list[Line]) -> None:
    """Analysis programs differ on it, and tension taken for compression would be unsafe."""
    loaded = [line for line in lines if line.loads.get("axial")]
    sense = _positive_sense(table, "axial", "compression", "tension") if loaded else "compression"
    if sense is None:
        raise InputError(
            f'say which way {table.columns["axial"]} is positive: head it "Axial compression" or "Axial tension"'
        )
    for line in loaded if sense == "tension" else ():
        line.loads["axial"] *= -1


def read_schedule(path: Path, hogging: str | None, hints: Hints) -> Schedule:
    with at(path):
        table = read_table(path, FIELDS, hints, HOW)
        lines = [_line(table, number, row) for number, row in table.rows if not _is_remark(table, row)]
        if not lines:
            raise InputError("has headings but no joints")
        _settle_axial_sign(table, lines)
        says_hogging = _positive_sense(table, "moment", "hogging", "sagging") == "hogging"
        if hogging is None and not (says_hogging and all(line.loads.get("moment", 0) >= 0 for line in lines)):
            raise InputError(f"say which sign a hogging moment has in this file: --hogging {' | '.join(HOGGING)}")
    width = max(len(line.cells) for line in lines)
    headings = [heading.text for heading in table.headings] + [""] * (width - len(table.headings))
    return Schedule(headings, lines, choice("hogging", hogging or "positive", HOGGING))
