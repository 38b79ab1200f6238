"""A schedule in two files: a list of members' ends, and an analysis program's table of their forces."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ...errors import InputError, at
from ..reading import ColumnUse, Reading, some
from ..spreadsheets.cells import BLANK, Cell, as_text
from ..spreadsheets.headings import Field, Heading
from ..spreadsheets.tables import Hints, InputTable
from ..values import squash
from .asking import FORCES, about_forces
from .columns import CASE, END, LEVEL, MEMBER, ScheduleTable, find_tables, read_columns
from .envelopes import UNSIGNED
from .force_layouts import with_a_row_for_each_end, with_joined_column_split, with_names_joined
from .load_columns import LOADS
from .member_forces import (
    FORCE_FIELDS,
    MEMBER_LENGTH,
    ForceRow,
    Member,
    ask_far_end,
    end_name,
    looks_like_end_actions,
    members_of,
)
from .programs import Program, as_written_by, program_of
from .rows import SPAN, Schedule, ScheduleRequest, ScheduleRow, add_loads, cross_envelopes, read_row, titles_of
from .signs import SignOptions
from .stations import read_station, scale_of


def _split_hints(hints: Hints, sheet: str | None) -> tuple[Hints, Hints]:
    """The user's hints for the list, and for the forces. `forces.` before a name sends it to the latter."""
    of_forces = [key for key in hints.headings if key in (*LOADS, "case", "station") or key.startswith(FORCES)]
    for_list = replace(
        hints,
        headings={key: names for key, names in hints.headings.items() if key not in of_forces},
        ignore=[name for name in hints.ignore if not name.startswith(FORCES)],
    )
    for_forces = replace(
        hints,
        sheet=sheet,
        headings={key.removeprefix(FORCES): hints.headings[key] for key in of_forces},
        # A bare letter is a column of the list alone.
        ignore=[name.removeprefix(FORCES) for name in hints.ignore if not re.fullmatch("(column )?[A-Z]", name)],
    )
    return for_list, for_forces


def _in_one_layout(
    table: InputTable, hints: Hints, listed: Collection[str]
) -> tuple[InputTable, Hints, Program | None]:
    """A table of forces ready for its columns to be read, with the hints for it, and the program that wrote it."""
    table, hints = with_joined_column_split(table, hints)
    if program := program_of(table):
        table, hints = as_written_by(program, table, hints, listed)
    table, hints = with_names_joined(table, hints)
    return with_a_row_for_each_end(table, hints), hints, program


def _members_in(
    forces: Sequence[ScheduleTable], signs: SignOptions, far_end: str | None, usual: str | None
) -> tuple[list[Member], bool]:
    """The members of a table of forces, and whether their signs turn at the far end. `usual` is the program's way."""
    if any(not {"end", "station"} & source.columns.keys() for source in forces):
        raise InputError("needs a column for the end, node or station; name it as in --heading end=LETTER")
    members = members_of(forces)
    has_axial = any(column.key == "axial" for source in forces if source.loads for column in source.loads.columns)
    signs_matter = has_axial or signs.hogging not in ("always", "reversing")
    by_ends = any("station" not in source.columns for source in forces)
    likely = usual if by_ends else "same"
    if not far_end and ((not likely and signs_matter) or (likely != "opposite" and looks_like_end_actions(members))):
        raise ask_far_end()
    return members, (far_end or likely) == "opposite"


def _end_meant(member: Member, text: str, may_be_end: bool) -> str:
    """The end that a list's entry means, as an end's name or as a node. Empty if the member has only that node."""
    at_node = {row.end for row in member.rows if row.node == squash(text) and not row.problem}
    meant = at_node | ({end_name(text)} - {""} if may_be_end else set())
    if len(meant) > 1:
        raise InputError(f"{text!r} could be either end of member {member.name}; write start or end, or head it Node")
    return meant.pop() if meant else "none"


def _is_one_extreme(row: ForceRow) -> bool:
    """Whether a load in the row is itself marked as the greatest or the least."""
    return any(as_text(cell).endswith((">>", "<<")) for cell in row.cells)


def _forces_at_end(
    member: Member, text: str, may_be_end: bool, needs_end: bool, lengths: list[tuple[Cell, Heading]]
) -> list[ForceRow]:
    """A member's rows at the end that `text` names, and any of its rows that could not be placed.

    `lengths` are any that the list states for it, each with its heading.
    """
    end = _end_meant(member, text, may_be_end)
    if needs_end and not end:
        raise InputError(f"the forces have one node of member {member.name}, so cannot tell which end it is")
    if needs_end and member.is_out_of_order:
        raise InputError(f"the cases list the nodes of member {member.name} in different orders; export it unsorted")
    if (extent := member.extent) and end in ("start", "end"):
        stated = set(lengths)
        for row in member.rows:
            if heading := row.source.columns.get("length"):
                stated.add((row.cells[heading.index], heading))
        sizes = [(read_station(cell, heading, ""), scale_of(heading)) for cell, heading in stated if cell not in BLANK]
        extent.require(member.name, end, [extent.in_its_units(*size) for size in sizes])
    sound = [row for row in member.rows if not row.problem]
    at_end = [row for row in sound if row.end == end]
    if not at_end:
        cure = "export its forces at both ends" if end_name(text) else "give start or end, or a node of the forces"
        raise InputError(f"member {member.name} has no forces at {text!r}; {cure}")
    # A table of extremes gives each end only the cases that govern there.
    cases = {row.case for row in sound if not _is_one_extreme(row)}
    if lacking := cases - {row.case for row in at_end}:
        raise InputError(f"member {member.name} has no forces at this end in case {some(sorted(lacking))}")
    return at_end + [row for row in member.rows if row.problem]


class _Forces:
    """The members of a table of forces, to be looked up by the rows of the list."""

    def __init__(self, members: list[Member], file: str, far_end_is_opposite: bool) -> None:
        self._members, self._file, self._far_end_is_opposite = members, file, far_end_is_opposite
        self._by_name: dict[str, list[Member]] = {}
        for member in members:
            self._by_name.setdefault(member.name.casefold(), []).append(member)
        self._used: set[int] = set()

    def _named(self, name: str, level: str) -> list[Member]:
        """The members of that name: on that level, where both files give levels."""
        alike = self._by_name.get(name.casefold(), [])
        found = [member for member in alike if not level or member.level.casefold() in ("", level.casefold())]
        if not found:
            raise InputError(
                f"the forces have no member {name!r}"
                + (f" on level {level!r}" if level else "")
                + f"; they have {some(member.name for member in self._members)}"
            )
        return found

    def rows_at(
        self,
        listed: ScheduleRow,
        may_be_end: bool,
        titles: Mapping[int, list[str]],
        lengths: list[tuple[Cell, Heading]],
    ) -> list[ScheduleRow]:
        """A row for each load case at a listed end. `titles` are those of each table of forces, by its id."""
        members = self._named(listed.text["member"], listed.text["level"])
        at_end = [
            _forces_at_end(m, listed.text["end"], may_be_end, self._far_end_is_opposite, lengths) for m in members
        ]
        # The forces on a member's two ends balance. Equal ones are sizes alone, as from a response spectrum.
        of_members = [member.axial_at_ends() for member in members] if self._far_end_is_opposite else []
        unsigned = {case for by_case in of_members for case, (start, end) in by_case.items() if start == end}
        rows = []
        for forces in chain.from_iterable(at_end):
            self._used.add(id(forces))
            force_titles = titles[id(forces.source)]
            row = replace(
                listed,
                number=forces.number,
                cells=listed.cells | dict(zip(force_titles, forces.cells, strict=True)),
                text=listed.text
                | {"case": forces.case, "level": listed.text["level"] or forces.level}
                | {"section": forces.section},
                outside=listed.outside or forces.source.on_the_web.get(forces.number, ""),
                problem=listed.problem or forces.problem,
            )
            add_loads(row, forces.source, force_titles, forces.cells, self._far_end_is_opposite and forces.end == "end")
            if forces.case in unsigned:
                row.marks |= {UNSIGNED}
            rows.append(row)
        return rows

    def warn_of_span(
        self, listed: ScheduleRow, may_be_end: bool, spans: Sequence[Heading], cells: list[Cell], reading: Reading
    ) -> None:
        """Warn if the stations stop short of the listed span. It is no fault if the beam is several members."""
        for member in self._named(listed.text["member"], listed.text["level"]) if spans else ():
            try:
                _forces_at_end(member, listed.text["end"], may_be_end, False, [(cells[h.index], h) for h in spans])
            except InputError as error:
                reading.warn(f"by its span, {error}. Check that {listed.text['mark']} has the forces at its joint")

    def warn_of_unlisted(self, reading: Reading) -> None:
        """Name the members' ends that no row of the list has asked for."""
        ends = [
            f"{member.name}{member.level and ' on ' + member.level} ({row.end})"
            for member in self._members
            for row in member.rows
            if row.end and id(row) not in self._used
        ]
        if ends:
            reading.warn(f"{self._file} has member ends that are not listed, and so were not checked: {some(ends)}")

    def warn_of_levels(self, reading: Reading) -> None:
        """Name the members that are on several levels, for a list that gives none."""
        if several := [alike[0].name for alike in self._by_name.values() if len(alike) > 1]:
            reading.warn(
                f"member {some(several)} is on several levels, and each listed end was checked for all of them"
            )


def read_two_files(
    request: ScheduleRequest, fields: Sequence[Field], keys: Sequence[str], signs: SignOptions
) -> Schedule:
    """Read both files, and give each listed end a row for each of its load cases."""
    assert request.forces
    reading = Reading()
    fields = [wanted for wanted in fields if wanted is not CASE]
    fields += [replace(MEMBER, required=True), replace(END, required=True), LEVEL, MEMBER_LENGTH]
    list_hints, force_hints = _split_hints(request.hints, request.forces_sheet)
    list_tables = find_tables(request.path, fields, list_hints, False, reading)
    with about_forces():
        force_tables = find_tables(request.forces, FORCE_FIELDS, force_hints, True, reading)
    lists = read_columns(
        request.path, [(table, list_hints) for table in list_tables], fields, None, reading, force_tables
    )
    named = {source.text(cells, "member").casefold() for source in lists for _, cells in source.table.rows}
    with about_forces():
        with at(request.forces):
            laid_out = [_in_one_layout(table, force_hints, named) for table in force_tables]
        program = laid_out[0][2]
        if program:
            reading.columns.append(
                ColumnUse(force_tables[0].file, "", "", f"a table of {program.name}", remark="by its headings")
            )
        tables = [(table, hints) for table, hints, _ in laid_out]
        sources = read_columns(request.forces, tables, FORCE_FIELDS, signs, reading, list_tables)
        with at(request.forces):
            members, turns = _members_in(sources, signs, request.far_end, program.far_end if program else None)
    if turns and (starts := [f"node {m.start_node} of {m.name}" for m in members if m.start_node]):
        reading.warn(
            "these are forces on the members' ends, so --hogging and --compression describe each one's start. "
            f"That is the node listed first, so the table must not be sorted: {some(starts)}"
        )
    forces = _Forces(members, request.forces.name, turns)

    rows = []
    for source in lists:
        titles = titles_of(source.table.headings)
        force_titles = {id(other): titles_of(other.table.headings, titles) for other in sources}
        may_be_end = "node" not in source.columns["end"].text.lower()
        length = source.columns.get("length")
        spans = [heading for heading in source.table.headings if heading.names(SPAN)]
        for number, cells in source.table.rows:
            listed = replace(read_row(source, titles, number, cells, keys), end_of=number)
            listed.text["mark"] = listed.text["mark"] or f"{listed.text['member']}/{listed.text['end']}"
            try:
                lengths = [(cells[length.index], length)] if length else []
                at_end = forces.rows_at(listed, may_be_end, force_titles, lengths)
                cross_envelopes(at_end, reading, of_a_program=True)
                rows += at_end
                forces.warn_of_span(listed, may_be_end, spans, cells, reading)
            except InputError as error:
                rows.append(replace(listed, problem=f"{request.path.name} row {number}: {listed.problem or error}"))
    forces.warn_of_unlisted(reading)
    if not all("level" in source.columns for source in lists):
        forces.warn_of_levels(reading)
    return Schedule(rows, True, reading, [text for source in (*lists, *sources) for text in source.notes])
