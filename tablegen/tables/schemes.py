"""The real sizes of a book's ways of strengthening, on each of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..joint.as_fabricated import as_fabricated
from ..methods.assessment import quietly
from ..methods.en1993.fittings import web_plate_beyond
from ..parts.fitting import ON_COLUMN, Fitting
from ..parts.strengthening import MORRIS, Strengthening
from .plan import Entry, Plan
from .sweep import grid_of


@dataclass(frozen=True)
class Scheme:
    """One of a book's ways to strengthen a column, with its fittings on each column."""

    number: int
    name: str  # what follows a connection's name
    example: Entry
    fittings: dict[tuple[str, str], list[Fitting]]  # by column and grade; their lengths along it are the example's
    beyond: dict[str, float]  # by column: how far a web plate passes each end of any end plate, mm
    code: str  # its letters on a selection page

    def masses(self, column: str, grade: str) -> tuple[float, float]:
        """Its mass on that column, kg: a fixed part, and a part for each mm of the end plate's height."""
        fixed = per_mm = 0.0
        for fitting in self.fittings[column, grade]:
            mass = fitting.count * fitting.plate.mass
            if fitting.kind == "web plates":
                per_mm = mass / fitting.length
                mass = 2 * self.beyond[column] * per_mm
            fixed += mass
        return fixed, per_mm


def _code(added: Strengthening, taken: Sequence[str]) -> str:
    """A letter for each kind of fitting; and a number, if an earlier scheme has the same letters."""
    has = {
        "C": added.compression_stiffeners,
        "T": added.tension_stiffeners,
        "M" if added.diagonal == MORRIS else "D": added.diagonal_stiffeners,
        "W": added.web_plates,
        "B": added.backing_plates,
        "K": added.cap_plate,
    }
    letters = "".join(letter for letter, fitting in has.items() if fitting)
    alike = sum(code.rstrip("0123456789") == letters for code in taken)
    return f"{letters}{alike + 1}" if alike else letters


@quietly
def _beyond(plan: Plan, offers: list[Entry]) -> dict[str, float]:
    beyond: dict[str, float] = {}
    for offer in (offer for offer in offers if offer.connection.strengthening.web_plates):
        (end, face), grid = grid_of(plan, offer), plan.grid(offer)
        assert face
        most = np.max(web_plate_beyond(end, face), axis=0).reshape(len(grid.columns), -1)
        for column, reach in zip(grid.columns, most.max(axis=1), strict=True):
            beyond[column.name] = max(beyond.get(column.name, 0.0), float(reach))
    return beyond


def schemes_of(plan: Plan) -> list[Scheme]:
    """The book's ways to strengthen a column."""
    by_scheme: dict[int, list[tuple[Entry, Entry]]] = {}
    for entry in plan.entries:
        for offer in entry.strengthened:
            by_scheme.setdefault(offer.scheme, []).append((entry, offer))
    schemes: list[Scheme] = []
    for number, pairs in sorted(by_scheme.items()):
        entry, example = min(pairs, key=lambda pair: pair[0].connection.reversible)
        beam, c = plan.beams[example.beams[len(example.beams) // 2]], example.connection
        c, fittings = c.as_made(c.legs), {}
        for column in (plan.columns[index] for index in sorted({i for _, offer in pairs for i in offer.columns})):
            for grade in plan.column_grades:
                fabricated = as_fabricated(plan.method, c, beam, column, plan.beam_grade, grade)
                fittings[column.name, grade] = [fitting for fitting in fabricated.fittings if fitting.on == ON_COLUMN]
        name = example.label.removeprefix(entry.label).strip()
        beyond, code = _beyond(plan, [offer for _, offer in pairs]), _code(c.strengthening, [s.code for s in schemes])
        schemes.append(Scheme(number, name, example, fittings, beyond, code))
    return schemes


def in_words(fitting: Fitting, beyond: float | None) -> str:
    """Its size on this column, for any beam."""
    kind, width, thickness = fitting.kind, f"{fitting.width:.0f}", f"{fitting.thickness:g}"
    if kind == "web plates":
        size = f"{width} x {thickness}, passing each end of the end plate by {beyond:g} or to the column's end"
    elif kind.endswith(("n stiffeners", "level stiffeners", "cap plate")):
        size = f"{fitting.length:.0f} x {width} x {thickness}"
    else:
        size = f"{width} x {thickness}, of a length to suit the joint"
    grade = fitting.plate.grade if kind == "web plates" else "the end plate's grade"
    return f"{kind}: {fitting.count} of {size}, in {grade}; {fitting.fixing}"


def schemes_frame(schemes: list[Scheme]) -> pd.DataFrame:
    """The schemes as a table: a row for each, on each column and grade."""
    rows = [
        (scheme.number, scheme.name, column, grade, ". ".join(in_words(f, scheme.beyond.get(column)) for f in fittings))
        for scheme in schemes
        for (column, grade), fittings in scheme.fittings.items()
    ]
    return pd.DataFrame(rows, columns=["strengthening", "name", "column", "column_grade", "fittings"])
