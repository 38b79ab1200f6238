"""`tablegen design`."""

import sys
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from ..resources import find_config
from .options import FAILED, PATH, as_json
from .terminal import Answer, assumes_text, columns_text, reading_text, show, showing_progress

if TYPE_CHECKING:
    from ..design.result import DesignResult


def _design_text(report: "DesignResult", a: Answer) -> list[str]:
    """The design in its report's words: its figures, the worst of each kind of check, and then its verdict."""
    from ..render.reports.figures import figure, in_words, label, verdict

    def listed(figures: Answer) -> list[str]:
        plain = [(key, value) for key, value in figures.items() if not isinstance(value, list | dict)]
        return columns_text([(label(key), figure(key, value)) for key, value in plain]) if plain else []

    figures = {key: value for key, value in in_words(report).items() if key != "columns_read"}
    lines = listed(figures)
    for key, value in figures.items():
        if isinstance(value, dict):
            lines += [f"{label(key)}:", *listed(value)]
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            rows = [[figure(name, cell) for name, cell in row.items()] for row in value]
            lines += [f"{label(key)}:", *columns_text([list(map(label, value[0])), *rows])]
    worst = {check.name: check for check in sorted(report.checks, key=lambda check: check.ratio)}
    if worst:
        in_order = (worst[name] for name in dict.fromkeys(check.name for check in report.checks))
        rows = [[check.name, check.place, *check.figures, check.unit] for check in in_order]
        lines += ["Checks, each at its worst:", *columns_text([["", "", "Demand", "Resistance", "Ratio", ""], *rows])]
    written = [f"Wrote {a['report']}"] if "report" in a else []
    return [*lines, *assumes_text(a["assumptions"]), *reading_text({"columns_read": []} | a), *written, verdict(report)]


@click.command(short_help="Design a frame or a seismic joint, and write its report.")
@click.argument("config")
@click.option("-o", "--output", type=PATH, default="output/designs", show_default=True, metavar="FOLDER")
@click.option("--no-report", is_flag=True, help="Print the answer, and write no files.")
@as_json
def design(config: str, output: Path, no_report: bool, as_json: bool) -> None:
    """Design a frame or a joint, and write its report into OUTPUT/NAME/ as PDF, HTML and XLSX.

    The shipped examples are moment-rotation, web-plate, braced, predesign, wind-moment, wind-moment-study and seismic.
    """
    from ..design import run_design
    from ..publish.report import write_report
    from ..render.formats.metrics import undrawable
    from ..render.formats.pdf import not_written, why_no_pdf

    path = find_config(config)
    with showing_progress(path.stem):
        report = run_design(path)
    answer = report.answer | {"passes": report.passes, "governed_by": report.reason, "warnings": report.warnings}
    if not no_report:
        answer["report"] = str(write_report(report, output))
        answer |= not_written("The report's PDF") if why_no_pdf() else {}
        answer["warnings"] = report.warnings + undrawable(report.config.title or report.name)
    elif click.get_current_context().get_parameter_source("output") is not ParameterSource.DEFAULT:
        answer["warnings"] = [*report.warnings, "--output is not used, since --no-report writes no files"]
    show(answer, partial(_design_text, report), as_json)
    sys.exit(0 if report.passes else FAILED)
