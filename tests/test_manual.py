"""The manual's examples run as printed, in a folder outside the checkout."""

import re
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


@pytest.mark.parametrize(
    "page", ["README.md", "docs/first-joint.md", "docs/spreadsheets.md", "docs/commands.md", "CONTRIBUTING.md"]
)
def test_commands(page, tmp_path):
    """`make` and the installation are the checkout's own, and are what runs these tests."""
    lines = [line for block in blocks(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("tablegen")]
    assert commands
    printed = [run(tmp_path, "-m", *arguments) for arguments in commands]
    if page.endswith("first-joint.md"):
        assert re.search(r"Governed by\n +1 +EEP,3RM20,200W12T .* 210\.\d +346\.", printed[0])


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
