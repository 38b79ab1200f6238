"""A seismic design as a row of named figures, and the config keys that a joint and a book share."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from ...errors import InputError
from ...inputs.schema import Document, Text
from ...methods import read_method
from ...methods.en1993 import EN1993
from ...methods.rows import Component
from ...parts.bolts import read_bolt
from ...parts.designation import full_name
from ...parts.sections import Section
from ...parts.steel import MILD_GRADES, read_grade
from ...working import SQRT2
from ..book_and_fields import Factor, Loading
from .actions import Bay
from .procedure import Design, NoJoint, Problem, Reason, design

NOTES = {
    "c": "the column would yield before the beam",
    "e": "the Eurocode 8 rule would give a smaller bolt",
    "t": "the flange force exceeds 3.8 Ft,Rd, a limit of EN 1993-1-8 that this method sets aside",
    "v": "the shear exceeds half of the beam's, which EN 1998-1 6.6.2 does not allow at a hinge",
}


class Basis(Document):
    beam_grade: Text
    column_grade: Text
    plate_grade: Text = "S275"
    bolt_class: Text = "10.9"
    load: Loading
    gamma_M0: Factor = 1.05
    gamma_M2: Factor = 1.25
    gamma_ov: Factor = 1.25
    storey_height: Annotated[float, Field(ge=2, le=15)] | None = None

    def problem(
        self, beam: Section, column: Section, clear_span: float, inner: bool, point_loads: float = 0
    ) -> Problem:
        """`clear_span` in m, and `point_loads` in kN."""
        method = read_method(
            "en1993", annex="recommended", gamma_M0=self.gamma_M0, gamma_M1=self.gamma_M0, gamma_M2=self.gamma_M2
        )
        assert isinstance(method, EN1993)
        beam_grade, column_grade, plate_grade = [
            read_grade(getattr(self, key), key) for key in ("beam_grade", "column_grade", "plate_grade")
        ]
        if other := {beam_grade, column_grade, plate_grade} - set(MILD_GRADES):
            raise InputError(f"grade {min(other)} is outside the seismic method; use {', '.join(MILD_GRADES)}")
        bay = Bay(
            1e3 * clear_span,
            self.load,
            1e3 * point_loads,
            self.gamma_ov,
            self.storey_height and 1e3 * self.storey_height,
        )
        bolt_class = read_bolt("M16", self.bolt_class).grade
        return Problem(method, beam, column, beam_grade, column_grade, plate_grade, bolt_class, bay, inner)


def attempt(problem: Problem) -> Design | NoJoint:
    try:
        return design(problem)
    except NoJoint as refusal:
        return refusal


def eurocode_8_twin(problem: Problem) -> Problem:
    return replace(problem, eurocode_8=True)


def _sizes(found: Design) -> dict[str, Any]:
    c, full = found.connection, found.full_check
    added = c.strengthening
    assert added.tension_stiffeners
    return {
        "bolt": c.bolt.name,
        "plate_width_mm": c.plate_width,
        "plate_thickness_mm": c.plate_thickness,
        "gauge_mm": c.gauge,
        "first_row_mm": c.first_row,
        "extension_row_mm": c.extension_row,
        "extension_edge_mm": c.extension_edge,
        "flange_throat_mm": float(round(c.flange_weld / SQRT2)),
        "web_throat_mm": float(round(c.web_weld / SQRT2)),
        "web_plates_each_mm": added.web_plate_thickness or 0.0,
        "continuity_plates_mm": added.tension_stiffeners.thickness,
        "continuity_throat_mm": float(round(added.stiffener_weld / SQRT2)),
        "backing_plates_mm": added.backing_plates,
        "en1993_moment_kNm": float(full.moment) / 1e6,
        "en1993_governed_by": Component(int(full.governed_by)).text,
        "en1993_without_beam_kNm": found.moment_without_beam / 1e6,
        "connection": full_name(c),
    }


def figures_of(problem: Problem, found: Design | NoJoint) -> dict[str, Any]:
    """The actions are given wherever the beam can form its hinges, even if no joint can carry them."""
    figures: dict[str, Any] = dict.fromkeys(["face_moment_kNm", "bolt", "plate_thickness_mm"])
    if isinstance(found, Design) or found.reason not in (Reason.BEAM, Reason.SHEAR):
        demand = problem.demand
        figures = {
            "gamma_ov_rm": float(demand.scatter),
            "gamma_ov_sh": float(demand.hardening),
            "hinge_moment_kNm": float(demand.hinge_moment) / 1e6,
            "face_moment_kNm": float(demand.moment) / 1e6,
            "face_shear_kN": float(demand.shear) / 1e3,
            "flange_force_kN": float(demand.force) / 1e3,
            "bolt": None,
        }
    return figures | (
        _sizes(found) if isinstance(found, Design) else {"plate_thickness_mm": None, "reason": str(found)}
    )


def cautions(found: Design) -> list[str]:
    """Keys of NOTES."""
    return [
        letter
        for letter, applies in (("c", found.weak_column), ("t", not found.passes_bolt_cap), ("v", found.high_shear))
        if applies
    ]
