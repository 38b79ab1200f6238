"""The PDF, the site and the workbook each lead to the plate that `select` gives, on a plain or a stiffened column."""

import io

import ezdxf
import lxml.html
import openpyxl
import pdfplumber
import pytest
from helpers import command, contents, program, recalculated, write
from page_reader import PrintedPage
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

import tablegen
from tablegen.joint.checked import worked_of

BOOK = """method = "en1993"
configurations = ["one-sided"]
[beams]
sections = ["UB 457x191x67"]
grade = "S355"
[columns]
sections = ["UC 254x254x89"]
grades = ["S355"]
[[connections]]
name = ["FEP,1RM20,200W12T", "EEP,3RM20,200W12T", "EEP,3RM24,250W15T"]
[[strengthening]]
compression_stiffeners = 15
web_plates = 1
web_plate_weld = "butt"
"""
MEMBERS = {"beam": "UB 457x191x67", "column": "UC 254x254x89"}
tasks = pytest.mark.parametrize(("moment", "stiffened"), [(180, False), (300, True)])


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("choosing")
    return tablegen.build(write(folder / "own.toml", BOOK), folder / "output")


def selected(book, moment):
    return tablegen.select(book.parent.parent / "own.toml", moment=moment, shear=250, **MEMBERS).iloc[0]


@tasks
def test_the_pdf(book, moment, stiffened):
    best = selected(book, moment)
    assert ("+CS15" in best.connection) == stiffened
    page = next(page for page in pdfplumber.open(book / "own.pdf").pages[4:] if "holds only if" in page.extract_text())
    offered = [r for r in PrintedPage(page).readings if r.moments[1] >= moment and not r.at_roof]
    first = min(offered, key=lambda reading: bool(reading.strengthening))
    assert first.plate["Name"].replace(" ", "") == best.connection.split()[0]
    assert (first.moments[1], first.strengthening) == (int(best.moment_resistance_kNm), "CW" if stiffened else "")


@tasks
def test_the_workbook(book, moment, stiffened, tmp_path):
    workbook = openpyxl.load_workbook(book / "own.xlsx")
    workbook["Choose"]["B8"], workbook["Choose"]["B9"] = moment, 250
    workbook.save(tmp_path / "own.xlsx")
    sheet = openpyxl.load_workbook(recalculated(tmp_path / "own.xlsx", tmp_path), data_only=True)["Choose"]
    best = selected(book, moment)
    assert sheet["B12"].value.startswith(best.connection.split()[0])
    assert sheet["B13"].value == best.moment_resistance_kNm
    assert ("stiffeners" in sheet["B21"].value) == stiffened


@tasks
def test_the_site(book, moment, stiffened):
    best = selected(book, moment)
    with sync_playwright() as playwright:
        path = program("chromium", "chromium-browser", "google-chrome")
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        page = browser.new_page(viewport={"width": 375, "height": 700})
        page.goto((book / "index.html").as_uri() + f"#moment={moment}&shear=250")
        first = page.locator("#results button").first
        expect(first).to_contain_text(best.connection.split()[0])
        first.click()
        assert ("compression stiffeners" in page.inner_text("dialog")) == stiffened
        assert f"--moment {moment} --shear 250" in page.inner_text("dialog")
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        with page.expect_download() as download:
            page.get_by_text("Download the plate's DXF").click()
        drawing = ezdxf.read(io.StringIO(download.value.path().read_text()))
    from_top = {570 - hole.dxf.center.y for hole in drawing.modelspace().query("CIRCLE")}
    assert from_top == {50, 150, 240, 484}


def test_check_with_the_book_gives_the_books_figure():
    joint = tablegen.check("EEP,3RM24,250W25T", "UB 533x210x92", "UC 305x305x198", book="ub-en1993")
    assert "gauge=100" in joint.connection
    assert joint.as_dict()["beam_grade"] == "S355"


def test_every_fitting_is_cut_and_the_summary_is_two_pages(tmp_path):
    name = "FEP,4RM24,200W20T +CS20 +DS90x12 +CAP12 diagonal=morris slope=6 haunch_depth=420 haunch_length=2500"
    joint = [name, "UB 457x191x67", "UB 533x210x92", "--column-top", "plate", "--first-row", 70, "--mark", "E1"]
    assert command("check", *joint, "--cut", tmp_path / "a", "--summary", "-o", tmp_path / "sheet.pdf") == 0
    assert len(list((tmp_path / "a").glob("*.nc1"))) == 6
    pages = [page.extract_text() for page in PdfReader(tmp_path / "sheet.pdf").pages]
    assert len(pages) <= 2
    assert all("E1" in page for page in pages)
    assert command("check", *joint, "--cut", tmp_path / "b") == 0
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


def parts(*joint, **keys):
    return worked_of(tablegen.check(*joint, **keys)).fabricated.fittings


def test_a_stiffener_on_a_web_plate_reaches_no_further_than_one_on_the_web():
    name = "EEP,3RM24,250W25T +CS15 +WP1x20 gauge=120 web_plate_weld=butt"
    bare, packed, _ = parts(name, "533x210x92", "254x254x167")
    assert (bare.count, bare.width, bare.plate.shape[0]) == (1, 120, (20, 0))
    assert (packed.count, packed.width, packed.plate.shape[0]) == (1, 100, (0, 0))


def test_a_backing_plate_runs_on_past_a_nut_that_would_sit_on_its_end():
    backing = parts("FEP,3RM20,200W15T +CS12 +BP12", "406x178x60", "203x203x46")[-1]
    assert len(backing.plate.holes) == 4
    assert min(up for _, up in backing.plate.holes) >= 1.2 * 22


def test_a_haunch_too_deep_for_its_section_is_cut_from_plates():
    web, flange = parts("FEP,2RM20,200W15T", "305x165x40", "254x254x89", haunch_depth=400, haunch_length=800)
    assert (web.plate.section, web.thickness, flange.width, flange.thickness) == (None, 6, 165, 12)


@pytest.mark.parametrize("search", [False, True])
def test_a_sharp_end_moment_needs_a_haunch(book, search):
    with pytest.raises(tablegen.InputError, match="needs a haunch"):
        tablegen.select(
            book.parent.parent / "own.toml", moment=99, shear=9, sharp_end_moment=900, search=search, **MEMBERS
        )


def test_the_selection_pages_give_the_reverse_moment_and_the_footnotes(tmp_path):
    splices = '[beams]\nsections = ["UB 203x133x25"]\ngrade = "S355"\n[[connections]]\njoint = "splice"\n'
    name = "EEP,2RM16,130W12T gauge=70 first_row=50 extension_row=35 extension_edge=35 flange_weld=8 web_weld=6"
    config = write(tmp_path / "own.toml", f'method = "en1993"\n{splices}name = "{name}"\n')
    page = lxml.html.parse(next((tablegen.build(config, tmp_path, "html") / "beams").iterdir()))
    joint = tablegen.check(name, "UB 203x133x25", book=config)
    hogging, sagging = page.xpath("//tr[th='No axial force']/td/text()")
    assert (hogging, sagging) == (f"{int(joint.moment_kNm)} kNm", f"{int(joint.reverse_moment_kNm)} kNm")
    assert "c" in page.xpath("//tr[th='See note']/td/text()")[0]
    assert "The plate is narrower than the beam flange" in page.getroot().text_content()


def test_the_books_web_plate_is_as_long_as_the_commands(book):
    sizes = lxml.html.parse(book / "general" / "strengthening.html")
    beyond = float(sizes.xpath("//tbody/tr/td/text()")[-1])
    *_, plate = parts("EEP,3RM24,250W15T +CS15 +WP1 web_plate_weld=butt", *MEMBERS.values(), column_grade="S355")
    assert (plate.kind, plate.length) == ("web plates", 570 + 2 * beyond)


def test_a_config_chooses_which_grades_get_selection_pages(tmp_path):
    text = BOOK.replace('grades = ["S355"]', 'grades = ["S275", "S355"]\nselection_grades = ["S355"]')
    site = tablegen.build(write(tmp_path / "own.toml", text), tmp_path, "html")
    cases = lxml.html.parse(next((site / "beams").iterdir())).xpath("//h2[@class='case']/text()")
    assert cases == ["UB 457x191x67 · S355 column · beam on one side"]
    with pytest.raises(tablegen.InputError, match="selection_grades"):
        tablegen.build(write(tmp_path / "own.toml", text.replace('= ["S355"]', '= ["S235"]')), tmp_path, "html")


def test_the_selector_is_linked_first(book):
    for page in (book / "index.html", book.parent / "index.html"):
        files = [link for link in lxml.html.parse(page).xpath("//a/@href") if link.endswith((".pdf", ".xlsx"))]
        assert files[0].endswith("own-selector.xlsx")


def test_welds_that_are_typed_are_judged_as_typed_even_on_a_books_terms():
    joint = {"beam": "UB 457x191x74", "book": "ub-splices", "moment": 427}
    assert tablegen.check("EEP,3RM24,200W25T", **joint).passes
    assert not tablegen.check("EEP,3RM24,200W25T", flange_weld=12, web_weld=8, **joint).passes
