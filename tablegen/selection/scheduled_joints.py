"""A schedule's rows gathered into joints. A joint gets one connection that suits all of its load cases, or none."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..errors import InputError, quoted
from ..inputs.reading import Reading, some
from ..inputs.schedules.load_columns import LOADS
from ..inputs.schedules.read import Schedule, ScheduleRow
from ..inputs.spreadsheets.tables import SECTION_NAME
from ..joint.as_fabricated import AsFabricated
from ..joint.case import Case, require_haunch
from ..parts.connection import Connection, Legs
from ..parts.framing import COLUMN
from ..parts.steel import nominal_yield
from ..tables.plan import Plan
from .book_terms import ROW_KEYS, Reader
from .noted import heed_notes, refuse_weaker_steel

OK, FAILS, NONE_WORKS, NOT_COVERED, BAD_ROW = "OK", "FAILS", "NONE WORKS", "NOT COVERED", "BAD ROW"
MOST_NAMED = 40  # joints in one warning
_ROOF = re.compile(r"roof|\brf\b|\beaves?\b|\btop\b|dach|\bdak\b|toit|cubierta|copertura", re.IGNORECASE)
_GRADES = ("beam_grade", "column_grade", "grade")
_OF_WHOLE_JOINT = ("span", "other_beam", "opposite")


@dataclass(eq=False)
class Outcome:
    """One row of a schedule."""

    line: ScheduleRow
    cases: list[Case] = field(default_factory=list)
    case_names: list[str] = field(default_factory=list)
    verdict: str = BAD_ROW
    reason: str = ""
    worst: Case | None = None
    figures: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class ScheduledJoint:
    """One joint of a schedule, with the rows that give its load cases."""

    rows: list[Outcome]
    plan: Plan  # with any keys that the rows change
    stated: Connection | None = None  # to check, in place of choosing
    connection: Connection | None = None  # as stated, or as in the book
    fabricated: AsFabricated | None = None
    changes: dict[str, Any] = field(default_factory=dict)  # of the connection or the method
    quantity: int = 0
    governing: str = ""
    alternative: str = ""
    label: str = ""  # of its connection
    opposite: "ScheduledJoint | None" = field(default=None, repr=False)  # on the column's other flange
    least_legs: Legs | None = None  # where other joints with its beam and plate need larger welds
    arms: tuple[float, float] | None = None  # the least and the greatest lever arm of its rows, mm

    @property
    def mark(self) -> str:
        """Its mark in the schedule."""
        return self.rows[0].line.text["mark"]

    @property
    def name(self) -> str:
        """What to call it in a message: its mark, or else its first row."""
        return self.mark or f"row {self.rows[0].line.number}"

    @property
    def sound_rows(self) -> list[Outcome]:
        """Those of its rows that could be read."""
        return [row for row in self.rows if row.cases]

    @property
    def cases(self) -> list[Case]:
        """The load cases of all its rows."""
        return [case for row in self.rows for case in row.cases]

    @cached_property
    def peaks(self) -> tuple[float, float]:
        """The greatest moment and shear, kNm and kN."""
        loads = [case.load for case in self.cases if case.load]
        return max(load.moment for load in loads), max(load.shear or 0 for load in loads)

    @property
    def case_names(self) -> list[str]:
        """The name of each of those cases."""
        return [name for row in self.sound_rows for name in row.case_names]

    @property
    def is_ok(self) -> bool:
        """Whether it has a connection with which every row is OK."""
        return self.fabricated is not None and all(row.verdict == OK for row in self.rows)

    def give_up(self, reason: str) -> None:
        """Say of all its sound rows that no connection works, for that reason."""
        for row in self.sound_rows:
            row.verdict, row.reason = NONE_WORKS, reason

    def spoil(self, reason: str) -> None:
        """Make all its rows bad, for that reason."""
        for row in self.sound_rows:
            row.cases, row.reason = [], reason


def _shared_by_rows(rows: Sequence[Outcome], defaults: Mapping[str, str]) -> dict[str, str]:
    """What holds for each of a joint's rows that does not say otherwise: whatever another of them gives."""
    grades = {key: row.line.text[key] for row in rows for key in _GRADES if row.line.text[key]}
    shared = {key: value for key, value in defaults.items() if key not in _GRADES or "grade" not in grades}
    kinds = [row.line.keys["joint"] for row in rows if "joint" in row.line.keys]
    of_joint = {key: row.line.text[key] for row in rows for key in _OF_WHOLE_JOINT if row.line.text.get(key)}
    return shared | grades | of_joint | ({"joint": kinds[-1]} if kinds else {})


def _refuse_other_section(reader: Reader, row: Outcome) -> None:
    """Refuse a row whose forces were found for another section than the list gives."""
    if not (row.cases and (analysed := row.line.text.get("section"))):
        return
    beam = row.cases[0].beam
    try:
        differs = reader.beam(analysed) != beam
    except InputError:  # the analysis may have names of its own, such as SEC1
        sizes = SECTION_NAME.search(analysed) and re.findall(r"\d+", analysed)
        differs = bool(sizes and not {*re.findall(r"\d+", beam.name)} <= {*sizes})
    if differs:
        raise InputError(f"the forces are for {quoted(analysed)}, and the list has {beam.name}")


def _read_cases(reader: Reader, row: Outcome, shared: Mapping[str, str]) -> None:
    """Give the row its load cases, or else the reason why it is bad."""
    line = row.line
    line.keys = {key: value for key, value in shared.items() if key in ROW_KEYS} | line.keys
    text = line.text | line.keys
    try:
        unused = () if reader.kind(text) == COLUMN else ("configuration", "column_grade")
        text |= {key: value for key, value in shared.items() if not text.get(key) and key not in unused}
        loads = line.loads.cases + (line.loads.unloaded if text.get("opposite") else [])
        row.cases = [] if line.problem else [reader.case(text | case.forces) for case in loads]
        _refuse_other_section(reader, row)
        name = line.text["case"] or f"row {line.number}"
        row.case_names = [", ".join(filter(None, (name, case.name))) for case in loads]
        row.reason = line.problem
    except InputError as error:
        row.cases, row.reason = [], str(error)


def _members(reader: Reader, line: ScheduleRow, defaults: Mapping[str, str]) -> tuple[str, str] | None:
    try:
        spliced = not line.text["column"] and reader.kind({**defaults, **line.text, **line.keys}) != COLUMN
        return reader.beam(line.text["beam"]).name, "" if spliced else reader.column(line.text["column"]).name
    except InputError:
        return None


def _gather(reader: Reader, outcomes: Sequence[Outcome], defaults: Mapping[str, str]) -> list[list[Outcome]]:
    """The rows in groups, one for each joint.

    By mark, beam and column. A row whose members cannot be read may be of any joint with its mark.
    """
    joints: dict[object, list[Outcome]] = {}
    by_mark: dict[str, list[list[Outcome]]] = {}
    strays = []
    for place, row in enumerate(outcomes):
        mark, pair = row.line.text["mark"].casefold(), _members(reader, row.line, defaults)
        if mark and pair is None:
            strays.append(row)
            continue
        rows = joints.setdefault((mark, pair) if mark else place, [])
        by_mark.setdefault(mark, []).extend([] if rows else [rows])
        rows.append(row)
    alone = []
    for row in strays:
        homes = by_mark.get(row.line.text["mark"].casefold(), [])
        alone += [] if homes else [[row]]
        for rows in homes:
            rows.append(row)
    return [*joints.values(), *alone]


def _by_connection(rows: list[Outcome], reading: Reading) -> list[list[Outcome]]:
    """A joint's rows, parted where they are trials of different connections.

    With no column of cases, rows that each name a different connection are trials, and not one joint.
    """
    trials: dict[str, list[Outcome]] = {}
    for row in rows:
        trials.setdefault(row.line.text["connection"], []).append(row)
    if len(trials) == 1 or "" in trials or not all(row.cases for row in rows):
        return [rows]
    reading.warn(f"the rows of {rows[0].line.text['mark']} name different connections, and were checked apart")
    return list(trials.values())


def _agreed(what: str, values: Sequence[Any]) -> Any:
    """The one value that a joint's rows give; None if none does."""
    given = list(dict.fromkeys(value for value in values if value not in (None, "")))
    if len(given) > 1:
        raise InputError(f"the rows of this joint differ in their {what}; give them one, or different marks")
    return given[0] if given else None


def _changes(joint: ScheduledJoint) -> dict[str, Any]:
    """The keys that a joint's rows change. They must agree, except that the least k_wc is taken."""
    lines = [row.line for row in joint.sound_rows]
    values: dict[str, list] = {key: [line.keys.get(key) for line in lines] for line in lines for key in line.keys}
    values["joint"] = [case.joint for case in joint.cases] or [COLUMN]
    least_k_wc = {"k_wc": min(filter(None, values.pop("k_wc")))} if "k_wc" in values else {}
    return dict(sorted(({key: _agreed(key, given) for key, given in values.items()} | least_k_wc).items()))


def _quantity(lines: Sequence[ScheduleRow], has_cases: bool) -> int:
    """How many of the joint to make. Rows that are load cases of one end count once."""
    by_end: dict[int | None, list[int | None]] = {}
    for line in lines:
        by_end.setdefault(line.end_of if has_cases else line.number, []).append(line.quantity)
    counts = [_agreed("quantity", quantities) for quantities in by_end.values()]
    return sum(1 if count is None else count for count in counts)


def _joint(reader: Reader, rows: list[Outcome], has_cases: bool, searching: bool) -> ScheduledJoint:
    """The joint that those rows describe. If they disagree, each of them becomes a bad row."""
    joint = ScheduledJoint(rows, reader.plan)
    lines = [row.line for row in joint.sound_rows]
    try:
        changes = tuple(_changes(joint).items())
        names = {line.text["connection"] for line in lines} - {""}
        # A connection that is named, or searched for, need not be like any of the book's.
        of_book = tuple(pair for pair in changes if not (names or searching) or pair[0] in ("joint", "k_wc"))
        joint.plan, joint.changes = reader.variant(of_book), dict(changes)
        joint.stated = _agreed("connection", [reader.connection(name, changes) for name in names])
        offered = (
            [joint.stated] if joint.stated else (entry.connection for entry in joint.plan.entries if not searching)
        )
        require_haunch(joint.cases, offered, {**reader.plan.shared, **joint.changes})
        joint.quantity = _quantity(lines, has_cases)
    except InputError as error:
        joint.spoil(str(error))
    return joint


def _warn_of_counts(joints: Sequence[ScheduledJoint], schedule: Schedule, reading: Reading) -> None:
    if not schedule.has_cases:
        if repeated := [joint.mark for joint in joints if len(joint.rows) > 1]:
            reading.warn(
                f"the rows of {some(repeated)} share one connection, but each row is counted, since no column gives "
                "load cases; if they are cases of one joint, name that column with --heading case=LETTER"
            )
        return
    if unmarked := [joint.rows[0].line.number for joint in joints if not joint.mark]:
        reading.warn(f"row {some(unmarked)} has no mark, so each was taken as a joint of its own")
    if mixed := [joint.mark for joint in joints if _seems_several(joint)]:
        reading.warn(f"{some(mixed)} repeats a case, or stands at several places, but was counted as one joint")


def _is_roof_running_on(joint: ScheduledJoint) -> bool:
    """Whether the joint's level is called a roof, while nothing says that its column ends there."""
    if not any(_ROOF.search(row.line.text[key]) for row in joint.rows for key in ("level", "station", "grid")):
        return False
    if not any(case.column for case in joint.cases) or "column_top" in {**joint.plan.shared, **joint.changes}:
        return False
    offered = [joint.stated] if joint.stated else [entry.connection for entry in joint.plan.entries if entry.columns]
    return not (offered and all(c.framing.at_top for c in offered))


def _warn_of_roofs(joints: Sequence[ScheduledJoint], reading: Reading) -> None:
    if roofs := [joint.name for joint in joints if _is_roof_running_on(joint)]:
        reading.warn(
            f"at roof level, but worked with the column running on above: {some(roofs, MOST_NAMED)}. "
            "If the column ends there the joint is weaker: add a column headed column_top, with `plate` or the "
            "height of the column's end above the beam"
        )
        return
    levels = {row.line.text["level"] for joint in joints for row in joint.rows} - {""}
    may_end = any("column_top" in {**joint.plan.shared, **joint.changes} for joint in joints)
    if len(levels) > 1 and not may_end and not any(_ROOF.search(level) for level in levels):
        reading.warn("no level has a column_top, so every column runs on. If one is a roof, its joints are weaker")


def _seems_several(joint: ScheduledJoint) -> bool:
    texts = [row.line.text for row in joint.rows if row.line.end_of is None]
    places = {tuple(text[key] for key in ("level", "member", "end", "station", "grid")) for text in texts}
    return len(places) > 1 or len({text["case"] for text in texts}) < len(texts)


def joints_of(
    plan: Plan, schedule: Schedule, defaults: Mapping[str, str], searching: bool = False
) -> tuple[list[Outcome], list[ScheduledJoint]]:
    """A schedule's rows, each with its cases; and the joints that they make.

    `defaults` are for the rows that give none: grades, the configuration, and any of ROW_KEYS.
    """
    reader = Reader(plan)
    refuse_weaker_steel(plan, schedule, defaults)
    outcomes = [Outcome(line) for line in schedule.rows]
    gathered = _gather(reader, outcomes, defaults)
    for rows in gathered:
        shared = _shared_by_rows(rows, defaults)
        for row in rows:
            _read_cases(reader, row, shared)
    if not schedule.has_cases:
        gathered = [part for rows in gathered for part in _by_connection(rows, schedule.reading)]
    joints = [_joint(reader, rows, schedule.has_cases, searching) for rows in gathered]
    _warn_of_counts(joints, schedule, schedule.reading)
    _warn_of_roofs(joints, schedule.reading)
    heed_notes(schedule, [case for joint in joints for case in joint.cases], [joint.changes for joint in joints])
    return outcomes, joints


def out_of_plane(joint: ScheduledJoint, row: Outcome) -> tuple[list[str], list[str]]:
    """The row's loads outside the method: those that matter, and those slight enough to neglect."""
    matter = [f"a beam on the column's web, since {row.line.outside}"] if row.line.outside else []
    slight: list[str] = []
    for key, size in row.line.loads.out_of_plane.items():
        case, (title, _) = row.cases[0], LOADS[key]
        if key == "minor_shear":
            limit, unit = max(2, 0.05 * joint.peaks[1]), "kN"
        else:
            minor = case.beam.wpl_z * nominal_yield(case.beam_grade) / 1e6
            limit, unit = min(0.025 * minor, max(1, 0.01 * joint.peaks[0])), "kNm"
        if size:
            (matter if size > limit else slight).append(f"{title} of {size:.3g} {unit}")
    return matter, slight
