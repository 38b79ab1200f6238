"""Initial rotational stiffness by EN 1993-1-8 6.3, for both methods."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Quantity
from ..parts.members import Members
from ..working import formula, named, step, total
from .base import ColumnZones
from .geometry import BeamEnd, ColumnFace, bearing_width
from .yield_lines import extension_lengths, plate_inside, ribbed_extension

_TABLE = "EN 1993-1-8 table 6.11"


@formula("k_1")
def panel(shear_area: Quantity, beta: Quantity, z: Quantity) -> Quantity:
    """Column web panel in shear, mm (EN 1993-1-8 table 6.11)."""
    return np.where(beta > 0, 0.38 * shear_area / (beta * z), np.inf)


@formula("k")
def web(width: Quantity, tw: Quantity, column: Members) -> Quantity:
    """Column web in tension or compression, mm (EN 1993-1-8 table 6.11)."""
    return 0.7 * width * tw / column.d


@formula("k")
def bending(length: Quantity, t: Quantity, m: Quantity) -> Quantity:
    """Plate or flange in bending, mm (EN 1993-1-8 table 6.11)."""
    return 0.9 * length * t**3 / m**3


@formula("L_b")
def stretched_length(end: BeamEnd, beyond: Quantity) -> Quantity:
    """Length of bolt that stretches, mm (EN 1993-1-8 table 6.11)."""
    bolt, backing = end.c.bolt, end.c.strengthening.backing_plates
    grip = end.c.plate_thickness + beyond
    return (grip + backing if end.c.strengthening.backed else grip) + 2 * bolt.washer + (bolt.head + bolt.nut) / 2


@formula("k_10")
def bolts(area: Quantity, length: Quantity) -> Quantity:
    """A row of bolts in tension, mm (EN 1993-1-8 table 6.11)."""
    return 1.6 * area / length


def flexibility(springs: Sequence[Quantity]) -> Quantity:
    """The flexibility of springs in series: the sum of their reciprocals."""
    return total(1 / spring for spring in springs)


@formula("k_eff")
def row_spring(springs: Sequence[Quantity]) -> Quantity:
    """The row's components in series, mm (EN 1993-1-8 6.3.3.1(2))."""
    return 1 / flexibility(springs)


@formula("z_eq")
def equivalent_arm(springs: Sequence[Quantity], arms: Sequence[Quantity], first_moment: Quantity) -> Quantity:
    """Equivalent lever arm, mm (EN 1993-1-8 6.3.3.1(3))."""
    return total(k * h**2 for k, h in zip(springs, arms, strict=True)) / first_moment


@formula("S_j,ini")
def rotational(modulus: float, z: Quantity, springs: Sequence[Quantity]) -> Quantity:
    """Initial rotational stiffness, Nmm/rad (EN 1993-1-8 6.3.1(4))."""
    return modulus * z**2 / flexibility(springs)


def _plate_springs(end: BeamEnd) -> list[Quantity]:
    c, inside = end.c, plate_inside(end)
    outside = ribbed_extension(end) if c.extension_rib else None
    springs = []
    for row in range(c.tension_rows):
        n, bay = row + 1, inside if row in inside.rows else outside
        length, m = (bay.shortest(row), bay.m) if bay else (extension_lengths(end).mode_1, end.mx)
        length = step(length, f"l_p,{n}", f"Row {n}: least length, plate", "mm", _TABLE)
        springs.append(named(bending(length, c.plate_thickness, m), f"k_5,{n}", "End plate in bending"))
    return springs


def _row_springs(end: BeamEnd, face: ColumnFace, zones: ColumnZones) -> list[Quantity]:
    column, springs = face.column, []
    k10 = bolts(end.c.bolt.area, stretched_length(end, column.tf))
    for n, (length, k5) in enumerate(zip(zones.row_lengths, _plate_springs(end), strict=True), 1):
        on_column = step(length, f"l_c,{n}", f"Row {n}: least length, column", "mm", _TABLE)
        k3 = named(web(on_column, zones.web_in_tension, column), f"k_3,{n}", "Column web in tension")
        k4 = named(bending(on_column, column.tf, face.m), f"k_4,{n}", "Column flange in bending")
        springs.append(named(row_spring([k3, k4, k10, k5]), f"k_eff,{n}"))
    return springs


@formula("S_j,ini")
def splice_stiffness(modulus: float, end: BeamEnd) -> Quantity:
    """Initial rotational stiffness of two like plates, Nmm/rad (EN 1993-1-8 6.3.1 and table 6.10)."""
    k10 = bolts(end.c.bolt.area, stretched_length(end, end.c.plate_thickness))
    rows = (named(row_spring([k5, k5, k10]), f"k_eff,{n}") for n, k5 in enumerate(_plate_springs(end), 1))
    return modulus * total(k * h**2 for k, h in zip(rows, end.lever_arms, strict=True))


def initial_stiffness(modulus: float, end: BeamEnd, face: ColumnFace, zones: ColumnZones) -> Quantity:
    """Sj,ini in Nmm/rad, from every tension row."""
    rows, arms = _row_springs(end, face, zones), end.lever_arms
    first_moment = total(k * h for k, h in zip(rows, arms, strict=True))
    z = equivalent_arm(rows, arms, first_moment)
    k2 = web(bearing_width(end, face), zones.web_in_compression, face.column)
    springs = [panel(zones.shear_area, face.beta, z), named(k2, "k_2", "Column web in compression")]
    springs.append(step(first_moment / z, "k_eq", "The rows as one spring", "mm", "EN 1993-1-8 6.3.3.1(1)"))
    return rotational(modulus, z, springs)
