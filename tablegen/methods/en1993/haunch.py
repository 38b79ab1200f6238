"""A sloping or haunched beam in the compression zone: EN 1993-1-8 6.2.6.7 and SCI P398 step 8."""

import numpy as np

from ...arrays import Condition, Quantity
from ...working import SQRT2, SQRT3, cos, formula, least, named, required, sin, step, tan
from .. import sharp_end
from ..base import BeamStrength
from ..geometry import BeamEnd, ColumnFace
from ..rows import Component, Limit
from ..shared_formulas import shear_area
from . import compression, stiffeners
from .factors import Factors
from .members import epsilon
from .shear import TRANSVERSE, weld_strength
from .web import omega

_STEP_8 = "SCI P398 step 8"


@formula("plastic_h")
def is_plastic(end: BeamEnd) -> Condition:
    """The haunched section is class 1 or 2, yes/no (EN 1993-1-1 table 5.2)."""
    part, eps = end.pushed, named(epsilon(end.beam.fy), "ε_b")
    outstand = ((part.b - part.tw) / 2 - part.r) / part.tf <= 10 * eps
    return outstand & ((end.depth - 2 * (end.beam.tf + end.beam.r)) / end.beam.tw <= 83 * eps)


@formula("M_c,h,Rd")
def section_moment(end: BeamEnd, web_used: Quantity | None, factors: Factors) -> Quantity:
    """Moment resistance of the haunched section, without its middle flange, Nmm (EN 1993-1-8 6.2.6.7(1)).

    Both flanges are taken as the beam's, which is the smaller.
    """
    beam, depth = end.beam, end.depth
    web, arm, tw = depth - 2 * beam.tf, depth - beam.tf, beam.tw if web_used is None else (1 - web_used) * beam.tw
    plastic = beam.b * beam.tf * arm + tw * web**2 / 4
    elastic = (beam.b * beam.tf * arm**2 + tw * web**3 / 6) / depth
    return np.where(is_plastic(end), plastic, elastic) * np.minimum(beam.fy, end.haunch.fy) / factors.gamma_M0


@formula("F_c,h")
def square_to_plate(force: Quantity, slope: Quantity) -> Quantity:
    """The part of the flange's force that balances the bolts, N (our own rule, by statics)."""
    return force * cos(slope)


@formula("F_w,h")
def web_at_sharp_end(end: BeamEnd, strength: BeamStrength, factors: Factors) -> Quantity:
    """The beam's web under the haunch flange's push or pull, N (SCI P398 step 8, EN 1993-1-8 6.2.6.7(3)).

    It is worked as a column's web, one-sided, with the least k_wc. Stiffeners add nothing past the web's shear.
    """
    beam, framing = end.beam, end.c.framing
    width = end.haunch.tf / sin(framing.taper) + 5 * (beam.tf + beam.r)
    width = step(width, "b_eff,h", "Width of beam web at the sharp end", "mm", "EN 1993-1-8 6.2.6.7(3), as recalled")
    reduction = named(omega(1.0, width, beam.tw, named(shear_area(beam), "A_vb")), "ω_h")
    area = compression.web_area(reduction, width, beam.tw, 1 if framing.turned else compression.SAFE_K_WC)
    area = named(area, "A_wh", "Effective area of beam web")
    bare = named(compression.web_crushing(area, beam.fy, factors), "F_c,wh", "Beam web in bearing")
    if not framing.turned:
        buckling = compression.web_buckling(compression.plate_buckling(width, beam.tw, beam), area, beam.fy, factors)
        bare = np.minimum(bare, named(buckling, "F_b,wh", "Beam web in buckling"))
    if not framing.haunch_stiffeners:
        return bare
    web = ColumnFace(end.c, beam, 1.0)
    whole = stiffeners.pair_of(web, framing.haunch_stiffeners, factors, "h")
    pair = stiffeners.stocky_part(whole)
    section = stiffeners.stiffened_section(web, pair, not framing.turned, area, factors)
    stiffened = least(section, stiffeners.stiffened_strut(pair, beam, factors), strength.shear)
    return np.where(stiffeners.is_stocky(whole), np.maximum(bare, stiffened), bare)


@formula("F_sh")
def force_at_sharp_end(end: BeamEnd, moment: Quantity | None = None) -> Quantity:
    """Force in the haunch flange at the sharp end, N (SCI P398 step 8).

    It shares the force of the beam's flange by area, and takes at most half. With no `moment` that flange is at yield.
    """
    beam, haunch = end.beam, end.haunch
    share = np.minimum(haunch.b * haunch.tf / (haunch.b * haunch.tf + beam.b * beam.tf), 0.5)
    at_yield = beam.b * beam.tf * beam.fy
    return share * (at_yield if moment is None else np.minimum(moment / beam.h, at_yield))


@formula("P_sh")
def push_on_web(end: BeamEnd) -> Quantity:
    """Push or pull of the haunch flange on the beam's web, N (SCI P398 step 8)."""
    moment = None if end.moment is None else sharp_end.greatest_moment(end)
    return force_at_sharp_end(end, moment) * tan(end.c.framing.taper)


@formula("ΣF_h")
def sharp_end_limit(web: Quantity, end: BeamEnd) -> Quantity:
    """Limit on the rows where the beam's web cannot take that, N (our own rule, by statics).

    It is the lesser of two: the whole force reaching the sharp end, and the moment at which the web gives way.
    """
    framing = end.c.framing
    whole_force = web * cos(framing.underside) / sin(framing.taper)
    by_moment = 2 * web * end.beam.h / (tan(framing.taper) * end.lever_arms[0])
    return np.where(push_on_web(end) <= web, np.inf, np.minimum(whole_force, by_moment))


def _haunch_web_length(end: BeamEnd) -> Quantity:
    """Along the beam, mm."""
    framing = end.c.framing
    length = np.maximum(required(framing.haunch_length) / cos(framing.slope) - end.haunch.tf / sin(framing.taper), 0)
    return step(length, "L_hw", "Length of the haunch's web", "mm", _STEP_8)


def _haunch_weld_strength(end: BeamEnd, factors: Factors) -> Quantity:
    """The strength of the fillets between the haunch and the beam, N/mm²."""
    return named(weld_strength(end.beam.grade, np.minimum(end.beam.fu, end.haunch.fu), factors), "f_vw,h")


@formula("F_sh,w")
def passed_at_sharp_end(end: BeamEnd, factors: Factors) -> Quantity:
    """Force that leaves the haunch by the fillet across its sharp end, N (SCI P398 step 8)."""
    moment = None if end.moment is None else sharp_end.least_moment(end)
    force = named(force_at_sharp_end(end, moment), "F_sh,min", "Least force in the haunch flange at the sharp end")
    throat_area = np.minimum(end.beam.b, end.haunch.b) * end.haunch.tf / SQRT2
    return np.minimum(force, TRANSVERSE * throat_area * _haunch_weld_strength(end, factors))


@formula("ΣF_hw")
def haunch_welds(end: BeamEnd, at_sharp_end: Quantity, factors: Factors) -> Quantity:
    """Limit on the rows where the haunch's web welds take the rest of its flange's force, N (SCI P398 step 8)."""
    welds = 2 * _haunch_web_length(end) * end.c.web_weld / SQRT2 * _haunch_weld_strength(end, factors)
    return (at_sharp_end + welds) * cos(end.c.framing.underside)


@formula("ΣF_hv")
def haunch_web_shear(end: BeamEnd, at_sharp_end: Quantity, factors: Factors) -> Quantity:
    """Limit on the rows where the haunch's web takes the rest in shear, N (our own rule, after SCI P398 step 8)."""
    web = _haunch_web_length(end) * end.haunch.tw * end.haunch.fy / (SQRT3 * factors.gamma_M0)
    return (at_sharp_end + web) * cos(end.c.framing.underside)


def beam_compression(end: BeamEnd, strength: BeamStrength, factors: Factors) -> list[Limit]:
    """The limit of the beam's compression flange, and then those of any haunch."""
    framing = end.c.framing
    if framing.haunched:
        flange = compression.beam_flange(end, section_moment(end, strength.web_used, factors), end.flange_arm, factors)
    else:
        flange = compression.beam_flange(end, strength.in_bending, end.beam.h - end.beam.tf, factors)
    if not framing.square:
        flange = square_to_plate(flange, framing.flange_slopes[1])
    limits = [Limit(Component.BEAM_FLANGE, flange)]
    if not framing.haunched:
        return limits
    if end.moment is None:  # under a load the web there is a check of its own
        limits.append(Limit(Component.SHARP_END, sharp_end_limit(web_at_sharp_end(end, strength, factors), end)))
    at_sharp_end = passed_at_sharp_end(end, factors)
    limits.append(Limit(Component.HAUNCH_WELDS, haunch_welds(end, at_sharp_end, factors)))
    limits.append(Limit(Component.HAUNCH_WEB, haunch_web_shear(end, at_sharp_end, factors)))
    return limits
