"""What a connection keeps at the roof, where its column is cut level with the end plate."""

from dataclasses import replace

import numpy as np

from ..arrays import Quantity
from ..methods.assessment import quietly
from ..methods.geometry import web_stress
from ..methods.welded import as_welded
from ..parts.connection import Connection, Legs
from .plan import Entry, Plan
from .sweep import grid_of

_THINNEST_CAP = 10.0


def has_roof(plan: Plan, entry: Entry) -> bool:
    """Whether the book gives that entry's figures at the top of a column too."""
    framing = entry.connection.framing
    return plan.method.name == "en1993" and bool(entry.columns) and framing.square and not framing.at_top


def cut_level(c: Connection) -> Connection:
    """The connection on a column that ends level with the top of its plate."""
    return replace(c, framing=replace(c.framing, column_top=c.top_overhang))


def cap_thickness(c: Connection) -> float:
    """That of the end plate, so that one size of plate serves both."""
    return min(max(float(c.plate_thickness), _THINNEST_CAP), 100.0)


@quietly
def roof_factors(plan: Plan, entry: Entry, printed: Quantity, sagging: Quantity, legs: Legs) -> dict[str, Quantity]:
    """The figures for a joint at the top of a column.

    For each joint, its moment there over `printed`, and its sagging moment over the beam side's `sagging`.

    A factor is nought where the roof joint cannot be made with the beam side's `legs`, or would lose shear.
    """
    c = entry.connection
    figures: dict[str, Quantity] = {}
    cut = cut_level(c)
    capped = replace(cut, strengthening=replace(c.strengthening, cap_plate=cap_thickness(c)))
    shear = plan.method.vertical_shear(*grid_of(plan, entry))
    for prefix, at_top in (("roof", cut), ("capped", capped)):
        joint = as_welded(plan.method, *grid_of(plan, replace(entry, connection=at_top)), legs)
        reverse = joint.mirrored(legs)
        sound = ~joint.refused & ~joint.legs.exceed(legs) & (joint.shear >= shear - 1)
        figures[f"{prefix}_factor"] = np.where(sound, np.minimum(joint.moment / printed, 1), 0)
        sound = sound & ~reverse.legs.mirrored().exceed(legs)
        figures[f"{prefix}_reverse_factor"] = np.where(sound, np.minimum(reverse.moment / sagging, 1), 0)
    column = plan.grid(entry).column_members
    at_yield = np.minimum(column.fy / web_stress(column, 0, 1), plan.method.plastic_moment(column))
    return figures | {"cap_plate_mm": np.float64(cap_thickness(c)), "column_yield_moment_kNm": at_yield / 1e6}
