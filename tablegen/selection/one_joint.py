"""A user's words as a joint on a book's terms, and the book's connections that suit one such joint."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import pandas as pd

from ..errors import InputError, at
from ..joint.assumptions import assumptions
from ..joint.case import Case, configuration_of, read_column_forces, read_load
from ..joint.rating import Rating
from ..methods import read_method
from ..parts.catalogues import Catalogue, find_section
from ..parts.connection import Connection
from ..parts.designation import KEYS, connection_from, full_name, name_keys
from ..parts.detailing import note_for
from ..parts.plate import connection_mass
from ..parts.steel import nominal_yield
from ..tables.plan import Entry, Plan
from .ranking import Chooser, explain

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
# What a schedule's row may change of the book. "Type" heads too many other things.
ROW_KEYS = (*(key for key in KEYS if key != "type"), "k_wc", "web_grade")


class Reader:
    """Turns a user's words into cases and connections, with the book's own as defaults."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        beams, columns = Catalogue(plan.beams), Catalogue(plan.columns)
        self.beam = cache(lambda name: find_section(name, beams))
        self.column = cache(lambda name: find_section(name, columns))
        self.grade = cache(plan.method.strengths.read)
        self.connection, self.variant = cache(self._connection), cache(self._variant)
        self._lowest_grade = min(plan.column_grades, key=nominal_yield)

    def case(self, text: Mapping[str, Any]) -> Case:
        """Left unsaid, the column has the book's lowest grade and the joint is one-sided: the safe choices."""
        plan, shared = self.plan, text.get("grade")
        for key in ("beam", "column"):
            if not text[key]:
                raise InputError(f"the {key} is missing")
        with at("beam"):
            beam = self.beam(text["beam"])
        with at("column"):
            column = self.column(text["column"])
        load = read_load(text)
        configuration = configuration_of(text, load)
        return Case(
            beam,
            column,
            self.grade(text.get("beam_grade") or shared or plan.beam_grade, "beam grade"),
            self.grade(text.get("column_grade") or shared or self._lowest_grade, "column grade"),
            configuration,
            self.grade(text.get("web_grade") or plan.web_grade, "web grade"),
            load,
            read_column_forces(text, plan.method, load, configuration.beta),
        )

    def _changed(self, keys: Mapping[str, object], changes: Mapping[str, object]) -> Connection:
        changed = connection_from({**keys, **{key: value for key, value in changes.items() if key in KEYS}})
        self.plan.method.admit(changed)
        return changed

    def _connection(self, name: str, changes: tuple[tuple[str, str], ...] = ()) -> Connection:
        """A name from the book brings the book's geometry; any `key=value` after it changes that."""
        keys = name_keys(name)
        typed, chosen = connection_from(keys), keys
        for entry in sorted(self.plan.entries, key=lambda entry: len(entry.label)):
            if connection_from(keys | name_keys(entry.label)) == typed:
                chosen = name_keys(full_name(entry.connection)) | keys
        return self._changed(chosen, dict(changes))

    def _variant(self, changes: tuple[tuple[str, str], ...]) -> Plan:
        """The book with those of ROW_KEYS changed in its method and in every connection."""
        plan, keys, entries = self.plan, dict(changes), []
        for entry in plan.entries:
            c = self._changed(name_keys(full_name(entry.connection)), keys) if keys else entry.connection
            entries.append(entry if c == entry.connection else Entry(full_name(c), c, entry.beams))
        method = (
            read_method(plan.method.name, **plan.method.options | {"k_wc": keys["k_wc"]})
            if "k_wc" in keys
            else plan.method
        )
        return replace(plan, entries=tuple(entries), method=method)


def assumed(case: Case, ratings: Sequence[Rating], index: int) -> list[str]:
    k_wc = ratings[0].k_wc
    return assumptions(case, None if k_wc is None else k_wc[index], max(rating.column_run[index] for rating in ratings))


def figures_of(label: str, mass: float, case: Case, rating: Rating, index: int) -> dict[str, Any]:
    """Rounded to the safe side."""
    if math.isinf(rating.utilisation[index]):
        return {"connection": label}
    values = (
        label,
        math.ceil(rating.utilisation[index] * 1e3 - 1e-7) / 1e3,
        explain(rating, index),
        math.floor(rating.moment[index] / 1e5 + 1e-7) / 10,
        math.floor(rating.shear[index] / 1e2 + 1e-7) / 10,
        round(mass, 1),
        *(float(leg[index]) for leg in rating.legs.values()),
        note_for(int(rating.flags[index])),
        "; ".join(assumed(case, [rating], index)),
    )
    return dict(zip(FIGURES, values, strict=True))


def worked_as(cases: Sequence[Case], worst: Case) -> str:
    bends = {way for case in cases if case.load for way in case.load.directions}
    pair = f"{worst.beam.name} {worst.beam_grade} on {worst.column.name} {worst.column_grade}"
    return f"{pair}, {worst.configuration.name}, {' and '.join(sorted(bends))}"


def joint_case(plan: Plan, given: Mapping[str, Any]) -> Case:
    if missing := [key for key in ("beam", "column", "moment", "shear") if given[key] is None]:
        raise InputError(f"give a schedule, or a joint; this joint has no {', '.join(missing)}")
    return Reader(plan).case(given)


def options_for(plan: Plan, case: Case) -> pd.DataFrame:
    chooser = Chooser(plan, [[case]])
    ranking = chooser.rank(every=True)
    entries = [plan.entries[index] for index in ranking.working(0)]
    ratings = [next(chooser.rated(entry.connection, [0]))[1] for entry in entries]
    rows = [
        figures_of(entry.label, connection_mass(entry.connection, case.beam.h), case, rating, 0)
        for entry, rating in zip(entries, ratings, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=FIGURES)
    frame.attrs = {
        "worked_as": worked_as([case], case),
        "advice": "" if entries else chooser.advice(ranking, [0])[0][0],
        "assumptions": assumed(case, ratings, 0) if entries else [],
        **plan.reading.as_dict(),
    }
    return frame
