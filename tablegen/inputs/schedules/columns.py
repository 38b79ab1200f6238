"""One table of a schedule or of member forces, with every column accounted for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

from ...errors import InputError, at
from ..reading import Reading, some
from ..spreadsheets.cells import BLANK, UNSAVED, Cell, as_text
from ..spreadsheets.headings import Field, Heading, assign, chosen_columns, recognised, split_unit
from ..spreadsheets.quantities import is_number
from ..spreadsheets.tables import TOTAL, Hints, InputTable, missing_columns, read_tables
from ..spreadsheets.units import FORCE, MOMENT, is_unit, size_of
from .accounting import TELLING, account_for, has_force_unit, is_count, refuse_unsaved
from .load_columns import HOW, LOADS, find_loads, with_units
from .load_headings import UNCOMBINED, meaning_of
from .row_loads import Signs, TableLoads

_CASE = (
    "case|load case|loadcase|lc|l/c|output case|case name|combination|load combination|combo|load combo|comb|co|"
    "load case/combo|case/combo|case/combination|load comb|loading|case no|combination no|uls combination"
)
_MEMBER = "member|member no|member id|member name|bar|bar no|frame|element|unique name|beam no|beam id|beam label"
CASE = Field("case", "load case", _CASE)
MEMBER = Field("member", "member", _MEMBER)
END = Field("end", "member's end", "end|member end|beam end|node|node no")
STATION = Field("station", "station", "station|location|location x|x|distance|dist|position")
GRID = Field("grid", "grid line", "grid|grid line|gridline|grid ref")
LEVEL = Field("level", "level", "level|storey|story|floor")
_BOTH_LOADS = [Field(key, key, "") for key in ("moment", "shear")]
_LABELS: tuple[str, ...] = (
    "mark",
    "beam",
    "column",
    "case",
    "member",
    "end",
    "level",
    "grid",
    "configuration",
    "bolt",
    "bolt_class",
)
_LABELS += ("grade", "beam_grade", "column_grade", "plate_grade", "web_grade")
_LABEL_WORDS = re.compile(
    r"\b(id|no|nr|number|ref\w*|rev\w*|drawing|dwg|sheet|node|mark|label|name|item|job|date|phase|lot|tag|code)\b|#",
    re.IGNORECASE,
)
# With no leading zero to lose, and no separator that might be of thousands.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.([0-9]{1,2}|[0-9]{4,15}))?|-?0\.[0-9]{3}")


@dataclass(frozen=True)
class ScheduleTable:
    table: InputTable
    columns: dict[str, Heading]
    loads: TableLoads | None

    def text(self, row: list[Cell], key: str) -> str:
        cell = row[self.columns[key].index] if key in self.columns else ""
        return "" if cell in BLANK else as_text(cell)

    @cached_property
    def _numeric_columns(self) -> list[int]:
        """The columns, other than loads, that hold nothing but plain numbers, and do not name or label anything."""
        taken = [heading for key, heading in self.columns.items() if key in _LABELS]
        taken += [column.heading for column in self.loads.columns] if self.loads else []
        return [
            heading.index
            for heading in self.table.headings
            if heading not in taken
            and (heading in self.columns.values() or not _LABEL_WORDS.search(heading.text))
            and all(isinstance(cell, float) or _PLAIN_NUMBER.fullmatch(cell) for cell in set(self.table.cells(heading)))
        ]

    def with_numbers(self, row: list[Cell]) -> list[Cell]:
        """The row as it goes back to the user: sizes and counts as numbers, and marks as they were written."""
        cells = list(row)
        for index in self._numeric_columns:
            if cells[index] not in BLANK:
                cells[index] = float(cells[index])
        return cells


def _recognise(fields: Sequence[Field], row: Sequence[str]) -> int:
    meanings = (meaning_of(Heading(0, (cell,))) for cell in row if 0 < len(cell) < 80)
    return recognised(row, fields) + len({meaning.kind for meaning in meanings} - {""})


def _is_remark(row: list[Cell], columns: dict[str, Heading], loads: Sequence[Heading]) -> bool:
    """A subheading, a note or a total. A row with any load of its own is none of these."""
    mark, beam, column, member = (
        as_text(row[columns[key].index]) if key in columns else "" for key in ("mark", "beam", "column", "member")
    )
    if TOTAL.match(mark or beam or member or as_text(row[0])) and not column:
        return True
    alone = sum(cell != "" for cell in row) == 1 and row[0] != "" and not re.search(r"\d{3}", beam)
    texts = [as_text(row[heading.index]) for heading in loads if row[heading.index] not in BLANK]
    loaded = any(re.search(r"\d", text) or text == UNSAVED or is_unit(text) for text in texts) or bool(mark and texts)
    if not (mark or beam or column) and any(TOTAL.match(as_text(cell)) for cell in row):
        return True
    return (alone and not (loaded and is_number(row[0]))) or not (beam or column or loaded or (member and not loads))


def _settle(table: InputTable, wanted: Field, options: list[Heading]) -> list[Heading]:
    """Columns that only say where a joint is need no question; nor does an empty one beside a full one."""
    if wanted.key in ("case", "member", "end", "station", "level", "grid") and not wanted.required:
        return options[:1]
    if wanted.key in ("mark", "joint"):  # "Joint" heads marks too
        kinds = [
            h for h in options if any(TELLING["kinds of joint"].fullmatch(as_text(cell)) for cell in table.cells(h))
        ]
        kinds = [h for h in kinds if "joint" in h.text.lower()]
        options = kinds if wanted.key == "joint" else [heading for heading in options if heading not in kinds]
    if wanted.key == "connection" or "grade" in wanted.key:
        # "Connection type" may hold "Bolted", and "Material" may hold "Steel".
        vague = [heading for heading in options if re.search("type|name|material", heading.text.lower())]
        pattern = TELLING["connections"] if wanted.key == "connection" else re.compile(r"\d")
        options = [h for h in options if h not in vague or any(map(pattern.search, map(as_text, table.cells(h))))]
    return [heading for heading in options if table.cells(heading)] or options[:1]


def _read(
    table: InputTable, fields: Sequence[Field], hints: Hints, signs: Signs | None, reading: Reading
) -> ScheduleTable:
    chosen = table.chosen(hints, [*(wanted.key for wanted in fields), *(LOADS if signs else ())])
    ignored = [heading for name in hints.ignore for heading in chosen_columns(name, table.headings)]
    named = [heading for headings in chosen.values() for heading in headings]
    if twice := [heading for heading in named if heading in ignored or named.count(heading) > 1]:
        raise InputError(f"{twice[0]} is named twice by --heading and --ignore; give it one use")
    # A heading that names a load, as "Column" over "Axial" does, names nothing else.
    free = [heading for heading in table.headings if heading not in (*ignored, *named)]
    plain = [h for h in free if (not meaning_of(h).kind or meaning_of(h).by_symbol) and not has_force_unit(h)]
    columns = assign(plain, fields, chosen, HOW, partial(_settle, table))
    free = [heading for heading in free if heading not in columns.values()]
    loads = find_loads(table, free, chosen, reading) if signs else {}
    lacking = [f for f in fields if f.required and f.key not in columns] + [
        f for f in _BOTH_LOADS if signs and f.key not in loads
    ]
    if lacking:
        unread = [
            h for h in free if any(map(is_number, table.cells(h))) and not any(h in own for own in loads.values())
        ]
        raise InputError(f"{missing_columns(lacking, HOW)}" + (f". Not understood: {some(unread)}" if unread else ""))
    of_loads = [heading for headings in loads.values() for heading in headings]
    if not signs:
        of_loads = [heading for heading in free if meaning_of(heading).kind]

    remarks = [number for number, row in table.rows if _is_remark(row, columns, of_loads)]
    if remarks:
        skipped = set(remarks)
        notes = [
            (n, " ".join(filter(None, map(as_text, row))))
            for n, row in table.rows
            if n in skipped and not any(map(is_number, row))
        ]
        table = replace(table, rows=[row for row in table.rows if row[0] not in skipped], notes=table.notes + notes)
        reading.warn(f"{table.file}: passed over as subheadings, notes or totals: row {some(remarks)}")
    if not table.rows:
        return ScheduleTable(table, columns, None)
    refuse_unsaved(table, ignored)
    if signs:
        names = map(as_text, table.cells(columns["case"])) if "case" in columns else ()
        alone = [name for name in dict.fromkeys(names) if UNCOMBINED.fullmatch(name) or "SLS" in name.upper()]
        if doubtful := alone + [
            text[:60] for text in table.note_texts if re.search("unfactored|characteristic|SLS", text, re.IGNORECASE)
        ]:
            reading.warn(
                f"loads are checked as they stand, never factored or added up, but see {some(map(repr, doubtful))}"
            )
    for number, row in table.rows if signs else ():
        texts = (as_text(row[heading.index]) for heading in of_loads)
        cells = [split_unit(text) for text in texts if not is_number(text)]
        if any(
            not is_number(rest)
            and (size_of(unit or rest, FORCE) or size_of(unit or rest, MOMENT))
            and (not rest or is_unit(rest))
            for rest, unit in cells
            if unit or len(rest) == 1
        ):
            raise InputError(f"row {number} gives units in the middle of the table; repeat the headings above it")

    left = [heading for heading in free if not (signs and heading in of_loads)]
    counts = [heading for heading in left if is_count(table, heading, of_loads)]
    if len(counts) == 1 and "quantity" not in columns and any(wanted.key == "quantity" for wanted in fields):
        columns["quantity"] = counts[0]
        left.remove(counts[0])
    measured = with_units(table, loads, hints.units) if signs else []
    uses = account_for(table, left, [column.unit for column in measured], reading)
    found = TableLoads(table, measured, signs) if signs else None
    uses += [table.use(heading, key) for key, heading in columns.items()] + (found.uses() if found else [])
    uses += [table.use(heading, remark="--ignore") for heading in ignored]
    reading.columns += sorted(uses, key=lambda use: (len(use.column), use.column))
    return ScheduleTable(table, columns, found)


def _in_table(hints: Hints, table: InputTable, tables: Sequence[InputTable]) -> Hints:
    """A column to pass over need only be in one of a file's tables."""

    def has(own: InputTable, name: str) -> bool:
        try:
            return bool(chosen_columns(name, own.headings))
        except InputError:
            return False

    return replace(
        hints,
        ignore=[name for name in hints.ignore if has(table, name) or not any(has(other, name) for other in tables)],
    )


def find_tables(
    path: Path, fields: Sequence[Field], hints: Hints, with_loads: bool, reading: Reading
) -> list[InputTable]:
    required = [wanted for wanted in fields if wanted.required] + (_BOTH_LOADS if with_loads else [])
    with at(path):
        return read_tables(path, required, partial(_recognise, fields), hints, HOW, reading)


def read_columns(
    path: Path,
    tables: list[InputTable],
    fields: Sequence[Field],
    hints: Hints,
    signs: Signs | None,
    reading: Reading,
    beside: Sequence[InputTable] = (),
) -> list[ScheduleTable]:
    """Without `signs`, the tables are to hold no loads. `beside` are those of a second file."""
    found = []
    for number, table in enumerate(tables):
        with at(f"{path}{table.file.removeprefix(path.name)}" if number else path):
            found.append(_read(table, fields, _in_table(hints, table, [*tables, *beside]), signs, reading))
    if not any(own.table.rows for own in found):
        raise InputError(f"{path}: has headings but no joints")
    return [own for own in found if own.table.rows]
