"""The files that go with checked joints: calculation sheets, cutting files and curves."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError
from ..inputs.values import number, tidy
from ..joint.case import Case
from ..joint.moment_rotation import rotation_of
from ..joint.worked import WorkedJoint, work_out
from ..methods.base import Method
from ..parts.connection import Connection, Legs
from ..render.drawings.cutting import cutting_files
from ..render.formats.csv_files import csv_bytes
from ..render.formats.flowing import page_pdf, standalone
from ..render.formats.metrics import undrawable
from ..render.formats.names import mark_code, part_name
from ..render.formats.pdf import as_bytes, joined, why_no_pdf
from ..render.sheet.page import Heading, LoadCase, sheet_html
from ..selection.load_cases import FAILS, OK, ScheduledJoint
from ..selection.take_off import Order, Use, orders_for
from .files import plainly, save, suffix_of
from .workers import workers

_FEW = 4  # drawings or sheets, below which other processes are not worth starting
_MARK_CODE = re.compile(rb"MARK_CODE\s+9\s+\$CUSTOMPROPERTY\s+1\s+(\w+)")


@dataclass(frozen=True)
class Wishes:
    """The files asked for beside an answer."""

    sheet: Path | None
    summary: bool
    cut: Path | None
    heading: Heading

    def __post_init__(self) -> None:
        if self.summary and not self.sheet:
            raise InputError("--summary shortens a calculation sheet; name its file too")

    @property
    def warnings(self) -> list[str]:
        drawn = self.cut or (self.sheet and self.sheet.suffix.lower() == ".pdf")
        return undrawable(*vars(self.heading).values()) if drawn else []


def heading_of(**texts: str) -> Heading:
    for key, text in texts.items():
        if re.search("[\ud800-\udfff]", text):
            raise InputError(f"--{key} is not text in this terminal's encoding; type it again")
        limits.enforce(len(text), limits.HEADING_LENGTH, f"letters in --{key}", "shorten it")
    return Heading(**{key: tidy(text) for key, text in texts.items()})


def not_written(what: str) -> dict[str, str]:
    """For an answer whose other files were written."""
    return {"not_written": f"{what} could not be written. {why_no_pdf()}"}


def write_joint_files(
    joint: WorkedJoint, wishes: Wishes, span: float | None = None, udl: float | None = None, curve: Path | None = None
) -> dict[str, Any]:
    """Returns what they add to the answer."""
    if (span is None) != (udl is None):
        raise InputError("a beam line needs both --span and --udl")
    added: dict[str, Any] = {}
    line, framing = None, joint.connection.framing
    if span is not None:
        if framing.spliced or not framing.square:
            raise InputError("a beam line is for a level, plain beam between columns; leave out --span and --udl")
        line = rotation_of(joint).beam_line(number("span", span, 0.5, 50, "m"), number("udl", udl, 0.01, 1e4, "kN/m"))
        added["beam_line"] = asdict(line)
    kind = wishes.sheet and suffix_of(wishes.sheet, ".pdf", ".html")
    if curve and suffix_of(curve, ".csv"):
        save(curve, csv_bytes(rotation_of(joint).points()))
    if kind == ".pdf" and why_no_pdf():
        added |= not_written(f"{wishes.sheet} (a sheet as .html needs no Pango)")
    elif wishes.sheet:
        html = sheet_html(joint, wishes.heading, line, wishes.summary)
        save(wishes.sheet, page_pdf(html) if kind == ".pdf" else standalone(html))
    if wishes.cut and joint.failures:
        added["failures"] = [*joint.failures, "no cutting files were written"]
    elif wishes.cut:
        mark = wishes.heading.mark
        added = write_cutting_files(wishes.cut, orders_for([Use(mark, joint.made)], mark), wishes.heading.job) | added
    return added


def _free_name(folder: Path, mark: str) -> str:
    """Two marks may differ only by what a file's name cannot hold, or by case. The later one then gains a code."""
    name = part_name(mark)
    with plainly(folder):
        for path in folder.glob("*.dxf"):
            owner = path.stem.lower() == name.lower() and _MARK_CODE.search(path.read_bytes())
            if owner and owner[1].decode() != mark_code(mark):
                return part_name(mark, coded=True)
    return name


def write_cutting_files(folder: Path, orders: Sequence[Order], job: str) -> dict[str, str]:
    with_pdf = not why_no_pdf()
    with workers(len(orders) > 2 * _FEW) as submit:
        futures = [submit(cutting_files, order, _free_name(folder, order.mark), job, with_pdf) for order in orders]
        made = [future.result() for future in futures]
    for files in made:
        for name, data in files:
            save(folder / name, data)
    return {} if with_pdf or not orders else not_written("The shop drawings")


def _sheet_pdf(
    method: Method, c: Connection, case: Case, enlarge: bool, legs: Legs, wishes: Wishes, cases: list[LoadCase]
) -> bytes:
    return page_pdf(sheet_html(work_out(method, c, case, enlarge, legs), wishes.heading, None, wishes.summary, cases))


def schedule_sheets(joints: Sequence[ScheduledJoint], wishes: Wishes) -> bytes:
    """One PDF, with a sheet of its worst case for each joint that is OK or FAILS; empty if none is."""
    worked = [
        (joint, sorted(rows, key=lambda row: -row.figures["utilisation"]))
        for joint in joints
        if (rows := [row for row in joint.rows if "utilisation" in row.figures])
        and {row.verdict for row in rows} & {OK, FAILS}
    ]
    limits.enforce(len(worked), limits.CALCULATION_SHEETS, "calculation sheets", "split the schedule")
    with workers(len(worked) > _FEW) as submit:
        futures = []
        for joint, rows in worked:
            assert joint.made
            cases = [
                LoadCase(
                    row.line.text["case"] or f"row {row.line.number}",
                    row.worst.load,
                    row.figures["utilisation"],
                    row.verdict,
                    row.reason,
                )
                for row in rows
                if row.worst and row.worst.load
            ]
            own = replace(wishes, heading=replace(wishes.heading, mark=joint.mark or f"row {rows[0].line.number}"))
            how = (joint.stated is None, joint.made.connection.legs, own, cases)
            futures.append(submit(_sheet_pdf, joint.plan.method, joint.connection, rows[0].worst, *how))
        parts = [future.result() for future in futures]
    return as_bytes(joined(parts, wishes.heading.job or "Calculation sheets")) if parts else b""
