"""The lightest sections that pass the member checks, the sway limit and the joints."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Floats, Index
from ...errors import InputError
from ...parts.sections import Section
from ...working import required
from .frame import WindFrame
from .member_checks import check_beams, check_columns
from .sway import wood_sway

# kg for each unit of broken limit. Raising it by steps lets the search cross from light frames to sound ones.
_PENALTIES: tuple[float, ...] = (3e2, 1e3, 3e3, 1e4, 1e5, 1e8)


@dataclass(frozen=True)
class FrameSections:
    """A frame's beam, outer column and inner column for each storey, from the ground up."""

    beams: list[Section]
    outer: list[Section]
    inner: list[Section]

    def of(self, name: str) -> list[Floats]:
        """That property of the beams, the outer columns and the inner columns, each as an array by storey."""
        return [np.array([getattr(section, name) for section in part]) for part in (self.beams, self.outer, self.inner)]


def inertia_name(frame: WindFrame) -> str:
    """The name of the columns' second moment of area in the frame's plane."""
    return "iy" if frame.config.axis == "major" else "iz"


def steel_mass(frame: WindFrame, beams: Floats, outer: Floats, inner: Floats) -> Floats:
    """The mass of a frame's members, kg, from their masses per metre as (…, storey)."""
    return (frame.bays * frame.span * beams + frame.heights * (2 * outer + (frame.bays - 1) * inner)).sum(axis=-1)


def efficient(beams: Sequence[Section]) -> list[Section]:
    """The beams that no lighter beam of the same or a narrower width beats in both stiffness and strength."""

    def beats(a: Section, b: Section) -> bool:
        return a.mass < b.mass and a.iy >= b.iy and a.wpl_y >= b.wpl_y and a.b <= max(b.b, 200)

    return [beam for beam in beams if not any(beats(other, beam) for other in beams)]


@dataclass(frozen=True)
class SectionSearch:
    """The search for a frame's lightest sections.

    A design is a row of indices: a beam for each floor, then outer and inner columns for each tier.
    """

    frame: WindFrame
    beams: list[Section]
    columns: list[Section]
    grade: str
    amplification: Floats  # on Wood's sway, for each storey
    joint_quality: Index | None = None  # as in `joints.FrameJoints`

    def amplified(self, amplification: Floats) -> "SectionSearch":
        """The same search with other factors on Wood's sway.

        It keeps what has been worked out of the sections and joints, which does not depend on them.
        """
        search = replace(self, amplification=amplification)
        for name in ("_options", "_properties", "_joint_shortfall"):
            if name in vars(self):  # where `cached_property` keeps its value
                vars(search)[name] = vars(self)[name]
        return search

    @cached_property
    def _options(self) -> list[Index]:
        """For each variable, the sections that pass their own checks."""
        frame = self.frame
        passing = list((check_beams(frame, self.beams, self.grade).utilisation <= 1).T)
        for outer in (True, False):
            sound = check_columns(frame, self.columns, self.grade, outer).utilisation <= 1
            if frame.bays == 1 and not outer:
                sound = np.broadcast_to(np.arange(len(self.columns))[:, None] == 0, sound.shape)
            passing += [sound[:, frame.tiers == tier].all(axis=1) for tier in np.unique(frame.tiers)]
        for variable, mask in enumerate(passing):
            if not mask.any():
                part = f"beam for floor {variable + 1}" if variable < frame.storeys else "column"
                raise InputError(
                    f"no {part} in the catalogue passes its checks; lighten the loads or widen the catalogue"
                )
        return [np.flatnonzero(mask) for mask in passing]

    @cached_property
    def _properties(self) -> dict[str, Floats]:
        names = {"mass": "mass", "depth": "serial_depth", "inertia": inertia_name(self.frame)}
        of_columns = {key: np.array([getattr(column, name) for column in self.columns]) for key, name in names.items()}
        return of_columns | {
            f"beam {name}": np.array([getattr(beam, name) for beam in self.beams]) for name in ("mass", "iy")
        }

    def _split(self, designs: Index) -> tuple[Index, Index, Index]:
        storeys, tiers = self.frame.storeys, self.frame.tiers
        return (designs[..., :storeys], designs[..., storeys + tiers], designs[..., storeys + tiers[-1] + 1 + tiers])

    @cached_property
    def _joint_shortfall(self) -> Floats:
        """How far each pair falls short of the best that any sound pair reaches at that joint."""
        quality = required(self.joint_quality)
        shortfall = np.zeros(quality.shape)
        beams, *columns = self._split(np.arange(len(self._options)))
        for position, floor in itertools.product(range(min(self.frame.bays, 2)), range(self.frame.storeys)):
            sound = np.ix_(self._options[beams[floor]], self._options[columns[position][floor]])
            shortfall[position, floor] = quality[position, floor][sound].max() - quality[position, floor]
        return shortfall

    def _cost(self, designs: Index, penalty: float) -> Floats:
        frame = self.frame
        properties = self._properties
        beams, outer, inner = self._split(designs)
        sway = self.amplification * wood_sway(
            frame, properties["beam iy"][beams], properties["inertia"][outer], properties["inertia"][inner]
        )
        broken = 10 * np.maximum(sway / (1e3 * frame.heights / frame.config.sway_limit) - 1, 0).sum(axis=-1)
        for position, column in enumerate((outer, inner)):
            # No column may be heavier or deeper than the one that it stands on.
            broken += sum((np.diff(properties[key][column]) > 0).sum(axis=-1) for key in ("mass", "depth"))
            if self.joint_quality is not None:
                broken += self._joint_shortfall[position, np.arange(frame.storeys), beams, column].sum(axis=-1)
        return (
            steel_mass(frame, properties["beam mass"][beams], properties["mass"][outer], properties["mass"][inner])
            + penalty * broken
        )

    def _neighbours(self) -> list[tuple[int, int]]:
        """Pairs of variables near enough in the frame to trade against each other."""
        storeys, tiers = self.frame.storeys, self.frame.tiers
        levels = [[floor] for floor in range(storeys)]
        levels += 2 * [np.flatnonzero(tiers == tier).tolist() for tier in np.unique(tiers)]
        pairs = itertools.combinations(range(len(levels)), 2)
        return [(a, b) for a, b in pairs if min(abs(x - y) for x in levels[a] for y in levels[b]) <= 1]

    def _descend(self, design: Index, penalty: float) -> Index:
        """Try every pair of sections for each pair of neighbours, until no such change helps."""
        cost = self._cost(design, penalty)
        improved = True
        while improved:
            improved = False
            for a, b in self._neighbours():
                first, second = (grid.ravel() for grid in np.meshgrid(self._options[a], self._options[b]))
                trials = np.tile(design, (first.size, 1))
                trials[:, a], trials[:, b] = first, second
                costs = self._cost(trials, penalty)
                if costs.min() < cost - 1e-6:
                    design, cost = trials[costs.argmin()], costs.min()
                    improved = True
        return design

    def _design_of(self, choice: FrameSections) -> Index:
        firsts = np.unique(self.frame.tiers, return_index=True)[1]
        columns = [self.columns.index(line[storey]) for line in (choice.outer, choice.inner) for storey in firsts]
        return np.array([*map(self.beams.index, choice.beams), *columns])

    def lightest(self, near: FrameSections | None = None) -> FrameSections:
        """The lightest sections that a local search finds: good, but not proven best.

        It starts from `near`, or else from both the lightest and the heaviest sections.
        """
        found = []
        if near:
            starts = [(self._design_of(near), _PENALTIES[2:])]
        else:
            lightest = np.array([options[0] for options in self._options])
            heaviest = np.array([options[-1] for options in self._options])
            starts = [(lightest, _PENALTIES), (heaviest, _PENALTIES[2:])]
        for design, penalties in starts:
            for penalty in penalties:
                design = self._descend(design, penalty)
            found.append(design)
        beams, outer, inner = self._split(min(found, key=lambda design: self._cost(design, _PENALTIES[-1])))
        return FrameSections(
            [self.beams[i] for i in beams], [self.columns[i] for i in outer], [self.columns[i] for i in inner]
        )
