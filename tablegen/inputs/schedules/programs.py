"""Recognising the analysis program that wrote a table of forces. `programs.toml` says what each one writes."""

import re
import tomllib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from ..spreadsheets.cells import as_text
from ..spreadsheets.headings import Heading, chosen_columns, headed
from ..spreadsheets.tables import Hints, InputTable
from .force_layouts import with_columns


@dataclass(frozen=True)
class Program:
    """One program's table of forces. The head of `programs.toml` explains the fields."""

    name: str
    source: str
    has: list[str]
    columns: dict[str, list[str]]
    passed_over: list[str] = field(default_factory=list)
    has_joined_column: bool = False
    far_end: str | None = None
    case_in_title: str = ""
    case_in_either: list[str] = field(default_factory=list)


@cache
def programs() -> list[Program]:
    """Every program that is known."""
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return [Program(**entry) for entry in listed["program"]]


def _columns(table: InputTable, names: Sequence[str]) -> list[Heading]:
    return [heading for name in names for heading in headed(name, table.headings)]


def program_of(table: InputTable) -> Program | None:
    """The program whose headings the table has, if any."""
    possible = (program for program in programs() if table.joined or not program.has_joined_column)
    return next((p for p in possible if all(_columns(table, names.split("|")) for names in p.has)), None)


def _cases(table: InputTable, program: Program) -> list[str]:
    """Each row's load case, where the program gives it in a title or in either of two columns; otherwise nothing."""
    if either := _columns(table, program.case_in_either):
        return [" ".join(filter(None, (as_text(row[heading.index]) for heading in either))) for _, row in table.rows]
    pattern = re.compile(program.case_in_title or "(?!)")
    titles = [(number, found[1]) for number, text in table.notes if (found := pattern.search(text))]
    if not titles:
        return []
    return [next((case for at, case in reversed(titles) if at < number), "") for number, _ in table.rows]


def _members_column(table: InputTable, options: Sequence[Heading], listed: Collection[str]) -> Heading:
    """Of a program's labels and its unique names, those that the list of members uses."""
    return max(options, key=lambda heading: len({as_text(c).casefold() for c in table.cells(heading)} & {*listed}))


def as_written_by(
    program: Program, table: InputTable, hints: Hints, listed_members: Collection[str]
) -> tuple[InputTable, Hints]:
    """The table, with a column for any load case in its titles; and the user's hints, filled in by the program's."""
    names = [*(name for key in hints.headings for name in hints.names(key)), *hints.ignore]
    taken = [heading for name in names if table.has(name) for heading in chosen_columns(name, table.headings)]
    found = {key: [h for h in _columns(table, names) if h not in taken] for key, names in program.columns.items()}
    if found.get("member"):
        found["member"] = [_members_column(table, found["member"], listed_members)]
    if hints.headings.keys() & {"moment", "shear"}:  # the user's own axes decide all the rest
        found = {key: headings for key, headings in found.items() if key not in ("moment", "shear", "minor_shear")}
    if "case" not in hints.headings and (cases := _cases(table, program)):
        table = with_columns(table, {"Case": cases})
        found["case"] = table.headings[-1:]
    headings = {key: f"column {options[0].letter}" for key, options in found.items() if options}
    idle = [h for h in _columns(table, [*program.passed_over, *program.case_in_either]) if h not in taken]
    ignore = [*hints.ignore, *(f"column {heading.letter}" for heading in idle)]
    return table, replace(hints, headings={**headings, **hints.headings}, ignore=ignore)
