"""Bolts, T-stubs and the beam's side of the tension zone: EN 1993-1-8 6.2.4, 6.2.6.5 and 6.2.6.8."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Quantity
from ...parts.bolts import Bolt
from ...parts.connection import Connection
from ...working import SQRT2, Term, formula, least, named, plain, required, step, traced
from .. import tstub
from ..geometry import BeamEnd, ColumnFace, Steel
from ..rows import Component, Limit, Triangle, groups, pro_rata, tension_limit
from ..shared_formulas import is_thick
from ..yield_lines import Lengths, extension_lengths, plate_inside, ribbed_extension
from .factors import Factors
from .shear import TRANSVERSE, weld_strength


@formula("F_t,b")
def bolt_tension(bolt: Bolt, factors: Factors) -> Quantity:
    """Tension resistance of a bolt, N (EN 1993-1-8 table 3.4)."""
    return 0.9 * bolt.fub * bolt.area / factors.gamma_M2


@formula("B_p")
def punching(bolt: Bolt, t: Quantity, fu: Quantity, factors: Factors) -> Quantity:
    """Punching of the head or nut through the steel, N (EN 1993-1-8 table 3.4)."""
    return 0.6 * np.pi * (bolt.flats + bolt.corners) / 2 * t * fu / factors.gamma_M2


@formula("F_t,Rd")
def bolt_in_joint(end: BeamEnd, face: ColumnFace | None, factors: Factors) -> Quantity:
    """Tension that one bolt can pass, N (EN 1993-1-8 table 3.2)."""
    bolt = end.c.bolt
    limits = [bolt_tension(bolt, factors)]
    limits.append(named(punching(bolt, end.c.plate_thickness, end.plate.fu, factors), "B_p,p"))
    if face:
        limits.append(named(punching(bolt, face.column.tf, face.column.fu, factors), "B_p,c"))
    return least(*limits)


@formula("F_t,w")
def web_tension(
    length: Quantity, tw: Quantity, fy: Quantity, factors: Factors, reduction: Quantity | None = None
) -> Quantity:
    """Web in tension, N (EN 1993-1-8 6.2.6.3 and 6.2.6.8)."""
    return (length if reduction is None else reduction * length) * (tw * fy / factors.gamma_M0)


@dataclass(frozen=True)
class Stub:
    """A plate or flange in bending."""

    t: Quantity
    fy: Quantity
    m: Quantity
    n: Quantity
    bolt: Bolt
    ft: Quantity
    factors: Factors

    def mode_1(self, length: Quantity, backing: tuple[Quantity, Quantity] | None = None) -> Quantity:
        """The resistance when the flange yields completely, N.

        `backing` is the thickness and yield strength of backing plates.
        """
        gamma = self.factors.gamma_M0
        of_flange = named(tstub.plastic_moment(length, self.t, self.fy / gamma), "M_pl,1")
        behind = named(tstub.plastic_moment(length, backing[0], backing[1] / gamma), "M_bp") if backing else None
        if not self.factors.annex.spread_bolt_force:
            return tstub.mode_1(of_flange, self.m, behind)
        ew = step(self.bolt.corners / 4, "e_w", "Spread of the bolt force", "mm", "EN 1993-1-8 table 6.2")
        return tstub.mode_1_spread(of_flange, self.m, self.n, ew, behind)

    def modes(self, lengths: Lengths, rows: int) -> tuple[Quantity, Quantity, Quantity]:
        """The resistances of that many rows in modes 1, 2 and 3, N."""
        second = named(tstub.plastic_moment(lengths.mode_2, self.t, self.fy / self.factors.gamma_M0), "M_pl,2")
        with_bolts = tstub.mode_2(second, self.m, self.n, 2 * rows, self.ft)
        return self.mode_1(lengths.mode_1), with_bolts, tstub.mode_3(2 * rows, self.ft)

    def resistance(self, lengths: Lengths, rows: int) -> Quantity:
        """The least of the three modes, N."""
        return tstub.resistance(*self.modes(lengths, rows))


def extension_stub(end: BeamEnd, ft: Quantity, factors: Factors) -> Stub:
    """The T-stub of the row in the plate's extension."""
    return Stub(end.c.plate_thickness, end.plate.fy, end.mx, end.nx, end.c.bolt, ft, factors)


@formula("N_r,Rd")
def rib_resistance(end: BeamEnd, factors: Factors) -> Quantity:
    """The rib's net section, or its welds, N (our own rule, after SCI P398 step 6A)."""
    c = end.c
    steel = Steel(*factors.annex.strengths.of(c.plate_grade, plain(required(c.extension_rib))))
    if isinstance(required(c.extension_rib), Term):
        steel = traced(steel, "Rib", "r")
    on_rib = named(weld_strength(c.plate_grade, steel.fu, factors), "f_vw,rr")
    weld = np.minimum(on_rib, named(weld_strength(end.beam.grade, end.beam.fu, factors), "f_vw,fb"))
    weld = step(weld, "f_vw,r", "Weld strength on the weaker steel", "N/mm²")
    welds = SQRT2 * c.strengthening.stiffener_leg * TRANSVERSE * weld
    return (c.top_overhang - rib_snipe(c)) * np.minimum(required(c.extension_rib) * steel.fy / factors.gamma_M0, welds)


def rib_snipe(c: Connection) -> Quantity:
    """The corner that clears the flange's weld, mm."""
    return np.maximum(15, c.flange_weld)


def _ribbed_limits(end: BeamEnd, face: ColumnFace | None, ft: Quantity, factors: Factors) -> list[Limit]:
    """The rib takes mx/(m + mx) of the row by the flange, and all of any further row."""
    c, bay = end.c, ribbed_extension(end)
    n = named(tstub.prying_distance(bay.m, end.e, *([face.e] if face else [])), "n_r")
    stub = Stub(c.plate_thickness, end.plate.fy, bay.m, n, c.bolt, ft, factors)
    limits = [
        tension_limit(Component.END_PLATE, stub.resistance(bay.lengths(first, last), last - first + 1), first, last)
        for first, last in groups(bay.rows)
    ]
    rib = rib_resistance(end, factors)
    allowed = rib * (bay.m + end.mx) / end.mx if c.first_inside == 1 else rib
    allowed = step(allowed, "F", "What the rib allows its rows", "N", "our own rule, after SCI P398 step 6A")
    return limits + [tension_limit(Component.RIB, allowed, 0, last) for last in bay.rows]


def beam_limits(end: BeamEnd, face: ColumnFace | None, ft: Quantity, factors: Factors) -> list[Limit]:
    """The web is checked beside the flange too, which is stricter than SCI P398."""
    c, beam = end.c, end.beam
    limits = []
    if c.extension_rib:
        limits += _ribbed_limits(end, face, ft, factors)
    elif c.extended:
        extension = extension_stub(end, ft, factors).resistance(extension_lengths(end), 1)
        limits.append(tension_limit(Component.END_PLATE, extension, 0, 0))
    n = end.n(face)
    stub, plate = Stub(c.plate_thickness, end.plate.fy, end.m, n, c.bolt, ft, factors), plate_inside(end)
    for first, last in groups(plate.rows):
        lengths = plate.lengths(first, last)
        web = web_tension(lengths.mode_1, beam.tw, beam.fy_web, factors)
        limits.append(tension_limit(Component.END_PLATE, stub.resistance(lengths, last - first + 1), first, last))
        limits.append(tension_limit(Component.BEAM_WEB, web, first, last))
    return limits


def triangle(end: BeamEnd, face: ColumnFace | None, ft: Quantity, factors: Factors) -> Triangle:
    """The limit on a row from the rows above it.

    Rows below one that carries more than 1.9 Ft,Rd go pro rata to it, unless the annex waives that.
    """
    c, arms = end.c, end.lever_arms
    thick = None
    if factors.annex.waives_triangle:
        thick = named(is_thick(c.plate_thickness, c.bolt, c.bolt.fub, end.plate.fy), "thick_p")
        if face:
            thick = thick & named(is_thick(face.column.tf, c.bolt, c.bolt.fub, face.column.fy), "thick_c")
    if isinstance(thick, np.ndarray) and not thick.any():  # waived for a whole grid
        return lambda _: None

    def limit(above: Sequence[Quantity]) -> Quantity | None:
        limits = []
        for row, force in enumerate(above):
            brittle = force > 1.9 * ft
            value = pro_rata(brittle if thick is None else thick & brittle, force, arms[row], arms[len(above)])
            limits.append(named(value, f"F_tri,{row + 1}", f"Triangular limit from row {row + 1}"))
        return least(*limits) if limits else None

    return limit
