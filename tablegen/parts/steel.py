"""Steel grades, and their strengths by thickness in N/mm²."""

import re
from dataclasses import dataclass

import numpy as np

from ..inputs.values import choice
from ..working import Array

GRADES = ("S235", "S275", "S355")
DENSITY = 7850e-9  # kg/mm³
THICKEST = 150.0


@dataclass(frozen=True)
class Strengths:
    """Yield and tensile strength up to each of a series of thicknesses."""

    up_to: tuple[float, ...]
    fy: dict[str, tuple[float, ...]]
    fu: dict[str, tuple[float, ...]]

    def of(self, grade: str, thickness: Array) -> tuple[Array, Array]:
        """fy and fu. Parts thicker than the table are refused where they are read."""
        band = np.searchsorted(self.up_to, thickness)
        return np.array(self.fy[grade], float)[band], np.array(self.fu[grade], float)[band]


# EN 10025-2 table 7, which BS 5950-1 table 9 and the UK National Annex follow.
PRODUCT_STANDARD = Strengths(
    up_to=(16, 40, 63, 80, 100, THICKEST),
    fy={
        "S235": (235, 225, 215, 215, 215, 195),
        "S275": (275, 265, 255, 245, 235, 225),
        "S355": (355, 345, 335, 325, 315, 295),
    },
    fu={"S235": (360,) * 5 + (350,), "S275": (410,) * 5 + (400,), "S355": (470,) * 5 + (450,)},
)

# EN 1993-1-1 table 3.1. It stops at 80 mm; past that, 3.2.1(1) allows the product standard.
EUROCODE_TABLE = Strengths(
    up_to=(40, 80, 100, THICKEST),
    fy={"S235": (235, 215, 215, 195), "S275": (275, 255, 235, 225), "S355": (355, 335, 315, 295)},
    fu={"S235": (360, 360, 360, 350), "S275": (430, 410, 410, 400), "S355": (490, 470, 470, 450)},
)


def read_grade(value: object, key: str = "grade") -> str:
    """`S355`, `s 355`, `355` or `S355J2`. The toughness class does not change the strength."""
    match = re.fullmatch(r"S?\s*(\d{3})(?:\.0)?\s*(?:JR|J0|J2|K2)?", str(value).strip().upper())
    return choice(key, f"S{match[1]}" if match else value, GRADES)
