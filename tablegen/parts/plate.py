"""An end plate as it is cut for one beam, and the mass of a connection."""

from dataclasses import dataclass

from ..working import Array
from .bolts import bolt_length, bolt_volume
from .connection import Connection
from .steel import DENSITY


@dataclass(frozen=True)
class Plate:
    """In mm. Holes are (across, up) from the bottom left corner."""

    width: float
    height: float
    thickness: float
    grade: str
    hole: float
    holes: tuple[tuple[float, float], ...]

    @property
    def mass(self) -> float:
        """kg, before drilling."""
        return self.width * self.height * self.thickness * DENSITY


def row_heights(c: Connection, beam_depth: float) -> list[float]:
    """Every bolt row's height above the bottom of the plate, from the bottom up."""
    lower = [c.bottom_overhang + level for level in c.lower_levels]
    return sorted(round(y, 6) for y in lower + [c.bottom_overhang + beam_depth - level for level in c.levels])


def cut_plate(c: Connection, beam_depth: float) -> Plate:
    edge = (c.plate_width - c.gauge) / 2
    holes = tuple((x, y) for y in row_heights(c, beam_depth) for x in (edge, edge + c.gauge))
    height = round(c.height(beam_depth), 6)
    return Plate(c.plate_width, height, c.plate_thickness, c.plate_grade, c.bolt.hole, holes)


def bolt_count(c: Connection) -> int:
    return 2 * (c.tension_rows + c.lower_rows)


def stock_length(c: Connection, column_flange: float) -> int:
    return bolt_length(c.bolt, c.plate_thickness + column_flange + c.strengthening.backing_plates)


def connection_mass(c: Connection, beam_depth: Array) -> Array:
    """Plate, bolts, nuts and washers, kg. So that the order holds on any column, its flange is taken as 20."""
    bolts = bolt_count(c) * bolt_volume(c.bolt, stock_length(c, 20))
    return (c.plate_width * c.height(beam_depth) * c.plate_thickness + bolts) * DENSITY


def preference(c: Connection, beam_depth: Array) -> Array:
    """What selection sorts by: the mass, with any strengthened column after every plain one."""
    return connection_mass(c, beam_depth) + 1e6 * len(c.strengthening.tags)
