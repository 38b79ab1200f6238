"""A frame with its sections, checked: the tables of its report."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Index
from ...joint.moment_rotation import eurocode_rotation
from ...methods.bs5950.members import E
from ...parts.designation import full_name
from ...parts.sections import Section
from ...rounding import round_down
from ...selection.ranking import explain
from ...tables.plan import Plan
from ...working import required
from ..faella import end_moment_share
from ..verdict import caveats_of, joint_caveats
from .frame import COMBINATIONS, WindFrame
from .joints import DUCTILE, NONE, POSITIONS, rate_joints
from .member_checks import check_beams, check_columns
from .sizing import FrameSections, inertia_name, steel_mass
from .sway import critical_factors, elastic_analysis, elastic_sway, wood_sway

LEAST_CRITICAL_FACTOR = 4  # below it a second-order analysis is needed (BS 5950-1 2.4.2.7)
_STORAGE_LOAD = 7.5  # kN/m², from which a floor is likely to be for storage or plant


def _floors(levels: pd.Series) -> str:
    return ", ".join(map(str, sorted(set(levels))))


@dataclass(frozen=True)
class CheckedFrame:
    """A frame with its sections, and the checks of its members, joints and sway."""

    frame: WindFrame
    choice: FrameSections
    grade: str
    plan: Plan
    rigid: bool = False  # its joints are rigid and of full strength, and so are not chosen
    softens: bool = True  # a heavily loaded joint has half of its stiffness for λcr

    @property
    def _levels(self) -> Index:
        return np.arange(1, self.frame.storeys + 1)

    @property
    def lines(self) -> list[tuple[str, list[Section]]]:
        """The outer columns and any inner ones, each with the name of its position."""
        outer, inner = zip(POSITIONS, (self.choice.outer, self.choice.inner), strict=True)
        return [outer, inner] if self.frame.bays > 1 else [outer]

    @property
    def mass(self) -> float:
        """The mass of the beams and columns, kg."""
        return float(steel_mass(self.frame, *self.choice.of("mass")))

    @cached_property
    def loads(self) -> pd.DataFrame:
        """The table of each storey's loads, and of the portal method's forces under unfactored wind."""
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
                "pressure_kN_per_m2": frame.pressures,
            }
        )

    @cached_property
    def beams(self) -> pd.DataFrame:
        """The table of each floor's beam and its utilisations."""
        checks = check_beams(self.frame, self.choice.beams, self.grade)
        ratios = {name: check.ratio for name, check in checks.compared.items()} | {"utilisation": checks.utilisation}
        used = {name: np.diagonal(values) for name, values in ratios.items()}
        return pd.DataFrame({"floor": self._levels, "beam": [beam.name for beam in self.choice.beams], **used})

    @cached_property
    def columns(self) -> pd.DataFrame:
        """The table of each storey's columns, with their forces, resistances and utilisations."""
        parts = []
        for position, sections in self.lines:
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
        """The table of each floor's connections; empty for a minor-axis or rigid frame.

        A floor's joints are on the column of the storey below it.
        """
        frame = self.frame
        if frame.config.axis == "minor" or self.rigid:
            return pd.DataFrame()
        joints = rate_joints(frame, self.plan, self.choice.beams, self.choice.outer + self.choice.inner, self.grade)
        rows = []
        for position, (name, _) in enumerate(self.lines):
            for floor in range(frame.storeys):
                place = (position, floor, floor, position * frame.storeys + floor)
                best = joints.best[place]
                index = int(np.ravel_multi_index(place, joints.best.shape))
                rating = joints.ratings[best]
                works = joints.quality[place] != NONE
                figures = {
                    "connection": joints.labels[best],
                    "resistance_kNm": rating.moment[index] / 1e6,
                    "utilisation": rating.utilisation[index],
                    "stiffness_kNm_per_rad": rating.stiffness[index] / 1e6,
                    "welds_mm": "/".join(f"{leg[index]:g}" for leg in rating.legs),
                    "rotation_capacity": "yes" if joints.quality[place] == DUCTILE else "no",
                }
                name_made = full_name(rating.as_made(joints.connections[best], index))
                loads = {
                    "moment_kNm": frame.lateral.beam_moment[:, floor].max(),
                    "shear_kN": frame.end_shear[:, floor].max(),
                }
                why = explain(rating, index)
                if not joints.listed[place]:
                    why = f"the book has no plate for {self.choice.beams[floor].name}"
                shown = figures if works else dict.fromkeys(figures) | {"connection": "none works"}
                rows.append(
                    {
                        "position": name,
                        "floor": floor + 1,
                        **loads,
                        **shown,
                        "governed_by": why,
                        "full_name": name_made if works else None,
                        "shear_resistance_kN": rating.shear[index] / 1e3 if works else None,
                        "note": " ".join(joint_caveats(int(rating.flags[index]))) if works else "",
                    }
                )
        return pd.DataFrame(rows)

    @property
    def _has_joints(self) -> bool:
        return not self.joints.empty and bool(self.joints["utilisation"].notna().all())

    def _springs(self) -> Floats:
        """Secant stiffness under the unfactored wind, or the notional forces if more, Nmm/rad, as (floor, position)."""
        joints, frame = self.joints, self.frame
        moment = np.maximum(*(frame.portal(forces).beam_moment for forces in (frame.wind, frame.notional)))
        moment = np.tile(moment, len(self.lines))
        rotation = eurocode_rotation(
            moment, joints["resistance_kNm"].to_numpy(float), joints["stiffness_kNm_per_rad"].to_numpy(float)
        )
        return (1e6 * moment / rotation).reshape(len(self.lines), -1).T

    def _springs_for_stability(self) -> Floats:
        """The same, but Sj,ini/2 where any combination takes a joint past 2/3 of its resistance (EN 1993-1-8 5.1.2).

        The joint's moment is that of sway, with that of gravity on a beam between springs that do not rotate.
        """
        frame, springs = self.frame, self._springs()
        initial, resistance = (
            self.joints[name].to_numpy(float).reshape(len(self.lines), -1)
            for name in ("stiffness_kNm_per_rad", "resistance_kNm")
        )
        k = (initial * frame.span / (E * self.choice.of("iy")[0] / 1e9))[:, None]
        moment = frame.gravity * frame.span**2 / 12 * end_moment_share(k, k.min(axis=0)) + frame.lateral.beam_moment
        softened = self.softens & (moment.max(axis=1) > 2 / 3 * resistance)
        return np.where(softened.T, np.minimum(springs, 1e6 * initial.T / 2), springs)

    @property
    def _members(self) -> list[Floats]:
        """The beams, the outer columns and the inner ones, each as its area and second moment for each storey."""
        inertias = [self.choice.of("iy")[0], *self.choice.of(inertia_name(self.frame))[1:]]
        return [np.column_stack(pair) for pair in zip(self.choice.of("area"), inertias, strict=True)]

    def elastic_reactions(self, loads: Floats) -> Floats:
        """Each base's greatest shear, axial force and moment under those forces at the floors, kN and kNm.

        The joints may be rigid, or as stiff as is computed, or half as stiff.
        """
        springs = [np.full((self.frame.storeys, 2), np.inf)]
        springs += [self._springs(), self._springs() / 2] if self._has_joints else []
        beams, outer, inner = self._members
        found = [elastic_analysis(self.frame, beams, outer, inner, each, loads)[1] for each in springs]
        return np.abs(found).max(axis=0) / [1e3, 1e3, 1e6]

    @cached_property
    def sway(self) -> pd.DataFrame:
        """The table of each storey's sway in mm, by Wood's method and by elastic analysis, with its λcr.

        Minor-axis joints are not known, and are taken to multiply the elastic sway by `amplification`.
        """
        frame, config = self.frame, self.frame.config
        beams, outer, inner = self._members
        rigid = wood_sway(frame, beams[:, 1], outer[:, 1], inner[:, 1])
        amplification = 1 if self.rigid else config.amplification
        table: dict[str, Floats | Index] = {
            "storey": self._levels,
            "rigid_mm": rigid,
            "amplified_mm": amplification * rigid,
        }
        table["limit_mm"] = 1e3 * frame.heights / config.sway_limit

        def elastic(springs: Floats, for_stability: Floats, factor: float = 1) -> tuple[Floats, Floats]:
            wind = factor * elastic_sway(frame, beams, outer, inner, springs, frame.wind)
            notional = factor * elastic_sway(frame, beams, outer, inner, for_stability, frame.notional)
            return wind, critical_factors(frame, np.abs(notional))

        fixed = np.full((frame.storeys, 2), np.inf)
        table["elastic_rigid_mm"] = elastic(fixed, fixed)[0]
        if self.joints.empty:
            with_joints = elastic(fixed, fixed, amplification)
            half_as_stiff = elastic(fixed, fixed, 2 * amplification - 1)
        elif self._has_joints:
            springs, for_stability = self._springs(), self._springs_for_stability()
            with_joints = elastic(springs, for_stability)
            half_as_stiff = elastic(springs / 2, for_stability / 2)
        else:
            return pd.DataFrame(table)
        table["elastic_with_joints_mm"], table["critical_factor"] = with_joints
        table["half_stiffness_mm"], table["half_stiffness_critical_factor"] = half_as_stiff
        return pd.DataFrame(table)

    @property
    def too_flexible(self) -> Floats:
        """For each storey, how many times too flexible the elastic analysis finds it; nought where there is none."""
        sway = self.sway
        if "critical_factor" not in sway:
            return np.zeros(len(sway))
        return np.maximum(
            sway["elastic_with_joints_mm"] / sway["limit_mm"], LEAST_CRITICAL_FACTOR / sway["critical_factor"]
        ).to_numpy()

    @property
    def failures(self) -> list[str]:
        """A sentence for each check that the frame fails, naming the floors or storeys."""
        sway, joints = self.sway, self.joints
        checks = [
            (
                "The beams fail, or are not compact, at floor {}",
                self.beams.query("utilisation > 1 and buckling <= 1")["floor"],
            ),
            ("The beams that the wind governs buckle at floor {}", self.beams.query("buckling > 1")["floor"]),
            ("The columns fail, or are not compact, in storey {}", self.columns.query("utilisation > 1")["storey"]),
            ("The sway exceeds its limit in storey {}", sway.query("amplified_mm > limit_mm")["storey"]),
        ]
        if "critical_factor" in sway:
            worst = sway.loc[(sway["elastic_with_joints_mm"] / sway["limit_mm"]).idxmax()]
            elastic = "By elastic analysis, with the joints' own stiffness, the sway exceeds its limit in storey {}: "
            elastic += f"{worst['elastic_with_joints_mm']:.1f} mm against {worst['limit_mm']:.1f}"
            checks.append((elastic, sway.query("elastic_with_joints_mm > limit_mm")["storey"]))
            unstable = f"λcr is {round_down(sway['critical_factor'].min(), 2)}. "
            unstable += "It is below 4 in storey {}, which needs a second-order analysis"
            checks.append((unstable, sway[sway["critical_factor"] < LEAST_CRITICAL_FACTOR]["storey"]))
        if not joints.empty:
            for why, unsolved in joints.query("utilisation.isna()").groupby("governed_by"):
                checks.append((f"No standard connection works at floor {{}} ({why})", unsolved["floor"]))
            brittle = joints.query("rotation_capacity == 'no'")["floor"]
            checks.append(("The method needs ductile joints, and rotation capacity is not shown at floor {}", brittle))
        return [f"{text.replace('{}', _floors(levels), 1)}." for text, levels in checks if len(levels)]

    @property
    def warnings(self) -> list[str]:
        """What the engineer should know of the joints' stiffness and the imposed load, short of a failure."""
        summary = self.summary
        config = self.frame.config
        found = caveats_of(self.choice.beams)
        found += filter(None, dict.fromkeys(self.joints.get("note", [])))
        if self.joints.empty:
            found.append(
                "Minor-axis joints are outside the tables: design them separately, to be ductile, and stiff enough "
                f"that they multiply the sway by no more than {config.amplification:g}."
            )
        elif self._has_joints and required(summary["joint_amplification"]) > config.amplification:
            found.append(
                f"With these joints' own stiffness the sway is {summary['elastic_sway_mm']:.1f} mm, "
                f"{summary['joint_amplification']:.2f} times the rigid frame's and not {config.amplification:g}."
            )
        if "critical_factor" in self.sway:
            used = (self.sway["half_stiffness_mm"] / self.sway["limit_mm"]).max()
            critical_factor = required(summary["half_stiffness_critical_factor"])
            if used > 1 or critical_factor < LEAST_CRITICAL_FACTOR:
                critical = round_down(critical_factor, 2)
                found.append(
                    f"Were the joints half as stiff, as tests show that they may be, the worst storey would sway "
                    f"{used:.2f} times its limit, and λcr would be {critical}."
                )
        if (unseen := self.frame.wind_by_bands - self.frame.wind).max() > 0.05:
            floor = int(unseen.argmax())
            found.append(
                "Each floor takes the wind pressure at its own level, as in the UTM report. Summed band by band, "
                f"floor {floor + 1} would take {self.frame.wind_by_bands[floor]:.1f} kN "
                f"and not {self.frame.wind[floor]:.1f}. "
                "To allow for that, end each band just below a floor."
            )
        if config.imposed_reduction and self.frame.loads.floor_imposed >= _STORAGE_LOAD:
            found.append(
                "The columns' imposed load is reduced. Storage and plant floors must have imposed_reduction = false."
            )
        return found

    @cached_property
    def summary(self) -> dict[str, float | None]:
        """The whole frame's mass in kg, its sways at the roof in mm, and its least λcr; None where not known."""
        total, least = self.sway.sum(), self.sway.min()
        known = "critical_factor" in self.sway
        flexible = float(total["elastic_with_joints_mm"]) if known else None
        return {
            "mass_kg": self.mass,
            "sway_mm": float(total["amplified_mm"]),
            "sway_limit_mm": float(total["limit_mm"]),
            "rigid_sway_mm": float(total["rigid_mm"]),
            "elastic_sway_mm": flexible,
            "joint_amplification": flexible and flexible / float(total["elastic_rigid_mm"]),
            "critical_factor": float(least["critical_factor"]) if known else None,
            "half_stiffness_sway_mm": float(total["half_stiffness_mm"]) if known else None,
            "half_stiffness_critical_factor": float(least["half_stiffness_critical_factor"]) if known else None,
        }
