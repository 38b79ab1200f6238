"""A joint under load. The lesser of the joint and its beam counts, for moment and for shear."""

from dataclasses import dataclass

import numpy as np

from ..parts.members import Members
from ..working import Array, formula, greatest, named, plain, step
from .assessment import Assessment, quietly
from .geometry import ColumnFace, web_stress

_STEP_4 = "SCI P398 step 4; P207 step 4"


@formula("M_mod")
def about_flange(moment: Array, axial: Array, beam: Members) -> Array:
    """Applied moment about the compression flange, Nmm (SCI P398 step 4; P207 step 4)."""
    return np.maximum(moment - axial * (beam.h - beam.tf) / 2, 0)


@formula("U")
def usage(load: Array, resistance: Array) -> Array:
    """Utilisation, ratio (EN 1993-1-8 6.2.7.1(1); P207 step 4)."""
    return np.where(load > 0, load / resistance, 0)


@formula("U_Mb")
def beam_usage(moment: Array, axial: Array, resistance: Array, squash: Array) -> Array:
    """The beam's section in bending with axial force, ratio (EN 1993-1-1 6.2.1(7); BS 5950-1 4.8.3.2)."""
    return moment / resistance + np.abs(axial) / squash


@formula("U")
def overall(parts: list[Array]) -> Array:
    """Governing utilisation, ratio (EN 1993-1-8 6.2.7.1(1); P207 step 4)."""
    return greatest(*parts)


@formula("F_far")
def far_flange(moment: Array, axial: Array, beam: Members) -> Array:
    """Push of the other flange, where compression outweighs the moment, N (statics)."""
    return np.maximum(axial / 2 - moment / (beam.h - beam.tf), 0)


@formula("V_wp,Ed")
def panel_force(moment: Array, other: Array, arm: Array) -> Array:
    """Shear in the panel from both beams, N (SCI P398 step 3)."""
    return np.abs(moment - other) / arm


@formula("U_σ")
def column_usage(face: ColumnFace) -> Array:
    """The column against yield and a hinge, ratio (EN 1993-1-8 6.2.6.2(2), EN 1993-1-1 6.2.9.1)."""
    column, axial = face.column, np.abs(face.axial)
    stress = named(web_stress(column, axial, face.moment), "σ_max", "Greatest stress of either sign")
    web = np.minimum(1 - 2 * column.b * column.tf / column.area, 0.5)
    bending = step(np.abs(face.moment) / (column.wpl * column.fy), "m_c,Ed", "Share of the plastic moment", "ratio")
    return greatest(stress / column.fy, bending, axial / (column.area * column.fy) + (1 - web / 2) * bending)


@dataclass(frozen=True)
class Usage:
    parts: dict[str, Array]
    overall: Array
    uncompressed: Array  # the load leaves no compression at the compression flange: outside the method


@quietly
def utilisation(joint: Assessment, reverse: Assessment, moment: Array, other: Array = None) -> Usage:
    """`moment` is the size of the moment, Nmm; the shear and axial force are those of `joint.end`.

    `reverse` is the same joint bent the other way. `other` is as for `transformation`; NaN where there is none.
    """
    assert joint.face and joint.zones
    beam, shear, axial = joint.end.beam, joint.end.shear, joint.end.axial
    applied = moment if axial is None else about_flange(moment, axial, beam)
    parts = {"joint moment": named(usage(applied, joint.moment), "U_Mj", "The joint in bending")}
    uncompressed = np.False_
    if axial is None:
        parts["beam moment"] = named(
            usage(moment, joint.beam.moment), "U_Mb", "The beam in bending", "EN 1993-1-1 6.2.5; BS 5950-1 4.2.5"
        )
    else:
        parts["beam moment"] = beam_usage(moment, axial, joint.beam.moment, joint.beam.axial)
        parts["axial force"] = named(usage(axial, joint.cap), "U_N", "The compression zone under axial force", _STEP_4)
        if np.any(plain(axial) > 0):
            cap = named(reverse.cap, "F_c,far", "Least of the limits opposite the other flange")
            pushed = usage(far_flange(moment, axial, beam), cap)
            parts["compression at the other flange"] = named(
                pushed, "U_far", "The column opposite the other flange", _STEP_4
            )
        # The longer arm gives the smaller pull in the bolts, and so the less compression.
        arm = np.fmax(plain(joint.moment / joint.row_sum), plain(beam.h - beam.tf))
        uncompressed = (plain(axial) < 0) & (plain(applied) / arm + plain(axial) <= 0)
    if shear is not None:
        parts["joint shear"] = named(
            usage(shear, joint.shear), "U_Vj", "The bolts in shear", "SCI P398 step 5; P207 step 5"
        )
        parts["beam shear"] = named(
            usage(shear, joint.beam.shear), "U_Vb", "The beam in shear", "EN 1993-1-1 6.2.6; BS 5950-1 4.2.3"
        )
    if other is not None:  # β stops at 2, so a much larger moment on the far side would otherwise go unseen
        arm = np.where(joint.row_sum > 0, joint.moment / joint.row_sum, beam.h - beam.tf)
        sheared = panel_force(moment, other, step(arm, "z", "Lever arm of the rows together", "mm", "SCI P398 step 3"))
        parts["web panel shear"] = named(
            usage(sheared, joint.zones.panel), "U_wp", "The panel under both beams", "SCI P398 step 3; P207 step 3"
        )
    if joint.face.axial is not None:
        parts["column stress"] = column_usage(joint.face)
    return Usage(parts, overall(list(parts.values())), uncompressed)
