"""A seismic design as a row of named figures, and the config keys that a joint and a book share."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...errors import InputError
from ...inputs.configs.schema import Document, Text
from ...methods import read_method
from ...methods.en1993 import EN1993
from ...methods.rows import Component
from ...parts.bolts import read_bolt
from ...parts.connection import Connection
from ...parts.designation import full_name
from ...parts.detailing import note_for
from ...parts.members import members
from ...parts.sections import Section
from ...parts.steel import MILD_GRADES, read_grade
from ...working import SQRT2, Array
from ..book_and_fields import Factor, Loading
from .actions import Bay
from .problems import Problems, Reason
from .rules import PAPER, Designs

Rules = Literal["paper", "en1993"]
NOTES = {
    "c": "the column would yield before the beam",
    "e": "the Eurocode 8 rule would give a smaller bolt",
    "t": "the flange force exceeds 3.8 Ft,Rd, a limit of EN 1993-1-8 that this method sets aside",
    "u": "EN 1993-1-8 gives this joint less than its design moment: it rests on the paper's departures",
    "v": "the shear exceeds half of the beam's, which EN 1998-1 6.6.2 does not allow at a hinge",
}
ACTIONS = ("gamma_ov_rm", "gamma_ov_sh", "hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")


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

    def bay(self, clear_span: Array, point_loads: float = 0, load: float | None = None) -> Bay:
        """`clear_span` in m, and `point_loads` in kN."""
        height = self.storey_height and 1e3 * self.storey_height
        return Bay(
            1e3 * np.asarray(clear_span, float),
            self.load if load is None else load,
            1e3 * point_loads,
            self.gamma_ov,
            height,
        )

    def problems(self, beams: Sequence[Section], columns: Sequence[Section], bay: Bay, inner: bool) -> Problems:
        """Each beam on the column beside it."""
        method = read_method(
            "en1993", annex="recommended", gamma_M0=self.gamma_M0, gamma_M1=self.gamma_M0, gamma_M2=self.gamma_M2
        )
        assert isinstance(method, EN1993)
        beam_grade, column_grade, plate_grade = [
            read_grade(getattr(self, key), key) for key in ("beam_grade", "column_grade", "plate_grade")
        ]
        if other := {beam_grade, column_grade, plate_grade} - set(MILD_GRADES):
            raise InputError(f"grade {min(other)} is outside the seismic method; use {', '.join(MILD_GRADES)}")
        beam, column = (
            members(own, [grade] * len(own), method.strengths)
            for own, grade in ((beams, beam_grade), (columns, column_grade))
        )
        return Problems(method, beam, column, plate_grade, read_bolt("M16", self.bolt_class).grade, bay, inner)


def _sizes(designs: Designs, index: int, c: Connection) -> dict[str, Any]:
    added, check = c.strengthening, designs.check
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
        "en1993_moment_kNm": float(check.moment[index]) / 1e6,
        "en1993_governed_by": Component(int(check.governed_by[index])).text,
        "en1993_without_beam_kNm": float(check.without_beam[index]) / 1e6,
        "connection": full_name(c),
        "web_plates": added.web_plates,
        "en1993_holds": bool(check.without_beam[index] >= designs.problems.demand.moment[index]),
    }


def figures_of(designs: Designs) -> list[dict[str, Any]]:
    """The actions are given wherever the beam can form its hinges, even if no joint can carry them."""
    demand, count = designs.problems.demand, len(designs.problems)
    values = (
        demand.scatter,
        demand.hardening,
        demand.hinge_moment / 1e6,
        demand.moment / 1e6,
        demand.shear / 1e3,
        demand.force / 1e3,
    )
    actions = np.column_stack([np.broadcast_to(own, count) for own in values]).tolist()
    rows = []
    for index, (c, reason) in enumerate(zip(designs.connections(), designs.reasons, strict=True)):
        row: dict[str, Any] = (
            {"face_moment_kNm": None}
            if reason in (Reason.BEAM, Reason.SHEAR)
            else dict(zip(ACTIONS, actions[index], strict=True))
        )
        if c:
            rows.append(row | _sizes(designs, index, c))
            continue
        detail = (
            reason is Reason.DETAILING
            and designs.rules == PAPER
            and (note_for(int(designs.check.flags[index])) or "vertical shear")
        )
        rows.append(
            row | {"bolt": None, "plate_thickness_mm": None, "reason": reason.text + (f" ({detail})" if detail else "")}
        )
    return rows


def cautions(designs: Designs) -> list[str]:
    """For each joint, keys of NOTES; or else the letter of its reason."""
    problems, check, demand = designs.problems, designs.check, designs.problems.demand
    applies = {
        "c": 2 * problems.method.plastic_moment(problems.column) < demand.column_moment,
        # The limit on the simplified T-stub (EN 1993-1-8 6.2.7.1(8)), which the full check has no need of.
        "t": (demand.force > 3.8 * check.bolt_tension) & (designs.rules == PAPER),
        "u": ~designs.holds,
        "v": demand.shear > 0.5 * check.beam_shear,
    }
    return [
        reason.letter if reason else "".join(letter for letter, own in applies.items() if own[index])
        for index, reason in enumerate(designs.reasons)
    ]


def failing(marks: str, rules: str) -> str:
    """Those of a design's cautions that fail it. The paper's rules make notes of them all."""
    return "" if rules == PAPER else marks.replace("u", "")
