"""For each beam, the connections worth choosing on every column, in the order in which selection takes them."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..arrays import Figure, Flags, Floats, Mask, Quantity
from ..methods.assessment import quietly
from ..methods.welded import Welded, as_welded
from ..parts.connection import Legs
from ..parts.detailing import REFUSALS, UNWELDABLE, Rule
from ..parts.effort import preference
from ..rounding import round_down
from .allowances import allowed_moment
from .column_top import unstressed
from .columns import categories
from .plan import PLACE_KEYS, Entry, Plan
from .roof import has_roof
from .safe_loads import AT_ROOF, SafeLoad, Situation, at_roof, takes_axial, usual_shear, with_axial
from .sides import largest
from .sweep import grid_of


@dataclass(frozen=True)
class Option:
    """One connection on one beam. Arrays run over the plan's places, in kNm and kN; NaN where it cannot be made."""

    entry: Entry  # the plain one
    offer: Entry  # that, or the same strengthened
    legs: Legs  # one set for the plate: it suits every column, scheme and situation
    order: float  # the less, the sooner it is chosen
    moment: Floats  # with no force square to the plate
    shear: Floats
    flags: Flags  # of the detailing rules, as it is made
    loads: dict[Situation, SafeLoad]


@dataclass(frozen=True)
class Choices:
    """The options for one beam, least work first."""

    beam: int
    options: list[Option]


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


def _by_beam(
    plan: Plan, entry: Entry, offer: Entry, joint: Welded, legs: Legs, loads: dict[Situation, SafeLoad]
) -> list[Option]:
    """One offer on each of its beams. `loads` are those of a joint that takes axial force, and otherwise empty."""

    def printed(values: Quantity, scale: float) -> Floats:
        return round_down(_on_every_place(plan, entry, values / scale, np.nan), 1)

    c, with_legs, shear = offer.connection, _with_legs(joint, legs), usual_shear(joint)
    moment = allowed_moment(joint, np.where(with_legs > 0, with_legs, np.nan), joint.beam.shear / 2)
    flags = joint.flags_with(legs) & ~Rule.LARGER_WELD.bit
    moment = np.where(flags & UNWELDABLE, np.nan, moment)
    if not loads:
        if c.reversible and c.framing.at_top:  # the column's end may take more from the reverse moment
            moment = np.minimum(moment, allowed_moment(joint, joint.reverse.moment, shear, joint.reverse))
        loads = {Situation(c.framing.at_top): SafeLoad(moment, shear, np.array(np.inf))}
    if has_roof(plan, entry):
        loads[AT_ROOF] = at_roof(plan, offer, legs, moment)
    on_places = {
        situation: SafeLoad(
            printed(load.moment, 1e6),
            printed(load.shear, 1e3),
            printed(load.sharp_end, 1e6),
        )
        for situation, load in loads.items()
    }
    moments, shears, all_flags = printed(moment, 1e6), printed(shear, 1e3), _on_every_place(plan, entry, flags, 0)
    orders = np.asarray(preference(c, plan.beam_members.h[list(entry.beams)])).tolist()
    return [
        Option(
            entry=entry,
            offer=offer,
            legs=_legs_of_beam(legs, beam),
            order=orders[beam],
            moment=moments[beam],
            shear=shears[beam],
            flags=all_flags[beam],
            loads={situation: load.of_beam(beam) for situation, load in on_places.items()},
        )
        for beam in range(len(entry.beams))
    ]


def _loads_with_axial(
    plan: Plan, offers: list[Entry], joints: list[Welded], legs: Legs
) -> tuple[list[dict[Situation, SafeLoad]], Legs]:
    """Each offer's loads, and the one set of legs with which they all hold."""
    while True:
        found: list[dict[Situation, SafeLoad]] = []
        start = legs
        for offer, joint in zip(offers[::-1], joints[::-1], strict=True):  # the strongest needs the largest legs
            loads, legs = with_axial(plan, offer, joint, legs)
            start = start if found else legs
            found.append(loads)
        if not np.any(legs.exceed(start)):
            return found[::-1], legs


@quietly
def options_of(plan: Plan, entry: Entry) -> list[list[Option]]:
    """For each of its beams, the connection on a plain column and with each scheme of strengthening."""
    offers = [entry, *entry.strengthened]
    joints = [as_welded(plan.method, end, unstressed(face)) for end, face in map(partial(grid_of, plan), offers)]
    legs = _legs(joints, [joint.legs for joint in joints], entry.connection.legs)
    loads: list[dict[Situation, SafeLoad]] = [{} for _ in offers]
    if takes_axial(entry.connection):
        loads, legs = _loads_with_axial(plan, offers, joints, legs)
    by_offer = [
        _by_beam(plan, entry, offer, joint, legs, found)
        for offer, joint, found in zip(offers, joints, loads, strict=True)
    ]
    return [list(options) for options in zip(*by_offer, strict=True)]


def choices_of(plan: Plan) -> list[Choices]:
    """Each beam's options. A beam on which nothing can be made is left out."""
    by_beam: dict[int, list[Option]] = {}
    for entry in plan.entries:
        for beam, options in zip(entry.beams, options_of(plan, entry), strict=True):
            by_beam.setdefault(beam, []).extend(option for option in options if not np.isnan(option.moment).all())
    return [
        Choices(beam, sorted(options, key=lambda option: (option.order, option.offer.scheme > 0)))
        for beam, options in sorted(by_beam.items())
        if options
    ]


def worth_choosing(moments: Floats, *others: Floats) -> Mask:
    """As (option, place), whether no option before it has as much of each figure, in whole kNm and kN."""
    figures = np.floor([moments, *others])
    beaten = [(figures[:, :n] >= figures[:, n, None]).all(axis=0).any(axis=0) for n in range(len(moments))]
    return ~np.array(beaten) & (figures[0] > 0)


def choices_frame(plan: Plan, choices: list[Choices]) -> pd.DataFrame:
    """One row for each connection that is worth choosing, by beam and place, and then lightest first."""
    labels = {entry.label: number for number, entry in enumerate(plan.entries)}
    parts = []
    for of_beam in choices:
        options = of_beam.options
        by_option = ((labels[o.entry.label], o.offer.scheme, o.moment, o.shear, o.flags) for o in options)
        entries, schemes, moments, shears, flags = map(np.array, zip(*by_option, strict=True))
        place, option = np.nonzero(worth_choosing(moments, shears).T)
        over = flags & Rule.OVER_COLUMN.bit != 0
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
