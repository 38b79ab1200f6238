"""One connection against many loaded joints at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np

from ..methods.base import Method
from ..methods.geometry import BeamEnd, ColumnFace, beam_end, column_run
from ..methods.loads import pulls_other_flange, utilisation
from ..methods.rows import Component
from ..methods.welded import both_ways
from ..methods.welds import BRACED
from ..parts.connection import Connection, Legs
from ..parts.detailing import REFUSALS, UNWELDABLE
from ..parts.framing import Framing
from ..parts.members import Members, members
from ..working import Array
from .case import Case, ColumnForces, Load

PARTS = (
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
class Demands:
    """Cases as arrays, in N and mm. Those with a default are None where no case has them."""

    beam: Members
    column: Members | None
    beta: Array
    moment: Array
    shear: Array
    axial: Array
    hogs: Array
    sags: Array
    other_moment: Array = None  # NaN where there is none
    sharp_end_moment: Array = None  # likewise
    in_column: Array = None  # as (case, axial force and moment); NaN where they are not known
    in_column_top: Array = None  # the same where the column ends at the joint
    joint: Array = None  # cases with the same number are of one joint, and are welded alike

    def __getitem__(self, index: Array) -> "Demands":
        arrays = (getattr(self, item.name) for item in fields(self))
        return Demands(*(None if values is None else values[index] for values in arrays))  # type: ignore[arg-type]


def _in_column(cases: Sequence[Case], framing: Framing) -> Array:
    found = (case.forces_in_column(framing) or ColumnForces(np.nan, np.nan) for case in cases)
    return np.array([(1e3 * (forces.axial or 0), 1e6 * forces.moment) for forces in found], float)


def demands_of(method: Method, cases: Sequence[Case], at_top: bool = False) -> Demands:
    """The cases must share a web grade and a kind of joint. `at_top`: a column may end at the joint."""
    loads = [case.load or Load() for case in cases]
    others = np.array([load.other_moment or np.nan for load in loads]) * 1e6
    sharp_ends = np.array([load.sharp_end_moment for load in loads], float) * 1e6
    columns = [case.column for case in cases if case.column]
    return Demands(
        members([c.beam for c in cases], [c.beam_grade for c in cases], method.strengths, cases[0].web_grade),
        members(columns, [c.column_grade for c in cases], method.strengths) if columns else None,
        np.array([case.configuration.beta for case in cases]),
        np.array([load.moment for load in loads]) * 1e6,
        np.array([load.shear or 0.0 for load in loads]) * 1e3,
        np.array([load.axial or 0.0 for load in loads]) * 1e3,
        hogs=np.array(["hogging" in load.directions for load in loads]),
        sags=np.array(["sagging" in load.directions for load in loads]),
        other_moment=None if np.isnan(others).all() else others,
        sharp_end_moment=None if np.isnan(sharp_ends).all() else sharp_ends,
        in_column=_in_column(cases, Framing()) if any(case.column_forces for case in cases) else None,
        in_column_top=_in_column(cases, Framing(column_top=0.0)) if at_top else None,
    )


@dataclass(frozen=True)
class Rating:
    """For each demand, in its worse direction of bending; each resistance is the lesser of its directions'."""

    utilisation: Array  # infinite where the joint is refused
    critical: Array  # index into PARTS
    beam_utilisation: Array
    governed_by: Array
    joint_moment: Array
    moment: Array  # the lesser of that and the beam's
    shear: Array
    stiffness: Array
    ductile: Array
    flags: Array
    legs: dict[str, Array]  # to make, by the connection's key
    k_wc: Array  # None if the method has none
    column_run: Array  # None with no column

    @cached_property
    def weldable(self) -> Array:
        return self.flags & UNWELDABLE == 0

    @cached_property
    def works(self) -> Array:
        return (self.utilisation <= 1) & self.weldable

    def as_made(self, c: Connection, index: int) -> Connection:
        return c.as_made(Legs(*(leg[index] for leg in self.legs.values())))


def largest_of_joint(joints: Array, values: Array) -> Array:
    """For each case, the largest value among the cases of its joint."""
    if joints is None or np.ndim(values) == 0:
        return values
    largest = np.full(joints.max() + 1, -np.inf)
    np.fmax.at(largest, joints, values)
    return largest[joints]


def face_of(c: Connection, demands: Demands) -> ColumnFace | None:
    if demands.column is None:
        return None
    forces = demands.in_column_top if c.framing.at_top else demands.in_column
    assert forces is not None or not c.framing.at_top, "the demands were made for columns that run on"
    if c.framing.at_top and c.framing.haunched:  # only what the user gives is known
        forces = None if demands.in_column is None else np.where(np.isnan(demands.in_column), np.nan, forces)
    return ColumnFace(c, demands.column, demands.beta, *(() if forces is None else forces.T))


def end_of(method: Method, c: Connection, demands: Demands) -> BeamEnd:
    """Each case's beam with that connection, under its load."""
    forces = demands.shear, demands.axial, demands.moment, demands.sharp_end_moment
    return beam_end(c, demands.beam, method.strengths, *forces)


def flanges_pulled(end: BeamEnd, forward: Array, reverse: Array) -> tuple[Array, Array]:
    """Whether the load pulls on the tension flange, and on the other one, given the directions in which it bends."""
    upper, lower = forward, reverse | (forward & pulls_other_flange(end))
    if np.any(reverse):
        upper = upper | (reverse & pulls_other_flange(end.mirrored()))
    return upper, lower


def rate(method: Method, c: Connection, demands: Demands, hinge: float | None = None, classes: bool = True) -> Rating:
    """With `hinge`, BRACED or UNBRACED, a joint that could serve as a plastic hinge gets the welds for one.

    Without `classes`, stiffness and rotation capacity are not worked out.
    """
    end = end_of(method, c, demands)
    framing, face = c.framing, face_of(c, demands)
    hogs, sags = (demands.sags, demands.hogs) if framing.turned else (demands.hogs, demands.sags)
    pulled = flanges_pulled(end, hogs, sags)
    both = both_ways(method, end, face, *pulled, hinge, partial(largest_of_joint, demands.joint))
    hogging, sagging = both.hogging, both.sagging if sags.any() else both.hogging
    hog = utilisation(hogging, both.mirror, demands.other_moment)
    sag = utilisation(sagging, lambda: hogging, demands.other_moment) if sags.any() else hog
    sags_worse = sags & ~(hogs & (hog.overall >= sag.overall))

    def worse(if_hogging: Array, if_sagging: Array) -> Array:
        return np.where(sags_worse, if_sagging, if_hogging)

    def lesser(if_hogging: Array, if_sagging: Array) -> Array:
        """Of the directions in which the joint bends."""
        return np.minimum(np.where(hogs, if_hogging, np.inf), np.where(sags, if_sagging, np.inf))

    def each(values: Array) -> Array:
        return np.broadcast_to(values, hogs.shape)

    parts = np.array([each(worse(hog.parts.get(name, 0), sag.parts.get(name, 0))) for name in PARTS])
    flags = both.flags
    stiffness = ductile = None
    if classes:
        stiffness = lesser(hogging.stiffness, sagging.stiffness)
        hog_ductile, sag_ductile = (
            direction.has_rotation_capacity(hinge or BRACED) for direction in (hogging, sagging)
        )
        ductile = (~hogs | hog_ductile) & (~sags | sag_ductile)
    k_wc, moment = None, lesser(hogging.moment, sagging.moment)
    if hogging.face and sagging.face and method.takes_column_forces:
        k_wc = lesser(method.k_wc(hogging.face), method.k_wc(sagging.face))
    return Rating(
        utilisation=np.where(flags & REFUSALS, np.inf, np.nan_to_num(parts.max(axis=0), nan=np.inf, posinf=1e9)),
        critical=parts.argmax(axis=0),
        beam_utilisation=parts[-2:].max(axis=0),
        governed_by=worse(hogging.governed_by, sagging.governed_by),
        joint_moment=moment,
        moment=moment if framing.haunched else np.minimum(moment, hogging.beam.moment),
        shear=np.minimum(lesser(hogging.shear, sagging.shear), hogging.beam.shear),
        stiffness=stiffness,
        ductile=ductile,
        flags=flags,
        legs={key: each(leg) for key, leg in vars(both.legs).items()},
        k_wc=None if k_wc is None else each(k_wc),
        column_run=face and each(column_run(face.m, face.e)),
    )
