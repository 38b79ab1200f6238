"""Choosing connections from a book, or from stock, for one joint or for a schedule of them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, unknown
from ..inputs.schedule import Request
from ..inputs.spreadsheet import Hints
from ..inputs.values import flag, number
from ..joint.case import Case
from ..parts.connection import Connection
from ..parts.designation import full_name
from ..tables.config import load_plan
from ..tables.plan import Plan
from .book_terms import ROW_KEYS
from .one_joint import book_options, changes_in, joint_case, options_frame
from .search import brief_for, design_joints
from .trials import Wanted
from .verdicts import work_schedule

READING_KEYS = ("sheet", "encoding", "headings", "units", "ignore", "compression", "forces", "forces_sheet", "far_end")
SEARCH_KEYS = ("search", "least_stiffness", "rotation_capacity", "full_strength")


def schedule_defaults(given: Mapping[str, Any]) -> dict[str, str]:
    """Of one joint's options, those that can hold for a whole schedule. The rest are refused."""
    stated = {key: value for key, value in given.items() if value is not None and key != "hogging"}
    if clashing := [key for key in stated if key not in ("beam_grade", "column_grade", "configuration", *ROW_KEYS)]:
        raise InputError(f"with a schedule, {', '.join(clashing)} must be a column of it")
    return {
        key: "/".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        for key, value in stated.items()
    }


def refuse_reading_keys(reading: Mapping[str, Any]) -> None:
    if unused := [key for key, value in reading.items() if value]:
        raise InputError(f"{', '.join(unused)} tells how to read a schedule, and none was given")


def request_for(schedule: str | Path, hogging: str | None, reading: Mapping[str, Any]) -> Request:
    ignore, forces = reading["ignore"] or (), reading["forces"]
    names = [ignore] if isinstance(ignore, str) else list(ignore)
    hints = Hints(reading["sheet"], reading["encoding"], reading["headings"] or {}, reading["units"] or {}, names)
    return Request(
        Path(schedule),
        hints,
        hogging,
        reading["compression"],
        forces and Path(forces),
        reading["forces_sheet"],
        reading["far_end"],
    )


def read_wanted(
    search: object, least_stiffness: object, rotation_capacity: object, full_strength: object
) -> Wanted | None:
    """None unless there is to be a search."""
    stiffness = None if least_stiffness is None else number("least_stiffness", least_stiffness, 1, 1e9, "kNm/rad")
    wanted = Wanted(stiffness, flag("rotation_capacity", rotation_capacity), flag("full_strength", full_strength))
    if flag("search", search):
        return wanted
    if wanted:
        raise InputError("least_stiffness, rotation_capacity and full_strength need the search (--search)")
    return None


def for_one_joint(
    plan: Plan, given: Mapping[str, Any], wanted: Wanted | None
) -> tuple[pd.DataFrame, Plan, Case, list[Connection]]:
    """The frame of options, and the book, case and connections that it is of."""
    plan, case = joint_case(plan, given, searching=wanted is not None)
    if wanted is None:
        found, advice = book_options(plan, case)
        return options_frame(plan, case, found, advice), plan, case, [c for _, c in found]
    brief = brief_for(plan, changes_in(given) | {"joint": case.joint}, wanted)
    (designs,) = design_joints(brief, [[case]], every_kind=True)
    connections = [own.connection for own in designs.found]
    advice = "" if connections else f"{designs.obstacle} {designs.alternative}".strip()
    frame = options_frame(plan, case, [(full_name(c), c) for c in connections], advice)
    frame["kind"] = [own.remedy.name for own in designs.found]
    column, c = designs.heavier_column or (None, None)
    frame.attrs["heavier_column"] = column and c and {"column": column.name, "connection": full_name(c)}
    return frame, plan, case, connections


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
    sharp_end_moment: float | None = None,
    beam_grade: str | None = None,
    column_grade: str | None = None,
    configuration: str | None = None,
    hogging: str | None = None,
    search: bool = False,
    least_stiffness: float | None = None,
    rotation_capacity: bool = False,
    full_strength: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    headings: Mapping[str, str | Sequence[str]] | None = None,
    units: Mapping[str, str] | None = None,
    ignore: str | Sequence[str] | None = None,
    compression: str | None = None,
    forces: str | Path | None = None,
    forces_sheet: str | None = None,
    far_end: str | None = None,
    **keys: Any,
) -> pd.DataFrame:
    """Choose from the connections of a book's config, or with `search` design one from its stock.

    For a beam, column, moment (kNm) and shear (kN): those that work, lightest first. If none does
    the frame is empty, and `attrs["advice"]` says why and what would cure it.
    For a schedule: each of its rows with a verdict; `attrs` has "columns_read" and "warnings".
    `keys` are those of a connection, such as `column_top` or `slope`, and hold for every one that is tried.
    """
    for key in keys.keys() - {*ROW_KEYS}:
        raise unknown("key", key, ROW_KEYS)
    wanted = read_wanted(search, least_stiffness, rotation_capacity, full_strength)
    plan = load_plan(config, needs_connections=wanted is None)
    given = {"beam": beam, "column": column, "moment": moment, "shear": shear, "axial": axial, "hogging": hogging}
    given |= {"beam_grade": beam_grade, "column_grade": column_grade, "configuration": configuration}
    given |= {"other_moment": other_moment, "column_axial": column_axial, "column_moment": column_moment}
    given |= {"sharp_end_moment": sharp_end_moment, **keys}
    how = (sheet, encoding, headings, units, ignore, compression, forces, forces_sheet, far_end)
    reading = dict(zip(READING_KEYS, how, strict=True))
    if schedule is None:
        refuse_reading_keys(reading)
        return for_one_joint(plan, given, wanted)[0]
    return work_schedule(plan, request_for(schedule, hogging, reading), schedule_defaults(given), wanted).frame()
