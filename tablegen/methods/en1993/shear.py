"""Bolts in shear and bearing, and fillet welds: EN 1993-1-8 table 3.4 and 4.5.3."""

from ...arrays import Grades, Quantity
from ...parts.bolts import Bolt
from ...working import SQRT3, formula, least, named
from ..base import by_grade
from ..geometry import BeamEnd, ColumnFace, above_top_row
from ..shared_formulas import bolt_group_shear
from .factors import Factors

TRANSVERSE = 1.225  # √(3/2): a fillet weld loaded across its length (4.5.3.2)
_SHEAR_FACTOR = {"8.8": 0.6, "10.9": 0.5}  # with threads in the shear plane
_CORRELATION = {"S235": 0.8, "S275": 0.85, "S355": 0.9}  # any other steel takes 1.0, the safe value


@formula("f_vw,d")
def weld_strength(grade: Grades, fu: Quantity, factors: Factors) -> Quantity:
    """Shear strength of a fillet weld, N/mm² (EN 1993-1-8 4.5.3.3 and table 4.1)."""
    return fu / (SQRT3 * factors.gamma_M2 * by_grade(grade, _CORRELATION, 1.0))


@formula("F_v,Rd")
def bolt_shear(bolt: Bolt, factors: Factors) -> Quantity:
    """Shear resistance of a bolt, N (EN 1993-1-8 table 3.4)."""
    return _SHEAR_FACTOR[bolt.grade] * bolt.fub * bolt.area / factors.gamma_M2


@formula("k_1")
def across_load(bolt: Bolt, edge: Quantity, gauge: Quantity) -> Quantity:
    """Bearing factor across the load, ratio (EN 1993-1-8 table 3.4)."""
    return least(2.8 * edge / bolt.hole - 1.7, 1.4 * gauge / bolt.hole - 1.7, 2.5)


@formula("α_b")
def along_load(bolt: Bolt, pitch: Quantity, end_distance: Quantity | None = None) -> Quantity:
    """Bearing factor along the load, ratio (EN 1993-1-8 table 3.4).

    The table's limit fub/fu exceeds 1 for every class and grade offered.
    """
    at_end = [] if end_distance is None else [end_distance / (3 * bolt.hole)]
    return least(*at_end, pitch / (3 * bolt.hole) - 0.25, 1)


@formula("F_b,Rd")
def bearing(k1: Quantity, alpha_b: Quantity, fu: Quantity, bolt: Bolt, t: Quantity, factors: Factors) -> Quantity:
    """Bearing resistance, N (EN 1993-1-8 table 3.4)."""
    return k1 * alpha_b * fu * bolt.d * t / factors.gamma_M2


def vertical_shear(
    end: BeamEnd, face: ColumnFace | None, factors: Factors, shear_rows: Quantity | None = None
) -> Quantity:
    """A bolt at full tension keeps 0.28 of its shear resistance, from 1 − 1/1.4 (table 3.4)."""
    c, bolt = end.c, end.c.bolt
    shear, k1 = bolt_shear(bolt, factors), named(across_load(bolt, end.e, c.gauge), "k_1,p")

    def on_plate(end_distance: Quantity, letter: str, title: str) -> Quantity:
        alpha_b = named(along_load(bolt, end.least_pitch, end_distance), f"α_b,p{letter}")
        return named(bearing(k1, alpha_b, end.plate.fu, bolt, c.plate_thickness, factors), f"F_b,p{letter}", title)

    lower = [shear, on_plate(end.shear_end, "s", "Bearing on the plate, shear rows")]
    upper = [0.28 * shear, on_plate(end.tension_end, "t", "Bearing on the plate, tension rows")]
    if face:
        k1c = named(across_load(bolt, face.e, c.gauge), "k_1,c")

        def on_column(end_distance: Quantity | None, letter: str, title: str) -> Quantity:
            alpha_b = named(along_load(bolt, end.least_pitch, end_distance), f"α_b,c{letter}")
            return named(bearing(k1c, alpha_b, face.column.fu, bolt, face.column.tf, factors), f"F_b,c{letter}", title)

        for limits in (lower, upper):
            limits.append(on_column(None, "", "Bearing on the column flange"))
        if c.framing.at_top:
            by_end = lower if c.framing.turned else upper
            by_end.append(on_column(above_top_row(end.upright), "e", "Bearing by the column's end"))
    return bolt_group_shear(c, lower, upper, shear_rows)
