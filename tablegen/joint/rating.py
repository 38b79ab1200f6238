"""One connection against many loaded joints at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property, partial

import numpy as np

from ..methods.base import Method
from ..methods.geometry import ColumnFace, beam_end, column_run
from ..methods.loads import utilisation
from ..methods.welded import both_ways
from ..methods.welds import BRACED
from ..parts.connection import Connection, Legs
from ..parts.detailing import REFUSALS, UNWELDABLE, Rule
from ..parts.members import Members, members
from ..working import Array
from .case import Case, ColumnForces, Load

PARTS = (
    "joint moment",
    "joint shear",
    "axial force",
    "compression at the other flange",
    "web panel shear",
    "column stress",
    "beam moment",
    "beam shear",
)


@dataclass(frozen=True)
class Demands:
    """Cases as arrays, in N and mm. The last four are None where no case has them."""

    beam: Members
    column: Members
    beta: Array
    moment: Array
    shear: Array
    axial: Array
    hogs: Array
    sags: Array
    other_moment: Array = None  # NaN where there is none
    column_axial: Array = None
    column_moment: Array = None
    joint: Array = None  # cases with the same number are of one joint, and are welded alike

    def __getitem__(self, index: Array) -> "Demands":
        arrays = (getattr(self, item.name) for item in fields(self))
        return Demands(*(None if values is None else values[index] for values in arrays))  # type: ignore[arg-type]


def demands_of(method: Method, cases: Sequence[Case]) -> Demands:
    """The cases must share a web grade."""
    loads = [case.load or Load() for case in cases]
    others = np.array([load.other_moment or np.nan for load in loads]) * 1e6
    in_column = [case.column_forces or ColumnForces(0, 0) for case in cases]
    stressed = any(case.column_forces for case in cases)
    return Demands(
        members([c.beam for c in cases], [c.beam_grade for c in cases], method.strengths, cases[0].web_grade),
        members([c.column for c in cases], [c.column_grade for c in cases], method.strengths),
        np.array([case.configuration.beta for case in cases]),
        np.array([load.moment for load in loads]) * 1e6,
        np.array([load.shear or 0.0 for load in loads]) * 1e3,
        np.array([load.axial or 0.0 for load in loads]) * 1e3,
        hogs=np.array(["hogging" in load.directions for load in loads]),
        sags=np.array(["sagging" in load.directions for load in loads]),
        other_moment=None if np.isnan(others).all() else others,
        column_axial=np.array([forces.axial or 0.0 for forces in in_column]) * 1e3 if stressed else None,
        column_moment=np.array([forces.moment for forces in in_column]) * 1e6 if stressed else None,
    )


@dataclass(frozen=True)
class Rating:
    """For each demand, in its worse direction of bending."""

    utilisation: Array  # infinite where the joint is refused
    critical: Array  # index into PARTS
    beam_utilisation: Array
    governed_by: Array
    moment: Array  # the lesser of joint and beam
    shear: Array
    stiffness: Array
    ductile: Array
    flags: Array
    legs: dict[str, Array]  # to make, by the connection's key
    k_wc: Array  # None if the method has none
    column_run: Array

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


def rate(method: Method, c: Connection, demands: Demands, hinge: float | None = None, classes: bool = True) -> Rating:
    """With `hinge`, BRACED or UNBRACED, a joint that could serve as a plastic hinge gets the welds for one.

    Without `classes`, stiffness and rotation capacity are not worked out.
    """
    end = beam_end(c, demands.beam, method.strengths, demands.shear, demands.axial)
    face = ColumnFace(c, demands.column, demands.beta, demands.column_axial, demands.column_moment)
    hogs, sags = demands.hogs, demands.sags
    mirror = bool(sags.any() or (demands.axial > 0).any())
    both = both_ways(method, end, face, hogs, sags, hinge, partial(largest_of_joint, demands.joint), mirror=mirror)
    hogging, sagging = both.hogging, both.sagging
    hog = utilisation(hogging, sagging, demands.moment, demands.other_moment)
    sag = utilisation(sagging, hogging, demands.moment, demands.other_moment) if sags.any() else hog
    sags_worse = sags & ~(hogs & (hog.overall >= sag.overall))

    def worse(if_hogging: Array, if_sagging: Array) -> Array:
        return np.where(sags_worse, if_sagging, if_hogging)

    def each(values: Array) -> Array:
        return np.broadcast_to(values, hogs.shape)

    parts = np.array([worse(hog.parts.get(name, 0), sag.parts.get(name, 0)) for name in PARTS])
    uncompressed = (hogs & hog.uncompressed) | (sags & sag.uncompressed)
    flags = both.flags | uncompressed * Rule.NO_COMPRESSION.bit
    stiffness = ductile = None
    if classes:
        stiffness = np.minimum(np.where(hogs, hogging.stiffness, np.inf), np.where(sags, sagging.stiffness, np.inf))
        hog_ductile, sag_ductile = (way.has_rotation_capacity(hinge or BRACED) for way in (hogging, sagging))
        ductile = (~hogs | hog_ductile) & (~sags | sag_ductile)
    k_wc = method.k_wc(face)
    return Rating(
        utilisation=np.where(flags & REFUSALS, np.inf, np.nan_to_num(parts.max(axis=0), nan=np.inf, posinf=1e9)),
        critical=parts.argmax(axis=0),
        beam_utilisation=parts[-2:].max(axis=0),
        governed_by=worse(hogging.governed_by, sagging.governed_by),
        moment=np.minimum(worse(hogging.moment, sagging.moment), hogging.beam.moment),
        shear=np.minimum(worse(hogging.shear, sagging.shear), hogging.beam.shear),
        stiffness=stiffness,
        ductile=ductile,
        flags=flags,
        legs={key: each(leg) for key, leg in vars(both.legs).items()},
        k_wc=None if k_wc is None else each(k_wc),
        column_run=column_run(face.m, face.e),
    )
