"""The lightest of a book's connections for each of many loaded joints, and the cure where none works."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np

from ..arrays import Floats, Index, Mask
from ..errors import InputError
from ..joint.case import Case
from ..joint.demands import Demands, demands_of
from ..joint.rating import CHECKS, Rating, largest_of_joint, rate
from ..methods.rows import Component
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.detailing import Rule, note_for, why_unweldable
from ..parts.effort import preference
from ..parts.members import members
from ..parts.sections import Section
from ..parts.strengthening import Stiffeners, Strengthening
from ..tables.plan import Entry, Plan

_COMPRESSION, _TENSION = Stiffeners(15.0), Stiffeners(10.0)
_COLUMNS_AT_ONCE = 6
SERIAL_ORDER = (0, 1, -1)  # in which to try heavier columns: of the same serial size, a larger one, or a smaller
_TRY_EUROCODE = "Strengthening the column would help; method en1993 can check that."
_TRY_SEARCH = "select --search designs a connection from stock sizes."
# In order of the work that they take.
_CURES = {
    "compression stiffeners": Strengthening(_COMPRESSION),
    "compression and tension stiffeners": Strengthening(_COMPRESSION, _TENSION),
    "a supplementary web plate": Strengthening(web_plates=1),
    "a web plate with infill welds": Strengthening(web_plates=1, web_plate_weld="butt"),
    "a web plate, and compression and tension stiffeners": Strengthening(_COMPRESSION, _TENSION, web_plates=1),
}


class _Least:
    """For each joint, the least score so far and the first offer that has it."""

    def __init__(self, count: int) -> None:
        self.score, self.offer = np.full(count, np.inf), np.zeros(count, int)

    def add(self, offer: int, joints: Index, scores: Floats) -> None:
        """Take that offer for each joint on which it scores less than any before it."""
        better = (scores < self.score[joints]) | ((scores == self.score[joints]) & (offer < self.offer[joints]))
        self.score[joints[better]], self.offer[joints[better]] = scores[better], offer


@dataclass(frozen=True)
class Ranking:
    """The lightest and the nearest offer for each joint.

    Arrays run over the joints, and hold places among the offers.
    """

    offers: list[Entry]
    solved: Mask
    lightest: Index
    nearest: Index  # with the least utilisation in the joint's worst case
    working: list[int]  # those found to work for the first joint, lightest first


def rank(plan: Plan, offers: list[Entry], demands: Demands, listed: Mask, every: bool = False) -> Ranking:
    """Find the lightest offer that works on each joint.

    `listed` says which offers to try on which joints. Unless `every`, none is tried where a lighter works.
    """
    depths, of_case = np.unique(demands.beam.h, return_inverse=True)
    of_joint = np.zeros(listed.shape[1], int)
    of_joint[demands.joint_numbers] = of_case
    in_play = np.flatnonzero(listed.any(axis=1)).tolist()
    preferences = {index: np.asarray(preference(offers[index].connection, depths)) for index in in_play}
    lightest, nearest, working = _Least(len(of_joint)), _Least(len(of_joint)), []
    for index in sorted(preferences, key=lambda index: preferences[index].mean()):
        preferred = preferences[index][of_joint]
        tried = listed[index] & (every | (preferred <= lightest.score))
        if not tried.any():
            continue
        cases = demands[np.flatnonzero(tried[demands.joint_numbers])]
        rating = rate(plan.method, offers[index].connection, cases, classes=False)
        used = rating.utilisation
        if cases.least_stiffness is not None:
            used = np.fmax(used, cases.least_stiffness / rating.stiffness)
        nearest.add(index, cases.joint_numbers, np.minimum(largest_of_joint(cases.joint_numbers, used), 1e300))
        tried[cases.joint_numbers[~rating.works]] = False
        lightest.add(index, np.flatnonzero(tried), preferred[tried])
        if tried[0]:
            working.append((preferred[0], index))
    in_order = [index for _, index in sorted(working)]
    return Ranking(offers, np.isfinite(lightest.score), lightest.offer, nearest.offer, in_order)


def severity(rating: Rating, case: int) -> tuple[bool, float]:
    """What to sort a joint's cases by, so that the worst is last."""
    return not rating.works[case], rating.utilisation[case]


def explain(rating: Rating, demand: int) -> str:
    """What stands between one connection and one load."""
    if np.isinf(rating.utilisation[demand]):
        return note_for(int(rating.flags[demand]))
    if rating.utilisation[demand] <= 1 and not rating.weldable[demand]:
        return "; ".join(why_unweldable(int(rating.flags[demand])))
    if rating.utilisation[demand] <= 1 and not rating.stiff_enough[demand]:
        return f"not rigid, at {rating.stiffness[demand] / 1e6:,.0f} kNm/rad"
    part = CHECKS[rating.critical[demand]]
    return f"{part}: {Component(rating.governed_by[demand]).text}" if part == "joint moment" else part


class Chooser:
    """Chooses among a book's connections, for joints that each have one or more load cases."""

    def __init__(self, plan: Plan, joints: Sequence[Sequence[Case]], others: Sequence[Connection] = ()) -> None:
        """`others` are connections from outside the book that will be rated too."""
        at_top = any(c.framing.at_top for c in (*others, *(entry.connection for entry in plan.entries)))
        self.plan, self.joints = plan, joints
        counts = list(map(len, joints))
        self.offers = plan.offers
        demands = demands_of(plan.method, [case for cases in joints for case in cases], at_top)
        self.demands = replace(demands, joint=np.repeat(np.arange(len(joints)), counts))
        position = {beam: index for index, beam in enumerate(plan.beams)}
        beams = np.array([position.get(cases[0].beam, -1) for cases in joints])
        position = {column: index for index, column in enumerate(plan.columns)}
        columns = np.array([position.get(cases[0].column, -1) if cases[0].column else -1 for cases in joints])
        self.listed = np.zeros((len(self.offers), len(joints)), bool)
        needs_haunch = np.array([any(case.has_sharp_end for case in cases) for cases in joints], bool)
        has_beam = cache(lambda listed: np.isin(beams, listed))
        has_column = cache(lambda listed: np.isin(columns, (-1, *listed)))
        for row, offer in enumerate(self.offers):
            self.listed[row] = has_beam(offer.beams) & (offer.connection.framing.haunched | ~needs_haunch)
        offered = self.listed.copy()
        self.for_beam = offered[: len(plan.entries)]
        for row, offer in enumerate(self.offers):  # a column from outside the book is tried with every connection
            self.listed[row] &= has_column(offer.columns)
        # So is one of the book's own that no connection for this beam is tabulated on.
        self.listed |= offered & ~self.listed.any(axis=0)

    def rank(self, wanted: Mask | bool = True, every: bool = False) -> Ranking:
        """Find the lightest offer for each of the `wanted` joints.

        With `every`, the strengthened offers are still tried only where no plain one works.
        """
        listed = self.listed & wanted
        if not every:
            return rank(self.plan, self.offers, self.demands, listed)
        plain = np.array([not offer.scheme for offer in self.offers], bool)[:, None]
        found = rank(self.plan, self.offers, self.demands, listed & plain, every)
        return found if found.solved.all() or plain.all() else rank(self.plan, self.offers, self.demands, listed, every)

    def rated(
        self, c: Connection, joints: Sequence[int], least_legs: Legs | None = None
    ) -> Iterator[tuple[int, Rating, range]]:
        """Each of those joints with that connection, and the places of its cases in the rating, which has stiffness."""
        demands = self.demands[np.flatnonzero(np.isin(self.demands.joint_numbers, joints))]
        if demands.least_stiffness is None:
            demands = replace(demands, least_stiffness=np.zeros(len(demands.beta)))
        rating = rate(self.plan.method, c, demands, classes=False, least_legs=least_legs)
        start = 0
        for joint in sorted(joints):
            yield joint, rating, range(start, start := start + len(self.joints[joint]))

    def advice(self, ranking: Ranking, wanted: Sequence[int], with_cures: bool = True) -> dict[int, tuple[str, int]]:
        """For joints that no connection suits: what governs, what would cure it if that is asked, and in which case."""
        texts = {j: (f"The book has no connection for {self.joints[j][0].beam.name}. {_TRY_SEARCH}", 0) for j in wanted}
        if not self.offers:
            return texts
        by_nearest: dict[int, list[int]] = {}
        for joint in (joint for joint in wanted if self.listed[:, joint].any()):
            by_nearest.setdefault(ranking.nearest[joint], []).append(joint)
        curable, of_column = np.zeros((2, len(self.joints)), bool)
        for index, joints in by_nearest.items():
            for joint, rating, cases in self.rated(self.offers[index].connection, joints):
                worst = max(cases, key=lambda case: (rating.beam_utilisation[case] > 1, *severity(rating, case)))
                text, curable[joint] = _nearest(self.offers[index], rating, worst)
                of_column[joint] = np.isfinite(rating.utilisation[worst]) and "column" in explain(rating, worst)
                texts[joint] = text, worst - cases.start
        if not with_cures:
            return texts
        on_columns = curable.any() and self.demands.column is not None
        cures = (self._strengthened(curable, of_column), self._next_columns(curable)) if on_columns else ()
        no_cure = f"No heavier column in the book cures it. {_TRY_SEARCH}" if on_columns else _TRY_SEARCH
        for joint in np.flatnonzero(curable).tolist():
            found = " ".join(cure[joint] for cure in cures if joint in cure) or no_cure
            texts[joint] = f"{texts[joint][0]} {found}", texts[joint][1]
        return texts

    def _strengthened(self, wanted: Mask, of_column: Mask) -> dict[int, str]:
        cures: dict[int, str] = {}
        entries = self.plan.entries
        for words, added in _CURES.items() if len(entries) == len(self.offers) else ():
            offers = [replace(e, connection=replace(e.connection, strengthening=added)) for e in entries]
            try:
                ranking = rank(self.plan, offers, self.demands, self.listed & wanted)
            except InputError:  # the method has no rules for a strengthened column
                return dict.fromkeys(np.flatnonzero(wanted & of_column).tolist(), _TRY_EUROCODE)
            cures |= _cures(ranking, [f"With {words}, {full_name(offer.connection)} works." for offer in offers])
            wanted = wanted & ~ranking.solved
        return cures

    def _next_columns(self, wanted: Mask) -> dict[int, str]:
        """For each wanted joint, the first of its `heavier_columns` on which a plain connection works."""
        cures: dict[int, str] = {}
        for serial in SERIAL_ORDER:
            if (left := wanted & ~np.isin(np.arange(len(wanted)), list(cures))).any():
                cures |= self._heavier_columns(left, serial)
        return cures

    def _heavier_columns(self, wanted: Mask, serial: int) -> dict[int, str]:
        plan = self.plan
        cures: dict[int, str] = {}
        joints = np.flatnonzero(wanted)
        demands = self.demands[np.flatnonzero(wanted[self.demands.joint_numbers])]
        demands = replace(demands, joint=np.searchsorted(joints, demands.joint_numbers))
        assert demands.column is not None
        given = [column for joint in joints.tolist() if (column := self.joints[joint][0].column)]
        masses, depths = np.array([(column.mass, column.serial_depth) for column in given]).T
        grades, places = np.unique(demands.column.grade, return_inverse=True)
        offered = self.for_beam[:, joints]
        in_order = sorted(range(len(plan.columns)), key=lambda index: plan.columns[index].mass)
        for first in range(0, len(in_order), _COLUMNS_AT_ONCE):
            # Each joint comes once for each of these columns.
            indices = in_order[first : first + _COLUMNS_AT_ONCE]
            columns = [plan.columns[index] for index in indices]
            tabulated = np.array([np.isin(indices, entry.columns) for entry in plan.entries])
            tried = offered[:, None] & tabulated[..., None] & (masses < [[column.mass] for column in columns])
            tried &= np.sign([[column.serial_depth] for column in columns] - depths) == serial
            if not tried.any():
                continue
            turn, case = np.divmod(np.arange(len(columns) * len(places)), len(places))
            sections, steels = zip(*product(columns, grades.tolist()), strict=True)
            heavier = members(sections, steels, plan.method.strengths)[turn * len(grades) + places[case]]
            every = replace(demands[case], column=heavier, joint=turn * len(joints) + demands.joint_numbers[case])
            ranking = rank(plan, list(plan.entries), every, tried.reshape(len(plan.entries), -1))
            for place in np.flatnonzero(ranking.solved).tolist():
                column, label = columns[place // len(joints)], plan.entries[ranking.lightest[place]].label
                text = f"The next column that works is {column.name}, with {label}."
                cures.setdefault(int(joints[place % len(joints)]), text)
            offered = offered & ~ranking.solved.reshape(len(columns), -1).any(axis=0)
        return cures


def _cures(ranking: Ranking, texts: list[str]) -> dict[int, str]:
    return {joint: texts[ranking.lightest[joint]] for joint in np.flatnonzero(ranking.solved).tolist()}


def _nearest(offer: Entry, rating: Rating, case: int) -> tuple[str, bool]:
    """The text, and whether another column or a stiffened one might help."""
    if np.isinf(rating.utilisation[case]):
        return f"No connection suits this joint: {explain(rating, case)}.", True
    if rating.beam_utilisation[case] > 1:
        return beam_failure(offer.connection, rating, case), False
    if rating.flags[case] & Rule.NEEDS_BUTT_WELD.bit:
        return f"No connection with fillet welds suits this joint: {Rule.NEEDS_BUTT_WELD.text}.", False
    return f"The nearest is {offer.label}, at {rating.utilisation[case]:.2f} ({explain(rating, case)}).", True


def beam_failure(c: Connection, rating: Rating, case: int) -> str:
    """Which check the beam's own section fails in that case, and what would cure it; empty if it fails none."""
    ratio = rating.beam_utilisation[case]
    if not ratio > 1:
        return ""
    if rating.beam_shear_utilisation[case] >= ratio:
        return f"The beam itself fails, at {ratio:.2f}, in shear: choose a larger beam."
    if c.framing.haunched:
        advice = "The shear decides the moment there: give the real shear, or sharp_end_moment, or a longer haunch."
        return f"The beam fails where its haunch ends, at {ratio:.2f}. {advice}"
    haunch = ", or give haunch_depth and haunch_length" if c.framing.is_eaves else ""
    return f"The beam itself fails, at {ratio:.2f}, in bending: choose a larger beam{haunch}."


def heavier_columns(plan: Plan, column: Section) -> list[Section]:
    """The book's columns that are heavier than that one, in the order in which to try them."""

    def order(other: Section) -> tuple[int, float]:
        return SERIAL_ORDER.index(int(np.sign(other.serial_depth - column.serial_depth))), other.mass

    return sorted((other for other in plan.columns if other.mass > column.mass), key=order)
