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
from .selection_pages.layout import LINE, PageLayout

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
    selection = {"selection_words": wording("book/selection.toml"), "layout_of": PageLayout, "line_height": LINE}
    return new_environment(words=wording(), **selection).get_template("book/print.html")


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


def _bookmark(page: Page) -> tuple[str, ...]:
    """The title of the page's bookmark, after those that it goes under; nothing if it has none."""
    words = wording()["book"]
    if page.prose:
        return (page.prose.title,)
    if page.number == 2:
        return (words["contents"],)
    if page.beams:
        return (words["selection_part"].format(part=page.summary),)
    if page.selection and page.opens:
        return words["selection_part"].format(part=page.selection.part), page.selection.beam
    if not (page.section and page.opens):
        return ()
    if page.section.key == "strengthening":
        return words["strengthening"], page.title
    return (page.title,) if page.section.key == "stiffness" else (page.title, page.section.title)


def bind(book: Book, pages: list[Page], parts: Iterable[bytes]) -> bytes:
    """The drawn batches as one PDF, with its links and bookmarks."""
    writer = joined(parts, book.imprint.title, book.imprint.edition)
    _resolve_links(writer)
    made: dict[tuple[str, ...], IndirectObject] = {}
    for index, page in enumerate(pages):
        titles = _bookmark(page)
        for path in (titles[:depth] for depth in range(1, len(titles) + 1)):
            if path not in made:
                made[path] = writer.add_outline_item(
                    title=path[-1], page_number=index, parent=made.get(path[:-1]), is_open=False
                )
    writer.page_mode = "/UseOutlines"
    return as_bytes(writer)
