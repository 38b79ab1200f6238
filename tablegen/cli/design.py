"""`tablegen design`."""

import sys
from pathlib import Path

import click
from click.core import ParameterSource

from ..resources import find_config
from .options import FAILED, PATH, as_json
from .terminal import Answer, assumes_text, columns_text, reading_text, show, showing_progress


def _design_text(a: Answer) -> list[str]:
    def short(value: object) -> object:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return float(f"{value:.5g}") if isinstance(value, float) else "none" if value is None else value

    if a["passes"] and a.get("en1993_holds") is False:
        a = a | {"passes": "by the paper's rules only; it does not comply with EN 1993-1-8"}
    lines = columns_text([(key, short(value)) for key, value in a.items() if not isinstance(value, list | dict)])
    for key, value in a.items():
        if isinstance(value, dict):
            lines += [f"{key}:", *columns_text([(name, short(part)) for name, part in value.items()])]
        elif key != "columns_read" and isinstance(value, list) and value and isinstance(value[0], dict):
            lines += [
                f"{key}:",
                *columns_text([list(value[0]), *([short(part) for part in row.values()] for row in value)]),
            ]
    return lines + assumes_text(a["assumptions"]) + reading_text({"columns_read": []} | a)


@click.command(short_help="Design a frame or a seismic joint, and write its report.")
@click.argument("config")
@click.option("-o", "--output", type=PATH, default="output/designs", show_default=True, metavar="FOLDER")
@click.option("--no-report", is_flag=True, help="Print the answer, and write no files.")
@as_json
def design(config: str, output: Path, no_report: bool, as_json: bool) -> None:
    """Design a frame or a joint, and write its report into OUTPUT/NAME/ as PDF, HTML and XLSX.

    The shipped examples are moment-rotation, braced, predesign, wind-moment, wind-moment-study and seismic.
    """
    from ..design import run_design
    from ..publish.report import write_report
    from ..render.formats.metrics import undrawable
    from ..render.formats.pdf import not_written, why_no_pdf

    path = find_config(config)
    with showing_progress(path.stem):
        report = run_design(path)
    answer = report.answer | {"passes": report.passes, "warnings": report.warnings}
    if not no_report:
        answer["report"] = str(write_report(report, output))
        answer |= not_written("The report's PDF") if why_no_pdf() else {}
        answer["warnings"] = report.warnings + undrawable(report.config.title or report.name)
    elif click.get_current_context().get_parameter_source("output") is not ParameterSource.DEFAULT:
        answer["warnings"] = [*report.warnings, "--output is not used, since --no-report writes no files"]
    show(answer, _design_text, as_json)
    sys.exit(0 if report.passes else FAILED)
