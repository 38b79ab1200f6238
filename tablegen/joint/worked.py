"""One joint, worked through the same formulas as a book, with its working kept for a sheet."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Quantity
from ..errors import InputError
from ..inputs.reading import Reading
from ..methods.base import Method
from ..methods.far_beam import FarBeam, stepped_transformation
from ..methods.geometry import ColumnFace, beam_end, transformation
from ..methods.loads import column_usage
from ..methods.rows import Component
from ..methods.welded import Welded
from ..parts.butt_welds import BEARING_LEG, BUTT, LARGEST_USUAL_FILLET
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name
from ..parts.detailing import why_unweldable
from ..parts.members import members
from ..rounding import down
from ..working import given, greatest, required, traced
from .as_fabricated import AsFabricated, as_fabricated_for
from .assumptions import assumptions
from .case import Case, Load
from .figures import hinge_figures, joint_figures, words_of
from .rating import Bending, Rating, rate_joint


def short_welds(stated: Connection, as_made: Connection) -> list[str]:
    """A sentence for each stated weld that is smaller than the joint needs."""
    needed, legs = (vars(c.legs) | {"stiffener_weld": c.strengthening.stiffener_weld} for c in (as_made, stated))
    return [f"{key} must be {needed[key]:g} mm, not {leg:g}" for key, leg in legs.items() if needed[key] > leg]


def _input(value: float | None, scale: float, symbol: str, title: str) -> Quantity | None:
    """A force in kN or a moment in kNm, as an input of the sheet."""
    return None if value is None else given(value * scale, symbol, title, "N" if scale == 1e3 else "Nmm")


@dataclass(frozen=True)
class WorkedJoint:
    """What the sheet, the drawings and the curves read. `checked.Joint` is its public face."""

    method: Method
    connection: Connection  # as stated
    case: Case
    enlarge_welds: bool
    rating: Rating
    reading: Reading = field(default_factory=Reading)
    defaults: tuple[str, ...] = ()

    @property
    def forward(self) -> Welded:
        """The joint under the moment that pulls on its tension rows: hogging, or at an apex sagging."""
        return self.rating.bendings[0].joint

    @property
    def bendings(self) -> list[Bending]:
        """Each direction in which the load bends it; that of the tension rows if there is no load."""
        return [bending for bending in self.rating.bendings if bending.applies]

    @property
    def as_made(self) -> Connection:
        """The connection with the weld legs that its directions of bending need."""
        return self.rating.as_made(self.connection, 0)

    @cached_property
    def fabricated(self) -> AsFabricated:
        """The joint as the shop makes it."""
        return as_fabricated_for(self.method, self.as_made, self.case)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """Its figures, named as in a book's joints; None for an empty cell."""
        figures = joint_figures(self.forward, self.forward.reverse)
        if self.forward.sharp_end_limit < self.forward.moment:
            figures |= {"moment_kNm": self.forward.sharp_end_limit / 1e6, "governed_by": np.array(Component.SHARP_END)}
        reverse_limit = self.forward.reverse.sharp_end_limit / 1e6
        figures["reverse_moment_kNm"] = np.minimum(figures["reverse_moment_kNm"], reverse_limit)
        # These go by every direction in which the load bends it.
        figures["rotation_capacity"] = self.rating.ductile
        if self.rating.k_wc is not None:
            figures["k_wc"] = self.rating.k_wc
        hinges = [hinge_figures(bending.joint) for bending in self.bendings]
        figures |= {name: greatest(*(legs[name] for legs in hinges)) for name in hinges[0]}
        return {
            name: words[int(value)] if (words := words_of(name)) else None if math.isnan(value) else float(value)
            for name, value in figures.items()
        }

    @property
    def assumptions(self) -> list[str]:
        """What its figures assume, as sentences."""
        run = None if self.rating.column_run is None else float(self.rating.column_run)
        return assumptions(self.case, self.connection, self.figures.get("k_wc"), run)

    @property
    def utilisations(self) -> dict[str, float]:
        """The ratio of each check, in its worse direction of bending."""
        worst: dict[str, float] = {}
        for bending in self.bendings:
            for name, value in (bending.usage.parts if bending.usage else {}).items():
                worst[name] = max(worst.get(name, 0.0), float(value))
        return worst

    @property
    def failures(self) -> list[str]:
        """Why the joint fails; empty if it does not."""
        if self.case.load is None:
            face = self.forward.face
            return ["column stress is exceeded"] if face and face.axial is not None and column_usage(face) > 1 else []
        reasons = [f"{name} is exceeded" for name, value in self.utilisations.items() if not value <= 1]
        if not self.enlarge_welds:
            reasons += short_welds(self.connection, self.as_made)
        return reasons + why_unweldable(int(self.rating.flags))


def _far_beam(case: Case) -> FarBeam | None:
    """The beam on the other flange, as inputs of the sheet."""
    moment, far = _input(case.far_moment, 1e6, "M_2,Ed", "Far beam's moment, positive if alike"), case.far_side
    if moment is None or far is None:
        return None if moment is None else FarBeam(moment)
    named_arms = zip(far.arms or (), ("min", "max"), ("least", "greatest"), strict=False)
    return FarBeam(
        moment,
        given(case.depth_ratio, "k_2", "Far beam's depth between flanges, over this one's", "ratio"),
        given(case.deeper, "deeper", "This beam 1, the far beam -1, or neither 0", "ratio"),
        _input(far.axial, 1e3, "N_2,Ed", "Far beam's axial force"),
        [given(arm, f"z_2,{end}", f"Far joint's {word} lever arm") for arm, end, word in named_arms],
    )


def _beta(case: Case, moment: Quantity | None, far: FarBeam | None) -> Quantity:
    if far is None or not (case.load and case.load.other_moment):
        return given(case.configuration.beta, "β", "Transformation parameter", "ratio")
    if far.depth_ratio is None:
        return transformation(required(moment), far.moment)
    return stepped_transformation(required(moment), far.moment, far.depth_ratio, required(far.deeper))


def _face(c: Connection, case: Case, method: Method, moment: Quantity | None, far: FarBeam | None) -> ColumnFace | None:
    if case.column is None:
        return None
    column = traced(members([case.column], [case.column_grade], method.strengths)[0], "Column", "c")
    face = ColumnFace(c, column, _beta(case, moment, far))
    if not (forces := case.forces_in_column(c.framing)):
        return face
    axial = _input(forces.axial or 0, 1e3, "N_c,Ed", "Compression in the column")
    return replace(face, axial=axial, moment=_input(forces.moment, 1e6, "M_c,Ed", "Moment in the column"))


def work_out(
    method: Method, c: Connection, case: Case, enlarge_welds: bool = False, legs: Legs | None = None
) -> WorkedJoint:
    """Work out one joint, keeping every step. Raises InputError if it cannot be built, or is outside the method.

    `legs` are the least to make, where other load cases call for them.
    """
    method.admit(c)
    load = case.load or Load(directions=c.framing.directions[:1])
    moment = _input(load.moment, 1e6, "M_Ed", "Moment")
    far = _far_beam(case)
    shear = _input(load.shear, 1e3, "V_Ed", "Shear")
    axial = _input(load.axial, 1e3, "N_Ed", "Axial force, compression positive")
    sharp_end = _input(load.sharp_end_moment, 1e6, "M_s,Ed", "Moment at the sharp end")
    beam = members([case.beam], [case.beam_grade], method.strengths, case.web_grade)[0]
    end = beam_end(c, beam, method.strengths, shear, axial, moment if case.load else None, sharp_end, trace=True)
    face = _face(end.c, case, method, moment, far)
    hogs, sags = np.bool_("hogging" in load.directions), np.bool_("sagging" in load.directions)
    rating = rate_joint(method.traced(), end, face, hogs, sags, far, least_legs=legs)
    worked = WorkedJoint(method, c, case, enlarge_welds, rating)
    if reasons := [str(found) for found in worked.forward.stated.findings if found.rule.refuses and found.applies]:
        on = f" on {case.column.name}" if case.column else ""
        raise InputError(f"{full_name(c)} for {case.beam.name}{on}: {'; '.join(reasons)}")
    return worked


def with_butt_welds(c: Connection) -> Connection | None:
    """The connection with butt welds in place of its large flange fillets; None if it has no large ones."""
    large = {key: BUTT for key in ("flange_weld", "compression_weld") if getattr(c, key) > LARGEST_USUAL_FILLET}
    return replace(c, **large) if large else None  # type: ignore[arg-type]


def butt_weld_offer(worked: WorkedJoint) -> str:
    """What the joint would do with butt welds, where its flange fillets are large; otherwise nothing."""
    made = worked.as_made
    if not any(bending.name != made.framing.directions[0] for bending in worked.bendings) and not made.reversible:
        made = replace(made, compression_weld=min(float(made.compression_weld), BEARING_LEG))
    if not (c := with_butt_welds(made)):
        return ""
    try:
        other = work_out(worked.method, c, worked.case, enlarge_welds=True)
    except InputError:
        return ""
    verdict = "" if worked.case.load is None else ", and fails" if other.failures else ", and passes"
    moment = f"{down(other.figures['moment_kNm'], 1)} kNm{verdict}"
    return f"a shop may prefer a butt weld to fillets over 12 mm. {full_name(other.as_made)} resists {moment}"
