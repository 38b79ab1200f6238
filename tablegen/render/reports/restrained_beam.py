"""The drawing and chart of a moment-rotation report."""

from typing import Any

from ...design.restrained_beam import MomentRotationDetails
from ...design.result import DesignResult
from ..drawings.curves import rotation_chart
from ..drawings.joint import joint_drawing


def context(result: DesignResult) -> dict[str, Any]:
    """What the `moment-rotation` template needs: the joint's drawing, and its curves with the beam line."""
    details = result.details
    assert isinstance(details, MomentRotationDetails)
    return {
        "chart": rotation_chart(details.rotation, details.line),
        "drawing": joint_drawing(details.fabricated),
    }
