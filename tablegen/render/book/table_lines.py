"""Setting a table as lines of text. Sizes are CSS pixels, read from templates/book/print.css.

WeasyPrint spends a millisecond on a table cell, and about as long on a whole line. So each row is one line,
padded with fixed spaces until every cell stands in its column. That needs every width settled here.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, zip_longest

from ...errors import InputError
from ..formats.css_sizes import css_size, whole_css_size
from ..formats.document import PrintedColumn, PrintedRow, PrintedTable
from ..formats.metrics import ems, spaces, undrawable, wrapped
from ..formats.templating import spans

PRINT_CSS = "book/print.css"
WIDTH = whole_css_size(PRINT_CSS, "page-width")
GAP = whole_css_size(PRINT_CSS, "gap")
_CAPTION_LINE = whole_css_size(PRINT_CSS, "caption-line")
_ROUND_HEAD = whole_css_size(PRINT_CSS, "head-padding-top") + whole_css_size(PRINT_CSS, "head-padding-bottom")
_WIDEST_COLUMN = whole_css_size(PRINT_CSS, "widest-column")
# Each size of font, in the order in which they are tried, with the height of its line.
_FONTS = {css_size(PRINT_CSS, f"table-font-{n}"): whole_css_size(PRINT_CSS, f"table-line-{n}") for n in (1, 2, 3, 4)}
_HEAD_PADDING = 0.5  # ems, as are the next two
_CELL_PADDING = 0.42
_RAGGED_PADDING = 0.9
_LEADING_DIGITS = re.compile(r"\d*")


def padded_line(cells: Iterable[tuple[float, str]], bold: bool = False) -> str:
    """One line of text, padded so that each cell starts at its own number of ems."""
    parts: list[str] = []
    used = 0.0
    for start, text in cells:
        if text:
            least = 2 if parts else 0  # twentieths of an em, so that neighbours never touch
            padding, width = spaces(max(int(20 * (start - used)), least) / 20, bold)
            parts += [padding, text]
            used += width + ems(text, bold)
    return "".join(parts)


@lru_cache(maxsize=10_000)
def _whole_part(cell: str) -> float:
    """The width of the figures before the point, in ems; other text has none."""
    match = None if "/" in cell or "×" in cell else _LEADING_DIGITS.match(cell)
    return ems(match[0]) if match else 0.0


def _left_of(cell: str, point: float, start: float, middle: float) -> float:
    """Where a cell starts, in ems.

    Figures line up at their units, a tick or dash is centred, and other text starts level.
    """
    if whole := _whole_part(cell):
        return point - whole
    return middle - ems(cell) / 2 if len(cell) == 1 else start


def _indent(row: PrintedRow) -> int:
    """How far the row's label is set in, in ems."""
    return 1 if row.minor else 0


@dataclass(frozen=True)
class Piece:
    """As much of a table as goes on one page, with its measurements."""

    table: PrintedTable
    font: float
    label_width: int
    widths: list[int]
    points: list[float]  # for each column, where its figures' units end, in ems from its left
    starts: list[float]  # and where other text starts
    closer: int = 0  # pixels taken off each line, to save a page

    @property
    def line(self) -> int:
        """The height of a row."""
        return max(_FONTS[self.font] - self.closer, math.ceil(1.1 * self.font))

    @property
    def head_line(self) -> int:
        """The height of a line of the headings."""
        return round(self.font * 1.2)

    @cached_property
    def lefts(self) -> list[int]:
        """The left edge of each column."""
        edges = accumulate(self.widths[:-1], initial=0)
        return [edge + self.label_width if column >= self.table.label_at else edge for column, edge in enumerate(edges)]

    @property
    def label_left(self) -> int:
        """The left edge of the rows' labels."""
        return sum(self.widths[: self.table.label_at])

    @property
    def width(self) -> int:
        """The width of the labels and every column."""
        return self.label_width + sum(self.widths)

    @cached_property
    def heads(self) -> list[str]:
        """The lines of the groups' headings, and then of the columns' own, each centred."""

        def lines(boxes: list[tuple[float, float, str]], label: str = "") -> list[str]:
            stacks = [
                [(left + (width - ems(line, True)) / 2, line) for line in wrapped(text, width - _HEAD_PADDING, True)]
                for left, width, text in boxes
            ]
            stacks.append([(self.label_left / self.font + 0.3, label)] if label else [])
            return [padded_line(sorted(filter(None, level)), True) for level in zip_longest(*stacks)]

        def box(first: int, count: int, text: str) -> tuple[float, float, str]:
            return self.lefts[first] / self.font, sum(self.widths[first : first + count]) / self.font, text

        columns = self.table.columns
        groups = lines([box(first, count, group) for group, first, count in spans(columns)])
        return groups + lines(
            [box(index, 1, column.title) for index, column in enumerate(columns)], self.table.label_title
        )

    @property
    def head_height(self) -> int:
        """The height of the headings, with their padding."""
        return len(self.heads) * self.head_line + _ROUND_HEAD

    @property
    def overhead(self) -> int:
        """The height of all but the rows: the caption, the headings and the gap below."""
        return _CAPTION_LINE + self.head_height + GAP

    @property
    def height(self) -> int:
        """The height that it takes on a page."""
        return self.overhead + self.line * len(self.table.rows)

    @cached_property
    def labels_apart(self) -> bool:
        """Whether the labels are set apart from the figures.

        A letter from another font has a width that is not known here, and must not push the figures along.
        """
        return bool(undrawable(*(row.label for row in self.table.rows)))

    def lines(self) -> list[str]:
        """Each row as one padded line."""
        font = self.font
        places = [
            (left / font + point, left / font + start, (left + width / 2) / font)
            for left, width, point, start in zip(self.lefts, self.widths, self.points, self.starts, strict=True)
        ]
        lines = []
        for row in self.table.rows:
            cells = [(_left_of(cell, *place), cell) for cell, place in zip(row.cells, places, strict=False)]
            label = "" if self.labels_apart else row.marked_label
            cells.insert(self.table.label_at, (self.label_left / font + 0.3 + _indent(row), label))
            lines.append(padded_line(cells) or " ")
        return lines

    def with_rows(self, rows: list[PrintedRow], caption: str) -> "Piece":
        """The same measurements, with other rows and another caption."""
        return replace(self, table=replace(self.table, caption=caption, rows=rows))


def _longest_word(text: str) -> float:
    return max((ems(word, True) for word in text.split()), default=0.0)


def _extent(cells: set[str]) -> tuple[float, float]:
    """How wide a column's cells are when lined up, in ems: up to their units, and in all."""
    to_units = max(map(_whole_part, cells))
    return to_units, max(ems(cell) + (to_units - _whole_part(cell) if _whole_part(cell) else 0) for cell in cells)


def _least_widths(table: PrintedTable, text_widths: list[float]) -> list[float]:
    """The width that each column needs for its cells and for the longest word of each heading, in ems."""
    padding = _RAGGED_PADDING if table.ragged else _CELL_PADDING
    needed = [
        max(width + padding, _longest_word(column.title) + _HEAD_PADDING)
        for width, column in zip(text_widths, table.columns, strict=True)
    ]
    for group, first, count in spans(table.columns):
        short = max(_longest_word(group) + _HEAD_PADDING - sum(needed[first : first + count]), 0)
        needed[first : first + count] = [width + short / count for width in needed[first : first + count]]
    return needed if table.ragged else [max(needed)] * len(needed)


def _widened(widths: list[int], spare: int, ragged: bool) -> list[int]:
    """The columns' widths with the spare pixels shared among them, up to a limit."""
    share = spare // len(widths)
    if ragged:
        return [width + min(share, _WIDEST_COLUMN) for width in widths]
    return [max(width, min(width + share, _WIDEST_COLUMN)) for width in widths]


def _measure(table: PrintedTable) -> Piece | None:
    """The table measured in the largest font at which its whole width fits; None if none does."""
    rows = [row for row in table.rows if row.cells]
    extents = [_extent(set(cells)) for cells in zip(*(row.cells for row in rows), strict=True)]
    text_widths = [width for _, width in extents]
    needed = _least_widths(table, text_widths)
    label = max(ems(table.label_title, True), *(ems(row.marked_label) + _indent(row) for row in rows)) + 0.9
    across = max((ems(row.label) + 1.5 for row in table.rows if not row.cells), default=0)
    for font in _FONTS:
        label_width = math.ceil(label * font)
        widths = [math.ceil(width * font) for width in needed]
        spare = WIDTH - label_width - sum(widths)
        if spare >= 0 and across * font <= WIDTH:
            widths = _widened(widths, spare, table.ragged)
            starts = [(width / font - text) / 2 for width, text in zip(widths, text_widths, strict=True)]
            points = [start + to_units for start, (to_units, _) in zip(starts, extents, strict=True)]
            return Piece(table, font, label_width, widths, points, starts)
    return None


def some_columns(table: PrintedTable, start: int, stop: int) -> PrintedTable:
    """The table with only its columns from `start` up to `stop`."""
    rows = [replace(row, cells=row.cells[start:stop]) for row in table.rows]
    return replace(table, columns=table.columns[start:stop], rows=rows, label_at=0)


def across_page(table: PrintedTable) -> list[Piece]:
    """The table whole, or else in the fewest equal bands of columns that fit."""
    count = len(table.columns)
    if whole := _measure(table):
        return [whole]
    for bands in range(max(2, count // 36), count + 1):
        size = math.ceil(count / bands)
        pieces = [_measure(some_columns(table, start, start + size)) for start in range(0, count, size)]
        if all(pieces):
            return [piece for piece in pieces if piece]
    # Only a name too long for any page gets here; it is broken into words that will wrap.
    broken = [PrintedColumn(*(re.sub(r"(\S{12})", r"\1 ", text) for text in (c.title, c.group))) for c in table.columns]
    if [(c.title.split(), c.group.split()) for c in broken] == [
        (c.title.split(), c.group.split()) for c in table.columns
    ]:
        raise InputError("a section's or a connection's name is too wide for a page; shorten it")
    return across_page(replace(table, columns=broken))
