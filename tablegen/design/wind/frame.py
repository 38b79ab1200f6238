"""A regular frame, its loads, and the portal analysis. In kN and m; arrays run from the ground up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats, Index
from ...errors import InputError
from .config import FrameLoads, WindConfig, WindSpeed

# Factors on dead load, imposed load, wind and notional force (UTM report, 4.2).
COMBINATIONS = {
    "1.4 dead + 1.6 imposed + notional": (1.4, 1.6, 0.0, 1.0),
    "1.2 (dead + imposed + wind)": (1.2, 1.2, 1.2, 0.0),
    "1.4 (dead + wind)": (1.4, 0.0, 1.4, 0.0),
}
DEAD, IMPOSED, WIND, NOTIONAL = np.array(list(COMBINATIONS.values())).T[:, :, None]


def wind_pressure(wind: WindSpeed, terrain: Floats) -> Floats:
    """Net pressure on the building, kN/m² (BS 6399-2 2.1.2, 2.1.3.6 and 2.2.2)."""
    speed = wind.basic_speed * wind.Sa * wind.Sd * wind.Ss * wind.Sp * terrain
    return 0.85 * 0.613 * speed**2 * wind.Cp * wind.Ca * (1 + wind.Cr) / 1e3


def reference_heights(levels: Floats, breadth: float | None) -> Floats:
    """For each floor, the top of the highest part of the building that loads it, m (BS 6399-2 2.2.3.2).

    A building no higher than it is broad is one part. With no breadth given it is taken as such, which is safe.
    """
    height = levels[-1]
    if breadth is None or height <= breadth:
        return np.full(len(levels), height)
    reach = np.append((levels[:-1] + levels[1:]) / 2, height)
    return np.where(reach <= breadth, breadth, np.where(reach > height - breadth, height, reach))


def _at_heights(key: str, bands: list[list[float]], levels: Floats) -> Floats:
    tops, values = np.array(sorted(bands)).T
    if levels[-1] > tops[-1] + 1e-9:
        raise InputError(f"loads: {key} stops at {tops[-1]:g} m, but the frame is {levels[-1]:g} m high")
    return values[np.searchsorted(tops, levels - 1e-9)]


def from_above(values: Floats) -> Floats:
    """Each storey's total of its own floor and those over it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def one_up(values: Floats) -> Floats:
    """For each storey, the value of the storey above; zero over the roof."""
    return np.concatenate([values[..., 1:], np.zeros_like(values[..., :1])], axis=-1)


def one_down(values: Floats) -> Floats:
    """For each storey, the value of the storey below; zero under the lowest."""
    return np.concatenate([np.zeros_like(values[..., :1]), values[..., :-1]], axis=-1)


@dataclass(frozen=True)
class PortalForces:
    """Each storey's forces under lateral load, in kN and kNm.

    Each bay is a portal with hinges at mid-height and mid-span (UTM report, 4.3.1).
    """

    shear: Floats
    outer_moment: Floats  # an inner column takes twice this
    beam_moment: Floats
    beam_shear: Floats
    outer_axial: Floats


@dataclass(frozen=True)
class WindFrame:
    """One regular unbraced frame and its loads, before it has sections."""

    config: WindConfig
    bays: int
    storeys: int
    span: float
    loads: FrameLoads

    @cached_property
    def heights(self) -> Floats:
        """Each storey's height, m."""
        return np.array([self.config.ground_height] + [self.config.storey_height] * (self.storeys - 1))

    @cached_property
    def tiers(self) -> Index:
        """For each storey, which length of column it belongs to."""
        return np.arange(self.storeys) // self.config.splice_every

    def _on_beams(self, floor: float, roof: float) -> Floats:
        return self.config.frame_spacing * np.array([floor] * (self.storeys - 1) + [roof])

    @cached_property
    def dead(self) -> Floats:
        """Unfactored dead load on each floor's beams, kN/m."""
        return self._on_beams(self.loads.floor_dead, self.loads.roof_dead)

    @cached_property
    def imposed(self) -> Floats:
        """Unfactored imposed load on each floor's beams, kN/m."""
        return self._on_beams(self.loads.floor_imposed, self.loads.roof_imposed)

    @cached_property
    def pressures(self) -> Floats:
        """Wind pressure at each floor, kN/m². Given pressures are taken at the floor's own level, as in the report."""
        levels = np.cumsum(self.heights)
        wind = self.loads.wind
        if wind:
            return wind_pressure(wind, _at_heights("wind.Sb", wind.Sb, reference_heights(levels, wind.breadth)))
        return _at_heights("pressures", self.loads.pressures or [], levels)

    @cached_property
    def wind(self) -> Floats:
        """Unfactored wind force at each floor, kN, from half of the storey above and half of that below."""
        return self.pressures * self.config.frame_spacing * (self.heights + one_up(self.heights)) / 2

    @cached_property
    def wind_by_bands(self) -> Floats:
        """The same, with any given pressures summed over the height that loads each floor."""
        if not self.loads.pressures:
            return self.wind
        tops, pressures = np.array(sorted(self.loads.pressures)).T
        levels = np.cumsum(self.heights)
        edges = np.append(levels - self.heights / 2, levels[-1])
        summed = np.append(0, np.cumsum(np.diff(tops, prepend=0) * pressures))
        return self.config.frame_spacing * np.diff(np.interp(edges, np.append(0, tops), summed))

    @cached_property
    def notional(self) -> Floats:
        """Notional horizontal force at each floor, kN: 0.5% of its factored load (BS 5950-1 2.4.2.4)."""
        return 0.005 * (1.4 * self.dead + 1.6 * self.imposed) * self.bays * self.span

    def portal(self, forces: Floats) -> PortalForces:
        """The members' forces by the portal method, under those horizontal forces at the floors in kN."""
        shear = from_above(forces)
        column = shear / (2 * self.bays) * self.heights / 2
        beam = column + one_up(column)
        return PortalForces(shear, column, beam, 2 * beam / self.span, from_above(2 * beam / self.span))

    @cached_property
    def gravity(self) -> Floats:
        """Factored load on the beams, kN/m, as (combination, floor)."""
        return DEAD * self.dead + IMPOSED * self.imposed

    @cached_property
    def lateral(self) -> PortalForces:
        """The members' forces under the factored wind and notional forces, as (combination, storey)."""
        return self.portal(WIND * self.wind + NOTIONAL * self.notional)

    @cached_property
    def end_shear(self) -> Floats:
        """Factored shear at the beams' ends from gravity and sway together, kN, as (combination, floor)."""
        return self.gravity * self.span / 2 + self.lateral.beam_shear

    def outside_study(self) -> list[str]:
        """A warning for each way in which the frame leaves the range of the report's tables 4.1 to 4.4."""
        config, loads = self.config, self.loads
        ranges: list[tuple[str, float, float, float]] = [
            ("bays", self.bays, 2, 4),
            ("storeys", self.storeys, 2, 8),
            ("span", self.span, 6, 9),
            ("frame_spacing", config.frame_spacing, 6, 6),
            ("ground_height", config.ground_height, 5, 5),
            ("storey_height", config.storey_height, 4, 4),
            ("floor_dead", loads.floor_dead, 3.5, 5),
            ("floor_imposed", loads.floor_imposed, 4, 7.5),
            ("roof_dead", loads.roof_dead, 3.75, 4),
            ("roof_imposed", loads.roof_imposed, 1.5, 1.5),
            ("the greatest wind pressure", round(self.pressures.max(), 2), 0.46, 1.64),
        ]
        if loads.wind:
            ranges.append(("basic_speed", loads.wind.basic_speed, 20, 28))
        return [
            f"Outside the UTM report's study: {name} is {value:g}, "
            f"and it covers {low:g}{f' to {high:g}' if high > low else ' only'}."
            for name, value, low, high in ranges
            if not low <= value <= high
        ]
