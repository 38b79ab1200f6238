"""The manual's drawings, made from real joints with the program's own drawing code."""

import math
from itertools import pairwise
from typing import Any

import tablegen
from tablegen.joint.as_fabricated import AsFabricated
from tablegen.joint.checked import worked_of
from tablegen.render.drawings.joint import View, draw_beam, draw_bolts, draw_column, draw_fillets
from tablegen.render.formats.svg import STEEL, Canvas, Point

_FONT = 13
_FLOOR = "UB 457x191x67", "UC 254x254x73"
_STRENGTHENING: dict[str, dict[str, Any]] = {
    "compression_stiffeners  +CS": {"compression_stiffeners": 15},
    "tension_stiffeners  +TS": {"tension_stiffeners": 12},
    "web_plates  +WP": {"web_plates": 1},
    "backing_plates  +BP": {"backing_plates": 15},
    "cap_plate  +CAP": {"cap_plate": 15, "column_top": "plate"},
    "diagonal_stiffeners  +DS": {"diagonal_stiffeners": 12},
    'diagonal = "K"': {"diagonal_stiffeners": 12, "diagonal": "K"},
    'diagonal = "morris"': {"diagonal_stiffeners": 12, "diagonal": "morris"},
}


def _joint(connection: str, *members: str, **keys: Any) -> AsFabricated:
    return worked_of(tablegen.check(connection, *members, **keys)).fabricated


def _paper(width: int, height: int, title: str) -> Canvas:
    """A canvas with a white ground, so that it can be read on a dark page."""
    canvas = Canvas(width, height, title)
    canvas.path([(0, 0), (width, 0), (width, height), (0, height)], 0, fill="#fff")
    return canvas


def _finished(canvas: Canvas) -> str:
    """The drawing as a file of its own, which cannot borrow the book's font."""
    return canvas.svg().replace("Source Sans 3, ", "")


def _elevation(view: View, length: float) -> None:
    joint = view.fabricated
    if joint.column:
        draw_column(view, joint.column.tf)
    draw_beam(view, length)
    draw_fillets(view)
    behind = joint.column.tf if joint.column else float(joint.connection.plate_thickness)
    draw_bolts(view, behind + float(joint.connection.strengthening.backing_plates))


def _note(canvas: Canvas, target: Point, place: Point, text: str) -> None:
    """Text with a leader to what it names."""
    is_right = place[0] > target[0]
    canvas.arrow(place, target)
    canvas.text(place[0] + (4 if is_right else -4), place[1], text, "start" if is_right else "end", font=_FONT)


def _heights(view: View, x: float, start: float, levels: list[float], names: list[str]) -> None:
    ys = [view.at(0, level)[1] for level in levels]
    view.canvas.height_chain(x, ys, [start] * len(ys), names, _FONT)


def plate_keys() -> str:
    """An extended plate in elevation and face on, with each key of its geometry."""
    joint = _joint("EEP,3RM20,200W20T shear_rows=2 pitch=70", *_FLOOR)
    c, beam, plate = joint.connection, joint.beam, joint.plate
    canvas, top = _paper(860, 540, "The keys of an end plate's geometry"), joint.plate_top
    side, face = (View(canvas, joint, 0.72, (x, 110)) for x in (130, 590))
    _elevation(side, 150)
    thickness, bottom = float(c.plate_thickness), plate.height - top
    for target, y, name in (
        ((thickness / 2, -top), 22, "plate_thickness"),
        ((thickness + 4, -4), 88, "flange_weld"),
        ((thickness, beam.h / 2), 270, "web_weld"),
        ((thickness + 4, beam.h + 4), 470, "compression_weld"),
    ):
        _note(canvas, side.at(*target), (215, y), name)
    half, gauge, rows = plate.width / 2, float(c.gauge) / 2, [row - top for row in joint.rows]
    face.box(-half, -top, half, bottom)
    face.box(-beam.tw / 2, 0, beam.tw / 2, beam.h, STEEL)
    for level in (0, beam.h - beam.tf):
        face.box(-beam.b / 2, level, beam.b / 2, level + beam.tf, STEEL)
    for row in rows:
        for across in (-gauge, gauge):
            canvas.circle(*face.at(across, row), plate.hole * face.scale / 2)
    edge = face.at(half, 0)[0] + 3
    _heights(face, 700, edge, [-top, rows[0], 0, *rows[1:3]], ["extension_edge", "extension_row", "first_row", "pitch"])
    _heights(face, 700, edge, [*rows[3:], beam.h, bottom], ["pitch", "first_row", "projection"])
    for name, levels in (("tension_rows = 3", rows[:3]), ("shear_rows = 2", rows[3:])):
        ys = [face.at(0, level)[1] for level in levels]
        canvas.path([(508, ys[0]), (500, ys[0]), (500, ys[-1]), (508, ys[-1])])
        canvas.text(494, (ys[0] + ys[-1]) / 2, name, "end", font=_FONT)
    for y, across, level, name in ((482, gauge, rows[-1] + 15, "gauge"), (512, half, bottom, "plate_width")):
        canvas.width_chain(y, [face.at(x, 0)[0] for x in (-across, across)], [face.at(0, level)[1]] * 2, [name], _FONT)
    return _finished(canvas)


def strengthening() -> str:
    """Each way to strengthen a column, with its key and its tag."""
    canvas = _paper(860, 560, "The ways to strengthen a column")
    for number, (name, keys) in enumerate(_STRENGTHENING.items()):
        x, y = 130 + 210 * (number % 4), 85 + 275 * (number // 4)
        _elevation(View(canvas, _joint("EEP,3RM20,200W15T", *_FLOOR, **keys), 0.3, (x, y)), 170)
        canvas.text(x - 15, y + 178, name, font=_FONT)
    return _finished(canvas)


def _moment(canvas: Canvas, centre: Point, hogging: bool) -> None:
    """The moment on a cut through a beam that runs to the right of its joint."""
    angles = [math.radians(degrees) for degrees in range(-70, 71, 10)]
    arc = [(centre[0] + 38 * math.cos(angle), centre[1] + 38 * math.sin(angle)) for angle in angles]
    for start, end in pairwise(arc):
        canvas.path([start, end], 1.2)
    canvas.arrow(*(arc[-2:] if hogging else arc[1::-1]))


def _forces(view: View, length: float, hogging: bool) -> None:
    """The moment and the axial force that a positive figure stands for, at the end of the beam as drawn."""
    joint, canvas = view.fabricated, view.canvas
    rise = math.tan(math.radians(float(joint.connection.framing.rise)))
    x, y = view.at(length, joint.beam.h / 2 - length * rise)
    _moment(canvas, (x, y), hogging)
    canvas.arrow((x + 100, y - 100 * rise), (x + 48, y - 48 * rise))
    canvas.text(x + 106, y - 100 * rise, "axial: compression is positive", "start", font=_FONT)
    sense = "hogging, with the top in tension" if hogging else "sagging, with the bottom in tension"
    canvas.text(x + 10, y + 58, f"moment under gravity: {sense}", "start", font=_FONT)


def _slope(view: View, length: float, words: str) -> None:
    rise = math.tan(math.radians(float(view.fabricated.connection.framing.rise)))
    view.canvas.path([view.at(0, 0), view.at(length, 0)], 0.4, "4 3")
    target = view.at(0.7 * length, -0.35 * length * rise)
    _note(view.canvas, target, (target[0] + 30, min(target[1], view.origin[1]) - 42), words)


def eaves() -> str:
    """A haunched eaves, with its keys and the sense of its forces."""
    name = "FEP,4RM24,200W20T +CS15 first_row=70 slope=6 haunch_depth=420 haunch_length=1700 column_top=75"
    joint = _joint(name, "UB 457x191x67", "UB 533x210x92", haunch_stiffeners=15)
    canvas = _paper(940, 350, "The keys of an eaves joint")
    view, length = View(canvas, joint, 0.19, (210, 105)), 1950
    _elevation(view, length)
    _forces(view, length, hogging=True)
    _slope(view, length, "slope")
    under, (left, right) = joint.depth - 420, (view.at(out, 0)[0] for out in (20, 1720))
    ys = [view.at(0, level)[1] for level in (-75, 0, under, joint.depth)]
    for levels, words in ((ys[:2], "column_top"), (ys[2:], "haunch_depth")):
        canvas.height_chain(96, levels, [105] * 2, [""])
        canvas.text(90, sum(levels) / 2, words, "end", font=_FONT)
    tip = view.at(1720, under - 1700 * math.tan(math.radians(6)))
    canvas.width_chain(315, [left, right], [ys[-1] + 8, tip[1] + 4], ["haunch_length"], _FONT)
    _note(canvas, tip, (tip[0] + 50, tip[1] + 75), "the sharp end, with its haunch_stiffeners")
    return _finished(canvas)


def apex() -> str:
    """An apex, with its keys and the sense of its forces."""
    joint = _joint("EEP,3RM24,220W25T joint=apex slope=6 first_row=70 extension_row=45", "UB 457x191x67")
    canvas = _paper(940, 270, "The keys of an apex joint")
    view, length = View(canvas, joint, 0.27, (290, 70)), 900
    draw_beam(View(canvas, joint, view.scale, view.origin, -1), length)
    _elevation(view, length)
    _forces(view, length, hogging=False)
    _slope(view, length, "slope")
    _note(canvas, view.at(45, joint.rows[-1] - joint.plate_top), (350, 245), "tension_rows count from the underside")
    return _finished(canvas)


DRAWINGS = {"plate.svg": plate_keys, "strengthening.svg": strengthening, "eaves.svg": eaves, "apex.svg": apex}
