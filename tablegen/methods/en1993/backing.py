"""Backing plates behind the column flange (EN 1993-1-8 6.2.4.3, SCI P398 step 6E)."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.connection import Placed
from ...working import formula, named, step
from ..geometry import BeamEnd, ColumnFace, column_run
from ..rows import span_of
from ..yield_lines import between, free_end
from .stiffeners import to_stiffener

_CLAUSE = "SCI P398 step 6E"


@formula("e_bp")
def full_reach(face: ColumnFace) -> Quantity:
    """Length past the outer bolts at which a backing plate loses nothing to its ends, mm (SCI P398 step 6E)."""
    return 5 * np.ceil(np.maximum(2 * face.c.bolt.d, column_run(face.m, face.e)) / 5)


@dataclass(frozen=True)
class BackingPlate:
    """One behind each outstand. It cannot cross a stiffener, so each side of one has its own."""

    face: ColumnFace
    rows: range
    above: Quantity  # past its top row, mm
    below: Quantity
    counts: Condition
    cut_short: bool

    def length(self, first: int, last: int) -> Quantity:
        """The effective length in mode 1 that the plate's own free ends allow those rows, mm."""
        face, levels = self.face, self.face.c.levels
        to_ends = (
            self.above + (levels[first] - levels[self.rows[0]]),
            self.below + (levels[self.rows[-1]] - levels[last]),
        )
        top, bottom = (free_end(face.m, face.e, distance) for distance in to_ends)
        return named(
            between(top, bottom, span_of(levels, first, last)).mode_1, "l_bp", "Length of the backing plate in mode 1"
        )


def backing_plates(end: BeamEnd, face: ColumnFace) -> list[BackingPlate]:
    """The backing plates behind each column flange, with the rows that each serves."""
    c = face.c
    if not c.strengthening.backed:
        return []
    reach, leg, top, bottom = full_reach(face), c.strengthening.stiffener_leg, c.top_stiffeners, c.bottom_stiffeners

    def plate(rows: range, room_above: Quantity | None, room_below: Quantity | None) -> BackingPlate:
        above, below = (
            reach if room is None else step(np.minimum(reach, room - leg), symbol, title, "mm", _CLAUSE)
            for room, symbol, title in (
                (room_above, "e_bp,a", "Backing plate above its top row"),
                (room_below, "e_bp,b", "Backing plate below its lowest row"),
            )
        )
        long = np.minimum(above, below) >= 2 * c.bolt.d
        counts = step(long, "long", "The backing plate passes its bolts by 2d", "yes/no", "EN 1993-1-8 6.2.4.3")
        return BackingPlate(face, rows, above, below, counts, room_above is not None or room_below is not None)

    to_top = face.e1 if face.e1 is None or c.strengthening.cap_plate else face.e1 + leg
    to_bottom = end.depth - bottom.thickness - c.levels[-1] if bottom else None
    if not top:
        return [plate(range(c.tension_rows), to_top, to_bottom)]
    placed, outside, inside = (
        Placed(top, c.first_inside, 0.0),
        range(c.first_inside),
        range(c.first_inside, c.tension_rows),
    )
    plates = [plate(outside, to_top, to_stiffener(face, placed, outside[-1]))] if outside else []
    return plates + ([plate(inside, to_stiffener(face, placed, inside[0]), to_bottom)] if inside else [])
