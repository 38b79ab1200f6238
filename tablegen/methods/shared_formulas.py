"""Formulas outside the T-stub that both methods use."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Condition, Quantity
from ..parts.bolts import Bolt
from ..parts.connection import Connection
from ..parts.members import Members
from ..working import formula, greatest, least


@formula("A_v")
def shear_area(member: Members) -> Quantity:
    """Shear area, mm² (EN 1993-1-1 6.2.6(3))."""
    web = (member.h - 2 * member.tf) * member.tw
    with_roots = member.area - 2 * member.b * member.tf + (member.tw + 2 * member.r) * member.tf
    return np.where(member.rolled, greatest(with_roots, web), web)


def axial_area(member: Members) -> Quantity:
    """Area that carries axial force, mm² (EN 1993-1-1 6.2.4; BS 5950-1 4.8.3.2). A corrugated web carries none."""
    return np.where(member.corrugated, 2 * member.b * member.tf, member.area)


def web_spread(gauge: Quantity, span: Quantity | None = None) -> Quantity:
    """Length of web that a row or group pulls on, spread at 60°, mm (SCI P398 step 6A; P207 step 1B)."""
    return 1.73 * gauge if span is None else 1.73 * gauge + span


@formula("thick")
def is_thick(t: Quantity, bolt: Bolt, bolt_strength: Quantity, fy: Quantity) -> Condition:
    """Too thick to let the rows share plastically, yes/no (UK NA to EN 1993-1-8, NA.2.7; P207 step 1C)."""
    return t > bolt.d / 1.9 * np.sqrt(bolt_strength / fy)


@formula("ρ_V")
def shear_usage(shear: Quantity, resistance: Quantity, threshold: float) -> Quantity:
    """Share of the web that high shear uses up, ratio (EN 1993-1-1 6.2.8(3); BS 5950-1 4.2.5.3)."""
    return np.where(shear > threshold * resistance, np.minimum((2 * shear / resistance - 1) ** 2, 1), 0)


@formula("V_j,Rd")
def bolt_group_shear(
    c: Connection, shear_bolt: Sequence[Quantity], tension_bolt: Sequence[Quantity], shear_rows: Quantity | None = None
) -> Quantity:
    """Vertical shear resistance of the joint, N (EN 1993-1-8 table 3.4, SCI P398 step 5; P207 step 5).

    Each bolt gives the least of its limits in shear and bearing. `shear_rows` are free of tension.
    """
    if shear_rows is None:
        return 2 * c.lower_rows * least(*shear_bolt) + 2 * c.tension_rows * least(*tension_bolt)
    # A row of either kind may now be the one by an end of the plate, so each takes the lesser bearing.
    free_bolt, pulled_bolt = least(*shear_bolt, *tension_bolt[1:]), least(*tension_bolt, *shear_bolt[1:])
    return 2 * shear_rows * free_bolt + 2 * (c.tension_rows + c.lower_rows - shear_rows) * pulled_bolt
