import pandas as pd
import pytest
from helpers import designed, joint, write
from pypdf import PdfReader

import tablegen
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


def test_the_book(tmp_path):
    text = find_config("ipe-seismic").read_text().replace('"IPE"', '"IPE"\nsections = ["IPE 300", "IPE 450"]')
    folder = tablegen.build(write(tmp_path / "quake.toml", text + "depth = [200, 340]"), tmp_path)
    joints = pd.read_csv(folder / "seismic_joints.csv")
    pd.testing.assert_frame_equal(pd.read_excel(folder / "quake.xlsx", "Seismic joints"), joints, check_dtype=False)
    assert (joints.bolt.isna() == joints.reason.notna()).all()
    made = joints[joints.bolt.notna()]
    smaller = made.eurocode_8_bolt.str[1:].astype(float) < made.bolt.str[1:].astype(float)
    assert smaller.any() and smaller.equals(made.note.fillna("").str.contains("smaller bolt"))
    steel = {"annex": "recommended", "beam_grade": "S235", "column_grade": "S355", "gamma_M0": 1.05, "gamma_M1": 1.05}
    for row in made.itertuples():
        checked = joint(row.connection, row.beam, row.column, beta=2 if row.position == "inner" else 1, **steel)
        assert checked.reverse_moment_kNm == checked.moment_kNm == pytest.approx(row.en1993_moment_kNm, abs=0.101)
    printed = " ".join("".join(page.extract_text() for page in PdfReader(folder / "quake.pdf").pages).split())
    last = made.iloc[-1]
    assert f"{last.bolt} {last.eurocode_8_bolt} {last.plate_width_mm:g} {last.plate_thickness_mm:g}" in printed
    assert last.bolt in (folder / "tables" / "ipe-450.html").read_text()
