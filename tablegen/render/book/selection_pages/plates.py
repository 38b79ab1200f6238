"""The plates that a page may show, and choosing the few that fit across it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....arrays import Floats
from ....joint.as_fabricated import AsFabricated, as_fabricated
from ....parts.butt_welds import leg_text
from ....parts.connection import Connection
from ....parts.effort import work
from ....parts.plate import connection_mass
from ....tables.choices import Choices, Option
from ....tables.plan import Entry, Plan

# A spread of loads, as shares of the greatest moment and shear that any plate gives on each column.
_MOMENT_SHARES, _SHEAR_SHARES = np.linspace(0.2, 1, 33), np.array([0.2, 0.55, 0.9])
# Costs, on the scale of the logarithm of a mass in kg.
_STRENGTHENING_COST, _UNANSWERED_COST = 0.6, 12.0


@dataclass(frozen=True, eq=False)
class BeamPlate:
    """One of the book's connections on one beam, with its option on a plain column and each strengthened one."""

    plan: Plan
    beam: int
    options: list[Option]  # least work first

    @property
    def entry(self) -> Entry:
        """The connection as the book lists it."""
        return self.options[0].entry

    @property
    def connection(self) -> Connection:
        """The connection with the legs to make."""
        return self.fabricated.connection

    @cached_property
    def fabricated(self) -> AsFabricated:
        """The beam's end as it is made."""
        plan, c = self.plan, self.entry.connection.as_made(self.options[0].legs)
        return as_fabricated(plan.method, c, plan.beams[self.beam], None, plan.beam_grade, plan.default_grade)

    @cached_property
    def mass(self) -> float:
        """Of the plate and its bolts, kg."""
        return float(connection_mass(self.entry.connection, self.plan.beams[self.beam].h))

    @property
    def welds(self) -> str:
        """The legs at the top flange, the web and the bottom flange."""
        legs = list(map(leg_text, self.connection.legs))
        return ", ".join(legs[::-1] if self.connection.framing.turned else legs)

    def option(self, scheme: int) -> Option | None:
        """Its option with that scheme of strengthening, or with 0 on a plain column."""
        return next((option for option in self.options if option.offer.scheme == scheme), None)


def plates_of(plan: Plan, choices: Choices) -> list[BeamPlate]:
    """A beam's plates, least work first, and then lightest first."""
    by_entry: dict[str, list[Option]] = {}
    for option in choices.options:
        by_entry.setdefault(option.entry.label, []).append(option)
    plates = [BeamPlate(plan, choices.beam, options) for options in by_entry.values()]
    return sorted(plates, key=lambda plate: (work(plate.entry.connection), plate.mass))


def most_useful_first(plates: Sequence[BeamPlate], plain: Floats, strongest: Floats, shears: Floats) -> list[int]:
    """The numbers of the plates that answer any load, in the order in which they should be kept.

    `plain` and `strongest` are moments, as (plate, column). Over a spread of loads, the plate that would be missed
    least is put last, and so on with the rest.
    """
    plain, strongest = np.nan_to_num(plain), np.nan_to_num(strongest)
    loads = np.where(strongest.any(axis=0), strongest.max(axis=0), np.inf)[:, None, None] * _MOMENT_SHARES[:, None]
    enough_shear = (shears[:, None] >= shears.max() * _SHEAR_SHARES)[:, None, None, :]
    masses = np.log([plate.mass for plate in plates])[:, None, None, None]
    costs = np.where(plain[..., None, None] >= loads, masses, masses + _STRENGTHENING_COST)
    costs = np.where((strongest[..., None, None] >= loads) & enough_shear, costs, _UNANSWERED_COST)
    costs = np.vstack([costs.reshape(len(plates), -1), np.full(costs[0].size, _UNANSWERED_COST)])
    kept, dropped = list(range(len(plates))), []
    while kept:
        rivals = costs[[*kept, -1]]
        least, next_least = np.partition(rivals, 1, axis=0)[:2]
        missed = np.bincount(rivals.argmin(axis=0), next_least - least, len(kept) + 1)[:-1]
        number = kept.pop(int(missed.argmin()))
        if missed.min() > 0:
            dropped.append(number)
    return dropped[::-1]
