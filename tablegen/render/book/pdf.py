"""The book as a PDF: pages drawn a few at a time, then bound with links and bookmarks."""

from collections.abc import Sequence
from dataclasses import replace

from pypdf.generic import ArrayObject, NameObject

from ..formats.document import Book
from ..formats.pdf import as_bytes, joined, to_pdf
from ..wording import render
from .pagination import Page

STYLES = ("base.css", "book/print.css")
# Bounds WeasyPrint's memory, however long the book.
_PAGES_AT_ONCE = 16


def batches(book: Book, pages: list[Page]) -> list[tuple[Book, list[Page], int]]:
    """Arguments for `draw_pages`, each small enough to send to another process."""
    cover = replace(book, chapters=[], flat={}, finder=None, prose=[])
    return [
        (cover, pages[first : first + _PAGES_AT_ONCE], len(pages)) for first in range(0, len(pages), _PAGES_AT_ONCE)
    ]


def draw_pages(book: Book, pages: list[Page], total: int) -> bytes:
    return to_pdf(render("book/print.html", book=book, pages=pages, total=total), STYLES, len(pages))


def bind(book: Book, pages: list[Page], parts: Sequence[bytes]) -> bytes:
    writer = joined(parts, book.imprint.title, book.imprint.edition)
    chapters = {}
    for index, page in enumerate(pages):
        if page.contents is not None:
            # The contents point at pages of other batches, and so were drawn as links to "page:N".
            for link in (annotation.get_object() for annotation in writer.pages[index].annotations or []):
                target = writer.pages[int(link.pop("/A")["/URI"].removeprefix("page:")) - 1]
                link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])
        if page.prose or page.number == 2:
            writer.add_outline_item(title=page.prose.title if page.prose else "Contents", page_number=index)
        if page.section and page.opens:
            if page.chapter not in chapters:
                chapters[page.chapter] = writer.add_outline_item(title=page.chapter, page_number=index, is_open=False)
            writer.add_outline_item(title=page.section.title, page_number=index, parent=chapters[page.chapter])
    writer.page_mode = "/UseOutlines"
    return as_bytes(writer)
