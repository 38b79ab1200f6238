"""Building books: from a config to a folder of finished files."""

import gc
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path

import pandas as pd

from .. import limits
from ..errors import BuildError, InputError, at
from ..inputs.files import read_toml
from ..inputs.reading import Reading, some
from ..inputs.values import choice
from ..render.book.capacity import capacity_book
from ..render.book.pagination import paginate
from ..render.book.pdf import batches, bind, draw_pages, get_ready, without_tables
from ..render.book.site import site_files
from ..render.book.workbook import book_xlsx
from ..render.formats.csv_files import csv_data, csv_names
from ..render.formats.document import Book
from ..render.formats.metrics import undrawable
from ..render.formats.pdf import why_no_pdf
from ..render.wording import render
from ..resources import find_config
from ..tables.config import load_plan
from ..tables.frames import frames_of
from ..tables.plan import NARROW
from .edition import Edition, check_replaceable, locked, new_edition
from .files import absolute, plainly, save
from .manifest import inputs_record, read_manifest
from .workers import Submit, packed, workers

# Told a book's name, what is being done to it, and the share that is finished.
Progress = Callable[[str, str, float], None]

FORMATS = ("pdf", "html", "xlsx", "csv")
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
    texts: list[str]  # the user's own, that the pages will print

    @property
    def warnings(self) -> list[str]:
        return [f"{self.name}: {text}" for text in undrawable(*self.texts)]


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
        texts = [
            seismic.config.title or path.stem,
            seismic.config.revision,
            *(s.name for s in (*seismic.beams, *seismic.columns)),
        ]
        return Job(path.stem, lambda: seismic_book(seismic), inputs, seismic.pages, seismic.reading, texts)
    if kind is not None:
        raise InputError(f"{path}: has a `kind`, so it is a design and not a book; run `tablegen design` on it")
    plan = load_plan(path)
    pages = max(plan.joint_count // _JOINTS_A_PAGE, len(plan.entries) * _PAGES_A_CONNECTION)
    with at(path):
        advice = f"{NARROW}; or write the figures alone with `tablegen sweep`"
        limits.enforce(plan.joint_count, limits.SHEET_ROWS, "joints, each a row of a sheet,", advice)
        limits.enforce(pages, limits.PAGES, "pages or more", advice)
    texts = [plan.title, plan.revision, *(section.name for section in (*plan.beams, *plan.columns))]
    inputs = inputs_record(plan.files, with_design=False)
    return Job(path.stem, lambda: capacity_book(frames_of(plan)), inputs, pages, plan.reading, texts)


def read_formats(formats: str | Sequence[str] | None) -> tuple[str, ...]:
    names = FORMATS if formats is None else formats.split(",") if isinstance(formats, str) else formats
    chosen = {choice("format", name, FORMATS) for name in names}
    if not chosen:
        raise InputError(f"formats: give at least one of {', '.join(FORMATS)}")
    return tuple(name for name in FORMATS if name in chosen)


def _add_site_and_data(edition: Edition, book: Book, formats: Sequence[str]) -> None:
    data_files = csv_names(book) if "csv" in formats else {}
    beside = [f"{book.imprint.name}.{kind}" for kind in ("pdf", "xlsx") if kind in formats] + list(data_files)
    for file, data in site_files(book, beside) if "html" in formats else ():
        edition.add(file, data)
    for file, frame in data_files.items():
        edition.add(file, csv_data(frame))


def _publish(
    job: Job, output: Path, possible: Callable[[], Sequence[str]], submit: Submit, progress: Progress
) -> Iterator[None]:
    """It pauses once the workers have the book, so that the next can be worked out meanwhile.

    `possible` gives the formats, once a worker has found whether it can write PDF.
    """
    name = job.name
    with new_edition(output / name, lambda: progress(name, "waiting for another build", 0)) as edition:
        progress(name, "calculating", 0)
        book, formats = job.make(), possible()
        if job.reading.columns:
            book = replace(book, flat=book.flat | {"Columns read": pd.DataFrame(job.reading.as_rows())})
        pages = paginate(book) if "pdf" in formats else []
        workbook = [submit(packed(book_xlsx, replace(book, finder=None, by_beam=[])))] if "xlsx" in formats else []
        drawn = [submit(draw_pages, *batch) for batch in batches(book, pages)]
        progress(name, "writing the site", 0.05)
        _add_site_and_data(edition, book, formats)
        book = without_tables(book)
        gc.collect()  # or this book's frames would still be held while the next is worked out
        yield

        def parts() -> Iterator[bytes]:
            for count, batch in enumerate(drawn):
                progress(name, f"drawing {len(pages)} pages", 0.1 + 0.85 * count / len(drawn))
                yield batch.result()

        for made in workbook:
            edition.add(f"{name}.xlsx", made.result())
        if pages:
            edition.add(f"{name}.pdf", bind(book, pages, parts()))
        edition.publish({"book": asdict(book.imprint), "inputs": job.inputs, "formats": list(formats)})
    gc.collect()  # pypdf's pages refer to each other
    write_shelf(output)
    progress(name, f"{len(pages)} pages" if pages else "done", 1)


def write_shelf(output: Path) -> None:
    """`index.html`, linking every book in the folder; unless the user has put their own there."""
    index = output / "index.html"
    with plainly(index), locked(output / ".index.lock"):
        if index.exists() and b'<meta name="generator" content="tablegen">' not in index.read_bytes():
            return
        found = {folder.name: read_manifest(folder) for folder in sorted(output.iterdir())}
        books = [
            own["book"] | {"files": own["files"]}
            for name, own in found.items()
            if own.get("book", {}).get("name") == name
        ]
        save(index, render("site/shelf.html", books=books).encode())


def _possible(formats: Sequence[str], folders: Sequence[Path], reason: str) -> Sequence[str]:
    """`reason` is why there can be no PDF, if so. A book is not stripped of its PDF unasked."""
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
    """Preparing every job first has checked every config before anything is written."""
    names = [job.name for job in jobs]
    if len({name.lower() for name in names}) < len(names):
        raise InputError("two of the configs have the same name, and would build the same folder")
    output = absolute(output)
    for name in names:
        check_replaceable(output / name)
    with_pdf, large = bool(jobs) and "pdf" in formats, sum(job.pages for job in jobs) > _SMALL
    with workers(large, get_ready if with_pdf else None) as submit, ExitStack() as stack:
        no_pdf = submit(why_no_pdf).result if with_pdf else str
        possible = cache(lambda: _possible(formats, [output / name for name in names], no_pdf()))
        before: Iterator[None] = iter(())
        for job in jobs:
            steps = stack.enter_context(closing(_publish(job, output, possible, submit, progress)))  # type: ignore[type-var]
            try:
                next(steps)
            except InputError:
                next(before, None)  # a fault in this book is no reason to lose the last
                raise
            next(before, None)
            before = steps
        next(before, None)
    if not jobs:
        write_shelf(output)
    if no_pdf():
        raise BuildError(f"Every format but the PDF was written into {output}. {no_pdf()}")
    return [output / name for name in names]


def build(config: str | Path, output: str | Path = "output", formats: str | Sequence[str] | None = None) -> Path:
    """Build the book of `NAME.toml` into `output/NAME/`, and return that folder.

    `formats` are any of pdf, html, xlsx and csv; all by default.
    """
    job = prepare(config)
    for text in job.warnings:
        warnings.warn(text, stacklevel=2)
    build_all([job], Path(output), formats=read_formats(formats))
    return Path(output) / job.name
