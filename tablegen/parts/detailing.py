"""Detailing rules: those that refuse a joint, and those that mark it with a footnote."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..working import Array, least, plain
from .connection import Connection
from .members import Members

# Lets a dimension stand exactly at its limit, as 1.2 x 22 = 26.4 does.
_TOLERANCE = 1e-9


class Rule(Enum):
    """Each has the letter of its footnote, the same in every book, and the part that it concerns."""

    PLATE_EDGE = "A", "beam", "the plate's edge or end distance is too small"
    SPACING = "B", "beam", "the bolts' pitch or gauge is too small"
    NUT_ON_WEB_WELD = "C", "beam", "the nuts do not clear the web's weld"
    NUT_ON_FLANGE = "D", "beam", "the nuts do not clear the beam's flange and its weld"
    NO_ROOM = "E", "beam", "the beam is too shallow for the tension and shear rows"
    GAUGE_PAST_BEAM = "G", "beam", "the gauge of an extended plate exceeds the beam's width"
    SLENDER_BEAM = "H", "beam", "the beam is class 4 (slender), which is outside the method"
    COLUMN_EDGE = "J", "column", "the column flange's edge distance is too small"
    NUT_ON_ROOT = "K", "column", "the nuts do not clear the column's root radius or web plate"
    SLENDER_PANEL = "L", "column", "the column's web panel is too slender for the method"
    NUT_ON_STIFFENER = "M", "column", "the nuts do not clear the stiffeners and their welds"
    CORRUGATED_COLUMN = "N", "column", "a corrugated-web column is outside the method"
    NO_COMPRESSION = "R", "pair", "the axial tension leaves no compression at the beam's compression flange"

    WASHER_ON_ROOT = "a", "column", "the washers sit on the column's root radius"
    PLATE_WIDER = "b", "column", "the plate is wider than the column flange"
    PLATE_NARROWER = "c", "beam", "the plate is narrower than the beam flange"
    NARROW_BEAM = "d", "beam", "the beam is narrower than 1.33 times the gauge"
    STRONGER_IN_BENDING = "e", "pair", "the joint is stronger than the beam in bending"
    STRONGER_IN_SHEAR = "f", "pair", "the joint is stronger than the beam in shear"
    LARGER_WELD = "g", "pair", "a weld needs a larger leg than stated"
    WELD_FOULS = "h", "pair", "the leg needed would foul the nuts: use a butt weld"
    CORRUGATED_SHEAR = "j", "beam", "shear buckling of the corrugated web is not checked"
    WEB_PLATE_IGNORED = "k", "column", "the web plates are too thin to count"
    WELD_OFF_PLATE = "m", "pair", "the plate must project further to take the flange's weld"

    def __init__(self, letter: str, part: str, text: str) -> None:
        self.letter, self.part, self.text = letter, part, text

    @property
    def refuses(self) -> bool:
        return self.letter.isupper()

    @property
    def bit(self) -> int:
        return _BITS[self]


_BITS = {rule: 1 << index for index, rule in enumerate(Rule)}
REFUSALS = sum(rule.bit for rule in Rule if rule.refuses)


def rules_in(bits: int) -> list[Rule]:
    """The rules that a joint's flags stand for. A refused joint's marks mean nothing, and are dropped."""
    shown = bits & REFUSALS or bits
    return [rule for rule in Rule if shown & rule.bit]


def note_for(bits: int) -> str:
    return "; ".join(rule.text for rule in rules_in(bits))


@dataclass(frozen=True)
class Finding:
    rule: Rule
    applies: Array
    actual: Array = None
    needed: Array = None

    def __str__(self) -> str:
        """For one joint: the rule, with the sizes that broke it."""
        if self.actual is None:
            return self.rule.text
        return f"{self.rule.text} ({float(self.actual):.4g} mm, at least {float(self.needed):.4g} needed)"


def finding(rule: Rule, applies: Array) -> Finding:
    return Finding(rule, np.asarray(plain(applies)))


def at_least(rule: Rule, actual: Array, needed: Array) -> Finding:
    actual, needed = plain(actual), plain(needed)
    return Finding(rule, np.asarray(actual < needed - _TOLERANCE), actual, needed)


@dataclass(frozen=True)
class Spacing:
    """A method's least distances, mm."""

    edge: Array
    pitch: Array
    gauge: Array


def nut_clearances(c: Connection, beam: Members, web_weld: Array, flange_weld: Array) -> list[Finding]:
    """Whether the nuts' flats clear welds of the given legs. This also keeps m, m2 and mx positive."""
    half_nut = c.bolt.flats / 2
    to_flange = [c.first_row - beam.tf - c.compression_weld] if not c.reversible else []
    if c.tension_rows > c.first_inside:
        to_flange.append(c.first_row - beam.tf - flange_weld)
    if c.extended:
        to_flange.append(c.extension_row - flange_weld)
    if c.tension_rows == c.first_inside and not c.reversible:  # a shear row is then the nearest
        to_flange.append(c.gap(beam.h) + c.levels[-1] - beam.tf - flange_weld)
    return [
        at_least(Rule.NUT_ON_WEB_WELD, (c.gauge - beam.tw) / 2 - web_weld, half_nut),
        at_least(Rule.NUT_ON_FLANGE, least(*to_flange), half_nut),
    ]


def beam_findings(c: Connection, beam: Members, spacing: Spacing) -> list[Finding]:
    edge = least((c.plate_width - c.gauge) / 2, c.top_end, c.bottom_end)
    return [
        at_least(Rule.PLATE_EDGE, edge, spacing.edge),
        at_least(Rule.SPACING, c.gauge, spacing.gauge),
        *(at_least(Rule.SPACING, pitch, spacing.pitch) for pitch in c.pitches()),
        at_least(Rule.NO_ROOM, c.gap(beam.h), spacing.pitch),
        *nut_clearances(c, beam, c.web_weld, c.flange_weld),
        at_least(Rule.GAUGE_PAST_BEAM, beam.b, c.gauge if c.extended else 0),
        finding(Rule.PLATE_NARROWER, c.plate_width < beam.b),
        finding(Rule.NARROW_BEAM, is_narrow(beam.b, c.gauge)),
        finding(Rule.CORRUGATED_SHEAR, beam.corrugated),
    ]


def column_findings(c: Connection, column: Members, spacing: Spacing, web_plate: Array) -> list[Finding]:
    to_root = (c.gauge - column.tw) / 2 - np.maximum(column.r, web_plate)
    return [
        at_least(Rule.COLUMN_EDGE, (column.b - c.gauge) / 2, spacing.edge),
        at_least(Rule.NUT_ON_ROOT, to_root, c.bolt.flats / 2),
        *_stiffener_clearances(c),
        finding(Rule.CORRUGATED_COLUMN, column.corrugated),
        finding(Rule.WASHER_ON_ROOT, to_root < c.bolt.washer_diameter / 2),
        finding(Rule.PLATE_WIDER, c.plate_width > column.b),
    ]


def _stiffener_clearances(c: Connection) -> list[Finding]:
    """Each pair is taken with its outer face level with the beam's, which is the tightest it can lie."""
    added = c.strengthening
    findings = []
    for pair, levels in ((added.tension_stiffeners, c.levels), (added.compression_stiffeners, c.lower_levels)):
        if pair:
            clear = least(*(np.maximum(-level, level - pair.thickness) for level in levels))
            findings.append(at_least(Rule.NUT_ON_STIFFENER, clear - added.stiffener_weld, c.bolt.flats / 2))
    return findings


def is_narrow(width: Array, gauge: Array) -> Array:
    """Whether a flange or pair of stiffeners is too narrow to stiffen the row beside it (SCI P398)."""
    return width < 1.33 * gauge
