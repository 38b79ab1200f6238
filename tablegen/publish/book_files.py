"""One book, from its job to a published folder."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import pandas as pd

from ..errors import InputError
from ..render.book.pagination import Page, paginate
from ..render.book.pdf import batches, bind, draw_pages, without_tables
from ..render.book.site import site_files
from ..render.formats.csv_files import csv_data, csv_names
from ..render.formats.document import Book
from .book_index import write_book_index
from .book_job import Job, Progress
from .edition import Edition, new_edition
from .files import plainly
from .workbook_job import SELECTOR, workbooks_of
from .workers import Submit, packed


def _add_site_and_data(edition: Edition, book: Book, formats: Sequence[str]) -> None:
    data_files = csv_names(book) if "csv" in formats else {}
    beside = [f"{book.imprint.name}.{kind}" for kind in ("pdf", "xlsx") if kind in formats] + list(data_files)
    if "xlsx" in formats and book.choose:
        beside.append(f"{book.imprint.name}{SELECTOR}")
    for file, frame in data_files.items():
        edition.add(file, csv_data(frame))
    for file, data in site_files(book, beside) if "html" in formats else ():
        edition.add(file, data)


@dataclass(frozen=True)
class Workshop:
    """What the books of one build share."""

    output: Path
    formats: Callable[[], Sequence[str]]  # it waits until a worker has found whether it can write PDF
    draw: Submit  # takes the pages
    write_workbook: Submit
    progress: Progress


class BookInHand:
    """One book that is being built. It is in two steps so that the next can be worked out while this is drawn.

    Closing `open_edition` before `finish` abandons the book, and leaves its last edition as it was.
    """

    def __init__(self, job: Job, workshop: Workshop) -> None:
        self.open_edition = ExitStack()
        self._job, self._workshop = job, workshop
        self._pages: list[Page] = []
        self._drawn: list[Future[bytes]] = []
        self._workbooks: Future[dict[str, bytes]] | None = None

    def _report(self, doing: str, share: float) -> None:
        self._workshop.progress(self._job.name, doing, share)

    def start(self) -> None:
        """Work out the book, hand its pages and workbook to the workers, and write its site and data files."""
        job, workshop = self._job, self._workshop
        edition = new_edition(workshop.output / job.name, lambda: self._report("waiting for another build", 0))
        self._edition = self.open_edition.enter_context(edition)
        with plainly(self._edition.folder):
            self._report("calculating", 0)
            book, formats = job.make(), workshop.formats()
            if job.reading.columns:
                book = replace(book, flat=book.flat | {"Columns read": pd.DataFrame(job.reading.as_rows())})
            if "pdf" in formats:
                self._pages = paginate(book)
                self._drawn = [workshop.draw(draw_pages, *batch) for batch in batches(book, self._pages)]
            if "xlsx" in formats:
                self._workbooks = workshop.write_workbook(
                    packed(workbooks_of, replace(book, finder=None, selection=[]))
                )
            self._report("writing the site", 0.05)
            _add_site_and_data(self._edition, book, formats)
        self._cover = without_tables(book)  # so that its frames are not held while the next book is worked out

    def _drawn_parts(self) -> Iterator[bytes]:
        for count, batch in enumerate(self._drawn):
            self._report(f"drawing {len(self._pages)} pages", 0.1 + 0.85 * count / len(self._drawn))
            yield batch.result()

    def finish(self) -> None:
        """Wait for the workers, bind the PDF, and publish the edition."""
        job, edition = self._job, self._edition
        with self.open_edition:
            for ending, data in self._workbooks.result().items() if self._workbooks else ():
                edition.add(f"{job.name}{ending}", data)
            if self._pages:
                edition.add(f"{job.name}.pdf", bind(self._cover, self._pages, self._drawn_parts()))
            formats = list(self._workshop.formats())
            edition.publish({"book": asdict(self._cover.imprint), "inputs": job.inputs, "formats": formats})
        write_book_index(self._workshop.output)
        self._report(f"{len(self._pages)} pages" if self._pages else "done", 1)


def build_in_turn(jobs: Sequence[Job], workshop: Workshop) -> None:
    """Build each book. The workers draw one while this process works out the next, or they would idle meanwhile."""
    previous: BookInHand | None = None
    with ExitStack() as stack:
        for job in jobs:
            book = BookInHand(job, workshop)
            stack.enter_context(book.open_edition)
            try:
                book.start()
            except InputError:
                if previous:
                    previous.finish()  # a fault in this book is no reason to lose the last
                raise
            if previous:
                previous.finish()
            previous = book
        if previous:
            previous.finish()
