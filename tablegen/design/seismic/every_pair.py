"""The seismic book: a joint designed for every beam on every column."""

import itertools
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import Field

from ... import limits
from ...errors import at
from ...inputs.config import Source
from ...inputs.files import read_toml
from ...inputs.reading import Reading
from ...inputs.schema import Many, validate
from ...joint.figures import round_down, round_up
from ...parts.sections import Section as Member
from ...render.book.capacity import range_of
from ...render.book.chapters import NONE, figures
from ...render.drawings.joint import joint_drawing
from ...render.formats.document import Book, Chapter, Column, Imprint, Prose, Row, Section, Table
from ...render.formats.names import distinct, file_name
from ...render.formats.templating import render, wording
from ...tables.plan import NARROW, fingerprint, load_sections
from ...version import __version__
from .figures import Basis, attempt, cautions, eurocode_8_twin, figures_of
from .procedure import Design, Problem, Reason

_DEMANDS = ("hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")
_RESISTANCES = ("en1993_moment_kNm", "en1993_without_beam_kNm")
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


def _section(position: str, frame: pd.DataFrame, notes: dict[str, str]) -> Section:
    words = wording("design/seismic.toml")
    cells = []
    for name in words["columns"]:
        if name.endswith("bolt"):
            cells.append(frame[name].fillna(NONE).tolist())
        else:
            cells.append(figures(frame[name], upward=name in _DEMANDS).tolist())
    rows = [
        Row(column, list(line), marks)
        for column, line, marks in zip(frame["column"], zip(*cells, strict=True), frame["marks"], strict=True)
    ]
    caption = words["caption"].format(position=position.capitalize(), span=frame["clear_span_m"].iloc[0])
    table = Table(caption, "Column", [Column(*heading) for heading in words["columns"].values()], rows)
    used = set("".join(frame["marks"]))
    return Section(
        position, words["titles"][position], [table], words["legend"], {k: v for k, v in notes.items() if k in used}
    )


def _book(name: str, config: Config, beams: list[Member], columns: list[Member]) -> Book:
    words = wording("design/seismic.toml")
    notes = {reason.letter: reason.text for reason in Reason} | words["notes"]
    positions = list(dict.fromkeys(config.positions))
    worked = [
        _row(config.problem(beam, column, config.span_to_depth * beam.h / 1e3, position == "inner"), position)
        for beam, position, column in itertools.product(beams, positions, columns)
    ]
    names = dict.fromkeys([*max((row for row, _ in worked), key=len), *words["columns"], *_DEMANDS, "reason"])
    frame = pd.DataFrame([row for row, _ in worked], columns=list(names))
    chapters = []
    for beam, slug in zip(beams, distinct(file_name(beam.name).lower() for beam in beams), strict=True):
        own = frame[frame["beam"] == beam.name]
        sections = [_section(position, own[own["position"] == position], notes) for position in positions]
        chapters.append(Chapter(beam.name, slug, words["summary"].format(config=config), sections))

    designs = [found for _, found in worked if found]
    shown = designs[len(designs) // 2] if designs else None
    drawing = joint_drawing(shown.connection, shown.problem.beam_section, shown.problem.column_section) if shown else ""
    page = render("design/seismic-basis.html", config=config, shown=shown, drawing=drawing)
    steel = f"Beams {config.beam_grade} · columns {config.column_grade}"
    steel += f" · plates {config.plate_grade} · bolts {config.bolt_class}"
    inputs = fingerprint(config.model_dump(exclude={"beams", "columns"}), beams, columns)
    imprint = Imprint(name, config.title or name, words["method"], steel, config.revision, __version__, inputs)
    scope = {"Method": words["method"], "Steel": steel, "Beams": range_of(beams), "Columns": range_of(columns)}
    scope["Joints"] = f"{len(frame):,}, of which {len(designs):,} can be made"

    flat = frame.assign(note=["; ".join(notes[m] for m in marks if m.islower()) for marks in frame["marks"]]).drop(
        columns="marks"
    )
    flat = flat.assign(
        **{n: round_up(flat[n].astype(float), 1) for n in _DEMANDS},
        **{n: round_down(flat[n].astype(float), 1) for n in _RESISTANCES},
    )
    return Book(
        imprint,
        scope,
        drawing,
        [Prose("basis", words["titles"]["basis"], page)],
        chapters,
        {"Seismic joints": flat.round(3)},
    )


def load_seismic_book(path: Path, reading: Reading) -> tuple[tuple[Path, ...], int, Callable[[], Book]]:
    """Check a config. Returns the files that it reads, about how many pages it makes, and a way to make it."""
    with at(path):
        config = validate(Config, read_toml(path))
        with at("beams"):
            beams, beam_files = load_sections(config.beams, path.parent, reading)
        with at("columns"):
            columns, column_files = load_sections(config.columns, path.parent, reading)
        config.problem(beams[0], columns[0], 1, False)  # so that a bad grade or bolt class is found now
        pages = len(beams) * len(config.positions) * (len(columns) // _ROWS_A_PAGE + 1)
        limits.enforce(pages, limits.PAGES, "pages", NARROW)
    return (path, *beam_files, *column_files), pages, lambda: _book(path.stem, config, beams, columns)
