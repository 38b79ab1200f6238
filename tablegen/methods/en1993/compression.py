"""The compression zone: EN 1993-1-8 6.2.6.2 and 6.2.6.7."""

from dataclasses import dataclass, field

import numpy as np

from ...parts.detailing import Finding, Rule, finding
from ...parts.members import Members
from ...working import Array, formula, least, named, plain, step
from ..geometry import BeamEnd, ColumnFace, compression_width
from ..rows import Component, Limit, either
from . import stiffeners
from .factors import Factors
from .members import E
from .web import Web, omega


@formula("F_c,fb,Rd")
def beam_flange(beam: Members, moment: Array, factors: Factors) -> Array:
    """Beam flange and web in compression, N (EN 1993-1-8 6.2.6.7).

    Above 600 deep, the web may give no more than a fifth of it.
    """
    force = moment / (beam.h - beam.tf)
    flange = beam.b * beam.tf * beam.fy / factors.gamma_M0
    return np.where(beam.h > 600, np.minimum(force, flange / 0.8), force)


@formula("ρ")
def plate_buckling(width: Array, tw: Array, column: Members) -> Array:
    """Reduction for buckling of the web, ratio (EN 1993-1-8 6.2.6.2(1))."""
    root = 0.932 * np.sqrt(width * column.d * column.fy / (E * tw**2))
    slenderness = step(root, "λ_p", "Slenderness of the web", "ratio", "EN 1993-1-8 6.2.6.2(1)")
    return np.where(slenderness <= 0.72, 1, (slenderness - 0.2) / slenderness**2)


@formula("k_wc,σ")
def stress_factor(stress: Array, fy: Array, stated: Array) -> Array:
    """Reduction for the longitudinal stress in the column, ratio (EN 1993-1-8 6.2.6.2(2)).

    A stress past fy fails the joint, so the factor need not fall further.
    """
    return np.minimum(stated, np.maximum(1.7 - stress / fy, 0.7))


def k_wc(face: ColumnFace, factors: Factors) -> Array:
    return factors.k_wc if face.stress is None else stress_factor(face.stress, face.column.fy, factors.k_wc)


@formula("A_wc")
def web_area(reduction: Array, width: Array, tw: Array, stress_reduction: Array) -> Array:
    """Effective area of column web in compression, mm² (EN 1993-1-8 6.2.6.2(1))."""
    return reduction * stress_reduction * width * tw


@formula("F_c,wc,Rd")
def web_crushing(area: Array, fy: Array, factors: Factors) -> Array:
    """Column web in bearing, N (EN 1993-1-8 6.2.6.2(1))."""
    return area * fy / factors.gamma_M0


@formula("F_b,wc,Rd")
def web_buckling(rho: Array, area: Array, fy: Array, factors: Factors) -> Array:
    """Column web in buckling, N (EN 1993-1-8 6.2.6.2(1))."""
    return rho * area * fy / factors.gamma_M1


@dataclass(frozen=True)
class ColumnCompression:
    limits: list[Limit]
    thickness: Array  # of the web, for its stiffness
    findings: list[Finding] = field(default_factory=list)
    conditions: list[Array] = field(default_factory=list)


def column_compression(end: BeamEnd, face: ColumnFace, web: Web, factors: Factors) -> ColumnCompression:
    """Stiffeners count where they are stocky enough and, at their own steel's strength, beat the bare web."""
    column, tw = face.column, web.in_compression
    width = compression_width(end.b1, column)
    area = web_area(named(omega(face.beta, width, tw, web.shear_area), "ω_c"), width, tw, k_wc(face, factors))
    bare = [
        Limit(Component.WEB_BEARING, web_crushing(area, column.fy, factors)),
        Limit(Component.WEB_BUCKLING, web_buckling(plate_buckling(width, tw, column), area, column.fy, factors)),
    ]
    given = face.c.strengthening.compression_stiffeners and face.c.bottom_stiffeners
    if not given:
        return ColumnCompression(bare, tw)
    whole = stiffeners.pair_of(face, given, factors, "c", web.plate)
    pair, stocky = stiffeners.stocky_part(whole), stiffeners.is_stocky(whole)
    stiffened = [
        Limit(Component.STIFFENED_WEB, stiffeners.stiffened_section(face, pair, given.fitted, area, factors)),
        Limit(Component.STIFFENED_WEB, stiffeners.stiffened_strut(pair, column, factors)),
    ]
    with_them, without = (least(*(limit.value for limit in limits)) for limits in (stiffened, bare))
    adds = step(with_them >= without, "adds", "The stiffeners add to the bare web", "yes/no", "SCI P398 step 6B")
    counts = np.asarray(plain(stocky) & plain(adds))
    return ColumnCompression(
        either(counts, stiffened, bare),
        np.where(counts, np.inf, tw),
        [
            finding(Rule.SLENDER_STIFFENERS, ~np.asarray(plain(stocky))),
            finding(Rule.SMALL_STIFFENERS, plain(stocky) & ~counts),
        ],
        [stocky, adds] if np.any(plain(stocky)) else [stocky],
    )
