"""The elevation of a regular frame, with its sections and wind."""

from collections.abc import Sequence
from itertools import accumulate

from ..formats.svg import Canvas
from ..formats.words import wording

_LEFT = 110
_WIDTH = 520
_STOREY = 46


def frame_drawing(
    bays: int,
    span: float,
    heights: Sequence[float],
    beams: Sequence[str],
    outer: Sequence[str],
    inner: Sequence[str],
    forces: Sequence[float] = (),
) -> str:
    """The frame's elevation as SVG.

    Lists run from the ground up; sizes are in m and forces in kN. It is a diagram, and not to scale.
    """
    storey = min(_STOREY, 760 / len(heights))
    canvas = Canvas(704, round(storey * len(heights) + 62), wording()["drawing"]["frame"])
    drawn = min(bays, 4)
    xs = [_LEFT + _WIDTH * index / drawn for index in range(drawn + 1)]
    ys = [canvas.height - 42 - storey * level for level in range(len(heights) + 1)]
    for x in xs:
        canvas.path([(x, ys[0]), (x, ys[-1])], 1.8)
        canvas.box(x - 9, ys[0], x + 9, ys[0] + 3, "#111")
    for level, height in enumerate(accumulate(heights), 1):
        y = ys[level]
        canvas.path([(xs[0], y), (xs[-1], y)], 1.4)
        canvas.text((xs[-2] + xs[-1]) / 2, y - 7, beams[level - 1], font=10)
        canvas.text(xs[0] + 5, y + storey * 0.4, outer[level - 1], "start", font=10)
        if bays > 1:
            canvas.text(xs[1] + 5, y + storey * 0.4, inner[level - 1], "start", font=10)
        canvas.text(xs[-1] + 8, y, f"+{height:g} m", "start")
        if len(forces):
            canvas.arrow((_LEFT - 44, y), (_LEFT - 3, y))
            canvas.text(_LEFT - 48, y, f"{forces[level - 1]:.1f} kN", "end")
    shown = "" if drawn == bays else wording()["drawing"]["bays_drawn"].format(count=drawn)
    canvas.width_chain(ys[0] + 18, [xs[0], xs[-1]], [ys[0] + 6] * 2, [f"{bays} × {span:g} m{shown}"])
    return canvas.svg()
