"""Joints at the top of a column, on a slope, or with a haunch: each of these once passed or failed wrongly."""

import pandas as pd
import pytest
from helpers import command, write
from pytest import approx

import tablegen
from tablegen import check, select
from tablegen.methods.rows import Component
from tablegen.parts.catalogues import find_section
from tablegen.parts.detailing import Rule
from tablegen.resources import CONFIGS

S355 = {"beam_grade": "S355", "column_grade": "S355", "enlarge_welds": True}
EAVES = "FEP,4RM24,200W20T slope=6 haunch_depth=420 haunch_length=2500 column_top=25"
PORTAL = """method = "en1993"
configurations = ["one-sided"]
slope = 6
[beams]
sections = ["UB 533x210x92"]
grade = "S355"
[columns]
sections = ["UB 457x191x67", "UB 686x254x125"]
grades = ["S355"]
[[connections]]
name = "FEP,5RM24,220W25T +CS20 +DS20 haunch_depth=480 haunch_length=2500 column_top=25"
"""


@pytest.mark.parametrize("slope", [0, 1, -1, 6])
def test_a_slope_does_not_excuse_the_column(slope):
    name = "EEP,4RM24,200W25T +CS15 +DS15 column_top=90"
    joint = check(name, "UB 533x210x92", "UC 203x203x46", moment=230, shear=150, slope=slope, **S355)
    assert joint.passes is False and joint.utilisations["column stress"] == approx(1.30, abs=0.01)


def test_a_column_under_a_haunch_is_marked_over_its_plastic_moment_and_fails_a_quarter_beyond(tmp_path):
    def eaves(moment, **forces):
        name = PORTAL.split('name = "')[1].split('"')[0]
        return check(name, "UB 533x210x92", "UB 457x191x67", slope=6, moment=moment, shear=100, **S355, **forces)

    assert Rule.OVER_COLUMN.text not in eaves(500).notes
    assert eaves(600).passes and Rule.OVER_COLUMN.text in eaves(600).notes
    assert "column moment is exceeded" in eaves(660).failures
    assert "column stress is exceeded" in eaves(600, column_moment=560, column_axial=100).failures

    config = write(tmp_path / "portal.toml", PORTAL)
    assert select(config, beam="UB 533x210x92", column="UB 457x191x67", moment=800, shear=100).empty
    choices = pd.read_csv(tablegen.build(config, tmp_path, "csv") / "choices.csv").set_index("column")
    plastic = find_section("UB 457x191x67").wpl_y * 355 / 1e6
    assert choices.moment_kNm["UB 457x191x67"] == approx(1.25 * plastic, abs=0.1)
    assert list(choices.note.fillna("")) == [Rule.OVER_COLUMN.text, ""]


def test_a_roof_with_no_column_top_gets_a_warning_that_names_its_joints(tmp_path):
    example = (CONFIGS / "schedule.csv").read_text()
    assert not any("roof" in text for text in select("ub-en1993", CONFIGS / "schedule.csv").attrs["warnings"])
    warning, _ = select("ub-en1993", write(tmp_path / "job.csv", example.replace(",plate", ","))).attrs["warnings"]
    assert "A3, B3" in warning and "column_top" in warning


@pytest.mark.parametrize(("slope", "passes"), [(30, True), (31, False), (40, False), (-40, False)])
def test_a_steep_flange_needs_a_butt_weld(slope, passes):
    joint = check("EEP,3RM20,200W20T first_row=70", "UB 457x191x67", "UC 305x305x198", slope=slope, moment=90, **S355)
    assert joint.passes is passes and any("butt weld" in failure for failure in joint.failures) is not passes


@pytest.mark.parametrize(("grade", "factor"), [("S355", 1.4), ("S420", 1.3), ("S460", 1.3)])
def test_a_fillet_welded_web_plate_gains_less_in_strong_steel(grade, factor):
    joint = check("EEP,3RM24,250W25T +WP1", "UB 533x210x92", "UC 254x254x73", annex="recommended", column_grade=grade)
    assert float(joint._worked.forward.zones.web_in_tension) == approx(factor * 8.6)


def test_a_short_haunch_adds_to_the_moment():
    members = ("UB 457x191x67", "UC 305x305x198")
    plain = check("EEP,4RM24,200W25T", *members, **S355)
    haunched = check("EEP,4RM24,200W25T haunch_depth=200 haunch_length=600", *members, **S355)
    assert (plain.moment_kNm, haunched.moment_kNm) == approx((442, 600), rel=0.01)


def test_the_web_at_the_sharp_end_is_checked_under_the_load():
    name, members = "EEP,4RM24,200W25T haunch_depth=300 haunch_length=300", ("UB 457x191x67", "UC 305x305x198")
    light, heavy = (check(name, *members, moment=moment, **S355) for moment in (150, 300))
    assert light.passes and f"{Component.SHARP_END.text} is exceeded" in heavy.failures


def test_sagging_at_an_eaves_takes_k_wc_as_one():
    hogging, sagging = (
        check(EAVES, "UB 457x191x67", "UB 533x210x92", moment=moment, hogging="positive", **S355)
        for moment in (90, -90)
    )
    assert (hogging.k_wc, sagging.k_wc) == (0.7, 1)


@pytest.mark.parametrize("load", [{"moment": -200, "hogging": "positive"}, {"axial": -900}])
def test_a_splice_goes_by_its_holes_and_not_by_their_names(load):
    keys = {"joint": "splice", "beam_grade": "S355", "enlarge_welds": True, **load}
    named = check("FEP,3RM24,200W20T", "UB 457x191x67", **keys)
    same_holes = check("FEP,4RM24,200W20T", "UB 457x191x67", rows=[60, 150, 240, 393.4], shear_rows=0, **keys)
    assert named.reverse_moment_kNm == approx(same_holes.reverse_moment_kNm, rel=1e-6)
    assert named.tension_kN == approx(same_holes.tension_kN, rel=1e-6)
    assert named.utilisation == approx(same_holes.utilisation, rel=1e-6)


def test_a_little_tension_under_a_little_moment_is_answered(tmp_path):
    rows = ["Mark,Case,Beam,Column,Hogging moment (kNm),Shear (kN),Axial tension (kN)"]
    rows += [
        f"A1,{case},UB 457x191x67,UC 254x254x107,{loads}" for case, loads in (("G", "120,110,0"), ("W", "1.5,10,9"))
    ]
    schedule = write(tmp_path / "job.csv", "\n".join(rows))
    assert list(select("ub-en1993", schedule).verdict) == ["OK", "OK"]
    assert list(select("ub-en1993", schedule, search=True).verdict) == ["OK", "OK"]


def test_the_search_adds_no_haunch_to_excuse_the_column():
    joint = {"beam": "533x210x92", "column": "203x203x46", "column_grade": "S355", "moment": 215, "shear": 150}
    assert select("ub-en1993", search=True, column_top="plate", slope=1, **joint).empty


def test_a_column_that_stands_well_above_the_beam_may_be_loaded_there():
    name = "EEP,4RM24,200W25T haunch_depth=400 haunch_length=2400 slope=6 shear_rows=2"
    loads = {"moment": -260, "shear": 50, "hogging": "positive", "column_axial": 1800, "column_moment": 200}
    tall, short = (check(name, "UB 457x191x67", "UB 457x191x67", column_top=top, **loads, **S355) for top in (1500, 90))
    assert tall.passes is False and tall.k_wc < 0.8 and short.k_wc == 1


def test_a_sloping_beams_thrust_loads_the_column_in_check_and_in_select(tmp_path):
    name, members = "EEP,4RM24,200W25T +CS15 +DS15 column_top=90 slope=25", ("UB 533x210x92", "UC 203x203x46")
    inferred, given = (
        check(name, *members, moment=176, shear=100, axial=400, column_axial=axial, **S355) for axial in (None, 259.7)
    )
    assert inferred.utilisation == approx(given.utilisation, abs=1e-4) and inferred.passes is False
    rows = "Beam,Column,Grade,Hogging moment,Shear,Axial compression,Connection\n"
    rows += f'{",".join(members)},S355,176,100,400,"{inferred.as_dict()["full_name"]}"'
    config = write(tmp_path / "own.toml", PORTAL.replace("slope = 6", "").split(" +CS20")[0] + '"')
    assert select(config, write(tmp_path / "job.csv", rows)).utilisation[0] == approx(inferred.utilisation, abs=0.002)


def test_a_haunched_joint_carries_the_moment_printed_under_its_load_and_no_more():
    def loaded(moment):
        name = "EEP,4RM24,200W25T haunch_depth=300 haunch_length=400"
        return check(name, "UB 457x191x67", "UC 305x305x198", moment=moment, shear=20, **S355)

    printed = loaded(200)
    assert printed.governed_by == Component.SHARP_END.text
    assert [loaded(share * printed.moment_kNm).passes for share in (0.999, 1.001)] == [True, False]


def test_select_prints_no_more_than_the_column_allows():
    found = select("ub-portal", beam="457x191x67", column="UB 457x191x67", moment=640, shear=150)
    assert len(found) and found.moment_resistance_kNm.max() <= 1.25 * 522.3


def test_no_cutting_files_show_fillets_where_a_butt_weld_is_needed(tmp_path, capsys):
    command("check", "EEP,4RM24,200W25T slope=40", "UB 457x191x67", "UC 305x305x198", "--cut", tmp_path)
    assert not list(tmp_path.iterdir()) and "no cutting files were written" in capsys.readouterr().out
