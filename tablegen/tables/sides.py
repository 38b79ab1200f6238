"""The beam-side and column-side tables of one connection.

A reader takes, for each row, the lesser of the beam side's force and the column side's. The column
side prints the least force that any listed beam is cut to, so no row can come out above its exact
value, and nor can the moment.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..methods.assessment import Assessment
from ..methods.joint import column_run
from ..methods.rows import Component
from ..parts.detailing import REFUSALS, Rule
from ..working import Array, least
from .figures import COMPONENTS, round_up, row_figures
from .plan import Entry, Plan
from .sweep import assess_grid, categories, in_frame_order, notes

_SAME = 1e-3  # N
_COLUMN_RULES = sum(rule.bit for rule in Rule if rule.part == "column")


@dataclass(frozen=True)
class _Swept:
    """One connection over its beams, in every form that the two tables read."""

    hogging: Assessment
    sagging: Assessment
    shears: list[Array]  # with one shear row and with two, N; NaN where they do not fit


def _sweep(plan: Plan, entry: Entry, on_columns: bool) -> _Swept:
    def shear_with(rows: int) -> Array:
        if entry.connection.reversible:
            return np.nan
        joint = assess_grid(plan, replace(entry.connection, shear_rows=rows), entry.beams, on_columns)
        return np.where(joint.refused, np.nan, joint.shear)

    hogging = assess_grid(plan, entry.connection, entry.beams, on_columns)
    return _Swept(hogging, hogging.mirrored(), [shear_with(1), shear_with(2)])


def sides(plan: Plan, entry: Entry) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The beam side and the column side."""
    alone, paired = _sweep(plan, entry, on_columns=False), _sweep(plan, entry, on_columns=True)
    return _beam_side(plan, entry, alone, paired), _column_side(plan, entry, alone, paired)


def _beam_side(plan: Plan, entry: Entry, alone: _Swept, paired: _Swept) -> pd.DataFrame:
    """For each beam, the joint on a column that takes nothing away."""
    side, exact, count = alone.hogging, paired.hogging, len(entry.beams)

    def largest_leg(own: Array, on_columns: Array) -> Array:
        """A thin column escapes the triangular limit, and so may pull harder than a thick one."""
        legs = in_frame_order(plan, count, np.where(exact.refused, 0, on_columns))
        return np.maximum(own, legs.reshape(count, -1).max(axis=1, keepdims=True))

    figures = {
        "dimension_A_mm": side.end.lever_arms[-1],
        "moment_kNm": side.moment / 1e6,
        **row_figures(side),
        "row_sum_kN": side.row_sum / 1e3,
        "beam_moment_kNm": side.beam.moment / 1e6,
        "share_of_beam_percent": 100 * side.moment / side.beam.moment,
        "reverse_moment_kNm": alone.sagging.moment / 1e6,
        "shear_kN": side.shear / 1e3,
        "shear_one_row_kN": alone.shears[0] / 1e3,
        "shear_two_rows_kN": alone.shears[1] / 1e3,
        "beam_shear_kN": side.beam.shear / 1e3,
        "flange_weld_mm": largest_leg(side.legs.flange, exact.legs.flange),
        "web_weld_mm": largest_leg(side.legs.web, exact.legs.web),
        "reverse_weld_mm": largest_leg(alone.sagging.legs.flange, paired.sagging.legs.flange),
    }
    weld_bits = Rule.LARGER_WELD.bit | Rule.WELD_FOULS.bit | Rule.WELD_OFF_PLATE.bit
    on_any = in_frame_order(plan, count, np.where(exact.refused, 0, exact.flags & weld_bits))
    flags = side.flags.ravel() | np.bitwise_or.reduce(on_any.reshape(count, -1), axis=1)
    return pd.DataFrame(
        {
            "connection": entry.label,
            "beam": [plan.beams[index].name for index in entry.beams],
            **{name: np.where(side.refused, np.nan, values).ravel() for name, values in figures.items()},
            "governed_by": categories(np.where(side.refused, -1, side.governed_by).ravel(), COMPONENTS),
            "beam_grade": plan.beam_grade,
            "note": notes(flags),
            "flags": flags,
        }
    )


def _column_side(plan: Plan, entry: Entry, alone: _Swept, paired: _Swept) -> pd.DataFrame:
    """For each column, grade and configuration, what holds for every beam of the beam side."""
    side, exact, count = alone.hogging, paired.hogging, len(entry.beams)
    assert exact.face and exact.zones

    def grid(values: Array) -> Array:
        return in_frame_order(plan, count, values).reshape(count, -1)

    built = grid(~exact.refused)
    usable = built.any(axis=0)

    def lowest(values: Array, among: Array = True) -> Array:
        least_value = np.fmin.reduce(np.where(built & among, grid(values), np.inf), axis=0)
        return np.where(np.isfinite(least_value), least_value, np.nan)

    def tick(short: Array) -> pd.Categorical:
        return categories(np.where(usable, ~(built & short).any(axis=0), -1), ("no", "yes"))

    data: dict[str, Array] = {"panel_shear_kN": lowest(exact.zones.panel) / 1e3}
    ticks = {}
    for row, (allowed, wanted) in enumerate(zip(exact.rows.potential, side.rows.forces, strict=True), 1):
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
        shears = [on_column / own for on_column, own in zip(paired.shears, alone.shears, strict=True)]
        data["shear_factor"] = lowest(np.fmin(exact.shear / side.shear, np.fmin(*shears)))
        data["reverse_factor"] = lowest(np.minimum(paired.sagging.moment / alone.sagging.moment, 1))
    data["column_run_mm"] = round_up(lowest(column_run(exact.face.m, exact.face.e)))

    flags = grid(exact.flags)[0] & _COLUMN_RULES
    flags = np.where(usable | (flags & REFUSALS != 0), flags, grid(exact.flags)[0])
    names = [
        [section.name for section in plan.columns],
        plan.column_grades,
        [item.name for item in plan.configurations],
    ]
    keys = pd.MultiIndex.from_product(names, names=["column", "column_grade", "configuration"]).to_frame(index=False)
    return pd.DataFrame({"connection": entry.label, **keys, **data, **ticks, "note": notes(flags), "flags": flags})
