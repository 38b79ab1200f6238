"""The connection: an end plate with its bolts and welds, and where its rows lie."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..working import Array, in_place_of, plain, quantity, step
from .bolts import Bolt
from .strengthening import Stiffeners, Strengthening, larger_pair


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
    tension_rows: int
    bolt: Bolt
    plate_width: Array = quantity("b_p", "Plate width")
    plate_thickness: Array = quantity("t_p", "Plate thickness")
    gauge: Array = quantity("g", "Gauge", default=90.0)
    first_row: Array = quantity("x_f", "Face of the beam to the first row inside it", default=60.0)
    pitch: Array = quantity("p", "Pitch", default=90.0)
    extension_row: Array = quantity("x_e", "Face of the beam to the row in the extension", default=40.0)
    extension_edge: Array = quantity("e_x", "Row in the extension to the end of the plate", default=50.0)
    projection: Array = quantity("x_p", "Plate beyond the beam at a flush edge", default=25.0)
    flange_weld: Array = quantity("s_f", "Leg of the top flange's welds", default=10.0)
    web_weld: Array = quantity("s_w", "Leg of the web's welds", default=8.0)
    compression_weld: Array = quantity("s_c", "Leg of the bottom flange's welds", default=10.0)
    shear_rows: int = 1
    plate_grade: str = "S275"
    reversible: bool = False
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
        return replace(self, **{key: in_place_of(getattr(self, key), leg) for key, leg in vars(legs).items()})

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
