"""The tension zone: EN 1993-1-8 6.2.4, and 6.2.6.3 to 6.2.6.8."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...parts.bolts import Bolt
from ...working import Array, formula, least, named, plain, step
from .. import tstub
from ..common import is_thick, web_spread
from ..joint import BeamEnd, ColumnFace
from ..rows import Component, Limit, Triangle, groups, pro_rata, span_of, tension_limit
from ..yield_lines import Flange, Lengths, extension_lengths, plate_inside
from . import stiffeners
from .factors import Factors
from .stiffeners import Pair
from .web import Web, omega


@formula("F_t,b")
def bolt_tension(bolt: Bolt, factors: Factors) -> Array:
    """Tension resistance of a bolt, N (EN 1993-1-8 table 3.4)."""
    return 0.9 * bolt.fub * bolt.area / factors.gamma_M2


@formula("B_p")
def punching(bolt: Bolt, t: Array, fu: Array, factors: Factors) -> Array:
    """Punching of the head or nut through the steel, N (EN 1993-1-8 table 3.4)."""
    return 0.6 * np.pi * (bolt.flats + bolt.corners) / 2 * t * fu / factors.gamma_M2


@formula("F_t,Rd")
def bolt_in_joint(end: BeamEnd, face: ColumnFace | None, factors: Factors) -> Array:
    """Tension that one bolt can pass, N (EN 1993-1-8 table 3.2)."""
    bolt = end.c.bolt
    limits = [bolt_tension(bolt, factors)]
    limits.append(named(punching(bolt, end.c.plate_thickness, end.plate.fu, factors), "B_p,p"))
    if face:
        limits.append(named(punching(bolt, face.column.tf, face.column.fu, factors), "B_p,c"))
    return least(*limits)


@formula("F_t,w")
def web_tension(length: Array, tw: Array, fy: Array, factors: Factors, reduction: Array = None) -> Array:
    """Web in tension, N (EN 1993-1-8 6.2.6.3 and 6.2.6.8)."""
    return (length if reduction is None else reduction * length) * tw * fy / factors.gamma_M0


@dataclass(frozen=True)
class Stub:
    """A plate or flange in bending, with backing plates if it has them."""

    t: Array
    fy: Array
    m: Array
    n: Array
    bolt: Bolt
    ft: Array
    factors: Factors
    backing: tuple[Array, Array] | None = None  # thickness and yield strength

    def modes(self, lengths: Lengths, rows: int) -> tuple[Array, Array, Array]:
        gamma = self.factors.gamma_M0
        first = named(tstub.plastic_moment(lengths.mode_1, self.t, self.fy / gamma), "M_pl,1")
        second = named(tstub.plastic_moment(lengths.mode_2, self.t, self.fy / gamma), "M_pl,2")
        backing = None
        if self.backing:
            thickness, fy = self.backing
            backing = named(tstub.plastic_moment(lengths.mode_1, thickness, fy / gamma), "M_bp")
        if self.factors.annex.spread_bolt_force:
            ew = step(self.bolt.corners / 4, "e_w", "Spread of the bolt force", "mm", "EN 1993-1-8 table 6.2")
            mode_1 = tstub.mode_1_spread(first, self.m, self.n, ew, backing)
        else:
            mode_1 = tstub.mode_1(first, self.m, backing)
        return (mode_1, tstub.mode_2(second, self.m, self.n, 2 * rows, self.ft), tstub.mode_3(2 * rows, self.ft))

    def resistance(self, lengths: Lengths, rows: int) -> Array:
        return tstub.resistance(*self.modes(lengths, rows))


def extension_stub(end: BeamEnd, ft: Array, factors: Factors) -> Stub:
    return Stub(end.c.plate_thickness, end.plate.fy, end.mx, end.nx, end.c.bolt, ft, factors)


def column_stub(end: BeamEnd, face: ColumnFace, ft: Array, factors: Factors) -> Stub:
    c, backing = end.c, None
    if thickness := c.strengthening.backing_plates:
        backing = thickness, factors.annex.strengths.of(c.plate_grade, plain(thickness))[0]
    n = face.n(end)
    return Stub(face.column.tf, face.column.fy, face.m, n, c.bolt, ft, factors, backing)


def beam_limits(end: BeamEnd, face: ColumnFace | None, ft: Array, factors: Factors) -> list[Limit]:
    """The web is checked beside the flange too, which is stricter than SCI P398."""
    c, beam = end.c, end.beam
    limits = []
    if c.extended:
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


def _column_web(face: ColumnFace, web: Web, length: Array, factors: Factors) -> Array:
    reduction = omega(face.beta, length, web.in_tension, web.shear_area)
    return web_tension(length, web.in_tension, face.column.fy, factors, reduction)


def column_limits(
    end: BeamEnd, face: ColumnFace, flanges: list[Flange], web: Web, pair: Pair | None, ft: Array, factors: Factors
) -> list[Limit]:
    stub = column_stub(end, face, ft, factors)
    limits = []
    for flange in flanges:
        for first, last in groups(flange.rows):
            lengths = flange.lengths(first, last)
            bending = stub.resistance(lengths, last - first + 1)
            pulled = _column_web(face, web, lengths.mode_1, factors)
            if pair and first == flange.rows.start:
                relieved = stiffeners.to_stiffener(face, pair, first) <= 0.87 * end.c.gauge
                pulled = step(np.where(relieved, np.inf, pulled), "F", "Web in tension", "N", "SCI P398 step 6A")
            limits.append(tension_limit(Component.COLUMN_FLANGE, bending, first, last))
            limits.append(tension_limit(Component.COLUMN_WEB, pulled, first, last))
    return limits + (_stiffener_limits(face, flanges, web, pair, factors) if pair else [])


def _stiffener_limits(face: ColumnFace, flanges: list[Flange], web: Web, pair: Pair, factors: Factors) -> list[Limit]:
    """The web check that stiffeners lift is made again here, with their strength added to the web's."""
    c, beside = face.c, [flange.rows.start for flange in flanges]
    capacity = stiffeners.pair_in_tension(face, pair, factors)
    m2 = least(*(stiffeners.stiffener_m2(face, pair, row) for row in beside))
    limits = []
    for last in range(c.tension_rows):
        spread = web_spread(c.gauge, span_of(c.levels, 0, last))
        length = step(spread, "L_wt", "Length of web, spread at 60°", "mm", "SCI P398 step 6A")
        pulled = _column_web(face, web, length, factors)
        if last in beside:
            value = stiffeners.stiffened_rows(face, capacity, m2, pulled)
        else:
            value = step(capacity + pulled, "F", "Stiffeners and web together", "N", "SCI P398 step 6A")
        limits.append(tension_limit(Component.TENSION_STIFFENERS, value, 0, last))
    return limits


def triangle(end: BeamEnd, face: ColumnFace | None, ft: Array, factors: Factors) -> Triangle:
    """Rows below one that carries more than 1.9 Ft,Rd go pro rata to it, unless the annex waives that."""
    c, arms = end.c, end.lever_arms
    thick = None
    if factors.annex.waives_triangle:
        thick = named(is_thick(c.plate_thickness, c.bolt, c.bolt.fub, end.plate.fy), "thick_p")
        if face:
            thick = thick & named(is_thick(face.column.tf, c.bolt, c.bolt.fub, face.column.fy), "thick_c")

    def limit(above: Sequence[Array]) -> Array:
        limits = []
        for row, force in enumerate(above):
            brittle = force > 1.9 * ft
            value = pro_rata(brittle if thick is None else thick & brittle, force, arms[row], arms[len(above)])
            limits.append(named(value, f"F_tri,{row + 1}", f"Triangular limit from row {row + 1}"))
        return least(*limits) if limits else None

    return limit
