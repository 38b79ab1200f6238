"""A joint's moment-rotation curves as a chart."""

from typing import Any

from ...joint.moment_rotation import BeamLine, Rotation
from ..formats.charts import Series, chart


def rotation_chart(rotation: Rotation, line: BeamLine | None = None) -> dict[str, Any]:
    """The figure, with the values that a page prints under it."""
    design = rotation.design_rotation
    reach = 1.15 * max(design, rotation.yield_rotation, line.free_rotation_mrad / 1e3 if line else 0)
    angles = rotation.rotations(reach)
    series = [
        Series(name, list(zip(1e3 * angles, curve(angles), strict=True)))
        for name, curve in (("EN 1993-1-8 6.3.1", rotation.eurocode), ("Power law", rotation.power_law))
    ]
    series.append(Series("Design rotation", [(1e3 * design, rotation.power_law(design))], "ring"))
    if line:
        series.append(Series("Beam line", [(0, line.fixed_end_moment_kNm), (line.free_rotation_mrad, 0)]))
        series.append(Series("Where they meet", [(line.rotation_mrad, line.moment_kNm)], "dot"))
    top = 1.05 * max(rotation.ultimate, line.fixed_end_moment_kNm if line else 0)
    svg = chart("Moment against rotation", "Rotation, mrad", "Moment, kNm", series, (0, 1e3 * reach), (0, top))
    return {"svg": svg, "rotation": rotation, "line": line}
