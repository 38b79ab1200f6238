"""The calculation sheet of one joint, from the result that `tablegen.check` returns."""

from dataclasses import dataclass, replace
from typing import Any

from ...joint.checked import Joint
from ...joint.moment_rotation import BeamLine, rotation_of
from ...joint.worked import Bending, WorkedJoint
from ...methods.assessment import Assessment
from ...methods.geometry import column_run
from ...methods.rows import Component
from ...methods.welded import hinge_welds
from ...methods.welds import BRACED, UNBRACED
from ...parts.strengthening import Strengthening
from ..drawings.captions import facts_of, force_labels
from ..drawings.curves import rotation_chart
from ..drawings.joint import joint_drawing
from ..wording import render, wording
from .calculation import Calculation


@dataclass(frozen=True)
class Heading:
    """The job heading. What is left empty is a box to fill in by hand."""

    job: str = ""
    mark: str = ""
    by: str = ""
    date: str = ""


def _tension_zone(sheet: Calculation, joint: Assessment, titles: dict[str, str]) -> None:
    for row, potential in enumerate(joint.rows.potential):
        limits = [limit for limit in joint.tension if limit.last == row and limit.component != Component.BOLTS]
        for limit in sorted(limits, key=lambda limit: -limit.first):
            title = titles["row" if limit.first == row else "group"]
            sheet.add(title.format(first=limit.first + 1, last=row + 1, what=limit.component.text), limit.value)
        sheet.add(titles["row_force"].format(row=row + 1), potential)


def calculation_of(bending: Bending) -> Calculation:
    joint, titles = bending.assessment, wording()["sheet"]
    end, face, classes = joint.end, joint.face, joint.classes
    assert face and joint.zones
    sheet = Calculation(british=joint.method.name == "bs5950")
    sheet.add(
        titles["geometry"], *end.c.levels, *end.lever_arms, end.m, end.e, face.m, face.e, column_run(face.m, face.e)
    )
    sheet.add(titles["bolts"], joint.ft, joint.tension[0].value)
    _tension_zone(sheet, joint, titles)
    sheet.add(titles["fittings"], *joint.zones.conditions)
    sheet.add(titles["beam"], joint.beam.shear, joint.beam.moment)
    sheet.add(titles["compression"], *(limit.value for limit in joint.compression[:-1]))
    sheet.add(titles["panel"], joint.zones.panel, joint.compression[-1].value)
    sheet.add(titles["equilibrium"], joint.cap, *joint.rows.forces, joint.row_sum, joint.moment)
    sheet.add(titles["shear"], joint.shear)
    demand = joint.weld_demand
    sheet.add(titles["welds"], demand.needed.flange, demand.needed.web)
    for frame in (BRACED, UNBRACED) if joint.yielding.shown else ():
        hinge = hinge_welds(joint, frame)
        sheet.add(titles["braced_hinge" if frame == BRACED else "unbraced_hinge"], hinge.flange, hinge.web)
    sheet.add(titles["stiffness"], joint.stiffness)
    spans = (classes.rigid_braced, classes.rigid_unbraced, classes.pinned_below)
    sheet.add(titles["classes"], classes.full, classes.weak, *spans, *joint.yielding.conditions)
    if bending.usage:
        sheet.add(titles["usage"], *bending.usage.parts.values(), bending.usage.overall)
    return sheet


def _bending_context(bending: Bending) -> dict[str, Any]:
    joint = bending.assessment
    rows = zip(joint.rows.potential, joint.rows.forces, joint.end.lever_arms, joint.rows.governed_by, strict=True)
    return {
        "name": bending.name,
        "calculation": calculation_of(bending),
        "rows": [(float(t) / 1e3, float(f) / 1e3, float(h), Component(int(code)).text) for t, f, h, code in rows],
    }


def sheet_html(worked: WorkedJoint, heading: Heading, line: BeamLine | None = None) -> str:
    """The page without its styles. `line` is a beam line to draw on the moment-rotation chart."""
    joint = Joint(worked)
    case, bendings = worked.case, [_bending_context(bending) for bending in worked.bendings]
    rows = joint.row_forces_kN
    forces = force_labels(rows, sum(rows)) if bendings[0]["name"] == "hogging" else []
    return render(
        "sheet/sheet.html",
        joint=joint,
        case=case,
        method=worked.method,
        heading=heading,
        facts=facts_of(replace(worked.connection, strengthening=Strengthening())),
        drawing=joint_drawing(worked.as_made, case.beam, case.column, forces, worked.fittings),
        enlarged=worked.as_made != worked.connection,
        rated_as_made=any(way.assessment.end.c.legs.exceed(worked.connection.legs) for way in worked.bendings),
        bendings=bendings,
        clearances=[found for found in worked.hogging.stated.findings if found.needed],
        chart=rotation_chart(rotation_of(worked), line),
    )
