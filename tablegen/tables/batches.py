"""Joints in the batches that the sweep works on at once."""

import itertools
import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..joint.figures import Reverse, joint_figures
from ..methods.assessment import fit_findings
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import as_welded, mostly_as_welded, turned_over
from ..parts.detailing import flags_of
from ..runs import in_runs
from ..working import Array
from .plan import Entry, Plan

# Enough that NumPy, and not Python, takes the time; few enough to bound the working arrays.
_JOINTS_AT_ONCE = 180_000
_SINGLY_AT_ONCE = 20_000
NO_ROW = -1
_PLATE = ("plate_width", "plate_thickness")


@dataclass(frozen=True)
class Worked:
    """Some rows of the frame. The flags and figures broadcast to `rows`, which is NO_ROW where they mean nothing."""

    rows: Array
    flags: Array
    figures: dict[str, Array]


@dataclass(frozen=True)
class _Family:
    """Entries that differ only in the size of the plate, from row `start` of the frame."""

    plan: Plan
    entries: tuple[Entry, ...]
    start: int

    @property
    def shape(self) -> tuple[int, int, int, int]:
        """Plate, beam, column and grade, configuration: the order of the frame."""
        columns, grades, configurations = self.plan.grid(self.entries[0]).shape
        return len(self.entries), len(self.entries[0].beams), columns * grades, configurations

    def _parts(self, plates: Array, beams: Array, columns: Array, betas: Array) -> tuple[BeamEnd, ColumnFace | None]:
        """The indices broadcast together."""
        plan, entry, grid = self.plan, self.entries[0], self.plan.grid(self.entries[0])
        sizes: dict[str, Array] = {
            key: np.array([getattr(own.connection, key) for own in self.entries])[plates] for key in _PLATE
        }
        c = replace(entry.connection, **{key: own if np.ptp(own) else own.item(0) for key, own in sizes.items()})
        end = beam_end(c, plan.beam_members[np.array(entry.beams)[beams]], plan.method.strengths)
        return end, ColumnFace(c, grid.column_members[0, columns], grid.betas.ravel()[betas]) if entry.columns else None

    def _on_grid(self, plates: Array, beams: Array, columns: Array) -> tuple[BeamEnd, ColumnFace | None]:
        """Configurations come first, since NumPy is slow along a short last axis."""
        return self._parts(
            plates[:, None, None], beams[:, None], columns, np.arange(self.shape[3]).reshape(-1, 1, 1, 1)
        )

    def _block(self, plates: Array, beams: Array) -> Generator[Worked, None, Array]:
        """Returns the rows that must be worked again. Beams and columns with no joint are spared the formulas."""
        method, (*_, width, betas) = self.plan.method, self.shape
        end, face = self._on_grid(plates, beams, np.arange(width))
        fits, shape = fit_findings(method, end, face, method.beam_strength(end.beam)), (len(plates), len(beams), width)
        refusals = np.broadcast_to(flags_of(found for found in fits if found.rule.refuses), shape)
        firsts = self.start + np.ravel_multi_index((plates[:, None, None], beams[:, None], 0, 0), self.shape)
        rows, made = firsts + betas * np.arange(width), refusals == 0
        yield Worked(rows[~made] + np.arange(betas)[:, None], refusals[~made], {})
        some, columns = np.flatnonzero(made.any(axis=(0, 2))), np.flatnonzero(made.any(axis=(0, 1)))
        if not some.size:
            return np.array([], int)
        end, face = self._on_grid(plates, beams[some], columns)
        reverse = None if end.c.symmetric else Reverse.of(as_welded(method, *turned_over(end, face)))
        joint, unsettled = mostly_as_welded(method, end, face)
        rows, made = (each.take(some, 1).take(columns, 2) for each in (rows, made))
        rows = rows + np.arange(betas).reshape(-1, 1, 1, 1)
        yield Worked(np.where(made & ~unsettled, rows, NO_ROW), joint.flags, joint_figures(joint, reverse or joint))
        return rows[np.broadcast_to(made & unsettled, rows.shape)]

    def _singly(self, rows: Array) -> Worked:
        joint = as_welded(self.plan.method, *self._parts(*np.unravel_index(rows - self.start, self.shape)))
        return Worked(rows, joint.flags, joint_figures(joint, joint.mirrored()))

    def _plates_in_runs(self, most: int) -> list[Array]:
        """Plates of one thickness share their compression zone, so they go together where they fill most of a run."""
        thicknesses = np.array([entry.connection.plate_thickness for entry in self.entries])
        alike = [np.flatnonzero(thicknesses == own) for own in np.unique(thicknesses)]
        groups = alike if 2 * len(thicknesses) > most * len(alike) else [np.arange(len(thicknesses))]
        return [run for plates in groups for run in np.array_split(plates, math.ceil(len(plates) / most))]

    def work(self) -> Iterator[Worked]:
        """On a very wide catalogue one plate is taken a few beams at a time."""
        _, beams, *places = self.shape
        most = max(_JOINTS_AT_ONCE // math.prod(places), 1)
        unsettled = []
        for own in itertools.product(self._plates_in_runs(max(most // beams, 1)), in_runs(np.arange(beams), most)):
            unsettled.append((yield from self._block(*own)))
        yield from map(self._singly, in_runs(np.concatenate(unsettled), _SINGLY_AT_ONCE))


def _but_for_plate(entry: Entry) -> tuple:
    return replace(entry.connection, plate_width=0, plate_thickness=0), entry.beams, entry.columns, entry.configurations


def batches(plan: Plan, entries: Sequence[Entry]) -> Iterator[Worked]:
    start = 0
    for _, alike in itertools.groupby(entries, _but_for_plate):
        family = _Family(plan, tuple(alike), start)
        start += math.prod(family.shape)
        yield from family.work()
