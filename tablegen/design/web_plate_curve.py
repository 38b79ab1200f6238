"""The moment-rotation curve of a line of bolts through a beam's web (Frenkel, Kalenov and Pavlov 1996, section 3)."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Quantity


@dataclass(frozen=True)
class BoltLine:
    """Bolts in one vertical line, which turns about its middle."""

    count: int
    pitch: float  # mm
    displacements: Floats  # of one bolt, from nil, mm
    forces: Floats  # at each of those, kN
    breaks: bool  # the bolt's curve ends at its last point; otherwise it runs on level
    most_force: float = math.inf  # at which a hole stretches, whatever the curve says, kN

    @property
    def arms(self) -> Floats:
        """Each bolt's distance from the centre of rotation, mm."""
        return np.abs(np.arange(self.count) - (self.count - 1) / 2) * self.pitch

    def bolt_forces(self, rotation: Quantity) -> Floats:
        """Each bolt's force at that rotation in rad, kN, along a last axis. It moves in proportion to its arm."""
        on_curve = np.interp(np.multiply.outer(rotation, self.arms), self.displacements, self.forces)
        return np.minimum(on_curve, self.most_force)

    def moment(self, rotation: Quantity) -> Floats:
        """The sum of each bolt's force times its arm, kNm."""
        return self.bolt_forces(rotation) @ self.arms / 1e3

    @property
    def last_rotation(self) -> float:
        """The rotation at which the outer bolts reach the end of their curve, rad; infinite if it has none."""
        return float(self.displacements[-1] / self.arms.max()) if self.breaks else math.inf

    @property
    def corners(self) -> Floats:
        """The rotations between which the joint's curve is straight, rad."""
        every = np.unique(np.divide.outer(self.displacements, self.arms[self.arms > 0]))
        return every[every <= self.last_rotation]

    @property
    def resistance(self) -> float:
        """The greatest moment on the curve, kNm."""
        return float(self.moment(self.corners[-1]))

    @property
    def stiffness(self) -> float:
        """The joint's stiffness with every bolt on the first rising part of its curve, kNm/rad."""
        slopes = np.diff(self.forces) / np.diff(self.displacements)
        return float(slopes[slopes > 0][0] * (self.arms**2).sum() / 1e3)
