"""Transverse stiffeners on the column (SCI P398 steps 6A and 6B)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.connection import Placed
from ...parts.detailing import WIDE_ENOUGH, Finding, Rule, finding
from ...parts.members import Members
from ...parts.strengthening import Stiffeners
from ...working import SQRT2, formula, greatest, least, named, plain, required, step, total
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

    width: Quantity
    net_width: Quantity
    thickness: Quantity
    fy: Quantity  # the lesser of their own and the column's
    own_fy: Quantity
    weld: Quantity  # strength on the throat, N/mm²
    fillets: int = 2  # to each edge; a cap plate can be welded from below alone


def _outstand(column: Members) -> Quantity:
    return (column.b - column.tw) / 2


def stiffener_width(stiffeners: Stiffeners, column: Members) -> Quantity:
    """The width as cut, mm: as stated, but within the flange; or else the outstand in steps of 5."""
    return np.minimum(stiffeners.width, _outstand(column)) if stiffeners.width else 5 * np.floor(_outstand(column) / 5)


def snipe(column: Members, web_plate: Quantity = 0.0) -> Quantity:
    """The corner that is cut away to clear the root and any web plate, mm."""
    return greatest(_SNIPE, column.r, web_plate) if np.any(plain(web_plate)) else np.maximum(_SNIPE, column.r)


def pair_of(face: ColumnFace, stiffeners: Stiffeners, factors: Factors, letter: str, web_plate: Quantity = 0.0) -> Pair:
    """A pair of stiffeners at its sizes as made. They are of the end plate's grade."""
    c, column, thickness = face.c, face.column, stiffeners.thickness
    own_fy, own_fu = factors.annex.strengths.of(c.plate_grade, plain(thickness))
    fy = step(np.minimum(own_fy, column.fy), f"f_y,s{letter}", "Strength of stiffeners with web", "N/mm²")
    width = step(stiffener_width(stiffeners, column), f"b_sg{letter}", "Width of a stiffener", "mm", _TENSION)
    net = step(
        np.maximum(width - snipe(column, web_plate), 0), f"b_sn{letter}", "Width net of the snipe", "mm", _TENSION
    )
    weld = least(
        named(weld_strength(c.plate_grade, own_fu, factors), "f_vw,s"),
        named(weld_strength(column.grade, column.fu, factors), "f_vw,c"),
    )
    return Pair(width, net, thickness, fy, own_fy, step(weld, "f_vw,st", "Weld strength on the weaker steel", "N/mm²"))


def cap_of(face: ColumnFace, factors: Factors) -> Pair:
    """The two halves of the cap plate."""
    return replace(pair_of(face, Stiffeners(required(face.c.strengthening.cap_plate)), factors, "p"), fillets=1)


def stocky_part(pair: Pair) -> Pair:
    """What counts in compression: an outstand of 14εt at most."""
    width = np.minimum(pair.width, 14 * pair.thickness * epsilon(pair.own_fy))
    width = step(width, "b_se", "Effective width in compression", "mm", _COMPRESSION)
    net = np.maximum(pair.net_width - (pair.width - width), 0)
    return replace(pair, width=width, net_width=step(net, "b_sen", "That, net of the snipe", "mm", _COMPRESSION))


def width_findings(face: ColumnFace) -> list[Finding]:
    """What the detailing rules find of the stiffeners' widths."""
    c, outstand = face.c, _outstand(face.column)
    found = [
        finding(Rule.TRIMMED_STIFFENERS, pair.width > outstand)
        for pair in (c.top_stiffeners, c.bottom_stiffeners, c.strengthening.diagonal_stiffeners)
        if pair and pair.width
    ]
    if c.top_stiffeners and c.strengthening.tension_stiffeners:
        found.append(finding(Rule.SHORT_STIFFENERS, stiffener_width(c.top_stiffeners, face.column) < 0.75 * outstand))
    return found


@formula("V_sw,Rd")
def web_welds(face: ColumnFace, pair: Pair) -> Quantity:
    """The fillets between the stiffeners and the web, N (SCI P398 step 6A and example C.2).

    It is the force that they let the pair carry: the web takes β times that, and equal forces pass straight across.
    """
    column = face.column
    length = column.h - 2 * column.tf - 2 * snipe(column)
    welds = 2 * pair.fillets * length * face.c.strengthening.stiffener_leg / SQRT2 * pair.weld
    return np.where(face.beta > 0, welds / face.beta, np.inf)


@formula("N_s,Rd")
def welded_pair(face: ColumnFace, pair: Pair, factors: Factors) -> Quantity:
    """The stiffeners, or their welds to the flange, N (SCI P398 step 6A)."""
    welds = pair.fillets * face.c.strengthening.stiffener_leg / SQRT2 * TRANSVERSE * pair.weld
    return 2 * pair.net_width * np.minimum(pair.thickness * pair.fy / factors.gamma_M0, welds)


@formula("N_s,Rd")
def net_section(pair: Pair, factors: Factors) -> Quantity:
    """The stiffeners, with welds that develop them, N (SCI P398 step 6A)."""
    return 2 * pair.net_width * pair.thickness * pair.fy / factors.gamma_M0


def rows_beside(face: ColumnFace, placed: Placed) -> range:
    """The row on each side of the tension stiffeners."""
    return range(max(placed.rows_above - 1, 0), min(placed.rows_above + 1, face.c.tension_rows))


def to_stiffener(face: ColumnFace, placed: Placed, row: int) -> Quantity:
    """Clear distance from a row to the stiffeners, mm."""
    c = face.c
    if placed.rows_above == c.first_inside:  # their top is level with the beam's
        return c.extension_row if row < c.first_inside else c.levels[row] - placed.pair.thickness
    return (c.levels[1] - c.levels[0] - placed.pair.thickness) / 2


def m2_of(face: ColumnFace, clear: Quantity, name: object) -> Quantity:
    """The distance m2 from a bolt to a stiffener's weld, mm."""
    return named(bolt_to_flange(clear, face.c.strengthening.stiffener_leg), f"m_2,{name}")


def end_beside(face: ColumnFace, pair: Pair, m2: Quantity) -> End:
    """The end of a yield pattern that lies beside a stiffener."""
    share = stiffened_end(alpha(face.m, face.e, m2), face.m, face.e, 2 * pair.width + face.column.tw, face.c.gauge)
    # The chart stops at α = 8, which on a wide flange would give less than no stiffener at all.
    return replace(share, non_circular=np.maximum(share.non_circular, open_end(face.m, face.e).non_circular))


def stiffened_bays(face: ColumnFace, placed: Placed, pair: Pair, top: End | None) -> list[Bay]:
    """The column flange above the stiffeners, from its own `top`, and below them."""
    c = face.c

    def beside(row: int) -> End:
        return end_beside(face, pair, m2_of(face, to_stiffener(face, placed, row), row + 1))

    above, below = range(placed.rows_above), range(placed.rows_above, c.tension_rows)
    bays = [Bay(face.m, face.e, c.levels, above, top, beside(above[-1]))] if above else []
    return bays + ([Bay(face.m, face.e, c.levels, below, top=beside(below[0]))] if below else [])


@formula("wide")
def is_wide(face: ColumnFace, pair: Pair) -> Condition:
    """The tension stiffeners are wide enough to count, yes/no (SCI P398 steps 1 and 6A)."""
    return 2 * pair.width + face.column.tw >= WIDE_ENOUGH * face.c.gauge


def web_above(face: ColumnFace, row: int) -> Quantity:
    """Twice the length of web above a row that it can pull on, mm (SCI P398 figure 2.13)."""
    c, spread = face.c, web_spread(face.c.gauge)
    if row:
        return np.minimum(spread, c.levels[row] - c.levels[row - 1])
    return spread if face.e1 is None else np.minimum(spread, 2 * face.e1)


@formula("L_wt")
def web_beside(face: ColumnFace, rows: range) -> Quantity:
    """Length of web that works with the stiffeners, mm (SCI P398 step 6A and figure 2.13)."""
    c, first, last = face.c, rows[0], rows[-1]
    further = web_above(face, last + 1) if last + 1 < c.tension_rows else web_spread(c.gauge)
    length = (web_above(face, first) + further) / 2
    return length + web_above(face, last) if last > first else length


@formula("F_s,Ed")
def force_in_pair(m: Quantity, forces: Sequence[Quantity], m2s: Sequence[Quantity], web: Quantity) -> Quantity:
    """Force in the tension stiffeners, N (SCI P398 step 6A).

    They must take what the web cannot, and also their share m/(m + m2) of each row beside them.
    """
    shares = total(force * m / (m + m2) for force, m2 in zip(forces, m2s, strict=True))
    return np.maximum(total(forces) - web, shares)


@formula("strong")
def is_strong(force: Quantity, capacity: Quantity) -> Condition:
    """The tension stiffeners are strong enough to count, yes/no (SCI P398 step 6A)."""
    return force <= capacity


@formula("stocky")
def is_stocky(pair: Pair) -> Condition:
    """The compression stiffeners are stocky enough to count, yes/no (SCI P398 step 6B)."""
    return pair.width <= 20 * pair.thickness * epsilon(pair.own_fy)


@formula("F_c,s,Rd")
def stiffened_section(face: ColumnFace, pair: Pair, fitted: bool, web_area: Quantity, factors: Factors) -> Quantity:
    """Compression stiffeners with the web, N (SCI P398 step 6B)."""
    of_pair = net_section(pair, factors) if fitted else welded_pair(face, pair, factors)
    return np.minimum(of_pair, web_welds(face, pair)) + web_area * pair.fy / factors.gamma_M0


@formula("λ_s")
def strut_slenderness(pair: Pair, tw: Quantity, area: Quantity, length: Quantity) -> Quantity:
    """Slenderness of the strut, ratio (EN 1993-1-1 6.3.1.3)."""
    inertia = (2 * pair.width + tw) ** 3 * pair.thickness / 12
    inertia = step(inertia, "I_s", "Second moment of the strut", "mm⁴", _COMPRESSION)
    return length / (np.sqrt(inertia / area) * 93.9 * named(epsilon(pair.fy), "ε_s"))


@formula("N_b,Rd")
def stiffened_strut(pair: Pair, column: Members, factors: Factors, beyond: Quantity | None = None) -> Quantity:
    """Stiffeners as a strut, with 15ε tw of web each side, N (SCI P398 step 6B, EN 1993-1-5 9.1).

    `beyond` is the web that there is on their outer side, at the top of a column.
    """
    eps, tw, ts = named(epsilon(pair.fy), "ε_s"), column.tw, pair.thickness
    web = 30 * eps * tw if beyond is None else 15 * eps * tw + np.minimum(15 * eps * tw, beyond)
    area = step((web + ts) * tw + 2 * pair.width * ts, "A_eff", "Area of the strut", "mm²", _COMPRESSION)
    slenderness = strut_slenderness(pair, tw, area, column.h - 2 * column.tf)
    return np.where(slenderness > 0.2, curve_c(slenderness) * area * pair.fy / factors.gamma_M1, np.inf)
