"""One joint, worked through the same formulas as a book, with its working kept for a sheet."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import InputError, at
from ..inputs.reading import Reading
from ..inputs.values import flag
from ..methods import read_method
from ..methods.base import Method
from ..methods.geometry import ColumnFace, beam_end, column_run, transformation
from ..methods.loads import Usage, column_usage, utilisation
from ..methods.rows import Component
from ..methods.welded import Welded, both_ways
from ..parts.catalogues import Catalogue, find_section, may_mean
from ..parts.connection import Connection, Legs
from ..parts.designation import full_name, read_connection
from ..parts.detailing import UNWELDABLE, Rule, rules_in
from ..parts.members import members
from ..parts.strengthening import Fitting
from ..working import Array, given, greatest, traced
from .assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION, assumptions
from .case import Case, Load, configuration_of, read_column_forces, read_load
from .figures import hinge_figures, joint_figures, words_of


@dataclass(frozen=True)
class Bending:
    """One direction of bending, as worked."""

    name: str
    assessment: Welded
    usage: Usage | None


NO_ROOM_TO_WELD = "there is no room for the weld leg needed"


def short_welds(stated: Connection, made: Connection) -> list[str]:
    needed, legs = (vars(c.legs) | {"stiffener_weld": c.strengthening.stiffener_weld} for c in (made, stated))
    return [f"{key} must be {needed[key]:g} mm, not {leg:g}" for key, leg in legs.items() if needed[key] > leg]


def _figure(name: str) -> Any:
    return property(lambda joint: joint._figures[name])


def _input(value: float | None, scale: float, symbol: str, title: str) -> Array:
    """A force in kN or a moment in kNm, as an input of the sheet."""
    return None if value is None else given(value * scale, symbol, title, "N" if scale == 1e3 else "Nmm")


class Joint:
    """What `tablegen.check` returns. Its figures are for a hogging moment, unless named `reverse`."""

    def __init__(
        self,
        method: Method,
        connection: Connection,
        case: Case,
        enlarge_welds: bool = False,
        reading: Reading | None = None,
        legs: Legs | None = None,
    ) -> None:
        self._reading = reading or Reading()
        self._method, self._connection, self._case, self._enlarge_welds = (method, connection, case, enlarge_welds)
        load, strengths = case.load or Load(), method.strengths
        beam = members([case.beam], [case.beam_grade], strengths, case.web_grade)[0]
        column = members([case.column], [case.column_grade], strengths)[0]
        moment = _input(load.moment, 1e6, "M_Ed", "Moment")
        other = _input(load.other_moment or None, 1e6, "M_2,Ed", "Far beam's moment, positive if alike")
        shear = _input(load.shear, 1e3, "V_Ed", "Shear")
        axial = _input(load.axial, 1e3, "N_Ed", "Axial force, compression positive")
        end = beam_end(connection, beam, strengths, shear, axial, trace=True)
        beta = given(case.configuration.beta, "β", "Transformation parameter", "ratio")
        face = ColumnFace(
            end.c, traced(column, "Column", "c"), beta if other is None else transformation(moment, other)
        )
        if forces := case.column_forces:
            face = replace(
                face,
                axial=_input(forces.axial or 0, 1e3, "N_c,Ed", "Compression in the column"),
                moment=_input(forces.moment, 1e6, "M_c,Ed", "Moment in the column"),
            )
        hogs, sags = (way in load.directions for way in ("hogging", "sagging"))
        self._face, self._both = face, both_ways(method.traced(), end, face, hogs, sags, least=legs)
        self._hogging, self._sagging = self._both.hogging, self._both.sagging
        self._refuse([str(found) for found in self._hogging.stated.findings if found.rule.refuses and found.applies])
        self._bendings = []
        for name in load.directions:
            worked, reverse = (self._hogging, self._sagging)[:: 1 if name == "hogging" else -1]
            usage = utilisation(worked, reverse, moment, other) if case.load else None
            self._refuse([Rule.NO_COMPRESSION.text] if usage and usage.uncompressed else [])
            self._bendings.append(Bending(name, worked, usage))

    def _refuse(self, reasons: list[str]) -> None:
        if reasons:
            raise InputError(f"{self.connection} for {self.beam} on {self.column}: {'; '.join(reasons)}")

    @cached_property
    def _figures(self) -> dict[str, Any]:
        figures = joint_figures(self._hogging, self._sagging)
        ways = [bending.assessment for bending in self._bendings]  # a hinge must turn each way that the load bends it
        figures["rotation_capacity"] = all(way.has_rotation_capacity() for way in ways)
        hinges = list(map(hinge_figures, ways))
        figures |= {name: greatest(*(legs[name] for legs in hinges)) for name in hinges[0]}
        return {
            name: words[int(value)] if (words := words_of(name)) else None if math.isnan(value) else float(value)
            for name, value in figures.items()
        }

    moment_kNm = _figure("moment_kNm")
    shear_kN = _figure("shear_kN")
    stiffness_kNm_per_rad = _figure("stiffness_kNm_per_rad")
    governed_by = _figure("governed_by")
    reverse_moment_kNm = _figure("reverse_moment_kNm")
    strength_class = _figure("strength_class")
    rigid_braced_span_m = _figure("rigid_braced_span_m")
    rigid_unbraced_span_m = _figure("rigid_unbraced_span_m")
    pinned_below_span_m = _figure("pinned_below_span_m")
    beam_moment_kNm = _figure("beam_moment_kNm")
    beam_shear_kN = _figure("beam_shear_kN")
    flange_weld_mm = _figure("flange_weld_mm")
    web_weld_mm = _figure("web_weld_mm")
    reverse_weld_mm = _figure("reverse_weld_mm")
    reverse_web_weld_mm = _figure("reverse_web_weld_mm")
    hinge_flange_weld_mm = _figure("hinge_flange_weld_mm")
    hinge_web_weld_mm = _figure("hinge_web_weld_mm")
    unbraced_hinge_flange_weld_mm = _figure("unbraced_hinge_flange_weld_mm")
    unbraced_hinge_web_weld_mm = _figure("unbraced_hinge_web_weld_mm")

    @property
    def connection(self) -> str:
        return full_name(self._connection)

    @property
    def beam(self) -> str:
        return self._case.beam.name

    @property
    def column(self) -> str:
        return self._case.column.name

    @property
    def rotation_capacity(self) -> bool:
        return self._figures["rotation_capacity"] == "yes"

    @property
    def row_forces_kN(self) -> list[float]:
        return [float(force) / 1e3 for force in self._hogging.rows.forces]

    @property
    def rows_governed_by(self) -> list[str]:
        return [Component(int(code)).text for code in self._hogging.rows.governed_by]

    @property
    def notes(self) -> list[str]:
        return [rule.text for rule in rules_in(int(self._both.flags))]

    @property
    def k_wc(self) -> float | None:
        """As used; None in a method that has none."""
        return self._figures.get("k_wc")

    @property
    def assumptions(self) -> list[str]:
        """What the figures and the verdict take for granted."""
        return assumptions(self._case, self.k_wc, float(column_run(self._face.m, self._face.e)))

    @cached_property
    def _fittings(self) -> list[Fitting]:
        return self._method.fittings(self._hogging.made.end, self._face)

    @property
    def fittings(self) -> list[str]:
        """What is added to the column, at the sizes on which the figures count."""
        return list(map(str, self._fittings))

    @property
    def utilisations(self) -> dict[str, float]:
        """By what is checked; empty with no load."""
        worst: dict[str, float] = {}
        for bending in self._bendings:
            for name, value in (bending.usage.parts if bending.usage else {}).items():
                worst[name] = max(worst.get(name, 0.0), float(value))
        return worst

    @property
    def utilisation(self) -> float | None:
        return max(self.utilisations.values(), default=None)

    @property
    def _as_made(self) -> Connection:
        """The connection with the weld legs that its directions of bending need."""
        return self._connection.as_made(self._both.legs)

    @property
    def failures(self) -> list[str]:
        """Why the joint fails its load; empty if it passes or has no load."""
        reasons = [f"{name} is exceeded" for name, value in self.utilisations.items() if not value <= 1]
        if self._case.load:
            if not self._enlarge_welds:
                reasons += short_welds(self._connection, self._as_made)
            if self._both.flags & UNWELDABLE:
                reasons.append(NO_ROOM_TO_WELD)
        elif self._face.axial is not None and column_usage(self._face) > 1:
            reasons.append("column stress is exceeded")
        return reasons

    @property
    def passes(self) -> bool | None:
        return False if self.failures else None if self._case.load is None else True

    def as_dict(self) -> dict[str, Any]:
        """Everything above, as `tablegen check --json` prints it."""
        case = self._case
        figures = {name: value for name, value in self._figures.items() if not name.startswith("F")}
        usage = {name: value if math.isfinite(value) else None for name, value in self.utilisations.items()}
        return {
            "connection": self.connection,
            "beam": self.beam,
            "beam_grade": case.beam_grade,
            "column": self.column,
            "column_grade": case.column_grade,
            "configuration": case.configuration.name,
            "method": self._method.name,
            **self._method.options,
            **figures,
            "beta": case.configuration.beta,
            "rotation_capacity": self.rotation_capacity,
            "row_forces_kN": self.row_forces_kN,
            "rows_governed_by": self.rows_governed_by,
            "notes": self.notes,
            "assumptions": self.assumptions,
            "fittings": self.fittings,
            "stiffness_notes": [STIFFNESS_CAUTION, CLASS_CONDITIONS],
            "utilisation": None if None in usage.values() else self.utilisation,
            "utilisations": usage,
            "passes": self.passes,
            "failures": self.failures,
            **self._reading.as_dict(),
        }

    def __repr__(self) -> str:
        return f"<Joint {self.connection}, {self.beam} on {self.column}: {self.moment_kNm:.1f} kNm>"


def check(
    connection: str,
    beam: str,
    column: str,
    *,
    method: str = "en1993",
    annex: str | None = None,
    beam_grade: str = "S275",
    column_grade: str = "S275",
    web_grade: str = "S275",
    configuration: str | None = None,
    beta: float | None = None,
    gamma_M0: float | None = None,
    gamma_M1: float | None = None,
    gamma_M2: float | None = None,
    k_wc: float | None = None,
    moment: float | None = None,
    shear: float | None = None,
    axial: float | None = None,
    other_moment: float | None = None,
    column_axial: float | None = None,
    column_moment: float | None = None,
    hogging: str | None = None,
    enlarge_welds: bool = False,
    catalogue: str | Path | None = None,
    **geometry: Any,
) -> Joint:
    """Work out one joint, and check it against a moment (kNm), shear and axial force (kN) if given.

    Raises InputError for bad input, and for a joint that cannot be built or lies outside the method.
    """
    own, reading = None, Reading()
    if catalogue is not None:
        from ..parts.own_catalogue import read_catalogue

        own = Catalogue(
            read_catalogue(
                Path(catalogue), None, None, reading, lambda row: any(may_mean(name, row) for name in (beam, column))
            )
        )
    with at("beam"):
        beam_section = find_section(beam, own)
    with at("column"):
        column_section = find_section(column, own)
    factors = {"gamma_M0": gamma_M0, "gamma_M1": gamma_M1, "gamma_M2": gamma_M2, "k_wc": k_wc}
    chosen = read_method(method, annex=annex, **factors)
    forces = {"moment": moment, "shear": shear, "axial": axial, "other_moment": other_moment, "hogging": hogging}
    load = read_load(forces)
    sides = configuration_of({"configuration": configuration, "beta": beta}, load)
    case = Case(
        beam_section,
        column_section,
        chosen.strengths.read(beam_grade, "beam_grade"),
        chosen.strengths.read(column_grade, "column_grade"),
        sides,
        chosen.strengths.read(web_grade, "web_grade"),
        load,
        read_column_forces({"column_axial": column_axial, "column_moment": column_moment}, chosen, load, sides.beta),
    )
    return Joint(
        chosen,
        read_connection(str(connection), **geometry),
        case,
        flag("enlarge_welds", bool(enlarge_welds) if enlarge_welds in (None, 0, 1) else enlarge_welds),
        reading,
    )
