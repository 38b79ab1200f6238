"""What may be added to a column: stiffeners, supplementary web plates and backing plates."""

import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..errors import InputError, quoted
from ..inputs.values import choice, number
from ..working import Array, quantity
from .keys import count, key, length

LEAST_LEG = 6.0  # of any fillet weld, mm (SCI P398 step 7)


@dataclass(frozen=True)
class Stiffeners:
    """A pair of plates over the whole depth of the column web, one each side."""

    thickness: Array = quantity("t_s{}", "Thickness")
    width: float | None = None  # None: as wide as each column's flange allows
    fitted: bool = True  # to bear on the flange; if not, their welds carry the compression

    def __str__(self) -> str:
        return f"{self.width:g}x{self.thickness:g}" if self.width else f"{self.thickness:g}"


def larger_pair(*pairs: Stiffeners | None) -> Stiffeners | None:
    """One pair, as thick and as wide as any of them."""
    given = [pair for pair in pairs if pair]
    if not given:
        return None
    width = max(pair.width or np.inf for pair in given)
    return replace(max(given, key=lambda pair: float(pair.thickness)), width=width if width < np.inf else None)


def _stiffeners(name: str, value: object) -> Stiffeners | None:
    if value is False or value in (0, "0"):
        return None
    sizes = value if isinstance(value, tuple) else re.split(r"\s*[x×X]\s*", str(value))
    if value is True or len(sizes) not in (1, 2):
        raise InputError(f'{name} must be a thickness, as 15, or "width x thickness", not {quoted(value)}')
    width = number(f"the width of {name}", sizes[0], 40, 500, "mm") if len(sizes) == 2 else None
    return Stiffeners(number(f"the thickness of {name}", sizes[-1], 5, 100, "mm"), width)


def _backing_plates(name: str, value: object) -> float:
    return 0.0 if value is not False and value in (0, "0") else number(name, value, 3, 100, "mm")


@dataclass(frozen=True)
class Strengthening:
    compression_stiffeners: Stiffeners | None = key(
        "A pair at the bottom flange: width x thickness, as 110x15, or the thickness alone", _stiffeners, None
    )
    tension_stiffeners: Stiffeners | None = key("A pair at the top flange, given likewise", _stiffeners, None)
    stiffener_weld: Array = key("Leg of the stiffeners' welds", length(3, 50), 8.0, symbol="s_s")
    web_plates: int = key("Supplementary web plates: 1 or 2", count(0, 2), 0)
    web_plate_thickness: float | None = key("Their thickness, mm", length(3, 100), None, "the least that counts")
    web_plate_weld: str = key(
        "Their welds: fillet, or butt for infill welds", partial(choice, choices=["fillet", "butt"]), "fillet"
    )
    backing_plates: Array = key("Backing plate thickness", _backing_plates, 0.0, symbol="t_bp")

    def __bool__(self) -> bool:
        return bool(self.tags)

    @property
    def stiffener_leg(self) -> Array:
        """As it will be made."""
        return self.stiffener_weld if self.stiffener_weld >= LEAST_LEG else np.maximum(self.stiffener_weld, LEAST_LEG)

    @property
    def tags(self) -> list[str]:
        """The short forms that follow a connection's name, as in `+CS110x15 +WP1`."""
        web = f"{self.web_plates}x{self.web_plate_thickness:g}" if self.web_plate_thickness else ""
        sizes = {
            "CS": self.compression_stiffeners,
            "TS": self.tension_stiffeners,
            "WP": self.web_plates and (web or self.web_plates),
            "BP": self.backing_plates and f"{float(self.backing_plates):g}",
        }
        return [f"+{tag}{size}" for tag, size in sizes.items() if size]


@dataclass(frozen=True)
class Fitting:
    """Like plates added to one column, as they are to be made, in mm."""

    kind: str
    count: int
    width: float
    length: float
    thickness: float
    grade: str
    top: float  # of the fitting, below the top of the beam
    fixing: str

    def __str__(self) -> str:
        size = " x ".join(f"{round(size, 1):g}" for size in (self.length, self.width, self.thickness))
        place = f"{abs(round(self.top, 1)):g} {'above' if self.top < 0 else 'below'}" if self.top else "level with"
        return f"{self.kind}: {self.count} of {size} {self.grade}, starting {place} the top of the beam; {self.fixing}"


def read_tag(tag: str, size: str) -> dict[str, object]:
    """The keys that one of `Strengthening.tags` stands for."""
    if tag == "WP":
        plates, _, thickness = size.lower().partition("x")
        return {"web_plates": plates} | ({"web_plate_thickness": thickness} if thickness else {})
    return {{"CS": "compression_stiffeners", "TS": "tension_stiffeners", "BP": "backing_plates"}[tag]: size}
