"""No mangled config, name or spreadsheet gives anything but a result or an InputError."""

import contextlib
import io
import json
import re

import openpyxl
import pytest
from helpers import SMALL_BOOK, joint, write
from hypothesis import given, settings
from hypothesis import strategies as st

import tablegen
from tablegen.design import run_design
from tablegen.parts.designation import KEYS
from tablegen.parts.own_catalogue import read_catalogue
from tablegen.resources import CONFIGS, find_config

CATALOGUE = (
    "name,mass,h,b,tw,tf,r\n457x191x67,67.1,453.4,189.9,8.5,12.7,10.2\n406x178x60,60.1,406.4,177.9,7.9,12.8,10.2\n"
)
SCRAPS = [
    b"",
    b",",
    b";",
    b'"',
    b"\n",
    b"\x00",
    b"\xff",
    b"-",
    b"e999",
    b"nan",
    b"[",
    b"]",
    b"=",
    b".",
    b"0",
    b"9" * 30,
]
VALUES = [
    "0",
    "-1",
    "1",
    "1e308",
    "nan",
    "inf",
    "true",
    '""',
    '"x"',
    "[]",
    "[[]]",
    "[1]",
    '["x"]',
    "{}",
    "{a = 1}",
    "2020-01-01",
    "0.011",
    "40",
    "999",
]


@st.composite
def mangled(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(st.sampled_from(SCRAPS) | st.binary(max_size=3)) + data[at + draw(st.integers(0, 8)) :]
    return data


@st.composite
def with_a_wrong_value(draw, text):
    line = draw(st.sampled_from(re.findall(r"(?m)^(?:# )?\w+ = (?!\[$).*$", text)))
    return text.replace(line, f"{line.removeprefix('# ').split(' = ')[0]} = {draw(st.sampled_from(VALUES))}").encode()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("mangled")


def outcome(path, data, run):
    """What `run` made of the file, or None if it was refused with the file's name."""
    path.write_bytes(data)
    try:
        return run(path)
    except tablegen.InputError as error:
        assert path.name in str(error)
        return None


@settings(max_examples=400)
@given(mangled(SMALL_BOOK.encode()) | with_a_wrong_value(SMALL_BOOK))
def test_configs(folder, data):
    frame = outcome(folder / "book.toml", data, tablegen.sweep)
    assert frame is None or not (frame.moment_kNm <= 0).any()


@pytest.mark.parametrize("example", ["moment-rotation", "braced", "predesign", "seismic", "wind-moment"])
@settings(max_examples=60)
@given(st.data())
def test_design_configs(folder, example, data):
    text = find_config(example).read_text(encoding="utf-8").replace("storeys = 4", "storeys = 1")
    report = outcome(folder / "design.toml", data.draw(with_a_wrong_value(text)), run_design)
    assert report is None or json.dumps(report.answer, allow_nan=False)


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for line in CATALOGUE.splitlines():
        book.active.append(line.split(","))
    book.save(stream)
    return stream.getvalue()


@settings(max_examples=400)
@given(mangled(CATALOGUE.encode()) | mangled(workbook()) | st.binary(max_size=60))
def test_catalogues(folder, data):
    sections = outcome(folder / "own.csv", data, read_catalogue)
    assert sections is None or all(section.area > 0 for section in sections)


@settings(max_examples=100)
@given(mangled((CONFIGS / "schedule.csv").read_bytes()))
def test_schedules(folder, data):
    config = write(folder / "small.toml", SMALL_BOOK)
    rows = outcome(folder / "job.csv", data, lambda path: tablegen.select(config, path, hogging="positive"))
    assert rows is None or ((rows.verdict == "OK") | (rows.reason != "")).all()


@settings(max_examples=500)
@given(
    st.sampled_from(
        ["connection", "beam", "column", "method", "annex", "configuration", "beam_grade", "moment", "axial", *KEYS]
    ),
    st.text(max_size=12)
    | st.floats()
    | st.integers()
    | st.lists(st.integers(), max_size=2)
    | st.one_of(
        *(
            mangled(name).map(lambda data: data.decode("latin-1"))
            for name in (b"EEP,3RM20,200W12T +CS15", b"TWP 400x140x39.7 (12/4)")
        )
    ),
)
def test_names_and_arguments(key, value):
    with contextlib.suppress(tablegen.InputError):
        assert joint(**{key: value}).moment_kNm >= 0
