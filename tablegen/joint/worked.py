"""One joint, worked through the same formulas as a book, with its working kept for a sheet."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ..errors import InputError
from ..inputs.reading import Reading
from ..methods.base import Method
from ..methods.geometry import ColumnFace, beam_end, column_run, transformation
from ..methods.loads import Usage, column_usage, utilisation
from ..methods.welded import BothWays, Welded, both_ways
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.detailing import why_unweldable
from ..parts.members import members
from ..working import Array, given, greatest, traced
from .as_fabricated import AsFabricated, as_fabricated_for
from .assumptions import assumptions
from .case import Case, Load
from .figures import hinge_figures, joint_figures, words_of
from .rating import flanges_pulled


@dataclass(frozen=True)
class Bending:
    """One direction of bending, as worked."""

    name: str
    assessment: Welded
    usage: Usage | None


def short_welds(stated: Connection, as_made: Connection) -> list[str]:
    needed, legs = (vars(c.legs) | {"stiffener_weld": c.strengthening.stiffener_weld} for c in (as_made, stated))
    return [f"{key} must be {needed[key]:g} mm, not {leg:g}" for key, leg in legs.items() if needed[key] > leg]


def _input(value: float | None, scale: float, symbol: str, title: str) -> Array:
    """A force in kN or a moment in kNm, as an input of the sheet."""
    return None if value is None else given(value * scale, symbol, title, "N" if scale == 1e3 else "Nmm")


@dataclass(frozen=True)
class WorkedJoint:
    """What the sheet, the drawings and the curves read. `checked.Joint` is its public face."""

    method: Method
    connection: Connection  # as stated
    case: Case
    enlarge_welds: bool
    face: ColumnFace | None
    both: BothWays
    bendings: list[Bending]  # each way that the load bends it; that of the tension rows if there is none
    reading: Reading = field(default_factory=Reading)
    defaults: tuple[str, ...] = ()

    @property
    def hogging(self) -> Welded:
        return self.both.hogging

    @property
    def sagging(self) -> Welded:
        return self.both.sagging

    @property
    def as_made(self) -> Connection:
        """With the weld legs that its directions of bending need."""
        return self.connection.as_made(self.both.legs)

    @cached_property
    def fabricated(self) -> AsFabricated:
        return as_fabricated_for(self.method, self.as_made, self.case)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """As in a book's joints; None for an empty cell."""
        figures = joint_figures(self.hogging, self.sagging)
        directions = [
            bending.assessment for bending in self.bendings
        ]  # a hinge must turn each way that the load bends it
        figures["rotation_capacity"] = all(direction.has_rotation_capacity() for direction in directions)
        if "k_wc" in figures:
            figures["k_wc"] = min(float(self.method.k_wc(direction.face)) for direction in directions if direction.face)
        hinges = list(map(hinge_figures, directions))
        figures |= {name: greatest(*(legs[name] for legs in hinges)) for name in hinges[0]}
        return {
            name: words[int(value)] if (words := words_of(name)) else None if math.isnan(value) else float(value)
            for name, value in figures.items()
        }

    @property
    def assumptions(self) -> list[str]:
        run = float(column_run(self.face.m, self.face.e)) if self.face else None
        return assumptions(self.case, self.connection, self.figures.get("k_wc"), run)

    @property
    def utilisations(self) -> dict[str, float]:
        worst: dict[str, float] = {}
        for bending in self.bendings:
            for name, value in (bending.usage.parts if bending.usage else {}).items():
                worst[name] = max(worst.get(name, 0.0), float(value))
        return worst

    @property
    def failures(self) -> list[str]:
        reasons = [f"{name} is exceeded" for name, value in self.utilisations.items() if not value <= 1]
        if self.case.load:
            if not self.enlarge_welds:
                reasons += short_welds(self.connection, self.as_made)
            reasons += why_unweldable(int(self.both.flags))
        elif self.face and self.face.axial is not None and column_usage(self.face) > 1:
            reasons.append("column stress is exceeded")
        return reasons


def _face(c: Connection, case: Case, method: Method, moment: Array, other: Array) -> ColumnFace | None:
    if case.column is None:
        return None
    column = traced(members([case.column], [case.column_grade], method.strengths)[0], "Column", "c")
    beta = given(case.configuration.beta, "β", "Transformation parameter", "ratio")
    face = ColumnFace(c, column, beta if other is None else transformation(moment, other))
    if not (forces := case.forces_in_column(c.framing)):
        return face
    axial = _input(forces.axial or 0, 1e3, "N_c,Ed", "Compression in the column")
    return replace(face, axial=axial, moment=_input(forces.moment, 1e6, "M_c,Ed", "Moment in the column"))


def work_out(
    method: Method, c: Connection, case: Case, enlarge_welds: bool = False, legs: Legs | None = None
) -> WorkedJoint:
    """`legs` are the least to make, where other load cases call for them. Raises InputError if the joint is refused."""

    def refuse(reasons: list[str]) -> None:
        if reasons:
            on = f" on {case.column.name}" if case.column else ""
            raise InputError(f"{full_name(c)} for {case.beam.name}{on}: {'; '.join(reasons)}")

    method.admit(c)
    directions, strengths = c.framing.directions, method.strengths
    load = case.load or Load(directions=directions[:1])
    moment = _input(load.moment, 1e6, "M_Ed", "Moment")
    other = _input(load.other_moment or None, 1e6, "M_2,Ed", "Far beam's moment, positive if alike")
    shear = _input(load.shear, 1e3, "V_Ed", "Shear")
    axial = _input(load.axial, 1e3, "N_Ed", "Axial force, compression positive")
    beam = members([case.beam], [case.beam_grade], strengths, case.web_grade)[0]
    sharp_end = _input(load.sharp_end_moment, 1e6, "M_s,Ed", "Moment at the sharp end")
    end = beam_end(c, beam, strengths, shear, axial, moment if case.load else None, sharp_end, trace=True)
    face = _face(end.c, case, method, moment, other)
    pulled = flanges_pulled(end, directions[0] in load.directions, directions[1] in load.directions)
    both = both_ways(method.traced(), end, face, *pulled, least=legs)
    refuse([str(found) for found in both.hogging.stated.findings if found.rule.refuses and found.applies])
    bendings = []
    for name in load.directions:
        worked, reverse = (both.hogging, both.mirror) if name == directions[0] else (both.sagging, lambda: both.hogging)
        usage = utilisation(worked, reverse, other) if case.load else None
        bendings.append(Bending(name, worked, usage))
    return WorkedJoint(method, c, case, enlarge_welds, face, both, bendings)
