"""A frame with its sections, checked: the tables of its report."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...joint.moment_rotation import eurocode_rotation
from ...parts.sections import Section
from ...selection.ranking import explain
from ...tables.plan import Plan
from ...working import Array
from .frame import COMBINATIONS, Frame
from .joints import DUCTILE, NONE, POSITIONS, rate_joints
from .member_checks import check_beams, check_columns
from .sizing import Choice, inertia_name, steel_mass
from .sway import elastic_sway, wood_sway


def _floors(levels: pd.Series) -> str:
    return ", ".join(map(str, sorted(set(levels))))


@dataclass(frozen=True)
class Checked:
    frame: Frame
    choice: Choice
    grade: str
    plan: Plan

    @property
    def _levels(self) -> Array:
        return np.arange(1, self.frame.storeys + 1)

    @property
    def _lines(self) -> list[tuple[str, list[Section]]]:
        return list(zip(POSITIONS, (self.choice.outer, self.choice.inner), strict=True))[: min(self.frame.bays, 2)]

    @property
    def mass(self) -> float:
        return float(steel_mass(self.frame, *self.choice.of("mass")))

    @cached_property
    def loads(self) -> pd.DataFrame:
        frame = self.frame
        wind = frame.portal(frame.wind)
        return pd.DataFrame(
            {
                "storey": self._levels,
                "dead_kN_per_m": frame.dead,
                "imposed_kN_per_m": frame.imposed,
                "notional_kN": frame.notional,
                "wind_kN": frame.wind,
                "storey_shear_kN": wind.shear,
                "outer_column_moment_kNm": wind.outer_moment,
                "outer_column_axial_kN": wind.outer_axial,
                "beam_end_moment_kNm": wind.beam_moment,
            }
        )

    @cached_property
    def beams(self) -> pd.DataFrame:
        checks = check_beams(self.frame, self.choice.beams, self.grade)
        used = {
            name: np.diagonal(getattr(checks, name))
            for name in ("sagging", "end_moment", "shear", "deflection", "utilisation")
        }
        return pd.DataFrame({"floor": self._levels, "beam": [beam.name for beam in self.choice.beams], **used})

    @cached_property
    def columns(self) -> pd.DataFrame:
        parts = []
        for position, sections in self._lines:
            checks = check_columns(self.frame, sections, self.grade, position == "outer")
            figures = {
                "axial_kN": checks.axial,
                "moment_kNm": checks.moment,
                "Pc_kN": checks.compression,
                "Mb_kNm": checks.bending,
            }
            keys = {"position": position, "storey": self._levels, "column": [section.name for section in sections]}
            combination = np.array(list(COMBINATIONS))[np.diagonal(checks.combination)]
            values = {
                name: np.diagonal(value) for name, value in (figures | {"utilisation": checks.utilisation}).items()
            }
            parts.append(pd.DataFrame(keys | {"combination": combination} | values))
        return pd.concat(parts, ignore_index=True)

    @cached_property
    def joints(self) -> pd.DataFrame:
        """Empty for a minor-axis frame. A floor's joints are on the column of the storey below it."""
        frame, rows = self.frame, []
        if frame.config.axis == "minor":
            return pd.DataFrame()
        joints = rate_joints(frame, self.plan, self.choice.beams, self.choice.outer + self.choice.inner, self.grade)
        for position, (name, _) in enumerate(self._lines):
            for floor in range(frame.storeys):
                place = (position, floor, floor, position * frame.storeys + floor)
                best, index = joints.best[place], int(np.ravel_multi_index(place, joints.best.shape))
                rating, works = joints.ratings[best], joints.quality[place] != NONE
                figures = {
                    "connection": joints.labels[best],
                    "resistance_kNm": rating.moment[index] / 1e6,
                    "utilisation": rating.utilisation[index],
                    "stiffness_kNm_per_rad": rating.stiffness[index] / 1e6,
                    "welds_mm": "/".join(f"{leg[index]:g}" for leg in rating.legs.values()),
                    "rotation_capacity": "yes" if joints.quality[place] == DUCTILE else "no",
                }
                loads = {
                    "moment_kNm": frame.lateral.beam_moment[:, floor].max(),
                    "shear_kN": frame.end_shear[:, floor].max(),
                }
                why = (
                    explain(rating, index)
                    if works or rating.utilisation[index] > 1
                    else "the book has no plate for this beam"
                )
                shown = figures if works else dict.fromkeys(figures) | {"connection": "none works"}
                rows.append({"position": name, "floor": floor + 1, **loads, **shown, "governed_by": why})
        return pd.DataFrame(rows)

    @property
    def _has_joints(self) -> bool:
        return not self.joints.empty and bool(self.joints["utilisation"].notna().all())

    def _springs(self) -> Array:
        """Secant stiffness at the unfactored wind moment, Nmm/rad, as (floor, position)."""
        joints = self.joints
        moment = np.tile(self.frame.portal(self.frame.wind).beam_moment, len(self._lines))
        rotation = eurocode_rotation(
            moment, joints["resistance_kNm"].to_numpy(float), joints["stiffness_kNm_per_rad"].to_numpy(float)
        )
        return (1e6 * moment / rotation).reshape(len(self._lines), -1).T

    @cached_property
    def sway(self) -> pd.DataFrame:
        frame, config = self.frame, self.frame.config
        inertias = [self.choice.of("iy")[0], *self.choice.of(inertia_name(frame))[1:]]
        rigid = wood_sway(frame, *inertias)
        table = {"storey": self._levels, "rigid_mm": rigid, "amplified_mm": config.amplification * rigid}
        table["limit_mm"] = 1e3 * frame.heights / config.sway_limit
        if self._has_joints:
            beams, outer, inner = (np.column_stack(pair) for pair in zip(self.choice.of("area"), inertias, strict=True))
            table["elastic_rigid_mm"] = elastic_sway(frame, beams, outer, inner, np.full((frame.storeys, 2), np.inf))
            table["elastic_with_joints_mm"] = elastic_sway(frame, beams, outer, inner, self._springs())
        return pd.DataFrame(table)

    @property
    def failures(self) -> list[str]:
        checks = [
            ("The beams fail, or are not compact, at floor", self.beams.query("utilisation > 1")["floor"]),
            ("The columns fail, or are not compact, in storey", self.columns.query("utilisation > 1")["storey"]),
            ("The sway exceeds its limit in storey", self.sway.query("amplified_mm > limit_mm")["storey"]),
        ]
        if not self.joints.empty:
            checks.append(("No standard connection works at floor", self.joints.query("utilisation.isna()")["floor"]))
        return [f"{text} {_floors(levels)}." for text, levels in checks if len(levels)]

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.joints.empty:
            found.append(
                "Minor-axis joints are outside the tables: design them separately. "
                "The sway's amplification is not checked."
            )
        elif len(brittle := self.joints.query("rotation_capacity == 'no'")):
            found.append(
                f"The method needs ductile joints, "
                f"and rotation capacity is not shown at floor {_floors(brittle['floor'])}."
            )
        if len(by_wind := self.beams.query("end_moment > sagging")):
            found.append(
                f"Wind governs the beams at floor {_floors(by_wind['floor'])}: "
                "restrain their bottom flanges, or check buckling."
            )
        return found + (self._elastic_sway_warning() if self._has_joints else [])

    def _elastic_sway_warning(self) -> list[str]:
        """One storey can pass its limit while the frame as a whole keeps within `amplification`."""
        sway, factor = self.summary["elastic_sway_mm"], self.summary["joint_amplification"]
        assumed = self.frame.config.amplification
        over = self.sway.query("elastic_with_joints_mm > limit_mm")["storey"]
        if factor <= assumed and over.empty:
            return []
        against = f" and not {assumed:g}" if factor > assumed else ""
        verdict = (
            f"It exceeds the limit in storey {_floors(over)}: raise `amplification`, or stiffen the joints."
            if len(over)
            else "Every storey is still within its limit."
        )
        return [
            f"With these joints' own stiffness the sway is {sway:.1f} mm, "
            f"{factor:.2f} times the rigid frame's{against}. {verdict}"
        ]

    @cached_property
    def summary(self) -> dict:
        total = self.sway.sum()
        flexible = float(total["elastic_with_joints_mm"]) if self._has_joints else None
        return {
            "mass_kg": self.mass,
            "sway_mm": float(total["amplified_mm"]),
            "sway_limit_mm": float(total["limit_mm"]),
            "rigid_sway_mm": float(total["rigid_mm"]),
            "elastic_sway_mm": flexible,
            "joint_amplification": flexible and flexible / float(total["elastic_rigid_mm"]),
        }
