"""A strengthened column to scale, in elevation and in plan, with each fitting named, dimensioned and welded."""

from ...joint.as_fabricated import AsFabricated
from ...parts.fitting import ON_COLUMN, Fitting
from ..formats.svg import FAINT, INK, PLATE, STEEL, Canvas, spread
from ..formats.words import wording
from .joint import View, draw_beam
from .plate import WIDTH

_HEIGHT, _FONT = 330, 11
_TOP, _BOTTOM = 34, 316  # of the elevation
_FACE, _LABELS, _PLAN = 330, 128, 575  # x of the column's face, of the labels' right ends, and of the plan's middle
_WEB_PLATE = "#c9d1d8"


def _on_column(fabricated: AsFabricated) -> list[Fitting]:
    return [fitting for fitting in fabricated.fittings if fitting.on == ON_COLUMN]


def _extent(fabricated: AsFabricated) -> tuple[float, float]:
    """The top and the bottom of what is drawn of the column, in mm below the top of the beam."""
    tops, bottoms = [-fabricated.plate_top], [fabricated.plate.height - fabricated.plate_top]
    for fitting in _on_column(fabricated):
        tops.append(fitting.top)
        bottoms.append(fitting.top + (0 if fitting.line else fitting.length))
    column_top = fabricated.connection.framing.column_top
    return min(tops) - 40 if column_top is None else -float(column_top), max(bottoms) + 40


def _label(fitting: Fitting) -> list[str]:
    """Its name, its size and its welds, in short lines."""
    words = wording()["strengthening_drawing"]
    name = words["names"].get(fitting.kind) or fitting.kind.capitalize()
    lines = [name, f"{fitting.length:.0f} × {fitting.width + fitting.packed:.0f} × {fitting.thickness:g}"]
    if "infill" in fitting.fixing:
        lines.append(words["infill"])
    return [*lines, words["fillets"].format(leg=fitting.leg)] if fitting.leg else lines


def _elevation(canvas: Canvas, fabricated: AsFabricated) -> None:
    column, (top, bottom) = fabricated.column, _extent(fabricated)
    assert column
    scale = min((_BOTTOM - _TOP) / (bottom - top), (_FACE - _LABELS - 45) / column.h)
    view = View(canvas, fabricated, scale, (_FACE, _TOP - top * scale))
    fittings = list({(fitting.kind, fitting.top): fitting for fitting in _on_column(fabricated)}.values())
    targets = []
    for fitting in sorted(fittings, key=lambda fitting: bool(fitting.line)):
        if fitting.line:
            (x0, y0), (x1, y1) = fitting.line
            view.bar((x0, y0), (x1, y1), fitting.thickness)
            targets.append((fitting, view.at(0.25 * x0 + 0.75 * x1, 0.25 * y0 + 0.75 * y1)))
        elif fitting.kind == "web plates":
            near = (fitting.width - column.h) / 2
            view.box(near - fitting.width, fitting.top, near, fitting.top + fitting.length, _WEB_PLATE)
            targets.append((fitting, view.at(near - 0.75 * fitting.width, fitting.top + fitting.length / 2)))
            _web_plate_dimensions(view, fitting)
        else:
            view.box(-column.tf - fitting.thickness, fitting.top, -column.tf, fitting.top + fitting.length, PLATE)
            targets.append((fitting, view.at(-column.tf - fitting.thickness, fitting.top + fitting.length / 2)))
    for back in (-column.tf, -column.h):
        view.box(back, top, back + column.tf, bottom, STEEL)
    for level in (top, bottom):
        view.break_line((-column.h, level), (0, level))
    draw_beam(view, 55 / scale)
    for (fitting, target), y in zip(targets, spread([target[1] for _, target in targets], 56), strict=True):
        y = min(max(y, 0), _HEIGHT)
        canvas.path([(_LABELS + 4, y), (_LABELS + 16, y), target], 0.5)
        canvas.circle(*target, 1.2, INK)
        for number, text in enumerate(lines := _label(fitting)):
            canvas.text(_LABELS, y + 12.5 * (number - (len(lines) - 1) / 2), text, "end", font=_FONT)


def _web_plate_dimensions(view: View, plate: Fitting) -> None:
    """Dimension how far the web plate passes each end of the end plate."""
    fabricated, x = view.fabricated, _FACE + 72
    top, bottom = -fabricated.plate_top, fabricated.plate.height - fabricated.plate_top
    for start, end in ((plate.top, top), (bottom, plate.top + plate.length)):
        if end - start > 1:
            text = wording()["strengthening_drawing"]["beyond"].format(length=end - start)
            view.canvas.height_chain(x, [view.at(0, start)[1], view.at(0, end)[1]], [_FACE + 3] * 2, [text], _FONT)


def _plan(canvas: Canvas, fabricated: AsFabricated) -> None:
    """The column cut through above its lowest stiffeners, with its web level and the beam to the right."""
    column, fittings = fabricated.column, _on_column(fabricated)
    assert column
    scale, half_web = min(165 / column.h, 170 / column.b), column.tw / 2
    view = View(canvas, fabricated, scale, (_PLAN + scale * column.h / 2, _HEIGHT / 2 - 10))
    flat = [fitting for fitting in fittings if fitting.kind.endswith("n stiffeners")]
    sides = (-1, 1)
    if flat:
        pair = [fitting for fitting in flat if fitting.top == flat[-1].top]
        for side, stiffener in zip(sides, (pair[-1], pair[0]), strict=True):
            start = half_web + stiffener.packed
            view.shape([(-column.tf - along, side * (start + out)) for out, along in stiffener.plate.outline], PLATE)
        xs = [view.at(out, 0)[0] for out in (column.tf - column.h, -column.tf)]
        edge = view.at(0, column.b / 2)[1]
        words = wording()["strengthening_drawing"]
        canvas.width_chain(edge + 12, xs, [edge + 2] * 2, [words["long"].format(length=pair[0].length)], _FONT)
        ys = [view.at(0, down)[1] for down in (half_web, half_web + pair[0].width + pair[0].packed)]
        canvas.height_chain(
            view.origin[0] + 8, ys, [view.origin[0] + 1] * 2, [f"{pair[0].width + pair[0].packed:.0f}"], _FONT
        )
        canvas.text(
            _PLAN, edge + 36, words["snipes"].format(size=pair[0].plate.outline[0][0] + pair[0].packed), font=_FONT
        )
    for fitting in fittings:
        if fitting.kind == "web plates":
            near = (fitting.width - column.h) / 2
            for side in sides[: fitting.count]:
                view.box(near - fitting.width, side * half_web, near, side * (half_web + fitting.thickness), _WEB_PLATE)
        elif fitting.kind == "backing plates":
            for side in sides:
                view.box(
                    -column.tf - fitting.thickness,
                    side * (column.b / 2 - fitting.width),
                    -column.tf,
                    side * column.b / 2,
                    PLATE,
                )
    view.box(-column.h, -half_web, 0, half_web, STEEL)
    for back in (-column.tf, -column.h):
        view.box(back, -column.b / 2, back + column.tf, column.b / 2, STEEL)
    canvas.path([view.at(-column.h - 10, 0), view.at(10, 0)], 0.3, "4 1 1 1", colour=FAINT)


def strengthening_drawing(fabricated: AsFabricated, title: str) -> str:
    """The drawing as SVG."""
    canvas, words = Canvas(WIDTH, _HEIGHT, title), wording()["strengthening_drawing"]
    _elevation(canvas, fabricated)
    _plan(canvas, fabricated)
    canvas.text(_FACE - 60, 10, words["elevation"], font=_FONT + 1)
    canvas.text(_PLAN, 10, words["plan"], font=_FONT + 1)
    return canvas.svg()
