"""The files that go with checked joints: calculation sheets, cutting files and curves."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError
from ..inputs.values import number
from ..joint.case import Case
from ..joint.moment_rotation import rotation_of
from ..joint.worked import WorkedJoint, work_out
from ..methods.base import Method
from ..parts.connection import Connection, Legs
from ..render.drawings.cutting import cutting_files
from ..render.formats.csv_files import csv_bytes
from ..render.formats.flowing import page_pdf, standalone
from ..render.formats.pdf import as_bytes, joined, weasyprint
from ..render.sheet.page import Heading, sheet_html
from ..selection.load_cases import FAILS, OK
from ..selection.take_off import PlateOrder, Use
from ..selection.verdicts import Answer
from .files import save, suffix_of
from .workers import workers

_FEW = 4  # drawings or sheets, below which other processes are not worth starting


def write_joint_files(
    joint: WorkedJoint,
    output: Path | None,
    cut: Path | None,
    span: float | None = None,
    udl: float | None = None,
    curve: Path | None = None,
    **heading: str,
) -> dict[str, Any]:
    """The sheet, cutting files and curves asked for. Returns what the beam line adds to the answer."""
    if (span is None) != (udl is None):
        raise InputError("a beam line needs both --span and --udl")
    title, rotation = Heading(**heading), rotation_of(joint)
    line = (
        None
        if span is None
        else rotation.beam_line(number("span", span, 0.5, 50, "m"), number("udl", udl, 0.01, 1e4, "kN/m"))
    )
    if curve and suffix_of(curve, ".csv"):
        save(curve, csv_bytes(rotation.points()))
    if output:
        kind = suffix_of(output, ".pdf", ".html")
        html = sheet_html(joint, title, line)
        save(output, page_pdf(html) if kind == ".pdf" else standalone(html))
    if cut and not joint.failures:
        use = Use(title.mark, joint.as_made, joint.case.beam, joint.case.column)
        write_cutting_files(cut, [PlateOrder(title.mark or "P1", use.plate, [use])], title.job)
    withheld = {"failures": [*joint.failures, "no cutting files were written"]} if cut and joint.failures else {}
    return withheld | ({"beam_line": asdict(line)} if line else {})


def write_cutting_files(folder: Path, orders: Sequence[PlateOrder], job: str) -> None:
    weasyprint()
    with workers(len(orders) > 2 * _FEW) as submit:
        made = [future.result() for future in [submit(cutting_files, order, job) for order in orders]]
    for files in made:
        for name, data in files:
            save(folder / name, data)


def _sheet_pdf(method: Method, c: Connection, case: Case, enlarge_welds: bool, legs: Legs, heading: Heading) -> bytes:
    joint = work_out(method, c, case, enlarge_welds, legs)
    return page_pdf(sheet_html(joint, heading))


def schedule_sheets(answer: Answer, heading: Heading) -> bytes:
    """One PDF, with a sheet for each row that is OK or FAILS; empty if none is."""
    worked = [
        (joint, row)
        for joint in answer.joints
        for row in joint.rows
        if "utilisation" in row.figures and row.verdict in (OK, FAILS)
    ]
    if not worked:
        return b""
    limits.enforce(len(worked), limits.CALCULATION_SHEETS, "calculation sheets", "split the schedule")
    weasyprint()
    with workers(len(worked) > _FEW) as submit:
        futures = []
        for joint, row in sorted(worked, key=lambda pair: (pair[1].line.end_of or 0, pair[1].line.number)):
            assert joint.made
            mark = " ".join(filter(None, (joint.mark or f"row {row.line.number}", row.line.text["case"])))
            how = (joint.stated is None, joint.made.legs, replace(heading, mark=mark))
            futures.append(submit(_sheet_pdf, joint.plan.method, joint.connection, row.worst, *how))
        parts = [future.result() for future in futures]
    return as_bytes(joined(parts, heading.job or "Calculation sheets"))
