import io

import pytest
from pypdf import PdfReader

from tablegen.render.book.pdf import STYLES
from tablegen.render.formats.metrics import ems, spaces
from tablegen.render.formats.pdf import to_pdf
from tablegen.render.formats.spaced_font import ADDED_SPACES
from tablegen.render.formats.templating import table_cells


@pytest.mark.parametrize("bold", [False, True])
def test_each_added_space_is_drawn_as_wide_as_it_is_measured(bold):
    lines = "\n".join(f'1{space}<a href="page:1">2</a>' for space in ADDED_SPACES)
    html = f'<p style="white-space:pre;font-size:20px;font-weight:{600 if bold else 400}">{lines}</p>'
    links = PdfReader(io.BytesIO(to_pdf(html, STYLES))).pages[0].annotations
    drawn = [link.get_object()["/Rect"][0] / 15 for link in links]  # 20 px is 15 pt
    assert drawn == pytest.approx([ems(f"1{space}", bold) for space in ADDED_SPACES], abs=0.001)


def test_padding_comes_within_a_twentieth_of_an_em_in_few_spaces():
    for tenths in range(1, 25):
        text, width = spaces(tenths / 10)
        assert len(text) <= 2 and text.isspace() and width == pytest.approx(tenths / 10, abs=0.05)


def test_the_cells_of_a_row_stay_text():
    assert table_cells(["<b>", "", "1 & 2"]) == "<td>&lt;b&gt;</td><td></td><td>1 &amp; 2</td>"
