"""A worked schedule as a workbook."""

import re
from functools import lru_cache

import pandas as pd

from ...joint.as_fabricated import AsFabricated
from ...parts.butt_welds import leg_text
from ...selection.scheduled_joints import OK, Outcome, ScheduledJoint
from ...selection.take_off import bolt_rows, column_details, fitting_rows, plate_rows
from ...selection.verdicts import WorkedSchedule
from ..drawings.captions import fittings_as_made
from ..formats.words import wording
from ..formats.xlsx import Spreadsheet

_SUMMARY = [
    "mark",
    "opposite",
    "quantity",
    "beam",
    "column",
    "verdict",
    "connection",
    "strengthening",
    "welds_top_web_bottom",
    "plate",
    "column_drawing",
    "utilisation",
    "governing_case",
    "governed_by",
    "stiffness_kNm_per_rad",
    "stiffness_class",
    "reason",
]


def _severity(row: Outcome) -> tuple[bool, bool, float]:
    """What to sort a joint's rows by. A row that fails itself comes before one that only falls with it."""
    falls_with_another = bool(re.match(r"row [^;]* of this joint", row.reason))
    return row.verdict != OK, not falls_with_another, row.figures.get("utilisation", 0)


def _summary_line(joint: ScheduledJoint, plate: str | None, column: str | None) -> dict[str, object]:
    """One joint, by its worst row."""
    rated = [row for row in joint.rows if "utilisation" in row.figures]
    worst = max(rated or joint.rows, key=_severity)
    text, made = joint.rows[0].line.text, joint.fabricated if rated else None
    stiffnesses = [(row.figures["stiffness_kNm_per_rad"], row.figures["stiffness_class"]) for row in rated]
    stiffness, stiffness_class = min(stiffnesses, key=lambda pair: pair[0], default=(None, None))
    return {
        "mark": joint.name,
        "opposite": joint.opposite.name if joint.opposite else None,
        "quantity": joint.quantity,
        "beam": made.beam.name if made else text["beam"],
        "column": made.column.name if made and made.column else text["column"],
        "verdict": next((row.verdict for row in joint.rows if row.verdict != OK), OK),
        **(_as_made(made) if made else {}),
        "plate": plate,
        "column_drawing": column,
        "utilisation": max((row.figures["utilisation"] for row in rated), default=None),
        "governing_case": joint.governing or None,
        "governed_by": worst.figures.get("governed_by"),
        "stiffness_kNm_per_rad": stiffness,
        "stiffness_class": stiffness_class,
        "reason": worst.reason,
    }


@lru_cache(maxsize=20_000)
def _as_made(fabricated: AsFabricated) -> dict[str, object]:
    c = fabricated.connection
    haunch = "a haunch" if c.framing.haunched else ""
    legs = list(map(leg_text, c.legs))
    return {
        "connection": c.designation + " reversible" * c.reversible,
        "strengthening": " + ".join(filter(None, (haunch, fittings_as_made(fabricated)))) or "none",
        "welds_top_web_bottom": ", ".join(legs[::-1] if c.framing.turned else legs),
    }


def summary_frame(answer: WorkedSchedule) -> pd.DataFrame:
    """One line for each joint: its connection and strengthening, its worst ratio, and the case that gives it."""
    marks = answer.plate_marks
    drawn = {use: detail.mark for detail in column_details(answer.orders) for use in detail.uses}
    columns = {joint: drawn[use] for joint, use in zip(answer.joints, answer.uses, strict=True) if use in drawn}
    columns |= {joint.opposite: mark for joint, mark in columns.items() if joint.opposite}
    lines = [_summary_line(joint, marks.get(joint), columns.get(joint)) for joint in answer.joints]
    return pd.DataFrame(lines, columns=_SUMMARY)


def schedule_workbook(answer: WorkedSchedule, frame: pd.DataFrame, summary: pd.DataFrame) -> bytes:
    """The schedule's XLSX file: its rows, the summary of its joints, the take-off, and how it was read."""
    words = wording("design/reports.toml")["schedule"]
    source = words["source"].format(plan=answer.plan)
    uses = [use for use in answer.uses if use]
    with Spreadsheet(words["title"]) as workbook:
        workbook.flat_sheet("Schedule", frame, source)
        workbook.flat_sheet("Summary", summary, source)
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
