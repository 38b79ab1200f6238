"""What the finder and the workbook's Choose sheet offer, for each answer that a user may give to their questions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...joint.assumptions import stress_limit
from ...methods.en1993.compression import SAFE_K_WC
from ...parts.detailing import Rule, note_for
from ...parts.effort import fittings_mass
from ...parts.members import Members, members
from ...parts.plate import connection_mass
from ...tables.choices import Choices, Option, worth_choosing
from ...tables.plan import NO_COLUMN, Entry, Plan
from ...tables.safe_loads import AXIAL_SHARES, SafeLoad, haunch_run, takes_axial
from ..drawings.captions import fittings_in_words
from ..formats.document import plain_name
from ..formats.words import wording
from .chapters import book_k_wc


@dataclass(frozen=True)
class Answers:
    """What a user has said of a joint, besides its members, its moment and its shear."""

    at_roof: bool
    sagging: bool
    axial: float  # the least of AXIAL_SHARES that covers the force


@dataclass(frozen=True)
class Offers:
    """The connections worth choosing from one book."""

    plan: Plan
    choices: list[Choices]

    @cached_property
    def asks_roof(self) -> bool:
        """Whether the answer matters: it does not where every column of the book ends at its joint."""
        return any(entry.columns and not entry.connection.framing.at_top for entry in self.plan.entries)

    @cached_property
    def asks_axial(self) -> bool:
        """Whether to ask for the axial force and for the direction of the moment."""
        return any(takes_axial(entry.connection) for entry in self.plan.entries)

    @cached_property
    def answers(self) -> list[Answers]:
        """Every set of answers, by roof, then direction, then axial force. The first is the usual one."""
        roofs = (False, True) if self.asks_roof else (False,)
        directions, shares = ((False, True), AXIAL_SHARES) if self.asks_axial else ((False,), (0.0,))
        return [Answers(*given) for given in product(roofs, directions, shares)]

    def _loads(self, option: Option) -> Iterator[tuple[Answers, SafeLoad]]:
        """The option's load under each set of answers that it suits."""
        c = option.entry.connection
        for situation, load in option.loads.items():
            roofs = (False, True) if c.framing.spliced else (situation.at_roof and self.asks_roof,)
            either_way = c.reversible and not takes_axial(c)
            directions = (False, True) if either_way else (situation.reverse != c.framing.turned,)
            yield from ((Answers(*given, situation.axial), load) for given in product(roofs, directions))

    @cached_property
    def _columns(self) -> Members | None:
        """The column at each of the plan's places. A splice's place has the first, which is not used."""
        plan = self.plan
        by_name = {column.name: column for column in plan.columns}
        sections = [by_name.get(name) or plan.columns[0] for name, _, _ in plan.places] if plan.columns else []
        return members(sections, [plan.default_grade] * len(sections), plan.method.strengths) if sections else None

    def _mass(self, option: Option, beam: int) -> Floats:
        """Of its plates, bolts and fittings at each place, kg."""
        c, member = option.offer.connection, self.plan.beam_members[beam]
        mass = connection_mass(c, member.h) + fittings_mass(c, member, None if c.framing.spliced else self._columns)
        return np.broadcast_to(mass, len(self.plan.places))

    def _of_beam(self, choices: Choices) -> Iterator[dict[str, np.ndarray]]:
        """The rows of `table` for one beam, as its columns."""
        options, labels = choices.options, [entry.label for entry in self.plan.entries]
        by_answers: dict[Answers, list[tuple[int, SafeLoad]]] = {}
        for number, option in enumerate(options):
            for answers, load in self._loads(option):
                by_answers.setdefault(answers, []).append((number, load))
        entries, schemes = np.array([(labels.index(option.entry.label), option.offer.scheme) for option in options]).T
        runs = np.array([haunch_run(option.entry.connection) for option in options])
        # An offer's moment and shear are already held to the beam's own.
        flags = np.array([option.flags for option in options]) & ~(
            Rule.STRONGER_IN_SHEAR.bit | Rule.STRONGER_IN_BENDING.bit
        )
        masses = np.array([self._mass(option, choices.beam) for option in options])
        for answers_number, answers in enumerate(self.answers):
            if answers not in by_answers:
                continue
            numbers = np.array([number for number, _ in by_answers[answers]])
            figures = np.array([(load.moment, load.shear, load.sharp_end) for _, load in by_answers[answers]])
            worth = np.zeros(figures[:, 0].shape, bool)
            for run in set(runs[numbers]):  # the limits at two sharp ends compare only if their haunches are as long
                alike = runs[numbers] == run
                worth[alike] = worth_choosing(*figures[alike].swapaxes(0, 1))
            place, row = np.nonzero(worth.T)
            chosen = numbers[row]
            yield {
                "beam": np.full(len(place), choices.beam),
                "answers": np.full(len(place), answers_number),
                "place": place,
                "entry": entries[chosen],
                "scheme": schemes[chosen],
                **dict(zip(("moment", "shear", "sharp_end"), figures[row, :, place].T, strict=True)),
                "mass": np.ceil(masses[chosen, place]),
                "flags": flags[chosen, place].astype(int),
            }

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each offer, by beam, answers and place, and then least work first. In kNm, kN and kg."""
        parts = [part for choices in self.choices for part in self._of_beam(choices)]
        frame = pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
        codes, flags = pd.factorize(frame.pop("flags"))
        notes = pd.Categorical([note_for(int(bits)) for bits in flags])
        return frame.assign(note=notes[codes])

    def conditions(self, configuration: str, at_roof: bool) -> str:
        """What the offers take for granted in that configuration, in sentences."""
        words, far_side = wording()["assumes"], wording("book/selection.toml")["far_side"]
        if (NO_COLUMN, NO_COLUMN, configuration) in self.plan.places:
            return words["splice"]
        other_flange = far_side.get(configuration) or far_side["other"].format(beta=configuration.partition("=")[2])
        if at_roof:
            return f"{other_flange} {words['roof']}"
        k_wc = book_k_wc(self.plan) or SAFE_K_WC
        stress = [words["stress"].format(limit=round(100 * stress_limit(k_wc)))] if k_wc > SAFE_K_WC else []
        return " ".join([other_flange, words["column" if self.asks_roof else "column_top"], *stress])


def offer_title(plain: Entry, offer: Entry) -> str:
    """A connection's name in words, with what that offer of it adds to the column."""
    title = plain_name(plain.label)
    if not offer.scheme:
        return title
    return wording()["finder"]["with"].format(name=title, added=fittings_in_words(offer.connection, on_beam=False))
