"""A regular frame, its loads, and the portal analysis. In kN and m; arrays run from the ground up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...working import Array
from .config import Config, Loads, Speed

# Factors on dead load, imposed load, wind and notional force (UTM report, 4.2).
COMBINATIONS = {
    "1.4 dead + 1.6 imposed + notional": (1.4, 1.6, 0.0, 1.0),
    "1.2 (dead + imposed + wind)": (1.2, 1.2, 1.2, 0.0),
    "1.4 (dead + wind)": (1.4, 0.0, 1.4, 0.0),
}
DEAD, IMPOSED, WIND, NOTIONAL = np.array(list(COMBINATIONS.values())).T[:, :, None]


def wind_pressure(wind: Speed, terrain: Array) -> Array:
    """Net pressure on the building, kN/m² (BS 6399-2 2.1.2, 2.1.3.6 and 2.2.2)."""
    speed = wind.basic_speed * wind.Sa * wind.Sd * wind.Ss * wind.Sp * terrain
    return 0.85 * 0.613 * speed**2 * wind.Cp * wind.Ca * (1 + wind.Cr) / 1e3


def reference_heights(levels: Array, breadth: float | None) -> Array:
    """For each floor, the top of the highest part of the building that loads it, m (BS 6399-2 2.2.3.2).

    A building no higher than it is broad is one part. With no breadth given it is taken as such, which is safe.
    """
    height = levels[-1]
    if breadth is None or height <= breadth:
        return np.full(len(levels), height)
    reach = np.append((levels[:-1] + levels[1:]) / 2, height)
    return np.where(reach <= breadth, breadth, np.where(reach > height - breadth, height, reach))


def _at_heights(key: str, bands: list[list[float]], levels: Array) -> Array:
    tops, values = np.array(sorted(bands)).T
    if levels[-1] > tops[-1] + 1e-9:
        raise InputError(f"loads: {key} stops at {tops[-1]:g} m, but the frame is {levels[-1]:g} m high")
    return values[np.searchsorted(tops, levels - 1e-9)]


def from_above(values: Array) -> Array:
    """Each storey's total of its own floor and those over it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def one_up(values: Array) -> Array:
    """Each storey's neighbour above; nothing over the roof."""
    return np.concatenate([values[..., 1:], np.zeros_like(values[..., :1])], axis=-1)


def one_down(values: Array) -> Array:
    return np.concatenate([np.zeros_like(values[..., :1]), values[..., :-1]], axis=-1)


@dataclass(frozen=True)
class Portal:
    """Each bay is a portal with hinges at mid-height and mid-span (UTM report, 4.3.1)."""

    shear: Array
    outer_moment: Array  # an inner column takes twice this
    beam_moment: Array
    beam_shear: Array
    outer_axial: Array


@dataclass(frozen=True)
class Frame:
    config: Config
    bays: int
    storeys: int
    span: float
    loads: Loads

    @cached_property
    def heights(self) -> Array:
        return np.array([self.config.ground_height] + [self.config.storey_height] * (self.storeys - 1))

    @cached_property
    def tiers(self) -> Array:
        """For each storey, which length of column it belongs to."""
        return np.arange(self.storeys) // self.config.splice_every

    def _on_beams(self, floor: float, roof: float) -> Array:
        return self.config.frame_spacing * np.array([floor] * (self.storeys - 1) + [roof])

    @cached_property
    def dead(self) -> Array:
        return self._on_beams(self.loads.floor_dead, self.loads.roof_dead)

    @cached_property
    def imposed(self) -> Array:
        return self._on_beams(self.loads.floor_imposed, self.loads.roof_imposed)

    @cached_property
    def pressures(self) -> Array:
        """Given pressures are taken at each floor's own level, as the report takes them."""
        levels, wind = np.cumsum(self.heights), self.loads.wind
        if wind:
            return wind_pressure(wind, _at_heights("wind.Sb", wind.Sb, reference_heights(levels, wind.breadth)))
        return _at_heights("pressures", self.loads.pressures or [], levels)

    @cached_property
    def wind(self) -> Array:
        return self.pressures * self.config.frame_spacing * (self.heights + one_up(self.heights)) / 2

    @cached_property
    def notional(self) -> Array:
        """0.5% of each floor's factored load (BS 5950-1 2.4.2.4)."""
        return 0.005 * (1.4 * self.dead + 1.6 * self.imposed) * self.bays * self.span

    def portal(self, forces: Array) -> Portal:
        shear = from_above(forces)
        column = shear / (2 * self.bays) * self.heights / 2
        beam = column + one_up(column)
        return Portal(shear, column, beam, 2 * beam / self.span, from_above(2 * beam / self.span))

    @cached_property
    def gravity(self) -> Array:
        """Factored load on the beams, as (combination, floor)."""
        return DEAD * self.dead + IMPOSED * self.imposed

    @cached_property
    def lateral(self) -> Portal:
        """Factored, as (combination, storey)."""
        return self.portal(WIND * self.wind + NOTIONAL * self.notional)

    @cached_property
    def end_shear(self) -> Array:
        return self.gravity * self.span / 2 + self.lateral.beam_shear

    def outside_study(self) -> list[str]:
        """Where the frame leaves the range of the report's tables 4.1 to 4.4."""
        config, loads = self.config, self.loads
        ranges = [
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
            *([("basic_speed", loads.wind.basic_speed, 20, 28)] if loads.wind else []),
        ]
        return [
            f"Outside the UTM report's study: {name} is {value:g}, "
            f"and it covers {low:g}{f' to {high:g}' if high > low else ' only'}."
            for name, value, low, high in ranges
            if not low <= value <= high
        ]
