"""A joint's rows with no limit from the beam's own flange and web. In capacity design those are meant to yield."""

from collections.abc import Sequence

from .assessment import Assessment, compression_limit
from .rows import Component, Limit, Rows, moment, share_out


def rows_without_beam(joint: Assessment, further: Sequence[Limit] = ()) -> Rows:
    """The rows' forces, under every other limit, and any `further` ones on their sum (EN 1993-1-8 6.2.7.2)."""
    tension = [limit for limit in joint.tension if limit.component != Component.BEAM_WEB]
    compression = [*(limit for limit in joint.compression if limit.component != Component.BEAM_FLANGE), *further]
    triangle = joint.method.triangle(joint.end, joint.face, joint.ft)
    return share_out(len(joint.rows.forces), tension, triangle, compression, compression_limit(compression))


def moment_without_beam(joint: Assessment) -> float:
    """The moment that those rows give one joint, Nmm."""
    return float(moment(rows_without_beam(joint).forces, joint.end.lever_arms))
