"""What makes one connection from stock better than another, besides its steel.

Each cost is in kg of steel, so that it adds to a mass.
"""

import numpy as np

from ..arrays import Floats, Quantity
from ..parts.connection import Connection
from ..parts.effort import fittings_mass
from ..parts.members import Members
from ..parts.plate import connection_mass

STANDARD_GAUGES, STANDARD_PITCH = (90, 100, 140), 90  # of the standard details in SCI P398
DEPARTURE_KG = 1e4  # no saving of steel is worth one
_ROW_KG = 3.0  # for drilling a row of holes in two parts, and fitting its bolts


def plate_cost(c: Connection, beam_depth: Quantity) -> Floats:
    """The cost of the plate and its bolts, with that of its rows and of any gauge or pitch that is not standard."""
    departures = ~np.isin(c.gauge, STANDARD_GAUGES) + 1 * np.not_equal(c.pitch, STANDARD_PITCH)
    rows = c.tension_rows + c.lower_rows
    return np.asarray(connection_mass(c, beam_depth) + _ROW_KG * rows + DEPARTURE_KG * departures)


def joint_cost(c: Connection, beam: Members, column: Members | None) -> Floats:
    """The cost of the whole joint. Washers that do not sit flat on the column are a departure too."""
    cost = plate_cost(c, beam.h) + fittings_mass(c, beam, column)
    if column is None:
        return np.asarray(cost)
    beside_root = (c.gauge - column.tw) / 2 - column.r
    return np.asarray(cost + DEPARTURE_KG * (beside_root < c.bolt.washer_diameter / 2))
