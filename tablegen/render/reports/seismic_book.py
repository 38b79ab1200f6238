"""The seismic book, as a document."""

import numpy as np
import pandas as pd

from ...design.seismic.every_pair import SeismicPlan
from ...design.seismic.figures import NOTES
from ...design.seismic.problems import Reason
from ...rounding import round_down, round_up
from ...version import __version__
from ..book.capacity import range_of
from ..book.chapters import NONE, figures
from ..drawings.joint import joint_drawing
from ..formats.document import Book, Chapter, ChapterPart, Imprint, PrintedColumn, PrintedRow, PrintedTable, Prose
from ..formats.names import distinct, file_name
from ..wording import render, wording

_NAMED = 30  # columns under one reason
_DEMANDS = ("hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")


_RESISTANCES = ("en1993_moment_kNm", "en1993_without_beam_kNm", "paper_en1993_without_beam_kNm")


def _section(position: str, frame: pd.DataFrame, notes: dict[str, str], rules: str) -> ChapterPart:
    """A column with no design is named under its reason, and takes no line."""
    words = wording("design/seismic.toml")
    columns = words["columns"] | (words["beside"] if rules == "en1993" else {})
    designed = frame["bolt"].notna()
    lacking, frame = frame[~designed], frame[designed]
    cells = {
        name: frame[name].fillna(NONE) if name.endswith("bolt") else figures(frame[name], upward=name in _DEMANDS)
        for name in columns
    }
    counts = figures(frame["web_plates"]) + "×"
    cells["web_plates_each_mm"] = np.where(
        frame["web_plates"] > 0, counts + cells["web_plates_each_mm"], cells["web_plates_each_mm"]
    )
    lines = np.column_stack(list(cells.values())).tolist()
    rows = [PrintedRow(*row) for row in zip(frame["column"], lines, frame["marks"], strict=True)]
    caption = words["caption"].format(position=position.capitalize(), span=frame["clear_span_m"].iloc[0])
    table = PrintedTable(
        caption, "Column", [PrintedColumn(*heading) for heading in columns.values()], rows, ragged=True
    )
    without = [
        f"({letter}) {', '.join(own['column'][:_NAMED])}{' and others' * (len(own) > _NAMED)}."
        for letter, own in lacking.groupby("marks")
    ]
    used = {*"".join(frame["marks"]), *"".join(lacking["marks"])}
    legend = [*words["legend"], words["rules"][rules], *([" ".join(["No design:", *without])] if without else [])]
    return ChapterPart(
        position, words["titles"][position], [table], legend, {k: v for k, v in notes.items() if k in used}
    )


def seismic_book(plan: SeismicPlan) -> Book:
    words = wording("design/seismic.toml")
    notes = {reason.letter: reason.text for reason in Reason} | NOTES
    name, config, beams, columns, positions = plan.name, plan.config, plan.beams, plan.columns, plan.positions
    worked, shown = plan.designed()
    last = [f"paper_{name}" for name in ("bolt", "connection")]
    names = dict.fromkeys(
        [
            *max(worked, key=len),
            *words["columns"],
            *words["beside"],
            *_DEMANDS,
            *_RESISTANCES,
            "web_plates",
            "reason",
            *last,
        ]
    )
    frame = pd.DataFrame(worked, columns=list(names))
    chapters, by_beam = [], dict(list(frame.groupby(["beam", "position"], sort=False)))
    for beam, slug in zip(beams, distinct(file_name(beam.name).lower() for beam in beams), strict=True):
        own = {position: by_beam[beam.name, position] for position in positions}
        sections = [
            _section(position, part, notes, config.rules)
            for position, part in own.items()
            if part["bolt"].notna().any()
        ]
        chapters += [Chapter(beam.name, slug, words["summary"].format(config=config), sections)] * bool(sections)

    drawing = joint_drawing(shown) if shown else ""
    printed = {chapter.title for chapter in chapters}
    designed = [beam for beam in beams if beam.name in printed]
    page = render(
        "design/seismic-basis.html",
        config=config,
        shown=shown,
        drawing=drawing,
        absent=[beam.name for beam in beams if beam.name not in printed],
    )
    steel = f"Beams {config.beam_grade} · columns {config.column_grade}"
    steel += f" · plates {config.plate_grade} · bolts {config.bolt_class}"
    imprint = Imprint(
        name, config.title or name, words["method"], steel, config.revision, __version__, plan.fingerprint
    )
    scope = {
        "Method": words["method"],
        "Steel": steel,
        "Beams": range_of(designed or beams),
        "Columns": range_of(columns),
    }
    scope["Joints"] = f"{len(frame):,}, of which {frame['bolt'].notna().sum():,} have a design"

    flat = frame.assign(note=["; ".join(notes[m] for m in marks if m.islower()) for marks in frame["marks"]]).drop(
        columns="marks"
    )
    flat = flat.assign(
        en1993_holds=frame.get("en1993_holds", frame["bolt"]).map({True: "yes", False: "no"}),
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
