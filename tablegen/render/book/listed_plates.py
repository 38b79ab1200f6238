"""The plates of one beam's selection pages, each with its letter and as it is made."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from string import ascii_uppercase

import numpy as np
import pandas as pd

from ...joint.as_fabricated import AsFabricated, as_fabricated
from ...parts.connection import Legs
from ...parts.designation import full_name
from ...parts.effort import preference
from ...parts.plate import bolt_count, connection_mass
from ...rounding import round_down, up
from ...tables.choices import Choices, Option
from ...tables.plan import Plan
from ...tables.sloping import allowance
from ..formats.svg import size
from .chapters import letters


def _plate_letters() -> Iterator[str]:
    alphabet = ascii_uppercase.replace("I", "").replace("O", "")
    for length in range(1, 5):
        yield from map("".join, product(alphabet, repeat=length))


def legs_text(legs: Legs) -> str:
    return "/".join(size(float(leg)) for leg in legs)


@dataclass(frozen=True)
class Listed:
    """A plate on one beam's page, with its plain option and its strengthened ones, as far as each is worth choosing."""

    letter: str
    fabricated: AsFabricated
    plain: Option | None
    strengthened: list[Option]

    @property
    def options(self) -> list[Option]:
        return [*filter(None, [self.plain]), *self.strengthened]

    @cached_property
    def marks(self) -> str:
        """The footnotes that hold on any column."""
        option = self.options[0]
        return letters(np.bitwise_or.reduce(option.flags[~np.isnan(option.moment)]), "beam")

    @cached_property
    def shear(self) -> float:
        return float(round_down(max(np.max(o.shear, where=~np.isnan(o.moment), initial=0) for o in self.options)))


def listed_plates(plan: Plan, choices: Choices) -> list[Listed]:
    """Lightest first."""
    by_entry: dict[str, list[Option]] = {}
    for option in choices.options:
        by_entry.setdefault(option.entry.label, []).append(option)
    beam, plates = plan.beams[choices.beam], []
    ordered = sorted(
        by_entry.values(), key=lambda own: (not own[0].entry.columns, preference(own[0].entry.connection, beam.h))
    )
    for letter, options in zip(_plate_letters(), ordered, strict=False):
        c = options[0].entry.connection.as_made(options[0].fabricated.legs)
        plain = next((option for option in options if not option.offer.scheme), None)
        fabricated = as_fabricated(plan.method, c, beam, None, plan.beam_grade, plan.default_grade)
        plates.append(Listed(letter, fabricated, plain, [option for option in options if option.offer.scheme]))
    return plates


def plates_frame(plan: Plan, choices: Sequence[Choices]) -> pd.DataFrame:
    """Each plate of the selection pages as it is made, with a plain column and with a strengthened one."""
    rows = []
    for own in choices:
        strength = plan.method.beam_strength(plan.beam_members[own.beam])
        for plate in listed_plates(plan, own):
            fabricated, c, allowed = (
                plate.fabricated,
                plate.fabricated.connection,
                allowance(plan, plate.fabricated.connection, own.beam),
            )
            for option in filter(None, [plate.plain, *plate.strengthened[:1]]):
                rows.append(
                    {
                        "beam": fabricated.beam.name,
                        "connection": option.entry.label,
                        "strengthened": "yes" if option.offer.scheme else "no",
                        "full_name": full_name(c.as_made(option.fabricated.legs)),
                        "plate_size": str(fabricated.plate),
                        "bolts": f"{bolt_count(c)} {c.bolt.name} {c.bolt.grade} at gauge {size(float(c.gauge))}",
                        "holes_from_top": ", ".join(map(size, fabricated.rows)),
                        "beam_below_top_mm": round(fabricated.plate_top, 1),
                        "welds": legs_text(option.fabricated.legs),
                        "mass_kg": round(float(connection_mass(c, fabricated.beam.h)), 1),
                        "beam_moment_kNm": float(round_down(strength.moment / 1e6, 1)),
                        "beam_shear_kN": float(round_down(strength.shear / 1e3, 1)),
                        "moment_per_shear_m": float(up(allowed.per_shear, 4)),
                        "haunch_relief_m": float(round_down(allowed.relief, 3)),
                    }
                )
    return pd.DataFrame(rows)
