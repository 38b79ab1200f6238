"""The site in headless Chromium, opened from its folder."""

import json
import shlex

import pytest
from helpers import command, program
from playwright.sync_api import expect, sync_playwright

import tablegen

CHOICE = {"beam": "UB 406x178x60", "column": "UC 305x305x137", "grade": "S355", "configuration": "two-sided"}
CHAPTER = "connections/eep-3rm24-250w15t.html"


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def page(browser):
    page, problems = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("requestfailed", lambda request: "ABORTED" in request.failure or problems.append(request.url))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request.url))
    yield page
    page.close()
    assert not problems


@pytest.mark.parametrize(
    ("moment", "shear", "status"),
    [
        (60, 100, "These work"),
        (150, 100, "These work"),
        (150, 470, "These work"),
        (400, 100, "No connection"),
        (900, 100, "The beam itself fails"),
        (60, 900, "The beam itself fails"),
    ],
)
def test_it_lists_what_select_lists_and_the_address_keeps_it(built, page, moment, shear, status):
    page.goto((built / "index.html").as_uri())
    for name, value in CHOICE.items():
        page.select_option(f"[name={name}]", value)
    page.fill("[name=moment]", str(moment))
    page.fill("[name=shear]", str(shear))
    members = {"beam": CHOICE["beam"], "column": CHOICE["column"], "column_grade": "S355", "configuration": "two-sided"}
    expected = list(
        tablegen.select(built.parent.parent / "small.toml", moment=moment, shear=shear, **members).connection
    )
    assert bool(expected) == (status == "These work")
    for _ in range(2):
        expect(page.locator("#status")).to_contain_text(status)
        expect(page.locator("#results button")).to_have_text(expected)
        address = page.url
        page.goto("about:blank")
        page.goto(address)


@pytest.mark.parametrize("typed", ["-60", "1,200", "abc"])
def test_it_guesses_at_no_load(built, page, typed):
    page.goto((built / "index.html").as_uri() + f"#moment={typed}&shear=10")
    expect(page.locator("#status")).to_contain_text("plain numbers")


@pytest.mark.parametrize("book", ["built", "hostile"])
def test_a_moment_opens_by_keyboard_and_its_command_gives_the_same_figure(request, book, page, capsys):
    page.goto(sorted(request.getfixturevalue(book).glob("connections/*"))[0].as_uri())
    page.locator("table.openable td").first.focus()
    for key in ("ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    cell = page.evaluate("document.activeElement.textContent")
    page.keyboard.press("Enter")
    expect(page.locator("dialog")).to_be_visible()
    typed = page.inner_text("dialog code")
    assert " -o sheet.pdf --cut plates" in typed
    _, *arguments = shlex.split(typed.replace(" -o sheet.pdf --cut plates", ""))
    capsys.readouterr()
    assert command(*arguments, "--json") == 0
    answer = json.loads(capsys.readouterr().out)
    assert cell.startswith(str(int(answer["moment_kNm"])))
    forces = [float(text) for text in page.locator("dialog tbody td:nth-child(2)").all_inner_texts()]
    assert forces == pytest.approx(answer["row_forces_kN"], abs=0.1)
    assert page.inner_text("[data-field=governed_by]") == answer["governed_by"]
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement.textContent") == cell


@pytest.mark.parametrize("name", ["index.html", CHAPTER, "../index.html"])
def test_no_page_is_wider_than_a_phone(built, page, name):
    page.goto((built / name).resolve().as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_the_tables_read_with_scripts_off(built, browser):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto((built / "index.html").as_uri())
    expect(page.locator("#finder")).to_be_hidden()
    page.click(f"a[href='{CHAPTER}']")
    expect(page.locator("#moment td").last).to_be_visible()
