"""The inputs of a calculation, and the distances that both methods derive from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Mask, Quantity
from ..parts.connection import Connection
from ..parts.detailing import Profile
from ..parts.members import Members, haunch_of
from ..parts.steel import Strengths
from ..working import cos, formula, given, least, named, plain, quantity, required, sin, step, traced
from .alpha import alpha
from .tstub import prying_distance


@formula("m")
def bolt_to_web(gauge: Quantity, tw: Quantity, fillet: Quantity) -> Quantity:
    """Bolt to the yield line by the web, mm (EN 1993-1-8 figures 6.8 and 6.10; P207 step 1A)."""
    return (gauge - tw) / 2 - 0.8 * fillet


@formula("m_2")
def bolt_to_flange(clear: Quantity, weld: Quantity) -> Quantity:
    """Bolt to the yield line by the flange or stiffener, mm (EN 1993-1-8 figure 6.11; P207 step 1A)."""
    return clear - 0.8 * weld


@formula("e")
def edge_distance(width: Quantity, gauge: Quantity) -> Quantity:
    """Edge distance, mm (EN 1993-1-8 figure 6.8; P207 step 1A)."""
    return (width - gauge) / 2


@formula("h_r")
def lever_arm(depth: Quantity, flange: Quantity, level: Quantity) -> Quantity:
    """Lever arm about the middle of the compression flange, mm (EN 1993-1-8 figure 6.15; P207 step 4)."""
    return depth - flange / 2 - level


def spread_beyond(c: Connection) -> Quantity:
    """How far the stiff bearing spreads past the outer weld's toe, mm (EN 1993-1-8 6.2.6.2)."""
    return np.minimum(c.plate_thickness, np.maximum(c.bottom_overhang - c.compression_weld, 0))


@formula("b_1")
def stiff_bearing(c: Connection, flange: Quantity) -> Quantity:
    """Stiff bearing length, spread at 45° through the plate, mm (EN 1993-1-8 6.2.6.2; P207 step 2A)."""
    return flange + 2 * c.compression_weld + c.plate_thickness + spread_beyond(c)


@formula("b_eff,c")
def compression_width(b1: Quantity, column: Members) -> Quantity:
    """Width of column web in compression, mm (EN 1993-1-8 6.2.6.2; BS 5950-1 4.5.2.1)."""
    return b1 + 5 * (column.tf + column.r)


@formula("l_top")
def column_run(m: Quantity, e: Quantity) -> Quantity:
    """Least run of the column above the top row, mm (EN 1993-1-8 table 6.4; P207 step 1A)."""
    return 2 * m + 0.625 * e


def above_top_row(c: Connection) -> Quantity | None:
    """From the top row to the column's end, mm; None where no end is by the tension rows."""
    if not c.framing.at_top or c.framing.turned:
        return None
    return step(
        required(c.framing.column_top) + c.levels[0],
        "e_1",
        "Top row to the column's end",
        "mm",
        "EN 1993-1-8 table 6.4",
    )


@formula("σ_com")
def web_stress(column: Members, axial: Quantity, moment: Quantity) -> Quantity:
    """Greatest longitudinal compression at the root of the column's web, N/mm² (EN 1993-1-8 6.2.6.2(2))."""
    return axial / column.area + np.abs(moment) * column.d / (2 * column.iy)


@formula("β")
def transformation(moment: Quantity, other: Quantity) -> Quantity:
    """Transformation parameter, ratio (EN 1993-1-8 5.3(9), SCI P398 table 2.5).

    `moment` is this side's size, and `other` is positive where the far beam bends the same way, as when both hog.
    """
    unbalanced = np.abs(moment - other)
    return np.where(unbalanced < 2 * moment, unbalanced / np.maximum(moment, 1e-9), 2)


@formula("H")
def square_to_plate(axial: Quantity, shear: Quantity, slope: Quantity, sign: int) -> Quantity:
    """Thrust on the plate, N (SCI P398 step 4, resolved by statics)."""
    along, across = axial * cos(slope), shear * np.abs(sin(slope))
    return along + across if sign > 0 else along - across


@formula("W")
def along_plate(axial: Quantity, shear: Quantity, slope: Quantity) -> Quantity:
    """Shear along the plate, N (SCI P398 step 5, resolved by statics)."""
    return np.abs(axial * sin(slope)) + shear * cos(slope)


@dataclass(frozen=True)
class Steel:
    """The strengths of one part."""

    fy: Quantity = quantity("f_y,{}", "Yield strength", "N/mm²")
    fu: Quantity = quantity("f_u,{}", "Tensile strength", "N/mm²")


@dataclass(frozen=True)
class BeamEnd:
    """A beam with its end plate, and the forces in the beam that change what the joint can resist."""

    c: Connection
    beam: Members
    haunch: Members  # the beam itself, where there is none or it is cut from the same section
    plate: Steel
    # These five belong to the plate as cut, and so outlive mirroring.
    upright: Connection
    depth: Quantity
    tension_end: Quantity
    shear_end: Quantity
    least_pitch: Quantity
    shear: Quantity | None = None
    axial: Quantity | None = None
    moment: Quantity | None = None  # its size, Nmm; None where no load is given
    given_sharp_end_moment: Quantity | None = None  # its size, Nmm; NaN for a case that gives none
    resolved: bool = True  # if not, the shear acts along the plate whatever the slope

    def mirrored(self) -> "BeamEnd":
        """The same end upside down, for a moment the other way."""
        return replace(self, c=self.c.mirrored(self.depth), tension_end=self.shear_end, shear_end=self.tension_end)

    @property
    def is_mirrored(self) -> bool:
        """Whether this is the plate as the reverse moment sees it."""
        return self.c.framing.turned != self.upright.framing.turned

    @cached_property
    def flanges(self) -> tuple[Quantity, Quantity]:
        """Thicknesses on the plate of the tension flange and the compression flange."""
        return self.c.framing.flanges(self.beam.tf, self.haunch.tf)

    @property
    def pulled(self) -> Members:
        """The section that the tension flange belongs to."""
        return self.haunch if self.c.framing.turned else self.beam

    @property
    def pushed(self) -> Members:
        """The section whose flange is in compression: the beam, or its haunch."""
        return self.beam if self.c.framing.turned else self.haunch

    @cached_property
    def profile(self) -> Profile:
        """The outline of the beam and any haunch on the plate."""
        web = self.beam.tw if self.haunch is self.beam else np.maximum(self.beam.tw, self.haunch.tw)
        return Profile(*map(plain, (self.depth, *self.flanges, web)))

    @cached_property
    def flange_arm(self) -> Quantity:
        """Between the middles of the outer flanges."""
        if self.c.framing.square:
            return self.beam.h - self.beam.tf
        arm = self.depth - (self.flanges[0] + self.flanges[1]) / 2
        return step(arm, "h_f", "Between the middles of the outer flanges", "mm", "EN 1993-1-8 6.2.6.7")

    @cached_property
    def eccentricity(self) -> Quantity:
        """The distance from the middle of the compression flange to the plain beam's centre line, mm."""
        framing = self.c.framing
        if not framing.haunched:
            return self.flange_arm / 2
        from_top = framing.on_plate(self.beam.h - self.beam.tf) / 2
        arm = from_top if framing.turned else self.flange_arm - from_top
        return step(arm, "e_N", "Compression flange to the beam's centre line", "mm", "SCI P398 step 4")

    @property
    def _forces(self) -> tuple[Quantity, Quantity, Quantity] | None:
        if not (self.c.framing.slope and self.resolved) or (self.axial is None and self.shear is None):
            return None
        return (
            (0 if self.axial is None else self.axial),
            (0 if self.shear is None else self.shear),
            self.c.framing.slope,
        )

    @cached_property
    def thrusts(self) -> list[Quantity]:
        """Compression square to the plate, least first. On a slope there are two: the shear's sign is not known."""
        if forces := self._forces:
            other = named(square_to_plate(*forces, 1), "H_2", "Thrust, were the shear reversed")
            return [square_to_plate(*forces, -1), other]
        return [] if self.axial is None else [self.axial]

    @cached_property
    def plate_shear(self) -> Quantity | None:
        """The shear along the plate, N; None if none is given."""
        return along_plate(*forces) if (forces := self._forces) else self.shear

    @cached_property
    def m(self) -> Quantity:
        """The distance m from the bolts to the web's weld, mm."""
        return named(bolt_to_web(self.c.gauge, self.beam.tw, self.c.web_weld), "m_p")

    @cached_property
    def e(self) -> Quantity:
        """The distance e from the bolts to the plate's side, mm."""
        return named(edge_distance(self.c.plate_width, self.c.gauge), "e_p")

    @cached_property
    def mx(self) -> Quantity:
        """The distance mx from the row in the extension to the flange's weld, mm."""
        return named(bolt_to_flange(self.c.extension_row, self.c.flange_weld), "m_x")

    @cached_property
    def nx(self) -> Quantity:
        """The distance from the row in the extension to its prying force, mm."""
        column_end = [] if (e1 := above_top_row(self.c)) is None else [e1]
        return named(prying_distance(self.mx, self.c.extension_edge, *column_end), "n_x")

    def n(self, face: "ColumnFace | None") -> Quantity:
        """The distance n from the bolts to their prying force, mm."""
        return named(prying_distance(self.m, self.e, *([face.e] if face else [])), "n_p")

    @cached_property
    def alpha(self) -> Quantity:
        """The factor α of the first row under the flange."""
        c = self.c
        level = c.levels[c.first_inside] if c.rows and c.first_inside < c.tension_rows else c.first_row
        return alpha(self.m, self.e, bolt_to_flange(level - self.flanges[0], c.flange_weld))

    @cached_property
    def lever_arms(self) -> list[Quantity]:
        """The distance of each tension row from the centre of compression, mm."""
        arms = (lever_arm(self.depth, self.flanges[1], level) for level in self.c.levels)
        return [named(arm, f"h_{row}") for row, arm in enumerate(arms, 1)]

    @cached_property
    def b1(self) -> Quantity:
        """The stiff bearing length of the compression flange, mm."""
        return stiff_bearing(self.c, self.flanges[1])


def _traced_connection(c: Connection) -> Connection:
    added, framing = c.strengthening, c.framing
    pairs = {"compression_stiffeners": "c", "tension_stiffeners": "t", "diagonal_stiffeners": "d"}
    stiffeners = {
        key: traced(pair, key.replace("_", " ").capitalize(), letter)
        for key, letter in pairs.items()
        if (pair := getattr(added, key))
    }
    at_sharp_end = framing.haunch_stiffeners and traced(framing.haunch_stiffeners, "Stiffeners at the sharp end", "h")
    return replace(
        traced(c, "End plate"),
        bolt=traced(c.bolt, "Bolts"),
        rows=c.rows and tuple(given(row, f"y_{n}", f"Row {n}", part="End plate") for n, row in enumerate(c.rows, 1)),
        strengthening=replace(traced(added, "Strengthening"), **stiffeners),
        framing=replace(traced(framing, "Framing"), haunch_stiffeners=at_sharp_end),
    )


def beam_end(
    c: Connection,
    beam: Members,
    strengths: Strengths,
    shear: Quantity | None = None,
    axial: Quantity | None = None,
    moment: Quantity | None = None,
    sharp_end_moment: Quantity | None = None,
    trace: bool = False,
) -> BeamEnd:
    """The beam's side of a joint: that connection on those beams, under any shear and axial force."""
    plate = Steel(*strengths.of(c.plate_grade, plain(c.plate_thickness)))
    haunch = c.framing.haunch_section and haunch_of(c.framing.haunch_section, beam, strengths)
    if trace:
        c, beam, plate = _traced_connection(c), traced(beam, "Beam", "b"), traced(plate, "End plate", "p")
        haunch = haunch and traced(haunch, "Haunch", "hs")
    depth = c.framing.depth(beam.h)
    pitch = step(least(*(c.gaps(depth) + c.pitches() or [depth])), "p_min", "Least pitch of any two rows", "mm")
    ends = c.top_end, c.bottom_end(depth)
    return BeamEnd(c, beam, haunch or beam, plate, c, depth, *ends, pitch, shear, axial, moment, sharp_end_moment)


@dataclass(frozen=True)
class ColumnFace:
    """The column that a connection is bolted to. β is the share of the flange force in its panel."""

    c: Connection
    column: Members
    beta: Quantity
    axial: Quantity | None = None  # in the column at the joint, N, compression positive; NaN where it is not known
    moment: Quantity | None = None  # likewise, Nmm; given with `axial` or not at all

    @cached_property
    def m(self) -> Quantity:
        """The distance m from the bolts to the column's root, mm."""
        return named(bolt_to_web(self.c.gauge, self.column.tw, self.column.r), "m_c")

    @cached_property
    def e(self) -> Quantity:
        """The distance e from the bolts to the edge of the column's flange, mm."""
        return named(edge_distance(self.column.b, self.c.gauge), "e_c")

    @property
    def forces_unknown(self) -> Mask:
        """For each joint, whether nothing is known of the forces in the column."""
        return np.asarray(True if self.axial is None else np.isnan(plain(self.axial)))

    @cached_property
    def stress(self) -> Quantity | None:
        """The stress along the column's web, N/mm²; None if its forces are not known."""
        return None if self.axial is None else web_stress(self.column, self.axial, required(self.moment))

    def n(self, end: BeamEnd) -> Quantity:
        """The distance n from the bolts to their prying force, mm."""
        return named(prying_distance(self.m, end.e, self.e), "n_c")

    @cached_property
    def e1(self) -> Quantity | None:
        """The distance e1 from the top row to the column's end, mm; None if it runs on."""
        return above_top_row(self.c)

    @property
    def end_beyond(self) -> Quantity | None:
        """From the compression face of the beam to the column's end, mm; None where the column runs on there."""
        return self.c.framing.column_top if self.c.framing.turned else None


@formula("b_eff,c")
def width_at_top(end: BeamEnd, face: ColumnFace) -> Quantity:
    """Width of web in compression, cut off at the column's end, mm (our own rule, after EN 1993-1-8 6.2.6.2)."""
    spread = 2.5 * (face.column.tf + face.column.r)
    return (
        end.b1 + spread + np.minimum(spread, required(face.end_beyond) - end.c.compression_weld - spread_beyond(end.c))
    )


def bearing_width(end: BeamEnd, face: ColumnFace) -> Quantity:
    """The width of column web that takes the compression, mm."""
    return compression_width(end.b1, face.column) if face.end_beyond is None else width_at_top(end, face)
