"""Pairing the joints of a schedule that name each other as `opposite`, and matching their load cases."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..errors import InputError, quoted
from ..inputs.reading import some
from ..joint.case import Case, FarSide, least_in_column, require_haunch, steepest
from ..parts.connection import Connection
from .scheduled_joints import Outcome, ScheduledJoint


def _texts(joint: ScheduledJoint, key: str) -> set[str]:
    return {row.line.text[key].casefold() for row in joint.rows} - {""}


def _named_by(joint: ScheduledJoint, by_mark: dict[str, list[ScheduledJoint]]) -> ScheduledJoint:
    """The joint that this one names as its opposite."""
    name, *others = _texts(joint, "opposite")
    written = quoted(next(row.line.text["opposite"] for row in joint.rows if row.line.text["opposite"]))
    if others:
        raise InputError("the rows of this joint name different opposite joints")
    found = by_mark.get(name, [])
    if len(found) > 1:
        found = [other for other in found if _texts(other, "level") == _texts(joint, "level")] or found
    if len(found) != 1:
        raise InputError(f"its opposite, {written}, is the mark of {'several joints' if found else 'no joint'}")
    if found[0] is joint:
        raise InputError("it names itself as its opposite")
    if _texts(found[0], "opposite") != {joint.mark.casefold()}:
        raise InputError(f"its opposite, {written}, does not name {joint.name} back")
    return found[0]


def _rows_by_case(joint: ScheduledJoint) -> dict[str, list[Outcome]]:
    by_case: dict[str, list[Outcome]] = {}
    for row in joint.rows:
        by_case.setdefault(row.line.case_key, []).append(row)
    return by_case


def _said_of_column(joint: ScheduledJoint, key: str) -> str:
    """What a joint gives for that key, in a column of its own or within the name of its connection."""
    named = [value for name in _texts(joint, "connection") for value in re.findall(rf"{key}\s*=\s*([\w.]+)", name)]
    return re.sub(r"\.0$", "", str(joint.changes.get(key, min(named, default=None))).lower())


def _offered(joint: ScheduledJoint) -> list[Connection]:
    return [joint.stated] if joint.stated else [entry.connection for entry in joint.plan.entries]


def _slope(joint: ScheduledJoint) -> float:
    """The slope of a joint's beam, degrees. A searched joint's own key is not among its book's connections."""
    return steepest([] if "slope" in joint.changes else _offered(joint), {**joint.plan.shared, **joint.changes})


def _of_column(joint: ScheduledJoint) -> dict[str, object]:
    """All that a joint says of its column, by the words for it."""
    return {
        "column": {case.column for case in joint.cases},
        "column's grade": {case.column_grade for case in joint.cases},
        "quantity": joint.quantity,
        **{key: str(joint.changes.get(key)).lower() for key in ("cap_plate", "k_wc")},
        "column_top": _said_of_column(joint, "column_top"),
    }


def _refuse_disagreement(joint: ScheduledJoint, far: ScheduledJoint) -> None:
    """Refuse two joints that cannot be the two sides of one column."""
    for side in (joint, far):
        if len(side.sound_rows) < len(side.rows):
            raise InputError(f"{side.name} has a bad row, and both sides of a column are worked together")
    if not joint.cases[0].column:
        raise InputError("only a joint to a column has an opposite")
    ours, theirs = _of_column(joint), _of_column(far)
    differing = [what for what in ours if ours[what] != theirs[what]]
    levels = [_texts(side, "level") for side in (joint, far)]
    if differing := differing + ["level"] * (all(levels) and levels[0] != levels[1]):
        raise InputError(f"{joint.name} and its opposite, {far.name}, differ in their {' and '.join(differing)}")
    if unmatched := _rows_by_case(joint).keys() ^ _rows_by_case(far).keys():
        raise InputError(f"only one of {joint.name} and {far.name} has the load case {some(sorted(unmatched))}")
    for case in joint.cases:
        if case.far_side or (case.load and case.load.other_moment is not None):
            raise InputError(f"its opposite, {far.name}, gives other_beam and other_moment; leave those blank")
    for said in (row.cases[0].configuration.name for row in joint.rows if row.line.text["configuration"]):
        if said != "two-sided":
            raise InputError(f"it is said to be {said}, but its opposite, {far.name}, gives β; leave that blank")


def _facing(case: Case, far: Case, slopes: tuple[float, float]) -> Case:
    """One side's case, with the far side's forces. A moment that may act either way is taken at its worst."""
    assert case.load and far.load
    alike = case.load.directions == far.load.directions and len(case.load.directions) == 1
    if case.column_forces and far.column_forces:
        given = [(f.axial, f.moment_given and abs(f.moment)) for f in (case.column_forces, far.column_forces)]
        if given[0] != given[1]:
            raise InputError("the two sides give different forces in their column; give them once, or alike")
    case = replace(case, column_forces=case.column_forces or far.column_forces)
    axial = far.load.axial or 0.0
    on_column = float(least_in_column(axial, far.load.shear or 0.0, slopes[1]))
    far_side = FarSide(far.beam, axial, slopes=slopes, on_column=on_column)
    return case.opposite(far_side, far.load.moment if alike else -far.load.moment)


def _matched(joint: ScheduledJoint, far: ScheduledJoint) -> list[list[tuple[str, Case]]]:
    """For each row, each of its cases against each that the far side has in the same load case, with their names."""
    far_cases = {name: [case for row in rows for case in row.cases] for name, rows in _rows_by_case(far).items()}
    slopes = _slope(joint), _slope(far)
    return [
        [
            (name, _facing(case, far_case, slopes))
            for name, case in zip(row.case_names, row.cases, strict=True)
            for far_case in far_cases[row.line.case_key]
        ]
        for row in joint.rows
    ]


def _pair(first: ScheduledJoint, second: ScheduledJoint) -> None:
    sides = [(first, second), (second, first)]
    for joint, far in sides:
        _refuse_disagreement(joint, far)
    for (joint, far), by_row in zip(sides, [_matched(*side) for side in sides], strict=True):
        joint.opposite = far
        for row, named in zip(joint.rows, by_row, strict=True):
            row.case_names, row.cases = [name for name, _ in named], [case for _, case in named]
        require_haunch(joint.cases, _offered(joint), {**joint.plan.shared, **joint.changes})


def pair_opposites(joints: Sequence[ScheduledJoint]) -> list[tuple[ScheduledJoint, ScheduledJoint]]:
    """The pairs, with each side's cases given the other's beam and moment. Joints that fail to pair become bad rows."""
    naming = [joint for joint in joints if _texts(joint, "opposite")]
    by_mark: dict[str, list[ScheduledJoint]] = {}
    for joint in joints if naming else ():
        by_mark.setdefault(joint.mark.casefold(), []).append(joint)
    pairs = []
    for joint in (joint for joint in naming if not joint.opposite):
        affected = [joint]
        try:
            # Whatever it names is in doubt too, and must not pass as one-sided.
            affected += [other for name in _texts(joint, "opposite") for other in by_mark.get(name, [])]
            far = _named_by(joint, by_mark)
            affected = [joint, far]
            _pair(joint, far)
            pairs.append((joint, far))
        except InputError as error:
            for side in affected:
                side.spoil(str(error) if side is joint else f"as the opposite of {joint.name}: {error}")
    for pair in pairs:  # a third joint may have named one of its sides
        if not all(side.sound_rows for side in pair):
            for side in pair:
                side.spoil("its opposite has a bad row, and both sides of a column are worked together")
    return [pair for pair in pairs if pair[0].sound_rows]
