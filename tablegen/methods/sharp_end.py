"""The moment in a beam at the sharp end of its haunch."""

import numpy as np

from ..arrays import Quantity
from ..working import cos, formula, plain, required
from .geometry import BeamEnd

LEAST_MEAN_SHEAR = 0.75  # along a haunch at a column, over that at the plate


def _change_along_haunch(end: BeamEnd) -> Quantity:
    """How much the moment would change from the plate to the sharp end under the whole shear, Nmm."""
    framing = end.c.framing
    return required(end.shear) * required(framing.haunch_length) / cos(framing.slope)


def _unless_given(end: BeamEnd, estimate: Quantity) -> Quantity:
    """The user's own moment at the sharp end where there is one, and otherwise the estimate."""
    given = end.given_sharp_end_moment
    return estimate if given is None else np.where(np.isnan(plain(given)), estimate, given)


@formula("M_s")
def greatest_moment(end: BeamEnd) -> Quantity:
    """Moment in the beam at the sharp end of the haunch, Nmm (our own rule, by statics).

    A hogging moment falls away from a column, under a shear that at worst halves along the haunch.
    Any other may rise, at the full shear.
    """
    if end.shear is None:
        return _unless_given(end, required(end.moment))
    change = _change_along_haunch(end)
    if end.c.framing.spliced or end.c.framing.turned:
        return _unless_given(end, required(end.moment) + change)
    return _unless_given(
        end, np.maximum(required(end.moment) - LEAST_MEAN_SHEAR * change, change - required(end.moment))
    )


@formula("M_s,min")
def least_moment(end: BeamEnd) -> Quantity:
    """Least moment that there may be at the sharp end, Nmm (our own rule, by statics).

    The less the sharp end takes of the haunch flange's force, the more is left to the haunch's web. The user's own
    moment there may be of either sign, so it can only lower this.
    """
    least = (
        required(end.moment) if end.shear is None else np.maximum(required(end.moment) - _change_along_haunch(end), 0)
    )
    return np.minimum(least, _unless_given(end, least))


def moment_at_plate(end: BeamEnd, at_sharp_end: Quantity) -> Quantity:
    """The moment at the plate for which `greatest_moment` is `at_sharp_end`, Nmm. Infinite where the user gives it."""
    change = 0.0 if end.shear is None else plain(_change_along_haunch(end))
    rises = end.c.framing.spliced or end.c.framing.turned
    moment = np.maximum(at_sharp_end - change, 0) if rises else at_sharp_end + LEAST_MEAN_SHEAR * change
    given = end.given_sharp_end_moment
    return moment if given is None else np.where(np.isnan(plain(given)), moment, np.inf)
