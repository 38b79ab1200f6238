"""All the frames of one book."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from ..parts.designation import full_name
from .choices import Choices, choices_of
from .plan import Plan
from .schemes import Scheme, schemes_of
from .sides import sides
from .sweep import joints


@dataclass(frozen=True)
class Frames:
    """All the figures of a book, as data frames."""

    plan: Plan
    joints: pd.DataFrame
    beam_side: pd.DataFrame
    column_side: pd.DataFrame
    connections: pd.DataFrame
    printed: tuple[pd.DataFrame, ...]  # for each connection, its joints as the pages give them
    choices: list[Choices]
    schemes: list[Scheme]


def _stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The frames as one, with the columns in the order of the connection that has the most rows."""
    if not frames:
        return pd.DataFrame(columns=["connection", "column", "column_grade", "configuration"])
    widest = sorted(frames, key=lambda frame: -frame.columns.str.match(r"F\d").sum())
    return pd.concat(frames, ignore_index=True)[list(dict.fromkeys(name for frame in widest for name in frame.columns))]


def _connections(plan: Plan) -> pd.DataFrame:
    lengths = "plate_width plate_thickness gauge first_row pitch extension_row extension_edge projection"
    welds = "flange_weld web_weld compression_weld"
    return pd.DataFrame(
        {
            "connection": entry.label,
            "full_name": full_name(c),
            "tension_rows": c.tension_rows,
            "shear_rows": c.lower_rows,
            "bolt": c.bolt.name,
            "bolt_class": c.bolt.grade,
            "plate_grade": c.plate_grade,
            **{f"{key}_mm": getattr(c, key) for key in f"{lengths} {welds}".split() if c.extended or "ext" not in key},
        }
        for entry in plan.entries
        for c in [entry.connection]
    )


def frames_of(plan: Plan) -> Frames:
    """Work out all the figures of a book."""
    beam_sides, column_sides, printed = zip(*(sides(plan, entry) for entry in plan.entries), strict=True)
    both = _stacked(beam_sides), _stacked([side for side in column_sides if side is not None])
    choices = choices_of(plan)
    return Frames(plan, joints(plan), *both, _connections(plan), printed, choices, schemes_of(plan))
