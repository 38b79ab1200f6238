"""One joint, worked through the same formulas as a book, with its working kept for a sheet."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import InputError, at
from ..inputs.values import directions, number
from ..methods import read_method
from ..methods.assessment import Assessment, assess
from ..methods.base import Method
from ..methods.joint import ColumnFace, beam_end
from ..methods.loads import Usage, utilisation
from ..methods.rows import Component
from ..parts.catalogues import Catalogue, find_section
from ..parts.connection import Connection
from ..parts.designation import full_name, read_connection
from ..parts.detailing import Rule, rules_in
from ..parts.members import members
from ..parts.sections import Section
from ..parts.steel import read_grade
from ..working import given, traced
from .configuration import Configuration, read_configuration, with_beta
from .figures import joint_figures, words_of


@dataclass(frozen=True)
class Load:
    """Sizes in kNm and kN; the axial force is positive in compression."""

    moment: float = 0.0
    shear: float | None = None
    axial: float | None = None
    directions: tuple[str, ...] = ("hogging",)


def read_load(moment: object, shear: object, axial: object, hogging: object) -> Load:
    signed = 0.0 if moment is None else number("moment", moment, -1e6, 1e6, "kNm")
    return Load(
        abs(signed),
        None if shear is None else abs(number("shear", shear, -1e6, 1e6, "kN")),
        (axial is not None and number("axial", axial, -1e6, 1e6, "kN")) or None,
        directions(signed, hogging),
    )


@dataclass(frozen=True)
class Case:
    """Everything but the connection: the members, their steel, and the load if there is one."""

    beam: Section
    column: Section
    beam_grade: str
    column_grade: str
    configuration: Configuration
    web_grade: str = "S275"
    load: Load | None = None


@dataclass(frozen=True)
class Bending:
    """One direction of bending, as worked."""

    name: str
    assessment: Assessment
    usage: Usage | None


NO_ROOM_TO_WELD = "there is no room for the weld leg needed"


def short_welds(stated: Connection, made: Connection) -> list[str]:
    legs = {key: (getattr(made, key), getattr(stated, key)) for key in ("flange_weld", "web_weld", "compression_weld")}
    return [f"{key} must be {needed:g} mm, not {leg:g}" for key, (needed, leg) in legs.items() if needed > leg]


def _figure(name: str) -> Any:
    return property(lambda joint: joint._figures[name])


class Joint:
    """What `tablegen.check` returns. Its figures are for a hogging moment, unless named `reverse`."""

    def __init__(self, method: Method, connection: Connection, case: Case, enlarge_welds: bool = False) -> None:
        self._method, self._connection, self._case, self._enlarge_welds = (method, connection, case, enlarge_welds)
        load, strengths = case.load or Load(), method.strengths
        beam = members([case.beam], [case.beam_grade], strengths, case.web_grade)[0]
        column = members([case.column], [case.column_grade], strengths)[0]
        shear = None if load.shear is None else given(load.shear * 1e3, "V_Ed", "Shear", "N")
        axial = (
            None if load.axial is None else given(load.axial * 1e3, "N_Ed", "Axial force, compression positive", "N")
        )
        end = beam_end(connection, beam, strengths, shear, axial, trace=True)
        beta = given(case.configuration.beta, "β", "Transformation parameter", "ratio")
        self._hogging = assess(method.traced(), end, ColumnFace(end.c, traced(column, "Column", "c"), beta))
        self._sagging = self._hogging.mirrored()
        self._refuse([str(found) for found in self._hogging.findings if found.rule.refuses and found.applies])
        moment = given(load.moment * 1e6, "M_Ed", "Moment", "Nmm")
        self._bendings = []
        for name in load.directions:
            worked = self._hogging if name == "hogging" else self._sagging
            usage = utilisation(worked, moment) if case.load else None
            self._refuse([Rule.NO_COMPRESSION.text] if usage and usage.uncompressed else [])
            self._bendings.append(Bending(name, worked, usage))

    def _refuse(self, reasons: list[str]) -> None:
        if reasons:
            raise InputError(f"{self.connection} for {self.beam} on {self.column}: {'; '.join(reasons)}")

    @cached_property
    def _figures(self) -> dict[str, Any]:
        figures = joint_figures(self._hogging, self._sagging)
        return {
            name: words[int(value)] if (words := words_of(name)) else float(value) for name, value in figures.items()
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
        return [rule.text for rule in rules_in(int(self._hogging.flags))]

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
        ways = [bending.name for bending in self._bendings]
        legs = self._hogging.legs_to_make(self._sagging, "hogging" in ways, "sagging" in ways)
        sizes: dict[str, Any] = {key: float(leg) for key, leg in legs.items()}
        return replace(self._connection, **sizes)

    @property
    def failures(self) -> list[str]:
        """Why the joint fails its load; empty if it passes or has no load."""
        reasons = [f"{name} is exceeded" for name, value in self.utilisations.items() if not value <= 1]
        if self._case.load:
            if not self._enlarge_welds:
                reasons += short_welds(self._connection, self._as_made)
            if any(bending.assessment.unweldable for bending in self._bendings):
                reasons.append(NO_ROOM_TO_WELD)
        return reasons

    @property
    def passes(self) -> bool | None:
        return None if self._case.load is None else not self.failures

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
            "rotation_capacity": self.rotation_capacity,
            "row_forces_kN": self.row_forces_kN,
            "rows_governed_by": self.rows_governed_by,
            "notes": self.notes,
            "utilisation": None if None in usage.values() else self.utilisation,
            "utilisations": usage,
            "passes": self.passes,
            "failures": self.failures,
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
    configuration: str = "one-sided",
    beta: float | None = None,
    gamma_M0: float | None = None,
    gamma_M1: float | None = None,
    gamma_M2: float | None = None,
    k_wc: float | None = None,
    moment: float | None = None,
    shear: float | None = None,
    axial: float | None = None,
    hogging: str | None = None,
    enlarge_welds: bool = False,
    catalogue: str | Path | None = None,
    **geometry: Any,
) -> Joint:
    """Work out one joint, and check it against a moment (kNm), shear and axial force (kN) if given.

    Raises InputError for bad input, and for a joint that cannot be built or lies outside the method.
    """
    own = None
    if catalogue is not None:
        from ..parts.own_catalogue import read_catalogue

        own = Catalogue(read_catalogue(Path(catalogue)))
    with at("beam"):
        beam_section = find_section(beam, own)
    with at("column"):
        column_section = find_section(column, own)
    loaded = (moment, shear, axial) != (None, None, None)
    case = Case(
        beam_section,
        column_section,
        read_grade(beam_grade, "beam_grade"),
        read_grade(column_grade, "column_grade"),
        read_configuration(configuration) if beta is None else with_beta(beta),
        read_grade(web_grade, "web_grade"),
        read_load(moment, shear, axial, hogging) if loaded else None,
    )
    factors = {"gamma_M0": gamma_M0, "gamma_M1": gamma_M1, "gamma_M2": gamma_M2, "k_wc": k_wc}
    chosen = read_method(method, annex=annex, **factors)
    return Joint(chosen, read_connection(str(connection), **geometry), case, enlarge_welds)
