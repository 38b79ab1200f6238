"""The connection: an end plate with its bolts and welds, and where its rows lie."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..inputs.values import flag
from ..working import Array, in_place_of, plain, step
from .bolts import Bolt
from .keys import count, key, length
from .steel import THICKEST, read_grade
from .strengthening import Stiffeners, Strengthening, larger_pair

_LEG = length(3, 100)


@dataclass(frozen=True)
class Legs:
    """Fillet legs at the top flange, the web and the bottom flange, mm."""

    flange_weld: Array
    web_weld: Array
    compression_weld: Array

    def __iter__(self) -> Iterator[Array]:
        return iter(vars(self).values())

    def mirrored(self) -> "Legs":
        return Legs(self.compression_weld, self.web_weld, self.flange_weld)

    def at_least(self, other: "Legs") -> "Legs":
        return Legs(*map(np.maximum, self, other))

    def exceed(self, other: "Legs") -> Array:
        flange, web, compression = map(np.greater, self, other)
        return flange | web | compression

    def where(self, chosen: Array, otherwise: "Legs") -> "Legs":
        """A leg that is the same either way keeps its shape, which spares much work on a grid."""
        pairs = zip(self, otherwise, strict=True)
        return Legs(*(np.where(chosen, own, other) if np.any(own != other) else other for own, other in pairs))


@dataclass(frozen=True)
class Connection:
    """Sizes in mm. Build one with `designation.read_connection`, which checks them."""

    extended: bool
    bolt: Bolt
    tension_rows: int = key("Rows of two bolts in tension, counting any in the extension", count(1, 6))
    plate_width: Array = key("Plate width", length(50, 1500), symbol="b_p")
    plate_thickness: Array = key("Plate thickness", length(5, THICKEST), symbol="t_p")
    gauge: Array = key("Gauge", length(1, 1000), 90.0, symbol="g")
    first_row: Array = key("Face of the beam to the first row inside it", length(1, 500), 60.0, symbol="x_f")
    pitch: Array = key("Pitch", length(1, 1000), 90.0, symbol="p")
    extension_row: Array = key("Face of the beam to the row in the extension", length(1, 500), 40.0, symbol="x_e")
    extension_edge: Array = key("Row in the extension to the end of the plate", length(1, 500), 50.0, symbol="e_x")
    shear_rows: int = key("Rows by the compression flange that carry shear alone", count(1, 6), 1)
    projection: Array = key("Plate beyond the beam at a flush edge", length(0, 500), 25.0, symbol="x_p")
    flange_weld: Array = key("Leg of the top flange's welds", _LEG, 10.0, symbol="s_f")
    web_weld: Array = key("Leg of the web's welds", _LEG, 8.0, symbol="s_w")
    compression_weld: Array = key("Leg of the bottom flange's welds", _LEG, 10.0, "as the top flange's", "s_c")
    plate_grade: str = key("Grade of the plate and any stiffeners", lambda name, text: read_grade(text, name), "S275")
    reversible: bool = key("Mirror the tension rows at the bottom flange", flag, False)
    strengthening: Strengthening = field(default_factory=Strengthening)

    @property
    def designation(self) -> str:
        """The name alone, as `EEP,3RM24,250W15T`."""
        plate = f"{float(self.plate_width):g}W{float(self.plate_thickness):g}T"
        return f"{'EEP' if self.extended else 'FEP'},{self.tension_rows}R{self.bolt.name},{plate}"

    @property
    def first_inside(self) -> int:
        """Index of the first tension row under the beam's flange."""
        return int(self.extended)

    @property
    def lower_rows(self) -> int:
        """Rows by the bottom flange, which carry shear alone under a hogging moment."""
        return self.tension_rows if self.reversible else self.shear_rows

    @property
    def legs(self) -> Legs:
        return Legs(*map(plain, (self.flange_weld, self.web_weld, self.compression_weld)))

    def with_legs(self, legs: Legs) -> "Connection":
        return replace(self, **{name: in_place_of(getattr(self, name), leg) for name, leg in vars(legs).items()})

    def as_made(self, legs: Legs) -> "Connection":
        """For one joint: with those legs, and no stiffener's weld under the least."""
        added = self.strengthening
        if added.compression_stiffeners or added.tension_stiffeners:
            added = replace(added, stiffener_weld=float(added.stiffener_leg))
        return replace(self.with_legs(Legs(*map(float, legs))), strengthening=added)

    @property
    def top_stiffeners(self) -> Stiffeners | None:
        """The pair level with the top flange. A reversible plate has the same pair at both, the larger given."""
        added = self.strengthening
        return larger_pair(added.tension_stiffeners, added.compression_stiffeners if self.reversible else None)

    @property
    def bottom_stiffeners(self) -> Stiffeners | None:
        return self.top_stiffeners if self.reversible else self.strengthening.compression_stiffeners

    @cached_property
    def levels(self) -> tuple[Array, ...]:
        """Each tension row's depth below the top of the beam; negative in the extension."""
        depths = [-self.extension_row] if self.extended else []
        for index in range(self.tension_rows - self.first_inside):
            depths.append(self.first_row + index * self.pitch if index else self.first_row)
        return tuple(
            step(depth, f"x_{row}", f"Depth of row {row} from the tension face of the beam", "mm")
            for row, depth in enumerate(depths, 1)
        )

    @property
    def lower_levels(self) -> tuple[Array, ...]:
        """Each lower row's height above the underside of the beam, from the bottom up."""
        return self.mirrored().levels

    @property
    def top_overhang(self) -> Array:
        return self.extension_row + self.extension_edge if self.extended else self.projection

    @property
    def bottom_overhang(self) -> Array:
        return self.top_overhang if self.reversible else self.projection

    @property
    def top_end(self) -> Array:
        """From the top row to the top of the plate."""
        return self.extension_edge if self.extended else self.first_row + self.projection

    @property
    def bottom_end(self) -> Array:
        return self.top_end if self.reversible else self.first_row + self.projection

    def height(self, beam_depth: Array) -> Array:
        return beam_depth + self.top_overhang + self.bottom_overhang

    def gap(self, beam_depth: Array) -> Array:
        """From the lowest tension row to the highest of the lower rows."""
        inner = self.first_row + (self.shear_rows - 1) * self.pitch if self.shear_rows > 1 else self.first_row
        return beam_depth - self.levels[-1] - (self.levels[-1] if self.reversible else inner)

    def pitches(self) -> list[Array]:
        """Every distinct spacing within the upper rows and within the lower rows."""
        inside = self.tension_rows - self.first_inside
        across_flange = [self.extension_row + self.first_row] if self.extended and inside else []
        return across_flange + ([self.pitch] if inside > 1 or self.shear_rows > 1 else [])

    def mirrored(self) -> "Connection":
        """The connection as a sagging moment sees it: the lower rows take the tension.

        The tension stiffeners are then pushed, through their welds. The compression stiffeners and the
        backing plates are given no credit.
        """
        if self.reversible:
            return self
        pushed = self.top_stiffeners and replace(self.top_stiffeners, fitted=False)
        return replace(
            self,
            extended=False,
            tension_rows=self.shear_rows,
            shear_rows=self.tension_rows,
            projection=self.top_overhang,
            flange_weld=self.compression_weld,
            compression_weld=self.flange_weld,
            strengthening=replace(
                self.strengthening, compression_stiffeners=pushed, tension_stiffeners=None, backing_plates=0.0
            ),
        )
