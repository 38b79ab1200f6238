"""The first step of the search: listing the plates from stock that suit each joint."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Index, Mask
from ..parts.connection import Connection
from ..progress import report
from ..runs import in_runs
from .brief import Brief
from .remedies import Remedy
from .shop_habits import plate_cost
from .stock_plates import Layout, layouts, pick, standard_plates, suits, tailored
from .trials import Trials

AT_ONCE = 30_000  # candidates; it bounds the memory, whatever the size of the stock


@dataclass(frozen=True)
class Candidates:
    """Plates, each with the joint that it is to be tried on. The connection's arrays run along with `joints`."""

    connection: Connection
    joints: Index

    def __len__(self) -> int:
        return len(self.joints)

    def __getitem__(self, index: Index | Mask) -> "Candidates":
        return Candidates(pick(self.connection, index), self.joints[index])


@dataclass(frozen=True)
class _LayoutListing:
    """Which of one layout's plates suit which joints, as (joint, plate). It takes two bytes for each pair."""

    layout: Layout
    suited: Mask
    enough_bolts: Mask  # suited, and with bolts that could carry the moment


class CandidateList:
    """Every plate from stock that suits each joint, fewest bolt rows first."""

    def __init__(self, brief: Brief, trials: Trials) -> None:
        self._brief, self._trials = brief, trials
        self._by_haunch: dict[float, list[_LayoutListing]] = {}

    def for_remedy(self, remedy: Remedy, heaviest: Floats, enough_bolts: bool) -> Iterator[Candidates]:
        """The candidates that can take that strengthening, a bounded number at a time.

        Those that cost `heaviest` or more for their joint are left out; the caller may lower it between batches.
        With `enough_bolts`, so are those whose bolts could not carry the moment.
        """
        has_morris = remedy.example(self._brief.template).morris
        listings = self._listings(remedy.deepest_haunch)
        for number, listing in enumerate(listings):
            report(f"trying {remedy.name}", number / len(listings))
            listed = listing.enough_bolts if enough_bolts else listing.suited
            open_joints = np.flatnonzero(listed.any(axis=1) & (heaviest > 0))
            if not len(open_joints) or (has_morris and listing.layout.reversible):
                continue
            standard = self._standard(listing.layout)
            assert standard
            # Tailoring a plate to its beam never makes it lighter.
            least_cost = plate_cost(standard, self._trials.first.beam.h[open_joints, None])
            rows, plates = np.nonzero(listed[open_joints] & (least_cost < heaviest[open_joints, None]))
            yield from (candidates for candidates, _ in self._tailored(standard, open_joints[rows], plates))

    def _standard(self, layout: Layout) -> Connection | None:
        return standard_plates(self._trials.method, self._brief.stock, layout, self._brief.template)

    def _tailored(self, standard: Connection, joints: Index, plates: Index) -> Iterator[tuple[Candidates, Index]]:
        """Those plates with welds and rows to suit those joints, in batches, each with its plates' numbers."""
        trials = self._trials
        for some_joints, some_plates in zip(in_runs(joints, AT_ONCE), in_runs(plates, AT_ONCE), strict=True):
            beams, pulled_below = trials.first.beam[some_joints], trials.pulled_below[some_joints]
            c = tailored(trials.method, self._brief.stock, pick(standard, some_plates), beams, pulled_below)
            yield Candidates(self._brief.framed(c), some_joints), some_plates

    def _listings(self, haunch: float) -> list[_LayoutListing]:
        if haunch not in self._by_haunch:
            self._by_haunch[haunch] = list(self._list(haunch))
        return self._by_haunch[haunch]

    def _list(self, haunch: float) -> Iterator[_LayoutListing]:
        """List each layout that is of use. A `haunch` of that depth makes room for more rows."""
        trials, stock = self._trials, self._brief.stock
        beams = replace(trials.first.beam, h=trials.first.beam.h + haunch)
        wants_another_shear_row: dict[Layout, Mask] = {}
        every_layout = list(layouts(stock, reversible=bool(trials.pulled_below.any())))
        for number, layout in enumerate(every_layout):
            report("listing the plates", number / len(every_layout))
            of_use = self._joints_served_by(layout, wants_another_shear_row)
            if not of_use.any() or not (standard := self._standard(layout)):
                continue
            suited = suits(standard, stock, beams, trials.first.column, trials.serial_depth) & of_use[:, None]
            if not suited.any():
                continue
            if haunch:  # its depth is not settled yet, so the bolts cannot be judged
                enough_bolts, short_of_shear = suited, suited.any(axis=1) & (layout.shear_rows <= 2)
            else:
                enough_bolts, short_of_shear = self._judge_bolts(standard, suited)
            wants_another_shear_row[layout] = short_of_shear | trials.pulled_below
            yield _LayoutListing(layout, suited, enough_bolts)

    def _joints_served_by(self, layout: Layout, wants_another_shear_row: dict[Layout, Mask]) -> Mask:
        """A reversible plate, or a further shear row, helps only against shear or a load that pulls on it."""
        if layout.reversible:
            return self._trials.pulled_below
        usual = np.full(len(self._trials.joints), layout.shear_rows == 1)
        return wants_another_shear_row.get(replace(layout, shear_rows=layout.shear_rows - 1), usual)

    def _judge_bolts(self, standard: Connection, suited: Mask) -> tuple[Mask, Mask]:
        """Which pairs have bolts enough for the moment; and which joints have a plate that is short of shear."""
        enough_bolts, short_of_shear = np.zeros(suited.shape, bool), np.zeros(len(suited), bool)
        for candidates, plates in self._tailored(standard, *np.nonzero(suited)):
            c, joints = candidates.connection, candidates.joints
            enough_bolts[joints, plates] = self._trials.could_carry(c, joints, np.full(len(joints), np.inf))
            short_of_shear[joints[~self._trials.shear_holds(c, joints)]] = True
        return enough_bolts, short_of_shear
