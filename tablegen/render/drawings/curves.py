"""A joint's moment-rotation curves as a chart."""

import numpy as np

from ...joint.moment_rotation import BeamLine, Rotation
from ..formats.charts import Series, chart
from ..formats.words import wording


def rotation_chart(rotation: Rotation, line: BeamLine | None = None) -> dict[str, str | Rotation | BeamLine | None]:
    """The chart as SVG, with the values that a page prints under it."""
    words = wording()["rotation_chart"]
    design = rotation.design_rotation
    reach = 1.15 * max(design, rotation.yield_rotation, line.free_rotation_mrad / 1e3 if line else 0)
    angles = rotation.rotations(reach)
    series = [
        Series(name, list(zip(1e3 * angles, np.asarray(curve(angles)), strict=True)))
        for name, curve in ((words["eurocode"], rotation.eurocode), (words["power_law"], rotation.power_law))
    ]
    series.append(Series(words["design"], [(1e3 * design, float(rotation.power_law(design)))], "ring"))
    if line:
        series.append(Series(words["beam_line"], [(0, line.fixed_end_moment_kNm), (line.free_rotation_mrad, 0)]))
        series.append(Series(words["meeting"], [(line.rotation_mrad, line.moment_kNm)], "dot"))
    top = 1.05 * max(rotation.ultimate, line.fixed_end_moment_kNm if line else 0)
    svg = chart(words["title"], words["rotation"], words["moment"], series, (0, 1e3 * reach), (0, top))
    return {"svg": svg, "rotation": rotation, "line": line}
