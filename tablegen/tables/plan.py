"""What a book holds: its members, and the connections that are tabulated for them."""

import hashlib
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Figure, Floats
from ..inputs.configs.book import PAGES
from ..inputs.reading import Reading
from ..joint.configuration import Configuration
from ..methods.base import Method
from ..parts.connection import Connection
from ..parts.framing import read_kind
from ..parts.members import Members, members
from ..parts.sections import Section
from ..version import __version__

NO_COLUMN = "none"  # the column and its grade, in the tables of a splice
PLACE_KEYS = ("column", "column_grade", "configuration")
Place = tuple[str, str, str]  # those, by name


@dataclass(frozen=True)
class Entry:
    """A connection of the book, with the indices of the beams and columns that it is tabulated for."""

    label: str
    connection: Connection
    beams: tuple[int, ...]
    columns: tuple[int, ...]  # none for a splice
    configurations: tuple[Configuration, ...]
    strengthened: tuple["Entry", ...] = ()  # the same, in those of the book's ways of strengthening that suit it
    scheme: int = 0  # which of them this is, from 1


@dataclass(frozen=True)
class Grid:
    """What one connection is tabulated on. Its arrays broadcast to (configuration, beam, column and grade)."""

    method: Method
    columns: tuple[Section, ...]
    grades: tuple[str, ...]
    configurations: tuple[Configuration, ...]

    @cached_property
    def names(self) -> tuple[list[str], list[str], list[str]]:
        """The names of the columns, of their grades and of the configurations."""
        columns = [section.name for section in self.columns] or [NO_COLUMN]
        return columns, list(self.grades) if self.columns else [NO_COLUMN], [item.name for item in self.configurations]

    @property
    def shape(self) -> tuple[int, ...]:
        """The joints of one beam, in the order of the frames: by column, then grade, then configuration."""
        return tuple(map(len, self.names))

    @property
    def places(self) -> list[Place]:
        """Each column, in each grade and configuration."""
        return list(itertools.product(*self.names))

    @cached_property
    def column_members(self) -> Members:
        """Each column in each grade, as arrays."""
        sections, grades = zip(*itertools.product(self.columns, self.grades), strict=True)
        return members(sections, grades, self.method.strengths)[None, :]

    @property
    def betas(self) -> Floats:
        """The configurations' β, on an axis of its own, so that only what depends on it is worked more than once."""
        return np.array([configuration.beta for configuration in self.configurations])[:, None, None]

    def whole(self, beams: int, values: Figure) -> NDArray[Any]:
        """Values spread over the whole grid, as (configuration, beam, column and grade)."""
        columns, grades, configurations = self.shape
        return np.broadcast_to(values, (configurations, beams, columns * grades))

    def in_frame_order(self, beams: int, values: Figure) -> NDArray[Any]:
        """Values in the order of a frame's rows, as (beam, place)."""
        return self.whole(beams, values).transpose(1, 2, 0).reshape(beams, -1)


@dataclass(frozen=True, eq=False)
class Plan:
    """A book's config, read and checked: its method, members and connections."""

    name: str
    title: str
    revision: str
    method: Method
    beams: tuple[Section, ...]
    beam_grade: str
    web_grade: str
    columns: tuple[Section, ...]
    column_grades: tuple[str, ...]
    default_grade: str  # of a column, where a user gives none
    configurations: tuple[Configuration, ...]  # of every entry, and so of its splices too
    entries: tuple[Entry, ...]
    files: tuple[Path, ...]
    reading: Reading  # of the user's own catalogues
    pages: tuple[str, ...] = PAGES
    stock: Mapping[str, Any] = field(default_factory=dict)  # as written
    shared: Mapping[str, Any] = field(default_factory=dict)  # the keys, such as slope, that hold for every connection
    selection_grades: tuple[str, ...] = ()  # the columns' grades that have selection pages

    @cached_property
    def _grids(self) -> dict[tuple, Grid]:
        return {}

    def grid(self, entry: Entry) -> Grid:
        """The columns, grades and configurations that an entry is tabulated on."""
        key = entry.columns, entry.configurations
        if key not in self._grids:
            columns = tuple(self.columns[index] for index in entry.columns)
            self._grids[key] = Grid(self.method, columns, self.column_grades, entry.configurations)
        return self._grids[key]

    @cached_property
    def places(self) -> list[Place]:
        """The places that any entry is tabulated on.

        Of every entry, by column, then grade, then configuration; splices last.
        """
        used = {place for entry in self.entries for place in self.grid(entry).places}
        names = [item.name for item in self.configurations]
        every = itertools.product(
            [*(section.name for section in self.columns), NO_COLUMN], [*self.column_grades, NO_COLUMN], names
        )
        return [place for place in every if place in used]

    @property
    def offers(self) -> list[Entry]:
        """The entries, and then each of them strengthened."""
        return [*self.entries, *(variant for entry in self.entries for variant in entry.strengthened)]

    @cached_property
    def kinds(self) -> list[str]:
        """The kinds of joint in the book."""
        stated = [read_kind("joint", self.shared["joint"])] if "joint" in self.shared else []
        return list(dict.fromkeys(entry.connection.framing.joint for entry in self.entries)) or stated

    def joints_with(self, entry: Entry) -> int:
        """How many joints an entry makes."""
        return len(entry.beams) * math.prod(self.grid(entry).shape)

    @property
    def joint_count(self) -> int:
        """How many joints the book has."""
        return sum(map(self.joints_with, self.entries))

    @cached_property
    def beam_members(self) -> Members:
        """The book's beams, as arrays."""
        return members(self.beams, [self.beam_grade] * len(self.beams), self.method.strengths, self.web_grade)

    @cached_property
    def fingerprint(self) -> str:
        """A short code that changes whenever the book's figures might."""
        method = (self.method.name, self.method.options)
        steel = (self.beam_grade, self.web_grade, self.column_grades, self.configurations)
        printed = (self.pages, self.selection_grades)
        return fingerprint(self.title, self.revision, method, self.beams, self.columns, steel, self.entries, printed)


def fingerprint(*inputs: object) -> str:
    """A short code for the inputs as they were read, so that comments and line ends do not change it."""
    return hashlib.sha256(repr((__version__, *inputs)).encode()).hexdigest()[:12]
