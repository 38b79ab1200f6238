"""The fillet legs that keep a weld from being what fails (SCI P398 step 7)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Grades, Quantity
from ..parts.butt_welds import BUTT, is_butt
from ..parts.connection import Legs
from ..parts.strengthening import LEAST_LEG
from ..working import cos, formula, greatest, named, plain, step, total
from .base import Method
from .geometry import BeamEnd
from .rows import groups, span_of
from .shared_formulas import web_spread

# The welds of a plastic hinge carry this much more than the joint's design moment (EN 1993-1-8 6.2.3(5)).
BRACED, UNBRACED = 1.4, 1.7
STOCK_LEGS = np.array([6, 8, 10, 12, 15, 18, 20, 22, *range(25, 1001, 5)], float)
_STOCK_LEG_BY_MM = STOCK_LEGS[np.searchsorted(STOCK_LEGS, range(1001))]


@formula("s_f,req")
def flange_leg(end: BeamEnd, rows: Quantity, strength: Quantity, method: Method) -> Quantity:
    """Leg that develops the flange, or its rows if they are weaker, mm (SCI P398 step 7)."""
    part, length = end.pulled, 2 * np.minimum(end.pulled.b, end.c.plate_width) - end.pulled.tw
    if not end.c.framing.square:  # the flange pulls along its slope, and its two fillets are not right-angled
        slope = end.c.framing.flange_slopes[0]
        rows, length = rows / cos(slope), length * cos(slope / 2)
    return np.minimum(part.b * part.tf * part.fy, rows) / (length * method.transverse * strength * method.throat)


@formula("q_t")
def web_pull(end: BeamEnd, forces: Sequence[Quantity]) -> Quantity:
    """Greatest pull of a row or group on the web, N/mm (SCI P398 step 7, with the 60° spread of step 6A)."""
    c = end.c
    pulls = []
    for first, last in groups(range(c.first_inside, c.tension_rows)):
        length = web_spread(c.gauge, span_of(c.levels, first, last))
        pulls.append(total(forces[first : last + 1]) / length)
    return greatest(*pulls) if pulls else 0.0


@formula("s_w,req")
def web_leg(end: BeamEnd, pull: Quantity, shear: Quantity | None, strength: Quantity, method: Method) -> Quantity:
    """Leg that develops the web, or its rows and the shear, mm (SCI P398 step 7)."""
    beam = end.beam
    loaded = pull / method.transverse
    if shear is not None:
        loaded = np.sqrt(loaded**2 + (shear / beam.d) ** 2)
    return np.minimum(beam.tw * beam.fy_web / method.transverse, loaded) / (2 * strength * method.throat)


@formula("k_h")
def hinge_factor(overstrength: float, plastic_moment: Quantity, moment: Quantity) -> Quantity:
    """Factor on the rows for the welds of a plastic hinge, ratio (EN 1993-1-8 6.2.3(5))."""
    return np.maximum(np.minimum(overstrength, plastic_moment / moment), 1)


@dataclass(frozen=True)
class Needed:
    """Legs at the tension flange and the web, mm, before rounding."""

    flange: Quantity
    web: Quantity


@dataclass(frozen=True)
class WeldDemand:
    """What the welds of the tension flange and the web must carry, and their strengths in N/mm²."""

    method: Method
    end: BeamEnd
    top_rows: Quantity
    pull: Quantity
    shear: Quantity
    flange_strength: Quantity
    web_strength: Quantity

    def _legs(self, top_rows: Quantity, pull: Quantity, shear: Quantity | None) -> Needed:
        flange, has_butt = (
            flange_leg(self.end, top_rows, self.flange_strength, self.method),
            is_butt(self.end.c.flange_weld),
        )
        if np.any(has_butt):  # it is as strong as the flange
            flange = BUTT if np.all(has_butt) else np.where(has_butt, BUTT, flange)
        return Needed(flange, web_leg(self.end, pull, shear, self.web_strength, self.method))

    @cached_property
    def needed(self) -> Needed:
        """The legs that carry these forces."""
        return self._legs(self.top_rows, self.pull, self.shear)

    def for_hinge(self, factor: Quantity, letter: str, frame: str) -> Needed:
        """The shear is left to the web's welds below the tension zone, as SCI P398 step 7 allows."""
        legs = self._legs(factor * self.top_rows, factor * self.pull, None)
        return Needed(
            named(legs.flange, f"s_f,h{letter}", f"Flange leg for a plastic hinge, {frame} frame"),
            named(legs.web, f"s_w,h{letter}", f"Web leg for a plastic hinge, {frame} frame"),
        )


def weld_demand(method: Method, end: BeamEnd, forces: Sequence[Quantity], shear: Quantity) -> WeldDemand:
    """The forces on the beam's welds, from those in the bolts.

    `shear` is the most that the joint can be asked for. A weld goes by the weaker steel that it joins.
    """
    c, beam = end.c, end.beam
    on_plate = named(method.weld_strength(c.plate_grade, end.plate.fu), "f_vw,p")

    def weaker(letter: str, grade: Grades, fu: Quantity) -> Quantity:
        strength = np.minimum(on_plate, named(method.weld_strength(grade, fu), f"f_vw,{letter}b"))
        return step(strength, f"f_vw,{letter}", "Weld strength on the weaker steel", "N/mm²")

    strengths = weaker("f", beam.grade, beam.fu), weaker("w", beam.web_grade, beam.fu_web)
    return WeldDemand(method, end, total(forces[: c.first_inside + 2]), web_pull(end, forces), shear, *strengths)


def stock_leg(needed: Quantity) -> Quantity:
    """The least of STOCK_LEGS that will do, mm."""
    whole = np.ceil(np.fmin(needed, STOCK_LEGS[-1]))  # a table is several times quicker than a search
    return _STOCK_LEG_BY_MM.take(whole.astype(np.intp), mode="clip")


def _enough(needed: Quantity, leg: Quantity) -> Quantity:
    """`leg` where it will do, or else the stock leg needed."""
    short = np.asarray(plain(needed) > leg)
    if not short.any():
        return leg
    enough, places = np.full(short.shape, leg, float), np.flatnonzero(short)
    enough.ravel()[places] = stock_leg(np.broadcast_to(plain(needed), short.shape).ravel()[places])
    return enough


def legs_to_make(needed: Needed, legs: Legs, reversible: bool) -> Legs:
    """`legs`, made larger where they must be."""
    flange, web, compression = (np.where(is_butt(leg), BUTT, np.maximum(leg, LEAST_LEG)) for leg in legs)
    top = _enough(needed.flange, flange)
    return Legs(top, _enough(needed.web, web), top if reversible else compression)
