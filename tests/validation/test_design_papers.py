"""The designs against their papers' examples."""

import numpy as np
import pytest
from helpers import designed
from pytest import approx

from tablegen.design import kozlowski
from tablegen.joint import moment_rotation as rotation

UTM_SECTIONS = """
[sections]
beams = ["457x152x67", "457x152x67", "406x178x60", "406x140x46"]
outer_columns = ["305x305x118", "254x254x89"]
inner_columns = ["305x305x137", "254x254x89"]
"""


def test_utm_wind_moment_example(tmp_path):
    """Section 4.5. Forces to its rounding; Pc within 0.5%; sway within 3%, as it reads Wood's chart by eye."""
    report = designed(tmp_path, "wind-moment", extra=UTM_SECTIONS)
    loads = report.frames["Loads"]
    assert list(loads.storey_shear_kN) == approx([103.58, 75.25, 50.07, 16.69], abs=0.02)
    assert loads.beam_end_moment_kNm[0] == approx(102.37, abs=0.02)
    assert list(loads.outer_column_axial_kN) == approx([68.9, 34.8, 13.9, 2.8], abs=0.05)
    assert list(loads.notional_kN) == approx([4.07, 4.07, 4.07, 2.75], abs=0.005)
    inner = report.frames["Columns"].query("position == 'inner' and storey == 1").iloc[0]
    assert (inner.Pc_kN, inner.Mb_kNm) == approx((3269, 609.5), rel=0.005)
    assert (report.answer["rigid_sway_mm"], report.answer["sway_mm"]) == approx((27.4, 41.1), rel=0.03)
    assert report.answer["sway_limit_mm"] == approx(56.67, abs=0.005)
    assert report.answer["mass_kg"] == approx(8373, rel=0.002)  # it takes each mass from the section's name


def test_the_optimised_frame_is_sound_and_no_heavier_than_the_reports(tmp_path):
    report = designed(tmp_path, "wind-moment")
    assert report.passes and report.answer["mass_kg"] <= 8373
    sway = report.frames["Sway"]
    assert (sway.amplified_mm <= sway.limit_mm).all() and (sway.elastic_with_joints_mm <= sway.limit_mm).all()
    assert (sway.critical_factor >= 4).all() and (report.frames["Joints"].rotation_capacity == "yes").all()
    assert report.answer["rigid_mass_kg"] < report.answer["mass_kg"]
    assert 5.6 <= report.answer["rigid_saving_percent"] <= 21.8  # the range in the report's conclusions
    for part in ("Beams", "Columns", "Joints"):
        assert report.frames[part].utilisation.max(skipna=False) <= 1


def test_faella_example(tmp_path):
    """Section 5, to the figures that it prints."""
    answer = designed(tmp_path, "braced").answer
    assert (answer["beam"], answer["pinned_beam"]) == ("IPE 360", "IPE 450")
    inner = answer["regression"][0]
    assert inner["beam"] == "IPE 360"
    assert (inner["alpha"], inner["strength_ratio"], inner["tau"]) == approx((0.75, 0.52, 0.25), abs=0.005)
    assert inner["eta_sec_root4"] == approx(1.624, abs=0.001)
    assert inner["eta_sec_max"] == approx(16, abs=0.05)


def test_kozlowski_table_5():
    assert kozlowski.estimate("extended", "outer", 300, 400, 20, 24) == approx((166.4, 51707), rel=2e-4)


def test_frenkel_power_law_by_its_limits():
    assert rotation.power_law_moment(1e-9, 300, 5e4) == approx(5e4 * 1e-9)
    assert rotation.power_law_moment(1e3, 300, 5e4) == approx(300)
    assert rotation.power_law_moment(rotation.design_rotation(250, 300, 5e4), 300, 5e4) == approx(250)


def test_eurocode_curve_is_straight_to_two_thirds_and_ends_at_the_secant():
    moments = np.linspace(0, 300, 31)
    angles = rotation.eurocode_rotation(moments, 300, 5e4)
    assert angles[:21] == approx(moments[:21] / 5e4)
    assert 300 / angles[-1] == approx(0.335 * 5e4, rel=0.002)
    assert rotation.eurocode_moment(angles, 300, 5e4) == approx(moments)


def seismic_case(folder, beam, column, load, point, span):
    """The answer for one of the paper's cases, with three equal point loads in kN."""
    changes = [("IPE 600", beam), ("HEM 320", column), ("load = 1.25", f"load = {load}"), ("8.641", span)]
    changes += [("[65, 65, 65]", str([point] * 3))]
    if beam != "IPE 600":
        changes.append(("gauge = 170", ""))
    return designed(folder, "seismic", *changes).answer


CASES = {
    "A": ("IPE 600", "HEM 320", 1.25, 65, "8.641"),
    "B": ("IPE 450", "HEM 260", 1.0, 45, "6.232"),
    "C": ("IPE 220", "HEM 200", 0.75, 30, "3.8"),
}
SIZES = ("flange_throat_mm", "web_throat_mm", "plate_thickness_mm", "web_plates_each_mm", "continuity_plates_mm")


@pytest.mark.parametrize(
    ("case", "rule", "actions", "bolt", "sizes"),
    [
        ("A", None, (1336, 405, 2299), "M36", (29, 10, 55, 5, 20)),
        ("A", "eurocode_8", (1081, 353, 1860), "M33", (23, 10, 45, 0, 20)),
        ("B", None, (663, 278, 1524), "M30", (22, 9, 45, 5, 15)),
        ("B", "eurocode_8", (524, 239, 1203), "M27", (18, 8, 35, 0, 15)),
        ("C", None, (120, 107, 571), "M20", (14, 6, 25, 5, 10)),
        ("C", "eurocode_8", (88, 93, 417), "M16", (11, 5, 20, 0, 10)),
    ],
)
def test_seismic_table_3(tmp_path, case, rule, actions, bolt, sizes):
    """Actions within 0.5% or a unit: the paper rounds its overstrength factors, and prints whole numbers."""
    answer = seismic_case(tmp_path, *CASES[case])
    ours = answer[rule] if rule else answer
    assert (ours["face_moment_kNm"], ours["face_shear_kN"], ours["flange_force_kN"]) == approx(
        actions, rel=0.005, abs=1
    )
    assert ours["bolt"] == bolt
    printed = dict(zip(SIZES, sizes, strict=True))
    if (case, rule) == ("A", "eurocode_8"):
        # It has holes of d + 1.5 and keeps fy = 275 above 40 mm; with d + 3 and 255, 45 is just too thin.
        printed["plate_thickness_mm"] = 50
    if (case, rule) == ("C", None):
        # The throat needed is 14.03. The bare panel resists over 720 kN against 572, so needs no plates.
        printed |= {"flange_throat_mm": 15, "web_plates_each_mm": 0}
    assert {name: ours[name] for name in SIZES} == printed
