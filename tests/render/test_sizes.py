"""Sizes changed in a copy of the stylesheets: each takes effect, or stops the build."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

import tablegen
from tablegen.resources import TEMPLATES

BOOK = """
method = "en1993"
[beams]
grade = "S355"
catalogue = "UB"
sections = ["457x191x67"]
[columns]
grades = ["S355"]
catalogue = "UC"
depth = [203, 305]
[[connections]]
name = "EEP,3RM20,200W12T"
"""
BUILD = ("book/print.css", "build", "tiny.toml", "-o", "out")
CHECK = ("sheet/sheet.css", "check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107", "-o", "sheet.pdf")


def run_restyled(folder, command, changes):
    """Run a copy of the program, with those replacements made in the command's stylesheet."""
    stylesheet, *arguments = command
    shutil.copytree(Path(tablegen.__file__).parent, folder / "tablegen")
    shutil.copytree(TEMPLATES, folder / "templates", dirs_exist_ok=True)
    path = folder / "templates" / stylesheet
    css = path.read_text(encoding="utf-8")
    for old, new in changes.items():
        assert old in css
        css = css.replace(old, new)
    path.write_text(css, encoding="utf-8")
    (folder / "tiny.toml").write_text(BOOK)
    program = [sys.executable, "-c", "from tablegen.cli import main; main()", *arguments]
    environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"}
    return subprocess.run(program, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


def font_sizes(path):
    """Every size of font in a PDF, in CSS pixels."""
    sizes = set()
    for page in PdfReader(path).pages:
        page.extract_text(visitor_text=lambda text, cm, tm, font, size: sizes.add(round(size, 1)))
    return sizes


def test_table_and_legend_sizes_change_the_book_and_its_pages(tmp_path):
    larger = {
        "--table-font-1: 10.7421875px": "--table-font-1: 12.2px",
        "--table-line-1: 15px": "--table-line-1: 45px",
        "--legend-font: 10.7421875px": "--legend-font: 13.3px",
        "--legend-line: 13px": "--legend-line: 16px",
    }
    for name, changes in (("before", {}), ("after", larger)):
        done = run_restyled(tmp_path / name, BUILD, changes)
        assert done.returncode == 0, done.stderr
    before, after = (tmp_path / name / "out/tiny/tiny.pdf" for name in ("before", "after"))
    assert {12.2, 13.3} <= font_sizes(after) - font_sizes(before)
    assert len(PdfReader(after).pages) > len(PdfReader(before).pages)


def test_the_size_of_the_working_changes_the_sheet(tmp_path):
    done = run_restyled(tmp_path, CHECK, {"--working-font: 10.7421875px": "--working-font: 11.7px"})
    assert done.returncode == 0, done.stderr
    assert 11.7 in font_sizes(tmp_path / "sheet.pdf")


@pytest.mark.parametrize(
    ("command", "changes", "message"),
    [
        (BUILD, {".caption { font-size: 11.5px": ".caption { font-size: 30px"}, r'page \d+, ".+" runs past the right'),
        (BUILD, {".grid { position: relative;": ".grid { position: relative; top: 900px;"}, "into the footer"),
        (CHECK, {".set.runs-on {": ".set { letter-spacing: 1px } .set.runs-on {"}, r'page \d+, ".+" runs past the'),
        (CHECK, {"--working-indent: 250px": "--working-indent: 20em"}, "--working-indent .* number of px"),
    ],
    ids=["wide caption", "low tables", "wide working", "wrong unit"],
)
def test_text_that_would_overrun_stops_the_build(tmp_path, command, changes, message):
    done = run_restyled(tmp_path, command, changes)
    assert done.returncode == 3 and re.search(message, " ".join(done.stderr.split())), done.stderr
    assert not list(tmp_path.rglob("*.pdf"))
