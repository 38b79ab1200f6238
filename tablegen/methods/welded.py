"""A joint as it will be welded.

A larger leg shortens m. That can start the triangular limit a row higher, or shorten the web that a row pulls on,
so the joint is rated at the lesser of what it has with the legs stated and with the legs to make.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cached_property
from itertools import islice

import numpy as np

from ..parts import detailing
from ..parts.connection import Legs
from ..parts.detailing import REFUSALS, UNWELDABLE, flags_of, fouls_nuts
from ..working import Array, plain
from .assessment import Assessment, assess, quietly
from .base import Method
from .classification import Classes, Yielding, beam_plastic_moment, classify, yielding
from .geometry import BeamEnd, ColumnFace
from .welds import BRACED, UNBRACED, Needed, hinge_factor, legs_to_make

_SAME_MOMENT = 1e-3  # Nmm


def hinge_welds(joint: Assessment, overstrength: float) -> Needed:
    factor = hinge_factor(overstrength, beam_plastic_moment(joint), joint.moment)
    return joint.weld_demand.for_hinge(factor, *(("b", "braced") if overstrength == BRACED else ("u", "unbraced")))


@dataclass(frozen=True)
class Welded(Assessment):
    """One direction of bending. Its own fields are those of `stated` or of `made`, whichever is the weaker."""

    stated: Assessment
    made: Assessment  # with the last legs that fitted, where those to make would foul the nuts
    legs: Legs  # to make

    @cached_property
    @quietly
    def _for_hinge(self) -> dict[float, Needed]:
        """By the frame's overstrength factor."""
        return {overstrength: hinge_welds(self.made, overstrength) for overstrength in (BRACED, UNBRACED)}

    def hinge_legs(self, overstrength: float) -> Legs:
        return legs_to_make(self._for_hinge[overstrength], self.legs, self.end.c.reversible)

    @cached_property
    @quietly
    def yielding(self) -> Yielding:
        own = yielding(self.made)
        return own if self.made is self.stated else replace(own, shown=own.shown & yielding(self.stated).shown)

    def has_rotation_capacity(self, overstrength: float = BRACED) -> Array:
        needed = self._for_hinge[overstrength]
        strong = (plain(needed.flange) <= self.legs.flange_weld) & (plain(needed.web) <= self.legs.web_weld)
        return self.yielding.shown & strong

    @cached_property
    @quietly
    def classes(self) -> Classes:
        most = self.moment
        if self.made is not self.stated:
            most = np.maximum(most, np.maximum(plain(self.made.moment), plain(self.stated.moment)))
        return classify(self, most, self.has_rotation_capacity())

    def flags_with(self, legs: Legs, upper_pulled: Array = True, lower_pulled: Array = False) -> Array:
        """For each joint, the bits of the rules that apply when it has those legs, and those flanges in tension."""
        findings = [
            *self.findings,
            *detailing.weld_findings(self.stated.end.c, self.end.profile, legs),
            *detailing.slope_findings(self.end.c.framing, upper_pulled, lower_pulled),
        ]
        return np.broadcast_to(flags_of(findings), np.shape(plain(self.moment)))

    @cached_property
    def flags(self) -> Array:
        return self.flags_with(self.legs)

    @cached_property
    def refused(self) -> Array:
        return self.flags & REFUSALS != 0

    @property
    def unweldable(self) -> Array:
        return self.flags & UNWELDABLE != 0

    def mirrored(self, least: Legs | None = None, hinge: float | None = None) -> "Welded":
        """The same joint under the reverse moment. `least` is as for the joint the right way up."""
        if self.end.c.symmetric:
            return self
        return as_welded(self.method, *turned_over(self.stated.end, self.face), least and least.mirrored(), hinge)


def turned_over(end: BeamEnd, face: ColumnFace | None) -> tuple[BeamEnd, ColumnFace | None]:
    """The parts as the reverse moment sees them."""
    mirrored = end.mirrored()
    return mirrored, face and replace(face, c=mirrored.c)


def _legs_for(joint: Assessment, legs: Legs, hinge: float | None) -> Legs:
    c = joint.end.c
    legs = legs_to_make(joint.weld_demand.needed, legs, c.reversible)
    if hinge is None:
        return legs
    larger = legs_to_make(hinge_welds(joint, hinge), legs, c.reversible)
    return larger.where(yielding(joint).shown & ~fouls_nuts(c, joint.end.profile, larger), legs)


def _growing(stated: Assessment, legs: Legs, hinge: float | None) -> Iterator[tuple[Assessment, Legs, Array]]:
    """Larger legs change the row forces, which may call for larger legs again.

    Each step is the joint as last made, the legs that it calls for, and where it must be made again with them.
    """
    made = stated
    while True:
        legs, before = _legs_for(made, legs, hinge), made.end.c.legs
        feasible = before.where(fouls_nuts(stated.end.c, stated.end.profile, legs), legs)
        grown = feasible.exceed(before)
        yield made, legs, grown
        if not np.any(grown):
            return
        made = stated.with_legs(feasible)


def _is_weaker(made: Assessment, stated: Assessment) -> Array:
    return np.asarray(plain(made.moment) < plain(stated.moment) - _SAME_MOMENT)


def _welded(rated: Assessment, stated: Assessment, made: Assessment, legs: Legs) -> Welded:
    own = {item.name: getattr(rated, item.name) for item in fields(Assessment)}
    return Welded(**own, stated=stated, made=made, legs=legs)


@quietly
def as_welded(
    method: Method, end: BeamEnd, face: ColumnFace | None, least: Legs | None = None, hinge: float | None = None
) -> Welded:
    """Work out one direction of bending, with legs of at least `least`.

    With `hinge`, BRACED or UNBRACED, a joint that could serve as a plastic hinge gets the legs for one.
    """
    c, stated = end.c, assess(method, end, face)
    made, legs, _ = deque(_growing(stated, c.legs.at_least(least or c.legs), hinge), maxlen=1).pop()
    weaker = _is_weaker(made, stated)
    rated = (
        made if weaker.all() else stated.with_legs(made.end.c.legs.where(weaker, c.legs)) if weaker.any() else stated
    )
    return _welded(rated, stated, made, legs)


@quietly
def mostly_as_welded(method: Method, end: BeamEnd, face: ColumnFace | None, growths: int) -> tuple[Welded, Array]:
    """For a large grid, which need not all be worked again for the few joints whose legs need more `growths`.

    The mask is of those, and of any that their legs weaken. Their figures mean nothing, and must come from `as_welded`.
    """
    stated = assess(method, end, face)
    *_, (made, legs, grown) = islice(_growing(stated, end.c.legs, None), 1 + growths)
    return _welded(stated, stated, made, legs), grown | _is_weaker(made, stated)


@dataclass(frozen=True)
class _Mirror:
    """Gives a joint's mirror image, which is worked out when first asked for, since many joints never need it."""

    joint: Welded
    least: Legs | None
    hinge: float | None

    @cached_property
    def _worked(self) -> Welded:
        return self.joint.mirrored(self.least, self.hinge)

    def __call__(self) -> Welded:
        return self._worked


@dataclass(frozen=True)
class BothWays:
    """A joint with one set of legs, which suits each direction in which it bends.

    `hogging` pulls on the tension rows and `sagging` on the lower rows. At an apex those are the other way up.
    """

    hogging: Welded
    mirror: Callable[[], Welded]
    legs: Legs
    hogs: Array
    sags: Array

    @property
    def sagging(self) -> Welded:
        return self.mirror()

    @cached_property
    def flags(self) -> Array:
        return self.hogging.flags_with(self.legs, self.hogs, self.sags)


def both_ways(
    method: Method,
    end: BeamEnd,
    face: ColumnFace | None,
    hogs: Array,
    sags: Array,
    hinge: float | None = None,
    alike: Callable[[Array], Array] = lambda leg: leg,
    least: Legs | None = None,
) -> BothWays:
    """`alike` gives joints that are to be welded alike their largest leg."""
    unused = legs_to_make(Needed(0.0, 0.0), end.c.legs.at_least(least or end.c.legs), end.c.reversible)
    while True:
        hogging = as_welded(method, end, face, least, hinge)
        mirror = _Mirror(hogging, least, hinge)
        hog, sag = hogging.legs, mirror().legs.mirrored() if np.any(sags) else unused
        legs = Legs(*map(alike, hog.where(hogs, unused).at_least(sag.where(sags, unused)))).at_least(unused)
        if not np.any((hogs & legs.exceed(hog)) | (sags & legs.exceed(sag))):
            return BothWays(hogging, mirror, legs, hogs, sags)
        least = legs
