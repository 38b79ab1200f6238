"""Everything about a joint but its connection: the members, their steel, and the forces on them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..inputs.values import HOGGING, choice, directions, number
from ..methods.base import Method
from ..methods.geometry import transformation
from ..parts.sections import Section
from .configuration import Configuration, read_configuration, with_beta

LOAD_KEYS = ("moment", "shear", "axial", "other_moment", "column_axial", "column_moment")
_ONE_SIDED = with_beta(1)


@dataclass(frozen=True)
class Load:
    """Sizes in kNm and kN; the axial force is positive in compression."""

    moment: float = 0.0
    shear: float | None = None
    axial: float | None = None
    directions: tuple[str, ...] = ("hogging",)
    other_moment: float | None = None  # from the far beam; positive where it bends as this one does


@dataclass(frozen=True)
class ColumnForces:
    """At the joint, in kN (compression positive) and kNm."""

    axial: float | None  # None: not given, and taken as nil
    moment: float
    moment_given: bool = True


@dataclass(frozen=True)
class Case:
    beam: Section
    column: Section
    beam_grade: str
    column_grade: str
    configuration: Configuration
    web_grade: str = "S275"
    load: Load | None = None
    column_forces: ColumnForces | None = None


def _force(given: Mapping[str, Any], key: str) -> float | None:
    value = given.get(key)
    return None if value is None else number(key, value, -1e6, 1e6, "kNm" if key.endswith("moment") else "kN")


def _relative(other: float, moment: float, hogging: object) -> float:
    """Moments that may each act either way are taken at their worst, turning the joint the same way."""
    convention = choice("hogging", hogging or "positive", HOGGING)
    if convention in ("always", "reversing"):
        return abs(other) if convention == "always" else -abs(other)
    return -other if moment < 0 else other


def read_load(given: Mapping[str, Any]) -> Load | None:
    """From `hogging` and the beam's forces among LOAD_KEYS; None if there are none."""
    moment, shear, axial, other = (_force(given, key) for key in LOAD_KEYS[:4])
    if other is not None and moment is None:
        raise InputError("other_moment needs this side's moment too")
    if (moment, shear, axial) == (None, None, None):
        return None
    signed, hogging = moment or 0.0, given.get("hogging")
    return Load(
        abs(signed),
        None if shear is None else abs(shear),
        axial or None,
        directions(signed, hogging),
        None if other is None else _relative(other, signed, hogging),
    )


def read_column_forces(given: Mapping[str, Any], method: Method, load: Load | None, beta: float) -> ColumnForces | None:
    """With no moment given, the column has the least that statics allows: half of what the beams leave unbalanced."""
    axial, moment = _force(given, "column_axial"), _force(given, "column_moment")
    if axial is None and moment is None:
        return None
    if not method.takes_column_forces:
        raise InputError(f"column_axial and column_moment give k_wc, which {method.name} lacks; leave them out")
    if moment is not None:
        return ColumnForces(axial, moment)
    load = load or Load()
    unbalanced = beta * load.moment if load.other_moment is None else abs(load.moment - load.other_moment)
    return ColumnForces(axial, unbalanced / 2, moment_given=False)


def configuration_of(given: Mapping[str, Any], load: Load | None) -> Configuration:
    """From the far beam's moment if it is given; or else from `beta` or `configuration`; or else one-sided."""
    stated = None if given.get("configuration") in (None, "") else read_configuration(given["configuration"])
    if given.get("beta") is not None:
        named, stated = stated, with_beta(given["beta"])
        if named and stated.beta < named.beta:
            raise InputError(
                f"beta is {stated.beta:g}, but the joint is said to be {named.name}; give one or the other"
            )
    if load is None or load.other_moment is None:
        return stated or _ONE_SIDED
    worked = with_beta(float(transformation(load.moment, load.other_moment)) if load.other_moment else 1)
    if stated and stated.name != "two-sided" and abs(stated.beta - worked.beta) > 0.01:
        raise InputError(f"other_moment gives β = {worked.beta:.3g}, but the joint is said to be {stated.name}")
    return worked
