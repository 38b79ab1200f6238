"""The range of at most N connections that answers the most loads, with the least work and steel."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Codes, Floats, Index, Mask
from ..errors import InputError
from ..joint.case import Case, Load
from ..parts.connection import Connection
from ..parts.designation import connection_from, full_name, name_keys, read_connection
from ..parts.effort import fittings_mass, work
from ..parts.members import members
from ..parts.plate import connection_mass
from ..parts.strengthening import Strengthening
from ..progress import report
from ..tables.plan import Entry, Plan
from .brief import Brief
from .compression_limits import CompressionLimits
from .covering import Cover, best_cover, quick_covers
from .remedies import Remedy
from .stock_plates import at_least, layouts, one_of, pick, standard_plates, suits
from .trials import Trials

WORK_KG = 50.0  # the steel that one step of `effort.work` is taken to cost
MOST_LOADS = 400
_NOMINAL_DEPTH = 500  # mm, of the beam on which plates are put in order of mass


def catalogue_loads(plan: Plan, shares: Sequence[float], column_grade: str) -> list[Case]:
    """Each beam on each column that is as wide and has 0.6 to 4 times its moment, with a quarter of its shear.

    Where they are more than MOST_LOADS, that many are drawn by a fixed lot.
    """
    method, strength = plan.method, plan.method.beam_strength(plan.beam_members)
    column_moments = []
    if plan.columns:
        columns_in_grade = members(plan.columns, [column_grade] * len(plan.columns), method.strengths)
        column_moments = np.asarray(method.plastic_moment(columns_in_grade)).tolist()
    sides = [item for item in plan.configurations if item.beta <= 1 or len(plan.configurations) == 1]
    cases = []
    moments, shears, too_slender = np.broadcast_arrays(strength.moment, strength.shear, strength.slender)
    for beam, moment, shear, slender in zip(plan.beams, moments, shears, too_slender, strict=True):
        columns = [
            column
            for column, column_moment in zip(plan.columns, column_moments, strict=True)
            if column.b >= beam.b and 0.6 <= column_moment / moment <= 4
        ]
        for column in () if slender else columns:
            loads = [Load(share * moment / 1e6, shear / 4e3) for share in shares]
            cases += [
                Case(beam, column, plan.beam_grade, column_grade, side, plan.web_grade, load)
                for side in sides
                for load in loads
            ]
    if not cases:
        raise InputError("no column of the config is as wide as a beam with 0.6 to 4 times its moment; give a schedule")
    return [cases[index] for index in np.sort(np.random.default_rng(0).permutation(len(cases))[:MOST_LOADS])]


def schemes_for(brief: Brief) -> list[Strengthening]:
    """Plain, and then the config's own ways of strengthening; or else the usual ones in stock sizes."""
    schemes: dict[object, Strengthening] = {
        offer.scheme: offer.connection.strengthening for offer in brief.plan.offers if offer.scheme
    }
    if not schemes and brief.stock.stiffener_thicknesses:
        light, middle, heavy = (float(at_least(brief.stock.stiffener_thicknesses, size)) for size in (12, 15, 20))
        weld = "butt" if brief.plan.method.needs_infill_welds else "fillet"

        def pair(thickness: float) -> dict[str, Any]:
            leg = float(at_least(brief.stock.weld_legs, 0.6 * thickness))
            return {"compression_stiffeners": thickness, "stiffener_weld": leg}

        def plate(thickness: float) -> dict[str, Any]:
            return {"web_plates": 1, "web_plate_thickness": thickness, "web_plate_weld": weld}

        pairs = pair(heavy) | {"tension_stiffeners": heavy}
        usual = [pair(light), plate(middle), pairs, pairs | plate(heavy)]
        for number, keys in enumerate(usual):
            with suppress(InputError):
                brief.plan.method.admit(c := connection_from(name_keys("FEP,1RM20,200W12T") | keys))
                schemes[number] = c.strengthening
    return sorted(
        [Strengthening(), *schemes.values()], key=lambda scheme: work(replace(brief.template, strengthening=scheme))
    )


@dataclass(frozen=True)
class Costs:
    """The cost of each plate on each joint, as (joint, plate), with the least strengthening that it needs."""

    steel: Floats  # kg; infinite where the plate does not answer the joint
    work: Codes

    def total(self, quantities: Floats) -> Floats:
        """Steel and work together, kg, for that many of each joint."""
        return (self.steel + WORK_KG * self.work) * quantities[:, None]


class _Costing:
    """The costs of plates on joints that share a brief."""

    def __init__(self, brief: Brief, joints: Sequence[Sequence[Case]], schemes: Sequence[Strengthening]) -> None:
        trials = Trials(brief.plan.method, joints, brief.template, brief.wanted)
        self.brief, self.stock, self.trials = brief, brief.stock, trials
        every, cap_plate = np.arange(len(trials.joints)), brief.template.strengthening.cap_plate
        self._remedies = [
            Remedy("", np.zeros((1, 2)), fixed=vars(replace(scheme, cap_plate=cap_plate)) if scheme else {})
            for scheme in schemes
        ]
        self._limits = [CompressionLimits(trials, brief.stock, remedy, every) for remedy in self._remedies]

    def _could_carry(self, every: Connection, suited: Mask, from_stock: bool) -> tuple[Index, Index]:
        """The pairs of a joint and a plate whose bolts might do. A second shear row must be of use somewhere."""
        trials, (joints, plates) = self.trials, np.nonzero(suited)
        if len(joints):
            enough = trials.could_carry(pick(every, plates), joints, np.full(len(joints), np.inf))
            joints, plates = joints[enough], plates[enough]
        if not len(joints):
            return joints, plates
        c = pick(every, plates)
        enough = trials.shear_holds(c, joints)
        if from_stock and every.shear_rows > 1:
            needed = trials.pulled_below[joints] | ~trials.shear_holds(
                replace(c, shear_rows=every.shear_rows - 1), joints
            )
            enough &= np.isin(plates, plates[enough & needed])
        return joints[enough], plates[enough]

    def of_stock(self, every: Connection) -> Costs:
        """The costs of one layout's plates."""
        first = self.trials.first
        suited = suits(every, self.stock, first.beam, first.column, self.trials.serial_depth)
        return self._costs(every, suited & (every.plate_width >= first.beam.b[:, None]), from_stock=True)

    def of_book(self, entry: Entry) -> Costs:
        """The costs of one of the config's own connections."""
        beams = [self.brief.plan.beams[index] for index in entry.beams]
        listed = np.array([[cases[0].beam in beams] for cases in self.trials.joints])
        return self._costs(entry.connection, listed, from_stock=False)

    def _costs(self, every: Connection, suited: Mask, from_stock: bool) -> Costs:
        remedies, template = self._remedies[: 1 if every.strengthening else None], self.brief.template
        if template.framing.at_top:
            capped = replace(every.strengthening, cap_plate=template.strengthening.cap_plate)
            every = self.brief.framed(replace(every, framing=template.framing, strengthening=capped))
        found = Costs(np.full(suited.shape, np.inf), np.zeros(suited.shape, np.int8))
        trials, first, (joints, plates) = self.trials, self.trials.first, self._could_carry(every, suited, from_stock)
        for remedy, compression in zip(remedies, self._limits, strict=False):
            if not len(joints):
                break
            c, tried = remedy.example(pick(every, plates)), np.arange(len(joints))
            if from_stock:
                tried = np.flatnonzero(trials.could_carry(c, joints, compression.of(c, joints)[:, 0]))
            done = tried[trials.works(pick(c, tried), joints[tried], legs=self.stock.weld_legs if from_stock else ())]
            c, answered = pick(c, done), joints[done]
            steel = connection_mass(c, first.beam.h[answered]) + fittings_mass(
                c, first.beam[answered], first.column and first.column[answered]
            )
            found.steel[answered, plates[done]], found.work[answered, plates[done]] = steel, work(c) - work(template)
            joints, plates = np.delete(joints, done), np.delete(plates, done)
        return found


def _joined(parts: Sequence[Costs], rows: int) -> Costs:
    parts = [Costs(np.zeros((rows, 0)), np.zeros((rows, 0), np.int8)), *parts]
    return Costs(*(np.hstack([getattr(part, name) for part in parts]) for name in ("steel", "work")))


@dataclass(frozen=True)
class Tally:
    """What a range does for each joint."""

    connections: list[Connection]
    plate: Index  # its index among them; -1 where none answers the joint
    steel: Floats  # kg
    strengthened: Mask


@dataclass(frozen=True)
class Range:
    """A chosen range of connections, and what other sizes of range would do."""

    best: Tally
    cover: Cover
    curve: Mapping[int, Tally]  # by the number of connections added
    schemes: list[Strengthening]
    candidates: int


class _Costings:
    """The costs of plates on every joint of a job, whose roof joints have briefs of their own."""

    def __init__(self, briefs: Sequence[Brief], joints: Sequence[Sequence[Case]], schemes: list[Strengthening]) -> None:
        alike: dict[tuple[Connection, bool], list[int]] = {}
        for number, brief in enumerate(briefs):
            alike.setdefault((brief.template, brief.cut_level), []).append(number)
        self._groups = [_Costing(briefs[rows[0]], [joints[row] for row in rows], schemes) for rows in alike.values()]
        self._order = np.argsort(np.concatenate(list(alike.values())))
        self.pulled_below = any(group.trials.pulled_below.any() for group in self._groups)

    def __call__(self, costs_of: Callable[[_Costing, Any], Costs], plates: Connection | Entry) -> Costs:
        parts = [costs_of(group, plates) for group in self._groups]
        steel, effort = np.vstack([part.steel for part in parts]), np.vstack([part.work for part in parts])
        return Costs(steel[self._order], effort[self._order])


def _useful_plates(brief: Brief, costings: _Costings, joint_count: int) -> tuple[list[tuple[Connection, int]], Costs]:
    """The plates from stock that answer any joint, each as its layout's array and its place there; and their costs."""
    plates, parts = [], []
    # A second shear row is as many as a standard plate needs for shear alone.
    every_layout = [layout for layout in layouts(brief.stock, costings.pulled_below) if layout.shear_rows <= 2]
    for number, layout in enumerate(every_layout):
        report("rating every plate on every load", 0.7 * number / len(every_layout))
        if every := standard_plates(brief.plan.method, brief.stock, layout, brief.template):
            costs = costings(_Costing.of_stock, every)
            useful = np.flatnonzero(np.isfinite(costs.steel).any(axis=0))
            plates += [(every, index) for index in useful.tolist()]
            parts.append(Costs(costs.steel[:, useful], costs.work[:, useful]))
    return plates, _joined(parts, joint_count)


def _covers(costs: Floats, kept: Floats, count: int, seconds: float) -> tuple[Cover, dict[int, list[int]]]:
    """The best choice of `count` plates; and for the chart, a good choice of each of a dozen sizes."""
    sizes = sorted({*np.linspace(1, count + max(count // 2, 2), 12).round().astype(int).tolist(), count})
    by_size = dict(zip(sizes, quick_covers(costs, kept, sizes), strict=True))
    cover = best_cover(costs, kept, by_size[count], count, seconds)
    larger = [size for size in sizes if size > count]
    by_size[count] = cover.chosen
    return cover, by_size | dict(zip(larger, quick_covers(costs, kept, larger, cover.chosen), strict=True))


def _tally(connections: list[Connection], parts: list[Costs]) -> Tally:
    """Give each joint the cheapest of the connections, whose costs are those `parts` side by side."""
    joint_count = len(parts[0].steel)
    unanswered = Costs(np.full((joint_count, 1), np.inf), np.zeros((joint_count, 1), np.int8))
    costs, joints = _joined([*parts, unanswered], joint_count), np.arange(joint_count)
    best = costs.total(np.ones(joint_count)).argmin(axis=1)
    steel, answered = costs.steel[joints, best], np.isfinite(costs.steel[joints, best])
    return Tally(connections, np.where(answered, best, -1), steel, answered & (costs.work[joints, best] > 0))


def choose_range(
    brief: Brief,
    joints: Sequence[Sequence[Case]],
    briefs: Sequence[Brief],
    quantities: Floats,
    count: int,
    keep: bool,
    seconds: float,
) -> Range:
    """Choose at most `count` plates from stock. `briefs` are the joints' own, which may end the column."""
    trials = len(joints) * brief.stock.plate_count
    limits.enforce(trials, limits.RANGE_TRIALS, "loads × stock plates", "shorten the lists of [stock]")
    schemes = schemes_for(brief)
    costings = _Costings(briefs, joints, schemes)
    entries = [entry for entry in brief.plan.entries if keep and entry.columns]
    kept = _joined([costings(_Costing.of_book, entry) for entry in entries], len(joints))
    plates, new = _useful_plates(brief, costings, len(joints))
    report("choosing", 0.75)
    cover, by_size = _covers(new.total(quantities), kept.total(quantities).min(axis=1, initial=np.inf), count, seconds)
    report("chosen", 1)
    curve = {}
    for size, chosen in by_size.items():
        added = {index: read_connection(full_name(one_of(*plates[index]))) for index in chosen}
        order = sorted(chosen, key=lambda index: float(connection_mass(added[index], _NOMINAL_DEPTH)))
        connections = [entry.connection for entry in entries] + [added[index] for index in order]
        curve[size] = _tally(connections, [kept, Costs(new.steel[:, order], new.work[:, order])])
    return Range(curve[count], cover, curve, schemes[1:], len(plates))
