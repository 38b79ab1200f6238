"""Joints in the batches that the sweep works on at once."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Figure, Flags, Index, Quantity
from ..joint.figures import joint_figures
from ..methods.assessment import fit_findings
from ..methods.geometry import BeamEnd, ColumnFace, beam_end
from ..methods.welded import as_welded
from ..parts.detailing import flags_of
from ..runs import in_runs
from .plan import Entry, Plan

# Enough that NumPy, and not Python, takes the time; few enough to bound the working arrays.
_JOINTS_AT_ONCE = 180_000
NO_ROW = -1


@dataclass(frozen=True)
class Batch:
    """Some rows of the frame. The flags and figures broadcast to `rows`, which is NO_ROW where they mean nothing."""

    rows: Index
    figures: dict[str, Figure]
    flags: Flags


def _along_plates(sizes: list[Quantity]) -> Quantity:
    """The sizes along the grid's axis of plates; or one number if they are all alike, which spares work."""
    return np.array(sizes)[:, None, None] if np.ptp(np.array(sizes)) else sizes[0]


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

    def _on_grid(self, plates: Index, beams: Index, columns: Index) -> tuple[BeamEnd, ColumnFace | None]:
        """Those joints, as arrays that broadcast to (configuration, plate, beam, column and grade).

        Configurations come first, since NumPy is slow along a short last axis.
        """
        plan, entry, grid = self.plan, self.entries[0], self.plan.grid(self.entries[0])
        connections = [self.entries[plate].connection for plate in plates]
        widths = _along_plates([c.plate_width for c in connections])
        thicknesses = _along_plates([c.plate_thickness for c in connections])
        c = replace(entry.connection, plate_width=widths, plate_thickness=thicknesses)
        end = beam_end(c, plan.beam_members[np.array(entry.beams)[beams, None]], plan.method.strengths)
        if not entry.columns:
            return end, None
        return end, ColumnFace(c, grid.column_members[0, columns], grid.betas.reshape(-1, 1, 1, 1))

    def _plates_in_runs(self, most: int) -> list[Index]:
        """The plates, at most so many at a time. Those of one thickness share their compression zone."""
        thicknesses = np.array([entry.connection.plate_thickness for entry in self.entries])
        alike = [np.flatnonzero(thicknesses == thickness) for thickness in np.unique(thicknesses)]
        groups = alike if 2 * len(thicknesses) > most * len(alike) else [np.arange(len(thicknesses))]
        return [run for plates in groups for run in np.array_split(plates, math.ceil(len(plates) / most))]

    def work(self) -> Iterator[Batch]:
        """Work every joint, a bounded number at a time."""
        _, beam_count, column_count, configuration_count = self.shape
        pairs_at_once = max(_JOINTS_AT_ONCE // (column_count * configuration_count), 1)  # of a plate and a beam
        for plates in self._plates_in_runs(max(pairs_at_once // beam_count, 1)):
            for beams in in_runs(np.arange(beam_count), pairs_at_once):
                yield from self._work_block(plates, beams)

    def _work_block(self, plates: Index, beams: Index) -> Iterator[Batch]:
        """First the joints that cannot be built, which get only their reasons; then the rest."""
        method, (_, _, column_count, configuration_count) = self.plan.method, self.shape
        columns, configurations = np.arange(column_count), np.arange(configuration_count).reshape(-1, 1, 1, 1)
        places = plates[:, None, None], beams[:, None], columns, configurations
        rows = self.start + np.ravel_multi_index(places, self.shape)
        end, face = self._on_grid(plates, beams, columns)
        findings = fit_findings(method, end, face, method.beam_strength(end.beam))
        refusals = np.broadcast_to(flags_of(found for found in findings if found.rule.refuses), rows.shape[1:])
        can_be_built = refusals == 0
        yield Batch(rows[:, ~can_be_built], {}, refusals[~can_be_built])
        if not can_be_built.any():
            return
        # Beams and columns that have no joint at all are spared the formulas.
        some_beams, some_columns = can_be_built.any(axis=(0, 2)), can_be_built.any(axis=(0, 1))
        joint = as_welded(method, *self._on_grid(plates, beams[some_beams], columns[some_columns]))
        rows = np.where(can_be_built, rows, NO_ROW).compress(some_beams, axis=2).compress(some_columns, axis=3)
        yield Batch(rows, joint_figures(joint, joint.reverse), joint.flags)


def _but_for_plate(entry: Entry) -> tuple:
    return replace(entry.connection, plate_width=0, plate_thickness=0), entry.beams, entry.columns, entry.configurations


def batches(plan: Plan, entries: Sequence[Entry]) -> Iterator[Batch]:
    """A book's joints, a batch at a time, each worked as one array."""
    start = 0
    for _, alike in itertools.groupby(entries, _but_for_plate):
        family = _Family(plan, tuple(alike), start)
        start += math.prod(family.shape)
        yield from family.work()
