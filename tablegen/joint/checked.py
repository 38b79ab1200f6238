"""The Joint that `tablegen.check` returns."""

import math
from typing import Any

from ..methods.rows import Component
from ..parts.designation import full_name
from ..parts.detailing import rules_in
from .assumptions import CLASS_CONDITIONS, STIFFNESS_CAUTION
from .worked import WorkedJoint, butt_weld_offer


def _figure(name: str) -> Any:
    return property(lambda joint: joint._worked.figures[name])


class Joint:
    """What `tablegen.check` returns. Its figures are for a hogging moment, unless named `reverse`.

    At an apex they are for a sagging moment, since its tension rows are at the bottom.
    """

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
        """The connection's full name, which `check` reads back as the same connection."""
        return full_name(self._worked.connection)

    @property
    def beam(self) -> str:
        """The beam's name."""
        return self._worked.case.beam.name

    @property
    def column(self) -> str | None:
        """The column's name; None for a splice, an apex or the beam side alone."""
        column = self._worked.case.column
        return column.name if column else None

    @property
    def tension_kN(self) -> float | None:
        """The resistance of a splice or an apex to tension alone, kN; None for other joints."""
        return self._worked.figures.get("tension_kN")

    @property
    def reverse_shear_kN(self) -> float | None:
        """The shear that a splice or an apex takes together with its whole reverse moment."""
        return self._worked.figures.get("reverse_shear_kN")

    @property
    def rotation_capacity(self) -> bool:
        """Whether the joint is shown to rotate enough for a plastic hinge."""
        return self._worked.figures["rotation_capacity"] == "yes"

    @property
    def row_forces_kN(self) -> list[float]:
        """The force in each tension row at the moment resistance, from the top row down, kN."""
        return [float(force) / 1e3 for force in self._worked.forward.rows.forces]

    @property
    def rows_governed_by(self) -> list[str]:
        """The component that limits each of those rows."""
        return [Component(int(code)).text for code in self._worked.forward.rows.governed_by]

    @property
    def notes(self) -> list[str]:
        """Each detailing rule that the joint breaks, or that changes how it is made."""
        return [rule.text for rule in rules_in(int(self._worked.rating.flags))]

    @property
    def k_wc(self) -> float | None:
        """The factor on the column's web for the stress in it; None in a method that has none."""
        return self._worked.figures.get("k_wc")

    @property
    def assumptions(self) -> list[str]:
        """What the figures and the verdict take for granted."""
        return self._worked.assumptions

    @property
    def defaults(self) -> list[str]:
        """What was not given, and was taken by default or from the book."""
        return list(self._worked.defaults)

    @property
    def fittings(self) -> list[str]:
        """What is made besides the end plate, at the sizes on which the figures count."""
        return list(map(str, self._worked.fabricated.fittings))

    @property
    def utilisations(self) -> dict[str, float]:
        """The load over the resistance, by the name of each check; empty with no load."""
        return self._worked.utilisations

    @property
    def utilisation(self) -> float | None:
        """The greatest of the utilisations; None with no load."""
        return max(self.utilisations.values(), default=None)

    @property
    def failures(self) -> list[str]:
        """Why the joint fails its load; empty if it passes or has no load."""
        return self._worked.failures

    @property
    def passes(self) -> bool | None:
        """Whether the joint passes every check. With no load it is None, unless the joint fails as it stands."""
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
            "other_beam": case.far_side.beam.name if case.far_side else None,
            "column": self.column,
            "column_grade": case.column_grade or None,
            "configuration": case.configuration.name,
            "method": self._worked.method.name,
            **self._worked.method.options,
            **figures,
            "moment_direction": self._worked.connection.framing.directions[0],
            "beta": case.configuration.beta,
            "rotation_capacity": self.rotation_capacity,
            "row_forces_kN": self.row_forces_kN,
            "rows_governed_by": self.rows_governed_by,
            "notes": self.notes,
            "assumptions": self.assumptions,
            "defaults": self.defaults,
            "full_name": full_name(self._worked.as_made),
            "plate_size": str(self._worked.fabricated.plate),
            "fittings": self.fittings,
            "butt_weld": butt_weld_offer(self._worked),
            "stiffness_notes": [STIFFNESS_CAUTION, CLASS_CONDITIONS],
            "utilisation": None if None in usage.values() else self.utilisation,
            "utilisations": usage,
            "passes": self.passes,
            "failures": self.failures,
            **self._worked.reading.as_dict(),
        }

    def __repr__(self) -> str:
        members = " on ".join(filter(None, (self.beam, self.column)))
        return f"<Joint {self.connection}, {members}: {self.moment_kNm:.1f} kNm>"


def worked_of(joint: Joint) -> WorkedJoint:
    """The working behind a joint. For the rest of the package; it is not part of the public interface."""
    return joint._worked
