"""Cutting a book into pages. Sizes are CSS pixels, read from templates/book/print.css."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ... import limits
from ...runs import in_runs
from ..formats.css_sizes import css_size, whole_css_size
from ..formats.document import Book, Chapter, ChapterPart, PrintedRow, Prose
from ..formats.metrics import wrapped
from ..formats.svg import height_of_svg
from ..wording import wording
from .table_lines import GAP, PRINT_CSS, WIDTH, Piece, across_page

HEIGHT = whole_css_size(PRINT_CSS, "page-height")
_CONTENTS_PER_PAGE, _BEAMS_PER_PAGE = 27, 140
_SMALL_FONT = css_size(PRINT_CSS, "legend-font")
_SMALL_LINE = whole_css_size(PRINT_CSS, "legend-line")
_LEAST_ROWS = 9  # that are worth starting at the foot of a page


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
    contents: list[tuple[str, str, dict[str, int]]] | None = None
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
        first, last = self.chapters[0], self.chapters[-1]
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
    return _small_lines([*section.legend, notes and f"{notes}."])


def _legend_height(section: ChapterPart) -> int:
    return _SMALL_LINE * len(legend_lines(section)) + GAP


def _section_pages(chapter: Chapter, section: ChapterPart) -> list[Page]:
    """The pages of one section. A few rows are not left on a page of their own if closer lines will take them in."""
    pieces = [piece for table in section.tables for piece in across_page(table)]
    pages = list(_laid_out(chapter, section, pieces))
    if len(pages) == 1 or sum(len(piece.table.rows) for piece in pages[-1].pieces) >= _LEAST_ROWS:
        return pages
    return min(pages, list(_laid_out(chapter, section, [replace(piece, tight=True) for piece in pieces])), key=len)


def _laid_out(chapter: Chapter, section: ChapterPart, pieces: list[Piece]) -> Iterator[Page]:
    full = HEIGHT - _legend_height(section)
    facts = _SMALL_LINE * len(fact_lines(section)) + GAP * bool(section.facts)
    opening = height_of_svg(section.drawing) + facts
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
                rows, page.room = rows[count:], page.room - page.pieces[-1].height
            if rows:
                yield page
                page = replace(page, opens=[], pieces=[], room=full)
    yield page


def _packed(chapters: Iterable[Chapter]) -> list[Page]:
    """A chapter that is short enough shares the page of the one before."""
    pages: list[Page] = []
    for chapter in chapters:
        own = [page for section in chapter.sections for page in _section_pages(chapter, section)]
        last, first = pages[-1] if pages else None, own[0]
        if (
            last
            and last.section
            and first.section
            and len(own) == 1
            and last.opens
            and last.section.legend == first.section.legend
        ):
            shared = replace(last.section, notes=last.section.notes | first.section.notes)
            needed = sum(piece.height for piece in first.pieces) + _legend_height(shared) - _legend_height(last.section)
            if needed <= last.room:
                both = {name: getattr(last, name) + getattr(first, name) for name in ("chapters", "opens", "pieces")}
                pages[-1] = replace(last, section=shared, summary="", room=last.room - needed, **both)
                continue
        pages += own
        limits.enforce(len(pages), limits.PAGES, "pages", limits.NARROW)
    return pages


def _appendix(book: Book) -> list[Page]:
    """Every chapter's stiffness, run on."""
    if not book.stiffness or "stiffness" in book.left_out:
        return []
    own = [section for chapter in book.chapters for section in chapter.sections if section.key == "stiffness"]
    shared = book.stiffness.sections[0]
    tables = [table for section in (shared, *own) for table in section.tables]
    return _section_pages(book.stiffness, replace(shared, tables=tables))


def _with_links(piece: Piece, starts: dict[str, int]) -> Piece:
    rows = [
        replace(row, cells=[*row.cells[:-1], str(starts.get(row.link, "–"))], link=str(starts.get(row.link, "")))
        if row.link
        else row
        for row in piece.table.rows
    ]
    return piece.with_rows(rows, piece.table.caption)


def paginate(book: Book) -> list[Page]:
    """Every page of the book, numbered. The first is the cover."""
    by_beam = [] if "selection" in book.left_out else _packed(book.by_beam)
    schemes = _packed([book.strengthening]) if book.strengthening and by_beam else []
    chapters: list[tuple[Chapter, list[Page]]] = []
    for chapter in book.chapters:
        printed = [section for section in chapter.sections if section.key not in {*book.left_out, "stiffness"}]
        chapters += [(chapter, [page for section in printed for page in _section_pages(chapter, section)])] * bool(
            printed
        )
        limits.enforce(sum(len(own) for _, own in chapters[-1:]) + len(chapters), limits.PAGES, "pages", limits.NARROW)
    prose, appendix = [Page(prose=text) for text in book.prose], _appendix(book)
    parts = [(page.prose.title, [page]) for page in prose if page.prose]
    parts += [
        (title, own)
        for title, own in (
            (wording()["book"]["by_beam"], by_beam),
            ("".join(page.title for page in schemes[:1]), schemes),
        )
        if own
    ]
    beams = [(title, page) for page in by_beam for title in page.opens]
    beam_lists = [Page(beams=[]) for _ in in_runs(beams, _BEAMS_PER_PAGE)]
    contents = [Page(contents=[]) for _ in range(0, len(parts) + len(chapters) + bool(appendix), _CONTENTS_PER_PAGE)]
    pages = [
        Page(),
        *beam_lists,
        *contents,
        *prose,
        *by_beam,
        *schemes,
        *(page for _, own in chapters for page in own),
        *appendix,
    ]
    limits.enforce(len(pages), limits.PAGES, "pages", limits.NARROW)
    for number, page in enumerate(pages, 1):
        page.number = number

    lines = [(title, "", {"": own[0].number}) for title, own in parts]
    lines += [
        (c.title, c.summary, {page.section.title: page.number for page in own if page.opens and page.section})
        for c, own in chapters
    ]
    lines += [(page.title, "", {"": page.number}) for page in appendix[:1]]
    for page, listed in zip(contents, in_runs(lines, _CONTENTS_PER_PAGE), strict=True):
        page.contents = listed
    for page, named in zip(beam_lists, in_runs(beams, _BEAMS_PER_PAGE), strict=True):
        page.beams = [(title, own.number) for title, own in named]
    starts = {chapter.title: own[0].number for chapter, own in chapters}
    for page in by_beam:
        page.pieces = [_with_links(piece, starts) for piece in page.pieces]
    return pages
