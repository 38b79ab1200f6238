"""The lightest of a book's connections for each of many loaded joints, and the cure where none works."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..methods.rows import Component
from ..parts.connection import Connection
from ..parts.designation import full_name
from ..parts.detailing import note_for
from ..parts.members import members
from ..parts.plate import preference
from ..parts.strengthening import Stiffeners, Strengthening
from ..working import Array
from .case import Case
from .plan import Plan
from .rating import PARTS, Demands, Rating, demands_of, rate
from .single import NO_ROOM_TO_WELD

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
    """Arrays are (connection, demand)."""

    connections: list[Connection]
    ratings: list[Rating]
    listed: Array  # the book tabulates this connection for this beam
    order: Array  # what selection sorts by; infinite where the connection does not work

    def working(self, demand: int) -> list[int]:
        column = self.order[:, demand]
        return [int(index) for index in np.argsort(column, kind="stable") if np.isfinite(column[index])]

    def nearest(self, demand: int) -> int:
        """The listed connection with the least utilisation."""
        return min(
            np.flatnonzero(self.listed[:, demand]).tolist(), key=lambda index: self.ratings[index].utilisation[demand]
        )

    @property
    def solved(self) -> Array:
        return np.isfinite(self.order).any(axis=0)


def rank(plan: Plan, demands: Demands, listed: Array, added: Strengthening | None = None) -> Ranking:
    connections = [replace(e.connection, strengthening=added) if added else e.connection for e in plan.entries]
    ratings = [rate(plan.method, c, demands) for c in connections]
    works = np.array([rating.works for rating in ratings]) & listed
    order = np.array([preference(c, demands.beam.h) for c in connections])
    return Ranking(connections, ratings, listed, np.where(works, order, np.inf))


def explain(rating: Rating, demand: int) -> str:
    """What stands between one connection and one load."""
    if np.isinf(rating.utilisation[demand]):
        return note_for(int(rating.flags[demand]))
    if rating.utilisation[demand] <= 1 and not rating.weldable[demand]:
        return NO_ROOM_TO_WELD
    part = PARTS[rating.critical[demand]]
    return f"{part}: {Component(rating.governed_by[demand]).text}" if part == "joint moment" else part


class Chooser:
    def __init__(self, plan: Plan, cases: Sequence[Case]) -> None:
        self.plan, self.cases, self.demands = plan, cases, demands_of(plan.method, cases)
        position = {beam: index for index, beam in enumerate(plan.beams)}
        beams = np.array([position.get(case.beam, -1) for case in cases])
        self.ranking = rank(plan, self.demands, np.array([np.isin(beams, entry.beams) for entry in plan.entries]))

    def advice(self, wanted: Sequence[int]) -> dict[int, str]:
        """For demands that no connection meets: what governs, and what would cure it."""
        texts, curable = {}, []
        for demand in wanted:
            texts[demand], hopeful = self._nearest(demand)
            curable += [demand] if hopeful else []
        if curable:
            stiffened, columns = self._strengthened(curable), self._heavier_columns(curable)
            for demand in curable:
                cures = [cure[demand] for cure in (stiffened, columns) if demand in cure]
                texts[demand] += " " + (" ".join(cures) or "No heavier column in the book cures it.")
        return texts

    def _nearest(self, demand: int) -> tuple[str, bool]:
        """The text, and whether another column or a stiffened one might help."""
        ranking = self.ranking
        if not ranking.listed[:, demand].any():
            return f"The book has no connection for {self.cases[demand].beam.name}.", False
        nearest = ranking.nearest(demand)
        rating, label = ranking.ratings[nearest], self.plan.entries[nearest].label
        if np.isinf(rating.utilisation[demand]):
            return f"No connection suits this joint: {explain(rating, demand)}.", True
        if rating.beam_utilisation[demand] > 1:
            return (f"The beam itself fails, at {rating.beam_utilisation[demand]:.2f}: choose a larger beam.", False)
        return (f"The nearest is {label}, at {rating.utilisation[demand]:.2f} ({explain(rating, demand)}).", True)

    def _column_governs(self, demand: int) -> bool:
        rating = self.ranking.ratings[self.ranking.nearest(demand)]
        return bool(np.isfinite(rating.utilisation[demand])) and "column" in explain(rating, demand)

    def _strengthened(self, wanted: list[int]) -> dict[int, str]:
        cures: dict[int, str] = {}
        for words, added in _CURES.items():
            left = [demand for demand in wanted if demand not in cures]
            if not left:
                break
            try:
                ranking = rank(self.plan, self.demands[left], self.ranking.listed[:, left], added)
            except InputError:  # the method has no rules for a strengthened column
                return dict.fromkeys(filter(self._column_governs, wanted), _TRY_EUROCODE)
            for position in np.flatnonzero(ranking.solved).tolist():
                lightest = ranking.connections[ranking.working(position)[0]]
                cures[left[position]] = f"With {words}, {full_name(lightest)} works."
        return cures

    def _heavier_columns(self, wanted: list[int]) -> dict[int, str]:
        plan = self.plan
        cures: dict[int, str] = {}
        for column in sorted(plan.columns, key=lambda section: section.mass):
            left = [d for d in wanted if d not in cures and self.cases[d].column.mass < column.mass]
            if not left:
                continue
            grades = [self.cases[demand].column_grade for demand in left]
            demands = replace(self.demands[left], column=members([column] * len(left), grades, plan.method.strengths))
            ranking = rank(plan, demands, self.ranking.listed[:, left])
            for position in np.flatnonzero(ranking.solved).tolist():
                label = plan.entries[ranking.working(position)[0]].label
                cures[left[position]] = f"The next column that works is {column.name}, with {label}."
        return cures
