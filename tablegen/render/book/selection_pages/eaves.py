"""The selection page for a sloping or haunched beam on a column, under gravity and under uplift."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats, Mask
from ....methods.sharp_end import LEAST_MEAN_SHEAR
from ....parts.detailing import Rule
from ....tables.safe_loads import AXIAL_SHARES, Situation, haunch_run
from ...formats.selection_page import PageLine, SelectionPage
from ..chapters import NONE, book_k_wc
from .maker import LEAST_GAIN, PageMaker, page_words, whole
from .plates import BeamPlate, most_useful_first

OVER_COLUMN = "†"
# Gravity pushes along a rafter, and uplift pulls.
_COMPRESSION, _TENSION = min(s for s in AXIAL_SHARES if s > 0), max(s for s in AXIAL_SHARES if s < 0)
_MOST_SCHEMES, _MOST_SHEAR_STEPS = 4, 8
_SHEAR_STEPS = (5, 10, 20, 25, 50, 100, 200, 500)  # kN


@dataclass(frozen=True)
class _PlateFigures:
    """What one plate's cells say, in whole kNm and kN; nought for no figure."""

    hogging: Floats  # as (plain and then each scheme, column)
    over_column: Mask  # likewise
    sagging: Floats  # for each column; it holds with any of its hogging figures
    shears: tuple[float, float]  # hogging and sagging
    sharp_ends: tuple[float, float]  # likewise


def _figures(plate: BeamPlate, schemes: list[int], places: list[int]) -> _PlateFigures:
    """A scheme has a figure only where it gains on those with less work."""
    at_top, options = plate.entry.connection.framing.at_top, [plate.option(scheme) for scheme in schemes]
    gravity, uplift = Situation(at_top, False, _COMPRESSION), Situation(at_top, True, _TENSION)

    def by_scheme(situation: Situation, name: str) -> Floats:
        nothing = np.zeros(len(places))
        found = [getattr(option.loads[situation], name)[places] if option else nothing for option in options]
        return np.floor(np.nan_to_num(found))

    hogging = by_scheme(gravity, "moment")
    for number in range(1, len(schemes)):
        hogging[number, hogging[number] < LEAST_GAIN * hogging[:number].max(axis=0)] = 0
    printed = hogging > 0
    sagging = np.where(printed.any(axis=0), by_scheme(uplift, "moment").min(axis=0, where=printed, initial=1e9), 0)

    def least(name: str) -> tuple[float, float]:
        pairs = ((by_scheme(gravity, name), printed), (by_scheme(uplift, name), printed & (sagging > 0)))
        first, second = (float(values[counts].min()) if counts.any() else 0.0 for values, counts in pairs)
        return first, second

    flags = np.array([option.flags[places] if option else np.zeros(len(places), int) for option in options])
    return _PlateFigures(hogging, flags & Rule.OVER_COLUMN.bit != 0, sagging, least("shear"), least("sharp_end"))


def sharp_end_ranges(found: _PlateFigures, run: float, low: float, high: float) -> tuple[float, float, float]:
    """The moments at the plate that the sharp end allows, for any shear from `low` to `high`, kNm.

    They are the least and the greatest hogging moment, and the greatest sagging one. See `methods.sharp_end`.
    """
    hogging, sagging = found.sharp_ends
    return max(np.ceil(high * run - hogging), 0), hogging + LEAST_MEAN_SHEAR * low * run, sagging - high * run


def _with_shear(found: _PlateFigures, run: float, low: float, high: float) -> str:
    """What a plate's moments must be within, for any shear from `low` to `high`."""
    words = page_words("eaves")
    if not run:
        return words["no_haunch"]
    if high > found.shears[0]:
        return NONE
    least, most, sagging = sharp_end_ranges(found, run, low, high)
    gravity = words["range" if least else "up_to"].format(least=int(least), most=int(most))
    takes_uplift = sagging >= 1 and high <= found.shears[1]
    return f"{gravity}; {words['uplift'].format(most=int(sagging)) if takes_uplift else words['no_uplift']}"


class EavesPage(PageMaker):
    """Each plate has a column of figures for the plain column, for each scheme, and for uplift."""

    @cached_property
    def _schemes(self) -> list[int]:
        """Nought, and then the schemes that most often gain something, least work first."""
        every = list(dict.fromkeys([0, *(option.offer.scheme for plate in self.plates for option in plate.options)]))
        gains: Counter[int] = Counter()
        for plate in self.plates:
            gains.update(
                dict(zip(every, (_figures(plate, every, self.case.places).hogging > 0).sum(axis=1), strict=True))
            )
        kept = sorted((scheme for scheme in every[1:] if gains[scheme]), key=gains.__getitem__)[-_MOST_SCHEMES:]
        return [scheme for scheme in every if not scheme or scheme in kept]

    @cached_property
    def _figures(self) -> list[_PlateFigures]:
        return [_figures(plate, self._schemes, self.case.places) for plate in self.plates]

    def most_useful(self) -> list[int]:
        """The numbers of the plates that are worth showing, the most useful first."""
        moments = np.array([found.hogging for found in self._figures])
        shears = np.array([found.shears[0] for found in self._figures])
        return most_useful_first(self.plates, moments[:, 0], moments.max(axis=1), shears)

    def _rows(self, figures: list[_PlateFigures]) -> list[PageLine]:
        lines = []
        for row, column in enumerate(self.columns):
            cells: list[str] = []
            shaded = set()
            for found in figures:
                for scheme, (moment, over) in enumerate(
                    zip(found.hogging[:, row], found.over_column[:, row], strict=True)
                ):
                    if scheme and moment:
                        shaded.add(len(cells))
                    cells.append(whole(moment) + (OVER_COLUMN if moment and over else ""))
                cells.append(whole(found.sagging[row]))
            lines.append(PageLine(column, cells, shaded=frozenset(shaded)))
        return self.column_lines(lines)

    def _shear_steps(self, figures: list[_PlateFigures]) -> list[tuple[int, int]]:
        most = int(max(found.shears[0] for found in figures))
        step = next((step for step in _SHEAR_STEPS if step * _MOST_SHEAR_STEPS >= most), most)
        return [(low, min(low + step, most)) for low in range(0, most, step)]

    def _sharp_end_lines(self, plates: list[BeamPlate], figures: list[_PlateFigures]) -> list[PageLine]:
        """For each step of shear, the moments that the beam allows where its haunch ends."""
        words, runs = page_words("eaves"), [haunch_run(plate.connection) for plate in plates]
        if not any(runs):
            return []
        lines = [PageLine(words["sharp_end"], [], "band")]
        for low, high in self._shear_steps(figures):
            cells = [_with_shear(found, run, low, high) for found, run in zip(figures, runs, strict=True)]
            lines.append(PageLine(words["shear_step"].format(low=low, high=high), cells))
        return lines

    def page_of(self, numbers: list[int]) -> SelectionPage:
        """The page with the plates of those numbers."""
        plates, figures = [self.plates[n] for n in numbers], [self._figures[n] for n in numbers]
        words, rows, foot = page_words("eaves"), self._rows(figures), self._sharp_end_lines(plates, figures)
        at_top = plates[0].connection.framing.at_top
        conditions = [
            words["forces"].format(compression=self.axial_force(_COMPRESSION), tension=self.axial_force(_TENSION)),
            self.far_side(),
            words["column_top" if at_top else "column"],
        ]
        if not at_top and (book_k_wc(self.plan) or 0) > 0.7:
            conditions.append(words["stress"])
        if foot:
            conditions.append(words["both_tables"])
        titles = [words["plain"], *(self.book.schemes[scheme].code for scheme in self._schemes[1:]), words["sagging"]]
        # With a haunch the shear stands in the lower table alone, beside the moments that hold with it.
        shears = [
            [words["see_below"] if plate.connection.framing.haunched else whole(shear) for shear in found.shears]
            for plate, found in zip(plates, figures, strict=True)
        ]
        head = [
            PageLine(words["shear"], [gravity for gravity, _ in shears], "bold"),
            PageLine(words["sagging_shear"], [uplift for _, uplift in shears], "bold"),
            PageLine(words["moment"], [], "band"),
            PageLine(words["column_title"], titles * len(plates), "heading"),
        ]
        notes = [words["note"], *([words["least_moment"]] if foot else [])]
        if any(cell.endswith(OVER_COLUMN) for line in rows for cell in line.cells):
            notes.append(words["over_column"])
        return self.page(plates, conditions, len(titles), head, rows, self._schemes, notes, foot)

    def worked_choice(self) -> tuple[int, str]:
        """An example of the use of the finished page: the number of the row that it reads, and its words."""
        (numbers, page), words = self.shown, page_words("eaves")
        assert page
        row = len(page.rows) // 2
        column, figures = self.columns.index(page.rows[row].label), [self._figures[n] for n in numbers]
        plate = int(np.argmax([found.hogging[:, column].max() for found in figures]))
        found, run = figures[plate], haunch_run(self.plates[numbers[plate]].connection)
        steps = self._shear_steps([found] if not run else figures)
        low, high = steps[len(steps) // 2]
        most = sharp_end_ranges(found, run, low, high)[1]
        moment = int(0.95 * min(found.hogging[:, column].max(), most))
        scheme = int((found.hogging[:, column] >= moment).argmax())
        named = {
            "beam": page.beam,
            "column": page.rows[row].label,
            "moment": moment,
            "shear": (low + high) // 2,
            "plate": page.head[0].cells[plate],
            "heading": page.head[-1].cells[scheme],
            "resisted": whole(found.hogging[scheme, column]),
        }
        return row, words["worked"].format(**named) + (
            words["worked_haunch"].format(low=low, high=high, most=int(most)) if run else ""
        )
