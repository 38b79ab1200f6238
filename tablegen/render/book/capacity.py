"""The frames of a capacity book as a document."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...parts.sections import Section
from ...tables.example import worked_example
from ...tables.frames import Frames
from ...tables.plan import Plan
from ...tables.sweep import for_data_files
from ...version import __version__
from ..formats.document import Book, Imprint, Prose
from ..formats.names import distinct, file_name
from ..wording import render, wording
from .chapters import ConnectionPages, book_assumptions
from .finder import finder_data


def steel_of(plan: Plan) -> str:
    webs = f", webs {plan.web_grade}" if any(beam.kind == "corrugated" for beam in plan.beams) else ""
    return f"Beams {plan.beam_grade}{webs} · columns {', '.join(plan.column_grades)}"


def method_of(plan: Plan) -> str:
    """For the foot of every page."""
    k_wc = plan.method.assumed_k_wc
    return plan.method.title + ("" if k_wc is None else f", kwc = {k_wc:g}")


def range_of(sections: Sequence[Section]) -> str:
    ordered = sorted(sections, key=lambda section: (section.serial_depth, section.mass))
    return ordered[0].name if len(ordered) == 1 else f"{len(ordered)}, from {ordered[0].name} to {ordered[-1].name}"


def _by_connection(frame: pd.DataFrame) -> Iterator[pd.DataFrame]:
    return (part for _, part in frame.groupby("connection", sort=False, observed=True))


def capacity_book(frames: Frames) -> Book:
    plan = frames.plan
    sides = map(_by_connection, (frames.joints, frames.beam_side, frames.column_side))
    pages = [ConnectionPages(plan, *parts) for parts in zip(plan.entries, *sides, frames.printed, strict=True)]
    slugs = distinct(file_name(entry.label).lower() for entry in plan.entries)
    chapters = [connection.chapter(slug) for connection, slug in zip(pages, slugs, strict=True)]
    example = worked_example(plan, frames.joints, frames.beam_side, frames.column_side)
    titles = wording()["prose"]
    prose = [
        Prose(key, titles[key], render(f"book/{key}.html", plan=plan, method=plan.method, example=example))
        for key in ("use", "basis")
    ]
    scope = {
        "Method": plan.method.title,
        "Steel": steel_of(plan),
        "Connections": str(len(plan.entries)),
        "Beams": range_of(plan.beams),
        "Columns": range_of(plan.columns),
        "Assumes": " ".join(book_assumptions(plan.method)),
        "Joints": f"{plan.joint_count:,}, {', '.join(item.name for item in plan.configurations)}",
    }
    flat = {
        "Joints": frames.joints,
        "Beam side": frames.beam_side,
        "Column side": frames.column_side,
        "Connections": frames.connections,
    }
    imprint = Imprint(
        plan.name, plan.title, method_of(plan), steel_of(plan), plan.revision, __version__, plan.fingerprint
    )
    rounded = {name: for_data_files(frame) for name, frame in flat.items()}
    drawing = next((drawing for chapter in reversed(chapters) if (drawing := chapter.sections[0].drawing)), "")
    return Book(imprint, scope, drawing, prose, chapters, rounded, finder_data(plan, rounded["Joints"], slugs))
