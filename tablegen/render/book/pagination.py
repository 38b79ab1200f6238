"""Cutting a book into pages. Sizes are CSS pixels, read from templates/book/print.css."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from ... import limits
from ...runs import in_runs
from ..formats.css_sizes import css_size, whole_css_size
from ..formats.document import Book, Chapter, ChapterPart, PrintedRow, Prose
from ..formats.metrics import wrapped
from ..formats.selection_page import SelectionPage
from ..formats.svg import height_of_svg
from ..formats.words import wording
from .selection_pages.layout import sheets_of
from .table_lines import GAP, PRINT_CSS, WIDTH, Piece, across_page

HEIGHT = whole_css_size(PRINT_CSS, "page-height")
_CONTENTS_PER_PAGE = 27
_BEAMS_PER_PAGE = 140
_SMALL_FONT = css_size(PRINT_CSS, "legend-font")
_SMALL_LINE = whole_css_size(PRINT_CSS, "legend-line")
_LEAST_ROWS = 9  # that are worth starting at the foot of a page
_ROWS_FOR_A_PAGE = 20  # fewer would leave it nearly empty

# A title, its summary, and the page on which each of its sections starts; under "" if it has no sections.
ContentsLine = tuple[str, str, dict[str, int]]


@dataclass
class Page:
    """One page of the book: tables, a selection page, prose, contents or a list of beams; or else the cover."""

    number: int = 0
    title: str = ""
    summary: str = ""
    section: ChapterPart | None = None  # without its tables
    opens: bool = False  # its section, or its selection page, starts here
    slug: str = ""  # by which links find it
    pieces: list[Piece] = field(default_factory=list)
    room: int = 0
    prose: Prose | None = None
    contents: list[ContentsLine] | None = None
    beams: list[tuple[str, int]] | None = None
    selection: SelectionPage | None = None
    numbers: dict[str, int] = field(default_factory=dict)  # of the pages that it links to, by their slugs

    @property
    def facts(self) -> list[str]:
        """The lines under the drawing, on the page where a section opens."""
        return fact_lines(self.section) if self.section and self.opens else []

    @property
    def legend(self) -> list[str]:
        """The lines under the tables."""
        return legend_lines(self.section) if self.section else []


def rows_that_fit(rows: list[PrintedRow], most: int) -> int:
    """How many of the rows to take: at most `most`, without parting a row from its further lines."""
    count = min(most, len(rows))
    while 0 < count < len(rows) and rows[count].minor:
        count -= 1
    return max(count, 0)


def _small_lines(paragraphs: Iterable[str]) -> list[str]:
    return [line for text in paragraphs for line in wrapped(text, WIDTH / _SMALL_FONT - 1.5)]


def fact_lines(section: ChapterPart) -> list[str]:
    """The section's facts, wrapped to the page. Each starts a line."""
    return _small_lines(section.facts)


def legend_lines(section: ChapterPart) -> list[str]:
    """The section's legend and footnotes, wrapped to the page."""
    notes = "; ".join(f"({letter}) {text}" for letter, text in section.notes.items())
    return _small_lines([*section.legend, f"{notes}."] if notes else section.legend)


def _legend_height(section: ChapterPart) -> int:
    return _SMALL_LINE * len(legend_lines(section)) + GAP


def _rows_on(page: Page) -> int:
    return sum(len(piece.table.rows) for piece in page.pieces)


def _section_pages(chapter: Chapter, section: ChapterPart) -> list[Page]:
    """The pages of one section. A few rows are not left on a page of their own.

    Closer lines may take them in. If not, the pages before them give up some of theirs.
    """
    pieces = [piece for table in section.tables for piece in across_page(table)]
    pages = list(_laid_out(chapter, section, pieces))
    if len(pages) == 1 or _rows_on(pages[-1]) >= _ROWS_FOR_A_PAGE:
        return pages
    for closer in (1, 2, 3):
        fewer = list(_laid_out(chapter, section, [replace(piece, closer=closer) for piece in pieces]))
        if len(fewer) < len(pages):
            return fewer
    unused = (_ROWS_FOR_A_PAGE - _rows_on(pages[-1])) * pieces[-1].line // (len(pages) - 1)
    shared = list(_laid_out(chapter, section, pieces, unused))
    return shared if len(shared) == len(pages) else pages


def _laid_out(chapter: Chapter, section: ChapterPart, pieces: list[Piece], unused: int = 0) -> Iterator[Page]:
    """The pieces on as many pages as they need, under the drawing and facts. Each page leaves `unused` pixels."""
    full = HEIGHT - _legend_height(section) - unused
    opening = height_of_svg(section.drawing)
    if section.facts:
        opening += _SMALL_LINE * len(fact_lines(section)) + GAP
    page = Page(
        0, chapter.heading, chapter.summary, replace(section, tables=[]), True, chapter.slug, room=full - opening
    )
    for piece in pieces:
        rows = piece.table.rows
        while rows:
            count = rows_that_fit(rows, (page.room - piece.overhead) // piece.line)
            # A short table is not broken just to fill the foot of a page.
            keep_whole = count < len(rows) and page.pieces and (piece.height <= full / 3 or count < _LEAST_ROWS)
            if count and not keep_whole:
                caption = piece.table.caption
                if rows is not piece.table.rows:
                    caption = wording()["book"]["continued"].format(caption=caption)
                page.pieces.append(piece.with_rows(rows[:count], caption))
                page.room -= page.pieces[-1].height
                rows = rows[count:]
            if rows:
                yield page
                page = replace(page, opens=False, pieces=[], room=full)
    yield page


def _pages_of(chapter: Chapter, sections: Iterable[ChapterPart]) -> list[Page]:
    """The pages of those sections of the chapter, each starting a new page."""
    return [page for section in sections for page in _section_pages(chapter, section)]


def _printed_chapters(book: Book) -> list[tuple[Chapter, list[Page]]]:
    """Each chapter that has something to print, with its pages. Stiffness is kept for the appendix."""
    chapters = []
    for chapter in book.chapters:
        printed = [section for section in chapter.sections if section.key not in {*book.left_out, "stiffness"}]
        if printed:
            pages = _pages_of(chapter, printed)
            chapters.append((chapter, pages))
            limits.enforce(len(pages) + len(chapters), limits.PAGES, "pages", limits.NARROW)
    return chapters


def _appendix(book: Book) -> list[Page]:
    """The pages of every chapter's stiffness, run on."""
    if not book.stiffness or "stiffness" in book.left_out:
        return []
    of_chapters = [section for chapter in book.chapters for section in chapter.sections if section.key == "stiffness"]
    shared = book.stiffness.sections[0]
    tables = [table for section in (shared, *of_chapters) for table in section.tables]
    return _section_pages(book.stiffness, replace(shared, tables=tables))


def _contents_lines(
    front: list[tuple[str, list[Page]]], chapters: list[tuple[Chapter, list[Page]]], appendix: list[Page]
) -> list[ContentsLine]:
    """The lines of the contents, with the numbers that the pages have so far."""
    lines = [(title, "", {"": pages[0].number}) for title, pages in front]
    for chapter, pages in chapters:
        starts = {page.section.title: page.number for page in pages if page.opens and page.section}
        lines.append((chapter.heading, chapter.summary, starts))
    if appendix:
        lines.append((appendix[0].title, "", {"": appendix[0].number}))
    return lines


def _selection_parts(book: Book) -> dict[str, list[Page]]:
    """The selection pages, by the part of the book that they are in."""
    parts: dict[str, list[Page]] = {}
    for whole in () if "selection" in book.left_out else book.selection:
        sheets = enumerate(sheets_of(whole))
        parts.setdefault(whole.part, []).extend(
            Page(opens=not n, slug=whole.slug, selection=sheet) for n, sheet in sheets
        )
    return parts


def _first_page_of_each_beam(part: list[Page]) -> list[tuple[str, int]]:
    by_beam = groupby(part, lambda page: page.selection.beam if page.selection else "")
    return [(beam, next(pages).number) for beam, pages in by_beam]


def _link(pages: list[Page]) -> None:
    """Tell each selection page the numbers of the pages that it refers to."""
    numbers = {page.slug: page.number for page in reversed(pages) if page.slug}
    for page in pages:
        if shown := page.selection or (page.prose and page.prose.picture):
            targets = [*shown.chapters, *(link.target for link in (*shown.elsewhere, *shown.key))]
            page.numbers = {slug: numbers[slug] for slug in targets if slug in numbers}


def paginate(book: Book) -> list[Page]:
    """Every page of the book, numbered. The first is the cover."""
    words, parts = wording()["book"], _selection_parts(book)
    prose = [(text.title, [Page(prose=text)]) for text in book.prose if parts or not text.picture]
    # Each part opens with its list of beams. That and the contents are counted now, and filled in after numbering.
    lists = {
        title: [Page(summary=title) for _ in in_runs(_first_page_of_each_beam(part), _BEAMS_PER_PAGE)]
        for title, part in parts.items()
    }
    front = [*prose, *((words["selection_part"].format(part=title), lists[title] + parts[title]) for title in parts)]
    if parts and book.strengthening:
        drawn = [page for chapter in book.strengthening for page in _pages_of(chapter, chapter.sections)]
        front.append((words["strengthening"], drawn))
    chapters, appendix = _printed_chapters(book), _appendix(book)
    contents = [Page() for _ in in_runs(_contents_lines(front, chapters, appendix), _CONTENTS_PER_PAGE)]

    pages = [Page(), *contents, *(page for _, part in (*front, *chapters) for page in part), *appendix]
    limits.enforce(len(pages), limits.PAGES, "pages", limits.NARROW)
    for number, page in enumerate(pages, 1):
        page.number = number

    for title, part in parts.items():
        for page, beams in zip(lists[title], in_runs(_first_page_of_each_beam(part), _BEAMS_PER_PAGE), strict=True):
            page.beams = beams
    lines = _contents_lines(front, chapters, appendix)
    for page, listed in zip(contents, in_runs(lines, math.ceil(len(lines) / len(contents))), strict=True):
        page.contents = listed
    _link(pages)
    return pages
