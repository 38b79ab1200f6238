"""The arguments of `select` and `standardise`: which are for a schedule, and which for the search."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..inputs.schedules.read import ScheduleRequest
from ..inputs.spreadsheets.tables import Hints
from ..inputs.values import flag, number
from ..joint.stiffness_class import read_span
from .book_terms import ROW_KEYS
from .trials import Wanted

READING_KEYS = ("sheet", "encoding", "headings", "units", "ignore", "compression", "forces", "forces_sheet", "far_end")
SEARCH_KEYS = ("search", "least_stiffness", "rotation_capacity", "full_strength")


def schedule_defaults(given: Mapping[str, Any]) -> dict[str, str]:
    """Of one joint's options, those that can hold for a whole schedule. The rest are refused."""
    stated = {key: value for key, value in given.items() if value is not None and key != "hogging"}
    if not flag("rigid", stated.get("rigid", False)):
        stated.pop("rigid", None)
    read_span(stated.get("frame") and 1, stated.get("frame"), stated.get("rigid"))  # so that a fault stops the run
    if clashing := [
        key for key in stated if key not in ("beam_grade", "column_grade", "configuration", "frame", "rigid", *ROW_KEYS)
    ]:
        raise InputError(f"with a schedule, {', '.join(clashing)} must be a column of it")
    return {
        key: "/".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        for key, value in stated.items()
    }


def refuse_reading_keys(reading: Mapping[str, Any]) -> None:
    """Refuse options for reading a schedule, where there is none."""
    if unused := [key for key, value in reading.items() if value]:
        raise InputError(f"{', '.join(unused)}: for reading a schedule, and none was given")


def request_for(schedule: str | Path, hogging: str | None, reading: Mapping[str, Any]) -> ScheduleRequest:
    """A schedule, with the user's options for reading it."""
    ignore, forces = reading["ignore"] or (), reading["forces"]
    names = [ignore] if isinstance(ignore, str) else list(ignore)
    hints = Hints(reading["sheet"], reading["encoding"], reading["headings"] or {}, reading["units"] or {}, names)
    return ScheduleRequest(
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
    """What the search must give besides strength; None if there is to be no search."""
    stiffness = None if least_stiffness is None else number("least_stiffness", least_stiffness, 1, 1e9, "kNm/rad")
    wanted = Wanted(stiffness, flag("rotation_capacity", rotation_capacity), flag("full_strength", full_strength))
    if flag("search", search):
        return wanted
    if wanted:
        raise InputError("least_stiffness, rotation_capacity and full_strength need the search (--search)")
    return None
