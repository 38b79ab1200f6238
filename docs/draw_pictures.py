"""Makes every picture of the manual. `make pictures` runs it. It needs Chromium and Poppler."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from drawings import DRAWINGS
from playwright.sync_api import sync_playwright

PICTURES = Path(__file__).parent / "pictures"
BOOK = Path(__file__).parent.parent / "output" / "ub-en1993"
BEAM, COLUMN = "UB 457x191x67", "UC 254x254x89"


def _program(*names: str) -> str:
    return next(filter(None, map(shutil.which, names)), None) or sys.exit(f"the pictures need {names[0]}")


def _page_as_picture(pdf: Path, page: int, name: str) -> None:
    pages = ["-f", str(page), "-l", str(page), "-singlefile"]
    subprocess.run([_program("pdftoppm"), "-png", "-gray", "-r", "90", *pages, pdf, PICTURES / name], check=True)


def selection_page() -> None:
    """The page that answers the first worked task."""
    pdf = BOOK / "ub-en1993.pdf"
    text = subprocess.run([_program("pdftotext"), pdf, "-"], check=True, capture_output=True, text=True).stdout
    headings = ((page[:120], number) for number, page in enumerate(text.split("\f"), 1))
    wanted = (BEAM, "S355 column", "one side")
    _page_as_picture(pdf, next(n for text, n in headings if all(word in text for word in wanted)), "selection-page")


def finder() -> None:
    """The site's finder, with the same joint filled in."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=_program("chromium", "chromium-browser", "google-chrome"))
        page = browser.new_page(viewport={"width": 900, "height": 900})
        page.goto((BOOK / "index.html").as_uri())
        for name, value in (("beam", BEAM), ("column", COLUMN), ("grade", "S355")):
            page.select_option(f"[name={name}]", label=value)
        for name, value in (("moment", "180"), ("shear", "250")):
            page.fill(f"[name={name}]", value)
        page.wait_for_selector("text=These work")
        page.screenshot(path=PICTURES / "finder.png")


def summary_sheet() -> None:
    """The first page of that joint's summary sheet."""
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "sheet.pdf")
        joint = ["--beam", BEAM, "--column", COLUMN, "--column-grade", "S355", "--moment", "180", "--shear", "250"]
        command = [sys.executable, "-m", "tablegen", "select", "ub-en1993", *joint, "--summary", "-o", str(sheet)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        _page_as_picture(sheet, 1, "summary-sheet")


if __name__ == "__main__":
    for file, draw in DRAWINGS.items():
        (PICTURES / file).write_text(draw() + "\n", encoding="utf-8")
    selection_page()
    finder()
    summary_sheet()
