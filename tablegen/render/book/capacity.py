"""The frames of a capacity book as a document."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from ...inputs.configs.book import PAGES
from ...parts.sections import Section
from ...tables.choices import choices_frame
from ...tables.example import worked_example
from ...tables.frames import Frames
from ...tables.plan import Plan
from ...tables.schemes import schemes_frame
from ...tables.sweep import for_data_files
from ...version import __version__
from ..drawings.captions import configuration_in_words
from ..formats.document import Book, Chapter, Imprint, Prose, plain_name
from ..formats.names import distinct, file_name
from ..formats.selection_page import SelectionPage
from ..formats.words import wording
from ..wording import render
from .chapters import ConnectionPages, book_assumptions, book_k_wc, stiffness_chapter
from .choose_tables import choose_tables
from .finder import finder_data
from .offers import Offers
from .plates_frame import plates_frame
from .selection_pages.pages import selection_pages
from .strengthening import strengthening_chapter


def steel_of(plan: Plan) -> str:
    """The book's grades of steel, in a line."""
    words = wording()["cover"]
    text = words["beam_steel"].format(grade=plan.beam_grade)
    if any(beam.kind == "corrugated" for beam in plan.beams):
        text += words["web_steel"].format(grade=plan.web_grade)
    if plan.columns:
        text += words["column_steel"].format(grades=", ".join(plan.column_grades))
    return text


def method_of(plan: Plan) -> str:
    """The method's title with any k_wc, for the foot of every page."""
    k_wc = book_k_wc(plan)
    return plan.method.title + ("" if k_wc is None else f", kwc = {k_wc:g}")


def range_of(sections: Sequence[Section]) -> str:
    """How many sections there are, with the smallest and the largest, in a line."""
    ordered = sorted(sections, key=lambda section: (section.serial_depth, section.mass))
    if len(ordered) == 1:
        return ordered[0].name
    return wording()["cover"]["range"].format(count=len(ordered), first=ordered[0].name, last=ordered[-1].name)


def _by_connection(frame: pd.DataFrame, plan: Plan) -> Iterator[pd.DataFrame]:
    """The frame's rows for each connection in turn."""
    return (frame[frame["connection"] == entry.label] for entry in plan.entries)


def _scope(frames: Frames, beams: list[int], columns: list[Section]) -> dict[str, str]:
    """What the book covers, as the labels and lines of its cover."""
    plan = frames.plan
    words = wording()["cover"]
    connections = str(len(plan.entries))
    if frames.schemes:
        connections += words["schemes"].format(count=len(frames.schemes))
    configurations = "; ".join(configuration_in_words(item.name) for item in plan.configurations)
    scope = {
        "method": plan.method.title,
        "steel": steel_of(plan),
        "connections": connections,
        "beams": range_of([plan.beams[index] for index in beams]) if beams else "",
        "columns": range_of(columns) if columns else "",
        "assumes": " ".join(book_assumptions(plan)),
        "joints": f"{plan.joint_count:,} ({configurations})",
    }
    return {words["labels"][key]: text for key, text in scope.items() if text}


def _flat(frames: Frames) -> dict[str, pd.DataFrame]:
    """The frames of the data files, rounded, by the names of their sheets."""
    plan = frames.plan
    exact = {
        "Joints": frames.joints,
        "Beam side": frames.beam_side,
        "Column side": frames.column_side,
        "Connections": frames.connections,
    }
    flat = {name: for_data_files(frame) for name, frame in exact.items()}
    if frames.choices:
        flat["Choices"] = choices_frame(plan, frames.choices)
        flat["Plates"] = plates_frame(plan, frames.choices)
    if frames.schemes:
        flat["Strengthening"] = schemes_frame(frames.schemes)
    return flat


def _chapters(frames: Frames, slugs: list[str]) -> list[Chapter]:
    """A chapter for each connection."""
    plan = frames.plan
    sides = (_by_connection(frame, plan) for frame in (frames.joints, frames.beam_side, frames.column_side))
    parts = zip(slugs, plan.entries, *sides, frames.printed, strict=True)
    return [ConnectionPages(plan, *entry_and_frames).chapter(slug) for slug, *entry_and_frames in parts]


def _prose(frames: Frames, has_columns: bool, picture: SelectionPage | None, worked_choice: str) -> list[Prose]:
    """The pages on how to use the tables and on the basis of design."""
    plan = frames.plan
    context = {
        "plan": plan,
        "method": plan.method,
        "printed": set(plan.pages),
        "columns": has_columns,
        "schemes": frames.schemes,
        "k_wc": book_k_wc(plan),
        "framings": [entry.connection.framing for entry in plan.entries],
        "example": worked_example(plan, frames.joints, frames.beam_side, frames.column_side),
        "worked_choice": worked_choice,
        "plain_name": plain_name,
        "configuration_in_words": configuration_in_words,
    }
    return [
        Prose(key, wording()["prose"][key], render(f"book/{key}.html", **context), picture if key == "use" else None)
        for key in ("use", "chapters", "basis")
        if picture or key != "use"
    ]


def capacity_book(frames: Frames) -> Book:
    """The book that the frames make. It leaves the frames rounded."""
    plan = frames.plan
    slugs = distinct(file_name(entry.label).lower() for entry in plan.entries)
    chapters = _chapters(frames, slugs)
    tabulated = [choices.beam for choices in frames.choices]
    beam_slugs = distinct(file_name(plan.beams[index].name).lower() for index in tabulated)
    selection, picture, worked_choice = selection_pages(frames, slugs, beam_slugs)
    offers = Offers(plan, frames.choices)

    beams = sorted({index for entry in plan.entries for index in entry.beams})
    columns = [plan.columns[index] for index in sorted({index for entry in plan.entries for index in entry.columns})]
    left_out = {*PAGES} - {*plan.pages}
    if "column-side" in left_out:
        left_out.add("roof")
    prose = _prose(frames, bool(columns), picture, worked_choice)
    imprint = Imprint(
        plan.name, plan.title, method_of(plan), steel_of(plan), plan.revision, __version__, plan.fingerprint
    )
    drawings = [drawing for chapter in chapters if (drawing := chapter.sections[0].drawing)]
    with_pages = {page.slug.partition("/")[0] for page in selection}
    beam_pages = {beam: slug for beam, slug in zip(tabulated, beam_slugs, strict=True) if slug in with_pages}
    flat = _flat(frames)
    return Book(
        imprint,
        _scope(frames, tabulated or beams, columns),
        drawings[len(drawings) // 2] if drawings else "",
        prose,
        chapters,
        flat,
        partial(finder_data, replace(frames, printed=()), offers, slugs, beam_pages),
        selection,
        [strengthening_chapter(plan, scheme) for scheme in frames.schemes],
        stiffness_chapter(plan, beams) if columns else None,
        frozenset(left_out),
        choose_tables(offers, frames.schemes) if frames.choices else {},
    )
