"""Building books: from a config to a folder of finished files."""

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import pandas as pd

from .. import limits
from ..errors import InputError, at
from ..inputs.files import read_toml
from ..inputs.reading import Reading
from ..render.book.capacity import capacity_book
from ..render.book.pagination import paginate
from ..render.book.pdf import batches, bind, draw_pages
from ..render.book.site import site_files
from ..render.book.workbook import book_xlsx
from ..render.formats.csv_files import csv_bytes, csv_names
from ..render.formats.document import Book
from ..render.formats.pdf import weasyprint
from ..render.wording import render
from ..resources import find_config
from ..tables.frames import frames_of
from ..tables.plan import NARROW, load_plan
from .edition import locked, new_edition
from .files import plainly, save
from .manifest import inputs_record, read_manifest
from .workers import Submit, workers

# Told a book's name, what is being done to it, and the share that is finished.
Progress = Callable[[str, str, float], None]

_SMALL = 12  # pages
_JOINTS_A_PAGE, _PAGES_A_CONNECTION = 450, 4


@dataclass(frozen=True)
class Job:
    """A checked config, ready to be worked out."""

    name: str
    make: Callable[[], Book]
    inputs: dict
    pages: int  # an estimate
    reading: Reading


def prepare(config: str | Path) -> Job:
    path = find_config(config)
    with at(path):
        if path.stem.startswith(".") or path.stem == "index.html":
            raise InputError("cannot name a book's folder; rename the config")
        kind = read_toml(path).get("kind")
    if kind == "seismic-book":
        from ..design.seismic.every_pair import load_seismic_plan
        from ..render.reports.seismic_book import seismic_book

        seismic = load_seismic_plan(path)
        inputs = inputs_record(seismic.files, with_design=True)
        return Job(path.stem, lambda: seismic_book(seismic), inputs, seismic.pages, seismic.reading)
    if kind is not None:
        raise InputError(f"{path}: has a `kind`, so it is a design and not a book; run `tablegen design` on it")
    plan = load_plan(path)
    pages = max(plan.joint_count // _JOINTS_A_PAGE, len(plan.entries) * _PAGES_A_CONNECTION)
    with at(path):
        advice = f"{NARROW}; or write the figures alone with `tablegen sweep`"
        limits.enforce(plan.joint_count, limits.SHEET_ROWS, "joints, each a row of a sheet,", advice)
        limits.enforce(pages, limits.PAGES, "pages or more", advice)
    return Job(
        path.stem,
        lambda: capacity_book(frames_of(plan)),
        inputs_record(plan.files, with_design=False),
        pages,
        plan.reading,
    )


def _publish(job: Job, output: Path, submit: Submit, progress: Progress) -> None:
    name = job.name
    progress(name, "calculating", 0)
    book = job.make()
    if job.reading.columns:
        book = replace(book, flat=book.flat | {"Columns read": pd.DataFrame(job.reading.as_rows())})
    pages = paginate(book)
    with new_edition(output / name, lambda: progress(name, "waiting for another build", 0)) as edition:
        workbook = submit(book_xlsx, replace(book, finder=None), book.finder is not None)
        drawn = [submit(draw_pages, *batch) for batch in batches(book, pages)]
        progress(name, "writing the site", 0.05)
        for file, data in site_files(book):
            edition.add(file, data)
        for file, frame in csv_names(book).items():
            edition.add(file, csv_bytes(frame))
        for count, finished in enumerate(as_completed([workbook, *drawn]), 1):
            finished.result()
            progress(name, f"drawing {len(pages)} pages", 0.1 + 0.85 * count / (len(drawn) + 1))
        edition.add(f"{name}.xlsx", workbook.result())
        edition.add(f"{name}.pdf", bind(book, pages, [batch.result() for batch in drawn]))
        edition.publish({"book": asdict(book.imprint), "inputs": job.inputs})
    write_shelf(output)
    progress(name, f"{len(pages)} pages", 1)


def write_shelf(output: Path) -> None:
    """`index.html`, linking every book in the folder; unless the user has put their own there."""
    index = output / "index.html"
    with plainly(index), locked(output / ".index.lock"):
        if index.exists() and b'<meta name="generator" content="tablegen">' not in index.read_bytes():
            return
        found = {folder.name: read_manifest(folder).get("book") for folder in sorted(output.iterdir())}
        books = [book for name, book in found.items() if book and book["name"] == name]
        save(index, render("site/shelf.html", books=books).encode())


def build_all(jobs: Sequence[Job], output: Path, progress: Progress = lambda *_: None) -> list[Path]:
    """Preparing every job first has checked every config before anything is written."""
    names = [job.name for job in jobs]
    if len({name.lower() for name in names}) < len(names):
        raise InputError("two of the configs have the same name, and would build the same folder")
    weasyprint()
    with workers(sum(job.pages for job in jobs) > _SMALL) as submit:
        for job in jobs:
            _publish(job, output, submit, progress)
    if not jobs:
        write_shelf(output)
    return [output / name for name in names]


def build(config: str | Path, output: str | Path = "output") -> Path:
    """Build the book of `NAME.toml` into `output/NAME/`, and return that folder."""
    return build_all([prepare(config)], Path(output))[0]
