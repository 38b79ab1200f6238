"""The words that go with a drawing of a connection."""

from collections.abc import Iterable

from ...parts.connection import Connection
from ..formats.templating import down
from ..wording import wording


def force_labels(forces: Iterable[float], total: float) -> list[str]:
    """For a drawing's arrows: each row's force in kN, then their sum."""
    return [*(f"F{row} = {down(force)} kN" for row, force in enumerate(forces, 1)), f"ΣF = {down(total)} kN"]


def facts_of(c: Connection) -> list[str]:
    """The connection in words, for where the drawing does not go."""
    words, added = wording()["facts"], c.strengthening
    shown = {
        "plate": True,
        "bolts": True,
        "extension": c.extended,
        "rows": True,
        "pitch": c.tension_rows - c.first_inside > 1 or c.shear_rows > 1,
        "welds": True,
        "reversible": c.reversible,
        "compression_stiffeners": added.compression_stiffeners,
        "tension_stiffeners": added.tension_stiffeners,
        "stiffener_details": added.compression_stiffeners or added.tension_stiffeners,
        "web_plates": added.web_plates,
        "backing_plates": added.backing_plates,
    }
    thickness = f"{added.web_plate_thickness:g}" if added.web_plate_thickness else words["least_web_plate"]
    welded = words["fillet_welded" if added.web_plate_weld == "fillet" else "infill_welded"]
    return [
        words[key].format(c=c, added=added, thickness=thickness, welded=welded) for key, show in shown.items() if show
    ]
