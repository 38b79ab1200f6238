"""The column's side of the tension zone: EN 1993-1-8 6.2.6.3 and 6.2.6.4, with SCI P398 steps 6A and 6E."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...arrays import Condition, Mask, Quantity
from ...parts.connection import Placed
from ...parts.detailing import Finding, Rule, finding
from ...working import formula, named, plain, required, step
from .. import tstub
from ..base import Trial
from ..geometry import BeamEnd, ColumnFace
from ..rows import Component, Limit, either, groups, span_of, tension_limit
from ..shared_formulas import web_spread
from ..welds import UNBRACED
from ..yield_lines import Bay, End, Lengths, plain_flange, shortest_lengths
from . import stiffeners
from .backing import BackingPlate, backing_plates
from .factors import Factors
from .tension import Stub, web_tension
from .web import Web, omega

_CLAUSE = "SCI P398 step 6A"


@formula("F_T,1")
def backed_or_bare(counts: Condition, backed: Quantity, bare: Quantity) -> Quantity:
    """Mode 1, with the backing plates where they add to it, N (SCI P398 step 6E)."""
    return np.where(counts, np.maximum(backed, bare), bare)


@dataclass(frozen=True)
class ColumnFlange:
    """The column's flange in bending, as a T-stub."""

    end: BeamEnd
    face: ColumnFace
    ft: Quantity
    factors: Factors

    @cached_property
    def _stub(self) -> Stub:
        face = self.face
        return Stub(face.column.tf, face.column.fy, face.m, face.n(self.end), face.c.bolt, self.ft, self.factors)

    @cached_property
    def backing(self) -> list[BackingPlate]:
        """Its backing plates, if any."""
        return backing_plates(self.end, self.face)

    def modes(self, lengths: Lengths, first: int, last: int) -> tuple[Quantity, Quantity, Quantity]:
        """The resistances of those rows in modes 1, 2 and 3, N."""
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
    """The column's limits on the tension rows, with what was found on the way."""

    limits: list[Limit]
    row_lengths: list[Quantity]
    findings: list[Finding]
    conditions: list[Condition] = field(default_factory=list)
    as_rated: Condition = np.True_  # it has no stiffeners that get no credit
    hinge_safe: Condition = np.True_


def _web(flange: ColumnFlange, web: Web, length: Quantity) -> Quantity:
    reduction = omega(flange.face.beta, length, web.in_tension, web.shear_area)
    return web_tension(length, web.in_tension, flange.face.column.fy, flange.factors, reduction)


def _limits(flange: ColumnFlange, bays: list[Bay], web: Web, relief: dict[int, Quantity]) -> list[Limit]:
    """The flange's and the web's limits on the rows of those bays.

    `relief` gives, for the rows beside a stiffener or cap plate, their clear distance to it.
    """
    limits = []
    for bay in bays:
        for first, last in groups(bay.rows):
            lengths = bay.lengths(first, last)
            bending = tstub.resistance(*flange.modes(lengths, first, last))
            pulled = _web(flange, web, lengths.mode_1)
            if first in relief:
                relieved = relief[first] <= 0.87 * flange.face.c.gauge
                pulled = step(np.where(relieved, np.inf, pulled), "F", "Web in tension", "N", "SCI P398 step 1B")
            limits.append(tension_limit(Component.COLUMN_FLANGE, bending, first, last))
            limits.append(tension_limit(Component.COLUMN_WEB, pulled, first, last))
    return limits


def _further_rows(
    flange: ColumnFlange, web: Web, part: Component, capacity: Quantity, first: int, lasts: range
) -> list[Limit]:
    """P398 lifts the web check from a whole group beside a stiffener. It is made again here, with their strength."""
    face, limits = flange.face, []
    for last in lasts:
        length = web_spread(face.c.gauge, span_of(face.c.levels, first, last))
        if first or face.e1 is not None:
            length = length - (web_spread(face.c.gauge) - stiffeners.web_above(face, first)) / 2
        length = step(length, "L_w", "Web, spread at 60°", "mm", _CLAUSE)
        value = step(capacity + _web(flange, web, length), "F", "Stiffeners and web together", "N", _CLAUSE)
        limits.append(tension_limit(part, value, first, last))
    return limits


def _capacity(flange: ColumnFlange, pair: stiffeners.Pair, symbol: str) -> Quantity:
    of_pair = np.minimum(
        stiffeners.welded_pair(flange.face, pair, flange.factors), stiffeners.web_welds(flange.face, pair)
    )
    return step(of_pair, symbol, "Resistance of the stiffeners and their welds", "N", _CLAUSE)


def _either(counts: Mask, full: ColumnTension, bare: ColumnTension) -> ColumnTension:
    def among(found: Finding, chosen: Condition) -> Finding:
        return replace(found, applies=found.applies & chosen)

    return ColumnTension(
        either(counts, full.limits, bare.limits),
        [np.where(counts, *both) for both in zip(full.row_lengths, bare.row_lengths, strict=True)],
        [among(found, counts) for found in full.findings] + [among(found, ~counts) for found in bare.findings],
        (full if counts.all() else bare).conditions,
        counts & full.as_rated,
        np.where(counts, full.hinge_safe, bare.hinge_safe),
    )


def _with_stiffeners(
    flange: ColumnFlange,
    web: Web,
    trial: Trial,
    placed: Placed,
    top: End | None,
    relief: dict[int, Quantity],
    bare: ColumnTension,
) -> ColumnTension:
    """The column's limits with its tension stiffeners.

    They count in full if they are wide enough and can carry their force, and else not at all.
    """
    face, rows = flange.face, stiffeners.rows_beside(flange.face, placed)
    pair = stiffeners.pair_of(face, placed.pair, flange.factors, "t", web.plate)
    steel = stiffeners.net_section(pair, flange.factors)
    capacity = steel if placed.morris else _capacity(flange, pair, "F_s,Rd")
    clear = {row: stiffeners.to_stiffener(face, placed, row) for row in rows}
    bays = stiffeners.stiffened_bays(face, placed, pair, top)
    further = range(rows.stop, face.c.tension_rows)
    limits = _limits(flange, bays, web, relief | clear)
    limits += _further_rows(flange, web, Component.TENSION_STIFFENERS, capacity, rows.start, further)
    m2s = [stiffeners.m2_of(face, clear[row], row + 1) for row in rows]
    alone = _web(flange, web, stiffeners.web_beside(face, rows))
    force = stiffeners.force_in_pair(face.m, trial(limits)[rows.start : rows.stop], m2s, alone)
    wide, strong = stiffeners.is_wide(face, pair), stiffeners.is_strong(force, capacity)
    counts = np.asarray(plain(wide) & plain(strong))
    weld_gives = counts & plain(capacity < np.minimum(UNBRACED * force, steel) - 1e-6)
    chosen = _either(counts, ColumnTension(limits, shortest_lengths(bays), [], hinge_safe=~weld_gives), bare)
    findings = [
        finding(Rule.NARROW_STIFFENERS, ~np.asarray(plain(wide))),
        finding(Rule.WEAK_STIFFENERS, plain(wide) & ~counts),
        finding(Rule.STIFFENER_WELDS, weld_gives),
    ]
    return replace(chosen, findings=findings, conditions=[wide, strong] if np.any(plain(wide)) else [wide])


def _below(flange: ColumnFlange, web: Web, trial: Trial, top: End | None, relief: dict[int, Quantity]) -> ColumnTension:
    """The column's limits with that end above the top row."""
    c, bays = flange.face.c, [replace(plain_flange(flange.face), top=top)]
    unrestrained = np.bool_(not (c.top_stiffeners or c.strengthening.diagonal))
    bare = ColumnTension(_limits(flange, bays, web, relief), shortest_lengths(bays), [], as_rated=unrestrained)
    placed = c.pulled_stiffeners
    return _with_stiffeners(flange, web, trial, placed, top, relief, bare) if placed else bare


def _with_cap(flange: ColumnFlange, web: Web, trial: Trial, open_top: ColumnTension) -> ColumnTension:
    """A cap plate is a tension stiffener with rows on one side."""
    face, pair = flange.face, stiffeners.cap_of(flange.face, flange.factors)
    m2, capacity = stiffeners.m2_of(face, required(face.e1), "cap"), _capacity(flange, pair, "F_cap,Rd")
    capped = _below(flange, web, trial, stiffeners.end_beside(face, pair, m2), {0: required(face.e1)})
    further = _further_rows(flange, web, Component.CAP_PLATE, capacity, 0, range(1, face.c.tension_rows))
    if placed := face.c.pulled_stiffeners:  # the rows below them hang on those, where they count
        further = either(capped.as_rated, [limit for limit in further if limit.last < placed.rows_above], further)
    capped = replace(capped, limits=capped.limits + further)
    alone = _web(flange, web, stiffeners.web_beside(face, range(1)))
    force = named(
        stiffeners.force_in_pair(face.m, trial(capped.limits)[:1], [m2], alone), "F_cap,Ed", "Force in the cap plate"
    )
    wide = named(stiffeners.is_wide(face, pair), "wide_cap", "The cap plate is wide enough to count")
    strong = named(stiffeners.is_strong(force, capacity), "strong_cap", "The cap plate is strong enough to count")
    counts = np.asarray(plain(wide) & plain(strong))
    chosen = _either(counts, capped, open_top)
    return replace(
        chosen,
        findings=[*chosen.findings, finding(Rule.WEAK_CAP, ~counts)],
        conditions=[*chosen.conditions, wide, strong],
        hinge_safe=chosen.hinge_safe & ~(counts & plain(capacity < UNBRACED * force)),
    )


def column_tension(flange: ColumnFlange, web: Web, trial: Trial) -> ColumnTension:
    """The limits that the column's flange and web set on each row and group of rows."""
    face = flange.face
    found = _below(flange, web, trial, plain_flange(face).top, {})
    if face.c.strengthening.cap_plate and face.e1 is not None:
        found = _with_cap(flange, web, trial, found)
    short = [finding(Rule.SHORT_BACKING, ~np.asarray(plain(plate.counts))) for plate in flange.backing]
    return replace(found, findings=short + found.findings)
