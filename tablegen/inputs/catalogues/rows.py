"""A user's catalogue of sections, read into names and dimensions. A bad row keeps its name and its reason."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

from ... import limits
from ...errors import InputError, at, quoted
from ..reading import Reading
from ..spreadsheets.cells import BLANK, Cell, as_text
from ..spreadsheets.headings import BRACKETS, Field, Heading, assign, recognised, split_unit
from ..spreadsheets.quantities import decimal_mark, is_number, read_quantity
from ..spreadsheets.tables import TOTAL, Hints, InputTable, missing_columns, read_tables
from ..spreadsheets.units import AREA, LENGTH, MASS, USUAL, size_of, units_in
from ..values import choice

HOW = 'headings = {{ {key} = "{letter}" }}'
_NAMES = (
    "name|designation|section|section designation|section name|profile|size|serial size|beam|column|shape|label|"
    "full designation|full section designation|full name|aisc manual label"
)
_WEB = "tw|web|web thickness|thickness web|thickness of web|web thk"
_FLANGE = "tf|flange|flange thickness|thickness flange|thickness of flange|flange thk"
_MASS = "mass|mass per metre|mass per meter|mass/m|weight|unit weight|weight per metre|nominal weight|kg/m|lb/ft"
FIELDS = (
    Field("name", "section's name", _NAMES, never="depth|width|area|class|propert"),
    Field(
        "h", "depth", "h|depth|height|depth of section|section depth|overall depth", "Dd", "between|web", LENGTH, True
    ),
    Field("b", "width", "b|bf|width|breadth|width of section|flange width|section width", "", "", LENGTH, True),
    # British tables have t for the web and T for the flange; German ones have s and t.
    Field("tw", "web thickness", _WEB, "sStT", "ratio|/ ?t|depth|height|grade", LENGTH, True),
    Field("tf", "flange thickness", _FLANGE, "TTTt", "ratio|/ ?t|width|grade", LENGTH, True),
    Field("r", "root radius", "r|r1|root radius|radius|fillet radius|root|web fillet", "", "gyration|toe", LENGTH),
    Field("k", "flange's face to the toe of the root", "kdes|k design", "k", "", LENGTH),
    Field("mass", "mass", _MASS, "", "surface", MASS),
    Field("area", "area", "area|area of section|section area|cross-sectional area", "Aa", "surface|shear", AREA),
    Field("type", "type of section", "type|section type|shape type|family|category"),
)
_BY_KEY = {wanted.key: wanted for wanted in FIELDS}
_SIZES = ("h", "b", "tw", "tf")
# The units of a file's lengths, areas and masses, by its `units` key.
SYSTEMS = {
    "mm": ("mm", "", "kg/m"),
    "cm": ("cm", "cm2", "kg/m"),
    "m": ("m", "m2", "kg/m"),
    "in": ("in", "in2", "lb/ft"),
}
_SLOPE = re.compile(r"slope|taper|inclin|neigung|pente|helling|\bflange angle", re.IGNORECASE)
_WHICH_FLANGE = re.compile(
    r"(?<![a-z])(bottom|bot|btm|lower|top|upper|second|unten|oben|inf|sup)(?![a-z])"
    r"|(?<=[bf_ ])[12]\b|(?<=tf|bf)[btuo]\b|_",
    re.IGNORECASE,
)
_STEEL = 7850e-6  # kg/m for each mm²


@dataclass(frozen=True)
class CatalogueRow:
    """One row. `sizes` are in mm and kg/m, by key; an area with no unit stated is as the file has it."""

    place: str
    name: str
    type: str
    sizes: dict[str, float] = field(default_factory=dict)
    area_has_unit: bool = False
    problem: str = ""


def _unit(table: InputTable, wanted: Field, heading: Heading, system: str | None) -> str:
    """Its own; or that of the group over it, of the `units` key, or of the title."""
    in_heading = heading.units or [
        inside
        for inside in BRACKETS.findall(heading.text)
        if re.fullmatch("[a-zµ]{3,}|µm", inside)
        and not wanted.named_by(inside)
        and inside not in ("nominal", "overall", "max", "min")
    ]
    if len({size_of(unit, wanted.kind) for unit in in_heading}) > 1 or not all(
        size_of(unit, wanted.kind) for unit in in_heading
    ):
        raise InputError(f"{heading} is not in a unit that suits the {wanted.title}; convert the column")
    stated = [SYSTEMS[system][(LENGTH, AREA, MASS).index(wanted.kind)]] if system else []
    for units in (in_heading, [split_unit(cell)[1] for cell in heading.above], stated, units_in(table.note_texts)):
        fitting = {size_of(unit, wanted.kind): unit for unit in units if size_of(unit, wanted.kind)}
        if len(fitting) == 1:
            return fitting.popitem()[1]
    return ""


def _block_of(table: InputTable, names: Sequence[Heading]) -> range:
    """The columns to read. A table that repeats its headings in other units is read in the half with the names."""
    half, texts = len(table.headings) // 2, [heading.text for heading in table.headings]
    if names and half > 3 and texts[:half] == texts[half:]:
        return range(half) if names[0].index < half else range(half, len(texts))
    return range(len(texts))


class _Columns:
    """The columns of a catalogue's table: which holds what, and in what unit."""

    def __init__(self, table: InputTable, hints: Hints, system: str | None) -> None:
        self.table, self._system = table, system
        chosen = table.chosen(hints, list(_BY_KEY))
        self._block = _block_of(table, chosen.get("name", []))
        self.columns = assign(table.headings, FIELDS, chosen, HOW, self._settle)
        if missing := [wanted for wanted in FIELDS if wanted.required and wanted.key not in self.columns]:
            raise missing_columns(missing, HOW)
        if "r" in self.columns:
            self.columns.pop("k", None)
        measured = (heading for key, heading in self.columns.items() if _BY_KEY[key].kind)
        self._mark = decimal_mark((cell for heading in measured for cell in table.cells(heading)), table.delimiter)
        self.units = {
            key: _unit(table, _BY_KEY[key], h, system) for key, h in self.columns.items() if _BY_KEY[key].kind
        }
        if "name" not in chosen:
            self.columns["name"] = self._name_column()
        if "mass" not in self.columns:
            self._find_mass()

    def _free(self) -> list[Heading]:
        return [
            heading
            for heading in self.table.headings
            if heading not in self.columns.values() and heading.index in self._block
        ]

    def _is_distinct(self, heading: Heading) -> bool:
        cells = self.table.cells(heading)
        return len(set(cells)) == len(cells) > 0

    def _settle(self, wanted: Field, options: list[Heading]) -> list[Heading]:
        options = [heading for heading in options if self.table.cells(heading) and heading.index in self._block]
        if wanted.key == "name" and len(options) > 1:  # a serial size repeats, and a designation does not
            return list(filter(self._is_distinct, options)) or options
        return options[:1] if wanted.key == "type" else options

    def _name_column(self) -> Heading:
        """The column so headed, or else one of words that has no other use; a serial size gives way to a full name."""
        worded = [h for h in self._free() if self.table.cells(h) and not all(map(is_number, self.table.cells(h)))]
        first = self.columns.get("name") or next(iter(worded), None)
        if first is None:
            raise missing_columns(FIELDS[:1], HOW)
        named = (
            h for h in worded if re.search("designation|name|section|label", h.text.lower()) and self._is_distinct(h)
        )
        return first if self._is_distinct(first) else next(named, first)

    def _find_mass(self) -> None:
        """Find the column of masses.

        By its unit; or by a letter that may also mean a gauge or a modulus, if the figures are about right.
        """
        by_unit = [heading for heading in self._free() if any(size_of(unit, MASS) for unit in heading.units)]
        lettered = [h for letter in "GgMmWw" for h in self._free() if letter in h.phrases and not h.units]
        for heading in [*by_unit, *sorted(lettered, key=self._misfit)]:
            # G and M are so seldom anything else that a misfit there is a mistyped dimension.
            if heading in by_unit or self._misfit(heading) < 0.35 or {"G", "M"} & {*heading.phrases}:
                self.columns["mass"], self.units["mass"] = (
                    heading,
                    _unit(self.table, _BY_KEY["mass"], heading, self._system),
                )
                return

    def _misfit(self, heading: Heading) -> float:
        """The median share by which the column differs from the mass of the plates."""
        size, misfits = size_of(_unit(self.table, _BY_KEY["mass"], heading, self._system), MASS) or 1, []
        for _, row in self.table.rows:
            with suppress(InputError, ZeroDivisionError):
                h, b, tw, tf = (self.number(row, key) for key in _SIZES)
                stated = read_quantity(row[heading.index], self._mark, MASS, size)
                misfits.append(abs(stated / (_STEEL * (2 * b * tf + (h - 2 * tf) * tw)) - 1))
        return sorted(misfits)[len(misfits) // 2] if misfits else 1.0

    def text(self, row: list[Cell], key: str) -> str:
        """The row's text under that key; empty if there is no such column."""
        return as_text(row[self.columns[key].index]) if key in self.columns else ""

    def number(self, row: list[Cell], key: str) -> float:
        """The row's size or mass under that key, in mm or kg/m."""
        wanted, heading = _BY_KEY[key], self.columns[key]
        with at(f"{wanted.title} (column {heading.letter})"):
            return read_quantity(
                row[heading.index], self._mark, wanted.kind, size_of(self.units[key], wanted.kind) or 1
            )

    @cached_property
    def _of_shape(self) -> list[tuple[str, Heading]]:
        """The unread columns that may show a shape outside the method: a second flange's `b` or `tf`, or a `slope`."""
        found = [("slope", heading) for heading in self._free() if _SLOPE.search(heading.text)]
        for heading in self._free():
            bare = Heading(0, tuple(_WHICH_FLANGE.sub(" ", cell).strip() for cell in heading.cells))
            if bare.text != heading.text:
                found += [(key, heading) for key in ("b", "tf") if bare.names(_BY_KEY[key])]
        return found

    def require_parallel_and_equal(self, row: list[Cell]) -> None:
        """Refuse a section whose flanges slope, or differ from each other."""
        for key, heading in self._of_shape:
            if (cell := row[heading.index]) in BLANK:
                continue
            if key == "slope":
                if re.search("[1-9]", as_text(cell)) and as_text(cell).rstrip("°") != "90":
                    raise InputError(f"{heading} gives its flanges a slope, and only parallel flanges are covered")
                continue
            unit = _unit(self.table, _BY_KEY[key], heading, self._system) or self.units[key]
            size = read_quantity(cell, self._mark, LENGTH, size_of(unit, LENGTH) or 1)
            if size and not math.isclose(size, self.number(row, key), rel_tol=0.01):
                raise InputError(f"{heading} gives it unequal flanges, which are not covered")

    def report(self, reading: Reading) -> None:
        """Record how each column was read."""
        keys = {heading: key for key, heading in self.columns.items()}
        for heading in self.table.headings:
            if key := keys.get(heading):
                kind, unit = _BY_KEY[key].kind, self.units.get(key)
                usual = "cm² or mm², by its size" if kind == AREA else USUAL.get(kind, "")
                remark = "r = k − tf" if key == "k" else "no unit stated" if kind and not unit else ""
                reading.columns.append(self.table.use(heading, key, unit or usual, remark=remark))
            elif self.table.cells(heading):
                reading.columns.append(self.table.use(heading))
                if any(re.match(r"S ?[2-4]\d\d", as_text(cell)) for cell in self.table.cells(heading)):
                    reading.warn(f"{self.table.file}: the grades in {heading} are not read; the config gives them")
        if not {"mass", "area"} & self.columns.keys():
            reading.warn(f"{self.table.file} gives no mass or area, so a mistyped dimension would not be caught")


def _is_section(columns: _Columns, row: list[Cell]) -> bool:
    """Whether the row is a section, and not a footnote, a subheading or a total."""
    if TOTAL.match(as_text(row[columns.columns["name"].index] or row[0])):
        return False
    sizes = [columns.text(row, key) for key in _SIZES]
    return any(map(is_number, sizes)) or (any(sizes) and any(is_number(cell) for cell in row if cell != ""))


def _sizes_in(columns: _Columns, row: list[Cell]) -> dict[str, float]:
    """A section's sizes in mm, with whatever else the row gives of it."""
    columns.table.check_width(row)
    given = [key for key in columns.units if key in _SIZES or columns.text(row, key) not in BLANK]
    found = {key: columns.number(row, key) for key in given}
    columns.require_parallel_and_equal(row)
    if "k" in found:  # American tables give the flange and the root together
        found["r"] = found.pop("k") - found["tf"]
    if found["h"] < 50 and not columns.units["h"]:
        raise InputError(f'a depth of {quoted(found["h"])} is not in mm; say what it is in, as in units = "in"')
    return found


def _entries(columns: _Columns) -> Iterator[CatalogueRow]:
    """Each section of a table. One that cannot be read keeps its place and its reason."""
    first, serial = columns.columns["name"].index, ""
    for number, row in columns.table.rows:
        if not _is_section(columns, row):
            continue
        name, rest = as_text(row[first]), "".join(map(as_text, row[first + 1 : first + 2]))
        if re.fullmatch(r"[x×X] ?[\d.]+", rest):  # the serial size is given once, then each mass beside it
            serial = name or serial
            name = f"{serial} {rest}"
        name = re.sub(r"(?<=\d) ?[x×] ?(?=\d)", "x", name)
        place, kind = f"row {number}" + (f" ({name[: limits.NAME_LENGTH]})" if name else ""), columns.text(row, "type")
        try:
            if not name:
                raise InputError("the section has no name")
            yield CatalogueRow(place, name, kind, _sizes_in(columns, row), bool(columns.units.get("area")))
        except InputError as error:
            yield CatalogueRow(place, name, kind, problem=str(error))


def read_catalogue_rows(path: Path, hints: Hints, reading: Reading) -> list[CatalogueRow]:
    """The rows of a user's catalogue, each with its name and sizes."""
    system = hints.units.get(LENGTH) and choice(
        "units", hints.units[LENGTH].replace("inches", "in").replace("inch", "in"), SYSTEMS
    )
    required = [wanted for wanted in FIELDS if wanted.required]
    entries: list[CatalogueRow] = []
    try:
        for table in read_tables(path, required, partial(recognised, fields=FIELDS), hints, HOW, reading):
            if any(any(map(is_number, row)) for _, row in table.rows) or not entries:
                columns = _Columns(table, hints, system)
                columns.report(reading)
                entries += _entries(columns)
    except InputError as error:
        if str(error).startswith("missing columns: depth"):
            raise InputError(f"{error}. Rolled sections need a root radius (r) too") from None
        raise
    if not entries:
        raise InputError("has headings but no sections")
    return entries
