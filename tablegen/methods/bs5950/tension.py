"""The tension zone: P207 step 1. One effective length serves all three modes of a T-stub."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.bolts import Bolt
from ...working import formula, named, step
from .. import tstub
from ..geometry import BeamEnd, ColumnFace
from ..rows import Component, Limit, Triangle, groups, pro_rata, span_of, tension_limit
from ..shared_formulas import is_thick, web_spread
from ..yield_lines import circle, extension_non_circular, side_yielding

# N/mm² by bolt class: tension strength with prying allowed for, and the least tensile strength Uf.
_TENSION_STRENGTH = {"8.8": 560, "10.9": 700}
_ULTIMATE_STRENGTH = {"8.8": 785, "10.9": 981}


@formula("P_t")
def bolt_tension(bolt: Bolt) -> Quantity:
    """Tension capacity of a bolt, N (BS 5950-1 6.3.4.3 and table 34)."""
    return _TENSION_STRENGTH[bolt.grade] * bolt.area


@formula("L_iii")
def beside_flange(end: BeamEnd) -> Quantity:
    """Pattern iii, beside the flange, mm (P207 tables 2.4 and 2.5).

    On a flush plate a narrow or thin flange gives only half the gain over a plain row.
    """
    c, beam = end.c, end.beam
    full = np.minimum(end.alpha, 2 * np.pi) * end.m
    if c.extended:
        return full
    weak = (c.gauge > 0.7 * beam.b) | (beam.tf < 0.8 * c.plate_thickness)
    return np.where(weak, (side_yielding(end.m, end.e) + full) / 2, full)


@formula("L_eff")
def effective_length(
    m: Quantity, e: Quantity, span: Quantity | None = None, beside: Quantity | None = None
) -> Quantity:
    """Effective length, mm (P207 tables 2.4 to 2.6).

    `span` lies between a group's outer rows; `beside` is pattern iii, if the top row has it.
    """
    open_pattern = side_yielding(m, e) if beside is None else np.maximum(side_yielding(m, e), beside)
    return np.minimum(circle(m), open_pattern) if span is None else open_pattern + span


@formula("L_eff")
def extension_length(end: BeamEnd) -> Quantity:
    """Effective length of the extension, mm (P207 tables 2.4 and 2.5)."""
    return np.minimum(extension_non_circular(end), circle(end.mx))


@formula("P_t,w")
def web_tension(
    gauge: Quantity, span: Quantity | None, tw: Quantity, py: Quantity, relieved: Condition | None = None
) -> Quantity:
    """Web in tension, spread at 60° from the bolts, N (P207 step 1B).

    It is not checked where `relieved`: the beam's flange then lies within that spread.
    """
    capacity = web_spread(gauge, span) * tw * py
    return capacity if relieved is None else np.where(relieved, np.inf, capacity)


def _tstub(length: Quantity, t: Quantity, py: Quantity, m: Quantity, n: Quantity, rows: int, ft: Quantity) -> Quantity:
    mp = tstub.plastic_moment(length, t, py)
    return tstub.resistance(tstub.mode_1(mp, m), tstub.mode_2(mp, m, n, 2 * rows, ft), tstub.mode_3(2 * rows, ft))


def beam_limits(end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> list[Limit]:
    """The limits that the end plate and the beam's web set on each row and group of rows."""
    c, beam = end.c, end.beam
    limits = []
    if c.extended:
        extension = _tstub(extension_length(end), c.plate_thickness, end.plate.fy, end.mx, end.nx, 1, ft)
        limits.append(tension_limit(Component.END_PLATE, extension, 0, 0))
    n = end.n(face)
    beside = beside_flange(end)
    for first, last in groups(range(c.first_inside, c.tension_rows)):
        span = span_of(end.c.levels, first, last)
        length = effective_length(end.m, end.e, span, beside if first == c.first_inside else None)
        plate = _tstub(length, c.plate_thickness, end.plate.fy, end.m, n, last - first + 1, ft)
        relieved = c.levels[first] - beam.tf <= web_spread(c.gauge) / 2
        web = web_tension(c.gauge, span, beam.tw, beam.fy_web, relieved)
        limits.append(tension_limit(Component.END_PLATE, plate, first, last))
        limits.append(tension_limit(Component.BEAM_WEB, web, first, last))
    return limits


def column_limits(end: BeamEnd, face: ColumnFace, ft: Quantity) -> list[Limit]:
    """The limits that the column's flange and web set on each row and group of rows."""
    column = face.column
    n = face.n(end)
    limits = []
    for first, last in groups(range(end.c.tension_rows)):
        span = span_of(end.c.levels, first, last)
        length = effective_length(face.m, face.e, span)
        flange = _tstub(length, column.tf, column.fy, face.m, n, last - first + 1, ft)
        web = web_tension(end.c.gauge, span, column.tw, column.fy)
        limits.append(tension_limit(Component.COLUMN_FLANGE, flange, first, last))
        limits.append(tension_limit(Component.COLUMN_WEB, web, first, last))
    return limits


def triangle(end: BeamEnd, face: ColumnFace | None) -> Triangle:
    """Where plate and column flange are both thick, rows go pro rata to the first under the flange."""
    c, arms = end.c, end.lever_arms
    uf = _ULTIMATE_STRENGTH[c.bolt.grade]
    applies = named(is_thick(c.plate_thickness, c.bolt, uf, end.plate.fy), "thick_p")
    if face:
        both = applies & named(is_thick(face.column.tf, c.bolt, uf, face.column.fy), "thick_c")
        applies = step(both, "triangle", "The triangular limit applies", "yes/no", "P207 step 1C")

    def limit(above: Sequence[Quantity]) -> Quantity | None:
        row, top = len(above), c.first_inside
        return pro_rata(applies, above[top], arms[top], arms[row]) if row > top else None

    return limit
