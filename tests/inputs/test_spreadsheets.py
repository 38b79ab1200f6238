import csv
import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from helpers import joint, write

from tablegen import InputError, limits
from tablegen.inputs.schedules.read import ScheduleRequest, read_schedule
from tablegen.inputs.spreadsheets.quantities import read_quantity
from tablegen.inputs.spreadsheets.tables import Hints
from tablegen.inputs.spreadsheets.units import FORCE
from tablegen.parts.own_catalogue import read_catalogue
from tablegen.tables.config import load_plan

ROWS = "457x191x67,67.1,453.4,189.9,8.5,12.7,10.2\n406x178x60,60.1,406.4,177.9,7.9,12.8,10.2\n"
PLAIN = "name,mass,h,b,tw,tf,r\n" + ROWS
EXPECTED = [("457x191x67", 453.4, 189.9, 8.5, 12.7, 10.2), ("406x178x60", 406.4, 177.9, 7.9, 12.8, 10.2)]
LAYERED = """Universal beams,,,,,,,,,,
,,,,,,,,,,
Section designation,,,Dimensions,,,,,,,
,,,Mass per metre,Depth of section,Width of section,Thickness,,Root radius,Depth between fillets,Ratio
,,,,,,Web,Flange,,,Web
,,,kg/m,mm,mm,mm,mm,mm,mm,
457 x 191,x 67,+,67.1,453.4,189.9,8.5,12.7,10.2,407.6,48
406 x 178,x 60,,60.1,406.4,177.9,7.9,12.8,10.2,360.4,45.6
,,,,,,,,,,
+ Made to order © 2022,,,,,,,,,,
"""
IN_CM = """,G,h,b,tw,tf,r,Iy,iy
,kg/m,cm,cm,mm,mm,mm,cm4,cm
457x191x67,67.1,45.34,18.99,8.5,12.7,10.2,29400,18.5
406x178x60,60.1,40.64,17.79,7.9,12.8,10.2,21600,16.8
"""


def read(path, **options):
    return [(s.name, s.h, s.b, s.tw, s.tf, s.r) for s in read_catalogue(path, **options)]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (PLAIN, "utf-16-le"),
        (PLAIN.replace(",", ";").replace(".", ","), "cp1252"),
        ("sep=;\n" + PLAIN.replace(",", ";"), "utf-8"),
        ("Size,M,D,B,t,T,r\n" + ROWS, "utf-8"),
        ("Profil,G,h,b,s,t,r\n" + ROWS, "utf-8"),
        ("SECTION,WEIGHT (KG/M),DEPTH [MM],WIDTH,WEB THICKNESS,FLANGE THICKNESS,ROOT RADIUS\n" + ROWS, "utf-8"),
        ("designation,mass_kg_m,h_mm,b_mm,tw_mm,tf_mm,r_mm\n" + ROWS, "utf-8"),
        (PLAIN.replace("r\n", "r\n-,kg/m,mm,mm,mm,mm,mm\n") + "Total,127.2,859.8,367.8,16.4,25.5,20.4", "utf-8"),
        (LAYERED, "cp1252"),
        (IN_CM, "utf-8"),
    ],
)
def test_catalogues_as_they_are_exported_and_typed(tmp_path, text, encoding):
    assert read(write(tmp_path / "own.csv", text, encoding)) == EXPECTED


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Read me"
    for row in csv.reader(io.StringIO(LAYERED)):
        (book["Data"] if "Data" in book else book.create_sheet("Data")).append(
            [float(c) if c[:2].isdigit() and " " not in c else c for c in row]
        )
    book.save(tmp_path / "own.xlsx")
    assert read(tmp_path / "own.xlsx") == EXPECTED
    book.copy_worksheet(book["Data"])
    book.save(tmp_path / "own.xlsx")
    with pytest.raises(InputError, match="say which `sheet`"):
        read(tmp_path / "own.xlsx")
    assert read(tmp_path / "own.xlsx", hints=Hints(sheet="Data")) == EXPECTED


def test_an_ambiguous_heading_is_named_and_can_be_settled(tmp_path):
    path = write(tmp_path / "own.csv", "name,mass,h,b,T,T,r\n" + ROWS)
    with pytest.raises(InputError, match=r"flange thickness could be 'T' \(column E\) or 'T' \(column F\)"):
        read(path)
    assert read(path, hints=Hints(headings={"tf": "F"})) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Category,Name,H,width,height\nHEA,HEA100,H,100,96,5,8\n", "missing columns: depth.*root radius"),
        ("name,h,b,tw,tf\nA,400,180,8,13\n", r"row 2 \(A\): missing the root radius"),
        (PLAIN.replace("8.5", "n/a"), r"row 2 .*web thickness \(column E\): 'n/a' is not a number"),
        (PLAIN.replace("8.5", ""), "row 2 .*is empty"),
        (PLAIN.replace("8.5", "8,5"), "row 2 .*more cells"),
        (PLAIN.replace("406x178x60", "457x191x67"), "row 3 .*same name"),
        (PLAIN.replace(",h,", ",h (kN),"), "not in a unit"),
        ("", "missing columns"),
    ],
)
def test_refusals_name_the_place(tmp_path, text, message):
    with pytest.raises(InputError, match=f"own.csv: .*{message}"):
        read(write(tmp_path / "own.csv", text))


def test_welded_and_corrugated_sections(tmp_path):
    """A flat web would weigh 38.2 kg/m; folding it adds 4%."""
    path = write(tmp_path / "own.csv", "name,mass,h,b,tw,tf\nG1,39.7,400,140,4,12\n")
    assert read_catalogue(path, "corrugated")[0].wpl_y == 140 * 12 * 388
    with pytest.raises(InputError, match="mistyped"):
        read_catalogue(path, "welded")


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,250", ".", 1250),
        ("1,250", ",", 1.25),
        ("1.250,5", "", 1250.5),
        ("1 250", "", 1250),
        ("−12", "", -12),
        ("(12)", "", -12),
        ("2 MN", "", 2000),
        ("1.5E+02", ".", 150),
    ],
)
def test_numbers(cell, mark, value):
    assert read_quantity(cell, mark, FORCE) == value


@pytest.mark.parametrize("cell", ["1,250", "1.250", "12 tons", "400 T", "1-2", "1.2.3", "1e999", "5%", "12 34"])
def test_doubtful_numbers_are_refused(cell):
    with pytest.raises(InputError):
        read_quantity(cell, "", FORCE)


def test_a_schedule_with_a_title_units_and_a_total(tmp_path):
    text = "Job 12\n\nRef;Beam size;Col;M;V;Axial compression\n;;;Nm;kN;kN\nLevel 1\n"
    text += "A;457x191x67;254x254x73;150000;80,5;\nTotal;;;150000;80,5\n"
    (line,) = read_schedule(ScheduleRequest(write(tmp_path / "job.csv", text), hogging="positive")).rows
    forces = line.loads.cases[0].forces
    assert (line.number, line.text["mark"], forces["moment"], forces["shear"]) == (6, "A", 150, 80.5)


def test_a_row_with_nothing_but_names_is_reported_not_dropped(tmp_path):
    text = "Mark,Beam,Column,Moment,Shear\nA,,,TBC,TBC\nB,IPE 300,,,\nC,IPE 300,HEB 200,50,50\n"
    lines = read_schedule(ScheduleRequest(write(tmp_path / "job.csv", text), hogging="positive")).rows
    assert [(line.number, bool(line.problem)) for line in lines] == [(2, True), (3, True), (4, False)]


def test_size_limits_packed_and_unpacked(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "own.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", " " * 100_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 50_000)
    with pytest.raises(InputError, match="unpacked is over the limit"):
        read(tmp_path / "own.xlsx")
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    with pytest.raises(InputError, match="bytes is over the limit"):
        read(tmp_path / "own.xlsx")


def test_another_code_page_is_asked_for_not_guessed(tmp_path):
    path = write(tmp_path / "own.csv", PLAIN.replace("457x191x67", "Балка"), "cp1251")
    with pytest.raises(InputError, match="encoding"):
        read(path)
    assert read(path, hints=Hints(encoding="cp1251"))[0][0] == "Балка"


CASES = Path(__file__).parent / "cases"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("13-channel", r"400PFC\): not an I-section"),
        ("13-mass-heading", "mass of 79.9 kg/m, but the file says 67.1"),
        ("21-us-no-units", 'units = "in"'),
    ],
)
def test_catalogues_that_would_mislead(name, message):
    with pytest.raises(InputError, match=message):
        load_plan(CASES / f"{name}.toml")


@pytest.mark.parametrize(
    ("name", "section", "sizes", "warning"),
    [
        ("13-nominal-depth", "HEA 400", (400, 300, 11, 19, 27, 125), "built-in HEA 400: h is 400, not 390"),
        ("20-flattened", "457x191x74", (457, 190.4, 9, 14.5, 10.2, 74.3), None),
        ("21-us-shapes", "W18X50", (457.2, 190.5, 9.017, 14.478, 10.211, 74.408), None),
        ("22-gauge-as-mass", "MB 400", (400, 140, 8.9, 16, 14, 61.5), None),
        ("22-one-bad-row", "UB 457x191x67", (453.4, 189.9, 8.5, 12.7, 10.2, 67.1), "left out row 3"),
        ("23-revit", "UB457x191x67", (453.4, 189.9, 8.5, 12.7, 10.2, 67.122), "no mass or area"),
    ],
)
def test_ordinary_catalogues(name, section, sizes, warning):
    plan = load_plan(CASES / f"{name}.toml")
    beam = plan.beams[0]
    assert beam.name == section and (beam.h, beam.b, beam.tw, beam.tf, beam.r, beam.mass) == pytest.approx(
        sizes, abs=0.01
    )
    assert [warning in text for text in plan.reading.warnings] == [True] * bool(warning)


def test_a_key_states_a_catalogues_units(tmp_path):
    text = (CASES / "21-us-no-units.toml").read_text().replace('kind = "welded"', 'units = "in"')
    write(tmp_path / "21-us-no-units.csv", (CASES / "21-us-no-units.csv").read_text())
    assert load_plan(write(tmp_path / "own.toml", text)).beams == load_plan(CASES / "21-us-shapes.toml").beams


def test_only_the_rows_asked_for_are_judged(tmp_path):
    path = write(tmp_path / "own.csv", PLAIN.replace("12.8", "21.8"))
    checked = joint(beam="457x191x67", catalogue=path).as_dict()
    assert "row 3 (406x178x60)" in checked["warnings"][0] and len(checked["columns_read"]) == 7
    with pytest.raises(InputError, match="mistyped"):
        joint(beam="UB 406x178x60", catalogue=path)


def test_a_book_says_how_its_catalogue_was_read(hostile):
    read = pd.read_excel(hostile / "odd #name.xlsx", "Columns read")
    assert list(read.read_as) == ["name", "h", "b", "tw", "tf", "r", "warning"]
