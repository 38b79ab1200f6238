"""The elevations and sway chart of the frames' reports."""

from typing import Any

from ...design.result import Result
from ...design.wind.results import Checked
from ..drawings.frame import frame_drawing
from ..formats.charts import Series, chart


def predesign_context(result: Result) -> dict[str, Any]:
    config, columns = result.config, result.details
    heights, beams = [config.storey_height] * config.storeys, [result.answer["beam"]] * config.storeys
    return {"drawing": frame_drawing(config.bays, config.span, heights, beams, columns, columns)}


def _sway_chart(checked: Checked) -> str:
    levels = [0, *checked.frame.heights.cumsum()]
    names = {
        "limit_mm": "Limit",
        "amplified_mm": "Wood, amplified",
        "elastic_with_joints_mm": "Elastic, with the joints",
        "half_stiffness_mm": "Joints half as stiff",
        "rigid_mm": "Wood, rigid",
    }
    sway = checked.sway.cumsum()
    series = [
        Series(label, list(zip([0, *sway[name]], levels, strict=True))) for name, label in names.items() if name in sway
    ]
    reach = max(item.points[-1][0] for item in series)
    return chart("Sway against height", "Sway, mm", "Height, m", series, (0, reach), (0, levels[-1]), 220)


def wind_context(result: Result) -> dict[str, Any]:
    checked: Checked = result.details
    frame = checked.frame
    beams, outer, inner = (list(names) for names in checked.choice.of("name"))
    return {
        "plan": checked.plan,
        "drawing": frame_drawing(frame.bays, frame.span, frame.heights, beams, outer, inner, frame.wind),
        "sway_chart": _sway_chart(checked),
    }
