"""The compression zone: P207 step 2."""

import numpy as np

from ...arrays import Quantity
from ...parts.members import Members
from ...working import formula, named, step
from ..geometry import BeamEnd, compression_width
from ..rows import Component, Limit
from .members import CURVE_C, compressive_strength, epsilon


@formula("P_bw")
def web_bearing(width: Quantity, column: Members) -> Quantity:
    """Column web in bearing, N (P207 step 2A, BS 5950-1 4.5.2.1)."""
    return width * column.tw * column.fy


@formula("P_w")
def web_as_strut(b1: Quantity, column: Members, pc: Quantity) -> Quantity:
    """Column web in buckling, by the 1990 edition, N (P207 step 2A)."""
    return (b1 + column.h) * column.tw * pc


@formula("P_x")
def web_buckling(width: Quantity, column: Members, bearing: Quantity) -> Quantity:
    """Column web in buckling, by the 2000 edition, N (BS 5950-1 4.5.3.1)."""
    return 25 * named(epsilon(column.fy), "ε_c") * column.tw / np.sqrt(width * column.d) * bearing


@formula("P_fb")
def beam_flange(beam: Members) -> Quantity:
    """Beam flange in compression, N (P207 step 2B)."""
    return 1.4 * beam.fy * beam.tf * beam.b


def column_limits(end: BeamEnd, column: Members) -> list[Limit]:
    """The limits that the column's web sets on the sum of the rows."""
    slenderness = step(2.5 * column.d / column.tw, "λ", "Slenderness of the web", "ratio", "P207 step 2A")
    pc = compressive_strength(slenderness, column.fy, CURVE_C)
    width = compression_width(end.b1, column)
    bearing = web_bearing(width, column)
    return [
        Limit(Component.WEB_BEARING, bearing),
        Limit(Component.WEB_BUCKLING, web_as_strut(end.b1, column, pc)),
        Limit(Component.WEB_BUCKLING, web_buckling(width, column, bearing)),
    ]
