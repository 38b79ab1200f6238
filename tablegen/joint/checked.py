"""`tablegen.check`, and the Joint that it returns."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import at
from ..inputs.reading import Reading
from ..inputs.values import flag
from ..methods import read_method
from ..methods.rows import Component
from ..parts.catalogues import Catalogue, find_section, may_mean
from ..parts.designation import full_name, read_connection
from ..parts.detailing import rules_in
from .assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION
from .case import Case, configuration_of, read_column_forces, read_load
from .worked import WorkedJoint, work_out


def _figure(name: str) -> Any:
    return property(lambda joint: joint._worked.figures[name])


class Joint:
    """What `tablegen.check` returns. Its figures are for a hogging moment, unless named `reverse`."""

    def __init__(self, worked: WorkedJoint) -> None:
        self._worked = worked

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
        return full_name(self._worked.connection)

    @property
    def beam(self) -> str:
        return self._worked.case.beam.name

    @property
    def column(self) -> str:
        return self._worked.case.column.name

    @property
    def rotation_capacity(self) -> bool:
        return self._worked.figures["rotation_capacity"] == "yes"

    @property
    def row_forces_kN(self) -> list[float]:
        return [float(force) / 1e3 for force in self._worked.hogging.rows.forces]

    @property
    def rows_governed_by(self) -> list[str]:
        return [Component(int(code)).text for code in self._worked.hogging.rows.governed_by]

    @property
    def notes(self) -> list[str]:
        return [rule.text for rule in rules_in(int(self._worked.both.flags))]

    @property
    def k_wc(self) -> float | None:
        """As used; None in a method that has none."""
        return self._worked.figures.get("k_wc")

    @property
    def assumptions(self) -> list[str]:
        """What the figures and the verdict take for granted."""
        return self._worked.assumptions

    @property
    def fittings(self) -> list[str]:
        """What is added to the column, at the sizes on which the figures count."""
        return list(map(str, self._worked.fittings))

    @property
    def utilisations(self) -> dict[str, float]:
        """By what is checked; empty with no load."""
        return self._worked.utilisations

    @property
    def utilisation(self) -> float | None:
        return max(self.utilisations.values(), default=None)

    @property
    def failures(self) -> list[str]:
        """Why the joint fails its load; empty if it passes or has no load."""
        return self._worked.failures

    @property
    def passes(self) -> bool | None:
        return False if self.failures else None if self._worked.case.load is None else True

    def as_dict(self) -> dict[str, Any]:
        """Everything above, as `tablegen check --json` prints it."""
        case = self._worked.case
        figures = {name: value for name, value in self._worked.figures.items() if not name.startswith("F")}
        usage = {name: value if math.isfinite(value) else None for name, value in self.utilisations.items()}
        return {
            "connection": self.connection,
            "beam": self.beam,
            "beam_grade": case.beam_grade,
            "column": self.column,
            "column_grade": case.column_grade,
            "configuration": case.configuration.name,
            "method": self._worked.method.name,
            **self._worked.method.options,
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
            **self._worked.reading.as_dict(),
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
    enlarge = flag("enlarge_welds", bool(enlarge_welds) if enlarge_welds in (None, 0, 1) else enlarge_welds)
    return Joint(
        replace(work_out(chosen, read_connection(str(connection), **geometry), case, enlarge), reading=reading)
    )


def worked_of(joint: Joint) -> WorkedJoint:
    """For the rest of the package; it is not part of the public interface."""
    return joint._worked
