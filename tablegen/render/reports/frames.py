"""The elevations and sway chart of the frames' reports."""

from typing import Any

from ...design.predesign import PredesignDetails
from ...design.result import DesignResult
from ...design.wind.results import CheckedFrame
from ..drawings.frame import frame_drawing
from ..formats.charts import Series, chart
from ..formats.words import wording


def predesign_context(result: DesignResult) -> dict[str, Any]:
    """What the `predesign` template needs: the frame's elevation."""
    details = result.details
    assert isinstance(details, PredesignDetails)
    config, columns = details.config, details.columns
    heights = [config.storey_height] * config.storeys
    beams = [result.answer["beam"]] * config.storeys
    return {"drawing": frame_drawing(config.bays, config.span, heights, beams, columns, columns)}


def _sway_chart(checked: CheckedFrame) -> str:
    levels = [0, *checked.frame.heights.cumsum()]
    words = wording("design/reports.toml")["sway"]
    sway = checked.sway.cumsum()
    series = [
        Series(label, list(zip([0, *sway[name]], levels, strict=True)))
        for name, label in words["series"].items()
        if name in sway
    ]
    reach = max(item.points[-1][0] for item in series)
    return chart(words["title"], words["x_axis"], words["y_axis"], series, (0, reach), (0, levels[-1]), 220)


def wind_context(result: DesignResult) -> dict[str, Any]:
    """What the `wind-moment` template needs: the book's plan, the frame's elevation, and its sway chart."""
    checked = result.details
    assert isinstance(checked, CheckedFrame)
    frame = checked.frame
    beams = [beam.name for beam in checked.choice.beams]
    outer = [column.name for column in checked.choice.outer]
    inner = [column.name for column in checked.choice.inner]
    return {
        "plan": checked.plan,
        "drawing": frame_drawing(frame.bays, frame.span, list(frame.heights), beams, outer, inner, list(frame.wind)),
        "sway_chart": _sway_chart(checked),
    }
