"""A column at its joint, for the shop: the holes in both flanges, and every fitting on the web between them."""

from collections.abc import Mapping, Sequence

from ...joint.as_fabricated import AsFabricated
from ...joint.shared_column import is_shared, row_levels
from ...parts.fitting import ON_COLUMN, Fitting
from ...parts.plate import Plate
from ...parts.strengthening import weld_size
from ..formats.svg import FAINT, FONT, PLATE, STEEL, Canvas, spread
from ..formats.words import wording
from .joint import View
from .plate import PALE, WIDTH

_HEIGHT, _MARGIN = 560, 44
_FLANGE_MIDDLES, _WEB_MIDDLE = (128, 576), 352  # of the three views
_FLANGE_WIDTH, _WEB_WIDTH = 104, 170
_RUN_ON = 60.0  # of column that is drawn past the last hole or fitting, mm
_STUB = 22  # of each beam, in pixels


def level_text(depth: float) -> str:
    """A level in whole millimetres from the top of the beam."""
    whole, words = round(depth), wording()["column_drawing"]
    return words["above" if whole < 0 else "below" if whole else "level"].format(size=abs(whole))


def extent_of(fitting: Fitting) -> tuple[float, float]:
    """The depths of the fitting's top and bottom below the top of the beam, mm."""
    if not fitting.line:
        return fitting.top, fitting.top + fitting.length
    return fitting.top, max(depth for _, depth in fitting.line) + fitting.thickness / 2


def on_column(sides: Sequence[AsFabricated]) -> list[tuple[int, Fitting]]:
    """Each of the column's fittings once, with the number of the side that it is listed by."""
    return [
        (number, fitting)
        for number, side in enumerate(sides)
        for fitting in side.fittings
        if fitting.on == ON_COLUMN and not (number and is_shared(fitting))
    ]


class _ColumnDrawing:
    """Three views to one scale, level with each other: a flange, the web, and the other flange."""

    def __init__(self, sides: Sequence[AsFabricated], title: str) -> None:
        column, column_top = sides[0].column, sides[0].connection.framing.column_top
        assert column
        self.sides, self.column, self.words = sides, column, wording()["column_drawing"]
        self.fittings, self.canvas = on_column(sides), Canvas(WIDTH, _HEIGHT, title)
        levels = [level for side in sides for level in (*row_levels(side), side.depth)]
        levels += [0, *(level for _, fitting in self.fittings for level in extent_of(fitting))]
        self.top, self.bottom = min(levels) - _RUN_ON, max(levels) + _RUN_ON
        self.shows_end = column_top is not None and float(column_top) < 500 - self.top
        if column_top is not None and self.shows_end:
            self.top = -float(column_top)
        highest = min(self.top, *levels)
        self.scale = min(
            (_HEIGHT - 2 * _MARGIN) / (self.bottom - highest), _FLANGE_WIDTH / column.b, _WEB_WIDTH / column.h
        )
        self.datum = _MARGIN - highest * self.scale
        self.canvas.height = round(self.datum + self.bottom * self.scale + _MARGIN)

    def view(self, x: float, side: int = 1) -> View:
        """A view whose origin is at that x, level with the top of the beams."""
        return View(self.canvas, self.sides[0], self.scale, (x, self.datum), side)

    def _ends(self, view: View, left: float, right: float) -> None:
        view.break_line((left, self.bottom), (right, self.bottom))
        if self.shows_end:
            self.canvas.path([view.at(left, self.top), view.at(right, self.top)], 1)
        else:
            view.break_line((left, self.top), (right, self.top))

    def _levels(self, x: float, levels: Sequence[float], outwards: int) -> None:
        """Label those levels, running out from x."""
        ys = [self.datum + level * self.scale for level in levels]
        for level, y, at in zip(levels, ys, spread(ys, FONT + 1), strict=True):
            self.canvas.path([(x, y), (x + 8 * outwards, y), (x + 13 * outwards, at)], 0.3)
            self.canvas.text(x + 15 * outwards, at, level_text(level), "start" if outwards > 0 else "end")

    def flange(self, number: int) -> None:
        """Draw one flange, seen from its beam, with its holes."""
        middle, half, outwards = _FLANGE_MIDDLES[number], self.column.b / 2, 1 if number else -1
        view, letter = self.view(middle), "AB"[number]
        for edge in (-half, half):
            self.canvas.path([view.at(edge, self.top), view.at(edge, self.bottom)], 0.8)
        self._ends(view, -half, half)
        self.canvas.text(middle, 12, self.words["flange"].format(letter=letter))
        if number == len(self.sides):
            self.canvas.text(middle, 26, self.words["no_holes"])
            return
        side = self.sides[number]
        gauge, rows = float(side.connection.gauge), row_levels(side)
        self.canvas.text(middle, 26, self.words["holes"].format(count=2 * len(rows), hole=side.plate.hole))
        for row in rows:
            for across in (-gauge / 2, gauge / 2):
                self.canvas.circle(*view.at(across, row), side.plate.hole * self.scale / 2)
        end = [self.top] if self.shows_end else []
        self._levels(view.at(outwards * half, 0)[0], sorted({*end, 0.0, *rows}), outwards)
        xs, foot = [view.at(across, 0)[0] for across in (-gauge / 2, gauge / 2)], view.at(0, self.bottom)[1]
        self.canvas.width_chain(foot + 10, xs, [view.at(0, rows[-1])[1] + 6] * 2, [f"{gauge:.0f}"])

    def web(self, marks: Mapping[Plate, str]) -> None:
        """Draw the web between the flanges, with each fitting's mark and weld, and a stub of each beam."""
        column, half = self.column, self.column.h * self.scale / 2
        faces = [self.view(_WEB_MIDDLE - half, -1), self.view(_WEB_MIDDLE + half)]
        near = faces[0]
        self.canvas.text(_WEB_MIDDLE, 12, self.words["web"])
        for _, plate in (pair for pair in self.fittings if pair[1].kind == "web plates"):
            inset = (column.h - plate.width) / 2
            near.box(-inset, plate.top, inset - column.h, plate.top + plate.length, PALE)
        for face in faces:
            face.box(0, self.top, -column.tf, self.bottom, STEEL)
        self._ends(near, 0, -column.h)
        for face, side in zip(faces, self.sides, strict=False):
            for level in (0, side.depth):
                self.canvas.path([face.at(0, level), face.at(_STUB / self.scale, level)], 0.6, "3 2", colour=FAINT)
            for row in row_levels(side):
                self.canvas.path([face.at(8 / self.scale, row), face.at(-column.tf - 20, row)], 0.4, "4 1 1 1")
        for number, fitting in self.fittings:
            if fitting.line:
                near.bar(fitting.line[0], fitting.line[1], fitting.thickness)
            elif fitting.kind == "backing plates":
                faces[number].box(-column.tf, fitting.top, -column.tf - fitting.thickness, extent_of(fitting)[1], PLATE)
        self._label(near, marks)

    def _label(self, near: View, marks: Mapping[Plate, str]) -> None:
        """Point at each fitting with its marks and the symbol of its fillets."""
        by_place: dict[tuple, list[Fitting]] = {}
        for number, fitting in self.fittings:
            by_place.setdefault((number, fitting.kind, fitting.top), []).append(fitting)
        targets = [self._target(near, number, alike[0]) for (number, *_), alike in by_place.items()]
        x = near.at(-self.column.h, 0)[0] + _STUB + 4
        for alike, target, y in zip(by_place.values(), targets, spread([y - 16 for _, y in targets], 34), strict=True):
            if alike[0].leg:
                self.canvas.weld(target, (x, y), weld_size(alike[0].leg), one_side=alike[0].kind == "web plates")
            else:
                self.canvas.path([target, (x, y), (x + 36, y)], 0.5)
            self.canvas.text(x, y + 15, ", ".join(dict.fromkeys(marks[fitting.plate] for fitting in alike)), "start")

    def _target(self, near: View, number: int, fitting: Fitting) -> tuple[float, float]:
        """A point on the fitting, for a leader to end at."""
        if fitting.line:
            (x0, y0), (x1, y1) = fitting.line[:2]
            return near.at(0.3 * x0 + 0.7 * x1, 0.3 * y0 + 0.7 * y1)
        if fitting.kind == "web plates":
            return near.at(-0.7 * self.column.h, extent_of(fitting)[1])
        inside = self.column.tf + fitting.thickness
        return near.at(inside - self.column.h if number else -inside, fitting.top + fitting.length / 2)


def column_drawing(sides: Sequence[AsFabricated], marks: Mapping[Plate, str], title: str) -> str:
    """The column as SVG, for one beam or for two. `marks` are those of its fittings."""
    drawing = _ColumnDrawing(sides, title)
    drawing.flange(0)
    drawing.web(marks)
    drawing.flange(1)
    return drawing.canvas.svg()
