"""Method en1993 against SCI P398 (2013) appendix C, and against metku 0.1.35."""

import pytest
from helpers import joint, limit, p398, published
from pytest import approx

from tablegen.methods.rows import Component

COMPRESSION = {"compression_stiffeners": "110x15"}


@pytest.mark.parametrize(
    ("column", "options", "rows", "moment"),
    [
        ("UC 254x254x107", {}, [377, 320, 144], 416),
        ("UC 254x254x107", COMPRESSION, [377, 320, 291], 471),
        ("UC 254x254x73", COMPRESSION, [309, 260, 256], 392),
    ],
    ids=["C.1", "C.2", "C.3"],
)
def test_p398_examples(column, options, rows, moment):
    """Rows within 3 kN and moments within 0.5%: it rounds as it goes."""
    checked = p398(column, **options)
    assert checked.row_forces_kN == approx(rows, abs=3)
    assert checked.moment_kNm == approx(moment, rel=0.005)


def test_p398_c3_with_tension_stiffeners():
    """Within 1.5% for the moment and 2% for a row: it adds 202 + 163 where its own figure is 186."""
    checked = p398("UC 254x254x73", tension_stiffeners="100x10", **COMPRESSION)
    assert checked.row_forces_kN == approx([321, 314, 261], rel=0.02)
    assert checked.moment_kNm == approx(425, rel=0.015)


def test_p398_components():
    c1 = p398()
    flange = [limit(c1, Component.COLUMN_FLANGE, 0, last) for last in range(3)]
    assert flange == approx([398, 697, 988], abs=3)
    assert limit(c1, Component.WEB_BEARING) == approx(841, abs=3)
    assert limit(c1, Component.BEAM_FLANGE) == approx(1254, abs=3)
    assert c1.shear_kN == approx(500, abs=3)
    assert float(c1._worked.forward.end.alpha) == approx(7.34, abs=0.005)
    assert limit(p398(**COMPRESSION), Component.STIFFENED_WEB) == approx(1595, abs=3)
    light = p398("UC 254x254x73")
    assert limit(light, Component.WEB_BUCKLING) == approx(473, abs=3)
    assert light.governed_by == "column web buckling in compression"


def peer_joint(row):
    levels = [float(level) for level in row["rows_below_beam_top_mm"].split()]
    inside, extended = [level for level in levels if level > 0], levels[0] < 0
    name = f"{'EEP' if extended else 'FEP'},{len(levels)}R{row['bolt']},"
    name += f"{row['plate_width_mm']}W{row['plate_thickness_mm']}T"
    options = {key: row[key] for key in ("beam_grade", "column_grade", "plate_grade", "bolt_class", "beta")}
    options |= {"gauge": row["gauge_mm"], "first_row": inside[0], "projection": row["plate_below_beam_mm"]}
    options |= {f"{part}_weld": float(row[f"{part}_weld_throat_mm"]) * 2**0.5 for part in ("flange", "web")}
    if extended:
        options |= {"extension_row": -levels[0], "extension_edge": float(row["plate_above_beam_mm"]) + levels[0]}
    if len(inside) > 1:
        options["pitch"] = inside[1] - inside[0]
    return joint(name, row["beam"], row["column"], annex="recommended", **options)


@pytest.mark.parametrize("row", published("en1993_peer.csv"), ids=lambda row: f"{row['beam']} {row['column']}")
def test_metku_joints(row):
    """Within 0.5%, which covers the file's rounding."""
    checked = peer_joint(row)
    assert checked.row_forces_kN == approx([float(f) for f in row["row_forces_kN"].split()], rel=0.005, abs=0.05)
    assert checked.moment_kNm == approx(float(row["moment_kNm"]), rel=0.005)
    assert checked.stiffness_kNm_per_rad == approx(float(row["stiffness_kNm_per_rad"]), rel=0.005)


def test_triangular_limit_which_metku_lacks():
    """Worked for this project. Without the limit the moment would be 449 kNm."""
    steel = dict.fromkeys(("beam_grade", "column_grade", "plate_grade"), "S355")
    sizes = {"gauge": 100, "first_row": 65, "projection": 45, "flange_weld": 11 * 2**0.5, "web_weld": 7 * 2**0.5}
    checked = joint("EEP,3RM20,240W30T", "IPE 600", "HEB 600", annex="recommended", beta=0, **steel, **sizes)
    assert checked.row_forces_kN == approx([282.2, 235.2, 194.9], abs=0.05)
    assert (checked.moment_kNm, checked.governed_by) == (approx(386.5, abs=0.05), "triangular limit")


def test_p398_c4_with_its_shear_area_corrected():
    """The example takes Avc from UC 254x254x73. With its own column's, 3810 + 200 x 12.8, by our reworking."""
    joint = p398(configuration="one-sided", web_plates=1, web_plate_thickness=15, web_plate_weld="butt")
    assert (limit(joint, Component.PANEL_SHEAR), joint.moment_kNm) == approx((877, 429.4), rel=0.005)
