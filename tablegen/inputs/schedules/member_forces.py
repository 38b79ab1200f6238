"""An analysis program's table of member forces, as the rows at each end of each member."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ..questions import OpenQuestion, Option
from ..spreadsheets.cells import Cell, as_text
from ..spreadsheets.headings import Field
from ..spreadsheets.quantities import decimal_mark
from ..values import squash
from .columns import CASE, END, LEVEL, MEMBER, STATION, ScheduleTable
from .stations import Extent, read_station, refuse_restart, scale_of

FAR_END = ("same", "opposite")
WITHIN = "within"  # the span, and at neither end
MEMBER_LENGTH = Field("length", "member's length", "length|member length|beam length|bar length|element length")
_SECTION = Field("section", "section", "section|section name|cross section|profile|size|analysis sect|design sect")
# With no sections in the file, a column headed "Beam" numbers the members.
FORCE_FIELDS = (
    replace(MEMBER, names=f"{MEMBER.names}|beam|label", required=True),
    END,
    STATION,
    CASE,
    LEVEL,
    MEMBER_LENGTH,
    _SECTION,
    Field("grade", "grade", "material|grade|steel|steel grade"),
)
_ENDS = {
    "start": "start origin 1 begin i iend endi a enda left near first",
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
    texts = {text for text in map(as_text, source.table.cells(heading)) if not _place(text, False)[0]}
    return all(map(end_name, texts)) and ("end" in heading.text.lower() or all(len(text) > 1 for text in texts))


def _place(text: str, holds_ends: bool) -> tuple[str, str]:
    """The end that a cell names, or WITHIN, or nothing; and the node that it names, if any.

    Midas writes I[12] and 2/4, Robot writes origin (12), and GSA writes 25%.
    """
    if with_node := re.fullmatch(r"(\D+?) ?[\[(](\w+)[\])]", text):
        return end_name(with_node[1]), squash(with_node[2])
    if share := re.fullmatch(r"([\d.]+) ?%|(\d+)/(\d+)", text):
        if share[1] and float(share[1].rstrip(".") or 1) in (0, 100):
            return "start" if float(share[1]) == 0 else "end", ""
        return WITHIN, ""
    return (end_name(text), "") if holds_ends else ("", squash(text))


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
    section: str = ""  # as the analysis has it


@dataclass
class Member:
    """One member of the analysis, with its rows of forces."""

    name: str
    level: str
    rows: list[ForceRow] = field(default_factory=list)
    extent: Extent | None = None  # of its stations, if it has any

    def place_ends(self) -> None:
        """Say which end each row is at: by stations, by the ends' names, or by the order of two nodes."""
        if any(row.station is not None for row in self.rows):
            self._place_by_stations()
        nodes = list(dict.fromkeys(row.node for row in self.rows if row.station is None and not row.end))
        for row in (row for row in self.rows if row.station is None):
            if row.end:
                row.end = "" if row.end == WITHIN else row.end
            elif row.node and len(nodes) == 2 and not row.problem:
                row.end = "start" if row.node == nodes[0] else "end"
            elif len(nodes) != 1 or not row.node:
                row.problem = row.problem or f"cannot tell which end of member {self.name} this is"

    @property
    def start_node(self) -> str:
        """The node that was taken as its start because it is listed first; empty if its ends were named."""
        return next((row.node for row in self.rows if row.end == "start" and row.station is None), "")

    @property
    def is_out_of_order(self) -> bool:
        """Whether its load cases list its two nodes in different orders, as a sorted table would."""
        by_case: dict[str, list[str]] = {}
        for row in (row for row in self.rows if row.node and row.station is None and row.end):
            by_case.setdefault(row.case, []).append(row.node)
        return len({nodes[0] for nodes in by_case.values() if len(set(nodes)) > 1}) > 1

    def axial_at_ends(self) -> dict[str, tuple[str, str]]:
        """For each case that has one row at each end, and some axial force, that force at the two, as written."""
        found: dict[tuple[str, str], list[str]] = {}
        for row in self.rows:
            axial = [c for c in (row.source.loads.columns if row.source.loads else []) if c.key == "axial"]
            if len(axial) == 1 and row.end and row.case:
                found.setdefault((row.case, row.end), []).append(as_text(row.cells[axial[0].heading.index]))
        both = {
            case: (*texts, *found.get((case, "end"), ()))
            for (case, end), texts in found.items()
            if end == "start" and len(texts) == 1
        }
        return {
            case: (pair[0], pair[1]) for case, pair in both.items() if len(pair) == 2 and re.search("[1-9]", pair[0])
        }

    def _place_by_stations(self) -> None:
        rows = [row for row in self.rows if row.station is not None]
        stations = [row.station for row in rows if row.station is not None]
        source, first, last = rows[0].source, min(stations), max(stations)
        self.extent = Extent(first, last, scale_of(source.columns["station"]))
        by_case: dict[str, list[tuple[float, list[Cell]]]] = {}
        for row, station in zip(rows, stations, strict=True):
            row.end = "start" if station == first and (first < last or not first) else "end" if station == last else ""
            if not row.source.marks.of(row.cells):
                by_case.setdefault(row.case, []).append((station, row.cells))
        for case, placed in by_case.items():
            refuse_restart(source, f"member {self.name}" + (case and f" in case {case}"), placed)


def members_of(tables: Sequence[ScheduleTable]) -> list[Member]:
    """The members in those tables. A blank member or case is that of the row above."""
    members: dict[tuple[str, str], Member] = {}
    for source in tables:
        table, above = source.table, dict.fromkeys(("member", "case", "level"), "")
        station, holds_ends = source.columns.get("station"), names_ends(source)
        mark = decimal_mark(table.cells(station), table.delimiter) if station else ""
        for number, cells in table.rows:
            above = {key: source.text(cells, key) or before for key, before in above.items()}
            end, node = _place(source.text(cells, "end"), holds_ends)
            row = ForceRow(source, number, cells, above["case"], node, end=end, level=above["level"])
            key = above["member"].casefold(), above["level"].casefold()
            member = members.setdefault(key, Member(above["member"], above["level"]))
            before = member.rows[-1] if member.rows else row
            row.section = source.text(cells, "section") or before.section
            try:
                table.check_width(cells)
                if station and cells[station.index] == "" and before.station is not None and source.marks.of(cells):
                    row.station = before.station  # a station is written once, above its greatest and least
                elif station:
                    row.station = read_station(cells[station.index], station, mark)
            except InputError as error:
                row.end, row.problem = "", f"station: {error}" if station else str(error)
            member.rows.append(row)
    for member in members.values():
        member.place_ends()
    return list(members.values())


def looks_like_end_actions(members: Sequence[Member]) -> bool:
    """Whether some member's axial force is equal and opposite at its two ends, as only the forces on it can be."""
    pairs = (pair for member in members for pair in member.axial_at_ends().values())
    return any(end == (start[1:] if start[0] == "-" else f"-{start}") for start, end in pairs)


def ask_far_end(because: str = "") -> OpenQuestion:
    """The question of how a table's signs run from one end of a member to the other."""
    text = (
        "say how the signs run at each member's far end: --far-end opposite if the table gives the forces on the "
        "member's ends, as STAAD's does, so that hogging changes sign from one end to the other; or --far-end same if "
        "it gives internal forces"
    )
    return OpenQuestion(because + text, Option("--far-end", FAR_END))
