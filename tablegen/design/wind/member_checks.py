"""Beams and columns of a wind-moment frame (UTM report, 4.3.3 to 4.3.5), for every candidate at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Index, Mask, Quantity
from ...methods.bs5950 import members as bs
from ...parts.members import Members, members
from ...parts.sections import Section
from ...parts.steel import BS_5950_TABLE
from ..column_buckling import WELDED_SHARE, bending_strength_of_column, compression_resistance
from .frame import DEAD, IMPOSED, WindFrame, from_above, one_down

_RESTRAINT = 0.1  # of the free moment, passed to the columns
_ECCENTRICITY = 0.1  # m from the column's face
_DOUBLE_CURVATURE = 0.44  # the equivalent uniform moment factor (UTM report, 4.2)
GRAVITY = 9.81e-3  # kN a kg


def _as_members(sections: Sequence[Section], grade: str) -> Members:
    """The sections in that grade, shaped to broadcast as (section, combination, storey)."""
    return members(sections, [grade] * len(sections), BS_5950_TABLE)[:, None, None]


def _each(sections: Sequence[Section], name: str) -> Floats:
    return np.array([getattr(section, name) for section in sections])[:, None, None]


@dataclass(frozen=True)
class Compared:
    """A demand and its resistance as (section, floor), in the combination that governs."""

    demand: Floats
    resistance: Floats

    @classmethod
    def at_worst(cls, demand: Quantity, resistance: Quantity) -> "Compared":
        """From both as (section, combination, floor)."""
        both = np.broadcast_arrays(demand, resistance)
        worst = (both[0] / both[1]).argmax(axis=1)[:, None]
        return cls(*(np.take_along_axis(values, worst, 1)[:, 0] for values in both))

    @property
    def ratio(self) -> Floats:
        """The demand over the resistance."""
        return self.demand / self.resistance


@dataclass(frozen=True)
class BeamChecks:
    """The beams' checks by name, in kN, kNm and mm. Buckling has no demand where gravity governs."""

    compared: dict[str, Compared]
    compact: Mask

    @property
    def utilisation(self) -> Floats:
        """The greatest of the ratios; infinite for a section that is not compact."""
        return np.where(self.compact, np.max([check.ratio for check in self.compared.values()], axis=0), np.inf)


def buckling_moment(beam: Members, iz: Floats, length: float) -> Floats:
    """Mb of a compact beam that is unrestrained over that length, Nmm (BS 5950-1 4.3.6.7, and 4.3.6.8 for u and x)."""
    slenderness = length / np.sqrt(iz / beam.area)
    factor = np.where(beam.rolled, 0.9, 1.0) / (1 + 0.05 * (slenderness * beam.tf / beam.h) ** 2) ** 0.25
    return np.where(beam.rolled, 1, WELDED_SHARE) * bs.bending_strength(factor * slenderness, beam.fy) * beam.wpl


def check_beams(frame: WindFrame, sections: Sequence[Section], grade: str) -> BeamChecks:
    """Check each section as the beam of each floor, for bending, shear, deflection and buckling.

    Floors restrain the beams. Mid-span may use 0.9 of the capacity, to leave some restraint for the columns.
    """
    beam = _as_members(sections, grade)
    span, load, sway = frame.span, frame.gravity, frame.lateral
    strength = bs.beam_strength(beam)
    at_end = bs.beam_strength(beam, 1e3 * frame.end_shear)
    free = load * span**2 / 8
    # The sway's shear moves the peak of the sagging moment off centre, as far as the end.
    offset = np.minimum(sway.beam_shear / load, span / 2)
    sagging = (1 - _RESTRAINT) * free + sway.beam_shear * offset - load * offset**2 / 2
    deflection = 5 * frame.imposed * (1e3 * span) ** 4 / (384 * bs.E * beam.iy)
    end = sway.beam_moment + _RESTRAINT * free
    # The wind governs the ends where it reverses one of them, and so bends the beam in double curvature.
    reversing = np.where(sway.beam_moment > _RESTRAINT * free, end, 0)
    unrestrained = buckling_moment(beam, _each(sections, "iz"), 1e3 * span)
    compared = {
        "sagging": Compared.at_worst(sagging, 0.9 * strength.moment / 1e6),
        "end_moment": Compared.at_worst(end, at_end.moment / 1e6),
        "shear": Compared.at_worst(frame.end_shear, strength.shear / 1e3),
        "deflection": Compared.at_worst(deflection, 1e3 * span / 360),
        "buckling": Compared.at_worst(_DOUBLE_CURVATURE * reversing, unrestrained / 1e6),
    }
    return BeamChecks(compared, np.asarray(bs.is_compact(beam))[:, 0])


def imposed_reduction(levels: Index) -> Floats:
    """Share of the imposed load left off a column under that many levels (BS 6399-1 table 2)."""
    return np.where(levels > 10, 0.5, np.minimum(0.1 * (levels - 1), 0.4))


@dataclass(frozen=True)
class ColumnChecks:
    """The columns' forces and resistances in the combination that governs, kN and kNm, as (section, storey)."""

    combination: Index
    axial: Floats
    moment: Floats
    compression: Floats
    bending: Floats
    utilisation: Floats


def check_columns(frame: WindFrame, sections: Sequence[Section], grade: str, outer: bool) -> ColumnChecks:
    """Check each section as the outer or inner column of each storey.

    The utilisation is Fc/Pc + M/Mbs, with M/(py Zy) about the minor axis (BS 5950-1 4.7.7).
    """
    column = _as_members(sections, grade)
    iz = _each(sections, "iz")
    span = frame.span
    major = frame.config.axis == "major"
    length = 1e3 * frame.heights
    width = span / 2 if outer else span
    self_weight = GRAVITY * _each(sections, "mass") * from_above(frame.heights)
    imposed = from_above(frame.imposed)
    if frame.config.imposed_reduction:
        imposed = imposed * (1 - imposed_reduction(np.arange(frame.storeys, 0, -1)))
    axial = DEAD * (from_above(frame.dead) * width + self_weight) + IMPOSED * imposed * width
    if outer:
        axial = axial + frame.lateral.outer_axial

    # An inner column is out of balance when the imposed load is on one side only.
    unbalanced = frame.gravity if outer else IMPOSED * frame.imposed
    eccentricity = _ECCENTRICITY + (column.h if major else column.tw) / 2e3
    at_floor = unbalanced * (span / 2 * eccentricity + _RESTRAINT * span**2 / 8)
    shared = at_floor * np.array([0.5] * (frame.storeys - 1) + [1.0])
    moment = np.maximum(shared, one_down(shared)) + frame.lateral.outer_moment * (1 if outer else 2)

    lengths = (1.5 * length, length) if major else (length, 1.5 * length)
    compression = compression_resistance(column, iz, *lengths) / 1e3
    if major:
        bending = bending_strength_of_column(column, iz, length) * column.wpl / 1e6
    else:
        bending = column.fy * _each(sections, "wel_z") / 1e6
    usage = axial / compression + moment / bending
    worst = usage.argmax(axis=1)[:, None]

    def governing(values: Quantity) -> Floats:
        return np.take_along_axis(np.broadcast_to(values, usage.shape), worst, 1)[:, 0]

    # A web within 40ε is compact under any axial load (table 11).
    suits = (bs.within_class(column, 10, 9, 40) & column.rolled)[:, 0]
    return ColumnChecks(
        worst[:, 0],
        governing(axial),
        governing(moment),
        governing(compression),
        governing(bending),
        np.where(suits, governing(usage), np.inf),
    )
