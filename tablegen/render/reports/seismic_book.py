"""The seismic book, as a document."""

from typing import Any

import numpy as np
import pandas as pd

from ...design.seismic.every_pair import SeismicPlan
from ...design.seismic.figures import NOTES
from ...design.seismic.problems import NoDesign
from ...rounding import round_down, round_up
from ...version import __version__
from ..book.capacity import range_of
from ..book.chapters import NONE, figures
from ..drawings.joint import joint_drawing
from ..formats.document import Book, Chapter, ChapterPart, Imprint, PrintedColumn, PrintedRow, PrintedTable, Prose
from ..formats.names import distinct, file_name
from ..formats.words import wording
from ..wording import render

_NAMED = 30  # columns under one reason
_DEMANDS = ("hinge_moment_kNm", "face_moment_kNm", "face_shear_kN", "flange_force_kN")
_RESISTANCES = ("en1993_moment_kNm", "en1993_without_beam_kNm", "paper_en1993_without_beam_kNm")


def _no_design_note(lacking: pd.DataFrame) -> str:
    """The columns that have no design, named under the letters of their reasons."""
    words = wording("design/seismic.toml")
    parts = [words["no_design"]]
    for letters, joints in lacking.groupby("marks"):
        names = ", ".join(joints["column"][:_NAMED])
        if len(joints) > _NAMED:
            names += words["and_others"]
        parts.append(f"({letters}) {names}.")
    return " ".join(parts)


def _table(caption: str, frame: pd.DataFrame, columns: dict[str, list[str]]) -> PrintedTable:
    """Those columns of the joints that have a design."""
    frame = frame[frame["bolt"].notna()]
    cells = {
        name: frame[name].fillna(NONE) if name.endswith("bolt") else figures(frame[name], upward=name in _DEMANDS)
        for name in columns
    }
    if "web_plates_each_mm" in cells:
        cells["flange_throat_mm"] = np.where(frame["flange_throat_mm"] == 0, "butt", cells["flange_throat_mm"])
        counted = figures(frame["web_plates"]) + "×" + cells["web_plates_each_mm"]
        cells["web_plates_each_mm"] = np.where(frame["web_plates"] > 0, counted, cells["web_plates_each_mm"])
    lines = np.column_stack(list(cells.values())).tolist()
    rows = [PrintedRow(*row) for row in zip(frame["column"], lines, frame["marks"], strict=True)]
    headings = [PrintedColumn(*heading) for heading in columns.values()]
    return PrintedTable(caption, wording("design/seismic.toml")["row_heading"], headings, rows, ragged=True)


def _section(position: str, frame: pd.DataFrame, notes: dict[str, str], rules: str) -> ChapterPart:
    """One beam's designs for one position. A column with no design is named under its reason, and takes no line."""
    words = wording("design/seismic.toml")
    caption = words["caption"].format(position=position.capitalize(), span=frame["clear_span_m"].iloc[0])
    legend, lacking = list(words["legend"]), frame[frame["bolt"].isna()]
    if not lacking.empty:
        legend.append(_no_design_note(lacking))
    used = {mark: text for mark, text in notes.items() if mark in "".join(frame["marks"])}
    table = _table(caption, frame, words["columns"])
    return ChapterPart(position, words["titles"][position], [table], legend, used, facts=[words["rules"][rules]])


def _comparison(by_position: dict[str, pd.DataFrame], rules: str) -> ChapterPart:
    """What the other rules would give for one beam, on a page apart from the designs to use."""
    words = wording("design/seismic.toml")
    columns = words["compared"] | (words["beside"] if rules == "en1993" else {})
    tables = [
        _table(words["compared_caption"].format(position=position.capitalize()), frame.assign(marks=""), columns)
        for position, frame in by_position.items()
    ]
    return ChapterPart("comparison", words["titles"]["comparison"], tables, [], facts=words["not_for_use"][rules])


def _joints_frame(worked: list[dict[str, Any]]) -> pd.DataFrame:
    """A row for each joint, with every column that the book prints even if no joint has a design."""
    words = wording("design/seismic.toml")
    names = [*max(worked, key=len), *words["columns"], *words["compared"], *words["beside"], *_DEMANDS, *_RESISTANCES]
    names += ["web_plates", "reason", "paper_bolt", "paper_connection"]
    return pd.DataFrame(worked, columns=list(dict.fromkeys(names)))


def _chapters(plan: SeismicPlan, frame: pd.DataFrame, notes: dict[str, str]) -> list[Chapter]:
    """A chapter for each beam that has a design on some column."""
    summary = wording("design/seismic.toml")["summary"].format(config=plan.config)
    by_beam = dict(list(frame.groupby(["beam", "position"], sort=False)))
    slugs = distinct(file_name(beam.name).lower() for beam in plan.beams)
    chapters = []
    for beam, slug in zip(plan.beams, slugs, strict=True):
        joints = {position: by_beam[beam.name, position] for position in plan.positions}
        if designed := {position: found for position, found in joints.items() if found["bolt"].notna().any()}:
            sections = [_section(position, found, notes, plan.config.rules) for position, found in designed.items()]
            chapters.append(Chapter(beam.name, slug, summary, [*sections, _comparison(designed, plan.config.rules)]))
    return chapters


def _data_file(frame: pd.DataFrame, notes: dict[str, str]) -> pd.DataFrame:
    """The joints for the CSV file and workbook: marks spelt out, actions rounded up, and resistances down."""
    spelt_out = ["; ".join(notes[mark] for mark in marks if mark.islower()) for marks in frame["marks"]]
    flat = frame.assign(note=spelt_out).drop(columns="marks")
    flat = flat.assign(
        en1993_holds=frame.get("en1993_holds", frame["bolt"]).map({True: "yes", False: "no"}),
        **{name: round_up(flat[name].astype(float), 1) for name in _DEMANDS},
        **{name: round_down(flat[name].astype(float), 1) for name in _RESISTANCES},
    )
    return flat.round(3)


def seismic_book(plan: SeismicPlan) -> Book:
    """Design every joint of the plan, and set them out as a book with a chapter for each beam."""
    words = wording("design/seismic.toml")
    notes = {reason.letter: reason.text for reason in NoDesign} | NOTES
    name, config, beams = plan.name, plan.config, plan.beams
    worked, shown = plan.designed()
    frame = _joints_frame(worked)
    chapters = _chapters(plan, frame, notes)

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
    steel = words["steel"].format(config=config)
    imprint = Imprint(
        name, config.title or name, words["method"], steel, config.revision, __version__, plan.fingerprint
    )
    headings = words["scope"]
    scope = {
        headings["method"]: words["method"],
        headings["steel"]: steel,
        headings["beams"]: range_of(designed or beams),
        headings["columns"]: range_of(plan.columns),
        headings["joints"]: words["joints"].format(count=len(frame), designed=frame["bolt"].notna().sum()),
    }
    return Book(
        imprint,
        scope,
        drawing,
        [Prose("basis", words["titles"]["basis"], page)],
        chapters,
        {"Seismic joints": _data_file(frame, notes)},
    )
