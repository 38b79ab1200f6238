"""Everything about a joint but its connection: the members, their steel, and the forces on them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Quantity
from ..errors import InputError
from ..inputs.values import HOGGING, choice, directions, number
from ..methods.base import Method
from ..methods.far_beam import LIKE_DEPTH, depth_ratio, stepped_transformation, which_is_deeper
from ..methods.geometry import along_plate, transformation
from ..parts.connection import Connection
from ..parts.framing import APEX, COLUMN, Framing
from ..parts.sections import Section
from .configuration import Configuration, read_configuration, with_beta

LOAD_KEYS = ("moment", "shear", "axial", "other_moment", "column_axial", "column_moment", "sharp_end_moment")
_ONE_SIDED = with_beta(1)


@dataclass(frozen=True)
class Load:
    """The beam's forces at the joint. Sizes in kNm and kN; the axial force is positive in compression."""

    moment: float = 0.0
    shear: float | None = None
    axial: float | None = None
    directions: tuple[str, ...] = ("hogging",)
    other_moment: float | None = None  # from the far beam; positive where it bends as this one does
    sharp_end_moment: float | None = None  # in the beam, at the end of its haunch


@dataclass(frozen=True)
class ColumnForces:
    """The column's forces at the joint, in kN (compression positive) and kNm."""

    axial: float | None  # None: not given, and taken as nil
    moment: float
    moment_given: bool = True
    axial_given: bool = True


@dataclass(frozen=True)
class FarSide:
    """What is known of the beam on the column's other flange, besides its moment."""

    beam: Section
    axial: float | None = None  # kN; None where it is taken to balance this beam's
    arms: tuple[float, float] | None = None  # the least and the greatest lever arm of its rows, mm
    slopes: tuple[float, float] = (0.0, 0.0)  # of this beam and of the far one, degrees
    on_column: float = 0.0  # the least compression that it puts in the column below, kN


@dataclass(frozen=True)
class BeamSpan:
    """What the joint's class by stiffness goes by."""

    length: float  # m
    frame: str  # braced or unbraced
    must_be_rigid: bool = False


@dataclass(frozen=True)
class Case:
    """The members of a joint, with one load on it, if any."""

    beam: Section
    column: Section | None  # None for a splice or an apex, which `configuration` then names
    beam_grade: str
    column_grade: str
    configuration: Configuration
    web_grade: str = "S275"
    load: Load | None = None
    column_forces: ColumnForces | None = None
    far_side: FarSide | None = None
    span: BeamSpan | None = None

    @property
    def joint(self) -> str:
        """The kind of joint: to a column, a splice or an apex."""
        return COLUMN if self.column else self.configuration.name

    @property
    def has_sharp_end(self) -> bool:
        """Its load gives the moment at the sharp end, which only a haunched connection can use."""
        return self.load is not None and self.load.sharp_end_moment is not None

    @property
    def has_column_axial(self) -> bool:
        """Whether the user gives the axial force in the column."""
        return self.column_forces is not None and self.column_forces.axial is not None

    @property
    def members(self) -> str:
        """The members, their grades and the configuration, in words."""
        beam = f"{self.beam.name} {self.beam_grade}"
        column = f" on {self.column.name} {self.column_grade}" if self.column else ""
        if self.far_side:
            return f"{beam}{column}, opposite {self.far_side.beam.name}, β = {self.configuration.beta:.3g}"
        return f"{beam}{column}, {self.configuration.name}"

    @property
    def deeper(self) -> float:
        """Which of the two beams is the deeper, as `methods.far_beam` codes it."""
        if self.far_side is None or self.column is None:
            return LIKE_DEPTH
        return which_is_deeper(self.beam, self.far_side.beam, self.column, self.far_side.slopes)

    @property
    def depth_ratio(self) -> float:
        """The far beam's depth between its flanges, over this beam's; 1 if it is not known."""
        return depth_ratio(self.beam, self.far_side.beam, self.far_side.slopes) if self.far_side else 1.0

    @property
    def has_far_beam(self) -> bool:
        """Whether anything says that the column has a beam on its other flange."""
        loads_it = self.configuration.beta != 1 or bool(self.load and self.load.other_moment)
        return bool(self.column) and (loads_it or self.far_side is not None)

    @property
    def sways(self) -> bool:
        """Whether its stiffness is that under sway, which turns both beams of an unbraced frame the same way."""
        return self.has_far_beam and self.span is not None and self.span.frame == "unbraced"

    @property
    def far_moment(self) -> float | None:
        """The far beam's moment, kNm; None where nothing on that side loads the panel."""
        if self.load is None:
            return None
        return self.load.other_moment if self.far_side and self.far_side.axial else self.load.other_moment or None

    @property
    def takes_like_depth(self) -> bool:
        """Whether a beam on the far side is taken, unseen, to be as deep as this one."""
        return self.has_far_beam and self.far_side is None

    def opposite(self, far_side: FarSide, other_moment: float) -> "Case":
        """The same case with that beam on the far side, and the β that their flanges' forces give."""
        assert self.load
        case = replace(self, load=replace(self.load, other_moment=other_moment), far_side=far_side)
        ratio = case.depth_ratio
        beta = float(stepped_transformation(self.load.moment, other_moment, ratio, case.deeper)) if other_moment else 1
        forces = self.column_forces
        if forces and not forces.moment_given:
            forces = replace(forces, moment=abs(self.load.moment - other_moment) / 2)
        return replace(case, configuration=with_beta(beta), column_forces=forces)

    def forces_in_column(self, framing: Framing) -> ColumnForces | None:
        """The forces that the column is checked for.

        At its top a column takes the whole of the unbalanced moment, and at least the beams' shears.

        Under a haunch nothing is inferred: the column's moment there is less than the joint's.
        """
        forces, load = self.column_forces, self.load
        if not (framing.at_top and load) or (framing.haunched and not forces):
            return forces
        forces = forces or ColumnForces(None, 0, moment_given=False)
        if not forces.moment_given:
            forces = replace(forces, moment=_unbalanced(load, self.configuration.beta))
        if forces.axial is not None:
            return forces
        axial = load.shear
        if framing.slope and load.axial:
            axial = float(least_in_column(load.axial, load.shear or 0.0, framing.slope))
        if self.far_side and self.far_side.on_column:
            axial = (axial or 0.0) + self.far_side.on_column
        return replace(forces, axial=axial, axial_given=False)


def least_in_column(axial: Quantity, shear: Quantity, slope: Quantity) -> Quantity:
    """The compression that a sloping beam's forces put in the column under it. It is never taken below the shear."""
    return np.maximum(along_plate(axial, shear, slope), shear)


def _unbalanced(load: Load, beta: float) -> float:
    return beta * load.moment if load.other_moment is None else abs(load.moment - load.other_moment)


def _force(given: Mapping[str, Any], key: str) -> float | None:
    value = given.get(key)
    return None if value is None else number(key, value, -1e6, 1e6, "kNm" if key.endswith("moment") else "kN")


def _relative(other: float, moment: float, hogging: object) -> float:
    """The far beam's moment, positive where it bends the same way as this beam's.

    Moments that may each act either way are taken at their worst, turning the joint the same way.
    """
    convention = choice("hogging", hogging or "positive", HOGGING)
    if convention in ("always", "reversing"):
        return abs(other) if convention == "always" else -abs(other)
    return -other if moment < 0 else other


def read_load(given: Mapping[str, Any]) -> Load | None:
    """Read the load from the user's keys.

    From `hogging` and the beam's forces among LOAD_KEYS; None if there are none.

    With no word on signs a moment is that of gravity: hogging, or at an apex sagging.
    """
    moment, shear, axial, other = (_force(given, key) for key in LOAD_KEYS[:4])
    sharp_end = _force(given, "sharp_end_moment")
    for key, value in (("other_moment", other), ("sharp_end_moment", sharp_end)):
        if value is not None and moment is None:
            raise InputError(f"{key} needs the joint's own moment too")
    if (moment, shear, axial) == (None, None, None):
        return None
    signed, hogging = moment or 0.0, given.get("hogging")
    return Load(
        abs(signed),
        None if shear is None else abs(shear),
        axial or None,
        ("sagging",) if given.get("joint") == APEX and hogging is None and signed >= 0 else directions(signed, hogging),
        None if other is None else _relative(other, signed, hogging),
        None if sharp_end is None else abs(sharp_end),
    )


def read_column_forces(given: Mapping[str, Any], method: Method, load: Load | None, beta: float) -> ColumnForces | None:
    """Read the column's forces from the user's keys.

    With no moment given, the column has the least that statics allows: half of what the beams leave unbalanced.
    """
    axial, moment = _force(given, "column_axial"), _force(given, "column_moment")
    if axial is None and moment is None:
        return None
    if not method.takes_column_forces:
        raise InputError(f"column_axial and column_moment give k_wc, which {method.name} lacks; leave them out")
    if moment is not None:
        return ColumnForces(axial, moment)
    return ColumnForces(axial, _unbalanced(load or Load(), beta) / 2, moment_given=False)


def configuration_of(given: Mapping[str, Any], load: Load | None) -> Configuration:
    """The joint's configuration, with its β.

    From the far beam's moment if it is given; or else from `beta` or `configuration`; or else one-sided.
    """
    if (kind := given.get("joint") or COLUMN) != COLUMN:
        keys = ("column", "column_grade", "beta", "other_moment", "other_beam", "column_axial", "column_moment", "k_wc")
        unused = [key for key in keys if given.get(key) not in (None, "")]
        if unused := unused + ["configuration"] * (given.get("configuration") not in (None, "", kind)):
            raise InputError(f"joint = {kind} has no column; leave out {', '.join(unused)}")
        return Configuration(kind, 0.0)
    stated = None if given.get("configuration") in (None, "") else read_configuration(given["configuration"])
    if given.get("beta") is not None:
        named, stated = stated, with_beta(given["beta"])
        if named and stated.beta < named.beta:
            raise InputError(
                f"beta is {stated.beta:g}, but the joint is said to be {named.name}; give one or the other"
            )
    if load is None or load.other_moment is None:
        return stated or _ONE_SIDED
    worked = with_beta(float(transformation(load.moment, load.other_moment)) if load.other_moment else 1)
    if stated and stated.name != "two-sided" and abs(stated.beta - worked.beta) > 0.01:
        raise InputError(f"other_moment gives β = {worked.beta:.3g}, but the joint is said to be {stated.name}")
    return worked


def with_other_beam(case: Case, other_beam: Section) -> Case:
    """The case with the section that the user gives for the far beam."""
    if case.load is None or case.load.other_moment is None:
        raise InputError("other_beam needs other_moment, the far beam's moment")
    return case.opposite(FarSide(other_beam), case.load.other_moment)


def steepest(offered: Iterable[Connection], keys: Mapping[str, Any]) -> float:
    """The steepest slope that a joint may have, with any of those connections and those keys, degrees."""
    slopes = [float(c.framing.slope) for c in offered] or [number("slope", keys.get("slope", 0), -45, 45, "degrees")]
    return max(slopes, key=abs)


def _refuse_unseen_slope(case: Case, slope: float) -> None:
    """Refuse two beams that were taken to be of like depth, but that their slope sets apart on the plate."""
    far = case.far_side
    if not (far and case.column) or case.deeper or any(far.slopes):
        return
    if which_is_deeper(case.beam, far.beam, case.column, (slope, slope)):
        raise InputError("at this slope the two beams are of unlike depth; pair them with opposite in a schedule")


def require_haunch(cases: Sequence[Case], offered: Iterable[Connection], keys: Mapping[str, Any]) -> None:
    """Refuse cases that do not suit the haunch or the slope of the connections on offer.

    A moment at the sharp end needs a haunch. A haunch needs any far beam to be of like depth. And beams that were
    taken to be of like depth must still be so on their slope.
    """
    if any(case.far_side for case in cases):
        offered = list(offered)
        slope = steepest(offered, keys)
        for case in cases:
            _refuse_unseen_slope(case, slope)
    needs_haunch, unlike = any(case.has_sharp_end for case in cases), any(case.deeper for case in cases)
    if not (needs_haunch or unlike):
        return
    haunched = "haunch_depth" in keys or any(c.framing.haunched for c in offered)
    if needs_haunch and not haunched:
        raise InputError("sharp_end_moment needs a haunch")
    if unlike and haunched:
        raise InputError("a haunch opposite a beam of another depth is outside the method")
