"""Choosing connections from a book, or from stock, for one joint or for a schedule of them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import unknown
from ..tables.config import load_plan
from .arguments import READING_KEYS, read_wanted, refuse_reading_keys, request_for, schedule_defaults
from .book_terms import ROW_KEYS
from .one_joint import AS_MADE, FIGURES, STIFFNESS, options_for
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
    other_beam: str | None = None,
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
    span: float | None = None,
    frame: str | None = None,
    rigid: bool = False,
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

    Give either a `schedule`, or one joint's `beam`, `column`, `moment` and `shear`. Forces are factored.
    Each argument is None or False by default.

    Args:
        config: A TOML file, or the name of a shipped one such as "ub-en1993".
        schedule: A CSV or XLSX file of joints and their loads.
        beam: One of the book's beams; with `search`, any section.
        column: Any section. A splice or an apex has none.
        moment: At the plate, kNm. Positive is hogging, or at an apex sagging, unless `hogging` is given.
        shear: In the beam, kN.
        axial: In the beam, kN, compression positive.
        other_moment: From the beam on the column's far flange, kNm, signed like `moment`.
        other_beam: That beam's section, with its top level with this beam's. By default it is of like depth.
        column_axial: In the column, kN, compression positive.
        column_moment: In the column at the joint, kNm.
        sharp_end_moment: In the beam at the sharp end of its haunch, kNm.
        beam_grade: The book's by default. With a schedule, it is for the rows that give none.
        column_grade: Likewise; the book's default grade by default.
        configuration: Likewise: "one-sided" (the default), "two-sided", or "beta=0.5" and the like.
        hogging: The sign of a hogging moment, "positive" or "negative"; or "always", or "reversing".
        search: Design each connection from the config's [stock].
        least_stiffness: With `search`, the least initial stiffness, kNm/rad.
        rotation_capacity: With `search`, enough for plastic design in a braced frame.
        full_strength: With `search`, at least the beam's plastic moment.
        span: Of one joint's beam, m. A schedule has a column for it.
        frame: "braced" or "unbraced". With the span, it gives each joint's class by stiffness.
        rigid: With `frame`, a joint works only if it is rigid.
        sheet: The sheet of a workbook that holds the schedule. By default it is found.
        encoding: Of a CSV file that is neither Unicode nor Windows-1252.
        headings: The heading or letter of a column, by what it holds, as {"moment": "D"}.
        units: The unit of a load whose column states none, as {"moment": "kip-ft"}; kN and kNm by default.
        ignore: The headings or letters of columns to pass over.
        compression: The sign of compression in the schedule, "positive" or "negative".
        forces: An analysis program's table of member forces. The schedule then lists the members' ends.
        forces_sheet: The sheet of that workbook that holds them.
        far_end: "same" or "opposite": whether the signs of hogging and compression hold at a member's far end.
        **keys: Keys of a connection, such as `column_top` in mm or `slope` in degrees, for every one that is tried.

    Returns:
        For one joint, the connections that work, lightest first. If none does the frame is empty, and
        `attrs["advice"]` says why. For a schedule, each of its rows with a verdict; `attrs` has "columns_read"
        and "warnings".

    Raises:
        InputError: For bad input. A bad row of a schedule is a verdict, and no error.
    """
    for key in keys.keys() - {*ROW_KEYS}:
        raise unknown("key", key, ROW_KEYS)
    wanted = read_wanted(search, least_stiffness, rotation_capacity, full_strength)
    plan = load_plan(config, needs_connections=wanted is None)
    given = {"beam": beam, "column": column, "moment": moment, "shear": shear, "axial": axial, "hogging": hogging}
    given |= {"beam_grade": beam_grade, "column_grade": column_grade, "configuration": configuration}
    given |= {"other_moment": other_moment, "column_axial": column_axial, "column_moment": column_moment}
    given |= {"sharp_end_moment": sharp_end_moment, "other_beam": other_beam, **keys}
    given |= {"span": span, "frame": frame, "rigid": rigid}
    how = (sheet, encoding, headings, units, ignore, compression, forces, forces_sheet, far_end)
    reading = dict(zip(READING_KEYS, how, strict=True))
    if schedule is None:
        refuse_reading_keys(reading)
        options = options_for(plan, given, wanted)
        found = pd.DataFrame(
            options.rows, columns=[*FIGURES, *AS_MADE, *([] if wanted is None else ["kind"]), *STIFFNESS]
        )
        found.attrs = options.remarks
        return found
    return work_schedule(plan, request_for(schedule, hogging, reading), schedule_defaults(given), wanted).frame()
