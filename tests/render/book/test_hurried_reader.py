"""Whatever a shipped book offers holds together: on its pages, in its finder and in its workbook.

Each book is built for a few of its beams. Loads are drawn at random, and half of them stand at a printed limit.
"""

import random
import re
import shlex
import subprocess
from dataclasses import replace

import openpyxl
import pdfplumber
import pytest
from helpers import command, program, published
from page_reader import FIGURE, PrintedPage, numbers, strengthening_keys
from playwright.sync_api import sync_playwright

import tablegen
from tablegen.joint.checked import worked_of
from tablegen.parts.designation import full_name
from tablegen.publish.book_job import prepare
from tablegen.publish.build import build_all
from tablegen.render.book.capacity import capacity_book
from tablegen.render.book.selection_pages.pages import selection_pages
from tablegen.render.formats.document import plain_name
from tablegen.resources import find_config
from tablegen.tables.choices import choices_of
from tablegen.tables.config import load_plan
from tablegen.tables.frames import Frames, frames_of
from tablegen.tables.schemes import schemes_of

# Each book, with beams on which a page was once misread.
BOOKS = {
    "ub-en1993": ["UB 533x210x92", "UB 406x178x60"],
    "ipe-en1993": ["IPE 400"],
    "ub-splices": ["UB 457x191x74"],
    "ub-portal": ["UB 457x191x74"],
    "ub-bs5950": [],
    "twp-bs5950": [],
}
BEAMS, READINGS, SEARCHES, WORKBOOKS = 3, 120, 30, 6


def for_beams(plan, wanted):
    def narrowed(entry):
        beams = tuple(index for index in entry.beams if plan.beams[index].name in wanted)
        return replace(entry, beams=beams, strengthened=tuple(map(narrowed, entry.strengthened)))

    return replace(plan, entries=tuple(e for e in map(narrowed, plan.entries) if e.beams), pages=("selection",))


class Book:
    def __init__(self, name, output):
        whole = load_plan(find_config(name))
        others = sorted({whole.beams[index].name for entry in whole.entries for index in entry.beams})
        self.beams = BOOKS[name] + random.Random(name).sample(others, BEAMS - len(BOOKS[name]))
        self.name, self.plan = name, for_beams(whole, self.beams)
        (self.folder,) = build_all([replace(prepare(name), make=lambda: capacity_book(frames_of(self.plan)))], output)

    def check(self, connection, beam, column, **keys):
        plan = self.plan
        options = {key: value for key, value in plan.method.options.items() if column or key != "k_wc"}
        grades = {"beam_grade": plan.beam_grade, "web_grade": plan.web_grade if "twp" in self.name else None}
        given = {key: value for key, value in (options | grades | keys).items() if value is not None}
        return tablegen.check(connection, beam, column, method=plan.method.name, hogging="positive", **given)

    def draw_case(self, draw):
        """Members, and a load in proportion to the beam."""
        plan, entry = self.plan, draw.choice(self.plan.entries)
        beam, (column, grade, configuration) = draw.choice(entry.beams), draw.choice(plan.grid(entry).places)
        strength = plan.method.beam_strength(plan.beam_members[beam])
        case = {"beam": plan.beams[beam].name, "configuration": configuration}
        case |= {"moment": int(draw.uniform(0.05, 0.7) * strength.moment / 1e6) + 1}
        case |= {"shear": int(draw.uniform(0, 0.6) ** 2 * strength.shear / 1e3)}
        if entry.columns:
            case |= {"column": column, "grade": grade}
        if self.name in ("ub-portal", "ub-splices"):
            force = int(draw.random() ** 2 * 0.12 * strength.axial / 1e3)
            case |= {"direction": draw.choice(["hogging", "sagging"]), draw.choice(["compression", "tension"]): force}
        else:
            case["roof"] = draw.choice(["no", "yes"])
        return case


@pytest.fixture(scope="module", params=BOOKS)
def book(request, tmp_path_factory):
    return Book(request.param, tmp_path_factory.mktemp("shipped"))


def within(draw, least, most):
    return draw.choice([most, most, least, draw.uniform(least, most)])


def as_printed(book, page, reading, texts):
    """The connection that stands above a figure, as a name and arguments for `check`."""
    plate, keys = reading.plate, {}
    size = numbers(plate["Plate"])
    (c,) = {
        entry.connection
        for entry in book.plan.entries
        if plain_name(re.sub(r" joint=\w+", "", entry.label)).replace(" ", "") == plate["Name"].replace(" ", "")
        and page.configuration in [item.name for item in entry.configurations]
        and page.beam in [book.plan.beams[index].name for index in entry.beams]
    }
    legs = numbers(plate["Fillets: top, web, bottom"])[:: -1 if c.framing.turned else 1]
    keys = dict(zip(("flange_weld", "web_weld", "compression_weld"), legs[: 3 - c.reversible], strict=False))
    if reading.strengthening:
        number, words = page.strengthening(reading.strengthening)
        keys |= strengthening_keys(words, texts[number - 1])
    if reading.at_roof:
        keys["column_top"] = "plate"
    name = " ".join(word for word in full_name(c).split() if word.partition("=")[0] not in keys)
    return name, keys, size, -1 if reading.sagging else 1


def test_the_pages(book):
    with pdfplumber.open(book.folder / f"{book.name}.pdf") as pdf:
        texts = [" ".join(page.extract_text().split()) for page in pdf.pages]
        wanted = ["holds only if" in text and "worked choice" not in text for text in texts]
        pages = [PrintedPage(page) for page, is_selection in zip(pdf.pages, wanted, strict=True) if is_selection]
    assert {page.beam for page in pages} == set(book.beams)
    assert all(page.least_font >= 8 and not re.search(r"[a-z]_[a-z]|\w=\w", page.text) for page in pages)
    draw, readings = random.Random(book.name), [(page, page.readings) for page in pages]
    for page, offered in draw.choices(readings, k=READINGS):
        reading = draw.choice(offered)
        name, keys, size, sign = as_printed(book, page, reading, texts)
        keys |= {"moment": sign * within(draw, *reading.moments), "shear": within(draw, *reading.shears)}
        if reading.column:
            keys |= {"column_grade": page.grade, "configuration": page.configuration}
        joint = book.check(name, page.beam, reading.column, axial=within(draw, 0, reading.axial) or None, **keys)
        assert joint.passes, (page.beam, reading.column, name, keys, reading.axial, joint.failures)
        made = worked_of(joint).fabricated
        assert [made.plate.height, made.plate.width, made.plate.thickness] == size
        assert list(made.rows) == pytest.approx(numbers(reading.plate["Holes from plate's top"]), abs=0.05)


def ask(page, book, case):
    """The finder's status, and its results."""
    page.goto("about:blank")
    page.goto(book.folder.joinpath("index.html").as_uri() + "#" + "&".join(f"{k}={v}" for k, v in case.items()))
    page.wait_for_function("document.getElementById('status').textContent.startsWith('For')")
    return page.inner_text("#status"), page.locator("#results li").all()


@pytest.fixture(scope="module")
def page():
    with sync_playwright() as playwright:
        path = program("chromium", "chromium-browser", "google-chrome")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"]).new_page()


def check_load(book, name, case):
    """`check`, with the load that was given to the finder or the workbook."""
    sagging = case.get("direction") == "sagging"
    keys = {"moment": -case["moment"] if sagging else case["moment"], "shear": case["shear"]}
    keys["axial"] = case.get("compression", 0) - case.get("tension", 0) or None
    if "column" in case:
        keys |= {"column_grade": case["grade"], "configuration": case["configuration"]}
    assert case.get("roof") != "yes" or "column_top" in name
    return book.check(name, case["beam"], case.get("column"), **keys)


def test_the_finder(book, page):
    draw, answered = random.Random(book.name), 0
    for _ in range(SEARCHES):
        case = book.draw_case(draw)
        status, results = ask(page, book, case)
        if not results:
            assert re.search("Not here|fails", status)
            continue
        answered += 1
        result = draw.choice(results)
        limits = re.search(r"(\d+) kNm with (\d+) kN", result.inner_text()).groups()
        result.locator("button").click()
        for load in (case, case | dict(zip(("moment", "shear"), map(int, limits), strict=True))):
            joint = check_load(book, page.inner_text("[data-field=name]"), load)
            assert joint.passes, (load, joint, joint.failures)
        typed = page.inner_text("dialog code").removesuffix(" -o sheet.pdf --cut plates")
        assert command(*shlex.split(typed)[1:]) == 0, typed
        assert "larger leg" not in page.inner_text("dialog")
    assert answered >= SEARCHES / 6


def test_the_workbook(book, tmp_path):
    path, draw = book.folder / f"{book.name}-selector.xlsx", random.Random(book.name)
    workbook, cases = openpyxl.load_workbook(path), [book.draw_case(draw) for _ in range(WORKBOOKS)]
    sheet = workbook.worksheets[0]
    workbook.save(tmp_path / "example.xlsx")
    more = ["direction", "compression", "tension"] if "direction" in cases[0] else ["roof"]
    for number, case in enumerate(cases):
        for row, key in enumerate(["beam", "column", "grade", "configuration", "moment", "shear", *more], 4):
            sheet.cell(row, 2).value = case.get(key)
        workbook.save(tmp_path / f"{number}.xlsx")
    options = [f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    files = ["--outdir", tmp_path / "saved", *tmp_path.glob("*.xlsx")]
    subprocess.run([program("soffice", "libreoffice"), *options, *files], check=True, capture_output=True, timeout=300)

    def shown(file):
        opened = openpyxl.load_workbook(file, read_only=True, data_only=True)
        rows = opened["Choose"].iter_rows(max_col=4, values_only=True)
        return {row[0]: [value or None for value in row[1:]] for row in rows}

    assert shown(path)["Connection"][0]
    assert shown(path) == shown(tmp_path / "saved" / "example.xlsx")
    for number, case in enumerate(cases):
        rows = shown(tmp_path / "saved" / f"{number}.xlsx")
        names = list(filter(None, rows["Its name for “tablegen check”"]))
        assert any(re.search("These work" if names else "Not here|fails", str(label)) for label in rows)
        for name, moment, shear in zip(names, rows["Moment up to, kNm"], rows["With shear up to, kN"], strict=False):
            limits = {"moment": moment, "shear": numbers(str(shear))[0]}
            assert check_load(book, name, case).passes and check_load(book, name, case | limits).passes, case


@pytest.mark.parametrize("book", ["ub-portal"], indirect=True)
def test_a_blank_shear_at_an_eaves_names_the_sharp_end(book, page):
    case = {"beam": "UB 457x191x74", "column": "UB 610x229x125", "direction": "hogging", "moment": 650}
    status, _ = ask(page, book, case)
    assert "where the haunch ends" in status and "real shear" in status and "larger beam" not in status
    assert ask(page, book, case | {"shear": 150})[1]


def test_the_pages_of_ub_en1993_answer_four_in_five_ordinary_loads():
    loads = published("ordinary_loads.csv")
    plan = replace(
        for_beams(load_plan(find_config("ub-en1993")), {row["beam"] for row in loads}), selection_grades=("S355",)
    )
    frames = Frames(plan, None, None, None, None, (), choices_of(plan), schemes_of(plan))
    pages, _, _ = selection_pages(frames, [""] * len(plan.entries), [plan.beams[c.beam].name for c in frames.choices])
    by_slug, answered = {page.slug: page for page in pages}, 0
    for load in loads:
        page = by_slug[f"{load['beam']}/s355-{load['configuration']}-1"]
        shears, moments = (line.cells for line in page.head[-3:-1])
        cells = [cell for row in page.rows if row.label == load["column"] for cell in row.cells]
        answered += any(
            float(shears[number // 2]) >= float(load["shear_kN"])
            and float(figure.replace("✓", moments[number // 2]).replace("–", "0")) >= float(load["moment_kNm"])
            for number, cell in enumerate(cells)
            for figure, _, _ in FIGURE.findall(cell)
        )
    assert answered >= 0.8 * len(loads), answered
