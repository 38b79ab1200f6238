"""The book as a PDF: pages drawn a few at a time, then bound with links and bookmarks."""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from jinja2 import Template

from ..formats.document import Book
from ..formats.pdf import as_bytes, joined, to_pdf, why_no_pdf
from ..formats.templating import new_environment
from ..formats.words import wording
from .pagination import Page

if TYPE_CHECKING:
    from pypdf import PdfWriter
    from pypdf.generic import IndirectObject

STYLES = ("base.css", "book/print.css")
# Bounds WeasyPrint's memory, however long the book.
_PAGES_AT_ONCE = 16
_FEWEST_AT_ONCE = 3


def without_tables(book: Book) -> Book:
    """The book with only what its cover and the foot of a page need."""
    return Book(book.imprint, book.scope, book.drawing, [], [], {})


def batches(book: Book, pages: list[Page]) -> list[tuple[Book, list[Page], int]]:
    """Arguments for `draw_pages`, each small enough to send to another process.

    They shrink towards the end, so that the workers finish together.
    """
    cover = without_tables(book)
    left = pages
    found = []
    while left:
        count = min(max(len(left) // 3, _FEWEST_AT_ONCE), _PAGES_AT_ONCE)
        found.append((cover, left[:count], len(pages)))
        left = left[count:]
    return found


@cache
def _template() -> Template:
    return new_environment(words=wording()).get_template("book/print.html")


def get_ready() -> None:
    """Load WeasyPrint, the template and the fonts in a worker, while the book is still being worked out."""
    if not why_no_pdf():
        _template()
        to_pdf("<p>Fonts <b>load</b>", STYLES)


def draw_pages(book: Book, pages: list[Page], total: int) -> bytes:
    """A run of the book's pages as a PDF. `total` is the number in the whole book."""
    html = _template().render(book=book, pages=pages, total=total)
    return to_pdf(html, STYLES, len(pages), must_fit=("page",), first_page=pages[0].number)


def _resolve_links(writer: "PdfWriter") -> None:
    """Point each link at its page. It was drawn as a link to "page:N", since that may be in another batch."""
    from pypdf.generic import ArrayObject, NameObject  # the workers need not load it

    for page in writer.pages:
        for annotation in page.annotations or []:
            link = annotation.get_object()
            target = writer.pages[int(link.pop("/A")["/URI"].removeprefix("page:")) - 1]
            link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])


def _bookmarks(page: Page) -> list[tuple[str, str]]:
    """The page's bookmarks, each as (its title, the title that it goes under or "")."""
    words = wording()["book"]
    if page.prose:
        return [(page.prose.title, "")]
    if page.number == 2:
        return [(words["contents"], "")]
    if not page.section:
        return []
    if page.section.key == "selection":
        return [(beam, words["by_beam"]) for beam in page.opens]
    if page.section.key in ("strengthening", "stiffness"):
        return [(chapter, "") for chapter in page.opens]
    return [(page.section.title, chapter) for chapter in page.opens]


def bind(book: Book, pages: list[Page], parts: Iterable[bytes]) -> bytes:
    """The drawn batches as one PDF, with its links and bookmarks."""
    writer = joined(parts, book.imprint.title, book.imprint.edition)
    _resolve_links(writer)
    parents: dict[str, IndirectObject] = {}
    for index, page in enumerate(pages):
        for title, under in _bookmarks(page):
            if under and under not in parents:
                parents[under] = writer.add_outline_item(title=under, page_number=index, is_open=False)
            writer.add_outline_item(title=title, page_number=index, parent=parents.get(under))
    writer.page_mode = "/UseOutlines"
    return as_bytes(writer)
