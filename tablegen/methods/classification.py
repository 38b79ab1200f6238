"""A joint's class by strength and by stiffness, and its rotation capacity (EN 1993-1-8 5.2 and 6.4)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Codes, Condition, Quantity
from ..parts.bolts import Bolt
from ..parts.steel import is_mild
from ..working import formula, named, plain
from .assessment import Assessment
from .rows import Component

STRENGTH_CLASSES = ("pinned", "partial", "full")
BOUNDARIES = (8, 25, 0.5)  # kb: rigid in a braced frame, rigid in an unbraced one, and pinned

_SPANS = {
    "L_braced": "Rigid in a braced frame from a span of",
    "L_unbraced": "Rigid in an unbraced frame with Kb/Kc ≥ 0.1, from a span of",
    "L_pinned": "Nominally pinned, given rotation capacity, below a span of",
}


@formula("full")
def is_full_strength(joint: Quantity, beam: Quantity) -> Condition:
    """Full strength, yes/no (EN 1993-1-8 5.2.3.3).

    The clause would also pass a joint that outlasts the column; this asks that it outlast the beam.
    """
    return joint >= beam


@formula("weak")
def is_weak(joint: Quantity, beam: Quantity, columns: Quantity | None) -> Condition:
    """Weak enough to be pinned, given rotation capacity, yes/no (EN 1993-1-8 5.2.3.2(3) and figure 5.5)."""
    return joint <= 0.25 * (beam if columns is None else np.minimum(beam, columns))


@formula("L")
def boundary_span(kb: float, modulus: float, iy: Quantity, stiffness: Quantity) -> Quantity:
    """Span at the boundary of a stiffness class, mm (EN 1993-1-8 5.2.2.5)."""
    return iy * kb * modulus / stiffness


@formula("thin")
def is_ductile(t: Quantity, bolt: Bolt, fy: Quantity) -> Condition:
    """Thin enough to yield before the bolts break, yes/no (EN 1993-1-8 6.4.2(2))."""
    return t <= 0.36 * bolt.d * np.sqrt(bolt.fub / fy)


@formula("small")
def is_small_axial(axial: Quantity, squash: Quantity) -> Condition:
    """The axial force is within 5% of the beam's resistance, yes/no (EN 1993-1-8 6.4.1(2))."""
    return np.abs(axial) <= 0.05 * squash


@dataclass(frozen=True)
class Yielding:
    """Whether a part that can deform a long way gives first. The welds are another matter."""

    conditions: list[Condition]
    shown: Condition


def yielding(joint: Assessment) -> Yielding:
    """EN 1993-1-8 6.4.2, on its safe reading: plate or flange bending must govern every row, not just one."""
    end, face, zones = joint.end, joint.face, joint.zones
    c, governing = end.c, joint.rows.governed_by
    thin = [named(is_ductile(c.plate_thickness, c.bolt, end.plate.fy), "thin_p")]
    bends, unrestrained = np.asarray(plain(thin[0])), zones.flange_yields if zones else np.False_
    if face:
        thin.append(named(is_ductile(face.column.tf, c.bolt, face.column.fy), "thin_c"))
        bends = bends | (plain(thin[1]) & unrestrained)
    # NumPy would widen the codes to compare them with a member of the enum.
    plate, flange = Component.END_PLATE.value, np.where(unrestrained, Component.COLUMN_FLANGE, -1).astype(np.int8)
    for code in governing:
        bends = bends & ((code == plate) | (code == flange))
    if face and zones:
        shears = (governing[-1] == Component.PANEL_SHEAR.value) & zones.panel_yields
        bends = (bends | shears) & (face.column.mild & zones.hinge_safe)
    shown = bends & (end.beam.mild & is_mild(c.plate_grade) & (not c.extension_rib))
    if end.axial is None:
        return Yielding(thin, shown)
    small = is_small_axial(end.axial, joint.beam.axial)
    return Yielding([*thin, small], shown & plain(small))


@dataclass(frozen=True)
class Classes:
    """What a joint is classed by: its strength, the spans at which it is rigid or pinned, and its ductility."""

    full: Condition
    weak: Condition  # enough to be nominally pinned, if it can also rotate
    rigid_braced: Quantity  # spans, mm
    rigid_unbraced: Quantity
    pinned_below: Quantity
    rotation_capacity: Condition

    @property
    def strength(self) -> Codes:
        """Index into STRENGTH_CLASSES."""
        pinned = plain(self.weak) & self.rotation_capacity
        return np.asarray(np.int8(1) + plain(self.full) - pinned, np.int8)


def beam_plastic_moment(joint: Assessment) -> Quantity:
    """The plastic moment of the joint's beam, Nmm."""
    return named(joint.method.plastic_moment(joint.end.beam), "M_pl,b", "Plastic moment of the beam")


def classify(joint: Assessment, most: Quantity, rotation_capacity: Condition) -> Classes:
    """Class a joint by strength and stiffness.

    `most` is the greatest moment that the joint has with any of its welds.
    """
    method, beam, columns = joint.method, beam_plastic_moment(joint), None
    if joint.face:
        column = named(method.plastic_moment(joint.face.column), "M_pl,c", "Plastic moment of the column")
        columns = column if joint.end.c.framing.at_top else 2 * column
    braced, unbraced, pinned = [
        named(boundary_span(kb, method.modulus, joint.end.beam.iy, joint.stiffness), symbol, title)
        for kb, (symbol, title) in zip(BOUNDARIES, _SPANS.items(), strict=True)
    ]
    full = is_full_strength(
        joint.moment, joint.method.moment_at_plate(joint.end) if joint.end.c.framing.haunched else beam
    )
    return Classes(full, is_weak(most, beam, columns), braced, unbraced, pinned, rotation_capacity)
