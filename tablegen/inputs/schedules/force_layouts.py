"""Bringing a table of forces to one layout: a row for each place on a member, and a column for each thing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..spreadsheets.cells import Cell, as_text
from ..spreadsheets.headings import Heading, chosen_columns, recognised
from ..spreadsheets.tables import Hints, InputTable
from .columns import CASE, END, MEMBER, STATION
from .load_headings import meaning_of

_PLACES = {"member": MEMBER, "end": END, "station": STATION, "case": CASE}
_END_IN_HEADING = re.compile(r"(?<![a-z])(?:at )?(?:end[ _]?([abij12])|(start|left|end|right|[abij]))(?![a-z])", re.I)
_STARTS = ("start", "left", "a", "i", "1")


def with_columns(table: InputTable, added: Mapping[str, Sequence[Cell]]) -> InputTable:
    """The table with those columns after its own."""
    headings = [Heading(len(table.headings) + place, (name,)) for place, name in enumerate(added)]
    rows = [(number, [*row, *cells]) for (number, row), *cells in zip(table.rows, *added.values(), strict=True)]
    return replace(table, headings=table.headings + headings, rows=rows, named_width=len(table.headings) + len(added))


def _parts(text: str, count: int) -> list[str]:
    """The parts of a joined cell. A point such as 2/3 has a slash of its own, but no space after it."""
    for parts in (text.split("/ "), text.split("/", count - 1)):
        if len(parts) == count:
            return [part.strip() for part in parts]
    return [""] * count


def _keys_of(names: Sequence[str], cells: Sequence[Cell]) -> list[str]:
    """What each part of a joined column holds; nothing if it is no such column.

    Names that are not English are taken in Robot's own order, if its cells are of that form.
    """
    keys = [next((key for key, wanted in _PLACES.items() if recognised([name], [wanted])), "") for name in names]
    if all(keys) and len(set(keys)) == len(keys) > 1:
        return keys
    in_robots_order = all(key in ("", usual) for key, usual in zip(keys, ("member", "end", "case"), strict=False))
    in_its_form = cells and all(re.fullmatch(r"\d+/ ?.+/ ?[^/]+", as_text(cell)) for cell in cells)
    return ["member", "end", "case"] if len(names) == 3 and in_robots_order and in_its_form else []


def with_joined_column_split(table: InputTable, hints: Hints) -> tuple[InputTable, Hints]:
    """The table with a column for each part of a joined one, and the hints that name them.

    Robot heads one column "Bar/Node/Case", and writes `12/ 7/ 3 (C)` in it.
    """
    for heading in (heading for heading in table.headings if "/" in heading.text):
        if keys := _keys_of(heading.text.split("/"), [cell for cell in table.cells(heading) if "/" in as_text(cell)]):
            parts = zip(*(_parts(as_text(row[heading.index]), len(keys)) for _, row in table.rows), strict=True)
            names = [name.strip() for name in heading.text.split("/")]
            table = with_columns(table, dict(zip(names, parts, strict=True)))
            added = {key: f"column {h.letter}" for key, h in zip(keys, table.headings[-len(keys) :], strict=True)}
            return replace(table, joined=True), replace(hints, headings={**added, **hints.headings})
    return table, hints


def with_names_joined(table: InputTable, hints: Hints) -> tuple[InputTable, Hints]:
    """Where the user gives several columns for the member or the case, a column that joins them, as B1/2."""
    for key in ("member", "case"):
        if key in hints.headings and len(names := hints.names(key)) > 1:
            parts = [heading for name in names for heading in chosen_columns(name, table.headings)]
            joined = ["/".join(filter(None, (as_text(row[h.index]) for h in parts))) for _, row in table.rows]
            table = with_columns(table, {"/".join(heading.text for heading in parts): joined})
            headings = {**hints.headings, key: f"column {table.headings[-1].letter}"}
            hints = replace(hints, headings=headings, ignore=[*hints.ignore, *names])
    return table, hints


def _at_end(heading: Heading) -> tuple[bool, Heading] | None:
    """Whether a load's heading says that it is at the start, and the heading without that; None if it names no end."""
    found = [match for cell in (*heading.above, *heading.cells) for match in _END_IN_HEADING.finditer(cell)]
    if not (found and meaning_of(heading).kind):
        return None
    word = found[-1]

    def without(cells: Sequence[str]) -> tuple[str, ...]:
        kept = (cell[: word.start()] + cell[word.end() :] if cell is word.string else cell for cell in cells)
        return tuple(filter(None, (" ".join(cell.split()) for cell in kept)))

    return (word[1] or word[2]).lower() in _STARTS, Heading(0, without(heading.cells), without(heading.above))


def with_a_row_for_each_end(table: InputTable, hints: Hints) -> InputTable:
    """A table that has a member's two ends side by side, with each of its rows made two."""
    has_place = any(heading.names(END) or heading.names(STATION) for heading in table.headings if not _at_end(heading))
    if has_place or hints.headings.keys() & {"end", "station"}:
        return table
    by_load: dict[Heading, dict[bool, Heading]] = {}
    for heading in table.headings:
        if found := _at_end(heading):
            by_load.setdefault(found[1], {})[found[0]] = heading
    if not by_load or any(len(ends) < 2 for ends in by_load.values()):
        return table
    headings = list(table.headings)
    for load, ends in by_load.items():
        headings[ends[True].index] = replace(load, index=ends[True].index)
        headings[ends[False].index] = Heading(ends[False].index, ())
    rows = []
    for number, row in table.rows:
        for at_start in (True, False):
            cells = list(row)
            for ends in by_load.values():
                cells[ends[True].index], cells[ends[False].index] = row[ends[at_start].index], ""
            rows.append((number, cells))
    return with_columns(replace(table, headings=headings, rows=rows), {"End": ["start", "end"] * len(table.rows)})
