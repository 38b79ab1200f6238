"""One book, from its job to a published folder."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd

from ..memory import give_back
from ..render.book.pagination import paginate
from ..render.book.pdf import batches, bind, draw_pages, without_tables
from ..render.book.site import site_files
from ..render.formats.csv_files import csv_data, csv_names
from ..render.formats.document import Book
from .book_index import write_book_index
from .book_job import Job, Progress
from .edition import Edition, new_edition
from .workbook_job import workbook_of
from .workers import Submit, packed


def _add_site_and_data(edition: Edition, book: Book, formats: Sequence[str]) -> None:
    data_files = csv_names(book) if "csv" in formats else {}
    beside = [f"{book.imprint.name}.{kind}" for kind in ("pdf", "xlsx") if kind in formats] + list(data_files)
    for file, frame in data_files.items():
        edition.add(file, csv_data(frame))
    for file, data in site_files(book, beside) if "html" in formats else ():
        edition.add(file, data)


def publish(
    job: Job, output: Path, possible: Callable[[], Sequence[str]], submit: Submit, apart: Submit, progress: Progress
) -> Iterator[None]:
    """It pauses once the workers have the book, so that the next can be worked out meanwhile.

    `possible` gives the formats, once a worker has found whether it can write PDF. `apart` takes the workbook.
    """
    name = job.name
    with new_edition(output / name, lambda: progress(name, "waiting for another build", 0)) as edition:
        progress(name, "calculating", 0)
        book, formats = job.make(), possible()
        if job.reading.columns:
            book = replace(book, flat=book.flat | {"Columns read": pd.DataFrame(job.reading.as_rows())})
        pages = paginate(book) if "pdf" in formats else []
        drawn = [submit(draw_pages, *batch) for batch in batches(book, pages)]
        workbook = [apart(packed(workbook_of, replace(book, finder=None, by_beam=[])))] if "xlsx" in formats else []
        give_back()
        progress(name, "writing the site", 0.05)
        _add_site_and_data(edition, book, formats)
        book = without_tables(book)
        give_back()  # or this book's frames would still be held while the next is worked out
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
    write_book_index(output)
    progress(name, f"{len(pages)} pages" if pages else "done", 1)
