"""The manual's examples run as printed, in a folder outside the checkout."""

import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tablegen.parts.designation import KEYS
from tablegen.parts.detailing import Rule

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def run(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, (arguments, done.stdout, done.stderr)
    return done.stdout


TASKS = ["docs/one-joint.md", "docs/whole-job.md", "docs/portal-frame.md", "docs/own-book.md"]


@pytest.mark.parametrize("page", [*TASKS, "docs/spreadsheets.md", "docs/commands.md", "CONTRIBUTING.md"])
def test_commands_run_and_print_what_the_page_shows(page, tmp_path):
    lines = [line for block in blocks(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("tablegen")]
    assert commands and (blocks(page, "text") or page not in TASKS)
    printed = [run(tmp_path, "-m", *arguments) for arguments in commands]
    written = [path.read_text("utf-8") for pattern in ("*.csv", "*.toml") for path in tmp_path.glob(pattern)]
    real = [line.split() for text in printed + written for line in text.splitlines()]
    shown = [line for kind in ("text", "csv", "toml") for block in blocks(page, kind) for line in block.splitlines()]
    assert [line for line in shown if line.split() not in real] == []


def test_the_drawings_are_those_that_the_program_makes_today():
    for name, draw in runpy.run_path(ROOT / "docs" / "drawings.py")["DRAWINGS"].items():
        assert (ROOT / "docs" / "pictures" / name).read_text("utf-8") == draw() + "\n", "run make pictures"


def test_python(tmp_path):
    (script,) = blocks("README.md", "python")
    assert "end plate bending" in run(tmp_path, "-c", script)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8")) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def test_every_key_and_footnote_is_in_the_manual():
    config, methods = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("config.md", "methods.md"))
    assert [key for key in KEYS if f"`{key}`" not in config] == []
    letters = {letter for cell in re.findall(r"(?m)^\| ((?:\w+, )*\w{1,2}) \|", methods) for letter in cell.split(", ")}
    assert {rule.letter for rule in Rule} - letters == set()


def test_the_guide_for_contributors_quotes_code_that_exists():
    code = "".join(
        (ROOT / name).read_text("utf-8") for name in ("tablegen/methods/assessment.py", "tests/methods/test_edges.py")
    )
    quoted = [line.strip() for block in blocks("CONTRIBUTING.md", "python") for line in block.splitlines()]
    assert quoted and [line for line in quoted if line not in code] == []
