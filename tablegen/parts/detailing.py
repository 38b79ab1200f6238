"""Detailing rules: those that refuse a joint, and those that mark it with a footnote."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cache

import numpy as np

from ..arrays import Condition, Flags, Mask, Quantity
from ..working import cos, least, plain, required
from .butt_welds import is_butt, room_for
from .connection import Connection, Legs
from .framing import Framing
from .members import Members
from .strengthening import Stiffeners

# Lets a dimension stand exactly at its limit, as 1.2 x 22 = 26.4 does.
_TOLERANCE = 1e-9
WIDE_ENOUGH = 1.33  # times the gauge, for a flange or a pair of stiffeners to stiffen a row (SCI P398 step 1)
STEEPEST_FILLET = 30.0  # slope of a flange, degrees: a fillet's faces meet at 60° to 120° (EN 1993-1-8 4.3.2.1)
MIDDLE_LEG = 6.0  # of the welds round the beam's own bottom flange above a haunch, mm (SCI P398 step 8)


class Rule(Enum):
    """Each has the letter of its footnote, the same in every book, and the part that it concerns."""

    PLATE_EDGE = "A", "beam", "the plate's edge or end distance is too small"
    SPACING = "B", "beam", "the bolts' pitch or gauge is too small"
    NUT_ON_WEB_WELD = "C", "beam", "the nuts do not clear the web's weld"
    NUT_ON_FLANGE = "D", "beam", "the nuts do not clear the beam's flange and its weld"
    NO_ROOM = "E", "beam", "the beam is too shallow for the tension and shear rows"
    THIN_RIB = "F", "beam", "the rib is thinner than the beam's web"
    GAUGE_PAST_BEAM = "G", "beam", "the gauge of an extended plate exceeds the beam's width"
    SLENDER_BEAM = "H", "beam", "the beam is class 4 (slender), which is outside the method"
    WEAK_HAUNCH = "I", "beam", "the haunch has a smaller flange or a thinner web than the beam"
    COLUMN_EDGE = "J", "column", "the column flange's edge distance is too small"
    NUT_ON_ROOT = "K", "column", "the nuts do not clear the column's root radius or web plate"
    SLENDER_PANEL = "L", "column", "the column's web panel is too slender for the method"
    NUT_ON_STIFFENER = "M", "column", "the nuts do not clear the stiffeners and their welds"
    CORRUGATED_COLUMN = "N", "column", "a corrugated-web column is outside the method"
    STEEP_HAUNCH = "O", "beam", "the haunch flange is at more than 45° to the horizontal or to the beam"
    NUT_ON_MIDDLE_FLANGE = "P", "beam", "the nuts do not clear the beam's own flange above the haunch"
    COLUMN_END = "Q", "column", "the column ends too close to the top row or to its stiffeners"
    CORRUGATED_HAUNCH = "U", "beam", "a haunch with a corrugated web is outside the method"
    NUT_ON_RIB = "V", "beam", "the nuts do not clear the rib and its welds"

    WASHER_ON_ROOT = "a", "column", "the washers sit on the column's root radius"
    PLATE_WIDER = "b", "column", "the plate is wider than the column flange"
    PLATE_NARROWER = "c", "beam", "the plate is narrower than the beam flange"
    NARROW_BEAM = "d", "beam", "the beam is narrower than 1.33 times the gauge"
    STRONGER_IN_BENDING = "e", "pair", "the joint is stronger than the beam in bending"
    STRONGER_IN_SHEAR = "f", "pair", "the joint is stronger than the beam in shear"
    LARGER_WELD = "g", "pair", "a weld needs a larger leg than stated"
    WELD_FOULS = "h", "pair", "the leg needed would foul the nuts: use a butt weld"
    DIAGONAL_ACCESS = "i", "column", "the diagonal stiffeners start beside a row: check that its nuts can be fitted"
    CORRUGATED_SHEAR = "j", "beam", "shear buckling of the corrugated web is not checked"
    WEB_PLATE_IGNORED = "k", "column", "the web plates are too thin to count"
    PANEL_BUCKLES = "l", "column", "the web panel is slender, and its resistance is reduced for buckling"
    WELD_OFF_PLATE = "m", "pair", "the plate must project further to take the flange's weld"
    WASHER_ON_WELD = "n", "pair", "the washers or the nuts' corners sit on a weld"
    WEAK_CAP = "o", "pair", "the cap plate is too narrow or too weak to count in tension"
    NARROW_STIFFENERS = "p", "column", "the tension stiffeners are under 1.33 times the gauge overall, and do not count"
    WEAK_STIFFENERS = "q", "pair", "the tension stiffeners or their welds are too weak to count"
    SLENDER_STIFFENERS = "r", "column", "the compression stiffeners stand out more than 20εt, and do not count"
    SMALL_STIFFENERS = "s", "pair", "the compression stiffeners are too small to add to the web"
    SHORT_STIFFENERS = "t", "column", "the tension stiffeners are under the advised 0.75 of the flange's outstand"
    TRIMMED_STIFFENERS = "u", "column", "the stiffeners are cut back to the edge of the column flange"
    SHORT_BACKING = "v", "pair", "a stiffener stops a backing plate within 2d of its bolts, and it does not count"
    WEB_PLATE_IN_SHEAR = "w", "column", "with fillet welds the web plates count in shear alone"
    THICK_BEAM_WEB = "x", "beam", "the beam's web is thicker than its flange: check that they are not swapped"
    THICK_COLUMN_WEB = "y", "column", "the column's web is thicker than its flange: check that they are not swapped"
    STIFFENER_WELDS = "z", "pair", "the tension stiffeners' welds are too small for a plastic hinge"
    IDLE_DIAGONAL = "θ", "pair", "the diagonal stiffeners are too slender, or their level part too weak, to count"
    DEEP_HAUNCH = "δ", "beam", "the haunch is too deep to cut from its section: weld it up from plates as thick"
    NEEDS_BUTT_WELD = "φ", "beam", "a flange in tension slopes at over 30°, so it needs a butt weld and not fillets"
    STEEP_IN_REVERSE = "γ", "beam", "the compression flange slopes at over 30°, so a reverse moment needs a butt weld"
    NARROW_FOR_BUTT_WELD = "Λ", "beam", "a butt weld needs a plate as wide as the flange"
    OVER_COLUMN = "μ", "pair", "the moment is over the column's plastic moment: check the column below the joint"

    def __init__(self, letter: str, part: str, text: str) -> None:
        self.letter, self.part, self.text = letter, part, text

    @property
    def refuses(self) -> bool:
        """Whether a joint that breaks it has no resistance."""
        return self.letter.isupper()

    @property
    def bit(self) -> int:
        """Its bit among a joint's flags."""
        return _BITS[self]


_BITS = {rule: 1 << index for index, rule in enumerate(Rule)}
REFUSALS = sum(rule.bit for rule in Rule if rule.refuses)
UNWELDABLE = Rule.WELD_FOULS.bit | Rule.WELD_OFF_PLATE.bit | Rule.NEEDS_BUTT_WELD.bit


def rules_in(bits: int) -> list[Rule]:
    """The rules that a joint's flags stand for. A refused joint's marks mean nothing, and are dropped."""
    shown = bits & REFUSALS or bits
    return [rule for rule in Rule if shown & rule.bit]


def flags_of(findings: Iterable["Finding"]) -> Flags:
    """For each joint, the bits of the rules that apply to it."""
    bits: Flags = np.zeros((), np.int64)
    for found in sorted(findings, key=lambda found: found.applies.size):  # so that small arrays are joined first
        if found.applies.any():
            bits = bits | found.applies * np.int64(found.rule.bit)
    return bits


@cache
def note_for(bits: int) -> str:
    """The rules that those bits stand for, in words."""
    return "; ".join(rule.text for rule in rules_in(bits))


@dataclass(frozen=True)
class Finding:
    """Where one rule applies, with the sizes that broke it, if it is about a size."""

    rule: Rule
    applies: Mask
    actual: Quantity | None = None
    needed: Quantity | None = None

    def __str__(self) -> str:
        """For one joint: the rule, with the sizes that broke it."""
        if self.actual is None or self.needed is None:
            return self.rule.text
        return f"{self.rule.text} ({float(self.actual):.4g} mm, at least {float(self.needed):.4g} needed)"


def finding(rule: Rule, applies: Condition) -> Finding:
    """A finding of a rule that is not about a size."""
    return Finding(rule, np.asarray(plain(applies)))


def at_least(rule: Rule, actual: Quantity, needed: Quantity) -> Finding:
    """A finding of a rule that sets a least size."""
    actual, needed = plain(actual), plain(needed)
    return Finding(rule, np.asarray(actual < needed - _TOLERANCE), actual, needed)


@dataclass(frozen=True)
class Spacing:
    """A method's least distances, mm."""

    edge: Quantity
    pitch: Quantity
    gauge: Quantity


@dataclass(frozen=True)
class Profile:
    """The end of the beam as the plate cuts it, with the tension flange uppermost. Plain numbers, in mm."""

    depth: Quantity
    tension_flange: Quantity
    compression_flange: Quantity
    web: Quantity


def _to_weld_toes(c: Connection, end: Profile, legs: Legs) -> tuple[Quantity, Quantity]:
    """From the nearest bolt's centre to the toe of the web's weld, and of a flange's, mm."""
    top, bottom = c.beside_flange(0, legs.flange_weld), c.beside_flange(1, legs.compression_weld)
    upper, lower = (
        [plain(level) for level in levels]
        for levels in (c.levels[c.first_inside :], c.lower_levels[c.first_inside * c.reversible :])
    )
    to_flange = [plain(c.extension_row) - (np.maximum(top, bottom) if c.reversible else top)] if c.extended else []
    if upper or lower:
        to_flange.append((upper[0] if upper else end.depth - lower[-1]) - end.tension_flange - top)
        to_flange.append((lower[0] if lower else end.depth - upper[-1]) - end.compression_flange - bottom)
    return (plain(c.gauge) - end.web) / 2 - legs.web_weld, least(*to_flange)


def nut_clearances(c: Connection, end: Profile, legs: Legs) -> list[Finding]:
    """Whether the nuts' flats clear welds of the given legs. This also keeps m, m2 and mx positive."""
    to_web, to_flange = _to_weld_toes(c, end, legs)
    half_nut = c.bolt.flats / 2
    return [at_least(Rule.NUT_ON_WEB_WELD, to_web, half_nut), at_least(Rule.NUT_ON_FLANGE, to_flange, half_nut)]


def fouls_nuts(c: Connection, end: Profile, legs: Legs) -> Condition:
    """Whether welds with those legs leave no room for the nuts."""
    web, flange = nut_clearances(c, end, legs)
    return web.applies | flange.applies


def weld_findings(c: Connection, end: Profile, legs: Legs) -> list[Finding]:
    """How the legs to make stand to those stated, to the nuts and washers, and to the ends of the plate."""
    added, nearest = c.strengthening, least(*_to_weld_toes(c, end, legs))
    stiffener_welds = c.has_stiffener_welds and added.stiffener_leg > added.stiffener_weld
    fouls = at_least(Rule.WELD_FOULS, nearest, c.bolt.flats / 2).applies
    beside = least(nearest, *_to_stiffener_toes(c, end))
    under_washer = at_least(Rule.WASHER_ON_WELD, beside, c.bolt.washer_diameter / 2)
    off_plate = (c.top_overhang < room_for(legs.flange_weld)) | (c.bottom_overhang < room_for(legs.compression_weld))
    return [
        finding(Rule.LARGER_WELD, legs.exceed(c.legs) | plain(stiffener_welds)),
        finding(Rule.WELD_FOULS, fouls),
        finding(Rule.WELD_OFF_PLATE, off_plate),
        finding(Rule.WASHER_ON_WELD, under_washer.applies & ~fouls),
    ]


def beam_findings(c: Connection, beam: Members, end: Profile, spacing: Spacing) -> list[Finding]:
    """What the detailing rules find on the beam's side."""
    edge = least((c.plate_width - c.gauge) / 2, c.top_end, c.bottom_end(end.depth))
    return [
        at_least(Rule.PLATE_EDGE, edge, spacing.edge),
        at_least(Rule.SPACING, c.gauge, spacing.gauge),
        *(at_least(Rule.SPACING, pitch, spacing.pitch) for pitch in c.pitches()),
        *(at_least(Rule.NO_ROOM, gap, spacing.pitch) for gap in c.gaps(end.depth)),
        *nut_clearances(c, end, c.legs),
        at_least(Rule.GAUGE_PAST_BEAM, beam.b, c.gauge if c.extended else 0),
        *(_rib_findings(c, end) if c.extension_rib else ()),
        finding(Rule.PLATE_NARROWER, c.plate_width < beam.b),
        *_butt_findings(c, beam.b),
        finding(Rule.NARROW_BEAM, is_narrow(beam.b, c.gauge)),
        finding(Rule.CORRUGATED_SHEAR, beam.corrugated),
        finding(Rule.THICK_BEAM_WEB, beam.tw > beam.tf),
    ]


def slope_findings(c: Connection, upper_pulled: Condition, lower_pulled: Condition) -> list[Finding]:
    """Whether a flange is too steep for fillets. One that only bears on the plate puts no load on its welds."""
    upper, lower = (np.abs(plain(slope)) > STEEPEST_FILLET + _TOLERANCE for slope in c.framing.flange_slopes)
    upper, lower = upper & np.logical_not(is_butt(c.flange_weld)), lower & np.logical_not(is_butt(c.compression_weld))
    return [
        finding(Rule.NEEDS_BUTT_WELD, (upper & upper_pulled) | (lower & lower_pulled)),
        finding(Rule.STEEP_IN_REVERSE, lower & np.logical_not(upper | lower_pulled)),
    ]


def why_unweldable(bits: int) -> list[str]:
    """The reasons, among a joint's flags, for which its fillet welds cannot be made."""
    reasons = []
    if bits & (Rule.WELD_FOULS.bit | Rule.WELD_OFF_PLATE.bit):
        reasons.append("there is no room for the weld leg needed")
    if bits & Rule.NEEDS_BUTT_WELD.bit:
        reasons.append(Rule.NEEDS_BUTT_WELD.text)
    return reasons


def _butt_findings(c: Connection, flange_width: Quantity) -> list[Finding]:
    """A butt weld is taken to be as strong as its flange, so it must run right across it."""
    has_butt = is_butt(c.flange_weld) | is_butt(c.compression_weld)
    return [finding(Rule.NARROW_FOR_BUTT_WELD, has_butt & (c.plate_width < flange_width))] if np.any(has_butt) else []


def _rib_findings(c: Connection, end: Profile) -> list[Finding]:
    to_toe = (c.gauge - required(c.extension_rib)) / 2 - c.strengthening.stiffener_leg
    return [
        at_least(Rule.THIN_RIB, required(c.extension_rib), end.web),
        at_least(Rule.NUT_ON_RIB, to_toe, c.bolt.flats / 2),
    ]


def too_deep_to_cut(framing: Framing, haunch: Members) -> Condition:
    """Whether the haunch is deeper than its section can give."""
    return plain(required(framing.haunch_depth) * cos(framing.underside)) > plain(haunch.h - haunch.tf - haunch.r)


def haunch_findings(c: Connection, beam: Members, haunch: Members, end: Profile) -> list[Finding]:
    """SCI P398 step 8 and EN 1993-1-8 6.2.6.7(2)."""
    framing = c.framing
    under, thickness = (plain(framing.on_plate(size)) for size in (beam.h, beam.tf))
    centre = end.depth - under + thickness / 2 if framing.turned else under - thickness / 2
    rows = [*map(plain, c.levels), *(end.depth - plain(level) for level in c.lower_levels)]
    clear = least(*(np.abs(row - centre) for row in rows)) - thickness / 2
    steepest = np.maximum(np.abs(plain(framing.underside)), plain(framing.taper))
    return [
        finding(Rule.WEAK_HAUNCH, (haunch.b < beam.b) | (haunch.tf < beam.tf) | (haunch.tw < beam.tw)),
        finding(Rule.STEEP_HAUNCH, steepest > 45 + _TOLERANCE),
        at_least(Rule.NUT_ON_MIDDLE_FLANGE, clear - c.beside_flange(framing.turned, MIDDLE_LEG), c.bolt.flats / 2),
        finding(Rule.CORRUGATED_HAUNCH, beam.corrugated | haunch.corrugated),
        finding(Rule.PLATE_NARROWER, c.plate_width < haunch.b),
        *_butt_findings(c, haunch.b),
        finding(Rule.DEEP_HAUNCH, too_deep_to_cut(framing, haunch)),
    ]


def column_findings(
    c: Connection, column: Members, end: Profile, spacing: Spacing, web_plate: Quantity
) -> list[Finding]:
    """What the detailing rules find on the column's side."""
    to_root = (c.gauge - column.tw) / 2 - np.maximum(column.r, web_plate)
    return [
        at_least(Rule.COLUMN_EDGE, (column.b - c.gauge) / 2, spacing.edge),
        at_least(Rule.NUT_ON_ROOT, to_root, c.bolt.flats / 2),
        *(at_least(Rule.NUT_ON_STIFFENER, clear, c.bolt.flats / 2) for clear in _to_stiffener_toes(c, end)),
        *(_top_findings(c, spacing) if c.framing.at_top else ()),
        finding(Rule.DIAGONAL_ACCESS, c.strengthening.diagonal in ("N", "K")),
        finding(Rule.CORRUGATED_COLUMN, column.corrugated),
        finding(Rule.WASHER_ON_ROOT, to_root < c.bolt.washer_diameter / 2),
        finding(Rule.PLATE_WIDER, c.plate_width > column.b),
        finding(Rule.THICK_COLUMN_WEB, column.tw > column.tf),
    ]


def _top_findings(c: Connection, spacing: Spacing) -> list[Finding]:
    top = required(c.framing.column_top)
    stiffened = c.top_stiffeners or (c.morris and c.morris.rows_above == c.first_inside)
    welds = [at_least(Rule.COLUMN_END, top, c.strengthening.stiffener_leg)] if stiffened else []
    return [at_least(Rule.COLUMN_END, top + c.levels[0], spacing.edge), *welds]


def _to_stiffener_toes(c: Connection, end: Profile) -> list[Quantity]:
    """Each pair at a flange has its outer face level with the beam's, which is the tightest it can lie."""
    if not c.strengthening.welded:
        return []
    upper = [plain(level) for level in c.levels]
    lower = [plain(level) for level in c.lower_levels] or [end.depth - upper[-1]]
    places: list[tuple[Stiffeners | None, list[Quantity], Quantity]]
    places = [(c.top_stiffeners, upper, 0.0), (c.bottom_stiffeners, lower, 0.0)]
    places += [(c.morris.pair, upper, plain(c.morris.top))] if c.morris else []
    clear: list[Quantity] = [
        least(*(np.maximum(top - level, level - top - plain(pair.thickness)) for level in levels))
        for pair, levels, top in places
        if pair
    ]
    clear += [plain(required(c.framing.column_top)) + upper[0]] if c.strengthening.cap_plate else []
    return [distance - plain(c.strengthening.stiffener_leg) for distance in clear]


def is_narrow(width: Quantity, gauge: Quantity) -> Condition:
    """Whether a flange or pair of stiffeners is too narrow to stiffen the row beside it (SCI P398)."""
    return width < WIDE_ENOUGH * gauge
