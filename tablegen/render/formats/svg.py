"""A small SVG canvas, with the marks of an engineering drawing."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from statistics import fmean

from markupsafe import escape

Point = tuple[float, float]
INK = "#111"
STEEL = "#e4e7ea"
PLATE = "#9aa3ab"
FAINT = "#777"
FONT = 10.5


def spread(wanted: Sequence[float], gap: float) -> list[float]:
    """Positions as near to the wanted ones as they can be, in order and at least `gap` apart."""
    order = sorted(range(len(wanted)), key=lambda index: wanted[index])
    clusters: list[list[float]] = []  # each holds its members' wanted positions, less their offsets
    for rank, index in enumerate(order):
        clusters.append([wanted[index] - rank * gap])
        while len(clusters) > 1 and fmean(clusters[-2]) > fmean(clusters[-1]):
            clusters[-2:] = [clusters[-2] + clusters[-1]]
    bases = [fmean(cluster) for cluster in clusters for _ in cluster]
    placed = {index: base + rank * gap for rank, (index, base) in enumerate(zip(order, bases, strict=True))}
    return [placed[index] for index in range(len(wanted))]


def size(value: float) -> str:
    """A dimension as text, to a tenth at most."""
    return f"{round(value, 1):g}"


class Canvas:
    """A drawing that is built up shape by shape. Coordinates are CSS pixels, with y downwards."""

    def __init__(self, width: int, height: int, title: str) -> None:
        self.width, self.height, self.title = width, height, title
        self._parts: list[str] = []
        self._lines: dict[str, int] = {}  # by pen, the part that holds its lines since the last solid shape

    def path(
        self, points: Sequence[Point], width: float = 0.6, dash: str = "", fill: str = "none", colour: str = INK
    ) -> None:
        """Draw a line through the points, or a polygon if it has a fill.

        Lines of one pen share an element, since WeasyPrint spends far longer on an element than on a line.
        """
        steps = " ".join([f"{x:.1f},{y:.1f}" for x, y in points])
        pen = f'fill="{fill}" stroke="{colour}" stroke-width="{width}"'
        if dash:
            pen += f' stroke-dasharray="{dash}"'
        if fill != "none":
            self._over_lines(f'<polygon points="{steps}" {pen}/>')
        elif pen in self._lines:
            self._parts[self._lines[pen]] = self._parts[self._lines[pen]].replace('"/>', f'M{steps}"/>')
        else:
            self._lines[pen] = len(self._parts)
            self._parts.append(f'<path {pen} d="M{steps}"/>')

    def _over_lines(self, part: str) -> None:
        """Add a part that covers the lines so far, so that later lines must start a new element."""
        self._parts.append(part)
        self._lines.clear()

    def box(self, x0: float, y0: float, x1: float, y1: float, fill: str = "#fff") -> None:
        """Draw a rectangle between two corners."""
        self.path([(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)], fill=fill)

    def circle(self, x: float, y: float, radius: float, fill: str = "#fff") -> None:
        """Draw a circle about (x, y)."""
        self._over_lines(
            f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" fill="{fill}" stroke="{INK}" stroke-width="0.7"/>'
        )

    def text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: str = "middle",
        upright: bool = True,
        font: float = FONT,
        role: str = "",
    ) -> None:
        """Write text centred on y; or, turned to read upwards, centred on x. A script finds it by its `role`."""
        turn = "" if upright else f' transform="rotate(-90 {x:.2f} {y:.2f})"'
        place = f'x="{x:.2f}" y="{y + 0.34 * font:.2f}" text-anchor="{anchor}" font-size="{font}"'
        place += f' data-role="{role}"' if role else ""
        self._parts.append(f"<text {place}{turn}>{escape(text)}</text>")

    def arrow(self, start: Point, end: Point) -> None:
        """Draw an arrow with its head at `end`."""
        angle = math.atan2(end[1] - start[1], end[0] - start[0])
        barbs = [(end[0] - 6 * math.cos(angle + turn), end[1] - 6 * math.sin(angle + turn)) for turn in (0.35, -0.35)]
        self.path([start, end], 0.9)
        self.path([end, *barbs], fill=INK)

    def weld(self, target: Point, knee: Point, weld: str, part: str = "", one_side: bool = False) -> None:
        """Draw the ISO 2553 symbol for fillets on one side or both, or for `butt` a bevel, to the right of `knee`."""
        x, y = knee
        angle = math.atan2(target[1] - y, target[0] - x)
        barbs = [(target[0] - 4 * math.cos(angle + t), target[1] - 4 * math.sin(angle + t)) for t in (0.3, -0.3)]
        self.path([target, knee, (x + 36, y)], 0.5)
        self.path([target, *barbs], 0.3, fill=INK)
        if weld == "butt":
            self.path([(x + 24, y - 9), (x + 24, y), (x + 32, y - 9)], 0.7)
        else:
            foot = y if one_side else y + 7
            self.path([(x + 23, foot), (x + 23, y - 7), (x + 30, y), (x + 23, foot)], 0.7)
        self.text(x + 21, y - 5.5, weld, "end", font=FONT - 1, role=part)

    @contextmanager
    def group(self, role: str) -> Iterator[None]:
        """Group whatever is drawn meanwhile, for a script to find by its `role`."""
        self._over_lines(f'<g data-role="{role}">')
        yield
        self._over_lines("</g>")

    def _tick(self, x: float, y: float) -> None:
        self.path([(x - 2, y + 2), (x + 2, y - 2)], 0.8)

    def _vertical(self, x: float, ys: Sequence[float], origins: Sequence[float]) -> None:
        self.path([(x, min(ys)), (x, max(ys))], 0.4)
        for y, origin in zip(ys, origins, strict=True):
            self.path([(origin, y), (x + math.copysign(3, x - origin), y)], 0.3, colour=FAINT)
            self._tick(x, y)

    def height_dimension(self, x: float, ys: Sequence[float], origins: Sequence[float], label: str) -> None:
        """One dimension, its label along the line. `origins` are where the witness lines start."""
        self._vertical(x, ys, origins)
        self.text(x + 8, fmean(ys), label, upright=False)

    def height_chain(
        self, x: float, ys: Sequence[float], origins: Sequence[float], labels: Sequence[str], font: float = FONT
    ) -> None:
        """A chain of dimensions. Labels that would touch move apart, on leaders."""
        self._vertical(x, ys, origins)
        middles = [(upper + lower) / 2 for upper, lower in pairwise(ys)]
        for middle, y, label in zip(middles, spread(middles, FONT), labels, strict=True):
            if abs(y - middle) > 1.5:
                self.path([(x + 1, middle), (x + 8, y)], 0.3)
            self.text(x + 9, y, label, "start", font=font)

    def width_chain(
        self, y: float, xs: Sequence[float], origins: Sequence[float], labels: Sequence[str], font: float = FONT
    ) -> None:
        """Draw a level chain of dimensions. `origins` are where the witness lines start."""
        self.path([(xs[0], y), (xs[-1], y)], 0.4)
        for x, origin in zip(xs, origins, strict=True):
            self.path([(x, origin), (x, y + 3)], 0.3, colour=FAINT)
            self._tick(x, y)
        middles = [(left + right) / 2 for left, right in pairwise(xs)]
        for x, label in zip(spread(middles, 0.5 * FONT * max(map(len, labels)) + 4), labels, strict=True):
            self.text(x, y + 8, label, font=font)

    def svg(self, **data: float) -> str:
        """The finished drawing. `data` tells a script where things are."""
        told = "".join(f' data-{name}="{value:.5g}"' for name, value in data.items())
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {self.height}" width="{self.width}" '
            f'height="{self.height}" role="img" aria-label="{escape(self.title)}"{told} '
            f'font-family="Source Sans 3, sans-serif" stroke-linejoin="round">{"".join(self._parts)}</svg>'
        )


def height_of_svg(svg: str) -> int:
    """The height of a canvas's drawing in pixels; nought for no drawing."""
    return int(svg.partition(' height="')[2].partition('"')[0] or 0)
