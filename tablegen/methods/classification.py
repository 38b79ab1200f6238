"""A joint's class by strength and by stiffness, and its rotation capacity (EN 1993-1-8 5.2 and 6.4)."""

from dataclasses import dataclass

import numpy as np

from ..parts.bolts import Bolt
from ..parts.steel import is_mild
from ..working import Array, formula, named, plain
from .assessment import Assessment
from .rows import Component

STRENGTH_CLASSES = ("pinned", "partial", "full")


@formula("full")
def is_full_strength(joint: Array, beam: Array) -> Array:
    """Full strength, yes/no (EN 1993-1-8 5.2.3.3).

    The clause would also pass a joint that outlasts the column; this asks that it outlast the beam.
    """
    return joint >= beam


@formula("weak")
def is_weak(joint: Array, beam: Array, column: Array) -> Array:
    """Weak enough to be pinned, given rotation capacity, yes/no (EN 1993-1-8 5.2.3.2(3) and figure 5.5)."""
    return joint <= 0.25 * np.minimum(beam, 2 * column)


@formula("L")
def boundary_span(kb: float, modulus: float, iy: Array, stiffness: Array) -> Array:
    """Span at the boundary of a stiffness class, mm (EN 1993-1-8 5.2.2.5)."""
    return iy * kb * modulus / stiffness


@formula("thin")
def is_ductile(t: Array, bolt: Bolt, fy: Array) -> Array:
    """Thin enough to yield before the bolts break, yes/no (EN 1993-1-8 6.4.2(2))."""
    return t <= 0.36 * bolt.d * np.sqrt(bolt.fub / fy)


@formula("small")
def is_small_axial(axial: Array, squash: Array) -> Array:
    """The axial force is within 5% of the beam's resistance, yes/no (EN 1993-1-8 6.4.1(2))."""
    return np.abs(axial) <= 0.05 * squash


@dataclass(frozen=True)
class Yielding:
    """Whether a part that can deform a long way gives first. The welds are another matter."""

    conditions: list[Array]
    shown: Array


def yielding(joint: Assessment) -> Yielding:
    """EN 1993-1-8 6.4.2, on its safe reading: plate or flange bending must govern every row, not just one."""
    assert joint.face and joint.zones, "the beam side alone has no class"
    end, column = joint.end, joint.face.column
    c, governing = end.c, joint.rows.governed_by
    thin_plate = named(is_ductile(c.plate_thickness, c.bolt, end.plate.fy), "thin_p")
    thin_flange = named(is_ductile(column.tf, c.bolt, column.fy), "thin_c")
    unrestrained = joint.zones.flange_yields
    bends = np.asarray(plain(thin_plate) | (plain(thin_flange) & unrestrained))
    for code in governing:
        bends = bends & ((code == Component.END_PLATE) | ((code == Component.COLUMN_FLANGE) & unrestrained))
    shears = (governing[-1] == Component.PANEL_SHEAR) & joint.zones.panel_yields
    shown = (bends | shears) & (end.beam.mild & column.mild & is_mild(c.plate_grade) & joint.zones.hinge_safe)
    if end.axial is None:
        return Yielding([thin_plate, thin_flange], shown)
    small = is_small_axial(end.axial, joint.beam.axial)
    return Yielding([thin_plate, thin_flange, small], shown & plain(small))


@dataclass(frozen=True)
class Classes:
    full: Array
    weak: Array  # enough to be nominally pinned, if it can also rotate
    rigid_braced: Array  # spans, mm
    rigid_unbraced: Array
    pinned_below: Array
    rotation_capacity: Array

    @property
    def strength(self) -> Array:
        """Index into STRENGTH_CLASSES."""
        return np.int8(1) + plain(self.full) - (plain(self.weak) & self.rotation_capacity)


def beam_plastic_moment(joint: Assessment) -> Array:
    return named(joint.method.plastic_moment(joint.end.beam), "M_pl,b", "Plastic moment of the beam")


def classify(joint: Assessment, most: Array, rotation_capacity: Array) -> Classes:
    """`most` is the greatest moment that the joint has with any of its welds."""
    assert joint.face, "the beam side alone has no class"
    method, beam = joint.method, beam_plastic_moment(joint)
    column = named(method.plastic_moment(joint.face.column), "M_pl,c", "Plastic moment of the column")
    braced, unbraced, pinned = [
        named(boundary_span(kb, method.modulus, joint.end.beam.iy, joint.stiffness), symbol, title)
        for kb, symbol, title in (
            (8, "L_braced", "Rigid in a braced frame from a span of"),
            (25, "L_unbraced", "Rigid in an unbraced frame with Kb/Kc ≥ 0.1, from a span of"),
            (0.5, "L_pinned", "Nominally pinned, given rotation capacity, below a span of"),
        )
    ]
    full = is_full_strength(joint.moment, beam)
    return Classes(full, is_weak(most, beam, column), braced, unbraced, pinned, rotation_capacity)
