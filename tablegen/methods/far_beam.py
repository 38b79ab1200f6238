"""The web panel of a column that has a beam on each flange. The tops of the two beams are level."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Quantity
from ..parts.sections import Section
from ..working import formula, greatest, step

LIKE_DEPTH, THIS_DEEPER, FAR_DEEPER = 0.0, 1.0, -1.0
_LEAST_SPREAD = 32.0  # that the least welds and a 10 mm end plate add to a flange's stiff bearing, mm
_STEP_3 = "SCI P398 step 3"


@dataclass(frozen=True)
class FarBeam:
    """The beam on the column's other flange, in N and mm. Each figure is NaN for a joint that lacks it."""

    moment: Quantity  # positive where it bends as this beam does
    # The rest are None where no joint knows the far beam's section.
    depth_ratio: Quantity | None = None  # between its flanges, over the same of this beam
    deeper: Quantity | None = None  # LIKE_DEPTH, THIS_DEEPER or FAR_DEEPER
    axial: Quantity | None = None
    arms: Sequence[Quantity] = ()  # the least and the greatest lever arm of its rows, where its plate is known


def _on_plate(depth: float, slope: float) -> float:
    return depth / math.cos(math.radians(slope))


def depth_ratio(beam: Section, far: Section, slopes: tuple[float, float]) -> float:
    """The far beam's depth between its flanges, over this beam's. Each is on its plate, for its slope in degrees."""
    return _on_plate(far.h - far.tf, slopes[1]) / _on_plate(beam.h - beam.tf, slopes[0])


def which_is_deeper(beam: Section, far: Section, column: Section, slopes: tuple[float, float]) -> float:
    """Two beams are of like depth if their bottom flanges are within half of the web's width in compression.

    That width is taken with the thinnest plate and the least welds, so that the answer holds for any connection.
    """
    step_down = _on_plate(beam.h - beam.tf / 2, slopes[0]) - _on_plate(far.h - far.tf / 2, slopes[1])
    width = min(beam.tf, far.tf) + _LEAST_SPREAD + 5 * (column.tf + column.r)
    return LIKE_DEPTH if abs(step_down) <= width / 2 else THIS_DEEPER if step_down > 0 else FAR_DEEPER


@formula("V_wp,Ed")
def panel_force(moment: Quantity, other: Quantity, arm: Quantity) -> Quantity:
    """Shear in the panel from both beams, N (SCI P398 step 3)."""
    return np.abs(moment - other) / arm


@formula("V_wp,Ed")
def force_in_stepped_panel(
    near: Quantity, far: Quantity, deeper: Quantity, near_axial: Quantity, far_axial: Quantity
) -> Quantity:
    """Shear in the panel from the flanges' forces, N (our own rule, by statics from SCI P398 step 3).

    Beside both beams it is the difference of their forces. Below the shallower it is the deeper beam's whole force.
    """
    beside_both = np.abs(near - far) + np.abs(near_axial - far_axial) / 2
    of_far = np.where(deeper < 0, np.abs(far) + np.abs(far_axial) / 2, 0)
    return np.maximum(beside_both, np.where(deeper > 0, near + np.abs(near_axial) / 2, of_far))


@formula("β")
def stepped_transformation(moment: Quantity, other: Quantity, ratio: Quantity, deeper: Quantity) -> Quantity:
    """Transformation parameter from the flanges' forces, ratio (our own rule, after EN 1993-1-8 5.3(9))."""
    far = other / ratio
    sheared = np.maximum(np.abs(moment - far), np.where(deeper > 0, moment, np.where(deeper < 0, np.abs(far), 0)))
    return np.where(sheared < 2 * moment, sheared / np.maximum(moment, 1e-9), 2)


def panel_demand(moment: Quantity, axial: Quantity | None, arm: Quantity, far: FarBeam) -> Quantity:
    """The greatest shear in the panel, N. `arm` is the lever arm of this joint's rows together."""
    if far.depth_ratio is None or far.deeper is None:
        return panel_force(moment, far.moment, arm)
    near = step(moment / arm, "F_1", "Force in this beam's flanges", "N", _STEP_3)
    alike = step(arm * far.depth_ratio, "z_2", "The far joint's lever arm, in proportion to its beam", "mm", _STEP_3)
    axial = 0.0 if axial is None else axial
    forces = []
    for far_arm in (alike, *far.arms):
        far_force = step(far.moment / far_arm, "F_2", "Force in the far beam's flanges", "N", _STEP_3)
        force = force_in_stepped_panel(near, far_force, far.deeper, axial, axial if far.axial is None else far.axial)
        forces.append(force if far_arm is alike else np.where(far_arm > 0, force, 0))
    return greatest(*forces)
