"""A design under either set of rules, with the whole of EN 1993-1-8 run on it."""

from dataclasses import dataclass, fields, replace

import numpy as np

from ...arrays import Codes, Flags, Floats, Mask
from ...methods.assessment import quietly
from ...methods.en1993.panel import panel_shear
from ...methods.en1993.web import least_web_plate
from ...methods.geometry import ColumnFace, beam_end
from ...methods.rows import Component, moment
from ...methods.welded import as_welded
from ...methods.without_beam import rows_without_beam
from ...parts import bolts
from ...parts.connection import Connection
from ...parts.detailing import REFUSALS, UNWELDABLE, Rule
from ...selection.stock_plates import one_of, pick
from .problems import NoDesign, Refusals, SeismicProblems, unrefused
from .procedure import (
    PLATES,
    THIN_PLATES,
    JointSizes,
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
class EurocodeCheck:
    """Each joint's resistances by the whole of EN 1993-1-8, in N and mm."""

    moment: Floats
    governed_by: Codes
    without_beam: Floats  # leaving out the beam's own flange and web, which are meant to yield
    weakest: Codes  # the component that then governs
    shear: Floats
    flags: Flags
    bolt_tension: Floats
    beam_shear: Floats


def _plated(c: Connection, sizes: JointSizes, count: int, frame_action: bool) -> Connection:
    """The connection with that many web plates, and with the panel's frame action counted or not."""
    strengthening = replace(c.strengthening, panel_frame_action=frame_action)
    if count:
        strengthening = replace(strengthening, web_plates=count, web_plate_thickness=sizes.web_plate)
    return replace(c, strengthening=strengthening)


def _full_check(problems: SeismicProblems, c: Connection) -> EurocodeCheck:
    method = problems.method
    joint = as_welded(
        method, beam_end(c, problems.beam, method.strengths), ColumnFace(c, problems.column, problems.beta)
    )
    assert joint.zones
    further = []
    if problems.other:  # β stops at 2, and the other beam may be the stronger
        web = np.minimum(panel_shear(joint.zones.shear_area, problems.column.fy, method.factors), joint.zones.panel)
        # The flanges bend between the continuity plates of the deeper beam.
        framed = (joint.zones.panel - web) * (problems.beam.h - problems.beam.tf) / problems.panel_depth
        panel = (web + framed) * problems.demand.force / problems.demand.panel_shear
        of_column = [limit for limit in joint.compression if limit.component != Component.BEAM_FLANGE]
        further.append(replace(of_column[-1], value=panel))
    rows = rows_without_beam(joint, further)
    cut = rows.forces[1] < rows.potential[1]
    weakest = np.where(cut | (rows.forces[1] < rows.forces[0]), rows.governed_by[1], rows.governed_by[0])
    return EurocodeCheck(
        moment=np.asarray(joint.moment),
        governed_by=joint.governed_by,
        without_beam=np.asarray(moment(rows.forces, joint.end.lever_arms)),
        weakest=weakest,
        shear=np.asarray(joint.shear),
        flags=joint.flags,
        bolt_tension=np.asarray(joint.ft),
        beam_shear=np.asarray(joint.beam.shear),
    )


def full_check(problems: SeismicProblems, sizes: JointSizes, among: Mask, frame_action: bool) -> EurocodeCheck:
    """Check the joints `among` by the whole of EN 1993-1-8; the rest get zeros.

    Those with the same number of web plates, and alike in having backing plates, are worked together.
    """
    found = EurocodeCheck(
        *(
            np.zeros(len(problems), int if item.name in ("governed_by", "weakest", "flags") else float)
            for item in fields(EurocodeCheck)
        )
    )
    backed = sizes.backing > 0
    for web_plates, has_backing in sorted(
        set(zip(sizes.web_plates[among].tolist(), backed[among].tolist(), strict=True))
    ):
        index = np.flatnonzero(among & (sizes.web_plates == web_plates) & (backed == has_backing))
        alike, their_sizes = problems[index], pick(sizes, index)
        part = _full_check(alike, _plated(connection_of(alike, their_sizes), their_sizes, web_plates, frame_action))
        for name, values in vars(found).items():
            values[index] = getattr(part, name)
    return found


@dataclass(frozen=True)
class SeismicDesigns:
    """The joints as designed by one set of rules, each with its Eurocode check or the reason why it has no design."""

    problems: SeismicProblems
    rules: str
    reasons: Refusals  # a NoDesign, or None where there is a design
    sizes: JointSizes
    check: EurocodeCheck

    @property
    def found(self) -> Mask:
        """For each joint, whether it has a design."""
        return unrefused(self.reasons)

    @property
    def holds(self) -> Mask:
        """For each joint, whether it has a design to which EN 1993-1-8 gives its design moment."""
        return self.found & (self.check.without_beam >= self.problems.demand.moment)

    def connections(self) -> list[Connection | None]:
        """Each joint's connection in plain numbers, or None where it has no design."""
        every = connection_of(self.problems, self.sizes)
        frame_action = self.rules == EN1993
        by_count = [_plated(every, self.sizes, count, frame_action) for count in range(3)]
        return [
            one_of(by_count[count], index) if found else None
            for index, (count, found) in enumerate(zip(self.sizes.web_plates, self.found, strict=True))
        ]


def _unsound(problems: SeismicProblems, check: EurocodeCheck) -> Mask:
    return (check.flags & (REFUSALS | UNWELDABLE) != 0) | (check.shear < problems.demand.shear)


def _by_paper(problems: SeismicProblems) -> SeismicDesigns:
    reasons, bolt = before_sizing(problems)
    count = len(problems)
    thickness, found = web_plates_needed(problems, np.full(count, 2), np.zeros(count))
    reasons[~found & unrefused(reasons)] = NoDesign.PANEL
    least = replace(JointSizes.least(count), bolt=bolt, web_plates=2 * (thickness > 0), web_plate=thickness)
    sizes = sized(problems, least, reasons)
    designed = unrefused(reasons)
    check = full_check(problems, sizes, designed, frame_action=False)
    reasons[designed & _unsound(problems, check)] = NoDesign.DETAILING
    return SeismicDesigns(problems, PAPER, reasons, sizes, check)


def _next(stock: Floats, size: Floats) -> Floats:
    """The next larger stock size; infinite past the last."""
    return np.append(stock, np.inf)[np.searchsorted(stock, size, "right")]


def _raised(
    problems: SeismicProblems, least: JointSizes, sizes: JointSizes, check: EurocodeCheck
) -> tuple[JointSizes, Refusals]:
    """The least sizes for another try, with the weakest part a step stronger; or why it cannot be."""
    weakest = check.weakest
    thicker = _next(THIN_PLATES, sizes.continuity)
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
        (np.isinf(raised.continuity) & panel, NoDesign.EUROCODE_PANEL),
        (np.isinf(raised.continuity), NoDesign.WEB),
        (np.isinf(raised.plate), NoDesign.PLATE),
        ((raised.bolt == len(bolts.sizes())) & (weakest == Component.COLUMN_FLANGE), NoDesign.FLANGE),
        (raised.bolt == len(bolts.sizes()), NoDesign.EUROCODE_BOLTS),
        (
            (fouled & (sizes.continuity <= least.continuity) & (sizes.bolt == least.bolt))
            | (~fouled & (check.flags & (REFUSALS | UNWELDABLE) != 0)),
            NoDesign.DETAILING,
        ),
    ]
    reasons = np.full(len(problems), None)
    for applies, reason in reversed(choices):
        reasons[applies] = reason
    return replace(raised, bolt=np.where(fouled, sizes.bolt, raised.bolt)), reasons


def _by_eurocode(problems: SeismicProblems) -> SeismicDesigns:
    """The paper's steps over again, each time with the weakest part stronger, until the full check holds."""
    reasons, bolt = before_sizing(problems)
    count = len(problems)
    least = replace(JointSizes.least(count), bolt=bolt)
    sizes = JointSizes.least(count)
    least.web_plates += web_plates_needed(problems, np.ones(count, int), np.zeros(count))[0] > 0
    left = np.flatnonzero(unrefused(reasons))
    for_panel = left[:0]
    while len(left):
        unsolved = problems[left]
        at_least = pick(least, left)
        refusals = np.full(len(left), None)
        thinnest = np.where(at_least.web_plates > 0, least_web_plate(unsolved.column, False), 0)
        at_least.web_plate, found = web_plates_needed(unsolved, at_least.web_plates, thinnest)
        refusals[~found] = NoDesign.EUROCODE_PANEL
        leg = continuity_leg(unsolved, at_least.continuity)
        half_nut = bolts_of(unsolved, at_least.bolt).flats / 2
        clear = np.where(
            at_least.continuity > 0, leg + half_nut + np.maximum(at_least.continuity - unsolved.beam.tf, 0), 0
        )
        at_least.row = np.maximum(clear, np.where(at_least.backing > 0, backing_room(unsolved, at_least), 0))
        tried = sized(unsolved, at_least, refusals)
        designed = unrefused(refusals)
        check = full_check(unsolved, tried, designed, frame_action=True)
        short = designed & ((check.without_beam < unsolved.demand.moment) | _unsound(unsolved, check))
        raised, stuck = _raised(unsolved, at_least, tried, check)
        # A failure that a try at strengthening the panel brought on is the panel's.
        refusals[~designed & (at_least.continuity > 0) & np.isin(left, for_panel)] = NoDesign.EUROCODE_PANEL
        reasons[left] = np.where(short, stuck, refusals)
        sizes.put(left, tried)
        going_on = short & unrefused(stuck)
        least.put(left[going_on], pick(raised, going_on))
        for_panel = left[going_on & (check.weakest == Component.PANEL_SHEAR)]
        left = left[going_on]
    designed = unrefused(reasons)
    return SeismicDesigns(problems, EN1993, reasons, sizes, full_check(problems, sizes, designed, frame_action=True))


@quietly
def design(problems: SeismicProblems, rules: str) -> SeismicDesigns:
    """Size every joint by the paper's rules or by those of EN 1993-1-8, as `rules` says."""
    return _by_paper(problems) if rules == PAPER else _by_eurocode(problems)
