"""What may be added to a column: stiffeners, supplementary web plates, backing plates and a cap plate."""

import math
import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Quantity
from ..errors import InputError, quoted
from ..inputs.values import choice, flag, number
from ..working import SQRT2, plain, quantity
from .butt_welds import is_butt
from .keys import count, key, length, optional

LEAST_LEG = 6.0  # of any fillet weld, mm (SCI P398 step 7)
MORRIS = "morris"
MORRIS_LEVEL = 100.0  # the length of a Morris stiffener's level part, mm (SCI P398 step 6D)


@dataclass(frozen=True)
class Stiffeners:
    """A pair of plates over the whole depth of the column web, one each side."""

    thickness: Quantity = quantity("t_s{}", "Thickness")
    width: float | None = None  # None: as wide as each column's flange allows
    fitted: bool = True  # to bear on the flange; if not, their welds carry the compression

    def __str__(self) -> str:
        return f"{self.width:g}x{self.thickness:g}" if self.width else f"{self.thickness:g}"


def weld_size(leg: Quantity) -> str:
    """A weld's size, for a drawing.

    As ISO 2553 writes it: z and the leg; or a and the throat, where the leg is a whole throat's, to two decimals.
    """
    if is_butt(leg):
        return "butt"
    throat = round(float(leg) / SQRT2)
    return f"a{throat}" if -1e-6 < SQRT2 * throat - leg < 0.01 else f"z{math.ceil(10 * float(leg) - 1e-7) / 10:g}"


def larger_pair(*pairs: Stiffeners | None) -> Stiffeners | None:
    """One pair, as thick and as wide as any of them."""
    given = [pair for pair in pairs if pair]
    if not given:
        return None
    width = max(pair.width or np.inf for pair in given)
    return replace(max(given, key=lambda pair: np.max(plain(pair.thickness))), width=width if width < np.inf else None)


def read_stiffeners(name: str, value: object) -> Stiffeners | None:
    """Read a pair of stiffeners, as a thickness or as width x thickness; None for 0."""
    if value is False or value in (0, "0"):
        return None
    sizes = value if isinstance(value, tuple) else re.split(r"\s*[x×X]\s*", str(value))
    if value is True or len(sizes) not in (1, 2):
        raise InputError(f'{name} must be a thickness, as 15, or "width x thickness", not {quoted(value)}')
    width = number(f"the width of {name}", sizes[0], 40, 500, "mm") if len(sizes) == 2 else None
    return Stiffeners(number(f"the thickness of {name}", sizes[-1], 5, 100, "mm"), width)


def _backing_plates(name: str, value: object) -> float:
    return optional(length(3, 100))(name, value) or 0.0


@dataclass(frozen=True)
class Strengthening:
    """Whatever is added to the column."""

    compression_stiffeners: Stiffeners | None = key(
        "A pair at the bottom flange: width x thickness, as 110x15, or the thickness alone", read_stiffeners, None
    )
    tension_stiffeners: Stiffeners | None = key("A pair at the top flange, given likewise", read_stiffeners, None)
    stiffener_weld: Quantity = key("Leg of the stiffeners' welds", length(3, 50), 8.0, symbol="s_s")
    web_plates: int = key("Supplementary web plates: 1 or 2", count(0, 2), 0)
    web_plate_thickness: Quantity | None = key("Their thickness, mm", length(3, 100), None, "the least that counts")
    web_plate_weld: str = key(
        "Their welds: fillet, or butt for infill welds", partial(choice, choices=["fillet", "butt"]), "fillet"
    )
    backing_plates: Quantity = key("Backing plate thickness", _backing_plates, 0.0, symbol="t_bp")
    cap_plate: Quantity | None = key(
        "Thickness of a plate on the column's end", optional(length(5, 100)), None, symbol="t_cap"
    )
    diagonal_stiffeners: Stiffeners | None = key("A pair across the web panel, given likewise", read_stiffeners, None)
    diagonal: str | None = key("Their shape: N, K or morris", partial(choice, choices=["N", "K", MORRIS]), None, "N")
    panel_frame_action: bool = key("Count Vwp,add of a panel with both pairs of stiffeners", flag, False)

    def __bool__(self) -> bool:
        return bool(self.welded or self.web_plates or self.backed)

    @property
    def backed(self) -> bool:
        """Whether it has backing plates."""
        return bool(np.any(plain(self.backing_plates)))

    @property
    def welded(self) -> bool:
        """Whether anything takes `stiffener_weld`."""
        return bool(
            self.compression_stiffeners or self.tension_stiffeners or self.diagonal_stiffeners or self.cap_plate
        )

    @property
    def stiffener_leg(self) -> Quantity:
        """The leg of the stiffeners' welds as it will be made, mm."""
        return (
            self.stiffener_weld
            if np.all(plain(self.stiffener_weld) >= LEAST_LEG)
            else np.maximum(self.stiffener_weld, LEAST_LEG)
        )

    @property
    def tags(self) -> list[str]:
        """The short forms that follow a connection's name, as in `+CS110x15 +WP1`."""
        web = f"{self.web_plates}x{self.web_plate_thickness:g}" if self.web_plate_thickness else ""
        sizes = {
            "CS": self.compression_stiffeners,
            "TS": self.tension_stiffeners,
            "WP": self.web_plates and (web or self.web_plates),
            "BP": self.backing_plates and f"{float(self.backing_plates):g}",
            "DS": self.diagonal_stiffeners,
            "CAP": self.cap_plate and f"{float(self.cap_plate):g}",
        }
        return [f"+{tag}{size}" for tag, size in sizes.items() if size]


TAGS = {
    "CS": "compression_stiffeners",
    "TS": "tension_stiffeners",
    "BP": "backing_plates",
    "DS": "diagonal_stiffeners",
    "CAP": "cap_plate",
}


def read_tag(tag: str, size: str) -> dict[str, object]:
    """The keys that one of `Strengthening.tags` stands for."""
    if tag == "WP":
        plates, _, thickness = size.lower().partition("x")
        return {"web_plates": plates} | ({"web_plate_thickness": thickness} if thickness else {})
    return {TAGS[tag]: size}
