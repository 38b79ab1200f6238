"""Strength of beams and struts by BS 5950-1:2000."""

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.members import Members
from ...working import formula, step
from ..base import BeamStrength
from ..shared_formulas import axial_area, shear_usage

E = 205_000.0
# Robertson constants of the strut curves (annex C.2).
CURVE_B, CURVE_C, CURVE_D = 3.5, 5.5, 8.0


@formula("ε")
def epsilon(py: Quantity) -> Quantity:
    """Strength factor, ratio (BS 5950-1 table 11)."""
    return np.sqrt(275 / py)


@formula("p_c")
def perry_strength(slenderness: Quantity, py: Quantity, constant: Quantity, plateau: float) -> Quantity:
    """Buckling strength by the Perry formula, N/mm² (BS 5950-1 annexes B.2 and C.1)."""
    clause = "BS 5950-1 annex C"
    euler = step(np.pi**2 * E / slenderness**2, "p_E", "Euler strength", "N/mm²", clause)
    limit = step(plateau * np.sqrt(np.pi**2 * E / py), "λ_0", "Limiting slenderness", "ratio", clause)
    eta = step(np.maximum(constant * (slenderness - limit) / 1000, 0), "η", "Perry factor", "ratio", clause)
    phi = step((py + (eta + 1) * euler) / 2, "φ", "Mean strength", "N/mm²", clause)
    return euler * py / (phi + np.sqrt(phi**2 - euler * py))


def compressive_strength(slenderness: Quantity, py: Quantity, curve: Quantity) -> Quantity:
    """pc of a strut, N/mm² (BS 5950-1 annex C)."""
    return perry_strength(slenderness, py, curve, 0.2)


def bending_strength(slenderness: Quantity, py: Quantity) -> Quantity:
    """pb of a rolled section in lateral-torsional buckling, N/mm² (BS 5950-1 annex B.2)."""
    return perry_strength(slenderness, py, 7.0, 0.4)


def within_class(beam: Members, rolled: float, welded: float, web: Quantity) -> Condition:
    """Whether flange and web meet those multiples of ε (BS 5950-1 table 11)."""
    eps = epsilon(beam.fy)
    flange = np.where(beam.rolled, beam.b / 2 / beam.tf <= rolled * eps, beam.b / 2 / beam.tf <= welded * eps)
    return np.where(beam.corrugated, flange, flange & (beam.d / beam.tw <= web * eps))


def _web_limit(in_bending: float, weight: float, stress_ratio: Quantity) -> Quantity:
    """Greatest d/(t ε) of a web in bending with compression (BS 5950-1 table 11 and 3.5.5)."""
    return np.maximum(in_bending / (1 + weight * np.maximum(stress_ratio, 0)), 40)


@formula("compact")
def is_compact(beam: Members, axial: Quantity | None = None) -> Condition:
    """Class 1 or 2, yes/no (BS 5950-1 table 11)."""
    web = 100 if axial is None else _web_limit(100, 1.5, axial / (beam.d * beam.tw * beam.fy_web))
    return within_class(beam, 10, 9, web)


@formula("P_v")
def plastic_shear(member: Members) -> Quantity:
    """Shear capacity of the web, N (BS 5950-1 4.2.3)."""
    return 0.6 * member.fy_web * member.tw * np.where(member.rolled, member.h, member.d)


@formula("P_vb")
def beam_shear(beam: Members) -> Quantity:
    """Shear capacity of the beam, N (BS 5950-1 4.2.3 and annex H.1).

    For buckling, a lower bound to annex H.1. A corrugated web is given its plastic value.
    """
    root = np.sqrt(0.6 * beam.fy_web) * beam.d / beam.tw / 1000
    slenderness = step(root, "λ_w", "Web slenderness in shear", "ratio", "BS 5950-1 annex H.1")
    buckling = np.minimum(1, np.where(beam.rolled, 0.9, 0.8) / slenderness)
    plastic = plastic_shear(beam)
    return np.where(beam.corrugated, plastic, buckling * plastic)


@formula("M_p")
def plastic_moment(member: Members) -> Quantity:
    """Plastic moment of the section, Nmm (BS 5950-1 4.2.5.2)."""
    return member.wpl * member.fy


@formula("M_cb")
def moment_capacity(beam: Members, usage: Quantity | None = None, axial: Quantity | None = None) -> Quantity:
    """Moment capacity of the beam, Nmm (BS 5950-1 4.2.5)."""
    if usage is None:
        return beam.fy * np.where(is_compact(beam, axial), beam.wpl, beam.wel)
    depth: Quantity = np.where(beam.rolled, beam.h, beam.d)
    web = np.where(beam.corrugated, 0, usage * beam.tw * depth**2 / 4)
    return beam.fy * np.where(is_compact(beam, axial), beam.wpl - web, beam.wel - web / 1.5)


def beam_strength(beam: Members, shear: Quantity | None = None, axial: Quantity | None = None) -> BeamStrength:
    """The resistances of the beam's own section, to BS 5950-1."""
    web = 120 if axial is None else _web_limit(120, 2, axial / (beam.area * beam.fy_web))
    capacity = beam_shear(beam)
    usage = None if shear is None else shear_usage(shear, capacity, 0.6)
    return BeamStrength(
        moment=moment_capacity(beam, usage, axial),
        in_bending=moment_capacity(beam, usage),
        shear=capacity,
        axial=step(axial_area(beam) * beam.fy, "P_yb", "Squash load of the beam", "N", "BS 5950-1 4.8.3.2"),
        slender=np.logical_not(within_class(beam, 15, 13, web)),
    )
