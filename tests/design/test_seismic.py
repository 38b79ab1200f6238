"""Seismic joints and their book: why none works, both sets of rules, and unequal beams."""

import math
import re

import lxml.html
import pandas as pd
import pytest
from helpers import designed, joint, write
from pypdf import PdfReader

import tablegen
from tablegen import InputError
from tablegen.publish.report import write_report
from tablegen.resources import find_config


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ([('beam_grade = "S235"', 'beam_grade = "S355"')], "M36"),
        ([("HEM 320", "HEB 200")], "too narrow"),
        ([("HEM 320", "HEB 300")], "flange is too thin"),
        ([("8.641", "2")], "too short"),
        ([("IPE 600", "HEA 300"), ('beam_grade = "S235"', 'beam_grade = "S355"')], "class 1"),
    ],
)
def test_where_no_joint_works_it_says_why(tmp_path, changes, reason):
    report = designed(tmp_path, "seismic", *changes)
    assert not report.passes and report.answer["bolt"] is None and reason in report.answer["reason"]


def test_an_inner_joint_has_twice_the_panel_shear(tmp_path):
    outer, inner = (
        designed(tmp_path, "seismic", ('position = "outer"', f'position = "{p}"')).answer for p in ("outer", "inner")
    )
    assert inner["face_moment_kNm"] == outer["face_moment_kNm"]
    assert (outer["web_plates_each_mm"], inner["web_plates_each_mm"]) == (5, 35)


STEEL = {"annex": "recommended", "column_grade": "S355", "gamma_M0": 1.05, "gamma_M1": 1.05}


def seismic(folder, beam, column, position="inner", **keys):
    """Design the shipped seismic example on those members, with no point loads and a free gauge."""
    changes = [("IPE 600", beam), ("HEM 320", column), ('position = "outer"', f'position = "{position}"')]
    extra = "".join(f"\n{key} = {value!r}" for key, value in keys.items())
    return designed(folder, "seismic", *changes, ("gauge = 170", ""), ("[65, 65, 65]", "[]"), extra=extra)


@pytest.mark.parametrize(
    ("beam", "column", "position"),
    [("IPE 360", "HEM 300", "inner"), ("IPE 300", "HEB 300", "outer"), ("IPE 240", "HEB 300", "inner")],
)
def test_the_eurocodes_rules_size_until_the_whole_check_holds(tmp_path, beam, column, position):
    """Checked again from its name, on a beam too strong to govern."""
    report = seismic(tmp_path, beam, column, position, rules="en1993")
    answer = report.answer
    assert report.passes and not any("does not comply" in warning for warning in report.warnings)
    for figures in (answer, answer["eurocode_8"]):
        beta = 2 if position == "inner" else 1
        checked = joint(figures["connection"], beam, column, beta=beta, beam_grade="S460", **STEEL)
        assert figures["en1993_holds"] and checked.moment_kNm >= figures["face_moment_kNm"]
        assert checked.shear_kN >= figures["face_shear_kN"]


def test_the_eurocodes_rules_say_why_nothing_holds(tmp_path):
    assert seismic(tmp_path, "IPE 600", "HEM 320").passes
    report = seismic(tmp_path, "IPE 600", "HEM 320", rules="en1993")
    assert not report.passes and "one web plate" in report.answer["reason"]


def test_unequal_beams_load_the_panel_by_equation_17(tmp_path):
    """One beam hogs while the other sags, and the frame ssways either way."""
    alone = [seismic(tmp_path, beam, "HEM 300", "outer").details.problem.demand for beam in ("IPE 360", "IPE 500")]
    first, second = alone
    arms = (360 - 12.7, 500 - 16)
    sways = (first.moment, second.sagging_moment), (first.sagging_moment, second.moment)
    shear = max(one / arms[0] + two / arms[1] for one, two in sways)
    for beam, other in (("IPE 360", "IPE 500"), ("IPE 500", "IPE 360")):
        report = seismic(tmp_path, beam, "HEM 300", other_beam=other)
        assert report.details.problem.demand.panel_shear == pytest.approx(shear)
    relieved = seismic(tmp_path, "IPE 360", "HEM 300", other_beam="IPE 500", storey_height=3.5)
    assert relieved.details.problem.demand.panel_shear == pytest.approx(shear - min(map(sum, sways)) / 3500)


def test_each_key_of_the_other_beam_is_used_or_refused(tmp_path):
    def panel(**keys):
        return float(seismic(tmp_path, "IPE 360", "HEM 300", **keys).details.problem.demand.panel_shear)

    alike = panel()
    assert panel(other_beam="IPE 360") == pytest.approx(alike) and panel(other_beam="IPE 240") < alike
    for keys in ({"other_clear_span": 5}, {"other_load": 20}, {"other_point_loads": [100]}):
        assert panel(**keys) > alike
    with pytest.raises(InputError, match='other_beam needs position = "inner"'):
        seismic(tmp_path, "IPE 360", "HEM 300", "outer", other_beam="IPE 240")
    with pytest.raises(InputError, match="other_beam: the span is too short"):
        seismic(tmp_path, "IPE 360", "HEM 300", other_clear_span=1)


@pytest.mark.parametrize("beams", [("IPE 300", "IPE 450"), ("IPE 360", "IPE 500")], ids=" and ".join)
def test_a_panel_has_one_verdict_whichever_of_its_beams_is_named_first(tmp_path, beams):
    one, two = (seismic(tmp_path, a, "HEM 300", other_beam=b, rules="en1993") for a, b in (beams, beams[::-1]))
    assert ("panel" in one.answer.get("reason", "")) == ("panel" in two.answer.get("reason", ""))


def test_the_reports_table_rounds_forces_up_and_resistances_down(tmp_path):
    result = designed(tmp_path, "seismic")
    page = lxml.html.parse(write_report(result, tmp_path) / "index.html")
    rows = {row[0].text: row[1].text for row in page.xpath("//table[@class='figures']//tr[td]")}
    assert int(rows["Face moment, kNm"]) == math.ceil(result.answer["face_moment_kNm"]) == 1339
    assert int(rows["Hinge moment, kNm"]) == math.ceil(result.answer["hinge_moment_kNm"])
    assert float(rows["Moment by all of EN 1993-1-8, kNm"]) == math.floor(10 * result.answer["en1993_moment_kNm"]) / 10


def test_the_book(tmp_path):
    text = (
        find_config("ipe-seismic")
        .read_text()
        .replace('"IPE"', '"IPE"\nsections = ["IPE 80", "IPE 200", "IPE 300", "IPE 450"]')
    )
    folder = tablegen.build(write(tmp_path / "quake.toml", text + "depth = [200, 340]"), tmp_path)
    joints = pd.read_csv(folder / "seismic_joints.csv")
    pd.testing.assert_frame_equal(pd.read_excel(folder / "quake.xlsx", "Seismic joints"), joints, check_dtype=False)
    assert (joints.bolt.isna() == joints.reason.notna()).all()
    made = joints[joints.bolt.notna()]
    assert set(made.beam) == {"IPE 200", "IPE 300", "IPE 450"} and not (folder / "tables" / "ipe-80.html").exists()
    smaller = made.eurocode_8_bolt.str[1:].astype(float) < made.bolt.str[1:].astype(float)
    assert smaller.any() and smaller.equals(made.note.fillna("").str.contains("smaller bolt"))
    assert (made.en1993_without_beam_kNm >= made.face_moment_kNm).all()
    assert (made.paper_en1993_without_beam_kNm < made.face_moment_kNm).any()
    steel = STEEL | {"beam_grade": "S235"}
    for row in made.itertuples():
        checked = joint(row.connection, row.beam, row.column, beta=2 if row.position == "inner" else 1, **steel)
        assert checked.reverse_moment_kNm == checked.moment_kNm == pytest.approx(row.en1993_moment_kNm, abs=0.101)
    printed = " ".join("".join(page.extract_text() for page in PdfReader(folder / "quake.pdf").pages).split())
    last = made.iloc[-1]
    to_use, _, compared = printed.rpartition("Do not build from this page")
    assert f"{last.bolt} {last.plate_width_mm:g} {last.plate_thickness_mm:g}" in to_use
    assert f"{last.eurocode_8_bolt} {last.paper_bolt} {last.paper_plate_thickness_mm:g}" in compared
    assert set(re.findall(r">([az])[\d.]+<", (folder / "index.html").read_text())) == {"a"}  # throats, as tabulated
    assert last.bolt in (folder / "tables" / "ipe-450.html").read_text()
