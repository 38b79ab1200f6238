"""Joints in the batches that the sweep works on at once."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..joint.figures import joint_figures, reverse_figures
from ..methods.assessment import fit_findings
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import Welded, as_welded, mostly_as_welded, turned_over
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
    figures: dict[str, Array]
    flags: Array = None


@dataclass(frozen=True)
class _Block:
    """Joints on a grid, with the row of each; NO_ROW for one that is refused."""

    end: BeamEnd
    face: ColumnFace | None
    rows: Array

    def split(self, unsettled: Array) -> tuple[Array, Array]:
        """The rows with NO_ROW for those, and a list of theirs."""
        return np.where(unsettled, NO_ROW, self.rows), self.rows[unsettled & (self.rows != NO_ROW)]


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

    def _plates_in_runs(self, most: int) -> list[Array]:
        """Plates of one thickness share their compression zone, so they go together where they fill most of a run."""
        thicknesses = np.array([entry.connection.plate_thickness for entry in self.entries])
        alike = [np.flatnonzero(thicknesses == own) for own in np.unique(thicknesses)]
        groups = alike if 2 * len(thicknesses) > most * len(alike) else [np.arange(len(thicknesses))]
        return [run for plates in groups for run in np.array_split(plates, math.ceil(len(plates) / most))]

    def _blocks(self, beams: Array) -> Iterator[tuple[Worked, _Block | None]]:
        """The joints that are refused, and the rest. On a very wide catalogue a plate takes a few beams at a time."""
        most = max(_JOINTS_AT_ONCE // math.prod(self.shape[2:]), 1)
        runs = itertools.product(self._plates_in_runs(max(most // len(beams), 1)), in_runs(beams, most))
        return itertools.starmap(self._screened, runs)

    def _screened(self, plates: Array, beams: Array) -> tuple[Worked, _Block | None]:
        """Beams and columns with no joint are spared the formulas."""
        method, (*_, width, betas) = self.plan.method, self.shape
        end, face = self._on_grid(plates, beams, np.arange(width))
        fits, shape = fit_findings(method, end, face, method.beam_strength(end.beam)), (len(plates), len(beams), width)
        refusals = np.broadcast_to(flags_of(found for found in fits if found.rule.refuses), shape)
        firsts = self.start + np.ravel_multi_index((plates[:, None, None], beams[:, None], 0, 0), self.shape)
        rows, made = firsts + betas * np.arange(width), refusals == 0
        refused = Worked(rows[~made] + np.arange(betas)[:, None], {}, refusals[~made])
        some, columns = np.flatnonzero(made.any(axis=(0, 2))), np.flatnonzero(made.any(axis=(0, 1)))
        if not some.size:
            return refused, None
        rows, made = (each.take(some, 1).take(columns, 2) for each in (rows, made))
        rows = np.where(made, rows + np.arange(betas).reshape(-1, 1, 1, 1), NO_ROW)
        return refused, _Block(*self._on_grid(plates, beams[some], columns), rows)

    @property
    def _reverse_apart(self) -> bool:
        """Whether the reverse moment is a calculation of its own, on which no other figure depends."""
        c = self.entries[0].connection
        return not (c.symmetric or c.framing.spliced)

    def _rated(self, rows: Array, joint: Welded) -> Worked:
        if not self._reverse_apart:
            return Worked(rows, joint_figures(joint, joint.mirrored()), joint.flags)
        figures, apart = joint_figures(joint, joint), reverse_figures(joint)
        return Worked(rows, {name: values for name, values in figures.items() if name not in apart}, joint.flags)

    def _mostly_forward(self, block: _Block) -> tuple[Worked, Array]:
        joint, unsettled = mostly_as_welded(self.plan.method, block.end, block.face, growths=1)
        settled, left = block.split(unsettled)
        return self._rated(settled, joint), left

    def _mostly_reversed(self, block: _Block) -> tuple[Worked, Array]:
        joint, unsettled = mostly_as_welded(self.plan.method, *turned_over(block.end, block.face), growths=0)
        settled, left = block.split(unsettled)
        return Worked(settled, reverse_figures(joint)), left

    def _forward_singly(self, rows: Array) -> Iterator[Worked]:
        for run in in_runs(rows, _SINGLY_AT_ONCE):
            parts = self._parts(*np.unravel_index(run - self.start, self.shape))
            yield self._rated(run, as_welded(self.plan.method, *parts))

    def _reversed_by_beam(self, rows: Array) -> Iterator[Worked]:
        """Under the reverse moment it is a few beams that need larger legs, on nearly every plate and column."""
        beams = np.flatnonzero(np.bincount((rows - self.start) // math.prod(self.shape[2:]) % self.shape[1]))
        for _, block in self._blocks(beams) if beams.size else ():
            if block:
                joint = as_welded(self.plan.method, *turned_over(block.end, block.face))
                yield Worked(block.rows, reverse_figures(joint))

    def work(self) -> Iterator[Worked]:
        """Each block is worked as far as most of its joints need, and what that leaves is worked in full."""
        left_forward, left_reversed = [np.array([], int)], [np.array([], int)]
        for refused, block in self._blocks(np.arange(self.shape[1])):
            yield refused
            if block:
                worked, left = self._mostly_forward(block)
                left_forward.append(left)
                yield worked
            if block and self._reverse_apart:
                worked, left = self._mostly_reversed(block)
                left_reversed.append(left)
                yield worked
        yield from self._forward_singly(np.concatenate(left_forward))
        yield from self._reversed_by_beam(np.concatenate(left_reversed))


def _but_for_plate(entry: Entry) -> tuple:
    return replace(entry.connection, plate_width=0, plate_thickness=0), entry.beams, entry.columns, entry.configurations


def batches(plan: Plan, entries: Sequence[Entry]) -> Iterator[Worked]:
    start = 0
    for _, alike in itertools.groupby(entries, _but_for_plate):
        family = _Family(plan, tuple(alike), start)
        start += math.prod(family.shape)
        yield from family.work()
