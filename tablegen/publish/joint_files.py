"""The files that go with one checked joint: its calculation sheet, cutting files and curves."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..inputs.values import number
from ..joint.moment_rotation import rotation_of
from ..joint.worked import WorkedJoint
from ..parts.detailing import why_unweldable
from ..render.formats.flowing import page_pdf, standalone
from ..render.formats.pdf import not_written, why_no_pdf
from ..render.sheet.page import sheet_html
from ..selection.take_off import Use, orders_for
from .files import suffix_of
from .requested_files import RequestedFiles
from .together import save_together


def write_joint_files(
    joint: WorkedJoint,
    requested: RequestedFiles,
    span: float | None = None,
    udl: float | None = None,
    curve: Path | None = None,
) -> dict[str, Any]:
    """Write the files asked for, all of them or none. Returns what they add to the answer."""
    if (span is None) != (udl is None):
        raise InputError("a beam line needs both --span and --udl")
    added: dict[str, Any] = {"warnings": []}
    files: dict[Path, bytes] = {}
    line, framing = None, joint.connection.framing
    if span is not None:
        if framing.spliced or not framing.square:
            raise InputError("a beam line is for a level, plain beam between columns; leave out --span and --udl")
        line = rotation_of(joint).beam_line(number("span", span, 0.5, 50, "m"), number("udl", udl, 0.01, 1e4, "kN/m"))
        added["beam_line"] = asdict(line)
    kind = requested.sheet and suffix_of(requested.sheet, ".pdf", ".html")
    if curve and suffix_of(curve, ".csv"):
        from ..render.formats.csv_files import csv_bytes  # a sheet need not wait for pandas

        files[curve] = csv_bytes(rotation_of(joint).points())
    if kind == ".pdf" and why_no_pdf():
        added |= not_written(f"{requested.sheet} (a sheet as .html needs no Pango)")
    elif requested.sheet:
        html = sheet_html(joint, requested.heading, line, requested.summary, for_pdf=kind == ".pdf")
        files[requested.sheet] = page_pdf(html) if kind == ".pdf" else standalone(html)
    added["written"] = list(map(str, files))
    if not requested.cut:
        save_together(files)
        return added
    from .cutting_files import earlier_files_warning, write_cutting_files  # a sheet need not wait for the workers

    mark = requested.heading.mark
    if joint.failures:
        save_together(files)
        failures = [*joint.failures, "no cutting files were written"]
        return added | {"failures": failures, "warnings": earlier_files_warning(requested.cut, mark)}
    if unweldable := why_unweldable(int(joint.rating.flags)):
        save_together(files)
        warning = f"no cutting files were written, since their drawing would show fillets: {'; '.join(unweldable)}"
        return added | {"warnings": [warning, *earlier_files_warning(requested.cut, mark)]}
    cut = write_cutting_files(
        requested.cut, orders_for([Use(mark, joint.fabricated)], mark), requested.heading, files, mark
    )
    return cut | added | {"warnings": cut["warnings"], "written": [*added["written"], str(requested.cut)]}
