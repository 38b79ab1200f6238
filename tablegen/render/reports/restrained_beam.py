"""The drawing and chart of a moment-rotation report."""

from typing import Any

import numpy as np

from ...design.restrained_beam import MomentRotationDetails
from ...design.result import DesignResult
from ...design.web_plate import WebPlate
from ..drawings.curves import rotation_chart
from ..drawings.joint import joint_drawing
from ..formats.charts import Series, chart
from ..formats.words import wording


def context(result: DesignResult) -> dict[str, Any]:
    """What the `moment-rotation` template needs: the joint's drawing, and its curves with the beam line."""
    details = result.details
    assert isinstance(details, MomentRotationDetails)
    return {
        "chart": rotation_chart(details.rotation, details.line),
        "drawing": joint_drawing(details.fabricated),
    }


def web_plate_context(result: DesignResult) -> dict[str, Any]:
    """What the `web-plate` template needs: the plate, and its curve with the beam line."""
    plate, line, words = result.details, result.answer["beam_line"], wording()["rotation_chart"]
    assert isinstance(plate, WebPlate)
    reach = 1.15 * max(line["free_rotation_mrad"], 1e3 * plate.line.corners[-1])
    last = min(reach / 1e3, plate.line.last_rotation)
    angles = np.append(plate.line.corners[plate.line.corners < last], last)
    top = 1.5 * plate.line.resistance
    # The beam line starts far above so weak a joint, and is drawn only where it is on the chart.
    fixed, free = line["fixed_end_moment_kNm"], line["free_rotation_mrad"]
    series = [
        Series(words["web_plate"], list(zip(1e3 * angles, plate.line.moment(angles), strict=True))),
        Series(words["beam_line"], [(free * max(1 - top / fixed, 0), min(top, fixed)), (free, 0)]),
        Series(words["meeting"], [(line["rotation_mrad"], line["moment_kNm"])], "dot"),
    ]
    return {
        "plate": plate,
        "chart": chart(words["title"], words["rotation"], words["moment"], series, (0, reach), (0, top)),
    }
