"""The moment in a beam at the sharp end of its haunch."""

import numpy as np

from ..working import Array, cos, formula, plain
from .geometry import BeamEnd

LEAST_MEAN_SHEAR = 0.75  # along a haunch at a column, over that at the plate


def _change_along_haunch(end: BeamEnd) -> Array:
    """How much the moment would change from the plate to the sharp end under the whole shear, Nmm."""
    framing = end.c.framing
    return end.shear * framing.haunch_length / cos(framing.slope)


def _unless_given(end: BeamEnd, estimate: Array) -> Array:
    """The user's own moment at the sharp end where there is one, and otherwise the estimate."""
    given = end.given_sharp_end_moment
    return estimate if given is None else np.where(np.isnan(plain(given)), estimate, given)


@formula("M_s")
def greatest_moment(end: BeamEnd) -> Array:
    """Moment in the beam at the sharp end of the haunch, Nmm (our own rule, by statics).

    A hogging moment falls away from a column, under a shear that at worst halves along the haunch.
    Any other may rise, at the full shear.
    """
    if end.shear is None:
        return _unless_given(end, end.moment)
    change = _change_along_haunch(end)
    if end.c.framing.spliced or end.c.framing.turned:
        return _unless_given(end, end.moment + change)
    return _unless_given(end, np.maximum(end.moment - LEAST_MEAN_SHEAR * change, change - end.moment))


@formula("M_s,min")
def least_moment(end: BeamEnd) -> Array:
    """Least moment that there may be at the sharp end, Nmm (our own rule, by statics).

    The less the sharp end takes of the haunch flange's force, the more is left to the haunch's web.
    """
    if end.shear is None:
        return _unless_given(end, end.moment)
    return _unless_given(end, np.maximum(end.moment - _change_along_haunch(end), 0))
