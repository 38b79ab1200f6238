"""The working as it is set for paper, where subscripts are laid over their line."""

import re
from collections import Counter
from itertools import pairwise

import lxml.html
import pytest
from helpers import joint, p398

from tablegen.render.formats.flowing import STYLES
from tablegen.render.formats.heading import JobHeading
from tablegen.render.formats.metrics import undrawable
from tablegen.render.formats.pdf import _styles, weasyprint
from tablegen.render.sheet.page import sheet_html

JOINTS = {
    "stiffened": lambda: p398("UC 254x254x73", compression_stiffeners=15, tension_stiffeners="100x10", moment=300),
    "eaves": lambda: joint(
        "EEP,4RM24,200W20T +CS20 +DS90x12 +CAP12 slope=6 haunch_depth=420 haunch_length=2500 column_top=plate",
        column="UB 533x210x92",
        moment=300,
        shear=150,
        axial=80,
    ),
    "a row taller than a page": lambda: joint(
        "FEP,10RM20,320W15T gauge=120 pitch=75 first_row=70 joint=splice", "UB 1016x305x272", None
    ),
    "bs5950": lambda: joint("EEP,4RM20,200W25T", method="bs5950", moment=100, shear=500, axial=30),
}


def letters(texts):
    return Counter(re.sub(r"\s", "", "".join(texts)))


def paragraphs(page):
    blocks = (box for box in page._page_box.descendants() if type(box).__name__ == "BlockBox")
    named = ((box.element.get("class", "").split(), box) for box in blocks if box.element_tag == "p")
    return [(classes[0], box) for classes, box in named if classes[:1] in (["set"], ["small-print"])]


def text_boxes(paragraph):
    return [box for box in paragraph.descendants() if hasattr(box, "text")]


@pytest.mark.parametrize("name", JOINTS)
def test_paper_has_every_letter_of_the_screen_and_each_in_its_place(name):
    worked, (styles, fonts) = JOINTS[name]()._worked, _styles(STYLES)
    on_screen = lxml.html.fromstring(sheet_html(worked, JobHeading())).xpath(
        "//table[@class='inputs' or @class='working']"
    )
    source = weasyprint().HTML(string=sheet_html(worked, JobHeading(), for_pdf=True))
    pages = [paragraphs(page) for page in source.render(stylesheets=styles, font_config=fonts).pages]
    drawn = [text.text for page in pages for _, box in page for text in text_boxes(box)]
    assert letters(drawn) == letters(table.text_content() for table in on_screen)
    assert not undrawable(*drawn)
    for page in pages:
        assert not page or page[-1][0] == "set"
        for (kind, small), (_, text) in pairwise(page):
            if kind == "small-print":
                assert small.content_box_y() - text.content_box_y() == pytest.approx(2)
                right = max(box.position_x + box.width for box in text_boxes(text)) - text.position_x
                assert right < 641 or right == pytest.approx(702, abs=0.5)
