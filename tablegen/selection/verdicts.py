"""Working a whole schedule: a verdict for each row, and the plates to order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from ..inputs.reading import Reading, some
from ..inputs.schedules.read import ScheduleRequest, read_schedule
from ..joint.as_fabricated import AsFabricated
from ..parts.detailing import Rule
from ..parts.framing import COLUMN
from ..parts.stock import read_stock
from ..tables.plan import Plan
from .book_terms import ROW_KEYS
from .choosing import Pair, choose_connections
from .fewer_kinds import use_fewer_kinds
from .one_joint import AS_MADE, FIGURES, STIFFNESS, worked_as
from .opposites import pair_opposites
from .row_verdicts import give_verdicts, offer_butt_welds, share_welds, stand_together, stand_with_opposite
from .scheduled_joints import (
    MOST_NAMED,
    Outcome,
    ScheduledJoint,
    joints_of,
)
from .take_off import Order, Use, orders_for
from .trials import Wanted

COLUMNS = (
    "verdict",
    *FIGURES[:-2],
    "plate",
    "bolt_length_mm",
    "reason",
    "note",
    "worked_as",
    "row",
    "governing_case",
    "assumptions",
    *AS_MADE,
    "fitting_marks",
    "alternative",
    *STIFFNESS,
)


def _typed(column: pd.Series) -> pd.Series:
    """A user's column. One of numbers stays so, with NaN for its blanks."""
    filled = column[column != ""]
    if len(filled) and all(isinstance(cell, float) for cell in set(filled)):
        return column.where(column != "").astype(float)
    return column.infer_objects()


@dataclass(frozen=True)
class WorkedSchedule:
    """A whole schedule, worked."""

    plan: Plan
    reading: Reading
    outcomes: list[Outcome]
    joints: list[ScheduledJoint]
    uses: list[Use | None]  # for each joint
    orders: list[Order]

    @property
    def plate_marks(self) -> dict[ScheduledJoint, str]:
        """The mark of the end plate of each joint that is to be made."""
        marks = {use: order.mark for order in self.orders if not order.fittings for use in order.uses}
        return {joint: marks[use] for joint, use in zip(self.joints, self.uses, strict=True) if use in marks}

    def frame(self) -> pd.DataFrame:
        """The result as a table: the user's own columns, then ours."""
        fitting_marks = {order.plate: order.mark for order in self.orders if order.fittings}
        plate_marks = self.plate_marks

        @cache
        def marks_of(fabricated: AsFabricated) -> str:
            return ", ".join(dict.fromkeys(fitting_marks.get(fitting.plate, "") for fitting in fabricated.fittings))

        shared: dict[Outcome, dict] = {}
        for joint, use in zip(self.joints, self.uses, strict=True):
            of_joint: dict[str, object] = {
                "governing_case": joint.governing or None,
                "alternative": joint.alternative or None,
            }
            if use:
                of_joint |= {"plate": plate_marks.get(joint), "bolt_length_mm": use.bolt_length}
                of_joint["fitting_marks"] = marks_of(use.fabricated)
            shared |= dict.fromkeys(joint.rows, of_joint)
        ours = [
            {"row": row.line.number, "verdict": row.verdict, "reason": row.reason, **row.figures, **shared[row]}
            | ({"worked_as": worked_as(row.cases, row.worst or row.cases[0])} if row.cases else {})
            for row in self.outcomes
        ]
        theirs = pd.DataFrame([row.line.cells for row in self.outcomes], dtype=object).fillna("").apply(_typed)
        taken = {name.lower() for name in (*COLUMNS, *theirs.columns)}
        for name in [name for name in theirs.columns if name.lower() in map(str.lower, COLUMNS)]:
            renamed = next(new for count in range(1, 999) if (new := name + " (given)" * count).lower() not in taken)
            theirs = theirs.rename(columns={name: renamed})
        frame = pd.concat([theirs, pd.DataFrame(ours, columns=COLUMNS)], axis=1)
        frame.attrs = self.reading.as_dict()
        return frame


def read_joints(
    plan: Plan, request: ScheduleRequest, defaults: Mapping[str, str], searching: bool
) -> tuple[Reading, list[Outcome], list[ScheduledJoint], list[Pair]]:
    """Read a schedule. Returns how it was read, its rows, the joints that they make, and the pairs of those."""
    request = replace(request, needs_span="frame" in defaults)
    schedule = read_schedule(request, ROW_KEYS, set(plan.kinds) <= {COLUMN} and "joint" not in defaults)
    outcomes, joints = joints_of(plan, schedule, defaults, searching)
    return schedule.reading + plan.reading, outcomes, joints, pair_opposites(joints)


def _uses(joints: Sequence[ScheduledJoint], bolt_lengths: tuple[float, ...]) -> list[Use | None]:
    """What to make for each joint; nothing unless every row is OK."""
    uses: dict[ScheduledJoint, Use | None] = {}
    for joint in joints:
        far = joint.opposite
        opposite = (far.mark, far.fabricated) if far and far.fabricated else None
        uses[joint] = None
        if joint.fabricated and joint.is_ok:
            uses[joint] = Use(joint.mark, joint.fabricated, joint.quantity, bolt_lengths, opposite, far in uses)
    return list(uses.values())


def _warn(joints: Sequence[ScheduledJoint], uses: Sequence[Use], reading: Reading) -> None:
    """Name the joints whose verdict leaves something to the engineer."""
    note = Rule.OVER_COLUMN.text
    if over := [joint.name for joint in joints if any(note in row.figures.get("note", "") for row in joint.rows)]:
        reading.warn(f"at {some(over, MOST_NAMED)}, {note}, or give its column_moment")
    if corrugated := [use.mark for use in uses if use.fabricated.beam.kind == "corrugated"]:
        reading.warn(f"at {some(corrugated, MOST_NAMED)}, {Rule.CORRUGATED_SHEAR.text}")
    if long := [use.mark for use in uses if use.stock_lengths and use.bolt_length not in use.stock_lengths]:
        reading.warn(f"no bolt in stock is long enough for {some(long, MOST_NAMED)}, so a standard length is listed")
    if once := [joint.name for joint in joints if joint.opposite and joint.is_ok and len(joint.cases) == 1]:
        reading.warn(
            f"{some(once, MOST_NAMED)} have one load case only. The web panel is worst "
            "with one beam loaded and the other not, or under sway: add those cases"
        )
    loads = [case.load for joint in joints for case in joint.cases if case.column and case.load and case.load.moment]
    if len(joints) > 1 and loads and all(load.directions == ("sagging",) for load in loads):
        reading.warn("every moment at a column is sagging, which is unusual: check the sign given with --hogging")
    on_columns = [joint.sound_rows[0].cases[0] for joint in joints if joint.fabricated and joint.fabricated.column]
    if on_columns and not any(case.span for case in on_columns):
        reading.warn(
            "no joint is checked for stiffness, and few end plates are rigid. If the forces come from an analysis "
            "with rigid joints, add a column headed span, and give --frame braced or unbraced with --rigid"
        )


def work_schedule(
    plan: Plan, request: ScheduleRequest, defaults: Mapping[str, str], wanted: Wanted | None = None
) -> WorkedSchedule:
    """Read a schedule, give each joint a connection and each row a verdict, and take off what is to be made.

    A joint that names no connection gets the book's lightest; or with `wanted`, one by the search.
    """
    reading, outcomes, joints, pairs = read_joints(plan, request, defaults, wanted is not None)
    if wanted and any(joint.stated for joint in joints):
        reading.warn("a row that names its connection is checked for strength alone")
    choose_connections(joints, pairs, wanted)
    if wanted is not None:
        use_fewer_kinds(joints, wanted)
    give_verdicts(joints)
    # A larger weld might undo the stiffness or the rotation capacity that a search was asked for.
    share_welds([] if wanted else joints)
    for joint in joints:
        stand_together(joint)
    for joint in joints:
        stand_with_opposite(joint)
    offer_butt_welds(joints)
    uses = _uses(joints, read_stock(plan.stock, plan.method.usual_stock, plan.method.strengths).bolt_lengths)
    made = [use for use in uses if use]
    _warn(joints, made, reading)
    return WorkedSchedule(plan, reading, outcomes, joints, uses, orders_for(made))
