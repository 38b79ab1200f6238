"""Building books: from a config to a folder of finished files."""

import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from ..errors import BuildError, InputError
from ..inputs.reading import some
from ..inputs.values import choice
from ..render.book.pdf import get_ready
from ..render.formats.pdf import why_no_pdf
from .book_index import write_book_index
from .book_job import Job, Progress, prepare
from .edition import check_replaceable
from .files import absolute
from .workbook_job import get_workbook_ready
from .workers import workers

FORMATS = ("pdf", "html", "xlsx", "csv")
_SMALL = 12  # pages


def read_formats(formats: str | Sequence[str] | None) -> tuple[str, ...]:
    """The formats that are asked for, as a list or with commas; all of them for None."""
    names = FORMATS if formats is None else formats.split(",") if isinstance(formats, str) else formats
    chosen = {choice("format", name, FORMATS) for name in names}
    if not chosen:
        raise InputError(f"formats: give at least one of {', '.join(FORMATS)}")
    return tuple(name for name in FORMATS if name in chosen)


def _possible(formats: Sequence[str], folders: Sequence[Path], reason: str) -> Sequence[str]:
    """Those of the formats that can be made here.

    `reason` is why there can be no PDF, if so. A book is not stripped of its PDF unasked.
    """
    if not reason:
        return formats
    if kept := [folder.name for folder in folders if (folder / f"{folder.name}.pdf").exists()]:
        advice = "--formats html,xlsx,csv replaces it with none"
        raise BuildError(f"{reason}\n{some(kept)} has a PDF, and was left as it is; {advice}")
    if not (others := [name for name in formats if name != "pdf"]):
        raise BuildError(reason)
    return others


def build_all(
    jobs: Sequence[Job], output: Path, progress: Progress = lambda *_: None, formats: Sequence[str] = FORMATS
) -> list[Path]:
    """Build each book into its folder in `output`, and return the folders."""
    names = [job.name for job in jobs]
    if len({name.lower() for name in names}) < len(names):
        raise InputError("two of the configs have the same name, and would build the same folder")
    output = absolute(output)
    folders = [output / name for name in names]
    for folder in folders:
        check_replaceable(folder)
    with_pdf = bool(jobs) and "pdf" in formats
    large = sum(job.pages for job in jobs) > _SMALL
    with ExitStack() as stack:
        draw = write_workbook = stack.enter_context(workers(large and with_pdf, get_ready if with_pdf else None))
        if large and "xlsx" in formats:
            write_workbook = stack.enter_context(workers(large, get_workbook_ready, 1))
        from .book_files import Workshop, build_in_turn  # it loads while the workers do

        no_pdf = draw(why_no_pdf).result if with_pdf else lambda: ""
        possible = cache(lambda: _possible(formats, folders, no_pdf()))
        build_in_turn(jobs, Workshop(output, possible, draw, write_workbook, progress))
    if not jobs:
        write_book_index(output)
    if no_pdf():
        raise BuildError(f"Every format but the PDF was written into {output}. {no_pdf()}")
    return folders


def build(config: str | Path, output: str | Path = "output", formats: str | Sequence[str] | None = None) -> Path:
    """Build the book of `NAME.toml` into `output/NAME/`, and return that folder.

    Args:
        config: A TOML file, or the name of a shipped one such as "ub-en1993".
        output: The folder that holds the books; "output" by default.
        formats: Any of "pdf", "html", "xlsx" and "csv", as a list or with commas between; all by default.

    Raises:
        InputError: For a fault in the config.
        BuildError: If this machine could not finish. The last edition is then left as it was.
    """
    job = prepare(config)
    for text in job.warnings:
        warnings.warn(text, stacklevel=2)
    build_all([job], Path(output), formats=read_formats(formats))
    return Path(output) / job.name
