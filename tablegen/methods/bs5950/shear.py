"""The web panel, and vertical shear in the bolts: P207 steps 3 and 5."""

import numpy as np

from ...arrays import Condition, Grades, Quantity
from ...parts.bolts import Bolt
from ...parts.members import Members
from ...working import formula, named
from ..base import by_grade
from ..geometry import BeamEnd, ColumnFace
from ..shared_formulas import bolt_group_shear
from .members import epsilon, plastic_shear

# N/mm². BS 5950-1 table 30 by bolt class; table 32 by grade, S235 by its rule 0.67 (Us + Ys).
_SHEAR_STRENGTH = {"8.8": 375, "10.9": 400}
_BEARING_STRENGTH = {"S235": 398.0, "S275": 460.0, "S355": 550.0}


def panel_shear(column: Members) -> Quantity:
    """Shear capacity of the column web panel, N (P207 step 3)."""
    return named(plastic_shear(column), "P_vc", "Column web panel in shear")


def is_slender_panel(column: Members) -> Condition:
    """Whether the panel buckles before it yields (BS 5950-1 4.2.3)."""
    return column.d / column.tw > np.where(column.rolled, 70, 62) * epsilon(column.fy)


@formula("P_s")
def bolt_shear(bolt: Bolt) -> Quantity:
    """Shear capacity of a bolt, N (BS 5950-1 6.3.2.1)."""
    return _SHEAR_STRENGTH[bolt.grade] * bolt.area


@formula("P_bs")
def bearing(bolt: Bolt, t: Quantity, grade: Grades, end_distance: Quantity | None = None) -> Quantity:
    """Bearing on the connected part, N (BS 5950-1 6.3.3.3)."""
    width = bolt.d if end_distance is None else np.minimum(bolt.d, 0.5 * end_distance)
    return width * t * by_grade(grade, _BEARING_STRENGTH)


def vertical_shear(end: BeamEnd, face: ColumnFace | None, shear_rows: Quantity | None = None) -> Quantity:
    """A bolt in the tension zone keeps 0.4 of its shear capacity."""
    c = end.c
    shear = bolt_shear(c.bolt)
    on_column = [named(bearing(c.bolt, face.column.tf, face.column.grade), "P_bs,c")] if face else []
    lower = named(bearing(c.bolt, c.plate_thickness, c.plate_grade, end.shear_end), "P_bs,ps")
    upper = named(bearing(c.bolt, c.plate_thickness, c.plate_grade, end.tension_end), "P_bs,pt")
    return bolt_group_shear(c, [shear, lower, *on_column], [0.4 * shear, upper, *on_column], shear_rows)
