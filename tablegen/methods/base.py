"""What a design method must supply. `assessment.assess` puts the pieces together."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from ..parts.bolts import Bolt
from ..parts.connection import Connection
from ..parts.detailing import Finding, Spacing
from ..parts.fitting import Fitting
from ..parts.members import Members
from ..parts.sections import Section
from ..parts.steel import Strengths
from ..parts.stock import UK_STOCK, Stock
from ..working import Array
from .geometry import BeamEnd, ColumnFace
from .rows import Limit, Triangle


@dataclass(frozen=True)
class BeamStrength:
    moment: Array  # reduced for any shear given, in the class that any axial force leaves it
    in_bending: Array  # likewise, in its class under bending alone
    shear: Array
    axial: Array
    slender: Array
    web_used: Array = None  # the share of the web that high shear takes


@dataclass(frozen=True)
class ColumnZones:
    """What a column allows, and what the stiffness and detailing need to know of it."""

    tension: list[Limit]
    compression: list[Limit]
    panel: Array
    row_lengths: list[Array]  # each row's least, for stiffness
    shear_area: Array
    web_in_tension: Array
    web_in_compression: Array  # infinite where stiffeners make it rigid
    findings: list[Finding] = field(default_factory=list)  # none of which refuses the joint
    conditions: list[Array] = field(default_factory=list)  # on which a fitting counts, for the sheet
    # Whether each can be relied on to yield. A fitting that gets no credit still makes the real joint less ductile.
    flange_yields: Array = np.True_
    panel_yields: Array = np.True_
    hinge_safe: Array = np.True_  # the stiffeners' welds outlast a plastic hinge


# Given a column's limits in tension, the forces that the whole tension zone would allow the rows.
Trial = Callable[[list[Limit]], list[Array]]


class Method(ABC):
    """The far side of the plate is a column's `face`. With None it is a like plate, or a column assumed adequate."""

    name: ClassVar[str]
    modulus: ClassVar[float]
    throat: ClassVar[float]  # of a fillet weld, over its leg
    transverse: ClassVar[float]  # a fillet weld's strength across its length, over that along it
    takes_column_forces: ClassVar[bool] = False

    @classmethod
    @abstractmethod
    def with_options(cls, **options: object) -> "Method": ...

    @property
    @abstractmethod
    def options(self) -> dict[str, Any]:
        """The options that differ from the defaults, and the annex if there is one."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def strengths(self) -> Strengths: ...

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
        """Where the column's forces are not known."""
        return None

    def k_wc(self, face: ColumnFace) -> Array:
        """The reduction of the column web for its longitudinal stress; None if the method has none."""
        return None

    def fittings(self, end: BeamEnd, face: ColumnFace | None, beam: Section) -> list[Fitting]:
        """For one joint, what is made besides the end plate, at the sizes that the method counts on."""
        return []

    @abstractmethod
    def admit(self, c: Connection) -> None:
        """Raise InputError for a connection with parts that the method has no rules for."""

    @abstractmethod
    def spacing(self, bolt: Bolt) -> Spacing: ...

    def web_plate(self, face: ColumnFace) -> Array:
        """Thickness of each supplementary web plate, mm."""
        return 0.0

    def column_limits_of_use(self, column: Members) -> list[Finding]:
        """Where a column lies outside the method."""
        return []

    @abstractmethod
    def beam_strength(self, beam: Members, shear: Array = None, axial: Array = None) -> BeamStrength: ...

    @abstractmethod
    def plastic_moment(self, member: Members) -> Array: ...

    @abstractmethod
    def bolt_tension(self, end: BeamEnd, face: ColumnFace | None) -> Array: ...

    @abstractmethod
    def beam_tension(self, end: BeamEnd, face: ColumnFace | None, ft: Array) -> list[Limit]: ...

    @abstractmethod
    def beam_compression(self, end: BeamEnd, strength: BeamStrength) -> list[Limit]:
        """The compression flange's limit, and then any of a haunch."""

    @abstractmethod
    def column_zones(self, end: BeamEnd, face: ColumnFace, ft: Array, trial: Trial) -> ColumnZones: ...

    @abstractmethod
    def triangle(self, end: BeamEnd, face: ColumnFace | None, ft: Array) -> Triangle: ...

    @abstractmethod
    def vertical_shear(self, end: BeamEnd, face: ColumnFace | None, shear_rows: Array = None) -> Array:
        """The bolts' shear resistance, N. `shear_rows` are free of tension; by default, the lower rows."""

    def sharp_end(self, end: BeamEnd, strength: BeamStrength) -> tuple[Array, Array]:
        """The haunch flange's push on the beam's web, and that web's resistance, N."""
        raise NotImplementedError(f"{self.name} has no rules for a haunch")

    def moment_at_plate(self, end: BeamEnd) -> Array:
        """What a full-strength joint must reach: the beam's plastic moment, or its haunch's, Nmm."""
        return self.plastic_moment(end.beam)

    @abstractmethod
    def weld_strength(self, grade: Array, fu: Array) -> Array:
        """Strength along the throat of a fillet weld on that steel, N/mm²."""


def by_grade(grade: Array, values: dict[str, float], otherwise: float = np.nan) -> Array:
    """Look up a figure for each of an array of grades."""
    grades = np.asarray(grade)
    found = np.full(grades.shape, otherwise)
    for name, value in values.items():
        found[grades == name] = value
    return found[()]
