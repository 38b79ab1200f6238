"""What `tablegen select` does with a schedule: choose, write the files asked for, and return the answer to print."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from .. import limits
from ..errors import InputError
from ..inputs.schedules.read import ScheduleRequest
from ..joint.assumptions import of_book, of_column_tops
from ..joint.case import Case
from ..joint.worked import work_out
from ..methods.base import Method
from ..parts.connection import Connection, Legs
from ..render.formats.flowing import page_pdf
from ..render.formats.metrics import undrawable
from ..render.formats.pdf import as_bytes, joined, not_written, why_no_pdf
from ..render.reports.schedule import schedule_workbook
from ..render.sheet.page import CaseSummary, sheet_html
from ..selection.scheduled_joints import FAILS, OK, ScheduledJoint
from ..selection.trials import Wanted
from ..selection.verdicts import WorkedSchedule, work_schedule
from ..tables.config import load_plan
from .cutting_files import write_cutting_files
from .files import plainly, suffix_of
from .requested_files import RequestedFiles
from .together import save_together
from .workers import workers

_FEW = 4  # sheets, below which other processes are not worth starting


def _sheet_pdf(
    method: Method,
    c: Connection,
    case: Case,
    enlarge: bool,
    legs: Legs,
    requested: RequestedFiles,
    cases: list[CaseSummary],
) -> bytes:
    worked = work_out(method, c, case, enlarge, legs)
    return page_pdf(sheet_html(worked, requested.heading, None, requested.summary, cases, for_pdf=True))


def schedule_sheets(joints: Sequence[ScheduledJoint], requested: RequestedFiles) -> bytes:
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
            assert joint.fabricated
            cases = [
                CaseSummary(
                    row.line.text["case"] or f"row {row.line.number}",
                    row.worst.load,
                    row.figures["utilisation"],
                    row.verdict,
                    row.reason,
                )
                for row in rows
                if row.worst and row.worst.load
            ]
            joint_heading = replace(
                requested, heading=replace(requested.heading, mark=joint.mark or f"row {rows[0].line.number}")
            )
            how = (joint.stated is None, joint.fabricated.connection.legs, joint_heading, cases)
            futures.append(submit(_sheet_pdf, joint.plan.method, joint.connection, rows[0].worst, *how))
        parts = [future.result() for future in futures]
    return as_bytes(joined(parts, requested.heading.job or "Calculation sheets")) if parts else b""


def _assumptions(answer: WorkedSchedule) -> list[str]:
    """What holds for the schedule as a whole. Each row has its own in the workbook."""
    on_columns = [joint for joint in answer.joints if joint.cases and joint.cases[0].column]
    if on_columns and all(joint.connection and joint.connection.framing.at_top for joint in on_columns):
        return of_column_tops()
    return of_book(answer.plan.method.assumed_k_wc, bool(on_columns), by_row=True)


def _write_files(
    answer: WorkedSchedule, frame: pd.DataFrame, workbook: Path, requested: RequestedFiles
) -> dict[str, str]:
    """Write the workbook with any sheets and cutting files, all or none. Returns why any PDF is lacking."""
    lacking: dict[str, str] = {}
    files: dict[Path, bytes] = {}
    if requested.sheet and why_no_pdf():
        lacking = not_written(str(requested.sheet))
    elif requested.sheet and (drawn := schedule_sheets(answer.joints, requested)):
        files[requested.sheet] = drawn
    files[workbook] = schedule_workbook(answer, frame)
    if not requested.cut:
        save_together(files)
        return lacking
    cut = write_cutting_files(requested.cut, answer.orders, requested.heading.job, files)
    answer.reading.warnings += cut.pop("warnings")
    return cut | lacking


def _left_over(folder: Path | None, answer: WorkedSchedule) -> list[str]:
    """Files of the user's own in the cutting folder that are named like parts, and are not of this schedule."""
    named_like_parts = {path.stem for path in folder.glob("[PF][0-9]*.*")} if folder else set()
    return sorted(named_like_parts - {order.mark for order in answer.orders})


def select_schedule(
    config: str,
    request: ScheduleRequest,
    defaults: dict[str, str],
    wanted: Wanted | None,
    output: Path | None,
    requested: RequestedFiles,
) -> dict[str, Any]:
    """Work a schedule and write its files. Returns the answer to print, whose rows are a DataFrame."""
    schedule = request.path
    output = output or schedule.with_name(f"{schedule.stem}-connections.xlsx")
    suffix_of(output, ".xlsx")
    if requested.sheet:
        suffix_of(requested.sheet, ".pdf")
    answer = work_schedule(load_plan(config, wanted is None), request, defaults, wanted)
    with plainly(output):
        if output.exists() and any(path and output.samefile(path) for path in (schedule, request.forces)):
            raise InputError(f"{output}: is the schedule itself; give -o another name")
    frame = answer.frame()
    lacking = _write_files(answer, frame, output, requested)
    drawn = [path for path in (requested.sheet, requested.cut) if path]
    texts = [*vars(requested.heading).values(), *(joint.mark for joint in answer.joints)]
    for text in undrawable(*texts) if drawn else requested.warnings:
        answer.reading.warn(text)
    return {
        "counts": dict(Counter(outcome.verdict for outcome in answer.outcomes)),
        "workbook": str(output),
        "written": [] if lacking else [str(path) for path in drawn if path.exists()],
        "left_over_plates": _left_over(requested.cut, answer),
        **answer.reading.as_dict(),
        "assumptions": _assumptions(answer),
        "rows": frame,
        **lacking,
    }
