"""A design under either set of rules, with the whole of EN 1993-1-8 run on it."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ...methods.assessment import compression_limit, quietly
from ...methods.en1993.panel import panel_shear
from ...methods.en1993.web import least_web_plate
from ...methods.geometry import ColumnFace, beam_end
from ...methods.rows import Component, moment, share_out
from ...methods.welded import as_welded
from ...parts import bolts
from ...parts.connection import Connection
from ...parts.detailing import REFUSALS, UNWELDABLE, Rule
from ...selection.stock_plates import one_of, pick
from ...working import Array
from .problems import Problems, Reason, unrefused
from .procedure import (
    PLATES,
    THIN_PLATES,
    Sizes,
    backing_room,
    before_sizing,
    bolts_of,
    connection_of,
    continuity_leg,
    sized,
    web_plates_needed,
)

PAPER, EN1993 = "paper", "en1993"
_OF_WEB = (
    Component.WEB_BEARING,
    Component.WEB_BUCKLING,
    Component.STIFFENED_WEB,
    Component.COLUMN_WEB,
    Component.TENSION_STIFFENERS,
)
_UNCOUNTED = Rule.WEAK_STIFFENERS.bit | Rule.SLENDER_STIFFENERS.bit | Rule.SMALL_STIFFENERS.bit


@dataclass
class FullCheck:
    """For each joint, in N and mm."""

    moment: Array
    governed_by: Array
    without_beam: Array  # leaving out the beam's own flange and web, which are meant to yield
    weakest: Array  # the component that then governs
    shear: Array
    flags: Array
    bolt_tension: Array
    beam_shear: Array


def _plated(c: Connection, sizes: Sizes, count: int, frame_action: bool) -> Connection:
    plates = {"web_plates": count, "web_plate_thickness": sizes.web_plate} if count else {}
    return replace(c, strengthening=replace(c.strengthening, **plates, panel_frame_action=frame_action))


def _full_check(problems: Problems, c: Connection) -> FullCheck:
    method = problems.method
    joint = as_welded(
        method, beam_end(c, problems.beam, method.strengths), ColumnFace(c, problems.column, problems.beta)
    )
    assert joint.zones
    tension = [limit for limit in joint.tension if limit.component != Component.BEAM_WEB]
    compression = [limit for limit in joint.compression if limit.component != Component.BEAM_FLANGE]
    if problems.other:  # β stops at 2, and the other beam may be the stronger
        web = np.minimum(panel_shear(joint.zones.shear_area, problems.column.fy, method.factors), joint.zones.panel)
        # The flanges bend between the continuity plates of the deeper beam.
        framed = (joint.zones.panel - web) * (problems.beam.h - problems.beam.tf) / problems.panel_depth
        panel = (web + framed) * problems.demand.force / problems.demand.panel_shear
        compression.append(replace(compression[-1], value=panel))
    rows = share_out(
        2, tension, method.triangle(joint.end, joint.face, joint.ft), compression, compression_limit(compression)
    )
    cut = rows.forces[1] < rows.potential[1]
    weakest = np.where(cut | (rows.forces[1] < rows.forces[0]), *reversed(rows.governed_by))
    figures = joint.moment, joint.governed_by, moment(rows.forces, joint.end.lever_arms), weakest, joint.shear
    return FullCheck(*figures, joint.flags, joint.ft, joint.beam.shear)


def full_check(problems: Problems, sizes: Sizes, among: Array, frame_action: bool) -> FullCheck:
    """Of the joints `among`; nought for the rest. Like numbers of web plates, and of backing plates, go together."""
    found = FullCheck(
        *(
            np.zeros(len(problems), int if item.name in ("governed_by", "weakest", "flags") else float)
            for item in fields(FullCheck)
        )
    )
    kinds = 2 * sizes.web_plates + (sizes.backing > 0)
    for kind in np.unique(kinds[among]).tolist():
        index = np.flatnonzero(among & (kinds == kind))
        own, own_sizes = problems[index], pick(sizes, index)
        part = _full_check(own, _plated(connection_of(own, own_sizes), own_sizes, kind // 2, frame_action))
        for name, values in vars(found).items():
            values[index] = getattr(part, name)
    return found


@dataclass(frozen=True)
class Designs:
    problems: Problems
    rules: str
    reasons: Array  # a Reason, or None where there is a design
    sizes: Sizes
    check: FullCheck

    @property
    def found(self) -> Array:
        return unrefused(self.reasons)

    @property
    def holds(self) -> Array:
        """Whether EN 1993-1-8 gives it its design moment."""
        return self.found & (self.check.without_beam >= self.problems.demand.moment)

    def connections(self) -> list[Connection | None]:
        every, frame_action = connection_of(self.problems, self.sizes), self.rules == EN1993
        by_count = [_plated(every, self.sizes, count, frame_action) for count in range(3)]
        return [
            one_of(by_count[count], index) if found else None
            for index, (count, found) in enumerate(zip(self.sizes.web_plates, self.found, strict=True))
        ]


def _unsound(problems: Problems, check: FullCheck) -> Array:
    return (check.flags & (REFUSALS | UNWELDABLE) != 0) | (check.shear < problems.demand.shear)


def _by_paper(problems: Problems) -> Designs:
    (reasons, bolt), count = before_sizing(problems), len(problems)
    thickness, found = web_plates_needed(problems, np.full(count, 2), np.zeros(count))
    reasons[~found & unrefused(reasons)] = Reason.PANEL
    least = replace(Sizes.least(count), bolt=bolt, web_plates=2 * (thickness > 0), web_plate=thickness)
    sizes = sized(problems, least, reasons)
    designed = unrefused(reasons)
    check = full_check(problems, sizes, designed, frame_action=False)
    reasons[designed & _unsound(problems, check)] = Reason.DETAILING
    return Designs(problems, PAPER, reasons, sizes, check)


def _next(stock: Array, size: Array) -> Array:
    """The next larger; infinite past the last."""
    return np.append(stock, np.inf)[np.searchsorted(stock, size, "right")]


def _raised(problems: Problems, least: Sizes, sizes: Sizes, check: FullCheck) -> tuple[Sizes, Array]:
    """The least sizes for another try, with the weakest part a step stronger; or why it cannot be."""
    weakest, thicker = check.weakest, _next(THIN_PLATES, sizes.continuity)
    fouled = check.flags & Rule.NUT_ON_STIFFENER.bit != 0
    panel = ~fouled & (weakest == Component.PANEL_SHEAR)
    web = ~fouled & ~panel & (np.isin(weakest, _OF_WEB) | (check.flags & _UNCOUNTED != 0))
    rest = ~(fouled | panel | web)
    plate = rest & (weakest == Component.END_PLATE) & (sizes.plate < 1.6 * bolts_of(problems, sizes.bolt).d)
    backing = rest & (weakest == Component.COLUMN_FLANGE) & (least.backing == 0)
    bolt = rest & ~plate & ~backing
    # One web plate comes before thicker continuity plates for the panel; for the web, after them.
    web_plate = (panel & (sizes.web_plates == 0)) | (web & np.isinf(thicker) & (sizes.web_plates < 2))
    continuity = (panel | web) & ~web_plate
    raised = replace(
        least,
        bolt=np.where(bolt, sizes.bolt + 1, least.bolt),
        plate=np.where(plate, _next(PLATES, sizes.plate), np.where(bolt, 0, least.plate)),
        web_plates=sizes.web_plates + web_plate,
        continuity=np.where(continuity, thicker, np.where(web_plate, 0, sizes.continuity)),
        backing=np.where(
            backing, np.maximum(_next(THIN_PLATES, sizes.backing), 20).clip(max=40), np.where(bolt, 0, least.backing)
        ),
    )
    choices = [
        (np.isinf(raised.continuity) & panel, Reason.EUROCODE_PANEL),
        (np.isinf(raised.continuity), Reason.WEB),
        (np.isinf(raised.plate), Reason.PLATE),
        ((raised.bolt == len(bolts.sizes())) & (weakest == Component.COLUMN_FLANGE), Reason.FLANGE),
        (raised.bolt == len(bolts.sizes()), Reason.EUROCODE_BOLTS),
        (
            (fouled & (sizes.continuity <= least.continuity) & (sizes.bolt == least.bolt))
            | (~fouled & (check.flags & (REFUSALS | UNWELDABLE) != 0)),
            Reason.DETAILING,
        ),
    ]
    reasons = np.full(len(problems), None)
    for applies, reason in reversed(choices):
        reasons[applies] = reason
    return replace(raised, bolt=np.where(fouled, sizes.bolt, raised.bolt)), reasons


def _by_eurocode(problems: Problems) -> Designs:
    """The paper's steps over again, each time with the weakest part stronger, until the full check holds."""
    (reasons, bolt), count = before_sizing(problems), len(problems)
    least, sizes = replace(Sizes.least(count), bolt=bolt), Sizes.least(count)
    least.web_plates += web_plates_needed(problems, np.ones(count), np.zeros(count))[0] > 0
    left = np.flatnonzero(unrefused(reasons))
    for_panel = left[:0]
    while len(left):
        own, floor, why = problems[left], pick(least, left), np.full(len(left), None)
        thinnest = np.where(floor.web_plates > 0, least_web_plate(own.column, False), 0)
        floor.web_plate, found = web_plates_needed(own, floor.web_plates, thinnest)
        why[~found] = Reason.EUROCODE_PANEL
        leg, half_nut = continuity_leg(own, floor.continuity), bolts_of(own, floor.bolt).flats / 2
        clear = np.where(floor.continuity > 0, leg + half_nut + np.maximum(floor.continuity - own.beam.tf, 0), 0)
        floor.row = np.maximum(clear, np.where(floor.backing > 0, backing_room(own, floor), 0))
        tried = sized(own, floor, why)
        designed = unrefused(why)
        check = full_check(own, tried, designed, frame_action=True)
        short = designed & ((check.without_beam < own.demand.moment) | _unsound(own, check))
        raised, stuck = _raised(own, floor, tried, check)
        # A failure that a try at strengthening the panel brought on is the panel's.
        why[~designed & (floor.continuity > 0) & np.isin(left, for_panel)] = Reason.EUROCODE_PANEL
        reasons[left] = np.where(short, stuck, why)
        sizes.put(left, tried)
        going_on = short & unrefused(stuck)
        least.put(left[going_on], pick(raised, going_on))
        left, for_panel = left[going_on], left[going_on & (check.weakest == Component.PANEL_SHEAR)]
    designed = unrefused(reasons)
    return Designs(problems, EN1993, reasons, sizes, full_check(problems, sizes, designed, frame_action=True))


@quietly
def design(problems: Problems, rules: str) -> Designs:
    return _by_paper(problems) if rules == PAPER else _by_eurocode(problems)
