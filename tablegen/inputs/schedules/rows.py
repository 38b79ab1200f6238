"""The rows of a schedule: the columns that they may have, and reading one of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...errors import InputError, at
from ..reading import Reading
from ..spreadsheets.cells import Cell
from ..spreadsheets.headings import Field, Heading
from ..spreadsheets.quantities import is_number, read_quantity
from ..spreadsheets.tables import Hints
from ..spreadsheets.units import COUNT, LENGTH, size_of
from ..values import whole
from .columns import CASE, END, GRID, LEVEL, MEMBER, STATION, ScheduleTable
from .envelopes import EXTREME, GREATEST, LEAST, UNSIGNED, cross, envelope_name, is_unsigned
from .row_loads import RowLoads

_MARK = "mark|ref|reference|id|joint|joint mark|joint ref|joint id|connection mark|connection ref|label|tag|name"
_GRADES = "{0} grade|{0} steel|{0} steel grade|{0} material|grade {0}|grade of {0}|steel grade {0}"
_CONNECTION = "connection|connection to check|connection type|connection name|detail|end plate|end plate type"
FIELDS = (
    Field("mark", "mark", _MARK),
    Field(
        "beam",
        "beam",
        "beam|beam size|beam section|beam designation|rafter",
        never="grade|steel|material|other|far|opposite",
        required=True,
    ),
    Field(
        "column",
        "column",
        "column|col|column size|column section|stanchion",
        never="grade|steel|material",
        required=True,
    ),
    Field("beam_grade", "beam's grade", _GRADES.format("beam")),
    Field("column_grade", "column's grade", _GRADES.format("column") + "|col grade"),
    Field("grade", "grade", "grade|steel|steel grade|material", never="bolt|plate|web"),
    Field("configuration", "configuration", "configuration|config|sides|sided|beta|β"),
    Field("quantity", "quantity", "quantity|qty|no off|number off|count|off|pcs"),
    Field("connection", "connection", _CONNECTION),
    Field("other_beam", "far beam", "other beam|far beam|opposite beam", never="moment|grade"),
    Field("opposite", "opposite joint", "opposite|opposite mark|opposite joint", never="beam|moment"),
    CASE,
)
SPAN = Field("span", "span", "span|beam span|span length", never="moment|mid")
PLACE_FIELDS = (MEMBER, END, STATION, LEVEL, GRID)
_BLANK_ROW = {wanted.key: "" for wanted in (*FIELDS, *PLACE_FIELDS)}
_BOLT_AND_CLASS = re.compile(r"(M\d\d)\W+(?:grade |class |gr\.? ?)?(\d+\.\d)\)?", re.IGNORECASE)
# Other headings for a key, besides its own name.
_ALSO = {
    "bolt_class": "|bolt grade",
    "bolt": "|bolt size",
    "k_wc": "|kwc",
    "joint": "|joint type|joint kind|type of joint",
    "slope": "|roof slope|roof pitch",
}


@dataclass(frozen=True)
class ScheduleRequest:
    """A schedule, with all that the user says of it."""

    path: Path
    hints: Hints = field(default_factory=Hints)
    hogging: str | None = None
    compression: str | None = None
    forces: Path | None = None  # a table of member forces; `path` then lists the members' ends
    forces_sheet: str | None = None
    far_end: str | None = None
    needs_span: bool = False  # only then is a column of spans read


@dataclass
class ScheduleRow:
    """One row of a schedule; or, with two files, one row of forces at a listed end."""

    number: int
    cells: dict[str, Cell]  # by heading, to copy to the result
    text: dict[str, str]
    keys: dict[str, str] = field(default_factory=dict)  # what it changes of the connection or the method
    loads: RowLoads = field(default_factory=RowLoads)
    quantity: int | None = None
    problem: str = ""
    end_of: int | None = None  # the row of the list of members that it belongs to
    marks: frozenset[str] = frozenset()  # GREATEST, LEAST and so on, if its text says that it is of an envelope
    envelope: str | None = None  # the name of the envelope whose rows it was crossed with
    outside: str = ""  # text that puts the joint outside the method

    @property
    def case_key(self) -> str:
        """What matches its load case with that of another joint."""
        return self.text["case"].casefold() if self.envelope is None else self.envelope


@dataclass(frozen=True)
class Schedule:
    """A schedule as it was read."""

    rows: list[ScheduleRow]
    has_cases: bool  # a column of load cases, so that a joint is counted once
    reading: Reading
    notes: list[str]  # titles, subheadings, footnotes, and text that was passed over


def fields_for(keys: Sequence[str], needs_column: bool, needs_span: bool) -> list[Field]:
    """The columns to look for: the usual ones, and one for each key of a connection or a method."""
    usual = [replace(wanted, required=needs_column) if wanted.key == "column" else wanted for wanted in FIELDS]
    usual += [replace(SPAN, required=True)] if needs_span else []
    return usual + [Field(key, key.replace("_", " "), key + _ALSO.get(key, "")) for key in keys]


def titles_of(headings: Sequence[Heading], taken: Sequence[str] = ()) -> list[str]:
    """A title for each column, to copy it to the result under. None is repeated, or is among those `taken`."""
    used, titles = {title.lower() for title in taken}, []
    for heading in headings:
        title = (
            " ".join((*heading.above, *heading.cells) if len(heading.text) < 12 else heading.cells)[:200]
            or f"unnamed {heading.index + 1}"
        )
        while title.lower() in used:
            title += " (again)"
        used.add(title.lower())
        titles.append(title)
    return titles


def _key_value(source: ScheduleTable, row: list[Cell], key: str) -> str:
    """A row's value for a key of the connection or the method. A length in another unit is turned into mm."""
    text, heading = source.text(row, key), source.columns[key]
    if key == "slope" and re.search("%|rad|1 ?(in|:)|gon", f"{heading.text} {text}".lower()):
        raise InputError(f"{heading}: give the slope in degrees")
    if key == "slope":
        return re.sub(r"\s*(°|deg\w*)$", "", text).replace(",", ".")
    for unit in heading.units:
        if not (size := size_of(unit, LENGTH)) or (size != 1 and not is_number(text)):
            raise InputError(f"{heading}: give the {key} in mm")
        text = text if size == 1 else f"{read_quantity(text, '', LENGTH, size):.10g}"
    return text.replace(",", ".") if is_number(text) else text


def _configuration(source: ScheduleTable, text: str) -> str:
    """The joint's configuration. A bare number is β, or a count of sides, as its heading says."""
    if not is_number(text):
        return text
    heading = source.columns["configuration"].text.lower()
    if "beta" in heading or "β" in heading:
        return f"beta={text.replace(',', '.')}"
    return f"{text}-sided" if "side" in heading else text


def _span(source: ScheduleTable, cells: list[Cell]) -> str:
    """The beam's span in m, which is also its unit where none is stated; empty if the row gives none."""
    if not (text := source.text(cells, "span")):
        return ""
    heading = source.columns["span"]
    with at(f"span (column {heading.letter})"):
        sizes = [size_of(unit, LENGTH) for unit in heading.units] or [1e3]
        if not sizes[0]:
            raise InputError("give it in m")
        return f"{read_quantity(text, '', LENGTH, sizes[0]) / 1e3:.10g}"


def _changes(source: ScheduleTable, cells: list[Cell], keys: Sequence[str]) -> dict[str, str]:
    """What a row changes of the connection or the method. A bolt may be given with its class, as "M24 10.9"."""
    changes = {key: _key_value(source, cells, key) for key in source.columns if key in keys and source.text(cells, key)}
    if with_class := _BOLT_AND_CLASS.fullmatch(changes.get("bolt", "")):
        return {"bolt_class": with_class[2]} | changes | {"bolt": with_class[1]}
    return changes


def read_row(
    source: ScheduleTable, titles: list[str], number: int, cells: list[Cell], keys: Sequence[str]
) -> ScheduleRow:
    """All of a row but its loads. What is wrong with it becomes its `problem`."""
    text = _BLANK_ROW | {key: source.text(cells, key) for key in source.columns if key in _BLANK_ROW}
    text["configuration"] = _configuration(source, text["configuration"])
    row = ScheduleRow(number, dict(zip(titles, source.with_numbers(cells), strict=True)), text)
    row.outside = source.on_the_web.get(number, "")
    try:
        source.table.check_width(cells)
        row.keys = _changes(source, cells, keys)
        text["span"] = _span(source, cells)
        if text["quantity"]:
            with at(f"quantity (column {source.columns['quantity'].letter})"):
                count = read_quantity(text["quantity"], ".", COUNT)
            row.quantity = whole("quantity", count, 0, 1_000_000)
            row.cells[titles[source.columns["quantity"].index]] = count
    except InputError as error:
        row.problem = str(error)
    return row


def add_loads(row: ScheduleRow, source: ScheduleTable, titles: list[str], cells: list[Cell], flipped: bool) -> None:
    """Give the row the loads in those cells. `flipped` turns their signs, for a member's far end."""
    assert source.loads
    try:
        row.loads, row.marks = source.loads.of_row(cells, flipped), source.marks.of(cells)
        as_read = zip(titles, source.loads.as_numbers(source.with_numbers(cells)), strict=True)
        row.cells.update((title, cell) for title, cell in as_read if isinstance(cell, float))
    except InputError as error:
        row.problem = row.problem or str(error)


def cross_envelopes(rows: Sequence[ScheduleRow], reading: Reading, of_a_program: bool) -> None:
    """Give each moment of a joint's envelope its greatest shear, and its greatest and least axial force.

    An envelope's greatest and least values do not act together, so its rows are not load cases as they stand. Its rows
    are those that are marked Max, Min or the like, and that share a case's name.

    A table `of_a_program` has two more kinds. Rows that repeat one case are an envelope, even if none is marked. And
    where each case has only one marked row, those rows together are an envelope.
    """
    groups: dict[str, list[ScheduleRow]] = {}
    for row in (row for row in rows if row.loads.cases and (row.marks or of_a_program)):
        groups.setdefault(envelope_name(row.text["case"]) if row.marks else row.case_key, []).append(row)
    lone = []
    for name, group in groups.items():
        marks = [row.marks for row in group]
        every = frozenset[str]().union(*marks)
        said_to_be_unsigned = UNSIGNED in every and not every >= {GREATEST, LEAST}
        both_ways = said_to_be_unsigned or (of_a_program and is_unsigned(marks, [row.loads for row in group]))
        if len(group) > 1 or both_ways:
            _cross(name, group, both_ways, reading)
        elif of_a_program and marks[0] & {GREATEST, LEAST}:
            lone += group
        elif EXTREME in every:
            reading.warn(
                f"{group[0].text['case'] or 'a case'!r} seems to be an envelope with one row to an end. It may hide a "
                "reverse moment or a tension: export its greatest and its least"
            )
    if lone:
        _cross("extremes", lone, False, reading)


def _cross(name: str, rows: Sequence[ScheduleRow], both_ways: bool, reading: Reading) -> None:
    cross([row.loads for row in rows], both_ways)
    for row in rows:
        row.envelope = name
    case = repr(rows[0].text["case"]) if rows[0].text["case"] and name != "extremes" else "a case"
    if both_ways:
        reading.warn(f"{case} gives sizes with no signs, as a response spectrum does, so it was taken both ways")
    elif len(rows) > 1:
        reading.warn(
            f"{case} is taken as an envelope: each of its moments acts with its greatest shear, and with its greatest "
            "and least axial force. Export the combinations themselves for a lighter answer"
        )
