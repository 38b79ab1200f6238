"""The `moment-rotation` design of a single or double web plate: its curve, and a beam line."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ..errors import InputError, at
from ..inputs.configs.schema import Document, Model, Text, validate
from ..joint.moment_rotation import line_ends, meeting, root
from ..methods.en1993 import bolt_in_shear, shear
from ..methods.en1993.factors import Factors
from ..methods.en1993.members import E, beam_strength
from ..parts.bolts import Bolt, read_bolt
from ..parts.catalogues import find_section
from ..parts.members import members
from ..parts.sections import Section
from ..parts.steel import read_grade
from ..rounding import down, round_down
from .book_and_fields import PositiveLoading, Span
from .result import DesignResult
from .verdict import DesignCheck, governing, reason_of
from .web_plate_curve import BoltLine

Size = Annotated[float, Field(ge=10, le=1000)]
Point = Annotated[list[Annotated[float, Field(ge=0, le=1e4)]], Field(min_length=2, max_length=2)]
NOT_A_FULL_CHECK = (
    "This is a moment-rotation curve, and not a full check of a fin plate. The plate and the web in shear, bending, "
    "block tearing and buckling, the welds, the support and tying are not checked."
)
_FACTORS = Factors()
_BY_TABLE = "EN 1993-1-8 table 3.4"


class WebPlateKeys(Model):
    """The keys of `[web_plate]`. Sizes are in mm."""

    bolt: Text
    bolt_class: Text = "8.8"
    bolts: Annotated[int, Field(ge=2, le=20)]
    pitch: Size
    plates: Literal[1, 2] = 1
    thickness: Annotated[float, Field(ge=4, le=60)]  # of each plate
    grade: Text = "S275"
    beam: str
    beam_grade: Text = "S275"
    edge: Size | None = None  # from the bolts to each edge of the plate, and to the beam's end
    curve: Annotated[list[Point], Field(min_length=1, max_length=200)] | None = None  # one bolt's mm and kN


class WebPlateConfig(Document):
    """The keys of a `moment-rotation` config with a web plate: the span in m, and its factored load in kN/m."""

    web_plate: WebPlateKeys
    span: Span
    load: PositiveLoading


@dataclass(frozen=True)
class WebPlate:
    """A web plate on its beam. Forces are in kN, and moments in kNm."""

    keys: WebPlateKeys
    bolt: Bolt
    beam: Section
    grades: tuple[str, str]  # of the plate and of the beam

    @property
    def edge(self) -> float:
        """The distance from the bolts to each edge, mm."""
        return self.keys.edge or 2 * float(self.bolt.d)

    @cached_property
    def _plies(self) -> list[tuple[float, float, int]]:
        """The plates and the beam's web, each as its tensile strength, its thickness, and how many there are."""
        strengths, keys = _FACTORS.annex.strengths, self.keys
        of_plate, of_beam = map(strengths.of, self.grades, (keys.thickness, self.beam.tf))
        return [(float(of_plate[1]), keys.thickness, keys.plates), (float(of_beam[1]), self.beam.tw, 1)]

    @property
    def bolt_shear(self) -> float:
        """One bolt's resistance in shear."""
        return self.keys.plates * float(shear.bolt_shear(self.bolt, _FACTORS)) / 1e3

    def bearing(self, is_vertical: bool) -> float:
        """One bolt's resistance in bearing on the weaker ply: along the line of bolts, or else along the beam."""
        across, along = (math.inf, self.keys.pitch) if is_vertical else (self.keys.pitch, math.inf)
        k1, alpha_b = shear.across_load(self.bolt, self.edge, across), shear.along_load(self.bolt, along, self.edge)
        each = [count * shear.bearing(k1, alpha_b, fu, self.bolt, t, _FACTORS) for fu, t, count in self._plies]
        return float(min(each)) / 1e3

    @property
    def bolt_stiffness(self) -> float:
        """One bolt's stiffness once it bears, kN/mm."""
        plies = [count * bolt_in_shear.bearing_stiffness(self.bolt, fu, t, self.edge) for fu, t, count in self._plies]
        return float(bolt_in_shear.in_series(self.keys.plates * bolt_in_shear.shear_stiffness(self.bolt), *plies)) / 1e3

    @cached_property
    def line(self) -> BoltLine:
        """Its bolts, with the user's curve; or else slip in the hole, then the Eurocode's stiffness and resistance."""
        keys = self.keys
        if keys.curve:
            displacements, forces = np.array(keys.curve if keys.curve[0] == [0, 0] else [[0, 0], *keys.curve], float).T
            return BoltLine(keys.bolts, keys.pitch, displacements, forces, breaks=True)
        slip, force = float(self.bolt.hole - self.bolt.d), min(self.bolt_shear, self.bearing(False))
        displacements, forces = np.array([[0, slip, slip + force / self.bolt_stiffness], [0, 0, force]])
        return BoltLine(keys.bolts, keys.pitch, displacements, forces, breaks=force == self.bolt_shear)

    @property
    def rigidity(self) -> float:
        """The beam's EI, kNm²."""
        return E * self.beam.iy / 1e9

    @cached_property
    def beam_resistances(self) -> tuple[float, float]:
        """The beam's resistances in bending and in shear."""
        strength = beam_strength(members([self.beam], [self.grades[1]], _FACTORS.annex.strengths)[0], _FACTORS)
        if strength.slender or self.beam.kind == "corrugated":
            raise InputError(f"beam: {self.beam.name} is slender or has a corrugated web, and is outside the method")
        return float(strength.moment) / 1e6, float(strength.shear) / 1e3

    def checks_on_curve(self, span: float, load: float, line: BoltLine) -> list[DesignCheck]:
        """The paper's limits on the load: the beam's strength, and the end of the joint's curve."""
        (moment, rotation), (bending, shearing) = meeting(line.moment, span, load, self.rigidity), self.beam_resistances
        checks = [
            DesignCheck(
                "Beam in sagging", "mid-span", load * span**2 / 8 - moment, bending, "kNm", "EN 1993-1-1 6.2.5"
            ),
            DesignCheck("Beam in hogging", "ends", moment, bending, "kNm", "EN 1993-1-1 6.2.5"),
            DesignCheck("Beam in shear", "ends", load * span / 2, shearing, "kN", "EN 1993-1-1 6.2.6"),
        ]
        if line.breaks:
            turned = 1e3 * rotation, 1e3 * line.last_rotation
            checks.append(DesignCheck("Rotation, to the curve's end", "ends", *turned, "mrad", "Frenkel, section 3"))
        return checks

    def checks(self, span: float, load: float, line: BoltLine) -> list[DesignCheck]:
        """Those limits, and the bolts under the beam's reaction too, which the paper leaves out."""
        reaction = load * span / 2 / line.count
        along_beam = float(line.bolt_forces(meeting(line.moment, span, load, self.rigidity)[1]).max())
        together = math.hypot(reaction, along_beam)
        # The reaction uses some of each hole's bearing, and only the rest can hold the beam's end.
        left = self.bearing(False) * math.sqrt(max(1 - (reaction / self.bearing(True)) ** 2, 0))
        sagging = self.checks_on_curve(span, load, replace(line, most_force=left))[0]
        return [
            *self.checks_on_curve(span, load, line),
            replace(sagging, name="Beam in sagging, with the bearing that the reaction leaves"),
            DesignCheck("Outer bolt in shear, with the reaction", "ends", together, self.bolt_shear, "kN", _BY_TABLE),
            DesignCheck("Bearing under the reaction, each bolt", "ends", reaction, self.bearing(True), "kN", _BY_TABLE),
        ]

    def pinned_load(self, span: float) -> float:
        """The most that the beam carries with pinned ends, kN/m."""
        bending, shearing = self.beam_resistances
        return min(8 * bending / span**2, 2 * shearing / span)

    def greatest_load(self, span: float, line: BoltLine, with_reaction: bool = True) -> float:
        """The most that the beam carries with these joints, kN/m."""
        checks = self.checks if with_reaction else self.checks_on_curve
        return root(lambda load: governing(checks(span, load, line)).ratio - 1, 0, 2 * self.pinned_load(span))


def _read(keys: WebPlateKeys) -> WebPlate:
    """The web plate that the keys give. Raises InputError if it cannot be made, or its curve makes no sense."""
    with at("beam"):
        beam = find_section(keys.beam)
    grades = read_grade(keys.grade, "grade"), read_grade(keys.beam_grade, "beam_grade")
    plate = WebPlate(keys, read_bolt(keys.bolt, keys.bolt_class), beam, grades)
    hole = float(plate.bolt.hole)
    for key, size, least in (("pitch", keys.pitch, 2.4 * hole), ("edge", plate.edge, 1.2 * hole)):
        if size < least - 1e-9:
            raise InputError(f"{key}: {size:g} mm is too small; EN 1993-1-8 table 3.3 needs {least:g}")
    length, flat = (keys.bolts - 1) * keys.pitch + 2 * plate.edge, beam.h - 2 * (beam.tf + beam.r)
    if length > flat:
        raise InputError(f"bolts: the plate is {length:g} mm long, and the flat of the beam's web only {flat:.0f}")
    points = zip(plate.line.displacements, plate.line.forces, strict=True)
    if not plate.line.forces[-1] or any(b[0] < a[0] + 0.001 or b[1] < a[1] for a, b in pairwise(points)):
        raise InputError("curve: give points as [mm, kN], each at least 0.001 mm past the last, and with no less force")
    return plate


def _beam_line(plate: WebPlate, span: float, load: float) -> dict[str, float]:
    fixed, free = line_ends(span, load, plate.rigidity)
    moment, rotation = meeting(plate.line.moment, span, load, plate.rigidity)
    return {
        "span_m": span,
        "load_kN_per_m": load,
        "fixed_end_moment_kNm": fixed,
        "free_rotation_mrad": 1e3 * free,
        "moment_kNm": moment,
        "rotation_mrad": 1e3 * rotation,
        "span_moment_kNm": load * span**2 / 8 - moment,
        "load_capacity_kN_per_m": plate.greatest_load(span, plate.line),
        "load_ratio": plate.greatest_load(span, plate.line, with_reaction=False) / plate.pinned_load(span),
    }


def _warnings(plate: WebPlate, span: float) -> list[str]:
    line = plate.line
    if plate.keys.curve:
        return [
            NOT_A_FULL_CHECK,
            "The bolt's curve has no partial factor, and ends at its last point. The checks cap its force.",
        ]
    if not line.breaks:
        return [NOT_A_FULL_CHECK]
    bearing_already = replace(
        line, displacements=line.displacements[1:] - line.displacements[1], forces=line.forces[1:]
    )
    return [
        NOT_A_FULL_CHECK,
        "The bolts' shear governs, so the joint is brittle: its curve ends where they break. Bolts that bear from "
        f"the start would allow only {down(plate.greatest_load(span, bearing_already), 1)} kN/m. Use a thinner plate "
        "or a stronger bolt.",
    ]


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Work out a web plate's moment-rotation curve, and check a span that has this joint at both ends."""
    if "joint" in data:
        raise InputError("give [joint] or [web_plate], and not both")
    config = validate(WebPlateConfig, data)
    with at("web_plate"):
        plate = _read(config.web_plate)
        line, checks = plate.line, plate.checks(config.span, config.load, plate.line)
    beam_line = _beam_line(plate, config.span, config.load)
    answer = {
        "beam": plate.beam.name,
        "moment_kNm": line.resistance,
        "stiffness_kNm_per_rad": line.stiffness,
        "curve_ends_mrad": 1e3 * line.last_rotation if line.breaks else None,
        "load_ratio": beam_line["load_ratio"],
        "beam_line": beam_line,
        "assumptions": [
            "the bolts stand in one vertical line, and turn about its middle; the span is between the two lines",
            *([] if config.web_plate.curve else ["the holes start in line, and the bolts slip with no friction"]),
            "the support is rigid and resists the moment, and the beam's flange turns without touching it",
            "the beam is restrained, and the load is uniform, factored and static",
        ],
    }
    curve = pd.DataFrame({"rotation_rad": line.corners, "moment_kNm": round_down(line.moment(line.corners), 3)})
    return DesignResult(
        path.stem,
        "web-plate",
        config,
        answer,
        {"Curve": curve},
        governing(checks).ratio <= 1,
        _warnings(plate, config.span),
        plate,
        ("Curve",),
        checks=checks,
        reason=reason_of(checks),
    )
