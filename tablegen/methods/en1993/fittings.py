"""What is added to one joint's column, at the sizes on which its resistance counts."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...parts.strengthening import Fitting
from ...working import Array
from ..geometry import BeamEnd, ColumnFace, column_run, compression_width
from .backing import backing_plates
from .factors import Factors
from .stiffeners import stiffener_width
from .web import column_web


def _up(length: Array) -> float:
    return 5.0 * math.ceil(float(length) / 5 - 1e-9)


def _stiffeners(end: BeamEnd, face: ColumnFace) -> Iterator[Fitting]:
    c, column = face.c, face.column
    fillets = f"{float(c.strengthening.stiffener_leg):.3g} mm fillet welds to web and flanges"
    for at_top, pair in ((True, c.top_stiffeners), (False, c.bottom_stiffeners)):
        if pair:
            pushed = bool(c.strengthening.compression_stiffeners) and (c.reversible or not at_top)
            sizes = stiffener_width(pair, column), column.h - 2 * column.tf, pair.thickness
            width, length, thickness = map(float, sizes)
            top = 0.0 if at_top else float(end.beam.h) - thickness
            kind = "compression stiffeners" if pushed else "tension stiffeners"
            fixing = f"fitted to bear, with {fillets}" if pushed else fillets
            yield Fitting(kind, 2, width, length, thickness, c.plate_grade, top, fixing)


def _web_plates(end: BeamEnd, face: ColumnFace, factors: Factors) -> Fitting:
    """They pass each row and flange by half of its effective width, for either moment (SCI P398 step 6C)."""
    c, column, web = face.c, face.column, column_web(face, factors)
    pulled = float(column_run(face.m, face.e))
    pushed = max(float(compression_width(way.b1, column)) for way in (end, end.mirrored())) / 2
    above, below = (_up(max(pulled - float(rows[0]), pushed)) for rows in (c.levels, c.lower_levels))
    thickness, length = float(web.plate), _up(above + end.beam.h + below)
    fillets = f"{thickness:g} mm fillet welds"
    butt = c.strengthening.web_plate_weld == "butt"
    fixing = f"infill welds along the sides, and {fillets} across the ends" if butt else f"{fillets} all round"
    count, grade = c.strengthening.web_plates, str(column.grade)
    return Fitting("web plates", count, float(web.plate_width), length, thickness, grade, -above, fixing)


def _backing(end: BeamEnd, face: ColumnFace) -> Iterator[Fitting]:
    c, column = face.c, face.column
    width, thickness = float((column.b - column.tw) / 2 - column.r), float(c.strengthening.backing_plates)
    for plate in backing_plates(end, face):
        top, bottom = float(c.levels[plate.rows[0]] - plate.above), float(c.levels[plate.rows[-1]] + plate.below)
        fixing = "loose, against the root radius, and drilled for every bolt that they cover"
        fitting = Fitting("backing plates", 2, width, bottom - top, thickness, c.plate_grade, top, fixing)
        mirrored = float(end.beam.h) - bottom
        if c.reversible and mirrored < bottom:  # the two would overlap, and are made as one
            yield replace(fitting, length=float(end.beam.h) - 2 * top)
        else:
            yield from [fitting, replace(fitting, top=mirrored)] if c.reversible else [fitting]


def fittings(end: BeamEnd, face: ColumnFace, factors: Factors) -> list[Fitting]:
    plates = [_web_plates(end, face, factors)] if face.c.strengthening.web_plates else []
    return [*_stiffeners(end, face), *plates, *_backing(end, face)]
