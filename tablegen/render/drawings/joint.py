"""A joint to scale, from its real geometry: in elevation, with the end plate beside it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...joint.as_fabricated import AsFabricated
from ...parts.butt_welds import is_butt
from ...parts.detailing import MIDDLE_LEG
from ...parts.fitting import ON_BEAM, Fitting
from ...parts.strengthening import weld_size
from ...working import required, tan
from ..formats.svg import FAINT, FONT, INK, PLATE, STEEL, Canvas, Point, size, spread
from ..formats.words import wording
from .plate import PALE, WIDTH, end_plate_view, haunch_flange, widest

HEIGHT = 310
_HAUNCH_STRIP = 120
_FACE = 215
_COLUMN_CUT = 92
_BEAM_CUT = 345
_NOMINAL_FLANGE = 18.0  # drawn where no column is given
_BREAK = "5 2"


@dataclass(frozen=True)
class View:
    """A mapping on to the canvas from millimetres, out from the column's face and down from the top of the beam."""

    canvas: Canvas
    fabricated: AsFabricated
    scale: float
    origin: Point
    side: int = 1  # -1 for the far half of a splice

    def at(self, out: float, down: float) -> Point:
        """That point on the canvas."""
        return self.origin[0] + self.side * out * self.scale, self.origin[1] + down * self.scale

    def shape(self, points: Sequence[Point], fill: str, width: float = 0.6) -> None:
        """Draw a filled polygon."""
        self.canvas.path([self.at(*point) for point in points], width, fill=fill)

    def box(self, out: float, down: float, to_out: float, to_down: float, fill: str = "#fff") -> None:
        """Draw a rectangle between two corners."""
        self.canvas.box(*self.at(out, down), *self.at(to_out, to_down), fill)

    def break_line(self, start: Point, end: Point) -> None:
        """Draw the faint dashes that show where a member is broken off."""
        self.canvas.path([self.at(*start), self.at(*end)], 0.4, _BREAK, colour=FAINT)

    def bar(self, start: Point, end: Point, thickness: float) -> None:
        """Draw a plate seen on edge."""
        (x0, y0), (x1, y1) = start, end
        length = math.hypot(x1 - x0, y1 - y0)
        # Half of the thickness, square to the plate's line.
        dx = -thickness / 2 * (y1 - y0) / length
        dy = thickness / 2 * (x1 - x0) / length
        self.shape([(x0 + dx, y0 + dy), (x1 + dx, y1 + dy), (x1 - dx, y1 - dy), (x0 - dx, y0 - dy)], PLATE)


class _Flange(NamedTuple):
    """A flange where it meets the plate, in mm."""

    top: float  # its upper face, below the top of the beam
    thickness: float
    slope: float  # rise over run
    leg: float  # of its welds


def _flanges(fabricated: AsFabricated) -> list[_Flange]:
    """The flanges from the top down: the beam's two, and then any haunch's."""
    c = fabricated.connection
    beam = fabricated.beam
    framing = fabricated.connection.framing
    flange = float(framing.on_plate(beam.tf))
    rise = float(tan(framing.rise))
    top, bottom = float(c.flange_weld), float(c.compression_weld)
    if framing.turned:
        top, bottom = bottom, top
    found = [_Flange(0.0, flange, rise, top)]
    lower_leg = MIDDLE_LEG if framing.haunched else bottom
    found.append(_Flange(float(framing.on_plate(beam.h)) - flange, flange, rise, lower_leg))
    if framing.haunched:
        lowest = haunch_flange(fabricated)
        found.append(_Flange(fabricated.depth - lowest, lowest, float(tan(framing.underside)), bottom))
    return found


def draw_beam(view: View, length: float) -> None:
    """Draw the end plate, with that length of beam and whatever is welded to it."""
    fabricated = view.fabricated
    c = view.fabricated.connection
    face = float(c.plate_thickness)
    flanges = _flanges(fabricated)
    view.box(0, -fabricated.plate_top, face, fabricated.plate.height - fabricated.plate_top, PLATE)
    for number, (top, thickness, slope, _) in reversed(list(enumerate(flanges))):
        reach = min(length, float(required(c.framing.haunch_length))) if number == 2 else length
        far = top - reach * slope
        under_beam = flanges[1].top + flanges[1].thickness - reach * flanges[1].slope
        upper = [(face + reach, far)]
        if number == 2 and far < under_beam:  # the haunch's flange runs out against the beam's
            meets = (top - flanges[1].top - flanges[1].thickness) / (slope - flanges[1].slope)
            upper = [(face + meets, top - meets * slope), (face + reach, under_beam)]
        view.shape([(face, top), *upper, (face + reach, far + thickness), (face, top + thickness)], STEEL)
    lowest = max(top + thickness - length * slope for top, thickness, slope, _ in flanges)
    view.break_line((face + length, -length * flanges[0].slope), (face + length, lowest))
    for fitting in (fitting for fitting in fabricated.fittings if fitting.on == ON_BEAM and fitting.line):
        if fitting.kind == "rib":
            view.shape([(min(out, face + length), down) for out, down in fitting.line], PALE)
        elif fitting.line[0][0] < face + length:
            view.bar(fitting.line[0], fitting.line[1], fitting.thickness)


def draw_fillets(view: View) -> None:
    """Draw each flange's butt weld, or the fillets on its two faces."""
    face = float(view.fabricated.connection.plate_thickness)
    for top, thickness, slope, leg in _flanges(view.fabricated):
        if is_butt(leg):
            view.shape([(face, top), (face + thickness, top), (face, top + thickness)], INK, 0.3)
            continue
        for down, toe in ((top, -leg), (top + thickness, leg)):
            view.shape([(face, down), (face + leg, down - leg * slope), (face, down + toe)], INK, 0.3)


def _weld_symbols(view: View, length: float) -> None:
    """Draw the symbol of each flange's weld and of the web's, clear of the bolts and of each other."""
    fabricated = view.fabricated
    canvas = view.canvas
    c = view.fabricated.connection
    face = float(c.plate_thickness)
    flanges = _flanges(fabricated)
    knee = view.at(float(c.plate_thickness), 0)[0] + 42
    parts = ["flange", "middle", "compression"] if c.framing.haunched else ["flange", "compression"]
    parts = parts[::-1] if c.framing.turned else parts
    welds = []
    for number, ((top, thickness, slope, leg), part) in enumerate(zip(flanges, parts, strict=True)):
        inner, side = (top + thickness, 1) if number == 0 else (top, -1)
        lean = max(-side * slope, 0) * min(length * view.scale, 80)
        welds.append(
            (view.at(face + leg / 2, inner + side * leg / 2), view.at(0, inner)[1] + side * (16 + lean), leg, part)
        )
    middle = (flanges[0].thickness + flanges[1].top) / 2
    rows = [row - fabricated.plate_top for row in fabricated.rows]
    clear = max(
        (middle + shift for shift in range(-45, 46, 15)),
        key=lambda y: min(min(abs(y - row) for row in rows), 45) - abs(y - middle) / 100,
    )
    welds.append((view.at(face, clear), view.at(0, clear)[1] - 4, float(c.web_weld), "web"))
    for (target, _, leg, part), y in zip(welds, spread([weld[1] for weld in welds], 20), strict=True):
        canvas.weld(target, (knee, y), weld_size(leg), part=part)


def draw_column(view: View, flange: float) -> None:
    """Draw the column, with flanges of that thickness, broken off wherever it runs out of the picture."""
    fabricated = view.fabricated
    column = fabricated.column
    column_top = fabricated.connection.framing.column_top
    top = -fabricated.plate_top - 10 / view.scale
    bottom = fabricated.plate.height - fabricated.plate_top + 10 / view.scale
    shows_end = False
    if column_top is not None and -float(column_top) >= top:
        shows_end = True
        top = -float(column_top)
    room = (_FACE - _COLUMN_CUT) / view.scale
    shows_far_flange = column is not None and column.h <= room + 1e-6
    back = -column.h if column and shows_far_flange else -room

    _web_plates(view, back, top, bottom)
    view.box(-flange, top, 0, bottom, STEEL)
    if shows_far_flange:
        view.box(back, top, back + flange, bottom, STEEL)
    else:
        view.break_line((back, top), (back, bottom))
    view.break_line((back, bottom), (0, bottom))
    if shows_end:
        view.canvas.path([view.at(back, top), view.at(0, top)])
    else:
        view.break_line((back, top), (0, top))
    for fitting in fabricated.fittings:
        if fitting.kind != "cap plate" or shows_end:
            _column_fitting(view, fitting, flange, back, top, bottom)
    level_kinds = ("tension stiffeners", "compression stiffeners")
    _stiffener_weld(view, back, [fitting for fitting in fabricated.fittings if fitting.kind.endswith(level_kinds)])


def _web_plates(view: View, back: float, top: float, bottom: float) -> None:
    """Draw any web plates, as far as the column is drawn."""
    column = view.fabricated.column
    for plate in view.fabricated.fittings:
        if column and plate.kind == "web plates":
            near = (plate.width - column.h) / 2
            far = max(near - plate.width, back)
            view.box(far, max(plate.top, top), near, min(plate.top + plate.length, bottom), PALE)


def _column_fitting(view: View, fitting: Fitting, flange: float, back: float, top: float, bottom: float) -> None:
    """Draw the fitting if it is seen on edge on the column, as far as the column is drawn."""
    if fitting.kind == "backing plates":
        lower = min(fitting.top + fitting.length, bottom)
        view.box(-flange - fitting.thickness, max(fitting.top, top), -flange, lower, PLATE)
    elif fitting.line and fitting.on != ON_BEAM:
        start, end = ((max(out, back), down) for out, down in fitting.line)
        view.bar(start, end, fitting.thickness)


def _stiffener_weld(view: View, back: float, stiffeners: list[Fitting]) -> None:
    """Draw one weld symbol at each level of stiffeners."""
    for fitting in {pair.top: pair for pair in stiffeners}.values():
        x, y = view.at(back / 2, fitting.line[0][1])
        side = 1 if fitting.top == 0 else -1
        view.canvas.weld(
            (x - 30, y + side * fitting.thickness * view.scale / 2), (x - 22, y + 22 * side), weld_size(fitting.leg)
        )


def draw_bolts(view: View, grip: float) -> None:
    """Draw the bolts. `grip` is the steel beyond the end plate."""
    fabricated = view.fabricated
    c = view.fabricated.connection
    bolt = view.fabricated.connection.bolt
    head = float(c.plate_thickness) + float(bolt.head) + float(bolt.washer)
    nut = grip + float(bolt.nut) + float(bolt.washer)
    half = float(bolt.flats) / 2
    rows = [row - fabricated.plate_top for row in fabricated.rows]
    with view.canvas.group("nuts"):
        for row in rows:
            view.box(-nut, row - half, -grip, row + half)
    for row in rows:
        view.box(float(c.plate_thickness), row - half, head, row + half)
        view.canvas.path([view.at(-nut - 6, row), view.at(head + 6, row)], 0.3, "4 1 1 1")


def _forces_and_depths(view: View, forces: Sequence[str]) -> None:
    """Draw the forces' arrows, and dimension the lever arm and the depth."""
    fabricated = view.fabricated
    canvas = view.canvas
    c = view.fabricated.connection
    turned = c.framing.turned
    flanges = _flanges(fabricated)
    top, thickness, *_ = flanges[0 if turned else -1]
    rows = [fabricated.depth - level if turned else level for level in map(float, c.levels)]
    ys = [view.at(0, down)[1] for down in (*rows, top + thickness / 2)]
    if forces:
        for number, (y, at, label) in enumerate(zip(ys, spread(ys, FONT + 1), forces, strict=True)):
            ends = (_COLUMN_CUT - 3, y), (_COLUMN_CUT - 23, y)
            canvas.arrow(*(ends[::-1] if number == len(rows) else ends))
            canvas.text(_COLUMN_CUT - 27, at, label, "end", font=FONT - 0.5)
    arm = abs(ys[-1] - ys[-2]) / view.scale
    canvas.height_dimension(_BEAM_CUT + 14, ys[-2:], [_BEAM_CUT + 2] * 2, f"A = {size(arm)}")
    extremes = [view.at(0, down)[1] for down in (0, fabricated.depth)]
    letter = "h" if c.framing.square else "D"
    canvas.height_dimension(_BEAM_CUT + 40, extremes, [_BEAM_CUT + 28] * 2, f"{letter} = {size(fabricated.depth)}")


def _haunch_strip(canvas: Canvas, fabricated: AsFabricated) -> None:
    """Draw the whole haunch under the joint, at a smaller scale."""
    c = fabricated.connection
    framing = fabricated.connection.framing
    haunch_length = float(required(framing.haunch_length))
    length = haunch_length + fabricated.beam.h / 2
    climb = length * float(tan(framing.rise))
    above, below = (
        max(climb, fabricated.plate_top),
        max(fabricated.plate.height - fabricated.plate_top, fabricated.beam.h * 1.1 - climb),
    )
    scale = min(300 / length, (_HAUNCH_STRIP - 32) / (above + below))
    view = View(canvas, fabricated, scale, (_COLUMN_CUT + 20, HEIGHT + 2 + above * scale))
    draw_beam(view, length)
    xs = [view.at(float(c.plate_thickness) + out, 0)[0] for out in (0, haunch_length)]
    tip = view.at(0, float(framing.on_plate(fabricated.beam.h)) - haunch_length * float(tan(framing.rise)))[1]
    line = view.at(0, below)[1] + 8
    canvas.width_chain(line, xs, [line - 6, tip + 2], [size(haunch_length)])
    cut_from = (framing.haunch_section or fabricated.beam).name
    words = wording()["drawing"]
    notes = [
        words["haunch"].format(depth=size(float(required(framing.haunch_depth))), section=cut_from),
        words["slopes"].format(rise=size(abs(float(framing.rise))), taper=size(float(framing.taper))),
    ]
    notes += [f"{f.kind.capitalize()} {f.plate}" for f in fabricated.fittings if f.kind == "sharp-end stiffeners"]
    for number, note in enumerate(notes):
        canvas.text(432, HEIGHT + 24 + 14 * number, note, "start")


def joint_drawing(fabricated: AsFabricated, forces: Sequence[str] = (), for_shop: bool = False) -> str:
    """The joint's elevation and end plate as SVG. `forces` label each tension row, and then the compression.

    `for_shop` leaves off the dimensions that only a calculation needs.
    """
    c = fabricated.connection
    plate = fabricated.plate
    room = HEIGHT - 68
    canvas = Canvas(
        WIDTH,
        HEIGHT + _HAUNCH_STRIP if c.framing.haunched else HEIGHT,
        wording()["drawing"]["joint"].format(connection=c.designation, beam=fabricated.beam.name),
    )
    scale = min(150 / widest(fabricated), room / plate.height)
    if fabricated.column and c.strengthening.diagonal:
        scale = min(scale, (_FACE - _COLUMN_CUT) / fabricated.column.h)
    top = 24 + (room - plate.height * scale) / 2
    view = View(canvas, fabricated, scale, (_FACE, top + fabricated.plate_top * scale))
    # A sloping beam is broken off sooner, so that it stays on the canvas.
    climb = max(abs(flange.slope) for flange in _flanges(fabricated)[:2])
    length = min(
        (_BEAM_CUT - _FACE) / scale - float(c.plate_thickness),
        (top - 8 + fabricated.plate_top * scale) / scale / max(climb, 1e-9),
    )
    halves = [view]
    if c.framing.spliced:
        halves.append(View(canvas, fabricated, scale, view.origin, -1))
        grip = float(c.plate_thickness)
    else:
        flange = fabricated.column.tf if fabricated.column else _NOMINAL_FLANGE
        grip = flange + float(c.strengthening.backing_plates) if fabricated.column else flange
        with canvas.group("column"):
            draw_column(view, flange)
    for half in halves:
        draw_beam(
            half, length if half is view else min(length, (_FACE - _COLUMN_CUT) / scale - float(c.plate_thickness))
        )
        draw_fillets(half)
    draw_bolts(view, grip)
    _weld_symbols(view, length)
    x = view.at(float(c.plate_thickness) / 2, 0)[0]
    canvas.path([(x, top), (x - 10, top - 16)], 0.3)
    note = wording()["drawing"]["two_plates" if c.framing.spliced else "one_plate"]
    canvas.text(x - 12, top - 17, note.format(thickness=size(float(c.plate_thickness))), "end")
    if not for_shop:
        _forces_and_depths(view, forces)
    end_plate_view(canvas, fabricated, 540, top, scale)
    if c.framing.haunched:
        _haunch_strip(canvas, fabricated)
    return canvas.svg(scale=scale, face=_FACE, cut=_COLUMN_CUT, top=view.origin[1], grip=grip)
