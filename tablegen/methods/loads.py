"""A joint under load. The lesser of the joint and its beam counts, for moment and for shear."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..working import Array, cos, formula, greatest, named, plain, step
from .assessment import Assessment, quietly
from .geometry import BeamEnd, ColumnFace, web_stress

_STEP_4 = "SCI P398 step 4; P207 step 4"
LEAST_MEAN_SHEAR = 0.75  # along a haunch at a column, over that at the plate
Reverse = Callable[[], Assessment]  # gives the same joint bent the other way


@formula("M_mod")
def about_flange(moment: Array, thrust: Array, end: BeamEnd) -> Array:
    """Applied moment about the compression flange, Nmm (SCI P398 step 4; P207 step 4)."""
    return np.maximum(moment - thrust * end.eccentricity, 0)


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
def far_flange(moment: Array, thrust: Array, end: BeamEnd) -> Array:
    """Push of the other flange, where compression outweighs the moment, N (statics)."""
    return np.maximum(thrust * end.eccentricity - moment, 0) / end.flange_arm


@formula("U_NM")
def pull_usage(moment: Array, thrust: Array, resistance: Array, pull: Array, applies: Array) -> Array:
    """A splice in bending with tension, ratio (EN 1993-1-8 6.2.7.1(3), as recalled)."""
    return np.where(applies, moment / resistance + np.abs(thrust) / pull, 0)


@formula("V_j,t")
def shear_left(shear: Array, in_tension: Array, pulled: Array) -> Array:
    """Shear resistance where the lower rows use a share of their tension, N (EN 1993-1-8 table 3.4)."""
    return shear - (shear - in_tension) * np.minimum(pulled, 1)


@formula("M_s")
def sharp_end_moment(end: BeamEnd, moment: Array) -> Array:
    """Moment in the beam at the sharp end of the haunch, Nmm (our own rule, by statics).

    A hogging moment falls away from a column, under a shear that at worst halves along the haunch.
    Any other may rise, at the full shear.
    """
    if end.shear is None:
        return moment
    framing = end.c.framing
    change = end.shear * framing.haunch_length / cos(framing.slope)
    if framing.spliced or framing.turned:
        return moment + change
    return np.maximum(moment - LEAST_MEAN_SHEAR * change, change - moment)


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


def _under_thrust(joint: Assessment, reverse: Reverse, moment: Array) -> tuple[dict[str, Array], Array]:
    """The checks that a force square to the plate brings, and where it leaves no compression."""
    end, parts = joint.end, {}
    framing, least, most = end.c.framing, end.thrusts[0], end.thrusts[-1]
    applied = about_flange(moment, least, end)
    bending = named(usage(applied, joint.moment), "U_Mj", "The joint in bending")
    if most is not least:
        other = usage(named(about_flange(moment, most, end), "M_mod2"), joint.moment_under(most))
        other = named(other, "U_Mj2", "The joint in bending, were the shear reversed")
        bending = step(np.maximum(bending, other), "U_M", "The worse of the two", "ratio", _STEP_4)
    parts["joint moment"] = bending
    parts["axial force"] = named(usage(most, joint.cap), "U_N", "The compression zone under axial force", _STEP_4)
    if np.any(plain(most) > 0):
        cap = named(reverse().cap, "F_c,far", "Least of the limits opposite the other flange")
        pushed = usage(far_flange(moment, most, end), cap)
        parts["compression at the other flange"] = named(pushed, "U_far", "Opposite the other flange", _STEP_4)
    # The longer arm gives the smaller pull in the bolts, and so the less compression.
    arm = np.fmax(plain(joint.moment / joint.row_sum), plain(end.flange_arm))
    uncompressed = (plain(least) < 0) & (plain(applied) / arm + plain(least) <= 0)
    if (framing.spliced or framing.slope) and np.any(plain(least) < 0):
        opened = named(about_flange(-moment, least, reverse().end), "M_far", "Applied moment about the other flange")
        resisted = named(reverse().moment, "M_far,Rd", "Moment resistance about the other flange")
        parts["tension at the other flange"] = named(usage(opened, resisted), "U_far,t", "The lower rows", _STEP_4)
    if framing.spliced and np.any(plain(least) < 0):
        applies = uncompressed | (plain(least) < -0.05 * plain(joint.beam.axial))
        pull = (reverse() if end.c.framing.turned != end.upright.framing.turned else joint).pull
        parts["moment with tension"] = pull_usage(moment, least, joint.moment, pull, applies)
    return parts, np.False_ if framing.spliced or end.axial is None else uncompressed & (plain(end.axial) < 0)


def _beam_in_bending(joint: Assessment, moment: Array, at_sharp_end: Array) -> Array:
    """`at_sharp_end` is the size of the moment there, if it is known; NaN for a case in which it is not."""
    end, beam = joint.end, joint.beam
    if end.c.framing.haunched:
        moment = sharp_end_moment(end, moment)
        if at_sharp_end is not None:
            moment = np.where(np.isnan(plain(at_sharp_end)), moment, at_sharp_end)
    if end.axial is not None:
        return beam_usage(moment, end.axial, beam.moment, beam.axial)
    return named(usage(moment, beam.moment), "U_Mb", "The beam in bending", "EN 1993-1-1 6.2.5; BS 5950-1 4.2.5")


@quietly
def utilisation(
    joint: Assessment, reverse: Reverse, moment: Array, other: Array = None, at_sharp_end: Array = None
) -> Usage:
    """`moment` is the size of the moment, Nmm; the shear and axial force are those of `joint.end`.

    `other` is as for `transformation`; NaN where there is none.
    """
    end, face, uncompressed = joint.end, joint.face, np.False_
    if end.thrusts:
        parts, uncompressed = _under_thrust(joint, reverse, moment)
    else:
        parts = {"joint moment": named(usage(moment, joint.moment), "U_Mj", "The joint in bending")}
    parts["beam moment"] = _beam_in_bending(joint, moment, at_sharp_end)
    if end.plate_shear is not None:
        resistance = joint.shear
        if (pulled := parts.get("tension at the other flange")) is not None:
            in_tension = named(joint.method.shear_in_tension(end, face), "V_j,0", "Shear with every bolt in tension")
            resistance = shear_left(resistance, in_tension, pulled)
        bolts = usage(end.plate_shear, resistance)
        parts["joint shear"] = named(bolts, "U_Vj", "The bolts in shear", "SCI P398 step 5; P207 step 5")
    if end.shear is not None:
        web = usage(end.shear, joint.beam.shear)
        parts["beam shear"] = named(web, "U_Vb", "The beam in shear", "EN 1993-1-1 6.2.6; BS 5950-1 4.2.3")
    if joint.zones and other is not None:  # β stops at 2, so a much larger far moment would otherwise go unseen
        arm = np.where(joint.row_sum > 0, joint.moment / joint.row_sum, end.flange_arm)
        sheared = panel_force(moment, other, step(arm, "z", "Lever arm of the rows together", "mm", "SCI P398 step 3"))
        panel = joint.zones.panel
        if end.c.strengthening.diagonal and (zones := reverse().zones):  # a larger far moment makes a tie a strut
            turned = np.minimum(panel, named(zones.panel, "V_wp,r", "The panel sheared the other way"))
            panel = np.where(other > moment, turned, panel)
        parts["web panel shear"] = named(
            usage(sheared, panel), "U_wp", "The panel under both beams", "SCI P398 step 3; P207 step 3"
        )
    if face and face.axial is not None:
        stressed, unknown = column_usage(face), np.isnan(plain(face.axial))
        parts["column stress"] = np.where(unknown, 0, stressed) if unknown.any() else stressed
    return Usage(parts, overall(list(parts.values())), uncompressed)
