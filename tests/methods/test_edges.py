"""Conditions at the edges of the methods. Unless a source is named, the figures are model-computed from the clauses."""

import json

import pytest
from helpers import command, joint, limit, p398, write
from pypdf import PdfReader
from pytest import approx

import tablegen
from tablegen import InputError
from tablegen.methods.rows import Component
from tablegen.parts.detailing import Rule
from tablegen.tables.config import load_plan
from tablegen.tables.frames import frames_of

S355 = {"beam_grade": "S355", "column_grade": "S355"}
TWO_SIDED = {"configuration": "two-sided"}


def deep(column, **options):
    return joint("EEP,3RM24,250W25T", "UB 533x210x92", column, gauge=100, **TWO_SIDED | options)


def test_a_joint_is_rated_as_it_will_be_welded():
    checked = deep("UC 305x305x198", **S355, moment=510, flange_weld=12, enlarge_welds=True)
    assert (checked.flange_weld_mm, checked.passes) == (15, False)
    assert checked.moment_kNm == approx(467.2, abs=0.1) == deep("UC 305x305x198", **S355, flange_weld=15).moment_kNm


def test_the_books_pages_allow_for_the_legs_that_they_print(tmp_path):
    text = "method = 'en1993'\nbeams = { sections = '406x178x74', grade = 'S355' }\n"
    text += "columns = { catalogue = 'UC', grades = 'S355' }\n[[connections]]\nname = 'EEP,3RM24,250W25T gauge=100'"
    frames = frames_of(plan := load_plan(write(tmp_path / "book.toml", text)))
    lowered = 0
    for entry, printed in zip(plan.entries, frames.printed, strict=True):
        exact = frames.joints[frames.joints.connection == entry.label].reset_index()
        assert not (printed.moment_kNm > exact.moment_kNm).any()
        sides = frames.beam_side[frames.beam_side.connection == entry.label].set_index("beam")
        for index in exact.index[printed.moment_kNm < exact.moment_kNm - 0.1][:2]:
            row, lowered = exact.loc[index], lowered + 1
            legs = {key: sides.loc[row.beam, f"{key}_mm"] for key in ("flange_weld", "web_weld")}
            steel = {"beam_grade": "S355", "column_grade": row.column_grade, "configuration": row.configuration}
            made = joint(entry.label, row.beam, row.column, gauge=entry.connection.gauge, **legs, **steel)
            assert printed.moment_kNm[index] <= made.moment_kNm + 1e-6
    assert lowered


def test_under_compression_the_web_is_checked_opposite_both_flanges():
    def pushed(**options):
        options |= {"compression_stiffeners": 15, "axial": 850, "moment": 10}
        return joint("FEP,2RM20,200W12T", column="UC 203x203x46", **TWO_SIDED, **options)

    assert pushed().utilisation == approx(402.3 / 313.0, abs=0.002)
    assert pushed().failures == ["compression at the other flange is exceeded"]
    assert pushed(tension_stiffeners=15).passes and pushed(reversible=True).passes


@pytest.mark.parametrize(("method", "moment_under_250_kN"), [("en1993", 223.1), ("bs5950", 256.9)])
def test_the_beams_class_allows_for_axial_force(method, moment_under_250_kN):
    def beam(axial):
        sizes = ("EEP,3RM24,200W25T", "UB 406x140x39", "UC 305x305x198")
        return joint(*sizes, gauge=100, method=method, axial=axial, moment=215, **S355, **TWO_SIDED)

    assert (beam(-250).beam_moment_kNm, beam(400).beam_moment_kNm) == approx((256.9, 223.1), abs=0.3)
    # Under 250 kN the web is class 3 by the Eurocode, and still compact by BS 5950. The squash load is 1763 kN.
    assert beam(250).utilisations["beam moment"] == approx(215 / moment_under_250_kN + 250 / 1763, abs=0.002)
    with pytest.raises(InputError, match="class 4"):
        beam(1200)


@pytest.mark.parametrize(
    ("options", "shown"),
    [({"axial": 110}, True), ({"axial": 120}, False), ({"axial": -120}, False), ({"plate_grade": "S420"}, False)],
)
def test_rotation_capacity_needs_mild_steel_and_little_axial_force(options, shown):
    checked = joint("EEP,2RM20,200W12T", moment=100, **options)
    assert checked.rotation_capacity is shown and (checked.hinge_flange_weld_mm is not None) is shown


def test_rotation_capacity_needs_the_welds_of_a_hinge(capsys):
    sizes = ("EEP,3RM24,250W15T", "UB 533x210x101", "UC 305x305x158")
    checked = joint(*sizes, beam_grade="S355")
    assert (checked.flange_weld_mm, checked.hinge_flange_weld_mm, checked.unbraced_hinge_flange_weld_mm) == (10, 15, 18)
    assert not checked.rotation_capacity
    assert joint(*sizes, beam_grade="S355", flange_weld=15).rotation_capacity
    command("check", *sizes, "--beam-grade", "S355")
    assert "a plastic hinge needs weld legs of 15 mm" in capsys.readouterr().out


def test_a_weak_joint_is_pinned_only_if_it_can_rotate():
    assert joint("FEP,1RM20,200W12T", "UB 533x210x92").strength_class == "pinned"
    assert joint("FEP,1RM20,200W25T", "UB 533x210x92").strength_class == "partial"


def test_a_fillet_welded_web_plate_counts_in_shear_alone_under_the_uk_annex():
    plated = p398("UC 254x254x73", web_plates=1)
    assert plated.moment_kNm == p398("UC 254x254x73").moment_kNm == approx(250.9, abs=0.1)
    assert p398("UC 254x254x73", web_plates=1, web_plate_weld="butt").moment_kNm > 369
    one_sided = p398("UC 254x254x73", web_plates=1, beta=1)
    assert limit(one_sided, Component.PANEL_SHEAR) == approx(0.9 * 0.275 * (2562 + 182.3 * 8.6) / 3**0.5, abs=0.2)
    assert "182.3 x 9" in plated.fittings[0] and "9 mm fillet" in plated.fittings[0]


def test_a_backing_plate_is_as_long_as_the_length_taken():
    backed = joint("FEP,1RM24,200W20T", column="UC 203x203x46", gauge=120, backing_plates=10, **TWO_SIDED)
    assert backed.moment_kNm == approx(89.2, abs=0.1) and "2 of 250 x 88 x 10" in backed.fittings[0]


def test_a_backing_plate_ends_at_a_stiffener():
    def mode_1(row, **options):
        sizes = {"gauge": 130, "extension_row": 55, "first_row": 50, "tension_stiffeners": "60x8", "stiffener_weld": 6}
        checked = joint("EEP,2RM24,200W20T", column="UC 203x203x46", annex="recommended", **sizes, **options)
        return limit(checked, Component.COLUMN_FLANGE, row, row), checked

    m, open_end = (130 - 7.2) / 2 - 0.8 * 10.2, 2 * 53.24 + 0.625 * 36.8
    outer, backed = mode_1(0, backing_plates=12)
    assert outer == approx((open_end + 55 - 6) * 0.275 * (11**2 + 12**2 / 2) / m)
    assert mode_1(1, backing_plates=12)[0] == mode_1(1)[0] and Rule.SHORT_BACKING.text in backed.notes
    assert sum("backing" in fitting for fitting in backed.fittings) == 2


@pytest.mark.parametrize(
    ("options", "rule"),
    [
        ({"tension_stiffeners": "60x15", "stiffener_weld": 12}, Rule.NARROW_STIFFENERS),
        ({"tension_stiffeners": "100x6"}, Rule.WEAK_STIFFENERS),
    ],
)
def test_tension_stiffeners_that_do_not_count_are_ignored_and_marked(options, rule):
    checked = deep("UC 254x254x73", compression_stiffeners=15, **options)
    assert checked.moment_kNm == approx(392.3, abs=0.1) and rule.text in checked.notes


def test_slender_compression_stiffeners_are_ignored_and_marked():
    sizes = ("EEP,4RM24,250W25T", "UB 610x229x125", "UC 356x368x129")
    checked, bare = (joint(*sizes, gauge=100, flange_weld=15, compression_stiffeners=t, **TWO_SIDED) for t in (5, 0))
    assert checked.moment_kNm == approx(371.5, abs=0.1) and Rule.SLENDER_STIFFENERS.text in checked.notes
    assert checked.stiffness_kNm_per_rad == bare.stiffness_kNm_per_rad


def test_stiffeners_pass_no_more_to_the_web_than_their_welds_carry():
    def stiffened(beta):
        checked = joint(column="UC 203x203x86", compression_stiffeners="95x25", stiffener_weld=6, beta=beta, k_wc=0.5)
        return limit(checked, Component.STIFFENED_WEB)

    found = stiffened(2)
    welds = 4 * (222.2 - 41 - 30) * 6 / 2**0.5 * 410 / (3**0.5 * 0.85 * 1.25) / 1e3
    web = 0.5 * limit(joint(column="UC 203x203x86", beta=2), Component.WEB_BEARING)
    assert found == approx(welds / 2 + web) and stiffened(0) > 2 * 80 * 25 * 0.265


def test_no_leg_is_under_6():
    options = {
        "flange_weld": 3,
        "web_weld": 3,
        "moment": 30,
        "shear": 50,
        "tension_stiffeners": 10,
        "stiffener_weld": 4,
    }
    failures = joint("FEP,1RM16,150W10T", "UB 406x140x39", **options).failures
    assert [text.split()[0] for text in failures] == ["flange_weld", "web_weld", "compression_weld", "stiffener_weld"]
    assert all("must be 6 mm" in text for text in failures)


def test_bs5950_web_buckling_follows_the_2000_edition_too():
    checked = joint(
        "EEP,3RM24,250W15T", "UB 533x210x82", "UC 356x368x129", method="bs5950", column_grade="S355", beta=0
    )
    assert checked.moment_kNm == approx(347, abs=0.5)


def test_marks_and_refusals():
    assert Rule.WASHER_ON_WELD.text in joint("EEP,3RM24,250W15T", gauge=100, flange_weld=20).notes
    assert Rule.WASHER_ON_WELD.text not in joint("EEP,3RM24,250W15T", gauge=100, flange_weld=18).notes
    assert Rule.THICK_BEAM_WEB.text in joint(beam="I 450x190x14x9 r10").notes
    assert Rule.THICK_COLUMN_WEB.text in joint(column="I 260x260x20x13 r10").notes
    assert Rule.TRIMMED_STIFFENERS.text in joint(compression_stiffeners="200x15").notes
    with pytest.raises(InputError, match="backing_plates must be a number from 3"):
        joint(backing_plates=0.001)


@pytest.mark.parametrize(
    ("ratio", "beta", "web", "moment"),
    [
        (1, 0, 839.9, 415.8),
        (2 / 3, 1 / 3, 839.9, 415.8),
        (0.25, 0.75, 724.6, 363.1),
        (0, 1, 609.4, 281.9),
        (-0.5, 1.5, 500.6, 197.7),
        (-1, 2, 391.7, 148.3),
    ],
)
def test_the_far_beams_moment_gives_beta(ratio, beta, web, moment):
    for sign, hogging in ((1, "positive"), (-1, "negative")):
        checked = p398(moment=120 * sign, other_moment=120 * ratio * sign, hogging=hogging)
        found = checked.as_dict()["beta"], limit(checked, Component.WEB_BEARING), checked.moment_kNm
        assert found == approx((beta, web, moment), abs=0.06)


def test_a_large_moment_on_the_far_side_fails_the_panel():
    assert p398(moment=20, other_moment=400).failures == ["web panel shear is exceeded"]
    assert p398(moment=100, other_moment=100, hogging="reversing").as_dict()["beta"] == 2
    with pytest.raises(InputError, match="said to be one-sided"):
        p398(moment=100, other_moment=100, configuration="one-sided")


def test_the_columns_forces_give_k_wc():
    checked = p398(column_axial=2000, column_moment=-100)
    assert (checked.k_wc, checked.moment_kNm, checked.passes) == (approx(0.931, abs=5e-4), approx(394, abs=0.1), None)
    assert p398(column_axial=-3000).k_wc == 1 and p398(column_axial=100, k_wc=0.8).k_wc == 0.8
    assert (
        p398(column_axial=3700).failures == p398(column_axial=-3700, moment=1).failures == ["column stress is exceeded"]
    )
    with pytest.raises(InputError, match="bs5950 lacks"):
        joint(method="bs5950", column_axial=100)
    load = {"beam": "457x191x67", "column": "254x254x73", "moment": 140, "shear": 50, "configuration": "two-sided"}
    light, heavy = (tablegen.select("ub-en1993", **load, column_axial=force) for force in (500, 2500))
    assert len(heavy) < len(light)


def test_a_verdict_states_what_it_assumes(tmp_path, capsys):
    arguments = ("check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107", "--moment", 100)
    command(*arguments, "--json", "-o", tmp_path / "sheet.pdf")
    texts = [" ".join(json.loads(capsys.readouterr().out)["assumptions"])]
    command(*arguments)
    texts += [capsys.readouterr().out, PdfReader(tmp_path / "sheet.pdf").pages[0].extract_text()]
    schedule = write(tmp_path / "job.csv", "Beam,Column,Hogging moment,Shear\n457x191x67,254x254x107,100,50")
    texts.append(tablegen.select("ub-en1993", schedule).assumptions[0])
    for text in (" ".join(text.split()) for text in texts):
        assert all(words in text for words in ("k_wc = 1", "110 mm above the top row", "flange is restrained"))


def test_other_steels():
    own, named = (joint(plate_grade=grade, annex="recommended") for grade in ("275/430", "S275"))
    assert own.moment_kNm == approx(named.moment_kNm)
    weld = [float(checked._worked.forward.weld_demand.flange_strength) for checked in (own, named)]
    assert weld[0] == approx(0.85 * weld[1])
    assert joint(beam_grade="S460M").beam_moment_kNm == approx(460 / 275 * joint().beam_moment_kNm)
    panels = [limit(joint(column_grade=grade), Component.PANEL_SHEAR) for grade in ("S420", "345/450", "S275")]
    assert [265 * panel / panels[-1] for panel in panels] == approx([400, 345, 265])
    for options in ({"beam_grade": "S420"}, {"plate_grade": "345/450"}):
        with pytest.raises(InputError, match="needs method en1993"):
            joint(method="bs5950", **options)
    for grade in ("450/345", "690/770", "S275N"):
        with pytest.raises(InputError, match="beam_grade"):
            joint(beam_grade=grade)


@pytest.mark.parametrize("method", ["en1993", "bs5950"])
def test_only_the_part_of_a_flange_that_meets_the_plate_bears(method):
    checked = joint("FEP,1RM20,200W12T", "UC 305x305x97", "UC 356x368x202", method=method)
    assert limit(checked, Component.NARROW_PLATE) == approx(limit(checked, Component.BEAM_FLANGE) * 200 / 305.3)


def test_the_columns_moment_is_never_less_than_statics_allows():
    sizes = ("EEP,3RM20,200W20T", "UB 610x229x101", "UC 203x203x60")
    assert (
        joint(*sizes, moment=180, column_axial=1400).k_wc == joint(*sizes, column_axial=1400, column_moment=90).k_wc < 1
    )
    assert joint(column="UC 203x203x46", moment=40, column_moment=150).failures == ["column stress is exceeded"]


@pytest.mark.parametrize(
    ("sizes", "options", "change"),
    [
        (("EEP,3RM20,200W25T", "457x191x67", "254x254x89"), {"moment": 100}, {"hogging": "reversing"}),
        (("FEP,2RM20,200W25T", "457x191x67", "254x254x89"), {}, {"web_plates": 1, "web_plate_thickness": 10}),
        (("FEP,1RM24,200W30T", "457x191x67", "203x203x46"), {"gauge": 120, "beta": 0}, {"backing_plates": 25}),
        (
            ("EEP,2RM24,250W15T +CS15 +TS80x15", "533x210x92", "254x254x73"),
            {"gauge": 100, "beta": 0, "stiffener_weld": 12},
            {"stiffener_weld": 6},
        ),
    ],
)
def test_what_takes_rotation_capacity_away(sizes, options, change):
    assert joint(*sizes, flange_weld=12, **options).rotation_capacity
    assert not joint(*sizes, flange_weld=12, **options | change).rotation_capacity


def test_options_that_contradict_are_refused():
    for options in ({"configuration": "one-sided", "beta": 0}, {"enlarge_welds": "no"}):
        with pytest.raises(InputError):
            joint(**options)
