"""The figures that leave the methods, each under a name that carries its unit."""

import numpy as np

from ..arrays import Figure, Quantity
from ..methods.assessment import Assessment
from ..methods.classification import STRENGTH_CLASSES
from ..methods.rows import Component
from ..methods.welded import Welded
from ..methods.welds import BRACED, UNBRACED
from ..parts.detailing import fouls_nuts
from ..rounding import round_down, round_up
from ..working import least, plain

COMPONENTS = tuple(component.text for component in Component)
KEY_COLUMNS = ("connection", "beam", "beam_grade", "column", "column_grade", "configuration")


def words_of(name: str) -> tuple[str, ...] | None:
    """The words that a figure's codes stand for, or None if it is a number."""
    if name.endswith("governed_by"):
        return COMPONENTS
    return {"strength_class": STRENGTH_CLASSES, "rotation_capacity": ("no", "yes")}.get(name)


def row_figures(joint: Assessment) -> dict[str, Quantity]:
    """The force in each tension row, kN, by the name of its column in a book."""
    return {f"F{row}_kN": plain(force) / 1e3 for row, force in enumerate(joint.rows.forces, 1)}


def hinge_figures(joint: Welded) -> dict[str, Quantity]:
    """The legs that plastic design needs; NaN where no fillet weld that fits would give the joint rotation capacity."""
    figures: dict[str, Quantity] = {}
    for prefix, overstrength in (("", BRACED), ("unbraced_", UNBRACED)):
        legs = joint.hinge_legs(overstrength)
        blank = np.where(joint.yielding.shown & ~fouls_nuts(joint.end.c, joint.end.profile, legs), 0.0, np.nan)
        figures[f"{prefix}hinge_flange_weld_mm"] = legs.flange_weld + blank
        figures[f"{prefix}hinge_web_weld_mm"] = legs.web_weld + blank
    return figures


def _pull_on_axis(joint: Welded, reverse: Welded) -> Quantity:
    """The rows' sum need not act along the beam, so the moment about each flange limits it too, N."""
    about_flanges = (
        plain(direction.moment_with_every_row) / plain(direction.end.eccentricity) for direction in (joint, reverse)
    )
    return least(plain(joint.pull), *about_flanges)


def _splice_figures(joint: Welded, reverse: Welded) -> dict[str, Figure]:
    """The pull that a splice takes, and its shear under the whole reverse moment, which uses every inner row."""
    return {"tension_kN": _pull_on_axis(joint, reverse) / 1e3, "reverse_shear_kN": plain(reverse.shear) / 1e3}


def joint_figures(joint: Welded, reverse: Welded) -> dict[str, Figure]:
    """A joint's figures, by the names of their columns in a book. `reverse` is the same joint bent the other way."""
    classes, k_wc = joint.classes, joint.k_wc
    return {
        "moment_kNm": plain(joint.moment) / 1e6,
        "shear_kN": plain(joint.shear) / 1e3,
        "stiffness_kNm_per_rad": plain(joint.stiffness) / 1e6,
        **row_figures(joint),
        "governed_by": joint.governed_by,
        "reverse_moment_kNm": plain(reverse.moment) / 1e6,
        "strength_class": classes.strength,
        "rigid_braced_span_m": plain(classes.rigid_braced) / 1e3,
        "rigid_unbraced_span_m": plain(classes.rigid_unbraced) / 1e3,
        "pinned_below_span_m": plain(classes.pinned_below) / 1e3,
        "rotation_capacity": classes.rotation_capacity,
        "beam_moment_kNm": plain(joint.beam.moment) / 1e6,
        "beam_shear_kN": plain(joint.beam.shear) / 1e3,
        "flange_weld_mm": joint.legs.flange_weld,
        "web_weld_mm": joint.legs.web_weld,
        "reverse_weld_mm": reverse.legs.flange_weld,
        **{f"F{row}_governed_by": code for row, code in enumerate(joint.rows.governed_by, 1)},
        "reverse_web_weld_mm": reverse.legs.web_weld,
        **hinge_figures(joint),
        **({} if k_wc is None else {"k_wc": plain(k_wc)}),
        **(_splice_figures(joint, reverse) if joint.end.c.framing.spliced else {}),
    }


def for_data_file(name: str, values: Quantity) -> Quantity:
    """One decimal, to the safe side. Spans keep two, since a pinned span is a fraction of a metre."""
    if name.startswith("rigid_"):
        return round_up(values, 2)
    if name.endswith("_mm"):
        return np.round(values, 1)
    return round_down(values, 2 if name.endswith(("_span_m", "_factor", "k_wc")) else 1)
