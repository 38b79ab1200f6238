"""Transverse stiffeners on the column (SCI P398 steps 6A and 6B)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...parts.detailing import Finding, Rule, finding
from ...parts.members import Members
from ...parts.strengthening import Stiffeners
from ...working import SQRT2, Array, formula, greatest, least, named, plain, step, total
from ..alpha import alpha
from ..geometry import ColumnFace, bolt_to_flange
from ..shared_formulas import web_spread
from ..yield_lines import Bay, End, open_end, stiffened_end
from .factors import Factors
from .members import curve_c, epsilon
from .shear import TRANSVERSE, weld_strength

_SNIPE = 15
_TENSION, _COMPRESSION = "SCI P398 step 6A", "SCI P398 step 6B"


@dataclass(frozen=True)
class Pair:
    """A pair of stiffeners, on each column."""

    width: Array
    net_width: Array
    thickness: Array
    fy: Array  # the lesser of their own and the column's
    own_fy: Array
    weld: Array  # strength on the throat, N/mm²


def _outstand(column: Members) -> Array:
    return (column.b - column.tw) / 2


def stiffener_width(stiffeners: Stiffeners, column: Members) -> Array:
    """The width as cut, mm: as stated, but within the flange; or else the outstand in steps of 5."""
    return np.minimum(stiffeners.width, _outstand(column)) if stiffeners.width else 5 * np.floor(_outstand(column) / 5)


def _snipe(column: Members, web_plate: Array = 0.0) -> Array:
    """The corner that is cut away to clear the root and any web plate, mm."""
    return greatest(_SNIPE, column.r, web_plate) if np.any(plain(web_plate)) else np.maximum(_SNIPE, column.r)


def pair_of(face: ColumnFace, stiffeners: Stiffeners, factors: Factors, letter: str, web_plate: Array = 0.0) -> Pair:
    """They are of the end plate's grade."""
    c, column, thickness = face.c, face.column, stiffeners.thickness
    own_fy, own_fu = factors.annex.strengths.of(c.plate_grade, plain(thickness))
    fy = step(np.minimum(own_fy, column.fy), f"f_y,s{letter}", "Strength of stiffeners with web", "N/mm²")
    width = step(stiffener_width(stiffeners, column), f"b_sg{letter}", "Width of a stiffener", "mm", _TENSION)
    net = step(
        np.maximum(width - _snipe(column, web_plate), 0), f"b_sn{letter}", "Width net of the snipe", "mm", _TENSION
    )
    weld = least(
        named(weld_strength(c.plate_grade, own_fu, factors), "f_vw,s"),
        named(weld_strength(column.grade, column.fu, factors), "f_vw,c"),
    )
    return Pair(width, net, thickness, fy, own_fy, step(weld, "f_vw,st", "Weld strength on the weaker steel", "N/mm²"))


def stocky_part(pair: Pair) -> Pair:
    """What counts in compression: an outstand of 14εt at most."""
    width = np.minimum(pair.width, 14 * pair.thickness * epsilon(pair.own_fy))
    width = step(width, "b_se", "Effective width in compression", "mm", _COMPRESSION)
    net = np.maximum(pair.net_width - (pair.width - width), 0)
    return replace(pair, width=width, net_width=step(net, "b_sen", "That, net of the snipe", "mm", _COMPRESSION))


def width_findings(face: ColumnFace) -> list[Finding]:
    c, outstand = face.c, _outstand(face.column)
    found = [
        finding(Rule.TRIMMED_STIFFENERS, pair.width > outstand)
        for pair in (c.top_stiffeners, c.bottom_stiffeners)
        if pair and pair.width
    ]
    if c.top_stiffeners and c.strengthening.tension_stiffeners:
        found.append(finding(Rule.SHORT_STIFFENERS, stiffener_width(c.top_stiffeners, face.column) < 0.75 * outstand))
    return found


@formula("V_sw,Rd")
def web_welds(face: ColumnFace, pair: Pair) -> Array:
    """The four fillets between the stiffeners and the web, N (SCI P398 step 6A and example C.2).

    It is the force that they let the pair carry: the web takes β times that, and equal forces pass straight across.
    """
    column = face.column
    length = column.h - 2 * column.tf - 2 * _snipe(column)
    welds = 4 * length * face.c.strengthening.stiffener_leg / SQRT2 * pair.weld
    return np.where(face.beta > 0, welds / face.beta, np.inf)


@formula("N_s,Rd")
def welded_pair(face: ColumnFace, pair: Pair, factors: Factors) -> Array:
    """The stiffeners, or their welds to the flange, N (SCI P398 step 6A)."""
    welds = SQRT2 * face.c.strengthening.stiffener_leg * TRANSVERSE * pair.weld
    return 2 * pair.net_width * np.minimum(pair.thickness * pair.fy / factors.gamma_M0, welds)


def rows_beside(face: ColumnFace) -> range:
    """The row on each side of the tension stiffeners."""
    c = face.c
    return range(min(c.first_inside + 1, c.tension_rows))


def to_stiffener(face: ColumnFace, thickness: Array, row: int) -> Array:
    """Clear distance from a row to the stiffeners, whose top is level with the beam's, mm."""
    c = face.c
    return c.extension_row if row < c.first_inside else c.levels[row] - thickness


def _m2(face: ColumnFace, pair: Pair, row: int) -> Array:
    clear = to_stiffener(face, pair.thickness, row)
    return named(bolt_to_flange(clear, face.c.strengthening.stiffener_leg), f"m_2,{row + 1}")


def stiffened_bays(face: ColumnFace, pair: Pair) -> list[Bay]:
    """The column flange above the stiffeners and below them."""
    c = face.c

    def beside(row: int) -> End:
        factor = alpha(face.m, face.e, _m2(face, pair, row))
        share = stiffened_end(factor, face.m, face.e, 2 * pair.width + face.column.tw, c.gauge)
        # The chart stops at α = 8, which on a wide flange would give less than no stiffener at all.
        return replace(share, non_circular=np.maximum(share.non_circular, open_end(face.m, face.e).non_circular))

    above, below = range(c.first_inside), range(c.first_inside, c.tension_rows)
    bays = [Bay(face.m, face.e, c.levels, above, bottom=beside(above[-1]))] if above else []
    return bays + ([Bay(face.m, face.e, c.levels, below, top=beside(below[0]))] if below else [])


@formula("wide")
def is_wide(face: ColumnFace, pair: Pair) -> Array:
    """The tension stiffeners are wide enough to count, yes/no (SCI P398 steps 1 and 6A)."""
    return 2 * pair.width + face.column.tw >= 1.33 * face.c.gauge


@formula("L_wt")
def web_beside(face: ColumnFace) -> Array:
    """Length of web that works with the stiffeners, mm (SCI P398 step 6A and figure 2.13)."""
    c, last = face.c, rows_beside(face)[-1]
    spread = web_spread(c.gauge)
    further = np.minimum(spread, c.levels[last + 1] - c.levels[last]) if last + 1 < c.tension_rows else spread
    length = (spread + further) / 2
    return length + np.minimum(spread, c.levels[last] - c.levels[0]) if last else length


@formula("F_s,Ed")
def force_in_pair(face: ColumnFace, pair: Pair, forces: Sequence[Array], web: Array) -> Array:
    """Force in the tension stiffeners, N (SCI P398 step 6A).

    They must take what the web cannot, and also their share m/(m + m2) of each row beside them.
    """
    rows = rows_beside(face)
    shares = total(forces[row] * face.m / (face.m + _m2(face, pair, row)) for row in rows)
    return np.maximum(total(forces[row] for row in rows) - web, shares)


@formula("strong")
def is_strong(force: Array, capacity: Array) -> Array:
    """The tension stiffeners are strong enough to count, yes/no (SCI P398 step 6A)."""
    return force <= capacity


@formula("stocky")
def is_stocky(pair: Pair) -> Array:
    """The compression stiffeners are stocky enough to count, yes/no (SCI P398 step 6B)."""
    return pair.width <= 20 * pair.thickness * epsilon(pair.own_fy)


@formula("F_c,s,Rd")
def stiffened_section(face: ColumnFace, pair: Pair, fitted: bool, web_area: Array, factors: Factors) -> Array:
    """Compression stiffeners with the web, N (SCI P398 step 6B)."""
    own = (
        2 * pair.net_width * pair.thickness * pair.fy / factors.gamma_M0 if fitted else welded_pair(face, pair, factors)
    )
    return np.minimum(own, web_welds(face, pair)) + web_area * pair.fy / factors.gamma_M0


@formula("N_b,Rd")
def stiffened_strut(pair: Pair, column: Members, factors: Factors) -> Array:
    """Stiffeners as a strut, with 15ε tw of web each side, N (SCI P398 step 6B, EN 1993-1-5 9.1)."""
    eps, tw, ts = named(epsilon(pair.fy), "ε_s"), column.tw, pair.thickness
    area = step((30 * eps * tw + ts) * tw + 2 * pair.width * ts, "A_eff", "Area of the strut", "mm²", _COMPRESSION)
    inertia = step((2 * pair.width + tw) ** 3 * ts / 12, "I_s", "Second moment of the strut", "mm⁴", _COMPRESSION)
    ratio = (column.h - 2 * column.tf) / (np.sqrt(inertia / area) * 93.9 * eps)
    slenderness = step(ratio, "λ_s", "Slenderness of the strut", "ratio", "EN 1993-1-1 6.3.1.3")
    return np.where(slenderness > 0.2, curve_c(slenderness) * area * pair.fy / factors.gamma_M1, np.inf)
