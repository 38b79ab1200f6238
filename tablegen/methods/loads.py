"""A joint under load. The lesser of the joint and its beam counts, for moment and for shear."""

from dataclasses import dataclass

import numpy as np

from ..parts.members import Members
from ..working import Array, formula, greatest, named, plain
from .assessment import Assessment, quietly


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


@dataclass(frozen=True)
class Usage:
    parts: dict[str, Array]
    overall: Array
    uncompressed: Array  # the load leaves no compression at the compression flange: outside the method


@quietly
def utilisation(joint: Assessment, moment: Array) -> Usage:
    """`moment` is the size of the moment, Nmm; the shear and axial force are those of `joint.end`."""
    beam, shear, axial = joint.end.beam, joint.end.shear, joint.end.axial
    applied = moment if axial is None else about_flange(moment, axial, beam)
    parts = {"joint moment": named(usage(applied, joint.moment), "U_Mj", "The joint in bending")}
    uncompressed = np.False_
    if axial is None:
        parts["beam moment"] = named(usage(moment, joint.beam.moment), "U_Mb", "The beam in bending")
    else:
        parts["beam moment"] = beam_usage(moment, axial, joint.beam.moment, joint.beam.axial)
        parts["axial force"] = named(usage(axial, joint.cap), "U_N", "The compression zone under axial force")
        # The longer arm gives the smaller pull in the bolts, and so the less compression.
        arm = np.fmax(plain(joint.moment / joint.row_sum), plain(beam.h - beam.tf))
        uncompressed = (plain(axial) < 0) & (plain(applied) / arm + plain(axial) <= 0)
    if shear is not None:
        parts["joint shear"] = named(usage(shear, joint.shear), "U_Vj", "The bolts in shear")
        parts["beam shear"] = named(usage(shear, joint.beam.shear), "U_Vb", "The beam in shear")
    return Usage(parts, overall(list(parts.values())), uncompressed)
