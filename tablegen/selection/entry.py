"""Choosing connections from a book, or from stock, for one joint or for a schedule of them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import unknown
from ..tables.config import load_plan
from .arguments import READING_KEYS, read_wanted, refuse_reading_keys, request_for, schedule_defaults
from .book_terms import ROW_KEYS
from .one_joint import AS_MADE, FIGURES, options_for
from .verdicts import work_schedule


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
        options = options_for(plan, given, wanted)
        frame = pd.DataFrame(options.rows, columns=[*FIGURES, *AS_MADE, *["kind"] * (wanted is not None)])
        frame.attrs = options.remarks
        return frame
    return work_schedule(plan, request_for(schedule, hogging, reading), schedule_defaults(given), wanted).frame()
