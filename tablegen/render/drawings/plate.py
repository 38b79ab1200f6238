"""Scale drawings of flat parts: the end plate seen from the beam, and a fitting as it is cut."""

from itertools import pairwise

from ...joint.as_fabricated import AsFabricated
from ...parts.plate import Plate
from ..formats.svg import FONT, PLATE, Canvas, size, spread
from ..formats.words import wording

WIDTH = 704
PALE = "#f3f4f5"


def haunch_flange(fabricated: AsFabricated) -> float:
    """The thickness of the haunch's flange, measured on the plate, mm."""
    beam = fabricated.beam
    framing = fabricated.connection.framing
    tension, compression = framing.flanges(beam.tf, (framing.haunch_section or beam).tf)
    return float(tension if framing.turned else compression)


def _section_on_plate(fabricated: AsFabricated) -> list[tuple[float, float]]:
    """One side of the beam's end, as (width, depth below its top)."""
    beam = fabricated.beam
    framing = fabricated.connection.framing
    under = float(framing.on_plate(beam.h))
    flange = float(framing.on_plate(beam.tf))
    half = [(beam.b, 0.0), (beam.b, flange), (beam.tw, flange), (beam.tw, under - flange)]
    half += [(beam.b, under - flange), (beam.b, under)]
    if not framing.haunched:
        return half
    haunch = framing.haunch_section or beam
    inner = fabricated.depth - haunch_flange(fabricated)
    return [*half, (haunch.tw, under), (haunch.tw, inner), (haunch.b, inner), (haunch.b, fabricated.depth)]


def widest(fabricated: AsFabricated) -> float:
    """The width of the plate or of the beam on it, whichever is greater, mm."""
    return max(fabricated.plate.width, *(width for width, _ in _section_on_plate(fabricated)))


def end_plate_view(canvas: Canvas, fabricated: AsFabricated, centre: float, top: float, scale: float) -> None:
    """Draw the end plate as seen from the beam.

    Dimensioned down from the top, to each row and to the face of the beam beside the tension rows.
    """
    c = fabricated.connection
    plate = fabricated.plate

    def y(from_top: float) -> float:
        return top + from_top * scale

    left = centre - plate.width * scale / 2
    right = centre + plate.width * scale / 2
    bottom = y(plate.height)
    canvas.box(left, top, right, bottom, PALE)
    for rib in (fitting for fitting in fabricated.fittings if fitting.kind == "rib"):
        start = fabricated.plate_top + rib.top
        half = rib.thickness * scale / 2
        canvas.box(centre - half, y(start), centre + half, y(start + float(c.top_overhang)), PLATE)
    half_section = _section_on_plate(fabricated)
    outline = half_section + [(-width, depth) for width, depth in reversed(half_section)]
    canvas.path(
        [(centre + width * scale / 2, y(fabricated.plate_top + depth)) for width, depth in outline], 0.5, fill=PLATE
    )
    for across, up in plate.holes:
        canvas.circle(left + across * scale, y(plate.height - up), plate.hole * scale / 2)

    edge = plate.holes[0][0]
    face = fabricated.plate_top + fabricated.depth if c.framing.turned else fabricated.plate_top
    marks = sorted({round(mark, 3) for mark in (0, face, *fabricated.rows, plate.height)})
    outside = centre + widest(fabricated) * scale / 2
    beside_hole = right - (edge - plate.hole / 2) * scale + 1
    beam_edge = centre + fabricated.beam.b * scale / 2
    origins = [right, *(beam_edge if mark == round(face, 3) else beside_hole for mark in marks[1:-1]), right]
    steps = [size(lower - upper) for upper, lower in pairwise(marks)]
    canvas.height_chain(outside + 12, list(map(y, marks)), origins, steps)
    canvas.height_dimension(outside + 58, [top, bottom], [outside + 46] * 2, size(plate.height))
    xs = [left, left + edge * scale, right - edge * scale, right]
    lowest = y(fabricated.rows[-1] + plate.hole / 2) + 1
    canvas.width_chain(bottom + 9, xs, [bottom, lowest, lowest, bottom], [size(edge), size(float(c.gauge)), size(edge)])
    canvas.width_chain(bottom + 28, [left, right], [bottom + 24] * 2, [size(plate.width)])
    holes = wording()["drawing"]["holes"].format(count=len(plate.holes), hole=size(plate.hole), bolt=c.bolt)
    canvas.text(min(centre + 45, outside + 8), top - 12, holes, "end")


def plate_drawing(fabricated: AsFabricated) -> str:
    """The plate alone, large, with running dimensions from its top edge for the drill line."""
    title = wording()["drawing"]["end_plate"].format(
        connection=fabricated.connection.designation, beam=fabricated.beam.name
    )
    canvas = Canvas(WIDTH, 500, title)
    scale = min(380 / widest(fabricated), 424 / fabricated.plate.height)
    top, left = 26 + (424 - fabricated.plate.height * scale) / 2, (WIDTH - widest(fabricated) * scale) / 2
    end_plate_view(canvas, fabricated, WIDTH / 2, top, scale)
    marks = [0.0, *fabricated.rows, fabricated.plate.height]
    ys = [top + mark * scale for mark in marks]
    placed = [max(at, top + rank * FONT) for rank, at in enumerate(spread(ys, FONT))]  # clear of the caption
    for mark, y, at in zip(marks, ys, placed, strict=True):
        canvas.path([(left - 2, y), (left - 14, y), (left - 20, at)], 0.3)
        canvas.text(left - 23, at, size(mark), "end")
    return canvas.svg()


def fitting_drawing(plate: Plate, title: str) -> str:
    """A fitting as SVG, with running dimensions to every corner and hole from the left edge and the top."""
    canvas = Canvas(WIDTH, 400, title)
    scale = min(520 / plate.width, 340 / plate.height, 1.5)
    left, top = (WIDTH - plate.width * scale) / 2, 14 + (340 - plate.height * scale) / 2
    bottom = top + plate.height * scale

    def place(across: float, up: float) -> tuple[float, float]:
        return left + across * scale, bottom - up * scale

    canvas.path([place(*corner) for corner in plate.outline], 0.8, fill=PALE)
    if plate.section:
        (start, _), (stop, _) = plate.outline[:2]
        canvas.box(*place(start, 0), *place(stop, plate.section.tf), PLATE)
    for hole in plate.holes:
        canvas.circle(*place(*hole), plate.hole * scale / 2)
    points = [*plate.outline, *plate.holes]
    depths = sorted({round(plate.height - up, 1) for _, up in points})
    ys = [top + depth * scale for depth in depths]
    for depth, y, at in zip(depths, ys, spread(ys, FONT), strict=True):
        canvas.path([(left - 2, y), (left - 14, y), (left - 20, at)], 0.3)
        canvas.text(left - 23, at, size(depth), "end")
    offsets = sorted({round(across, 1) for across, _ in points})
    xs = [left + offset * scale for offset in offsets]
    for offset, x, at in zip(offsets, xs, spread(xs, 32), strict=True):
        canvas.path([(x, bottom + 2), (x, bottom + 12), (at, bottom + 18)], 0.3)
        canvas.text(at, bottom + 26, size(offset))
    return canvas.svg()
