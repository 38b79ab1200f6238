"""Telling which column holds what, from headings that may run over several rows."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...errors import InputError, quoted, unknown
from ..questions import OpenQuestion, Option
from ..values import squash
from .units import MASS, ending_unit, is_unit, size_of

BRACKETS = re.compile(r"[(\[{（［【〔]([^()\[\]{}（）［］【】〔〕]*)[)\]}）］】〕]")  # full-width ones too
_ALSO_HEADINGS = ("F", "L", "M", "N", "P", "Q", "T", "V", "X", "Y", "Z")
# A Revit type catalogue heads a column NAME##KIND##UNIT.
_REVIT = re.compile(r"(.*)##.*##(.*)")
_REVIT_UNITS = {"kilograms_per_meter": "kg/m", "pounds_mass_per_foot": "lb/ft"}


@dataclass(frozen=True)
class Field:
    """A column that a reader looks for."""

    key: str
    title: str
    names: str  # headings that mean it, with | between them
    # Letters that mean it only if no plainer heading does, the likeliest first. Their case counts.
    letters: str = ""
    never: str = ""  # a word that marks a column as something else
    kind: str = ""  # of its unit
    required: bool = False

    @cached_property
    def _spellings(self) -> set[str]:
        names = {squash(name) for name in self.names.split("|")}
        symbols = {name for name in names if len(name) <= 3} | set(self.letters.lower())
        words = {name for name in names if len(name) > 3}
        return names | {both for word in words for sign in symbols for both in (word + sign, sign + word)}

    def named_by(self, phrase: str) -> bool:
        """Whether the phrase is one of its names, with or without a symbol."""
        return squash(phrase) in self._spellings


def split_unit(cell: str) -> tuple[str, str]:
    """A heading without its unit, and the unit: from `Depth (mm)`, `h_mm` or `Mass in kg/m`."""
    if revit := _REVIT.fullmatch(cell):
        unit = revit[2].lower()
        return revit[1], _REVIT_UNITS.get(unit) or re.sub("^square_(.*)", r"\g<1>2", unit)
    text = BRACKETS.sub("", cell).strip()
    # Beside a word, (t) and (tf) are symbols for thickness, and (N) for force.
    units = sorted(filter(is_unit, BRACKETS.findall(cell)), key=lambda unit: squash(unit) in ("t", "tf", "k", "n"))
    return (text, units[0]) if units and (squash(units[0]) not in ("t", "tf", "k") or not text) else ending_unit(text)


def column_letter(index: int) -> str:
    """A column's letter in a spreadsheet: A for 0, and AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True)
class Heading:
    """The heading of one column, which may run over several rows."""

    index: int
    cells: tuple[str, ...]  # from the top down, without the empty ones
    above: tuple[str, ...] = ()  # cells to the left that span this column, from the top down

    @cached_property
    def text(self) -> str:
        """Its own cells as one line."""
        return " ".join(self.cells)

    @property
    def letter(self) -> str:
        """Its column's letter."""
        return column_letter(self.index)

    @cached_property
    def phrases(self) -> list[str]:
        """The ways to read it, without units: each cell, each pair of cells, and all together."""
        by_cell = [phrase for cell in self.cells if (phrase := split_unit(cell)[0] or _as_word(cell))]
        inherited = split_unit(self.above[-1])[0] if self.above else ""
        joined = [f"{upper} {lower}" for upper, lower in zip([inherited, *by_cell], by_cell, strict=False) if upper]
        return [*by_cell, *joined, " ".join(by_cell)] if by_cell else []

    @cached_property
    def units(self) -> list[str]:
        """The units that its cells give."""
        return [unit for cell in self.cells if (unit := split_unit(cell)[1])]

    def __str__(self) -> str:
        return f"{quoted(self.text)} (column {self.letter})" if self.cells else f"column {self.letter}"

    def may_be(self, wanted: Field) -> bool:
        """Whether it is free of the words that rule that field out."""
        return not (wanted.never and re.search(wanted.never, self.text.lower()))

    def names(self, wanted: Field) -> bool:
        """Whether it names that field."""
        return self.may_be(wanted) and any(map(wanted.named_by, self.phrases))


def _as_word(unit: str) -> str:
    """`kg/m` is a heading in itself; other bare units are not."""
    return unit if size_of(unit, MASS) else ""


def headings_of(rows: Sequence[Sequence[str]], width: int = 0) -> list[Heading]:
    """A heading for each column of those rows, and for at least `width` columns."""
    width = max([width, *map(len, rows)])
    grid = [[*row, *[""] * (width - len(row))] for row in rows]

    def spanning(level: int, index: int) -> str:
        """A cell spans columns only if it has a heading of its own below it, and nothing above parts them."""
        left = max((place for place in range(index) if grid[level][place]), default=None)
        if left is None or any(any(row[left + 1 : index + 1]) for row in grid[:level]):
            return ""
        below = {row[left] for row in grid[level + 1 :]} - {"", grid[level][left]}
        return grid[level][left] if any(split_unit(cell)[0] for cell in below) else ""

    headings = []
    for index in range(width):
        top = next((level for level, row in enumerate(grid) if row[index]), 0)
        cells = tuple(dict.fromkeys(row[index] for row in grid if row[index]))
        headings.append(Heading(index, cells, tuple(filter(None, (spanning(level, index) for level in range(top))))))
    return headings


def recognised(row: Sequence[str], fields: Sequence[Field]) -> int:
    """How many of the fields this one row seems to name."""
    phrases = [split_unit(cell)[0] for cell in row if 0 < len(cell) < 80]
    return sum(any(f.named_by(p) or (len(p) == 1 and p in f.letters) for p in phrases) for f in fields)


def headed(name: str, headings: Sequence[Heading]) -> list[Heading]:
    """The columns with that heading."""
    exact = [h for h in headings if name == h.text] or [h for h in headings if name in (*h.cells, *h.phrases)]
    return exact or [h for h in headings if squash(name) and squash(name) in map(squash, (h.text, *h.phrases))]


def chosen_columns(name: str, headings: Sequence[Heading]) -> list[Heading]:
    """The columns that a user means by a heading or a column's letter."""
    lettered = [h for h in headings if name.removeprefix("column ") == h.letter]
    named = [] if lettered and name.startswith("column ") else headed(name, headings)
    if lettered and named and named != lettered:
        raise InputError(
            f"{quoted(name)} is both a heading and a column's letter; write 'column {named[0].letter}' for "
            f"{named[0]}, or 'column {lettered[0].letter}' for {lettered[0]}"
        )
    if found := named or lettered:
        return found
    raise unknown("heading", name, [h.text for h in headings if h.text])


def reference(heading: Heading, headings: Sequence[Heading]) -> str:
    """The shortest way for a user to name that column beyond doubt."""
    return heading.letter if headed(heading.letter, headings) in ([], [heading]) else f'"column {heading.letter}"'


def letter_of(heading: Heading) -> str:
    """A column's letter for an option. One that might also be a heading, such as M or P, is spelt out."""
    return f"column {heading.letter}" if heading.letter in _ALSO_HEADINGS else heading.letter


def ambiguous(title: str, key: str, options: Sequence[Heading], how: str) -> OpenQuestion:
    """The error for a choice of columns. It lists every candidate, and recommends none."""
    example = how.format(key=key, letter="LETTER")
    text = f"the {title} could be {' or '.join(map(str, options))}; say which, as in {example}"
    return OpenQuestion(text, Option("--heading", tuple(map(letter_of, options)), key))


def assign(
    headings: Sequence[Heading],
    fields: Sequence[Field],
    chosen: Mapping[str, Sequence[Heading]],
    how: str,
    settle: Callable[[Field, list[Heading]], list[Heading]] = lambda _, options: options,
) -> dict[str, Heading]:
    """Each field's column: as the user chose, or by a plain heading, or by a letter not yet taken.

    `how` says how a user chooses, with {key} and {letter} to fill in. `settle` narrows a choice by the cells.
    """
    columns: dict[str, Heading] = {}

    def take(wanted: Field, candidates: Sequence[Heading]) -> None:
        free = [heading for heading in candidates if heading not in columns.values()]
        if wanted.key in columns or not free:
            return
        free = free if wanted.key in chosen else settle(wanted, free)
        if len(free) > 1:
            raise ambiguous(wanted.title, wanted.key, free, how)
        if free:
            columns[wanted.key] = free[0]

    for wanted in fields:
        take(wanted, chosen.get(wanted.key, []))
    for wanted in fields:
        take(wanted, [heading for heading in headings if heading.names(wanted)])
    for rank in range(max(len(wanted.letters) for wanted in fields)):
        for wanted in (wanted for wanted in fields if rank < len(wanted.letters)):
            take(wanted, [h for h in headings if wanted.letters[rank] in h.phrases and h.may_be(wanted)])
    return columns
