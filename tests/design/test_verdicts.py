"""Designs that it would be easy to pass wrongly. The expected figures were model-computed apart from this code."""

import pytest
from frame_helpers import LEAST_WIND, LIGHT, MOST_WIND, SLENDER, design, says, wind_frame
from helpers import SMALL_BOOK, joint, write
from pytest import approx

from tablegen import InputError
from tablegen.parts.catalogues import find_section


def test_a_frame_whose_critical_factor_is_under_four_fails(tmp_path):
    report = wind_frame(tmp_path, LEAST_WIND, *SLENDER, bays=4, storeys=8, grade="S355")
    sway, answer = report.frames["Sway"], report.answer
    assert (sway.amplified_mm <= sway.limit_mm).all() and (sway.elastic_with_joints_mm <= sway.limit_mm).all()
    assert answer["critical_factor"] == sway.critical_factor[2] == approx(2.0, abs=0.005)
    assert not report.passes and says(report, "λcr is 1.99", "second-order")
    assert answer["half_stiffness_critical_factor"] < answer["critical_factor"]
    assert answer["elastic_sway_mm"] < answer["half_stiffness_sway_mm"] < 2 * answer["elastic_sway_mm"]


def test_the_sizing_goes_on_until_the_critical_factor_is_four(tmp_path):
    beams, outer, inner = SLENDER
    beams, outer = (
        [*beams, "610x178x82", "610x229x101", "762x267x134"],
        [*outer, "305x305x137", "356x368x177", "356x406x235"],
    )
    report = wind_frame(tmp_path, LEAST_WIND, beams, outer, inner, given=False, bays=4, storeys=8, grade="S355")
    assert report.passes and report.answer["critical_factor"] >= 4
    assert (
        report.answer["mass_kg"] > report.answer["mass_ignoring_joints_kg"] and report.answer["softening_adds_kg"] > 0
    )


def test_elastic_sway_over_the_limit_fails(tmp_path):
    beams = ["406x178x60"] * 5 + ["356x171x45"]
    columns = ["305x305x118", "254x254x107", "203x203x60"], ["305x305x137", "305x305x118", "203x203x60"]
    report = wind_frame(tmp_path, MOST_WIND, beams, *columns, bays=4, storeys=6)
    assert report.frames["Sway"].elastic_with_joints_mm[1] == approx(16.1, abs=0.05)
    assert not report.passes and says(report, "storey 2", "16.1 mm against 13.3")


@pytest.mark.parametrize(("reduced", "usage"), [(True, 1.00), (False, 1.24)])
def test_storage_floors_are_not_reduced(tmp_path, reduced, usage):
    sections = (
        ["610x178x82"] * 7 + ["406x140x46"],
        ["356x368x153", "305x305x137", "305x305x97", "254x254x73"],
        ["356x406x235", "356x368x177", "305x305x137", "254x254x89"],
    )
    report = wind_frame(tmp_path, LEAST_WIND, *sections, bays=4, storeys=8, axis="minor", imposed_reduction=reduced)
    assert report.frames["Columns"].query("position == 'inner'").utilisation.max() == approx(usage, abs=0.005)
    assert says(report, "imposed_reduction = false") == reduced
    assert says(report, "columns fail") != reduced


@pytest.mark.parametrize(("breadth", "shear"), [({}, 109.3), ({"breadth": 17}, 109.3), ({"breadth": 8}, 102.3)])
def test_wind_takes_the_tops_pressure_unless_the_building_is_narrow(tmp_path, breadth, shear):
    """The narrow one's first floor lies in the lower part, and so loses 27 m² × 1.256 kN/m² × (1 - 1.55²/1.74²)."""
    wind = {"basic_speed": 28, "Sb": [[9, 1.55], [17, 1.74]], "Cp": 1.1, "Ca": 0.9, "Cr": 0.026} | breadth
    sections = ["533x165x66"], ["305x305x97"], ["305x305x97"]
    report = wind_frame(tmp_path, LIGHT | {"wind": wind}, *sections, bays=2, storeys=4)
    assert report.frames["Loads"].storey_shear_kN[0] == approx(shear, abs=0.05)


def test_a_tall_minor_axis_frame_fails_by_its_columns_shortening(tmp_path):
    beams = ["838x292x194", "1016x305x222", "838x292x176", "914x305x201", "762x267x134", "914x305x201"]
    beams += ["762x267x134", "610x229x101", "610x178x92", "533x165x66", "610x178x82", "356x171x45"]
    columns = ["356x406x467", "356x406x287", "356x406x235", "356x368x177", "356x368x153", "305x305x97"]
    loads = LIGHT | {"pressures": [[60, 0.8]]}
    report = wind_frame(tmp_path, loads, beams, columns, bays=1, storeys=12, axis="minor")
    sway = report.frames["Sway"]
    assert (sway.rigid_mm.sum(), sway.elastic_rigid_mm.sum()) == approx((94, 115), abs=0.5)
    assert (sway.elastic_with_joints_mm / sway.limit_mm).max() == approx(1.26, abs=0.005)
    assert not report.passes and says(report, "By elastic analysis")


NINE_METRES = ["762x267x134"] * 3 + ["533x165x75"], ["305x305x97", "254x254x73"], ["356x368x153", "254x254x89"]


def test_a_wide_beam_gets_a_wide_plate(tmp_path):
    report = wind_frame(tmp_path, LEAST_WIND, *NINE_METRES, bays=2, storeys=4, span=9)
    assert report.passes and report.frames["Joints"].query("floor < 4").connection.str.contains("300W").all()


def test_a_book_with_no_plate_for_the_beam_is_named_as_the_cause(tmp_path):
    write(tmp_path / "narrow.toml", SMALL_BOOK)
    report = wind_frame(tmp_path, LEAST_WIND, *NINE_METRES, bays=2, storeys=4, span=9, book="narrow.toml")
    assert not report.passes and says(report, "floor 1, 2, 3", "no plate for UB 762x267x134")


def test_a_joint_without_rotation_capacity_fails(tmp_path):
    write(tmp_path / "thick.toml", SMALL_BOOK.replace("200W12T", "200W30T").replace("250W15T", "250W30T"))
    sections = ["457x191x67"], ["305x305x198"], ["305x305x198"]
    report = wind_frame(tmp_path, MOST_WIND, *sections, bays=2, storeys=2, book="thick.toml")
    assert (report.frames["Joints"].utilisation <= 1).all()
    assert not report.passes and says(report, "rotation capacity is not shown")


def test_a_beam_that_the_wind_governs_is_checked_for_buckling(tmp_path):
    loads = dict.fromkeys(LIGHT, 0.5) | {"pressures": [[9, 4]]}
    report = wind_frame(tmp_path, loads, ["533x165x66"], ["356x368x177"], bays=1, storeys=2, span=9)
    beam = report.frames["Beams"].iloc[0]
    assert max(beam.sagging, beam.end_moment) < 1 < beam.buckling
    assert not report.passes and says(report, "buckle at floor 1")


def test_a_book_of_roof_joints_is_refused_for_a_frame(tmp_path):
    with pytest.raises(InputError, match="no square beam-to-column connection"):
        wind_frame(tmp_path, MOST_WIND, *NINE_METRES, bays=2, storeys=4, book="ub-portal")


def braced(folder, column, position, span, permanent, imposed, book="ipe-en1993", grade="S235"):
    """Design a braced span in m on one column, with its loads in kN/m."""
    keys = {"span": span, "permanent": permanent, "imposed": imposed, "beam_grade": grade, "column_grade": grade}
    return design(folder, "braced", book=book, columns=[{"section": column, "position": position}], **keys)


def test_load_factors_follow_the_books_method(tmp_path):
    answer = braced(tmp_path, "UC 254x254x89", "inner", 7.5, 21, 24, "ub-bs5950", "S275").answer
    assert (answer["design_load_kN_per_m"], answer["beam"]) == (approx(67.8), "UB 457x152x60")


def test_an_outer_column_is_in_series_with_its_joint(tmp_path):
    report = braced(tmp_path, "HEB 200", "outer", 5, 24, 18)
    assert report.passes and report.answer["beam"] == "IPE 300"
    bay, lighter = report.details.bay, find_section("IPE 270")
    trial = next(tried for tried in bay.trials(lighter) if tried.entry.label == "EEP,2RM20,200W20T")
    sagging = 59.4 * 5**2 * (1 / 8 - trial.k[0] / (trial.k[0] + 2) / 12)
    assert (sagging, bay.resistance(lighter) / 1e6) == approx((115.1, 113.7), abs=0.05)
    assert not trial.works


def test_it_says_when_moment_joints_save_nothing(tmp_path):
    report = braced(tmp_path, "HEB 160", "outer", 9, 15, 10)
    assert report.answer["pinned_is_lighter"] and says(report, "Pinned is", "use IPE 450")


def test_predesign_keeps_its_depth_rule_past_the_end_of_the_table(tmp_path):
    keys = {"frame": "braced", "storeys": 4, "bays": 3, "storey_height": 3.6, "grade": "S355", "joint": "7M"}
    report = design(tmp_path, "predesign", span=12, load=20, **keys)
    assert report.passes and report.answer["beam_depth_mm"] == approx(12000 / 18)
    assert find_section(report.answer["beam"]).h >= 12000 / 18
    assert not design(tmp_path, "predesign", span=20, load=5, **keys).passes


def test_moment_rotation_uses_the_loads_that_its_joint_is_given(tmp_path):
    keys = {"connection": "EEP,3RM20,200W12T", "beam": "UB 457x191x67", "column": "UC 254x254x107", "method": "en1993"}
    keys |= {"beam_grade": "S355", "column_grade": "S355", "configuration": "two-sided"}
    loaded = keys | {"axial": -600, "moment": 150, "shear": 300}
    report = design(tmp_path, "moment-rotation", span=8, load=80, joint=loaded)
    assert report.answer["utilisation"] == approx(1.46, abs=0.005)  # 1.34 in the top rows, and 0.12 in the lower
    assert report.answer["moment_kNm"] < 150 < joint(**keys).moment_kNm
    assert not report.passes and says(report, "own load", "joint moment")


def test_the_papers_seismic_joint_warns_with_both_figures(tmp_path):
    keys = {"beam": "IPE 360", "column": "HEB 340", "beam_grade": "S235", "column_grade": "S355"}
    report = design(tmp_path, "seismic", position="inner", clear_span=6, load=25, **keys)
    assert report.answer["rules"] == "paper"
    assert not report.answer["en1993_holds"] and not report.answer["eurocode_8"]["en1993_holds"]
    assert says(report, "This joint does not comply", "286 kNm", "400 kNm")
    assert says(report, "Eurocode 8's rule does not comply", "194 kNm", "314 kNm")
