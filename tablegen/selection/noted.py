"""Titles and remarks in a schedule that would change its answers, were they read."""

import re
from collections.abc import Mapping, Sequence

from ..errors import InputError, quoted
from ..inputs.schedules.accounting import OTHER_GRADES
from ..inputs.schedules.rows import Schedule
from ..joint.case import Case
from ..parts.steel import nominal_yield
from ..tables.plan import Plan

_REVERSES = re.compile(r"(?<!non-)(?<!no )\brevers(ible|ing) moment|moments? (are |is |may )?revers", re.IGNORECASE)
_AT_TOP = re.compile(r"top of (the )?col|col\w* (top|ends|stops)", re.IGNORECASE)
_TWO_BEAMS = re.compile(r"beams? (on |to )?(both|each) (side|flange)", re.IGNORECASE)


def _noted_strengths(notes: Sequence[str]) -> list[int]:
    """The yield strength of each grade of steel that the notes mention, N/mm²."""
    text = "\n".join(notes)
    noted = list(map(int, re.findall(r"\bS ?(235|275|355|420)", text)))
    return noted + [fy for name, fy in OTHER_GRADES.items() if re.search(rf"\b({name})\b", text)]


def refuse_weaker_steel(plan: Plan, schedule: Schedule, defaults: Mapping[str, str]) -> None:
    """A title such as "All steel S275" must not be passed over for the book's stronger grade."""
    weakest = min(_noted_strengths(schedule.notes), default=None)
    in_doubt = {
        key: grade
        for key, grade in (("beam_grade", plan.beam_grade), ("column_grade", plan.default_grade))
        if weakest and weakest < nominal_yield(grade) and key not in defaults
        if not any(line.text[key] or line.text["grade"] for line in schedule.rows)
    }
    if in_doubt:
        options = " and ".join(f"--{key.replace('_', '-')}" for key in in_doubt)
        grades = " and ".join(dict.fromkeys(in_doubt.values()))
        raise InputError(
            f"the schedule mentions S{weakest} or its like, and the book has {grades}; say which with {options}"
        )


def heed_notes(schedule: Schedule, cases: Sequence[Case], changes: Sequence[Mapping[str, object]]) -> None:
    """Stop or warn where a note tells of a reversing moment, a column's top or a far beam, and no joint has one."""

    def noted(pattern: re.Pattern[str]) -> str:
        return next((quoted(text) for text in schedule.notes if pattern.search(text)), "")

    directions = {direction for case in cases if case.load for direction in case.load.directions}
    if len(directions) == 1 and (note := noted(_REVERSES)):
        raise InputError(f"the schedule says {note}; give --hogging reversing, or write ± before each moment that does")
    if (note := noted(_AT_TOP)) and not any("column_top" in keys for keys in changes):
        schedule.reading.warn(f"the schedule says {note}, but no row has a column_top, so every column runs on")
    if (note := noted(_TWO_BEAMS)) and not any(
        line.text["opposite"] or line.text["configuration"] for line in schedule.rows
    ):
        schedule.reading.warn(f"the schedule says {note}; pair those joints in a column headed opposite")
