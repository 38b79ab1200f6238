"""One of our own SVG drawings as a PNG picture, for a workbook."""

import io
from functools import cache

from lxml import etree
from PIL import Image, ImageDraw, ImageFont

from ...resources import TEMPLATES

_ZOOM = 2


@cache
def _font(size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(
        TEMPLATES / "fonts" / "SourceSans3-Regular.ttf", round(size * _ZOOM), layout_engine=ImageFont.Layout.BASIC
    )


def _text(picture: Image.Image, node: etree._Element) -> None:
    x, y, size = (float(node.get(key)) for key in ("x", "y", "font-size"))
    if not node.get("transform"):
        anchor = {"start": "ls", "middle": "ms", "end": "rs"}[node.get("text-anchor")]
        ImageDraw.Draw(picture).text((x * _ZOOM, y * _ZOOM), node.text, "black", _font(size), anchor)
        return
    side = int(_font(size).getlength(node.text)) + 8
    mask = Image.new("L", (side, side))
    ImageDraw.Draw(mask).text((side / 2, side / 2), node.text, 255, _font(size), "mm")
    picture.paste("black", (int(x * _ZOOM - side / 2), int((y - 0.34 * size) * _ZOOM - side / 2)), mask.rotate(90))


def png_of(svg: str) -> bytes:
    """It knows the few shapes that `svg.Canvas` draws, in shades of grey. Dashes come out as faint lines."""
    root = etree.fromstring(svg)
    picture = Image.new("L", (_ZOOM * int(root.get("width")), _ZOOM * int(root.get("height"))), "white")
    pen = ImageDraw.Draw(picture)
    for node in root.iter():
        shape = etree.QName(node).localname
        if shape in ("polygon", "polyline"):
            points = [tuple(_ZOOM * float(part) for part in pair.split(",")) for pair in node.get("points").split()]
            if shape == "polygon":
                pen.polygon(points, node.get("fill"), node.get("stroke"))
            else:
                pen.line(points, "#aaa" if node.get("stroke-dasharray") else node.get("stroke"))
        elif shape == "circle":
            x, y, radius = (_ZOOM * float(node.get(key)) for key in ("cx", "cy", "r"))
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), node.get("fill"), node.get("stroke"))
        elif shape == "text":
            _text(picture, node)
    stream = io.BytesIO()
    picture.save(stream, "PNG")
    return stream.getvalue()
