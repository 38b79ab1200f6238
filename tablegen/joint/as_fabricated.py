"""One joint as it will be made: its end plate and every fitting, in plain numbers."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..methods.base import Method
from ..methods.geometry import ColumnFace, beam_end
from ..parts.connection import Connection
from ..parts.fitting import Fitting
from ..parts.members import members
from ..parts.plate import Plate, cut_plate, stock_length
from ..parts.sections import Section
from .case import Case


@dataclass(frozen=True, eq=False)
class AsFabricated:
    """One joint as the shop makes it: its plate, its fittings and its welds."""

    connection: Connection  # with the legs to make
    beam: Section
    column: Section | None
    plate: Plate
    fittings: tuple[Fitting, ...]
    column_grade: str = ""

    @cached_property
    def bolt_length(self) -> int:
        """The stock length of its bolts, mm."""
        return stock_length(self.connection, self.column)

    @property
    def depth(self) -> float:
        """Over the outer flanges, on the plate, mm."""
        return float(self.connection.framing.depth(self.beam.h))

    @property
    def plate_top(self) -> float:
        """From the top of the beam up to the top of the plate, mm."""
        overhang = float(self.connection.top_overhang)
        return self.plate.height - self.depth - overhang if self.connection.framing.turned else overhang

    @property
    def rows(self) -> list[float]:
        """Every bolt row's distance from the top of the plate, from the top down, mm."""
        return sorted({round(self.plate.height - up, 6) for _, up in self.plate.holes})

    @property
    def fittings_mass(self) -> float:
        """The mass of all its fittings, kg."""
        return sum(fitting.count * fitting.plate.mass for fitting in self.fittings)


_cut_plate = lru_cache(maxsize=5000)(cut_plate)  # one beam's plate is the same on every column


@lru_cache(maxsize=20_000)  # a schedule has few different joints
def as_fabricated(
    method: Method, c: Connection, beam: Section, column: Section | None, beam_grade: str, column_grade: str
) -> AsFabricated:
    """The connection as it is made for those members. With no column, whatever would be added to one is left out."""
    fittings: list[Fitting] = []
    if c.strengthening or c.extension_rib or c.framing.haunched:
        end = beam_end(c, members([beam], [beam_grade], method.strengths)[0], method.strengths)
        face = ColumnFace(c, members([column], [column_grade], method.strengths)[0], 1.0) if column else None
        fittings = method.fittings(end, face, beam)
    return AsFabricated(c, beam, column, _cut_plate(c, beam), tuple(fittings), column_grade)


def as_fabricated_for(method: Method, c: Connection, case: Case) -> AsFabricated:
    """The connection as it is made for the members of that case."""
    return as_fabricated(method, c, case.beam, case.column, case.beam_grade, case.column_grade)
