"""A joint as it will be welded.

A larger leg shortens m. That can start the triangular limit a row higher, or shorten the web that a row pulls on,
so the joint is rated at the lesser of what it has with the legs stated and with the legs to make.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from ..arrays import Condition, Flags, Mask, Quantity
from ..parts import detailing
from ..parts.connection import Legs
from ..parts.detailing import REFUSALS, UNWELDABLE, flags_of, fouls_nuts
from ..working import plain
from .assessment import Assessment, assess, quietly
from .base import Method
from .classification import Classes, Yielding, beam_plastic_moment, classify, yielding
from .geometry import BeamEnd, ColumnFace
from .welds import BRACED, UNBRACED, Needed, hinge_factor, legs_to_make

_SAME_MOMENT = 1e-3  # Nmm


def hinge_welds(joint: Assessment, overstrength: float) -> Needed:
    """The welds that a joint needs to act as a plastic hinge, with that overstrength."""
    factor = hinge_factor(overstrength, beam_plastic_moment(joint), joint.moment)
    return joint.weld_demand.for_hinge(factor, *(("b", "braced") if overstrength == BRACED else ("u", "unbraced")))


@dataclass(frozen=True)
class Welded(Assessment):
    """The assessment of a joint as it will be welded: that of `stated` or of `enlarged`, whichever is the weaker."""

    stated: Assessment  # with the legs that the connection states
    enlarged: Assessment  # with the legs to make; or where those would foul the nuts, with the last that fitted
    legs: Legs  # to make
    least_legs: Legs | None  # as asked of `as_welded`, and likewise `hinge`
    hinge: float | None

    @cached_property
    @quietly
    def _for_hinge(self) -> dict[float, Needed]:
        """The legs that a hinge needs, by the frame's overstrength factor."""
        return {overstrength: hinge_welds(self.enlarged, overstrength) for overstrength in (BRACED, UNBRACED)}

    def hinge_legs(self, overstrength: float) -> Legs:
        """The legs to make, if the joint is to act as a plastic hinge."""
        return legs_to_make(self._for_hinge[overstrength], self.legs, self.end.c.reversible)

    @cached_property
    @quietly
    def yielding(self) -> Yielding:
        """Which parts yield first. That is shown only if it holds with both the stated and the larger legs."""
        found = yielding(self.enlarged)
        if self.enlarged is self.stated:
            return found
        return replace(found, shown=found.shown & yielding(self.stated).shown)

    def has_rotation_capacity(self, overstrength: float = BRACED) -> Condition:
        """Whether a part yields first, and the welds are strong enough for a hinge."""
        needed = self._for_hinge[overstrength]
        strong = (plain(needed.flange) <= self.legs.flange_weld) & (plain(needed.web) <= self.legs.web_weld)
        return self.yielding.shown & strong

    @cached_property
    @quietly
    def classes(self) -> Classes:
        """The joint's classes by strength and stiffness."""
        most = self.moment
        if self.enlarged is not self.stated:
            most = np.maximum(most, np.maximum(plain(self.enlarged.moment), plain(self.stated.moment)))
        return classify(self, most, self.has_rotation_capacity())

    def flags_with(self, legs: Legs, upper_pulled: Condition = True, lower_pulled: Condition = False) -> Flags:
        """For each joint, the bits of the rules that apply when it has those legs, and those flanges in tension."""
        findings = [
            *self.findings,
            *detailing.weld_findings(self.stated.end.c, self.end.profile, legs),
            *detailing.slope_findings(self.stated.end.c, upper_pulled, lower_pulled),
        ]
        return np.broadcast_to(flags_of(findings), np.shape(plain(self.moment)))

    @cached_property
    def flags(self) -> Flags:
        """For each joint, the bits of the detailing rules that apply to it as it is made."""
        return self.flags_with(self.legs)

    @cached_property
    def refused(self) -> Mask:
        """Whether it breaks a rule that leaves it with no resistance."""
        return self.flags & REFUSALS != 0

    @property
    def unweldable(self) -> Mask:
        """Whether the legs that it needs cannot be made as fillets."""
        return self.flags & UNWELDABLE != 0

    def mirrored(self, least: Legs | None) -> "Welded":
        """The same joint under the reverse moment. `least` is as for the joint the right way up."""
        if self.end.c.symmetric:
            return self
        end = self.stated.end.mirrored()
        face = replace(self.face, c=end.c) if self.face else None
        return as_welded(self.method, end, face, least and least.mirrored(), self.hinge)

    @cached_property
    def _reverse(self) -> "Welded":
        return self.mirrored(self.least_legs)

    @property
    def reverse(self) -> "Welded":
        """The same joint under the reverse moment. It is worked out when first asked for, as many never need it."""
        return self if self.end.c.symmetric else self._reverse


def _legs_needed(joint: Assessment, legs: Legs, hinge: float | None) -> Legs:
    c = joint.end.c
    legs = legs_to_make(joint.weld_demand.needed, legs, c.reversible)
    if hinge is None:
        return legs
    larger = legs_to_make(hinge_welds(joint, hinge), legs, c.reversible)
    return larger.where(yielding(joint).shown & np.logical_not(fouls_nuts(c, joint.end.profile, larger)), legs)


def _with_legs_to_make(stated: Assessment, least: Legs, hinge: float | None) -> tuple[Assessment, Legs]:
    """The joint with the legs that it needs, and those legs. Where they would foul the nuts it keeps the last that fit.

    Larger legs change the row forces, which may call for larger legs again, so this repeats until they settle.
    """
    joint, legs = stated, least
    while True:
        legs, tried = _legs_needed(joint, legs, hinge), joint.end.c.legs
        that_fit = tried.where(fouls_nuts(stated.end.c, stated.end.profile, legs), legs)
        if not np.any(that_fit.exceed(tried)):
            return joint, legs
        joint = stated.with_legs(that_fit)


def _weaker_of(stated: Assessment, enlarged: Assessment) -> Assessment:
    """For each joint, whichever of the two has the lesser moment."""
    weakened = np.asarray(plain(enlarged.moment) < plain(stated.moment) - _SAME_MOMENT)
    if weakened.all():
        return enlarged
    if not weakened.any():
        return stated
    return stated.with_legs(enlarged.end.c.legs.where(weakened, stated.end.c.legs))


@quietly
def as_welded(
    method: Method, end: BeamEnd, face: ColumnFace | None, least: Legs | None = None, hinge: float | None = None
) -> Welded:
    """Work out one direction of bending, with legs of at least `least`.

    With `hinge`, BRACED or UNBRACED, a joint that could serve as a plastic hinge gets the legs for one.
    """
    stated = assess(method, end, face)
    enlarged, legs = _with_legs_to_make(stated, end.c.legs.at_least(least or end.c.legs), hinge)
    weaker = _weaker_of(stated, enlarged)
    resistances = {item.name: getattr(weaker, item.name) for item in fields(Assessment)}
    return Welded(**resistances, stated=stated, enlarged=enlarged, legs=legs, least_legs=least, hinge=hinge)


def welded_both_ways(
    method: Method,
    end: BeamEnd,
    face: ColumnFace | None,
    upper_pulled: Condition = True,
    lower_pulled: Condition = True,
    hinge: float | None = None,
    alike: Callable[[Quantity], Quantity] = lambda leg: leg,
    least: Legs | None = None,
) -> tuple[Welded, Legs]:
    """The joint with one set of legs that suits each flange that is pulled, and those legs.

    `upper_pulled` is for the flange by the tension rows. `alike` gives joints that are welded alike their largest leg.
    """
    unloaded = legs_to_make(Needed(0.0, 0.0), end.c.legs.at_least(least or end.c.legs), end.c.reversible)
    while True:
        joint = as_welded(method, end, face, least, hinge)
        for_upper = joint.legs
        for_lower = joint.reverse.legs.mirrored() if np.any(lower_pulled) else unloaded
        for_both = for_upper.where(upper_pulled, unloaded).at_least(for_lower.where(lower_pulled, unloaded))
        legs = Legs(*map(alike, for_both)).at_least(unloaded)
        if not np.any((upper_pulled & legs.exceed(for_upper)) | (lower_pulled & legs.exceed(for_lower))):
            return joint, legs
        least = legs
