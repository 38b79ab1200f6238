"""One connection against many loaded joints at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ..methods.assessment import assess
from ..methods.base import Method
from ..methods.joint import ColumnFace, beam_end
from ..methods.loads import utilisation
from ..parts.connection import Connection
from ..parts.detailing import REFUSALS, Rule
from ..parts.members import Members, members
from ..working import Array
from .single import Case, Load

PARTS = ("joint moment", "joint shear", "axial force", "beam moment", "beam shear")


@dataclass(frozen=True)
class Demands:
    """Cases as arrays, in N and mm."""

    beam: Members
    column: Members
    beta: Array
    moment: Array
    shear: Array
    axial: Array
    hogs: Array
    sags: Array

    def __getitem__(self, index: Array) -> "Demands":
        return Demands(**{item.name: getattr(self, item.name)[index] for item in fields(self)})


def demands_of(method: Method, cases: Sequence[Case]) -> Demands:
    """The cases must share a web grade."""
    loads = [case.load or Load() for case in cases]
    return Demands(
        members([c.beam for c in cases], [c.beam_grade for c in cases], method.strengths, cases[0].web_grade),
        members([c.column for c in cases], [c.column_grade for c in cases], method.strengths),
        np.array([case.configuration.beta for case in cases]),
        np.array([load.moment for load in loads]) * 1e6,
        np.array([load.shear or 0.0 for load in loads]) * 1e3,
        np.array([load.axial or 0.0 for load in loads]) * 1e3,
        *(np.array([way in load.directions for load in loads]) for way in ("hogging", "sagging")),
    )


@dataclass(frozen=True)
class Rating:
    """For each demand, in its worse direction of bending."""

    utilisation: Array  # infinite where the joint is refused
    critical: Array  # index into PARTS
    beam_utilisation: Array
    governed_by: Array
    moment: Array  # the lesser of joint and beam
    shear: Array
    stiffness: Array
    ductile: Array
    flags: Array
    weldable: Array
    legs: dict[str, Array]  # to make, by the connection's key

    @property
    def works(self) -> Array:
        return (self.utilisation <= 1) & self.weldable

    def as_made(self, c: Connection, index: int) -> Connection:
        legs: dict[str, Any] = {key: float(leg[index]) for key, leg in self.legs.items()}
        return c if all(getattr(c, key) == leg for key, leg in legs.items()) else replace(c, **legs)


def rate(method: Method, c: Connection, demands: Demands) -> Rating:
    end = beam_end(c, demands.beam, method.strengths, demands.shear, demands.axial)
    hogging = assess(method, end, ColumnFace(c, demands.column, demands.beta))
    sagging = hogging.mirrored() if demands.sags.any() else hogging
    hog = utilisation(hogging, demands.moment)
    sag = hog if sagging is hogging else utilisation(sagging, demands.moment)
    hogs, sags = demands.hogs, demands.sags
    sags_worse = sags & ~(hogs & (hog.overall >= sag.overall))

    def worse(if_hogging: Array, if_sagging: Array) -> Array:
        return np.where(sags_worse, if_sagging, if_hogging)

    parts = np.array([worse(hog.parts[name], sag.parts[name]) for name in PARTS])
    uncompressed = (hogs & hog.uncompressed) | (sags & sag.uncompressed)
    flags = hogging.flags | uncompressed * Rule.NO_COMPRESSION.bit
    return Rating(
        utilisation=np.where(flags & REFUSALS, np.inf, np.nan_to_num(parts.max(axis=0), nan=np.inf, posinf=1e9)),
        critical=parts.argmax(axis=0),
        beam_utilisation=parts[-2:].max(axis=0),
        governed_by=worse(hogging.governed_by, sagging.governed_by),
        moment=np.minimum(worse(hogging.moment, sagging.moment), hogging.beam.moment),
        shear=np.minimum(worse(hogging.shear, sagging.shear), hogging.beam.shear),
        stiffness=np.minimum(np.where(hogs, hogging.stiffness, np.inf), np.where(sags, sagging.stiffness, np.inf)),
        ductile=(~hogs | hogging.classes.rotation_capacity) & (~sags | sagging.classes.rotation_capacity),
        flags=flags,
        weldable=~((hogs & hogging.unweldable) | (sags & sagging.unweldable)),
        legs=hogging.legs_to_make(sagging, hogs, sags),
    )
