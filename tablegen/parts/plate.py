"""A plate as it is cut, and the mass of a connection."""

import math
from dataclasses import dataclass
from itertools import pairwise

from ..arrays import Quantity
from .bolts import bolt_length, bolt_volume
from .connection import Connection
from .sections import Section
from .steel import DENSITY

Point = tuple[float, float]
_HAIR = 1e-6


@dataclass(frozen=True)
class Plate:
    """A plate to cut and drill, in mm. Points are (across, up) from the bottom left corner."""

    width: float
    height: float
    thickness: float
    grade: str
    hole: float = 0.0
    holes: tuple[Point, ...] = ()
    shape: tuple[Point, ...] = ()  # anticlockwise, where it is not the whole rectangle
    section: Section | None = None  # that it is cut from, with one flange along its bottom edge

    @property
    def outline(self) -> tuple[Point, ...]:
        """Its corners, in order."""
        return self.shape or ((0, 0), (self.width, 0), (self.width, self.height), (0, self.height))

    @property
    def mass(self) -> float:
        """Its mass before drilling, kg."""
        area = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise([*self.outline, self.outline[0]])) / 2
        flange = (self.section.b - self.thickness) * self.section.tf * self.width if self.section else 0
        return (area * self.thickness + flange) * DENSITY

    def __str__(self) -> str:
        if self.section:
            return f"{self.width:.0f} x {self.height:.0f} cut from {self.section.name} {self.grade}"
        return (
            " x ".join(f"{round(size, 1):g}" for size in (self.height, self.width, self.thickness)) + f" {self.grade}"
        )


def up_to_five(length: Quantity) -> float:
    """The length rounded up to a multiple of 5 mm."""
    return 5.0 * math.ceil(float(length) / 5 - _HAIR)


def row_depths(c: Connection, beam: Section) -> list[float]:
    """Every bolt row's distance from the tension end of the plate, in order.

    The lower rows follow the beam's depth. Each moves to a whole millimetre, towards the flange beside it,
    unless its nuts would then foul that flange's weld.
    """
    framing, lowest = c.framing, c.framing.haunch_section or beam
    face, flange = c.top_overhang + framing.depth(beam.h), framing.flanges(beam.tf, lowest.tf)[1]
    lower = []
    for level in reversed(c.lower_levels):
        exact = face - level
        whole = math.ceil(exact - _HAIR) if level > 0 else math.floor(exact + _HAIR)
        clear = face - whole - flange if level > 0 else whole - face
        lower.append(whole if clear - c.beside_flange(1, c.compression_weld) >= c.bolt.flats / 2 else exact)
    return [round(float(depth), 6) for depth in [c.top_overhang + level for level in c.levels] + lower]


def plate_height(c: Connection, beam: Section) -> float:
    """Cut to the next 5 mm at the compression end."""
    least = c.height(beam.h)
    return up_to_five(max(least, row_depths(c, beam)[-1] + c.bottom_end(c.framing.depth(beam.h))))


def cut_plate(c: Connection, beam: Section) -> Plate:
    """The right way up, which at an apex has the tension rows at the bottom."""
    width, gauge, height = float(c.plate_width), float(c.gauge), plate_height(c, beam)
    edge = (width - gauge) / 2
    rows = sorted(depth if c.framing.turned else round(height - depth, 6) for depth in row_depths(c, beam))
    holes = tuple((x, y) for y in rows for x in (edge, edge + gauge))
    return Plate(width, height, float(c.plate_thickness), c.plate_grade, float(c.bolt.hole), holes)


def plate_count(c: Connection) -> int:
    """How many end plates the joint has."""
    return 2 if c.framing.spliced else 1


def bolt_count(c: Connection) -> int:
    """How many bolts the joint has."""
    return 2 * (c.tension_rows + c.lower_rows)


def stock_length(c: Connection, column: Section | None) -> int:
    """The length of bolt to order, mm."""
    beyond = column.tf + c.strengthening.backing_plates if column else c.plate_thickness
    return int(bolt_length(c.bolt, c.plate_thickness + beyond))


def connection_mass(c: Connection, beam_depth: Quantity) -> Quantity:
    """The mass by which connections are put in order.

    Plates, bolts, nuts and washers, kg. So that the order holds on any column, its flange is taken as 20.
    """
    beyond = c.plate_thickness if c.framing.spliced else 20 + c.strengthening.backing_plates
    bolts = bolt_count(c) * bolt_volume(c.bolt, bolt_length(c.bolt, c.plate_thickness + beyond))
    return (plate_count(c) * c.plate_width * c.height(beam_depth) * c.plate_thickness + bolts) * DENSITY
