"""I-sections, and their properties computed from the dimensions."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from .. import limits
from ..errors import InputError
from ..inputs.values import number
from .steel import DENSITY, THICKEST

KINDS = ("rolled", "welded", "corrugated")

# A root fillet is a square of side r less a quarter circle. Each figure is for r = 1: its area, the
# distance of its centroid from either straight edge, and its second moment about that centroid.
_FILLET_AREA = 1 - math.pi / 4
_FILLET_OFFSET = (10 - 3 * math.pi) / (12 - 3 * math.pi)
_FILLET_INERTIA = 1 - 5 * math.pi / 16 - _FILLET_AREA * _FILLET_OFFSET**2


@dataclass(frozen=True)
class Section:
    """A doubly symmetric I-section in mm. y is the major axis, z the minor."""

    name: str
    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0
    kind: str = "rolled"
    stated_mass: float | None = None

    def __post_init__(self) -> None:
        limits.enforce(len(self.name), limits.NAME_LENGTH, "letters in a name", "shorten it")
        number("depth h", self.h, 50, 3000, "mm")
        number("width b", self.b, 30, 1500, "mm")
        number("web thickness tw", self.tw, 1, THICKEST, "mm")
        number("flange thickness tf", self.tf, 3, THICKEST, "mm")
        number("root radius r", self.r, 0, 60, "mm")
        if self.d <= 0 or self.tw + 2 * self.r >= self.b:
            raise InputError("the web, flanges and root radii do not fit inside the depth and width")

    @property
    def hw(self) -> float:
        """Depth between the flanges."""
        return self.h - 2 * self.tf

    @property
    def d(self) -> float:
        """Depth between the root fillets."""
        return self.hw - 2 * self.r

    @property
    def _fillets(self) -> float:
        return 4 * _FILLET_AREA * self.r**2

    @property
    def _bending_web(self) -> float:
        """A corrugated web folds up like a bellows, and so takes no part in bending."""
        return 0.0 if self.kind == "corrugated" else self.tw

    @property
    def area(self) -> float:
        """The area, mm²."""
        return 2 * self.b * self.tf + self.hw * self.tw + self._fillets

    @property
    def mass(self) -> float:
        """The mass, kg/m: as the catalogue states it, or else from the area."""
        return self.stated_mass or self.area * 1000 * DENSITY

    @cached_property
    def iy(self) -> float:
        """Second moment of area about the major axis, mm⁴."""
        plates = (self.b * self.h**3 - (self.b - self._bending_web) * self.hw**3) / 12
        return plates + self._fillet_inertia(self.hw / 2 - _FILLET_OFFSET * self.r)

    @cached_property
    def iz(self) -> float:
        """The second moment of area about the minor axis, mm⁴."""
        plates = (2 * self.tf * self.b**3 + self.hw * self._bending_web**3) / 12
        return plates + self._fillet_inertia(self.tw / 2 + _FILLET_OFFSET * self.r)

    def _fillet_inertia(self, lever: float) -> float:
        return 4 * _FILLET_INERTIA * self.r**4 + self._fillets * lever**2

    @property
    def wel_y(self) -> float:
        """The elastic modulus about the major axis, mm³."""
        return 2 * self.iy / self.h

    @property
    def wel_z(self) -> float:
        """The elastic modulus about the minor axis, mm³."""
        return 2 * self.iz / self.b

    @property
    def wpl_y(self) -> float:
        """The plastic modulus about the major axis, mm³."""
        plates = self.b * self.tf * (self.h - self.tf) + self._bending_web * self.hw**2 / 4
        return plates + self._fillets * (self.hw / 2 - _FILLET_OFFSET * self.r)

    @property
    def wpl_z(self) -> float:
        """The plastic modulus about the minor axis, mm³."""
        plates = self.tf * self.b**2 / 2 + self.hw * self._bending_web**2 / 4
        return plates + self._fillets * (self.tw / 2 + _FILLET_OFFSET * self.r)

    @cached_property
    def serial_depth(self) -> float:
        """The depth in the name (457 for UB 457x191x67), or the true depth where the name has none."""
        for digits in re.findall(r"\d{2,4}", self.name):
            if 0.6 * self.h <= int(digits) <= 1.2 * self.h:
                return float(digits)
        return self.h
