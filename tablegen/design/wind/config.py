"""The keys of a `wind-moment` config."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from ...inputs.configs.book import Source
from ...inputs.configs.schema import Document, Many, Model, Text
from ..book_and_fields import Loading, PositiveLoading, Span, StoreyHeight

Positive = Annotated[float, Field(gt=0, le=1000)]
# Each pair is a height in m, and the value that holds up to it.
ByHeight = Annotated[list[Annotated[list[Positive], Field(min_length=2, max_length=2)]], Field(min_length=1)]
Factor = Annotated[float, Field(gt=0, le=3)]


class WindSpeed(Model):
    """The wind as a basic speed in m/s, with the factors of BS 6399-2."""

    basic_speed: Annotated[float, Field(gt=0, le=100)]
    Sa: Factor = 1.0
    Sd: Factor = 1.0
    Ss: Factor = 1.0
    Sp: Factor = 1.0
    Sb: ByHeight
    Cp: Factor
    Ca: Factor = 1.0
    Cr: Annotated[float, Field(ge=0, le=0.25)] = 0.0
    breadth: Positive | None = None  # of the building, across the wind, m


class FrameLoads(Model):
    """One set of floor, roof and wind loads, unfactored, kN/m². The dead loads include the beams' own weight."""

    name: Annotated[Text, Field(max_length=60)] = ""
    floor_dead: PositiveLoading
    floor_imposed: Loading
    roof_dead: PositiveLoading
    roof_imposed: Loading
    pressures: ByHeight | None = None
    wind: WindSpeed | None = None

    @model_validator(mode="after")
    def _one_wind(self) -> "FrameLoads":
        if (self.pressures is None) == (self.wind is None):
            raise ValueError("give the wind as `pressures` or as a `wind` table, and not both")
        return self


class GivenSections(Model):
    """Sections to check, from the ground up: a beam for each floor, and a column for each length between splices."""

    beams: Many[str]
    outer_columns: Many[str]
    inner_columns: list[str] = []


class WindConfig(Document):
    """The keys of a `wind-moment` config, with lengths in m. Lists of bays, storeys, spans and loads multiply out."""

    bays: Many[Annotated[int, Field(ge=1, le=12)]]
    storeys: Many[Annotated[int, Field(ge=1, le=16)]]
    span: Many[Span]
    frame_spacing: Span
    ground_height: StoreyHeight
    storey_height: StoreyHeight
    loads: Many[FrameLoads]
    grade: Text = "S275"
    axis: Literal["major", "minor"] = "major"
    splice_every: Annotated[int, Field(ge=1, le=16)] = 2
    amplification: Annotated[float, Field(ge=1, le=5)] = 1.5
    sway_limit: Annotated[float, Field(ge=100, le=1000)] = 300
    imposed_reduction: bool = True
    book: str = "ub-bs5950"
    beams: Source = Source(catalogue=["UB"])
    columns: Source = Source(catalogue=["UC"])
    sections: GivenSections | None = None
