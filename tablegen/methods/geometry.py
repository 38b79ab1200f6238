"""The inputs of a calculation, and the distances that both methods derive from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..parts.connection import Connection
from ..parts.members import Members
from ..parts.steel import Strengths
from ..working import Array, formula, least, named, plain, quantity, step, traced
from .alpha import alpha
from .tstub import prying_distance


@formula("m")
def bolt_to_web(gauge: Array, tw: Array, fillet: Array) -> Array:
    """Bolt to the yield line by the web, mm (EN 1993-1-8 figures 6.8 and 6.10; P207 step 1A)."""
    return (gauge - tw) / 2 - 0.8 * fillet


@formula("m_2")
def bolt_to_flange(clear: Array, weld: Array) -> Array:
    """Bolt to the yield line by the flange or stiffener, mm (EN 1993-1-8 figure 6.11; P207 step 1A)."""
    return clear - 0.8 * weld


@formula("e")
def edge_distance(width: Array, gauge: Array) -> Array:
    """Edge distance, mm (EN 1993-1-8 figure 6.8; P207 step 1A)."""
    return (width - gauge) / 2


@formula("h_r")
def lever_arm(beam: Members, level: Array) -> Array:
    """Lever arm about the middle of the compression flange, mm (EN 1993-1-8 figure 6.15; P207 step 4)."""
    return beam.h - beam.tf / 2 - level


@formula("b_1")
def stiff_bearing(c: Connection, beam: Members) -> Array:
    """Stiff bearing length, spread at 45° through the plate, mm (EN 1993-1-8 6.2.6.2; P207 step 2A)."""
    beyond = np.minimum(c.plate_thickness, np.maximum(c.bottom_overhang - c.compression_weld, 0))
    return beam.tf + 2 * c.compression_weld + c.plate_thickness + beyond


@formula("b_eff,c")
def compression_width(b1: Array, column: Members) -> Array:
    """Width of column web in compression, mm (EN 1993-1-8 6.2.6.2; BS 5950-1 4.5.2.1)."""
    return b1 + 5 * (column.tf + column.r)


@formula("l_top")
def column_run(m: Array, e: Array) -> Array:
    """Least run of the column above the top row, mm (EN 1993-1-8 table 6.4; P207 step 1A)."""
    return 2 * m + 0.625 * e


@formula("σ_com")
def web_stress(column: Members, axial: Array, moment: Array) -> Array:
    """Greatest longitudinal compression at the root of the column's web, N/mm² (EN 1993-1-8 6.2.6.2(2))."""
    return axial / column.area + np.abs(moment) * column.d / (2 * column.iy)


@formula("β")
def transformation(moment: Array, other: Array) -> Array:
    """Transformation parameter, ratio (EN 1993-1-8 5.3(9), SCI P398 table 2.5).

    `moment` is this side's size, and `other` is positive where the far beam bends the same way, as when both hog.
    """
    unbalanced = np.abs(moment - other)
    return np.where(unbalanced < 2 * moment, unbalanced / np.maximum(moment, 1e-9), 2)


@dataclass(frozen=True)
class Steel:
    fy: Array = quantity("f_y,{}", "Yield strength", "N/mm²")
    fu: Array = quantity("f_u,{}", "Tensile strength", "N/mm²")


@dataclass(frozen=True)
class BeamEnd:
    """A beam with its end plate, and the forces that change what the joint can resist."""

    c: Connection
    beam: Members
    plate: Steel
    # These four belong to the plate as cut, and so outlive mirroring.
    tension_end: Array
    shear_end: Array
    tension_overhang: Array
    least_pitch: Array
    shear: Array = None
    axial: Array = None

    def mirrored(self) -> "BeamEnd":
        ends = {"tension_end": self.shear_end, "shear_end": self.tension_end}
        return replace(self, c=self.c.mirrored(), tension_overhang=self.c.bottom_overhang, **ends)

    @cached_property
    def m(self) -> Array:
        return named(bolt_to_web(self.c.gauge, self.beam.tw, self.c.web_weld), "m_p")

    @cached_property
    def e(self) -> Array:
        return named(edge_distance(self.c.plate_width, self.c.gauge), "e_p")

    @cached_property
    def mx(self) -> Array:
        return named(bolt_to_flange(self.c.extension_row, self.c.flange_weld), "m_x")

    @cached_property
    def nx(self) -> Array:
        return named(prying_distance(self.mx, self.c.extension_edge), "n_x")

    def n(self, face: "ColumnFace | None") -> Array:
        return named(prying_distance(self.m, self.e, *([face.e] if face else [])), "n_p")

    @cached_property
    def alpha(self) -> Array:
        """For the first row under the flange."""
        return alpha(self.m, self.e, bolt_to_flange(self.c.first_row - self.beam.tf, self.c.flange_weld))

    @cached_property
    def lever_arms(self) -> list[Array]:
        return [named(lever_arm(self.beam, level), f"h_{row}") for row, level in enumerate(self.c.levels, 1)]

    @cached_property
    def b1(self) -> Array:
        return stiff_bearing(self.c, self.beam)


def _traced_connection(c: Connection) -> Connection:
    added = c.strengthening
    pairs = {"compression_stiffeners": "c", "tension_stiffeners": "t"}
    stiffeners = {key: traced(pair, "Strengthening", pairs[key]) for key in pairs if (pair := getattr(added, key))}
    added = replace(traced(added, "Strengthening"), **stiffeners)
    return replace(traced(c, "End plate"), bolt=traced(c.bolt, "Bolts"), strengthening=added)


def beam_end(
    c: Connection, beam: Members, strengths: Strengths, shear: Array = None, axial: Array = None, trace: bool = False
) -> BeamEnd:
    plate = Steel(*strengths.of(c.plate_grade, plain(c.plate_thickness)))
    if trace:
        c, beam, plate = _traced_connection(c), traced(beam, "Beam", "b"), traced(plate, "End plate", "p")
    pitch = step(least(c.gap(beam.h), *c.pitches()), "p_min", "Least pitch of any two rows", "mm")
    return BeamEnd(c, beam, plate, c.top_end, c.bottom_end, c.top_overhang, pitch, shear, axial)


@dataclass(frozen=True)
class ColumnFace:
    """The column that a connection is bolted to. β is the share of the flange force in its panel."""

    c: Connection
    column: Members
    beta: Array
    axial: Array = None  # in the column at the joint, N, compression positive
    moment: Array = None  # likewise, Nmm; given with `axial` or not at all

    @cached_property
    def m(self) -> Array:
        return named(bolt_to_web(self.c.gauge, self.column.tw, self.column.r), "m_c")

    @cached_property
    def e(self) -> Array:
        return named(edge_distance(self.column.b, self.c.gauge), "e_c")

    @cached_property
    def stress(self) -> Array:
        return None if self.axial is None else web_stress(self.column, self.axial, self.moment)

    def n(self, end: BeamEnd) -> Array:
        return named(prying_distance(self.m, end.e, self.e), "n_c")
