"""Line and scatter charts that read in black and white."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .svg import INK, Canvas, Point

_DASHES = ("", "7 3", "2 2", "9 3 2 3", "4 4", "1 3")
_GRID = "#bbb"
_LEFT = 56
_RIGHT = 190
_TOP = 10
_BOTTOM = 38


@dataclass(frozen=True)
class Series:
    """One line or set of points on a chart, with its label in the key."""

    label: str
    points: Sequence[Point]
    marker: str = ""  # "ring" or "dot" for separate points; empty for a line


def _ticks(low: float, high: float) -> list[float]:
    """About six round values that span the range."""
    rough = max(high - low, 1e-9) / 6
    magnitude = 10 ** math.floor(math.log10(rough))
    step = next(factor * magnitude for factor in (1, 2, 2.5, 5, 10) if factor * magnitude >= rough)
    first = math.floor(low / step + 1e-9)
    return [count * step for count in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def _sample(canvas: Canvas, series: Series, points: Sequence[Point], dash: str) -> None:
    """Draw those points in the series' style."""
    if not series.marker:
        canvas.path(points, 1.2, dash)
        return
    radius, fill = (3.6, INK) if series.marker == "dot" else (2.3, "#fff")
    for x, y in points:
        canvas.circle(x, y, radius, fill)


def chart(
    title: str, x_title: str, y_title: str, series: Sequence[Series], x_range: Point, y_range: Point, height: int = 270
) -> str:
    """The series as an SVG chart, with its key. Points outside the ranges are left out."""
    canvas = Canvas(704, height, title)
    xs, ys = _ticks(*x_range), _ticks(*y_range)
    right, bottom = canvas.width - _RIGHT, height - _BOTTOM

    def place(x: float, y: float) -> Point:
        across, up = (x - xs[0]) / (xs[-1] - xs[0]), (y - ys[0]) / (ys[-1] - ys[0])
        return _LEFT + across * (right - _LEFT), bottom - up * (bottom - _TOP)

    for x in xs:
        canvas.path([place(x, ys[0]), place(x, ys[-1])], 0.25, colour=_GRID)
        canvas.text(place(x, 0)[0], bottom + 10, f"{x:g}")
    for y in ys:
        canvas.path([place(xs[0], y), place(xs[-1], y)], 0.25, colour=_GRID)
        canvas.text(_LEFT - 5, place(0, y)[1], f"{y:g}", "end")
    canvas.box(_LEFT, _TOP, right, bottom, "none")
    canvas.text((_LEFT + right) / 2, bottom + 26, x_title)
    canvas.text(10, (_TOP + bottom) / 2, y_title, upright=False)
    lines = 0
    for index, item in enumerate(series):
        dash = _DASHES[lines % len(_DASHES)]
        key = _TOP + 10 + 17 * index
        if not item.marker:
            lines += 1
        inside = [place(x, y) for x, y in item.points if xs[0] <= x <= xs[-1] and ys[0] <= y <= ys[-1]]
        if inside:
            _sample(canvas, item, inside, dash)
        _sample(canvas, item, [(right + 25, key)] if item.marker else [(right + 12, key), (right + 38, key)], dash)
        canvas.text(right + 44, key, item.label, "start")
    return canvas.svg()
