"""Splices, ribs, column tops, haunches and diagonals. docs/validation.md says which figures are published."""

import re

import pytest

from tablegen import InputError, check, select
from tablegen.joint.checked import worked_of
from tablegen.methods.alpha import alpha
from tablegen.methods.en1993.factors import Factors
from tablegen.methods.en1993.panel import diagonal_shear, frame_action, panel_shear, plate_moment
from tablegen.methods.en1993.stiffeners import Pair
from tablegen.methods.en1993.web import omega
from tablegen.methods.rows import cut_to, potential_forces
from tablegen.methods.rows import moment as moment_of
from tablegen.render.sheet.page import calculation_of

SPLICE = {"joint": "splice", "annex": "recommended", "gauge": 100, "first_row": 75, "pitch": 70, "projection": 15}
SPLICE |= {"flange_weld": 8, "web_weld": 7, "extension_row": 55, "extension_edge": 55}
C1 = {"gauge": 100, "flange_weld": 12, "compression_weld": 8, "projection": 47}
RAFTER = {"beam_grade": "S355", "column_grade": "S355", "slope": 6, "rows": [70, 160, 250, 340], "column_top": 25}
HAUNCH = {"haunch_depth": 420, "haunch_length": 2500}


def splice(name, grade, **keys):
    return check(name, "IPE 500", beam_grade=grade, plate_grade=min(grade, "S275"), **SPLICE | keys)


def eaves(**keys):
    return check("FEP,4RM24,200W20T", "UB 457x191x67", "UB 533x210x92", **RAFTER | keys)


def c1(column="UC 254x254x107", **keys):
    return check("EEP,3RM24,250W25T", "UB 533x210x92", column, **C1 | keys)


def pull(joint):
    """The sum of every row, which is what the source prints, kN."""
    return float(joint._worked.forward.pull) / 1e3


def steps(joint):
    """The figures of its calculation sheet, by symbol."""
    lines = [line for part in calculation_of(worked_of(joint).bendings[0]).parts for line in part.lines]
    figures = {re.sub("[{}]", "", line.symbol): re.match(r"[\d.]+", line.result) for line in lines}
    return {symbol: float(found[0]) for symbol, found in figures.items() if found}


@pytest.mark.parametrize(
    ("grade", "extended_edge", "flush_edge", "tension", "within"),
    [("S235", 448.6, 358.1, 1684, 0.01), ("S275", 504.8, 407.3, 1934, 0.01), ("S355", 577.1, 426.3, 2131, 0.05)],
)
def test_extended_splice_of_table_4_23(grade, extended_edge, flush_edge, tension, within):
    joint = splice("EEP,7RM24,200W25T", grade)
    assert (joint.moment_kNm, joint.reverse_moment_kNm) == pytest.approx((extended_edge, flush_edge), rel=0.01)
    assert pull(joint) == pytest.approx(tension, rel=within)
    assert joint.shear_kN == pytest.approx(531, abs=1)
    assert joint.stiffness_kNm_per_rad == pytest.approx(616_900, rel=0.002)


def test_ribbed_splice_of_table_4_24():
    ribbed = {
        grade: splice("EEP,7RM24,200W25T", grade, extension_rib=12, stiffener_weld=6) for grade in ("S235", "S275")
    }
    assert ribbed["S235"].moment_kNm == pytest.approx(472.4, rel=0.01)
    assert [pull(joint) for joint in ribbed.values()] == pytest.approx([1775, 2041], rel=0.01)
    assert ribbed["S275"].moment_kNm == pytest.approx(506.0, abs=0.1)  # the triangular limit starts at the ribbed row
    assert ribbed["S275"].stiffness_kNm_per_rad == pytest.approx(748_100, rel=0.002)


@pytest.mark.parametrize(
    ("grade", "printed", "ours"), [("S235", 339.9, 347.5), ("S275", 360.0, 387.0), ("S355", 360.0, 423.6)]
)
def test_table_4_22_is_met_with_a_triangular_limit_that_the_standard_does_not_ask_for(grade, printed, ours):
    """The source seems to start the limit at its second row, with a 6 mm web throat. The legs are inferred."""
    assert splice("FEP,6RM24,200W20T", grade).moment_kNm == pytest.approx(ours, abs=0.1)
    joint = worked_of(splice("FEP,6RM24,200W20T", grade, web_weld=6 * 2**0.5, flange_weld=10)).forward
    arms = joint.end.lever_arms
    assert max(map(float, joint.rows.forces)) < 1.9 * float(joint.ft)

    def from_second_row(above):
        return above[1] * arms[len(above)] / arms[1] if len(above) > 1 else None

    forces = cut_to(potential_forces(6, joint.tension, from_second_row)[0], joint.cap)
    assert float(moment_of(forces, arms)) / 1e6 == pytest.approx(printed, rel=0.002)


def test_flush_splice_has_the_tension_and_shear_of_table_4_22():
    joint = splice("FEP,6RM24,200W20T", "S235")
    assert (pull(joint), joint.shear_kN) == pytest.approx((1404, 455), abs=1)


@pytest.mark.parametrize(
    ("column", "top", "rows", "moment"),
    [
        ("UC 254x254x107", {}, [377.3, 321.0, 292.5], 472.4),
        ("UC 254x254x107", {"column_top": "plate"}, [349.1, 299.9, 292.5], 446.7),
        ("UC 254x254x107", {"column_top": 90, "cap_plate": 12}, [377.3, 332.0, 292.5], 477.5),
        ("UC 254x254x73", {"column_top": 90}, [284.7, 244.9, 176.9], 341.2),
        ("UC 254x254x73", {"column_top": 90, "cap_plate": 12}, [314.8, 260.6, 257.1], 395.7),
    ],
)
def test_column_top(column, top, rows, moment):
    joint = c1(column, configuration="two-sided", compression_stiffeners=20, **top)
    assert [*joint.row_forces_kN, joint.moment_kNm] == pytest.approx([*rows, moment], rel=0.002)


@pytest.mark.parametrize(("beta", "moment"), [(1 / 3, 415.8), (0.75, 363.1), (1, 281.9), (1.5, 197.7), (2, 148.3)])
def test_unequal_moments(beta, moment):
    assert c1(beta=beta).moment_kNm == pytest.approx(moment, rel=0.002)


@pytest.mark.parametrize(
    ("keys", "rows", "moment"),
    [
        (HAUNCH | {"compression_stiffeners": 20}, [349.6, 283.9, 283.9, 115.0], 717.5),
        (
            HAUNCH | {"compression_stiffeners": 20, "axial": 100, "shear": 150, "moment": 650},
            [349.6, 283.9, 283.9, 31.2],
            673.2,
        ),
        (HAUNCH | {"k_wc": 1}, [349.6, 132.2, 0, 0], 373.2),
        ({"compression_stiffeners": 20, "shear_rows": 0}, [349.6, 283.9, 283.9, 145.4], 287.4),
    ],
)
def test_eaves(keys, rows, moment):
    joint = eaves(**keys)
    assert [*joint.row_forces_kN, joint.moment_kNm] == pytest.approx([*rows, moment], rel=0.003)


def test_an_eaves_does_not_take_k_wc_as_one():
    assert eaves(**HAUNCH).row_forces_kN[0] == pytest.approx(0.7 * 481.7, rel=0.003)


def test_the_sharp_end_limits_a_mini_haunch():
    keys = {"beam_grade": "S355", "haunch_depth": 300, "haunch_length": 300}
    joint = check("EEP,4RM24,200W20T", "UB 457x191x67", "UC 305x305x198", **keys)
    assert sum(joint.row_forces_kN) == pytest.approx(206, abs=0.5)
    assert "sharp end" in joint.governed_by


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"haunch_depth": 420, "haunch_length": 300}, "45°"),
        (HAUNCH | {"haunch_section": "UB 406x140x39"}, "smaller flange"),
        ({"slope": 60}, "slope"),
    ],
)
def test_outside_the_rules_there_is_no_figure(keys, reason):
    with pytest.raises(InputError, match=reason):
        eaves(**keys)


@pytest.mark.parametrize(
    "keys", [HAUNCH, {"slope": 6}, {"column_top": 90}, {"extension_rib": 12}, {"diagonal_stiffeners": 12}]
)
def test_bs5950_refuses_by_name(keys):
    with pytest.raises(InputError, match="en1993"):
        c1(method="bs5950", **keys)


def test_morris_stiffener_of_p398_c5():
    """The example leaves the 0.9 out of the panel, so its 10 mm pair is short of the 1500 kN that it needs."""
    panel = panel_shear(8433, 265, Factors()) / 1e3
    added = [diagonal_shear(Pair(100, 85, t, 265, 265, 0), 55, Factors()) / 1e3 for t in (7.25, 10, 12)]
    assert (panel / 0.9, 1280 + added[0]) == pytest.approx((1280, 1500), rel=0.01)
    assert (panel, panel + added[1], panel + added[2]) == pytest.approx((1161, 1465, 1526), abs=1)


def test_tension_stiffener_forces_of_p398_c3():
    keys = {"configuration": "two-sided", "compression_stiffeners": 15, "tension_stiffeners": "100x10"}
    found = steps(c1("UC 254x254x73", **keys))
    assert (found["L_wt"], found["F_s,Ed"]) == pytest.approx((232, 165 + 141), abs=2)


def test_haunch_geometry_of_a_published_knee():
    keys = {"slope": 14.8, "haunch_depth": 678, "haunch_length": 4495, "first_row": 80, "gauge": 110}
    joint = check("FEP,6RM27,255W25T", "UB 686x254x125", "UB 762x267x173", beam_grade="S355", **keys)
    found = steps(joint)
    assert (found["γ"], found["h_f"], found["b_eff,h"]) == pytest.approx((22.5, 1362, 277.3), rel=0.005)


def test_frame_action_is_capped_by_the_stiffeners():
    factors = Factors(gamma_M0=1.05)
    flange, stiffeners = plate_moment(309, 40, 355, factors), plate_moment(288, 20, 275, factors)
    assert frame_action(flange, flange, 581) / 1e3 == pytest.approx(287.7, rel=0.001)
    assert frame_action(flange, stiffeners, 581) / 1e3 == pytest.approx(169.8, rel=0.001)


def test_single_values():
    assert [round(float(omega(1, width, 19.2, 4280)), 2) for width in (233, 332, 422, 248)] == [0.64, 0.51, 0.42, 0.62]
    assert (alpha(38.6, 75, 34.8), alpha(35.5, 77.3, 43.6)) == pytest.approx((7.34, 7.21), abs=0.005)


def test_lower_rows_in_tension_lose_their_shear():
    keys = {"joint": "splice", "reversible": True, "shear": 470, "enlarge_welds": True}
    assert check("FEP,2RM20,200W25T", "UB 457x191x67", **keys).passes
    assert "joint shear is exceeded" in check("FEP,2RM20,200W25T", "UB 457x191x67", axial=-780, **keys).failures


@pytest.mark.parametrize("reversible", [False, True])
def test_a_splice_carries_its_printed_tension_and_no_more(reversible):
    def spliced(**load):
        return check("EEP,3RM24,200W20T", "UB 457x191x67", joint="splice", reversible=reversible, **load)

    pulled = [spliced(axial=-share * spliced().tension_kN).utilisation for share in (0.99, 1.02)]
    assert pulled[0] <= 1 < pulled[1]


def test_a_larger_far_moment_makes_a_morris_stiffener_a_strut():
    keys = {"diagonal": "morris", "diagonal_stiffeners": "120x6", "compression_stiffeners": 15}
    joint = check("EEP,4RM24,200W20T", "UB 457x191x67", "UC 254x254x73", moment=60, other_moment=280, **keys)
    assert joint.utilisations["web panel shear"] > 1.2
    assert any("diagonal stiffeners are too slender" in note for note in joint.notes)


def test_select_takes_the_same_strut_as_check(tmp_path):
    name = "EEP,4RM24,230W20T +CS15 +DS140x8 diagonal=morris"
    beams, columns = 'sections = ["UB 610x229x113"]\ngrade = "S275"', 'sections = ["UC 305x305x118"]\ngrades = ["S275"]'
    config = tmp_path / "own.toml"
    config.write_text(f'method = "en1993"\n[beams]\n{beams}\n[columns]\n{columns}\n[[connections]]\nname = "{name}"\n')
    joint = {"beam": "UB 610x229x113", "column": "UC 305x305x118", "moment": 60, "other_moment": 400, "shear": 10}
    checked = check(name, enlarge_welds=True, **joint).utilisation
    assert list(select(config, **joint).utilisation) == pytest.approx([checked], abs=0.001)


def test_an_eaves_is_not_named_without_its_column_top():
    with pytest.raises(InputError, match="column_top"):
        c1(joint="eaves")


def test_a_haunched_joint_is_classed_against_its_haunch():
    joint = eaves(compression_stiffeners=20, **HAUNCH)
    assert joint.moment_kNm > joint.beam_moment_kNm
    assert joint.strength_class == "partial"
