"""The lightest of a book's connections for each of many loaded joints, and the cure where none works."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..joint.case import Case
from ..joint.rating import PARTS, Demands, Rating, demands_of, rate
from ..joint.worked import NO_ROOM_TO_WELD
from ..methods.rows import Component
from ..parts.connection import Connection
from ..parts.designation import full_name
from ..parts.detailing import note_for
from ..parts.effort import preference
from ..parts.members import members
from ..parts.strengthening import Stiffeners, Strengthening
from ..tables.plan import Entry, Plan
from ..working import Array

_COMPRESSION, _TENSION = Stiffeners(15.0), Stiffeners(10.0)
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


@dataclass(frozen=True)
class Ranking:
    """Arrays are (offer, joint)."""

    offers: list[Entry]
    utilisation: Array  # in the joint's worst case; NaN where it was not tried
    order: Array  # what selection sorts by; infinite where the connection does not work

    def working(self, joint: int) -> list[int]:
        column = self.order[:, joint]
        return [int(index) for index in np.argsort(column, kind="stable") if np.isfinite(column[index])]

    @property
    def solved(self) -> Array:
        return np.isfinite(self.order).any(axis=0)

    @property
    def lightest(self) -> Array:
        return self.order.argmin(axis=0) if self.offers else np.zeros(self.order.shape[1], int)


def rank(plan: Plan, offers: list[Entry], demands: Demands, listed: Array, every: bool = False) -> Ranking:
    """`listed` says which offers to try on which joints. Unless `every`, none is tried where a lighter works."""
    connections = [offer.connection for offer in offers]
    depths = np.zeros(listed.shape[1])
    depths[demands.joint] = demands.beam.h
    preferences = np.array(
        [
            preference(c, depths) if any_ else np.zeros(len(depths))
            for c, any_ in zip(connections, listed.any(axis=1), strict=True)
        ]
    ).reshape(listed.shape)
    found = Ranking(offers, np.full(listed.shape, np.nan), np.full(listed.shape, np.inf))
    best = np.full(len(depths), np.inf)
    for index in np.argsort(preferences.mean(axis=1), kind="stable"):
        tried = listed[index] & (every | (preferences[index] <= best))
        if tried.any():
            own = demands[np.flatnonzero(tried[demands.joint])]
            rating = rate(plan.method, connections[index], own, classes=False)
            np.fmax.at(found.utilisation[index], own.joint, rating.utilisation)
            tried[own.joint[~rating.works]] = False
            found.order[index, tried] = preferences[index, tried]
            best = np.minimum(best, found.order[index])
    return found


def explain(rating: Rating, demand: int) -> str:
    """What stands between one connection and one load."""
    if np.isinf(rating.utilisation[demand]):
        return note_for(int(rating.flags[demand]))
    if rating.utilisation[demand] <= 1 and not rating.weldable[demand]:
        return NO_ROOM_TO_WELD
    part = PARTS[rating.critical[demand]]
    return f"{part}: {Component(rating.governed_by[demand]).text}" if part == "joint moment" else part


class Chooser:
    """For joints that each have one or more load cases."""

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
        for row, offer in enumerate(self.offers):
            self.listed[row] = np.isin(beams, offer.beams) & (offer.connection.framing.haunched | ~needs_haunch)
        offered = self.listed.copy()
        self.for_beam = offered[: len(plan.entries)]
        for row, offer in enumerate(self.offers):  # a column from outside the book is tried with every connection
            self.listed[row] &= np.isin(columns, (-1, *offer.columns))
        # So is one of the book's own that no connection for this beam is tabulated on.
        self.listed |= offered & ~self.listed.any(axis=0)

    def rank(self, wanted: Array = True, every: bool = False) -> Ranking:
        """With `every`, the strengthened offers are still tried only where no plain one works."""
        listed = self.listed & wanted
        if not every:
            return rank(self.plan, self.offers, self.demands, listed)
        plain = np.array([not offer.way for offer in self.offers], bool)[:, None]
        found = rank(self.plan, self.offers, self.demands, listed & plain, every)
        return found if found.solved.all() or plain.all() else rank(self.plan, self.offers, self.demands, listed, every)

    def rated(self, c: Connection, joints: Sequence[int]) -> Iterator[tuple[int, Rating, range]]:
        """Each of those joints with that connection, and the places of its cases in the rating."""
        rating = rate(
            self.plan.method, c, self.demands[np.flatnonzero(np.isin(self.demands.joint, joints))], classes=False
        )
        start = 0
        for joint in sorted(joints):
            yield joint, rating, range(start, start := start + len(self.joints[joint]))

    def advice(self, ranking: Ranking, wanted: Sequence[int]) -> dict[int, tuple[str, int]]:
        """For joints that no connection suits: what governs and what would cure it, and in which case."""
        texts = {j: (f"The book has no connection for {self.joints[j][0].beam.name}. {_TRY_SEARCH}", 0) for j in wanted}
        if not self.offers:
            return texts
        by_nearest: dict[int, list[int]] = {}
        nearest = np.nan_to_num(ranking.utilisation, nan=np.inf, posinf=1e300).argmin(axis=0)
        for joint in (joint for joint in wanted if self.listed[:, joint].any()):
            by_nearest.setdefault(nearest[joint], []).append(joint)
        curable, of_column = np.zeros((2, len(self.joints)), bool)
        for index, joints in by_nearest.items():
            for joint, rating, cases in self.rated(self.offers[index].connection, joints):
                worst = max((rating.beam_utilisation[case] > 1, rating.utilisation[case], case) for case in cases)[-1]
                text, curable[joint] = _nearest(self.offers[index].label, rating, worst)
                of_column[joint] = np.isfinite(rating.utilisation[worst]) and "column" in explain(rating, worst)
                texts[joint] = text, worst - cases.start
        on_columns = curable.any() and self.demands.column is not None
        cures = (self._strengthened(curable, of_column), self._heavier_columns(curable)) if on_columns else ()
        no_cure = "No heavier column in the book cures it. " * bool(on_columns) + _TRY_SEARCH
        for joint in np.flatnonzero(curable).tolist():
            found = " ".join(cure[joint] for cure in cures if joint in cure) or no_cure
            texts[joint] = f"{texts[joint][0]} {found}", texts[joint][1]
        return texts

    def _strengthened(self, wanted: Array, of_column: Array) -> dict[int, str]:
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

    def _heavier_columns(self, wanted: Array) -> dict[int, str]:
        plan = self.plan
        cures: dict[int, str] = {}
        assert self.demands.column is not None
        masses = np.array([cases[0].column.mass for cases in self.joints if cases[0].column])
        grades, places = np.unique(self.demands.column.grade, return_inverse=True)
        for index, column in sorted(enumerate(plan.columns), key=lambda pair: pair[1].mass):
            tried = (
                self.for_beam & wanted & (masses < column.mass) & np.array([[index in e.columns] for e in plan.entries])
            )
            heavier = members([column] * len(grades), grades.tolist(), plan.method.strengths)[places]
            ranking = rank(plan, list(plan.entries), replace(self.demands, column=heavier), tried)
            cures |= _cures(
                ranking, [f"The next column that works is {column.name}, with {e.label}." for e in plan.entries]
            )
            wanted = wanted & ~ranking.solved
        return cures


def _cures(ranking: Ranking, texts: list[str]) -> dict[int, str]:
    lightest = ranking.lightest
    return {joint: texts[lightest[joint]] for joint in np.flatnonzero(ranking.solved).tolist()}


def _nearest(label: str, rating: Rating, case: int) -> tuple[str, bool]:
    """The text, and whether another column or a stiffened one might help."""
    if np.isinf(rating.utilisation[case]):
        return f"No connection suits this joint: {explain(rating, case)}.", True
    if rating.beam_utilisation[case] > 1:
        return f"The beam itself fails, at {rating.beam_utilisation[case]:.2f}: choose a larger beam.", False
    return f"The nearest is {label}, at {rating.utilisation[case]:.2f} ({explain(rating, case)}).", True
