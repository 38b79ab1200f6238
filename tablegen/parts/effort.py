"""What a connection costs to make: the work of its fittings first, and then its steel."""

import numpy as np

from ..arrays import Quantity
from ..working import required
from .connection import Connection
from .members import Members
from .plate import connection_mass
from .steel import DENSITY

_HAUNCH_WORK = 100
_PER_WORK = 1e6  # kg: no saving of steel outweighs any work
_NOMINAL_PAIR = 2 * 120 * 250  # mm² of plate


def work(c: Connection) -> int:
    """A rank, and no price: loose plates least, then each pair of stiffeners, web plates, and a haunch last."""
    added, framing = c.strengthening, c.framing
    pairs = (c.top_stiffeners, c.bottom_stiffeners, added.cap_plate, framing.haunch_stiffeners)
    return (
        added.backed
        + bool(c.extension_rib)
        + 2 * sum(map(bool, pairs))
        + added.web_plates * (3 + (added.web_plate_weld == "butt"))
        + 4 * bool(added.diagonal_stiffeners)
        + _HAUNCH_WORK * framing.haunched
    )


def fittings_mass(c: Connection, beam: Members, column: Members | None) -> Quantity:
    """Near enough to rank by, kg."""
    added, framing = c.strengthening, c.framing
    volume: Quantity = 0.0
    if column:
        depth, outstands = framing.depth(beam.h), column.b - column.tw
        pairs = (c.top_stiffeners, c.bottom_stiffeners)
        volume += sum(pair.thickness for pair in pairs if pair) * outstands * (column.h - 2 * column.tf)
        if diagonal := added.diagonal_stiffeners:
            volume += diagonal.thickness * outstands * np.hypot(column.h, depth)
        volume += added.web_plates * column.d * column.tw * (depth + column.h)
        volume += added.backing_plates * (1 + c.reversible) * outstands * (c.levels[-1] - c.levels[0] + column.b)
    if framing.haunched:
        volume += required(framing.haunch_length) * (beam.b * beam.tf + required(framing.haunch_depth) * beam.tw / 2)
        volume += framing.haunch_stiffeners.thickness * beam.b * beam.h if framing.haunch_stiffeners else 0
    return volume * DENSITY


def preference(c: Connection, beam_depth: Quantity) -> Quantity:
    """What a book's selection sorts by. Stiffeners are of a nominal size, so that the order holds on any column."""
    pairs = (c.top_stiffeners, c.bottom_stiffeners, c.strengthening.diagonal_stiffeners)
    stiffeners = sum(pair.thickness for pair in pairs if pair) * _NOMINAL_PAIR * DENSITY
    return _PER_WORK * work(c) + connection_mass(c, beam_depth) + stiffeners
