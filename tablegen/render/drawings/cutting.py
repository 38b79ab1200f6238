"""Files to cut an end plate from: DXF, DSTV NC1 and a shop drawing."""

import io

from ...parts.steel import DENSITY
from ...selection.take_off import PlateOrder
from ..formats.flowing import page_pdf
from ..formats.names import file_name
from ..wording import render
from .joint import plate_drawing


def dxf(order: PlateOrder) -> bytes:
    """In millimetres, x across the plate and y up it, from the bottom left corner."""
    import ezdxf

    plate = order.plate
    document = ezdxf.new("R2010", units=4)
    document.layers.add("OUTLINE", color=7)
    document.layers.add("HOLES", color=1)
    space = document.modelspace()
    corners = [(0, 0), (plate.width, 0), (plate.width, plate.height), (0, plate.height)]
    space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "OUTLINE"})
    for centre in plate.holes:
        space.add_circle(centre, plate.hole / 2, dxfattribs={"layer": "HOLES"})
    document.set_modelspace_vport(1.2 * plate.height, (plate.width / 2, plate.height / 2))
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def nc1(order: PlateOrder, job: str) -> bytes:
    """DSTV NC1. Its x runs along the plate's length, from the bottom edge, and its y across."""
    plate, mark = order.plate, file_name(order.mark)
    length, width, thickness = plate.height, plate.width, plate.thickness
    names = [file_name(job, "-"), mark, "1", mark, plate.grade, str(order.quantity), f"PL{thickness:g}*{width:g}", "B"]
    paint = 2 + 2 * thickness * (length + width) / (length * width)  # m² for each m² of plate
    sizes = [length, width, 0, 0, thickness, 0, thickness * DENSITY * 1e6, paint, 0, 0, 0, 0]
    outline = [(0, 0), (length, 0), (length, width), (0, width), (0, 0)]
    blocks = {
        "ST": [*names, *(f"{size:10.2f}" for size in sizes), *["-"] * 4],
        "AK": [f"v {x:10.2f}u {y:10.2f} {0:10.2f}" for x, y in outline],
        "BO": [f"v {up:10.2f}u {across:10.2f} {plate.hole:10.2f} {0:10.2f}" for across, up in plate.holes],
        "EN": [],
    }
    lines = [line for code, data in blocks.items() for line in (code, *(f"  {text}" for text in data))]
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def shop_drawing(order: PlateOrder, job: str) -> bytes:
    first = order.uses[0]
    return page_pdf(
        render("sheet/plate.html", order=order, job=job, drawing=plate_drawing(first.connection, first.beam))
    )


def cutting_files(order: PlateOrder, job: str = "") -> list[tuple[str, bytes]]:
    name = file_name(order.mark)
    return [(f"{name}.dxf", dxf(order)), (f"{name}.nc1", nc1(order, job)), (f"{name}.pdf", shop_drawing(order, job))]
