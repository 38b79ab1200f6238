"""The component method, from limits to results: the same steps for either design method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Codes, Condition, Quantity
from ..parts import detailing
from ..parts.connection import Legs
from ..parts.detailing import Finding, Rule, finding
from ..working import formula, least, named, plain, step, total
from . import rows as row_forces
from . import sharp_end
from .base import BeamStrength, ColumnZones, Method
from .geometry import BeamEnd, ColumnFace
from .rows import Component, Limit, Rows
from .stiffness import initial_stiffness, splice_stiffness
from .tstub import mode_3
from .welds import WeldDemand, weld_demand

# Joints that will be refused still pass through the formulas, where they may divide by zero.
quietly = np.errstate(all="ignore")


@formula("ΣF_max")
def panel_limit(panel: Quantity, beta: Quantity) -> Quantity:
    """The panel's limit on the sum of the rows, N (EN 1993-1-8 6.2.7.2(7); P207 step 4)."""
    return np.where(beta > 0, panel / beta, np.inf)


@formula("F_c,Rd")
def compression_limit(limits: list[Limit]) -> Quantity:
    """Least of the compression and panel limits, N (EN 1993-1-8 6.2.7.2(7); P207 step 4)."""
    return least(*(limit.value for limit in limits))


@formula("F_c,N")
def less_axial(cap: Quantity, axial: Quantity) -> Quantity:
    """What axial compression leaves for the rows; tension adds nothing, N (SCI P398 step 4; P207 step 4)."""
    return np.maximum(cap - np.maximum(axial, 0), 0)


@formula("F_c,bp")
def bearing_share(flange: Quantity, plate_width: Quantity, beam_width: Quantity) -> Quantity:
    """The share of the flange's resistance that bears on a narrower plate, N (SCI P398 steps 2 and 7, by statics)."""
    return np.where(plate_width < beam_width, flange * (plate_width / beam_width), np.inf)


def _beam_compression(method: Method, end: BeamEnd, beam: BeamStrength) -> list[Limit]:
    limits, width = method.beam_compression(end, beam), end.pushed.b
    if np.any(plain(end.c.plate_width < width)):
        limits.append(Limit(Component.NARROW_PLATE, bearing_share(limits[0].value, end.c.plate_width, width)))
    return limits


def _beam_tension(method: Method, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> list[Limit]:
    bolts = named(mode_3(2, ft), "F_bolts", "The two bolts of a row")
    each_row = [Limit(Component.BOLTS, bolts, row, row) for row in range(end.c.tension_rows)]
    return each_row + method.beam_tension(end, face, ft)


@quietly
def fit_findings(method: Method, end: BeamEnd, face: ColumnFace | None, beam: BeamStrength) -> list[Finding]:
    """The detailing rules that go by sizes alone. Every rule that refuses an unloaded joint is among them."""
    c, spacing = end.c, method.spacing(end.c.bolt)
    found = [*detailing.beam_findings(c, end.beam, end.profile, spacing), finding(Rule.SLENDER_BEAM, beam.slender)]
    if c.framing.haunched:
        found += detailing.haunch_findings(c, end.beam, end.haunch, end.profile)
    if face:
        found += detailing.column_findings(c, face.column, end.profile, spacing, method.web_plate(face))
        found += method.column_limits_of_use(face.column)
    return found


@dataclass(frozen=True)
class Assessment:
    """One direction of bending with the weld legs of `end.c`, for one joint or a grid of them.

    Figures of refused joints mean nothing. What users see comes from `welded.as_welded`, which builds on this.
    """

    method: Method
    end: BeamEnd
    face: ColumnFace | None
    beam: BeamStrength
    ft: Quantity
    zones: ColumnZones | None
    tension: list[Limit]
    compression: list[Limit]
    cap: Quantity
    rows: Rows
    moment: Quantity
    shear: Quantity

    @property
    def governed_by(self) -> Codes:
        """What stops the lowest row, and so keeps the joint from carrying more."""
        return self.rows.governed_by[-1]

    @cached_property
    @quietly
    def sharp_end_limit(self) -> Quantity:
        """The moment at which the beam's web fails at the sharp end of a haunch, under the shear given, Nmm.

        It is infinite with no haunch. So it is with no load, where that web limits the rows themselves.
        """
        end = self.end
        if not end.c.framing.haunched or end.moment is None:
            return np.inf
        push_at_yield, web = map(plain, self.method.sharp_end(replace(end, moment=None), self.beam))
        at_yield = plain(end.beam.b * end.beam.tf * end.beam.fy * end.beam.h)
        return np.where(push_at_yield > web, sharp_end.moment_at_plate(end, at_yield * web / push_at_yield), np.inf)

    @property
    def k_wc(self) -> Quantity | None:
        """The reduction for the stress along the column; None with no column, or in a method that has none."""
        return self.method.k_wc(self.face) if self.face else None

    @cached_property
    def row_sum(self) -> Quantity:
        """The sum of the forces in the tension rows, N."""
        return step(total(self.rows.forces), "ΣF", "Sum of the rows", "N")

    def _forces_on_welds(self) -> list[Quantity]:
        """High shear weakens the beam's flange and so cuts the rows, but is no reason for a smaller weld."""
        end, method = self.end, self.method
        if end.shear is None:
            return self.rows.forces
        unsheared = method.beam_strength(end.beam)
        if not np.any(plain(unsheared.in_bending > self.beam.in_bending)):
            return self.rows.forces
        of_beam = _beam_compression(method, end, unsheared)
        cap = compression_limit([*of_beam, *self.compression[len(of_beam) :]])
        return row_forces.cut_to(self.rows.potential, _available(cap, end), "F_w")

    @cached_property
    @quietly
    def weld_demand(self) -> WeldDemand:
        """What the beam's welds must carry at the joint's resistance."""
        return weld_demand(self.method, self.end, self._forces_on_welds(), np.minimum(self.shear, self.beam.shear))

    @cached_property
    @quietly
    def stiffness(self) -> Quantity:
        """The joint's initial rotational stiffness, with its springs."""
        if self.end.c.framing.spliced:
            return splice_stiffness(self.method.modulus, self.end)
        assert self.face and self.zones, "the beam side alone has no stiffness"
        return initial_stiffness(self.method.modulus, self.end, self.face, self.zones)

    @cached_property
    def _every_row(self) -> tuple[BeamEnd, list[Limit]]:
        """A splice with all its rows inside the beam as tension rows, and their limits."""
        c = self.end.c
        already = self.end.is_mirrored and not c.reversible
        whole = self.end if already else replace(self.end, c=c.with_every_row(self.end.depth))
        return whole, _beam_tension(self.method, whole, None, self.ft)

    @cached_property
    @quietly
    def pull(self) -> Quantity:
        """A splice in pure tension: every row, with its groups but no triangular limit, N."""
        c, (whole, limits) = self.end.c, self._every_row
        forces = row_forces.potential_forces(whole.c.tension_rows, limits, lambda _: None)[0]
        forces += forces[: c.first_inside] if c.reversible else []
        return step(total(forces), "N_j,Rd", "Resistance in pure tension", "N", "EN 1993-1-8 6.2.7.1(3)")

    @cached_property
    @quietly
    def moment_with_every_row(self) -> Quantity:
        """The moment resistance of a splice whose shear rows take tension too, Nmm."""
        whole, limits = self._every_row
        if whole.c.tension_rows == self.end.c.tension_rows:
            return self.moment
        triangle = self.method.triangle(whole, None, self.ft)
        potential = row_forces.potential_forces(whole.c.tension_rows, limits, triangle)[0]
        forces = row_forces.cut_to(potential, _available(self.cap, self.end), "F_a")
        return named(row_forces.moment(forces, whole.lever_arms), "M_all,Rd", "Moment resistance with every row")

    def moment_under(self, thrust: Quantity) -> Quantity:
        """The moment resistance with another thrust on the plate, Nmm."""
        forces = row_forces.cut_to(self.rows.potential, named(less_axial(self.cap, thrust), "F_c,N2"), "F_v")
        return named(row_forces.moment(forces, self.end.lever_arms), "M_j2,Rd")

    @cached_property
    @quietly
    def findings(self) -> list[Finding]:
        """Every detailing rule but those on the legs to make; they do not hold for a mirror image."""
        haunched = self.end.c.framing.haunched
        return [
            *fit_findings(self.method, self.end, self.face, self.beam),
            *(self.zones.findings if self.zones else ()),
            finding(Rule.STRONGER_IN_BENDING, (self.moment > self.beam.moment) & (not haunched)),
            finding(Rule.STRONGER_IN_SHEAR, self.shear > self.beam.shear),
            finding(Rule.OVER_COLUMN, self._is_over_column()),
        ]

    def _is_over_column(self) -> Condition:
        """Whether a column's top, whose own forces are not known, gets more than its plastic moment."""
        face = self.face
        if face is None or not face.c.framing.at_top:
            return False
        moment = self.moment if self.end.moment is None else self.end.moment
        return plain(face.beta * moment > self.method.plastic_moment(face.column)) & face.forces_unknown

    def with_legs(self, legs: Legs) -> "Assessment":
        """The same joint with other welds. The column feels them only through b1 and its tension stiffeners."""
        c = self.end.c
        same_column = np.all(legs.compression_weld == c.legs.compression_weld) and not c.strengthening.welded
        end = replace(self.end, c=c.with_legs(legs))
        return _assess(self.method, end, self.face, self.beam, self.ft, self.shear, self.zones if same_column else None)


def _available(cap: Quantity, end: BeamEnd) -> Quantity:
    return less_axial(cap, end.thrusts[0]) if end.thrusts else cap


@quietly
def _assess(
    method: Method,
    end: BeamEnd,
    face: ColumnFace | None,
    beam: BeamStrength,
    ft: Quantity,
    shear: Quantity,
    zones: ColumnZones | None = None,
) -> Assessment:
    count, triangle = end.c.tension_rows, method.triangle(end, face, ft)
    tension, compression = _beam_tension(method, end, face, ft), _beam_compression(method, end, beam)
    if face:
        zones = zones or method.column_zones(
            end, face, ft, lambda limits: row_forces.potential_forces(count, tension + limits, triangle)[0]
        )
        tension = tension + zones.tension
        compression += [*zones.compression, Limit(Component.PANEL_SHEAR, panel_limit(zones.panel, face.beta))]
    cap = compression_limit(compression)
    rows = row_forces.share_out(count, tension, triangle, compression, _available(cap, end))
    moment = row_forces.moment(rows.forces, end.lever_arms)
    return Assessment(method, end, face, beam, ft, zones, tension, compression, cap, rows, moment, shear)


@quietly
def assess(method: Method, end: BeamEnd, face: ColumnFace | None) -> Assessment:
    """Work out the joint with its stated welds. A joint to a column that has no `face` is its beam side alone."""
    method.admit(end.c)
    beam = method.beam_strength(end.beam, end.shear, end.axial)
    return _assess(method, end, face, beam, method.bolt_tension(end, face), method.vertical_shear(end, face))
