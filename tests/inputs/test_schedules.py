"""Schedules as analysis programs export them. Nothing in one is passed over in silence."""

import json
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from helpers import SMALL_BOOK, command, joint, write
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import tablegen
from tablegen import InputError
from tablegen.inputs.schedules.read import ScheduleRequest, read_schedule
from tablegen.inputs.spreadsheets.tables import Hints
from tablegen.resources import CONFIGS

CASES = Path(__file__).parent / "cases"
PAIR = "UB 457x191x67,UC 254x254x107"
KIP, TONNE = 4.4482216, 9.80665


def forces(path, hogging="negative", compression=None, **hints):
    """Each row's cases as (moment, shear, axial), with hogging and compression positive."""
    lines = read_schedule(ScheduleRequest(path, Hints(**hints), hogging, compression)).rows
    assert not any(line.problem for line in lines)
    return [
        [(c.forces["moment"], c.forces["shear"], c.forces.get("axial", 0)) for c in line.loads.cases] for line in lines
    ]


def flat(rows):
    return [value for cases in rows for case in cases for value in case]


def schedule(tmp_path, headings, *rows, title=""):
    lines = [f"Mark,Beam,Column,{headings}", *(f"J{n},{PAIR},{row}" for n, row in enumerate(rows, 1))]
    return write(tmp_path / "job.csv", "\n".join([title, *lines]))


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("01-my-is-minor.csv", {"headings": {"moment": "Mz"}}, [320, 180, 0]),
        ("02-tonf-heading.csv", {}, [30 * TONNE, 12 * TONNE, 0]),
        ("02-tonf-unit-row.csv", {}, [30 * TONNE, 12 * TONNE, 0]),
        ("02-unit-in-title.csv", {}, [140 * KIP * 0.3048, 50 * KIP, 0]),
        ("03-axial-words.csv", {}, [120, 100, -400]),
        ("03-axial-p.csv", {"compression": "negative"}, [120, 100, -400]),
        ("04-moment-sign.csv", {"hogging": None}, [-140, 100, 0]),
        ("05-hogging-sagging.csv", {"hogging": None}, [150, 100, 0, -140, 100, 0]),
        ("05-hogging-sagging.csv", {}, [150, 100, 0, -140, 100, 0]),
        ("05-max-min.xlsx", {}, [20, 100, 0, 300, 100, 0]),
        ("08-merged.xlsx", {}, [120, 100, -400] * 2),
        ("10-letter-clash.csv", {"headings": {"moment": "column N"}, "compression": "negative"}, [300, 100, 12]),
        ("11-second-table.csv", {}, [100, 100, 0, 300, 60, 0]),
        ("25-axial-n.csv", {"compression": "negative"}, [100, 100, 15]),
        ("25-dash-plus-minus.csv", {}, [100, 100, 0, 70, 100, 0, -70, 100, 0]),
        ("25-plain-headings.csv", {}, [100, 100, 0]),
    ],
)
def test_the_loads_that_a_file_means(name, options, expected):
    assert flat(forces(CASES / name, **options)) == approx(expected)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("01-my-is-minor.csv", {}, "could be 'My.* or 'Mz"),
        ("01-advice.csv", {}, "'Mx.* or 'My.* or 'Mz.*moment=LETTER"),
        ("03-axial-p.csv", {}, "which way 'P kN'.*--compression"),
        ("04-moment-sign.csv", {"hogging": "positive"}, "sagging positive, but --hogging"),
        ("08-formulas.xlsx", {}, "cell F2.*no saved value"),
        ("10-letter-clash.csv", {"headings": {"moment": "N"}}, "both a heading and a column's letter"),
    ],
)
def test_files_that_must_ask(name, options, message):
    with pytest.raises(InputError, match=message):
        forces(CASES / name, **options)


@pytest.mark.parametrize(
    ("headings", "row", "title", "expected"),
    [
        ("Moment (Ton-m),Shear (t)", "-10,10", "", [10 * TONNE, 10 * TONNE, 0]),
        ("Moment (ft-k),Shear (k)", "-10,10", "", [3.048 * KIP, 10 * KIP, 0]),
        ("M3 kgf-cm,V2 lb", "-1e6,1000", "", [10 * TONNE, KIP, 0]),
        ("Moment,Shear", "-1200,10", '"Units: kip, in"', [30.48 * KIP, 10 * KIP, 0]),
        ("Moment,Shear", "-10,10", "Forces in members; dimensions in mm", [10, 10, 0]),
        ("Moment (kNm) (factored),Shear [see note 2]", "-10,10", "", [10, 10, 0]),
        ("Moment (sagging +),Shear,N (tension +ve)", "-10,10,5", "", [10, 10, -5]),
        ("Moment End A,Moment End B,Shear End A,Shear End B", "-10,20,30,-40", "", [10, 40, 0, -20, 40, 0]),
        ("M,V,Tension,Compression", "-10,10,5,", "", [10, 10, -5, 10, 10, 0]),
        ("Moment,Shear", "-10,10", "Forces: t  Moments: t.m", [10 * TONNE, 10 * TONNE, 0]),
        ("Shear 2-2,Shear 3-3,Moment 2-2,Moment 3-3", "10,60,-90,-20", "", [20, 10, 0]),
        ("Moment at start,Moment at other end,Shear", "-10,-20,10", "", [10, 10, 0, 20, 10, 0]),
        ('"Moment (kNm, at column face)",Shear (EC3),Moment connection,Drawing', "-10,10,Yes,101/102", "", [10, 10, 0]),
        *(
            ("Moment,Shear", "-10,10", title, [10, 10, 0])
            for title in (
                "Units: kN/kNm",
                "Job 1 (Rev N)",
                "Load 5 kN/m2 and a 10 tonne crane",
                "Unit 4 - Block K (by Dan)",
            )
        ),
        ("My,Mz,Vy,Vz,Level,Grid", "-100,1,1,50,2,3", "", [100, 50, 0]),
    ],
)
def test_headings_and_titles(tmp_path, headings, row, title, expected):
    assert flat(forces(schedule(tmp_path, headings, row, title=title))) == approx(expected)


@pytest.mark.parametrize(
    ("headings", "row", "title", "message"),
    [
        ("Moment (ton-ft),Shear", "1,1", "", "'ton-ft' is not in a unit"),
        ("Moment (kNm x10),Shear", "1,1", "", "x10"),
        ("Moment (kip-ft),Shear", "1,1", "", "'Shear'.*--unit shear="),
        ("Moment,Shear", "1,1", "All forces in kips", "'Moment'.*kips"),
        ("Moment,Shear", "1,1", "Forces in sthenes", "sthenes"),
        ("Moment,Shear", "1,1", "Hogging is positive", "but --hogging says negative"),
        ("Dead moment,Live moment,Shear", "1,1,1", "", "Not understood: 'Dead moment'"),
        ("Moment (SLS),Shear", "1,1", "", "Not understood"),
        ("Moment,Shear,Tie", "1,1,75", "", "'Tie'.*holds numbers.*--ignore F"),
        ("Moment,Shear,Spec", "1,1,S275", "", "holds steel grades"),
        ("Moment,Shear,Sense", "1,1,sagging", "", "senses of loads"),
        ("Moment,Shear,Units", "1,1,kip", "", "holds units"),
        ("Moment,Shear,Axial compression N", "1,1,1", "", "symbol or the newton"),
        ("Hogging moment,Shear", "1,1", "", "holds hogging, but by --hogging negative"),
        ("Mz,Vy", "1,1", "", "if 'Mz'"),
        ("Moment,Shear,T/C", "1,1,C", "", "senses of loads"),
        ("Moment,Shear", "1,1", "Units: US customary", "US"),
        ("Moment,Shear,Units", "1,1,kip & kip-ft", "", "holds units"),
        ("Moment LC1 (dead),Moment LC2 (imposed),Shear", "1,1,1", "", "could be"),
        ("Moment,Shear,Axial load at column", "1,1,1", "", "holds numbers"),
        ("No.,Moment,Shear", "4,1,1", "", "'No.'.*holds numbers"),
    ],
)
def test_what_stops_the_run(tmp_path, headings, row, title, message):
    with pytest.raises(InputError, match=message):
        forces(schedule(tmp_path, headings, row, title=title))


def test_the_options_that_settle_a_stop(tmp_path):
    path = schedule(tmp_path, "Moment (kNm x10),Wind,Shear,Tie", "-1,2,3,75")
    with pytest.raises(InputError):
        forces(path, headings={"moment": ["D", "Wind"]}, ignore=["Tie"])
    found = forces(path, headings={"moment": ["D", "Wind"]}, ignore=["Tie"], units={"moment": "MNm"})
    assert flat(found) == approx([1000, 3, 0, -2000, 3, 0])


WORDS = "axial tension compression moment shear force torsion minor max min level node P N Fx Mz T V3 tie ULS column 2"
HEADINGS = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=3).map(" ".join) | st.text(
    "abNMxyz ()", max_size=6
)
UNITS = {"kN": 1, "kip": KIP, "t": TONNE, "tonf": TONNE, "N": 1e-3, "MN": 1e3, "lb": KIP / 1e3, "kgf": TONNE / 1e3}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return write(tmp_path_factory.mktemp("book") / "small.toml", SMALL_BOOK)


@settings(max_examples=300)
@given(HEADINGS, st.sampled_from(["", " (kN)", " (kNm)", " (kip)", " (mm)", " (zz)"]))
def test_a_further_column_of_numbers_is_harmless_or_used_or_named(book, heading, unit):
    def run(headings, row):
        path = schedule(book.parent, headings, row)
        return tablegen.select(book, path, hogging="negative", compression="positive")

    clean = run("Moment (kNm),Shear (kN)", "-100,100")
    try:
        found = run(f"Moment (kNm),Shear (kN),{heading}{unit}", "-100,100,400")
    except InputError as error:
        assert "column F" in str(error)
        return
    use = next((use for use in found.attrs["columns_read"] if use["column"] == "F"), None)
    key = use["read_as"] if use else None
    if key in ("passed over", "level", "end", "station", "member"):
        assert unit in ("", " (mm)", " (zz)") and not set(heading.split()) & set(WORDS.split()[:8])
        assert (found.verdict[0], found.utilisation[0]) == ("OK", clean.utilisation[0])
    elif found.verdict[0] == "OK":
        assert key in ("axial", "column_axial", "shear", "moment")
        size = 400 * UNITS.get(use["unit"], 1) * (-1 if "negative" in use["sign"] else 1)
        load = {"moment": 100, "shear": 100, key: size}
        checked = joint(found.connection[0], beam_grade="S355", enlarge_welds=True, **load)
        assert checked.passes and found.utilisation[0] >= checked.utilisation


@settings(max_examples=300)
@given(
    st.sampled_from([*UNITS, "ton", "kNm", "mm", "psi", "sn", "kN/m", "10^3 kN"])
    | st.text("kgftNm", min_size=2, max_size=4),
    st.sampled_from(["Shear ({})", "Shear [{}]", "Shear {}", "row", "group", "title"]),
)
def test_any_unit_is_converted_or_named(book, unit, place):
    text = f"Mark,Beam,Column,Moment (kNm),{place.format(unit) if '{' in place else 'Shear'}"
    above = {"title": f"Forces in {unit}\n", "group": f",,,,Forces ({unit})\n"}.get(place, "")
    below = f"\n,,,,{unit}" if place == "row" else ""
    try:
        found = forces(write(book.parent / "job.csv", f"{above}{text}{below}\nJ1,{PAIR},-100,7"))
    except InputError as error:
        assert unit in str(error)
        return
    sizes = {name.lower(): size for name, size in UNITS.items()} | {"kg": TONNE / 1e3, "tf": TONNE, "knm": 1, "mm": 1}
    assert found[0][0][1] == approx(7 * sizes[unit.lower()])


def test_a_joint_has_one_connection_for_all_of_its_cases(tmp_path, capsys):
    text = "Mark,Combination,Beam,Column,Moment,Shear,Qty\n"
    text += f"J1,C1,{PAIR},-60,100,2\nJ2,C1,{PAIR},-60,100,1\nJ1,C2,{PAIR},-170,120,2\nJ1,C3,{PAIR},85,40,2"
    path = write(tmp_path / "job.csv", text)
    assert command("select", "ub-en1993", path, "--hogging", "negative", "--json") == 0
    answer, sheets = json.loads(capsys.readouterr().out), pd.read_excel(tmp_path / "job-connections.xlsx", None)
    rows = sheets["Schedule"]
    own = rows[rows.Mark == "J1"]
    assert list(rows.Mark) == ["J1", "J2", "J1", "J1"] and own.connection.nunique() == 1 != own.utilisation.nunique()
    assert own.governing_case.unique() == [own.Combination[own.utilisation.idxmax()]]
    assert list(sheets["Plates"].quantity) == [2, 1]
    assert [text[:33] for text in answer["warnings"]] == ["no joint is checked for stiffness"]
    assert list(sheets["Columns read"].read_as)[:-1] == [use["read_as"] for use in answer["columns_read"]]
    legs = {key: own[f"{key}_mm"].unique().item() for key in ("flange_weld", "web_weld", "compression_weld")}
    for row in own.itertuples():
        load = {"moment": row.Moment, "shear": row.Shear, "hogging": "negative"}
        assert joint(row.connection, beam_grade="S355", **legs, **load).passes

    write(path, text.replace("Combination", "Remark"))
    assert command("select", "ub-en1993", path, "--hogging", "negative") == 0
    assert "each row is counted" in capsys.readouterr().out
    assert list(pd.read_excel(tmp_path / "job-connections.xlsx", "Plates").quantity) == [6, 1]


@pytest.mark.parametrize(
    ("row", "verdicts"),
    [
        (f"J1,C2,{PAIR},TBC,10,", ["BAD ROW", "BAD ROW"]),
        ("J1,C2,UB 457x191x68,UC 254x254x107,-10,10,", ["BAD ROW", "BAD ROW"]),
        (",C2,,,-900,10,", ["NONE WORKS", "NONE WORKS"]),
        (f"J1,C2,{PAIR},-150,10,FEP 1RM20 200W12T", ["FAILS", "FAILS"]),
    ],
)
def test_nothing_is_cut_for_a_joint_with_a_row_that_is_not_ok(tmp_path, row, verdicts):
    path = write(tmp_path / "job.csv", f"Mark,Case,Beam,Column,Moment,Shear,Connection\nJ1,C1,{PAIR},-10,10,\n{row}")
    found = tablegen.select("ub-en1993", path, hogging="negative")
    assert list(found.verdict) == verdicts and found.plate.isna().all()


def test_loads_outside_the_method_get_no_ok(tmp_path):
    (row,) = tablegen.select("ub-en1993", CASES / "06-minor-torsion.csv", hogging="negative").itertuples()
    assert (row.verdict, pd.isna(row.plate)) == ("NOT COVERED", True) and "torsion of 40 kNm" in row.reason
    slight = tablegen.select("ub-en1993", schedule(tmp_path, "M3,V2,M2", "-100,100,0.4"), hogging="negative")
    assert slight.verdict[0] == "OK" and "0.4 kNm can be neglected" in slight.assumptions[0]


def test_further_columns_are_used(tmp_path):
    def first(name, book="ub-en1993"):
        return tablegen.select(book, CASES / name, hogging="negative").iloc[0]

    assert "beam itself fails, at 1.05" in first("09-beam-grade.csv").reason
    assert (first("09-connection-qty.csv").verdict, first("09-connection-qty.csv").utilisation) == ("FAILS", 1.815)
    assert read_schedule(ScheduleRequest(CASES / "09-connection-qty.csv", hogging="negative")).rows[0].quantity == 8
    assert "on HEA 200" in first("12-job.csv", CASES / "12-bare-names.toml").worked_as
    headings = "Moment,Shear,Other moment,Column axial,Column moment,Gauge (cm),Bolt grade,Connection"
    path = schedule(tmp_path, headings, "-150,50,-100,2500,80,10,10.9,EEP 3RM20 200W20T")
    (row,) = tablegen.select("ub-en1993", path, hogging="negative", compression="positive").itertuples()
    load = {"moment": 150, "shear": 50, "other_moment": 100, "column_axial": 2500, "column_moment": 80}
    checked = joint(
        "EEP,3RM20,200W20T", beam_grade="S355", gauge=100, bolt_class=10.9, flange_weld=15, **load, compression_weld=8
    )
    assert row.connection == checked.connection and row.utilisation == approx(checked.utilisation, abs=1e-3)


def test_hidden_rows_and_formulas_that_were_never_calculated(tmp_path):
    found = tablegen.select("ub-en1993", CASES / "08-hidden-row.xlsx", hogging="negative")
    assert len(found) == 2 and "hidden rows were read like the rest: 3" in found.attrs["warnings"][0]
    book = openpyxl.load_workbook(CASES / "08-hidden-row.xlsx")
    book.active.append(["Total", None, None, "=SUM(D2:D3)"])
    book.save(tmp_path / "job.xlsx")
    assert len(forces(tmp_path / "job.xlsx")) == 2


def test_forces_and_members_in_two_files(tmp_path):
    options = {"forces": CONFIGS / "forces.csv", "hogging": "negative", "compression": "negative"}
    found = tablegen.select("ub-en1993", CONFIGS / "members.csv", **options)
    assert list(found["M3 kN-m"]) == [-128.6, 31.5, -147.2, -171.8, -88.3, 12.4, -101.9, -109.6]
    assert set(found.verdict) == {"OK"} and found.groupby("Mark").plate.nunique().eq(1).all()
    text = (CONFIGS / "members.csv").read_text().replace("B2,end", "B3,end")
    found = tablegen.select("ub-en1993", write(tmp_path / "members.csv", text), **options)
    assert "no member 'B3'" in found.reason.iloc[-1] and "B2 on Story2 (end)" in found.attrs["warnings"][0]


@pytest.mark.parametrize(
    ("text", "far_end"),
    [
        ("Beam,Case,Node,Fx kN,Fy kN,Mz kNm\n7,1 ULS,3,20,90,100\n,,4,-20,80,-120", "opposite"),
        ("Bar/Node/Case;FX (kN);FY (kN);MZ (kNm)\n7/ 3/ 1 (C);20,0;90;100\n7/ 4/ 1 (C);20;-80;120", "same"),
    ],
)
def test_signs_at_a_members_far_end_are_never_guessed(tmp_path, text, far_end):
    members = write(tmp_path / "members.csv", f"Member,Node,Beam,Column\n7,3,{PAIR}\n7,4,{PAIR}")
    request = ScheduleRequest(
        members, Hints(headings={"moment": "Mz"}), "positive", "positive", write(tmp_path / "f.csv", text)
    )
    with pytest.raises(InputError, match="--far-end"):
        read_schedule(request)
    lines = read_schedule(ScheduleRequest(**vars(request) | {"far_end": far_end})).rows
    found = [line.loads.cases[0].forces for line in lines]
    assert [(case["moment"], case["shear"], case["axial"]) for case in found] == [(100, 90, 20), (120, 80, 20)]


def test_the_far_beams_moment_takes_this_beams_signs_unless_its_heading_casts_doubt_on_them(tmp_path):
    def far(heading):
        path = write(tmp_path / "job.csv", f"Beam,Column,Moment (hogging +ve),Shear,{heading}\n{PAIR},200,100,150")
        return read_schedule(ScheduleRequest(path)).rows[0].loads.cases[0].forces["other_moment"]

    assert far("Other moment") == far("Other moment (hogging/sagging)") == 150
    for heading in ("Other moment (not hogging)", "Other moment (hogging +ve; sagging +ve)"):
        with pytest.raises(InputError, match="--hogging"):
            far(heading)


def test_a_heading_and_an_option_that_disagree_stop_the_run(tmp_path):
    with pytest.raises(InputError, match="both signs"):
        forces(schedule(tmp_path, "Moment,Shear,Axial tension", "-1,1,400", "-1,1,-20"), compression="positive")


def test_a_load_that_is_not_a_plain_number_is_a_bad_row_and_a_footer_is_none(tmp_path):
    path = schedule(tmp_path, "Moment,Shear,NEd", "-1,1,400 tension", "-1,1,\n,,,,Total,2\n,,,Checked by,JB")
    assert list(tablegen.select("ub-en1993", path, hogging="negative").verdict) == ["BAD ROW", "OK"]


def test_a_number_format_may_hold_a_unit_or_a_sign(tmp_path):
    book = openpyxl.load_workbook(CASES / "08-hidden-row.xlsx")
    book.active["D2"].number_format, book.active["E2"].number_format = '"±"0', '0 "kip"'
    book.save(tmp_path / "job.xlsx")
    assert flat(forces(tmp_path / "job.xlsx")[:1]) == approx([100, 100 * KIP, 0, -100, 100 * KIP, 0])


def test_a_stated_grade_is_never_lost(tmp_path):
    rows = "J1,254x102x22,254x254x107,-30,40,S275\nJ1,254x102x22,254x254x107,-78,40,"
    path = write(tmp_path / "job.csv", f"Mark,Beam,Column,Moment,Shear,Beam grade\n{rows}")
    assert "beam itself fails" in tablegen.select("ub-en1993", path, hogging="negative").reason[1]
    path = schedule(tmp_path, "Moment,Shear", "-1,1", title="All steel grade S275")
    with pytest.raises(InputError, match="--beam-grade"):
        tablegen.select("ub-en1993", path, hogging="negative")
    assert "x67 S275" in tablegen.select("ub-en1993", path, hogging="negative", beam_grade="S275").worked_as[0]


@pytest.mark.parametrize(
    ("listed", "text", "moments"),
    [
        ("End\n5,2", "Beam,Node,V,M\n5,2,1,50\n5,3,1,-400", None),
        ("End\n5,2", "Beam,Node,V,M\n5,7,1,50\n5,8,1,-400", [400]),
        ("Node\n5,8", "Beam,Node,V,M\n5,8,1,50", None),
        ("Node\n5,11", "Member,Node,Station,V,M\n5,11,0,1,40\n,,0,1,400\n,12,6,1,9", [40, 400]),
    ],
)
def test_an_end_is_never_mistaken(tmp_path, listed, text, moments):
    heading, row = listed.split("\n")
    members = write(tmp_path / "members.csv", f"Member,{heading},Beam,Column\n{row},{PAIR}")
    lines = read_schedule(
        ScheduleRequest(members, hogging="positive", forces=write(tmp_path / "f.csv", text), far_end="opposite")
    ).rows
    assert lines[0].problem if moments is None else [line.loads.cases[0].forces["moment"] for line in lines] == moments
