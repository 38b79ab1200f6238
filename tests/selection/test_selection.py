import json

import openpyxl
import pandas as pd
import pytest
from helpers import SMALL_BOOK, command, joint, write
from interface import RELEASE
from pypdf import PdfReader

import tablegen
from tablegen.resources import CONFIGS

JOINT = {"beam": "457x191x67", "column": "254x254x107", "moment": 150, "shear": 200}
PLAIN_BOOK = RELEASE / "configs" / "ub-en1993.toml"  # with no strengthened column and no reversible plate
HEADER = "Mark,Beam,Column,Moment,Shear,Qty,Connection,Zone\n"
SCHEDULE = (
    HEADER
    + "=1+1,457x191x67,254x254x107,-150,200,3,,north\n"
    + "../x,457x191x68,254x254x107,-150,200,1,,south\n"
    + "C,457x191x67,203x203x46,-300,200,1,,east\n"
    + 'D,457x191x67,254x254x107,-150,200,1,"FEP,1RM20,200W12T",west\n'
    + "E,457x191x67,254x254x107,TBC,200,1,,\n"
    + "F,457x191x67,305x305x198,-150,200,2,,\n"
)


def test_exactly_those_that_pass_their_check_are_listed_lightest_first():
    options = tablegen.select("ub-bs5950", **JOINT)
    names = tablegen.sweep("ub-bs5950").query("beam == 'UB 457x191x67'").connection.unique()
    checks = {name: joint(name, method="bs5950", enlarge_welds=True, **JOINT) for name in names}
    assert set(options.connection) == {name for name, checked in checks.items() if checked.passes}
    assert options.mass_kg.is_monotonic_increasing
    for option in options.itertuples():
        assert 0 <= option.utilisation - checks[option.connection].utilisation < 0.001


def test_where_none_works_it_says_what_would():
    case = JOINT | {"column": "203x203x60", "configuration": "two-sided", "moment": 260}
    options = tablegen.select(PLAIN_BOOK, **case)
    assert options.empty
    advice = options.attrs["advice"]
    assert "column web" in advice and "With compression stiffeners" in advice
    cured = advice.split("stiffeners, ")[1].split(" works")[0]
    assert joint(cured, beam_grade="S355", enlarge_welds=True, **case).passes
    next_column = advice.split("that works is ")[1].split(",")[0]
    assert len(tablegen.select(PLAIN_BOOK, **case | {"column": next_column}))
    assert tablegen.select("ub-en1993", **case).connection.iloc[0] == cured
    assert "Strengthening the column" in tablegen.select("ub-bs5950", **case).attrs["advice"]
    assert "larger beam" in tablegen.select("ub-en1993", **JOINT | {"moment": 600}).attrs["advice"]


def test_a_schedule_from_end_to_end(tmp_path, capsys):
    path = write(tmp_path / "job.csv", SCHEDULE)
    files = ("--cut", tmp_path / "cut", "--sheets", tmp_path / "sheets.pdf")
    assert command("select", "ub-en1993", path, "--hogging", "negative", *files) == 2
    printed = capsys.readouterr().out
    assert "row 3: BAD ROW: beam: unknown section" in printed and "row 6: BAD ROW: moment (column D)" in printed
    sheets = pd.read_excel(tmp_path / "job-connections.xlsx", sheet_name=None)
    rows = sheets["Schedule"]
    assert list(rows.verdict) == ["OK", "BAD ROW", "NONE WORKS", "FAILS", "BAD ROW", "OK"]
    assert list(rows.Zone[:4]) == ["north", "south", "east", "west"] and rows.Mark[0] == "=1+1"
    assert openpyxl.load_workbook(tmp_path / "job-connections.xlsx")["Schedule"]["A2"].data_type == "s"
    assert sheets["Plates"][["plate", "quantity", "height_mm"]].values.tolist() == [["P1", 5, 570]]
    # 12 + 20.5 and 12 + 31.4 of grip, with 6 of washers, 18 of nut and 5 of thread.
    assert sheets["Bolts"][["length_mm", "bolts"]].values.tolist() == [[65, 18], [80, 12]]
    assert sorted(file.name for file in (tmp_path / "cut").iterdir()) == [
        ".tablegen-cut.json",
        "C1.pdf",
        "C2.pdf",
        "P1.dxf",
        "P1.nc1",
        "P1.pdf",
    ]
    titles = [item.title for item in PdfReader(tmp_path / "sheets.pdf").outline if not isinstance(item, list)]
    assert [title.split(":")[0] for title in titles] == ["=1+1", "D", "F"]


def test_plates_left_from_an_earlier_schedule_are_pointed_out(tmp_path, capsys):
    path = write(tmp_path / "job.csv", HEADER + "A,457x191x67,254x254x107,150,200")
    write(tmp_path / "P7.dxf", "")
    assert command("select", "ub-en1993", path, "--hogging", "positive", "--cut", tmp_path) == 0
    assert "also holds P7" in capsys.readouterr().out


def test_the_sign_convention_is_never_guessed(tmp_path):
    path = write(tmp_path / "job.csv", HEADER + "A,457x191x67,254x254x107,150,200")
    with pytest.raises(tablegen.InputError, match="--hogging"):
        tablegen.select("ub-en1993", path)
    verdicts = [tablegen.select(PLAIN_BOOK, path, hogging=sign).verdict[0] for sign in ("positive", "negative")]
    assert verdicts == ["OK", "NONE WORKS"]
    chosen = [tablegen.select("ub-en1993", path, hogging=sign).connection[0] for sign in ("positive", "negative")]
    assert ["reversible" in name for name in chosen] == [False, True]


def test_a_connection_to_check_takes_the_books_geometry(tmp_path):
    row = 'A,533x210x92,305x305x198,300,200,1,"EEP,3RM24,250W25T{}"\n'
    path = write(tmp_path / "job.csv", HEADER + row.format("") + row.format(" flange_weld=6"))
    rows = tablegen.select("ub-en1993", path, hogging="positive")
    expected = joint(
        "EEP,3RM24,250W25T", "533x210x92", "305x305x198", beam_grade="S355", gauge=100, flange_weld=18, web_weld=10
    )
    assert rows.moment_resistance_kNm[0] == pytest.approx(expected.moment_kNm, abs=0.1)
    assert list(rows.verdict) == ["OK", "FAILS"] and "flange_weld must be" in rows.reason[1]


def test_the_example_schedule_works(tmp_path, capsys):
    assert command("select", "ub-en1993", CONFIGS / "schedule.csv", "-o", tmp_path / "out.xlsx", "--json") == 0
    assert json.loads(capsys.readouterr().out)["counts"] == {"OK": 7}


def test_a_moment_at_the_sharp_end_is_offered_haunches_alone(tmp_path):
    block = '[[connections]]\nname = "EEP,3RM24,200W20T"\n'
    head = SMALL_BOOK.partition("[[connections]]")[0]
    config = write(tmp_path / "mixed.toml", f"{head}{block}{block}haunch_depth = 300\nhaunch_length = 1500\n")
    joint = {"beam": "457x191x67", "column": "305x305x137", "moment": 150, "shear": 50}
    assert len(tablegen.select(config, **joint)) == 2
    (name,) = tablegen.select(config, sharp_end_moment=100, **joint).full_name
    assert "haunch_depth=300" in name
    assert tablegen.select(config, sharp_end_moment=900, **joint).empty
