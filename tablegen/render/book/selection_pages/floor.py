"""The selection page for a level beam on a column: each plate's moment on each column, plain and strengthened."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats, Index
from ....joint.assumptions import stress_limit
from ....tables.safe_loads import AT_ROOF, Situation
from ...formats.selection_page import PageLine, SelectionPage
from ..chapters import NONE, TICK, book_k_wc
from .maker import LEAST_GAIN, PageMaker, page_words, whole
from .plates import BeamPlate, most_useful_first

NOT_AT_ROOF = "*"
_ROOF_FACTORS = np.arange(100, 69, -1) / 100


@dataclass(frozen=True)
class _PlateFigures:
    """What one plate's cells say. Arrays are (plain or strengthened, column), in whole kNm; nought for no figure."""

    full: float  # the moment that a tick stands for
    shear: float
    moments: Floats
    at_roof: Floats  # the same joints at the top of the column
    schemes: Index  # for each column, the number of its strengthening


def _full_moment(moments: Floats) -> float:
    """The commonest of the greatest moments. One column that gives a little more should not cost the rest a tick."""
    values, counts = np.unique(moments[moments * LEAST_GAIN >= moments.max()], return_counts=True)
    return float(values[counts.argmax()])


def _figures(plate: BeamPlate, places: list[int]) -> _PlateFigures:
    """On each column, the plain joint; and the one of least work that comes near to the strongest, if that is more."""
    usual = Situation(plate.entry.connection.framing.at_top)
    schemes = np.array([option.offer.scheme for option in plate.options])

    def by_option(situation: Situation, name: str) -> Floats:
        if situation not in plate.options[0].loads:
            return np.zeros((len(schemes), len(places)))
        return np.floor(np.nan_to_num([getattr(option.loads[situation], name)[places] for option in plate.options]))

    moments, shears, columns = by_option(usual, "moment"), by_option(usual, "shear"), np.arange(len(places))
    full = _full_moment(moments)
    moments = np.minimum(moments, full)
    plain = np.full(len(places), schemes.argmin())
    strengthened = (moments * LEAST_GAIN >= moments.max(axis=0)).argmax(axis=0)
    chosen = np.array([plain, strengthened])
    printed = np.where([schemes[plain] == 0, schemes[strengthened] > 0], moments[chosen, columns], 0)
    shear = float(shears[chosen, columns].min(where=printed > 0, initial=shears.max()))
    at_roof = np.where(by_option(AT_ROOF, "shear") >= shear, by_option(AT_ROOF, "moment"), 0)[chosen, columns]
    return _PlateFigures(full, shear, printed, np.where(printed > 0, at_roof, 0), schemes[strengthened])


def roof_rule(moments: Floats, at_roof: Floats) -> tuple[Floats, Floats]:
    """For each column, the factor and the limit that turn all its moments into safe ones at a roof, and lose least.

    The arrays are (figure, column). A figure that is not offered at a roof has nought there.
    """
    factored = _ROOF_FACTORS[:, None, None] * np.where(at_roof > 0, moments, 0)
    limits = np.where(factored > at_roof, at_roof, np.floor(factored.max(axis=1, keepdims=True))).min(axis=1)
    best = np.minimum(factored, limits[:, None]).sum(axis=1).argmax(axis=0)
    return _ROOF_FACTORS[best], limits[best, np.arange(len(best))]


class FloorPage(PageMaker):
    """A tick is the plate's full moment. A figure shows where the column takes some away."""

    @cached_property
    def _figures(self) -> list[_PlateFigures]:
        return [_figures(plate, self.case.places) for plate in self.plates]

    @property
    def _is_at_top(self) -> bool:
        """Whether the book's own connections end the column."""
        return self.plates[0].entry.connection.framing.at_top

    @property
    def _has_roof(self) -> bool:
        return not self._is_at_top and AT_ROOF in self.plates[0].options[0].loads

    def most_useful(self) -> list[int]:
        """The numbers of the plates that are worth showing, the most useful first."""
        moments = np.array([found.moments for found in self._figures])
        shears = np.array([found.shear for found in self._figures])
        return most_useful_first(self.plates, moments[:, 0], moments.max(axis=1), shears)

    def _cells(self, found: _PlateFigures, row: int) -> list[str]:
        plain, strengthened = found.moments[:, row].tolist()
        marks = [NOT_AT_ROOF if self._has_roof and not moment else "" for moment in found.at_roof[:, row].tolist()]
        first = NONE if not plain else (TICK if plain == found.full else whole(plain)) + marks[0]
        if not strengthened:
            return [first, ""]
        return [first, f"{whole(strengthened)} {self.book.schemes[found.schemes[row]].code}{marks[1]}"]

    def _rows(self, figures: list[_PlateFigures]) -> list[PageLine]:
        factors, limits = roof_rule(
            *(np.vstack([getattr(found, name) for found in figures]) for name in ("moments", "at_roof"))
        )
        lines = []
        for row, column in enumerate(self.columns):
            cells = [cell for found in figures for cell in self._cells(found, row)]
            shaded = frozenset(index for index in range(1, len(cells), 2) if cells[index])
            roof = [f"{factors[row]:.2f}" if limits[row] else NONE, whole(limits[row])] if self._has_roof else []
            lines.append(PageLine(column, cells, beside=roof, shaded=shaded))
        return self.column_lines(lines)

    def _conditions(self, plates: list[BeamPlate], rows: list[PageLine]) -> list[str]:
        words, k_wc = page_words("floor"), book_k_wc(self.plan)
        reversible = [plate.connection.reversible for plate in plates]
        conditions = [words["either_way" if all(reversible) else "some_reversible" if any(reversible) else "hogging"]]
        conditions.append(self.far_side())
        if self._is_at_top:
            return [*conditions, words["column_top"]]
        if k_wc is not None and k_wc > 0.7:
            conditions.append(words["stress"].format(limit=round(100 * stress_limit(k_wc))))
        if not self._has_roof:
            return [*conditions, words["no_roof"]]
        is_marked = any(cell.endswith(NOT_AT_ROOF) for line in rows for cell in line.cells)
        return [*conditions, words["roof"] + (words["not_at_roof"] if is_marked else "")]

    def page_of(self, numbers: list[int]) -> SelectionPage:
        """The page with the plates of those numbers."""
        plates, figures = [self.plates[n] for n in numbers], [self._figures[n] for n in numbers]
        words, rows = page_words("floor"), self._rows(figures)
        schemes = {int(scheme) for found in figures for scheme in found.schemes[found.moments[1] > 0]}
        legend = words["legend_strengthened" if schemes else "legend"]
        head = [
            PageLine(words["shear"], [whole(found.shear) for found in figures], "bold"),
            PageLine(
                words["moment"],
                [whole(found.full) for found in figures],
                "band",
                words["roof_title"] if self._has_roof else [],
            ),
            PageLine(legend, [], "heading", words["roof_columns"] if self._has_roof else []),
        ]
        return self.page(plates, self._conditions(plates, rows), 2, head, rows, schemes, [words["note"]])

    def worked_choice(self) -> tuple[int, str]:
        """An example of the use of the finished page: the number of the row that it reads, and its words."""
        (numbers, page), words = self.shown, page_words("floor")
        assert page
        reduced = [
            (row, n) for row, line in enumerate(page.rows) for n in range(len(numbers)) if line.cells[2 * n] != NONE
        ]
        # A cell with a figure of its own teaches more than a tick.
        telling = [(row, n) for row, n in reduced if n and page.rows[row].cells[2 * n][0].isdigit()] or reduced
        row = telling[len(telling) // 3][0] if telling else 0
        line, figures = page.rows[row], [self._figures[n] for n in numbers]
        moments = np.array([found.moments[:, self.columns.index(line.label)] for found in figures])
        side = 0 if moments[:, 0].any() else 1
        moment = int(0.95 * moments[:, side].max())
        first = int((moments[:, side] >= moment).argmax())
        named = {
            "beam": page.beam,
            "column": line.label,
            "grade": self.case.grade,
            "moment": moment,
            "plain": words["on_plain_column"] if moments[:, 1].any() and not side else "",
            "shear": int(figures[first].shear / 2),
            "plate": page.head[0].cells[first],
            "resisted": whole(moments[first, side]),
            "most_shear": whole(figures[first].shear),
        }
        text = words["worked"].format(**named)
        if line.beside and line.beside[0] != NONE and figures[first].at_roof[side, self.columns.index(line.label)]:
            factor, limit = line.beside
            there = min(int(float(factor) * moments[first, side]), int(limit))
            text += words["worked_roof"].format(factor=factor, limit=limit, there=there, **named)
        return row, text
