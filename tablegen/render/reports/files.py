"""A design's report: one template for PDF and HTML, and its frames as a workbook."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from ...design.result import DesignResult
from ...design.verdict import checks_frame
from ..drawings.cutting import cutting_files
from ..formats.csv_files import csv_bytes
from ..formats.flowing import page_pdf, standalone
from ..formats.heading import JobHeading
from ..formats.words import wording
from ..formats.xlsx import Spreadsheet
from ..wording import render
from . import braced, figures, frames, restrained_beam, seismic

# What each kind's template needs beside the result itself.
_CONTEXTS: dict[str, Callable[[DesignResult], dict[str, Any]]] = {
    "braced": braced.context,
    "moment-rotation": restrained_beam.context,
    "predesign": frames.predesign_context,
    "seismic": seismic.context,
    "web-plate": restrained_beam.web_plate_context,
    "wind-moment": frames.wind_context,
    "wind-moment-study": lambda _: {},
}


def _workbook(report: DesignResult, title: str) -> bytes:
    def shown(value: object) -> object:
        return ("yes" if value else "no") if isinstance(value, bool) else value

    summary = [(key, shown(value)) for key, value in report.answer.items() if not isinstance(value, list | dict)]
    summary += [
        ("passes", shown(report.passes)),
        ("verdict", figures.verdict(report)),
        *(("warning", text) for text in report.warnings),
    ]
    summary += [("assumes", text) for text in report.answer["assumptions"]]
    summary.append(("note", wording()["disclaimer"]))
    with Spreadsheet(title) as workbook:
        sheets = {"Summary": pd.DataFrame(summary, columns=["item", "value"]), **report.frames}
        sheets |= {"Checks": checks_frame(report.checks)} if report.checks else {}
        sheets["Inputs"] = pd.DataFrame(figures.inputs_of(report), columns=["input", "value"])
        for name, frame in sheets.items():
            workbook.flat_sheet(name, frame, title)
        return workbook.to_bytes()


def report_files(report: DesignResult, with_pdf: bool) -> Iterator[tuple[str, bytes]]:
    """Each file of a design's report, as its name in the folder and its content."""
    title = report.config.title or report.name
    html = render(
        f"design/{report.kind}.html",
        report=report,
        title=title,
        config=report.config,
        a=report.answer,
        figures=figures,
        **_CONTEXTS[report.kind](report),
    )
    if with_pdf:
        yield f"{report.name}.pdf", page_pdf(html)
    yield "index.html", standalone(html)
    yield f"{report.name}.xlsx", _workbook(report, title)
    for name in report.csv:
        yield f"{name.lower()}.csv", csv_bytes(report.frames[name])
    for order in report.plates:
        yield from (
            (f"cutting/{name}", data) for name, data in cutting_files(order, order.mark, JobHeading(title), with_pdf)
        )
