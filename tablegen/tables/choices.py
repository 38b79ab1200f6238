"""For each beam, the connections worth choosing on every column, in the order in which selection takes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..arrays import Figure, Flags, Floats, Mask, Quantity
from ..methods.assessment import quietly
from ..methods.welded import Welded, as_welded
from ..parts.connection import Connection, Legs
from ..parts.detailing import REFUSALS, UNWELDABLE, Rule
from ..parts.effort import preference, work
from ..parts.plate import connection_mass
from ..rounding import round_down
from .allowances import allowed_moment
from .column_top import unstressed
from .columns import categories
from .plan import PLACE_KEYS, Entry, Plan
from .sides import largest
from .sweep import grid_of

_SHARES = np.linspace(0.2, 1, 33)  # of the most that any connection gives
_UNANSWERED = 12  # on the scale of the logarithm of a mass in kg


@dataclass(frozen=True)
class Option:
    """One connection on one beam. Arrays run over the plan's places, in kNm and kN; NaN where it cannot be made."""

    entry: Entry  # the plain one
    offer: Entry  # that, or the same strengthened
    fabricated: Connection  # with legs that suit every column; those of a strengthened joint suit every way
    moment: Floats
    shear: Floats
    sagging: Floats | None  # for a joint that is not square, made with `reverse_legs`; otherwise None
    reverse_legs: Legs | None
    flags: Flags  # of the detailing rules, as it is made

    @property
    def over_column(self) -> Mask:
        """At each place, whether the moment is over the plastic moment of a column that ends there."""
        return self.flags & Rule.OVER_COLUMN.bit != 0


@dataclass(frozen=True)
class Choices:
    """The options for one beam.

    `worth` is (option, place): no option before it there has as much moment and as much shear.
    """

    beam: int
    options: list[Option]
    worth: Mask


def _with_legs(joint: Welded, legs: Legs) -> Quantity:
    """Its moment when made with legs that may be larger than its own; NaN if those then need to grow."""
    if not np.any(legs.exceed(joint.legs)):
        return joint.moment
    welded = joint.stated.with_legs(legs)
    needed = welded.weld_demand.needed
    sound = (needed.flange <= legs.flange_weld) & (needed.web <= legs.web_weld)
    return np.where(sound, np.minimum(joint.moment, welded.moment), np.nan)


def _legs(joints: list[Welded], needed: list[Legs], least: Legs) -> Legs:
    """For each beam, the largest that any of the joints needs and has room for."""
    for joint, legs in zip(joints, needed, strict=True):
        fits = joint.flags_with(legs) & (REFUSALS | UNWELDABLE) == 0
        least = least.at_least(Legs(*(largest(leg, fits) for leg in legs)))
    return least


def _on_every_place(plan: Plan, entry: Entry, values: Figure, blank: float) -> NDArray[Any]:
    """An entry's grid of values as (beam, place), over all the places of the book."""
    grid, position = plan.grid(entry), {place: index for index, place in enumerate(plan.places)}
    whole = np.full((len(entry.beams), len(position)), blank)
    whole[:, [position[place] for place in grid.places]] = grid.in_frame_order(len(entry.beams), values)
    return whole


def _legs_of_beam(legs: Legs, beam: int) -> Legs:
    return Legs(*(float(np.ravel(leg)[beam]) for leg in legs))


def _by_beam(plan: Plan, entry: Entry, offer: Entry, joint: Welded, legs: Legs, both_ways: Legs | None) -> list[Option]:
    """One offer on each of its beams. `both_ways` are the legs that suit the reverse moment too, if that is printed."""

    def printed(values: Quantity, scale: float) -> Floats:
        return round_down(_on_every_place(plan, entry, values / scale, np.nan), 1)

    moment, most_shear, reverse_moments = _with_legs(joint, legs), joint.beam.shear / 2, None
    if both_ways:  # the page gives one moment, which must hold with either set of legs
        moment, mirror = np.minimum(moment, _with_legs(joint, both_ways)), joint.mirrored(legs)
        reverse = np.where(mirror.legs.exceed(both_ways.mirrored()), np.nan, _with_legs(mirror, both_ways.mirrored()))
        reverse_moments = printed(allowed_moment(joint, reverse, most_shear, mirror), 1e6)
    moments = printed(allowed_moment(joint, np.where(moment > 0, moment, np.nan), most_shear), 1e6)
    shears = printed(np.minimum(joint.shear, joint.beam.shear), 1e3)
    flags = _on_every_place(plan, entry, joint.flags_with(legs) & ~Rule.LARGER_WELD.bit, 0)
    return [
        Option(
            entry=entry,
            offer=offer,
            fabricated=offer.connection.as_made(_legs_of_beam(legs, beam)),
            moment=moments[beam],
            shear=shears[beam],
            sagging=None if reverse_moments is None else reverse_moments[beam],
            reverse_legs=_legs_of_beam(both_ways, beam) if both_ways else None,
            flags=flags[beam],
        )
        for beam in range(len(entry.beams))
    ]


def _welded_alike(plan: Plan, entry: Entry, offers: Sequence[Entry]) -> list[list[Option]]:
    """For each of those offers, its option on each beam. On one beam they all have the same legs."""
    parts = [grid_of(plan, offer) for offer in offers]
    joints = [as_welded(plan.method, end, unstressed(face)) for end, face in parts]
    legs = _legs(joints, [joint.legs for joint in joints], entry.connection.legs)
    both_ways = None
    if not (entry.connection.framing.square and entry.columns):
        # The detailing rules hold for a joint the right way up, and not for its mirror image.
        both_ways = _legs(joints, [joint.mirrored(legs).legs.mirrored() for joint in joints], legs)
    return [_by_beam(plan, entry, offer, joint, legs, both_ways) for offer, joint in zip(offers, joints, strict=True)]


@quietly
def options_of(plan: Plan, entry: Entry) -> list[list[Option]]:
    """For each of its beams, the connection on a plain column and with each scheme of strengthening."""
    by_offer = _welded_alike(plan, entry, [entry])
    if entry.strengthened:
        by_offer += _welded_alike(plan, entry, entry.strengthened)
    return [list(options) for options in zip(*by_offer, strict=True)]


def _worth(options: list[Option], most_shear: float) -> Mask:
    """Which options are worth their extra work, at each place. In whole kNm and kN, as they are printed."""
    moments, shears = (np.floor([getattr(option, name) for option in options]) for name in ("moment", "shear"))
    shears = np.minimum(shears, most_shear)
    beaten = [((moments[:n] >= moments[n]) & (shears[:n] >= shears[n])).any(axis=0) for n in range(len(options))]
    return ~np.array(beaten) & ~np.isnan(moments)


def _chosen(plan: Plan, beam: int, options: list[Option]) -> Choices:
    depth = plan.beams[beam].h
    options = sorted(options, key=lambda option: (preference(option.offer.connection, depth), option.offer.scheme > 0))
    # The moments hold up to half of the beam's shear, so a plate gains nothing by having more.
    worth = _worth(options, float(plan.method.beam_strength(plan.beam_members[beam]).shear) / 2e3)
    kept = np.logical_or.reduce(worth, axis=1)
    return Choices(beam, [option for option, keep in zip(options, kept, strict=True) if keep], worth[kept])


def choices_of(plan: Plan, by_entry: list[list[list[Option]]]) -> list[Choices]:
    """Each beam's options, least work first.

    From `options_of` each entry. A beam on which nothing can be made is left out.
    """
    by_beam: dict[int, list[Option]] = {}
    for entry, of_entry in zip(plan.entries, by_entry, strict=True):
        for beam, options in zip(entry.beams, of_entry, strict=True):
            by_beam.setdefault(beam, []).extend(options)
    found = (_chosen(plan, beam, options) for beam, options in sorted(by_beam.items()))
    return [choices for choices in found if choices.options]


def shortlist(plan: Plan, choices: Choices, most: int) -> Choices:
    """The choices that fit a page.

    With at most so many plates. Over a spread of loads, the one that would be missed least is dropped in turn.
    """
    options, beam = choices.options, plan.beams[choices.beam]
    labels = list(dict.fromkeys(option.entry.label for option in options))
    if len(labels) <= most:
        return choices
    most_shear = plan.method.beam_strength(plan.beam_members[choices.beam]).shear / 2e3
    moments = np.fmax.reduce([option.moment for option in options])[:, None, None] * _SHARES[:, None]
    shears = most_shear * np.array([0.2, 0.55, 0.9])
    costs = np.full((len(labels), *np.broadcast_shapes(moments.shape, shears.shape)), _UNANSWERED, np.float32)
    for option in options:
        c, of_plate = option.offer.connection, costs[labels.index(option.entry.label)]
        works = (option.moment[:, None, None] >= moments) & (option.shear[:, None, None] >= shears)
        np.minimum(
            of_plate, np.where(works, np.log(connection_mass(c, beam.h)) + min(work(c), 20) / 10, np.inf), out=of_plate
        )
    costs, kept = costs.reshape(len(labels), -1), list(range(len(labels)))
    while len(kept) > most:
        least, next_least = np.partition(costs[kept], 1, axis=0)[:2]
        del kept[int(np.bincount(costs[kept].argmin(axis=0), next_least - least, len(kept)).argmin())]
    return _chosen(plan, choices.beam, [option for option in options if labels.index(option.entry.label) in kept])


def choices_frame(plan: Plan, choices: list[Choices]) -> pd.DataFrame:
    """One row for each connection that is worth choosing, by beam and place, and then lightest first."""
    labels = {entry.label: number for number, entry in enumerate(plan.entries)}
    parts = []
    for of_beam in choices:
        place, option = np.nonzero(of_beam.worth.T)
        by_option = ((labels[o.entry.label], o.offer.scheme, o.moment, o.shear, o.over_column) for o in of_beam.options)
        entries, schemes, moments, shears, over = map(np.array, zip(*by_option, strict=True))
        keys = np.full(len(place), of_beam.beam), place, entries[option]
        parts.append((*keys, schemes[option], moments[option, place], shears[option, place], over[option, place]))
    beam, place, entry, *figures, over_column = map(np.concatenate, zip(*parts, strict=True))
    of_places = map(pd.Categorical, zip(*plan.places, strict=True))
    return pd.DataFrame(
        {
            "beam": categories(beam, [section.name for section in plan.beams]),
            **{key: names[place] for key, names in zip(PLACE_KEYS, of_places, strict=True)},
            "connection": categories(entry, list(labels)),
            **dict(zip(("strengthening", "moment_kNm", "shear_kN"), figures, strict=True)),
            "note": categories(over_column.astype(np.int8), ["", Rule.OVER_COLUMN.text]),
        }
    )
