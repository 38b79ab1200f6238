"""A joint's class by strength and by stiffness, and its rotation capacity (EN 1993-1-8 5.2 and 6.4)."""

from dataclasses import dataclass

import numpy as np

from ..parts.bolts import Bolt
from ..working import Array, formula, named, plain
from .base import Method
from .joint import BeamEnd, ColumnFace
from .rows import Component, Rows

STRENGTH_CLASSES = ("pinned", "partial", "full")


@formula("full")
def is_full_strength(joint: Array, beam: Array) -> Array:
    """Full strength, yes/no (EN 1993-1-8 5.2.3.3).

    The clause would also pass a joint that outlasts the column; this asks that it outlast the beam.
    """
    return joint >= beam


@formula("pinned")
def is_pinned(joint: Array, beam: Array, column: Array) -> Array:
    """Nominally pinned by strength, yes/no (EN 1993-1-8 5.2.3.2(3) and figure 5.5)."""
    return joint <= 0.25 * np.minimum(beam, 2 * column)


@formula("L")
def boundary_span(kb: float, modulus: float, iy: Array, stiffness: Array) -> Array:
    """Span at the boundary of a stiffness class, mm (EN 1993-1-8 5.2.2.5)."""
    return iy * kb * modulus / stiffness


@formula("thin")
def is_ductile(t: Array, bolt: Bolt, fy: Array) -> Array:
    """Thin enough to yield before the bolts break, yes/no (EN 1993-1-8 6.4.2(2))."""
    return t <= 0.36 * bolt.d * np.sqrt(bolt.fub / fy)


@dataclass(frozen=True)
class Classes:
    full: Array
    pinned: Array
    rigid_braced: Array  # spans, mm
    rigid_unbraced: Array
    pinned_below: Array
    thin_plate: Array
    thin_flange: Array
    rotation_capacity: Array

    @property
    def strength(self) -> Array:
        """Index into STRENGTH_CLASSES."""
        return np.int8(1) + plain(self.full) - plain(self.pinned)


def classify(method: Method, end: BeamEnd, face: ColumnFace, rows: Rows, moment: Array, stiffness: Array) -> Classes:
    beam = named(method.plastic_moment(end.beam), "M_pl,b", "Plastic moment of the beam")
    c, column = end.c, face.column
    thin_plate = named(is_ductile(c.plate_thickness, c.bolt, end.plate.fy), "thin_p")
    thin_flange = named(is_ductile(column.tf, c.bolt, column.fy), "thin_c")
    # The safe reading of 6.4.2(2): plate or flange bending must govern every row, not just one.
    bends = np.asarray(plain(thin_plate) | plain(thin_flange))
    for code in rows.governed_by:
        bends = bends & ((code == Component.END_PLATE) | (code == Component.COLUMN_FLANGE))
    braced, unbraced, pinned = [
        named(boundary_span(kb, method.modulus, end.beam.iy, stiffness), symbol, title)
        for kb, symbol, title in (
            (8, "L_braced", "Rigid in a braced frame from a span of"),
            (25, "L_unbraced", "Rigid in an unbraced frame from a span of"),
            (0.5, "L_pinned", "Nominally pinned below a span of"),
        )
    ]
    return Classes(
        is_full_strength(moment, beam),
        is_pinned(moment, beam, named(method.plastic_moment(column), "M_pl,c", "Plastic moment of the column")),
        braced,
        unbraced,
        pinned,
        thin_plate,
        thin_flange,
        rotation_capacity=bends | (rows.governed_by[-1] == Component.PANEL_SHEAR),
    )
