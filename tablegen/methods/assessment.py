"""The component method, from limits to results: the same steps for either design method."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..parts import detailing
from ..parts.detailing import Finding, Rule, finding
from ..working import Array, formula, least, named, plain, step, total
from . import rows as row_forces
from .base import BeamStrength, ColumnZones, Method
from .classification import Classes, classify
from .joint import BeamEnd, ColumnFace
from .rows import Component, Limit, Rows
from .stiffness import initial_stiffness
from .tstub import mode_3
from .welds import Welds, leg_to_use, needed_welds

# Joints that will be refused still pass through the formulas, where they may divide by zero.
quietly = np.errstate(all="ignore")


@formula("ΣF_max")
def panel_limit(panel: Array, beta: Array) -> Array:
    """The panel's limit on the sum of the rows, N (EN 1993-1-8 6.2.7.2(7); P207 step 4)."""
    return np.where(beta > 0, panel / beta, np.inf)


@formula("F_c,Rd")
def compression_limit(limits: list[Limit]) -> Array:
    """Least of the compression and panel limits, N (EN 1993-1-8 6.2.7.2(7); P207 step 4)."""
    return least(*(limit.value for limit in limits))


@formula("F_c,N")
def less_axial(cap: Array, axial: Array) -> Array:
    """What axial compression leaves for the rows; tension adds nothing, N (SCI P398 step 4; P207 step 4)."""
    return np.maximum(cap - np.maximum(axial, 0), 0)


@dataclass(frozen=True)
class Assessment:
    """One direction of bending, for one joint or a grid of them. Figures of refused joints mean nothing."""

    method: Method
    end: BeamEnd
    face: ColumnFace | None
    beam: BeamStrength
    ft: Array
    zones: ColumnZones | None
    tension: list[Limit]
    compression: list[Limit]
    cap: Array
    rows: Rows
    moment: Array
    shear: Array

    @property
    def governed_by(self) -> Array:
        """What stops the lowest row, and so keeps the joint from carrying more."""
        return self.rows.governed_by[-1]

    @cached_property
    def row_sum(self) -> Array:
        return step(total(self.rows.forces), "ΣF", "Sum of the rows", "N")

    @cached_property
    @quietly
    def welds(self) -> Welds:
        return needed_welds(self.method, self.end, self.rows.forces, np.minimum(self.shear, self.beam.shear))

    @cached_property
    def legs(self) -> Welds:
        """The legs to make: as stated, or larger where they must be."""
        c = self.end.c
        return Welds(leg_to_use(self.welds.flange, c.flange_weld), leg_to_use(self.welds.web, c.web_weld))

    def legs_to_make(self, sagging: "Assessment", hogs: Array, sags: Array) -> dict[str, Array]:
        """By the connection's key, for a joint that bends in one or both directions."""
        c = self.end.c
        web = np.maximum(np.where(hogs, self.legs.web, 0), np.where(sags, sagging.legs.web, 0))
        return {
            "flange_weld": np.where(hogs | c.reversible, self.legs.flange, plain(c.flange_weld)),
            "web_weld": web,
            "compression_weld": np.where(sags | c.reversible, sagging.legs.flange, plain(c.compression_weld)),
        }

    @cached_property
    @quietly
    def stiffness(self) -> Array:
        assert self.face and self.zones, "the beam side alone has no stiffness"
        return initial_stiffness(self.method.modulus, self.end, self.face, self.zones)

    @cached_property
    @quietly
    def classes(self) -> Classes:
        assert self.face, "the beam side alone has no class"
        return classify(self.method, self.end, self.face, self.rows, self.moment, self.stiffness)

    def mirrored(self) -> "Assessment":
        """The same joint under a sagging moment."""
        if self.end.c.reversible:
            return self
        end = self.end.mirrored()
        return assess(self.method, end, self.face and replace(self.face, c=end.c))

    @cached_property
    @quietly
    def findings(self) -> list[Finding]:
        """Every detailing rule, for the connection as it is made; not for its mirror image."""
        c, beam, legs = self.end.c, self.end.beam, self.legs
        spacing = self.method.spacing(c.bolt)
        found = [*detailing.beam_findings(c, beam, spacing), finding(Rule.SLENDER_BEAM, self.beam.slender)]
        if self.face and self.zones:
            found += detailing.column_findings(c, self.face.column, spacing, self.zones.web_plate)
            found += self.zones.findings
        return [
            *found,
            finding(Rule.STRONGER_IN_BENDING, self.moment > self.beam.moment),
            finding(Rule.STRONGER_IN_SHEAR, self.shear > self.beam.shear),
            finding(Rule.LARGER_WELD, (legs.flange > plain(c.flange_weld)) | (legs.web > plain(c.web_weld))),
            *self._weld_room,
        ]

    @cached_property
    def _weld_room(self) -> list[Finding]:
        """Whether the legs to make fit between the nuts and on the plate."""
        c, legs = self.end.c, self.legs
        web, flange = detailing.nut_clearances(c, self.end.beam, legs.web, legs.flange)
        off_plate = (self.end.tension_overhang < legs.flange) | (c.bottom_overhang < c.compression_weld)
        return [finding(Rule.WELD_FOULS, web.applies | flange.applies), finding(Rule.WELD_OFF_PLATE, off_plate)]

    @property
    def unweldable(self) -> Array:
        fouls, off_plate = self._weld_room
        return fouls.applies | off_plate.applies

    @cached_property
    def flags(self) -> Array:
        """For each joint, the bits of the rules that apply to it."""
        bits = np.zeros(np.shape(plain(self.moment)), np.int32)
        for found in self.findings:
            if found.applies.any():
                bits |= found.applies * np.int32(found.rule.bit)
        return bits

    @cached_property
    def refused(self) -> Array:
        return self.flags & detailing.REFUSALS != 0


@quietly
def assess(method: Method, end: BeamEnd, face: ColumnFace | None) -> Assessment:
    """Work out the joint. With no `face`, the column is taken to be one that takes nothing away."""
    method.admit(end.c)
    count = end.c.tension_rows
    beam = method.beam_strength(end.beam, end.shear)
    ft = method.bolt_tension(end, face)
    bolts = named(mode_3(2, ft), "F_bolts", "The two bolts of a row")
    tension = [Limit(Component.BOLTS, bolts, row, row) for row in range(count)]
    tension += method.beam_tension(end, face, ft)
    compression = [Limit(Component.BEAM_FLANGE, method.beam_flange(end.beam, beam))]
    zones = method.column_zones(end, face, ft) if face else None
    if face and zones:
        tension += zones.tension
        compression += [*zones.compression, Limit(Component.PANEL_SHEAR, panel_limit(zones.panel, face.beta))]
    cap = compression_limit(compression)
    available = cap if end.axial is None else less_axial(cap, end.axial)
    rows = row_forces.share_out(count, tension, method.triangle(end, face, ft), compression, available)
    moment = row_forces.moment(rows.forces, end.lever_arms)
    shear = method.vertical_shear(end, face)
    return Assessment(method, end, face, beam, ft, zones, tension, compression, cap, rows, moment, shear)
