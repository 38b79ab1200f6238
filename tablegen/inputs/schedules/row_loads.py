"""The load cases in each row of a table, with their signs settled. No sign is guessed."""

import itertools
import re
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError, at
from ..reading import ColumnUse
from ..spreadsheets.cells import BLANK, Cell, as_text
from ..spreadsheets.quantities import decimal_mark, either_way, read_quantity
from ..spreadsheets.tables import InputTable
from .load_columns import LOADS, OUT_OF_PLANE
from .load_headings import meaning_of
from .load_units import LoadColumn
from .signs import SIGNED, Sign, SignOptions, refuse_contrary_notes, sign_of

ONLY_THE_GREATEST = ("shear", "column_moment", "sharp_end_moment")  # of several, since the less is never worse


@dataclass(frozen=True)
class LoadCase:
    """One load case, as `check`'s keywords: in kN and kNm, with hogging and compression positive."""

    name: str  # of the column, where the row has several cases
    forces: dict[str, Any]


@dataclass
class RowLoads:
    """The load cases of one row, and its greatest loads of the kinds that the methods do not cover."""

    cases: list[LoadCase] = field(default_factory=list)
    out_of_plane: dict[str, float] = field(default_factory=dict)
    # Those of an envelope with no moment. They matter only to a beam on the far side, which they leave unbalanced.
    unloaded: list[LoadCase] = field(default_factory=list)
    are_sizes: bool = False  # as the file has them, none is negative


class TableLoads:
    """A table's columns of loads."""

    def __init__(self, table: InputTable, columns: list[LoadColumn], options: SignOptions) -> None:
        self.table, self.columns = table, columns
        self._by_key = {key: [column for column in columns if column.key == key] for key in LOADS}
        self._mark = decimal_mark((cell for column in columns for cell in table.cells(column.heading)), table.delimiter)
        self._values: dict[tuple[int, Cell], tuple[float, bool]] = {}
        refuse_contrary_notes(table.note_texts, options)
        self.signs: dict[int, Sign] = {}
        for column in sorted(columns, key=lambda column: column.key != "moment"):
            if column.key in SIGNED:
                self.signs[column.heading.index] = self._sign_of(column, options.of(SIGNED[column.key]))

    def _sign_of(self, column: LoadColumn, option: str | None) -> Sign:
        """The rule for a column's signs. The far beam's moment follows this beam's, unless more is said."""
        meaning, moments = meaning_of(column.heading), self._by_key["moment"]
        is_stated = option or meaning.sense or meaning.positive or meaning.doubtful_sign
        if column.key == "other_moment" and not is_stated and len(moments) == 1:
            return self.signs[moments[0].heading.index]
        values = []
        for cell in set(self.table.cells(column.heading)):
            try:
                value, either = self._value(column, cell)
            except InputError:
                continue  # its row will report it
            if not either:
                values.append(value)
        return sign_of(column, values, option, len(self._by_key[column.key]) > 1)

    def _value(self, column: LoadColumn, cell: Cell) -> tuple[float, bool]:
        """A cell's load in kN or kNm, and whether it is marked ±. A dash is no force."""
        key = (column.heading.index, cell)
        if key not in self._values:
            (either, rest), (title, kind) = either_way(cell), LOADS[column.key]
            with at(f"{title} (column {column.heading.letter})"):
                nil = cell in BLANK[1:] or str(cell).lower() == "nil"
                self._values[key] = (0.0 if nil else read_quantity(rest, self._mark, kind, column.size), either)
        return self._values[key]

    def uses(self) -> list[ColumnUse]:
        """How each column of loads was read, for the user to see."""
        uses = []
        for column in self.columns:
            sign = self.signs.get(column.heading.index)
            words = sign.words(SIGNED[column.key]) if sign else "sign ignored"
            remarks = [] if column.stated else ["no unit stated"]
            if column.key in OUT_OF_PLANE:
                remarks.append("must be negligible")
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
                    else read_quantity(cell, self._mark, LOADS[column.key].unit_kind)
                )
        return cells

    def _values_of(self, key: str, row: list[Cell], flipped: bool) -> list[tuple[str, float]]:
        """Each value that the row gives that load, with the heading that it is under if there are several."""
        columns, given_values = self._by_key[key], []
        given = [column for column in columns if row[column.heading.index] != ""]
        for column in given or (columns[:1] if key in ("moment", "shear") else []):
            value, either = self._value(column, row[column.heading.index])
            sign, name = self.signs.get(column.heading.index), column.heading.text if len(columns) > 1 else ""
            loads = sign.of(value, either, flipped and not key.startswith("column")) if sign else [abs(value)]
            given_values += [(name, load) for load in loads]
        if key in ("axial", "moment") and 0 < len(given) < len(columns):
            given_values.append(("", 0.0))  # either may relieve the joint or its opposite, and may be absent
        return given_values

    def of_row(self, row: list[Cell], flipped: bool = False) -> RowLoads:
        """The row's load cases.

        Each moment acts with each axial force, and with the greatest shear. `flipped` turns the beam's signs.
        """
        by_load = {
            key: found
            for key, columns in self._by_key.items()
            if columns and (found := self._values_of(key, row, flipped))
        }
        peaks = {
            key: max(value for _, value in by_load.pop(key))
            for key in (*OUT_OF_PLANE, *ONLY_THE_GREATEST)
            if key in by_load
        }
        loads = RowLoads(out_of_plane={key: peaks.pop(key) for key in OUT_OF_PLANE if key in peaks})
        is_bent = any(moment for _, moment in by_load["moment"])
        loads.are_sizes = not any(
            as_text(row[column.heading.index]).startswith(("-", "−", "(")) for column in self.columns
        )
        cases: dict[tuple, LoadCase] = {}
        for choice in itertools.product(*by_load.values()):
            names, values = zip(*choice, strict=True)
            forces = {**dict(zip(by_load, values, strict=True)), **peaks, "hogging": "positive"}
            cases.setdefault(values, LoadCase(" with ".join(filter(None, names)), forces))
        for case in cases.values():
            (loads.unloaded if is_bent and not case.forces["moment"] else loads.cases).append(case)
        return loads
