"""The one route from a loaded joint to its verdict. `check` sends one joint along it, and `select` an array."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..arrays import Codes, Condition, Flags, Floats, Index, Mask, Quantity
from ..methods.assessment import quietly
from ..methods.base import Method
from ..methods.far_beam import FarBeam
from ..methods.geometry import BeamEnd, ColumnFace, column_run
from ..methods.loads import HAUNCH_RELIEF, Usage, pulls_other_flange, utilisation
from ..methods.rows import Component
from ..methods.welded import Welded, welded_both_ways
from ..methods.welds import BRACED
from ..parts.connection import Connection, Legs
from ..parts.detailing import REFUSALS, UNWELDABLE
from ..working import greatest, least, plain, required
from .demands import Demands, end_of, face_of

# Every check that `loads.utilisation` may make. Where two tie, the earlier is named.
CHECKS = (
    "joint moment",
    "joint shear",
    "axial force",
    "moment with tension",
    "tension at the other flange",
    "compression at the other flange",
    "web panel shear",
    "column stress",
    "column moment",
    Component.SHARP_END.text,
    "beam moment",
    "beam shear",
)


@dataclass(frozen=True)
class Bending:
    """One direction of bending, worked out."""

    name: str  # hogging or sagging
    applies: Condition  # for each joint, whether its load bends it this way
    joint: Welded
    usage: Usage | None  # None with no load


@dataclass(frozen=True)
class Rating:
    """The verdict on each joint, from its worse direction of bending. In N and mm.

    Each resistance is the lesser of those of the directions in which the joint bends.
    """

    utilisation: Floats  # infinite where the joint is refused
    critical: Index  # the check that gives it, as an index into CHECKS
    beam_utilisation: Floats  # of the beam's own section
    beam_shear_utilisation: Floats
    governed_by: Codes  # the Component that limits the moment
    joint_moment: Floats
    moment: Floats  # the lesser of that and what its members allow
    shear: Floats
    stiffness: Floats  # NaN unless it or the classes were asked for
    stiff_enough: Mask  # false only where a joint must be rigid, and is not
    arms: tuple[Floats, Floats]  # the least and the greatest lever arm of its rows together
    ductile: Mask  # it has rotation capacity; false unless the classes were asked for
    flags: Flags  # of the detailing rules
    legs: Legs  # to make
    k_wc: Floats | None  # None if the method has none
    column_run: Floats | None  # the length of column that the top row needs above it; None with no column
    bendings: Sequence[Bending]  # the working, that of the tension rows first; `rate` leaves it out

    @cached_property
    def weldable(self) -> Mask:
        """Whether the legs to make can be made, as fillets."""
        return self.flags & UNWELDABLE == 0

    @cached_property
    def works(self) -> Mask:
        """Whether the joint carries its load with the legs to make, and is as stiff as it must be."""
        return (self.utilisation <= 1) & self.weldable & self.stiff_enough

    def legs_of(self, index: int) -> Legs:
        """The legs that joint `index` needs."""
        return Legs(*(float(np.asarray(leg).flat[index]) for leg in self.legs))

    def as_made(self, c: Connection, index: int) -> Connection:
        """The connection with the legs that joint `index` needs."""
        return c.as_made(self.legs_of(index))


def largest_of_joint(joints: Index | None, values: Quantity) -> Quantity:
    """For each case, the largest value among the cases of its joint."""
    if joints is None or np.ndim(values) == 0:
        return values
    largest = np.full(joints.max() + 1, -np.inf)
    np.fmax.at(largest, joints, values)
    return largest[joints]


def _flanges_pulled(end: BeamEnd, forward: Condition, reverse: Condition) -> tuple[Condition, Condition]:
    """Whether the load pulls on the flange by the tension rows, and on the other one."""
    upper, lower = forward, reverse | (forward & pulls_other_flange(end))
    if np.any(reverse):
        upper = upper | (reverse & pulls_other_flange(end.mirrored()))
    return upper, lower


def _bendings(joint: Welded, forward: Condition, reverse: Condition, far: FarBeam | None) -> list[Bending]:
    """The direction that pulls on the tension rows, and the reverse one if any joint bends that way."""
    names, loaded = joint.end.c.framing.directions, joint.end.moment is not None
    usage = utilisation(joint, lambda: joint.reverse, far) if loaded else None
    bendings = [Bending(names[0], forward, joint, usage)]
    if np.any(reverse):
        usage = utilisation(joint.reverse, lambda: joint, far) if loaded else None
        bendings.append(Bending(names[1], reverse, joint.reverse, usage))
    return bendings


def _lesser(bendings: Sequence[Bending], figure: Callable[[Welded], Quantity | Condition]) -> Floats:
    """The least of that figure, over the directions in which each joint bends."""
    return least(*(np.where(bending.applies, plain(figure(bending.joint)), np.inf) for bending in bendings))


@quietly
def _arm(joint: Welded) -> Quantity:
    """The lever arm of the rows together, mm."""
    forces = plain(joint.row_sum)
    return np.where(forces > 0, plain(joint.moment) / forces, plain(joint.end.flange_arm))


def _limit_of_members(joint: Welded) -> Quantity:
    """The beam's own moment. With a haunch it is instead what a column that ends there allows, if any."""
    face = joint.face
    if not joint.end.c.framing.haunched:
        return plain(joint.beam.moment)
    if face is None or not face.c.framing.at_top:
        return np.inf
    with np.errstate(divide="ignore"):
        limit = plain(HAUNCH_RELIEF * joint.method.plastic_moment(face.column) / face.beta)
    return np.where(face.forces_unknown, limit, np.inf)


def _shear_resistance(bendings: Sequence[Bending]) -> Quantity:
    """The bolts' resistance in shear under the load, which decides how many of them are in tension."""
    resistances = []
    for bending in bendings:
        resistance = bending.usage.shear_resistance if bending.usage else bending.joint.shear
        resistances.append(np.where(bending.applies, plain(resistance), np.inf))
    return least(*resistances)


def _ratios(bending: Bending) -> Floats:
    """The ratio of each of CHECKS, as (check, joint)."""
    found = bending.usage.parts if bending.usage else {}
    assert found.keys() <= set(CHECKS), "a check that is not in CHECKS would be left out of the verdict"
    return np.array([np.broadcast_to(plain(found.get(name, 0.0)), np.shape(bending.applies)) for name in CHECKS])


def _in_worse_direction(bendings: Sequence[Bending]) -> tuple[Floats, Codes]:
    """For each joint, the ratios of its worse direction, and what governs its moment in that direction."""
    forward, reverse = bendings[0], bendings[-1]
    ratios = _ratios(forward)
    reverse_ratios = ratios if reverse is forward else _ratios(reverse)
    # A ratio that is not a number counts as the worse.
    worst, reverse_worst = (np.nan_to_num(found.max(axis=0), nan=np.inf) for found in (ratios, reverse_ratios))
    reverse_is_worse = reverse.applies & ~(forward.applies & (worst >= reverse_worst))
    return (
        np.where(reverse_is_worse, reverse_ratios, ratios),
        np.where(reverse_is_worse, reverse.joint.governed_by, forward.joint.governed_by),
    )


def rate_joint(
    method: Method,
    end: BeamEnd,
    face: ColumnFace | None,
    hogs: Condition,
    sags: Condition,
    far: FarBeam | None = None,
    *,
    hinge: float | None = None,
    classes: bool = True,
    joints: Index | None = None,
    least_legs: Legs | None = None,
    least_stiffness: Quantity | None = None,
) -> Rating:
    """Weld the joint for its load, check it in each direction in which it bends, and give the verdict.

    With `hinge`, BRACED or UNBRACED, a joint that could serve as a plastic hinge gets the welds for one.
    Without `classes`, rotation capacity is not worked out; nor is stiffness, unless there is a `least_stiffness`.
    Cases with the same number in `joints` are of one joint, and are welded alike.
    """
    forward, reverse = (sags, hogs) if end.c.framing.turned else (hogs, sags)
    pulled = _flanges_pulled(end, forward, reverse)
    joint, legs = welded_both_ways(method, end, face, *pulled, hinge, partial(largest_of_joint, joints), least_legs)
    flags = joint.flags_with(legs, *pulled)
    bendings = _bendings(joint, forward, reverse, far)
    ratios, governed_by = _in_worse_direction(bendings)

    def for_each(values: Quantity) -> Floats:
        return np.broadcast_to(plain(values), np.shape(hogs))

    stiffness, ductile = for_each(np.nan), np.zeros(np.shape(hogs), bool)
    if classes or least_stiffness is not None:
        stiffness = _lesser(bendings, lambda welded: welded.stiffness)
    if classes:
        ductile = _lesser(bendings, lambda welded: welded.has_rotation_capacity(hinge or BRACED)) > 0
    has_k_wc = face is not None and method.takes_column_forces
    moment = _lesser(bendings, lambda welded: np.minimum(plain(welded.moment), welded.sharp_end_limit))
    return Rating(
        utilisation=np.where(flags & REFUSALS, np.inf, np.nan_to_num(ratios.max(axis=0), nan=np.inf, posinf=1e9)),
        critical=ratios.argmax(axis=0),
        beam_utilisation=greatest(ratios[CHECKS.index("beam moment")], ratios[CHECKS.index("beam shear")]),
        beam_shear_utilisation=ratios[CHECKS.index("beam shear")],
        governed_by=governed_by,
        joint_moment=moment,
        moment=np.minimum(moment, _limit_of_members(joint)),
        shear=np.minimum(_shear_resistance(bendings), plain(joint.beam.shear)),
        stiffness=stiffness,
        stiff_enough=np.logical_not(stiffness < (0 if least_stiffness is None else least_stiffness)),
        arms=(_lesser(bendings, _arm), -_lesser(bendings, lambda welded: -_arm(welded))),
        ductile=ductile,
        flags=flags,
        legs=Legs(*map(for_each, legs)),
        k_wc=_lesser(bendings, lambda welded: required(welded.k_wc)) if has_k_wc else None,
        column_run=for_each(column_run(face.m, face.e)) if face else None,
        bendings=bendings,
    )


def rate(
    method: Method,
    c: Connection,
    demands: Demands,
    hinge: float | None = None,
    classes: bool = True,
    least_legs: Legs | None = None,
) -> Rating:
    """Rate one connection against each of the demands. The working is dropped, since it is many times the size."""
    end, face = end_of(method, c, demands), face_of(c, demands)
    rating = rate_joint(
        method,
        end,
        face,
        demands.hogs,
        demands.sags,
        demands.far_beam,
        hinge=hinge,
        classes=classes,
        joints=demands.joint,
        least_legs=least_legs,
        least_stiffness=demands.least_stiffness,
    )
    if demands.sways is not None and not np.isnan(rating.stiffness).all():
        swaying = replace(demands, beta=np.where(demands.sways, 2.0, demands.beta), sways=None)
        under_sway = rate(method, c, swaying, hinge, classes, least_legs)
        stiffness = np.fmin(rating.stiffness, under_sway.stiffness)
        rating = replace(rating, stiffness=stiffness, stiff_enough=rating.stiff_enough & under_sway.stiff_enough)
    return replace(rating, bendings=())
