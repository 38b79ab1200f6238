"""What a checker needs from a design: every input, each check's demand and resistance, and the reason that governs."""

import json
import shlex

import numpy as np
import pytest
from frame_helpers import LEAST_WIND, MOST_WIND, SLENDER, design, says, wind_frame
from helpers import command, designed, write
from pytest import approx

from tablegen import InputError
from tablegen.design.seismic.every_pair import load_seismic_plan
from tablegen.design.verdict import DesignCheck
from tablegen.parts.catalogues import find_section
from tablegen.render.reports import figures
from tablegen.render.reports.files import report_files
from tablegen.resources import find_config

STEEL = {"beam_grade": "S355", "column_grade": "S355"}
WEB_PLATE = {"beam": "UB 457x191x67", "beam_grade": "S355", "bolt": "M20", "bolts": 5, "pitch": 70, "thickness": 6}


def check_named(checks, name, place=""):
    return max((c for c in checks if c.name.startswith(name) and place in c.place), key=lambda c: c.ratio)


def html_of(report):
    return dict(report_files(report, False))["index.html"].decode()


def test_unequal_end_moments_add_to_the_shear(tmp_path):
    columns = [{"section": "UC 305x305x137", "position": "inner"}, {"section": "UC 203x203x60", "position": "outer"}]
    report = design(tmp_path, "braced", book="twp-bs5950", span=6, permanent=36, imposed=26, columns=columns, **STEEL)
    trial, shear = report.details.found[1], check_named(report.checks, "Beam in shear")
    k, far = trial.k
    ends = [92 * 3 * a * (b + 6) / (k * far + 4 * (k + far) + 12) for a, b in ((k, far), (far, k))]
    assert shear.demand == approx(276 + (ends[0] - ends[1]) / 6) and 300 < shear.demand < shear.resistance
    assert report.passes and says(report, "corrugated web is not checked")


def test_a_braced_column_is_checked_for_buckling(tmp_path):
    columns = [{"section": "UC 203x203x60", "position": "outer", "axial": 1500}]
    loads = {"span": 7.5, "permanent": 25, "imposed": 20, "storey_height": 4.5}
    report = design(tmp_path, "braced", book="ub-en1993", columns=columns, **loads, **STEEL)
    strut = check_named(report.checks, "Column buckling, axial")
    assert not report.passes and (strut.demand, strut.resistance) == approx((1739, 1267), abs=2)
    assert "Column buckling" in figures.verdict(report) and "<b>1500</b>" in html_of(report)


def test_the_critical_factor_takes_half_the_stiffness_of_a_heavily_loaded_joint(tmp_path):
    checked = wind_frame(tmp_path, LEAST_WIND, *SLENDER, bays=4, storeys=8, grade="S355").details
    initial = checked.joints.stiffness_kNm_per_rad.to_numpy(float).reshape(2, -1).T
    assert checked._springs_for_stability() == approx(1e6 * initial / 2)


def test_a_wind_frames_report_has_its_loads_its_reason_and_its_bases(tmp_path):
    report = wind_frame(tmp_path, LEAST_WIND, *SLENDER, bays=4, storeys=8, grade="S355")
    assert figures.verdict(report).startswith("FAILS: Critical load factor λcr, storey 3")
    html = html_of(report)
    assert all(text in html for text in ("9 → 0.466", "floor imposed load, kN/m²", "Base reactions", "Beam in sagging"))
    bases = report.frames["Bases"].set_index(["combination", "position"])
    counts, frame = np.array([2, 3]), report.details.frame
    assert counts @ bases.loc["Wind, unfactored"].loc[["outer", "inner"]].shear_kN >= frame.wind.sum()
    imposed = bases.loc["Imposed, unfactored"].loc[["outer", "inner"]].greatest_axial_kN
    assert counts @ imposed == approx(6 * 24 * (7 * 7.5 + 1.5))


def test_an_outer_base_takes_what_an_elastic_analysis_gives_it(tmp_path):
    beams, outer = ["610x178x82", "533x165x66", "533x165x66", "356x171x45"], ["305x305x97", "203x203x46"]
    report = wind_frame(tmp_path, MOST_WIND, beams, outer, ["305x305x97"], bays=2, storeys=4)
    outer_base = report.frames["Bases"].query("combination == 'Wind, unfactored'").iloc[0]
    assert outer_base.moment_kNm == approx(115, rel=0.02)  # model-computed; the portal method gives 64.8
    assert says(report, "band by band", "29.3 kN and not 25.2")


def test_a_seismic_joint_must_meet_eurocode_8_too_and_so_must_the_far_beam(tmp_path):
    keys = {"beam": "IPE 300", "column": "HEM 300", "column_grade": "S355", "rules": "en1993", "load": 5}
    raised = {"beam_grade": "S355", "plate_grade": "S355", "gamma_ov": 1.5, "gamma_M0": 1.0}
    assert "Eurocode 8's moment" in design(tmp_path, "seismic", clear_span=8, **raised, **keys).reason
    far = design(tmp_path, "seismic", clear_span=6, beam_grade="S235", position="inner", other_load=50, **keys)
    assert not far.passes and not far.answer["complies"] and "far beam's hinge" in far.reason


def test_a_seismic_book_gives_no_design_below_eurocode_8s_moment(tmp_path):
    config = """kind = "seismic-book"
        beam_grade = "S355"
        column_grade = "S355"
        plate_grade = "S355"
        gamma_ov = 1.5
        gamma_M0 = 1.0
        load = 5
        span_to_depth = 26.67
        positions = "outer"
        beams = { sections = ["IPE 300"] }
        columns = { sections = ["HEM 300"] }"""
    (row,), _ = load_seismic_plan(write(tmp_path / "book.toml", config)).designed()
    assert row["bolt"] is None and "EN 1998-1 6.5.5" in row["reason"]


def test_predesign_fails_a_beam_in_shear(tmp_path):
    keys = {"frame": "braced", "storeys": 2, "bays": 3, "storey_height": 3, "grade": "S235", "joint": "7M"}
    report = design(tmp_path, "predesign", span=2, load=400, **keys)
    assert not report.passes and report.reason.startswith("Beam in shear")


def test_eurocode_8_limits_the_shear_with_no_overstrength(tmp_path):
    keys = {"beam": "IPE 220", "column": "HEB 240", "beam_grade": "S235", "column_grade": "S355", "rules": "en1993"}
    report = design(tmp_path, "seismic", clear_span=3.3, load=20, **keys)
    assert report.passes and report.answer["complies"]
    assert check_named(report.checks, "Shear at the hinge").ratio / 2 == approx(0.35, abs=0.005)
    assert not design(tmp_path, "seismic", clear_span=3.3, load=42, **keys).passes


def test_a_design_that_passes_by_the_paper_alone_says_that_it_does_not_comply(tmp_path):
    report = designed(tmp_path, "seismic")
    assert report.passes and report.answer["complies"] is False
    assert figures.verdict(report).startswith("DOES NOT COMPLY")


def test_the_seismic_books_command_reproduces_its_figure(capsys):
    rows = [row for row in load_seismic_plan(find_config("ipe-seismic")).designed()[0] if row["bolt"]]
    assert {"IPE 160", "IPE 180", "IPE 200", "IPE 220"} <= {row["beam"] for row in rows}
    for row in rows[:: len(rows) // 12]:
        assert command(*shlex.split(row["check_command"])[1:], "--json") == 0
        answer = json.loads(capsys.readouterr().out)
        assert answer["without_beam_kNm"] == approx(row["en1993_without_beam_kNm"], rel=1e-9)


def test_predesign_warns_of_a_beam_that_is_wider_than_its_column(tmp_path):
    keys = {"frame": "braced", "storeys": 2, "bays": 3, "storey_height": 3, "grade": "S355", "joint": "7M"}
    assert says(design(tmp_path, "predesign", span=10, load=12, **keys), "is wider than")
    assert not says(designed(tmp_path, "predesign"), "is wider than")


def test_figures_are_rounded_to_the_safe_side():
    assert DesignCheck("", "", 99.91, 99.99, "kN", "").figures == ("100.0", "99.9", "1.00")
    assert [figures.figure(key, 12.35) for key in ("sway_mm", "sway_limit_mm")] == ["12.4", "12.3"]


@pytest.mark.parametrize("example", ["braced", "moment-rotation", "web-plate", "predesign", "seismic"])
def test_the_terminal_has_words_and_no_keys(example, capsys):
    assert command("design", example, "--no-report") == 0
    lines = capsys.readouterr().out.splitlines()
    assert not [line for line in lines if line.startswith("  ") and "_" in line.split()[0]]
    assert "a ratio of" in lines[-1]


def web_plate(folder, span=8, load=20, **keys):
    return design(folder, "moment-rotation", span=span, load=load, web_plate=WEB_PLATE | keys)


def test_a_web_plates_elastic_and_plastic_limits(tmp_path):
    answer = web_plate(tmp_path).answer
    plies = [12 * 1.0 * (1.5 * t / 16) * 20 * fu for t, fu in ((6, 410), (8.5, 470))]
    stiffness = 1 / (1 / (8 * 20**2 * 800 / 16) + sum(1 / ply for ply in plies))
    bearing = 2.5 * 40 / 66 * 410 * 20 * 6 / 1.25
    assert answer["stiffness_kNm_per_rad"] == approx(stiffness * 2 * (70**2 + 140**2) / 1e6)
    assert answer["moment_kNm"] == approx(bearing * 2 * (70 + 140) / 1e6) and answer["curve_ends_mrad"] is None


def test_the_curve_ends_where_the_bolts_shear(tmp_path):
    report = web_plate(tmp_path, thickness=15, beam="UB 457x191x98", span=12, load=42)
    curve, line = report.frames["Curve"], report.details.line
    assert line.forces[-1] == approx(0.6 * 800 * 245 / 1.25e3) and line.displacements[1] == 2
    assert curve.rotation_rad.iloc[-1] == approx(line.displacements[-1] / 140)
    assert not report.passes and says(report, "brittle") and "not a full check of a fin plate" in html_of(report)


def test_a_users_curve_is_followed_and_the_beam_line_meets_it(tmp_path):
    report = web_plate(tmp_path, curve=[[10, 80]])
    spring, line = 8 * 2 * (70**2 + 140**2) / 1e3, report.answer["beam_line"]
    rigidity = 210 * find_section("UB 457x191x67").iy / 1e6
    assert line["moment_kNm"] == approx(20 * 8**2 / 12 / (1 + 2 * rigidity / (spring * 8)))
    assert report.answer["curve_ends_mrad"] == approx(1e3 * 10 / 140)


def test_the_best_thickness_of_a_web_plate_depends_on_the_span(tmp_path):
    def best(span):
        keys = {"beam": "UB 762x267x173", "bolt": "M24", "bolt_class": "10.9", "bolts": 8, "pitch": 80}
        return max(range(8, 22, 2), key=lambda t: web_plate(tmp_path, span, thickness=t, **keys).answer["load_ratio"])

    assert best(4.5) > best(9)


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"pitch": 40}, "pitch: 40"), ({"bolts": 7}, "the flat of"), ({"curve": [[2, 50], [1, 60]]}, "curve: give")],
)
def test_a_web_plate_that_cannot_be_made_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        web_plate(tmp_path, **keys)


def test_a_web_plate_holds_the_beam_only_with_the_bearing_that_it_has_left(tmp_path):
    assert not web_plate(tmp_path, span=10, load=43, pitch=80, edge=34).passes
    strong_curve = {"bolt": "M24", "plates": 2, "thickness": 8, "curve": [[1, 200], [10, 250]]}
    assert not web_plate(tmp_path, load=75, **strong_curve).passes
