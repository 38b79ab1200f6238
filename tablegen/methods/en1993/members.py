"""Strength of the beam's section by EN 1993-1-1."""

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.members import Members
from ...working import SQRT3, formula, named, step
from ..base import BeamStrength
from ..shared_formulas import axial_area, shear_area, shear_usage
from .factors import Factors

E = 210_000.0


@formula("ε")
def epsilon(fy: Quantity) -> Quantity:
    """Strength factor, ratio (EN 1993-1-1 table 5.2)."""
    return np.sqrt(235 / fy)


def within_class(beam: Members, flange: float, web: Quantity) -> Condition:
    """Whether outstand and web meet those multiples of ε (EN 1993-1-1 table 5.2)."""
    eps = named(epsilon(beam.fy), "ε_b")
    outstand = ((beam.b - beam.tw) / 2 - beam.r) / beam.tf <= flange * eps
    return np.where(beam.corrugated, outstand, outstand & (beam.d / beam.tw <= web * eps))


@formula("k_2,web")
def class_2_web(beam: Members, axial: Quantity) -> Quantity:
    """Greatest d/(tw ε) of a class 2 web in bending with compression, ratio (EN 1993-1-1 table 5.2)."""
    share = np.minimum((1 + axial / (beam.d * beam.tw * beam.fy)) / 2, 1)
    share = step(share, "α_w", "Share of the web in compression", "ratio", "EN 1993-1-1 table 5.2")
    return np.where(axial > 0, 456 / (13 * share - 1), 83)


def class_3_web(beam: Members, axial: Quantity) -> Quantity:
    """Greatest d/(tw ε) of a class 3 web in bending with compression (EN 1993-1-1 table 5.2)."""
    psi = np.minimum(2 * axial / (beam.area * beam.fy) - 1, 1)
    return np.where(axial > 0, 42 / (0.67 + 0.33 * psi), 124)


@formula("plastic")
def is_plastic(beam: Members, axial: Quantity | None = None) -> Condition:
    """The beam is class 1 or 2, yes/no (EN 1993-1-1 table 5.2)."""
    return within_class(beam, 10, 83 if axial is None else class_2_web(beam, axial))


@formula("V_b,Rd")
def beam_shear(beam: Members, factors: Factors) -> Quantity:
    """Shear resistance of the beam, N (EN 1993-1-1 6.2.6, EN 1993-1-5 5.2 and table 5.1).

    A corrugated web is given its plastic value: its buckling needs the shape of the corrugation.
    """
    yielding = named(shear_area(beam), "A_vb") * beam.fy_web / (SQRT3 * factors.gamma_M0)
    plastic = step(yielding, "V_pl,Rd", "Plastic shear resistance of the beam", "N", "EN 1993-1-1 6.2.6(2)")
    hw = beam.h - 2 * beam.tf
    ratio = hw / (86.4 * beam.tw * named(epsilon(beam.fy), "ε_b"))
    slenderness = step(ratio, "λ_w", "Web slenderness in shear", "ratio", "EN 1993-1-5 5.3(3)")
    buckling = 0.83 / slenderness * hw * beam.tw * beam.fy_web / (SQRT3 * factors.gamma_M1)
    flat = np.where(slenderness > 72 / 86.4, np.minimum(plastic, buckling), plastic)
    return np.where(beam.corrugated, plastic, flat)


@formula("M_pl,Rd")
def plastic_moment(member: Members, factors: Factors) -> Quantity:
    """Plastic moment of the section, Nmm (EN 1993-1-1 6.2.5(2))."""
    return member.wpl * member.fy / factors.gamma_M0


@formula("M_c,Rd")
def moment_resistance(
    beam: Members, factors: Factors, usage: Quantity | None = None, axial: Quantity | None = None
) -> Quantity:
    """Moment resistance of the beam, Nmm (EN 1993-1-1 6.2.5 and 6.2.8)."""
    plastic, elastic = beam.wpl, beam.wel
    if usage is not None:
        hw = beam.h - 2 * beam.tf
        web = np.where(beam.corrugated, 0, usage * beam.tw * hw**2)
        plastic, elastic = plastic - web / 4, elastic - web * hw / (6 * beam.h)
    return np.where(is_plastic(beam, axial), plastic, elastic) * beam.fy / factors.gamma_M0


def beam_strength(
    beam: Members, factors: Factors, shear: Quantity | None = None, axial: Quantity | None = None
) -> BeamStrength:
    """The resistances of the beam's own section, to EN 1993-1-1."""
    resistance = beam_shear(beam, factors)
    squash = axial_area(beam) * beam.fy / factors.gamma_M0
    usage = None if shear is None else shear_usage(shear, resistance, 0.5)
    in_bending = moment_resistance(beam, factors, usage)
    title = "Moment resistance, in the class under axial force"
    return BeamStrength(
        moment=in_bending if axial is None else named(moment_resistance(beam, factors, usage, axial), "M_cN,Rd", title),
        in_bending=in_bending,
        shear=resistance,
        axial=step(squash, "N_pl,Rd", "Axial resistance of the beam's section", "N", "EN 1993-1-1 6.2.4"),
        slender=np.logical_not(within_class(beam, 14, 124 if axial is None else class_3_web(beam, axial))),
        web_used=usage,
    )


@formula("χ")
def curve_c(slenderness: Quantity) -> Quantity:
    """Reduction for buckling, curve c, ratio (EN 1993-1-1 6.3.1.2)."""
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    phi = step(phi, "Φ", "Curve parameter", "ratio", "EN 1993-1-1 6.3.1.2")
    return 1 / (phi + np.sqrt(phi**2 - slenderness**2))
