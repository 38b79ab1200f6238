"""The fillet legs that keep a weld from being what fails (SCI P398 step 7)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..working import Array, formula, greatest, named, plain, step, total
from .base import Method
from .common import web_spread
from .joint import BeamEnd
from .rows import groups, span_of


@formula("s_f,req")
def flange_leg(end: BeamEnd, rows: Array, strength: Array, method: Method) -> Array:
    """Leg that develops the flange, or its rows if they are weaker, mm (SCI P398 step 7)."""
    beam = end.beam
    length = 2 * np.minimum(beam.b, end.c.plate_width) - beam.tw
    flange = np.minimum(beam.b * beam.tf * beam.fy, rows) / length
    return flange / (method.transverse * strength * method.throat)


@formula("q_t")
def web_pull(end: BeamEnd, forces: Sequence[Array]) -> Array:
    """Greatest pull of a row or group on the web, spread at 60°, N/mm (SCI P398 step 7)."""
    c = end.c
    pulls = []
    for first, last in groups(range(c.first_inside, c.tension_rows)):
        length = web_spread(c.gauge, span_of(c.levels, first, last))
        pulls.append(total(forces[first : last + 1]) / length)
    return greatest(*pulls) if pulls else 0.0


@formula("s_w,req")
def web_leg(end: BeamEnd, pull: Array, shear: Array, strength: Array, method: Method) -> Array:
    """Leg that develops the web, or its rows and the shear, mm (SCI P398 step 7)."""
    beam = end.beam
    loaded = np.sqrt((pull / method.transverse) ** 2 + (shear / beam.d) ** 2)
    return np.minimum(beam.tw * beam.fy_web / method.transverse, loaded) / (2 * strength * method.throat)


@dataclass(frozen=True)
class Welds:
    """Legs needed, mm."""

    flange: Array
    web: Array


def leg_to_use(needed: Array, stated: Array) -> Array:
    """The stated leg where it is enough, or else the leg needed in whole millimetres."""
    return np.maximum(np.ceil(plain(needed)) * (plain(needed) > plain(stated)), plain(stated))


def needed_welds(method: Method, end: BeamEnd, forces: Sequence[Array], shear: Array) -> Welds:
    """`shear` is the most that the joint can be asked for. A weld goes by the weaker steel that it joins."""
    c, beam = end.c, end.beam
    on_plate = named(method.weld_strength(c.plate_grade, end.plate.fu), "f_vw,p")

    def weaker(letter: str, grade: Array, fu: Array) -> Array:
        strength = np.minimum(on_plate, named(method.weld_strength(grade, fu), f"f_vw,{letter}b"))
        return step(strength, f"f_vw,{letter}", "Weld strength on the weaker steel", "N/mm²")

    top_rows = total(forces[: 3 if c.extended else 2])
    return Welds(
        flange_leg(end, top_rows, weaker("f", beam.grade, beam.fu), method),
        web_leg(end, web_pull(end, forces), shear, weaker("w", beam.web_grade, beam.fu_web), method),
    )
