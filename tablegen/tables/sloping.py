"""What a reader must allow for, where a table's moment is that of a sloping, haunched or spliced joint."""

from dataclasses import dataclass

from ..methods.geometry import beam_end
from ..methods.sharp_end import LEAST_MEAN_SHEAR
from ..parts.connection import Connection
from ..working import cos, required, sin
from .plan import Plan


@dataclass(frozen=True)
class Allowance:
    """What other forces take off a printed moment. In metres, so that times a force in kN each gives kNm."""

    arm: float  # a force square to the plate, of either sign, costs no more than this times itself
    per_shear: float  # likewise for the shear, by the part of it that the slope turns square to the plate
    relief: float  # the fall in the beam's moment along the haunch, for each kN of shear; negative for a rise


def allowance(plan: Plan, c: Connection, beam: int) -> Allowance:
    """The allowance for that connection on one of the book's beams."""
    end, framing = beam_end(c, plan.beam_members[beam], plan.method.strengths), c.framing
    arm = float(max(end.eccentricity, max(end.lever_arms[0], end.flange_arm) - end.eccentricity)) / 1e3
    length = float(required(framing.haunch_length) / cos(framing.slope)) / 1e3 if framing.haunched else 0.0
    return Allowance(
        arm, arm * abs(float(sin(framing.slope))), -length if framing.spliced else LEAST_MEAN_SHEAR * length
    )
