"""The load cases in each row of a table, with their signs settled. No sign is guessed."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError, at
from ..reading import ColumnUse
from ..spreadsheets.cells import BLANK, Cell
from ..spreadsheets.quantities import decimal_mark, either_way, read_quantity
from ..spreadsheets.tables import InputTable
from ..values import HOGGING
from .load_columns import LOADS, OUT_OF_PLANE, LoadColumn
from .load_headings import SENSES, meaning_of, stated_signs

COMPRESSION = ("positive", "negative")
_OPTIONS = {"moment": f"--hogging {' | '.join(HOGGING)}", "axial": f"--compression {' | '.join(COMPRESSION)}"}
_SIGNED = {"moment": "moment", "other_moment": "moment", "axial": "axial", "column_axial": "axial"}


@dataclass(frozen=True)
class Signs:
    """What the user says of the file: the sign of a hogging moment, and of compression."""

    hogging: str | None = None
    compression: str | None = None


@dataclass(frozen=True)
class Sign:
    """How a column's values become hogging or compression positive."""

    factor: int = 1
    sizes: bool = False  # the values' own signs mean nothing
    both_ways: bool = False

    def of(self, value: float, either: bool, flipped: bool) -> list[float]:
        if either or self.both_ways:
            return [abs(value), -abs(value)] if value else [0.0]
        return [self.factor * (abs(value) if self.sizes else -value if flipped else value)]

    def words(self, kind: str) -> str:
        first, second = SENSES[kind]
        if self.both_ways:
            return f"both {first} and {second}"
        if self.sizes:
            return f"{first if self.factor > 0 else second}, whatever the sign"
        return f"{first} positive" if self.factor > 0 else f"{first} negative, {second} positive"


@dataclass(frozen=True)
class LoadCase:
    """In kN and kNm, with hogging and compression positive, under `check`'s keywords."""

    name: str  # of the column, where the row has several cases
    forces: dict[str, Any]


@dataclass
class RowLoads:
    cases: list[LoadCase] = field(default_factory=list)
    out_of_plane: dict[str, float] = field(default_factory=dict)


def _sign(column: LoadColumn, values: Sequence[float], option: str | None, among_several: bool) -> Sign:
    """The heading and the option must agree. A heading such as "Hogging moment" may head sizes, or signed values."""
    kind, meaning, heading = _SIGNED[column.key], meaning_of(column.heading), column.heading
    by_option = {"positive": 1, "negative": -1}.get(option or "")
    named, flag = meaning.positive or meaning.sense, _OPTIONS[kind].split()[0]
    by_heading = {SENSES[kind][0]: 1, SENSES[kind][1]: -1}.get(named)
    if option == "reversing" or meaning.both_ways:
        return Sign(both_ways=True)
    signs = {value > 0 for value in values if value}
    if not signs:
        return Sign(by_heading or by_option or 1)
    if by_heading and meaning.sense and len(signs) == 1:
        agrees = by_option is None or (by_option == by_heading) == (True in signs)
        if (among_several and (agrees or True in signs)) or (True in signs and agrees):
            return Sign(by_heading, sizes=among_several)
        if True in signs:
            raise InputError(f"{heading} holds {named}, but by {flag} {option} its values do not; leave {flag} out")
    if (
        by_heading
        and meaning.sense
        and by_option not in (None, by_heading)
        and len(signs) > 1
        and (among_several or kind == "axial" or max(values) > -min(values))
    ):
        raise InputError(f"{heading} has values of both signs, and {flag} {option} is against its heading")
    if by_heading and meaning.positive and by_option not in (None, by_heading):
        raise InputError(f"{heading} has {named} positive, but {flag} says {option}; leave that out")
    if option == "always":
        return Sign(by_heading if by_heading and meaning.sense else 1, sizes=True)
    if factor := by_option or ((meaning.positive or kind == "axial") and by_heading):
        return Sign(factor)
    if column.key == "column_axial":
        return Sign(sizes=True)
    if kind == "axial":
        raise InputError(f"say which way {heading} is positive: give {_OPTIONS[kind]}, or head it 'Axial compression'")
    raise InputError(f"say which sign a hogging moment has in this file: {_OPTIONS[kind]}")


def _check_notes(table: InputTable, signs: Signs) -> None:
    for text in table.note_texts:
        for kind, option in (("moment", signs.hogging), ("axial", signs.compression)):
            if option in COMPRESSION and stated_signs(text)[0] & {*SENSES[kind]} == {
                SENSES[kind][option == "positive"]
            }:
                raise InputError(f"the file says {text[:80]!r}, but {_OPTIONS[kind].split()[0]} says {option}")


class TableLoads:
    """A table's columns of loads."""

    def __init__(self, table: InputTable, columns: list[LoadColumn], signs: Signs) -> None:
        self.table, self.columns = table, columns
        self._by_key = {key: [column for column in columns if column.key == key] for key in LOADS}
        self._mark = decimal_mark((cell for column in columns for cell in table.cells(column.heading)), table.delimiter)
        self._values: dict[tuple[int, Cell], tuple[float, bool]] = {}
        _check_notes(table, signs)
        self.signs: dict[int, Sign] = {}
        for column in sorted(columns, key=lambda column: column.key != "moment"):
            if column.key in _SIGNED:
                option = signs.hogging if _SIGNED[column.key] == "moment" else signs.compression
                self.signs[column.heading.index] = self._sign_of(column, option)

    def _sign_of(self, column: LoadColumn, option: str | None) -> Sign:
        meaning, moments = meaning_of(column.heading), self._by_key["moment"]
        has_own = option or meaning.sense or meaning.positive or meaning.doubtful_sign
        if column.key == "other_moment" and not has_own and len(moments) == 1:
            return self.signs[moments[0].heading.index]
        values = []
        for cell in set(self.table.cells(column.heading)):
            try:
                value, either = self._value(column, cell)
            except InputError:
                continue  # its row will report it
            values += [] if either else [value]
        return _sign(column, values, option, len(self._by_key[column.key]) > 1)

    def _value(self, column: LoadColumn, cell: Cell) -> tuple[float, bool]:
        """In kN or kNm, and whether it is marked ±. A dash is no force."""
        key = (column.heading.index, cell)
        if key not in self._values:
            (either, rest), (title, kind) = either_way(cell), LOADS[column.key]
            with at(f"{title} (column {column.heading.letter})"):
                nil = cell in BLANK[1:] or str(cell).lower() == "nil"
                self._values[key] = (0.0 if nil else read_quantity(rest, self._mark, kind, column.size), either)
        return self._values[key]

    def uses(self) -> list[ColumnUse]:
        uses = []
        for column in self.columns:
            sign = self.signs.get(column.heading.index)
            words = sign.words(_SIGNED[column.key]) if sign else "sign ignored"
            remarks = ["no unit stated"] * (not column.stated) + ["must be negligible"] * (column.key in OUT_OF_PLANE)
            uses.append(self.table.use(column.heading, column.key, column.unit, words, "; ".join(remarks)))
        return uses

    def as_numbers(self, row: list[Cell]) -> list[Cell]:
        """The row, with each load that is a bare number as one, in the file's own unit."""
        cells = list(row)
        for column in self.columns:
            cell = row[column.heading.index]
            if isinstance(cell, str) and re.fullmatch(r"[^a-df-z±/]*\d\)?-?", cell.lower()) and not either_way(cell)[0]:
                cells[column.heading.index] = (
                    self._value(column, cell)[0] / column.size
                    if column.size == 1
                    else read_quantity(cell, self._mark, LOADS[column.key][1])
                )
        return cells

    def _options(self, key: str, row: list[Cell], flipped: bool) -> list[tuple[str, float]]:
        """Each value that the row gives that load, with the heading that it is under if there are several."""
        columns, options = self._by_key[key], []
        given = [column for column in columns if row[column.heading.index] != ""]
        for column in given or (columns[:1] if key in ("moment", "shear") else []):
            value, either = self._value(column, row[column.heading.index])
            sign, name = self.signs.get(column.heading.index), column.heading.text if len(columns) > 1 else ""
            options += [
                (name, signed)
                for signed in (
                    sign.of(value, either, flipped and not key.startswith("column")) if sign else [abs(value)]
                )
            ]
        if key == "axial" and 0 < len(given) < len(columns):
            options.append(("", 0.0))  # compression relieves the bolts, and may be absent
        return options

    def of_row(self, row: list[Cell], flipped: bool = False) -> RowLoads:
        """Each moment acts with each axial force, and with the greatest shear. `flipped` turns the beam's signs."""
        options = {
            key: found
            for key, columns in self._by_key.items()
            if columns and (found := self._options(key, row, flipped))
        }
        peaks = {
            key: max(value for _, value in options.pop(key))
            for key in (*OUT_OF_PLANE, "shear", "column_moment", "sharp_end_moment")
            if key in options
        }
        loads = RowLoads(out_of_plane={key: peaks.pop(key) for key in OUT_OF_PLANE if key in peaks})
        options["moment"] = [option for option in options["moment"] if option[1]] or options["moment"][:1]
        cases: dict[tuple, LoadCase] = {}
        for choice in itertools.product(*options.values()):
            names, values = zip(*choice, strict=True)
            forces = {**dict(zip(options, values, strict=True)), **peaks, "hogging": "positive"}
            cases.setdefault(values, LoadCase(" with ".join(filter(None, names)), forces))
        loads.cases = list(cases.values())
        return loads
