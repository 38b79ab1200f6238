"""A worked schedule as a workbook."""

import pandas as pd

from ...selection.take_off import bolt_rows, fitting_rows, plate_rows
from ...selection.verdicts import WorkedSchedule
from ..formats.words import wording
from ..formats.xlsx import Spreadsheet


def schedule_workbook(answer: WorkedSchedule, frame: pd.DataFrame) -> bytes:
    """The schedule's XLSX file: its joints from `frame`, the take-off, and how the input was read."""
    words = wording("design/reports.toml")["schedule"]
    source = words["source"].format(plan=answer.plan)
    uses = [use for use in answer.uses if use]
    with Spreadsheet(words["title"]) as workbook:
        workbook.flat_sheet("Schedule", frame, source)
        take_off = {
            "Plates": plate_rows(answer.orders),
            "Bolts": bolt_rows(uses),
            "Fittings": fitting_rows(answer.orders),
        }
        for name, rows in take_off.items():
            workbook.flat_sheet(name, pd.DataFrame(rows, columns=None if rows else ["quantity"]), source)
        workbook.flat_sheet("Columns read", pd.DataFrame(answer.reading.as_rows()), source)
        about = workbook.sheet("About", [92])
        for number, text in enumerate([source, *wording()["schedule"]["about"], wording()["disclaimer"]], 1):
            about.row_dimensions[number].height = 30
            about.append([workbook.cell(about, text, "paragraph")])
        return workbook.to_bytes()
