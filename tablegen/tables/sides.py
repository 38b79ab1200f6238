"""The beam-side and column-side tables of one connection.

A reader takes, for each row, the lesser of the beam side's force and the column side's. The column
side prints the least force that any listed beam is cut to, so no row can come out above its exact
value, and nor can the moment.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..arrays import Condition, Figure, Flags, Floats, Mask, Quantity
from ..joint.figures import COMPONENTS, row_figures
from ..methods.assessment import assess
from ..methods.geometry import column_run
from ..methods.rows import Component
from ..methods.welded import Welded, as_welded, welded_both_ways
from ..methods.welds import BRACED, UNBRACED
from ..parts.connection import Legs
from ..parts.detailing import REFUSALS, Rule, flags_of
from ..rounding import round_up
from ..working import least
from .columns import categories, notes
from .plan import PLACE_KEYS, Entry, Plan
from .roof import has_roof, roof_factors
from .sweep import assess_grid, grid_of

_SAME = 1e-3  # N
_COLUMN_RULES = sum(rule.bit for rule in Rule if rule.part == "column")
_STRONGER = Rule.STRONGER_IN_BENDING.bit | Rule.STRONGER_IN_SHEAR.bit | Rule.OVER_COLUMN.bit
_ON_ANY_COLUMN = sum(rule.bit for rule in Rule if rule.part == "pair" and not rule.refuses) & ~_STRONGER
# What the page says of a joint's rotation capacity.
NOT_SHOWN, WITH_HINGE_LEGS, AS_WELDED = range(3)


@dataclass(frozen=True)
class _Swept:
    """One connection over its beams, in every form that the two tables read."""

    joint: Welded
    potential: Sequence[Quantity]
    reverse_moment: Quantity
    shears: list[Quantity]  # with one shear row and with two, N; NaN where they do not fit


def _shears(plan: Plan, entry: Entry, on_columns: bool) -> list[Quantity]:
    def shear_with(rows: int) -> Quantity:
        if entry.connection.reversible:
            return np.nan
        changed = replace(entry, connection=replace(entry.connection, shear_rows=rows))
        joint = assess(plan.method, *grid_of(plan, changed, on_columns))
        return np.where(flags_of(joint.findings) & REFUSALS, np.nan, joint.shear)

    return [shear_with(1), shear_with(2)]


def largest(legs: Quantity, among: Condition) -> Floats:
    """For each beam, the largest value over its columns and configurations."""
    chosen = np.where(among, legs, 0)
    return chosen.reshape(-1, *chosen.shape[-2:]).max(axis=(0, 2))[:, None]


def _hinge_legs(joint: Welded, overstrength: float) -> Legs:
    """Zero for a beam that has a plastic hinge on no column."""
    return Legs(*(largest(leg, joint.yielding.shown & ~joint.refused) for leg in joint.hinge_legs(overstrength)))


def sides(plan: Plan, entry: Entry) -> tuple[pd.DataFrame, pd.DataFrame | None, pd.DataFrame]:
    """The beam side, the column side if there is a column, and each joint as the pages print it.

    The beam side gives one set of legs for every column and either moment. A joint that needs less than those
    may be weaker for having them, and the pages then print that lesser moment.
    """
    method, exact = plan.method, assess_grid(plan, entry)
    grid, count = plan.grid(entry), len(entry.beams)
    end, face, built, on_columns_legs = exact.stated.end, exact.face, ~exact.refused, None
    while True:
        alone, legs = welded_both_ways(method, end, None, least=on_columns_legs)
        printed, on_columns_legs = welded_both_ways(method, end, face, alike=partial(largest, among=built), least=legs)
        if not np.any(on_columns_legs.exceed(legs)):
            break
    weaker = printed.moment < exact.moment
    potential = [np.where(weaker, *both) for both in zip(printed.rows.potential, exact.rows.potential, strict=True)]
    reverse = np.minimum(printed.reverse.moment, exact.reverse.moment)
    on_columns = _Swept(exact, potential, reverse, _shears(plan, entry, on_columns=True))
    side = _Swept(alone, [], alone.reverse.moment, _shears(plan, entry, on_columns=False))

    hinges = {frame: _hinge_legs(printed, frame) for frame in (BRACED, UNBRACED)}
    moment = np.minimum(printed.moment, exact.moment)
    rotation = np.where(printed.has_rotation_capacity() & exact.has_rotation_capacity(), AS_WELDED, WITH_HINGE_LEGS)
    for frame, of_frame in hinges.items():
        hinged = as_welded(method, end, face, of_frame.at_least(legs))
        same_legs = ~hinged.legs.exceed(of_frame.at_least(legs))
        serves = hinged.has_rotation_capacity(frame) & same_legs & ~hinged.unweldable & (hinged.moment >= moment - 1)
        rotation = np.where(serves & printed.yielding.shown, rotation, NOT_SHOWN)
    cells = {"moment_kNm": np.where(built, moment / 1e6, np.nan), "rotation": np.where(built, rotation, NOT_SHOWN)}
    page = pd.DataFrame({name: grid.in_frame_order(count, values).ravel() for name, values in cells.items()})
    on_any = np.bitwise_or.reduce(grid.whole(count, np.where(built, exact.flags, 0) & _ON_ANY_COLUMN), axis=(0, 2))
    beam_side = _beam_side(plan, entry, side, legs, hinges, alone.flags_with(legs).ravel() | on_any)
    if not entry.columns:
        return beam_side, None, page
    roof = roof_factors(plan, entry, moment, side.reverse_moment, legs) if has_roof(plan, entry) else {}
    return beam_side, _column_side(plan, entry, side, on_columns, roof), page


def _beam_side(
    plan: Plan, entry: Entry, alone: _Swept, legs: Legs, hinges: dict[float, Legs], flags: Flags
) -> pd.DataFrame:
    """For each beam, the joint on a column that is assumed adequate."""
    side = alone.joint
    hinge_figures = {
        f"{prefix}hinge_{key}_mm": np.where(leg > 0, np.maximum(leg, getattr(legs, key)), np.nan)
        for prefix, frame in (("", BRACED), ("unbraced_", UNBRACED))
        for key, leg in list(vars(hinges[frame]).items())[:2]
    }
    figures = {
        "dimension_A_mm": side.end.lever_arms[-1],
        "moment_kNm": side.moment / 1e6,
        **row_figures(side),
        "row_sum_kN": side.row_sum / 1e3,
        "beam_moment_kNm": side.beam.moment / 1e6,
        "share_of_beam_percent": 100 * side.moment / side.beam.moment,
        "reverse_moment_kNm": alone.reverse_moment / 1e6,
        "shear_kN": side.shear / 1e3,
        "shear_one_row_kN": alone.shears[0] / 1e3,
        "shear_two_rows_kN": alone.shears[1] / 1e3,
        "beam_shear_kN": side.beam.shear / 1e3,
        "flange_weld_mm": legs.flange_weld,
        "web_weld_mm": legs.web_weld,
        "reverse_weld_mm": legs.compression_weld,
    }
    return pd.DataFrame(
        {
            "connection": entry.label,
            "beam": [plan.beams[index].name for index in entry.beams],
            **{name: np.where(side.refused, np.nan, values).ravel() for name, values in figures.items()},
            "governed_by": categories(np.where(side.refused, -1, side.governed_by).ravel(), COMPONENTS),
            "beam_grade": plan.beam_grade,
            "note": notes(flags),
            **{name: np.where(side.refused, np.nan, values).ravel() for name, values in hinge_figures.items()},
            "flags": flags,
        }
    )


def _column_side(plan: Plan, entry: Entry, alone: _Swept, paired: _Swept, roof: dict[str, Quantity]) -> pd.DataFrame:
    """For each column, grade and configuration, what holds for every beam of the beam side."""
    side, exact, count = alone.joint, paired.joint, len(entry.beams)
    assert exact.face and exact.zones

    def grid(values: Figure) -> NDArray[Any]:
        return plan.grid(entry).in_frame_order(count, values)

    built = grid(~exact.refused)
    usable = built.any(axis=0)

    def lowest(values: Quantity, among: Condition = True) -> Floats:
        least_value = np.fmin.reduce(np.where(built & among, grid(values), np.inf), axis=0)
        return np.where(np.isfinite(least_value), least_value, np.nan)

    def tick(short: Mask) -> pd.Categorical:
        return categories(np.where(usable, ~(built & short).any(axis=0), -1), ("no", "yes"))

    data: dict[str, Quantity] = {"panel_shear_kN": lowest(exact.zones.panel) / 1e3}
    ticks = {}
    for row, (allowed, wanted) in enumerate(zip(paired.potential, side.rows.forces, strict=True), 1):
        short = grid(allowed < wanted - _SAME)
        cut_to = lowest(allowed, short)
        # Where no beam is cut, the figure is the largest on the beam side, which the column can match.
        data[f"F{row}_kN"] = np.where(np.isnan(cut_to), -lowest(-wanted), cut_to) / 1e3
        ticks[f"F{row}_ok"] = tick(short)
    of_column = (Component.WEB_BEARING, Component.WEB_BUCKLING, Component.STIFFENED_WEB)
    compression = least(*(limit.value for limit in exact.compression if limit.component in of_column))
    data["compression_kN"] = lowest(compression) / 1e3
    ticks["compression_ok"] = tick(grid(compression < side.row_sum - _SAME))

    with np.errstate(all="ignore"):
        shears = [on_column / on_beam for on_column, on_beam in zip(paired.shears, alone.shears, strict=True)]
        data["shear_factor"] = lowest(np.fmin(exact.shear / side.shear, np.fmin(shears[0], shears[1])))
        data["reverse_factor"] = lowest(np.minimum(paired.reverse_moment / alone.reverse_moment, 1))
    data["column_run_mm"] = round_up(lowest(column_run(exact.face.m, exact.face.e)))

    flags = grid(exact.flags)[0] & _COLUMN_RULES
    flags = np.where(usable | (flags & REFUSALS != 0), flags, grid(exact.flags)[0])
    keys = pd.DataFrame(plan.grid(entry).places, columns=PLACE_KEYS)
    roof = {name: lowest(values) if name.endswith("factor") else grid(values)[0] for name, values in roof.items()}
    return pd.DataFrame(
        {"connection": entry.label, **keys, **data, **ticks, "note": notes(flags), **roof, "flags": flags}
    )
