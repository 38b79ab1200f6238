"""The drawing and chart of a moment-rotation report."""

from typing import Any

from ...design.result import Result
from ..drawings.curves import rotation_chart
from ..drawings.joint import joint_drawing


def context(result: Result) -> dict[str, Any]:
    joint, rotation, line = result.details
    return {
        "chart": rotation_chart(rotation, line),
        "drawing": joint_drawing(joint.fabricated),
    }
