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
from ..parts.members import members
from ..parts.plate import preference
from ..parts.strengthening import Stiffeners, Strengthening
from ..tables.plan import Plan
from ..working import Array

_COMPRESSION, _TENSION = Stiffeners(15.0), Stiffeners(10.0)
_TRY_EUROCODE = "Strengthening the column would help; method en1993 can check that."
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
    """Arrays are (connection, joint)."""

    connections: list[Connection]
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
        return self.order.argmin(axis=0)


def rank(
    plan: Plan, demands: Demands, listed: Array, added: Strengthening | None = None, every: bool = False
) -> Ranking:
    """`listed` says which connections to try on which joints. Unless `every`, none is tried where a lighter works."""
    connections = [replace(e.connection, strengthening=added) if added else e.connection for e in plan.entries]
    depths = np.zeros(listed.shape[1])
    depths[demands.joint] = demands.beam.h
    preferences = np.array([preference(c, depths) for c in connections])
    found = Ranking(connections, np.full(listed.shape, np.nan), np.full(listed.shape, np.inf))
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

    def __init__(self, plan: Plan, joints: Sequence[Sequence[Case]]) -> None:
        self.plan, self.joints = plan, joints
        counts = list(map(len, joints))
        demands = demands_of(plan.method, [case for cases in joints for case in cases])
        self.demands = replace(demands, joint=np.repeat(np.arange(len(joints)), counts))
        position = {beam: index for index, beam in enumerate(plan.beams)}
        beams = np.array([position.get(cases[0].beam, -1) for cases in joints])
        self.listed = np.array([np.isin(beams, entry.beams) for entry in plan.entries])

    def rank(self, wanted: Array = True, every: bool = False) -> Ranking:
        return rank(self.plan, self.demands, self.listed & wanted, every=every)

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
        texts = {j: (f"The book has no connection for {self.joints[j][0].beam.name}.", 0) for j in wanted}
        by_nearest: dict[int, list[int]] = {}
        nearest = np.nan_to_num(ranking.utilisation, nan=np.inf, posinf=1e300).argmin(axis=0)
        for joint in (joint for joint in wanted if self.listed[:, joint].any()):
            by_nearest.setdefault(nearest[joint], []).append(joint)
        curable, of_column = np.zeros((2, len(self.joints)), bool)
        for index, joints in by_nearest.items():
            for joint, rating, cases in self.rated(ranking.connections[index], joints):
                worst = max((rating.beam_utilisation[case] > 1, rating.utilisation[case], case) for case in cases)[-1]
                text, curable[joint] = _nearest(self.plan.entries[index].label, rating, worst)
                of_column[joint] = np.isfinite(rating.utilisation[worst]) and "column" in explain(rating, worst)
                texts[joint] = text, worst - cases.start
        cures = (self._strengthened(curable, of_column), self._heavier_columns(curable)) if curable.any() else ()
        for joint in np.flatnonzero(curable).tolist():
            found = (
                " ".join(cure[joint] for cure in cures if joint in cure) or "No heavier column in the book cures it."
            )
            texts[joint] = f"{texts[joint][0]} {found}", texts[joint][1]
        return texts

    def _strengthened(self, wanted: Array, of_column: Array) -> dict[int, str]:
        cures: dict[int, str] = {}
        for words, added in _CURES.items():
            try:
                ranking = rank(self.plan, self.demands, self.listed & wanted, added)
            except InputError:  # the method has no rules for a strengthened column
                return dict.fromkeys(np.flatnonzero(wanted & of_column).tolist(), _TRY_EUROCODE)
            cures |= _cures(ranking, [f"With {words}, {full_name(c)} works." for c in ranking.connections])
            wanted = wanted & ~ranking.solved
        return cures

    def _heavier_columns(self, wanted: Array) -> dict[int, str]:
        plan = self.plan
        cures: dict[int, str] = {}
        masses = np.array([cases[0].column.mass for cases in self.joints])
        grades, places = np.unique(self.demands.column.grade, return_inverse=True)
        for column in sorted(plan.columns, key=lambda section: section.mass):
            heavier = members([column] * len(grades), grades.tolist(), plan.method.strengths)[places]
            ranking = rank(plan, replace(self.demands, column=heavier), self.listed & wanted & (masses < column.mass))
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
