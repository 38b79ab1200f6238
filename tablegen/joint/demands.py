"""Many load cases as arrays, so that one connection can be rated against them all at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from ..arrays import Floats, Index, Mask
from ..methods.base import Method
from ..methods.far_beam import FarBeam
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..parts.connection import Connection
from ..parts.framing import Framing
from ..parts.members import Members, members
from ..working import required
from .case import Case, ColumnForces, FarSide, Load, least_in_column
from .stiffness_class import stiffness_if_rigid


@dataclass(frozen=True)
class Demands:
    """Cases as arrays, in N and mm. Those with a default are None where no case has them."""

    beam: Members
    column: Members | None
    beta: Floats
    moment: Floats
    shear: Floats
    axial: Floats
    hogs: Mask
    sags: Mask
    other_moment: Floats | None = None  # NaN where there is none
    sharp_end_moment: Floats | None = None  # likewise
    in_column: Floats | None = None  # as (case, axial force and moment); NaN where they are not known
    in_column_top: Floats | None = None  # the same where the column ends at the joint
    column_axial_given: Mask | None = None
    far_side: Floats | None = None  # as (case, figure), in the order of `_far_side`
    least_stiffness: Floats | None = None  # of a joint that must be rigid, and otherwise nought
    sways: Mask | None = None  # the cases whose stiffness is worked with β = 2
    joint: Index | None = None  # cases with the same number are of one joint, and are welded alike

    @property
    def joint_numbers(self) -> Index:
        """The number of each case's joint. Where none are given, each case is a joint of its own."""
        return np.arange(len(self.beta)) if self.joint is None else self.joint

    @property
    def far_beam(self) -> FarBeam | None:
        """The beam on the other flange in each case; None if no case gives its moment."""
        if self.other_moment is None or self.far_side is None:
            return None if self.other_moment is None else FarBeam(self.other_moment)
        ratio, deeper, axial, *arms = self.far_side.T
        return FarBeam(self.other_moment, ratio, deeper, axial, [] if np.isnan(arms).all() else arms)

    def __getitem__(self, index: Index) -> "Demands":
        arrays = (getattr(self, item.name) for item in fields(self))
        return Demands(*(None if values is None else values[index] for values in arrays))  # type: ignore[arg-type]


def _in_column(cases: Sequence[Case], framing: Framing) -> Floats:
    found = (case.forces_in_column(framing) or ColumnForces(np.nan, np.nan) for case in cases)
    return np.array([(1e3 * (forces.axial or 0), 1e6 * forces.moment) for forces in found], float)


def _in_newtons(kilonewtons: Iterable[float | None]) -> Floats:
    return np.array([force or 0.0 for force in kilonewtons]) * 1e3


def _where_given(kilonewton_metres: Iterable[float | None]) -> Floats | None:
    """The moments in Nmm, with NaN for a case that gives none; None if no case does."""
    moments = np.array(list(kilonewton_metres), float) * 1e6
    return None if np.isnan(moments).all() else moments


def _members_of(method: Method, cases: Sequence[Case]) -> tuple[Members, Members | None]:
    beams, grades = [case.beam for case in cases], [case.beam_grade for case in cases]
    columns, column_grades = [case.column for case in cases if case.column], [case.column_grade for case in cases]
    return (
        members(beams, grades, method.strengths, cases[0].web_grade),
        members(columns, column_grades, method.strengths) if columns else None,
    )


def _far_side(case: Case) -> tuple[float, ...]:
    """The far beam's ratio of depth, which beam is the deeper, its axial force, and its two lever arms."""
    far, axial = case.far_side or FarSide(case.beam), (case.load and case.load.axial) or 0.0
    arms = far.arms or (np.nan, np.nan)
    return case.depth_ratio, case.deeper, 1e3 * (axial if far.axial is None else far.axial), *arms


def _least_stiffness(method: Method, cases: Sequence[Case]) -> Floats | None:
    rigid = [bool(case.span and case.span.must_be_rigid) for case in cases]
    if not any(rigid):
        return None
    return np.array([stiffness_if_rigid(method, case) if must else 0 for case, must in zip(cases, rigid, strict=True)])


def demands_of(method: Method, cases: Sequence[Case], at_top: bool = False) -> Demands:
    """The cases as arrays. They must share a web grade and a kind of joint. With `at_top`, a column may end there."""
    loads = [case.load or Load() for case in cases]
    return Demands(
        *_members_of(method, cases),
        beta=np.array([case.configuration.beta for case in cases]),
        moment=np.array([load.moment for load in loads]) * 1e6,
        shear=_in_newtons(load.shear for load in loads),
        axial=_in_newtons(load.axial for load in loads),
        hogs=np.array(["hogging" in load.directions for load in loads]),
        sags=np.array(["sagging" in load.directions for load in loads]),
        other_moment=_where_given(case.far_moment for case in cases),
        far_side=np.array(list(map(_far_side, cases))) if any(case.far_side for case in cases) else None,
        least_stiffness=_least_stiffness(method, cases),
        sways=np.array(sways) if any(sways := [case.sways for case in cases]) else None,
        sharp_end_moment=_where_given(load.sharp_end_moment for load in loads),
        in_column=_in_column(cases, Framing()) if any(case.column_forces for case in cases) else None,
        in_column_top=_in_column(cases, Framing(column_top=0.0)) if at_top else None,
        column_axial_given=np.array([case.has_column_axial for case in cases]) if at_top else None,
    )


def face_of(c: Connection, demands: Demands) -> ColumnFace | None:
    """The column's side of each case; None with no column."""
    if demands.column is None:
        return None
    forces = demands.in_column_top if c.framing.at_top else demands.in_column
    assert forces is not None or not c.framing.at_top, "the demands were made for columns that run on"
    if c.framing.at_top and c.framing.haunched:  # only what the user gives is known
        forces = None if demands.in_column is None else np.where(np.isnan(demands.in_column), np.nan, required(forces))
    if c.framing.at_top and c.framing.slope and forces is not None:
        inferred = True if demands.column_axial_given is None else ~demands.column_axial_given
        axial = np.maximum(forces[:, 0], least_in_column(demands.axial, demands.shear, c.framing.slope))
        forces = np.column_stack([np.where(inferred, axial, forces[:, 0]), forces[:, 1]])
    return ColumnFace(c, demands.column, demands.beta, *(() if forces is None else forces.T))


def end_of(method: Method, c: Connection, demands: Demands) -> BeamEnd:
    """Each case's beam with that connection, under its load."""
    forces = demands.shear, demands.axial, demands.moment, demands.sharp_end_moment
    return beam_end(c, demands.beam, method.strengths, *forces)
