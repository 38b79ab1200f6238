"""A user's catalogue of sections, read into names and dimensions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from ..errors import InputError, at
from .headings import Field
from .quantities import AREA, LENGTH, MASS, is_number
from .spreadsheet import BLANK, TOTAL, Hints, Table, as_text, missing_columns, read_table

HOW = 'headings = {{ {key} = "{letter}" }}'
_NAMES = "name|designation|section|section designation|section name|profile|size|serial size|beam|column|shape"
_WEB = "tw|web|web thickness|thickness web|thickness of web|web thk"
_FLANGE = "tf|flange|flange thickness|thickness flange|thickness of flange|flange thk"
_MASS = "mass|mass per metre|mass per meter|mass/m|weight|unit weight|weight per metre|kg/m"
FIELDS = (
    Field("name", "section's name", _NAMES, never="depth|width|area|class|propert"),
    Field(
        "h", "depth", "h|depth|height|depth of section|section depth|overall depth", "Dd", "between|web", LENGTH, True
    ),
    Field("b", "width", "b|bf|width|breadth|width of section|flange width|section width", "", "", LENGTH, True),
    # British tables have t for the web and T for the flange; German ones have s and t.
    Field("tw", "web thickness", _WEB, "sStT", "ratio|/ ?t|depth|height|grade", LENGTH, True),
    Field("tf", "flange thickness", _FLANGE, "TTTt", "ratio|/ ?t|width|grade", LENGTH, True),
    Field("r", "root radius", "r|r1|root radius|radius|fillet radius|root", "", "gyration|toe", LENGTH),
    Field("mass", "mass", _MASS, "GgMm", "surface", MASS),
    Field("area", "area", "area|area of section|section area|cross-sectional area", "Aa", "surface|shear", AREA),
)
_SIZES = ("h", "b", "tw", "tf")


@dataclass(frozen=True)
class Entry:
    """One row, in mm and kg/m."""

    place: str
    name: str
    h: float
    b: float
    tw: float
    tf: float
    r: float | None
    mass: float | None
    area: float | None
    area_has_unit: bool


def _name_column(table: Table) -> int:
    """The column so headed, or else the first that holds words and has no other use."""
    if "name" in table.columns:
        return table.columns["name"].index
    used = {heading.index for heading in table.columns.values()}
    for heading in table.headings:
        cells = [row[heading.index] for _, row in table.rows if row[heading.index] != ""]
        if heading.index not in used and cells and not all(map(is_number, cells)):
            return heading.index
    raise missing_columns(FIELDS[:1], HOW)


def _entries(table: Table) -> Iterator[Entry]:
    first, serial = _name_column(table), ""
    for number, row in table.rows:
        sizes = [table.text(row, key) for key in _SIZES]
        filled = [cell for cell in row if cell != ""]
        if not any(map(is_number, sizes)) and (not any(sizes) or not any(map(is_number, filled))):
            continue  # a footnote or a subheading
        if TOTAL.match(as_text(row[first])):
            continue
        name, rest = as_text(row[first]), "".join(map(as_text, row[first + 1 : first + 2]))
        if re.fullmatch(r"[x×X] ?[\d.]+", rest):  # the serial size is given once, then each mass beside it
            serial = name or serial
            name = f"{serial} {rest}"
        name = re.sub(r"(?<=\d) ?[x×] ?(?=\d)", "x", name)
        place = f"row {number}" + (f" ({name[: limits.NAME_LENGTH]})" if name else "")
        with at(place):
            if not name:
                raise InputError("the section has no name")
            table.check_width(row)
            h, b, tw, tf = (table.number(row, key) for key in _SIZES)
            r, mass, area = (
                None if table.text(row, key) in BLANK else table.number(row, key) for key in ("r", "mass", "area")
            )
        yield Entry(place, name, h, b, tw, tf, r, mass, area, bool(table.units.get("area")))


def read_entries(path: Path, hints: Hints) -> list[Entry]:
    try:
        table = read_table(path, FIELDS, hints, HOW)
    except InputError as error:
        if str(error).startswith("missing columns: depth"):
            raise InputError(f"{error}. Rolled sections need a root radius (r) too") from None
        raise
    entries = list(_entries(table))
    if not entries:
        raise InputError("has headings but no sections")
    return entries
