"""Setting a selection page for paper. Sizes are CSS pixels, read from templates/book/print.css.

As in `table_lines.py`, each line of the table is one line of text, padded so that its cells stand in their columns.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import accumulate, groupby, zip_longest

from ...formats.css_sizes import css_size, whole_css_size
from ...formats.metrics import ems, undrawable, wrapped
from ...formats.selection_page import PageLine, SelectionPage, common_scale, sketches_svg
from ...formats.words import wording
from ..table_lines import PRINT_CSS, WIDTH, padded_line

FONT = css_size(PRINT_CSS, "selection-font")
LINE = whole_css_size(PRINT_CSS, "selection-line")
SKETCH_HEIGHT = whole_css_size(PRINT_CSS, "sketch-height")
_HEIGHT = whole_css_size(PRINT_CSS, "selection-height")
_TEXT_GAP = whole_css_size(PRINT_CSS, "selection-gap")
_WIDEST_PLATE = 260
_LABEL_PADDING, _CELL_PADDING = 0.8, 0.4  # ems
_LEAST_ROWS = 4  # on a sheet


@dataclass(frozen=True)
class SetRun:
    """Lines of one style that follow each other, as padded text."""

    style: str
    top: int
    texts: list[str]


@lru_cache(maxsize=4096)
def _stacked(text: str, width: float, bold: bool) -> tuple[str, ...]:
    """The text in lines of that many ems. A name that is too long is broken after its last comma, or anywhere."""
    lines: list[str] = []
    for line in wrapped(text, width, bold):
        while ems(line, bold) > width and len(line) > 1:
            fitting = max(count for count in range(1, len(line)) if count == 1 or ems(line[:count], bold) <= width)
            cut = line.rfind(",", 0, fitting) + 1 or fitting
            lines.append(line[:cut])
            line = line[cut:]
        lines.append(line)
    return tuple(lines)


def _is_bold(line: PageLine) -> bool:
    return line.style in ("bold", "band")


class PageLayout:
    """Where everything on a selection page goes."""

    def __init__(self, page: SelectionPage) -> None:
        self.page, self.count = page, len(page.sketches)
        labels = [ems(line.label, _is_bold(line)) for line in page.lines if line.cells]
        self.label_width = math.ceil(FONT * (max(labels) + _LABEL_PADDING))
        beside = zip(*(line.beside for line in page.lines if len(line.beside) > 1), strict=True)
        self.beside_widths = [math.ceil(FONT * (max(map(ems, cells)) + _CELL_PADDING)) for cells in beside]
        across = max((ems(line.label, _is_bold(line)) for line in page.lines if not line.cells), default=0)
        widest = max(_WIDEST_PLATE, math.ceil((FONT * (across + _LABEL_PADDING) - self.label_width) / self.count))
        self.plate_width = min((WIDTH - self.label_width - sum(self.beside_widths)) // self.count, widest)
        self.plates_end = self.label_width + self.count * self.plate_width
        self.width = self.plates_end + sum(self.beside_widths)

    def _is_of_figures(self, line: PageLine) -> bool:
        return self.page.across > 1 and len(line.cells) == self.count * self.page.across

    @cached_property
    def _needed(self) -> list[list[float]]:
        """For each plate, the width that each of its columns of figures needs."""
        across, lines = self.page.across, [line.cells for line in self.page.lines if self._is_of_figures(line)]
        widths = [FONT * (max(map(ems, set(cells))) + _CELL_PADDING) for cells in zip(*lines, strict=True)]
        return [widths[first : first + across] for first in range(0, len(widths), across)]

    @property
    def fits(self) -> bool:
        """Whether each plate has room for its figures and its size."""
        size = max(map(ems, self.page.head[1].cells)) + _CELL_PADDING
        return max([FONT * size, *map(sum, self._needed)]) <= self.plate_width

    @cached_property
    def plate_lefts(self) -> list[int]:
        """The left edge of each plate's column."""
        return list(range(self.label_width, self.plates_end, self.plate_width))

    @cached_property
    def _figure_boxes(self) -> list[tuple[float, float]]:
        """The left edge and the width of each column of figures."""
        boxes: list[tuple[float, float]] = []
        for left, needed in zip(self.plate_lefts, self._needed, strict=False):
            widths = [width + (self.plate_width - sum(needed)) / len(needed) for width in needed]
            boxes += zip(accumulate(widths[:-1], initial=left), widths, strict=True)
        return boxes

    def _boxes(self, line: PageLine) -> list[tuple[float, float, str]]:
        """Each cell of a line, with its left edge and its width."""
        boxes = (
            self._figure_boxes if self._is_of_figures(line) else [(left, self.plate_width) for left in self.plate_lefts]
        )
        cells = [(left, width, text) for (left, width), text in zip(boxes, line.cells, strict=False)]
        widths = self.beside_widths if len(line.beside) > 1 else [sum(self.beside_widths)]
        return cells + list(zip(accumulate(widths[:-1], initial=self.plates_end), widths, line.beside, strict=False))

    def _texts(self, line: PageLine) -> list[str]:
        """A line as padded text. It takes several lines if a cell must wrap."""
        bold, boxes = _is_bold(line), self._boxes(line)
        label = "" if self.labels_apart and line in self.page.rows else line.label
        if self._is_of_figures(line):
            levels = [[(left, width, text) for left, width, text in boxes]]
        else:
            stacks = [
                [(left, width, part) for part in _stacked(text, width / FONT - 0.4, bold)]
                for left, width, text in boxes
            ]
            levels = [list(filter(None, level)) for level in zip_longest(*stacks)] or [[]]
        texts: list[str] = []
        for level in levels:
            cells = [((left + width / 2) / FONT - ems(text, bold) / 2, text) for left, width, text in level]
            texts.append(padded_line([(0.3, "" if texts else label), *cells], bold) or " ")
        return texts

    @cached_property
    def labels_apart(self) -> bool:
        """Whether the rows' labels are set apart, since a letter from another font would push the figures along."""
        return bool(undrawable(*(line.label for line in self.page.rows)))

    @cached_property
    def _set_lines(self) -> list[tuple[PageLine, int, list[str]]]:
        """Each line, with its top and its text."""
        texts = [self._texts(line) for line in self.page.lines]
        tops = accumulate((LINE * len(parts) for parts in texts), initial=SKETCH_HEIGHT)
        return list(zip(self.page.lines, tops, texts, strict=False))

    @property
    def height(self) -> int:
        """The height of the table, with its drawings."""
        _, top, texts = self._set_lines[-1]
        return top + LINE * len(texts)

    @property
    def rows_top(self) -> int:
        """Where the rows start, under the head."""
        return self._set_lines[len(self.page.head)][1]

    @property
    def runs(self) -> list[SetRun]:
        """The text of the table, in as few paragraphs as its styles allow."""
        runs = []
        for style, group in groupby(self._set_lines, lambda item: item[0].style.replace("heading", "plain")):
            lines = list(group)
            runs.append(SetRun(style, lines[0][1], [text for _, _, texts in lines for text in texts]))
        return runs

    @property
    def callouts(self) -> list[tuple[int, int]]:
        """The number and the top of each line that is annotated."""
        return [(line.callout, top) for line, top, _ in self._set_lines if line.callout]

    def strips(self, style: str) -> str:
        """A path along the middle of each line of that style."""
        return "".join(f"M0 {top + LINE / 2}H{self.width}" for line, top, _ in self._set_lines if line.style == style)

    @property
    def shading(self) -> str:
        """A path along the middle of each shaded cell."""
        return "".join(
            f"M{self._figure_boxes[cell][0] + 1:.0f} {top + LINE / 2}h{self._figure_boxes[cell][1] - 2:.0f}"
            for line, top, _ in self._set_lines
            for cell in sorted(line.shaded)
        )

    @property
    def rules(self) -> str:
        """A path of the lines between plates and between groups of rows."""
        edges = [*self.plate_lefts, *accumulate(self.beside_widths, initial=self.plates_end)]
        down = [f"M{x} {0 if x <= self.plates_end else self.rows_top}V{self.height}" for x in edges]
        tops = [top for line, top, _ in self._set_lines if line.ruled]
        return "".join([*down, *(f"M0 {top}H{self.width}" for top in (*tops, self.height))])

    @property
    def sketches(self) -> str:
        """The SVG elements that draw the plates."""
        scale = common_scale(self.page.sketches, self.plate_width - 14, SKETCH_HEIGHT - 6)
        middles = [left + self.plate_width / 2 for left in self.plate_lefts]
        return sketches_svg(self.page.sketches, middles, scale, SKETCH_HEIGHT - 3)

    @property
    def text_height(self) -> int:
        """The most that the words above and below the table can take."""
        page, words = self.page, wording("book/selection.toml")["page"]
        links = [
            " · ".join(f"{link.code} {link.text}, page 0000" for link in found) for found in (page.elsewhere, page.key)
        ]
        paragraphs = [
            *page.conditions,
            f"{words['elsewhere']} {links[0]}",
            f"{words['key']} {links[1]}",
            " ".join(page.notes),
        ]
        return LINE * (1 + sum(len(wrapped(text, WIDTH / FONT - 3)) for text in paragraphs)) + 3 * _TEXT_GAP


def fits_across(page: SelectionPage) -> bool:
    """Whether the page's plates fit side by side."""
    return PageLayout(page).fits


def sheets_of(page: SelectionPage) -> list[SelectionPage]:
    """The page whole; or if its rows are too many, in equal parts that each have all the rest of it."""
    frame = PageLayout(replace(page, rows=page.rows[:1]))
    most = max((_HEIGHT - frame.height - frame.text_height) // LINE + 1, _LEAST_ROWS)
    if len(page.rows) <= most:
        return [page]
    if page.across == 1:  # each direction of bending stays under its own heading
        starts = [number for number, line in enumerate(page.rows) if line.style == "band"]
    else:
        starts = list(range(0, len(page.rows), math.ceil(len(page.rows) / math.ceil(len(page.rows) / most))))
    return [replace(page, rows=page.rows[start:stop]) for start, stop in zip_longest(starts, starts[1:])]
