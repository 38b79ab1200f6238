"""Rules with no published example, against figures worked out here from the clauses."""

import math

import pytest
from helpers import joint, limit, p398
from pytest import approx

from tablegen.methods.alpha import chart_curve, read_chart
from tablegen.methods.rows import Component


@pytest.mark.parametrize("alpha", [4.5, 5, 6, 2 * math.pi, 7, 7.9])
@pytest.mark.parametrize("lambda2", [0.1, 0.4, 1.2])
def test_alpha_inverts_the_charts_curves(alpha, lambda2):
    assert read_chart(chart_curve(alpha, lambda2), lambda2) == approx(alpha, abs=1e-6)


def test_bs5950_triangular_limit_runs_from_the_first_row_under_the_flange():
    thick = joint("EEP,3RM20,200W25T", method="bs5950", beta=0, column="UC 305x305x198")
    _, second, third = thick.row_forces_kN
    assert third == approx(second * (453.4 - 6.35 - 150) / (453.4 - 6.35 - 60))
    assert (
        "triangular limit" not in joint("EEP,3RM20,200W25T", method="bs5950", column="UC 254x254x73").rows_governed_by
    )


def test_bs5950_weak_flange_halves_the_gain_on_a_flush_plate():
    m = (90 - 5.8) / 2 - 6.4
    plain = 4 * m + 1.25 * 55
    weak = joint("FEP,1RM24,200W10T", "UB 305x102x25", method="bs5950")
    length = (plain + min(float(weak._worked.forward.end.alpha), 2 * math.pi) * m) / 2
    assert weak.row_forces_kN == approx([length * 10**2 * 275 / m / 1e3])


@pytest.mark.parametrize("method", ["bs5950", "en1993"])
@pytest.mark.parametrize("beta", [1, 1.5, 2])
def test_the_rows_sum_to_the_panel_over_beta(method, beta):
    checked = joint("EEP,3RM24,250W20T", method=method, beta=beta)
    assert sum(checked.row_forces_kN) == approx({"bs5950": 542.8, "en1993": 524.7}[method] / beta, abs=0.1)
    assert checked.governed_by == "column web panel shear"


@pytest.mark.parametrize("method", ["bs5950", "en1993"])
def test_reversed_it_is_the_mirrored_plate(method):
    checked = joint(method=method, shear_rows=2, compression_weld=8, flange_weld=12)
    mirror = joint("FEP,2RM20,200W12T", method=method, flange_weld=8, compression_weld=12, projection=90)
    assert checked.reverse_moment_kNm == approx(mirror.moment_kNm)
    reversible = joint(method=method, reversible=True)
    assert reversible.reverse_moment_kNm == reversible.moment_kNm == approx(joint(method=method).moment_kNm)


def test_classes():
    checked = p398()
    rigidity = 210 * 552.27  # kNm²
    spans = [checked.rigid_braced_span_m, checked.rigid_unbraced_span_m, checked.pinned_below_span_m]
    assert spans == approx([kb * rigidity / checked.stiffness_kNm_per_rad for kb in (8, 25, 0.5)], rel=1e-4)
    assert (checked.strength_class, checked.rotation_capacity) == ("partial", False)
    light = joint("FEP,1RM20,200W12T", "UB 533x210x92")
    assert (light.strength_class, light.rotation_capacity) == ("pinned", True)
    assert joint("EEP,2RM24,200W25T", "UB 254x146x31", beta=0).strength_class == "full"
    assert p398(configuration="one-sided").rotation_capacity


def test_web_plates():
    plain, one, two = (p398(configuration="one-sided", web_plates=count, web_plate_weld="butt") for count in range(3))
    panel = 0.9 * 265 * (3810.5 + 200.3 * 12.8) / 3**0.5 / 1e3
    assert limit(one, Component.PANEL_SHEAR) == limit(two, Component.PANEL_SHEAR) == approx(panel, abs=0.1)
    assert [limit(p398(web_plates=n, web_plate_weld="butt"), Component.WEB_BEARING) for n in (1, 2)] == approx(
        [1259.8, 1679.7], abs=0.1
    )
    assert p398(configuration="one-sided", web_plates=2, web_plate_thickness=6).moment_kNm == plain.moment_kNm


def test_backing_plates_raise_mode_1():
    options = {"column": "UC 152x152x23", "annex": "recommended"}
    m = (90 - 5.8) / 2 - 0.8 * 7.6
    gain = 2 * (4 * m + 1.25 * 31.1) * 6**2 * 275 / 4 / m / 1e3
    plain, backed = (limit(joint(backing_plates=t, **options), Component.COLUMN_FLANGE, 0, 0) for t in (0, 6))
    assert backed - plain == approx(gain)


def test_token_stiffeners_are_not_given_the_credit_of_real_ones():
    assert p398(tension_stiffeners="40x5").row_forces_kN == p398().row_forces_kN


def test_partial_factors_and_k_wc():
    assert limit(p398(k_wc=0.8), Component.WEB_BEARING) == approx(0.8 * 839.86, abs=0.01)
    assert limit(p398(gamma_M1=1.1), Component.WEB_BUCKLING) == approx(839.86 / 1.1, abs=0.01)
    assert p398(gamma_M2=1.5).shear_kN == approx(498.83 * 1.25 / 1.5, abs=0.01)


def test_axial_force():
    pushed = p398(moment=300, axial=100)
    assert sum(pushed.row_forces_kN) == approx(739.86, abs=0.01)
    assert pushed.utilisations["joint moment"] == approx((300 - 100 * 0.5175 / 2) / pushed.moment_kNm)
    pulled = p398(moment=300, axial=-100)
    assert pulled.moment_kNm == p398().moment_kNm
    assert pulled.utilisation == approx((300 + 100 * 0.5175 / 2) / pulled.moment_kNm)
    assert p398(axial=900).passes is False


def test_tension_that_outweighs_the_moment_is_shared_by_the_rows_at_both_flanges():
    assert p398(moment=1.5, shear=10, axial=-9).passes
    pulled = p398(moment=10, axial=-300, enlarge_welds=True)
    upper, lower = (pulled.utilisations[name] for name in ("joint moment", "tension at the other flange"))
    assert lower > 0.3 and pulled.utilisation == approx(upper + lower)
    assert "tension at the other flange is exceeded" in p398(moment=10, axial=-900, enlarge_welds=True).failures


def test_high_shear_reduces_the_beam():
    plain, sheared = (joint(beam="UB 305x102x25", shear=shear) for shear in (100, 240))
    rho = (2 * 240 / plain.beam_shear_kN - 1) ** 2
    assert plain.beam_moment_kNm - sheared.beam_moment_kNm == approx(rho * 5.8 * 291.1**2 / 4 * 275 / 1e6)
    assert limit(sheared, Component.BEAM_FLANGE) == approx(sheared.beam_moment_kNm / 0.2981)


def test_a_deep_beams_web_gives_a_fifth_of_the_compression_at_most():
    assert limit(joint(beam="UB 762x267x134"), Component.BEAM_FLANGE) == approx(264.4 * 15.5 * 0.275 / 0.8)


def test_the_weaker_of_joint_and_beam_decides():
    checked = joint(beam="TWP 300x120x26.3 (10/3)", connection="FEP,1RM20,200W12T", method="bs5950", shear=150)
    assert checked.shear_kN > 150 and checked.utilisation == approx(150 / (0.6 * 0.275 * 3 * 280))
    assert checked.failures == ["beam shear is exceeded"]


def test_a_small_weld_keeps_its_capacity_and_fails_any_load():
    small = p398(flange_weld=8, moment=1)
    assert small.moment_kNm > 400 and small.flange_weld_mm == 12
    assert small.failures == ["flange_weld must be 12 mm, not 8"]
    assert p398(flange_weld=8, moment=1, enlarge_welds=True).passes


@pytest.mark.parametrize(
    ("moment", "hogging", "sags"),
    [
        (100, None, False),
        (-100, "negative", False),
        (-100, "always", False),
        (-100, "positive", True),
        (100, "reversing", True),
    ],
)
def test_sign_conventions(moment, hogging, sags):
    checked = p398(moment=moment, hogging=hogging)
    assert checked.utilisation == approx(100 / (checked.reverse_moment_kNm if sags else checked.moment_kNm))
