"""Effective lengths of T-stubs by EN 1993-1-8 tables 6.4 to 6.6.

`en1993` takes resistance from them, and both methods take stiffness.
"""

from dataclasses import dataclass

import numpy as np

from ..parts.detailing import is_narrow
from ..working import Array, formula, least, step
from .joint import BeamEnd, ColumnFace
from .rows import span_of

_TABLES = "EN 1993-1-8 tables 6.4 to 6.6"


def circle(m: Array) -> Array:
    """Circular yielding round one bolt, mm (EN 1993-1-8 table 6.4; P207 pattern i)."""
    return 2 * np.pi * m


def side_yielding(m: Array, e: Array) -> Array:
    """Yielding out to the free edge, mm (EN 1993-1-8 table 6.4; P207 pattern ii)."""
    return 4 * m + 1.25 * e


@formula("l_eff,nc")
def extension_non_circular(end: BeamEnd) -> Array:
    """Non-circular patterns of the extension, mm (EN 1993-1-8 table 6.6; P207 table 2.4)."""
    c, mx = end.c, end.mx
    corner = 2 * mx + 0.625 * c.extension_edge
    return least(side_yielding(mx, c.extension_edge), corner + end.e, c.plate_width / 2, corner + c.gauge / 2)


@formula("l_eff,cp")
def extension_circular(end: BeamEnd) -> Array:
    """Circular patterns of the extension, mm (EN 1993-1-8 table 6.6)."""
    return least(circle(end.mx), np.pi * end.mx + end.c.gauge, np.pi * end.mx + 2 * end.e)


@formula("l_α")
def beside_stiffener(alpha: Array, m: Array, e: Array, width: Array, gauge: Array) -> Array:
    """Pattern beside a flange or stiffener, mm (EN 1993-1-8 tables 6.5 and 6.6, SCI P398 step 1A).

    One narrower than 1.33 g gives no gain over a plain row.
    """
    return np.where(is_narrow(width, gauge), np.minimum(alpha * m, side_yielding(m, e)), alpha * m)


@dataclass(frozen=True)
class Lengths:
    """Mode 1 takes the smaller of the circular and non-circular patterns; mode 2 the non-circular."""

    mode_1: Array
    mode_2: Array


def lengths(circular: Array, non_circular: Array) -> Lengths:
    smaller = np.minimum(circular, non_circular)
    return Lengths(step(smaller, "l_eff,1", "Length for mode 1", "mm", _TABLES), non_circular)


@dataclass(frozen=True)
class Flange:
    """A plate in bending, and those of the tension rows that may act together on it."""

    m: Array
    e: Array
    levels: tuple[Array, ...]
    rows: range
    stiffened: Array = None  # the pattern of the first of `rows`, where a flange or stiffener is beside it

    def _alone(self, row: int) -> Array:
        beside = row == self.rows.start and self.stiffened is not None
        return self.stiffened if beside else side_yielding(self.m, self.e)

    def lengths(self, first: int, last: int) -> Lengths:
        """For a row or a group. The rows' shares in the tables sum to one row's pattern and the span."""
        circular, other = circle(self.m), self._alone(first)
        if (span := span_of(self.levels, first, last)) is not None:
            circular, other = circular + 2 * span, other + span
        return lengths(
            step(circular, "l_eff,cp", "Circular patterns", "mm", _TABLES),
            step(other, "l_eff,nc", "Non-circular patterns", "mm", _TABLES),
        )

    def shortest(self, row: int) -> Array:
        """A row's least length, alone or as its share of any group, mm (EN 1993-1-8 table 6.11)."""
        m, half_side = self.m, 2 * self.m + 0.625 * self.e
        options = [circle(m), self._alone(row)]
        above = self.levels[row] - self.levels[row - 1] if row - 1 in self.rows else None
        below = self.levels[row + 1] - self.levels[row] if row + 1 in self.rows else None
        if above is not None:
            options += [np.pi * m + above, half_side + above / 2]
        if below is not None:
            beside = row == self.rows.start and self.stiffened is not None
            options += [np.pi * m + below, (self.stiffened - half_side if beside else half_side) + below / 2]
        if above is not None and below is not None:
            options.append((above + below) / 2)
        return least(*options)


def plate_inside(end: BeamEnd) -> Flange:
    """The end plate between the beam's flanges."""
    c = end.c
    rows = range(c.first_inside, c.tension_rows)
    stiffened = beside_stiffener(end.alpha, end.m, end.e, end.beam.b, c.gauge) if rows else None
    return Flange(end.m, end.e, c.levels, rows, stiffened)


def plain_flange(face: ColumnFace) -> Flange:
    """The column flange without stiffeners, on which any rows may act together."""
    return Flange(face.m, face.e, face.c.levels, range(face.c.tension_rows))


def extension_lengths(end: BeamEnd) -> Lengths:
    return lengths(extension_circular(end), extension_non_circular(end))
