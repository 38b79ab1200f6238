"""The compression zone: EN 1993-1-8 6.2.6.2 and 6.2.6.7."""

import numpy as np

from ...parts.members import Members
from ...working import Array, formula, named, step
from ..joint import BeamEnd, ColumnFace, compression_width
from ..rows import Component, Limit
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


@formula("A_wc")
def web_area(reduction: Array, width: Array, tw: Array, factors: Factors) -> Array:
    """Effective area of column web in compression, mm² (EN 1993-1-8 6.2.6.2(1))."""
    return reduction * factors.k_wc * width * tw


@formula("F_c,wc,Rd")
def web_crushing(area: Array, fy: Array, factors: Factors) -> Array:
    """Column web in bearing, N (EN 1993-1-8 6.2.6.2(1))."""
    return area * fy / factors.gamma_M0


@formula("F_b,wc,Rd")
def web_buckling(rho: Array, area: Array, fy: Array, factors: Factors) -> Array:
    """Column web in buckling, N (EN 1993-1-8 6.2.6.2(1))."""
    return rho * area * fy / factors.gamma_M1


def column_limits(end: BeamEnd, face: ColumnFace, web: Web, factors: Factors) -> list[Limit]:
    column, tw = face.column, web.in_compression
    width = compression_width(end.b1, column)
    area = web_area(named(omega(face.beta, width, tw, web.shear_area), "ω_c"), width, tw, factors)
    if stiffened := end.c.strengthening.compression_stiffeners:
        pair = stiffeners.effective_pair(face, stiffened, factors, "c")
        return [
            Limit(Component.STIFFENED_WEB, stiffeners.stiffened_section(pair, area, factors)),
            Limit(Component.STIFFENED_WEB, stiffeners.stiffened_strut(pair, column, factors)),
        ]
    return [
        Limit(Component.WEB_BEARING, web_crushing(area, column.fy, factors)),
        Limit(Component.WEB_BUCKLING, web_buckling(plate_buckling(width, tw, column), area, column.fy, factors)),
    ]
