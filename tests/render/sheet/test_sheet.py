"""Calculation sheets, read from top to bottom as with a calculator."""

import math
import re

import lxml.html
import pytest
from helpers import command, designed, joint, p398
from pypdf import PdfReader

from tablegen.methods.alpha import read_chart
from tablegen.render.reports.seismic import calculation
from tablegen.render.sheet.page import calculation_of

SIGNS = {"×": "*", "−": "-", "≤": "<=", "≥": ">=", "∞": "inf", "^": "**", "yes": "True", "no": "False"}
FUNCTIONS = {
    "min": min,
    "max": max,
    "abs": abs,
    "ceil": math.ceil,
    "floor": math.floor,
    "sqrt": math.sqrt,
    "pi": math.pi,
    "inf": math.inf,
    "chart": read_chart,
    **{name: lambda degrees, name=name: getattr(math, name)(math.radians(degrees)) for name in ("sin", "cos", "tan")},
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}
EAVES = (
    "FEP,4RM24,200W20T +CS20 +DS90x12 +CAP12 diagonal=morris first_row=70 slope=6 haunch_depth=420 haunch_length=2500 "
    "haunch_stiffeners=10 column_top=plate"
)
UNITS = {"kN": 1e3, "kNm": 1e6, "kNm/rad": 1e6}


def calculate(text):
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: "**" + m[0].translate(str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")), text)
    text = re.sub(r"√(\d)", r"√(\1)", re.sub(r"(\d)π", r"\1*π", text)).replace("√", "sqrt").replace("π", "pi")
    for sign, python in SIGNS.items():
        text = text.replace(sign, python)
    return eval(text, {"__builtins__": {}}, FUNCTIONS)


def value_of(line):
    """In N and mm, and the size of its printed unit."""
    figure, _, unit = line.result.replace("no limit", "∞ kN").removesuffix("°").partition(" ")
    return calculate(figure) * UNITS.get(unit, 1), UNITS.get(unit, 1)


def assert_every_line_follows(sheet):
    known = {symbol: value_of(line)[0] for symbol, line in sheet.inputs.items()}
    lines = [line for part in sheet.parts for line in part.lines]
    assert len(lines) > 60
    for line in lines:
        symbols = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
        from_above = re.sub(
            rf"(?<![\w{{])({symbols})(?![A-Za-z_])", lambda m: f"({float(known[m[1]])!r})", line.formula
        )
        value, scale = value_of(line)
        # Five printed figures, less what a difference of near numbers loses.
        close = {"rel": 2e-3, "abs": 0.1 * scale if scale > 1 else 1e-3}
        assert calculate(from_above) == pytest.approx(value, **close), line
        as_printed = calculate(line.numbers)
        assert pytest.approx(value, **close) in (as_printed, as_printed * scale), line
        known[line.symbol] = value


@pytest.mark.parametrize(
    "checked",
    [
        lambda: p398(),
        lambda: p398("UC 254x254x73", compression_stiffeners="110x15", tension_stiffeners="100x10", beta=1.5),
        lambda: p398("UC 203x203x46", web_plates=1, backing_plates=10, beta=0.7, annex="recommended", gamma_M0=1.1),
        lambda: p398(moment=200, shear=480, axial=-50, hogging="reversing", shear_rows=2),
        lambda: joint("EEP,4RM20,200W25T", method="bs5950", moment=100, shear=500, axial=30),
        lambda: joint("FEP,3RM24,200W15T", "TWP 450x160x50.2 (14/4)", method="bs5950"),
        lambda: joint("FEP,2RM24,200W15T", "I 900x200x8x15", "I 400x200x9x15", compression_stiffeners="50x8"),
        lambda: joint(EAVES, column="UB 533x210x92", moment=300, shear=150, axial=80, hogging="reversing"),
        lambda: joint(
            "EEP,4RM24,200W20T joint=apex slope=6 extension_rib=10", column=None, moment=20, shear=50, axial=-400
        ),
        lambda: p398(diagonal_stiffeners=12, diagonal="morris", compression_stiffeners=15, moment=60, other_moment=280),
        lambda: joint("EEP,3RM24,250W20T gauge=100 extension_rib=12", beam_grade="S355", moment=200),
    ],
    ids=[
        "C.1",
        "stiffened",
        "plated",
        "loaded both ways",
        "bs5950",
        "corrugated",
        "welded",
        "eaves",
        "apex",
        "far moment",
        "rib of weaker steel",
    ],
)
def test_every_line_follows_from_the_lines_above(checked):
    for bending in checked()._worked.bendings:
        assert_every_line_follows(calculation_of(bending))


@pytest.mark.parametrize("position", ["outer", "inner"])
def test_the_seismic_sheet_too(tmp_path, position):
    sheet = calculation(designed(tmp_path, "seismic", ('position = "outer"', f'position = "{position}"')).details)
    assert_every_line_follows(sheet)
    usages = [float(line.result) for part in sheet.parts for line in part.lines if line.symbol.startswith("U_")]
    assert len(sheet.parts) == 8 and 0.9 < max(usages) <= 1


def test_the_sheet_as_pdf_and_html(tmp_path):
    arguments = ("check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107", "--moment", 500, "--job", "<b>Job</b>")
    assert [command(*arguments, "-o", tmp_path / f"sheet.{kind}") for kind in ("pdf", "html")] == [1, 1]
    pdf = "".join(page.extract_text() for page in PdfReader(tmp_path / "sheet.pdf").pages)
    for text in (pdf, lxml.html.parse(tmp_path / "sheet.html").getroot().body.text_content()):
        for part in ("<b>Job</b>", f"{math.floor(10 * joint().moment_kNm) / 10} kNm", "FAILS", "6.2.7.2", "Power law"):
            assert part in text
