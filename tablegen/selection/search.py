"""Designing a connection from stock: the least work, and then the least steel."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..joint.case import Case
from ..joint.rating import rate
from ..parts.connection import Connection
from ..parts.designation import FRAMING_KEYS, connection_from, full_name, name_keys, read_connection
from ..parts.detailing import Rule
from ..parts.effort import fittings_mass
from ..parts.framing import LEVEL_WITH_PLATE
from ..parts.plate import connection_mass
from ..parts.sections import Section
from ..parts.stock import Stock, read_stock
from ..progress import report
from ..tables.plan import Plan
from ..working import Array
from .ranking import explain
from .stock_plates import layouts, one_of, pick, standard_plates, suits, tailored
from .trials import Remedy, Trials, Wanted, remedies

# A connection's key that narrows the stock to one size.
_STOCK_KEYS = {
    "bolt": "bolts",
    "bolt_class": "bolt_classes",
    "plate_width": "plate_widths",
    "plate_thickness": "plate_thicknesses",
    "plate_grade": "plate_grades",
    "gauge": "gauges",
    "pitch": "pitches",
}
# An answer is made as it is named, and has no fitting that does not count.
BARRED = sum(
    rule.bit
    for rule in (
        Rule.NARROW_STIFFENERS,
        Rule.WEAK_STIFFENERS,
        Rule.SLENDER_STIFFENERS,
        Rule.SMALL_STIFFENERS,
        Rule.SHORT_BACKING,
        Rule.IDLE_DIAGONAL,
        Rule.WEB_PLATE_IGNORED,
    )
)
_AS_NAMED = BARRED | Rule.LARGER_WELD.bit
_JOINTS_AT_ONCE = 60


@dataclass(frozen=True)
class Brief:
    """What the search may choose from, and what it must keep."""

    plan: Plan
    stock: Stock
    template: Connection
    cut_level: bool  # the column ends level with whichever plate is chosen
    wanted: Wanted

    @cached_property
    def remedies(self) -> list[Remedy]:
        return remedies(self.plan.method, self.stock, self.template)

    def framed(self, c: Connection) -> Connection:
        return replace(c, framing=replace(c.framing, column_top=c.top_overhang)) if self.cut_level else c


def brief_for(plan: Plan, changes: Mapping[str, Any], wanted: Wanted) -> Brief:
    """`changes` are the keys that the user gives for this joint; they replace those of the whole config."""
    changes = {**plan.shared, **changes}
    kept = {key: value for key, value in changes.items() if key in (*FRAMING_KEYS, "cap_plate")}
    if chosen := changes.keys() - {*kept, *_STOCK_KEYS, "k_wc", "web_grade"}:
        raise InputError(
            f"the search chooses {', '.join(sorted(chosen))} itself; leave that out, or name the connection"
        )
    template = connection_from(name_keys("FEP,1RM20,1500W20T") | kept)
    plan.method.admit(template)
    narrowed = {name: changes[key] for key, name in _STOCK_KEYS.items() if key in changes}
    stock = read_stock({**plan.stock, **narrowed}, plan.method.options.get("annex", "uk"), plan.method.strengths)
    return Brief(plan, stock, template, str(kept.get("column_top")).strip().lower() == LEVEL_WITH_PLATE, wanted)


@dataclass(frozen=True)
class Found:
    remedy: Remedy
    connection: Connection
    steel: float  # kg, by which it was chosen


@dataclass
class Designs:
    """For one joint."""

    found: list[Found] = field(default_factory=list)  # best first
    heavier_column: tuple[Section, Connection] | None = None
    obstacle: str = ""

    @property
    def alternative(self) -> str:
        if not self.heavier_column:
            return ""
        column, c = self.heavier_column
        return f"The lightest heavier column that needs no strengthening is {column.name}, with {full_name(c)}."


class Search:
    def __init__(self, brief: Brief, joints: Sequence[Sequence[Case]]) -> None:
        self.brief, self.method = brief, brief.plan.method
        self.trials = Trials(self.method, joints, brief.template, brief.wanted)
        self._plates: dict[float, list[tuple[Connection, Array]]] = {}
        self._bolted: dict[int, Array] = {}

    def plates(self, haunch: float = 0) -> list[tuple[Connection, Array]]:
        """For each layout, the plates that suit the joints, each with its joint. `haunch` makes room for more rows."""
        if haunch not in self._plates:
            self._plates[haunch] = list(self._suitable(haunch))
        return self._plates[haunch]

    def _suitable(self, haunch: float) -> Iterator[tuple[Connection, Array]]:
        trials, first, stock = self.trials, self.trials.first, self.brief.stock
        unlimited = np.full(len(trials.joints), np.inf)
        short_of_shear: dict[object, Array] = {}  # by the layout with one shear row fewer
        for layout in layouts(stock, bool(trials.pulled_below.any())):
            # A further shear row helps only against shear, or a moment that pulls on it.
            needs = short_of_shear.get(
                replace(layout, shear_rows=layout.shear_rows - 1), np.zeros(len(unlimited), bool)
            )
            needs = trials.pulled_below if layout.reversible else needs | (layout.shear_rows == 1)
            if not needs.any() or not (every := standard_plates(self.method, stock, layout, self.brief.template)):
                continue
            deeper = replace(first.beam, h=first.beam.h + haunch)
            joints, plates = np.nonzero(suits(every, stock, deeper, first.column, trials.serial_depth) & needs[:, None])
            if not len(joints):
                continue
            c = self.brief.framed(
                tailored(self.method, stock, pick(every, plates), first.beam[joints], trials.pulled_below[joints])
            )
            holds = (
                trials.shear_holds(c, joints) if not haunch else np.zeros(len(joints), bool) | (layout.shear_rows > 2)
            )
            short_of_shear[layout] = trials.pulled_below | np.isin(np.arange(len(unlimited)), joints[~holds])
            yield c, joints

    def _steel(self, c: Connection, joints: Array) -> Array:
        first = self.trials.first
        column = first.column and first.column[joints]
        return connection_mass(c, first.beam.h[joints]) + fittings_mass(c, first.beam[joints], column)

    def _hopeful(self, remedy: Remedy, c: Connection, joints: Array, caps: Array) -> Array:
        """As (plate, size). The sizes that share a haunch's depth are tried together, at the best of their `caps`."""
        hopeful = np.zeros(caps.shape, bool)
        for depth in np.unique(remedy.sizes[:, 1]):
            alike = remedy.sizes[:, 1] == depth
            own = remedy.apply(c, *remedy.sizes[alike][0])
            hopeful[:, alike] = self.trials.hopeful(own, joints, caps[:, alike].max(axis=1))[:, None]
        return hopeful

    def _for(self, remedy: Remedy) -> list[tuple[Connection, Array]]:
        morris = remedy.apply(self.brief.template, *remedy.sizes[0]).morris
        return [(c, joints) for c, joints in self.plates(remedy.sizes[:, 1].max()) if not (morris and c.reversible)]

    def _enough_bolts(self, every: Connection, owners: Array) -> Array:
        """Of one layout's plates. No strengthening of the column changes it, so it is worked out once."""
        if id(every) not in self._bolted:
            self._bolted[id(every)] = self.trials.hopeful(every, owners, np.full(len(owners), np.inf))
        return self._bolted[id(every)]

    def lightest(self, remedy: Remedy, wanted: Array, bounded: bool = True) -> dict[int, Found]:
        """For each of the `wanted` joints that this remedy can answer. Unless `bounded`, every plate is rated."""
        wanted = wanted & self.trials.suits(remedy)
        least, found = np.where(wanted, np.inf, -np.inf), {}
        caps_of = self.trials.cap_finder(self.brief.stock, remedy, np.flatnonzero(wanted))
        for every, owners in self._for(remedy):
            bare = connection_mass(every, self.trials.first.beam.h[owners])
            rows = np.flatnonzero(bare < least[owners] if bounded else wanted[owners])
            if bounded and len(rows) and not remedy.adds_haunch:
                rows = rows[self._enough_bolts(every, owners)[rows]]
            if not len(rows):
                continue
            c, joints = pick(every, rows), owners[rows]
            caps = caps_of(c, joints) if bounded else np.full((len(rows), len(remedy.sizes)), np.inf)
            plates, sizes = np.nonzero(self._hopeful(remedy, c, joints, caps) if bounded else caps)
            if not len(plates):
                continue
            c, joints = remedy.apply(pick(c, plates), *remedy.sizes[sizes].T), joints[plates]
            steel, tried = self._steel(c, joints), np.arange(len(joints))
            if bounded:
                tried = np.flatnonzero((steel < least[joints]) & self.trials.hopeful(c, joints, caps[plates, sizes]))
            tried = tried[self.trials.works(pick(c, tried), joints[tried], _AS_NAMED)]
            tried = tried[np.argsort(steel[tried], kind="stable")]
            for index in tried[np.unique(joints[tried], return_index=True)[1]]:
                if steel[index] < least[joints[index]]:
                    least[joints[index]] = steel[index]
                    found[int(joints[index])] = Found(remedy, one_of(c, index), float(steel[index]))
        return found

    def with_least_welds(self, c: Connection, joint: int) -> Connection:
        """The search rates a plate with welds large enough for anything; most need less."""
        legs = self.brief.stock.weld_legs
        flange, web = np.array(
            [pair for pair in itertools.product(legs, legs) if pair[0] <= c.flange_weld and pair[1] <= c.web_weld]
        ).T
        smaller = replace(c, flange_weld=flange, web_weld=web, compression_weld=np.minimum(flange, c.compression_weld))
        works = self.trials.works(smaller, np.full(len(flange), joint), _AS_NAMED)
        least = one_of(smaller, int(np.where(works, flange**2 + web**2, np.inf).argmin())) if works.any() else c
        return read_connection(full_name(least))

    def beam_usage(self) -> Array:
        """Of each joint's beam itself."""
        demands = self.trials.demands
        usage = rate(self.method, self.brief.template, demands, classes=False).beam_utilisation
        return np.maximum.reduceat(usage, self.trials.starts)

    def obstacles(self, wanted: Array) -> dict[int, str]:
        """From the connection that comes nearest, with the most strengthening short of a haunch."""
        nearest = dict.fromkeys(
            np.flatnonzero(wanted).tolist(), (np.inf, "No plate in the stock has room for its bolts on this beam.")
        )
        flat = [remedy for remedy in self.brief.remedies if not remedy.adds_haunch]
        for remedy in {id(remedy): remedy for remedy in (flat[0], flat[-1])}.values():
            for every, owners in self._for(remedy):
                plates = np.flatnonzero(wanted[owners])
                c = remedy.apply(pick(every, plates), *remedy.sizes[len(remedy.sizes) // 2])
                for part, rating, has, starts in self.trials.rated(c, owners[plates]):
                    sound = has & rating.weldable & (rating.flags & Rule.LARGER_WELD.bit == 0)
                    score = np.minimum(
                        np.where(sound, rating.utilisation, 1e6 + np.maximum(rating.utilisation, 1)), 1e12
                    )
                    worst, joints = np.maximum.reduceat(score, starts), owners[plates][part]
                    for joint in np.unique(joints).tolist():
                        index = int(np.where(joints == joint, worst, np.inf).argmin())
                        if worst[index] < nearest[joint][0]:
                            case = starts[index] + int(score[starts[index] :][: self.trials.counts[joint]].argmax())
                            name = full_name(one_of(c, part.start + index))
                            nearest[joint] = worst[index], self._obstacle(name, rating, case, bool(has[case]))
        return {joint: text for joint, (_, text) in nearest.items()}

    def _obstacle(self, name: str, rating: Any, case: int, has: bool) -> str:
        used = rating.utilisation[case]
        if np.isinf(used):
            return f"No plate in the stock suits this joint: {explain(rating, case)}."
        if used > 1 or not rating.weldable[case]:
            return f"The nearest from stock is {name}, at {used:.2f} ({explain(rating, case)})."
        asked = " and ".join(key.replace("_", " ") for key, value in vars(self.brief.wanted).items() if value)
        lacks = (
            f"not the {asked} asked for"
            if not has
            else "it needs a larger weld than the stock has, or a fitting does not count"
        )
        return f"{name} carries the load, but {lacks}."


def _heavier_columns(brief: Brief, joints: Sequence[Sequence[Case]], designs: list[Designs]) -> None:
    """Each heavier column of the book is tried as a joint of its own, a few at a time."""
    columns = sorted(brief.plan.columns, key=lambda section: section.mass)
    left = {
        number: [column for column in columns if own.column and column.mass > own.column.mass]
        for number, (own, *_) in enumerate(joints)
        if not designs[number].found or designs[number].found[0].remedy is not brief.remedies[0]
    }
    while left := {number: own for number, own in left.items() if own and not designs[number].heavier_column}:
        step = max(_JOINTS_AT_ONCE // 4 // len(left), 3)
        tried = [(number, column) for number, own in left.items() for column in own[:step]]
        search = Search(brief, [[replace(case, column=column) for case in joints[number]] for number, column in tried])
        for index, found in sorted(search.lightest(brief.remedies[0], np.ones(len(tried), bool)).items()):
            number, column = tried[index]
            if not designs[number].heavier_column:
                designs[number].heavier_column = column, search.with_least_welds(found.connection, index)
        left = {number: own[step:] for number, own in left.items()}


def _design(brief: Brief, joints: Sequence[Sequence[Case]], every_kind: bool) -> list[Designs]:
    search, designs = Search(brief, joints), [Designs() for _ in joints]
    usage = search.beam_usage()
    for joint in np.flatnonzero(usage > 1).tolist():
        designs[joint].obstacle = f"The beam itself fails, at {usage[joint]:.2f}: choose a larger beam."
    for _, equals in itertools.groupby(brief.remedies, key=lambda remedy: remedy.work):
        unsolved = np.array([not (own.found or own.obstacle) for own in designs])
        for remedy in equals:
            wanted = usage <= 1 if every_kind and not remedy.adds_haunch else unsolved
            for joint, found in search.lightest(remedy, wanted).items() if wanted.any() else ():
                designs[joint].found.append(found)
    for joint, own in enumerate(designs):
        best = sorted(own.found, key=lambda found: (found.remedy.work, found.steel))[: None if every_kind else 1]
        own.found = [replace(found, connection=search.with_least_welds(found.connection, joint)) for found in best]
    unsolved = np.array([not (own.found or own.obstacle) for own in designs])
    for joint, text in search.obstacles(unsolved).items() if unsolved.any() else ():
        untried = brief.remedies[-1].adds_haunch and not search.trials.suits(brief.remedies[-1])[joint]
        designs[joint].obstacle = text + " A haunch is not tried, since it would change β." * untried
    sound = np.flatnonzero(usage <= 1).tolist()
    _heavier_columns(brief, [joints[number] for number in sound], [designs[number] for number in sound])
    return designs


def design_joints(brief: Brief, joints: Sequence[Sequence[Case]], every_kind: bool = False) -> list[Designs]:
    """With `every_kind`, the best of each kind of strengthening; a haunch only where nothing else will do."""
    designs: list[Designs] = []
    step = max(_JOINTS_AT_ONCE // 4, min(_JOINTS_AT_ONCE, len(joints) // 3))
    for first in range(0, len(joints), step):
        report("searching", first / len(joints))
        designs += _design(brief, joints[first : first + step], every_kind)
    report("searched", 1)
    return designs
