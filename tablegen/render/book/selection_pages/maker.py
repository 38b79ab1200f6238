"""What the makers of each kind of selection page share: the head of the table, its key and its notes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats
from ....parts.detailing import MIDDLE_LEG, rules_in
from ....parts.plate import bolt_count
from ....rounding import down
from ....tables.plan import Plan
from ....tables.safe_loads import AXIAL_SHARES
from ....tables.schemes import Scheme
from ....working import required
from ...drawings.captions import configuration_in_words, fittings_in_words
from ...drawings.sketch import sketch_of
from ...formats.document import plain_name, split_name
from ...formats.selection_page import PageLine, PageLink, SelectionPage
from ...formats.svg import size
from ...formats.words import wording
from ..chapters import NONE
from .layout import fits_across
from .plates import BeamPlate

MOST_PLATES = 7
LEAST_GAIN = 1.03  # of a strengthened joint over one with less work, for it to be printed


def page_words(table: str) -> dict:
    """One table of the selection pages' words."""
    return wording("book/selection.toml")[table]


def whole(value: float) -> str:
    """A capacity as text, rounded down; a dash if there is none."""
    return str(int(value)) if value >= 1 else NONE


@dataclass(frozen=True)
class BookContext:
    """What every selection page of a book needs to know."""

    plan: Plan
    schemes: dict[int, Scheme]  # by number
    chapters: dict[str, str]  # each connection's slug, by its label
    axial_forces: Floats  # as (share, beam), kN


@dataclass(frozen=True)
class PageCase:
    """What one page is for."""

    slug: str
    beam: int
    grade: str  # of the column
    configuration: str
    places: list[int]  # in the plan, one for each column


class PageMaker(ABC):
    """Makes one selection page, from all the plates that suit its case."""

    def __init__(self, book: BookContext, case: PageCase, plates: list[BeamPlate]) -> None:
        self.book, self.plan, self.case, self.plates = book, book.plan, case, plates
        self.beam = book.plan.beams[case.beam]

    @abstractmethod
    def most_useful(self) -> list[int]:
        """The numbers of the plates that are worth showing, the most useful first."""

    @abstractmethod
    def page_of(self, numbers: list[int]) -> SelectionPage:
        """The page with the plates of those numbers."""

    @abstractmethod
    def worked_choice(self) -> tuple[int, str]:
        """An example of the use of the finished page: the number of the row that it reads, and its words."""

    @cached_property
    def shown(self) -> tuple[list[int], SelectionPage | None]:
        """The numbers of as many plates as fit across, and their page; None if no plate is of use."""
        useful = self.most_useful()[:MOST_PLATES]
        while useful:
            page = self.page_of(sorted(useful))
            if len(useful) == 1 or fits_across(page):
                return sorted(useful), page
            useful.pop()
        return [], None

    def axial_force(self, share: float) -> str:
        """The size of the axial force at that share of the beam's resistance, kN."""
        return f"{abs(self.book.axial_forces[AXIAL_SHARES.index(share), self.case.beam]):.0f}"

    def column_lines(self, cells: Sequence[PageLine]) -> list[PageLine]:
        """The lines of the columns that have any figure, with a rule above each serial size."""
        lines: list[PageLine] = []
        for line in cells:
            if set(line.cells) - {NONE, ""}:
                starts_group = bool(lines) and split_name(lines[-1].label).group != split_name(line.label).group
                lines.append(PageLine(line.label, line.cells, "plain", line.beside, line.shaded, starts_group))
        return lines

    @property
    def columns(self) -> list[str]:
        """The name of the column at each of the page's places."""
        return [self.plan.places[place][0] for place in self.case.places]

    def plate_lines(self, plates: list[BeamPlate]) -> list[PageLine]:
        """All that the shop needs of each plate. A line that no plate has a value for is left out."""
        words = page_words("plate")
        values = [self._plate_values(plate) for plate in plates]
        return [
            PageLine(label, [found.get(key, NONE) for found in values])
            for key, label in words.items()
            if any(key in found for found in values)
        ]

    def _plate_values(self, plate: BeamPlate) -> dict[str, str]:
        fabricated, c, framing = plate.fabricated, plate.connection, plate.connection.framing
        values = {
            "name": plain_name(plate.entry.label.replace(f" joint={framing.joint}", "")),
            "size": "×".join(map(size, (fabricated.plate.height, fabricated.plate.width, fabricated.plate.thickness))),
            "grades": f"{c.plate_grade}, {c.bolt.grade}",
            "bolts": f"{bolt_count(c)} {c.bolt.name}, {size(float(c.gauge))}",
            "holes": ", ".join(map(size, fabricated.rows)),
            "beam_top": size(fabricated.plate_top),
            "welds": plate.welds,
        }
        if framing.slope:
            values["slope"] = f"{size(abs(float(framing.slope)))}°"
        if framing.haunched:
            values["haunch"] = "×".join(
                size(float(required(length))) for length in (framing.haunch_depth, framing.haunch_length)
            )
            across = next(fitting.leg for fitting in fabricated.fittings if fitting.kind.startswith("haunch"))
            values["haunch_welds"] = f"{size(float(c.web_weld))}, {size(across)}"
        if framing.haunch_section:
            values["haunch_section"] = framing.haunch_section.name
        if framing.at_top:
            values["column_top"] = size(float(required(framing.column_top)))
        if added := fittings_in_words(c):
            values["with"] = added
        if marks := self._marks(plate):
            values["notes"] = ", ".join(marks)
        return values

    def _marks(self, plate: BeamPlate) -> dict[str, str]:
        """The footnotes of the plate on this beam, by their letters."""
        option = plate.options[0]
        flags = int(np.bitwise_or.reduce(option.flags[~np.isnan(option.moment)]))
        return {rule.letter: rule.text for rule in rules_in(flags) if rule.part == "beam"}

    def page(
        self,
        plates: list[BeamPlate],
        conditions: list[str],
        across: int,
        head: list[PageLine],
        rows: list[PageLine],
        schemes: Iterable[int] = (),
        notes: Sequence[str] = (),
        foot: Sequence[PageLine] = (),
    ) -> SelectionPage:
        """A page with those lines under its plates, and a key to those schemes of strengthening."""
        plan, case, words = self.plan, self.case, page_words("page")
        strength = plan.method.beam_strength(plan.beam_members[case.beam])
        used = [self.book.schemes[number] for number in sorted(set(schemes) - {0})]
        marks = {letter: text for plate in plates for letter, text in self._marks(plate).items()}
        notes = [*notes, *(f"({letter}) {text[0].upper()}{text[1:]}." for letter, text in sorted(marks.items()))]
        if any(plate.connection.framing.haunched for plate in plates):
            notes.append(words["haunch"].format(leg=MIDDLE_LEG))
        named = {
            "grade": case.grade,
            "beam_grade": plan.beam_grade,
            "configuration": configuration_in_words(case.configuration),
        }
        kind = "column" if plates[0].entry.columns else case.configuration
        if plates[0].connection.framing.is_eaves:
            kind = "eaves"
        return SelectionPage(
            slug=case.slug,
            part=page_words("parts")[kind].format(**named),
            beam=self.beam.name,
            about_beam=words["beam"].format(
                grade=plan.beam_grade,
                moment=down(float(strength.moment) / 1e6),
            ),
            case=page_words("cases")[kind].format(**named),
            conditions=conditions,
            sketches=[sketch_of(plate.fabricated) for plate in plates],
            chapters=[self.book.chapters[plate.entry.label] for plate in plates],
            across=across,
            head=self.plate_lines(plates) + head,
            rows=rows,
            foot=list(foot),
            key=[PageLink(scheme_in_words(scheme), scheme_slug(scheme), scheme.code) for scheme in used],
            notes=notes,
        )

    def far_side(self) -> str:
        """The condition on the column's other flange."""
        words = page_words("far_side")
        return words.get(self.case.configuration) or words["other"].format(
            beta=self.case.configuration.partition("=")[2]
        )


def scheme_slug(scheme: Scheme) -> str:
    """The name of the page that draws a scheme of strengthening."""
    return f"strengthening-{scheme.number}"


def scheme_in_words(scheme: Scheme) -> str:
    """What a scheme adds to the column."""
    return fittings_in_words(scheme.example.connection, on_beam=False)
