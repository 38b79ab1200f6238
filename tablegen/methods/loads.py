"""A joint under load. The lesser of the joint and its beam counts, for moment and for shear."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Condition, Quantity
from ..working import formula, greatest, named, plain, required, step
from . import sharp_end
from .assessment import Assessment, quietly
from .far_beam import FarBeam, panel_demand
from .geometry import BeamEnd, ColumnFace, web_stress
from .rows import Component

_STEP_4 = "SCI P398 step 4; P207 step 4"
HAUNCH_RELIEF = 1.25  # the most by which an eaves' moment is taken to exceed that in its column under the haunch
Reverse = Callable[[], Assessment]  # gives the same joint bent the other way


@formula("M_mod")
def about_flange(moment: Quantity, thrust: Quantity, end: BeamEnd) -> Quantity:
    """Applied moment about the compression flange, Nmm (SCI P398 step 4; P207 step 4)."""
    return np.maximum(moment - thrust * end.eccentricity, 0)


@formula("U")
def usage(load: Quantity, resistance: Quantity) -> Quantity:
    """Utilisation, ratio (EN 1993-1-8 6.2.7.1(1); P207 step 4)."""
    return np.where(load > 0, load / resistance, 0)


@formula("U_Mb")
def beam_usage(moment: Quantity, axial: Quantity, resistance: Quantity, squash: Quantity) -> Quantity:
    """The beam's section in bending with axial force, ratio (EN 1993-1-1 6.2.1(7); BS 5950-1 4.8.3.2)."""
    return moment / resistance + np.abs(axial) / squash


@formula("U")
def overall(parts: list[Quantity]) -> Quantity:
    """Governing utilisation, ratio (EN 1993-1-8 6.2.7.1(1); P207 step 4)."""
    return greatest(*parts)


@formula("F_far")
def far_flange(moment: Quantity, thrust: Quantity, end: BeamEnd) -> Quantity:
    """Push of the other flange, where compression outweighs the moment, N (statics)."""
    return np.maximum(thrust * end.eccentricity - moment, 0) / end.flange_arm


@formula("U_NM")
def pull_usage(
    moment: Quantity, thrust: Quantity, resistance: Quantity, pull: Quantity, applies: Condition
) -> Quantity:
    """A splice in bending with tension, ratio (EN 1993-1-8 6.2.7.1(3), as recalled)."""
    return np.where(applies, moment / resistance + np.abs(thrust) / pull, 0)


@formula("V_j,t")
def shear_left(shear: Quantity, in_tension: Quantity, pulled: Quantity) -> Quantity:
    """Shear resistance where the lower rows use a share of their tension, N (EN 1993-1-8 table 3.4)."""
    return shear - (shear - in_tension) * np.minimum(pulled, 1)


@formula("M_far")
def about_other_flange(end: BeamEnd) -> Quantity:
    """Applied moment that opens the other flange, where tension outweighs the moment, Nmm (statics).

    On a column it is taken about the top row, if that lies outside the flange: such a row leaves the lower rows more.
    """
    arm = end.flange_arm if end.c.framing.spliced else np.maximum(end.flange_arm, end.lever_arms[0])
    return np.maximum(-end.thrusts[0] * (arm - end.eccentricity) - required(end.moment), 0)


@formula("U_Mt")
def with_both_flanges_pulled(upper: Quantity, lower: Quantity) -> Quantity:
    """The rows at both flanges in tension, ratio (our own rule, after EN 1993-1-8 6.2.7.1(3)).

    The two sets pull on one plate and one column, and may share their yield lines, so their ratios are added.
    """
    return upper + lower


@formula("U_Mc")
def column_under_haunch(moment: Quantity, plastic_moment: Quantity) -> Quantity:
    """The column under a haunch, where its own moment is not given, ratio (our own rule).

    It carries less than the joint, by the haunch's share of its height. That is seldom over a fifth.
    """
    return moment / (HAUNCH_RELIEF * plastic_moment)


@formula("U_σ")
def column_usage(face: ColumnFace) -> Quantity:
    """The column against yield and a hinge, ratio (EN 1993-1-8 6.2.6.2(2), EN 1993-1-1 6.2.9.1)."""
    column, axial = face.column, np.abs(required(face.axial))
    stress = named(web_stress(column, axial, required(face.moment)), "σ_max", "Greatest stress of either sign")
    web = np.minimum(1 - 2 * column.b * column.tf / column.area, 0.5)
    bending = step(
        np.abs(required(face.moment)) / (column.wpl * column.fy), "m_c,Ed", "Share of the plastic moment", "ratio"
    )
    return greatest(stress / column.fy, bending, axial / (column.area * column.fy) + (1 - web / 2) * bending)


@dataclass(frozen=True)
class Usage:
    """The ratio of each check, by its name, and the greatest of them."""

    parts: dict[str, Quantity]
    overall: Quantity
    shear_resistance: Quantity  # of the bolts, with those in tension that the load pulls on, N


def pulls_other_flange(end: BeamEnd) -> Condition:
    """For each joint, whether the load puts the compression flange's welds in tension."""
    if not end.thrusts or not np.any(plain(end.thrusts[0]) < 0):
        return np.False_
    opens = plain(about_other_flange(end)) > 0
    if end.c.framing.spliced and end.axial is not None:  # its rows are added up under any pull along the beam
        return opens | (plain(end.axial) < 0)
    return opens


def _in_bending(joint: Assessment, resistance: Quantity) -> Quantity:
    """The tension rows against the moment about the compression flange. On a slope, for the shear acting each way."""
    end = joint.end
    least, most = end.thrusts[0], end.thrusts[-1]
    bending = named(usage(about_flange(required(end.moment), least, end), resistance), "U_Mj", "The joint in bending")
    if most is least:
        return bending
    other = usage(named(about_flange(required(end.moment), most, end), "M_mod2"), joint.moment_under(most))
    other = named(other, "U_Mj2", "The joint in bending, were the shear reversed")
    return step(np.maximum(bending, other), "U_M", "The worse of the two", "ratio", _STEP_4)


def _under_push(joint: Assessment, reverse: Reverse) -> dict[str, Quantity]:
    """The compression zone at each flange, under a push square to the plate."""
    end, most = joint.end, joint.end.thrusts[-1]
    parts = {"axial force": named(usage(most, joint.cap), "U_N", "The compression zone under axial force", _STEP_4)}
    if np.any(plain(most) > 0):
        cap = named(reverse().cap, "F_c,far", "Least of the limits opposite the other flange")
        pushed = usage(far_flange(required(end.moment), most, end), cap)
        parts["compression at the other flange"] = named(pushed, "U_far", "Opposite the other flange", _STEP_4)
    return parts


def _lower_rows_pulled(opening: Quantity, resistance: Quantity) -> Quantity:
    """The share of their resistance that the rows by the other flange use."""
    resisted = named(resistance, "M_far,Rd", "Moment resistance about the other flange")
    return named(usage(opening, resisted), "U_far,t", "The lower rows", _STEP_4)


def _pulled_on_column(joint: Assessment, reverse: Reverse) -> dict[str, Quantity]:
    """A joint to a column, under a pull square to the plate. Each flange has its own rows."""
    bending, opening = _in_bending(joint, joint.moment), about_other_flange(joint.end)
    if not np.any(plain(opening) > 0):
        return {"joint moment": bending}
    lower = _lower_rows_pulled(opening, reverse().moment)
    both = np.where(opening > 0, with_both_flanges_pulled(bending, lower), 0)
    return {"joint moment": bending, "tension at the other flange": lower, "moment with tension": both}


def _pulled_splice(joint: Assessment, reverse: Reverse) -> dict[str, Quantity]:
    """A splice under a pull square to the plate. Once both flanges are in tension, every row works."""
    end, thrust = joint.end, joint.end.thrusts[0]
    opening = about_other_flange(end)
    resistance = joint.moment
    if np.any(plain(opening) > 0):
        resistance = np.where(opening > 0, joint.moment_with_every_row, joint.moment)
    # The longer arm gives the smaller pull in the bolts, and so the less compression.
    arm = np.fmax(plain(joint.moment / joint.row_sum), plain(end.flange_arm))
    no_compression = (plain(thrust) < 0) & (
        plain(about_flange(required(end.moment), thrust, end)) / arm + plain(thrust) <= 0
    )
    interacts = no_compression | (plain(thrust) < -0.05 * plain(joint.beam.axial))
    upright = reverse() if end.is_mirrored else joint
    return {
        "joint moment": _in_bending(joint, resistance),
        "tension at the other flange": _lower_rows_pulled(opening, reverse().moment_with_every_row),
        "moment with tension": pull_usage(required(end.moment), thrust, resistance, upright.pull, interacts),
    }


def _of_rows(joint: Assessment, reverse: Reverse) -> dict[str, Quantity]:
    """The checks of the bolt rows and the compression zone, under the moment and any force square to the plate."""
    end = joint.end
    if not end.thrusts:
        return {"joint moment": named(usage(required(end.moment), joint.moment), "U_Mj", "The joint in bending")}
    if not np.any(plain(end.thrusts[0]) < 0):
        parts = {"joint moment": _in_bending(joint, joint.moment)}
    elif end.c.framing.spliced:
        parts = _pulled_splice(joint, reverse)
    else:
        parts = _pulled_on_column(joint, reverse)
    return parts | _under_push(joint, reverse)


def _rows_not_needed(joint: Assessment, applied: Quantity) -> Quantity:
    """How many of the tension rows the moment leaves free, since the rows outside them can carry it."""
    carried: Quantity = 0.0
    count: Quantity = 0
    for force, arm in zip(joint.rows.forces[:-1], joint.end.lever_arms, strict=False):
        carried = carried + plain(force) * plain(arm)
        count = count + np.where(carried >= applied, 1, 0)
    return count


def _shear_resistance(joint: Assessment, lower_rows_pulled: Quantity | None) -> Quantity:
    """The bolts' resistance in shear, with each row that the load pulls on at its reduced value, N."""
    method, end, face = joint.method, joint.end, joint.face
    resistance = joint.shear
    applied = plain(about_flange(required(end.moment), end.thrusts[0], end) if end.thrusts else required(end.moment))
    if end.c.framing.spliced and end.is_mirrored and not end.c.reversible:
        # With a push as well, the rows are cut sooner than these forces show, so none is taken to be free.
        pushed = len(end.thrusts) > 1 and plain(end.thrusts[-1]) > plain(joint.cap) - plain(joint.row_sum)
        free_rows = end.c.lower_rows + np.where(pushed, 0, _rows_not_needed(joint, applied))
        with_free_rows = method.vertical_shear(end, face, free_rows)
        with_free_rows = named(with_free_rows, "V_j,f", "Shear with the rows that the moment leaves free")
        resistance = np.maximum(resistance, with_free_rows)
    if lower_rows_pulled is None:
        return resistance
    in_tension = named(method.vertical_shear(end, face, 0), "V_j,0", "Shear with every bolt in tension")
    if end.c.framing.spliced:  # past the tension rows' own moment, the shear rows are helping them
        lower_rows_pulled = np.where(
            (plain(lower_rows_pulled) > 0) & (applied > plain(joint.moment)), 1, lower_rows_pulled
        )
    return shear_left(resistance, in_tension, lower_rows_pulled)


def _of_beam(joint: Assessment) -> dict[str, Quantity]:
    """The beam's own section in bending, at the plate or at the sharp end of its haunch; and its web there."""
    end, beam = joint.end, joint.beam
    moment = sharp_end.greatest_moment(end) if end.c.framing.haunched else required(end.moment)
    if end.axial is None:
        clause = "EN 1993-1-1 6.2.5; BS 5950-1 4.2.5"
        parts = {"beam moment": named(usage(moment, beam.moment), "U_Mb", "The beam in bending", clause)}
    else:
        parts = {"beam moment": beam_usage(moment, end.axial, beam.moment, beam.axial)}
    if end.c.framing.haunched:
        web = usage(*joint.method.sharp_end(end, beam))
        parts[Component.SHARP_END.text] = named(web, "U_sh", "The beam's web at the sharp end", "SCI P398 step 8")
    return parts


def _in_shear(joint: Assessment, resistance: Quantity) -> dict[str, Quantity]:
    """The bolts and the beam's web in shear."""
    end, parts = joint.end, {}
    if end.plate_shear is not None:
        bolts = usage(end.plate_shear, resistance)
        parts["joint shear"] = named(bolts, "U_Vj", "The bolts in shear", "SCI P398 step 5; P207 step 5")
    if end.shear is not None:
        web = usage(end.shear, joint.beam.shear)
        parts["beam shear"] = named(web, "U_Vb", "The beam in shear", "EN 1993-1-1 6.2.6; BS 5950-1 4.2.3")
    return parts


def _panel_under_both_beams(joint: Assessment, reverse: Reverse, far: FarBeam) -> Quantity:
    """The panel's ratio from the two moments. β stops at 2, so a much larger far moment would otherwise go unseen."""
    assert joint.zones
    end, panel = joint.end, joint.zones.panel
    arm = np.where(joint.row_sum > 0, joint.moment / joint.row_sum, end.flange_arm)
    arm = step(arm, "z", "Lever arm of the rows together", "mm", "SCI P398 step 3")
    sheared = panel_demand(required(end.moment), end.axial, arm, far)
    other = far.moment if far.depth_ratio is None else far.moment / far.depth_ratio
    if end.c.strengthening.diagonal and (zones := reverse().zones):  # a larger far moment makes a tie a strut
        turned = np.minimum(panel, named(zones.panel, "V_wp,r", "The panel sheared the other way"))
        panel = np.where(other > required(end.moment), turned, panel)
    return named(usage(sheared, panel), "U_wp", "The panel under both beams", "SCI P398 step 3; P207 step 3")


def _of_column(joint: Assessment, face: ColumnFace, reverse: Reverse, far: FarBeam | None) -> dict[str, Quantity]:
    """The panel under both beams, and the column's own section."""
    parts, unknown = {}, face.forces_unknown
    if far:
        parts["web panel shear"] = _panel_under_both_beams(joint, reverse, far)
    if not unknown.all():
        parts["column stress"] = np.where(unknown, 0, column_usage(face)) if unknown.any() else column_usage(face)
    if face.c.framing.at_top and unknown.any():
        unbalanced = face.beta * required(joint.end.moment)
        if far:
            difference = np.abs(required(joint.end.moment) - far.moment)
            unbalanced = np.where(np.isnan(plain(far.moment)), unbalanced, difference)
        plastic_moment = named(joint.method.plastic_moment(face.column), "M_pl,c", "Plastic moment of the column")
        ratio = column_under_haunch(unbalanced, plastic_moment)
        parts["column moment"] = ratio if unknown.all() else np.where(unknown, ratio, 0)
    return parts


@quietly
def utilisation(joint: Assessment, reverse: Reverse, far: FarBeam | None = None) -> Usage:
    """Check one direction of bending against the load of `joint.end`."""
    parts = _of_rows(joint, reverse) | _of_beam(joint)
    shear_resistance = _shear_resistance(joint, parts.get("tension at the other flange"))
    parts |= _in_shear(joint, shear_resistance)
    if joint.face:
        parts |= _of_column(joint, joint.face, reverse, far)
    return Usage(parts, overall(list(parts.values())), shear_resistance)
