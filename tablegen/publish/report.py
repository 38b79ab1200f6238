"""Writing a design's report into its folder."""

from pathlib import Path

from ..design.result import Result
from ..errors import InputError
from ..render.reports.files import report_files
from .edition import new_edition
from .manifest import read_manifest


def write_report(report: Result, output: Path) -> Path:
    folder = output / report.name
    if report.name.startswith(".") or "book" in read_manifest(folder):
        raise InputError(f"{folder} cannot hold this report; rename the config, or give -o another folder")
    files = list(report_files(report))
    with new_edition(folder) as edition:
        for name, data in files:
            edition.add(name, data)
        edition.publish({})
    return folder
