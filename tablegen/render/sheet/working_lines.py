"""Setting a calculation's rows for paper. Sizes are CSS pixels, read from templates/sheet/sheet.css.

A table cell or a subscript costs WeasyPrint about as much as a whole line. So a row is two paragraphs, one laid over
the other: its text, with a gap for each subscript; and, a little lower, its subscripts and small print.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import zip_longest

from ...runs import in_runs
from ..formats.css_sizes import css_size
from ..formats.metrics import ems, spaces, wrapped
from ..formats.templating import SUBSCRIPT
from .calculation import SheetLine

_CSS = "sheet/sheet.css"
_FONT = css_size(_CSS, "working-font")
_SMALL_FONT = css_size(_CSS, "small-font")
_WIDTH = css_size(_CSS, "working-width")
_INDENT = css_size(_CSS, "working-indent")
_RESULT_WIDTH = css_size(_CSS, "result-width")
_SYMBOL_WIDTH = css_size(_CSS, "symbol-width")
_MOST_LINES = 20  # in a paragraph, since two that are laid together cannot break across pages


class _Pen:
    """One line of one paragraph, written from the left."""

    def __init__(self, font: float) -> None:
        self.font = font
        self.start = 0.0
        self.x = 0.0
        self.html = ""

    def spaces_for(self, width: float) -> str:
        """Spaces that come to that many pixels."""
        return spaces(max(round(width / self.font, 2), 0), fine=True)[0]

    def move_to(self, x: float) -> None:
        """Go on to `x`, by padding if the line has begun."""
        if self.html:
            self.write(self.spaces_for(x - self.x))
        else:
            self.start = self.x = x

    def write(self, text: str, bold: bool = False) -> None:
        """Add text at the pen's place."""
        self.html += f"<b>{escape(text)}</b>" if bold else escape(text)
        self.x += self.font * ems(text, bold)

    def padded_from(self, left: float) -> str:
        """The line as HTML, for a paragraph whose text starts at `left`. An empty line keeps its height by a space."""
        return self.spaces_for(self.start - left) + self.html or " "


@dataclass(frozen=True)
class Paragraph:
    """Padded lines as HTML, with the classes of sheet.css that indent them."""

    html: str
    classes: list[str]


SetRow = list[tuple[Paragraph, Paragraph]]


def _paragraph(pens: list[_Pen]) -> Paragraph:
    """The pens' lines as one paragraph.

    Its classes stand in for an indent or an empty last line where they can, since spaces must be drawn.
    """
    spare = len(pens) > 1 and not pens[-1].html
    first, *rest = pens[:-1] if spare else pens
    first_in = first.start >= _INDENT
    rest_in = bool(rest) and all(pen.start >= _INDENT for pen in rest)
    lines = [first.padded_from(_INDENT if first_in else 0)]
    lines += [pen.padded_from(_INDENT if rest_in else 0) for pen in rest]
    classes = {"first-in": first_in, "rest-in": rest_in, "spare": spare}
    return Paragraph("\n".join(lines), [name for name, applies in classes.items() if applies])


@dataclass(frozen=True)
class _Text:
    """A line of one column."""

    text: str
    x: float
    small: bool = False
    bold: bool = False

    def write(self, pen: _Pen, small_pen: _Pen) -> None:
        """Write it with the two pens of its line, giving its subscripts to the small one."""
        main_pen = small_pen if self.small else pen
        main_pen.move_to(self.x)
        first, *rest = SUBSCRIPT.split(self.text)
        main_pen.write(first, self.bold)
        for subscript, after in zip(rest[::2], rest[1::2], strict=True):
            small_pen.move_to(pen.x)
            small_pen.write(subscript)
            pen.move_to(small_pen.x)
            pen.write(after)


def _ems_as_set(text: str, bold: bool) -> float:
    parts = SUBSCRIPT.split(text)
    return ems("".join(parts[::2]), bold) + ems("".join(parts[1::2])) * _SMALL_FONT / _FONT


def _column(paragraphs: Sequence[str], left: float, right: float, small: bool = False) -> list[_Text | None]:
    """The paragraphs, wrapped between two edges."""
    width = (right - left) / (_SMALL_FONT if small else _FONT)
    return [_Text(line, left, small) for text in paragraphs for line in wrapped(text, width, False, _ems_as_set)]


def _ending_at(right: float, text: str, bold: bool = False) -> _Text:
    return _Text(text, right - _FONT * ems(text, bold), bold=bold)


def _row(*columns: Sequence[_Text | None]) -> SetRow:
    """The columns side by side, as pairs of paragraphs: the text, and the small print to lay over it."""
    pens = []
    small_pens = []
    for level in zip_longest(*columns):
        pens.append(_Pen(_FONT))
        small_pens.append(_Pen(_SMALL_FONT))
        for text in filter(None, level):
            text.write(pens[-1], small_pens[-1])
    runs = zip(in_runs(pens, _MOST_LINES), in_runs(small_pens, _MOST_LINES), strict=True)
    return [(_paragraph(text), _paragraph(small)) for text, small in runs]


def step_row(line: SheetLine) -> SetRow:
    """Set one step: its title and clause, its working with the result beside the last line, and then its reason."""
    result = _ending_at(_WIDTH, line.result, line.key)
    working, because = (
        _column(text, _INDENT, min(result.x - 12, _WIDTH - _RESULT_WIDTH)) for text in (line.working, [line.because])
    )
    about = _column([line.title], 0, _INDENT - 8) + _column([line.clause], 0, _INDENT - 8, small=True)
    return _row(about, working + because, [*[None] * (len(working) - 1), result])


def inputs_row(lines: Sequence[SheetLine]) -> SetRow:
    """Set up to two inputs, side by side."""
    columns: list[list[_Text | None]] = []
    for line, left, right in zip(lines, (0, _WIDTH / 2 + 9), (_WIDTH / 2 - 11, _WIDTH), strict=False):
        value = _ending_at(right, line.result)
        columns += [[_Text(line.symbol, left)], _column([line.title], left + _SYMBOL_WIDTH, value.x - 10), [value]]
    return _row(*columns)
