"""Trying many connections on many loaded joints at once.

A trial is one connection on one joint, in all of that joint's load cases. The methods take the trials as two things
that run side by side: a connection whose sizes are arrays, and `joints`, the number of the joint for each.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Index, Mask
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
from ..working import required
from .ranking import beam_failure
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


@dataclass(frozen=True)
class TrialBatch:
    """Some of the trials, spread out so that each load case has a place of its own."""

    trials: slice  # which of the trials these are
    cases: Index  # each case's place among the demands of all the joints
    trial_of_case: Index  # counted from the batch's first trial
    starts: Index  # where each trial's cases start

    def connection(self, c: Connection) -> Connection:
        """The trials' connections, repeated for each of their cases."""
        return pick(c, self.trials.start + self.trial_of_case)

    def in_every_case(self, holds: Mask) -> Mask:
        """For each trial, whether that holds in all of its cases."""
        return np.logical_and.reduceat(holds, self.starts)


class Trials:
    """Joints, each with one or more load cases, on which connections are tried."""

    def __init__(self, method: Method, joints: Sequence[Sequence[Case]], template: Connection, wanted: Wanted) -> None:
        self.method, self.joints, self.template, self.wanted = method, joints, template, wanted
        self.counts = np.array([len(cases) for cases in joints])  # of each joint's load cases
        self.starts = np.cumsum(self.counts) - self.counts
        self.demands = demands_of(method, [case for cases in joints for case in cases], template.framing.at_top)
        self.first = self.demands[self.starts]  # each joint's first case, which gives its members
        self.serial_depth = np.array([cases[0].beam.serial_depth for cases in joints])
        hogs, sags = self.demands.hogs, self.demands.sags
        # For each case, whether it pulls on the tension rows. For each joint, whether any case pulls on the others.
        self.pulled = sags if template.framing.turned else hogs
        self.pulled_below = self._any_case((hogs if template.framing.turned else sags) | self._may_open_other_flange())

    def _may_open_other_flange(self) -> Mask:
        """For each case, whether its tension might put the compression flange in tension too, on any plate."""
        end = end_of(self.method, self.template, self.demands)
        opens = self.demands.moment < -end.thrusts[0] * end.depth
        return opens | (self.demands.axial < 0) if self.template.framing.spliced else opens

    def _any_case(self, holds: Mask) -> Mask:
        return np.logical_or.reduceat(holds, self.starts)

    def beam_failures(self) -> list[str]:
        """For each joint, why its beam's own section fails; empty if it does not."""
        rating = rate(self.method, self.template, self.demands, classes=False)
        of_joints = np.split(np.arange(len(rating.beam_utilisation)), self.starts[1:])
        worst = [int(cases[rating.beam_utilisation[cases].argmax()]) for cases in of_joints]
        return [beam_failure(self.template, rating, case) for case in worst]

    def _has_far_beam(self, betas: tuple[float, ...]) -> Mask:
        """For each joint, whether any case gives the far beam's moment, or has another β than those."""
        other = self.demands.other_moment
        is_named = np.array([bool(cases[0].far_side) for cases in self.joints])
        return is_named | self._any_case(~np.isin(self.demands.beta, betas) | (other is not None and ~np.isnan(other)))

    def can_take(self, remedy: Remedy) -> Mask:
        """Which joints can take that kind of strengthening.

        A Morris stiffener would foul a far beam's bolts. A haunch would spoil a β worked out for like depths.
        """
        if remedy.example(self.template).morris:
            assert self.first.column
            return ~self._has_far_beam((1,)) & (self.first.column.h >= _MORRIS_COLUMN)
        return ~self._has_far_beam((0, 1)) | (not remedy.adds_haunch)

    def _batches(self, joints: Index) -> Iterator[TrialBatch]:
        """The trials in batches of a bounded number of load cases."""
        step = max(_AT_ONCE // self.counts.max(), 1)
        for first in range(0, len(joints), step):
            some = joints[first : first + step]
            counts = self.counts[some]
            starts, trial = np.cumsum(counts) - counts, np.repeat(np.arange(len(some)), counts)
            cases = self.starts[some][trial] + np.arange(len(trial)) - starts[trial]
            yield TrialBatch(slice(first, first + step), cases, trial, starts)

    def _demands(self, batch: TrialBatch) -> Demands:
        return replace(self.demands[batch.cases], joint=batch.trial_of_case)

    @cached_property
    def _plastic_moments(self) -> Floats:
        return np.asarray(self.method.plastic_moment(self.demands.beam))

    @quietly
    def compression_limits(self, c: Connection, joints: Index) -> Floats:
        """For each trial, the most that the rows may sum to in any case, N. It does not depend on the bolts."""
        found = np.empty(len(joints))
        for batch in self._batches(joints):
            plates, demands = batch.connection(c), self._demands(batch)
            limits = assess(self.method, end_of(self.method, plates, demands), face_of(plates, demands)).compression
            # A Morris stiffener's slope does depend on the bolts, so its limit is left out.
            limits = [limit for limit in limits if not (c.morris and limit.component == Component.PANEL_SHEAR)]
            least = np.broadcast_to(compression_limit(limits), demands.beta.shape)
            found[batch.trials] = np.maximum.reduceat(least, batch.starts)
        return found

    @quietly
    def could_carry(self, c: Connection, joints: Index, limits: Floats) -> Mask:
        """For each trial, whether bolts at full strength would carry the moment, with their sum held to `limits`.

        This is the search's bound: it is cheap, and no connection that works fails it.
        """
        found, demands = np.zeros(len(joints), bool), self.demands
        for batch in self._batches(joints):
            cases, trials = batch.cases, batch.trials.start + batch.trial_of_case
            end = beam_end(
                pick(c, trials), demands.beam[cases], self.method.strengths, demands.shear[cases], demands.axial[cases]
            )
            forces = cut_to([2 * self.method.bolt_tension(end, None)] * c.tension_rows, limits[trials])
            needed = about_flange(demands.moment[cases], end.thrusts[0], end)
            if c.framing.spliced:  # with tension at both flanges, its shear rows help
                needed = np.where(self.pulled_below[joints[trials]] & (end.thrusts[0] < 0), 0, needed)
            if self.wanted.full_strength:
                needed = np.maximum(needed, self._plastic_moments[cases])
            found[batch.trials] = batch.in_every_case((moment(forces, end.lever_arms) >= needed) | ~self.pulled[cases])
        return found

    @quietly
    def shear_holds(self, c: Connection, joints: Index) -> Mask:
        """For each trial, whether the bolts carry the shear of every case."""
        found = np.zeros(len(joints), bool)
        for batch in self._batches(joints):
            plates, demands = batch.connection(c), self._demands(batch)
            end = beam_end(plates, demands.beam, self.method.strengths, demands.shear, demands.axial)
            holds = self.method.vertical_shear(end, face_of(plates, demands)) >= required(end.plate_shear)
            found[batch.trials] = batch.in_every_case(np.asarray(holds))
        return found

    def _holds_unbalanced(self, c: Connection, demands: Demands) -> Mask:
        """Whether the panel holds where a haunch is added on one side of a two-sided joint.

        Below the far beam it takes the haunched side's whole force. Beside the far beam it takes the difference,
        which is no more while the haunch is no deeper than the beam.
        """
        one_sided = rate(self.method, c, replace(demands, beta=np.ones(len(demands.beta))), classes=False)
        return (demands.beta == 1) | (
            (one_sided.utilisation <= 1) & (required(c.framing.haunch_depth) <= demands.beam.h)
        )

    def _acceptable(self, c: Connection, demands: Demands, rating: Rating) -> Mask:
        """For each case, whether it has all that is asked of it besides strength."""
        wanted, acceptable = self.wanted, rating.stiff_enough.copy()
        if c.framing.haunched and not self.template.framing.haunched:
            acceptable &= rating.flags & Rule.OVER_COLUMN.bit == 0  # a mini-haunch takes little off the column
            if (demands.beta != 1).any():
                acceptable &= self._holds_unbalanced(c, demands)
        if wanted.least_stiffness:
            acceptable &= rating.stiffness >= 1e6 * wanted.least_stiffness
        if wanted.rotation_capacity:
            acceptable &= rating.ductile
        if wanted.full_strength:
            end = beam_end(c, demands.beam, self.method.strengths)
            acceptable &= rating.joint_moment >= self.method.moment_at_plate(end)
        return acceptable

    def rated(self, c: Connection, joints: Index) -> Iterator[tuple[TrialBatch, Rating, Mask]]:
        """The trials rated in full, a batch at a time, with whether each case has all that is wanted."""
        classes = bool(self.wanted.least_stiffness or self.wanted.rotation_capacity)
        for batch in self._batches(joints):
            plates, demands = batch.connection(c), self._demands(batch)
            rating = rate(self.method, plates, demands, classes=classes)
            yield batch, rating, self._acceptable(plates, demands, rating)

    def works(self, c: Connection, joints: Index, barred: int = 0, legs: Sequence[float] = ()) -> Mask:
        """For each trial, whether the connection passes in every case.

        `barred` are the bits of detailing marks that rule it out. If `legs` are given, no other weld may be needed.
        """
        found = np.zeros(len(joints), bool)
        for batch, rating, acceptable in self.rated(c, joints):
            passes = rating.works & acceptable & (rating.flags & barred == 0)
            if legs:
                passes &= np.isin(np.array(list(rating.legs)), legs).all(axis=0)
            found[batch.trials] = batch.in_every_case(passes)
        return found
