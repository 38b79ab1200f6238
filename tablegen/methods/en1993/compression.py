"""The compression zone: EN 1993-1-8 6.2.6.2 and 6.2.6.7."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.detailing import Finding, Rule, finding
from ...parts.members import Members
from ...working import formula, in_place_of, least, named, plain, required, step
from ..geometry import BeamEnd, ColumnFace, bearing_width, spread_beyond
from ..rows import Component, Limit, either
from . import stiffeners
from .factors import Factors
from .members import E
from .web import Web, omega

SAFE_K_WC = 0.7


@formula("F_c,fb,Rd")
def beam_flange(end: BeamEnd, moment: Quantity, arm: Quantity, factors: Factors) -> Quantity:
    """Beam flange and web in compression, N (EN 1993-1-8 6.2.6.7).

    Above 600 deep, the web may give no more than a fifth of it.
    """
    force, part = moment / arm, end.pushed
    flange = part.b * part.tf * part.fy / factors.gamma_M0
    return np.where(end.depth > 600, np.minimum(force, flange / 0.8), force)


@formula("ρ")
def plate_buckling(width: Quantity, tw: Quantity, column: Members) -> Quantity:
    """Reduction for buckling of the web, ratio (EN 1993-1-8 6.2.6.2(1))."""
    root = 0.932 * np.sqrt(width * column.d * column.fy / (E * tw**2))
    slenderness = step(root, "λ_p", "Slenderness of the web", "ratio", "EN 1993-1-8 6.2.6.2(1)")
    return np.where(slenderness <= 0.72, 1, (slenderness - 0.2) / slenderness**2)


@formula("k_wc,σ")
def stress_factor(stress: Quantity, fy: Quantity, stated: Quantity) -> Quantity:
    """Reduction for the longitudinal stress in the column, ratio (EN 1993-1-8 6.2.6.2(2)).

    A stress past fy fails the joint, so the factor need not fall further.
    """
    return np.minimum(stated, np.maximum(1.7 - stress / fy, 0.7))


def _stress_by_free_end(face: ColumnFace) -> Quantity:
    """Stress in the column where a sagging moment pushes on it, near its top, N/mm² (our own rule).

    Within its own depth of its end it has no moment. One that stands higher may be loaded up there.
    """
    stress = np.where(
        required(face.end_beyond) <= face.column.h, required(face.axial) / face.column.area, required(face.stress)
    )
    return step(stress, "σ_end", "Stress in the column by its end", "N/mm²", "our own rule")


def k_wc(face: ColumnFace, factors: Factors) -> Quantity:
    """The reduction for the stress along the column, where its web is pushed.

    An eaves takes the least value unless its column's forces are known, since the column has most of the moment.
    That does not hold under a sagging moment, which pushes on the column by its free end.
    """
    by_free_end = face.end_beyond is not None
    takes_least = face.c.framing.is_eaves and not (factors.k_wc_stated or by_free_end)
    assumed = in_place_of(factors.k_wc, SAFE_K_WC) if takes_least else factors.k_wc
    if face.stress is None:
        return assumed
    worked = stress_factor(_stress_by_free_end(face) if by_free_end else face.stress, face.column.fy, factors.k_wc)
    return np.where(face.forces_unknown, assumed, worked) if face.forces_unknown.any() else worked


@formula("k_end")
def near_end(end: BeamEnd, face: ColumnFace) -> Quantity:
    """Reduction of the web's buckling by the column's end, ratio (our own rule, after BS 5950-1 4.5.3.1)."""
    depth = face.column.d
    return np.minimum((required(face.end_beyond) + end.flanges[1] / 2 + 0.7 * depth) / (1.4 * depth), 1)


@formula("level")
def is_level(end: BeamEnd, face: ColumnFace) -> Condition:
    """The cap plate lies within the flange's stiff bearing, yes/no (our own rule, after SCI P398 step 6B)."""
    return required(face.end_beyond) + required(
        end.c.strengthening.cap_plate
    ) / 2 <= end.c.compression_weld + spread_beyond(end.c)


@formula("A_wc")
def web_area(reduction: Quantity, width: Quantity, tw: Quantity, stress_reduction: Quantity) -> Quantity:
    """Effective area of column web in compression, mm² (EN 1993-1-8 6.2.6.2(1))."""
    return reduction * stress_reduction * width * tw


@formula("F_c,wc,Rd")
def web_crushing(area: Quantity, fy: Quantity, factors: Factors) -> Quantity:
    """Column web in bearing, N (EN 1993-1-8 6.2.6.2(1))."""
    return area * fy / factors.gamma_M0


@formula("F_b,wc,Rd")
def web_buckling(rho: Quantity, area: Quantity, fy: Quantity, factors: Factors) -> Quantity:
    """Column web in buckling, N (EN 1993-1-8 6.2.6.2(1))."""
    return rho * area * fy / factors.gamma_M1


@dataclass(frozen=True)
class ColumnCompression:
    """The column's limits in the compression zone, with what was found on the way."""

    limits: list[Limit]
    thickness: Quantity  # of the web, for its stiffness
    findings: list[Finding] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)


def column_compression(end: BeamEnd, face: ColumnFace, web: Web, factors: Factors) -> ColumnCompression:
    """The limits of the column's web in compression.

    Stiffeners count where they are stocky enough and, at their own steel's strength, beat the bare web.
    """
    column, tw = face.column, web.in_compression
    width = bearing_width(end, face)
    area = web_area(named(omega(face.beta, width, tw, web.shear_area), "ω_c"), width, tw, k_wc(face, factors))
    rho = plate_buckling(width, tw, column)
    bare = [
        Limit(Component.WEB_BEARING, web_crushing(area, column.fy, factors)),
        Limit(
            Component.WEB_BUCKLING,
            web_buckling(rho if face.end_beyond is None else near_end(end, face) * rho, area, column.fy, factors),
        ),
    ]
    if given := face.c.strengthening.compression_stiffeners and face.c.bottom_stiffeners:
        whole, fitted, beyond, level = (
            stiffeners.pair_of(face, given, factors, "c", web.plate),
            given.fitted,
            face.end_beyond,
            [],
        )
    elif face.c.strengthening.cap_plate and face.end_beyond is not None:
        whole, fitted, beyond, level = stiffeners.cap_of(face, factors), False, 0.0, [is_level(end, face)]
    else:
        return ColumnCompression(bare, tw)
    pair, stocky = stiffeners.stocky_part(whole), stiffeners.is_stocky(whole)
    stiffened = [
        Limit(Component.STIFFENED_WEB, stiffeners.stiffened_section(face, pair, fitted, area, factors)),
        Limit(Component.STIFFENED_WEB, stiffeners.stiffened_strut(pair, column, factors, beyond)),
    ]
    with_them, without = (least(*(limit.value for limit in limits)) for limits in (stiffened, bare))
    adds = step(with_them >= without, "adds", "The stiffeners add to the bare web", "yes/no", "SCI P398 step 6B")
    counts = np.asarray(plain(stocky) & plain(adds) & (plain(level[0]) if level else True))
    return ColumnCompression(
        either(counts, stiffened, bare),
        np.where(counts, np.inf, tw),
        [
            finding(Rule.SLENDER_STIFFENERS, ~np.asarray(plain(stocky))),
            finding(Rule.SMALL_STIFFENERS, plain(stocky) & ~counts),
        ],
        [*level, stocky, adds] if np.any(plain(stocky)) else [stocky],
    )
