"""The column web: its panel, its supplementary plates, and the effect of panel shear on it."""

from dataclasses import dataclass

import numpy as np

from ...parts.members import Members
from ...working import SQRT3, Array, formula, named, step
from ..common import shear_area
from ..joint import ColumnFace
from .factors import Factors
from .members import epsilon


@formula("V_wp,Rd")
def panel_shear(area: Array, fy: Array, factors: Factors) -> Array:
    """Column web panel in shear, N (EN 1993-1-8 6.2.6.1(2))."""
    return 0.9 * fy * area / (SQRT3 * factors.gamma_M0)


def is_slender_panel(column: Members) -> Array:
    """Whether the panel lies outside the method (EN 1993-1-8 6.2.6.1(1))."""
    return column.d / column.tw > 69 * epsilon(column.fy)


@formula("ω")
def omega(beta: Array, width: Array, tw: Array, area: Array) -> Array:
    """Reduction for shear in the panel, ratio (EN 1993-1-8 table 6.3)."""
    clause = "EN 1993-1-8 table 6.3"
    squared = (width * tw / area) ** 2
    one = step(1 / np.sqrt(1 + 1.3 * squared), "ω_1", "Reduction at β = 1", "ratio", clause)
    two = step(1 / np.sqrt(1 + 5.2 * squared), "ω_2", "Reduction at β = 2", "ratio", clause)
    up_to_one = np.where(beta <= 0.5, 1, one + 2 * (1 - beta) * (1 - one))
    return np.where(beta <= 1, up_to_one, one + (beta - 1) * (two - one))


@formula("t_sw,min")
def least_web_plate(column: Members) -> Array:
    """Least thickness of a web plate as wide as the flat of the web, mm (EN 1993-1-8 6.2.6.1(11), (13))."""
    return np.maximum(column.tw, column.d / (40 * named(epsilon(column.fy), "ε_c")))


@dataclass(frozen=True)
class Web:
    shear_area: Array
    in_tension: Array  # effective thicknesses, mm
    in_compression: Array
    plate: Array = 0.0
    plate_ignored: Array = False


def column_web(face: ColumnFace) -> Web:
    """A second plate adds nothing in shear, and a plate that is too thin adds nothing at all."""
    column, added = face.column, face.c.strengthening
    area = named(shear_area(column), "A_vc", "Shear area of the column")
    if not added.web_plates:
        return Web(area, column.tw, column.tw)
    needed = least_web_plate(column)
    plate = added.web_plate_thickness or step(np.ceil(needed), "t_sw", "Web plate thickness", "mm")
    counts = step(plate >= needed, "counts", "The web plates are thick enough", "yes/no", "EN 1993-1-8 6.2.6.1")
    in_compression = 1.5 if added.web_plates == 1 else 2.0
    in_tension = in_compression if added.web_plate_weld == "butt" else 1.4

    def thickened(factor: float, symbol: str, zone: str, clause: str) -> Array:
        thickness = np.where(counts, factor * column.tw, column.tw)
        return step(thickness, symbol, f"Effective web thickness in {zone}", "mm", f"EN 1993-1-8 {clause}")

    plated = np.where(counts, area + column.d * column.tw, area)
    return Web(
        step(plated, "A_vc,s", "Shear area with web plates", "mm²", "EN 1993-1-8 6.2.6.1(6)"),
        thickened(in_tension, "t_w,t", "tension", "6.2.6.3(8)"),
        thickened(in_compression, "t_w,c", "compression", "6.2.6.2(6)"),
        plate,
        ~counts,
    )
