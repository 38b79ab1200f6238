"""Showing that a member's first and last stations are its ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...errors import InputError
from ..questions import OpenQuestion, Option
from ..spreadsheets.cells import Cell, as_text
from ..spreadsheets.headings import Heading, letter_of
from ..spreadsheets.quantities import read_quantity
from ..spreadsheets.units import LENGTH, size_of
from .columns import ScheduleTable

RELATIVE = -1.0  # the scale of stations that are shares of the length
# A program may start and stop at the faces of the columns. These are the most that it may leave out at each end.
_MOST_OFFSET, _MOST_SHARE, _MOST_SHARE_WITH_NO_UNIT = 600.0, 0.25, 0.12  # mm, and shares of the length
_OF_ONE_RUN = re.compile(r"step|time|mode|stage|location|index|component|elem|key|node", re.IGNORECASE)


def scale_of(heading: Heading) -> float | None:
    """The mm in one of a column's units; RELATIVE for shares of a length, and None if it states no unit."""
    if re.search(r"%|\brel|/ ?l\b", heading.text, re.IGNORECASE):
        return RELATIVE
    return next(filter(None, (size_of(unit, LENGTH) for unit in (*heading.units, *heading.cells[1:]))), None)


def read_station(cell: Cell, heading: Heading, mark: str) -> float:
    """A station or a length: in mm where its column has a unit, and otherwise as written."""
    scale = scale_of(heading)
    if scale == RELATIVE:
        return read_quantity(as_text(cell).rstrip("% "), mark or ".", LENGTH)
    return read_quantity(cell, mark or ".", LENGTH, scale or 1.0)


@dataclass(frozen=True)
class Extent:
    """A member's first and last stations, as `read_station` gives them."""

    first: float
    last: float
    scale: float | None

    def _text(self, station: float) -> str:
        return f"{station / 1e3:g} m" if self.scale and self.scale != RELATIVE else f"{station:g}"

    def _unlikeness(self, length: float) -> float:
        return max(length, self.last) / max(min(length, self.last), 1e-9)

    def _is_near(self, gap: float, length: float) -> bool:
        if self.scale in (None, RELATIVE):
            return abs(gap) <= _MOST_SHARE_WITH_NO_UNIT * length
        return abs(gap) <= min(_MOST_OFFSET, _MOST_SHARE * length)

    def in_its_units(self, length: float, scale: float | None) -> list[float]:
        """What a stated length may be, to set against these stations. With no unit it may be in m or mm."""
        if self.scale and scale:
            return [length]
        if self.scale:
            return [length * self.scale, length * 1e3, length]
        return [length / scale, length / 1e3, length] if scale else [length, length * 1e3, length / 1e3]

    def require(self, member: str, end: str, lengths: Sequence[list[float]]) -> None:
        """Refuse an end that the stations do not reach. `lengths` are those stated, each `in_its_units`."""
        if self.scale == RELATIVE:
            lengths = [[1.0 if self.last <= 1 else 100.0]]
        reaches_end = [any(self._is_near(size - self.last, size) for size in sizes) for sizes in lengths]
        if end == "end" and not all(reaches_end):
            length = self._text(min(lengths[reaches_end.index(False)], key=self._unlikeness))
            raise InputError(
                f"member {member} has no forces at its end: its last station is {self._text(self.last)}, "
                f"and its length is {length}"
            )
        longest = max([self.last, *(sizes[0] for sizes in lengths)])
        if not self._is_near(self.first, longest) and (end == "start" or not lengths):
            raise InputError(
                f"member {member} has no station at its start, so its ends are in doubt: "
                f"the first is {self._text(self.first)}"
            )


def _runs(placed: Sequence[tuple[float, list[Cell]]]) -> list[list[Cell]]:
    """A row from the start of each run of stations."""
    first = min(station for station, _ in placed)
    at_first = [cells for station, cells in placed if station == first]
    breaks = [number for number, (above, below) in enumerate(pairwise(placed), 1) if below[0] < above[0]]
    runs = [placed[start:stop] for start, stop in pairwise([0, *breaks, len(placed)])]
    return [run[0][1] for run in runs] if breaks and all(len(run) > 1 for run in runs) else at_first


def refuse_restart(source: ScheduleTable, what: str, placed: Sequence[tuple[float, list[Cell]]]) -> None:
    """Stop if the stations of one member and case start again, since the end of the shorter run would be lost."""
    if len(starts := _runs(placed)) < 2:
        return
    read = [*source.columns.values(), *(column.heading for column in (source.loads.columns if source.loads else ()))]
    differing = [h for h in source.table.headings if h not in read and len({row[h.index] for row in starts}) > 1]
    telling = [heading for heading in differing if not _OF_ONE_RUN.search(heading.text)]
    stations = [station for station, _ in placed]
    each_reaches_the_end = stations.count(max(stations)) >= len(starts)
    only_ends = len(set(stations)) <= 2
    if not telling and (each_reaches_the_end or ((differing or only_ends) and stations == sorted(stations))):
        return  # they are steps of one case, or the two sides of one station
    text = f"the stations of {what} start again"
    if not (telling := telling or differing):
        raise InputError(f"{text}, and no column tells the runs apart; give each run its own member or case")
    member, apart = letter_of(source.columns["member"]), letter_of(telling[0])
    options = Option("--heading", (member,), "member"), Option("--heading", (apart,), "member")
    raise OpenQuestion(
        f"{text}, and {telling[0]} tells the runs apart. If each is a member, give {options[0]} {options[1]}, and "
        "list them as B1/1, B1/2 and so on. If they are load cases, give --heading case=LETTER for that column too",
        *options,
    )
