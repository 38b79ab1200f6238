"""One of our own SVG drawings as a PNG picture, for a workbook."""

import io
from functools import cache, lru_cache

from lxml import etree
from PIL import Image, ImageDraw, ImageFont

from ...resources import TEMPLATES

_ZOOM = 2


@cache
def _font(size: float) -> ImageFont.FreeTypeFont:
    path = str(TEMPLATES / "fonts" / "SourceSans3-Regular.ttf")  # Pillow 10.1 takes no Path
    return ImageFont.truetype(path, round(size * _ZOOM), layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _lettering(text: str, size: float, anchor: str) -> tuple[Image.Image, int, int]:
    """Text as a picture.

    As a mask, with its left and top from the anchor. A book's drawings share most of their words.
    """
    left, top, right, bottom = map(int, _font(size).getbbox(text, anchor=anchor))
    mask = Image.new("L", (right - left, bottom - top))
    ImageDraw.Draw(mask).text((-left, -top), text, 255, _font(size), anchor)
    return mask, left, top


def _text(picture: Image.Image, node: etree._Element) -> None:
    x, y, size = (float(node.get(key)) for key in ("x", "y", "font-size"))
    turned = node.get("transform")
    anchor = "mm" if turned else {"start": "ls", "middle": "ms", "end": "rs"}[node.get("text-anchor")]
    mask, left, top = _lettering(node.text, size, anchor)
    if turned:
        left, top = top, -left - mask.width
        mask = mask.rotate(90, expand=True)
        y -= 0.34 * size
    picture.paste("black", (round(x * _ZOOM) + left, round(y * _ZOOM) + top), mask)


def _points(text: str) -> list[float]:
    return [_ZOOM * float(part) for part in text.replace(",", " ").split()]


def png_of(svg: str) -> bytes:
    """The drawing as a PNG file.

    It knows the few shapes that `svg.Canvas` draws, in shades of grey. Dashes come out as faint lines.
    """
    root = etree.fromstring(svg)
    picture = Image.new("L", (_ZOOM * int(root.get("width")), _ZOOM * int(root.get("height"))), "white")
    pen = ImageDraw.Draw(picture)
    for node in root.iter():
        shape = etree.QName(node).localname
        if shape == "polygon":
            pen.polygon(_points(node.get("points")), node.get("fill"), node.get("stroke"))
        elif shape == "path":
            for line in node.get("d").split("M")[1:]:
                pen.line(_points(line), "#aaa" if node.get("stroke-dasharray") else node.get("stroke"))
        elif shape == "circle":
            x, y, radius = (_ZOOM * float(node.get(key)) for key in ("cx", "cy", "r"))
            pen.ellipse((x - radius, y - radius, x + radius, y + radius), node.get("fill"), node.get("stroke"))
        elif shape == "text":
            _text(picture, node)
    stream = io.BytesIO()
    picture.save(stream, "PNG", compress_level=3)
    return stream.getvalue()
