"""Loads that a joint carries all together, for a reader who must not be left to work out how they interact.

Each is a box: any moment up to its moment, with any shear up to its shear, and any axial force up to its situation's.
The figures come from the same checks as `check` makes, at the worst corner of the box.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Condition, Floats, Mask, Quantity
from ..methods.geometry import BeamEnd, ColumnFace
from ..methods.loads import Usage, utilisation
from ..methods.rows import Component
from ..methods.welded import Welded, as_welded, welded_both_ways
from ..parts.connection import Connection, Legs
from ..parts.detailing import REFUSALS, UNWELDABLE
from ..working import cos, required, sin
from .allowances import allowed_moment
from .column_top import unstressed
from .plan import Entry, Plan
from .roof import cut_level
from .sides import largest
from .sweep import grid_of

# Of the beam's own axial resistance, compression positive. Each sign's shares rise.
AXIAL_SHARES = (0.0, 0.04, 0.10, -0.025, -0.05, -0.10, -0.20)
_MOST_HAUNCH_SHEAR = 1.5  # times the beam's moment over the haunch's length; more would fail the sharp end
_ROUNDS, _MARGIN = 6, 0.001
_IN_SHEAR = ("joint shear", "beam shear")
_AT_SHARP_END = ("beam moment", Component.SHARP_END.text)


@dataclass(frozen=True)
class Situation:
    """What a reader must say of a joint, besides its members, its moment and its shear."""

    at_roof: bool = False
    reverse: bool = False  # the moment pulls on the flange away from the tension rows
    axial: float = 0.0  # one of AXIAL_SHARES; the force may be anything from nought to that


USUAL, AT_ROOF = Situation(), Situation(at_roof=True)


@dataclass(frozen=True)
class SafeLoad:
    """A moment and a shear that hold together. The moment is NaN where the joint is not offered."""

    moment: Floats
    shear: Floats
    sharp_end: Floats  # the most that the beam may have at the sharp end of its haunch; infinite with no haunch

    def of_beam(self, beam: int) -> "SafeLoad":
        """One beam's row, where the arrays are (beam, place)."""
        return SafeLoad(self.moment[beam], self.shear[beam], self.sharp_end[beam])


def takes_axial(c: Connection) -> bool:
    """Whether a book gives this kind of joint with an axial force, and in both directions of bending."""
    return c.framing.spliced or not c.framing.square


def axial_forces(plan: Plan) -> Floats:
    """The axial force of each of AXIAL_SHARES in each of the book's beams, as (share, beam), in round kN."""
    exact = np.abs(AXIAL_SHARES)[:, None] * plan.method.beam_strength(plan.beam_members).axial / 1e3
    return np.sign(AXIAL_SHARES)[:, None] * np.where(exact < 50, np.floor(exact), 10 * np.floor(exact / 10))


def haunch_run(c: Connection) -> float:
    """The length of beam from the plate to the sharp end of its haunch, m; nought with no haunch."""
    return float(required(c.framing.haunch_length) / cos(c.framing.slope)) / 1e3 if c.framing.haunched else 0.0


def usual_shear(joint: Welded) -> Floats:
    """The shear that takes nothing from the moment: the bolts' resistance, or half of the beam's, N."""
    return np.asarray(np.minimum(joint.shear, joint.beam.shear / 2))


def at_roof(plan: Plan, offer: Entry, legs: Legs, elsewhere: Quantity) -> SafeLoad:
    """The load where the column is cut level with the plate, with those legs, in N and mm.

    It is never more than the moment `elsewhere`. The column carries the shear of each of its beams.
    """
    end, face = grid_of(plan, replace(offer, connection=cut_level(offer.connection)))
    joint = as_welded(plan.method, end, unstressed(face), legs)
    shear = usual_shear(joint)
    in_column = shear * np.where(plan.grid(offer).betas == 1, 1, 2)
    moment = allowed_moment(joint, np.minimum(joint.moment, elsewhere), in_column)
    needed = joint.legs
    if offer.connection.reversible:
        reverse = joint.reverse
        moment = np.minimum(moment, allowed_moment(joint, np.minimum(reverse.moment, elsewhere), in_column, reverse))
        needed, shear = needed.at_least(reverse.legs.mirrored()), np.minimum(shear, reverse.shear)
    return SafeLoad(np.where(needed.exceed(legs), np.nan, moment), shear, np.array(np.inf))


def _lowered(start: Quantity, ratio_at: Callable[[Floats], Quantity]) -> Floats:
    """The greatest load up to `start` whose ratio is at most 1; NaN if there is none.

    A ratio rises with its load at about 1/`start`, so each round takes the excess off at that rate.
    """
    load = np.asarray(start, float)
    for round_number in range(_ROUNDS):
        excess = np.asarray(ratio_at(load)) - 1
        if not (over := (excess > 0) & (load > 0)).any():
            break
        load = np.where(over, np.maximum(load - start * (excess * (1 + round_number / 2) + _MARGIN), 0), load)
    else:
        excess = np.asarray(ratio_at(load)) - 1
    return np.where((excess <= 0) & (load > 0), load, np.nan)


def _greatest(usage: Usage, counts: Callable[[str], bool]) -> Quantity:
    """The greatest ratio among the checks that count."""
    return np.max(np.broadcast_arrays(*(ratio for name, ratio in usage.parts.items() if counts(name))), axis=0)


def _column_under(face: ColumnFace | None, end: BeamEnd, moment: Quantity) -> ColumnFace | None:
    """The column with the forces that `check` gives it, where it ends at a joint that has no haunch."""
    if face is None or face.axial is None:
        return face
    axial = np.maximum(required(end.plate_shear), required(end.shear)) * np.where(face.beta == 1, 1, 2)
    return replace(face, axial=axial, moment=face.beta * moment)


def _one_direction(bent: Welded, other: Welded) -> SafeLoad:
    """The load in the direction that bends `bent`. It was assessed under its shear and axial force."""
    end = bent.end

    def usage_at(moment: Quantity, at_sharp_end: Quantity = 0.0) -> Usage:
        loaded = replace(end, moment=moment, given_sharp_end_moment=at_sharp_end)
        return utilisation(replace(bent, end=loaded, face=_column_under(bent.face, end, moment)), lambda: other)

    start = bent.moment if end.c.framing.haunched else np.minimum(bent.moment, bent.beam.moment)
    moment = _lowered(start, lambda trial: _greatest(usage_at(trial), lambda name: name not in _IN_SHEAR))
    # With no moment, a pull may put the shear rows in tension too.
    unbent = usage_at(0.0)
    moment = np.where(_greatest(unbent, lambda name: name not in _IN_SHEAR) <= 1, moment, np.nan)
    along_plate = np.minimum(unbent.shear_resistance, usage_at(np.nan_to_num(moment)).shear_resistance)
    slope = end.c.framing.slope
    shear = np.minimum((along_plate - np.abs(required(end.axial) * sin(slope))) / cos(slope), required(end.shear))
    sharp_end = np.array(np.inf)
    if end.c.framing.haunched:
        sharp_end = _lowered(
            bent.beam.moment, lambda trial: _greatest(usage_at(0.0, trial), _AT_SHARP_END.__contains__)
        )
    return SafeLoad(np.where((shear > 0) & (sharp_end > 0), moment, np.nan), shear, sharp_end)


def _up_to_each_share(load: SafeLoad, offered: Condition, shape: tuple[int, ...]) -> list[SafeLoad]:
    """For each of AXIAL_SHARES, the load that holds at every share from nought up to it."""
    moment, shear, sharp_end = (
        np.broadcast_to(values, shape)
        for values in (np.where(offered, load.moment, np.nan), load.shear, load.sharp_end)
    )
    loads = []
    for share in AXIAL_SHARES:
        within = [index for index, less in enumerate(AXIAL_SHARES) if min(share, 0) <= less <= max(share, 0)]
        least_moment, least_shear, least_sharp = (values[within].min(axis=0) for values in (moment, shear, sharp_end))
        loads.append(SafeLoad(least_moment, least_shear, least_sharp))
    return loads


def with_axial(plan: Plan, offer: Entry, unloaded: Welded, least: Legs) -> tuple[dict[Situation, SafeLoad], Legs]:
    """The loads of a sloping, haunched or spliced joint in each situation, in N and mm; and the legs that they need.

    A haunch is rated with no moment at its sharp end, which is the worst for its welds and its web.
    """
    c, shear = offer.connection, usual_shear(unloaded)
    if c.framing.haunched:
        shear = np.minimum(shear, _MOST_HAUNCH_SHEAR * unloaded.beam.moment / (1e3 * haunch_run(c)))
    axial = 1e3 * axial_forces(plan)[:, None, list(offer.beams), None]
    end, face = grid_of(plan, offer)
    end = replace(end, shear=shear, axial=axial, moment=0.0, given_sharp_end_moment=0.0)
    if face and c.framing.at_top and not c.framing.haunched:  # at yield, so that k_wc holds under any moment
        face = replace(face, axial=face.column.area * face.column.fy, moment=0.0)
    buildable: Mask = ~(unloaded.refused | unloaded.unweldable)
    joint, legs = welded_both_ways(plan.method, end, face, alike=partial(largest, among=buildable), least=least)

    columns, grades, configurations = plan.grid(offer).shape
    shape = (len(AXIAL_SHARES), configurations, len(offer.beams), columns * grades)
    forward, backward = _one_direction(joint, joint.reverse), _one_direction(joint.reverse, joint)
    # A moment of nought is checked as if it pulled on the tension rows, and is within the reverse box too.
    backward = SafeLoad(
        np.where(np.isnan(forward.moment), np.nan, backward.moment),
        np.minimum(backward.shear, forward.shear),
        backward.sharp_end,
    )
    loads = {}
    for reverse, found in ((False, forward), (True, backward)):
        both_flanges_pulled = (axial < 0) | (reverse or bool(c.framing.slope))
        offered = joint.flags_with(legs, True, both_flanges_pulled) & (REFUSALS | UNWELDABLE) == 0
        by_share = _up_to_each_share(found, offered, shape)
        for share, load in zip(AXIAL_SHARES, by_share, strict=True):
            loads[Situation(c.framing.at_top, reverse, share)] = load
    return loads, legs
