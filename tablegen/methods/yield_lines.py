"""Effective lengths of T-stubs by EN 1993-1-8 tables 6.4 to 6.6.

Flanges and stiffeners cut a plate into bays, and no group of rows leaves its bay. The length of a row or a
group is the share of its top end, that of its bottom end, and what lies between its outer rows.
`en1993` takes resistance from these lengths, and both methods take stiffness.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Quantity
from ..parts.detailing import is_narrow
from ..working import formula, least, named, required, step
from .alpha import alpha
from .geometry import BeamEnd, ColumnFace, bolt_to_flange, bolt_to_web
from .rows import span_of

_TABLES = "EN 1993-1-8 tables 6.4 to 6.6"


def circle(m: Quantity) -> Quantity:
    """Circular yielding round one bolt, mm (EN 1993-1-8 table 6.4; P207 pattern i)."""
    return 2 * np.pi * m


def side_yielding(m: Quantity, e: Quantity) -> Quantity:
    """Yielding out to the free edge, mm (EN 1993-1-8 table 6.4; P207 pattern ii)."""
    return 4 * m + 1.25 * e


@formula("l_eff,nc")
def extension_non_circular(end: BeamEnd) -> Quantity:
    """Non-circular patterns of the extension, mm (EN 1993-1-8 table 6.6; P207 table 2.4)."""
    c, mx = end.c, end.mx
    corner = 2 * mx + 0.625 * c.extension_edge
    return least(side_yielding(mx, c.extension_edge), corner + end.e, c.plate_width / 2, corner + c.gauge / 2)


@formula("l_eff,cp")
def extension_circular(end: BeamEnd) -> Quantity:
    """Circular patterns of the extension, mm (EN 1993-1-8 table 6.6, SCI P398 table 2.2(a)).

    The standard's last pattern has the edge distance, and P398's the end distance; the lesser is taken.
    """
    c, half = end.c, np.pi * end.mx
    return least(circle(end.mx), half + c.gauge, half + 2 * np.minimum(end.e, c.extension_edge))


@dataclass(frozen=True)
class End:
    """What one end of a row or group adds to its circular and non-circular patterns, mm."""

    circular: Quantity
    non_circular: Quantity


def open_end(m: Quantity, e: Quantity) -> End:
    """The end of a yield pattern with another row or plain steel beyond it."""
    return End(np.pi * m, step(2 * m + 0.625 * e, "l_o", "Share of an open end", "mm", _TABLES))


def stiffened_end(factor: Quantity, m: Quantity, e: Quantity, width: Quantity, gauge: Quantity) -> End:
    """Beside a flange or stiffener. One narrower than 1.33 g gives no more than an open end (SCI P398 step 1)."""
    plain_end = open_end(m, e)
    share = factor * m - plain_end.non_circular
    share = np.where(is_narrow(width, gauge), np.minimum(share, plain_end.non_circular), share)
    title = "Share of an end beside a flange or stiffener"
    return End(plain_end.circular, step(share, "l_α", title, "mm", "EN 1993-1-8 tables 6.5 and 6.6, SCI P398 step 1"))


def free_end(m: Quantity, e: Quantity, e1: Quantity) -> End:
    """The end of a yield pattern where the steel stops `e1` beyond the bolts (EN 1993-1-8 table 6.4)."""
    plain_end = open_end(m, e)
    share = step(np.minimum(plain_end.non_circular, e1), "l_e", "Share of a free end", "mm", _TABLES)
    return End(np.minimum(plain_end.circular, 2 * e1), share)


@dataclass(frozen=True)
class Lengths:
    """Mode 1 takes the smaller of the circular and non-circular patterns; mode 2 the non-circular."""

    mode_1: Quantity
    mode_2: Quantity


def lengths(circular: Quantity, non_circular: Quantity) -> Lengths:
    """The effective lengths for modes 1 and 2, from those of the two kinds of pattern."""
    smaller = np.minimum(circular, non_circular)
    return Lengths(step(smaller, "l_eff,1", "Length for mode 1", "mm", _TABLES), non_circular)


def between(top: End, bottom: End, span: Quantity | None) -> Lengths:
    """The effective lengths between two ends: of a row, or of a group whose outer rows are `span` apart."""
    circular, other = top.circular + bottom.circular, top.non_circular + bottom.non_circular
    if span is not None:
        circular, other = circular + 2 * span, other + span
    return lengths(
        step(circular, "l_eff,cp", "Circular patterns", "mm", _TABLES),
        step(other, "l_eff,nc", "Non-circular patterns", "mm", _TABLES),
    )


@dataclass(frozen=True)
class Bay:
    """A plate in bending, and those of the tension rows that may act together on it. An end left out is open."""

    m: Quantity
    e: Quantity
    levels: tuple[Quantity, ...]
    rows: range
    top: End | None = None
    bottom: End | None = None

    @cached_property
    def _open(self) -> End:
        return open_end(self.m, self.e)

    def _above(self, row: int) -> End:
        return self.top if self.top and row == self.rows[0] else self._open

    def _below(self, row: int) -> End:
        return self.bottom if self.bottom and row == self.rows[-1] else self._open

    def lengths(self, first: int, last: int) -> Lengths:
        """The effective lengths of the rows from `first` to `last`, as a group."""
        top, bottom = self._above(first), self._below(last)
        if top is self.top and bottom is self.bottom:  # on a sheet the two might otherwise share a symbol
            top = End(top.circular, step(top.non_circular, "l_up", "Share of the upper end", "mm", _TABLES))
            bottom = End(bottom.circular, step(bottom.non_circular, "l_low", "Share of the lower end", "mm", _TABLES))
        return between(top, bottom, span_of(self.levels, first, last))

    def shortest(self, row: int) -> Quantity:
        """A row's least length, alone or as its share of any group, mm (EN 1993-1-8 table 6.11)."""

        def side(end: End, neighbour: int) -> End:
            if neighbour not in self.rows:
                return end
            pitch = self.levels[max(row, neighbour)] - self.levels[min(row, neighbour)]
            return End(np.minimum(end.circular, pitch), np.minimum(end.non_circular, pitch / 2))

        above, below = side(self._above(row), row - 1), side(self._below(row), row + 1)
        return np.minimum(above.circular + below.circular, above.non_circular + below.non_circular)


def plate_inside(end: BeamEnd) -> Bay:
    """The end plate between the beam's flanges."""
    c = end.c
    rows = range(c.first_inside, c.tension_rows)
    top = stiffened_end(end.alpha, end.m, end.e, end.beam.b, c.gauge) if rows else None
    if c.lower_rows or not rows:
        return Bay(end.m, end.e, c.levels, rows, top)
    m2 = named(bolt_to_flange(end.depth - c.levels[-1] - end.flanges[1], c.compression_weld), "m_2,far")
    far = stiffened_end(alpha(end.m, end.e, m2), end.m, end.e, end.beam.b, c.gauge)
    return Bay(end.m, end.e, c.levels, rows, top, far)


def ribbed_extension(end: BeamEnd) -> Bay:
    """The T-stub spans across the rib, from the plate's free end to the flange (SCI P398 tables 2.2(b), 2.3(a))."""
    c = end.c
    m = named(
        bolt_to_web(c.gauge, required(c.extension_rib), c.strengthening.stiffener_leg),
        "m_r",
        "Bolt to the rib's yield line",
    )
    flange = stiffened_end(alpha(m, end.e, end.mx), m, end.e, end.beam.b, c.gauge)
    return Bay(m, end.e, c.levels, range(c.first_inside), free_end(m, end.e, c.extension_edge), flange)


def plain_flange(face: ColumnFace) -> Bay:
    """The column flange without stiffeners, on which any rows may act together."""
    top = None if face.e1 is None else free_end(face.m, face.e, face.e1)
    return Bay(face.m, face.e, face.c.levels, range(face.c.tension_rows), top)


def shortest_lengths(bays: list[Bay]) -> list[Quantity]:
    """For each row, its shortest effective length, alone or in a group, mm."""
    return [bay.shortest(row) for bay in bays for row in bay.rows]


def extension_lengths(end: BeamEnd) -> Lengths:
    """The effective lengths of the row in the plate's extension."""
    return lengths(extension_circular(end), extension_non_circular(end))
