"""`tablegen.standardise`: choosing a range of connections, and writing it as a config."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError, unknown
from ..inputs.reading import Reading, some
from ..inputs.values import flag, number, whole
from ..joint.case import Case
from ..parts.designation import full_name
from ..parts.framing import COLUMN, Framing
from ..render.formats.records import records
from ..render.reports.standard_range import range_report
from ..selection.arguments import READING_KEYS, refuse_reading_keys, request_for, schedule_defaults
from ..selection.brief import Brief, brief_for
from ..selection.scheduled_joints import ScheduledJoint
from ..selection.standard_range import Range, Tally, catalogue_loads, choose_range
from ..selection.trials import Wanted
from ..selection.verdicts import read_joints
from ..tables.config import load_plan
from ..tables.plan import Plan
from .files import plainly, suffix_of
from .range_config import range_config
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
        """The answer, as `tablegen standardise --json` prints it."""
        plain_fields = {
            key: records(value) if isinstance(value, pd.DataFrame) else value for key, value in vars(self).items()
        }
        return {key: value for key, value in plain_fields.items() if key != "reading"} | self.reading.as_dict()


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
) -> tuple[Reading, list[list[Case]], list[Brief], Floats]:
    read, outcomes, joints, _ = read_joints(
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


def _from_catalogue(plan: Plan, shares: str | Sequence[float] | None, column_grade: str | None) -> list[list[Case]]:
    """Joints of one load case each, at those shares of each beam's moment."""
    listed = shares.split(",") if isinstance(shares, str) else _SHARES if shares is None else shares
    grade = plan.method.strengths.read(column_grade or plan.default_grade, "column_grade")
    return [
        [case] for case in catalogue_loads(plan, [number("each of shares", part, 0.01, 1) for part in listed], grade)
    ]


def _connections_frame(best: Tally, cases: Sequence[Case]) -> pd.DataFrame:
    """Each connection of the range, with the number of loads and the span of beams that it serves."""
    rows = []
    for index, c in enumerate(best.connections):
        served = [case for case, plate in zip(cases, best.plate, strict=True) if plate == index]
        beams = sorted({case.beam for case in served}, key=lambda beam: (beam.serial_depth, beam.mass))
        rows.append(
            (full_name(c), len(served), " to ".join(dict.fromkeys(beam.name for beam in beams[:1] + beams[-1:])))
        )
    return pd.DataFrame(rows, columns=["connection", "loads", "beams"])


def _curve_frame(found: Range, quantities: Floats) -> pd.DataFrame:
    """What a range of each size answers, and what it weighs."""
    rows = []
    for size, tally in found.curve.items():
        answered = tally.plate >= 0
        tonnes = round(float((tally.steel * quantities)[answered].sum()) / 1e3, 3)
        rows.append((size, int(answered.sum()), int(tally.strengthened.sum()), tonnes))
    return pd.DataFrame(rows, columns=["connections", "answered", "strengthened", "tonnes"])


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

    Args:
        config: A TOML file, or the name of a shipped one. It gives the method, the members and the [stock].
        schedule: A CSV or XLSX file of joints and their loads. By default the loads are `shares`.
        connections: The most connections to choose; 12 by default.
        shares: With no schedule, shares of each beam's moment; 0.3, 0.5, 0.7 and 0.9 by default.
        keep: Keep the config's own connections, and add to them; False by default.
        time_limit: For the integer program, in seconds; 60 by default.
        output: A TOML file to write the range to, with a report beside it. By default nothing is written.
        beam_grade: For a schedule's rows that give none; the config's by default.
        column_grade: Likewise, or for every load if there is no schedule.
        hogging: The sign of a hogging moment in the schedule, as for `select`.
        **reading: How to read the schedule: `sheet`, `headings` and the other keywords of `select`.

    Returns:
        The range, with the loads that it answers and the text of its config.

    Raises:
        InputError: For bad input, or if no plate in stock answers any load.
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
        joints = _from_catalogue(plan, shares, column_grade)
        read, briefs, quantities = plan.reading, [brief] * len(joints), np.ones(len(joints))
    elif shares is not None:
        raise InputError("shares are for a config's own beams; leave them out with a schedule")
    else:
        given = {"hogging": hogging, "beam_grade": beam_grade, "column_grade": column_grade}
        read, joints, briefs, quantities = _scheduled(plan, schedule, given, reading)

    found = choose_range(brief, joints, briefs, quantities, count, flag("keep", keep), seconds)
    answered = int((found.best.plate >= 0).sum())
    if not answered:
        raise InputError(
            f"{plan.files[0]}: stock: no plate in it answers any of the {len(joints)} loads; select --search says why"
        )
    verdict = _verdict(found, len(joints), answered)
    result = Standardised(
        connections=_connections_frame(found.best, [cases[0] for cases in joints]),
        curve=_curve_frame(found, quantities),
        most_connections=count,
        loads=len(joints),
        answered=answered,
        gap=found.cover.gap,
        timed_out=found.cover.timed_out,
        verdict=verdict,
        config=range_config(plan, found, joints, schedule is None, path, verdict),
        files=[str(path), str(path.with_suffix(".html"))] if output else [],
        reading=read,
    )
    if output:
        report = range_report(f"Standard range: {path.stem}", result.as_dict())
        save_together({path: result.config.encode(), path.with_suffix(".html"): report})
    return result
