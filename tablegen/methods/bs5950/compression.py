"""The compression zone: P207 step 2."""

from ...parts.members import Members
from ...working import Array, formula, step
from ..joint import BeamEnd, compression_width
from ..rows import Component, Limit
from .members import CURVE_C, compressive_strength


@formula("P_bw")
def web_bearing(width: Array, column: Members) -> Array:
    """Column web in bearing, N (P207 step 2A, BS 5950-1 4.5.2.1)."""
    return width * column.tw * column.fy


@formula("P_x")
def web_buckling(b1: Array, column: Members, pc: Array) -> Array:
    """Column web in buckling, N (P207 step 2A)."""
    return (b1 + column.h) * column.tw * pc


@formula("P_fb")
def beam_flange(beam: Members) -> Array:
    """Beam flange in compression, N (P207 step 2B)."""
    return 1.4 * beam.fy * beam.tf * beam.b


def column_limits(end: BeamEnd, column: Members) -> list[Limit]:
    slenderness = step(2.5 * column.d / column.tw, "λ", "Slenderness of the web", "ratio", "P207 step 2A")
    pc = compressive_strength(slenderness, column.fy, CURVE_C)
    return [
        Limit(Component.WEB_BEARING, web_bearing(compression_width(end.b1, column), column)),
        Limit(Component.WEB_BUCKLING, web_buckling(end.b1, column, pc)),
    ]
