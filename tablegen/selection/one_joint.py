"""The connections of a book that suit one joint, and the figures that selection gives for each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ..errors import InputError
from ..joint.as_fabricated import AsFabricated, as_fabricated_for
from ..joint.assumptions import assumptions
from ..joint.case import Case, require_haunch
from ..joint.rating import Rating
from ..joint.stiffness_class import stiffness_class
from ..methods.base import Method
from ..parts.connection import Connection
from ..parts.designation import full_name
from ..parts.detailing import note_for
from ..parts.framing import COLUMN
from ..parts.plate import connection_mass
from ..tables.plan import Plan
from ..working import required
from .book_terms import ROW_KEYS, Reader, check_options
from .brief import brief_for
from .ranking import Chooser, explain
from .search import design_joints
from .trials import Wanted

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
AS_MADE = ("full_name", "plate_size", "fittings", "fittings_kg")
STIFFNESS = ("stiffness_kNm_per_rad", "stiffness_class")


def assumed(case: Case, c: Connection, ratings: Sequence[Rating], index: int) -> list[str]:
    """What the figures of one case assume, over all of those ratings."""
    k_wc, run = ratings[0].k_wc, max(required(rating.column_run)[index] for rating in ratings) if case.column else None
    return assumptions(case, c, None if k_wc is None else k_wc[index], run)


@lru_cache(maxsize=20_000)
def fabricated_figures(fabricated: AsFabricated) -> dict[str, Any]:
    """All that sets a joint apart, for making it. The caller must not change it."""
    values = (
        full_name(fabricated.connection),
        str(fabricated.plate),
        ". ".join(map(str, fabricated.fittings)),
        round(fabricated.fittings_mass, 1),
    )
    return {
        "mass_kg": round(float(connection_mass(fabricated.connection, fabricated.beam.h)), 1),
        **dict(zip(AS_MADE, values, strict=True)),
    }


def figures_of(
    method: Method, label: str, fabricated: AsFabricated | None, case: Case, rating: Rating, index: int
) -> dict[str, Any]:
    """The figures of one connection under one case, by the names of their columns.

    Rounded to the safe side. A joint that is refused is not made.
    """
    if fabricated is None or math.isinf(rating.utilisation[index]):
        return {"connection": label}
    values = (
        label,
        math.ceil(rating.utilisation[index] * 1e3 - 1e-7) / 1e3,
        explain(rating, index),
        math.floor(rating.moment[index] / 1e5 + 1e-7) / 10,
        math.floor(rating.shear[index] / 1e2 + 1e-7) / 10,
        None,
        *rating.legs_of(index),
        note_for(int(rating.flags[index])),
        "; ".join(assumed(case, fabricated.connection, [rating], index)),
    )
    stiffness = float(rating.stiffness[index])
    by_stiffness = float(math.floor(stiffness / 1e6)), stiffness_class(method, case, stiffness)
    return dict(zip((*FIGURES, *STIFFNESS), values + by_stiffness, strict=True)) | fabricated_figures(fabricated)


def worked_as(cases: Sequence[Case], worst: Case) -> str:
    """The members and the directions of bending that were checked, in words."""
    bends = {direction for case in cases if case.load for direction in case.load.directions}
    return f"{worst.members}, {' and '.join(sorted(bends))}"


def changes_in(given: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the user's keys that change the connection or the method."""
    return {
        key: tuple(value) if isinstance(value, list) else value
        for key, value in given.items()
        if key in ROW_KEYS and value is not None
    }


def joint_case(plan: Plan, given: Mapping[str, Any], searching: bool = False) -> tuple[Plan, Case]:
    """The book and the case for the joint that the user's keys give.

    With the book as those keys change it. A search has no use for its connections.
    """
    reader = Reader(plan)
    needed = ("beam", "column", "moment", "shear") if reader.kind(given) == COLUMN else ("beam", "moment", "shear")
    if missing := [key for key in needed if given[key] is None]:
        others = [kind for kind in plan.kinds if kind != COLUMN and "column" in missing]
        advice = f". For two plates, give joint = {' or '.join(others)}" if others else ""
        raise InputError(f"give a schedule, or a joint; this joint has no {', '.join(missing)}{advice}")
    case = reader.case(given)
    changes = tuple(sorted((changes_in(given) | {"joint": case.joint}).items()))
    plan = (Reader(replace(plan, entries=())) if searching else reader).variant(changes)
    require_haunch([case], [entry.connection for entry in plan.entries], {**plan.shared, **dict(changes)})
    return plan, case


@dataclass(frozen=True)
class Options:
    """The connections that suit one joint, best first."""

    plan: Plan  # as the user's keys change it
    case: Case
    connections: list[Connection]
    rows: list[dict[str, Any]]
    remarks: dict[str, Any]


def _options(plan: Plan, case: Case, found: Sequence[tuple[str, Connection]], advice: str) -> Options:
    """Each of the labelled connections under that load. `advice` is for where there are none."""
    connections = [c for _, c in found]
    chooser = Chooser(plan, [[case]], connections)
    ratings = [next(chooser.rated(c, [0]))[1] for c in connections]
    rows = [
        figures_of(plan.method, label, as_fabricated_for(plan.method, rating.as_made(c, 0), case), case, rating, 0)
        for (label, c), rating in zip(found, ratings, strict=True)
    ]
    remarks = {
        "worked_as": worked_as([case], case),
        "advice": advice,
        "check_options": check_options(plan.method, case.beam_grade, case.web_grade, bool(case.column))
        + (f" --column-grade {case.column_grade}" if case.column else ""),
        "assumptions": assumed(case, connections[0], ratings, 0) if found else [],
        **plan.reading.as_dict(),
    }
    return Options(plan, case, connections, rows, remarks)


def book_options(plan: Plan, case: Case) -> tuple[list[tuple[str, Connection]], str]:
    """Those that work, lightest first, each plate with the least strengthening that it needs; or else advice."""
    chooser = Chooser(plan, [[case]])
    ranking = chooser.rank(every=True)
    plates = {offer.label: entry.label for entry in plan.entries for offer in (entry, *entry.strengthened)}
    best: dict[str, tuple[str, Connection]] = {}
    for offer in (ranking.offers[index] for index in ranking.working):
        best.setdefault(plates[offer.label], (offer.label, offer.connection))
    return list(best.values()), "" if best else chooser.advice(ranking, [0])[0][0]


def options_for(plan: Plan, given: Mapping[str, Any], wanted: Wanted | None) -> Options:
    """The connections that suit one joint.

    From the book; or with `wanted`, the best of each kind that the search finds.
    """
    plan, case = joint_case(plan, given, searching=wanted is not None)
    if wanted is None:
        return _options(plan, case, *book_options(plan, case))
    brief = brief_for(plan, changes_in(given) | {"joint": case.joint}, wanted)
    (designs,) = design_joints(brief, [[case]], every_kind=True)
    advice = "" if designs.found else f"{designs.obstacle} {designs.alternative}".strip()
    options = _options(plan, case, [(full_name(found.connection), found.connection) for found in designs.found], advice)
    for row, found in zip(options.rows, designs.found, strict=True):
        row["kind"] = found.remedy.name
    column, c = designs.heavier_column or (None, None)
    options.remarks["heavier_column"] = column and c and {"column": column.name, "connection": full_name(c)}
    return options
