"""Reading a schedule of joints into text and load cases. A bad row keeps its place and its reason.

The steps, and where each is done:

1. Find the tables in the file, by their headings: `spreadsheets/tables.py`.
2. Give each column its use: `columns.py`, which calls on the next five.
   - What a heading says of a load: `load_headings.py`.
   - Which columns are the major-axis moment, the shear and the other loads: `load_columns.py`.
   - Which rows are subheadings, notes or totals: `remark_rows.py`.
   - Each load's unit, and what its signs mean: `load_units.py` and `signs.py`.
   - Whether every column that is left over is harmless: `accounting.py`.
3. Read each row: `rows.py`, and for its load cases `row_loads.py`.
4. Cross the rows that are extremes and not load cases: `envelopes.py`.

Where the forces are in a file of their own, `two_files.py` joins them to the list. It brings them to one layout by
`force_layouts.py` and `programs.py`, and finds each member's ends by `member_forces.py` and `stations.py`.

`asking.py` gathers whatever these steps must ask the user into one message.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...errors import InputError
from ..reading import Reading
from ..spreadsheets.headings import Field
from ..values import HOGGING, choice
from .asking import asking_all
from .columns import ScheduleTable, find_tables, read_columns
from .member_forces import (
    FAR_END,
    ask_far_end,
    looks_like_end_actions,
    members_of,
)
from .rows import (
    PLACE_FIELDS,
    Schedule,
    ScheduleRequest,
    ScheduleRow,
    add_loads,
    cross_envelopes,
    fields_for,
    read_row,
    titles_of,
)
from .signs import COMPRESSION, SignOptions
from .two_files import read_two_files


def read_schedule(request: ScheduleRequest, keys: Sequence[str] = (), needs_column: bool = True) -> Schedule:
    """Read a schedule. `keys` are those of a connection or a method that a row may change, each under its own name."""
    if request.forces_sheet and not request.forces:
        raise InputError("--forces-sheet needs --forces")
    request = replace(request, far_end=request.far_end and choice("far_end", request.far_end, FAR_END))
    read = read_two_files if request.forces else _read_one_file
    fields = fields_for(keys, needs_column, request.needs_span)
    return asking_all(lambda asked: read(asked, fields, keys, _signs(asked)), request)


def _signs(request: ScheduleRequest) -> SignOptions:
    return SignOptions(
        request.hogging and choice("hogging", request.hogging, HOGGING),
        request.compression and choice("compression", request.compression, COMPRESSION),
    )


def _read_one_file(
    request: ScheduleRequest, fields: Sequence[Field], keys: Sequence[str], signs: SignOptions
) -> Schedule:
    """Read a schedule whose rows give both the joints and their loads."""
    reading, fields = Reading(), [*fields, *PLACE_FIELDS]
    tables = find_tables(request.path, fields, request.hints, True, reading)
    sources = read_columns(request.path, [(table, request.hints) for table in tables], fields, signs, reading)
    ends, rows = _ends_by_row(request, sources), []
    for source in sources:
        titles = titles_of(source.table.headings)
        for number, cells in source.table.rows:
            row, end = read_row(source, titles, number, cells, keys), ends.get(number, "start")
            if not end:
                row.problem = row.problem or "cannot tell which end of the member this is"
            if "mark" not in source.columns and row.text["member"]:
                place = [row.text[key] for key in ("level", "member", "end", "station")]
                row.text["mark"] = "/".join(filter(None, place))
            add_loads(row, source, titles, cells, flipped=end == "end")
            rows.append(row)
    has_cases = all("case" in source.columns for source in sources)
    _fill_from_above(rows, has_cases)
    marked: dict[tuple[str, ...], list[ScheduleRow]] = {}
    for row in (row for row in rows if row.marks):
        joint = tuple(
            row.text[key].casefold() for key in ("mark", "beam", "column", "level", "member", "end", "station")
        )
        marked.setdefault(joint, []).append(row)
    for of_joint in marked.values():
        cross_envelopes(of_joint, reading, of_a_program=False)
    return Schedule(rows, has_cases, reading, [text for source in sources for text in source.notes])


def _ends_by_row(request: ScheduleRequest, sources: Sequence[ScheduleTable]) -> dict[int, str]:
    """Which end of its member each row is at, where the signs turn at the far end; otherwise nothing."""
    with_ends = [source for source in sources if {"member", "end"} <= source.columns.keys()]
    members = members_of(with_ends)
    if request.far_end and not with_ends:
        raise InputError(f"{request.path}: --far-end needs columns for the member and its end or node")
    if not request.far_end and looks_like_end_actions(members):
        raise ask_far_end(f"{request.path}: a member's axial force changes sign from end to end; ")
    if request.far_end != "opposite":
        return {}
    return {row.number: row.end for member in members for row in member.rows}


def _fill_from_above(rows: list[ScheduleRow], has_cases: bool) -> None:
    """Fill in the further cases of a joint, which often leave its mark and members to be read from the row above."""
    for above, row in pairwise(rows):
        text = row.text
        if not above.text["mark"] or text["mark"] not in ("", above.text["mark"]):
            continue
        if not (text["beam"] or text["column"]):
            text["mark"] = above.text["mark"]  # with no column of cases the row is bad, and so is its joint
        if has_cases and all(text[key] in ("", above.text[key]) for key in ("beam", "column", "member")):
            row.text = {key: text.get(key) or before for key, before in above.text.items()} | {"case": text["case"]}
