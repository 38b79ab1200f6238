"""Choosing the two connections of one column together, for the least work on the column and then the least steel."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, product

import numpy as np

from ..arrays import Mask
from ..joint.as_fabricated import as_fabricated_for
from ..joint.case import Case
from ..joint.rating import Rating
from ..joint.shared_column import is_same_depth, on_one_column, shared_column, shared_strengthening
from ..parts.connection import Connection
from ..parts.effort import work
from ..parts.strengthening import Strengthening
from .trials import Trials

_MOST_TRIES = 30  # pairs of plates, with one set of fittings


class Workable:
    """Which of many joints a connection works on, remembered for each connection."""

    def __init__(self, trials: Trials) -> None:
        self.trials = trials
        self.on: Callable[[Connection], Mask] = cache(lambda c: trials.works(c, np.arange(len(trials.joints))))


@dataclass(frozen=True)
class Side:
    """One beam of a column, and the connections to choose from. Any of their plates may take any of their fittings."""

    workable: Workable
    number: int  # among its joints
    offers: Sequence[Connection]
    cost: Callable[[Connection], float]  # in kg, or what is worth as much
    legs: Sequence[float] = ()  # if any are given, no other weld may be needed
    keeps_its_welds: bool = False

    @property
    def cases(self) -> Sequence[Case]:
        """Its load cases."""
        return self.workable.trials.joints[self.number]

    @property
    def schemes(self) -> list[Strengthening]:
        """The ways in which its column may be strengthened."""
        return list(dict.fromkeys(c.strengthening for c in self.offers))

    def working(self, scheme: Strengthening) -> list[Connection]:
        """The plates that work with that strengthening, the cheapest first."""
        plates = dict.fromkeys(replace(c, strengthening=scheme) for c in self.offers)
        return sorted((c for c in plates if self.workable.on(c)[self.number]), key=self.cost)

    def rated(self, c: Connection, far_arms: tuple[float, float] | None = None) -> Rating | None:
        """The rating of all its cases with that connection; None unless it works in every one."""
        trials = self.workable.trials
        alone = Trials(trials.method, [with_far_arms(self.cases, far_arms)], trials.template, trials.wanted)
        ((_, rating, acceptable),) = alone.rated(c, np.zeros(1, int))
        in_stock = not self.legs or {*rating.legs_of(0)} <= {*self.legs, *map(float, c.legs)}
        grows = self.keeps_its_welds and rating.as_made(c, 0) != c
        return rating if (rating.works & acceptable).all() and in_stock and not grows else None


def with_far_arms(cases: Sequence[Case], arms: tuple[float, float] | None) -> list[Case]:
    """The cases, with the lever arms of the connection on the far side."""
    return [replace(case, far_side=case.far_side and replace(case.far_side, arms=arms)) for case in cases]


def arms_of(rating: Rating, cases: slice = slice(None)) -> tuple[float, float]:
    """The least and the greatest lever arm that a joint's rows have in any of those cases, mm."""
    return float(rating.arms[0][cases].min()), float(rating.arms[1][cases].max())


def _depths(sides: Sequence[Side], both: Sequence[Connection]) -> list[float]:
    return [float(c.framing.depth(side.cases[0].beam.h)) for side, c in zip(sides, both, strict=True)]


def settled(sides: Sequence[Side], chosen: Sequence[Connection]) -> list[Connection] | None:
    """The two connections with the column that they share; None unless both then work, and nothing clashes."""
    both, arms, made = on_one_column(chosen, _depths(sides, chosen)), [], []
    for side, c in zip(sides, both, strict=True):
        if not (rating := side.rated(c)):
            return None
        arms.append(arms_of(rating))
        made.append(as_fabricated_for(side.workable.trials.method, rating.as_made(c, 0), side.cases[0]))
    if shared_column(made).clashes:
        return None
    return both if all(side.rated(c, far) for side, c, far in zip(sides, both, arms[::-1], strict=True)) else None


def column_work(sides: Sequence[Side], schemes: Sequence[Strengthening]) -> int:
    """The work of both sides' strengthening, with what they share counted once."""
    plain = replace(sides[0].offers[0], reversible=False, strengthening=Strengthening())
    first, second = schemes
    at_own_level = None if is_same_depth(*(side.cases[0].beam.h for side in sides)) else second.compression_stiffeners
    besides = Strengthening(compression_stiffeners=at_own_level, backing_plates=second.backing_plates)
    return sum(work(replace(plain, strengthening=added)) - work(plain) for added in (first, besides))


def _scheme_pairs(sides: Sequence[Side]) -> Iterator[list[tuple[Strengthening, ...]]]:
    """Each way to strengthen the column for both sides, in groups of equal work, the least first."""
    same_depth = is_same_depth(*(side.cases[0].beam.h for side in sides))
    every = (tuple(shared_strengthening(both, same_depth)) for both in product(*(side.schemes for side in sides)))
    by_work = {schemes: column_work(sides, schemes) for schemes in every}
    for _, group in groupby(sorted(by_work, key=by_work.__getitem__), by_work.__getitem__):
        yield list(group)


def _order(sides: Sequence[Side], both: Sequence[Connection]) -> tuple[float, list[str]]:
    """What to sort pairs by. Ties go by the sides' own facts, so that it does not matter which side is first."""
    cost = round(sum(side.cost(c) for side, c in zip(sides, both, strict=True)), 6)
    return cost, sorted(
        repr((side.cases[0].beam.name, side.cases[0].load, c)) for side, c in zip(sides, both, strict=True)
    )


def choose_pair(sides: Sequence[Side], plain_only: bool = False) -> list[Connection] | None:
    """The two connections with the least work on their column, and then the least cost; None if no pair works."""
    for equal_work in _scheme_pairs(sides):
        found = []
        for schemes in equal_work:
            first = sides[0].working(schemes[0])[:_MOST_TRIES]
            every = product(first, sides[1].working(schemes[1])[:_MOST_TRIES] if first else ())
            cheapest = sorted(every, key=lambda both: sum(side.cost(c) for side, c in zip(sides, both, strict=True)))
            in_order = sorted(cheapest[: 2 * _MOST_TRIES], key=lambda both: _order(sides, both))[:_MOST_TRIES]
            found += [next(filter(None, (settled(sides, both) for both in in_order)), None)]
        if working := list(filter(None, found)):
            return min(working, key=lambda both: _order(sides, both))
        if plain_only:
            break
    return None
