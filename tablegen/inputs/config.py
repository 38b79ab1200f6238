"""The keys of a book's config. docs/config.md is their reference."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from .schema import Document, Many, Model, Text

Positive = Annotated[float, Field(gt=0)]


class Filter(Model):
    depth: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = None
    sections: Many[str] | None = None


class Source(Filter):
    catalogue: Many[str] | None = None
    kind: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    headings: dict[str, str] = {}
    units: str | None = None


class BeamFilter(Filter):
    fit_plate: bool | None = None


class Beams(Source, BeamFilter):
    grade: Text
    web_grade: Text = "S275"


class Columns(Source):
    grades: Many[Text]


class Block(Model):
    """One [[connections]] block. Its other keys are the connection's, which `parts` checks."""

    model_config = ConfigDict(extra="allow")
    beams: BeamFilter = BeamFilter()


class BookConfig(Document):
    method: str
    annex: str | None = None
    gamma_M0: float | None = None
    gamma_M1: float | None = None
    gamma_M2: float | None = None
    k_wc: float | None = None
    configurations: Many[Any] = ["one-sided", "two-sided"]
    beams: Beams
    columns: Columns
    connections: Many[Block]
