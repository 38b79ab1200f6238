"""The column's web panel in shear: EN 1993-1-8 6.2.6.1, with SCI P398 steps 3 and 6D."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.members import Members
from ...parts.strengthening import MORRIS, MORRIS_LEVEL
from ...working import SQRT3, atan, cos, formula, least, named, plain, step
from ..geometry import BeamEnd, ColumnFace
from ..shared_formulas import shear_area
from . import stiffeners
from .factors import Factors
from .members import curve_c, epsilon
from .stiffeners import Pair
from .web import Web

_STEP_6D = "SCI P398 step 6D"


@formula("V_wp,Rd")
def panel_shear(area: Quantity, fy: Quantity, factors: Factors) -> Quantity:
    """Column web panel in shear, N (EN 1993-1-8 6.2.6.1(2))."""
    return 0.9 * fy * area / (SQRT3 * factors.gamma_M0)


def is_slender(column: Members) -> Condition:
    """Whether the panel lies outside the clause (EN 1993-1-8 6.2.6.1(1))."""
    return column.d / column.tw > 69 * named(epsilon(column.fy), "ε_c")


@formula("V_wp,b")
def slender_panel(column: Members, factors: Factors) -> Quantity:
    """A slender panel in shear, N (SCI P398 step 3, EN 1993-1-5 5.2)."""
    hw = column.h - 2 * column.tf
    slenderness = hw / (86.4 * column.tw * named(epsilon(column.fy), "ε_c"))
    slenderness = step(slenderness, "λ_wp", "Slenderness of the panel", "ratio", "EN 1993-1-5 5.3(3)")
    return 0.9 * np.minimum(0.83 / slenderness, 1) * column.fy * hw * column.tw / (SQRT3 * factors.gamma_M1)


@formula("V_wp,add")
def frame_action(flange_moment: Quantity, stiffener_moment: Quantity, spacing: Quantity) -> Quantity:
    """What the flanges and two pairs of stiffeners add, N (EN 1993-1-8 6.2.6.1(4), its second term as recalled)."""
    return np.minimum(4 * flange_moment, 2 * flange_moment + 2 * stiffener_moment) / spacing


@formula("M_pl")
def plate_moment(width: Quantity, thickness: Quantity, fy: Quantity, factors: Factors) -> Quantity:
    """Plastic moment of a flange or a pair of stiffeners, Nmm (EN 1993-1-8 6.2.6.1(4))."""
    return width * thickness**2 * fy / (4 * factors.gamma_M0)


def _frame_action(end: BeamEnd, face: ColumnFace, factors: Factors) -> Quantity:
    column, c = face.column, end.upright
    assert c.top_stiffeners and c.bottom_stiffeners
    pairs = [
        stiffeners.pair_of(face, pair, factors, letter)
        for pair, letter in ((c.top_stiffeners, "t"), (c.bottom_stiffeners, "c"))
    ]
    moments = [
        named(plate_moment(2 * p.width, p.thickness, p.own_fy, factors), f"M_pl,st{n}") for n, p in enumerate(pairs, 1)
    ]
    flange = named(plate_moment(column.b, column.tf, column.fy, factors), "M_pl,fc")
    return frame_action(flange, least(*moments), end.depth - (pairs[0].thickness + pairs[1].thickness) / 2)


def diagonal_reach(end: BeamEnd, column: Members) -> tuple[Quantity, Quantity]:
    """How far one leg of a diagonal stiffener runs: across the web, and along the column, mm."""
    c, across = end.upright, column.h - 2 * column.tf
    if morris := c.morris:
        bottom = end.depth - end.flanges[not end.c.framing.turned] / 2
        return np.maximum(across - MORRIS_LEVEL, 1), bottom - morris.top - morris.pair.thickness / 2
    return across, end.flange_arm / 2 if c.strengthening.diagonal == "K" else end.flange_arm


@formula("V_d,Rd")
def diagonal_shear(pair: Pair, angle: Quantity, factors: Factors, reduction: Quantity | None = None) -> Quantity:
    """What the diagonal stiffeners add, N (SCI P398 step 6D).

    Their net section must pass it to the flange.
    """
    gross = 2 * pair.width * pair.thickness * pair.fy * cos(angle) / factors.gamma_M0
    return np.minimum(gross if reduction is None else reduction * gross, stiffeners.net_section(pair, factors))


def _diagonal(end: BeamEnd, face: ColumnFace, web: Web, factors: Factors) -> Quantity:
    """An N or a K is always taken as a strut, and a Morris stiffener is one under the reverse moment."""
    added = face.c.strengthening
    assert added.diagonal_stiffeners
    pair = stiffeners.pair_of(face, added.diagonal_stiffeners, factors, "d", web.plate)
    across, along = diagonal_reach(end, face.column)
    angle = step(atan(along / across), "θ_s", "Slope of the diagonal", "°", _STEP_6D)
    if added.diagonal == MORRIS and not end.c.framing.turned:
        return diagonal_shear(pair, angle, factors)
    strut = stiffeners.stocky_part(pair)
    length = step(across / cos(angle), "L_d", "Length of the diagonal as a strut", "mm", "our own rule")
    slenderness = stiffeners.strut_slenderness(strut, face.column.tw, 2 * strut.width * strut.thickness, length)
    of_diagonal = diagonal_shear(strut, angle, factors, np.minimum(curve_c(slenderness), 1))
    return np.where(stiffeners.is_stocky(pair), of_diagonal, 0)


@dataclass(frozen=True)
class Panel:
    """The column's web panel in shear."""

    resistance: Quantity
    slender: Condition
    shear_area: Quantity  # for stiffness; infinite with a diagonal
    yields: Condition
    idle_diagonal: Condition = np.False_


def web_panel(end: BeamEnd, face: ColumnFace, web: Web, ties_count: Condition, factors: Factors) -> Panel:
    """A diagonal adds to the bare web alone. A slender web gains nothing from plates or from frame action.

    A Morris stiffener counts only where its level part does as a tension stiffener, which is `ties_count`.
    """
    column, added = face.column, face.c.strengthening
    slender = is_slender(column)

    def unless_slender(stocky: Quantity) -> Quantity:
        if not np.any(plain(slender)):
            return stocky
        return step(
            np.where(slender, slender_panel(column, factors), stocky), "V_wp,Rd", "The panel", "N", "SCI P398 step 3"
        )

    resistance = panel_shear(web.shear_area, column.fy, factors)
    if added.panel_frame_action:
        framed = resistance + _frame_action(end, face, factors)
        resistance = step(framed, "V_wp,f", "The panel with frame action", "N", "EN 1993-1-8 6.2.6.1(4)")
    resistance = unless_slender(resistance)
    if not added.diagonal_stiffeners:
        return Panel(resistance, slender, web.shear_area, web.as_rated & ~np.asarray(plain(slender)))
    bare = unless_slender(
        panel_shear(named(shear_area(column), "A_vc", "Shear area of the column"), column.fy, factors)
    )
    gain = _diagonal(end, face, web, factors)
    if added.diagonal == MORRIS and not end.c.framing.turned:
        gain = np.where(ties_count, gain, 0)
    braced = named(bare, "V_wp,0") + gain
    if added.web_plates or added.panel_frame_action:
        braced = np.maximum(braced, resistance)
    braced = step(braced, "V_wp,d", "The panel with its diagonal", "N", _STEP_6D)
    title = "Shear area for stiffness; a diagonal that counts makes the panel rigid"
    area = step(np.where(plain(gain) > 0, np.inf, web.shear_area), "A_v,k", title, "mm²", "EN 1993-1-8 table 6.11")
    return Panel(braced, slender, area, np.False_, plain(gain) <= 0)
