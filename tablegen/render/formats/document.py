"""A book as its reader sees it, in no particular format. Every cell is already text."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .selection_page import SelectionPage
from .words import wording

if TYPE_CHECKING:
    import pandas as pd


def plain_name(label: str) -> str:
    """A connection's label in words: `joint=apex first_row=70` as "apex, first row 70"."""
    name, *keys = re.split(r" (?=\w+=)", label)
    return ", ".join([name, *(key.removeprefix("joint=").replace("_", " ").replace("=", " ") for key in keys)])


@dataclass(frozen=True)
class PrintedColumn:
    """A column's heading, and the wider heading that it may share with its neighbours."""

    title: str
    group: str = ""


@dataclass(frozen=True)
class PrintedRow:
    """A row's label, cells and footnote letters."""

    label: str
    cells: list[str]
    marks: str = ""
    minor: bool = False  # a further line of the row above; with no cells, its label may run right across

    @property
    def marked_label(self) -> str:
        """The label, followed by any footnote letters."""
        return f"{self.label} ({self.marks})" if self.marks else self.label


@dataclass(frozen=True)
class PrintedTable:
    """A table with its caption and headings."""

    caption: str
    label_title: str
    columns: list[PrintedColumn]
    rows: list[PrintedRow]
    label_at: int = 0  # how many columns stand to the left of the labels
    data: dict[str, str] = field(default_factory=dict)  # what a script needs to find a cell's joint
    ragged: bool = False  # each column is only as wide as it needs


@dataclass(frozen=True)
class ChapterPart:
    """Tables of one kind, which share a legend."""

    key: str
    title: str
    tables: list[PrintedTable]
    legend: list[str]
    notes: dict[str, str] = field(default_factory=dict)
    drawing: str = ""
    facts: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Chapter:
    """The sections about one connection, beam or topic. `slug` names its page on the site."""

    title: str
    slug: str
    summary: str
    sections: list[ChapterPart]

    @property
    def heading(self) -> str:
        """The title as a page prints it."""
        return plain_name(self.title)


@dataclass(frozen=True)
class Imprint:
    """What every page says of its book."""

    name: str
    title: str
    method: str
    steel: str
    revision: str
    version: str
    fingerprint: str

    @property
    def edition(self) -> str:
        """The line that tells this edition from any other."""
        return wording()["edition"].format(revision=self.revision, version=self.version, fingerprint=self.fingerprint)


@dataclass(frozen=True)
class Prose:
    """One page of text, already rendered from its template."""

    key: str
    title: str
    html: str
    picture: SelectionPage | None = None  # shown above the text


@dataclass(frozen=True)
class Book:
    """Everything that the PDF, the site, the workbook and the data files are made from."""

    imprint: Imprint
    scope: dict[str, str]
    drawing: str
    prose: list[Prose]
    chapters: list[Chapter]
    flat: dict[str, "pd.DataFrame"]  # by sheet name, rounded as the data files hold them
    finder: Callable[[], dict[str, Any]] | None = None  # left until the pages are being drawn
    selection: list[SelectionPage] = field(default_factory=list)
    strengthening: list[Chapter] = field(default_factory=list)  # one for each scheme
    stiffness: Chapter | None = None  # what the chapters' tables of stiffness share
    left_out: frozenset[str] = frozenset()  # keys of the sections that the site alone shows
    choose: dict[str, "pd.DataFrame"] = field(default_factory=dict)  # the tables behind the workbook's Choose sheet

    @property
    def assumptions(self) -> str:
        """What every moment in the book takes for granted, as its cover says it."""
        return self.scope[wording()["cover"]["labels"]["assumes"]]


def split_name(name: str) -> PrintedColumn:
    """`UC 254x254x73` as 73 under the heading UC 254x254, to keep a table's columns narrow."""
    for separator in "x ":
        group, _, last = name.rpartition(separator)
        if group and last.replace(".", "").isdigit():
            return PrintedColumn(last, group)
    return PrintedColumn(name)
