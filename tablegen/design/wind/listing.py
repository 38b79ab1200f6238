"""A checked frame's every check as a demand against a resistance, and the reactions at its bases."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..verdict import DesignCheck
from .frame import COMBINATIONS
from .member_checks import GRAVITY, check_beams
from .results import LEAST_CRITICAL_FACTOR, CheckedFrame

_OF_BEAMS = {
    "sagging": ("Beam in sagging", "kNm", "UTM report 4.3.3"),
    "end_moment": ("Beam's end moment", "kNm", "BS 5950-1 4.2.5"),
    "shear": ("Beam in shear", "kN", "BS 5950-1 4.2.3"),
    "deflection": ("Beam's deflection", "mm", "BS 5950-1 table 8"),
    "buckling": ("Beam buckling", "kNm", "BS 5950-1 4.3.6"),
}
_UPLIFT = {"1.0 dead + 1.4 wind": (1.0, 0.0, 1.4, 0.0)}  # BS 5950-1 table 2
_UNFACTORED = {"Dead, unfactored": (1, 0, 0, 0), "Imposed, unfactored": (0, 1, 0, 0), "Wind, unfactored": (0, 0, 1, 0)}


def _of_beams(checked: CheckedFrame) -> Iterator[DesignCheck]:
    compared = check_beams(checked.frame, checked.choice.beams, checked.grade).compared
    for floor in range(checked.frame.storeys):
        for key, (name, unit, clause) in _OF_BEAMS.items():
            if demand := compared[key].demand[floor, floor]:
                yield DesignCheck(
                    name, f"floor {floor + 1}", demand, compared[key].resistance[floor, floor], unit, clause
                )


def _of_columns(checked: CheckedFrame) -> Iterator[DesignCheck]:
    for row in checked.columns.to_dict("records"):
        place = f"{row['position']}, storey {row['storey']}"
        yield DesignCheck("Column, axial", place, row["axial_kN"], row["Pc_kN"], "kN", "BS 5950-1 4.7.4")
        yield DesignCheck("Column, moment", place, row["moment_kNm"], row["Mb_kNm"], "kNm", "BS 5950-1 4.7.7")
        yield DesignCheck("Column, both", place, row["utilisation"], 1, "", "BS 5950-1 4.7.7")


def _of_joints(checked: CheckedFrame) -> Iterator[DesignCheck]:
    clause = "SCI P207 steps 1 to 5" if checked.plan.method.name == "bs5950" else "EN 1993-1-8 6.2"
    for row in (row for row in checked.joints.to_dict("records") if pd.notna(row["utilisation"])):
        place = f"{row['position']}, floor {row['floor']}"
        yield DesignCheck("Joint in bending", place, row["moment_kNm"], row["resistance_kNm"], "kNm", clause)
        yield DesignCheck("Joint in shear", place, row["shear_kN"], row["shear_resistance_kN"], "kN", clause)


def _of_sway(checked: CheckedFrame) -> Iterator[DesignCheck]:
    for row in checked.sway.to_dict("records"):
        place, limit = f"storey {row['storey']}", row["limit_mm"]
        yield DesignCheck("Sway by Wood's method", place, row["amplified_mm"], limit, "mm", "UTM report 4.5.3")
        if "critical_factor" in row:
            yield DesignCheck(
                "Sway by elastic analysis", place, row["elastic_with_joints_mm"], limit, "mm", "BS 5950-1 table 8"
            )
            factors = LEAST_CRITICAL_FACTOR, row["critical_factor"]
            yield DesignCheck("Critical load factor λcr", place, *factors, "", "BS 5950-1 2.4.2.7")


def every_check(checked: CheckedFrame) -> list[DesignCheck]:
    """The checks of the beams, the columns, the joints and the sway, in that order."""
    return [*_of_beams(checked), *_of_columns(checked), *_of_joints(checked), *_of_sway(checked)]


def base_reactions(checked: CheckedFrame) -> pd.DataFrame:
    """The forces at the foot of each column, for each kind of load and each combination. Compression is positive.

    The imposed load is not reduced. Lateral loads act either way. Their effects are the greater of those by the portal
    method and by elastic analysis, since the former can put far too little on an outer base.
    """
    frame, rows = checked.frame, []
    for position, sections in checked.lines:
        share = 1 if position == "outer" else 2
        own_weight = GRAVITY * np.dot([section.mass for section in sections], frame.heights)
        dead, imposed = (load.sum() * share * frame.span / 2 for load in (frame.dead, frame.imposed))
        for name, (on_dead, on_imposed, on_wind, on_notional) in (_UNFACTORED | COMBINATIONS | _UPLIFT).items():
            forces = on_wind * frame.wind + on_notional * frame.notional
            lateral, elastic = frame.portal(forces), checked.elastic_reactions(forces)
            by_portal = [
                share * lateral.shear[0] / (2 * frame.bays),
                lateral.outer_axial[0] if position == "outer" else 0,
                share * lateral.outer_moment[0],
            ]
            of_position = elastic[[0, -1]] if position == "outer" else elastic[1:-1]
            shear, overturning, moment = np.maximum(by_portal, of_position.max(axis=0))
            down = on_dead * (dead + own_weight) + on_imposed * imposed
            rows.append(
                {
                    "position": position,
                    "combination": name,
                    "greatest_axial_kN": down + overturning,
                    "least_axial_kN": down - overturning,
                    "shear_kN": shear,
                    "moment_kNm": moment,
                }
            )
    return pd.DataFrame(rows)
