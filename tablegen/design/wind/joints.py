"""Standard connections for a wind-moment frame's major-axis joints, with the wind from either side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Index, Mask
from ...errors import InputError
from ...joint.demands import Demands
from ...joint.rating import Rating, rate
from ...methods.welds import UNBRACED
from ...parts.connection import Connection
from ...parts.effort import preference
from ...parts.members import members
from ...parts.sections import Section
from ...tables.plan import Plan
from ..book_and_fields import offered, suits_a_frame
from .frame import WindFrame

POSITIONS = ("outer", "inner")
# Under wind both beams turn an inner joint the same way.
_BETAS = np.array([1.0, 2.0])
NONE, STRONG, DUCTILE = 0, 1, 2


@dataclass(frozen=True)
class FrameJoints:
    """Every candidate connection, rated on every joint of a frame.

    Ratings are flat; the other arrays are (position, floor, beam, column).
    """

    connections: list[Connection]
    labels: list[str]
    ratings: list[Rating]
    quality: Index  # the best that any candidate reaches: NONE, STRONG, or DUCTILE as well
    best: Index  # the lightest candidate that reaches it; where none works, the nearest
    listed: Mask  # the book has any plate for the beam


def _candidates(plan: Plan, beams: Sequence[Section]) -> dict[Connection, tuple[str, Mask]]:
    """The book's connections and their reversible twins, each with its label and the beams that it is for."""
    found: dict[Connection, tuple[str, Mask]] = {}
    for entry in filter(suits_a_frame, plan.entries):
        c = entry.connection
        listed = np.array([offered(plan, entry, beam) for beam in beams])
        if found and not listed.any():
            continue  # the first is kept even so, that there may be one to rate
        named = [(c, entry.label)]
        if c.tension_rows > 1 and not c.reversible:
            twin = replace(c, reversible=True, shear_rows=1, compression_weld=c.flange_weld)
            named.append((twin, f"{entry.label} reversible"))
        for connection, label in named:
            if connection in found:
                first_label, listed_before = found[connection]
                found[connection] = first_label, listed | listed_before
            else:
                found[connection] = label, listed
    if not found:
        raise InputError("book: it has no square beam-to-column connection, and a frame needs them")
    return found


def rate_joints(
    frame: WindFrame, plan: Plan, beams: Sequence[Section], columns: Sequence[Section], grade: str
) -> FrameJoints:
    """Rate the book's connections at each floor, for each beam on each column, as an outer and an inner joint.

    Each joint takes its greatest sway moment, both ways, together with its greatest shear.
    """
    shape = (len(POSITIONS), frame.storeys, len(beams), len(columns))
    position, floor, beam, column = np.indices(shape).reshape(4, -1)
    strengths = plan.method.strengths
    every_joint = np.ones(floor.size, bool)
    demands = Demands(
        members(beams, [grade] * len(beams), strengths)[beam],
        members(columns, [grade] * len(columns), strengths)[column],
        _BETAS[position],
        1e6 * frame.lateral.beam_moment.max(axis=0)[floor],
        1e3 * frame.end_shear.max(axis=0)[floor],
        np.zeros(floor.size),
        hogs=every_joint,
        sags=every_joint,
    )
    candidates = _candidates(plan, beams)
    ratings = [rate(plan.method, c, demands, UNBRACED) for c in candidates]
    listed = np.array([suits[beam] for _, suits in candidates.values()])
    quality = listed * np.array([rating.works * (STRONG + rating.ductile) for rating in ratings])
    weight = np.array([preference(c, demands.beam.h) for c in candidates])
    nearness = np.where(listed, np.minimum([rating.utilisation for rating in ratings], 1e12), np.inf)
    top = quality.max(axis=0)
    best = np.where(top > NONE, np.where(quality == top, weight, np.inf), nearness).argmin(axis=0)
    labels = [label for label, _ in candidates.values()]
    return FrameJoints(
        list(candidates),
        labels,
        ratings,
        top.reshape(shape),
        best.reshape(shape),
        np.asarray(listed.any(axis=0)).reshape(shape),
    )
