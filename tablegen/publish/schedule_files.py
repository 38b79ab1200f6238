"""What `tablegen select` does with a schedule: choose, write the files asked for, and return the answer to print."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from .. import limits
from ..errors import InputError
from ..inputs.reading import some
from ..inputs.schedules.read import ScheduleRequest
from ..joint.assumptions import CLASS_CONDITIONS, NO_MINOR_AXIS_BEAMS, STIFFNESS_CAUTION, of_book, of_column_tops
from ..joint.worked import work_out
from ..methods.base import Method
from ..parts.connection import Connection
from ..render.formats.flowing import page_pdf
from ..render.formats.metrics import undrawable
from ..render.formats.pdf import as_bytes, joined, not_written, why_no_pdf
from ..render.reports.schedule import schedule_workbook, summary_frame
from ..render.sheet.page import CaseSummary, ScheduledSheet, sheet_html
from ..selection.scheduled_joints import FAILS, MOST_NAMED, OK, ScheduledJoint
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
    method: Method, c: Connection, enlarge: bool, requested: RequestedFiles, scheduled: ScheduledSheet
) -> bytes:
    """The sheet of a joint's worst case, which is the first of its cases."""
    legs = scheduled.fabricated.connection.legs
    every = [work_out(method, c, case, enlarge, legs) for case in scheduled.cases]
    html = sheet_html(every[0], requested.heading, None, requested.summary, scheduled, every, for_pdf=True)
    return page_pdf(html)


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
            named = {case: name for row in rows for case, name in zip(row.cases, row.case_names, strict=True)}
            worst = rows[0].worst
            assert worst
            sheet = ScheduledSheet(joint.fabricated, cases, {worst: named[worst]} | named)
            how = joint.plan.method, joint.connection, joint.stated is None
            futures.append(submit(_sheet_pdf, *how, joint_heading, sheet))
        parts = [future.result() for future in futures]
    return as_bytes(joined(parts, requested.heading.job or "Calculation sheets")) if parts else b""


def _assumptions(answer: WorkedSchedule) -> list[str]:
    """What holds for the schedule as a whole. Each row has its own in the workbook."""
    on_columns = [joint for joint in answer.joints if joint.cases and joint.cases[0].column]
    if on_columns and all(joint.connection and joint.connection.framing.at_top for joint in on_columns):
        found = of_column_tops()
    else:
        found = of_book(answer.plan.method.assumed_k_wc, bool(on_columns), by_row=True)
    if unseen := [joint.name for joint in on_columns if any(case.takes_like_depth for case in joint.cases)]:
        advice = "a column headed opposite, or other_beam, gives the real beam"
        found.append(f"beams of like depth on the column's two flanges, at {some(unseen, MOST_NAMED)}; {advice}")
    added = [(joint.name, joint.connection.strengthening) for joint in on_columns if joint.connection]
    if plated := [name for name, fittings in added if fittings.web_plates or fittings.welded]:
        found.append(f"{NO_MINOR_AXIS_BEAMS}, at {some(plated, MOST_NAMED)}")
    if any(joint.cases[0].span for joint in on_columns):
        found += [STIFFNESS_CAUTION, CLASS_CONDITIONS]
    return found


def _write_files(
    answer: WorkedSchedule, frame: pd.DataFrame, summary: pd.DataFrame, workbook: Path, requested: RequestedFiles
) -> dict[str, str]:
    """Write the workbook with any sheets and cutting files, all or none. Returns why any PDF is lacking."""
    lacking: dict[str, str] = {}
    files: dict[Path, bytes] = {}
    if requested.sheet and why_no_pdf():
        lacking = not_written(str(requested.sheet))
    elif requested.sheet and (drawn := schedule_sheets(answer.joints, requested)):
        files[requested.sheet] = drawn
    files[workbook] = schedule_workbook(answer, frame, summary)
    if not requested.cut:
        save_together(files)
        return lacking
    cut = write_cutting_files(requested.cut, answer.orders, requested.heading, files)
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
    """Work a schedule and write its files. Returns the answer to print, whose rows and summary are DataFrames."""
    schedule = request.path
    output = output or schedule.with_name(f"{schedule.stem}-connections.xlsx")
    suffix_of(output, ".xlsx")
    if requested.sheet:
        suffix_of(requested.sheet, ".pdf")
    answer = work_schedule(load_plan(config, wanted is None), request, defaults, wanted)
    with plainly(output):
        if output.exists() and any(path and output.samefile(path) for path in (schedule, request.forces)):
            raise InputError(f"{output}: is the schedule itself; give -o another name")
    frame, summary = answer.frame(), summary_frame(answer)
    lacking = _write_files(answer, frame, summary, output, requested)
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
        "summary": summary,
        **lacking,
    }
