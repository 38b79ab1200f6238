"""A design's checks, each as a demand against a resistance; and the reason that governs its verdict."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pandas as pd

from ..parts.detailing import Rule
from ..parts.sections import Section
from ..rounding import down, up

_LEFT_TO_CHECK = (Rule.THICK_BEAM_WEB, Rule.THICK_COLUMN_WEB, Rule.DIAGONAL_ACCESS, Rule.PLATE_NARROWER)


@dataclass(frozen=True)
class DesignCheck:
    """One check. An interaction formula has no unit, and a resistance of 1."""

    name: str
    place: str
    demand: float
    resistance: float
    unit: str
    clause: str

    @property
    def ratio(self) -> float:
        """The demand over the resistance; infinite if there is no resistance."""
        return self.demand / self.resistance if self.resistance > 0 else math.inf

    @property
    def figures(self) -> tuple[str, str, str]:
        """The demand, the resistance and the ratio as text, each rounded to the safe side."""
        decimals = 1 if self.unit else 2
        demand, ratio = (
            up(value, places) if math.isfinite(value) else "∞"
            for value, places in ((self.demand, decimals), (self.ratio, 2))
        )
        return demand, down(self.resistance, decimals), ratio

    def __str__(self) -> str:
        demand, resistance, ratio = self.figures
        if self.unit:
            against = f"{demand} {self.unit} against {resistance}, "
        elif self.resistance == 1:  # an interaction formula, whose ratio says it all
            against = ""
        else:  # a factor that must reach a least value, such as λcr
            against = f"{resistance} where {demand} is needed, "
        return f"{self.name}{self.place and ', ' + self.place}: {against}a ratio of {ratio}"


def governing(checks: Sequence[DesignCheck]) -> DesignCheck:
    """The check with the greatest ratio."""
    return max(checks, key=lambda check: check.ratio)


def reason_of(checks: Sequence[DesignCheck], failures: Sequence[str] = ()) -> str:
    """What governs: the worst check, unless all of them hold and something else fails."""
    if failures and not any(check.ratio > 1 for check in checks):
        return failures[0].rstrip(".")
    return str(governing(checks)) if checks else ""


def checks_frame(checks: Sequence[DesignCheck]) -> pd.DataFrame:
    """The checks as a table for the workbook, rounded to the safe side."""
    rows = [
        (c.name, c.place, *(None if text == "∞" else float(text) for text in c.figures), c.unit, c.clause)
        for c in checks
    ]
    return pd.DataFrame(rows, columns=["check", "place", "demand", "resistance", "ratio", "unit", "clause"])


def caveats_of(beams: Iterable[Section | None]) -> list[str]:
    """A warning for each of those beams that has something left unchecked."""
    corrugated = dict.fromkeys(beam.name for beam in beams if beam and beam.kind == "corrugated")
    return [f"{name}: {Rule.CORRUGATED_SHEAR.text}." for name in corrugated]


def joint_caveats(flags: int) -> list[str]:
    """A warning for each of a joint's notes that leaves the engineer something to check."""
    return [f"Joints: {rule.text}." for rule in _LEFT_TO_CHECK if flags & rule.bit]
