"""What `tablegen select` does: choose, write the files asked for, and return the answer to print."""

from collections import Counter
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..inputs.schedule import Request
from ..joint.assumptions import of_book
from ..joint.worked import work_out
from ..render.formats.metrics import undrawable
from ..render.formats.pdf import why_no_pdf
from ..render.formats.records import records
from ..selection.entry import for_one_joint
from ..selection.trials import Wanted
from ..selection.verdicts import work_schedule
from ..tables.config import load_plan
from .files import plainly, save, suffix_of
from .joint_files import Wishes, not_written, schedule_sheets, write_cutting_files, write_joint_files


def select_one(
    config: str, top: int | None, given: dict[str, Any], wanted: Wanted | None, wishes: Wishes
) -> dict[str, Any]:
    """Any sheet or cutting files are for the first connection."""
    options, plan, case, connections = for_one_joint(load_plan(config, wanted is None), given, wanted)
    answer = {"connections": records(options.head(top or len(options))), **options.attrs}
    if connections and (wishes.sheet or wishes.cut):
        answer |= write_joint_files(work_out(plan.method, connections[0], case, enlarge_welds=True), wishes)
    return answer | {"warnings": answer["warnings"] + wishes.warnings}


def select_schedule(
    config: str, request: Request, defaults: dict[str, str], wanted: Wanted | None, output: Path | None, wishes: Wishes
) -> dict[str, Any]:
    schedule = request.path
    output = output or schedule.with_name(f"{schedule.stem}-connections.xlsx")
    suffix_of(output, ".xlsx")
    if wishes.sheet:
        suffix_of(wishes.sheet, ".pdf")
    from ..render.reports.schedule import schedule_workbook  # one joint need not wait for openpyxl

    answer = work_schedule(load_plan(config, wanted is None), request, defaults, wanted)
    with plainly(output):
        if output.exists() and any(path and output.samefile(path) for path in (schedule, request.forces)):
            raise InputError(f"{output}: is the schedule itself; give -o another name")
    lacking: dict[str, str] = {}
    if wishes.sheet and why_no_pdf():
        lacking = not_written(str(wishes.sheet))
    elif wishes.sheet and (drawn := schedule_sheets(answer.joints, wishes)):
        save(wishes.sheet, drawn)
    frame = answer.frame()
    save(output, schedule_workbook(answer, frame))
    left_over = []
    if wishes.cut:
        lacking = write_cutting_files(wishes.cut, answer.orders, wishes.heading.job) | lacking
        left_over = sorted(
            {path.stem for path in wishes.cut.glob("[PF][0-9]*.*")} - {order.mark for order in answer.orders}
        )
    if wishes.sheet or wishes.cut:
        for text in undrawable(*vars(wishes.heading).values(), *(joint.mark for joint in answer.joints)):
            answer.reading.warn(text)
    return {
        "counts": dict(Counter(outcome.verdict for outcome in answer.outcomes)),
        "workbook": str(output),
        "left_over_plates": left_over,
        **answer.reading.as_dict(),
        "assumptions": of_book(
            answer.plan.method.assumed_k_wc, any(row.cases[0].column for row in answer.outcomes if row.cases)
        ),
        "rows": records(frame),
        **lacking,
    }
