"""Transverse stiffeners on the column (SCI P398 step 6)."""

from dataclasses import dataclass

import numpy as np

from ...parts.members import Members
from ...parts.strengthening import Stiffeners
from ...working import SQRT2, Array, formula, least, named, plain, step
from ..alpha import alpha
from ..joint import ColumnFace, bolt_to_flange
from ..yield_lines import Flange, beside_stiffener, plain_flange
from .factors import Factors
from .members import curve_c, epsilon
from .shear import TRANSVERSE, weld_strength

_SNIPE = 15
_CLAUSE = "SCI P398 step 6"


@dataclass(frozen=True)
class Pair:
    """The part of a pair of stiffeners that counts, on each column."""

    width: Array
    net_width: Array
    thickness: Array
    fy: Array
    fu: Array


def stiffener_width(stiffeners: Stiffeners, column: Members) -> Array:
    """The width as cut, mm: as stated, but within the flange; or else the outstand in steps of 5."""
    outstand = (column.b - column.tw) / 2
    return np.minimum(stiffeners.width, outstand) if stiffeners.width else 5 * np.floor(outstand / 5)


def effective_pair(face: ColumnFace, stiffeners: Stiffeners, factors: Factors, letter: str) -> Pair:
    """They are of the end plate's grade, and count at the lesser of its strength and the column's."""
    column, thickness = face.column, stiffeners.thickness
    own_fy, own_fu = factors.annex.strengths.of(face.c.plate_grade, plain(thickness))
    fy = step(np.minimum(own_fy, column.fy), f"f_y,s{letter}", "Strength of stiffeners with web", "N/mm²")
    stocky = np.minimum(stiffener_width(stiffeners, column), 14 * thickness * np.sqrt(235 / own_fy))
    width = step(stocky, f"b_s{letter}", "Effective width of a stiffener", "mm", _CLAUSE)
    net = np.maximum(width - np.maximum(_SNIPE, column.r), 0)
    return Pair(width, step(net, f"b_sn{letter}", "Width net of the snipe", "mm", _CLAUSE), thickness, fy, own_fu)


def tension_pair(face: ColumnFace, factors: Factors) -> Pair | None:
    stiffeners = face.c.strengthening.tension_stiffeners
    return effective_pair(face, stiffeners, factors, "t") if stiffeners else None


def to_stiffener(face: ColumnFace, pair: Pair, row: int) -> Array:
    """Clear distance from a row to the stiffeners, whose top is level with the beam's, mm."""
    c = face.c
    return c.extension_row if row < c.first_inside else c.levels[row] - pair.thickness


def stiffener_m2(face: ColumnFace, pair: Pair, row: int) -> Array:
    return named(bolt_to_flange(to_stiffener(face, pair, row), face.c.strengthening.stiffener_weld), f"m_2,{row + 1}")


def column_flanges(face: ColumnFace, pair: Pair | None) -> list[Flange]:
    """The column flange, in two parts where stiffeners keep groups from crossing them."""
    c = face.c
    if pair is None:
        return [plain_flange(face)]
    flanges = []
    for rows in (range(c.first_inside), range(c.first_inside, c.tension_rows)):
        if rows:
            factor = alpha(face.m, face.e, stiffener_m2(face, pair, rows.start))
            pattern = beside_stiffener(factor, face.m, face.e, 2 * pair.width + face.column.tw, c.gauge)
            flanges.append(Flange(face.m, face.e, c.levels, rows, pattern))
    return flanges


@formula("N_s,Rd")
def pair_in_tension(face: ColumnFace, pair: Pair, factors: Factors) -> Array:
    """The stiffeners or their welds in tension, N (SCI P398 step 6A)."""
    c, column = face.c, face.column
    strength = least(
        named(weld_strength(c.plate_grade, pair.fu, factors), "f_vw,s"),
        named(weld_strength(column.grade, column.fu, factors), "f_vw,c"),
    )
    welds = SQRT2 * c.strengthening.stiffener_weld * TRANSVERSE * strength
    return 2 * pair.net_width * np.minimum(pair.thickness * pair.fy / factors.gamma_M0, welds)


@formula("F_st")
def stiffened_rows(face: ColumnFace, capacity: Array, m2: Array, web: Array) -> Array:
    """Most that the rows beside the stiffeners may carry, N (SCI P398 step 6A).

    The stiffeners must take what the web cannot, and also their share m/(m + m2) of the rows.
    """
    return np.minimum(capacity + web, capacity * (face.m + m2) / face.m)


@formula("F_c,s,Rd")
def stiffened_section(pair: Pair, web_area: Array, factors: Factors) -> Array:
    """Compression stiffeners with the web, N (SCI P398 step 6B)."""
    return (2 * pair.net_width * pair.thickness + web_area) * pair.fy / factors.gamma_M0


@formula("N_b,Rd")
def stiffened_strut(pair: Pair, column: Members, factors: Factors) -> Array:
    """Stiffeners as a strut, with 15ε tw of web each side, N (SCI P398 step 6B, EN 1993-1-5 9.1)."""
    eps, tw, ts = named(epsilon(pair.fy), "ε_s"), column.tw, pair.thickness
    area = step((30 * eps * tw + ts) * tw + 2 * pair.width * ts, "A_eff", "Area of the strut", "mm²", _CLAUSE)
    inertia = step((2 * pair.width + tw) ** 3 * ts / 12, "I_s", "Second moment of the strut", "mm⁴", _CLAUSE)
    ratio = (column.h - 2 * column.tf) / (np.sqrt(inertia / area) * 93.9 * eps)
    slenderness = step(ratio, "λ_s", "Slenderness of the strut", "ratio", "EN 1993-1-1 6.3.1.3")
    return np.where(slenderness > 0.2, curve_c(slenderness) * area * pair.fy / factors.gamma_M1, np.inf)
