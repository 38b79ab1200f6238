"""One span of a braced frame, and the checks of a beam and a connection on it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from ..arrays import Floats, Mask, Quantity
from ..inputs.configs.schema import Document, Many, Model, Text
from ..joint.case import Case, Load
from ..joint.configuration import read_configuration
from ..joint.demands import Demands, demands_of
from ..joint.rating import Rating, rate
from ..methods.base import Method
from ..methods.loads import beam_usage
from ..parts.effort import preference
from ..parts.members import Members, members
from ..parts.sections import Section
from ..selection.ranking import explain
from ..tables.plan import Entry, Plan
from . import faella
from .book_and_fields import Factor, PositiveLoading, Span, StoreyHeight, offered
from .column_buckling import buckling_resistances
from .verdict import DesignCheck

_CONFIGURATIONS = {"inner": "two-sided", "outer": "one-sided"}
_LOAD_FACTORS = {"en1993": (1.35, 1.5), "bs5950": (1.4, 1.6)}
# An outer column's stiffness at the joint, over its EI/h: with its far ends fixed, and turning as this one does.
_SOFT_COLUMN, _STIFF_COLUMN = 8, 12
_CLAUSES = {
    "en1993": {
        "shear": "EN 1993-1-1 6.2.6",
        "joint": "EN 1993-1-8 6.2.7",
        "bolts": "EN 1993-1-8 table 3.4",
        "section": "EN 1993-1-1 6.2.1(7)",
        "strut": "EN 1993-1-1 6.3.1",
        "bent": "EN 1993-1-1 6.3.2",
        "both": "EN 1993-1-1 6.3.3, simplified",
    },
    "bs5950": {
        "shear": "BS 5950-1 4.2.3",
        "joint": "SCI P207 step 4",
        "bolts": "SCI P207 step 5",
        "section": "BS 5950-1 4.8.3.2",
        "strut": "BS 5950-1 4.7.4",
        "bent": "BS 5950-1 4.7.7",
        "both": "BS 5950-1 4.7.7",
    },
}


class BracedColumn(Model):
    """A column that the beam frames into."""

    section: str
    position: Literal["inner", "outer"]
    axial: Annotated[float, Field(ge=0, le=1e5)] | None = None  # kN, factored, from the floors above


class BracedConfig(Document):
    """The keys of a `braced` config. Lengths are in m, loads in kN/m unfactored, and deflection limits as span/n."""

    book: str
    span: Span
    permanent: PositiveLoading
    imposed: PositiveLoading
    columns: Many[BracedColumn]
    beam_grade: Text
    column_grade: Text
    storey_height: StoreyHeight = 3.5
    gamma_G: Factor | None = None
    gamma_Q: Factor | None = None
    gamma_M0: Factor | None = None
    gamma_M1: Factor | None = None
    imposed_deflection: Annotated[float, Field(ge=50, le=2000)] = 350
    total_deflection: Annotated[float, Field(ge=50, le=2000)] = 250
    m_over_d: Literal[2, 3, 4, 5] = 2


@dataclass(frozen=True)
class ConnectionTrial:
    """One connection tried on one beam. Arrays run over the columns."""

    entry: Entry
    rating: Rating
    k: Floats  # Ksec, with an outer column in series
    most_k: Floats  # the same with that column at its stiffest
    end_moment: Floats  # Nmm
    end_shear: Floats  # N
    column_usage: Floats  # of its section
    checks: list[DesignCheck]
    works: bool


@dataclass(frozen=True)
class BracedBay:
    """A span of a braced frame with its loads and columns, on which beams and connections are tried."""

    config: BracedConfig
    plan: Plan
    method: Method
    columns: list[Section]
    beam_grade: str
    column_grade: str

    @property
    def span(self) -> float:
        """The span, mm."""
        return 1e3 * self.config.span

    @property
    def factors(self) -> tuple[float, float]:
        """The factors on permanent and imposed load: the config's, or else the usual ones of the method."""
        usual = _LOAD_FACTORS[self.method.name]
        return self.config.gamma_G or usual[0], self.config.gamma_Q or usual[1]

    @property
    def load(self) -> float:
        """The factored load on the beam, N/mm."""
        return self.factors[0] * self.config.permanent + self.factors[1] * self.config.imposed

    @property
    def outer(self) -> Mask:
        """For each column, whether it is an outer one."""
        return np.array([column.position == "outer" for column in self.config.columns])

    @property
    def places(self) -> list[str]:
        """What to call each column in a report."""
        return [
            f"{given.position} {column.name}" for column, given in zip(self.columns, self.config.columns, strict=True)
        ]

    def column_axial(self, end_shear: Floats) -> Floats:
        """Each column's axial force, N: that from the floors above, with the shear of this floor's beams."""
        given = np.array([column.axial or 0.0 for column in self.config.columns])
        return 1e3 * given + end_shear * np.where(self.outer, 1, 2)

    def end_moment(self, k: Quantity, far: Quantity) -> Floats:
        """The moment at an end whose joint has Ksec = k, with `far` at the other end, Nmm."""
        return np.asarray(self.load * self.span**2 / 12 * faella.end_moment_share(k, far))

    def sagging_moment(self, k: float) -> float:
        """The moment at mid-span, with joints of that Ksec at both ends, Nmm."""
        return self.load * self.span**2 / 8 - float(self.end_moment(k, k))

    def end_shear(self, k: Floats) -> Floats:
        """The shear at each end, with the least stiff joint at the other, N. Unequal end moments add to it."""
        unequal = self.end_moment(k, k.min()) - self.end_moment(k.min(), k)
        return self.load * self.span / 2 + unequal / self.span

    def deflection(self, beam: Section, load: float, k: float) -> float:
        """The deflection at mid-span under that load in kN/m, mm."""
        return float(faella.deflection(load, k, self.span, self.method.modulus * beam.iy))

    def in_series(self, joint: Floats, beam: Section, factor: float) -> Floats:
        """Ksec of joints of that initial stiffness in Nmm/rad, each with its column if that is an outer one."""
        column_inertias = np.array([column.iy for column in self.columns])
        column_stiffness = factor * self.method.modulus * column_inertias / (1e3 * self.config.storey_height)
        flexibility = 1 / (faella.SECANT * joint) + self.outer / column_stiffness
        return self.span / (self.method.modulus * beam.iy) / flexibility

    def resistance(self, beam: Section) -> float:
        """The beam's moment resistance, Nmm; zero if it is slender or fails in shear."""
        strength = self.method.beam_strength(
            members([beam], [self.beam_grade], self.method.strengths, self.plan.web_grade)[0]
        )
        return 0.0 if strength.slender or strength.shear < self.load * self.span / 2 else float(strength.moment)

    def needs(self, beam: Section) -> faella.StiffnessBounds:
        """The bounds on the joints' stiffness within which this beam passes in bending and deflection."""
        config, span = self.config, self.span
        rigidity = self.method.modulus * beam.iy
        alpha = self.resistance(beam) / (self.load * span**2 / 8)
        bounds = (
            faella.least_for_sagging(alpha),
            faella.most_for_hogging(alpha),
            faella.least_for_deflection(span / config.imposed_deflection, config.imposed, span, rigidity),
            faella.least_for_deflection(
                span / config.total_deflection, config.permanent + config.imposed, span, rigidity
            ),
        )
        return faella.StiffnessBounds(alpha, span / beam.h, *map(float, bounds))

    def _span_checks(self, beam: Section, k: float) -> list[DesignCheck]:
        """The beam at mid-span, with joints of that Ksec at both ends."""
        config, span = self.config, self.span
        sagging = self.sagging_moment(k) / 1e6
        imposed = self.deflection(beam, config.imposed, k), span / config.imposed_deflection
        total = self.deflection(beam, config.permanent + config.imposed, k), span / config.total_deflection
        return [
            DesignCheck(
                "Beam in sagging", "mid-span", sagging, self.resistance(beam) / 1e6, "kNm", "Faella, condition 1"
            ),
            DesignCheck("Deflection under imposed load", "mid-span", *imposed, "mm", "Faella, condition 3"),
            DesignCheck("Deflection under all load", "mid-span", *total, "mm", "Faella, condition 4"),
        ]

    def _end_checks(self, beam: Section, demands: Demands, rating: Rating) -> Iterator[list[DesignCheck]]:
        """For each column, the beam's end and its joint."""
        clauses = _CLAUSES[self.method.name]
        for index, place in enumerate(self.places):
            moment, shear = demands.moment[index] / 1e6, demands.shear[index] / 1e3
            beam_shear = shear / rating.beam_shear_utilisation[index]
            worst_part = f"Joint's worst part ({explain(rating, index).removeprefix('joint moment: ')})"
            yield [
                DesignCheck(
                    "Beam in hogging", place, moment, self.resistance(beam) / 1e6, "kNm", "Faella, condition 2"
                ),
                DesignCheck("Beam in shear", place, shear, beam_shear, "kN", clauses["shear"]),
                DesignCheck("Joint in bending", place, moment, rating.moment[index] / 1e6, "kNm", clauses["joint"]),
                DesignCheck("Joint in shear", place, shear, rating.shear[index] / 1e3, "kN", clauses["bolts"]),
                DesignCheck(worst_part, place, rating.utilisation[index], 1, "", clauses["joint"]),
            ]

    def _column_checks(self, column: Members, axial: Floats, moment: Floats) -> tuple[Floats, list[list[DesignCheck]]]:
        """Each column's use of its section; and its checks, for that and for buckling over one storey."""
        clauses, section = _CLAUSES[self.method.name], self.method.beam_strength(column, None, axial)
        usage = np.where(section.slender, np.inf, beam_usage(moment, axial, section.moment, section.axial))
        iz, length = np.array([given.iz for given in self.columns]), 1e3 * self.config.storey_height
        compression, bending = buckling_resistances(self.method, column, iz, section, length)
        together = axial / compression + moment / bending
        return usage, [
            [
                DesignCheck("Column's section", place, usage[n], 1, "", clauses["section"]),
                DesignCheck(
                    "Column buckling, axial", place, axial[n] / 1e3, compression[n] / 1e3, "kN", clauses["strut"]
                ),
                DesignCheck(
                    "Column buckling, moment", place, moment[n] / 1e6, bending[n] / 1e6, "kNm", clauses["bent"]
                ),
                DesignCheck("Column buckling, both", place, together[n], 1, "", clauses["both"]),
            ]
            for n, place in enumerate(self.places)
        ]

    def _trial(self, beam: Section, entry: Entry, unloaded: Demands, stiffness: Floats) -> ConnectionTrial:
        assert unloaded.column
        k, most = (self.in_series(stiffness, beam, column) for column in (_SOFT_COLUMN, _STIFF_COLUMN))
        # An end draws the most moment when the least stiff of the joints is at the other.
        moment, shear = self.end_moment(most, k.min()), np.maximum(self.end_shear(k), self.end_shear(most))
        in_column = np.column_stack([self.column_axial(shear), self.outer * moment / 2])
        forces = in_column if self.method.takes_column_forces else None
        demands = replace(unloaded, moment=moment, shear=shear, in_column=forces)
        rating = rate(self.method, entry.connection, demands)
        usage, of_columns = self._column_checks(unloaded.column, *in_column.T)
        checks = self._span_checks(beam, k.min())
        for of_end, of_column in zip(self._end_checks(beam, demands, rating), of_columns, strict=True):
            checks += of_end + of_column
        works = bool(rating.works.all()) and all(check.ratio <= 1 for check in checks)
        return ConnectionTrial(entry, rating, k, most, moment, shear, usage, checks, works)

    def trials(self, beam: Section) -> list[ConnectionTrial]:
        """Every connection that the book offers and that can be built, lightest first."""
        load = Load(shear=self.load * self.span / 2e3)
        ends = [read_configuration(_CONFIGURATIONS[column.position]) for column in self.config.columns]
        cases = [
            Case(beam, column, self.beam_grade, self.column_grade, end, self.plan.web_grade, load)
            for column, end in zip(self.columns, ends, strict=True)
        ]
        # The beam has one connection, welded alike at every column.
        demands = replace(demands_of(self.method, cases), joint=np.zeros(len(cases), int))
        trials = []
        for entry in sorted(self.plan.entries, key=lambda entry: preference(entry.connection, beam.h)):
            if offered(self.plan, entry, beam):
                unloaded = rate(self.method, entry.connection, demands)
                if np.isfinite(unloaded.utilisation).all():
                    trials.append(self._trial(beam, entry, demands, unloaded.stiffness))
        return trials
