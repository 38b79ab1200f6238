"""Seismic joints that are to be designed together, as arrays; and why one may have no design."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...arrays import Index, Mask, Quantity
from ...methods.en1993 import EN1993
from ...parts.members import Members
from ...selection.stock_plates import pick
from .actions import SeismicActions, SeismicBay, actions

Refusals = NDArray[np.object_]  # for each joint, a NoDesign or None


class NoDesign(Enum):
    """Why no joint of this kind works, with its footnote letter."""

    BEAM = "A", "the beam is not a class 1 rolled section, so cannot form the hinge"
    SHEAR = "B", "the span is too short: the beam fails in shear before its hinges harden"
    BOLTS = "C", "four M36 bolts cannot carry the flange force"
    NARROW_COLUMN = "D", "the column flange is too narrow for the bolts or the beam"
    NARROW_BEAM = "E", "the beam is narrower than the gauge that clears the column's root"
    PANEL = "G", "the panel needs web plates over 40 thick"
    PLATE = "H", "the end plate would be over 80 thick"
    WEB = "J", "the column web fails even with 40 continuity plates"
    FLANGE = "K", "the column flange is too thin, with backing plates and any bolt that fits"
    DETAILING = "L", "the joint breaks a detailing rule or limit of EN 1993-1-8"
    EUROCODE_PANEL = "M", "the panel is too weak with the one web plate that EN 1993-1-8 counts in shear"
    EUROCODE_BOLTS = "N", "by EN 1993-1-8 the two rows fall short, even with M36 bolts"

    def __init__(self, letter: str, text: str) -> None:
        self.letter, self.text = letter, text


def unrefused(reasons: Refusals) -> Mask:
    """For each joint, whether nothing has yet ruled out its design."""
    return ~reasons.astype(bool)


@dataclass(frozen=True)
class SeismicProblems:
    """Joints that are to be designed together. The members and the bays' spans are arrays, one entry a joint."""

    method: EN1993
    beam: Members
    column: Members
    plate_grade: str
    bolt_class: str
    bay: SeismicBay
    inner: bool
    eurocode_8: bool = False
    butt_welds: bool = False  # at the flanges, in place of large fillets
    gauge: float | None = None
    plate_width: float | None = None
    other_beam: Members | None = None
    other_bay: SeismicBay | None = None

    def __len__(self) -> int:
        return len(self.beam.h)

    def __getitem__(self, index: Index | int | tuple[slice, None]) -> "SeismicProblems":
        return pick(self, index)

    @property
    def by_eurocode_8(self) -> "SeismicProblems":
        """The same joints, with their actions by Eurocode 8's overstrength rule."""
        return replace(self, eurocode_8=True)

    @property
    def other(self) -> tuple[Members, SeismicBay] | None:
        """The beam and bay on the far side of an inner joint, if they are given."""
        return (self.other_beam, self.other_bay) if self.other_beam and self.other_bay else None

    @cached_property
    def demand(self) -> SeismicActions:
        """The actions that each yielded beam puts on its joint."""
        return actions(self.beam, self.bay, self.method.factors, self.inner, self.eurocode_8, self.other)

    @property
    def beta(self) -> Quantity:
        """The web panel's transformation parameter β: 1 if outer, 2 between like beams, and else by their forces."""
        if not self.other:
            return 2.0 if self.inner else 1.0
        whole = actions(
            self.beam, replace(self.bay, storey_height=None), self.method.factors, True, self.eurocode_8, self.other
        )
        return np.clip(whole.panel_shear / whole.force, 1, 2)

    @property
    def panel_depth(self) -> Quantity:
        """The panel's depth between the outer continuity plates, mm."""
        arm = self.beam.h - self.beam.tf
        return np.maximum(arm, self.other_beam.h - self.other_beam.tf) if self.other_beam else arm
