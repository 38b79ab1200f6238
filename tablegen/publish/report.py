"""Writing a design's report into its folder."""

from pathlib import Path

from ..design.result import DesignResult
from ..errors import BuildError, InputError
from ..render.formats.names import can_name_folder
from ..render.formats.pdf import why_no_pdf
from ..render.reports.files import report_files
from .edition import new_edition
from .files import absolute
from .manifest import read_manifest


def write_report(report: DesignResult, output: Path) -> Path:
    """Write a design's report to its own folder, whole or not at all."""
    folder = output / report.name
    if not can_name_folder(report.name) or "book" in read_manifest(folder):
        raise InputError(f"{folder} cannot hold this report; rename the config, or give -o another folder")
    files = list(report_files(report, not why_no_pdf()))
    if why_no_pdf() and (folder / f"{report.name}.pdf").exists():
        raise BuildError(f"{folder} has a PDF, and was left as it is. {why_no_pdf()}")
    with new_edition(absolute(folder)) as edition:
        for name, data in files:
            edition.add(name, data)
        edition.publish({})
    return folder
