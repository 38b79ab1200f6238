"""What a design method must supply. `assessment.assess` puts the pieces together."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from ..parts.bolts import Bolt
from ..parts.connection import Connection
from ..parts.detailing import Finding, Spacing
from ..parts.members import Members
from ..parts.steel import Strengths
from ..working import Array
from .joint import BeamEnd, ColumnFace
from .rows import Limit, Triangle
from .yield_lines import Flange


@dataclass(frozen=True)
class BeamStrength:
    moment: Array  # reduced for the shear given, if any
    shear: Array
    axial: Array
    slender: Array


@dataclass(frozen=True)
class ColumnZones:
    """What a column allows, and what the stiffness and detailing need to know of it."""

    tension: list[Limit]
    compression: list[Limit]
    panel: Array
    flanges: list[Flange]
    shear_area: Array
    web_in_tension: Array
    web_in_compression: Array | None  # None where stiffeners make it rigid
    web_plate: Array = 0.0
    findings: list[Finding] = field(default_factory=list)


class Method(ABC):
    """A `face` of None stands for a column that takes nothing away: the book's beam side."""

    name: ClassVar[str]
    modulus: ClassVar[float]
    throat: ClassVar[float]  # of a fillet weld, over its leg
    transverse: ClassVar[float]  # a fillet weld's strength across its length, over that along it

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

    def traced(self) -> "Method":
        """A copy whose factors show on a calculation sheet."""
        return self

    @abstractmethod
    def admit(self, c: Connection) -> None:
        """Raise InputError for a connection with parts that the method has no rules for."""

    @abstractmethod
    def spacing(self, bolt: Bolt) -> Spacing: ...

    @abstractmethod
    def beam_strength(self, beam: Members, shear: Array = None) -> BeamStrength: ...

    @abstractmethod
    def plastic_moment(self, member: Members) -> Array: ...

    @abstractmethod
    def bolt_tension(self, end: BeamEnd, face: ColumnFace | None) -> Array: ...

    @abstractmethod
    def beam_tension(self, end: BeamEnd, face: ColumnFace | None, ft: Array) -> list[Limit]: ...

    @abstractmethod
    def beam_flange(self, beam: Members, strength: BeamStrength) -> Array: ...

    @abstractmethod
    def column_zones(self, end: BeamEnd, face: ColumnFace, ft: Array) -> ColumnZones: ...

    @abstractmethod
    def triangle(self, end: BeamEnd, face: ColumnFace | None, ft: Array) -> Triangle: ...

    @abstractmethod
    def vertical_shear(self, end: BeamEnd, face: ColumnFace | None) -> Array: ...

    @abstractmethod
    def weld_strength(self, grade: Array, fu: Array) -> Array:
        """Strength along the throat of a fillet weld on that steel, N/mm²."""


def by_grade(grade: Array, values: dict[str, float]) -> Array:
    """Look up a figure for each of an array of grades."""
    return np.select([np.asarray(grade) == name for name in values], list(values.values()))[()]
