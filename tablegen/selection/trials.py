"""Trying many connections on many loaded joints at once, with a cheap bound to spare the hopeless ones."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..joint.case import Case
from ..joint.demands import Demands, demands_of, end_of, face_of
from ..joint.rating import Rating, rate
from ..methods.assessment import assess, compression_limit, quietly
from ..methods.base import Method
from ..methods.geometry import beam_end
from ..methods.loads import about_flange
from ..methods.rows import Component, cut_to, moment
from ..parts.connection import Connection
from ..parts.detailing import Rule
from ..parts.stock import Stock
from ..working import Array
from .remedies import Remedy
from .stock_plates import pick

_AT_ONCE = 20_000  # load cases; it bounds the working arrays
_MORRIS_COLUMN = 300.0  # the least depth that has room for one, mm


@dataclass(frozen=True)
class Wanted:
    """What a joint must have besides strength."""

    least_stiffness: float | None = None  # kNm/rad
    rotation_capacity: bool = False
    full_strength: bool = False

    def __bool__(self) -> bool:
        return bool(self.least_stiffness or self.rotation_capacity or self.full_strength)


class Trials:
    """For joints that each have one or more load cases. A connection's arrays run along with `joints`."""

    def __init__(self, method: Method, joints: Sequence[Sequence[Case]], template: Connection, wanted: Wanted) -> None:
        self.method, self.joints, self.template, self.wanted = method, joints, template, wanted
        self.counts = np.array([len(cases) for cases in joints])
        self.starts = np.cumsum(self.counts) - self.counts
        self.demands = demands_of(method, [case for cases in joints for case in cases], template.framing.at_top)
        self.first = self.demands[self.starts]
        self.serial_depth = np.array([cases[0].beam.serial_depth for cases in joints])
        self.pulled = self.demands.sags if template.framing.turned else self.demands.hogs  # on the tension rows
        below = self.demands.hogs if template.framing.turned else self.demands.sags
        self.pulled_below = self.any_case(below | self._may_open_other_flange())

    def _may_open_other_flange(self) -> Array:
        """For each case, whether its tension might put the compression flange in tension too, on any plate."""
        end = end_of(self.method, self.template, self.demands)
        if self.template.framing.spliced:
            return (self.demands.axial < 0) | (self.demands.moment < -end.thrusts[0] * end.depth)
        return self.demands.moment < -end.thrusts[0] * end.depth

    def beam_utilisation(self) -> Array:
        """For each joint, the greatest utilisation of its beam's own section."""
        usage = rate(self.method, self.template, self.demands, classes=False).beam_utilisation
        return np.maximum.reduceat(usage, self.starts)

    def any_case(self, values: Array) -> Array:
        return np.logical_or.reduceat(values, self.starts)

    def _far_beam(self, betas: tuple[float, ...]) -> Array:
        """Any case gives the far beam's moment, or has another β than those."""
        other = self.demands.other_moment
        return self.any_case(~np.isin(self.demands.beta, betas) | (other is not None and ~np.isnan(other)))

    def suits(self, remedy: Remedy) -> Array:
        """A Morris stiffener would foul a far beam's bolts. A haunch would spoil a β worked out for like depths."""
        if remedy.example(self.template).morris:
            assert self.first.column
            return ~self._far_beam((1,)) & (self.first.column.h >= _MORRIS_COLUMN)
        return ~self._far_beam((0, 1)) | (not remedy.adds_haunch)

    def _holds_unbalanced(self, c: Connection, demands: Demands) -> Array:
        """With a haunch added on one side alone, the panel takes that side's whole force below the far beam.

        Beside the far beam it takes the difference, which is no more while the haunch is no deeper than the beam.
        """
        one_sided = rate(self.method, c, replace(demands, beta=np.ones(len(demands.beta))), classes=False)
        return (demands.beta == 1) | ((one_sided.utilisation <= 1) & (c.framing.haunch_depth <= demands.beam.h))

    def cases_of(self, joints: Array) -> tuple[Array, Array, Array]:
        """Their cases' places among the demands and among `joints`; and where each joint's cases start."""
        counts = self.counts[joints]
        starts, owner = np.cumsum(counts) - counts, np.repeat(np.arange(len(joints)), counts)
        return self.starts[joints][owner] + np.arange(len(owner)) - starts[owner], owner, starts

    def _runs(self, joints: Array) -> Iterator[tuple[slice, Array, Array, Array]]:
        """`joints` in runs of a bounded number of load cases, each with its `cases_of`."""
        step = max(_AT_ONCE // self.counts.max(), 1)
        for first in range(0, len(joints), step):
            part = slice(first, first + step)
            yield part, *self.cases_of(joints[part])

    def _batches(self, c: Connection, joints: Array) -> Iterator[tuple[slice, Connection, Demands, Array]]:
        """The same runs, with the connection and the demands of each case."""
        for part, cases, owner, starts in self._runs(joints):
            yield part, pick(c, part.start + owner), replace(self.demands[cases], joint=owner), starts

    @cached_property
    def _plastic(self) -> Array:
        return self.method.plastic_moment(self.demands.beam)

    @quietly
    def _caps(self, c: Connection, joints: Array) -> Array:
        """The most that the rows may sum to, in any case of each joint, N. It does not depend on the bolts."""
        found = np.empty(len(joints))
        for part, own, demands, starts in self._batches(c, joints):
            limits = assess(self.method, end_of(self.method, own, demands), face_of(own, demands)).compression
            # A Morris stiffener's slope does depend on them.
            limits = [limit for limit in limits if not (c.morris and limit.component == Component.PANEL_SHEAR)]
            found[part] = np.maximum.reduceat(np.broadcast_to(compression_limit(limits), demands.beta.shape), starts)
        return found

    def cap_finder(self, stock: Stock, remedy: Remedy, joints: Array) -> Callable[[Connection, Array], Array]:
        """A look-up of the compression limit as (plate, size). It goes by thickness, bottom weld and projection."""
        known: dict[tuple, Array] = {}
        thicknesses, count = np.array(stock.plate_thicknesses), len(self.joints)
        joint, size, plate = (
            axis.ravel()
            for axis in np.meshgrid(joints, range(len(remedy.sizes)), range(len(thicknesses)), indexing="ij")
        )

        def table(leg: float, projection: float) -> Array:
            if (leg, projection) not in known:
                probe = replace(
                    self.template, plate_thickness=thicknesses[plate], compression_weld=leg, projection=projection
                )
                known[leg, projection] = np.zeros((count, len(remedy.sizes), len(thicknesses)))
                caps = self._caps(remedy.apply(probe, *remedy.sizes[size].T), joint)
                known[leg, projection][joint, size, plate] = caps
            return known[leg, projection]

        def caps_of(c: Connection, own: Array) -> Array:
            caps = np.full((len(own), len(remedy.sizes)), np.inf)
            if c.reversible or c.framing.turned or self.pulled_below[own].any():
                return caps
            plates: Array = np.searchsorted(thicknesses, c.plate_thickness)
            for leg in np.unique(c.compression_weld).tolist():
                for projection in np.unique(c.projection).tolist():
                    if (alike := (c.compression_weld == leg) & (c.projection == projection)).any():
                        caps[alike] = table(leg, projection)[own[alike], :, plates[alike]]
            return caps

        return caps_of

    @quietly
    def could_carry(self, c: Connection, joints: Array, caps: Array) -> Array:
        """Whether bolts at their full strength would carry the moment, with their sum held to `caps`.

        No connection that works is lost by this bound.
        """
        found, demands = np.zeros(len(joints), bool), self.demands
        for part, cases, owner, starts in self._runs(joints):
            plates, beams = pick(c, part.start + owner), demands.beam[cases]
            end = beam_end(plates, beams, self.method.strengths, demands.shear[cases], demands.axial[cases])
            forces = cut_to([2 * self.method.bolt_tension(end, None)] * c.tension_rows, caps[part][owner])
            needed = about_flange(demands.moment[cases], end.thrusts[0], end)
            if c.framing.spliced:  # with tension at both flanges, its shear rows help
                needed = np.where(self.pulled_below[joints[part][owner]] & (end.thrusts[0] < 0), 0, needed)
            needed = np.maximum(needed, self._plastic[cases]) if self.wanted.full_strength else needed
            enough = (moment(forces, end.lever_arms) >= needed) | ~self.pulled[cases]
            found[part] = np.logical_and.reduceat(enough, starts)
        return found

    @quietly
    def shear_holds(self, c: Connection, joints: Array) -> Array:
        """Whether the bolts carry the shear of every case."""
        found = np.zeros(len(joints), bool)
        for part, plates, demands, starts in self._batches(c, joints):
            end = beam_end(plates, demands.beam, self.method.strengths, demands.shear, demands.axial)
            holds = self.method.vertical_shear(end, face_of(plates, demands)) >= end.plate_shear
            found[part] = np.logical_and.reduceat(holds, starts)
        return found

    def rated(self, c: Connection, joints: Array) -> Iterator[tuple[slice, Rating, Array, Array]]:
        """In batches: their rating, whether each case has all that is wanted, and where each joint's cases start."""
        wanted = self.wanted
        for part, own, demands, starts in self._batches(c, joints):
            rating = rate(self.method, own, demands, classes=bool(wanted.least_stiffness or wanted.rotation_capacity))
            has = np.ones(len(demands.beta), bool)
            if own.framing.haunched and not self.template.framing.haunched and (demands.beta != 1).any():
                has &= self._holds_unbalanced(own, demands)
            if own.framing.haunched and not self.template.framing.haunched:
                has &= rating.flags & Rule.OVER_COLUMN.bit == 0  # a mini-haunch takes little off the column's moment
            if wanted.least_stiffness:
                has &= rating.stiffness >= 1e6 * wanted.least_stiffness
            if wanted.rotation_capacity:
                has &= rating.ductile
            if wanted.full_strength:
                has &= rating.joint_moment >= self.method.moment_at_plate(
                    beam_end(own, demands.beam, self.method.strengths)
                )
            yield part, rating, has, starts

    def works(self, c: Connection, joints: Array, barred: int = 0, legs: Sequence[float] = ()) -> Array:
        """`barred` are the bits of detailing marks that rule a connection out. Any `legs` are all that may be made."""
        found = np.zeros(len(joints), bool)
        for part, rating, has, starts in self.rated(c, joints):
            in_stock = np.isin(list(rating.legs), legs).all(axis=0) if legs else True
            found[part] = np.logical_and.reduceat(rating.works & has & in_stock & (rating.flags & barred == 0), starts)
        return found
