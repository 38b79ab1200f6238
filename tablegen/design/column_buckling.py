"""A column's resistance to buckling between floors, in N and mm."""

import numpy as np

from ..arrays import Floats, Quantity
from ..methods.base import BeamStrength, Method
from ..methods.bs5950 import members as bs
from ..methods.en1993 import EN1993
from ..methods.en1993.members import curve_c, epsilon
from ..parts.members import Members
from ..working import least

_CURVE_D = 0.86  # curve d is nowhere less than this share of curve c
# A welded section's share of a rolled one's buckling strength: our own, in place of BS 5950-1 tables 17 and 23.
WELDED_SHARE = 0.75
# The slenderness in bending over that as a strut: 0.9 for a rolled section, and 0.75 for a moment that falls to nil
# or reverses along the storey (Access Steel SN002, recalled).
_IN_BENDING = 0.9 * 0.75


def compression_resistance(column: Members, iz: Floats, major_length: Quantity, minor_length: Quantity) -> Floats:
    """Pc of a rolled H-section, the lesser about its two axes, N (BS 5950-1 4.7.4 and table 23)."""
    thick = column.tf > 40
    about = (
        (major_length, column.iy, np.where(thick, bs.CURVE_C, bs.CURVE_B)),
        (minor_length, iz, np.where(thick, bs.CURVE_D, bs.CURVE_C)),
    )
    strengths = [
        bs.compressive_strength(length / np.sqrt(i / column.area), column.fy, curve) for length, i, curve in about
    ]
    return column.area * least(*strengths)


def bending_strength_of_column(column: Members, iz: Floats, length: Quantity) -> Quantity:
    """pb of a column in simple construction, N/mm² (BS 5950-1 4.7.7)."""
    return bs.bending_strength(0.5 * length / np.sqrt(iz / column.area), column.fy)


def strut_slenderness(length: Quantity, inertia: Quantity, area: Quantity, fy: Quantity) -> Quantity:
    """Non-dimensional slenderness of a strut, ratio (EN 1993-1-1 6.3.1.3)."""
    return length / np.sqrt(inertia / area) / (93.9 * epsilon(fy))


def _eurocode_reduction(column: Members, slenderness: Quantity) -> Quantity:
    """χ on curve c; or for a very thick or a welded section, a lower bound to curve d (EN 1993-1-1 table 6.2)."""
    return np.minimum(curve_c(slenderness), 1) * np.where(column.rolled & (column.tf <= 100), 1, _CURVE_D)


def buckling_resistances(
    method: Method, column: Members, iz: Floats, section: BeamStrength, length: float
) -> tuple[Floats, Floats]:
    """The resistances in compression and in major-axis bending of a column that is held both ways at each floor."""
    if not isinstance(method, EN1993):
        allowance = np.where(column.rolled, 1, WELDED_SHARE)
        bending: Quantity = section.moment * bending_strength_of_column(column, iz, length) / column.fy
        return allowance * compression_resistance(column, iz, length, length), np.asarray(allowance * bending)
    factors = method.factors.gamma_M0 / method.factors.gamma_M1
    slenderness = strut_slenderness(length, np.minimum(iz, column.iy), column.area, column.fy)
    compression = _eurocode_reduction(column, slenderness) * section.axial * factors
    bending = _eurocode_reduction(column, _IN_BENDING * slenderness) * section.moment * factors
    return np.asarray(compression), np.asarray(bending)
