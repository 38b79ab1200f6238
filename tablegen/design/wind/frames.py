"""The `wind-moment` design: one frame in full, or a table of many."""

import itertools
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import limits
from ...errors import InputError, at
from ...inputs.schema import validate
from ...joint.assumptions import STIFFNESS_CAUTION, of_book
from ...parts.catalogues import Catalogue, find_section
from ...parts.sections import Section
from ...parts.steel import BS_5950_TABLE
from ...tables.catalogues import load_sections
from ...tables.plan import Plan
from ..book_and_fields import book_of, by_mass
from ..result import Result
from .config import Config, Sections
from .frame import Frame
from .joints import rate_joints
from .results import Checked
from .sizing import Choice, Search, efficient, steel_mass

_RESIZINGS = 10


def _given(frame: Frame, given: Sections, own: Catalogue) -> Choice:
    def read(key: str, names: list[str], count: int) -> list[Section]:
        with at(f"sections.{key}"):
            if len(names) not in (1, count):
                raise InputError(f"give 1 or {count} sections, from the ground up, not {len(names)}")
            return [find_section(name, own) for name in names] * (count // len(names))

    tiers = int(frame.tiers[-1]) + 1
    outer = read("outer_columns", given.outer_columns, tiers)
    inner = read("inner_columns", given.inner_columns, tiers) if frame.bays > 1 else outer
    return Choice(
        read("beams", given.beams, frame.storeys), *([line[tier] for tier in frame.tiers] for line in (outer, inner))
    )


def _with_joints(search: Search, plan: Plan) -> Checked:
    """Where the chosen joints let a storey sway past its limit, size it again for the sway that they gave."""
    for _ in range(_RESIZINGS):
        checked = Checked(search.frame, search.lightest(), search.grade, plan)
        sway = checked.sway
        if "elastic_with_joints_mm" not in sway:
            break
        over = sway["elastic_with_joints_mm"] > sway["limit_mm"]
        if not over.any():
            break
        found = 1.02 * sway["elastic_with_joints_mm"] / sway["rigid_mm"]
        search = replace(
            search, amplification=np.where(over, np.maximum(found, search.amplification), search.amplification)
        )
    return checked


def _design(frame: Frame, plan: Plan, beams: list[Section], columns: list[Section], grade: str) -> tuple[Checked, dict]:
    """The checked frame, and its summary with what it would weigh if the joints were left out of the choice."""
    if frame.config.sections:
        checked = Checked(frame, _given(frame, frame.config.sections, Catalogue(beams + columns)), grade, plan)
        return checked, checked.summary
    beams = efficient(beams)
    search = Search(frame, beams, columns, grade, np.full(frame.storeys, frame.config.amplification))
    members_alone = search.lightest()
    checked = Checked(frame, members_alone, grade, plan)
    if frame.config.axis == "major":
        checked = _with_joints(
            replace(search, joint_quality=rate_joints(frame, plan, beams, columns, grade).quality), plan
        )
    lightest = min(float(steel_mass(frame, *members_alone.of("mass"))), checked.mass)
    return checked, checked.summary | {"mass_ignoring_joints_kg": lightest}


def _sections(checked: Checked) -> list[dict[str, Any]]:
    choice, inner = checked.choice, checked.frame.bays > 1
    return [
        {"storey": level, "beam": beam.name, "outer_column": outer.name, "inner_column": middle.name if inner else None}
        for level, (beam, outer, middle) in enumerate(zip(choice.beams, choice.outer, choice.inner, strict=True), 1)
    ]


def _one_frame(name: str, checked: Checked, summary: dict) -> Result:
    frame = checked.frame
    frames = {"Loads": checked.loads, "Beams": checked.beams, "Columns": checked.columns, "Sway": checked.sway}
    answer = summary | {"sections": _sections(checked)}
    if not checked.joints.empty:
        frames["Joints"] = checked.joints
        answer["joints"] = (
            checked.joints[["position", "floor", "moment_kNm", "connection", "welds_mm"]]
            .astype(object)
            .where(checked.joints.notna(), None)
            .to_dict("records")
        )
    warnings = [*checked.failures, *frame.outside_study(), *checked.warnings]
    return Result(name, "wind-moment", frame.config, answer, frames, not checked.failures, warnings, checked)


def _study(name: str, config: Config, designs: list[tuple[Checked, dict]]) -> Result:
    rows, sections, notes = [], [], []
    for number, (checked, summary) in enumerate(designs, 1):
        frame = checked.frame
        loads = frame.loads.name or f"loads {config.loads.index(frame.loads) + 1}"
        keys = {"frame": number, "loads": loads, "span_m": frame.span, "bays": frame.bays, "storeys": frame.storeys}
        rows.append(keys | summary | {"passes": "no" if checked.failures else "yes"})
        sections += [{"frame": number} | row for row in _sections(checked)]
        notes += [{"frame": number, "note": text} for text in (*checked.failures, *checked.warnings)]
    frames = {
        "Frames": pd.DataFrame(rows),
        "Sections": pd.DataFrame(sections),
        "Notes": pd.DataFrame(notes, columns=["frame", "note"]),
    }
    if config.axis == "major":
        frames["Joints"] = pd.concat({n: c.joints for n, (c, _) in enumerate(designs, 1)}, names=["frame"]).reset_index(
            0
        )
    warnings = list(dict.fromkeys(text for checked, _ in designs for text in checked.frame.outside_study()))
    warnings += [f"Frame {note['frame']}: {note['note']}" for note in notes]
    passes = all(row["passes"] == "yes" for row in rows)
    return Result(name, "wind-moment-study", config, {"frames": rows}, frames, passes, warnings)


def design(data: dict[str, Any], path: Path) -> Result:
    config = validate(Config, data)
    count = len(config.loads) * len(config.span) * len(config.bays) * len(config.storeys)
    limits.enforce(count, limits.FRAMES, "frames", "shorten the lists")
    grade, plan = BS_5950_TABLE.read(config.grade), book_of(config.book, path)
    with at("beams"):
        beams = by_mass(load_sections(config.beams, path.parent, plan.reading)[0])
    with at("columns"):
        columns = by_mass(load_sections(config.columns, path.parent, plan.reading)[0])
    frames = [
        Frame(config, bays, storeys, span, loads)
        for loads, span, bays, storeys in itertools.product(config.loads, config.span, config.bays, config.storeys)
    ]
    designs = [_design(frame, plan, beams, columns, grade) for frame in frames]
    found = _one_frame(path.stem, *designs[0]) if count == 1 else _study(path.stem, config, designs)
    assumed = {"assumptions": [*of_book(plan.method.assumed_k_wc), STIFFNESS_CAUTION]}
    answer = found.answer | assumed | {"columns_read": plan.reading.as_dict()["columns_read"]}
    return replace(found, answer=answer, warnings=found.warnings + plan.reading.warnings)
