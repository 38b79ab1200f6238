"""The connections of a book that suit one joint, and the figures that selection gives for each."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..errors import InputError
from ..joint.assumptions import assumptions
from ..joint.case import Case
from ..joint.rating import Rating
from ..parts.detailing import note_for
from ..parts.plate import connection_mass
from ..tables.plan import Plan
from .book_terms import Reader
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
