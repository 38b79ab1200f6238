"""The seismic book, as a document."""

import pandas as pd

from ...design.seismic.every_pair import SeismicPlan
from ...design.seismic.figures import NOTES
from ...design.seismic.procedure import Reason
from ...rounding import round_down, round_up
from ...version import __version__
from ..book.capacity import range_of
from ..book.chapters import NONE, figures
from ..formats.document import Book, Chapter, Column, Imprint, Prose, Row, Section, Table
from ..formats.names import distinct, file_name
from ..wording import render, wording
from .seismic import drawing_of

_DEMANDS = ("hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")


_RESISTANCES = ("en1993_moment_kNm", "en1993_without_beam_kNm")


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


def seismic_book(plan: SeismicPlan) -> Book:
    words = wording("design/seismic.toml")
    notes = {reason.letter: reason.text for reason in Reason} | NOTES
    name, config, beams, columns, positions = plan.name, plan.config, plan.beams, plan.columns, plan.positions
    worked = plan.designed()
    names = dict.fromkeys([*max((row for row, _ in worked), key=len), *words["columns"], *_DEMANDS, "reason"])
    frame = pd.DataFrame([row for row, _ in worked], columns=list(names))
    chapters = []
    for beam, slug in zip(beams, distinct(file_name(beam.name).lower() for beam in beams), strict=True):
        own = frame[frame["beam"] == beam.name]
        sections = [_section(position, own[own["position"] == position], notes) for position in positions]
        chapters.append(Chapter(beam.name, slug, words["summary"].format(config=config), sections))

    designs = [found for _, found in worked if found]
    shown = designs[len(designs) // 2] if designs else None
    drawing = drawing_of(shown) if shown else ""
    page = render("design/seismic-basis.html", config=config, shown=shown, drawing=drawing)
    steel = f"Beams {config.beam_grade} · columns {config.column_grade}"
    steel += f" · plates {config.plate_grade} · bolts {config.bolt_class}"
    imprint = Imprint(
        name, config.title or name, words["method"], steel, config.revision, __version__, plan.fingerprint
    )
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
