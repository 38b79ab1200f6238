"""Steps 1 and 2: the most that the yielded, hardened beam can put on its joint. N and mm."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Grades, Quantity
from ...methods.en1993.factors import Factors
from ...methods.en1993.members import E, plastic_moment
from ...parts.members import Members
from ...working import formula, named, quantity, step

# The paper's table 1: f0 in N/mm², its fall for each mm of thickness, E/Eh, and εh/εy.
_STEELS = {"S235": (313.4, 2.254, 37.5, 12.3), "S275": (323.3, 0.910, 42.8, 11.0), "S355": (444.2, 2.987, 48.2, 9.8)}


@dataclass(frozen=True)
class SeismicBay:
    """The span and gravity loads of the beam that is to yield, in N and mm."""

    clear_span: Quantity = quantity("L_n", "Clear span")
    load: Quantity = quantity("q", "Gravity load in the seismic combination", "N/mm")
    point_loads: Quantity = quantity("ΣP", "Sum of the point loads, placed symmetrically", "N")
    gamma_ov: Quantity = quantity("γ_ov", "Overstrength factor of Eurocode 8", "ratio")
    storey_height: float | None = None


def shear_at_hinge(beam: Members, bay: SeismicBay, factors: Factors) -> Quantity:
    """The shear that Eurocode 8 limits at a hinge, N (EN 1998-1 6.6.2(2), recalled). It has no overstrength."""
    gravity = (bay.load * bay.clear_span + bay.point_loads) / 2
    return gravity + 2 * plastic_moment(beam, factors) / bay.clear_span


def _shared_grade(grade: Grades) -> str:
    """The one grade of beams that are worked together."""
    return str(np.ravel(grade)[0])


@formula("f_ym")
def mean_yield(grade: Grades, thickness: Quantity, nominal: Quantity) -> Quantity:
    """Mean yield strength, N/mm² (paper equation 10)."""
    f0, fall, *_ = _STEELS[_shared_grade(grade)]
    return np.maximum(f0 - fall * thickness, nominal)


@formula("γ_ov,sh")
def hardening(beam: Members, flange_yield: Quantity, web_yield: Quantity, shear_length: Quantity) -> Quantity:
    """Overstrength from strain hardening, ratio (paper equations 1 and 2)."""
    *_, modulus_ratio, plateau = _STEELS[_shared_grade(beam.grade)]
    clause = "paper equation 2"
    flange = step(
        beam.b / (2 * beam.tf) * np.sqrt(flange_yield / E), "λ_f", "Slenderness of the flange", "ratio", clause
    )
    web = (beam.h - 2 * beam.tf) / (2 * beam.tw) * np.sqrt(web_yield / E)
    web = step(web, "λ_w", "Slenderness of the web", "ratio", clause)
    shape = 0.546321 + 1.632533 * flange**2 + 0.062124 * web**2 - 0.602125 * beam.b / shear_length
    inverse = shape + (0.001471 * modulus_ratio + 0.007766 * plateau)
    # Written as a floor on the inverse, since a very short beam would otherwise take it through zero.
    return np.maximum(1 / np.maximum(inverse, beam.fy / beam.fu), 1)


@formula("M_cf")
def face_moment(hinge_moment: Quantity, hinge_shear: Quantity, offset: Quantity, load: Quantity) -> Quantity:
    """Moment at the column face, Nmm (paper equations 12 to 15)."""
    return hinge_moment + hinge_shear * offset + load * offset**2 / 2


@formula("T_u")
def flange_force(moment: Quantity, beam: Members) -> Quantity:
    """Force at each flange, N (paper equation 19)."""
    return moment / (beam.h - beam.tf)


@dataclass(frozen=True)
class SeismicActions:
    """What the yielded beam puts on its joint, in N and Nmm, with its two overstrength factors."""

    scatter: Quantity
    hardening: Quantity
    hinge_moment: Quantity
    moment: Quantity
    sagging_moment: Quantity  # at the far face of the same beam
    shear: Quantity
    force: Quantity
    column_moment: Quantity  # from the beam, or from both at an inner joint
    panel_shear: Quantity


def actions(
    beam: Members,
    bay: SeismicBay,
    factors: Factors,
    inner: bool,
    eurocode_8: bool,
    other: tuple[Members, SeismicBay] | None = None,
) -> SeismicActions:
    """The actions on the joint when the beam has a hinge at each end.

    By the paper's rule the hinge is half a depth from the column; by Eurocode 8's it is at the face. `other` is the
    beam on the far side of an inner joint, where it is not the same.
    """
    offset = 0.0 if eurocode_8 else step(beam.h / 2, "s_h", "Column face to the hinge", "mm", "paper annex A")
    length = step(bay.clear_span - 2 * offset, "L_h", "Between the hinges", "mm", "paper equation 11")
    if eurocode_8:
        scatter = bay.gamma_ov
        strain: Quantity = 1.1
        overstrength = step(strain * scatter, "γ", "Overstrength", "ratio", "EN 1998-1 6.5.5(3)")
    else:
        flange = named(mean_yield(beam.grade, beam.tf, beam.fy), "f_ym,f")
        scatter = step(
            flange / beam.fy, "γ_ov,rm", "Overstrength from the steel's scatter", "ratio", "paper equation 10"
        )
        strain = hardening(beam, flange, named(mean_yield(beam.grade, beam.tw, beam.fy), "f_ym,w"), length / 2)
        overstrength = step(scatter * strain * factors.gamma_M0, "γ", "Overstrength", "ratio", "paper equation 8")
    hinge = step(overstrength * plastic_moment(beam, factors), "M_bu", "Moment at the hinge", "Nmm", "paper equation 8")
    gravity = (bay.load * length + bay.point_loads) / 2
    at_hinge = step(2 * hinge / length + gravity, "V_bu", "Shear at the hogging hinge", "N", "paper equation 11")
    moment = face_moment(hinge, at_hinge, offset, bay.load)
    shear = step(at_hinge + bay.load * offset, "V_cf", "Shear at the column face", "N", "paper equation 15")
    far = step(2 * hinge / length - gravity, "V_bu,s", "Shear at the sagging hinge", "N", "paper equation 11")
    sagging = named(face_moment(hinge, far, offset, -bay.load), "M_cf,s", "Sagging moment at the other face")
    on_column = moment + sagging if inner else moment
    panel = on_column / (beam.h - beam.tf)
    if other:  # the frame sways either way
        other_beam, other_bay = other
        theirs = actions(other_beam, other_bay, factors, False, eurocode_8)
        arm = beam.h - beam.tf
        their_arm = other_beam.h - other_beam.tf
        hogs = named(theirs.moment, "M_cf2", "The other beam's hogging moment at its face")
        sags = named(theirs.sagging_moment, "M_cf2,s", "The other beam's sagging moment at its face")
        on_column = np.minimum(moment + sags, sagging + hogs)  # for the relief, of which the less is safe
        panel = np.maximum(moment / arm + sags / their_arm, sagging / arm + hogs / their_arm)
    if bay.storey_height:
        panel = panel - on_column / bay.storey_height
    panel = step(panel, "V_wp,Ed", "Shear in the panel", "N", "paper equations 16 to 18")
    if other:
        on_column = np.maximum(moment + sags, sagging + hogs)
    return SeismicActions(scatter, strain, hinge, moment, sagging, shear, flange_force(moment, beam), on_column, panel)
