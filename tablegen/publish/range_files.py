"""`tablegen.standardise`: choosing a range of connections, and writing it as a config."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, unknown
from ..inputs.configs.schema import as_list
from ..inputs.files import read_toml
from ..inputs.reading import Reading, some
from ..inputs.values import flag, number, whole
from ..joint.case import Case
from ..parts.catalogues import BUILT_IN, describe
from ..parts.connection import Connection
from ..parts.designation import NAME_KEYS, full_name, name_keys
from ..parts.framing import COLUMN, Framing
from ..parts.sections import Section
from ..render.formats.records import records
from ..render.reports.standard_range import config_text, range_report
from ..selection.arguments import READING_KEYS, refuse_reading_keys, request_for, schedule_defaults
from ..selection.brief import Brief, brief_for
from ..selection.scheduled_joints import ScheduledJoint
from ..selection.standard_range import Range, catalogue_loads, choose_range
from ..selection.trials import Wanted
from ..selection.verdicts import read_joints
from ..tables.config import load_plan
from ..tables.plan import Plan
from ..working import Array
from .files import plainly, suffix_of
from .together import save_together

_MOST_JOINTS = 3000
_PLAIN = "A range is of plain plates for level beams on columns"
_SHARES = (0.3, 0.5, 0.7, 0.9)


@dataclass(frozen=True)
class Standardised:
    """What `tablegen.standardise` returns. Loads are counted by joints, whatever their quantities."""

    connections: pd.DataFrame  # each one's full name, and the loads and beams that it serves
    curve: pd.DataFrame  # loads answered, and tonnage, against the number of connections
    most_connections: int
    loads: int
    answered: int
    gap: float  # to the optimum, as a share of the cost
    timed_out: bool
    verdict: str
    config: str  # the text of a book's config
    files: list[str] = field(default_factory=list)
    reading: Reading = field(default_factory=Reading)

    def as_dict(self) -> dict[str, Any]:
        """As `tablegen standardise --json` prints it."""
        own = {key: records(value) if isinstance(value, pd.DataFrame) else value for key, value in vars(self).items()}
        return {key: value for key, value in own.items() if key != "reading"} | self.reading.as_dict()


def _require_plain(plan: Plan, keep: bool) -> None:
    if keys := [key for key, value in plan.shared.items() if value != getattr(Framing, key, None)]:
        raise InputError(f"{plan.files[0]}: {_PLAIN}: leave out {', '.join(keys)}, or use select --search")
    framed = [e.label for e in plan.entries if e.columns and e.connection.framing != Framing()]
    if keep and framed:
        raise InputError(f"{plan.files[0]}: {_PLAIN}, so {some(framed)} cannot be kept in it")


def _can_share_a_plate(joint: ScheduledJoint) -> bool:
    """Whether a plate of a range could serve the joint. Its column may end there, but it names no other key."""
    changes = {key: value for key, value in joint.changes.items() if key not in ("column_top", "cap_plate")}
    return not joint.stated and changes == {"joint": COLUMN}


def _scheduled(
    plan: Plan, schedule: str | Path, given: Mapping[str, Any], reading: Mapping[str, Any]
) -> tuple[Reading, list[list[Case]], list[Brief], Array]:
    read, outcomes, joints = read_joints(
        plan, request_for(schedule, given["hogging"], reading), schedule_defaults(given), True
    )
    if bad := [row for row in outcomes if not row.cases]:
        raise InputError(
            f"{schedule}: row {bad[0].line.number}: {bad[0].reason}. Mend row {some([r.line.number for r in bad])}"
        )
    if special := [joint.rows[0].line.number for joint in joints if not _can_share_a_plate(joint)]:
        raise InputError(
            f"{schedule}: row {some(special)} has a connection, or keys, of its own. {_PLAIN}: take those rows out, "
            "or pass over the column with --ignore"
        )
    if len(joints) > _MOST_JOINTS:
        raise InputError(
            f"{schedule}: has {len(joints):,} joints; give at most {_MOST_JOINTS:,}, with a quantity for like ones"
        )
    if any(any(row.line.loads.out_of_plane.values()) for row in outcomes):
        read.warn("loads out of the plane of the web play no part in the choice; select says which of them matter")
    briefs = [brief_for(plan, joint.changes, Wanted()) for joint in joints]
    quantities = np.array([max(joint.quantity, 1) for joint in joints], float)
    return read, [joint.cases for joint in joints], briefs, quantities


def _members_table(
    written: Mapping[str, Any], sections: Sequence[Section], config: Path, folder: Path
) -> dict[str, Any]:
    """Just those sections. The user's own catalogue is found again from the new config's folder."""

    def moved(name: str) -> str:
        path = (config.parent / name).absolute()
        return Path(
            os.path.relpath(path, folder.absolute()) if path.anchor == folder.absolute().anchor else path
        ).as_posix()

    own = [moved(name) for name in as_list(written.get("catalogue", [])) if name.strip().upper() not in BUILT_IN]
    kept = {key: value for key, value in written.items() if key not in ("catalogue", "depth", "sections")}
    ordered = sorted(set(sections), key=lambda section: (section.serial_depth, section.b // 15, section.mass))
    if own and all(describe(section) != section.name for section in ordered):
        return {"catalogue": own, **kept, "sections": [section.name for section in ordered]}
    kept = {
        key: value
        for key, value in kept.items()
        if key in ("grade", "grades", "web_grade", "fit_plate", "default_grade")
    }
    return {**kept, "sections": list(map(describe, ordered))}


def _config(plan: Plan, found: Range, joints: Sequence[Sequence[Case]], every: bool, output: Path, verdict: str) -> str:
    """With `every`, the book has all of the plan's members, and otherwise the schedule's alone."""
    cases = [case for own in joints for case in own]
    written, kept = read_toml(plan.files[0]), len(found.best.connections) - len(found.cover.chosen)
    whole_book = every or kept > 0
    beams = [case.beam for case in cases] + list(plan.beams) * whole_book
    columns = [case.column for case in cases if case.column] + list(plan.columns) * whole_book
    top = {
        "format": 1,
        "title": f"Standard range: {output.stem}"[:150],
        "method": plan.method.name,
        **plan.method.options,
    }
    sides = sorted(
        {
            "two-sided" if case.configuration.beta == 0 else "one-sided" if case.configuration.beta <= 1 else "beta=2"
            for case in cases
        }
    )
    top["configurations"] = list(dict.fromkeys([*(as_list(written.get("configurations", [])) if kept else ()), *sides]))
    grades = sorted(
        {case.column_grade for case in cases} | {plan.default_grade, *(plan.column_grades if whole_book else ())}
    )
    of_beams = _members_table(written["beams"], beams, plan.files[0], output.parent) | {"fit_plate": True}
    of_beams["grade"] = min(
        (case.beam_grade for case in cases), key=lambda grade: plan.method.strengths.of(grade, 10)[0]
    )
    of_columns = _members_table(written.get("columns", {}), columns, plan.files[0], output.parent) | {
        "grades": grades,
        "default_grade": plan.default_grade,
    }
    tables: list[tuple[str, Mapping[str, Any]]] = [("[beams]", of_beams), ("[columns]", of_columns)]
    tables += [("[stock]", plan.stock)] if plan.stock else []
    tables += [("[[connections]]", block) for block in (as_list(written["connections"]) if kept else ())]
    for index, c in list(enumerate(found.best.connections))[kept:]:
        depths = [
            own[0].beam.serial_depth for own, plate in zip(joints, found.best.plate, strict=True) if plate == index
        ]
        if depths:
            tables.append(("[[connections]]", {"name": full_name(c), "beams": {"depth": [min(depths), max(depths)]}}))
    for scheme in found.schemes:
        keys = (
            name_keys(full_name(replace(found.best.connections[0], strengthening=scheme))).items()
            - name_keys(full_name(found.best.connections[0])).items()
        )
        tables.append(
            ("[[strengthening]]", {key: _plainly(value) for key, value in sorted(keys) if key not in NAME_KEYS})
        )
    return config_text(verdict, top, tables)


def _plainly(text: object) -> object:
    return int(text) if isinstance(text, str) and text.isdigit() else text


def _verdict(found: Range, loads: int, answered: int) -> str:
    cover, count = found.cover, len(found.best.connections)
    text = f"A range of {count}, from {found.candidates:,} plates in stock, answers {answered} of {loads} loads."
    stopped = "This is the best that was found"
    if cover.timed_out:
        stopped = "The time limit stopped the solver, and this is the best that was found"
    elif cover.failure:
        stopped = f"The solver failed ({cover.failure}), and this is the best that was found without it"
    if cover.most_answered > answered:
        return f"{text} {stopped}: a range might answer as many as {cover.most_answered}."
    if cover.gap or cover.timed_out or cover.failure:
        return f"{text} {stopped}: none answers more, and the gap to the optimum cost is at most {cover.gap:.1%}."
    return f"{text} This is the optimum: the gap is 0."


def _served(c: Connection, cases: Sequence[Case]) -> tuple[str, int, str]:
    ordered = sorted({case.beam for case in cases}, key=lambda beam: (beam.serial_depth, beam.mass))
    return full_name(c), len(cases), " to ".join(dict.fromkeys(beam.name for beam in ordered[:1] + ordered[-1:]))


def standardise(
    config: str | Path,
    schedule: str | Path | None = None,
    *,
    connections: int = 12,
    shares: str | Sequence[float] | None = None,
    keep: bool = False,
    time_limit: float = 60,
    output: str | Path | None = None,
    beam_grade: str | None = None,
    column_grade: str | None = None,
    hogging: str | None = None,
    **reading: Any,
) -> Standardised:
    """Choose at most so many `connections` from stock, to answer the most loads with the least work and steel.

    The loads are a schedule's, read with the same keywords as by `select`; or else `shares` of each beam's moment.
    With `output`, the range is written there as a config that `build` takes, with a report beside it.
    """
    for key in reading.keys() - {*READING_KEYS}:
        raise unknown("key", key, READING_KEYS)
    count, seconds = whole("connections", connections, 1, 200), number("time_limit", time_limit, 0, 86_400, "s")
    plan, path = load_plan(config, flag("keep", keep)), Path(output or "range.toml")
    suffix_of(path, ".toml")
    with plainly(path):
        if output and path.exists() and path.samefile(plan.files[0]):
            raise InputError(f"{path}: is the config itself; give another name")
    _require_plain(plan, flag("keep", keep))
    brief, reading = brief_for(plan, {}, Wanted()), dict.fromkeys(READING_KEYS) | reading
    if schedule is None:
        refuse_reading_keys(reading | {"hogging": hogging, "beam_grade": beam_grade})
        parts = _SHARES if shares is None else shares.split(",") if isinstance(shares, str) else shares
        grade = plan.method.strengths.read(column_grade or plan.default_grade, "column_grade")
        joints = [
            [case] for case in catalogue_loads(plan, [number("each of shares", part, 0.01, 1) for part in parts], grade)
        ]
        read, briefs, quantities = plan.reading, [brief] * len(joints), np.ones(len(joints))
    elif shares is not None:
        raise InputError("shares are for a config's own beams; leave them out with a schedule")
    else:
        given = {"hogging": hogging, "beam_grade": beam_grade, "column_grade": column_grade}
        read, joints, briefs, quantities = _scheduled(plan, schedule, given, reading)

    found = choose_range(brief, joints, briefs, quantities, count, flag("keep", keep), seconds)
    cases, best = [own[0] for own in joints], found.best
    answered = int((best.plate >= 0).sum())
    if not answered:
        raise InputError(
            f"{plan.files[0]}: stock: no plate in it answers any of the {len(joints)} loads; select --search says why"
        )
    served = [
        _served(c, [case for case, plate in zip(cases, best.plate, strict=True) if plate == index])
        for index, c in enumerate(best.connections)
    ]
    curve = [
        (
            size,
            int((own.plate >= 0).sum()),
            int(own.strengthened.sum()),
            round(float((own.steel * quantities)[own.plate >= 0].sum()) / 1e3, 3),
        )
        for size, own in found.curve.items()
    ]
    verdict = _verdict(found, len(joints), answered)
    result = Standardised(
        pd.DataFrame(served, columns=["connection", "loads", "beams"]),
        pd.DataFrame(curve, columns=["connections", "answered", "strengthened", "tonnes"]),
        *(count, len(joints), answered, found.cover.gap, found.cover.timed_out, verdict),
        _config(plan, found, joints, schedule is None, path, verdict),
        [str(path), str(path.with_suffix(".html"))] if output else [],
        read,
    )
    if output:
        report = range_report(f"Standard range: {path.stem}", result.as_dict())
        save_together({path: result.config.encode(), path.with_suffix(".html"): report})
    return result
