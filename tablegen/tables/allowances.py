"""The moment that may be applied to each joint at a series of shears, for looking up without a method."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Quantity
from ..methods.assessment import quietly
from ..methods.welded import Welded, as_welded
from ..parts.detailing import UNWELDABLE
from .column_top import moment_at_column_top, unstressed
from .plan import Entry, Plan
from .sweep import assess_grid, grid_of

# Shares of the beam's shear resistance. Up to a half, shear takes nothing from the moment.
_LEVELS = (0.5, 0.65, 0.8, 1.0)


@quietly
def allowed_moment(joint: Welded, moment: Quantity, shear: Quantity, bent: Welded | None = None) -> Floats:
    """A joint's `moment`, cut to what its beam and its column allow with that shear; NaN where it cannot be made.

    `bent` is the joint as that moment bends it, if it is the reverse one.
    """
    moment = moment if joint.end.c.framing.haunched else np.minimum(moment, joint.beam.moment)
    moment = moment_at_column_top(bent or joint, moment, shear)
    unweldable = joint.flags_with(joint.legs, lower_pulled=bent is not None) & UNWELDABLE != 0
    return np.where(joint.refused | unweldable, np.nan, moment)


def allowances(plan: Plan, entry: Entry) -> tuple[Floats, Floats]:
    """What each beam's moment must fall to under a higher shear.

    Shears in kN as (beam, level), and the moments in kNm that hold up to them as (beam, joint, level).

    Each moment is the lesser of the joint's and the beam's; NaN where the joint cannot be made.
    """
    count = len(entry.beams)
    resistance = assess_grid(plan, entry, on_columns=False).beam.shear
    moments = []
    for level in _LEVELS:
        # On a slope the shear also pulls on the plate. That is left to the reader, as it is on the page.
        end, face = grid_of(plan, entry, shear=level * resistance)
        joint = as_welded(plan.method, replace(end, resolved=False), unstressed(face))
        moments.append(plan.grid(entry).in_frame_order(count, allowed_moment(joint, joint.moment, level * resistance)))
    return resistance * np.array(_LEVELS) / 1e3, np.stack(moments, axis=-1) / 1e6
