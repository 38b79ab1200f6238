"""Method bs5950 against the UTM report (Md Tahir and others, Vot 74109)."""

from functools import cache

import pytest
from helpers import joint, limit, published
from pytest import approx

from tablegen.methods.rows import Component
from tablegen.tables.config import load_plan
from tablegen.tables.frames import frames_of

TWP = {"method": "bs5950", "beam_grade": "S355", "configuration": "two-sided"}


@cache
def book():
    return frames_of(load_plan("twp-bs5950"))


def beam_side(connection, beam):
    return book().beam_side.set_index(["connection", "beam"]).loc[connection, beam]


def test_worked_example_of_section_3_6_2():
    """Within 0.5%, since the report rounds the bolt from 137.2 to 137 kN."""
    members = "TWP 900x250x109.2 (20/4)", "I 374.5x374.4x16.8x27 r15.2"
    checked = joint("FEP,2RM20,200W12T", *members, **TWP | {"beam_grade": "S275", "shear_rows": 2})
    assert checked.row_forces_kN == approx([207.5, 138.7], rel=0.005)
    assert (checked.moment_kNm, checked.shear_kN) == approx((274.9, 514.6), rel=0.005)
    assert limit(checked, Component.WEB_BEARING) == approx(1224.3, rel=0.005)
    assert limit(checked, Component.BEAM_FLANGE) == approx(1855, rel=0.005)
    assert float(checked._worked.forward.zones.panel) == approx(1000.4e3, rel=0.005)
    # It reads pc as 220 from a table, where the formula gives 225.
    assert limit(checked, Component.WEB_BUCKLING) == approx(1620.7 * 225 / 220, rel=0.005)


@pytest.mark.parametrize("row", published("twp_beam_side.csv"), ids=lambda row: row["connection"] + row["beam"])
def test_beam_side_tables(row):
    """The tables print whole numbers."""
    ours, printed = beam_side(row["connection"], row["beam"]), float(row["printed_moment_kNm"])
    assert ours.dimension_A_mm == approx(float(row["dimension_A_mm"]), abs=1)
    if row["status"] == "agrees":
        assert ours.moment_kNm == approx(printed, abs=1)
    elif row["status"] == "printed_high":  # they leave out the beam's web in tension
        assert ours.moment_kNm < printed
        assert ours.governed_by == "beam web tension"
    else:  # they use one reduced third-row force for every beam
        assert printed < ours.moment_kNm <= 1.04 * printed


def test_the_worst_misprint():
    assert beam_side("FEP,2RM24,200W15T", "TWP 350x120x27.6 (10/3)").moment_kNm == approx(111, abs=0.5)


@pytest.mark.parametrize(
    ("connection", "one", "two"),
    [
        ("FEP,1RM20,200W12T", 257, 442),
        ("FEP,2RM20,200W12T", 331, 515),
        ("EEP,3RM20,200W12T", None, 588),
        ("FEP,1RM24,200W15T", 370, None),
        ("FEP,2RM24,200W15T", 475, 739),
        ("EEP,3RM24,200W15T", None, 845),
    ],
)
def test_vertical_shear(connection, one, two):
    """Within 0.5%: it rounds each bolt to a kN."""
    ours = beam_side(connection, "TWP 600x200x80.5 (16/6)")
    for found, printed in ((ours.shear_one_row_kN, one), (ours.shear_two_rows_kN, two)):
        assert printed is None or found == approx(printed, rel=0.005)


@pytest.mark.parametrize("row", published("twp_column_side.csv"), ids=lambda row: " ".join(row.values()))
def test_column_side_tables(row):
    """Within 2 kN: a row is a difference of rounded groups."""
    beam = "TWP 650x250x103.4 (18/6)"
    checked = joint(row["connection"], beam, row["column"], column_grade=row["column_grade"], **TWP)
    for number, allowed in enumerate(checked._worked.forward.rows.potential, 1):
        printed = row[f"F{number}_kN"]
        if printed == "tick":
            assert float(allowed) / 1e3 >= beam_side(row["connection"], beam)[f"F{number}_kN"] - 2
        else:
            assert float(allowed) / 1e3 == approx(float(printed), abs=2)


@pytest.mark.parametrize("row", published("panel_shear.csv"), ids=lambda row: row["column"])
def test_panel_shear(row):
    """Within 3%: the report has older dimensions of these sections."""
    ours = book().column_side.query(f"column == '{row['column']}'").groupby("column_grade").panel_shear_kN.first()
    assert list(ours) == approx([float(row["S275_kN"]), float(row["S355_kN"])], rel=0.03)


@pytest.mark.parametrize("row", published("full_scale_tests.csv"), ids=lambda row: row["test"])
def test_full_scale_tests(row):
    ours = joint(row["connection"], row["beam"], row["column"], method="bs5950", beam_grade=row["beam_grade"])
    assert ours.moment_kNm < float(row["ultimate_kNm"])
    assert (ours.moment_kNm < float(row["knee_kNm"])) == (row["test"] != "N9")


def test_stiffness_coefficients_of_section_3_7():
    """Its totals are mis-summed, so only single coefficients serve."""
    from types import SimpleNamespace

    from tablegen.methods import stiffness

    assert stiffness.web(168.93, 11.9, SimpleNamespace(d=246.7)) == approx(5.70, abs=0.005)
    assert stiffness.bending(168.93, 18.7, 26.9) == approx(51.08, abs=0.005)
    assert (stiffness.bolts(353, 53.7), stiffness.bolts(245, 50.7)) == approx((10.52, 7.73), abs=0.005)
