"""Giving each joint of a schedule its connection: as stated, from the book, or by the search. Or else advice."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..arrays import Index
from ..errors import InputError
from ..joint.case import Case
from ..joint.shared_column import on_one_column
from ..parts.connection import Connection
from ..parts.designation import changed_keys, full_name
from ..parts.effort import preference
from ..parts.sections import Section
from .brief import Brief, brief_for
from .pairs import Side, Workable, choose_pair
from .ranking import Chooser, heavier_columns
from .scheduled_joints import ScheduledJoint
from .search import design_joints
from .shop_habits import joint_cost
from .trials import Trials, Wanted

Pair = tuple[ScheduledJoint, ScheduledJoint]
_NO_PAIR = (
    "Each side has a connection that works with fittings of its own. No pair was found whose fittings clear both "
    "sides' bolts, and whose web panel takes both beams' forces."
)


def _in_groups(joints: Sequence[ScheduledJoint], searching: bool) -> list[list[ScheduledJoint]]:
    """The joints in groups that can be rated as one array, since they have the same keys."""
    groups: dict[tuple, list[ScheduledJoint]] = {}
    for joint in joints:
        searched = tuple(joint.changes.items()) if searching else None
        groups.setdefault((joint.plan, joint.sound_rows[0].cases[0].web_grade, searched), []).append(joint)
    return list(groups.values())


def _brief(joints: Sequence[ScheduledJoint], wanted: Wanted) -> Brief | None:
    """The brief of joints that change the same keys. If there can be none, their rows become bad."""
    try:
        return brief_for(joints[0].plan, joints[0].changes, wanted)
    except InputError as error:
        for joint in joints:
            joint.spoil(str(error))
            if joint.opposite:
                joint.opposite.spoil(f"as the opposite of {joint.name}: {error}")
        return None


def _give_advice(chooser: Chooser, joints: Sequence[ScheduledJoint], cures: bool) -> Index:
    """Rank the book's connections, and say of each joint that none suits why not. Returns each joint's offer, or -1."""
    ranking = chooser.rank()
    for number, (advice, case) in chooser.advice(ranking, np.flatnonzero(~ranking.solved).tolist(), cures).items():
        joint = joints[number]
        joint.governing = joint.case_names[case]
        joint.give_up(advice + (f" Governing case: {joint.governing}." if len(joint.cases) > 1 else ""))
    return np.where(ranking.solved, ranking.lightest, -1)


def _from_book(joints: Sequence[ScheduledJoint]) -> None:
    chooser = Chooser(joints[0].plan, [joint.cases for joint in joints])
    for joint, offer in zip(joints, _give_advice(chooser, joints, cures=True), strict=True):
        if offer >= 0:
            joint.label, joint.connection = chooser.offers[offer].label, chooser.offers[offer].connection


def _by_search(joints: Sequence[ScheduledJoint], brief: Brief) -> None:
    for joint, design in zip(joints, design_joints(brief, [joint.cases for joint in joints]), strict=True):
        joint.alternative = design.alternative
        if design.found:
            joint.label, joint.connection = full_name(design.found[0].connection), design.found[0].connection
        else:
            joint.give_up(f"{design.obstacle} {design.alternative}".strip())


def searched_side(workable: Workable, number: int, offers: Sequence[Connection], brief: Brief) -> Side:
    """One side of a column whose connections come from stock."""
    members = workable.trials.first[np.array([number])]

    def cost(c: Connection) -> float:
        return float(joint_cost(c, members.beam, members.column)[0])

    return Side(workable, number, offers, cost, brief.stock.weld_legs)


def stated_side(joint: ScheduledJoint, cases: Sequence[Case]) -> Side:
    """One side of a column whose connection is named. Its welds may not grow."""
    assert joint.stated
    workable = Workable(Trials(joint.plan.method, [cases], joint.stated, Wanted()))
    return Side(workable, 0, [joint.stated], lambda _: 0.0, keeps_its_welds=True)


class _PairChooser:
    """Chooses the connections of columns that have two beams."""

    def __init__(self, wanted: Wanted | None) -> None:
        self._wanted = wanted
        self._obstacles: dict[ScheduledJoint, str] = {}

    def _book_sides(self, joints: Sequence[ScheduledJoint], cases: Sequence[list[Case]]) -> list[Side]:
        chooser = Chooser(joints[0].plan, cases)
        every = [offer.connection for offer in chooser.offers]
        if not every:
            return []
        workable = Workable(Trials(chooser.plan.method, cases, max(every, key=lambda c: c.framing.at_top), Wanted()))
        return [
            Side(workable, number, [every[index] for index in np.flatnonzero(listed)], partial(_preference, of[0].beam))
            for number, (of, listed) in enumerate(zip(cases, chooser.listed.T, strict=True))
        ]

    def _searched_sides(self, joints: Sequence[ScheduledJoint], cases: Sequence[list[Case]], plain: bool) -> list[Side]:
        if not (self._wanted is not None and (brief := _brief(joints, self._wanted))):
            return []
        brief = replace(brief, plain_only=plain)
        designs = design_joints(brief, cases, every_kind=True, advise=False)
        if not plain:
            self._obstacles |= {joint: design.obstacle for joint, design in zip(joints, designs, strict=True)}
        workable = Workable(Trials(brief.plan.method, cases, brief.template, brief.wanted))
        return [
            searched_side(workable, number, [found.connection for found in design.found], brief)
            for number, design in enumerate(designs)
        ]

    def _choose(self, pairs: Sequence[Pair], columns: Sequence[Section] = ()) -> list[list[Connection] | None]:
        """The connections of each pair; or with `columns`, those for each pair on that column, left plain."""
        cases = {joint: joint.cases for pair in pairs for joint in pair}
        for pair, column in zip(pairs, columns, strict=False):
            cases |= {joint: [replace(case, column=column) for case in joint.cases] for joint in pair}
        sides = {joint: stated_side(joint, cases[joint]) for joint in cases if joint.stated}
        for group in _in_groups([joint for joint in cases if not joint.stated], self._wanted is not None):
            of_group = [cases[joint] for joint in group]
            if self._wanted is None:
                sides |= zip(group, self._book_sides(group, of_group), strict=False)
            else:
                sides |= zip(group, self._searched_sides(group, of_group, bool(columns)), strict=False)
        return [
            choose_pair([sides[joint] for joint in pair], bool(columns)) if sides.keys() >= {*pair} else None
            for pair in pairs
        ]

    def _suggest_heavier_columns(self, pairs: Sequence[Pair]) -> None:
        """Find for each pair the next column on which both sides work with no strengthening."""
        untried = {pair: heavier_columns(pair[0].plan, column) for pair in pairs if (column := pair[0].cases[0].column)}
        while untried := {pair: left for pair, left in untried.items() if left and not pair[0].alternative}:
            columns = [left.pop(0) for left in untried.values()]
            for pair, column, found in zip(untried, columns, self._choose(list(untried), columns), strict=True):
                if found:
                    named = " and ".join(f"{full_name(c)} for {j.name}" for j, c in zip(pair, found, strict=True))
                    text = f"The next heavier column that needs no strengthening is {column.name}, with {named}."
                    pair[0].alternative = pair[1].alternative = text

    def _give_up(self, pairs: Sequence[Pair]) -> None:
        """Say why each of those pairs has no connections."""
        unsolved = [joint for pair in pairs for joint in pair]
        for joint in unsolved:
            joint.give_up(self._obstacles.get(joint, ""))
        for group in _in_groups([j for j in unsolved if not j.stated], False) if self._wanted is None else ():
            _give_advice(Chooser(group[0].plan, [joint.cases for joint in group]), group, cures=False)
        for pair in pairs:
            reasons = [joint.rows[0].reason for joint in pair]
            for joint, far, reason, far_reason in zip(pair, pair[::-1], reasons, reasons[::-1], strict=True):
                because = f"No connection works for its opposite, {far.name}." if far_reason else _NO_PAIR
                joint.give_up(f"{reason or because} {joint.alternative}".strip())

    def choose(self, pairs: Sequence[Pair]) -> None:
        """Give both sides of each pair their connections, or else advice."""
        for pair, both in zip(pairs, self._choose(pairs), strict=True):
            for joint, c in zip(pair, both or (), strict=False):
                joint.connection, joint.label = c, _label(joint, c, self._wanted is not None)
        pairs = [pair for pair in pairs if pair[0].sound_rows]
        unsolved = [pair for pair in pairs if not pair[0].connection]
        strengthened = [pair for pair in pairs if any(j.connection and j.connection.strengthening for j in pair)]
        self._suggest_heavier_columns(unsolved + (strengthened if self._wanted is not None else []))
        self._give_up(unsolved)


def _preference(beam: Section, c: Connection) -> float:
    return float(preference(c, beam.h))


def _label(joint: ScheduledJoint, c: Connection, searched: bool) -> str:
    """The label of the book's plate, with whatever the shared column adds to it; or else the connection in full."""

    def plate(connection: Connection) -> Connection:
        return replace(connection.on_plain_column(), framing=replace(connection.framing, column_top=None))

    for entry in () if searched else joint.plan.entries:
        base = entry.connection
        if plate(base) == plate(c) and not base.strengthening and base.framing == c.framing:
            added = [f"{key}={value}" for key, value in changed_keys(c).items() if key not in changed_keys(base)]
            return " ".join([entry.label, *c.strengthening.tags, *added])
    return full_name(c)


def choose_connections(joints: Sequence[ScheduledJoint], pairs: Sequence[Pair], wanted: Wanted | None) -> None:
    """Give each joint its stated connection; or the book's lightest; or with `wanted`, one by the search."""
    labels: dict[object, dict[Connection, str]] = {}
    for joint in (joint for joint in joints if joint.stated):
        assert joint.stated
        if joint.plan not in labels:
            labels[joint.plan] = {offer.connection: offer.label for offer in joint.plan.offers}
        joint.connection, joint.label = joint.stated, labels[joint.plan].get(joint.stated) or full_name(joint.stated)
    alone = [joint for joint in joints if joint.sound_rows and not joint.stated and not joint.opposite]
    for group in _in_groups(alone, wanted is not None):
        if wanted is None:
            _from_book(group)
        elif brief := _brief(group, wanted):
            _by_search(group, brief)
    to_choose = []
    for pair in pairs:
        stated = [joint.stated for joint in pair if joint.stated]
        if len(stated) < len(pair):
            pair[0].connection = pair[1].connection = None
            to_choose.append(pair)
            continue
        depths = [float(c.framing.depth(joint.cases[0].beam.h)) for joint, c in zip(pair, stated, strict=True)]
        for joint, c in zip(pair, on_one_column(stated, depths), strict=True):
            joint.connection, joint.label = c, joint.label if c == joint.stated else full_name(c)
    _PairChooser(wanted).choose(to_choose)
