"""Choosing connections from a book, for one joint or for a schedule of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, at
from ..inputs.schedule import Line, Schedule, read_schedule
from ..inputs.spreadsheet import Hints
from ..parts.catalogues import Catalogue, find_section
from ..parts.connection import Connection
from ..parts.designation import connection_from, full_name, name_keys
from ..parts.detailing import note_for
from ..parts.plate import connection_mass
from ..parts.steel import nominal_yield
from .assumptions import assumptions
from .case import Case, configuration_of, read_column_forces, read_load
from .choosing import Chooser, explain
from .figures import round_down, round_up
from .plan import Plan, load_plan
from .rating import Rating, rate
from .single import short_welds
from .take_off import PlateOrder, Use, plate_orders

FIGURES = (
    "connection",
    "utilisation",
    "governed_by",
    "moment_resistance_kNm",
    "shear_resistance_kN",
    "mass_kg",
    "flange_weld_mm",
    "web_weld_mm",
    "compression_weld_mm",
    "note",
    "assumptions",
)


class Reader:
    """Turns a user's words into cases and connections, with the book's own as defaults."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        beams, columns = Catalogue(plan.beams), Catalogue(plan.columns)
        self.beam = cache(lambda name: find_section(name, beams))
        self.column = cache(lambda name: find_section(name, columns))
        self.connection = cache(self._connection)

    def case(self, text: Mapping[str, Any]) -> Case:
        """Left unsaid, the column has the book's lowest grade and the joint is one-sided: the safe choices."""
        plan, shared = self.plan, text.get("grade")
        load, read_grade = read_load(text), plan.method.strengths.read
        for key in ("beam", "column"):
            if not text[key]:
                raise InputError(f"the {key} is missing")
        with at("beam"):
            beam = self.beam(text["beam"])
        with at("column"):
            column = self.column(text["column"])
        return Case(
            beam,
            column,
            read_grade(text.get("beam_grade") or shared or plan.beam_grade, "beam grade"),
            read_grade(
                text.get("column_grade") or shared or min(plan.column_grades, key=nominal_yield), "column grade"
            ),
            configuration_of(text, load),
            plan.web_grade,
            load,
            read_column_forces(text, plan.method),
        )

    def _connection(self, name: str) -> Connection:
        """A name from the book brings the book's geometry; any `key=value` after it changes that."""
        keys = name_keys(name)
        typed = connection_from(keys)
        chosen = typed
        for entry in sorted(self.plan.entries, key=lambda entry: len(entry.label)):
            if connection_from(keys | name_keys(entry.label)) == typed:
                chosen = connection_from(name_keys(full_name(entry.connection)) | keys)
        self.plan.method.admit(chosen)
        return chosen


def _assumptions(case: Case, ratings: list[Rating], index: int) -> list[str]:
    k_wc = ratings[0].k_wc
    return assumptions(case, None if k_wc is None else k_wc[index], max(rating.column_run[index] for rating in ratings))


def _figures(label: str, c: Connection, case: Case, rating: Rating, index: int) -> dict[str, Any]:
    if math.isinf(rating.utilisation[index]):
        return {"connection": label}
    values = (
        label,
        float(round_up(rating.utilisation[index], 3)),
        explain(rating, index),
        float(round_down(rating.moment[index] / 1e6, 1)),
        float(round_down(rating.shear[index] / 1e3, 1)),
        round(connection_mass(c, case.beam.h), 1),
        *(float(leg[index]) for leg in rating.legs.values()),
        note_for(int(rating.flags[index])),
        "; ".join(_assumptions(case, [rating], index)),
    )
    return dict(zip(FIGURES, values, strict=True))


@dataclass
class Outcome:
    """One row of a schedule. The verdict is OK, FAILS, NONE WORKS or BAD ROW."""

    line: Line
    verdict: str = "BAD ROW"
    reason: str = ""
    case: Case | None = None
    connection: Connection | None = None  # as stated, or as in the book
    use: Use | None = None  # as made; only where the verdict is OK
    figures: dict[str, Any] = field(default_factory=dict)

    @property
    def was_chosen(self) -> bool:
        return not self.line.text["connection"]

    def settle(self, label: str, c: Connection, rating: Rating, index: int) -> None:
        assert self.case
        made = rating.as_made(c, index)
        reasons = [] if rating.works[index] else [explain(rating, index)]
        if not self.was_chosen and math.isfinite(rating.utilisation[index]):
            reasons += short_welds(c, made)
        self.connection, self.figures = c, _figures(label, c, self.case, rating, index)
        self.verdict, self.reason = "FAILS" if reasons else "OK", "; ".join(reasons)
        if not reasons:
            self.use = Use(self.line.text["mark"], made, self.case.beam, self.case.column, self.line.quantity)


def _read(reader: Reader, line: Line, hogging: str) -> Outcome:
    if line.problem:
        return Outcome(line, reason=line.problem)
    try:
        connection = reader.connection(line.text["connection"]) if line.text["connection"] else None
        return Outcome(line, case=reader.case({**line.text, **line.loads, "hogging": hogging}), connection=connection)
    except InputError as error:
        return Outcome(line, reason=str(error))


def _settle(plan: Plan, outcomes: list[Outcome]) -> None:
    chooser = Chooser(plan, [outcome.case for outcome in outcomes if outcome.case])
    ranking = chooser.ranking
    to_check: dict[Connection, list[int]] = {}
    unsolved = []
    for index, outcome in enumerate(outcomes):
        if outcome.connection:
            to_check.setdefault(outcome.connection, []).append(index)
        elif working := ranking.working(index):
            entry = plan.entries[working[0]]
            outcome.settle(entry.label, entry.connection, ranking.ratings[working[0]], index)
        else:
            unsolved.append(index)
    for index, advice in chooser.advice(unsolved).items():
        outcomes[index].verdict, outcomes[index].reason = "NONE WORKS", advice
    labels = {entry.connection: entry.label for entry in plan.entries}
    for c, indices in to_check.items():
        rating = rate(plan.method, c, chooser.demands[np.array(indices)])
        for position, index in enumerate(indices):
            outcomes[index].settle(labels.get(c) or full_name(c), c, rating, position)


@dataclass(frozen=True)
class Answer:
    """A whole schedule, worked."""

    plan: Plan
    schedule: Schedule
    outcomes: list[Outcome]
    orders: list[PlateOrder]

    def frame(self) -> pd.DataFrame:
        """The user's own columns, then ours."""
        marks = {order.plate: order.mark for order in self.orders}
        ours = pd.DataFrame(
            [
                {"row": outcome.line.number, "verdict": outcome.verdict, "reason": outcome.reason, **outcome.figures}
                | ({"plate": marks.get(use.plate), "bolt_length_mm": use.bolt_length} if (use := outcome.use) else {})
                | ({"worked_as": _worked_as(outcome.case)} if outcome.case else {})
                for outcome in self.outcomes
            ],
            columns=[
                "verdict",
                *FIGURES[:-2],
                "plate",
                "bolt_length_mm",
                "reason",
                "note",
                "worked_as",
                "row",
                "assumptions",
            ],
        )
        taken = {name.lower() for name in ours.columns}
        headings = []
        for index, heading in enumerate(self.schedule.headings, 1):
            name = heading[:200] or f"unnamed {index}"
            while name.lower() in taken:
                name += " (given)"
            taken.add(name.lower())
            headings.append(name)
        rows = [line.cells + [""] * (len(headings) - len(line.cells)) for line in self.schedule.lines]
        return pd.concat([pd.DataFrame(rows, columns=headings), ours], axis=1)


def _worked_as(case: Case) -> str:
    ways = " and ".join(case.load.directions if case.load else ())
    pair = f"{case.beam.name} {case.beam_grade} on {case.column.name} {case.column_grade}"
    return f"{pair}, {case.configuration.name}, {ways}"


def work_schedule(plan: Plan, path: Path, hogging: str | None, hints: Hints) -> Answer:
    schedule, reader = read_schedule(path, hogging, hints), Reader(plan)
    outcomes = [_read(reader, line, schedule.hogging) for line in schedule.lines]
    if readable := [outcome for outcome in outcomes if outcome.case]:
        _settle(plan, readable)
    return Answer(plan, schedule, outcomes, plate_orders([outcome.use for outcome in outcomes if outcome.use]))


def joint_case(plan: Plan, given: Mapping[str, Any]) -> Case:
    if missing := [key for key in ("beam", "column", "moment", "shear") if given[key] is None]:
        raise InputError(f"give a schedule, or a joint; this joint has no {', '.join(missing)}")
    return Reader(plan).case(given)


def refuse_joint_keys(given: Mapping[str, Any]) -> None:
    if clashing := [key for key, value in given.items() if value is not None and key != "hogging"]:
        raise InputError(f"with a schedule, {', '.join(clashing)} must be a column of it")


def options_for(plan: Plan, case: Case) -> pd.DataFrame:
    chooser = Chooser(plan, [case])
    working = [(plan.entries[index], chooser.ranking.ratings[index]) for index in chooser.ranking.working(0)]
    frame = pd.DataFrame([_figures(e.label, e.connection, case, rating, 0) for e, rating in working], columns=FIGURES)
    frame.attrs = {
        "worked_as": _worked_as(case),
        "advice": "" if working else chooser.advice([0])[0],
        "assumptions": _assumptions(case, [rating for _, rating in working], 0) if working else [],
    }
    return frame


def select(
    config: str | Path,
    schedule: str | Path | None = None,
    *,
    beam: str | None = None,
    column: str | None = None,
    moment: float | None = None,
    shear: float | None = None,
    axial: float | None = None,
    other_moment: float | None = None,
    column_axial: float | None = None,
    column_moment: float | None = None,
    beam_grade: str | None = None,
    column_grade: str | None = None,
    configuration: str | None = None,
    hogging: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    headings: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Choose from the connections of a book's config.

    For a beam, column, moment (kNm) and shear (kN): those that work, lightest first. If none does
    the frame is empty, and `attrs["advice"]` says why and what would cure it.
    For a schedule: a row for each of its joints, with a verdict.
    """
    plan = load_plan(config)
    given = {"beam": beam, "column": column, "moment": moment, "shear": shear, "axial": axial, "hogging": hogging}
    given |= {"beam_grade": beam_grade, "column_grade": column_grade, "configuration": configuration}
    given |= {"other_moment": other_moment, "column_axial": column_axial, "column_moment": column_moment}
    if schedule is None:
        return options_for(plan, joint_case(plan, given))
    refuse_joint_keys(given)
    return work_schedule(plan, Path(schedule), hogging, Hints(sheet, encoding, headings or {})).frame()
