"""A seismic joint designed for every beam on every column."""

import itertools
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from ... import limits
from ...errors import at
from ...inputs.configs.book import Source
from ...inputs.configs.schema import Many, validate
from ...inputs.files import read_toml
from ...inputs.reading import Reading
from ...joint.as_fabricated import AsFabricated
from ...parts.designation import read_connection
from ...parts.sections import Section
from ...tables.catalogues import load_sections
from ...tables.plan import fingerprint
from . import rules
from .figures import ACTIONS, NOTES, Rules, SeismicBasis, cautions, failing, figures_of
from .one_joint import fabricated_joint
from .problems import SeismicProblems
from .procedure import bolts_of

_BESIDE = (
    "bolt",
    "plate_thickness_mm",
    "web_plates_each_mm",
    "continuity_plates_mm",
    "en1993_without_beam_kNm",
    "connection",
)
_ROWS_A_PAGE, _PAIRS_AT_ONCE = 45, 5000


class SeismicBookConfig(SeismicBasis):
    """The keys of a `seismic-book` config. Each beam's clear span is `span_to_depth` times its depth."""

    kind: str
    beams: Source
    columns: Source
    span_to_depth: Annotated[float, Field(ge=3, le=50)]
    positions: Many[Literal["outer", "inner"]] = ["outer", "inner"]
    rules: Rules = "en1993"


def _rows(problems: SeismicProblems, chosen: str) -> list[dict[str, Any]]:
    """The designs by the chosen rules, each with Eurocode 8's bolt, and with the paper's design beside it.

    A joint that would fail on its own has no design here.
    """
    designs = rules.design(problems, chosen)
    twins = rules.design(problems.by_eurocode_8, chosen)
    rows = figures_of(designs)
    twin_bolts = bolts_of(problems, twins.sizes.bolt).name
    smaller = twins.found & (twins.sizes.bolt < designs.sizes.bolt)
    papers = (
        rows if chosen == rules.PAPER else figures_of(rules.design(replace(problems, butt_welds=False), rules.PAPER))
    )
    for index, (row, paper, marks) in enumerate(zip(rows, papers, cautions(designs), strict=True)):
        beside = {f"paper_{name}": paper.get(name) for name in _BESIDE}
        if row["bolt"] and (failed := failing(marks, chosen)):
            kept = {name: row[name] for name in ACTIONS}
            row.clear()
            row |= kept | {"bolt": None, "reason": "; ".join(NOTES[letter] for letter in failed)}
            marks = failed
        if row["bolt"]:
            row["eurocode_8_bolt"] = str(twin_bolts[index]) if twins.found[index] else None
            if smaller[index]:
                marks += "e"
        row["marks"] = "".join(sorted(marks))
        row |= beside
    return rows


@dataclass(frozen=True)
class SeismicPlan:
    """A seismic book before it is worked: its config, its sections, and the files that they came from."""

    name: str
    config: SeismicBookConfig
    beams: list[Section]
    columns: list[Section]
    files: tuple[Path, ...]
    reading: Reading

    @property
    def positions(self) -> list[str]:
        """The joints' positions, outer or inner, each once and in the config's order."""
        return list(dict.fromkeys(self.config.positions))

    @property
    def pages(self) -> int:
        """An estimate of the number of pages in the book."""
        return len(self.beams) * len(self.positions) * (len(self.columns) // _ROWS_A_PAGE + 1)

    @property
    def fingerprint(self) -> str:
        """A short digest of the inputs, printed in the book to tell its editions apart."""
        return fingerprint(self.config.model_dump(exclude={"beams", "columns"}), self.beams, self.columns)

    def designed(self) -> tuple[list[dict[str, Any]], AsFabricated | None]:
        """Each joint's figures, by beam, position and column; and a middling design, to draw."""
        config = self.config
        pairs = list(itertools.product(self.beams, self.columns))
        found: dict[tuple[Section, str, Section], dict[str, Any]] = {}
        shown = None
        for position, first in itertools.product(self.positions, range(0, len(pairs), _PAIRS_AT_ONCE)):
            beams, columns = zip(*pairs[first : first + _PAIRS_AT_ONCE], strict=True)
            spans = [config.span_to_depth * beam.h / 1e3 for beam in beams]
            problems = config.problems(beams, columns, config.bay(spans), position == "inner")
            rows = _rows(replace(problems, butt_welds=config.has_butt_welds(config.rules)), config.rules)
            for beam, column, span, row in zip(beams, columns, spans, rows, strict=True):
                found[beam, position, column] = {
                    "beam": beam.name,
                    "column": column.name,
                    "position": position,
                    "clear_span_m": span,
                    **row,
                    "check_command": row["bolt"]
                    and config.check_command(row["connection"], beam.name, column.name, position == "inner"),
                }
            if not shown and (made := [index for index, row in enumerate(rows) if row["bolt"]]):
                index = made[len(made) // 2]
                shown = fabricated_joint(
                    problems, read_connection(rows[index]["connection"]), beams[index], columns[index]
                )
        return [found[key] for key in itertools.product(self.beams, self.positions, self.columns)], shown


def load_seismic_plan(path: Path) -> SeismicPlan:
    """Read and check a seismic book's config and its catalogues."""
    reading = Reading()
    with at(path):
        config = validate(SeismicBookConfig, read_toml(path))
        with at("beams"):
            beams, beam_files = load_sections(config.beams, path.parent, reading)
        with at("columns"):
            columns, column_files = load_sections(config.columns, path.parent, reading)
        # One trial joint, so that a bad grade or bolt class is found now.
        config.problems(beams[:1], columns[:1], config.bay([1]), False)
        plan = SeismicPlan(path.stem, config, beams, columns, (path, *beam_files, *column_files), reading)
        limits.enforce(plan.pages, limits.PAGES, "pages", limits.NARROW)
    return plan
