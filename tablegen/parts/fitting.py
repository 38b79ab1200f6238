"""A part that is made besides the end plate: a stiffener, web plate, backing or cap plate, rib or haunch."""

from dataclasses import dataclass

from .plate import Plate, Point

ON_COLUMN, ON_BEAM = "column", "beam"


@dataclass(frozen=True)
class Fitting:
    """Like parts of one joint, as they are to be made, in mm."""

    kind: str
    count: int
    plate: Plate
    top: float  # of the fitting, below the top of the beam
    fixing: str
    on: str = ON_COLUMN
    # Its line in elevation, as (from the column's face towards the beam, below the top of the beam).
    line: tuple[Point, ...] = ()
    leg: float = 0.0  # of its fillet welds
    packed: float = 0.0  # the thickness of the web plate on which a stiffener stands

    @property
    def length(self) -> float:
        """The length of its plate, mm."""
        return self.plate.height

    @property
    def width(self) -> float:
        """The width of its plate, mm."""
        return self.plate.width

    @property
    def thickness(self) -> float:
        """The thickness of its plate, mm."""
        return self.plate.thickness

    def __str__(self) -> str:
        place = f"{abs(round(self.top, 1)):g} {'above' if self.top < 0 else 'below'}" if self.top else "level with"
        return f"{self.kind}: {self.count} of {self.plate}, starting {place} the top of the beam; {self.fixing}"
