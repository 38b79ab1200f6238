"""The words that go with a drawing of a connection."""

from collections.abc import Iterable
from dataclasses import replace

from ...joint.as_fabricated import AsFabricated
from ...joint.shared_column import LEVEL_KINDS
from ...parts.connection import Connection
from ...rounding import down
from ..formats.words import wording


def force_labels(forces: Iterable[float], total: float) -> list[str]:
    """The labels of a drawing's arrows: each row's force in kN, then their sum."""
    return [*(f"F{row} = {down(force)} kN" for row, force in enumerate(forces, 1)), f"ΣF = {down(total)} kN"]


def facts_of(c: Connection) -> list[str]:
    """The connection in words, for where the drawing does not go."""
    words = wording()["facts"]
    added = c.strengthening
    framing = c.framing
    shown = {
        "plate": True,
        "bolts": True,
        "apex": framing.turned,
        "splice": framing.spliced,
        "depths": c.rows,
        "extension": c.extended and not c.rows,
        "rows": not c.rows,
        "shear_row": c.rows and c.shear_rows and not c.reversible,
        "pitch": (c.tension_rows - c.first_inside > 1 and not c.rows) or c.shear_rows > 1,
        "rib": c.extension_rib,
        "slope": framing.slope,
        "haunch": framing.haunched,
        "haunch_stiffeners": framing.haunch_stiffeners,
        "column_top": framing.at_top,
        "cap_plate": added.cap_plate,
        "diagonal": added.diagonal_stiffeners,
        "reversible": c.reversible,
        "compression_stiffeners": added.compression_stiffeners,
        "tension_stiffeners": added.tension_stiffeners,
        "stiffener_details": added.compression_stiffeners or added.tension_stiffeners,
        "web_plates": added.web_plates,
        "backing_plates": added.backing_plates,
    }
    thickness = f"{added.web_plate_thickness:g}" if added.web_plate_thickness else words["least_web_plate"]
    welded = words["fillet_welded" if added.web_plate_weld == "fillet" else "infill_welded"]
    named = {"thickness": thickness, "welded": welded, "depths": ", ".join(f"{row:g}" for row in c.rows or ())}
    named |= words["turned" if framing.turned else "upright"]
    named["section"] = framing.haunch_section.name if framing.haunch_section else words["beam_section"]
    return [words[key].format(c=c, added=added, framing=framing, **named) for key, show in shown.items() if show]


def fittings_in_words(c: Connection, on_beam: bool = True) -> str:
    """What the connection adds to its column, in a few words; and with `on_beam`, to its beam."""
    words, added = wording()["fittings"], c.strengthening
    sizes = {
        "compression_stiffeners": added.compression_stiffeners,
        "tension_stiffeners": added.tension_stiffeners,
        f"{added.diagonal}_stiffeners": added.diagonal_stiffeners,
        "web_plate" if added.web_plates == 1 else "web_plates": added.web_plates,
        "backing_plates": added.backing_plates and f"{float(added.backing_plates):g}",
        "cap_plate": added.cap_plate and f"{float(added.cap_plate):g}",
        "rib": on_beam and c.extension_rib and f"{float(c.extension_rib):g}",
        "haunch_stiffeners": on_beam and c.framing.haunch_stiffeners,
    }
    return " + ".join(words[key].format(size=size) for key, size in sizes.items() if size)


def fittings_as_made(fabricated: AsFabricated) -> str:
    """The same words for a joint as it is made, where a beam on the far side may thicken or add to its stiffeners."""
    c, added = fabricated.connection, fabricated.connection.strengthening
    made = {(fitting.top, fitting.thickness) for fitting in fabricated.fittings if fitting.kind in LEVEL_KINDS}
    own = [float(pair.thickness) for pair in (c.top_stiffeners, added.compression_stiffeners) if pair]
    thicknesses = [thickness for _, thickness in sorted(made)]
    if thicknesses == own or not made:
        return fittings_in_words(c)
    rest = replace(added, compression_stiffeners=None, tension_stiffeners=None)
    shared = wording()["fittings"]["shared_stiffeners"].format(size=", ".join(f"{size:g}" for size in thicknesses))
    return " + ".join(filter(None, (shared, fittings_in_words(replace(c, strengthening=rest)))))


def configuration_in_words(name: str) -> str:
    """A configuration, such as `one-sided` or `beta=2`, as a reader would say it."""
    words = wording()["configurations"]
    return words.get(name) or words["other"].format(beta=name.partition("=")[2])
