"""The connection: an end plate with its bolts and welds, and where its rows lie."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from ..working import Array, quantity, step
from .bolts import Bolt
from .strengthening import Strengthening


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

        Stiffeners and backing plates lie at the wrong flange for it, so only web plates count.
        """
        if self.reversible:
            return self
        return replace(
            self,
            extended=False,
            tension_rows=self.shear_rows,
            shear_rows=self.tension_rows,
            projection=self.top_overhang,
            flange_weld=self.compression_weld,
            compression_weld=self.flange_weld,
            strengthening=replace(
                self.strengthening, compression_stiffeners=None, tension_stiffeners=None, backing_plates=0.0
            ),
        )
