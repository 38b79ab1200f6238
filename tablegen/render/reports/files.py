"""A design's report: one template for PDF and HTML, and its frames as a workbook."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ...selection.take_off import PlateOrder
from ..drawings.cutting import cutting_files
from ..formats.csv_files import csv_bytes
from ..formats.templating import render, wording
from ..formats.xlsx import Spreadsheet
from ..sheet.page import page_pdf, standalone


@dataclass(frozen=True)
class Report:
    name: str
    template: str
    config: Any
    answer: dict[str, Any]  # what the command prints
    frames: dict[str, pd.DataFrame]
    passes: bool = True
    warnings: list[str] = field(default_factory=list)
    context: dict[str, Any] = field(default_factory=dict)
    csv: tuple[str, ...] = ()  # frames to write as CSV too
    plates: tuple[PlateOrder, ...] = ()


def _workbook(report: Report, title: str) -> bytes:
    def shown(value: object) -> object:
        return ("yes" if value else "no") if isinstance(value, bool) else value

    summary = [(key, shown(value)) for key, value in report.answer.items() if not isinstance(value, list | dict)]
    summary += [("passes", shown(report.passes)), *(("warning", text) for text in report.warnings)]
    summary += [("assumes", text) for text in report.answer["assumptions"]]
    summary.append(("note", wording()["disclaimer"]))
    with Spreadsheet(title) as workbook:
        for name, frame in {"Summary": pd.DataFrame(summary, columns=["item", "value"]), **report.frames}.items():
            workbook.flat_sheet(name, frame, title)
        return workbook.to_bytes()


def report_files(report: Report) -> Iterator[tuple[str, bytes]]:
    title = report.config.title or report.name
    html = render(
        f"design/{report.template}.html",
        report=report,
        title=title,
        config=report.config,
        a=report.answer,
        **report.context,
    )
    yield f"{report.name}.pdf", page_pdf(html)
    yield "index.html", standalone(html)
    yield f"{report.name}.xlsx", _workbook(report, title)
    for name in report.csv:
        yield f"{name.lower()}.csv", csv_bytes(report.frames[name])
    for order in report.plates:
        yield from ((f"cutting/{name}", data) for name, data in cutting_files(order, title))
