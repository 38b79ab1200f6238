"""Steel grades, and their strengths by thickness in N/mm²."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Quantity
from ..errors import InputError, quoted, unknown
from ..inputs.values import number

MILD_GRADES = ("S235", "S275", "S355")
GRADES = (*MILD_GRADES, "S420", "S460")
DENSITY = 7850e-9  # kg/mm³
THICKEST = 150.0

_OWN = re.compile(r"(\d+(?:\.\d+)?)\s*/\s*(\d+(?:\.\d+)?)")
# S275N, S355M and their kin have a lower fu than these tables, and so are not read as plain S275 or S355.
_NAMED = re.compile(
    r"S?\s*(?:(235|275|355)(?:\.0)?\s*(?:JR|J0|J2|K2)?\s*(?:\+\s*(?:N|AR|M))?|(420|460)(?:\.0)?\s*(?:[NM]L?)?)"
)


@dataclass(frozen=True)
class Strengths:
    """Yield and tensile strength up to each of a series of thicknesses."""

    source: str  # as the basis of design cites it
    up_to: tuple[float, ...]
    fy: dict[str, tuple[float, ...]] = field(hash=False)
    fu: dict[str, tuple[float, ...]] = field(hash=False)
    takes_own: bool = True  # a user's own fy/fu

    def admit(self, grade: str) -> str:
        """The grade, if this method has strengths for it. Any other is refused."""
        if grade not in self.fy and not self.takes_own:
            raise InputError(f"grade {grade} needs method en1993; use {', '.join(self.fy)}")
        return grade

    def read(self, value: object, key: str = "grade") -> str:
        """Read a grade that this method has strengths for."""
        return self.admit(read_grade(value, key))

    def of(self, grade: str, thickness: Quantity) -> tuple[Quantity, Quantity]:
        """The yield and tensile strengths, N/mm². A part that is thicker than the table is refused elsewhere."""
        band = np.searchsorted(self.up_to, thickness)
        if self.admit(grade) in self.fy:
            return np.array(self.fy[grade], float)[band], np.array(self.fu[grade], float)[band]
        fy, fu = (np.full(len(self.up_to), float(strength))[band] for strength in grade.split("/"))
        return fy, fu


# EN 10025-2 table 7, which the UK National Annex follows. For S420 and S460, the lesser of parts 3 and 4 (N and M).
PRODUCT_STANDARD = Strengths(
    "EN 10025-2",
    up_to=(16, 40, 63, 80, 100, THICKEST),
    fy={
        "S235": (235, 225, 215, 215, 215, 195),
        "S275": (275, 265, 255, 245, 235, 225),
        "S355": (355, 345, 335, 325, 315, 295),
        "S420": (420, 400, 390, 370, 360, 340),
        "S460": (460, 440, 430, 410, 400, 380),
    },
    fu={
        "S235": (360,) * 5 + (350,),
        "S275": (410,) * 5 + (400,),
        "S355": (470,) * 5 + (450,),
        "S420": (520, 520, 500, 480, 470, 460),
        "S460": (540, 540, 530, 510, 500, 490),
    },
)

# BS 5950-1 table 9 has the same steps.
BS_5950_TABLE = Strengths(
    "table 9 of BS 5950-1",
    PRODUCT_STANDARD.up_to,
    fy={grade: PRODUCT_STANDARD.fy[grade] for grade in MILD_GRADES},
    fu={grade: PRODUCT_STANDARD.fu[grade] for grade in MILD_GRADES},
    takes_own=False,
)

# EN 1993-1-1 table 3.1. It stops at 80 mm; past that, 3.2.1(1) allows the product standard.
EUROCODE_TABLE = Strengths(
    "table 3.1 of EN 1993-1-1",
    up_to=(40, 80, 100, THICKEST),
    fy={
        "S235": (235, 215, 215, 195),
        "S275": (275, 255, 235, 225),
        "S355": (355, 335, 315, 295),
        "S420": (420, 390, 360, 340),
        "S460": (460, 430, 400, 380),
    },
    fu={
        "S235": (360, 360, 360, 350),
        "S275": (430, 410, 410, 400),
        "S355": (490, 470, 470, 450),
        "S420": (520, 500, 470, 460),
        "S460": (540, 530, 500, 490),
    },
)


def read_grade(value: object, key: str = "grade") -> str:
    """Read a grade of steel. `S355`, `s 355`, `355` or `S355J2+N`; or the user's own fy/fu, as `345/450`."""
    text = str(value).strip().upper()
    if strengths_given := _OWN.fullmatch(text):
        fy = number(f"fy in {key}", strengths_given[1], 150, 460, "N/mm²")
        fu = number(f"fu in {key}", strengths_given[2], 250, 720, "N/mm²")
        if fu < 1.1 * fy - 1e-9:
            raise InputError(f"{key} {quoted(value)}: fu must be at least 1.1 fy (EN 1993-1-1 3.2.2); write fy/fu")
        return f"{fy:g}/{fu:g}"
    if named := _NAMED.fullmatch(text):
        return f"S{named[1] or named[2]}"
    if text.startswith("S") and text[1:4].isdigit():  # the nearest name would be another steel
        raise InputError(f"unknown {key} {quoted(value)}; use {', '.join(GRADES)}, or its own fy/fu, as '345/450'")
    raise unknown(key, value, GRADES)


def nominal_yield(grade: str) -> float:
    """The strength in a grade's name, N/mm²."""
    return float(grade.removeprefix("S").partition("/")[0])


def is_mild(grade: str) -> bool:
    """Whether the rules for rotation capacity hold for it (EN 1993-1-8 6.4.1(2))."""
    return nominal_yield(grade) <= 355
