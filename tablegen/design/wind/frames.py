"""The `wind-moment` design: one frame in full, or a table of many."""

import itertools
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import limits
from ...errors import InputError, at
from ...inputs.configs.schema import validate
from ...joint.assumptions import STIFFNESS_CAUTION, of_book
from ...parts.catalogues import Catalogue, find_section
from ...parts.sections import Section
from ...parts.steel import BS_5950_TABLE
from ...progress import report
from ...tables.catalogues import load_sections
from ...tables.plan import Plan
from ..book_and_fields import book_of, by_mass
from ..result import DesignResult
from ..verdict import reason_of
from .config import GivenSections, WindConfig
from .frame import WindFrame
from .joints import rate_joints
from .listing import base_reactions, every_check
from .results import CheckedFrame
from .sizing import FrameSections, SectionSearch, efficient, steel_mass

_RESIZINGS = 40
FrameSummary = dict[str, float | None]  # masses, sways and critical factors, by their keys in the answer


def _given(frame: WindFrame, given: GivenSections, catalogue: Catalogue) -> FrameSections:
    def read(key: str, names: list[str], count: int) -> list[Section]:
        with at(f"sections.{key}"):
            if len(names) not in (1, count):
                raise InputError(f"give 1 or {count} sections, from the ground up, not {len(names)}")
            return [find_section(name, catalogue) for name in names] * (count // len(names))

    tiers = int(frame.tiers[-1]) + 1
    outer = read("outer_columns", given.outer_columns, tiers)
    inner = read("inner_columns", given.inner_columns, tiers) if frame.bays > 1 else outer
    return FrameSections(
        read("beams", given.beams, frame.storeys), *([line[tier] for tier in frame.tiers] for line in (outer, inner))
    )


def _resized(
    search: SectionSearch, plan: Plan, first: FrameSections, rigid: bool = False, softens: bool = True
) -> CheckedFrame:
    """The frame, resized until the elastic analysis finds no storey too flexible for sway or λcr.

    Each round asks for less sway in the storeys that are.
    """
    checked = CheckedFrame(search.frame, first, search.grade, plan, rigid, softens)
    for round_ in range(_RESIZINGS):
        excess, sway = checked.too_flexible, checked.sway
        if not (excess > 1).any():
            break
        # By small steps at first, since stiffening one storey helps its neighbours.
        wanted = np.clip(excess, 1.01, 1.1 + round_ / 20) * np.maximum(
            sway["limit_mm"] / sway["rigid_mm"], search.amplification
        )
        search = search.amplified(np.where(excess > 1, wanted, search.amplification))
        checked = replace(checked, choice=search.lightest(checked.choice))
    return checked


def _design(
    frame: WindFrame, plan: Plan, beams: list[Section], columns: list[Section], grade: str
) -> tuple[CheckedFrame, FrameSummary]:
    """The checked frame, and its summary with what it would weigh with rigid joints, or ignoring its joints."""
    search = SectionSearch(frame, efficient(beams), columns, grade, np.full(frame.storeys, frame.config.amplification))
    extra: FrameSummary = {}
    if frame.config.sections:
        checked = CheckedFrame(frame, _given(frame, frame.config.sections, Catalogue(beams + columns)), grade, plan)
    else:
        first = members_alone = search.lightest()
        jointed = search
        if frame.config.axis == "major":
            jointed = replace(search, joint_quality=rate_joints(frame, plan, search.beams, columns, grade).quality)
            first = jointed.lightest()
        checked = _resized(jointed, plan, first)
        unsoftened = checked if checked.choice == first else _resized(jointed, plan, first, softens=False)
        extra["softening_adds_kg"] = max(checked.mass - unsoftened.mass, 0.0)
        extra["mass_ignoring_joints_kg"] = min(float(steel_mass(frame, *members_alone.of("mass"))), checked.mass)
    extra |= {"rigid_mass_kg": None, "rigid_saving_percent": None}
    with suppress(InputError):  # with sections given, the catalogues may hold none that would do
        search = search.amplified(np.ones(frame.storeys))
        frames = [_resized(search, plan, search.lightest(), rigid=True), replace(checked, rigid=True)]
        if masses := [rigid.mass for rigid in frames if not rigid.failures]:
            extra |= {"rigid_mass_kg": min(masses), "rigid_saving_percent": 100 * (1 - min(masses) / checked.mass)}
    return checked, checked.summary | extra


def _unused_keys(config: WindConfig) -> list[str]:
    """Warnings of keys that have no effect. A released config may have them, so they are not refused."""
    given = config.sections
    warnings = []
    if config.axis == "minor" and "book" in config.model_fields_set:
        warnings.append("Not used: book: a minor-axis frame's joints are not chosen.")
    if given and given.inner_columns and max(config.bays) == 1:
        warnings.append("Not used: sections.inner_columns: one bay has none.")
    return warnings


def _sections(checked: CheckedFrame) -> list[dict[str, Any]]:
    choice = checked.choice
    has_inner = checked.frame.bays > 1
    return [
        {
            "storey": level,
            "beam": beam.name,
            "outer_column": outer.name,
            "inner_column": inner.name if has_inner else None,
        }
        for level, (beam, outer, inner) in enumerate(zip(choice.beams, choice.outer, choice.inner, strict=True), 1)
    ]


def _one_frame(name: str, checked: CheckedFrame, summary: FrameSummary) -> DesignResult:
    frame = checked.frame
    frames = {"Loads": checked.loads, "Beams": checked.beams, "Columns": checked.columns, "Sway": checked.sway}
    answer: dict[str, Any] = summary | {"sections": _sections(checked)}
    if not checked.joints.empty:
        frames["Joints"] = checked.joints
        answer["joints"] = (
            checked.joints[["position", "floor", "moment_kNm", "connection", "welds_mm", "full_name"]]
            .astype(object)
            .where(checked.joints.notna(), None)
            .to_dict("records")
        )
    frames["Bases"] = base_reactions(checked)
    warnings, checks = [*checked.failures, *frame.outside_study(), *checked.warnings], every_check(checked)
    passes, reason = not checked.failures, reason_of(checks, checked.failures)
    return DesignResult(
        name, "wind-moment", frame.config, answer, frames, passes, warnings, checked, checks=checks, reason=reason
    )


def _study(name: str, config: WindConfig, designs: list[tuple[CheckedFrame, FrameSummary]]) -> DesignResult:
    rows, sections, notes = [], [], []
    for number, (checked, summary) in enumerate(designs, 1):
        frame = checked.frame
        loads = frame.loads.name or f"loads {config.loads.index(frame.loads) + 1}"
        keys = {"frame": number, "loads": loads, "span_m": frame.span, "bays": frame.bays, "storeys": frame.storeys}
        rows.append(keys | summary | {"passes": "no" if checked.failures else "yes"})
        rows[-1]["governed_by"] = reason_of(every_check(checked), checked.failures)
        sections += [{"frame": number} | row for row in _sections(checked)]
        notes += [{"frame": number, "note": text} for text in (*checked.failures, *checked.warnings)]
    frames = {
        "Frames": pd.DataFrame(rows),
        "Sections": pd.DataFrame(sections),
        "Notes": pd.DataFrame(notes, columns=["frame", "note"]),
    }
    if config.axis == "major":
        joints = {number: checked.joints for number, (checked, _) in enumerate(designs, 1)}
        frames["Joints"] = pd.concat(joints, names=["frame"]).reset_index(0)
    warnings = list(dict.fromkeys(text for checked, _ in designs for text in checked.frame.outside_study()))
    warnings += [f"Frame {note['frame']}: {note['note']}" for note in notes]
    passes = all(row["passes"] == "yes" for row in rows)
    reason = next((f"frame {row['frame']}. {row['governed_by']}" for row in rows if row["passes"] == "no"), "")
    return DesignResult(name, "wind-moment-study", config, {"frames": rows}, frames, passes, warnings, reason=reason)


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Size or check each frame of the config by the wind-moment method: one in full, or many as a study."""
    config = validate(WindConfig, data)
    count = len(config.loads) * len(config.span) * len(config.bays) * len(config.storeys)
    limits.enforce(count, limits.FRAMES, "frames", "shorten the lists")
    grade = BS_5950_TABLE.read(config.grade)
    plan = book_of(config.book, path)
    with at("beams"):
        beams = by_mass(load_sections(config.beams, path.parent, plan.reading)[0])
    with at("columns"):
        columns = by_mass(load_sections(config.columns, path.parent, plan.reading)[0])
    frames = [
        WindFrame(config, bays, storeys, span, loads)
        for loads, span, bays, storeys in itertools.product(config.loads, config.span, config.bays, config.storeys)
    ]
    designs = []
    for number, frame in enumerate(frames):
        report(f"sizing frame {number + 1} of {count}", number / count)
        designs.append(_design(frame, plan, beams, columns, grade))
    report("sized", 1)
    found = _one_frame(path.stem, *designs[0]) if count == 1 else _study(path.stem, config, designs)
    assumptions = list(of_book(plan.method.assumed_k_wc))
    if config.imposed_reduction:
        assumptions.append("no floor is for storage or plant, since the columns' imposed load is reduced")
    assumptions.append(STIFFNESS_CAUTION)
    answer = found.answer | {"assumptions": assumptions, "columns_read": plan.reading.as_dict()["columns_read"]}
    return replace(found, answer=answer, warnings=found.warnings + _unused_keys(config) + plan.reading.warnings)
