"""Tables of forces as analysis programs write them, and the advice that a doubtful one gets."""

import random
import shutil
import zipfile
from pathlib import Path

import pytest
from helpers import command, write

import tablegen
from tablegen import InputError
from tablegen.inputs.questions import OpenQuestion
from tablegen.inputs.schedules.asking import answered
from tablegen.inputs.schedules.read import ScheduleRequest, read_schedule

FILES = Path(__file__).parent / "forces"
SIGNS = {"hogging": "negative", "compression": "negative"}


def selected(forces, members="members.csv", **options):
    return tablegen.select("ub-en1993", FILES / members, forces=FILES / forces, **SIGNS, **options)


def loads_by_mark(forces, members="members.csv"):
    """Each listed end's cases as (moment, shear, axial), with hogging and compression positive."""
    schedule, found = read_schedule(ScheduleRequest(FILES / members, forces=FILES / forces, **SIGNS)), {}
    for row in schedule.rows:
        assert not row.problem
        cases = {(c.forces["moment"], c.forces["shear"], c.forces.get("axial", 0)) for c in row.loads.cases}
        found.setdefault(row.text["mark"], set()).update(cases)
    return found, " ".join(use.read_as for use in schedule.reading.columns)


def test_rows_of_an_envelope_are_crossed_as_its_columns_are():
    by_rows = selected("envelope-rows.csv")
    by_columns = tablegen.select("ub-en1993", FILES / "envelope-columns.csv", **SIGNS)
    assert set(by_rows.connection) == set(by_columns.connection) == {"EEP,3RM20,200W12T"}
    assert by_rows.utilisation.max() == by_columns.utilisation.max()
    assert loads_by_mark("envelope-rows.csv")[0]["A1"] >= {(150, 110, -80), (150, 110, 80)}


def test_a_spectrum_acts_both_ways():
    assert all(text.endswith("hogging and sagging") for text in selected("spectrum.csv").worked_as)


def test_stations_that_start_again_stop_the_run():
    with pytest.raises(InputError, match="start again, and 'Span'"):
        selected("two-spans.csv")


def test_an_end_that_the_stations_do_not_reach_is_a_bad_row(tmp_path):
    found = selected("stops-short.csv")
    assert list(found.verdict) == ["OK", "BAD ROW"] and "its length is 7.2 m" in found.reason[1]
    late = write(tmp_path / "late.csv", "Member,Case,Station (m),V (kN),M (kNm)\nB1,U,2.4,9,-9\nB1,U,7.2,9,-9")
    assert selected(late).verdict[0] == "BAD ROW"


def test_doubt_about_units_stops_the_run():
    with pytest.raises(InputError, match="is not metric"):
        selected("station-in-feet.csv")
    for name in ("title-spanish.csv", "title-t-m.csv"):
        with pytest.raises(InputError, match="--unit moment"):
            tablegen.select("ipe-en1993", FILES / name, hogging="positive")
        found = tablegen.select("ipe-en1993", FILES / name, hogging="positive", units={"moment": "tm", "force": "t"})
        assert list(found.connection) == ["FEP,2RM20,200W15T"]


def test_text_that_changes_the_answer_is_used_or_refused():
    assert set(selected("other-section.csv").verdict) == {"BAD ROW"}
    assert list(tablegen.select("ipe-en1993", FILES / "column-web.csv", hogging="positive").verdict) == ["NOT COVERED"]
    with pytest.raises(InputError, match="--heading grade=F"):
        tablegen.select("ipe-en1993", FILES / "old-grade.csv", hogging="positive")
    for name, reason in (("unequal-flanges", "unequal flanges"), ("tapered", "only parallel flanges")):
        with pytest.raises(InputError, match=reason):
            tablegen.sweep(FILES / f"{name}.toml")


def test_a_catalogue_in_two_systems_of_units_takes_the_depth_that_is_filled_in(tmp_path):
    shutil.copy(FILES / "two-unit-systems.csv", tmp_path)
    config = (FILES / "two-unit-systems.toml").read_text().replace("[columns]", 'units = "in"\n[columns]')
    assert set(tablegen.sweep(write(tmp_path / "book.toml", config)).beam) == {"X18X50"}


STAAD = "Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n7,1 ULS,3,-5,110,0,0,0,-130\n,,4,5,115,0,0,0,145"
STAAD_OUTPUT = "MEMBER,LOAD,JT,AXIAL,SHEAR-Y,SHEAR-Z,TORSION,MOM-Y,MOM-Z\n7,1,3,-5,110,0,0,0,-130\n,,4,5,115,0,0,0,145"
SAP = "Frame,Station,OutputCase,P,V2,M3\nText,m,Text,KN,KN,KN-m\n7,0,U,-5,110,-130\n7,6,U,-5,115,-145"
RFEM = (
    "CO1 - 1.35G + 1.5Q\nMember No.,Node No.,Location x [m],N [kN],Vy [kN],Vz [kN],MT [kNm],My [kNm],Mz [kNm]\n"
    "7,3,0.000,-5,0,110,0,-130,0\n,,3.000,-5,0,0,0,70,0\n,4,6.000,-5,0,-115,0,-145,0"
)
GSA = (
    "Elem,Case,Pos,Fx [kN],Fy [kN],Fz [kN],Mxx [kNm],Myy [kNm],Mzz [kNm]\n"
    "7,C1,3,-5,0,110,0,-130,0\n,,50.0%,-5,0,0,0,70,0\n,,4,-5,0,-115,0,-145,0"
)


@pytest.mark.parametrize(
    ("program", "table"),
    [
        *[("Midas", "midas.csv"), ("Robot", "robot-envelope.csv"), ("Robot", "robot-polish.csv")],
        *[("Robot", "robot-points.csv"), ("STAAD", STAAD), ("STAAD", STAAD_OUTPUT), ("SAP2000", SAP)],
        *[("RFEM", RFEM), ("GSA", GSA)],
    ],
)
def test_a_programs_table_is_read_with_nothing_but_its_signs(tmp_path, program, table):
    path = write(tmp_path / "forces.csv", table) if "\n" in table else table
    found, read_as = loads_by_mark(path, "members-7.csv")
    axial = -5 if program == "Robot" else 5
    assert found == {"A1": {(130, 110, axial)}, "A2": {(145, 115, axial)}} and f"a table of {program}" in read_as


@pytest.mark.parametrize(
    ("program", "table", "members", "cases"),
    [
        ("ETABS", "etabs-member.csv", "members.csv", 1),
        ("SAF", "saf.csv", "members.csv", 2),
        ("FEM-Design", "femdesign.txt", "members-fd.csv", 2),
    ],
)
def test_a_programs_cases_are_told_apart(program, table, members, cases):
    found, read_as = loads_by_mark(table, members)
    assert [len(found[mark]) for mark in ("A1", "A2")] == [cases] * 2 and f"a table of {program}" in read_as


def test_two_ends_may_stand_side_by_side():
    found = selected("ends-across.csv", far_end="same")
    assert list(found.verdict) == ["OK", "OK"] and found.utilisation.nunique() == 2


def test_every_open_question_is_asked_at_once_with_a_command_to_complete(capsys):
    assert command("select", "ub-en1993", FILES / "members.csv", "--forces", FILES / "station-in-feet.csv") == 2
    *questions, completed = capsys.readouterr().err.strip().splitlines()
    assert "things must be settled" in questions[0]
    assert completed.startswith("  tablegen select") and "--unit force=<" in completed and "--hogging <" in completed


def damaged(draw, text):
    """A table with a heading made obscure, or with a column of unexplained numbers."""
    lines = text.splitlines()
    mark = max(",;\t", key=text.count)
    if draw.random() < 0.5:
        return "\n".join(f"{line}{mark}{'Extra' if not n else 17 + n}" for n, line in enumerate(lines))
    cells = lines[0].split(mark)
    cells[draw.randrange(len(cells))] = "Obscure"
    return "\n".join([mark.join(cells), *lines[1:]])


def test_taking_a_messages_advice_never_gives_the_same_message_again(tmp_path):
    draw, asked = random.Random(25), 0
    tables = [FILES / "two-sheets.xlsx"]
    for path in sorted(FILES.glob("*.csv")):
        for number in range(6):
            text = path.read_text(encoding="utf-8")
            tables.append(write(tmp_path / f"{number}-{path.name}", damaged(draw, text) if number else text))
    for path in tables:
        for request in (ScheduleRequest(path), ScheduleRequest(FILES / "members.csv", forces=path)):
            messages = []
            for _ in range(5):
                try:
                    read_schedule(request)
                except OpenQuestion as question:
                    assert str(question) not in messages, path
                    messages.append(str(question))
                    request = answered(request, question.options)
                    continue
                except InputError as error:
                    assert str(error) not in messages, path
                break
            asked += bool(messages)
    assert asked > len(tables) / 2


def test_a_heading_may_settle_the_sign_in_full_width_brackets(tmp_path):
    rows = "\n".join(f"J{n},457x191x67,254x254x107,{moment},50" for n, moment in enumerate((90, 80, -20)))
    path = write(tmp_path / "job.csv", f"Mark,Beam,Column,Hogging moment\uff08kNm\uff09,Shear (kN)\n{rows}")
    assert [text.split()[-1] for text in tablegen.select("ub-en1993", path).worked_as] == [*["hogging"] * 2, "sagging"]


def test_an_open_document_spreadsheet_is_to_be_saved_as_xlsx(tmp_path):
    with zipfile.ZipFile(tmp_path / "job.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    with pytest.raises(InputError, match="XLSX"):
        tablegen.select("ub-en1993", tmp_path / "job.ods")


def forces_of(folder, text, members="members-7.csv"):
    return loads_by_mark(write(folder / "forces.csv", text), members)[0]


@pytest.mark.parametrize("names", [("ULS+", "ULS-"), ("ENVMAX", "ENVMIN"), ("ULS max", "ULS min")])
def test_an_envelope_is_known_by_any_of_its_usual_names(tmp_path, names):
    rows = [
        f"7,{x},{name},{loads}"
        for name, loads in zip(names, ("80,40,-45", "-80,110,-150"), strict=True)
        for x in (0, 6)
    ]
    assert (150, 110, -80) in forces_of(tmp_path, "\n".join(["Member,Station,Case,N (kN),V (kN),M (kNm)", *rows]))["A1"]


def test_a_station_that_is_written_once_holds_for_its_greatest_and_least(tmp_path):
    rows = "7,0,Max N,80,40,-45\n,,Min N,-80,110,-150\n,6,Max N,80,40,-45\n,,Min N,-80,110,-150"
    assert (150, 110, -80) in forces_of(tmp_path, f"Member,Station,Extreme,N (kN),V (kN),M (kNm)\n{rows}")["A2"]


def test_forces_on_two_ends_that_do_not_balance_are_a_spectrum(tmp_path):
    found = forces_of(tmp_path, "Beam,L/C,Node,Fx kN,Fy kN,Mz kNm\n7,5 EQX,12,80,60,150\n,,13,80,60,150")
    assert found["A1"] == {(moment, 60, axial) for moment in (150, -150) for axial in (80, -80)}


def test_a_sorted_table_of_end_forces_is_refused(tmp_path):
    rows = "7,1,13,80,9,-9\n7,1,12,-80,9,9\n7,2,12,-80,9,9\n7,2,13,80,9,-9"
    found = selected(write(tmp_path / "f.csv", f"Beam,L/C,Node,Fx kN,Fy kN,Mz kNm\n{rows}"), "members-7.csv")
    assert set(found.verdict) == {"BAD ROW"} and "different orders" in found.reason[0]


@pytest.mark.parametrize(
    ("title", "heading", "cell"),
    [("All steel S235JR\n", "Note", "x"), ("", "Section", "UB457x191x67 S235"), ("", "Material", "S235")],
)
def test_a_weaker_steel_in_the_forces_stops_the_run(tmp_path, title, heading, cell):
    path = write(tmp_path / "f.csv", f"{title}Member,Station,V (kN),M (kNm),{heading}\nB1,0,9,-9,{cell}\nB1,6,9,-9,")
    with pytest.raises(InputError, match="--beam-grade and --column-grade"):
        selected(path)
    assert set(selected(path, beam_grade="S235", column_grade="S235").verdict) == {"OK"}


def test_a_section_that_is_written_once_holds_for_its_whole_member(tmp_path):
    path = write(tmp_path / "f.csv", "Member,Station,V (kN),M (kNm),Section\nB1,0,9,-9,UB 305x165x40\n,6,9,-9,")
    assert set(selected(path).verdict) == {"BAD ROW"}


def test_titles_and_remarks_are_heeded(tmp_path):
    def verdict(title, note):
        text = f"{title}\nBeam,Column,Moment (kNm),Shear (kN),Notes\n457x191x67,254x254x107,90,50,{note}"
        return tablegen.select("ub-en1993", write(tmp_path / "job.csv", text), hogging="positive").verdict[0]

    assert verdict("Connections to column web (minor axis)", "typical") == "NOT COVERED"
    assert verdict("Job 12", "stiffen column web") == "OK"
    with pytest.raises(InputError, match="--hogging reversing"):
        verdict("Job 12", "Reversible moment")


def test_a_sign_that_makes_every_joint_sag_gets_a_warning():
    found = tablegen.select(
        "ub-en1993", FILES / "members.csv", forces=FILES / "saf.csv", **SIGNS | {"hogging": "positive"}
    )
    assert any("every moment at a column is sagging" in text for text in found.attrs["warnings"])
