"""The calculation sheet of one joint, from the result that `tablegen.check` returns."""

import base64
import re
from dataclasses import dataclass, replace
from typing import Any

from ...joint.checked import Bending, Joint
from ...methods.assessment import Assessment
from ...methods.geometry import column_run
from ...methods.rows import Component
from ...methods.welded import hinge_welds
from ...methods.welds import BRACED, UNBRACED
from ...parts.strengthening import Strengthening
from ...resources import TEMPLATES
from ..book.chapters import facts_of, force_labels
from ..drawings.joint import joint_drawing
from ..formats.pdf import to_pdf
from ..formats.templating import render, wording
from .calculation import Calculation

STYLES = ("base.css", "sheet/sheet.css")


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


def sheet_html(joint: Joint, heading: Heading, chart: dict[str, Any]) -> str:
    """The page without its styles. `chart` is the moment-rotation figure, with its key values."""
    case, bendings = joint._case, [_bending_context(bending) for bending in joint._bendings]
    rows = joint.row_forces_kN
    forces = force_labels(rows, sum(rows)) if bendings[0]["name"] == "hogging" else []
    return render(
        "sheet/sheet.html",
        joint=joint,
        case=case,
        method=joint._method,
        heading=heading,
        facts=facts_of(replace(joint._connection, strengthening=Strengthening())),
        drawing=joint_drawing(joint._as_made, case.beam, case.column, forces, joint._fittings),
        enlarged=joint._as_made != joint._connection,
        rated_as_made=any(way.assessment.end.c.legs.exceed(joint._connection.legs) for way in joint._bendings),
        bendings=bendings,
        clearances=[found for found in joint._hogging.stated.findings if found.needed],
        chart=chart,
    )


def page_pdf(html: str) -> bytes:
    return to_pdf(html, STYLES)


def standalone(html: str) -> bytes:
    """One HTML file that carries its own styles and fonts."""

    def embed(match: re.Match) -> str:
        return f'url("data:font/ttf;base64,{base64.b64encode((TEMPLATES / match[1]).read_bytes()).decode()}")'

    css = "".join((TEMPLATES / name).read_text(encoding="utf-8") for name in STYLES)
    styles = re.sub(r'url\("([^"]+)"\)', embed, css)
    return html.replace("</head>", f"<style>{styles}</style></head>", 1).encode()
