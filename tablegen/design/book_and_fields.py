"""What the kinds of design share: config fields, and the book whose connections they use."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from ..errors import at
from ..parts.sections import Section
from ..tables.config import load_plan
from ..tables.plan import Entry, Plan

Span = Annotated[float, Field(ge=1, le=40)]
StoreyHeight = Annotated[float, Field(ge=2, le=15)]
Loading = Annotated[float, Field(ge=0, le=1000)]
PositiveLoading = Annotated[float, Field(ge=0.01, le=1000)]
Factor = Annotated[float, Field(ge=1, le=2)]


def book_of(name: str, config: Path) -> Plan:
    """The plan of the book that a design names: a TOML file beside the design's config, or else a shipped book."""
    with at("book"):
        return load_plan(config.parent / name if name.lower().endswith(".toml") else name)


def suits_a_frame(entry: Entry) -> bool:
    """Whether a book's connection can be a frame's joint: square, on a column that runs on above it."""
    framing = entry.connection.framing
    return framing.square and not (framing.spliced or framing.at_top)


def offered(plan: Plan, entry: Entry, beam: Section) -> bool:
    """Whether the book offers this connection for the beam; for a beam not in it, whether the plate is wide enough."""
    if not suits_a_frame(entry):
        return False
    if beam in plan.beams:
        return plan.beams.index(beam) in entry.beams
    return bool(beam.b <= entry.connection.plate_width)


def by_mass(sections: list[Section] | tuple[Section, ...]) -> list[Section]:
    """The sections from lightest to heaviest; of two as heavy, the stiffer comes first."""
    return sorted(sections, key=lambda section: (section.mass, -section.iy))
