"""The `predesign` design: first sizes of members and joints. Every figure is an estimate."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import Field

from ..errors import InputError, at
from ..inputs.configs.book import Source
from ..inputs.configs.schema import Document, Model, Text, validate
from ..inputs.reading import Reading
from ..joint.assumptions import STIFFNESS_CAUTION
from ..methods.en1993.factors import Factors
from ..methods.en1993.members import E, beam_shear, curve_c, epsilon
from ..parts.members import members
from ..parts.sections import Section
from ..parts.steel import EUROCODE_TABLE, read_grade
from ..tables.catalogues import load_sections
from . import kozlowski
from .book_and_fields import PositiveLoading, Span, StoreyHeight, by_mass
from .column_buckling import strut_slenderness
from .result import DesignResult
from .verdict import DesignCheck, caveats_of, reason_of

Depth = Annotated[float, Field(ge=80, le=1100)]
Size = Annotated[float, Field(ge=8, le=50)]
ESTIMATES = "Every figure is an estimate for a first analysis, and none is a design resistance."


class JointToEstimate(Model):
    """A further joint whose moment and stiffness are wanted from table 5. Sizes are in mm."""

    type: Literal["flush", "extended", "welded"]
    position: Literal["inner", "outer", "stiffened"]
    column_depth: Depth
    beam_depth: Depth
    plate_thickness: Size = 20
    bolt_diameter: Size = 20


class PredesignConfig(Document):
    """The keys of a `predesign` config. The frame is in m, its factored load in kN/m, and plates and bolts in mm."""

    frame: Literal["braced", "unbraced"]
    storeys: Annotated[int, Field(ge=1, le=11)]
    bays: Annotated[int, Field(ge=1, le=20)]
    span: Span
    storey_height: StoreyHeight
    load: PositiveLoading
    joint: Text
    grade: Text
    plate_thickness: Size | None = None
    bolt_diameter: Size | None = None
    beams: Source = Source(catalogue=["IPE"])
    columns: Source = Source(catalogue=["HEB"])
    estimates: list[JointToEstimate] = []


@dataclass(frozen=True)
class ColumnTier:
    """A length of inner column of one section, with the forces estimated at its foot."""

    storeys: range  # numbered from 1 at the ground
    axial: float  # kN
    moment: float  # kNm
    section: Section

    def as_row(self) -> dict[str, Any]:
        """Its row in the report's table of columns."""
        return {
            "storeys": f"{self.storeys[0]} to {self.storeys[-1]}",
            "axial_kN": self.axial,
            "moment_kNm": self.moment,
            "column": self.section.name,
        }


@dataclass(frozen=True)
class PredesignDetails:
    """What the report draws the frame from."""

    config: PredesignConfig
    columns: list[str]  # the section of each storey, from the ground up


def _plastic_moment(section: Section, grade: str) -> float:
    return section.wpl_y * float(EUROCODE_TABLE.of(grade, section.tf)[0]) / 1e6


def _strong_enough(beams: list[Section], grade: str, moment: float) -> list[Section]:
    """The beams whose plastic moment reaches that moment in kNm. There must be one."""
    strong = [beam for beam in beams if _plastic_moment(beam, grade) >= moment]
    if not strong:
        raise InputError(f"none carries {moment:.0f} kNm; try a heavier catalogue")
    return strong


def _buckling_load(section: Section, grade: str, height: float) -> float:
    """Nb about the minor axis over that height in m, on curve c, kN."""
    fy = float(EUROCODE_TABLE.of(grade, section.tf)[0])
    return float(
        min(curve_c(strut_slenderness(1e3 * height, section.iz, section.area, fy)), 1) * section.area * fy / 1e3
    )


def _column_checks(tier: ColumnTier, grade: str, height: float) -> list[DesignCheck]:
    place = f"storeys {tier.storeys[0]} to {tier.storeys[-1]}"
    parts = [
        DesignCheck(
            "Column in compression",
            place,
            tier.axial,
            _buckling_load(tier.section, grade, height),
            "kN",
            "EN 1993-1-1 6.3.1",
        ),
        DesignCheck(
            "Column in bending", place, tier.moment, _plastic_moment(tier.section, grade), "kNm", "EN 1993-1-1 6.2.5"
        ),
    ]
    together = sum(part.ratio for part in parts)
    return [*parts, DesignCheck("Column in both", place, together, 1, "", "The sum of the two")]


def _wider_than_columns(beam: Section, tiers: list[ColumnTier]) -> list[str]:
    """A warning if the beam's end plate could not be bolted to some of the columns."""
    narrow = dict.fromkeys(tier.section.name for tier in tiers if tier.section.b < beam.b)
    text = f"{beam.name} is wider than {' and '.join(narrow)}, so its end plate may not fit: expect a wider column."
    return [text] if narrow else []


def _slender_columns(tiers: list[ColumnTier], grade: str) -> list[str]:
    """A warning for each column whose web is class 4 in compression, since it was sized on its gross area."""
    warnings = []
    for section in dict.fromkeys(tier.section for tier in tiers):
        flat = section.h - 2 * (section.tf + section.r)
        if flat / section.tw > 42 * epsilon(EUROCODE_TABLE.of(grade, section.tf)[0]):
            warnings.append(f"The web of {section.name} is class 4 in compression: expect a heavier column.")
    return warnings


def _column(sections: list[Section], grade: str, height: float, axial: float, moment: float) -> Section:
    """The lightest column with N/Nb + M/Mpl ≤ 1, buckling about its minor axis over one storey on curve c."""
    for section in sections:
        if axial / _buckling_load(section, grade, height) + moment / _plastic_moment(section, grade) <= 1:
            return section
    raise InputError(f"columns: none carries {axial:.0f} kN with {moment:.0f} kNm; try a heavier catalogue")


def _joint_rows(config: PredesignConfig, label: str, beam: Section, column: Section) -> list[dict[str, Any]]:
    """Table 5 for the frame's own joints. It has no formula for types 1 to 6."""
    number = int(label.rstrip("LMU"))
    if number not in kozlowski.TYPES:
        return []
    if label == kozlowski.UNREADABLE_BOLTS and config.bolt_diameter is None:
        raise InputError("the bolts of joint 7U cannot be read in the paper's table 1; give bolt_diameter")
    kind, stiffened = kozlowski.TYPES[number]
    plate, bolt = kozlowski.SIZES.get(label[-1], kozlowski.SIZES["M"])
    sizes = {"plate_thickness": config.plate_thickness or plate, "bolt_diameter": config.bolt_diameter or bolt}
    depths = {"column_depth": column.h, "beam_depth": beam.h}
    if stiffened:
        positions = ["stiffened"]
    elif config.bays == 1:
        positions = ["outer"]
    else:
        positions = ["inner", "outer"]
    return [_estimate_row({"type": kind, "position": position, **depths, **sizes}) for position in positions]


def _estimate_row(given: dict[str, Any]) -> dict[str, Any]:
    moment, stiffness = kozlowski.estimate(*given.values())
    bolted = given["type"] != "welded"
    sizes = {f"{key}_mm": value if bolted or "depth" in key else None for key, value in list(given.items())[2:]}
    return {
        "type": given["type"],
        "position": given["position"],
        **sizes,
        "moment_kNm": moment,
        "stiffness_kNm_per_rad": stiffness if math.isfinite(stiffness) else None,
    }


def _beam(
    config: PredesignConfig, label: str, beams: list[Section], column: Section, frame: kozlowski.TabulatedFrame
) -> tuple[Section, float, bool]:
    """The lightest of those strong enough that is as deep as table 4 asks, or else the deepest.

    With it, the span over depth, and whether the table has that entry.
    """
    found = []
    for beam in beams:
        rows = _joint_rows(config, label, beam, column)
        stiffness = 0.0  # of a type of joint that table 5 lacks
        if rows:
            stiffness = rows[0]["stiffness_kNm_per_rad"] or math.inf
        ratio, tabulated = kozlowski.span_over_depth(
            config.frame == "braced", frame, stiffness * config.span / (E * beam.iy / 1e9)
        )
        found.append((beam, ratio, tabulated))
        if beam.h >= 1e3 * config.span / ratio:
            return found[-1]
    return max(found, key=lambda candidate: candidate[0].h)


def _column_tiers(
    config: PredesignConfig, table: kozlowski.TabulatedFrame, sections: list[Section], grade: str, free_moment: float
) -> list[ColumnTier]:
    """The lengths of an inner column, from the top down. `free_moment` is the beams' qL²/8, kNm."""
    count = min(max(len(table.column_moments), 2), config.storeys)
    upper_factor, lowest_factor = table.axial_factors
    tiers = []
    for tier in range(count):
        floors_above = math.ceil(config.storeys * tier / count)
        floors_carried = math.ceil(config.storeys * (tier + 1) / count)
        factor = lowest_factor if tier == count - 1 else upper_factor
        axial = factor * floors_carried * config.load * config.span
        # The table's moments are counted from the lowest tier; its first serves any tiers left at the top.
        moment = table.column_moments[max(tier - count, -len(table.column_moments))] * free_moment
        storeys = range(config.storeys - floors_carried + 1, config.storeys - floors_above + 1)
        tiers.append(ColumnTier(storeys, axial, moment, _column(sections, grade, config.storey_height, axial, moment)))
    return tiers


def _unused_keys(config: PredesignConfig, label: str) -> list[str]:
    """Warnings of plate and bolt sizes that are given for a joint whose formula has none."""
    warnings = []
    kind, _ = kozlowski.TYPES.get(int(label.rstrip("LMU")), (None, False))
    if kind not in ("flush", "extended") and (config.plate_thickness or config.bolt_diameter):
        warnings.append(f"Not used: plate_thickness and bolt_diameter, since table 5 has no bolts for joint {label}.")
    welded = [joint for joint in config.estimates if joint.type == "welded"]
    if any(joint.model_fields_set & {"plate_thickness", "bolt_diameter"} for joint in welded):
        warnings.append("Not used: the plate_thickness and bolt_diameter of a welded joint among the estimates.")
    return warnings


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Estimate a regular frame's beam, columns and joints from Kozłowski's tables."""
    config = validate(PredesignConfig, data)
    grade = read_grade(config.grade)
    label = config.joint.upper()
    shape = config.bays * config.span / (config.storeys * config.storey_height)
    nearest = kozlowski.nearest_frame(config.storeys, shape)
    table = kozlowski.BRACED if config.frame == "braced" else nearest
    if label not in table.moments:
        raise InputError(f"joint: the tables have no {label!r} for this frame; use {', '.join(table.moments)}")
    reading = Reading()
    free_moment = config.load * config.span**2 / 8
    span_moment, joint_moment = (share * free_moment for share in table.moments[label])
    with at("beams"):
        catalogue = load_sections(config.beams, path.parent, reading)[0]
        beams = _strong_enough(by_mass(catalogue), grade, max(span_moment, joint_moment))
    with at("columns"):
        sections = by_mass(load_sections(config.columns, path.parent, reading)[0])

    tiers = _column_tiers(config, table, sections, grade, free_moment)
    lowest_column = tiers[-1].section
    columns = [tier.as_row() for tier in tiers]
    beam, ratio, tabulated = _beam(config, label, beams, lowest_column, nearest)
    joints = _joint_rows(config, label, beam, lowest_column)

    warnings = [ESTIMATES, *reading.warnings]
    if nearest.storeys != config.storeys or abs(shape / nearest.shape - 1) > 0.1:
        warnings.append(
            f"The tables' frame of {nearest.storeys} storeys with B/H = {nearest.shape:g} "
            f"stands in for this one (B/H = {shape:.2f})."
        )
    if not tabulated:
        warnings.append(f"Table 4 has no entry for this joint's stiffness, and span/{ratio:g} is its nearest safe one.")
    deep_enough = beam.h >= 1e3 * config.span / ratio
    if not deep_enough:
        warnings.append(
            f"No beam of the catalogue is span/{ratio:g} deep, as table 4 asks: {beam.name} is its deepest."
        )
    warnings += (
        _wider_than_columns(beam, tiers)
        + _slender_columns(tiers, grade)
        + caveats_of([beam])
        + _unused_keys(config, label)
    )
    if not joints:
        warnings.append("Table 5 has no formula for this type of joint; table 4 is read at its least stiffness.")
    if any(row["moment_kNm"] < joint_moment for row in joints):
        warnings.append(
            "A joint's estimated resistance is below the estimated moment on it: expect to need a stronger joint."
        )
    for number, given in enumerate(config.estimates, 1):
        with at(f"estimates[{number}]"):
            joints.append(_estimate_row(given.model_dump()))
    answer = {
        "estimate": True,
        "beam": beam.name,
        "column": lowest_column.name,
        "span_moment_kNm": span_moment,
        "joint_moment_kNm": joint_moment,
        "beam_depth_mm": 1e3 * config.span / ratio,
        "columns": columns,
        "joints": joints,
        "columns_read": reading.as_dict()["columns_read"],
        "assumptions": [STIFFNESS_CAUTION],
    }
    frames = {"Columns": pd.DataFrame(columns)}
    if joints:
        frames["Joints"] = pd.DataFrame(joints)
    by_storey = [tier.section.name for tier in reversed(tiers) for _ in tier.storeys]
    resistance = _plastic_moment(beam, grade)
    in_shear = float(beam_shear(members([beam], [grade], EUROCODE_TABLE)[0], Factors())) / 1e3
    checks = [
        DesignCheck("Beam in the span", "", span_moment, resistance, "kNm", "Kozłowski, tables 2 and 3"),
        DesignCheck("Beam at the joint", "", joint_moment, resistance, "kNm", "Kozłowski, tables 2 and 3"),
        DesignCheck("Beam in shear", "", config.load * config.span / 2, in_shear, "kN", "EN 1993-1-1 6.2.6"),
        DesignCheck("Beam's depth", "", 1e3 * config.span / ratio, beam.h, "mm", "Kozłowski, table 4"),
        *(check for tier in reversed(tiers) for check in _column_checks(tier, grade, config.storey_height)),
    ]
    passes = all(check.ratio <= 1 for check in checks)
    details = PredesignDetails(config, by_storey)
    return DesignResult(
        path.stem,
        "predesign",
        config,
        answer,
        frames,
        passes,
        warnings,
        details,
        checks=checks,
        reason=reason_of(checks),
    )
