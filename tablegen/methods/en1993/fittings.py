"""What one joint needs besides its end plate, at the sizes on which its resistance counts."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Quantity
from ...parts.connection import Connection
from ...parts.detailing import MIDDLE_LEG, too_deep_to_cut
from ...parts.fitting import ON_BEAM, Fitting
from ...parts.members import Members
from ...parts.plate import Plate, Point, plate_count, plate_height, row_depths, up_to_five
from ...parts.sections import Section
from ...parts.strengthening import LEAST_LEG, MORRIS_LEVEL, Stiffeners, weld_size
from ...working import cos, greatest, required, tan
from ..geometry import BeamEnd, ColumnFace, column_run, compression_width
from ..welds import stock_leg
from .backing import backing_plates
from .factors import Factors
from .panel import diagonal_reach
from .stiffeners import snipe, stiffener_width
from .tension import rib_snipe
from .web import column_web, stock_plate

_USUAL_BEARING = 70.0  # mm by which half of a flange's stiff bearing may pass the end of an ordinary plate


def _stiffener(c: Connection, pair: Stiffeners, member: Members, length: float, web_plate: float = 0.0) -> Plate:
    """Its left edge meets the web, with both corners there sniped."""
    width, cut = float(stiffener_width(pair, member)), round(float(snipe(member, web_plate)), 1)
    width, length = round(width, 1), round(length, 1)
    shape = ((cut, 0), (width, 0), (width, length), (cut, length), (0, round(length - cut, 1)), (0, cut))
    return Plate(width, length, float(pair.thickness), c.plate_grade, shape=shape)


def _on_web_plates(pair: Fitting, count: int, packed: float) -> Iterator[Fitting]:
    """One that stands on a web plate is narrower by its thickness, and so meets the flange just where it was rated."""
    if count < 2:
        yield replace(pair, count=2 - count)
    if count:
        cut, length = max(pair.plate.shape[0][0] - packed, 0), pair.length
        ends = {0: 0.0, length: length}
        points = [
            (max(x - packed, 0), ends.get(y, cut if y < length / 2 else length - cut)) for x, y in pair.plate.shape
        ]
        shape = tuple(dict.fromkeys((round(x, 1), round(y, 1)) for x, y in points))
        plate = replace(pair.plate, width=round(pair.width - packed, 1), shape=shape)
        yield replace(pair, count=count, plate=plate, fixing=f"on the web plate, {pair.fixing}", packed=packed)


def _fillets(c: Connection) -> str:
    size = weld_size(c.strengthening.stiffener_leg)
    return f"{size[1:]} mm fillet welds" if size[0] == "z" else f"fillet welds of {size[1:]} mm throat"


def _stiffeners(end: BeamEnd, face: ColumnFace, web_plate: float) -> Iterator[Fitting]:
    c, column = face.c, face.column
    near, far, leg = -float(column.tf), float(column.tf - column.h), float(c.strengthening.stiffener_leg)
    for at_top, pair in ((True, c.top_stiffeners), (False, c.bottom_stiffeners)):
        if pair:
            pushed = bool(c.strengthening.compression_stiffeners) and (c.reversible or not at_top)
            plate = _stiffener(c, pair, column, near - far, web_plate)
            top = 0.0 if at_top else float(end.depth) - plate.thickness
            kind = "compression stiffeners" if pushed else "tension stiffeners"
            fixing = "fitted to bear, with " * pushed + f"{_fillets(c)} to web and flanges"
            middle = top + plate.thickness / 2
            yield Fitting(kind, 2, plate, top, fixing, line=((near, middle), (far, middle)), leg=leg)


def _diagonals(end: BeamEnd, face: ColumnFace, pair: Stiffeners, web_plate: float) -> Iterator[Fitting]:
    c, column, shape = face.c, face.column, face.c.strengthening.diagonal
    near, far = -float(column.tf), float(column.tf - column.h)
    rise, bottom = float(diagonal_reach(end, column)[1]), float(end.depth - end.flanges[1] / 2)
    lines: dict[str, tuple[Point, ...]] = {"N": ((near, bottom), (far, bottom - rise))}
    if shape == "K":
        lines = {"K lower": lines["N"], "K upper": ((near, bottom - 2 * rise), (far, bottom - rise))}
    elif c.morris:
        knee = (near - MORRIS_LEVEL, bottom - rise)
        lines = {"Morris level": ((near, bottom - rise), knee), "Morris sloping": (knee, (far, bottom))}
    joined = ", and a full-strength butt weld at the knee" if c.morris else ""
    fixing = f"infill welds to the flanges with throats totalling the thickness, {_fillets(c)} to the web{joined}"
    for name, line in lines.items():
        plate = _stiffener(c, pair, column, math.dist(*line), web_plate)
        if c.morris:  # the knee is not sniped
            plate = replace(plate, shape=(*plate.shape[:3], (0, plate.height), plate.shape[-1]))
        top = min(depth for _, depth in line) - plate.thickness / 2
        yield Fitting(f"{name} stiffeners", 2, plate, top, fixing, line=line, leg=float(c.strengthening.stiffener_leg))


def _cap(face: ColumnFace) -> Fitting:
    c, column = face.c, face.column
    plate = Plate(up_to_five(column.b), up_to_five(column.h), float(required(c.strengthening.cap_plate)), c.plate_grade)
    top = -float(required(c.framing.column_top)) - plate.thickness
    line = ((0.0, top + plate.thickness / 2), (-plate.height, top + plate.thickness / 2))
    fixing = f"flush with the face of the column, with {_fillets(c)} to its web and inside its flanges"
    return Fitting("cap plate", 1, plate, top, fixing, line=line, leg=float(c.strengthening.stiffener_leg))


def web_plate_beyond(end: BeamEnd, face: ColumnFace) -> Quantity:
    """How far a web plate passes each end of the end plate, mm (SCI P398 step 6C).

    It must pass each row and flange by half of its effective width, for either moment. A round figure that goes by
    the column alone is enough for any ordinary end plate, so that a book can print the length that is cut.
    """
    c, column, pulled = face.c, face.column, column_run(face.m, face.e)
    pushed = greatest(*(compression_width(direction.b1, column) for direction in (end, end.mirrored()))) / 2
    lowest = c.lower_levels[0] if c.lower_rows else end.depth - c.levels[-1]
    above = np.maximum(pulled - c.levels[0], pushed) - c.top_overhang
    below = np.maximum(pulled - lowest, pushed) - c.bottom_overhang
    usual = np.maximum(column.b / 3, 2.5 * (column.tf + column.r) + _USUAL_BEARING)
    return 10 * np.ceil(greatest(usual, above, below) / 10 - 1e-9)


def _web_plates(end: BeamEnd, face: ColumnFace, beam: Section, factors: Factors) -> Fitting:
    c, column, web = face.c, face.column, column_web(face, factors)
    beyond, overhang = float(web_plate_beyond(end, face)), float(c.top_overhang)
    above, below = overhang + beyond, plate_height(c, beam) - overhang + beyond  # both from the top of the beam
    reaches_end = c.framing.at_top and float(required(c.framing.column_top)) <= above
    above = float(required(c.framing.column_top)) if reaches_end else above
    width, thickness = round(float(web.plate_width), 1), float(web.plate)
    leg = max(thickness, LEAST_LEG)
    fillets = f"{leg:g} mm fillet welds"
    butt = c.strengthening.web_plate_weld == "butt"
    fixing = f"infill welds along the sides, and {fillets} across the ends" if butt else f"{fillets} all round"
    if reaches_end and not c.strengthening.cap_plate:
        fixing += "; at the column's end, an edge weld of the same throat"
    plate = Plate(width, up_to_five(above + below), thickness, str(column.grade))
    return Fitting("web plates", c.strengthening.web_plates, plate, -above, fixing, leg=leg)


def _backing(end: BeamEnd, face: ColumnFace, c: Connection, beam: Section) -> Iterator[Fitting]:
    column, depth = face.column, float(end.depth)
    width = math.floor(float((column.b - column.tw) / 2 - column.r))
    across = round(float((c.gauge - column.tw) / 2 - column.r), 1)
    rows, diameter = [row - float(c.top_overhang) for row in row_depths(c, beam)], float(c.bolt.d)
    pair = c.bottom_stiffeners
    floor = float(depth - pair.thickness - c.strengthening.stiffener_leg) if pair else math.inf
    for backing in backing_plates(end, face):
        top, bottom = (
            float(c.levels[backing.rows[0]] - backing.above),
            float(c.levels[backing.rows[-1]] + backing.below),
        )
        for row in rows:  # a further nut must not sit on the plate's end
            if c.levels[backing.rows[-1]] + 1 < row and bottom - 2 * diameter < row < bottom + diameter:
                bottom = max(bottom, min(row + 2 * diameter, floor))
        spans = [(top, bottom), *([(depth - bottom, depth - top)] if c.reversible else [])]
        if c.reversible and depth - bottom < bottom:  # the two would overlap, and are made as one
            spans = [(top, depth - top)]
        for upper, lower in spans:
            holes = tuple((across, round(lower - row, 1)) for row in reversed(rows) if upper < row < lower + diameter)
            plate = Plate(
                width,
                round(lower - upper, 1),
                float(c.strengthening.backing_plates),
                c.plate_grade,
                float(c.bolt.hole),
                holes,
            )
            fixing = "loose, against the root radius, and drilled for every bolt that they cover"
            yield Fitting("backing plates", 2, plate, upper, fixing)


def _ribs(c: Connection, depth: float) -> Iterator[Fitting]:
    """Each is twice as long as it is high, and follows the slope of its flange."""
    height, cut, framing = float(c.top_overhang), float(rib_snipe(c)), c.framing
    for flange in range(1 + c.reversible):
        upper = framing.turned == bool(flange)
        length, lean = up_to_five(2 * height), float(tan(framing.flange_slopes[flange])) * (1 if upper else -1)
        points = [
            (cut, cut * lean),
            (length, length * lean),
            (length, length * lean + cut),
            (cut, height),
            (0, height),
            (0, cut),
        ]
        low, high = min(y for _, y in points), max(y for _, y in points)
        shape = tuple((x, round(y - low, 1)) for x, y in points)
        plate = Plate(length, round(high - low, 1), float(required(c.extension_rib)), c.plate_grade, shape=shape)
        line = tuple((float(c.plate_thickness) + x, -y if upper else depth + y) for x, y in points)
        fixing = f"in line with the web, with {_fillets(c)} to plate and flange"
        top = -height if upper else depth
        yield Fitting("rib", plate_count(c), plate, top, fixing, ON_BEAM, line, float(c.strengthening.stiffener_leg))


def _haunch(end: BeamEnd, c: Connection, beam: Section) -> Iterator[Fitting]:
    """The cutting is drawn with its flange level, and its deep end on the left."""
    framing, section = c.framing, c.framing.haunch_section or beam
    deep, slope = required(framing.haunch_depth), framing.underside
    length, heel = float(required(framing.haunch_length) / cos(slope)), float(deep * cos(slope) * tan(slope))
    start = max(-heel, 0.0)
    corners = ((start, 0.0), (start + length, 0.0), (start + heel, float(deep * cos(slope))))
    shape = tuple((round(x, 1), round(y, 1)) for x, y in corners)
    plate = Plate(shape[1][0], shape[2][1], section.tw, str(end.beam.grade), shape=shape, section=section)
    across = float(stock_leg(section.tf))
    fixing = (
        f"its flange fitted to bear on the plate, {c.web_weld:g} mm fillet welds both sides of its web, and a "
        f"{across:g} mm fillet across the sharp end; {MIDDLE_LEG:g} mm fillet welds from the beam's own bottom flange "
        "to the plate"
    )
    under = float(framing.on_plate(beam.h))
    if too_deep_to_cut(framing, end.haunch):
        web = replace(plate, thickness=float(stock_plate(section.tw)), section=None)
        flange = Plate(up_to_five(section.b), up_to_five(length), float(stock_plate(section.tf)), plate.grade)
        joined = f"with {c.web_weld:g} mm fillet welds to both sides of the haunch's web"
        yield Fitting("haunch web", plate_count(c), web, under, fixing, ON_BEAM, leg=across)
        yield Fitting("haunch flange", plate_count(c), flange, float(end.depth) - flange.thickness, joined, ON_BEAM)
    else:
        yield Fitting("haunch cutting", plate_count(c), plate, under, fixing, ON_BEAM, leg=across)
    if pair := framing.haunch_stiffeners:
        x, drop = (
            float(c.plate_thickness + required(framing.haunch_length)),
            float(required(framing.haunch_length) * tan(framing.rise)),
        )
        lean = beam.hw * math.sin(math.radians(framing.rise))
        foot = under - drop - float(framing.on_plate(beam.tf))
        line = ((x, foot), (x - lean, foot - beam.hw * float(cos(framing.rise))))
        fixing = f"square to the beam at the sharp end, fitted to bear, with {_fillets(c)} to web and flanges"
        plate = _stiffener(c, pair, end.beam, beam.hw)
        leg = float(c.strengthening.stiffener_leg)
        yield Fitting("sharp-end stiffeners", 2 * plate_count(c), plate, beam.tf, fixing, ON_BEAM, line, leg)


def fittings(end: BeamEnd, face: ColumnFace | None, beam: Section, factors: Factors) -> list[Fitting]:
    """Every stiffener, plate and haunch of a joint, at its size to cut.

    `end` is of one joint as made, in plain numbers.
    """
    c, added = end.c, end.c.strengthening
    found: list[Fitting] = []
    if face:
        web_plate = float(column_web(face, factors).plate)
        pairs = list(_stiffeners(end, face, web_plate))
        pairs += _diagonals(end, face, added.diagonal_stiffeners, web_plate) if added.diagonal_stiffeners else ()
        found += [fitted for pair in pairs for fitted in _on_web_plates(pair, added.web_plates, web_plate)]
        found += [_cap(face)] if added.cap_plate else []
        found += [_web_plates(end, face, beam, factors)] if added.web_plates else []
        found += _backing(end, face, c, beam)
    found += _ribs(c, float(end.depth)) if c.extension_rib else ()
    return found + (list(_haunch(end, c, beam)) if c.framing.haunched else [])
