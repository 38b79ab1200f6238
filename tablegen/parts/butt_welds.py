"""Full-penetration butt welds at a beam's flanges (SCI P398 step 7).

A butt weld is held as a fillet with a leg of nought. That is also how the yield lines see it.
"""

import numpy as np

from ..arrays import Condition, Quantity
from ..errors import InputError, quoted
from ..inputs.values import number
from ..working import plain

BUTT = 0.0
LARGEST_USUAL_FILLET = 12.0  # past this leg a shop prefers a butt weld, mm
BEARING_LEG = 8.0  # of the fillets at a flange that only bears on the plate, mm
_ROOM = 8.0  # the nuts stand off a butt weld as from a fillet of this leg, mm


def is_butt(leg: Quantity) -> Condition:
    """Whether the weld is a butt weld."""
    return plain(leg) == BUTT


def room_for(leg: Quantity) -> Quantity:
    """How far the weld reaches along the plate, mm."""
    return np.where(is_butt(leg), _ROOM, leg) if np.any(is_butt(leg)) else leg


def read_flange_weld(name: str, value: object) -> float:
    """Read a flange's weld: the leg of its fillets, or `butt`."""
    text = str(value).strip().lower()
    if text == "butt":
        return BUTT
    if text.isalpha():
        raise InputError(f"{name} must be a leg in mm, or butt, not {quoted(value)}")
    return number(name, value, 3, 100, "mm")


def leg_text(leg: Quantity, unit: str = "") -> str:
    """A weld as a table gives it: its leg with any `unit`, or the word butt."""
    return "butt" if is_butt(leg) else f"{float(leg):.10g}{unit}"
