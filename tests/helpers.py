import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen
from tablegen.cli.commands import main
from tablegen.design import run_design
from tablegen.resources import find_config

SMALL_BOOK = """format = 1
title = "Test book"
method = "en1993"
annex = "uk"

[beams]
catalogue = "UB"
grade = "S355"
sections = ["254x102x22", "406x178x60", "457x191x67"]

[columns]
catalogue = "UC"
grades = ["S275", "S355"]
sections = ["305x305x137", "254x254x73", "203x203x46"]

[[connections]]
name = "FEP,1RM20,200W12T"
beams = { depth = [254, 406] }

[[connections]]
name = "EEP,3RM24,250W15T"
"""
P398 = {"gauge": 100, "flange_weld": 12, "compression_weld": 8, "projection": 47, "configuration": "two-sided"}


def published(name):
    with (Path(__file__).parent / "validation" / "data" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def joint(connection="EEP,3RM20,200W12T", beam="UB 457x191x67", column="UC 254x254x107", **options):
    return tablegen.check(connection, beam, column, **options)


def p398(column="UC 254x254x107", **options):
    return joint("EEP,3RM24,250W25T", "UB 533x210x92", column, **P398 | options)


def limit(checked, component, first=None, last=None):
    """A named limit of a checked joint, kN."""
    worked = checked._worked.forward
    if first is None:
        return min(float(found.value) for found in worked.compression if found.component == component) / 1e3
    place = (component, first, last)
    return next(float(f.value) for f in worked.tension if (f.component, f.first, f.last) == place) / 1e3


def write(path, text, encoding="utf-8"):
    path.write_bytes(text.encode(encoding))
    return path


def designed(folder, example, *changes, extra=""):
    """A shipped design, with each (old, new) replaced in its config."""
    text = find_config(example).read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return run_design(write(folder / f"{example}.toml", text + extra))


def command(*arguments):
    """Run a command in this process, and return its exit status."""
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as stopped:
        patch.setattr(sys, "argv", ["tablegen", *map(str, arguments)])
        main()
    return stopped.value.code or 0


def program(*names):
    """The path of a program that a test needs. Without it the test is skipped, but in CI it fails."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("TABLEGEN_NO_SKIPS") else pytest.skip)(f"{names[0]} is not installed")
    return path


def recalculated(workbook, folder):
    """The workbook after LibreOffice has opened and saved it."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = [profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", workbook]
    subprocess.run([program("soffice", "libreoffice"), *arguments], check=True, capture_output=True, timeout=300)
    return folder / "saved" / workbook.name


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
