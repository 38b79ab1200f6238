"""The verdict and the figures of each row of a schedule, once its joint has a connection."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import compress

import numpy as np

from ..inputs.reading import some
from ..joint.as_fabricated import as_fabricated_for
from ..joint.shared_column import shared_column
from ..joint.worked import short_welds, with_butt_welds
from ..parts.butt_welds import is_butt
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.detailing import Rule
from .one_joint import fabricated_figures, figures_of
from .pairs import arms_of, with_far_arms
from .ranking import Chooser, explain, severity
from .scheduled_joints import BAD_ROW, FAILS, NOT_COVERED, OK, ScheduledJoint, out_of_plane
from .trials import Trials, Wanted


def _rate_alike(joints: Sequence[ScheduledJoint], c: Connection, least_legs: Legs | None) -> None:
    """Rate joints that share a method, a connection and its least legs."""
    method, welded = joints[0].plan.method, cache(lambda *legs: c.as_made(Legs(*legs)))
    chooser = Chooser(replace(joints[0].plan, entries=()), [joint.cases for joint in joints], [c])
    for number, rating, cases in chooser.rated(c, range(len(joints)), least_legs):
        joint, start, worst_first = joints[number], cases.start, partial(severity, rating)
        as_made = welded(*rating.legs_of(start))
        can_be_made = any(math.isfinite(rating.utilisation[case]) for case in cases)
        joint.fabricated = as_fabricated_for(method, as_made, joint.cases[0]) if can_be_made else None
        is_in_full = least_legs and joint.label == full_name(c)  # so it names the welds, which have since grown
        label = full_name(as_made) if is_in_full else joint.label
        joint.governing = joint.case_names[max(cases, key=worst_first) - start]
        joint.arms = arms_of(rating, slice(cases.start, cases.stop)) if joint.opposite and can_be_made else None
        for row in joint.sound_rows:
            of_row = range(start, start := start + len(row.cases))
            worst = max(of_row, key=worst_first)
            row.worst = row.cases[worst - of_row.start]
            reasons = [] if rating.works[worst] else [explain(rating, worst)]
            if joint.stated and math.isfinite(rating.utilisation[worst]):
                reasons += short_welds(c, as_made)
            row.figures = figures_of(method, label, joint.fabricated, row.worst, rating, worst)
            row.verdict, row.reason = FAILS if reasons else OK, "; ".join(reasons)


def _rate(joints: Sequence[ScheduledJoint]) -> None:
    alike: dict[tuple, list[ScheduledJoint]] = {}
    for joint in joints:
        key = joint.connection, joint.least_legs, joint.plan, joint.sound_rows[0].cases[0].web_grade
        alike.setdefault(key, []).append(joint)
    for (c, least_legs, *_), group in alike.items():
        _rate_alike(group, c, least_legs)


def _fit_together(sides: Sequence[ScheduledJoint]) -> None:
    """Give both sides their column's fittings as they finally are, and fail both if those clash."""
    made = [side.fabricated for side in sides if side.fabricated]
    if len(made) < len(sides):
        return
    column = shared_column(made)
    for side, fabricated in zip(sides, column.sides, strict=True):
        side.fabricated = fabricated
        for row in side.sound_rows:
            row.figures |= fabricated_figures(fabricated)
            if column.clashes:
                row.verdict, row.reason = FAILS, "; ".join(filter(None, [row.reason, *column.clashes]))


def give_verdicts(joints: Sequence[ScheduledJoint]) -> None:
    """Rate each of those joints that has a connection, and with it any opposite joint."""
    with_opposites = dict.fromkeys(side for joint in joints for side in (joint, joint.opposite) if side)
    joints = [joint for joint in with_opposites if joint.connection and joint.sound_rows]
    _rate(joints)
    # The panel goes by the lever arms of both sides, which are known only now.
    pairs = [(joint, joint.opposite) for joint in joints if joint.opposite]
    for joint, far in pairs:
        for row in joint.sound_rows:
            row.cases = with_far_arms(row.cases, far.arms)
    _rate([joint for joint, _ in pairs])
    for sides in {frozenset(pair): pair for pair in reversed(pairs)}.values():
        _fit_together(sorted(sides, key=lambda side: side.rows[0].line.number))


def share_welds(joints: Sequence[ScheduledJoint]) -> None:
    """Give joints with one beam and one plate the largest welds that any of them needs, if they still work."""
    alike: dict[tuple, list[tuple[ScheduledJoint, Legs]]] = {}
    for joint in joints:
        if joint.fabricated and joint.is_ok and not joint.stated:
            legs = Legs(*map(float, joint.fabricated.connection.legs))
            key = joint.fabricated.beam, joint.fabricated.plate, *map(is_butt, legs)
            alike.setdefault(key, []).append((joint, legs))
    enlarged = []
    for group in alike.values():
        largest = Legs(*map(max, zip(*(legs for _, legs in group), strict=True)))
        for joint, legs in group:
            if legs != largest:
                joint.least_legs = largest
                enlarged.append(joint)
    give_verdicts(enlarged)
    # A larger weld can lower the resistance. Such a joint keeps its own, and its plate gets another mark.
    weakened = [joint for joint in enlarged if not joint.is_ok or (joint.opposite and not joint.opposite.is_ok)]
    for joint in weakened:
        joint.least_legs = None
    give_verdicts(weakened)


def offer_butt_welds(joints: Sequence[ScheduledJoint]) -> None:
    """Where a joint's flange fillets are large, say if it works with a butt weld too."""
    alike: dict[tuple, list[ScheduledJoint]] = {}
    for joint in joints:
        if joint.fabricated and joint.is_ok and (c := with_butt_welds(joint.fabricated.connection)):
            alike.setdefault((c, joint.plan, joint.cases[0].web_grade), []).append(joint)
    for (c, plan, _), group in alike.items():
        trials = Trials(plan.method, [joint.cases for joint in group], c, Wanted())
        text = f"It also works with a butt weld in place of its fillets over 12 mm, as {full_name(c)}."
        for joint in compress(group, trials.works(c, np.arange(len(group)), Rule.LARGER_WELD.bit)):
            joint.alternative = f"{joint.alternative} {text}".strip()


def stand_together(joint: ScheduledJoint) -> None:
    """Give a joint's sound rows the verdict of its worst.

    A row is OK only if its joint is, and if it has no load outside the method.
    """
    for row in joint.sound_rows:
        matter, slight = out_of_plane(joint, row)
        if slight and "assumptions" in row.figures:
            row.figures["assumptions"] += f"; the {' and '.join(slight)} can be neglected"
        if matter:
            outside = f"outside the method, and not checked: {', '.join(matter)}"
            row.reason = "; ".join(filter(None, (outside, row.reason)))
            row.verdict = NOT_COVERED if row.verdict == OK else row.verdict
    for verdict, words in ((BAD_ROW, "is bad"), (FAILS, "fails"), (NOT_COVERED, "is outside the method")):
        if others := [row.line.number for row in joint.rows if row.verdict == verdict]:
            reason = f"row {some(others)} of this joint {words}"
            for row in (row for row in joint.rows if row.verdict == OK):
                row.verdict, row.reason = verdict, reason


def stand_with_opposite(joint: ScheduledJoint) -> None:
    """A side is OK only if the other is, since they share the column."""
    if joint.opposite and joint.is_ok and not joint.opposite.is_ok:
        verdict = next(row.verdict for row in joint.opposite.rows if row.verdict != OK)
        for row in joint.rows:
            row.verdict, row.reason = verdict, f"its opposite, {joint.opposite.name}, is not OK"
