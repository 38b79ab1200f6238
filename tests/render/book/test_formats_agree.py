"""The PDF, the site and the workbook, read back and set against the sweep."""

import math
import re

import lxml.html
import openpyxl
import pandas as pd
import pytest
from helpers import SMALL_BOOK, write
from pypdf import PdfReader

import tablegen
from tablegen.methods.rows import Component

ZONES = {component.text: {"T": ""}.get(component.zone, component.zone) for component in Component}
SHARED = "connection beam beam_grade column column_grade configuration moment_kNm shear_kN stiffness_kNm_per_rad"


@pytest.fixture(scope="module")
def swept(built):
    return tablegen.sweep(built.parent.parent / "small.toml")


def mark(joint):
    return "▲" if joint.strength_class == "full" else ZONES[joint.governed_by]


def printed_moments(swept, connection):
    """Each row of the joint moment tables, in the book's order."""
    joints = swept[swept.connection == connection]
    return [
        ["–" if math.isnan(j.moment_kNm) else f"{math.floor(j.moment_kNm)}{mark(j)}" for j in row.itertuples()]
        for _, row in joints.groupby(["column_grade", "configuration", "beam"], observed=True)
    ]


def bare(cells):
    return [re.sub("[•○▽]", "", cell) for cell in cells]


def test_data_files_and_flat_sheets(built, swept):
    assert list(swept.columns[:14]) == [*SHARED.split(), "F1_kN", "F2_kN", "F3_kN", "governed_by", "note"]
    for sheet, file in (("Joints", "joints"), ("Beam side", "beam_side"), ("Column side", "column_side")):
        from_sheet, from_csv = pd.read_excel(built / "small.xlsx", sheet), pd.read_csv(built / f"{file}.csv")
        pd.testing.assert_frame_equal(from_sheet, from_csv, check_dtype=False)
    joints = pd.read_csv(built / "joints.csv")
    assert list(joints.columns) == list(swept.columns)
    for name in ("moment_kNm", "shear_kN", "stiffness_kNm_per_rad", "F3_kN"):
        assert joints[name].isna().equals(swept[name].isna())
        assert (swept[name] - joints[name]).dropna().between(-1e-6, 0.1).all()
    assert openpyxl.load_workbook(built / "small.xlsx")["Joints"].tables["Joints"].ref == f"A1:AH{len(swept) + 1}"


@pytest.mark.parametrize("connection", ["FEP,1RM20,200W12T", "EEP,3RM24,250W15T"])
def test_every_table_is_the_same_in_every_format(built, swept, connection):
    site = lxml.html.parse(built / "connections" / f"{connection.lower().replace(',', '-')}.html")
    shown = {
        key: [[cell.text for cell in row.xpath("td")] for row in site.xpath(f"//section[@id='{key}']//tbody/tr")]
        for key in ("beam-side", "column-side", "roof", "moment", "stiffness")
    }
    assert [bare(row) for row in shown["moment"]] == printed_moments(swept, connection)
    beam_side = pd.read_csv(built / "beam_side.csv").query("connection == @connection")
    assert [row[0] for row in shown["beam-side"]] == [
        "–" if math.isnan(a) else str(int(a)) for a in beam_side.dimension_A_mm
    ]
    every_row = [row for rows in shown.values() for row in rows]

    sheet = openpyxl.load_workbook(built / "small.xlsx")[connection]
    in_workbook = [
        [displayed(cell) for cell in row[1:] if cell.value is not None]
        for row in sheet.iter_rows()
        if re.match("U[BC] |rigid|pinned", str(row[0].value))
    ]
    assert in_workbook == every_row

    pages = [text for page in PdfReader(built / "small.pdf").pages[4:] if connection in (text := page.extract_text())]
    in_pdf, place = " ".join(" ".join(pages).split()), 0
    for key, rows in shown.items():
        for row in rows:
            half = len(row) // 2 if key == "column-side" else len(row)  # its halves are set apart
            assert " ".join(row[half:]) in in_pdf
            place = in_pdf.index(" ".join(row[:half]), place) + 1


def displayed(cell):
    if isinstance(cell.value, str):
        return cell.value
    before, digits, after = re.fullmatch(r'(?:"(.*?)")?(0\.?0*)(?:"(.*)")?', cell.number_format).groups("")
    return f"{before}{cell.value:.{len(digits[2:])}f}{after}"


def test_contents_links_bookmarks_and_footers(built):
    pdf = PdfReader(built / "small.pdf")
    texts = [page.extract_text() for page in pdf.pages]
    for number, text in enumerate(texts[1:], 2):
        assert all(
            part in text
            for part in (f"{number} of {len(texts)}", "EN 1993-1-8", "S355", "Revision 1", tablegen.__version__)
        )
    first_part, beams, _, _, *chapters, appendix = pdf.outline[4:]
    page_of = pdf.get_destination_page_number
    assert [beam.title for beam in beams] == ["UB 254x102x22", "UB 406x178x60", "UB 457x191x67"]
    assert all(beam.title in texts[page_of(beam)] and "S275 column" in texts[page_of(beam)] for beam in beams)
    assert [chapter.title for chapter in chapters[::2]] == ["FEP,1RM20,200W12T", "EEP,3RM24,250W15T"]
    for chapter, sections in zip(chapters[::2], chapters[1::2], strict=True):
        for section in sections:
            text = texts[page_of(section)]
            assert chapter.title in text and section.title in text
    assert "initial stiffness" in texts[page_of(appendix)]
    by_beam, by_chapter = (
        {pdf.get_page_number(link.get_object()["/Dest"][0].get_object()) for link in page.annotations}
        for page in (pdf.pages[page_of(first_part)], pdf.pages[1])
    )
    assert set(map(page_of, beams)) == by_beam
    assert {page_of(appendix), *(page_of(s) for sections in chapters[1::2] for s in sections)} < by_chapter
    assert pdf.metadata.title == "Test book" and "Steel Construction Institute" in texts[0]


def test_a_long_and_wide_table_keeps_its_headings_and_stays_on_the_page(tmp_path):
    lines = [line for line in SMALL_BOOK.split("[[")[0].splitlines() if not line.startswith("sections")]
    text = "configurations = 'one-sided'\n" + "\n".join(lines).replace('"S275", ', "")
    book = tablegen.build(
        write(tmp_path / "wide.toml", text + '\n[[connections]]\nname = "EEP,6RM30,300W30T"\ngauge = 140'), tmp_path
    )
    cells = continued = 0
    for page in PdfReader(book / "wide.pdf").pages[4:]:
        spots = []
        text = page.extract_text(
            visitor_text=lambda text, cm, tm, *_, spots=spots: text.strip() and spots.append(cm[5] + tm[5] * cm[3])
        )
        # A page's title and a table's caption may also start with a section's name.
        first_row = re.search(r"^\s*U[BC]\s\d+x\d+x\d+\s(?!to |on ).*\d", text, re.MULTILINE)
        is_of_chapter = not re.search("Contents|Open the book at|holds only if", text)
        if first_row and is_of_chapter:  # the labels' heading must come again on each page of a table
            heading = re.search(r"^\s*(Beam|Column)\s(?!side|alone)", text, re.MULTILINE)
            assert heading and heading.start() < first_row.start()
            continued += "(continued)" in text
        if "holes Ø" not in text:  # a drawing's labels have coordinates of their own
            assert len({round(y) for y in spots if y < 52}) <= 3, "only the footer may lie this low"
        if "Hogging moment, kNm" in text:
            cells += sum(len(re.findall(r"\d+", row)) for row in re.findall(r"^\s*UB\s\S+(.*)", text, re.MULTILINE))
    assert continued > 2
    assert cells == tablegen.sweep(tmp_path / "wide.toml").moment_kNm.count()


def test_users_text_stays_text(hostile):
    text = "".join(page.extract_text() for page in PdfReader(hostile / "odd #name.pdf").pages)
    assert "<b>x</b>" in text and '<img src="missing.png">' in " ".join(text.split()) and "{{ 7*7 }}" in text
    for page in [*hostile.rglob("*.html"), hostile.parent / "index.html"]:
        tree = lxml.html.parse(page)
        assert not tree.xpath("//img | //b[text()='x']")
        assert not [link for link in tree.xpath("//@href | //@src") if "//" in link]
    for sheet in openpyxl.load_workbook(hostile / "odd #name.xlsx"):
        formulas = [cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
        if sheet.title.startswith("Choose"):  # many of its formulas refer only to its own cells
            assert not [f for f in formulas for text in ("=1+1", "<b>", "../x", "$(x)", "<img") if text in f]
        else:
            assert all("Joints!" in formula or "Connections!" in formula for formula in formulas)
    assert pd.read_excel(hostile / "odd #name.xlsx", "Joints").beam[0] == "=1+1"
    assert pd.read_csv(hostile / "joints.csv").beam[0] == "'=1+1"


def test_rendering_reads_nothing_outside_the_templates(tmp_path):
    from tablegen.render.formats.pdf import fetcher

    with pytest.raises(ValueError, match="outside"):
        fetcher().fetch(write(tmp_path / "private.txt", "x").as_uri())
