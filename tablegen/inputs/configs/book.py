"""The keys of a book's config. docs/config.md is their reference."""

from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from .schema import Document, Many, Model, Text

Positive = Annotated[float, Field(gt=0)]
PAGES = ("selection", "beam-side", "column-side", "moment", "stiffness")


class Filter(Model):
    """Which sections of a catalogue are wanted."""

    depth: Annotated[list[Positive], Field(min_length=2, max_length=2)] | None = None
    sections: Many[str] | None = None


class Source(Filter):
    """Where a catalogue is, and how to read it."""

    catalogue: Many[str] | None = None
    kind: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    headings: dict[str, str] = {}
    units: str | None = None


class BeamFilter(Filter):
    """Which beams a connection is tabulated on."""

    fit_plate: bool | None = None


class BeamsConfig(Source, BeamFilter):
    """The config's [beams] table."""

    grade: Text
    web_grade: Text = "S275"


class ColumnsConfig(Source):
    """The config's [columns] table."""

    grades: Many[Text]
    default_grade: Text | None = None
    selection_grades: Many[Text] | None = None


class Block(Model):
    """One [[connections]] block. Its other keys are the connection's, which `parts` checks."""

    model_config = ConfigDict(extra="allow")
    beams: BeamFilter = BeamFilter()
    columns: Filter = Filter()
    configurations: Many[Any] | None = None


class BookConfig(Document):
    """A book's config, as it is written."""

    method: str
    annex: str | None = None
    gamma_M0: float | None = None
    gamma_M1: float | None = None
    gamma_M2: float | None = None
    k_wc: float | None = None
    configurations: Many[Any] = ["one-sided", "two-sided"]
    beams: BeamsConfig
    pages: Many[Literal["selection", "beam-side", "column-side", "moment", "stiffness"]] = list(PAGES)  # type: ignore[arg-type]
    columns: ColumnsConfig | None = None
    connections: Many[Block] | None = None
    strengthening: Many[dict[str, Any]] | None = None
    stock: dict[str, Any] = {}
    # These hold for every block that does not give its own.
    joint: Any = None
    slope: Any = None
    haunch_depth: Any = None
    haunch_length: Any = None
    haunch_section: Any = None
    haunch_stiffeners: Any = None
    column_top: Any = None
    cap_plate: Any = None
