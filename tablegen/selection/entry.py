"""Choosing connections from a book, for one joint or for a schedule of them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..inputs.schedule import Request
from ..inputs.spreadsheet import Hints
from ..tables.plan import load_plan
from .one_joint import joint_case, options_for
from .verdicts import work_schedule


def schedule_defaults(given: Mapping[str, Any]) -> dict[str, str]:
    """Of one joint's options, those that can hold for a whole schedule. The rest are refused."""
    stated = {key: value for key, value in given.items() if value is not None and key != "hogging"}
    if clashing := [key for key in stated if key not in ("beam_grade", "column_grade", "configuration")]:
        raise InputError(f"with a schedule, {', '.join(clashing)} must be a column of it")
    return {key: str(value) for key, value in stated.items()}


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
    headings: Mapping[str, str | Sequence[str]] | None = None,
    units: Mapping[str, str] | None = None,
    ignore: str | Sequence[str] | None = None,
    compression: str | None = None,
    forces: str | Path | None = None,
    forces_sheet: str | None = None,
    far_end: str | None = None,
) -> pd.DataFrame:
    """Choose from the connections of a book's config.

    For a beam, column, moment (kNm) and shear (kN): those that work, lightest first. If none does
    the frame is empty, and `attrs["advice"]` says why and what would cure it.
    For a schedule: each of its rows with a verdict; `attrs` has "columns_read" and "warnings".
    """
    plan = load_plan(config)
    given = {"beam": beam, "column": column, "moment": moment, "shear": shear, "axial": axial, "hogging": hogging}
    given |= {"beam_grade": beam_grade, "column_grade": column_grade, "configuration": configuration}
    given |= {"other_moment": other_moment, "column_axial": column_axial, "column_moment": column_moment}
    reading: dict[str, Any] = {
        "sheet": sheet,
        "encoding": encoding,
        "headings": headings,
        "units": units,
        "ignore": ignore,
    }
    reading |= {"compression": compression, "forces": forces, "forces_sheet": forces_sheet, "far_end": far_end}
    if schedule is None:
        refuse_reading_keys(reading)
        return options_for(plan, joint_case(plan, given))
    return work_schedule(plan, request_for(schedule, hogging, reading), schedule_defaults(given)).frame()
