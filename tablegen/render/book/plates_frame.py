"""The book's Plates table: each plate on each beam, as it is made."""

from collections.abc import Sequence

import pandas as pd

from ...parts.butt_welds import leg_text
from ...parts.designation import full_name
from ...parts.plate import bolt_count
from ...rounding import round_down, up
from ...tables.choices import Choices
from ...tables.plan import Plan
from ...tables.sloping import allowance
from ..formats.svg import size
from .selection_pages.plates import BeamPlate, plates_of


def as_made(plate: BeamPlate) -> dict[str, object]:
    """What the shop needs of a plate."""
    fabricated, c = plate.fabricated, plate.connection
    return {
        "full_name": full_name(c),
        "plate_size": str(fabricated.plate),
        "bolts": f"{bolt_count(c)} {c.bolt.name} {c.bolt.grade} at gauge {size(float(c.gauge))}",
        "holes_from_top": ", ".join(map(size, fabricated.rows)),
        "beam_below_top_mm": round(fabricated.plate_top, 1),
        "welds": "/".join(map(leg_text, c.legs)),
        "mass_kg": round(plate.mass, 1),
    }


def plates_frame(plan: Plan, choices: Sequence[Choices]) -> pd.DataFrame:
    """A row for each plate on a plain column, and one for it on a strengthened column."""
    rows = []
    for of_beam in choices:
        strength = plan.method.beam_strength(plan.beam_members[of_beam.beam])
        for plate in plates_of(plan, of_beam):
            allowed = allowance(plan, plate.connection, of_beam.beam)
            figures = as_made(plate) | {
                "beam_moment_kNm": float(round_down(strength.moment / 1e6, 1)),
                "beam_shear_kN": float(round_down(strength.shear / 1e3, 1)),
                "moment_per_shear_m": float(up(allowed.per_shear, 4)),
                "haunch_relief_m": float(round_down(allowed.relief, 3)),
            }
            for strengthened in dict.fromkeys("yes" if option.offer.scheme else "no" for option in plate.options):
                keys = {"beam": plan.beams[of_beam.beam].name, "connection": plate.entry.label}
                rows.append(keys | {"strengthened": strengthened} | figures)
    return pd.DataFrame(rows)


def with_pointers(flat: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The flat sheets, with each choice given the row of its plate and of its strengthening, for users' formulas."""
    if "Choices" not in flat:
        return flat
    choices = flat["Choices"]

    def rows_in(name: str, keys: pd.DataFrame) -> pd.Series:
        numbered = flat[name][list(keys)].assign(row=range(1, len(flat[name]) + 1))
        return keys.merge(numbered, how="left")["row"].fillna(0).astype(int)

    strengthened = choices["strengthening"].map(lambda scheme: "yes" if scheme else "no")
    pointers = {"plate_row": rows_in("Plates", choices[["beam", "connection"]].assign(strengthened=strengthened))}
    if "Strengthening" in flat:
        pointers["strengthening_row"] = rows_in("Strengthening", choices[["strengthening", "column", "column_grade"]])
    return flat | {"Choices": choices.assign(**pointers)}
