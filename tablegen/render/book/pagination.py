"""Cutting a book into pages. Sizes are CSS pixels, read from templates/book/print.css."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ... import limits
from ...runs import in_runs
from ..formats.css_sizes import css_size, whole_css_size
from ..formats.document import Book, Chapter, ChapterPart, PrintedRow, Prose
from ..formats.metrics import wrapped
from ..formats.svg import height_of_svg
from ..formats.words import wording
from .table_lines import GAP, PRINT_CSS, WIDTH, Piece, across_page

HEIGHT = whole_css_size(PRINT_CSS, "page-height")
_CONTENTS_PER_PAGE = 27
_BEAMS_PER_PAGE = 140
_SMALL_FONT = css_size(PRINT_CSS, "legend-font")
_SMALL_LINE = whole_css_size(PRINT_CSS, "legend-line")
_LEAST_ROWS = 9  # that are worth starting at the foot of a page

# A title, its summary, and the page on which each of its sections starts; under "" if it has no sections.
ContentsLine = tuple[str, str, dict[str, int]]


@dataclass
class Page:
    """One page of the book: tables, prose, contents or a list of beams; or, with none of them, the cover."""

    number: int = 0
    chapters: list[str] = field(default_factory=list)  # the titles of those that it holds
    summary: str = ""
    section: ChapterPart | None = None  # without its tables
    opens: list[str] = field(default_factory=list)  # the chapters whose section starts here
    pieces: list[Piece] = field(default_factory=list)
    room: int = 0
    prose: Prose | None = None
    contents: list[ContentsLine] | None = None
    beams: list[tuple[str, int]] | None = None

    @property
    def facts(self) -> list[str]:
        """The lines under the drawing, on the page where a section opens."""
        return fact_lines(self.section) if self.section and self.opens else []

    @property
    def legend(self) -> list[str]:
        """The lines under the tables."""
        return legend_lines(self.section) if self.section else []

    @property
    def title(self) -> str:
        """The heading: the page's chapter, or its first and last."""
        if not self.chapters:
            return ""
        first = self.chapters[0]
        last = self.chapters[-1]
        return first if first == last else wording()["book"]["first_to_last"].format(first=first, last=last)


def rows_that_fit(rows: list[PrintedRow], most: int) -> int:
    """How many of the rows to take: at most `most`, without parting a row from its further lines."""
    count = min(most, len(rows))
    while 0 < count < len(rows) and rows[count].minor:
        count -= 1
    return max(count, 0)


def _small_lines(paragraphs: Iterable[str]) -> list[str]:
    return [line for text in paragraphs for line in wrapped(text, WIDTH / _SMALL_FONT - 1.5)]


def fact_lines(section: ChapterPart) -> list[str]:
    """The section's facts, wrapped to the page. Each way of strengthening starts a line."""
    return _small_lines(section.facts if section.key == "strengthening" else [" ".join(section.facts)])


def legend_lines(section: ChapterPart) -> list[str]:
    """The section's legend and footnotes, wrapped to the page."""
    notes = "; ".join(f"({letter}) {text}" for letter, text in section.notes.items())
    return _small_lines([*section.legend, f"{notes}."] if notes else section.legend)


def _legend_height(section: ChapterPart) -> int:
    return _SMALL_LINE * len(legend_lines(section)) + GAP


def _section_pages(chapter: Chapter, section: ChapterPart) -> list[Page]:
    """The pages of one section. A few rows are not left on a page of their own if closer lines will take them in."""
    pieces = [piece for table in section.tables for piece in across_page(table)]
    pages = list(_laid_out(chapter, section, pieces))
    if len(pages) == 1 or sum(len(piece.table.rows) for piece in pages[-1].pieces) >= _LEAST_ROWS:
        return pages
    tight_pages = list(_laid_out(chapter, section, [replace(piece, tight=True) for piece in pieces]))
    return tight_pages if len(tight_pages) < len(pages) else pages


def _laid_out(chapter: Chapter, section: ChapterPart, pieces: list[Piece]) -> Iterator[Page]:
    """The pieces on as many pages as they need, under the section's drawing and facts."""
    full = HEIGHT - _legend_height(section)
    opening = height_of_svg(section.drawing)
    if section.facts:
        opening += _SMALL_LINE * len(fact_lines(section)) + GAP
    page = Page(0, [chapter.title], chapter.summary, replace(section, tables=[]), [chapter.title], room=full - opening)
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
                page = replace(page, opens=[], pieces=[], room=full)
    yield page


def _pages_of(chapter: Chapter, sections: Iterable[ChapterPart]) -> list[Page]:
    """The pages of those sections of the chapter, each starting a new page."""
    return [page for section in sections for page in _section_pages(chapter, section)]


def _shared_page(upper: Page, lower: Page) -> Page | None:
    """One page that holds the tables of both; None if their legends differ or there is no room."""
    if not (upper.section and lower.section and upper.opens) or upper.section.legend != lower.section.legend:
        return None
    section = replace(upper.section, notes=upper.section.notes | lower.section.notes)
    needed = sum(piece.height for piece in lower.pieces) + _legend_height(section) - _legend_height(upper.section)
    if needed > upper.room:
        return None
    return Page(
        chapters=upper.chapters + lower.chapters,
        section=section,
        opens=upper.opens + lower.opens,
        pieces=upper.pieces + lower.pieces,
        room=upper.room - needed,
    )


def _packed(chapters: Iterable[Chapter]) -> list[Page]:
    """The pages of the chapters, where one that is short enough shares the page of the one before."""
    pages: list[Page] = []
    for chapter in chapters:
        chapter_pages = _pages_of(chapter, chapter.sections)
        shared = _shared_page(pages[-1], chapter_pages[0]) if pages and len(chapter_pages) == 1 else None
        if shared:
            pages[-1] = shared
        else:
            pages += chapter_pages
            limits.enforce(len(pages), limits.PAGES, "pages", limits.NARROW)
    return pages


def _front_parts(book: Book, by_beam: list[Page]) -> list[tuple[str, list[Page]]]:
    """The title and pages of each part between the contents and the chapters: prose, selection and strengthening."""
    parts = [(prose.title, [Page(prose=prose)]) for prose in book.prose]
    if by_beam:
        parts.append((wording()["book"]["by_beam"], by_beam))
        if book.strengthening:
            parts.append((book.strengthening.title, _packed([book.strengthening])))
    return parts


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
        lines.append((chapter.title, chapter.summary, starts))
    if appendix:
        lines.append((appendix[0].title, "", {"": appendix[0].number}))
    return lines


def _beam_lines(by_beam: list[Page]) -> list[tuple[str, int]]:
    """Each beam, with the number that its first selection page has so far."""
    return [(title, page.number) for page in by_beam for title in page.opens]


def _with_links(piece: Piece, starts: dict[str, int]) -> Piece:
    """The piece, with each row that names a chapter given that chapter's page as its link and its last cell."""
    rows = []
    for row in piece.table.rows:
        if row.link:
            number = str(starts.get(row.link, ""))
            row = replace(row, cells=[*row.cells[:-1], number or "–"], link=number)
        rows.append(row)
    return piece.with_rows(rows, piece.table.caption)


def _link_to_chapters(by_beam: list[Page], chapters: list[tuple[Chapter, list[Page]]]) -> None:
    """Point each plate on the selection pages at its chapter, once the pages are numbered."""
    starts = {chapter.title: pages[0].number for chapter, pages in chapters}
    for page in by_beam:
        page.pieces = [_with_links(piece, starts) for piece in page.pieces]


def paginate(book: Book) -> list[Page]:
    """Every page of the book, numbered. The first is the cover."""
    by_beam = [] if "selection" in book.left_out else _packed(book.by_beam)
    front = _front_parts(book, by_beam)
    chapters = _printed_chapters(book)
    appendix = _appendix(book)

    # The lists of beams and the contents take pages too, so they are counted first and filled in after numbering.
    beam_lists = [Page() for _ in in_runs(_beam_lines(by_beam), _BEAMS_PER_PAGE)]
    contents = [Page() for _ in in_runs(_contents_lines(front, chapters, appendix), _CONTENTS_PER_PAGE)]
    pages = [Page(), *beam_lists, *contents]
    for _, part_pages in (*front, *chapters):
        pages += part_pages
    pages += appendix
    limits.enforce(len(pages), limits.PAGES, "pages", limits.NARROW)
    for number, page in enumerate(pages, 1):
        page.number = number

    for page, beams in zip(beam_lists, in_runs(_beam_lines(by_beam), _BEAMS_PER_PAGE), strict=True):
        page.beams = beams
    lines = _contents_lines(front, chapters, appendix)
    for page, listed in zip(contents, in_runs(lines, _CONTENTS_PER_PAGE), strict=True):
        page.contents = listed
    _link_to_chapters(by_beam, chapters)
    return pages
