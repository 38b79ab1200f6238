"""Making a searched job from fewer kinds of plate, bolt and weld, where that costs little steel.

Each joint keeps its strengthening. It may take any plate and any set of welds that the search chose for another.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ..arrays import Floats
from ..parts.butt_welds import BEARING_LEG, is_butt
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.framing import Framing
from ..parts.plate import cut_plate, stock_length
from .brief import Brief, brief_for
from .choosing import searched_side, stated_side
from .lightest import BARRED
from .pairs import Side, Workable, settled
from .scheduled_joints import ScheduledJoint
from .shop_habits import DEPARTURE_KG, joint_cost
from .take_off import stock_bolt_length
from .trials import Trials, Wanted

# What it costs a job to have one more kind of each, in kg of steel.
_KIND_KG = {"plate": 40.0, "bolt": 250.0, "welds": 120.0}
_WELD_KG = 0.004  # for each mm² of the squares of a joint's three legs
_MOST_DEARER = 1.4  # times the steel of a joint's own best connection
_MOST_PLATES, _MOST_WELD_SETS = 60, 24  # that are tried on other joints, the commonest first
Kind = tuple[str, object]


@dataclass(frozen=True)
class _Option:
    """A connection that works on one joint."""

    connection: Connection
    cost: float  # for the joint's whole quantity, kg
    kinds: tuple[Kind, ...]


def _legs(c: Connection) -> tuple[float, ...]:
    return tuple(map(float, c.legs))


def _plate_alone(c: Connection) -> Connection:
    return replace(c.on_plain_column().with_legs(Legs(10.0, 8.0, 10.0)), framing=Framing(turned=c.framing.turned))


def _weld_sets(connections: Sequence[Connection]) -> list[tuple[float, ...]]:
    """The sets in use, and then those that would each do for two of them."""
    used = [legs for legs, _ in Counter(map(_legs, connections)).most_common()]
    fillets = [legs for legs in used if not any(map(is_butt, legs))]
    for_two = [tuple(map(max, first, second)) for first, second in combinations(fillets, 2)]
    return list(dict.fromkeys([*used, *for_two]))[:_MOST_WELD_SETS]


class _Group:
    """Joints that share a brief, a strengthening and a framing, so that a plate is tried on them all at once."""

    def __init__(self, joints: list[ScheduledJoint], brief: Brief) -> None:
        self.joints, self.brief = joints, brief
        self.chosen = [joint.connection for joint in joints if joint.connection]
        self.trials = Trials(brief.plan.method, [joint.cases for joint in joints], brief.template, brief.wanted)
        self.workable = Workable(self.trials)

    def cost(self, c: Connection) -> Floats:
        """The cost of that connection on each joint."""
        return joint_cost(c, self.trials.first.beam, self.trials.first.column)

    def option(self, number: int, c: Connection) -> _Option:
        """That connection as an option for one of the joints."""
        joint, case = self.joints[number], self.trials.joints[number][0]
        length = stock_bolt_length(stock_length(c, case.column), self.brief.stock.bolt_lengths)
        kinds = ("plate", cut_plate(c, case.beam)), ("bolt", (c.bolt.name, c.bolt.grade, length)), ("welds", _legs(c))
        welding = _WELD_KG * sum(leg**2 for leg in _legs(c))
        return _Option(c, (float(self.cost(c)[number]) + welding) * max(joint.quantity, 1), kinds)

    def _is_in_stock(self, c: Connection, number: int) -> bool:
        stock, case = self.brief.stock, self.trials.joints[number][0]
        sizes = (
            (c.bolt.name, stock.bolts),
            (c.bolt.grade, stock.bolt_classes),
            (c.plate_width, stock.plate_widths),
            (c.plate_thickness, stock.plate_thicknesses),
            (c.plate_grade, stock.plate_grades),
            (c.gauge, stock.gauges),
            *((pitch, stock.pitches) for pitch in c.pitches() if pitch is c.pitch),
        )
        has_bolts = not stock.bolt_lengths or stock_length(c, case.column) <= stock.bolt_lengths[-1]
        widest = max(case.column.b if case.column else np.inf, float(self.chosen[number].plate_width))
        suits = case.beam.b <= c.plate_width <= widest and (c.bolt.d > 16 or case.beam.serial_depth <= stock.m16_up_to)
        return bool(suits) and has_bolts and all(size in listed for size, listed in sizes)

    def options(self, plates: Sequence[Connection], weld_sets: Floats) -> Iterator[tuple[ScheduledJoint, _Option]]:
        """Each of those plates with each set of welds, on each joint where it works and costs little more."""
        own = np.array([self.cost(c)[number] for number, c in enumerate(self.chosen)])
        dearest = own + (_MOST_DEARER - 1) * (own % DEPARTURE_KG)
        for plate in plates:
            c = replace(plate, strengthening=self.chosen[0].strengthening, framing=self.chosen[0].framing)
            c = self.brief.framed(c)
            cheap = [
                number for number in np.flatnonzero(self.cost(c) <= dearest).tolist() if self._is_in_stock(c, number)
            ]
            if plate.framing.turned != c.framing.turned or not cheap:
                continue
            flange, _, bottom = weld_sets.T
            may_have = self.trials.pulled_below[cheap, None] | (~is_butt(bottom) & (bottom <= BEARING_LEG))
            rows, sets = np.nonzero(may_have & ((flange == bottom) | (not c.reversible)))
            numbers = np.array(cheap)[rows]
            works = self.trials.works(replace(c, **vars(Legs(*weld_sets[sets].T))), numbers, BARRED)
            for number, legs in zip(numbers[works].tolist(), weld_sets[sets[works]].tolist(), strict=True):
                yield self.joints[number], self.option(number, replace(c, **vars(Legs(*legs))))


class _Job:
    """Each joint's options, and the one that it has at present."""

    def __init__(self, groups: Sequence[_Group]) -> None:
        self.current = {
            joint: group.option(number, group.chosen[number])
            for group in groups
            for number, joint in enumerate(group.joints)
        }
        self._options = {joint: [option] for joint, option in self.current.items()}
        self._sides = {
            joint: searched_side(group.workable, number, [], group.brief)
            for group in groups
            for number, joint in enumerate(group.joints)
        }
        connections = [option.connection for option in self.current.values()]
        plates = [plate for plate, _ in Counter(map(_plate_alone, connections)).most_common(_MOST_PLATES)]
        for group in groups:
            for joint, option in group.options(plates, np.array(_weld_sets(connections))):
                self._options[joint].append(option)

    @staticmethod
    def _total(chosen: dict[ScheduledJoint, _Option]) -> float:
        kinds = {kind for option in chosen.values() for kind in option.kinds}
        return sum(option.cost for option in chosen.values()) + sum(_KIND_KG[what] for what, _ in kinds)

    def _without(self, dropped: set[Kind]) -> dict[ScheduledJoint, _Option] | None:
        """The choices, with each joint that has one of those kinds moved to its best option that has none."""
        chosen = {joint: option for joint, option in self.current.items() if dropped.isdisjoint(option.kinds)}
        in_use = {kind for option in chosen.values() for kind in option.kinds}
        left = {
            j: [o for o in self._options[j] if dropped.isdisjoint(o.kinds)] for j in self.current if j not in chosen
        }
        for joint in sorted(left, key=lambda joint: len(left[joint])):  # the others may then follow the fussiest
            if not left[joint]:
                return None
            chosen[joint] = min(left[joint], key=lambda o: o.cost + sum(_KIND_KG[k[0]] for k in {*o.kinds} - in_use))
            in_use |= {*chosen[joint].kinds}
        return {joint: chosen[joint] for joint in self.current}

    def settled_pair(self, joint: ScheduledJoint, chosen: dict[ScheduledJoint, _Option]) -> list[Connection] | None:
        """The connections of the joint and its opposite on their shared column; None if they do not work together."""
        assert joint.opposite
        sides: list[Side] = [self._sides.get(side) or stated_side(side, side.cases) for side in (joint, joint.opposite)]
        both = [chosen[side].connection if side in chosen else side.stated for side in (joint, joint.opposite)]
        return settled(sides, list(filter(None, both)))

    def _drop(self, kinds: set[Kind]) -> bool:
        """Do without those kinds, if that lowers the job's cost. Returns whether it did."""
        while (chosen := self._without(kinds)) and self._total(chosen) < self._total(self.current) - 1e-6:
            moved = (joint for joint in chosen if joint.opposite and chosen[joint] is not self.current[joint])
            if not (misfit := next((joint for joint in moved if not self.settled_pair(joint, chosen)), None)):
                self.current = chosen
                return True
            self._options[misfit].remove(chosen[misfit])
        return False

    def simplify(self) -> None:
        """Drop kinds, the rarest first and then two at a time, until none is worth dropping."""
        while True:
            counts = Counter(kind for option in self.current.values() for kind in option.kinds)
            kinds = [kind for kind, _ in reversed(counts.most_common())]
            few = [kind for kind in kinds if kind[0] != "plate"]
            in_twos = [{first, second} for first, second in combinations(few, 2) if first[0] == second[0]]
            dropped = [self._drop(trial) for trial in (*({kind} for kind in kinds), *in_twos)]
            if not any(dropped):
                return


def use_fewer_kinds(joints: Sequence[ScheduledJoint], wanted: Wanted) -> None:
    """Move searched joints to plates, bolts and welds that others in the job already have."""
    alike: dict[tuple, list[ScheduledJoint]] = {}
    for joint in joints:
        if (c := joint.connection) and joint.sound_rows and not joint.stated:
            shared = c.strengthening, replace(c.framing, column_top=None), joint.cases[0].web_grade
            alike.setdefault((joint.plan, *joint.changes.items(), *shared), []).append(joint)
    if sum(map(len, alike.values())) < 2:
        return
    job = _Job([_Group(group, brief_for(group[0].plan, group[0].changes, wanted)) for group in alike.values()])
    job.simplify()
    final = {joint: option.connection for joint, option in job.current.items()}
    for joint in (joint for joint in job.current if joint.opposite):
        both = job.settled_pair(joint, job.current)
        assert both and joint.opposite, "each move was checked with its opposite"
        final[joint], final[joint.opposite] = both
    for joint, c in final.items():
        joint.connection, joint.label = c, full_name(c)
