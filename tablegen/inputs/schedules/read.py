"""A schedule of joints, read into text and load cases. A bad row keeps its place and its reason."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

from ...errors import InputError, at
from ..reading import Reading, some
from ..spreadsheets.cells import Cell
from ..spreadsheets.headings import Field, Heading
from ..spreadsheets.quantities import is_number, read_quantity
from ..spreadsheets.tables import Hints
from ..spreadsheets.units import COUNT, LENGTH, size_of
from ..values import HOGGING, choice, squash, whole
from .columns import CASE, END, GRID, LEVEL, MEMBER, STATION, ScheduleTable, find_tables, read_columns
from .load_columns import LOADS
from .member_forces import (
    ASK_FAR_END,
    FAR_END,
    FORCE_FIELDS,
    ForceRow,
    Member,
    end_name,
    looks_like_end_actions,
    members_of,
    with_joined_columns_split,
)
from .row_loads import COMPRESSION, RowLoads, Signs

_MARK = "mark|ref|reference|id|joint|joint mark|joint ref|joint id|connection mark|connection ref|label|tag|name"
_GRADES = "{0} grade|{0} steel|{0} steel grade|{0} material|grade {0}|grade of {0}|steel grade {0}"
_CONNECTION = "connection|connection to check|connection type|connection name|detail|end plate|end plate type"
FIELDS = (
    Field("mark", "mark", _MARK),
    Field(
        "beam",
        "beam",
        "beam|beam size|beam section|beam designation|rafter",
        never="grade|steel|material",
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
    CASE,
)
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


@dataclass(frozen=True)
class Schedule:
    lines: list[ScheduleRow]
    has_cases: bool  # a column of load cases, so that a joint is counted once
    reading: Reading
    notes: list[str]  # titles, subheadings and footnotes


def _titles(headings: Sequence[Heading], taken: Sequence[str] = ()) -> list[str]:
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
    """A length in another unit is turned into mm."""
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


def _line(source: ScheduleTable, titles: list[str], number: int, row: list[Cell], keys: Sequence[str]) -> ScheduleRow:
    text = {wanted.key: source.text(row, wanted.key) for wanted in (*FIELDS, MEMBER, END, STATION, LEVEL, GRID)}
    line = ScheduleRow(number, dict(zip(titles, source.with_numbers(row), strict=True)), text)
    if is_number(bare := text["configuration"]):  # the heading says what a bare number counts
        heading = source.columns["configuration"].text.lower()
        is_beta = "beta" in heading or "β" in heading
        text["configuration"] = (
            f"beta={bare.replace(',', '.')}" if is_beta else f"{bare}-sided" if "side" in heading else bare
        )
    try:
        source.table.check_width(row)
        line.keys = {
            key: _key_value(source, row, key) for key in keys if key in source.columns and source.text(row, key)
        }
        if both := re.fullmatch(
            r"(M\d\d)\W+(?:grade |class |gr\.? ?)?(\d+\.\d)\)?", line.keys.get("bolt", ""), re.IGNORECASE
        ):
            line.keys = {"bolt_class": both[2]} | line.keys | {"bolt": both[1]}
        if quantity := source.text(row, "quantity"):
            with at(f"quantity (column {source.columns['quantity'].letter})"):
                count = read_quantity(quantity, ".", COUNT)
            line.quantity = whole("quantity", count, 0, 1_000_000)
            line.cells[titles[source.columns["quantity"].index]] = count
    except InputError as error:
        line.problem = str(error)
    return line


def _load(line: ScheduleRow, source: ScheduleTable, titles: list[str], row: list[Cell], flipped: bool) -> ScheduleRow:
    assert source.loads
    try:
        line.loads = source.loads.of_row(row, flipped)
        as_read = zip(titles, source.loads.as_numbers(source.with_numbers(row)), strict=True)
        line.cells.update((title, cell) for title, cell in as_read if isinstance(cell, float))
    except InputError as error:
        line.problem = line.problem or str(error)
    return line


def _continue_joints(lines: list[ScheduleRow], has_cases: bool) -> None:
    """Further cases of a joint often leave its mark, or its members too, to be read from the row above."""
    for above, line in pairwise(lines):
        text, members = line.text, ("beam", "column")
        if not (above.text["mark"] and text["mark"] in ("", above.text["mark"])):
            continue
        if not any(text[key] for key in members):
            text["mark"] = above.text["mark"]  # with no column of cases the row is bad, and so is its joint
        if (
            has_cases
            and all(text[key] in ("", above.text[key]) for key in members)
            and text["member"] in ("", above.text["member"])
        ):
            line.text = {key: text[key] or (before if key != "case" else "") for key, before in above.text.items()}


def _one_file(
    request: ScheduleRequest, fields: Sequence[Field], keys: Sequence[str], signs: Signs, reading: Reading
) -> Schedule:
    path, fields = request.path, [*fields, MEMBER, END, STATION, LEVEL, GRID]
    tables = read_columns(
        path, find_tables(path, fields, request.hints, True, reading), fields, request.hints, signs, reading
    )
    ended = [source for source in tables if {"member", "end"} <= source.columns.keys()]
    members = members_of(ended)
    if request.far_end and not ended:
        raise InputError(f"{path}: --far-end needs columns for the member and its end or node")
    if not request.far_end and looks_like_end_actions(members):
        raise InputError(f"{path}: a member's axial force changes sign from end to end; {ASK_FAR_END}")
    placed = {row.number: row for member in members for row in member.rows if request.far_end == "opposite"}
    lines = []
    for source in tables:
        titles = _titles(source.table.headings)
        for number, row in source.table.rows:
            line, end = _line(source, titles, number, row, keys), placed[number].end if number in placed else "start"
            line.problem = line.problem or ("" if end else "cannot tell which end of the member this is")
            if "mark" not in source.columns and line.text["member"]:
                line.text["mark"] = "/".join(
                    filter(None, (line.text[key] for key in ("level", "member", "end", "station")))
                )
            lines.append(_load(line, source, titles, row, end == "end"))
    has_cases = all("case" in source.columns for source in tables)
    _continue_joints(lines, has_cases)
    return Schedule(lines, has_cases, reading, tables[0].table.note_texts)


def _parted(hints: Hints, sheet: str | None) -> tuple[Hints, Hints]:
    """For the list of members, and for the forces. `forces.` before a name sends it to the latter."""
    theirs = {
        key: names
        for key, names in hints.headings.items()
        if key in (*LOADS, "case", "station") or key.startswith("forces.")
    }
    ours = {key: names for key, names in hints.headings.items() if key not in theirs}
    by_letter = [
        name
        for name in hints.ignore
        if name.removeprefix("column ").isupper() and len(name.removeprefix("column ")) == 1
    ]
    return (
        replace(hints, headings=ours, ignore=[name for name in hints.ignore if not name.startswith("forces.")]),
        replace(
            hints,
            sheet=sheet,
            headings={key.removeprefix("forces."): names for key, names in theirs.items()},
            ignore=[name.removeprefix("forces.") for name in hints.ignore if name not in by_letter],
        ),
    )


def _end_meant(member: Member, text: str, may_be_end: bool) -> str:
    """The end that a list's entry means, as an end's name or as a node. Empty if the member has only that node."""
    at_node = {row.end for row in member.rows if row.node == squash(text) and not row.problem}
    meant = at_node | ({end_name(text)} - {""} if may_be_end else set())
    if len(meant) > 1:
        raise InputError(f"{text!r} could be either end of member {member.name}; write start or end, or head it Node")
    return meant.pop() if meant else "none"


def _rows_at(
    line: ScheduleRow, members: Mapping[str, list[Member]], may_be_end: bool, needs_end: bool
) -> list[ForceRow]:
    """A member's rows at one end, and any of its rows that could not be placed."""
    name, level = line.text["member"], line.text["level"].casefold()
    found = [m for m in members.get(name.casefold(), []) if not (level and m.level) or m.level.casefold() == level]
    if not found:
        raise InputError(f"the forces have no member {name!r}" + (f" on level {line.text['level']!r}" if level else ""))
    rows = []
    for member in found:
        end = _end_meant(member, line.text["end"], may_be_end)
        if needs_end and not end:
            raise InputError(f"the forces have one node of member {name}, so cannot tell which end it is")
        own = [row for row in member.rows if row.end == end and not row.problem]
        if not own:
            raise InputError(
                f"member {name} has no forces at {line.text['end']!r}; give start or end, or a node of the forces"
            )
        if lacking := {row.case for row in member.rows if not row.problem} - {row.case for row in own}:
            raise InputError(f"member {name} has no forces at this end in case {some(sorted(lacking))}")
        rows += own + [row for row in member.rows if row.problem]
    return rows


def _two_files(
    request: ScheduleRequest, fields: Sequence[Field], keys: Sequence[str], signs: Signs, reading: Reading
) -> Schedule:
    assert request.forces
    fields = [
        *(wanted for wanted in fields if wanted is not CASE),
        replace(MEMBER, required=True),
        replace(END, required=True),
        LEVEL,
    ]
    own_hints, hints = _parted(request.hints, request.forces_sheet)
    listed = find_tables(request.path, fields, own_hints, False, reading)
    found = list(
        map(
            with_joined_columns_split,
            find_tables(request.forces, FORCE_FIELDS, hints, True, reading),
        )
    )
    lists = read_columns(request.path, listed, fields, own_hints, None, reading, found)
    forces = read_columns(request.forces, found, FORCE_FIELDS, hints, signs, reading, listed)
    with at(request.forces):
        if any(not {"end", "station"} & source.columns.keys() for source in forces):
            raise InputError("needs a column for the end, node or station; name it as in --heading forces.end=LETTER")
        every = members_of(forces)
        signless = signs.hogging in ("always", "reversing") and not any(
            c.key == "axial" for s in forces if s.loads for c in s.loads.columns
        )
        by_ends = any("station" not in source.columns for source in forces)
        if not request.far_end and ((by_ends and not signless) or looks_like_end_actions(every)):
            raise InputError(ASK_FAR_END)
    members: dict[str, list[Member]] = {}
    for member in every:
        members.setdefault(member.name.casefold(), []).append(member)

    lines, used = [], set()
    for source in lists:
        titles, numbered = _titles(source.table.headings), "node" not in source.columns["end"].text.lower()
        more = {id(own): _titles(own.table.headings, titles) for own in forces}
        for number, cells in source.table.rows:
            end = replace(_line(source, titles, number, cells, keys), end_of=number)
            end.text["mark"] = end.text["mark"] or f"{end.text['member']}/{end.text['end']}"
            try:
                rows = _rows_at(end, members, numbered, request.far_end == "opposite")
            except InputError as error:
                lines.append(replace(end, problem=f"{request.path.name} row {number}: {end.problem or error}"))
                continue
            for row in rows:
                used.add(row.number)
                own = more[id(row.source)]
                line = replace(end, number=row.number, cells=end.cells | dict(zip(own, row.cells, strict=True)))
                place = {"case": row.case, "level": end.text["level"] or row.level}
                line = replace(line, text=end.text | place, problem=end.problem or row.problem)
                lines.append(
                    _load(line, row.source, own, row.cells, request.far_end == "opposite" and row.end == "end")
                )
    ends = [
        f"{m.name}{m.level and ' on ' + m.level} ({row.end})"
        for m in every
        for row in m.rows
        if row.end and row.number not in used
    ]
    if ends:
        reading.warn(
            f"{request.forces.name} has member ends that are not listed, and so were not checked: {some(ends)}"
        )
    if several := [
        own[0].name
        for own in members.values()
        if len(own) > 1 and not all("level" in source.columns for source in lists)
    ]:
        reading.warn(f"member {some(several)} is on several levels, and each listed end was checked for all of them")
    return Schedule(lines, True, reading, lists[0].table.note_texts)


def read_schedule(request: ScheduleRequest, keys: Sequence[str] = (), needs_column: bool = True) -> Schedule:
    """`keys` are those of a connection or a method that a row may change, each headed by its own name."""
    signs = Signs(
        request.hogging and choice("hogging", request.hogging, HOGGING),
        request.compression and choice("compression", request.compression, COMPRESSION),
    )
    if request.forces_sheet and not request.forces:
        raise InputError("--forces-sheet needs --forces")
    request = replace(request, far_end=request.far_end and choice("far_end", request.far_end, FAR_END))
    fields = [replace(wanted, required=needs_column) if wanted.key == "column" else wanted for wanted in FIELDS]
    fields += [*(Field(key, key.replace("_", " "), key + _ALSO.get(key, "")) for key in keys)]
    return (_two_files if request.forces else _one_file)(request, fields, keys, signs, Reading())
