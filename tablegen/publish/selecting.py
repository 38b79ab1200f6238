"""What `tablegen select` does: choose, write the files asked for, and return the answer to print."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..inputs.spreadsheet import Hints
from ..render.sheet import Heading
from ..render.templating import wording
from ..render.xlsx import Spreadsheet
from ..tables.assumptions import of_book
from ..tables.plan import load_plan
from ..tables.selection import Answer, joint_case, options_for, refuse_joint_keys, work_schedule
from ..tables.single import Joint
from ..tables.take_off import bolt_rows, plate_rows
from ..terminal import records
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
        write_joint_files(Joint(plan.method, entry.connection, case, enlarge_welds=True), sheets or output, **files)
    return {"connections": records(options.head(top)), **options.attrs}


def _workbook(answer: Answer, frame: pd.DataFrame) -> bytes:
    plan = answer.plan
    source = f"{plan.title}, revision {plan.revision}, inputs {plan.fingerprint}. {plan.method.title}."
    uses = [outcome.use for outcome in answer.outcomes if outcome.use]
    with Spreadsheet("Connection schedule") as workbook:
        workbook.flat_sheet("Schedule", frame, source)
        for name, rows in (("Plates", plate_rows(answer.orders)), ("Bolts", bolt_rows(uses))):
            workbook.flat_sheet(name, pd.DataFrame(rows, columns=None if rows else ["quantity"]), source)
        about = workbook.sheet("About", [92])
        for number, text in enumerate([source, *wording()["schedule"]["about"], wording()["disclaimer"]], 1):
            about.row_dimensions[number].height = 30
            about.append([workbook.cell(about, text, "paragraph")])
        return workbook.to_bytes()


def select_schedule(
    config: str,
    schedule: Path,
    given: dict[str, Any],
    *,
    output: Path | None,
    sheets: Path | None,
    cut: Path | None,
    sheet: str | None,
    encoding: str | None,
    heading: Sequence[str],
    **job: str,
) -> dict[str, Any]:
    refuse_joint_keys(given)
    if not all("=" in pair for pair in heading):
        raise InputError("write --heading as KEY=HEADING, such as moment=D or 'moment=My,Ed'")
    chosen = dict(pair.split("=", 1) for pair in heading)
    answer = work_schedule(load_plan(config), schedule, given["hogging"], Hints(sheet, encoding, chosen))
    output = output or schedule.with_name(f"{schedule.stem}-connections.xlsx")
    suffix_of(output, ".xlsx")
    if output.exists() and output.samefile(schedule):
        raise InputError(f"{output}: is the schedule itself; give -o another name")
    if sheets and suffix_of(sheets, ".pdf") and (drawn := schedule_sheets(answer, Heading(**job))):
        save(sheets, drawn)
    frame = answer.frame()
    save(output, _workbook(answer, frame))
    left_over = []
    if cut:
        write_cutting_files(cut, answer.orders, job["job"])
        left_over = sorted({path.stem for path in cut.glob("P[0-9]*.*")} - {order.mark for order in answer.orders})
    counts = Counter(outcome.verdict for outcome in answer.outcomes)
    return {
        "counts": dict(counts),
        "workbook": str(output),
        "left_over_plates": left_over,
        "assumptions": of_book(answer.plan.method.assumed_k_wc),
        "rows": records(frame),
    }
