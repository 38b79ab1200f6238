"""The search itself. For one kind of strengthening it lists the plates, bounds them, rates them, and keeps the best."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Index, Mask
from ..joint.case import Case
from ..parts.bolts import bolt_length
from ..parts.butt_welds import BUTT, LARGEST_USUAL_FILLET, is_butt
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name, read_connection
from ..parts.detailing import Rule
from ..runs import in_runs
from .brief import Brief
from .candidates import AT_ONCE, CandidateList, Candidates
from .compression_limits import CompressionLimits
from .remedies import Remedy
from .shop_habits import joint_cost
from .stock_plates import one_of, pick
from .trials import Trials

# An answer is made as it is named, and has no fitting that does not count.
BARRED = sum(
    rule.bit
    for rule in (
        Rule.LARGER_WELD,
        Rule.NARROW_STIFFENERS,
        Rule.WEAK_STIFFENERS,
        Rule.SLENDER_STIFFENERS,
        Rule.SMALL_STIFFENERS,
        Rule.SHORT_BACKING,
        Rule.IDLE_DIAGONAL,
        Rule.WEB_PLATE_IGNORED,
    )
)


@dataclass(frozen=True)
class Found:
    """A connection that works, with the kind of strengthening that it has."""

    remedy: Remedy
    connection: Connection
    cost: float  # by which it was chosen: its steel in kg, and `shop_habits`


class StockSearch:
    """Finds the lightest connection from stock for each of several joints, which each have one or more load cases."""

    def __init__(self, brief: Brief, joints: Sequence[Sequence[Case]]) -> None:
        self.brief = brief
        self.trials = Trials(brief.plan.method, joints, brief.template, brief.wanted)
        self.candidates = CandidateList(brief, self.trials)

    def lightest(self, remedy: Remedy, wanted: Mask, bounded: bool = True) -> dict[int, Found]:
        """The lightest connection with that strengthening, for each of the `wanted` joints that has one.

        Unless `bounded`, every plate is rated. That gives the same answers, and is there to test the bounds.
        """
        wanted = wanted & self.trials.can_take(remedy)
        to_beat = np.where(wanted, np.inf, 0.0)  # kg
        limits = CompressionLimits(self.trials, self.brief.stock, remedy, np.flatnonzero(wanted))
        found: dict[int, Found] = {}
        for plates in self.candidates.for_remedy(remedy, to_beat if bounded else to_beat.copy(), bounded):
            worth_rating = self._bound(plates, remedy, limits, to_beat) if bounded else _in_every_size(plates, remedy)
            for candidates in filter(len, map(self._has_bolts, worth_rating)):
                working = candidates[self.trials.works(candidates.connection, candidates.joints, BARRED)]
                if len(working):
                    found |= self._keep_best(working, remedy, to_beat)
        return found

    def _bound(
        self, plates: Candidates, remedy: Remedy, limits: CompressionLimits, to_beat: Floats
    ) -> Iterator[Candidates]:
        """Each plate with each size of the strengthening, less those that are too heavy or cannot carry the moment."""
        caps = limits.of(plates.connection, plates.joints)
        # A first, rough bound takes all the sizes that share a haunch's depth together, at the highest of their limits.
        passes = np.zeros(caps.shape, bool)
        for depth in np.unique(remedy.sizes[:, 1]):
            alike = remedy.sizes[:, 1] == depth
            c = remedy.apply(plates.connection, *remedy.sizes[alike][0])
            passes[:, alike] = self.trials.could_carry(c, plates.joints, caps[:, alike].max(axis=1))[:, None]
        for candidates, numbers, sizes in _strengthened(plates, remedy, passes):
            lighter = self._cost(candidates) < to_beat[candidates.joints]
            yield candidates[
                lighter & self.trials.could_carry(candidates.connection, candidates.joints, caps[numbers, sizes])
            ]

    def _keep_best(self, working: Candidates, remedy: Remedy, to_beat: Floats) -> dict[int, Found]:
        """Each joint's lightest, where it is lighter than any so far. `to_beat` is lowered to match."""
        cost = self._cost(working)
        by_cost = np.argsort(cost, kind="stable")
        joints, firsts = np.unique(working.joints[by_cost], return_index=True)
        best = {}
        for joint, index in zip(joints.tolist(), by_cost[firsts].tolist(), strict=True):
            if cost[index] < to_beat[joint]:
                to_beat[joint] = cost[index]
                best[joint] = Found(remedy, one_of(working.connection, index), float(cost[index]))
        return best

    def _cost(self, candidates: Candidates) -> Floats:
        members = self.trials.first[candidates.joints]
        return joint_cost(candidates.connection, members.beam, members.column)

    def _has_bolts(self, candidates: Candidates) -> Candidates:
        """Those whose bolts are no longer than the longest in stock."""
        c, column, lengths = candidates.connection, self.trials.first.column, self.brief.stock.bolt_lengths
        if not lengths:
            return candidates
        beyond = column[candidates.joints].tf + c.strengthening.backing_plates if column else c.plate_thickness
        return candidates[np.asarray(bolt_length(c.bolt, c.plate_thickness + beyond) <= lengths[-1])]

    def with_least_welds(self, c: Connection, joint: int) -> Connection:
        """The connection with the least welds that work. The search gave it legs large enough for anything.

        A butt weld comes after the usual fillets, and before any larger.
        """
        legs = self.brief.stock.weld_legs
        bottoms = [BUTT, *legs] if self.trials.pulled_below[joint] else [c.compression_weld, legs[0]]
        sets = [
            (flange, web, flange if c.reversible else bottom)
            for flange, web, bottom in itertools.product([BUTT, *legs], legs, bottoms)
            if flange <= c.flange_weld and web <= c.web_weld and bottom <= c.compression_weld
        ]
        trials = Legs(*np.array(list(dict.fromkeys(sets))).T)
        smaller = replace(c, **vars(trials))
        works = self.trials.works(smaller, np.full(len(np.asarray(trials.web_weld)), joint), BARRED)
        welding = sum(np.where(is_butt(leg), LARGEST_USUAL_FILLET + 1, leg) ** 2 for leg in trials)
        least = one_of(smaller, int(np.where(works, welding, np.inf).argmin())) if works.any() else c
        return read_connection(full_name(least))


def _strengthened(plates: Candidates, remedy: Remedy, chosen: Mask) -> Iterator[tuple[Candidates, Index, Index]]:
    """The `chosen` pairs of a plate and a size of strengthening, in batches, with the number of each."""
    for pairs in in_runs(np.flatnonzero(chosen), AT_ONCE):
        numbers, sizes = np.divmod(pairs, len(remedy.sizes))
        c = remedy.apply(pick(plates.connection, numbers), *remedy.sizes[sizes].T)
        yield Candidates(c, plates.joints[numbers]), numbers, sizes


def _in_every_size(plates: Candidates, remedy: Remedy) -> Iterator[Candidates]:
    every = np.ones((len(plates), len(remedy.sizes)), bool)
    return (candidates for candidates, _, _ in _strengthened(plates, remedy, every))
