"""Cutting a book into pages. Sizes are CSS pixels, and must agree with templates/book/print.css.

WeasyPrint spends over a millisecond on a table cell, so each row is set as one line of text with
tab stops. That needs the widths and page breaks settled here, beforehand.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ... import limits
from ...errors import InputError
from ...tables.plan import NARROW
from ..drawings.joint import HEIGHT as DRAWING_HEIGHT
from ..formats.document import Book, Chapter, Column, Prose, Row, Section, Table
from ..formats.metrics import ems, line_count
from ..formats.templating import spans

WIDTH, HEIGHT = 704, 958
CONTENTS_PER_PAGE = 24
_FONTS = (11.0, 10.5, 10.0, 9.5, 9.0, 8.6)
_WIDEST_COLUMN = 64
_CAPTION, _GAP = 19, 8
_SMALL_FONT, _SMALL_LINE = 9.5, 12
_HEAD_PADDING = 0.5  # ems
_FIGURE_SPACE = "\u2007"
_LEADING_DIGITS = re.compile(r"\d*")


@dataclass(frozen=True)
class Piece:
    """As much of a table as goes on one page, with its measurements."""

    table: Table
    font: float
    label_width: int
    column_width: int
    group_lines: int
    title_lines: int
    indents: list[int]  # for each column, the digits that its figures are padded to

    @property
    def line(self) -> int:
        return round(self.font * 1.34)

    @property
    def head_line(self) -> int:
        return round(self.font * 1.2)

    @property
    def head_height(self) -> int:
        return (self.group_lines + self.title_lines) * self.head_line + 7

    @property
    def overhead(self) -> int:
        return _CAPTION + self.head_height + _GAP

    @property
    def height(self) -> int:
        return self.overhead + self.line * len(self.table.rows)

    def left_of(self, column: int) -> int:
        return column * self.column_width + (self.label_width if column >= self.table.label_at else 0)

    def text(self, row: Row, start: int, stop: int) -> str:
        """Cells as one line, padded with figure spaces so that the units of each column line up."""
        pairs = zip(row.cells[start:stop], self.indents[start:stop], strict=True)
        return "\t".join(_FIGURE_SPACE * (indent - _digits(cell)) + cell for cell, indent in pairs)


def _digits(cell: str) -> int:
    """Figures before the point. A tick or dash counts as one; other text is not padded, and gets 99."""
    match = None if "/" in cell else _LEADING_DIGITS.match(cell)
    return (match and match.end()) or (1 if len(cell) == 1 else 99)


def _column_ems(table: Table) -> tuple[list[int], list[float]]:
    """For each column, the most digits before the point, and the width of its cells when so padded."""
    indents, widths = [], []
    for cells in map(set, zip(*(row.cells for row in table.rows), strict=True)):
        indents.append(max((count for cell in cells if (count := _digits(cell)) < 99), default=0))
        widths.append(max(ems(cell) + ems("0") * max(indents[-1] - _digits(cell), 0) for cell in cells))
    return indents, widths


def _longest_word(text: str) -> float:
    return max((ems(word, True) for word in text.split()), default=0.0)


def _measure(table: Table) -> Piece | None:
    """In the largest font at which the whole width fits; None if none does."""
    indents, widths = _column_ems(table)
    groups = spans(table.columns)
    headings = [_longest_word(column.title) for column in table.columns]
    headings += [_longest_word(group) / count for group, _, count in groups]
    needed = max(max(widths) + 0.42, max(headings) + _HEAD_PADDING)
    label = max(ems(row.label) + 0.72 * ems(f" {row.marks}") for row in table.rows)
    for font in _FONTS:
        label_width = math.ceil((max(label, ems(table.label_title, True)) + 0.9) * font)
        width = min((WIDTH - label_width) // len(table.columns), max(_WIDEST_COLUMN, math.ceil(needed * font)))
        if width >= needed * font:
            room = width / font
            spare = [int((room - used - 0.2) / 2 / ems("0")) for used in widths]
            centred = [indent + extra for indent, extra in zip(indents, spare, strict=True)]
            group_lines = max(
                line_count(group, room * count - _HEAD_PADDING, True) if group else 0 for group, _, count in groups
            )
            title_lines = max(line_count(column.title, room - _HEAD_PADDING, True) for column in table.columns)
            return Piece(table, font, label_width, width, group_lines, title_lines, centred)
    return None


def some_columns(table: Table, start: int, stop: int) -> Table:
    rows = [replace(row, cells=row.cells[start:stop]) for row in table.rows]
    return replace(table, columns=table.columns[start:stop], rows=rows, label_at=0)


def _across(table: Table) -> list[Piece]:
    """The table whole, or else in the fewest equal bands of columns that fit."""
    count = len(table.columns)
    if whole := _measure(table):
        return [whole]
    for bands in range(max(2, count // 30), count + 1):
        size = math.ceil(count / bands)
        pieces = [_measure(some_columns(table, start, start + size)) for start in range(0, count, size)]
        if all(pieces):
            return [piece for piece in pieces if piece]
    # Only a name too long for any page gets here; it is broken into words that will wrap.
    broken = [Column(*(re.sub(r"(\S{12})", r"\1 ", text) for text in (c.title, c.group))) for c in table.columns]
    if [(c.title.split(), c.group.split()) for c in broken] == [
        (c.title.split(), c.group.split()) for c in table.columns
    ]:
        raise InputError("a section's name is too wide for a page; shorten it")
    return _across(replace(table, columns=broken))


def rows_that_fit(rows: list[Row], most: int) -> int:
    """At most `most` rows, without parting a row from its further lines."""
    count = min(most, len(rows))
    while 0 < count < len(rows) and rows[count].minor:
        count -= 1
    return max(count, 0)


@dataclass
class Page:
    number: int = 0
    chapter: str = ""
    summary: str = ""
    section: Section | None = None  # without its tables
    opens: bool = False  # the section starts here
    pieces: list[Piece] = field(default_factory=list)
    prose: Prose | None = None
    contents: list[tuple[str, str, dict[str, int]]] | None = None


def _text_height(paragraphs: list[str]) -> int:
    return _SMALL_LINE * sum(line_count(text, WIDTH / _SMALL_FONT - 1.5) for text in paragraphs if text)


def _section_pages(chapter: Chapter, section: Section) -> Iterator[Page]:
    notes = " ".join(f"{letter} {text};  " for letter, text in section.notes.items())
    full = HEIGHT - _text_height([*section.legend, notes]) - _GAP
    bare = replace(section, tables=[])
    page = Page(chapter=chapter.title, summary=chapter.summary, section=bare, opens=True)
    room = full - (DRAWING_HEIGHT if section.drawing else 0) - _text_height([" ".join(section.facts)]) - _GAP
    for piece in (piece for table in section.tables for piece in _across(table)):
        rows = piece.table.rows
        while rows:
            count = rows_that_fit(rows, (room - piece.overhead) // piece.line)
            # A table that one page would hold is not broken just to fill the foot of another.
            keep_whole = count < len(rows) and page.pieces and (piece.height <= full or count < 9)
            if count and not keep_whole:
                caption = piece.table.caption + ("" if rows is piece.table.rows else " (continued)")
                page.pieces.append(replace(piece, table=replace(piece.table, caption=caption, rows=rows[:count])))
                rows, room = rows[count:], room - page.pieces[-1].height
            if rows:
                yield page
                page, room = replace(page, opens=False, pieces=[]), full
    yield page


def paginate(book: Book) -> list[Page]:
    """Every page of the book, numbered. The first is the cover."""
    contents = [Page(contents=[]) for _ in range(math.ceil((len(book.chapters) + len(book.prose)) / CONTENTS_PER_PAGE))]
    pages = [Page(), *contents]
    lines = []
    for prose in book.prose:
        pages.append(Page(prose=prose))
        lines.append((prose.title, "", {"": len(pages)}))
    for chapter in book.chapters:
        starts = {}
        for section in chapter.sections:
            starts[section.title] = len(pages) + 1
            pages += _section_pages(chapter, section)
        lines.append((chapter.title, chapter.summary, starts))
        limits.enforce(len(pages), limits.PAGES, "pages", NARROW)
    for index, page in enumerate(contents):
        page.contents = lines[index * CONTENTS_PER_PAGE : (index + 1) * CONTENTS_PER_PAGE]
    for number, page in enumerate(pages, 1):
        page.number = number
    return pages
