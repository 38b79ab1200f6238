"""What may be added to a column: stiffeners, supplementary web plates and backing plates."""

import re
from dataclasses import dataclass

from ..errors import InputError, quoted
from ..inputs.values import choice, number, whole
from ..working import Array, quantity


@dataclass(frozen=True)
class Stiffeners:
    """A pair of plates over the whole depth of the column web, one each side."""

    thickness: Array = quantity("t_s{}", "Thickness")
    width: float | None = None  # None: as wide as each column's flange allows

    def __str__(self) -> str:
        return f"{self.width:g}x{self.thickness:g}" if self.width else f"{self.thickness:g}"


@dataclass(frozen=True)
class Strengthening:
    compression_stiffeners: Stiffeners | None = None
    tension_stiffeners: Stiffeners | None = None
    stiffener_weld: Array = quantity("s_s", "Leg of the stiffeners' welds", default=8.0)
    web_plates: int = 0
    web_plate_thickness: float | None = None  # None: the least that each column needs
    web_plate_weld: str = "fillet"
    backing_plates: Array = quantity("t_bp", "Backing plate thickness", default=0.0)

    def __bool__(self) -> bool:
        return bool(self.tags)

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


def read_tag(tag: str, size: str) -> dict[str, object]:
    """The keys that one of `Strengthening.tags` stands for."""
    if tag == "WP":
        count, _, thickness = size.lower().partition("x")
        return {"web_plates": count} | ({"web_plate_thickness": thickness} if thickness else {})
    return {{"CS": "compression_stiffeners", "TS": "tension_stiffeners", "BP": "backing_plates"}[tag]: size}


def _stiffeners(key: str, value: object) -> Stiffeners | None:
    if value is False or value in (0, "0"):
        return None
    sizes = value if isinstance(value, tuple) else re.split(r"\s*[x×X]\s*", str(value))
    if value is True or len(sizes) not in (1, 2):
        raise InputError(f'{key} must be a thickness, as 15, or "width x thickness", not {quoted(value)}')
    width = number(f"the width of {key}", sizes[0], 40, 500, "mm") if len(sizes) == 2 else None
    return Stiffeners(number(f"the thickness of {key}", sizes[-1], 5, 100, "mm"), width)


READERS = {
    "compression_stiffeners": _stiffeners,
    "tension_stiffeners": _stiffeners,
    "stiffener_weld": lambda key, value: number(key, value, 3, 50, "mm"),
    "web_plates": lambda key, value: whole(key, value, 0, 2),
    "web_plate_thickness": lambda key, value: number(key, value, 3, 100, "mm"),
    "web_plate_weld": lambda key, value: choice(key, value, ["fillet", "butt"]),
    "backing_plates": lambda key, value: number(key, value, 0, 100, "mm"),
}
