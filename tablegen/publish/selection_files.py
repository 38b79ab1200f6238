"""What `tablegen select` does: choose, write the files asked for, and return the answer to print."""

from collections import Counter
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..inputs.schedule import Request
from ..joint.assumptions import of_book
from ..joint.worked import work_out
from ..render.formats.records import records
from ..render.reports.schedule import schedule_workbook
from ..render.sheet.page import Heading
from ..selection.one_joint import joint_case, options_for
from ..selection.verdicts import work_schedule
from ..tables.plan import load_plan
from .files import save, suffix_of
from .joint_files import schedule_sheets, write_cutting_files, write_joint_files


def select_one(
    config: str, top: int, given: dict[str, Any], output: Path | None, sheets: Path | None, **files: Any
) -> dict[str, Any]:
    """Any sheet or cutting files are for the lightest connection."""
    plan = load_plan(config)
    case = joint_case(plan, given)
    options = options_for(plan, case)
    if len(options) and (output or sheets or files["cut"]):
        entry = next(entry for entry in plan.entries if entry.label == options["connection"].iloc[0])
        write_joint_files(work_out(plan.method, entry.connection, case, enlarge_welds=True), sheets or output, **files)
    return {"connections": records(options.head(top)), **options.attrs}


def select_schedule(
    config: str,
    request: Request,
    defaults: dict[str, str],
    *,
    output: Path | None,
    sheets: Path | None,
    cut: Path | None,
    **job: str,
) -> dict[str, Any]:
    answer, schedule = work_schedule(load_plan(config), request, defaults), request.path
    output = output or schedule.with_name(f"{schedule.stem}-connections.xlsx")
    suffix_of(output, ".xlsx")
    if output.exists() and any(path and output.samefile(path) for path in (schedule, request.forces)):
        raise InputError(f"{output}: is the schedule itself; give -o another name")
    if sheets and suffix_of(sheets, ".pdf") and (drawn := schedule_sheets(answer, Heading(**job))):
        save(sheets, drawn)
    frame = answer.frame()
    save(output, schedule_workbook(answer, frame))
    left_over = []
    if cut:
        write_cutting_files(cut, answer.orders, job["job"])
        left_over = sorted({path.stem for path in cut.glob("P[0-9]*.*")} - {order.mark for order in answer.orders})
    counts = Counter(outcome.verdict for outcome in answer.outcomes)
    return {
        "counts": dict(counts),
        "workbook": str(output),
        "left_over_plates": left_over,
        **answer.reading.as_dict(),
        "assumptions": of_book(answer.plan.method.assumed_k_wc),
        "rows": records(frame),
    }
