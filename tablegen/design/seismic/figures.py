"""A seismic design as a row of named figures, and the config keys that a joint and a book share."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...arrays import Quantity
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
from ...working import SQRT2, greatest
from ..book_and_fields import Factor, Loading
from .actions import SeismicBay, shear_at_hinge
from .problems import NoDesign, SeismicProblems
from .rules import PAPER, SeismicDesigns

Rules = Literal["paper", "en1993"]
NOTES = {
    "c": "the column would yield before the beam",
    "e": "the Eurocode 8 rule would give a smaller bolt",
    "t": "the flange force exceeds 3.8 Ft,Rd, a limit of EN 1993-1-8 that this method sets aside",
    "u": "EN 1993-1-8 gives this joint less than its design moment: it rests on the paper's departures",
    "v": "the shear exceeds half of the beam's, which EN 1998-1 6.6.2 does not allow at a hinge",
    "w": "the joint resists less than the moment that EN 1998-1 6.5.5 asks for",
}
ACTIONS = ("gamma_ov_rm", "gamma_ov_sh", "hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")


class SeismicBasis(Document):
    """The config keys that one joint and a book share: steels, partial factors, load in kN/m and storey height in m."""

    beam_grade: Text
    column_grade: Text
    plate_grade: Text = "S275"
    bolt_class: Text = "10.9"
    load: Loading
    gamma_M0: Factor = 1.05
    gamma_M2: Factor = 1.25
    gamma_ov: Factor = 1.25
    storey_height: Annotated[float, Field(ge=2, le=15)] | None = None
    flange_weld: Literal["fillet", "butt"] | None = None

    def has_butt_welds(self, rules: str) -> bool:
        """Whether butt welds replace large fillets. Unless the config says, the paper's designs keep their fillets."""
        return self.flange_weld == "butt" if self.flange_weld else rules != PAPER

    def bay(self, clear_span: Sequence[float], point_loads: float = 0, load: float | None = None) -> SeismicBay:
        """The beams' bays, from clear spans in m, point loads in kN, and a load in kN/m if not the config's."""
        height = self.storey_height and 1e3 * self.storey_height
        return SeismicBay(
            1e3 * np.asarray(clear_span, float),
            self.load if load is None else load,
            1e3 * point_loads,
            self.gamma_ov,
            height,
        )

    def check_command(self, connection: str, beam: str, column: str, inner: bool) -> str:
        """The command that gives a designed joint's moments by EN 1993-1-8."""
        grades = f"--beam-grade {self.beam_grade} --column-grade {self.column_grade} --annex recommended"
        factors = f"--gamma-m0 {self.gamma_M0:g} --gamma-m1 {self.gamma_M0:g} --gamma-m2 {self.gamma_M2:g}"
        return f'tablegen check "{connection}" "{beam}" "{column}" {grades} {factors} --beta {1 + inner} --without-beam'

    def problems(
        self, beams: Sequence[Section], columns: Sequence[Section], bay: SeismicBay, inner: bool
    ) -> SeismicProblems:
        """The joints to be designed: each beam on the column at the same place in its list."""
        method = read_method(
            "en1993", annex="recommended", gamma_M0=self.gamma_M0, gamma_M1=self.gamma_M0, gamma_M2=self.gamma_M2
        )
        assert isinstance(method, EN1993)
        beam_grade, column_grade, plate_grade = [
            read_grade(getattr(self, key), key) for key in ("beam_grade", "column_grade", "plate_grade")
        ]
        if other := {beam_grade, column_grade, plate_grade} - set(MILD_GRADES):
            raise InputError(f"grade {min(other)} is outside the seismic method; use {', '.join(MILD_GRADES)}")
        beam = members(beams, [beam_grade] * len(beams), method.strengths)
        column = members(columns, [column_grade] * len(columns), method.strengths)
        return SeismicProblems(method, beam, column, plate_grade, read_bolt("M16", self.bolt_class).grade, bay, inner)


def _throat(leg: Quantity) -> float:
    """The whole throat, mm, that one fillet weld's leg was made from; nought for a butt weld."""
    return float(round(float(leg) / SQRT2))


def _sizes(designs: SeismicDesigns, index: int, c: Connection) -> dict[str, Any]:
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
        "flange_throat_mm": _throat(c.flange_weld),
        "web_throat_mm": _throat(c.web_weld),
        "web_plates_each_mm": added.web_plate_thickness or 0.0,
        "continuity_plates_mm": added.tension_stiffeners.thickness,
        "continuity_throat_mm": _throat(added.stiffener_weld),
        "backing_plates_mm": added.backing_plates,
        "en1993_moment_kNm": float(check.moment[index]) / 1e6,
        "en1993_governed_by": Component(int(check.governed_by[index])).text,
        "en1993_without_beam_kNm": float(check.without_beam[index]) / 1e6,
        "connection": full_name(c),
        "web_plates": added.web_plates,
        "en1993_holds": bool(check.without_beam[index] >= np.asarray(designs.problems.demand.moment)[index]),
    }


def figures_of(designs: SeismicDesigns) -> list[dict[str, Any]]:
    """Each joint's actions and sizes by name, or the reason why it has no design.

    The actions are given wherever the beam can form its hinges, even if no joint can carry them.
    """
    demand = designs.problems.demand
    count = len(designs.problems)
    values = (
        demand.scatter,
        demand.hardening,
        demand.hinge_moment / 1e6,
        demand.moment / 1e6,
        demand.shear / 1e3,
        demand.force / 1e3,
    )
    actions = np.column_stack([np.broadcast_to(value, count) for value in values]).tolist()
    rows = []
    for index, (c, reason) in enumerate(zip(designs.connections(), designs.reasons, strict=True)):
        row: dict[str, Any]
        if reason in (NoDesign.BEAM, NoDesign.SHEAR):
            row = {"face_moment_kNm": None}
        else:
            row = dict(zip(ACTIONS, actions[index], strict=True))
        if c:
            rows.append(row | _sizes(designs, index, c))
            continue
        why = reason.text
        if reason is NoDesign.DETAILING and designs.rules == PAPER:
            broken_rule = note_for(int(designs.check.flags[index])) or "vertical shear"
            why += f" ({broken_rule})"
        rows.append(row | {"bolt": None, "plate_thickness_mm": None, "reason": why})
    return rows


def hinge_shears(problems: SeismicProblems) -> list[tuple[Quantity, Quantity]]:
    """For the beam, and then any unlike far beam: the shear at its hinge, and the most that Eurocode 8 allows, N."""
    method, spans = problems.method, [(problems.beam, problems.bay), *filter(None, [problems.other])]
    return [(shear_at_hinge(beam, bay, method.factors), method.beam_strength(beam).shear / 2) for beam, bay in spans]


def cautions(designs: SeismicDesigns) -> list[str]:
    """Each joint's footnote letters: keys of NOTES, or else the letter of the reason why it has no design."""
    problems, check, demand = designs.problems, designs.check, designs.problems.demand
    applies = {
        "c": 2 * problems.method.plastic_moment(problems.column) < demand.column_moment,
        # The limit on the simplified T-stub (EN 1993-1-8 6.2.7.1(8)), which the full check has no need of.
        "t": (demand.force > 3.8 * check.bolt_tension) & (designs.rules == PAPER),
        "u": ~designs.holds,
        "v": greatest(*(shear / allowed for shear, allowed in hinge_shears(problems))) > 1,
        "w": check.without_beam < problems.by_eurocode_8.demand.moment,
    }
    return [
        reason.letter if reason else "".join(letter for letter, marked in applies.items() if np.asarray(marked)[index])
        for index, reason in enumerate(designs.reasons)
    ]


def failing(marks: str, rules: str) -> str:
    """Those of a design's cautions that fail it. The paper's rules make notes of them all."""
    return "" if rules == PAPER else marks.replace("u", "")
