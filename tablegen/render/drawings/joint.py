"""Scale drawings of a connection, from its real geometry."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...parts.connection import Connection
from ...parts.plate import cut_plate, row_heights
from ...parts.sections import Section
from ...parts.strengthening import Fitting
from ...rounding import round_up
from ..formats.svg import FAINT, FONT, INK, PLATE, STEEL, Canvas, size, spread

WIDTH, HEIGHT = 704, 310
_COLUMN_FACE, _COLUMN_CUT, _BEAM_CUT = 185, 130, 345
_NOMINAL_FLANGE = 18.0  # drawn where no column is given


@dataclass(frozen=True)
class _View:
    canvas: Canvas
    c: Connection
    beam: Section
    scale: float
    bottom: float

    def y(self, height: float) -> float:
        """From mm above the bottom of the plate."""
        return self.bottom - height * self.scale

    @property
    def top(self) -> float:
        return self.y(self.c.height(self.beam.h))

    def below_beam_top(self, depth: float) -> float:
        return self.y(self.c.bottom_overhang + self.beam.h - depth)


def _view(canvas: Canvas, c: Connection, beam: Section, room: tuple[float, float], top: float) -> _View:
    height = c.height(beam.h)
    scale = min(room[0] / max(c.plate_width, beam.b), room[1] / height)
    return _View(canvas, c, beam, scale, top + (room[1] + height * scale) / 2)


def _column(view: _View, flange: float, fittings: Sequence[Fitting]) -> None:
    canvas, added, s = view.canvas, view.c.strengthening, view.scale
    inner, top, bottom = _COLUMN_FACE - flange * s, view.top - 10, view.bottom + 10
    canvas.box(inner, top, _COLUMN_FACE, bottom, STEEL)
    canvas.path([(inner, top), (_COLUMN_CUT, top), (_COLUMN_CUT, bottom), (inner, bottom)], 0.4, "5 2", colour=FAINT)
    if added.web_plates:
        canvas.box(_COLUMN_CUT, top + 4, inner - 12 * s, bottom - 4, "#f3f4f5")
    beam_top, beam_bottom = view.below_beam_top(0), view.below_beam_top(view.beam.h)
    if pair := view.c.top_stiffeners:
        canvas.box(_COLUMN_CUT, beam_top, inner, beam_top + pair.thickness * s, PLATE)
    if pair := view.c.bottom_stiffeners:
        canvas.box(_COLUMN_CUT, beam_bottom - pair.thickness * s, inner, beam_bottom, PLATE)
    for plate in (fitting for fitting in fittings if fitting.kind == "backing plates"):
        upper, lower = map(view.below_beam_top, (plate.top, plate.top + plate.length))
        canvas.box(inner - plate.thickness * s, max(upper, top), inner, min(lower, bottom), PLATE)


def _beam(view: _View, face: float) -> None:
    canvas, c, beam, s = view.canvas, view.c, view.beam, view.scale
    top, under_top, over_bottom, bottom = map(view.below_beam_top, (0, beam.tf, beam.h - beam.tf, beam.h))
    canvas.box(face, top, _BEAM_CUT, under_top, STEEL)
    canvas.box(face, over_bottom, _BEAM_CUT, bottom, STEEL)
    canvas.path([(_BEAM_CUT, under_top), (_BEAM_CUT, over_bottom)], 0.4, "5 2", colour=FAINT)
    canvas.path([(face + c.web_weld * s, under_top), (face + c.web_weld * s, over_bottom)], 0.4)
    toes = [
        (top, -c.flange_weld),
        (under_top, c.flange_weld),
        (over_bottom, -c.compression_weld),
        (bottom, c.compression_weld),
    ]
    for y, leg in toes:
        canvas.path([(face, y), (face + abs(leg) * s, y), (face, y + leg * s)], 0.3, fill=INK)
    welds = [
        (under_top + 2, under_top + 13, f"{size(round_up(c.flange_weld, 1))} mm fillet welds"),
        ((top + bottom) / 2, (top + bottom) / 2, f"{size(round_up(c.web_weld, 1))} mm fillet welds, web"),
        (over_bottom - 2, over_bottom - 13, f"{size(round_up(c.compression_weld, 1))} mm fillet welds"),
    ]
    for (target, _, label), y in zip(welds, spread([weld[1] for weld in welds], FONT), strict=True):
        canvas.path([(face + 4 * s, target), (_BEAM_CUT - 108, y)], 0.3)
        canvas.text(_BEAM_CUT - 105, y, label, "start")


def _elevation(view: _View, column: Section | None, forces: Sequence[str], fittings: Sequence[Fitting]) -> None:
    canvas, c, beam, s, bolt = view.canvas, view.c, view.beam, view.scale, view.c.bolt
    flange = column.tf if column else _NOMINAL_FLANGE
    face = _COLUMN_FACE + c.plate_thickness * s
    _column(view, flange, fittings)
    canvas.box(_COLUMN_FACE, view.top, face, view.bottom, PLATE)
    canvas.path([((_COLUMN_FACE + face) / 2, view.top), (face + 12, view.top - 11)], 0.3)
    canvas.text(face + 14, view.top - 12, f"{size(c.plate_thickness)} plate", "start")
    _beam(view, face)
    back = _COLUMN_FACE - (flange + c.strengthening.backing_plates) * s
    for y in map(view.y, row_heights(c, beam.h)):
        half = bolt.flats * s / 2
        canvas.box(face, y - half, face + (bolt.head + bolt.washer) * s, y + half)
        canvas.box(back - (bolt.nut + bolt.washer) * s, y - half, back, y + half)
        canvas.path([(back - bolt.nut * s - 5, y), (face + bolt.head * s + 5, y)], 0.3, "4 1 1 1")

    rows = [view.below_beam_top(level) for level in c.levels]
    centre = view.below_beam_top(beam.h - beam.tf / 2)
    if forces:
        ys = [*rows, centre]
        for y, at, label in zip(ys, spread(ys, FONT + 1), forces, strict=True):
            ends = (_COLUMN_CUT - 4, y), (_COLUMN_CUT - 34, y)
            canvas.arrow(*(ends[::-1] if y == centre else ends))
            canvas.text(_COLUMN_CUT - 39, at, label, "end")
    arm = beam.h - beam.tf / 2 - c.levels[-1]
    canvas.height_dimension(_BEAM_CUT + 14, [rows[-1], centre], [_BEAM_CUT - 8, _BEAM_CUT + 2], f"A = {size(arm)}")
    extremes = [view.below_beam_top(0), view.below_beam_top(beam.h)]
    canvas.height_dimension(_BEAM_CUT + 40, extremes, [_BEAM_CUT + 2] * 2, f"h = {size(beam.h)}")


def _plate(view: _View, centre: float) -> None:
    canvas, c, beam, s = view.canvas, view.c, view.beam, view.scale
    plate = cut_plate(c, beam.h)
    left, right = centre - plate.width * s / 2, centre + plate.width * s / 2
    canvas.box(left, view.top, right, view.bottom, "#f3f4f5")
    half = [(beam.b, 0.0), (beam.b, beam.tf), (beam.tw, beam.tf), (beam.tw, beam.h - beam.tf)]
    half += [(beam.b, beam.h - beam.tf), (beam.b, beam.h)]
    outline = half + [(-width, depth) for width, depth in reversed(half)]
    canvas.path([(centre + width * s / 2, view.below_beam_top(depth)) for width, depth in outline], 0.5, fill=PLATE)
    for x, y in plate.holes:
        canvas.circle(left + x * s, view.y(y), plate.hole * s / 2)

    edge = plate.holes[0][0]
    faces = [c.bottom_overhang, c.bottom_overhang + beam.h]
    heights = sorted({round(y, 3) for y in (0, plate.height, *faces, *row_heights(c, beam.h))})
    outside = centre + max(plate.width, beam.b) * s / 2
    drilled = {round(y, 3) for _, y in plate.holes}
    beside_hole, beam_edge = right - edge * s + plate.hole * s / 2 + 1, centre + beam.b * s / 2
    origins = [right, *(beside_hole if y in drilled else beam_edge for y in heights[1:-1]), right]
    steps = [size(upper - lower) for lower, upper in pairwise(heights)]
    canvas.height_chain(outside + 12, [view.y(y) for y in heights], origins, steps)
    canvas.height_dimension(outside + 58, [view.top, view.bottom], [outside + 46] * 2, size(plate.height))
    xs = [left, left + edge * s, right - edge * s, right]
    lowest = view.y(plate.holes[0][1]) + plate.hole * s / 2 + 1
    across = [size(edge), size(c.gauge), size(edge)]
    canvas.width_chain(view.bottom + 9, xs, [view.bottom, lowest, lowest, view.bottom], across)
    canvas.width_chain(view.bottom + 28, [left, right], [view.bottom + 24] * 2, [size(plate.width)])
    canvas.text(
        min(centre + 45, outside + 8),
        view.top - 12,
        f"{len(plate.holes)} holes Ø{size(plate.hole)} for {c.bolt.name} {c.bolt.grade} bolts",
        "end",
    )


def joint_drawing(
    c: Connection,
    beam: Section,
    column: Section | None = None,
    forces: Sequence[str] = (),
    fittings: Sequence[Fitting] = (),
) -> str:
    """Elevation and plate. `forces` label each tension row, and then the compression."""
    canvas = Canvas(WIDTH, HEIGHT, f"{c.designation} on {beam.name}: elevation and end plate")
    view = _view(canvas, c, beam, (150, HEIGHT - 68), 24)
    _elevation(view, column, forces, fittings)
    _plate(view, 535)
    return canvas.svg()


def plate_drawing(c: Connection, beam: Section) -> str:
    """The plate alone, large, with running dimensions from its bottom edge for the drill line."""
    canvas = Canvas(WIDTH, 640, f"End plate of {c.designation} for {beam.name}")
    view = _view(canvas, c, beam, (380, 560), 28)
    _plate(view, WIDTH / 2)
    left = WIDTH / 2 - max(c.plate_width, beam.b) * view.scale / 2
    heights = [0.0, *row_heights(c, beam.h), c.height(beam.h)]
    ys = [view.y(height) for height in heights]
    for height, y, at in zip(heights, ys, spread(ys, FONT), strict=True):
        canvas.path([(left - 2, y), (left - 14, y), (left - 20, at)], 0.3)
        canvas.text(left - 23, at, size(height), "end")
    return canvas.svg()
