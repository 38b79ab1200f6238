"""The column's side of the tension zone: EN 1993-1-8 6.2.6.3 and 6.2.6.4, with SCI P398 steps 6A and 6E."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...parts.detailing import Finding, Rule, finding
from ...working import Array, formula, named, plain, step
from .. import tstub
from ..base import Trial
from ..geometry import BeamEnd, ColumnFace
from ..rows import Component, Limit, either, groups, span_of, tension_limit
from ..shared_formulas import web_spread
from ..welds import UNBRACED
from ..yield_lines import Bay, Lengths, plain_flange, shortest_lengths
from . import stiffeners
from .backing import BackingPlate, backing_plates
from .factors import Factors
from .stiffeners import Pair
from .tension import Stub, web_tension
from .web import Web, omega

_CLAUSE = "SCI P398 step 6A"


@formula("F_T,1")
def backed_or_bare(counts: Array, backed: Array, bare: Array) -> Array:
    """Mode 1, with the backing plates where they add to it, N (SCI P398 step 6E)."""
    return np.where(counts, np.maximum(backed, bare), bare)


@dataclass(frozen=True)
class ColumnFlange:
    end: BeamEnd
    face: ColumnFace
    ft: Array
    factors: Factors

    @cached_property
    def _stub(self) -> Stub:
        face = self.face
        return Stub(face.column.tf, face.column.fy, face.m, face.n(self.end), face.c.bolt, self.ft, self.factors)

    @cached_property
    def backing(self) -> list[BackingPlate]:
        return backing_plates(self.end, self.face)

    def modes(self, lengths: Lengths, first: int, last: int) -> tuple[Array, Array, Array]:
        c = self.face.c
        mode_1, mode_2, mode_3 = self._stub.modes(lengths, last - first + 1)
        for plate in (plate for plate in self.backing if first in plate.rows and last in plate.rows):
            length, thickness = lengths.mode_1, c.strengthening.backing_plates
            if plate.cut_short:
                length = np.minimum(length, plate.length(first, last))
                length = step(length, "l_1,bp", "Length for flange and backing plate", "mm", "SCI P398 step 6E")
            steel = thickness, self.factors.annex.strengths.of(c.plate_grade, plain(thickness))[0]
            backed = named(self._stub.mode_1(length, steel), "F_T,1bp", "Mode 1 with backing plates")
            mode_1 = backed_or_bare(plate.counts, backed, named(mode_1, "F_T,1c"))
        return mode_1, mode_2, mode_3


@dataclass(frozen=True)
class ColumnTension:
    limits: list[Limit]
    row_lengths: list[Array]
    findings: list[Finding]
    conditions: list[Array] = field(default_factory=list)
    as_rated: Array = np.True_  # it has no stiffeners that get no credit
    hinge_safe: Array = np.True_


def _web(flange: ColumnFlange, web: Web, length: Array) -> Array:
    reduction = omega(flange.face.beta, length, web.in_tension, web.shear_area)
    return web_tension(length, web.in_tension, flange.face.column.fy, flange.factors, reduction)


def _limits(flange: ColumnFlange, bays: list[Bay], web: Web, pair: Pair | None = None) -> list[Limit]:
    limits = []
    for bay in bays:
        for first, last in groups(bay.rows):
            lengths = bay.lengths(first, last)
            bending = tstub.resistance(*flange.modes(lengths, first, last))
            pulled = _web(flange, web, lengths.mode_1)
            if pair and first in stiffeners.rows_beside(flange.face):
                relieved = stiffeners.to_stiffener(flange.face, pair.thickness, first) <= 0.87 * flange.face.c.gauge
                pulled = step(np.where(relieved, np.inf, pulled), "F", "Web in tension", "N", "SCI P398 step 1B")
            limits.append(tension_limit(Component.COLUMN_FLANGE, bending, first, last))
            limits.append(tension_limit(Component.COLUMN_WEB, pulled, first, last))
    return limits


def _further_rows(flange: ColumnFlange, web: Web, capacity: Array) -> list[Limit]:
    """P398 lifts the web check from a whole group beside a stiffener. It is made again here, with their strength."""
    c, limits = flange.face.c, []
    for last in range(stiffeners.rows_beside(flange.face).stop, c.tension_rows):
        length = step(web_spread(c.gauge, span_of(c.levels, 0, last)), "L_w", "Web, spread at 60°", "mm", _CLAUSE)
        value = step(capacity + _web(flange, web, length), "F", "Stiffeners and web together", "N", _CLAUSE)
        limits.append(tension_limit(Component.TENSION_STIFFENERS, value, 0, last))
    return limits


def column_tension(flange: ColumnFlange, web: Web, trial: Trial) -> ColumnTension:
    """Tension stiffeners count in full if they are wide enough and can carry their force, and else not at all."""
    face, factors = flange.face, flange.factors
    c, bare = face.c, [plain_flange(face)]
    findings = [finding(Rule.SHORT_BACKING, ~np.asarray(plain(plate.counts))) for plate in flange.backing]
    limits, row_lengths = _limits(flange, bare, web), shortest_lengths(bare)
    if not (c.top_stiffeners and c.strengthening.tension_stiffeners):
        return ColumnTension(limits, row_lengths, findings, as_rated=np.bool_(not c.top_stiffeners))

    pair = stiffeners.pair_of(face, c.top_stiffeners, factors, "t", web.plate)
    capacity = np.minimum(stiffeners.welded_pair(face, pair, factors), stiffeners.web_welds(face, pair))
    capacity = step(capacity, "F_s,Rd", "Resistance of the tension stiffeners", "N", _CLAUSE)
    bays = stiffeners.stiffened_bays(face, pair)
    stiffened = _limits(flange, bays, web, pair) + _further_rows(flange, web, capacity)
    force = stiffeners.force_in_pair(face, pair, trial(stiffened), _web(flange, web, stiffeners.web_beside(face)))
    wide, strong = stiffeners.is_wide(face, pair), stiffeners.is_strong(force, capacity)
    counts = np.asarray(plain(wide) & plain(strong))
    steel = 2 * pair.net_width * pair.thickness * pair.fy / factors.gamma_M0
    weld_gives = counts & plain(capacity < np.minimum(UNBRACED * force, steel) - 1e-6)
    return ColumnTension(
        either(counts, stiffened, limits),
        [np.where(counts, *both) for both in zip(shortest_lengths(bays), row_lengths, strict=True)],
        [
            *findings,
            finding(Rule.NARROW_STIFFENERS, ~np.asarray(plain(wide))),
            finding(Rule.WEAK_STIFFENERS, plain(wide) & ~counts),
            finding(Rule.STIFFENER_WELDS, weld_gives),
        ],
        [wide, strong] if np.any(plain(wide)) else [wide],
        counts,
        ~weld_gives,
    )
