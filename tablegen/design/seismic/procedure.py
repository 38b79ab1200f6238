"""The eight steps as a design: stock sizes that pass each check in turn."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from ...joint.made import Made, made_of
from ...methods.assessment import compression_limit
from ...methods.en1993 import EN1993
from ...methods.en1993.members import within_class
from ...methods.geometry import ColumnFace, beam_end
from ...methods.rows import Component, moment, share_out
from ...methods.welded import Welded, as_welded
from ...parts import bolts
from ...parts.bolts import Bolt
from ...parts.connection import Connection
from ...parts.detailing import note_for
from ...parts.members import Members, members
from ...parts.sections import Section
from ...parts.strengthening import LEAST_LEG, Stiffeners, Strengthening
from ...working import SQRT2, Array
from . import checks
from .actions import Actions, Bay, actions
from .checks import Checks

PLATES = (10, 12, 15, *range(20, 85, 5))
THIN_PLATES = (5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40)


class Reason(Enum):
    """Why no joint of this kind works, with its footnote letter."""

    BEAM = "A", "the beam is not a class 1 rolled section, so cannot form the hinge"
    SHEAR = "B", "the span is too short: the beam fails in shear before its hinges harden"
    BOLTS = "C", "four M36 bolts cannot carry the flange force"
    NARROW_COLUMN = "D", "the column flange is too narrow for the bolts or the beam"
    NARROW_BEAM = "E", "the beam is narrower than the gauge that clears the column's root"
    PANEL = "G", "the panel needs web plates over 40 thick"
    PLATE = "H", "the end plate would be over 80 thick"
    WEB = "J", "the column web fails even with 40 continuity plates"
    FLANGE = "K", "the column flange is too thin, with backing plates and any bolt that fits"
    DETAILING = "L", "the joint breaks a detailing rule or limit of EN 1993-1-8"

    def __init__(self, letter: str, text: str) -> None:
        self.letter, self.text = letter, text


class NoJoint(Exception):
    def __init__(self, reason: Reason, detail: str = "") -> None:
        super().__init__(reason.text + (detail and f" ({detail})"))
        self.reason = reason


def _up(value: float, increment: int = 1) -> float:
    return float(math.ceil(value / increment - 1e-9) * increment)


def _leg(throat: float) -> float:
    return max(SQRT2 * throat, LEAST_LEG)


@dataclass(frozen=True)
class Problem:
    method: EN1993
    beam_section: Section
    column_section: Section
    beam_grade: str
    column_grade: str
    plate_grade: str
    bolt_class: str
    bay: Bay
    inner: bool
    eurocode_8: bool = False
    gauge: float | None = None
    plate_width: float | None = None

    @cached_property
    def beam(self) -> Members:
        return members([self.beam_section], [self.beam_grade], self.method.strengths)[0]

    @cached_property
    def column(self) -> Members:
        return members([self.column_section], [self.column_grade], self.method.strengths)[0]

    @property
    def beta(self) -> float:
        return 2.0 if self.inner else 1.0

    @cached_property
    def demand(self) -> Actions:
        return actions(self.beam, self.bay, self.method.factors, self.inner, self.eurocode_8)

    def checks(self, c: Connection) -> Checks:
        end = beam_end(c, self.beam, self.method.strengths)
        return Checks(end, ColumnFace(c, self.column, self.beta), self.demand, self.method.factors)

    def strong_bolts(self) -> list[Bolt]:
        """Step 3: those that carry the beam's actions, smallest first."""
        every = [bolts.read_bolt(size, self.bolt_class) for size in bolts.sizes()]
        return [bolt for bolt in every if checks.bolt_usage(bolt, self.demand, self.method.factors) <= 1]

    def plate_steel(self, thickness: float) -> tuple[str, Array]:
        return self.plate_grade, self.method.strengths.of(self.plate_grade, thickness)[1]

    def throats(self, plate: float) -> tuple[float, float]:
        """Step 4, in whole millimetres, for an end plate of that thickness."""
        beam, factors = self.beam, self.method.factors
        strength = checks.weaker_weld(factors, (beam.grade, beam.fu), self.plate_steel(plate))
        needed = (
            checks.flange_throat(beam, self.demand, strength),
            checks.web_throat(beam, self.demand, strength, factors),
        )
        return _up(needed[0]), _up(needed[1])

    def continuity_plates(self, thickness: float, added: Strengthening) -> Strengthening:
        factors, pair = self.method.factors, Stiffeners(float(thickness))
        strength = checks.weaker_weld(factors, (self.column.grade, self.column.fu), self.plate_steel(thickness))
        throat = checks.continuity_throat(
            thickness, self.method.strengths.of(self.plate_grade, thickness)[0], strength, factors
        )
        return replace(added, compression_stiffeners=pair, tension_stiffeners=pair, stiffener_weld=_leg(_up(throat)))

    def web_plates(self) -> Strengthening:
        """Step 6: a plate each side of the web, if it needs them."""
        for thickness in (0, *THIN_PLATES):
            if checks.panel_usage(self.column, self.beam, 2 * thickness, self.demand, self.method.factors) <= 1:
                return (
                    Strengthening(web_plates=2, web_plate_thickness=float(thickness)) if thickness else Strengthening()
                )
        raise NoJoint(Reason.PANEL)


def _layouts(
    problem: Problem, bolt: Bolt, added: Strengthening, thickness: float, least_row: float
) -> Iterator[Connection]:
    """Step 5's geometry, narrowest plate first: m and the end distance are 1.2 d0, and the gauge is the least."""
    beam, column, edge = problem.beam_section, problem.column_section, 1.2 * bolt.hole
    flange_leg, web_leg = map(_leg, problem.throats(thickness))
    root = max(column.r, added.web_plate_thickness or 0)
    gauge = problem.gauge or _up(
        max(column.tw + 2 * root + 1.8 * bolt.hole, beam.tw + 2 * web_leg + bolt.washer_diameter, 2 * edge), 5
    )
    narrowest = _up(max(gauge + 2 * edge, beam.b), 10)
    if narrowest > column.b or not narrowest <= (problem.plate_width or narrowest) <= column.b:
        raise NoJoint(Reason.NARROW_COLUMN)
    if gauge > beam.b:
        raise NoJoint(Reason.NARROW_BEAM)
    row = _up(max(edge + 0.8 * flange_leg, flange_leg + bolt.flats / 2, least_row))
    # Past this width the plate's yield lines no longer run across it, and nothing is gained.
    widest = min(column.b, max(narrowest, gauge + 5.25 * edge + 10))
    for width in [problem.plate_width] if problem.plate_width else range(int(narrowest), int(widest) + 1, 10):
        sizes: dict[str, Array] = {
            "gauge": gauge,
            "first_row": _up(beam.tf + row),
            "extension_row": row,
            "extension_edge": _up(edge),
        }
        welds: dict[str, Array] = {"flange_weld": flange_leg, "web_weld": web_leg, "compression_weld": flange_leg}
        yield Connection(
            True,
            bolt,
            2,
            float(width),
            float(thickness),
            **sizes,
            **welds,
            plate_grade=problem.plate_grade,
            reversible=True,
            strengthening=added,
        )


def _end_plate(problem: Problem, bolt: Bolt, added: Strengthening, least_row: float) -> Connection:
    """Step 5: the thinnest plate, and then the narrowest."""
    for thickness in PLATES:
        layouts = list(_layouts(problem, bolt, added, thickness, least_row))

        def passes(c: Connection) -> bool:
            return max(problem.checks(c).end_plate()[:2]) <= 1

        if passes(layouts[-1]):
            return next(filter(passes, layouts))
    raise NoJoint(Reason.PLATE)


def _with_bolt(problem: Problem, bolt: Bolt, added: Strengthening, least_row: float = 0) -> Connection | None:
    """Steps 5, 7 and 8. None where the column flange needs a larger bolt."""
    c = _end_plate(problem, bolt, added, least_row)
    stock = (t for t in THIN_PLATES if t >= problem.beam_section.tf)
    stiffened = (replace(c, strengthening=problem.continuity_plates(thickness, added)) for thickness in stock)
    found = next((option for option in stiffened if max(problem.checks(option).column_web()) <= 1), None)
    if found is None:
        raise NoJoint(Reason.WEB)
    for backing in (0, *THIN_PLATES):
        c = replace(found, strengthening=replace(found.strengthening, backing_plates=float(backing)))
        mode_1, *with_bolts = problem.checks(c).column_flange()
        if max(with_bolts) > 1:  # backing plates help mode 1 alone
            return None
        if mode_1 <= 1:
            return c
    # A backing plate must pass its bolts by 2d before it meets the continuity plate's weld.
    plates = found.top_stiffeners
    assert plates
    room = 2 * bolt.d + found.strengthening.stiffener_weld + plates.thickness - problem.beam_section.tf
    return _with_bolt(problem, bolt, added, room) if room > found.extension_row else None


@dataclass(frozen=True)
class Design:
    problem: Problem
    connection: Connection
    full_check: Welded  # by all of EN 1993-1-8

    @property
    def made(self) -> Made:
        p = self.problem
        return made_of(p.method, self.connection, p.beam_section, p.column_section, p.beam_grade, p.column_grade)

    @property
    def moment_without_beam(self) -> float:
        """The full check's moment, Nmm, leaving out the beam's own flange and web, which are meant to yield."""
        joint = self.full_check
        tension = [limit for limit in joint.tension if limit.component != Component.BEAM_WEB]
        compression = [limit for limit in joint.compression if limit.component != Component.BEAM_FLANGE]
        cap = compression_limit(compression)
        rows = share_out(2, tension, joint.method.triangle(joint.end, joint.face, joint.ft), compression, cap)
        return float(moment(rows.forces, joint.end.lever_arms))

    @property
    def passes_bolt_cap(self) -> bool:
        """The limit that the paper sets aside: 3.8 Ft,Rd on the simplified T-stub (EN 1993-1-8 6.2.7.1(8))."""
        return bool(self.problem.demand.force <= 3.8 * self.full_check.ft)

    @property
    def weak_column(self) -> bool:
        return bool(2 * self.problem.method.plastic_moment(self.problem.column) < self.problem.demand.column_moment)

    @property
    def high_shear(self) -> bool:
        return bool(self.problem.demand.shear > 0.5 * self.full_check.beam.shear)


def design(problem: Problem) -> Design:
    """Raises NoJoint where none of this kind works."""
    beam, method = problem.beam, problem.method
    if not (beam.rolled and within_class(beam, 9, 72)):
        raise NoJoint(Reason.BEAM)
    if problem.bay.clear_span <= 2 * beam.h or problem.demand.shear > method.beam_strength(beam).shear:
        raise NoJoint(Reason.SHEAR)
    strong = problem.strong_bolts()
    if not strong:
        raise NoJoint(Reason.BOLTS)
    added = problem.web_plates()
    for bolt in strong:
        try:
            c = _with_bolt(problem, bolt, added)
        except NoJoint:
            if bolt is strong[0]:
                raise
            break
        if c:
            trial = problem.checks(c)
            full = as_welded(method, trial.end, trial.face)
            if full.refused or full.shear < problem.demand.shear:
                raise NoJoint(Reason.DETAILING, note_for(int(full.flags)) if full.refused else "vertical shear")
            return Design(problem, c, full)
    raise NoJoint(Reason.FLANGE)
