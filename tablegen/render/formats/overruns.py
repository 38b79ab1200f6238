"""Finding text that has overrun its place, in a document that WeasyPrint has laid out.

Lines that are broken and padded beforehand cannot wrap, and WeasyPrint would draw them off the page in silence.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...errors import BuildError

if TYPE_CHECKING:
    from weasyprint import Document
    from weasyprint.formatting_structure.boxes import Box

_TOLERANCE = 1.0  # px; padding with spaces comes only so near to its mark
_QUOTED_LETTERS = 60


@dataclass(frozen=True)
class _Line:
    """One line of text as laid out. Places are in CSS pixels from the top left of the page."""

    text: str
    right: float
    bottom: float
    right_limit: float  # the nearest right edge among the blocks that hold it
    in_footer: bool


def _children(box: "Box") -> list["Box"]:
    """The boxes directly inside one, with each that is positioned absolutely taken out of its placeholder."""
    return [getattr(child, "_box", child) for child in getattr(box, "children", ())]


def _marked_blocks(box: "Box", classes: Collection[str]) -> Iterator["Box"]:
    """The outermost boxes whose element has one of the classes."""
    if box.element is not None and any(name in classes for name in box.element.get("class", "").split()):
        yield box
        return
    for child in _children(box):
        yield from _marked_blocks(child, classes)


def _lines(box: "Box", right_limit: float, in_footer: bool = False) -> Iterator[_Line]:
    """Every line of text in a block, except where the stylesheet cuts it short on purpose."""
    from weasyprint.formatting_structure.boxes import BlockContainerBox, LineBox, TextBox

    if isinstance(box, LineBox):
        texts = [part for part in box.descendants() if isinstance(part, TextBox) and part.text.strip()]
        if texts:
            words = "".join(part.text for part in texts).split()
            right = max(part.position_x + part.width for part in texts)
            yield _Line(" ".join(words), right, box.position_y + box.height, right_limit, in_footer)
    elif isinstance(box, BlockContainerBox):
        if box.style["overflow"] == "hidden":
            return
        right_limit = min(right_limit, box.content_box_x() + box.width)
    for child in _children(box):
        yield from _lines(child, right_limit, in_footer or box.element_tag == "footer")


def _overruns(block: "Box", page_width: float, page_height: float) -> Iterator[tuple[str, str]]:
    """Each line of the block that is out of its place, as (its text, where it runs)."""
    footers = [child for child in _children(block) if child.element_tag == "footer"]
    for line in _lines(block, page_width):
        if line.right > line.right_limit + _TOLERANCE:
            yield line.text, "past the right edge of its column or page"
        elif footers and not line.in_footer and line.bottom > footers[0].position_y + _TOLERANCE:
            yield line.text, "down into the footer"
        elif line.bottom > page_height + _TOLERANCE:
            yield line.text, "off the foot of the page"


def refuse_overruns(document: "Document", classes: Collection[str], first_page: int = 1) -> None:
    """Raise BuildError at the first line that overruns, within any element of those classes.

    `first_page` is the number printed on the document's first page.
    """
    for number, page in enumerate(document.pages, first_page):
        for block in _marked_blocks(page._page_box, classes):
            for text, where in _overruns(block, page.width, page.height):
                quoted = text if len(text) <= _QUOTED_LETTERS else f"{text[:_QUOTED_LETTERS]}…"
                raise BuildError(
                    f'on page {number}, "{quoted}" runs {where}; shorten it, or reduce its size in templates/'
                )
