"""Working a whole schedule: a verdict for each row, and the plates to order."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from ..inputs.reading import Reading, some
from ..inputs.schedule import Request, read_schedule
from ..joint.rating import Rating
from ..joint.worked import short_welds
from ..memory import without_collection
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.plate import connection_mass
from ..tables.plan import Plan
from .book_terms import ROW_KEYS
from .load_cases import BAD_ROW, FAILS, NONE_WORKS, NOT_COVERED, OK, Outcome, ScheduledJoint, joints_of, out_of_plane
from .one_joint import FIGURES, figures_of, worked_as
from .ranking import Chooser, explain
from .take_off import PlateOrder, Use, plate_orders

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
)


def _rate(chooser: Chooser, joints: Sequence[ScheduledJoint], numbers: list[int], label: str, c: Connection) -> None:
    made, mass = cache(lambda *legs: c.as_made(Legs(*legs))), cache(lambda depth: connection_mass(c, depth))
    for number, rating, cases in chooser.rated(c, numbers):
        joint, start = joints[number], cases.start
        joint.connection, joint.made = c, made(*(leg[start] for leg in rating.legs.values()))
        joint.governing = joint.case_names[_worst(rating, cases) - start]
        for row in joint.sound_rows:
            worst = _worst(rating, range(start, start + len(row.cases)))
            row.worst, start = row.cases[worst - start], start + len(row.cases)
            reasons = [] if rating.works[worst] else [explain(rating, worst)]
            if joint.stated and math.isfinite(rating.utilisation[worst]):
                reasons += short_welds(c, joint.made)
            row.figures = figures_of(label, mass(row.worst.beam.h), row.worst, rating, worst)
            row.verdict, row.reason = FAILS if reasons else OK, "; ".join(reasons)


def _worst(rating: Rating, cases: range) -> int:
    return max(cases, key=rating.utilisation.__getitem__)


def _choose(plan: Plan, joints: Sequence[ScheduledJoint]) -> None:
    chooser = Chooser(plan, [joint.cases for joint in joints])
    ranking = chooser.rank(np.array([joint.stated is None for joint in joints]))
    alike: dict[Connection, list[int]] = {}
    by_entry = [alike.setdefault(entry.connection, []) for entry in plan.entries]
    unsolved: list[int] = []
    for number, (joint, solved, lightest) in enumerate(zip(joints, ranking.solved, ranking.lightest, strict=True)):
        (alike.setdefault(joint.stated, []) if joint.stated else by_entry[lightest] if solved else unsolved).append(
            number
        )
    labels = {entry.connection: entry.label for entry in plan.entries}
    for c, numbers in alike.items():
        if numbers:
            _rate(chooser, joints, numbers, labels.get(c) or full_name(c), c)
    for number, (advice, case) in chooser.advice(ranking, unsolved).items():
        joint = joints[number]
        joint.governing = joint.case_names[case]
        for row in joint.sound_rows:
            row.verdict, row.reason = (
                NONE_WORKS,
                advice + (f" Governing case: {joint.governing}." if len(joint.cases) > 1 else ""),
            )


def _stand_together(joint: ScheduledJoint) -> None:
    """A row is OK only if its joint is, and if it has no load outside the method."""
    for row in joint.sound_rows:
        matter, slight = out_of_plane(joint, row)
        if slight and "assumptions" in row.figures:
            row.figures["assumptions"] += f"; the {' and '.join(slight)} can be neglected"
        if matter:
            row.reason = "; ".join(
                filter(None, (f"outside the method, and not checked: {', '.join(matter)}", row.reason))
            )
            row.verdict = NOT_COVERED if row.verdict == OK else row.verdict
    for verdict, words in ((BAD_ROW, "is bad"), (FAILS, "fails"), (NOT_COVERED, "is outside the method")):
        if others := [row.line.number for row in joint.rows if row.verdict == verdict]:
            reason = f"row {some(others)} of this joint {words}"
            for row in (row for row in joint.rows if row.verdict == OK):
                row.verdict, row.reason = verdict, reason


@dataclass(frozen=True)
class Answer:
    """A whole schedule, worked."""

    plan: Plan
    reading: Reading
    outcomes: list[Outcome]
    joints: list[ScheduledJoint]
    uses: list[Use | None]  # for each joint
    orders: list[PlateOrder]

    def frame(self) -> pd.DataFrame:
        """The user's own columns, then ours."""
        marks = {order.plate: order.mark for order in self.orders}
        shared: dict[int, dict] = {}
        for joint, use in zip(self.joints, self.uses, strict=True):
            made = {"plate": marks.get(use.plate), "bolt_length_mm": use.bolt_length} if use else {}
            shared |= {id(row): made | {"governing_case": joint.governing or None} for row in joint.rows}
        ours = [
            {"row": row.line.number, "verdict": row.verdict, "reason": row.reason, **row.figures, **shared[id(row)]}
            | ({"worked_as": worked_as(row.cases, row.worst or row.cases[0])} if row.cases else {})
            for row in self.outcomes
        ]
        theirs = pd.DataFrame([row.line.cells for row in self.outcomes], dtype=object).fillna("").infer_objects()
        taken = {name.lower() for name in (*COLUMNS, *theirs.columns)}
        for name in [name for name in theirs.columns if name.lower() in map(str.lower, COLUMNS)]:
            renamed = next(new for count in range(1, 999) if (new := name + " (given)" * count).lower() not in taken)
            theirs = theirs.rename(columns={name: renamed})
        frame = pd.concat([theirs, pd.DataFrame(ours, columns=COLUMNS)], axis=1)
        frame.attrs = self.reading.as_dict()
        return frame


@without_collection()
def work_schedule(plan: Plan, request: Request, defaults: Mapping[str, str]) -> Answer:
    schedule = read_schedule(request, ROW_KEYS)
    outcomes, joints = joints_of(plan, schedule, defaults)
    by_plan: dict[int, list[ScheduledJoint]] = {}
    for joint in (joint for joint in joints if joint.sound_rows):
        by_plan.setdefault(id(joint.plan), []).append(joint)
    for alike in by_plan.values():
        _choose(alike[0].plan, alike)
    for joint in joints:
        _stand_together(joint)
    uses = [joint.use for joint in joints]
    return Answer(
        plan, schedule.reading + plan.reading, outcomes, joints, uses, plate_orders([use for use in uses if use])
    )
