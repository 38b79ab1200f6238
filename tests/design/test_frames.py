"""Frame designs, against anaStruct and against first principles."""

from itertools import pairwise

import numpy as np
import pytest
from anastruct import SystemElements
from helpers import designed, joint
from pytest import approx

from tablegen import InputError
from tablegen.design import faella
from tablegen.design.wind.config import WindConfig
from tablegen.design.wind.frame import WindFrame
from tablegen.design.wind.sway import elastic_sway, wood_sway
from tablegen.inputs.files import read_toml
from tablegen.joint.moment_rotation import Rotation
from tablegen.methods.bs5950.members import E
from tablegen.resources import find_config

BEAM, OUTER, INNER = (8500.0, 2.9e8), (15000.0, 2.8e8), (17400.0, 3.3e8)


def frame(bays, storeys):
    """The shipped wind-moment example, with that many 6 m bays and storeys."""
    data = read_toml(find_config("wind-moment"))
    del data["kind"]
    config = WindConfig.model_validate(data)
    return WindFrame(config, bays, storeys, 6.0, config.loads[0])


def anastruct_sway(model, springs):
    """Each storey's sway by anaStruct, mm.

    Each joint is a stub of beam, short enough to be a spring, so that only plain elements are relied on.
    """
    system = SystemElements()
    stub = 2.0  # mm
    levels = [0, *1e3 * model.heights.cumsum()]
    for below, above in pairwise(levels):
        for line in range(model.bays + 1):
            x = 6000.0 * line
            inner = 0 < line < model.bays
            area, inertia = INNER if inner else OUTER
            system.add_element([[x, below], [x, above]], EA=E * area, EI=E * inertia)
            if line:
                ends = springs[int(line > 1)], springs[int(inner)]
                points = [x - 6000, x - 6000 + stub, x - stub, x]
                rigidities = [1 / (1 / (k * stub) + 1 / (E * BEAM[1])) for k in ends]
                for start, stop, rigidity in zip(
                    points, points[1:], [rigidities[0], E * BEAM[1], rigidities[1]], strict=False
                ):
                    system.add_element([[start, above], [stop, above]], EA=E * BEAM[0], EI=rigidity)
    system.add_support_fixed([system.find_node_id([6000.0 * line, 0]) for line in range(model.bays + 1)])
    nodes = [system.find_node_id([0, level]) for level in levels[1:]]
    for node, force in zip(nodes, model.wind, strict=True):
        system.point_load(node, Fx=1e3 * force)
    system.solve(naked=False)
    return np.diff([abs(system.get_node_displacements(node)["ux"]) for node in nodes], prepend=0)


@pytest.mark.parametrize(("bays", "storeys"), [(1, 1), (2, 4), (3, 2)])
@pytest.mark.parametrize("springs", [(np.inf, np.inf), (6e10, 2e10)])
def test_elastic_sway_against_anastruct(bays, storeys, springs):
    """Within 0.2%: its springs lie 1 mm from the columns."""
    model = frame(bays, storeys)
    ours = elastic_sway(model, *([part] * storeys for part in (BEAM, OUTER, INNER, springs)))
    assert ours == approx(anastruct_sway(model, springs), rel=0.002)


def test_wood_is_near_the_elastic_rigid_frame():
    model = frame(2, 4)
    elastic = elastic_sway(model, *([part] * 4 for part in (BEAM, OUTER, INNER, (np.inf, np.inf))))
    assert wood_sway(model, *(np.full(4, part[1]) for part in (BEAM, OUTER, INNER))).sum() == approx(
        elastic.sum(), rel=0.08
    )


def test_each_chosen_joint_passes_its_own_check_both_ways(tmp_path):
    report = designed(tmp_path, "wind-moment")
    for row in report.frames["Joints"].itertuples():
        storey = report.answer["sections"][row.floor - 1]
        load = {"moment": row.moment_kNm, "shear": row.shear_kN, "hogging": "reversing", "enlarge_welds": True}
        beta = 2 if row.position == "inner" else 1
        checked = joint(
            row.connection, storey["beam"], storey[f"{row.position}_column"], method="bs5950", beta=beta, **load
        )
        assert checked.passes and checked.utilisation == approx(row.utilisation)


def test_weak_sections_fail_and_say_where(tmp_path):
    weak = '\n[sections]\nbeams = "305x102x25"\nouter_columns = "152x152x37"\ninner_columns = ["152x152x37"]'
    report = designed(tmp_path, "wind-moment", extra=weak)
    assert not report.passes
    for part in ("beams fail", "columns fail", "sway exceeds", "No standard connection works at floor 1"):
        assert any(part in warning for warning in report.warnings)


def test_one_storey_past_its_elastic_limit_is_named_though_the_frames_amplification_holds(tmp_path):
    sections = """
[sections]
beams = ["457x152x67", "457x152x67", "406x178x60", "406x140x46"]
outer_columns = ["305x305x118", "254x254x89"]
inner_columns = ["305x305x137", "254x254x89"]"""
    changes = [
        ("ground_height = 5", "ground_height = 4.5"),
        ("# amplification = 1.5", "amplification = 1.7"),
        ("# sway_limit = 300", "sway_limit = 325"),
    ]
    report = designed(tmp_path, "wind-moment", *changes, extra=sections)
    second = report.frames["Sway"].iloc[1]
    assert report.answer["joint_amplification"] < 1.7
    assert second.amplified_mm < second.limit_mm < second.elastic_with_joints_mm
    assert not report.passes
    assert any("own stiffness" in warning and "limit in storey 2" in warning for warning in report.warnings)


def test_minor_axis_and_the_studys_range(tmp_path):
    report = designed(tmp_path, "wind-moment", ('axis = "major"', 'axis = "minor"'), ("bays = 2", "bays = 1"))
    assert report.passes and "Joints" not in report.frames
    assert any("Minor-axis joints are outside" in w for w in report.warnings) and any(
        "bays is 1" in w for w in report.warnings
    )


def test_wind_from_a_speed(tmp_path):
    """The UTM report's section 4.4.1 has qs = 915.8 N/m² at 38.65 m/s."""
    speed = "wind = { basic_speed = 20, Sb = [[40, 1.9325]], Cp = 1.1, Ca = 0.842, Cr = 0.038 }"
    report = designed(tmp_path, "wind-moment", ("pressures = [[9, 1.049], [17, 1.391]]", speed))
    assert report.frames["Loads"].wind_kN[1] == approx(24 * 0.85 * 0.9158 * 1.1 * 0.842 * 1.038, rel=2e-4)
    with pytest.raises(InputError, match="stops at 17 m"):
        designed(tmp_path, "wind-moment", ("storeys = 4", "storeys = 5"))


def test_lists_multiply_out(tmp_path):
    frames = designed(
        tmp_path, "wind-moment", ("storeys = 4", "storeys = [1, 2]"), ("span = 6 ", "span = [6, 9] ")
    ).answer["frames"]
    assert [(f["span_m"], f["storeys"]) for f in frames] == [(6, 1), (6, 2), (9, 1), (9, 2)]
    assert all(f["sway_mm"] <= f["sway_limit_mm"] for f in frames)


def test_the_braced_design_holds_when_analysed_from_first_principles(tmp_path):
    answer = designed(tmp_path, "braced").answer
    steel = {"annex": "recommended", "beam_grade": "S235", "column_grade": "S235", "gamma_M0": 1.1, "gamma_M1": 1.1}
    for column, beta, column_stiffness in (("HEB 240", 0, np.inf), ("HEB 220", 1, 8 * 210 * 80.91 / 3.5)):
        checked = joint(answer["full_name"], answer["beam"], column, beta=beta, **steel)
        rigidity = 210 * 162.66
        spring = 1 / (1 / (0.335 * checked.stiffness_kNm_per_rad) + 1 / column_stiffness)
        end = 47.5 * 7**3 / (24 * rigidity) / (1 / spring + 7 / (2 * rigidity))
        assert end <= checked.moment_kNm and 47.5 * 7**2 / 8 - end <= checked.beam_moment_kNm


def test_unequal_end_springs():
    assert faella.end_moment_share(1e9, 0) == approx(1.5)  # a propped cantilever: qL²/8
    assert faella.end_moment_share(6, 6) == approx(0.75)


def test_the_beam_line():
    curve = Rotation(
        resistance=200, ultimate=240, stiffness=6e4, beam_rigidity=6e4, beam_moment=400, beam_shear=1e3, ductile=True
    )
    light = curve.beam_line(6, 20)
    assert light.moment_kNm == approx(20 * 36 / 12 * 6 / (6 + 2))
    assert light.load_ratio == approx((400 + 200) / 400)
    brittle = Rotation(**vars(curve) | {"ductile": False, "stiffness": 6e5})
    assert brittle.beam_line(6, 20).load_ratio < 1.2


def test_predesign(tmp_path):
    answer = designed(tmp_path, "predesign").answer
    assert answer["estimate"] and (answer["span_moment_kNm"], answer["joint_moment_kNm"]) == approx(
        (0.46 * 202.5, 0.8 * 202.5)
    )
    braced = designed(tmp_path, "predesign", ('frame = "unbraced"', 'frame = "braced"'), ('"9U"', '"3M"')).answer
    assert braced["columns"][-1]["axial_kN"] == approx(1.2 * 6 * 45 * 6)
    for change, message in (
        (("beam_depth = 400", "beam_depth = 100"), "negative"),
        (('"9U"', '"7U"'), "cannot be read"),
        (('"9U"', '"1L"'), "no '1L'"),
    ):
        with pytest.raises(InputError, match=message):
            designed(tmp_path, "predesign", change)
