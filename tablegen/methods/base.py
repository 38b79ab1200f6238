"""What a design method must supply. `assessment.assess` puts the pieces together."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from ..arrays import Condition, Grades, Quantity
from ..parts.bolts import Bolt
from ..parts.connection import Connection
from ..parts.detailing import Finding, Spacing
from ..parts.fitting import Fitting
from ..parts.members import Members
from ..parts.sections import Section
from ..parts.steel import Strengths
from ..parts.stock import UK_STOCK, Stock
from .geometry import BeamEnd, ColumnFace
from .rows import Limit, Triangle


@dataclass(frozen=True)
class BeamStrength:
    """The resistances of the beam's own section, in N and mm."""

    moment: Quantity  # reduced for any shear given, in the class that any axial force leaves it
    in_bending: Quantity  # likewise, in its class under bending alone
    shear: Quantity
    axial: Quantity
    slender: Condition
    web_used: Quantity | None = None  # the share of the web that high shear takes


@dataclass(frozen=True)
class ColumnZones:
    """What a column allows, and what the stiffness and detailing need to know of it."""

    tension: list[Limit]
    compression: list[Limit]
    panel: Quantity
    row_lengths: list[Quantity]  # each row's least, for stiffness
    shear_area: Quantity
    web_in_tension: Quantity
    web_in_compression: Quantity  # infinite where stiffeners make it rigid
    findings: list[Finding] = field(default_factory=list)  # none of which refuses the joint
    conditions: list[Condition] = field(default_factory=list)  # on which a fitting counts, for the sheet
    # Whether each can be relied on to yield. A fitting that gets no credit still makes the real joint less ductile.
    flange_yields: Condition = np.True_
    panel_yields: Condition = np.True_
    hinge_safe: Condition = np.True_  # the stiffeners' welds outlast a plastic hinge


# Given a column's limits in tension, the forces that the whole tension zone would allow the rows.
Trial = Callable[[list[Limit]], list[Quantity]]


class Method(ABC):
    """The far side of the plate is a column's `face`. With None it is a like plate, or a column assumed adequate."""

    name: ClassVar[str]
    modulus: ClassVar[float]
    throat: ClassVar[float]  # of a fillet weld, over its leg
    transverse: ClassVar[float]  # a fillet weld's strength across its length, over that along it
    takes_column_forces: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def with_options(cls, **options: object) -> "Method":
        """The method as a config's keys set it."""

    @property
    @abstractmethod
    def options(self) -> dict[str, Any]:
        """The options that differ from the defaults, and the annex if there is one."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The method's name, as it is printed."""

    @property
    @abstractmethod
    def strengths(self) -> Strengths:
        """The strengths of steel, by grade and thickness."""

    @property
    def usual_stock(self) -> Stock:
        """The sizes that a shop is taken to keep, where a config has no [stock]."""
        return UK_STOCK

    @property
    def needs_infill_welds(self) -> bool:
        """Whether a supplementary web plate with fillet welds counts in shear alone."""
        return False

    def traced(self) -> "Method":
        """A copy whose factors show on a calculation sheet."""
        return self

    @property
    def assumed_k_wc(self) -> float | None:
        """The factor k_wc where the column's forces are not known."""
        return None

    def k_wc(self, face: ColumnFace) -> Quantity | None:
        """The reduction of the column web for its longitudinal stress; None if the method has none."""
        return None

    def fittings(self, end: BeamEnd, face: ColumnFace | None, beam: Section) -> list[Fitting]:
        """What is made for one joint besides the end plate, at the sizes that were checked."""
        return []

    @abstractmethod
    def admit(self, c: Connection) -> None:
        """Raise InputError for a connection with parts that the method has no rules for."""

    @abstractmethod
    def spacing(self, bolt: Bolt) -> Spacing:
        """The least spacings and edge distances of that bolt."""

    def web_plate(self, face: ColumnFace) -> Quantity:
        """Thickness of each supplementary web plate, mm."""
        return 0.0

    def column_limits_of_use(self, column: Members) -> list[Finding]:
        """Where a column lies outside the method."""
        return []

    @abstractmethod
    def beam_strength(
        self, beam: Members, shear: Quantity | None = None, axial: Quantity | None = None
    ) -> BeamStrength:
        """The resistances of the beam's own section."""

    @abstractmethod
    def plastic_moment(self, member: Members) -> Quantity:
        """The plastic moment of a section, Nmm."""

    @abstractmethod
    def bolt_tension(self, end: BeamEnd, face: ColumnFace | None) -> Quantity:
        """The tension resistance of one bolt, N."""

    @abstractmethod
    def beam_tension(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> list[Limit]:
        """The limits that the end plate and the beam's web set on the rows, alone and in groups."""

    @abstractmethod
    def beam_compression(self, end: BeamEnd, strength: BeamStrength) -> list[Limit]:
        """The compression flange's limit, and then any of a haunch."""

    @abstractmethod
    def column_zones(self, end: BeamEnd, face: ColumnFace, ft: Quantity, trial: Trial) -> ColumnZones:
        """The limits that the column sets, in tension, compression and shear."""

    @abstractmethod
    def triangle(self, end: BeamEnd, face: ColumnFace | None, ft: Quantity) -> Triangle:
        """The rule that holds lower rows in proportion to their lever arms, where an upper row cannot yield."""

    @abstractmethod
    def vertical_shear(self, end: BeamEnd, face: ColumnFace | None, shear_rows: Quantity | None = None) -> Quantity:
        """The bolts' shear resistance, N. `shear_rows` are free of tension; by default, the lower rows."""

    def sharp_end(self, end: BeamEnd, strength: BeamStrength) -> tuple[Quantity, Quantity]:
        """The haunch flange's push on the beam's web, and that web's resistance, N."""
        raise NotImplementedError(f"{self.name} has no rules for a haunch")

    def moment_at_plate(self, end: BeamEnd) -> Quantity:
        """What a full-strength joint must reach: the beam's plastic moment, or its haunch's, Nmm."""
        return self.plastic_moment(end.beam)

    @abstractmethod
    def weld_strength(self, grade: Grades, fu: Quantity) -> Quantity:
        """Strength along the throat of a fillet weld on that steel, N/mm²."""


def by_grade(grade: Grades, values: dict[str, float], otherwise: float = np.nan) -> Quantity:
    """Look up a figure for each of an array of grades."""
    grades = np.asarray(grade)
    found = np.full(grades.shape, otherwise)
    for name, value in values.items():
        found[grades == name] = value
    return found[()]
