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
    """A config beside the design's, or else a shipped one."""
    with at("book"):
        return load_plan(config.parent / name if name.lower().endswith(".toml") else name)


def suits_a_frame(entry: Entry) -> bool:
    """A frame's joints are square, on columns that run on."""
    framing = entry.connection.framing
    return framing.square and not (framing.spliced or framing.at_top)


def offered(plan: Plan, entry: Entry, beam: Section) -> bool:
    """Whether the book offers this connection for the beam; for a beam not in it, whether the plate is wide enough."""
    if not suits_a_frame(entry):
        return False
    return plan.beams.index(beam) in entry.beams if beam in plan.beams else beam.b <= entry.connection.plate_width


def by_mass(sections: list[Section] | tuple[Section, ...]) -> list[Section]:
    return sorted(sections, key=lambda section: (section.mass, -section.iy))
