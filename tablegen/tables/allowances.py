"""The moment that may be applied to each joint at a series of shears, for looking up without a method."""

import numpy as np

from ..working import Array
from .plan import Entry, Plan
from .sweep import assess_grid, in_frame_order

# Shares of the beam's shear resistance. Up to a half, shear takes nothing from the moment.
_LEVELS = (0.5, 0.65, 0.8, 1.0)


def allowances(plan: Plan, entry: Entry) -> tuple[Array, Array]:
    """Shears in kN as (beam, level), and the moments in kNm that hold up to them as (beam, joint, level).

    Each moment is the lesser of the joint's and the beam's; NaN where the joint cannot be made.
    """
    count = len(entry.beams)
    resistance = assess_grid(plan, entry.connection, entry.beams, on_columns=False).beam.shear
    moments = []
    for level in _LEVELS:
        joint = assess_grid(plan, entry.connection, entry.beams, shear=level * resistance)
        allowed = np.where(joint.refused | joint.unweldable, np.nan, np.minimum(joint.moment, joint.beam.moment))
        moments.append(in_frame_order(plan, count, allowed).reshape(count, -1))
    return resistance * np.array(_LEVELS) / 1e3, np.stack(moments, axis=-1) / 1e6
