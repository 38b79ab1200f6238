"""Joints in the batches that the sweep works on at once."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..joint.figures import joint_figures
from ..methods.assessment import fit_findings
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import as_welded
from ..parts.detailing import flags_of
from ..working import Array
from .plan import Entry, Plan

# Enough that NumPy, and not Python, takes the time; few enough to bound the working arrays.
_JOINTS_AT_ONCE = 120_000
_PLATE = ("plate_width", "plate_thickness")


@dataclass(frozen=True)
class Worked:
    """A batch's joints, in the order of the frame."""

    flags: Array
    figures: dict[str, Array]  # of those that can be made, and perhaps a few more; each broadcasts to `shape`
    shape: tuple[int, ...]
    places: Array  # of each joint among those; one past the last for a joint that is refused

    def fill(self, name: str, column: Array, blank: float) -> None:
        if name not in self.figures:
            column[:] = blank
            return
        values = np.empty(math.prod(self.shape) + 1, column.dtype)
        values[:-1].reshape(self.shape)[...], values[-1] = self.figures[name], blank
        values.take(self.places, out=column, mode="clip")


@dataclass(frozen=True)
class Batch:
    """Entries that differ only in the size of the plate. Arrays are (configuration, plate, beam, column and grade)."""

    plan: Plan
    entries: tuple[Entry, ...]

    @property
    def shape(self) -> tuple[int, int, int, int]:
        columns, grades, configurations = self.plan.grid(self.entries[0]).shape
        return configurations, len(self.entries), len(self.entries[0].beams), columns * grades

    def _parts(self, beams: Array, columns: Array) -> tuple[BeamEnd, ColumnFace | None]:
        plan, entry = self.plan, self.entries[0]
        sizes: dict[str, Array] = {
            key: np.array([getattr(own.connection, key) for own in self.entries]) for key in _PLATE
        }
        c = replace(entry.connection, **{key: own[:, None, None] for key, own in sizes.items() if np.ptp(own)})
        end = beam_end(c, plan.beam_members[np.array(entry.beams)[beams, None]], plan.method.strengths)
        grid = plan.grid(entry)
        return end, ColumnFace(c, grid.column_members[:, columns], grid.betas[:, None]) if entry.columns else None

    def work(self) -> Worked:
        """Beams and columns on which no joint can be made are spared the formulas."""
        method, shape = self.plan.method, self.shape
        end, face = self._parts(slice(None), slice(None))
        fits = fit_findings(method, end, face, method.beam_strength(end.beam))
        refusals = np.broadcast_to(flags_of(found for found in fits if found.rule.refuses), shape[1:])
        made = refusals == 0
        beams, columns = np.flatnonzero(made.any(axis=(0, 2))), np.flatnonzero(made.any(axis=(0, 1)))
        own = (*shape[:2], len(beams), len(columns))
        count, flags = math.prod(own), np.repeat(refusals, shape[0])
        places = np.full((*shape[1:], shape[0]), count)
        if not count:
            return Worked(flags, {}, own, places.ravel())
        places[:, beams[:, None], columns] = np.moveaxis(np.arange(count).reshape(own), 0, -1)
        places = np.where(flags, count, places.ravel())
        joint = as_welded(method, *self._parts(beams, columns))
        flags |= np.append(np.broadcast_to(joint.flags, own), 0)[places]
        return Worked(flags, joint_figures(joint, joint.mirrored()), own, places)


def _but_for_plate(entry: Entry) -> tuple:
    return replace(entry.connection, plate_width=0, plate_thickness=0), entry.beams, entry.columns, entry.configurations


def batches(plan: Plan, entries: Sequence[Entry]) -> Iterator[Batch]:
    """In the order of the frame. On a very wide catalogue one entry is taken a few beams at a time."""
    for _, alike in itertools.groupby(entries, _but_for_plate):
        own = tuple(alike)
        beams = own[0].beams
        most = max(_JOINTS_AT_ONCE // math.prod(plan.grid(own[0]).shape), 1)
        step = max(most // len(beams), 1)
        for first, beam in itertools.product(range(0, len(own), step), range(0, len(beams), most)):
            yield Batch(plan, tuple(replace(e, beams=beams[beam : beam + most]) for e in own[first : first + step]))
