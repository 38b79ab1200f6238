"""Rows that are not load cases: the extremes of an envelope, and the unsigned results of a response spectrum."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..spreadsheets.headings import Heading
from ..spreadsheets.tables import InputTable
from .row_loads import ONLY_THE_GREATEST, LoadCase, RowLoads

GREATEST, LEAST, EXTREME, UNSIGNED = "greatest", "least", "extreme", "unsigned"
_WORD = r"(?:(?<![^\W\d_])|(?<=[a-z])(?=[A-Z]))(?i:{})(?![a-zà-ÿ])"
_ROBOTS = "(?<=ULS|ELU|SGN|GZT|SLU|ACC)"  # Robot calls its two envelopes ULS+ and ULS-, in several languages
_MARKS = {
    GREATEST: re.compile(_WORD.format(r"m[aá]x(?:im\w*)?|maks\w*|макс\w*") + rf"|>>$|(?<=[A-Z\d])MAX\b|{_ROBOTS}\+$"),
    LEAST: re.compile(_WORD.format(r"m[ií]n(?:im\w*)?|мин\w*") + rf"|<<$|(?<=[A-Z\d])MIN\b|{_ROBOTS}-$"),
    EXTREME: re.compile(_WORD.format(r"env|envel\w+|envolv\w+|invilupp\w+|\w*h[üu]llende|obwiedni\w+")),
    UNSIGNED: re.compile(
        r"(?i:resp\w*[ _]?spec|spe[ck]tr|spettr|\b(abs|spec[ _-]?[xyz]?\d?)\b)|\b(?:CQC|SRSS|RSA?[ _-]?[XYZ]?\d?)\b"
    ),
}
_SIGNED = ("moment", "axial", "other_moment", "column_axial")


@dataclass(frozen=True)
class Marks:
    """What a table's cells say of its rows: any of GREATEST, LEAST, EXTREME and UNSIGNED."""

    by_column: Mapping[int, Mapping[object, frozenset[str]]] = field(default_factory=dict)  # and then by cell

    def of(self, row: Sequence[object]) -> frozenset[str]:
        """The marks of one row."""
        return frozenset(mark for index, cells in self.by_column.items() for mark in cells.get(row[index], ()))


def marks_in(table: InputTable, of_text: Sequence[Heading], of_loads: Sequence[Heading]) -> Marks:
    """The marks in those columns."""
    by_column: dict[int, Mapping[object, frozenset[str]]] = {}
    for heading in (*of_text, *of_loads):
        texts = {cell for cell in table.cells(heading) if isinstance(cell, str)}
        if heading in of_loads:
            texts = {text for text in texts if text.endswith(("<", ">"))}
        marked = {text: frozenset(mark for mark, pattern in _MARKS.items() if pattern.search(text)) for text in texts}
        if any(marked.values()):
            by_column[heading.index] = dict(marked.items())
    return Marks(by_column)


def envelope_name(case: str) -> str:
    """The name of a case without its word for the greatest or the least, so that the two have one name."""
    bare = _MARKS[LEAST].sub("", _MARKS[GREATEST].sub("", case))
    return " ".join(re.findall(r"[^\W_]+", bare)).casefold()


def is_unsigned(marks: Sequence[frozenset[str]], loads: Sequence[RowLoads]) -> bool:
    """Whether the rows of one case at one end seem to give sizes alone: a greatest, no least, and nothing negative."""
    every = frozenset[str]().union(*marks)
    return GREATEST in every and LEAST not in every and all(row.are_sizes for row in loads)


def cross(rows: Sequence[RowLoads], both_ways: bool) -> None:
    """Give each row's moment every axial force of any row, and the greatest shear; and with `both_ways`, each sign."""
    every = [case.forces for row in rows for case in row.cases]
    greatest = {key: max(found) for key in ONLY_THE_GREATEST if (found := [f[key] for f in every if key in f])}

    def signed(values: Sequence[float]) -> list[float]:
        return list(dict.fromkeys(sign * value for value in values for sign in (1, -1)[: 1 + both_ways]))

    extremes = {}
    for key in _SIGNED[1:]:
        if any(key in forces for forces in every):
            values = signed([forces.get(key, 0.0) for forces in every])
            extremes[key] = list(dict.fromkeys((max(values), min(values))))

    def crossed(cases: list[LoadCase]) -> list[LoadCase]:
        by_forces = {}
        for case in cases:
            for choice in itertools.product(signed([case.forces["moment"]]), *extremes.values()):
                forces = case.forces | greatest | dict(zip(("moment", *extremes), choice, strict=True))
                by_forces[choice] = LoadCase(case.name, forces)
        return list(by_forces.values())

    for row in rows:
        row.cases, row.unloaded = crossed(row.cases), crossed(row.unloaded)
