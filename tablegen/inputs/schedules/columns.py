"""One table of a schedule or of member forces, with every column accounted for."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain
from pathlib import Path

from ...errors import InputError, at
from ..questions import OpenQuestion, Option
from ..reading import ColumnUse, Reading, some
from ..spreadsheets.cells import BLANK, Cell, as_text
from ..spreadsheets.headings import Field, Heading, assign, chosen_columns, letter_of, recognised
from ..spreadsheets.quantities import is_number
from ..spreadsheets.tables import Hints, InputTable, missing_columns, read_tables
from .accounting import TELLING, account_for, has_force_unit, holds_sections, is_count, on_the_web, refuse_unsaved
from .envelopes import Marks, marks_in
from .load_columns import HOW, LOADS, find_loads
from .load_headings import UNCOMBINED, meaning_of
from .load_units import with_units
from .remark_rows import refuse_rows_of_units, without_remarks
from .row_loads import TableLoads
from .signs import SignOptions

_CASE = (
    "case|load case|loadcase|lc|l/c|output case|case name|combination|load combination|combo|load combo|comb|co|"
    "load case/combo|case/combo|case/combination|load comb|loading|case no|combination no|uls combination"
)
_MEMBER = "member|elem|member no|member id|member name|bar|bar no|frame|element|unique name|beam no|beam id|beam label"
CASE = Field("case", "load case", _CASE)
MEMBER = Field("member", "member", _MEMBER)
END = Field("end", "member's end", "end|member end|beam end|node|node no")
STATION = Field("station", "station", "station|location|location x|x|distance|dist|position|section at|x/l")
GRID = Field("grid", "grid line", "grid|grid line|gridline|grid ref")
LEVEL = Field("level", "level", "level|storey|story|floor")
_BOTH_LOADS = [Field(key, key, "", required=True) for key in ("moment", "shear")]
_WHERE = ("case", "member", "end", "station", "level", "grid")  # they only say where a load is, so any one will do
_GRADES = ("grade", "beam_grade", "column_grade", "plate_grade", "web_grade")
# Columns that stay text, even if they hold only numbers.
_LABELS = (
    "mark",
    "opposite",
    "other_beam",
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
_VAGUE = re.compile("type|name|material", re.IGNORECASE)
_UNFACTORED = re.compile("unfactored|characteristic|SLS", re.IGNORECASE)
_LABEL_WORDS = re.compile(
    r"\b(id|no|nr|number|ref\w*|rev\w*|drawing|dwg|sheet|node|mark|label|name|item|job|date|phase|lot|tag|code)\b|#",
    re.IGNORECASE,
)
# With no leading zero to lose, and no separator that might be of thousands.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.([0-9]{1,2}|[0-9]{4,15}))?|-?0\.[0-9]{3}")


@dataclass(frozen=True)
class ScheduleTable:
    """A table with its columns known: by key those that describe a joint, and apart those of its loads."""

    table: InputTable
    columns: dict[str, Heading]
    loads: TableLoads | None
    on_the_web: dict[int, str] = field(default_factory=dict)  # by row, text that says so
    marks: Marks = field(default_factory=Marks)
    notes: list[str] = field(default_factory=list)  # its titles, and the text in the columns that were passed over

    def text(self, row: list[Cell], key: str) -> str:
        """The row's text under that key; empty if it is blank, or there is no such column."""
        cell = row[self.columns[key].index] if key in self.columns else ""
        return "" if cell in BLANK else as_text(cell)

    def uses(self) -> list[ColumnUse]:
        """How each column that is used was read."""
        described = [self.table.use(heading, key) for key, heading in self.columns.items()]
        return described + (self.loads.uses() if self.loads else [])

    @cached_property
    def _numeric_columns(self) -> list[int]:
        """The columns, other than loads, that hold nothing but plain numbers, and do not name or label anything."""
        taken = [heading for key, heading in self.columns.items() if key in (*_LABELS, *_GRADES)]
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
    """How many of the fields and kinds of load a row seems to name. The row with the most is the headings."""
    meanings = (meaning_of(Heading(0, (cell,))) for cell in row if 0 < len(cell) < 80)
    return recognised(row, fields) + len({meaning.kind for meaning in meanings} - {""})


def _holds(table: InputTable, heading: Heading, matches: Callable[[str], object]) -> bool:
    return any(matches(as_text(cell)) for cell in table.cells(heading))


def _narrow_by_cells(table: InputTable, wanted: Field, options: list[Heading]) -> list[Heading]:
    """Of the columns whose headings fit a field, those whose cells do too. If several are left, the user is asked."""
    if wanted.key in _WHERE and not wanted.required:
        return ([heading for heading in options if table.cells(heading)] or options)[:1]
    if wanted.key == "section":
        return [heading for heading in options if not all(map(is_number, table.cells(heading)))][:1]
    if wanted.key in ("mark", "joint"):  # "Joint" may head marks, or kinds of joint
        is_kind = TELLING["kinds of joint"].fullmatch
        of_kinds = [
            heading for heading in options if "joint" in heading.text.lower() and _holds(table, heading, is_kind)
        ]
        options = of_kinds if wanted.key == "joint" else [heading for heading in options if heading not in of_kinds]
    if wanted.key == "connection" or "grade" in wanted.key:
        # "Connection type" may hold "Bolted", and "Material" may hold "Steel".
        pattern = TELLING["connections"] if wanted.key == "connection" else re.compile(r"\d")
        options = [
            heading for heading in options if not _VAGUE.search(heading.text) or _holds(table, heading, pattern.search)
        ]
    return [heading for heading in options if table.cells(heading)] or options[:1]


def _named_by_user(
    table: InputTable, hints: Hints, keys: Sequence[str]
) -> tuple[dict[str, list[Heading]], list[Heading], list[Heading]]:
    """The columns that --heading gives to each key, those that --ignore passes over, and the rest."""
    chosen = table.chosen(hints, keys)
    ignored = [heading for name in hints.ignore for heading in chosen_columns(name, table.headings)]
    named = [heading for headings in chosen.values() for heading in headings]
    if twice := [heading for heading in named if heading in ignored or named.count(heading) > 1]:
        raise InputError(f"{twice[0]} is named twice by --heading and --ignore; give it one use")
    return chosen, ignored, _less(table.headings, [*ignored, *named])


def _less(headings: Sequence[Heading], taken: Collection[Heading]) -> list[Heading]:
    return [heading for heading in headings if heading not in taken]


def _surely_a_load(heading: Heading) -> bool:
    """A heading that names a load, as "Column" over "Axial" does, names nothing else."""
    meaning = meaning_of(heading)
    return bool(meaning.kind and not meaning.by_symbol) or has_force_unit(heading)


def _require(table: InputTable, fields: Sequence[Field], found: Collection[str], unused: Sequence[Heading]) -> None:
    """Refuse a table that lacks a required column, and name any columns of numbers that might be meant for it."""
    if lacking := [wanted for wanted in fields if wanted.required and wanted.key not in found]:
        unread = [heading for heading in unused if any(map(is_number, table.cells(heading)))]
        text = f"{missing_columns(lacking, HOW)}" + (f". Not understood: {some(unread)}" if unread else "")
        if len(unused) < len(lacking):
            raise InputError(text)
        # Each starts from a different column, so that trying the first choices names none twice.
        letters = tuple(map(letter_of, unused))
        raise OpenQuestion(
            text, *(Option("--heading", letters[n:] + letters[:n], w.key) for n, w in enumerate(lacking))
        )


def _warn_of_unfactored(table: InputTable, case_column: Heading | None, reading: Reading) -> None:
    """Warn if a load case's name, or a note, suggests that the loads are not design loads."""
    cases = dict.fromkeys(map(as_text, table.cells(case_column))) if case_column else {}
    doubtful = [name for name in cases if UNCOMBINED.fullmatch(name) or "SLS" in name.upper()]
    doubtful += [text[:60] for text in table.note_texts if _UNFACTORED.search(text)]
    if doubtful:
        reading.warn(
            f"loads are checked as they stand, never factored or added up, but see {some(map(repr, doubtful))}"
        )


def _read_table(
    table: InputTable,
    fields: Sequence[Field],
    hints: Hints,
    signs: SignOptions | None,
    reading: Reading,
    beside: Sequence[InputTable],
) -> ScheduleTable:
    """Give each column of a table its use. Without `signs`, it is a list of members, and is to hold no loads."""
    keys = [wanted.key for wanted in fields]
    chosen, ignored, unused = _named_by_user(table, hints, [*keys, *LOADS] if signs else keys)

    # The columns that describe the joint, and then those of its loads.
    may_describe = [heading for heading in unused if not _surely_a_load(heading)]
    columns = assign(may_describe, fields, chosen, HOW, partial(_narrow_by_cells, table))
    unused = _less(unused, columns.values())
    if "section" in keys and "section" not in columns:
        for heading in [heading for heading in unused if holds_sections(table, heading)][:1]:
            columns["section"] = heading
            unused.remove(heading)
    loads = find_loads(table, unused, chosen, reading) if signs else {}
    of_loads = list(chain.from_iterable(loads.values()))
    unused = _less(unused, of_loads)
    _require(table, [*fields, *_BOTH_LOADS] if signs else fields, [*columns, *loads], unused)

    # The rows that are joints.
    like_loads = of_loads if signs else [heading for heading in unused if meaning_of(heading).kind]
    table = without_remarks(table, columns, like_loads, reading)
    if not table.rows:
        return ScheduleTable(table, columns, None)
    refuse_unsaved(table, ignored)
    if signs:
        _warn_of_unfactored(table, columns.get("case"), reading)
        refuse_rows_of_units(table, of_loads)

    # The loads' units and signs. What is left over must be harmless.
    counts = [heading for heading in unused if is_count(table, heading, like_loads)]
    if len(counts) == 1 and "quantity" in keys and "quantity" not in columns:
        columns["quantity"] = counts[0]
        unused.remove(counts[0])
    measured = with_units(table, loads, hints.units, beside) if signs else []
    uses = account_for(table, unused, [column.unit for column in measured], reading)
    may_mark = [*unused, *ignored, *(columns[key] for key in ("case", "end") if key in columns)]
    marks = marks_in(table, may_mark, of_loads) if signs else Marks()
    of_analysis = [columns[key] for key in ("section", "grade") if key in columns and "section" in keys]
    passed_over = {cell: None for heading in (*unused, *of_analysis) for cell in table.cells(heading)}
    notes = [*table.note_texts, *(cell for cell in passed_over if isinstance(cell, str))]
    found = ScheduleTable(
        table, columns, TableLoads(table, measured, signs) if signs else None, on_the_web(table, unused), marks, notes
    )
    uses += found.uses() + [table.use(heading, remark="--ignore") for heading in ignored]
    marking = {table.headings[index].letter for index in marks.by_column}
    uses = [
        replace(use, read_as="kind of case", remark="") if use.column in marking and use.remark == "text" else use
        for use in uses
    ]
    reading.columns += sorted(uses, key=lambda use: (len(use.column), use.column))
    return found


def _in_table(hints: Hints, table: InputTable, tables: Sequence[InputTable]) -> Hints:
    """The hints for one table. A column to pass over need only be in one of the tables."""

    return replace(
        hints,
        ignore=[name for name in hints.ignore if table.has(name) or not any(other.has(name) for other in tables)],
    )


def find_tables(
    path: Path, fields: Sequence[Field], hints: Hints, with_loads: bool, reading: Reading
) -> list[InputTable]:
    """The tables in a file, found by their headings."""
    required = [wanted for wanted in fields if wanted.required] + (_BOTH_LOADS if with_loads else [])
    with at(path):
        return read_tables(path, required, partial(_recognise, fields), hints, HOW, reading)


def read_columns(
    path: Path,
    tables: Sequence[tuple[InputTable, Hints]],
    fields: Sequence[Field],
    signs: SignOptions | None,
    reading: Reading,
    beside: Sequence[InputTable] = (),
) -> list[ScheduleTable]:
    """Give each column of each table its use, by that table's hints.

    Without `signs`, the tables are to hold no loads. `beside` are the tables of a second file.
    """
    found = []
    for number, (table, hints) in enumerate(tables):
        with at(f"{path}{table.file.removeprefix(path.name)}" if number else path):
            every = [*(other for other, _ in tables), *beside]
            found.append(_read_table(table, fields, _in_table(hints, table, every), signs, reading, beside))
    with_rows = [source for source in found if source.table.rows]
    if not with_rows:
        raise InputError(f"{path}: has headings but no joints")
    return with_rows
