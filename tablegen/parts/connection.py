"""The connection: an end plate with its bolts and welds, and where its rows lie."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

from ..arrays import Condition, Quantity
from ..errors import InputError, quoted
from ..inputs.values import flag, number
from ..working import in_place_of, named, plain, step, tan
from .bolts import Bolt
from .butt_welds import read_flange_weld, room_for
from .framing import Framing
from .keys import count, key, length, optional
from .steel import THICKEST, read_grade
from .strengthening import MORRIS, Stiffeners, Strengthening, larger_pair

_LEG = length(3, 100)
MOST_ROWS = 10


def _depths(name: str, value: object) -> tuple[float, ...]:
    items = value if isinstance(value, list | tuple | np.ndarray) else re.split(r"[\s,;/]+", str(value).strip("[]() "))
    depths = tuple(number(f"each of {name}", item, -1000, 6000, "mm") for item in items)
    if not depths or 0 in depths or any(lower <= upper for upper, lower in pairwise(depths)):
        raise InputError(f"{name} must run from the top down, as -40/60/150, not {quoted(value)}")
    return depths


@dataclass(frozen=True)
class Placed:
    """Stiffeners among the tension rows."""

    pair: Stiffeners
    rows_above: int
    top: Quantity  # below the top of the beam, mm
    morris: bool = False


@dataclass(frozen=True)
class Legs:
    """Fillet legs at the top flange, the web and the bottom flange, mm. Nought is a butt weld."""

    flange_weld: Quantity
    web_weld: Quantity
    compression_weld: Quantity

    def __iter__(self) -> Iterator[Quantity]:
        return iter(vars(self).values())

    def mirrored(self) -> "Legs":
        """The legs with the two flanges exchanged."""
        return Legs(self.compression_weld, self.web_weld, self.flange_weld)

    def at_least(self, other: "Legs") -> "Legs":
        """The greater of each pair of legs."""
        return Legs(*map(np.maximum, self, other))

    def exceed(self, other: "Legs") -> Condition:
        """Whether any leg is greater than the other's."""
        return reduce(np.logical_or, map(np.greater, self, other))

    def where(self, chosen: Condition, otherwise: "Legs") -> "Legs":
        """A leg that is the same either way keeps its shape, which spares much work on a grid."""
        pairs = zip(self, otherwise, strict=True)
        return Legs(*(np.where(chosen, leg, other) if np.any(leg != other) else other for leg, other in pairs))


@dataclass(frozen=True)
class Connection:
    """An end plate with its bolts, welds and any strengthening, in mm.

    Build one with `designation.read_connection`, which checks it.
    """

    extended: bool
    bolt: Bolt
    tension_rows: int = key("Rows of two bolts in tension, counting any in the extension", count(1, MOST_ROWS))
    plate_width: Quantity = key("Plate width", length(50, 1500), symbol="b_p")
    plate_thickness: Quantity = key("Plate thickness", length(5, THICKEST), symbol="t_p")
    gauge: Quantity = key("Gauge", length(1, 1000), 90.0, symbol="g")
    first_row: Quantity = key("Face of the beam to the first row inside it", length(1, 500), 60.0, symbol="x_f")
    pitch: Quantity = key("Pitch", length(1, 1000), 90.0, symbol="p")
    extension_row: Quantity = key("Face of the beam to the row in the extension", length(1, 500), 40.0, symbol="x_e")
    extension_edge: Quantity = key("Row in the extension to the end of the plate", length(1, 500), 50.0, symbol="e_x")
    shear_rows: int = key("Rows by the compression flange that carry shear alone", count(0, 6), 1)
    projection: Quantity = key("Plate beyond the beam at a flush edge", length(0, 500), 25.0, symbol="x_p")
    flange_weld: Quantity = key("Top flange's weld: butt, or its fillets' leg", read_flange_weld, 10.0, symbol="s_f")
    web_weld: Quantity = key("Leg of the web's welds", _LEG, 8.0, symbol="s_w")
    compression_weld: Quantity = key(
        "Bottom flange's weld: butt, or its fillets' leg", read_flange_weld, 10.0, "as the top flange's fillets", "s_c"
    )
    plate_grade: str = key("Grade of the plate and any stiffeners", lambda name, text: read_grade(text, name), "S275")
    reversible: bool = key("Mirror the tension rows at the bottom flange", flag, False)
    rows: tuple[Quantity, ...] | None = key(
        "Depths of the tension rows below the top of the beam, as -40/60/150", _depths, None, "even"
    )
    extension_rib: Quantity | None = key(
        "Thickness of a rib on the extension", optional(length(5, 100)), None, symbol="t_r"
    )
    strengthening: Strengthening = field(default_factory=Strengthening)
    framing: Framing = field(default_factory=Framing)

    @property
    def designation(self) -> str:
        """The name alone, as `EEP,3RM24,250W15T`."""
        plate = f"{float(self.plate_width):g}W{float(self.plate_thickness):g}T"
        return f"{'EEP' if self.extended else 'FEP'},{self.tension_rows}R{self.bolt.name},{plate}"

    @cached_property
    def first_inside(self) -> int:
        """Index of the first tension row under the beam's flange."""
        if self.rows and self.extension_rib:
            return sum(bool(np.all(plain(row) < 0)) for row in self.rows)
        return int(self.extended)

    @property
    def lower_rows(self) -> int:
        """How many rows are not tension rows.

        Rows by the bottom flange, which carry shear alone under a hogging moment.
        """
        return self.tension_rows if self.reversible else self.shear_rows

    @property
    def legs(self) -> Legs:
        """The legs of the beam's three welds."""
        return Legs(*map(plain, (self.flange_weld, self.web_weld, self.compression_weld)))

    def with_legs(self, legs: Legs) -> "Connection":
        """The same connection with those legs."""
        return replace(
            self,
            flange_weld=in_place_of(self.flange_weld, legs.flange_weld),
            web_weld=in_place_of(self.web_weld, legs.web_weld),
            compression_weld=in_place_of(self.compression_weld, legs.compression_weld),
        )

    def as_made(self, legs: Legs) -> "Connection":
        """The connection as it is welded. For one joint: with those legs, and no stiffener's weld under the least."""
        added = self.strengthening
        if self.has_stiffener_welds:
            added = replace(added, stiffener_weld=float(added.stiffener_leg))
        return replace(self.with_legs(Legs(*map(float, legs))), strengthening=added)

    def on_plain_column(self) -> "Connection":
        """The same connection with no strengthening."""
        return replace(self, strengthening=Strengthening())

    @property
    def has_stiffener_welds(self) -> bool:
        """Whether it has any fitting that takes the stiffeners' weld."""
        return bool(self.strengthening.welded or self.extension_rib or self.framing.haunch_stiffeners)

    @property
    def top_stiffeners(self) -> Stiffeners | None:
        """The pair level with the top flange. A reversible plate has the same pair at both, the larger given."""
        added = self.strengthening
        return larger_pair(added.tension_stiffeners, added.compression_stiffeners if self.reversible else None)

    @property
    def bottom_stiffeners(self) -> Stiffeners | None:
        """The column's stiffeners at the bottom flange, if any."""
        return self.top_stiffeners if self.reversible else self.strengthening.compression_stiffeners

    @property
    def morris(self) -> Placed | None:
        """The level part of a Morris stiffener, which lies between the top two rows."""
        pair = self.strengthening.diagonal_stiffeners
        if not pair or self.strengthening.diagonal != MORRIS or self.framing.turned:
            return None
        if self.extended or self.tension_rows == 1:
            return Placed(pair, self.first_inside, 0.0, morris=True)
        return Placed(pair, 1, (self.levels[0] + self.levels[1] - pair.thickness) / 2, morris=True)

    @property
    def pulled_stiffeners(self) -> Placed | None:
        """The one pair that may count in tension."""
        pair = self.strengthening.tension_stiffeners and self.top_stiffeners
        return Placed(pair, self.first_inside, 0.0) if pair else self.morris

    def _even(self, count: int) -> list[Quantity]:
        return [self.first_row + index * self.pitch if index else self.first_row for index in range(count)]

    @cached_property
    def levels(self) -> tuple[Quantity, ...]:
        """Each tension row's depth below the top of the beam; negative in the extension."""
        depths = self.rows or [-self.extension_row] * self.extended + self._even(self.tension_rows - self.extended)
        return tuple(
            step(depth, f"x_{row}", f"Depth of row {row} from the tension face of the beam", "mm")
            for row, depth in enumerate(depths, 1)
        )

    @property
    def lower_levels(self) -> tuple[Quantity, ...]:
        """Each lower row's height above the underside of the beam, from the bottom up."""
        return self.levels if self.reversible else tuple(self._even(self.shear_rows))

    @property
    def top_overhang(self) -> Quantity:
        """How far the plate stands above the beam, mm."""
        if not self.extended:
            return self.projection
        return self.extension_edge - self.rows[0] if self.rows else self.extension_row + self.extension_edge

    @property
    def bottom_overhang(self) -> Quantity:
        """How far the plate stands below the beam, mm."""
        return self.top_overhang if self.reversible else self.projection

    @property
    def top_end(self) -> Quantity:
        """The distance from the top row to the top of the plate, mm."""
        return self.extension_edge if self.extended else (self.rows or [self.first_row])[0] + self.projection

    def bottom_end(self, depth: Quantity) -> Quantity:
        """Likewise at the bottom. `depth`, here and below, is that over the flanges, on the plate."""
        if self.reversible:
            return self.top_end
        return (self.first_row if self.shear_rows else depth - self.levels[-1]) + self.projection

    def height(self, beam_depth: Quantity) -> Quantity:
        """The least; the plate is cut a little longer."""
        return self.framing.depth(beam_depth) + self.top_overhang + self.bottom_overhang

    def gaps(self, depth: Quantity) -> list[Quantity]:
        """The gap between the two sets of rows, mm.

        From the lowest tension row to the highest of the lower rows, if there are any.
        """
        return [depth - self.levels[-1] - self.lower_levels[-1]] if self.lower_rows else []

    def pitches(self) -> list[Quantity]:
        """Every distinct spacing within the upper rows and within the lower rows."""
        even = [self.pitch] if self.shear_rows > 1 or (not self.rows and self.tension_rows - self.extended > 1) else []
        if self.rows:
            return [lower - upper for upper, lower in pairwise(self.rows)] + even
        return ([self.extension_row + self.first_row] if self.extended and self.tension_rows > 1 else []) + even

    def beside_flange(self, flange: int, leg: Quantity) -> Quantity:
        """What a bolt's head must stand off the tension (0) or compression (1) flange: its weld, or its slope, mm."""
        if self.framing.square:
            return room_for(leg)
        lean = plain((self.bolt.head + self.bolt.washer) * tan(self.framing.flange_slopes[flange]))
        return np.maximum(room_for(leg), np.abs(lean))

    def with_every_row(self, depth: Quantity) -> "Connection":
        """The same holes, all counted.

        With the lower rows inside the beam as tension rows too, for a pull along the beam.
        """
        inside = self.lower_levels[self.first_inside :] if self.reversible else self.lower_levels
        rows = (*self.levels, *(depth - level for level in reversed(inside)))
        return replace(self, rows=rows, tension_rows=len(rows), shear_rows=0, reversible=False)

    @property
    def symmetric(self) -> bool:
        """Whether it is the same under either moment."""
        return self.reversible and not (self.framing.haunched or self.framing.at_top or self.strengthening.diagonal)

    def mirrored(self, depth: Quantity) -> "Connection":
        """The connection as the reverse moment sees it.

        On a column the lower rows take the tension. In a splice, or with no lower rows, every row inside the beam does.
        The tension stiffeners are then pushed, through their welds. The compression stiffeners and the
        backing plates are given no credit.
        """
        if self.reversible:
            return self if self.symmetric else replace(self, framing=self.framing.turned_over())
        pushed = self.top_stiffeners and replace(self.top_stiffeners, fitted=False)
        rows = None
        if self.framing.spliced or not self.shear_rows:
            # On a sheet they need symbols of their own, since the mirror image numbers its rows from the other face.
            title = "Depth of a row from the other face of the beam"
            upright = [named(level, f"u_{row}", title) for row, level in enumerate(self.levels, 1)]
            rows = (*self.lower_levels, *(depth - level for level in reversed(upright[self.first_inside :])))
        return replace(
            self,
            extended=False,
            tension_rows=len(rows) if rows else self.shear_rows,
            shear_rows=self.first_inside if rows else self.tension_rows,
            rows=rows,
            extension_rib=None,
            projection=self.top_overhang,
            flange_weld=self.compression_weld,
            compression_weld=self.flange_weld,
            strengthening=replace(
                self.strengthening, compression_stiffeners=pushed, tension_stiffeners=None, backing_plates=0.0
            ),
            framing=self.framing.turned_over(),
        )
