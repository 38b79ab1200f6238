"""Telling which column holds what, from headings that may run over several rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..errors import InputError, quoted, unknown
from .quantities import UNITS
from .values import squash

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Field:
    """A column that a reader looks for."""

    key: str
    title: str
    names: str  # headings that mean it, with | between them
    # Letters that mean it only if no plainer heading does, the likeliest first. Their case counts.
    letters: str = ""
    never: str = ""  # a word that marks a column as something else
    units: dict[str, float] = field(default_factory=dict)
    required: bool = False

    @cached_property
    def _spellings(self) -> set[str]:
        names = {squash(name) for name in self.names.split("|")}
        symbols = {name for name in names if len(name) <= 3} | set(self.letters.lower())
        words = {name for name in names if len(name) > 3}
        return names | {both for word in words for sign in symbols for both in (word + sign, sign + word)}

    def named_by(self, phrase: str) -> bool:
        return squash(phrase) in self._spellings


def split_unit(cell: str) -> tuple[str, str]:
    """`Depth (mm)`, `h_mm` and `Mass in kg/m` as the heading and its unit."""
    for inside in _BRACKETS.findall(cell):
        if squash(inside) in UNITS:
            return _BRACKETS.sub("", cell).strip(), squash(inside)
    text = _BRACKETS.sub("", cell).strip()
    for gap in re.finditer(r"^|[\s_,/]+", text):
        unit = squash(text[gap.end() :])
        # M and N alone are symbols for moment and force; as units, only m is written in lower case.
        if unit in UNITS and (len(unit) > 1 or gap.end() or text == "m"):
            return re.sub(r"\s+in$", "", text[: gap.start()]), unit
    return text, ""


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True)
class Heading:
    index: int
    cells: tuple[str, ...]  # from the top down, without the empty ones
    inherited: str = ""  # from a cell to the left that spans this column

    @cached_property
    def text(self) -> str:
        return " ".join(self.cells)

    @cached_property
    def phrases(self) -> list[str]:
        own = [phrase for cell in self.cells if (phrase := split_unit(cell)[0] or _as_word(cell))]
        joined = [f"{upper} {lower}" for upper, lower in zip([self.inherited, *own], own, strict=False) if upper]
        return [*own, *joined, " ".join(own)] if own else []

    @property
    def units(self) -> set[str]:
        return {split_unit(cell)[1] for cell in self.cells} - {""}

    def __str__(self) -> str:
        return f"{quoted(self.text)} (column {column_letter(self.index)})"

    def may_be(self, wanted: Field) -> bool:
        return not (wanted.never and re.search(wanted.never, self.text.lower()))

    def names(self, wanted: Field) -> bool:
        return self.may_be(wanted) and any(map(wanted.named_by, self.phrases))


def _as_word(unit: str) -> str:
    """`kg/m` is a heading in itself; other bare units are not."""
    return unit if squash(unit) == "kgm" else ""


def headings_of(rows: Sequence[Sequence[str]]) -> list[Heading]:
    width = max(map(len, rows))
    grid = [[*row, *[""] * (width - len(row))] for row in rows]
    headings = []
    for index in range(width):
        top = next((level for level, row in enumerate(grid) if row[index]), 0)
        spanning = [cell for cell in grid[top - 1][:index] if cell] if top else []
        cells = tuple(row[index] for row in grid if row[index])
        headings.append(Heading(index, cells, split_unit(spanning[-1])[0] if spanning else ""))
    return headings


def recognised(row: Sequence[str], fields: Sequence[Field]) -> int:
    """How many of the fields this one row seems to name."""
    phrases = [split_unit(cell)[0] for cell in row if 0 < len(cell) < 80]
    return sum(any(f.named_by(p) or (len(p) == 1 and p in f.letters) for p in phrases) for f in fields)


def _chosen(name: str, headings: Sequence[Heading]) -> list[Heading]:
    """The columns that a user means by a heading or a column letter."""
    exact = [h for h in headings if name in (h.text, *h.cells, *h.phrases)]
    lettered = [h for h in headings if name.removeprefix("column ") == column_letter(h.index)]
    loose = [h for h in headings if squash(name) in map(squash, (h.text, *h.phrases))]
    if found := exact or lettered or loose:
        return found
    raise unknown("heading", name, [h.text for h in headings if h.text])


def assign(
    headings: Sequence[Heading], fields: Sequence[Field], chosen: Mapping[str, str], how: str
) -> dict[str, Heading]:
    """Each field's column: as the user chose, or by a plain heading, or by a letter not yet taken.

    `how` says how a user chooses, with {key} and {letter} to fill in.
    """
    for key in chosen.keys() - {wanted.key for wanted in fields}:
        raise unknown("column", key, [wanted.key for wanted in fields])
    columns: dict[str, Heading] = {}

    def take(wanted: Field, candidates: Sequence[Heading]) -> None:
        free = [heading for heading in candidates if heading not in columns.values()]
        if wanted.key not in columns and len(free) > 1:
            example = how.format(key=wanted.key, letter=column_letter(free[0].index))
            options = " or ".join(map(str, free))
            raise InputError(f"the {wanted.title} could be {options}; say which, as in {example}")
        if free:
            columns.setdefault(wanted.key, free[0])

    for wanted in fields:
        if wanted.key in chosen:
            take(wanted, _chosen(chosen[wanted.key], headings))
    for wanted in fields:
        take(wanted, [heading for heading in headings if heading.names(wanted)])
    for rank in range(max(len(wanted.letters) for wanted in fields)):
        for wanted in (wanted for wanted in fields if rank < len(wanted.letters)):
            take(wanted, [h for h in headings if wanted.letters[rank] in h.phrases and h.may_be(wanted)])
    return columns
