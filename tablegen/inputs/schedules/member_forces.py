"""An analysis program's table of member forces, as the rows at each end of each member."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ..spreadsheets.cells import Cell, as_text
from ..spreadsheets.headings import Heading, recognised
from ..spreadsheets.quantities import decimal_mark, read_quantity
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import LENGTH
from ..values import squash
from .columns import CASE, END, LEVEL, MEMBER, STATION, ScheduleTable

FAR_END = ("same", "opposite")
# With no sections in the file, a column headed "Beam" numbers the members.
FORCE_FIELDS = (replace(MEMBER, names=f"{MEMBER.names}|beam|label", required=True), END, STATION, CASE, LEVEL)
_ENDS = {
    "start": "start 1 begin i iend endi a enda left near first",
    "end": "end 2 finish j jend endj b endb right far last",
}
_END_NAMES = {name: end for end, names in _ENDS.items() for name in names.split()}


def end_name(text: str) -> str:
    """The end that the text names, `start` or `end`; empty if it names neither."""
    return _END_NAMES.get(squash(text), "")


def names_ends(source: ScheduleTable) -> bool:
    """Whether the column holds ends. Nodes may be called 1, 2, A or B too."""
    heading = source.columns.get("end")
    if heading is None or "node" in heading.text.lower():
        return False
    texts = set(map(as_text, source.table.cells(heading)))
    return all(map(end_name, texts)) and ("end" in heading.text.lower() or all(len(text) > 1 for text in texts))


def with_joined_columns_split(table: InputTable) -> InputTable:
    """The table with a column for each part of a joined one.

    Robot heads one column "Bar/Node/Case", and writes `12/ 7/ 3 (C)` in it.
    """
    for heading in table.headings:
        names = heading.text.split("/")
        if len(names) > 1 and recognised(names, [MEMBER, END, STATION, CASE]) == len(names):
            added = [Heading(len(table.headings) + place, (name.strip(),)) for place, name in enumerate(names)]
            rows = []
            for number, row in table.rows:
                parts = [part.strip() for part in as_text(row[heading.index]).split("/", len(names) - 1)]
                rows.append((number, [*row, *(parts if len(parts) == len(names) else [""] * len(names))]))
            return replace(
                table, headings=table.headings + added, rows=rows, named_width=len(table.headings) + len(added)
            )
    return table


@dataclass
class ForceRow:
    """One row of a table of forces, with its place on its member."""

    source: ScheduleTable
    number: int
    cells: list[Cell]
    case: str
    node: str = ""
    station: float | None = None
    end: str = ""  # start or end; empty within the span
    problem: str = ""
    level: str = ""


@dataclass
class Member:
    """One member of the analysis, with its rows of forces."""

    name: str
    level: str
    rows: list[ForceRow] = field(default_factory=list)

    def place_ends(self) -> None:
        """Say which end each row is at: by stations, by the ends' names, or by the order of two nodes."""
        stations = [row.station for row in self.rows if row.station is not None]
        nodes = list(dict.fromkeys(row.node for row in self.rows))
        for row in self.rows:
            if row.station is not None:
                first, last = min(stations), max(stations)
                at_start = row.station == first and (first < last or not first)
                row.end = "start" if at_start else "end" if row.station == last else ""
            elif row.node in _ENDS:
                row.end = row.node
            elif row.node and len(nodes) == 2 and not row.problem:
                row.end = "start" if row.node == nodes[0] else "end"
            elif len(nodes) != 1 or not row.node:
                row.problem = row.problem or f"cannot tell which end of member {self.name} this is"


def members_of(tables: Sequence[ScheduleTable]) -> list[Member]:
    """The members in those tables. A blank member or case is that of the row above."""
    members: dict[tuple[str, str], Member] = {}
    for source in tables:
        table, above = source.table, dict.fromkeys(("member", "case", "level"), "")
        stationed, ends = "station" in source.columns, names_ends(source)
        mark = decimal_mark(table.cells(source.columns["station"]), table.delimiter) if stationed else ""
        for number, cells in table.rows:
            above = {key: source.text(cells, key) or before for key, before in above.items()}
            row = ForceRow(
                source, number, cells, above["case"], (end_name if ends else squash)(source.text(cells, "end"))
            )
            row.level = above["level"]
            try:
                table.check_width(cells)
                if stationed:
                    row.station = read_quantity(cells[source.columns["station"].index], mark or ".", LENGTH)
            except InputError as error:
                row.problem = f"station: {error}" if stationed else str(error)
            key = above["member"].casefold(), above["level"].casefold()
            members.setdefault(key, Member(above["member"], above["level"])).rows.append(row)
    for member in members.values():
        member.place_ends()
    return list(members.values())


def looks_like_end_actions(members: Sequence[Member]) -> bool:
    """Whether some member's axial force is equal and opposite at its two ends, as only the forces on it can be."""
    for member in members:
        pulls: dict[tuple[str, str], list[str]] = {}
        for row in member.rows:
            axial = [c for c in (row.source.loads.columns if row.source.loads else []) if c.key == "axial"]
            if len(axial) == 1 and row.end and row.case:
                pulls.setdefault((row.case, row.end), []).append(as_text(row.cells[axial[0].heading.index]))
        for (case, end), (text, *more) in pulls.items():
            if (
                end == "start"
                and not more
                and re.search("[1-9]", text)
                and pulls.get((case, "end")) == [text[1:] if text[0] == "-" else f"-{text}"]
            ):
                return True
    return False


ASK_FAR_END = (
    "say how the signs run at each member's far end: --far-end opposite if the table gives the forces on the "
    "member's ends, as STAAD's does, so that hogging changes sign from one end to the other; or --far-end same if "
    "it gives internal forces"
)
