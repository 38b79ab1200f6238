"""How the beam meets the plate, and what lies beyond it: slope, haunch, the column's end, or a second plate."""

from dataclasses import dataclass, replace
from functools import cached_property

from ..arrays import Quantity
from ..errors import InputError, at
from ..inputs.values import choice, number
from ..working import atan, cos, required, step, tan
from .catalogues import find_section
from .keys import key, length, optional
from .sections import Section
from .strengthening import Stiffeners, read_stiffeners

COLUMN, SPLICE, APEX = "column", "splice", "apex"
KINDS = {COLUMN: COLUMN, SPLICE: SPLICE, APEX: APEX, "beam-to-column": COLUMN}
LEVEL_WITH_PLATE = "plate"
_STEP_8 = "SCI P398 step 8"


def read_kind(name: str, value: object) -> str:
    """Read the kind of joint: to a column, a splice or an apex."""
    if str(value).strip().lower() == "eaves":
        raise InputError(f"{name}: an eaves is a joint to a column; give its slope and column_top instead")
    return KINDS[choice(name, value, KINDS)]


def _section(name: str, value: object) -> Section:
    with at(name):
        return find_section(value)


def _column_top(name: str, value: object) -> object:
    return LEVEL_WITH_PLATE if str(value).strip().lower() == LEVEL_WITH_PLATE else length(0, 5000)(name, value)


@dataclass(frozen=True)
class Framing:
    """All levels are measured on the plate."""

    joint: str = key("What the plate is bolted to: column, splice or apex", read_kind, COLUMN)
    slope: Quantity = key(
        "Slope of the beam, rising from the plate",
        lambda name, value: number(name, value, -45, 45, "degrees"),
        0.0,
        symbol="φ",
        unit="°",
    )
    haunch_depth: Quantity | None = key(
        "Depth that a haunch adds on the plate", optional(length(50, 3000)), None, symbol="h_h"
    )
    haunch_length: Quantity | None = key(
        "Horizontal length of the haunch", optional(length(50, 20_000)), None, symbol="L_h"
    )
    haunch_section: Section | None = key("The section that the haunch is cut from", _section, None, "the beam's")
    haunch_stiffeners: Stiffeners | None = key(
        "A pair in the beam at the haunch's sharp end: width x thickness, or the thickness", read_stiffeners, None
    )
    column_top: Quantity | None = key(
        "Top of the beam up to the column's end",
        _column_top,
        None,
        "it runs on; `plate` is level with the plate",
        "a_c",
    )
    turned: bool = False  # the tension rows are by the beam's underside

    @property
    def spliced(self) -> bool:
        """Plate to plate."""
        return self.joint != COLUMN

    @property
    def haunched(self) -> bool:
        """Whether the beam has a haunch."""
        return self.haunch_depth is not None

    @cached_property
    def square(self) -> bool:
        """Whether the beam is level and has no haunch."""
        return not (self.haunched or self.slope)

    @property
    def at_top(self) -> bool:
        """Whether the column ends at this joint."""
        return self.column_top is not None

    @property
    def is_eaves(self) -> bool:
        """Whether a sloping or haunched beam meets the top of a column."""
        return self.at_top and not self.square

    @property
    def directions(self) -> tuple[str, str]:
        """The direction of bending that pulls on the tension rows, and then the other."""
        return ("sagging", "hogging") if self.turned else ("hogging", "sagging")

    def turned_over(self) -> "Framing":
        """The same framing upside down, for a moment the other way."""
        return replace(self, turned=not self.turned)

    @property
    def rise(self) -> Quantity:
        """The slope with its sign, degrees. At an apex the rafters fall away from the plate."""
        return -self.slope if self.joint == APEX else self.slope

    @cached_property
    def underside(self) -> Quantity:
        """Slope of the lowest flange, degrees."""
        if not self.haunched:
            return self.rise
        slope = atan(tan(self.rise) + required(self.haunch_depth) / required(self.haunch_length))
        return step(slope, "γ", "Slope of the haunch flange", "°", _STEP_8)

    @cached_property
    def taper(self) -> Quantity:
        """The angle between the haunch's flange and the beam, degrees."""
        return step(self.underside - self.rise, "θ", "Angle of the haunch to the beam", "°", _STEP_8)

    @property
    def flange_slopes(self) -> tuple[Quantity, Quantity]:
        """The slopes of the tension flange and the compression flange, degrees."""
        return (self.underside, self.rise) if self.turned else (self.rise, self.underside)

    def on_plate(self, size: Quantity) -> Quantity:
        """A depth or thickness of the beam, as the plate cuts it, mm."""
        return size / cos(self.slope) if self.slope else size

    def depth(self, beam_depth: Quantity) -> Quantity:
        """Over the outer flanges, mm."""
        if self.square:
            return beam_depth
        plain = self.on_plate(beam_depth)
        return step(
            plain + required(self.haunch_depth) if self.haunched else plain, "D", "Depth on the plate", "mm", _STEP_8
        )

    def flanges(self, beam_flange: Quantity, lowest_flange: Quantity) -> tuple[Quantity, Quantity]:
        """Thicknesses on the plate of the tension flange and the compression flange, mm."""
        if self.square:
            return beam_flange, beam_flange
        top = step(beam_flange / cos(self.slope), "t_f,top", "Top flange on the plate", "mm", _STEP_8)
        bottom = step(lowest_flange / cos(self.underside), "t_f,bot", "Lowest flange on the plate", "mm", _STEP_8)
        return (bottom, top) if self.turned else (top, bottom)
