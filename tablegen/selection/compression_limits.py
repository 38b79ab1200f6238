"""The compression zone's limit on a plate's bolt forces, which the search uses to bound its moment.

Of the plate, only its thickness, its bottom weld and its projection bear on that limit. So it is worked out once for
each of those, and looked up for the thousands of plates that share them.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Index
from ..parts.connection import Connection
from ..parts.stock import Stock
from .remedies import Remedy
from .trials import Trials


class CompressionLimits:
    """The limits of some joints, with one kind of strengthening in each of its sizes."""

    def __init__(self, trials: Trials, stock: Stock, remedy: Remedy, joints: Index) -> None:
        self._trials, self._remedy, self._joints = trials, remedy, joints
        self._thicknesses = np.array(stock.plate_thicknesses)
        self._tables: dict[tuple[float, float], Floats] = {}

    def of(self, c: Connection, joints: Index) -> Floats:
        """The limits as (trial, size of strengthening), N. They are infinite where bending the other way matters."""
        limits = np.full((len(joints), len(self._remedy.sizes)), np.inf)
        if c.reversible or c.framing.turned or self._trials.pulled_below[joints].any():
            return limits
        thickness = np.searchsorted(self._thicknesses, np.asarray(c.plate_thickness))
        for leg in np.unique(c.compression_weld).tolist():
            for projection in np.unique(c.projection).tolist():
                alike = (c.compression_weld == leg) & (c.projection == projection)
                if alike.any():
                    limits[alike] = self._table(leg, projection)[joints[alike], :, thickness[alike]]
        return limits

    def _table(self, leg: float, projection: float) -> Floats:
        """The limits with that bottom weld and projection, as (joint, size of strengthening, plate's thickness)."""
        if (leg, projection) not in self._tables:
            trials, remedy, thicknesses = self._trials, self._remedy, self._thicknesses
            grid = np.meshgrid(self._joints, range(len(remedy.sizes)), range(len(thicknesses)), indexing="ij")
            joint, size, thickness = (axis.ravel() for axis in grid)
            plates = replace(
                trials.template, plate_thickness=thicknesses[thickness], compression_weld=leg, projection=projection
            )
            table = np.zeros((len(trials.joints), len(remedy.sizes), len(thicknesses)))
            table[joint, size, thickness] = trials.compression_limits(
                remedy.apply(plates, *remedy.sizes[size].T), joint
            )
            self._tables[leg, projection] = table
        return self._tables[leg, projection]
