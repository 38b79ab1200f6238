"""Full-penetration butt welds at the flanges."""

import pytest
from helpers import designed, joint, limit

import tablegen
from tablegen.joint.checked import worked_of
from tablegen.methods.rows import Component
from tablegen.render.drawings.joint import joint_drawing

HEAVY = ("EEP,4RM24,250W25T gauge=100", "UB 533x210x92", "UC 305x305x198")
STEEL = {"beam_grade": "S355", "column_grade": "S355"}


def test_no_leg_is_taken_off_the_distance_to_the_flange():
    # Mode 1 of the extension, with mx the whole 40 mm, l_eff = bp/2, n = 50 and ew = dw/4 (EN 1993-1-8 table 6.2).
    m, n, ew, plastic = 40, 50, 32.95 / 4, 100 * 12**2 / 4 * 275
    expected = (8 * n - 2 * ew) * plastic / (2 * m * n - ew * (m + n)) / 1e3
    assert limit(joint(flange_weld="butt"), Component.END_PLATE, 0, 0) == pytest.approx(expected)


def test_it_never_grows_and_reads_back_from_its_name():
    checked = joint(*HEAVY, flange_weld="butt", web_weld=10, moment=500, **STEEL)
    assert checked.passes and checked.flange_weld_mm == 0
    assert "flange_weld=butt" in checked.connection and "compression_weld" not in checked.connection
    assert worked_of(checked).connection.compression_weld == 8
    both = joint(*HEAVY, flange_weld="butt", compression_weld="butt")
    assert joint(both.connection, *HEAVY[1:]).connection == both.connection
    assert ">butt<" in joint_drawing(worked_of(checked).fabricated)


def test_it_is_offered_in_place_of_a_large_fillet():
    offer = joint(*HEAVY, moment=500, enlarge_welds=True, **STEEL).as_dict()["butt_weld"]
    assert "flange_weld=butt" in offer and offer.endswith("and passes")
    assert joint().as_dict()["butt_weld"] == ""


def test_the_nuts_clear_it_as_they_would_a_fillet_of_8():
    assert joint(flange_weld="butt", extension_row=23).moment_kNm
    with pytest.raises(tablegen.InputError, match="nuts do not clear"):
        joint(flange_weld="butt", extension_row=22)


def test_it_must_run_right_across_the_flange():
    with pytest.raises(tablegen.InputError, match="as wide as the flange"):
        joint("EEP,3RM20,180W12T", flange_weld="butt")


def test_a_steep_flange_passes_with_one_and_the_search_finds_that():
    load = {"slope": 40, "moment": 60, "shear": 20}
    assert joint(flange_weld="butt", first_row=80, extension_row=50, enlarge_welds=True, **load).passes
    found = tablegen.select("ub-en1993", beam="UB 457x191x67", column="UC 254x254x107", search=True, **load)
    assert "flange_weld=butt" in found.full_name[0]


def test_a_seismic_design_may_have_them(tmp_path):
    assert designed(tmp_path, "seismic").answer["flange_throat_mm"] > 12
    answer = designed(tmp_path, "seismic", extra='\nflange_weld = "butt"\n').answer
    assert answer["flange_throat_mm"] == 0 and "flange_weld=butt" in answer["connection"]


@pytest.mark.parametrize("book", ["ub-en1993", "ipe-en1993", "ub-bs5950"])
def test_the_books_give_a_flange_that_only_bears_a_small_fillet(book):
    from tablegen.tables.config import load_plan

    assert all(e.connection.compression_weld <= 8 for e in load_plan(book).entries if not e.connection.reversible)
