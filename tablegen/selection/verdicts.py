"""Working a whole schedule: a verdict for each row, and the plates to order."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
import pandas as pd

from ..errors import InputError
from ..inputs.reading import Reading, some
from ..inputs.schedules.read import ScheduleRequest, read_schedule
from ..joint.as_fabricated import AsFabricated, as_fabricated_for
from ..joint.rating import Rating
from ..joint.worked import short_welds
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.detailing import Rule
from ..parts.framing import COLUMN
from ..tables.plan import Plan
from .book_terms import ROW_KEYS
from .brief import brief_for
from .one_joint import AS_MADE, FIGURES, STIFFNESS, figures_of, worked_as
from .ranking import Chooser, explain, severity
from .scheduled_joints import (
    BAD_ROW,
    FAILS,
    MOST_NAMED,
    NONE_WORKS,
    NOT_COVERED,
    OK,
    Outcome,
    ScheduledJoint,
    joints_of,
    out_of_plane,
)
from .search import design_joints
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


def _rate(chooser: Chooser, joints: Sequence[ScheduledJoint], numbers: list[int], label: str, c: Connection) -> None:
    """Give the joints of those `numbers` that connection, and each of their rows its verdict and figures."""
    welded = cache(lambda *legs: c.as_made(Legs(*legs)))
    for number, rating, cases in chooser.rated(c, numbers):
        joint, start = joints[number], cases.start
        joint.connection, as_made = c, welded(*rating.legs_of(start))
        if any(math.isfinite(rating.utilisation[case]) for case in cases):
            joint.fabricated = as_fabricated_for(chooser.plan.method, as_made, joint.sound_rows[0].cases[0])
        joint.governing = joint.case_names[_worst(rating, cases) - start]
        for row in joint.sound_rows:
            worst = _worst(rating, range(start, start + len(row.cases)))
            row.worst, start = row.cases[worst - start], start + len(row.cases)
            reasons = [] if rating.works[worst] else [explain(rating, worst)]
            if joint.stated and math.isfinite(rating.utilisation[worst]):
                reasons += short_welds(c, as_made)
            row.figures = figures_of(chooser.plan.method, label, joint.fabricated, row.worst, rating, worst)
            row.verdict, row.reason = FAILS if reasons else OK, "; ".join(reasons)


def _worst(rating: Rating, cases: range) -> int:
    return max(cases, key=partial(severity, rating))


def _choose(plan: Plan, joints: Sequence[ScheduledJoint]) -> None:
    """Give each joint its stated connection, or the book's lightest, or else advice."""
    chooser = Chooser(plan, [joint.cases for joint in joints], [joint.stated for joint in joints if joint.stated])
    ranking = chooser.rank(np.array([joint.stated is None for joint in joints]))
    alike: dict[Connection, list[int]] = {}
    by_offer = [alike.setdefault(offer.connection, []) for offer in chooser.offers]
    unsolved: list[int] = []
    for number, joint in enumerate(joints):
        if joint.stated:
            alike.setdefault(joint.stated, []).append(number)
        elif ranking.solved[number]:
            by_offer[ranking.lightest[number]].append(number)
        else:
            unsolved.append(number)
    labels = {entry.connection: entry.label for entry in chooser.offers}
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


def _search(plan: Plan, joints: Sequence[ScheduledJoint], wanted: Wanted) -> None:
    """Design joints from stock, and give their rows verdicts. They must all change the same keys."""
    try:
        brief = brief_for(plan, joints[0].changes, wanted)
    except InputError as error:
        for joint in joints:
            joint.spoil(str(error))
        return
    designs = design_joints(brief, [joint.cases for joint in joints])
    chooser = Chooser(replace(plan, entries=()), [joint.cases for joint in joints], [brief.template])
    for number, (joint, design) in enumerate(zip(joints, designs, strict=True)):
        joint.alternative = design.alternative
        if design.found:
            _rate(chooser, joints, [number], full_name(design.found[0].connection), design.found[0].connection)
        for row in () if design.found else joint.sound_rows:
            row.verdict, row.reason = NONE_WORKS, f"{design.obstacle} {design.alternative}".strip()


def _stand_together(joint: ScheduledJoint) -> None:
    """Give a joint's sound rows the verdict of its worst.

    A row is OK only if its joint is, and if it has no load outside the method.
    """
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

    def frame(self) -> pd.DataFrame:
        """The result as a table: the user's own columns, then ours."""
        marks = {order.plate: order.mark for order in self.orders}

        @cache
        def ordered(fabricated: AsFabricated) -> dict[str, object]:
            fittings = ", ".join(dict.fromkeys(marks.get(fitting.plate, "") for fitting in fabricated.fittings))
            return {
                "plate": marks.get(fabricated.plate),
                "bolt_length_mm": fabricated.bolt_length,
                "fitting_marks": fittings,
            }

        shared: dict[Outcome, dict] = {}
        for joint, use in zip(self.joints, self.uses, strict=True):
            fabricated = ordered(use.fabricated) if use else {}
            shared |= {
                row: fabricated | {"governing_case": joint.governing or None, "alternative": joint.alternative or None}
                for row in joint.rows
            }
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
) -> tuple[Reading, list[Outcome], list[ScheduledJoint]]:
    """Read a schedule. Returns how it was read, its rows, and the joints that they make."""
    schedule = read_schedule(
        replace(request, needs_span="frame" in defaults),
        ROW_KEYS,
        set(plan.kinds) <= {COLUMN} and "joint" not in defaults,
    )
    outcomes, joints = joints_of(plan, schedule, defaults, searching)
    return schedule.reading + plan.reading, outcomes, joints


def _worked_together(joints: Sequence[ScheduledJoint], searching: bool) -> list[list[ScheduledJoint]]:
    """The joints in groups that can be rated as one array: with the same keys, and all searched for or none."""
    groups: dict[tuple, list[ScheduledJoint]] = {}
    for joint in joints:
        if joint.sound_rows:
            searched = tuple(joint.changes.items()) if searching and not joint.stated else None
            groups.setdefault((joint.plan, joint.cases[0].web_grade, searched), []).append(joint)
    return list(groups.values())


def _warn_of_columns(joints: Sequence[ScheduledJoint], reading: Reading) -> None:
    """Name the joints whose moment is over the plastic moment of a column that ends there."""
    note = Rule.OVER_COLUMN.text
    if over := [joint.name for joint in joints if any(note in row.figures.get("note", "") for row in joint.rows)]:
        reading.warn(f"at {some(over, MOST_NAMED)}, {note}, or give its column_moment")


def work_schedule(
    plan: Plan, request: ScheduleRequest, defaults: Mapping[str, str], wanted: Wanted | None = None
) -> WorkedSchedule:
    """Read a schedule, give each joint a connection and each row a verdict, and take off what is to be made.

    A joint that names no connection gets the book's lightest; or with `wanted`, one by the search.
    """
    reading, outcomes, joints = read_joints(plan, request, defaults, wanted is not None)
    if wanted and any(joint.stated for joint in joints):
        reading.warn("a row that names its connection is checked for strength alone")
    for group in _worked_together(joints, searching=wanted is not None):
        if wanted is None or group[0].stated:
            _choose(group[0].plan, group)
        else:
            _search(group[0].plan, group, wanted)
    for joint in joints:
        _stand_together(joint)
    _warn_of_columns(joints, reading)
    uses = [joint.use for joint in joints]
    return WorkedSchedule(plan, reading, outcomes, joints, uses, orders_for([use for use in uses if use]))
