"""The calculation sheet of one joint, from the result that `tablegen.check` returns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...joint.as_fabricated import AsFabricated
from ...joint.case import Case, Load
from ...joint.checked import Joint
from ...joint.components import Check, components
from ...joint.moment_rotation import BeamLine, rotation_of
from ...joint.rating import Bending
from ...joint.worked import WorkedJoint
from ...methods.assessment import Assessment
from ...methods.geometry import column_run
from ...methods.rows import Component
from ...methods.welded import hinge_welds
from ...methods.welds import BRACED, UNBRACED
from ...parts.designation import full_name
from ..drawings.captions import facts_of, fittings_as_made, force_labels
from ..drawings.curves import rotation_chart
from ..drawings.joint import joint_drawing
from ..formats.heading import JobHeading
from ..formats.words import wording
from ..wording import render
from .calculation import Calculation, clause_in_use, require_docstrings
from .working_lines import inputs_row, step_row


@dataclass(frozen=True)
class CaseSummary:
    """One of a scheduled joint's rows."""

    name: str
    load: Load
    utilisation: float
    verdict: str
    remark: str


@dataclass(frozen=True)
class ScheduledSheet:
    """What the sheet of a scheduled joint knows besides its worst case."""

    fabricated: AsFabricated  # with any fittings that it shares with its opposite
    rows: Sequence[CaseSummary]
    cases: dict[Case, str]  # with their names, the worst first


def _worst_checks(every: Sequence[WorkedJoint], names: Iterable[str]) -> list[tuple[Check, str]]:
    """Each component at its worst, over all the cases and both directions of bending, with the name of that case."""
    worst: dict[str, tuple[Check, str]] = {}
    for worked, name in zip(every, names, strict=True):
        for bending in worked.bendings:
            for check in components(worked, bending):
                component = re.sub(r", rows? \d.*", "", check.name)
                if component not in worst or check.ratio > worst[component][0].ratio:
                    clause = clause_in_use(check.clause, worked.method.name == "bs5950")
                    case = name if bending.name == "hogging" else f"{name}, {bending.name}"
                    worst[component] = replace(check, clause=clause), case
    return list(worst.values())


def _other_k_wc(worked: WorkedJoint, every: Sequence[WorkedJoint]) -> list[str]:
    """What the joint's other cases assume of the column's stress, where that is not worked from given forces."""
    texts = dict.fromkeys(text for case in every for text in case.assumptions if text.startswith("k_wc"))
    return [text for text in texts if text not in worked.assumptions and " kN " not in text and " kNm " not in text]


def _tension_zone(sheet: Calculation, joint: Assessment, titles: dict[str, str]) -> None:
    """Add each row's limits, alone and in groups, and then the force that they allow."""
    for row, potential in enumerate(joint.rows.potential):
        limits = [limit for limit in joint.tension if limit.last == row and limit.component != Component.BOLTS]
        for limit in sorted(limits, key=lambda limit: -limit.first):
            title = titles["row" if limit.first == row else "group"]
            sheet.add(title.format(first=limit.first + 1, last=row + 1, what=limit.component.text), limit.value)
        sheet.add(titles["row_force"].format(row=row + 1), potential)


def calculation_of(bending: Bending) -> Calculation:
    """The whole working for one direction of bending, in the order of the sheet."""
    joint = bending.joint
    titles = wording()["sheet"]
    end = joint.end
    face = joint.face
    classes = joint.classes
    sheet = Calculation(british=joint.method.name == "bs5950")
    zones = joint.zones
    of_column = (face.m, face.e, column_run(face.m, face.e) if face.e1 is None else face.e1) if face else ()
    sheet.add(titles["geometry"], end.depth, *end.c.levels, *end.lever_arms, end.m, end.e, *of_column)
    sheet.add(titles["resolved"], *end.thrusts, end.plate_shear)
    sheet.add(titles["bolts"], joint.ft, joint.tension[0].value)
    _tension_zone(sheet, joint, titles)
    sheet.add(titles["fittings"], *(zones.conditions if zones else ()))
    sheet.add(titles["beam"], joint.beam.shear, joint.beam.moment)
    at_sharp_end = (Component.SHARP_END, Component.HAUNCH_WELDS, Component.HAUNCH_WEB)
    pushed = [limit for limit in joint.compression if limit.component.zone == "C"]
    sheet.add(titles["compression"], *(limit.value for limit in pushed if limit.component not in at_sharp_end))
    sheet.add(titles["haunch"], *(limit.value for limit in pushed if limit.component in at_sharp_end))
    if zones:
        sheet.add(titles["panel"], zones.panel, joint.compression[-1].value)
    sheet.add(titles["equilibrium"], joint.cap, *joint.rows.forces, joint.row_sum, joint.moment)
    sheet.add(titles["shear"], joint.shear)
    demand = joint.weld_demand
    sheet.add(titles["welds"], demand.needed.flange, demand.needed.web)
    if joint.yielding.shown:
        for frame, title in ((BRACED, titles["braced_hinge"]), (UNBRACED, titles["unbraced_hinge"])):
            hinge = hinge_welds(joint, frame)
            sheet.add(title, hinge.flange, hinge.web)
    sheet.add(titles["stiffness"], joint.stiffness)
    spans = (classes.rigid_braced, classes.rigid_unbraced, classes.pinned_below)
    sheet.add(titles["classes"], classes.full, classes.weak, *spans, *joint.yielding.conditions)
    if bending.usage:
        sheet.add(titles["usage"], *bending.usage.parts.values(), bending.usage.overall)
    return sheet


def _bending_context(worked: WorkedJoint, bending: Bending, summary: bool) -> dict[str, Any]:
    """What the template shows for one direction of bending."""
    joint = bending.joint
    british = worked.method.name == "bs5950"
    rows = zip(joint.rows.potential, joint.rows.forces, joint.end.lever_arms, joint.rows.governed_by, strict=True)
    return {
        "name": bending.name,
        "checks": [
            replace(check, clause=clause_in_use(check.clause, british)) for check in components(worked, bending)
        ],
        "calculation": None if summary else calculation_of(bending),
        "rows": [(float(t) / 1e3, float(f) / 1e3, float(h), Component(int(code)).text) for t, f, h, code in rows],
    }


def sheet_html(
    worked: WorkedJoint,
    heading: JobHeading,
    line: BeamLine | None = None,
    summary: bool = False,
    scheduled: ScheduledSheet | None = None,
    every: Sequence[WorkedJoint] = (),
    for_pdf: bool = False,
) -> str:
    """The page without its styles. `line` is a beam line to draw on the moment-rotation chart.

    For a `scheduled` joint, `every` has each of its cases worked out, and `worked` is the worst.
    """
    require_docstrings()
    joint = Joint(worked)
    c, fabricated = worked.connection, scheduled.fabricated if scheduled else worked.fabricated
    bendings = [_bending_context(worked, bending, summary) for bending in worked.bendings]
    rows = joint.row_forces_kN
    forces = force_labels(rows, sum(rows)) if bendings[0]["name"] == c.framing.directions[0] else []
    return render(
        "sheet/sheet.html",
        joint=joint,
        case=worked.case,
        method=worked.method,
        heading=heading,
        summary=summary,
        set_step=step_row if for_pdf else None,
        set_inputs=inputs_row if for_pdf else None,
        cases=scheduled.rows if scheduled else (),
        worst_checks=_worst_checks(every, scheduled.cases.values()) if scheduled and len(every) > 1 else [],
        other_k_wc=_other_k_wc(worked, every),
        added=fittings_as_made(fabricated),
        fittings=list(map(str, fabricated.fittings)),
        directions=c.framing.directions,
        name=full_name(worked.as_made),
        plate=worked.fabricated.plate,
        facts=facts_of(c.on_plain_column()),
        drawing=joint_drawing(fabricated, forces),
        enlarged=worked.as_made != c,
        rated_as_made=any(direction.joint.end.c.legs.exceed(c.legs) for direction in worked.bendings),
        bendings=bendings,
        clearances=[found for found in worked.forward.stated.findings if found.needed],
        chart=None if summary else rotation_chart(rotation_of(worked), line),
    )
