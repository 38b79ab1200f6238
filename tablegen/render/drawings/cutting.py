"""Files to cut a part from: DXF, DSTV NC1 and a shop drawing."""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ...joint.as_fabricated import AsFabricated
from ...joint.shared_column import washer_clearance
from ...parts.fitting import Fitting
from ...parts.plate import Plate, Point
from ...parts.steel import DENSITY
from ...selection.take_off import ColumnDetail, Order
from ..formats.flowing import page_pdf
from ..formats.heading import JobHeading
from ..formats.names import file_name, mark_code
from ..wording import render
from .column import column_drawing, extent_of, level_text, on_column
from .joint import joint_drawing
from .plate import fitting_drawing, plate_drawing

_LETTERING = 10  # mm


def _mark_place(plate: Plate) -> Point:
    """Where lettering may start, to run along the part's length: between its holes, and on a cutting's web."""
    if plate.section:
        return plate.outline[2][0] + 20, plate.height / 2
    return (plate.width + _LETTERING) / 2, plate.height / 3


@contextmanager
def _repeatable() -> Iterator[None]:
    """Stop ezdxf from stamping each file with the time and with random identifiers."""
    from ezdxf import options

    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def dxf(order: Order, name: str) -> bytes:
    """The part as DXF: in millimetres, x across the plate and y up it, from the bottom left corner."""
    import ezdxf

    plate = order.plate
    stream = io.StringIO()
    with _repeatable():
        document = ezdxf.new("R2010", units=4)
        for layer, colour in (("OUTLINE", 7), ("HOLES", 1), ("MARK", 3)):
            document.layers.add(layer, color=colour)
        space = document.modelspace()
        space.add_lwpolyline(plate.outline, close=True, dxfattribs={"layer": "OUTLINE"})
        for centre in plate.holes:
            space.add_circle(centre, plate.hole / 2, dxfattribs={"layer": "HOLES"})
        lettering = {"layer": "MARK", "insert": _mark_place(plate), "rotation": 0 if plate.section else 90}
        document.header.custom_vars.append("MARK_CODE", mark_code(order.mark))
        space.add_text(name, height=_LETTERING, dxfattribs=lettering)
        document.set_modelspace_vport(1.2 * max(plate.height, plate.width), (plate.width / 2, plate.height / 2))
        # ezdxf lists these in the order of a set, which changes from run to run.
        document.classes.add_required_classes(document.dxfversion)
        document.classes.classes = dict(sorted(document.classes.classes.items()))
        document.write(stream)
    return stream.getvalue().encode()


def nc1(order: Order, mark: str, job: str) -> bytes:
    """The part as DSTV NC1: x along the plate's length from the bottom edge, and y across. A cutting is a tee."""
    plate = order.plate
    section = order.plate.section

    def turned(point: Point) -> Point:
        return point if section else (point[1], point[0])

    (length, width) = turned((plate.width, plate.height))
    thickness = plate.thickness
    if section:
        profile = [file_name(section.name), "M"]
        sizes = [length, width, section.b, section.tf, thickness, section.r, 1e3 * plate.mass / length]
        sizes.append((2 * section.b + width) / 1e3)
    else:
        profile = [f"PL{thickness:g}*{width:g}", "B"]
        paint = 2 + 2 * thickness * (length + width) / (length * width)  # m² for each m² of plate
        sizes = [length, width, 0, 0, thickness, 0, thickness * DENSITY * 1e6, paint]
    names = [file_name(job, "-"), mark, "1", mark, plate.grade, str(order.quantity), *profile]
    corners = [*plate.outline, plate.outline[0]]
    outline = map(turned, corners if section else reversed(corners))  # anticlockwise, as the format asks
    x, y = turned(_mark_place(plate))
    blocks = {
        "ST": [*names, *(f"{size:10.2f}" for size in (*sizes, 0, 0, 0, 0)), *["-"] * 4],
        "AK": [f"v {x:10.2f}u {y:10.2f} {0:10.2f}" for x, y in outline],
        "BO": [f"v {up:10.2f}u {across:10.2f} {plate.hole:10.2f} {0:10.2f}" for across, up in plate.holes],
        "SI": [f"v {x:10.2f}u {y - _LETTERING:10.2f} {0:10.2f} {_LETTERING:4d}r{mark}"],
    }
    lines = [line for code, data in blocks.items() if data for line in (code, *(f"  {text}" for text in data))]
    return "".join(f"{line}\r\n" for line in (*lines, "EN")).encode("ascii")


def shop_drawing(order: Order, name: str, heading: JobHeading) -> bytes:
    """The part's drawing as a PDF, with where it goes."""
    fabricated = order.uses[0].fabricated
    drawing = fitting_drawing(order.plate, order.kind) if order.fittings else plate_drawing(fabricated)
    shown = {"drawing": drawing, "assembly": joint_drawing(fabricated, for_shop=True), "file": name}
    return page_pdf(render("sheet/plate.html", order=order, heading=heading, level_text=level_text, **shown))


def cutting_files(order: Order, name: str, heading: JobHeading, with_pdf: bool) -> list[tuple[str, bytes]]:
    """The files for one part, as (name, contents).

    `name` is that of its files, and the mark that a machine will letter.
    """
    drawn = [(f"{name}.pdf", shop_drawing(order, name, heading))] if with_pdf else []
    return [(f"{name}.dxf", dxf(order, name)), (f"{name}.nc1", nc1(order, name, heading.job)), *drawn]


def _clearance(fitting: Fitting, sides: Sequence[AsFabricated]) -> int | None:
    """From the toe of a stiffener's weld to the nearest washer on either flange, in whole mm."""
    gaps = [gap for side in sides if (gap := washer_clearance(fitting, side)) is not None]
    return math.floor(min(gaps) + 0.11) if gaps else None


def column_files(detail: ColumnDetail, name: str, heading: JobHeading) -> list[tuple[str, bytes]]:
    """The drawing of one column at its joint, as (name, contents)."""
    fittings = [
        (fitting, "AB"[number], [level_text(level) for level in extent_of(fitting)], _clearance(fitting, detail.sides))
        for number, fitting in on_column(detail.sides)
    ]
    drawing = column_drawing(detail.sides, detail.fitting_marks, detail.mark)
    html = render("sheet/column.html", detail=detail, heading=heading, drawing=drawing, fittings=fittings)
    return [(f"{name}.pdf", page_pdf(html))]
