"""A seismic joint designed for every beam on every column."""

import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from ... import limits
from ...errors import at
from ...inputs.config import Source
from ...inputs.files import read_toml
from ...inputs.reading import Reading
from ...inputs.schema import Many, validate
from ...parts.sections import Section as Member
from ...tables.catalogues import load_sections
from ...tables.plan import NARROW, fingerprint
from .figures import Basis, attempt, cautions, eurocode_8_twin, figures_of
from .procedure import Design, Problem

_ROWS_A_PAGE = 45


class Config(Basis):
    kind: str
    beams: Source
    columns: Source
    span_to_depth: Annotated[float, Field(ge=3, le=50)]
    positions: Many[Literal["outer", "inner"]] = ["outer", "inner"]


def _row(problem: Problem, position: str) -> tuple[dict[str, Any], Design | None]:
    found = attempt(problem)
    row = {"beam": problem.beam_section.name, "column": problem.column_section.name, "position": position}
    row |= {"clear_span_m": problem.bay.clear_span / 1e3, **figures_of(problem, found)}
    if not isinstance(found, Design):
        return row | {"marks": found.reason.letter}, None
    other = attempt(eurocode_8_twin(problem))
    bolt = other.connection.bolt if isinstance(other, Design) else None
    smaller = ["e"] if bolt and bolt.d < found.connection.bolt.d else []
    return row | {"eurocode_8_bolt": bolt and bolt.name, "marks": "".join(sorted(cautions(found) + smaller))}, found


@dataclass(frozen=True)
class SeismicPlan:
    name: str
    config: Config
    beams: list[Member]
    columns: list[Member]
    files: tuple[Path, ...]
    reading: Reading

    @property
    def positions(self) -> list[str]:
        return list(dict.fromkeys(self.config.positions))

    @property
    def pages(self) -> int:
        """An estimate."""
        return len(self.beams) * len(self.positions) * (len(self.columns) // _ROWS_A_PAGE + 1)

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.config.model_dump(exclude={"beams", "columns"}), self.beams, self.columns)

    def designed(self) -> list[tuple[dict[str, Any], Design | None]]:
        """Each joint's figures, with its design if it has one."""
        config = self.config
        return [
            _row(config.problem(beam, column, config.span_to_depth * beam.h / 1e3, position == "inner"), position)
            for beam, position, column in itertools.product(self.beams, self.positions, self.columns)
        ]


def load_seismic_plan(path: Path) -> SeismicPlan:
    reading = Reading()
    with at(path):
        config = validate(Config, read_toml(path))
        with at("beams"):
            beams, beam_files = load_sections(config.beams, path.parent, reading)
        with at("columns"):
            columns, column_files = load_sections(config.columns, path.parent, reading)
        config.problem(beams[0], columns[0], 1, False)  # so that a bad grade or bolt class is found now
        plan = SeismicPlan(path.stem, config, beams, columns, (path, *beam_files, *column_files), reading)
        limits.enforce(plan.pages, limits.PAGES, "pages", NARROW)
    return plan
