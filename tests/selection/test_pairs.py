"""A column with a beam on each flange, and a whole job as a shop would make it."""

import random
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest
from helpers import command, write
from pypdf import PdfReader

import tablegen
from tablegen.inputs.schedules.read import ScheduleRequest
from tablegen.resources import find_config
from tablegen.selection.trials import Wanted
from tablegen.selection.verdicts import work_schedule
from tablegen.tables.config import load_plan

OFFICE = Path(__file__).parent / "jobs" / "office.csv"
HEADINGS = "Mark,Opposite,Case,Beam,Column,Moment (kNm),Shear (kN),Column grade,Connection,Column top"
STEEL = {"beam_grade": "S355", "column_grade": "S355"}
BEAMS = [
    "305x165x40",
    "356x171x51",
    "406x178x54",
    "406x178x67",
    "457x191x67",
    "457x191x82",
    "533x210x92",
    "610x229x101",
]


def schedule(folder, *rows):
    return write(folder / "job.csv", "\n".join([HEADINGS, *rows]))


def side(mark, opposite, beam, moment, column="254x254x73", case="G", grade="S355", connection="", top=""):
    return f'{mark},{opposite},{case},UB {beam},UC {column},{moment},150,{grade},"{connection}",{top}'


def worked(path, search=False):
    request = ScheduleRequest(path, hogging="positive")
    return work_schedule(load_plan("ub-en1993"), request, {}, Wanted() if search else None)


def test_below_the_shallower_beam_the_panel_takes_the_deeper_beams_whole_force():
    joint = ("EEP,3RM24,250W25T gauge=100", "UB 610x229x101", "UC 254x254x73")
    alike, unlike = (
        tablegen.check(*joint, moment=420, other_moment=270, other_beam=far, **STEEL) for far in (None, "406x178x67")
    )
    alone = tablegen.check(*joint, moment=420, **STEEL)
    arm = alone.moment_kNm / sum(alone.row_forces_kN)
    panel = 0.9 * 355 * 2562 / 3**0.5 / 1e3  # the column's shear area is 2562 mm²
    assert unlike.utilisations["web panel shear"] == pytest.approx(420 / arm / panel, rel=0.002)
    assert alike.utilisations["web panel shear"] < 1 and unlike.moment_kNm == alone.moment_kNm
    assert any("beams of like depth" in text for text in alike.assumptions)
    assert not any("like depth" in text for text in unlike.assumptions)


def test_the_shallower_side_sees_the_far_beams_force_too():
    joint = ("EEP,3RM24,200W15T", "UB 406x178x67", "UC 254x254x73")
    assert tablegen.check(*joint, moment=150, other_moment=230, **STEEL).passes
    deep = tablegen.check(*joint, moment=150, other_moment=400, other_beam="762x267x134", **STEEL)
    far_force, panel = 400 / (0.750 - 0.0155), 0.9 * 355 * 2562 / 3**0.5 / 1e3
    assert not deep.passes and deep.utilisations["web panel shear"] > 0.9 * far_force / panel


def test_the_far_beam_needs_its_moment_and_no_haunch():
    joint = ("EEP,3RM24,200W15T", "UB 406x178x67", "UC 254x254x73")
    with pytest.raises(tablegen.InputError, match="needs other_moment"):
        tablegen.check(*joint, moment=150, other_beam="610x229x101")
    with pytest.raises(tablegen.InputError, match="haunch opposite"):
        tablegen.check(*joint, moment=9, other_moment=9, other_beam="610x229x101", haunch_depth=200, haunch_length=500)


@pytest.mark.parametrize(
    ("far", "reason"),
    [
        (side("E", "", "406x178x54", 90), "does not name W back"),
        (side("X", "W", "406x178x54", 90), "the mark of no joint"),
        (side("E", "W", "406x178x54", 90, column="254x254x89"), "differ in their column"),
        (side("E", "W", "406x178x54", 90, grade="S275"), "column's grade"),
        (side("E", "W", "406x178x54", 90, top="plate"), "column_top"),
        (side("E", "W", "406x178x54", 90, case="Wind"), "has the load case"),
        (side("E", "W", "406x178x54", "lots"), "has a bad row"),
    ],
)
def test_a_pair_that_disagrees_is_bad_on_both_sides(tmp_path, far, reason):
    rows = worked(schedule(tmp_path, side("W", "E", "457x191x67", 100), far)).frame()
    assert set(rows.verdict) == {"BAD ROW"} and reason in rows.reason[0]


@pytest.mark.parametrize("search", [False, True])
def test_a_shared_pair_of_stiffeners_is_ordered_once(tmp_path, search):
    answer = worked(schedule(tmp_path, side("W", "E", "533x210x92", 450), side("E", "W", "533x210x92", 450)), search)
    assert [(order.kind, order.quantity) for order in answer.orders] == [
        ("end plate", 2),
        ("compression stiffeners", 2),
    ]


def test_a_stiffener_that_fouls_the_far_nuts_fails_both_sides_and_nothing_is_cut(tmp_path):
    shallow = side("W", "E", "457x191x74", 100, connection="EEP,3RM20,200W12T +CS10")
    answer = worked(schedule(tmp_path, shallow, side("E", "W", "533x210x92", 100, connection="EEP,3RM20,250W12T")))
    assert set(answer.frame().verdict) == {"FAILS"} and "do not clear the nuts" in answer.frame().reason[1]
    assert not answer.orders


def test_one_side_is_not_ok_without_the_other(tmp_path):
    weak = side("W", "E", "457x191x74", 300, connection="FEP,1RM20,200W12T")
    answer = worked(schedule(tmp_path, weak, side("E", "W", "457x191x74", 200, connection="EEP,3RM24,200W15T")))
    assert answer.frame().reason[1] == "its opposite, W, is not OK" and not answer.orders


def test_a_heavier_column_suits_both_sides_and_keeps_its_serial_size(tmp_path):
    rows = [side("W", "E", "533x210x92", 400, "305x305x97"), side("E", "W", "406x178x54", 40, "305x305x97")]
    advice = worked(schedule(tmp_path, *rows), search=True).frame().alternative
    assert advice[0].partition(" It also")[0] == advice[1].partition(" It also")[0]
    column = advice[0].split(" is UC ")[1].split(",")[0]
    assert column.startswith("305x305")
    again = worked(schedule(tmp_path, *(row.replace("305x305x97", column) for row in rows)), search=True)
    assert set(again.frame().verdict) == {"OK"} and not any(order.fittings for order in again.orders)


def random_pairs(count):
    draw, pairs = random.Random(24), []
    for number in range(count):
        column, top = (
            draw.choice(["203x203x60", "254x254x73", "254x254x89", "305x305x97"]),
            draw.choice(["", "", "plate"]),
        )
        pairs.append([])
        for mark, far in (("W", "E"), ("E", "W")):
            beam = draw.choice(BEAMS)
            most = int(beam[:3]) ** 2 / 700 * (0.7 if top else 1)
            loads = {"G": draw.uniform(0.5, 1), "Wind": draw.uniform(-0.15, 0.9)}
            pairs[-1].append(
                [
                    side(f"{mark}{number}", f"{far}{number}", beam, round(most * share), column, case, top=top)
                    for case, share in loads.items()
                ]
            )
    return pairs


@pytest.mark.parametrize("search", [False, True])
def test_no_fitting_overlaps_another_or_a_nut_and_the_order_of_the_sides_is_nothing(tmp_path, search):
    pairs = random_pairs(24 if search else 60)
    answer, swapped = (
        worked(schedule(tmp_path, *(row for pair in pairs for rows in pair[::order] for row in rows)), search)
        for order in (1, -1)
    )
    compared = ["Mark", "Case", "verdict", "full_name", "utilisation", "fittings"]
    first, second = (
        found.frame()[compared].sort_values(compared[:2], ignore_index=True) for found in (answer, swapped)
    )
    pd.testing.assert_frame_equal(first, second)
    made = [(use.fabricated, use.opposite[1]) for use in answer.uses if use and not use.is_second_side]
    assert sum(bool(near.fittings) for near, _ in made) >= 4
    for near, far in made:
        assert near.connection.framing.column_top == far.connection.framing.column_top
        levels = {(f.top - f.leg, f.top + f.thickness + f.leg) for f in near.fittings if "stiffeners" in f.kind}
        assert levels == {(f.top - f.leg, f.top + f.thickness + f.leg) for f in far.fittings if "stiffeners" in f.kind}
        assert all(upper[1] <= lower[0] for upper, lower in combinations(sorted(levels), 2))
        for one in (near, far):
            half = one.connection.bolt.washer_diameter / 2 - 0.11
            rows = [row - one.plate_top for row in one.rows]
            assert all(row + half <= top or bottom <= row - half for row in rows for top, bottom in levels)
            for plate in (f for f in one.fittings if f.kind == "web plates"):
                assert plate in near.fittings and plate in far.fittings
                assert plate.top <= -one.plate_top and plate.top + plate.length >= one.plate.height - one.plate_top
    for joint in (joint for joint in answer.joints if joint.is_ok):
        for case in joint.cases:
            load, sign = case.load, 1 if case.load.directions == ("hogging",) else -1
            forces = {"moment": sign * load.moment, "other_moment": sign * load.other_moment, "shear": load.shear}
            members = joint.rows[0].figures["full_name"], case.beam.name, case.column.name
            assert tablegen.check(
                *members, other_beam=case.far_side.beam.name, hogging="positive", **forces, **STEEL
            ).passes


def kinds(answer):
    made = [use.fabricated for use in answer.uses]
    bolts = {(one.connection.bolt.name, one.bolt_length) for one in made}
    return len(answer.frame().plate.unique()), len(bolts), len({tuple(one.connection.legs) for one in made})


def test_the_searched_office_is_made_as_a_shop_would_make_it():
    from_book, searched = worked(OFFICE), worked(OFFICE, search=True)
    assert all(ours <= books for ours, books in zip(kinds(searched), kinds(from_book), strict=True))
    rows = searched.frame()
    assert set(rows.verdict) == {"OK"} and not rows.note.str.contains("root radius").any()
    assert {(use.fabricated.connection.gauge, use.fabricated.connection.pitch) for use in searched.uses} <= {
        (90, 90),
        (100, 90),
        (140, 90),
    }
    for frame in (rows, from_book.frame()):
        assert (
            frame.groupby(["Beam", "plate"])[["flange_weld_mm", "web_weld_mm", "compression_weld_mm"]].nunique() == 1
        ).all(axis=None)


def test_a_plate_that_is_stated_with_two_sets_of_welds_gets_two_marks(tmp_path):
    rows = [
        side(mark, "", "457x191x67", 50, connection=f"FEP,2RM20,200W12T flange_weld={leg}")
        for mark, leg in (("A", 10), ("B", 12))
    ]
    assert list(worked(schedule(tmp_path, *rows)).frame().plate) == ["P1", "P2"]


def test_bolts_are_of_a_length_in_stock(tmp_path):
    config = write(
        tmp_path / "shop.toml", find_config("ub-en1993").read_text() + "\n[stock]\nbolt_lengths = [75, 100]\n"
    )
    for search in (False, True):
        assert set(tablegen.select(config, OFFICE, hogging="positive", search=search).bolt_length_mm) <= {75, 100}


def test_standardise_takes_pairs_and_roofs(tmp_path):
    rows = [side("W", "E", "457x191x67", 150, top="plate"), side("E", "W", "356x171x51", 90, top="plate")]
    path = schedule(tmp_path, *rows)
    assert (
        command("standardise", "ub-en1993", path, "--hogging", "positive", "-n", 2, "-o", tmp_path / "shop.toml") == 0
    )
    assert set(tablegen.select(tmp_path / "shop.toml", path, hogging="positive").verdict) == {"OK"}


def test_the_class_by_stiffness_is_given_required_or_warned_of(tmp_path):
    text = "Mark,Beam,Column,Moment (kNm),Shear (kN),Span (mm)\nA,UB 406x178x54,UC 305x305x137,60,100,7500"
    path, options = write(tmp_path / "job.csv", text), {"hogging": "positive"}
    unasked = tablegen.select("ub-en1993", path, **options)
    assert any("no joint is checked for stiffness" in text for text in unasked.attrs["warnings"])
    light, rigid = (
        tablegen.select("ub-en1993", path, frame="braced", rigid=must, **options).iloc[0] for must in (False, True)
    )
    boundary = 8 * 210e6 * 18720e-8 / 7.5
    assert (light.stiffness_class, rigid.stiffness_class) == ("semi-rigid", "rigid")
    assert light.stiffness_kNm_per_rad < boundary <= rigid.stiffness_kNm_per_rad
    stated = write(
        tmp_path / "stated.csv", text.replace("Span", "Connection,Span").replace(",7500", ',"FEP,1RM20,200W12T",7500')
    )
    assert "not rigid" in tablegen.select("ub-en1993", stated, frame="braced", rigid=True, **options).reason[0]
    with pytest.raises(tablegen.InputError, match="needs frame"):
        tablegen.select("ub-en1993", path, rigid=True, **options)


def test_what_the_engineer_gets_back(tmp_path, capsys):
    loads = (("G", 430, 430), ("Wind", 380, 60))
    rows = [
        side(a, b, "533x210x92", moments[n], case=case)
        for n, (a, b) in enumerate(("WE", "EW"))
        for case, *moments in loads
    ]
    files = ["--cut", tmp_path / "cut", "--sheets", tmp_path / "sheets.pdf", "--summary", "--date", "1 May"]
    assert command("select", "ub-en1993", schedule(tmp_path, *rows), "--hogging", "positive", *files) == 0
    summary = pd.read_excel(tmp_path / "job-connections.xlsx", "Summary")
    assert list(summary.mark) == ["W", "E"] and summary.strengthening.str.contains("web plate").all()
    said = capsys.readouterr().out
    assert f"{summary.utilisation[0]:.3f}  {summary.governing_case[0]}" in said and "no beam frames into" in said

    def text(name):
        return " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / name).pages).split())

    assert "with a web plate" in text("sheets.pdf") or "+ a web plate" in text("sheets.pdf")
    assert "Web panel shear 0.000" not in text("sheets.pdf") and "Wind SCI P398 step 3" in text("sheets.pdf")
    assert all(words in text("cut/C1.pdf") for words in ("Flange B", "Web plates", "Revision", "1 May"))
    assert "A =" not in text("cut/P1.pdf")


def test_an_unseen_far_beam_is_said_to_be_of_like_depth(tmp_path, capsys):
    path = schedule(tmp_path, side("A", "", "457x191x67", 100))
    assert command("select", "ub-en1993", path, "--hogging", "positive", "--configuration", "two-sided") == 0
    assert "beams of like depth on the column's two flanges, at A" in capsys.readouterr().out


def rows_of(folder, headings, *rows, **options):
    path = write(folder / "job.csv", "\n".join([f"Mark,Opposite,Beam,Column,Column grade,{headings}", *rows]))
    return tablegen.select("ub-en1993", path, hogging="positive", **options)


@pytest.mark.parametrize("least", ["0", "-", ""])
def test_an_envelope_that_reaches_nil_leaves_the_far_beam_unbalanced(tmp_path, least):
    rows = [f"{marks},533x210x92,254x254x73,S355,400,{least},200" for marks in ("W,E", "E,W")]
    assert "OK" not in set(rows_of(tmp_path, "M max (kNm),M min (kNm),Shear (kN)", *rows).verdict)


def test_depths_are_compared_on_the_plate(tmp_path):
    rows = "W,E,533x210x92,254x254x73,S355,450,100,25", "E,W,457x191x98,254x254x73,S355,380,100,"
    found = rows_of(tmp_path, "Moment (kNm),Shear (kN),Slope", *rows)
    assert found.worked_as[0].endswith("β = 1, hogging") and "OK" not in set(found.verdict)
    members = "EEP,3RM24,200W20T", "UB 533x210x92", "UC 254x254x73"
    with pytest.raises(tablegen.InputError, match="at this slope"):
        tablegen.check(*members, moment=99, other_moment=99, other_beam="457x191x98", slope=45)


def test_the_top_of_a_column_takes_both_beams_shears(tmp_path):
    named = '"EEP,3RM24,200W20T flange_weld=12 +CS15",plate'
    rows = [
        f"{marks},610x229x101,203x203x46,S355,{moment},350,{named}" for marks, moment in (("W,E", 200), ("E,W", 50))
    ]
    found = rows_of(tmp_path, "Moment (kNm),Shear (kN),Connection,Column top", *rows)
    assert "for 700 kN" in found.assumptions[0] and found.utilisation[0] == pytest.approx(1.085, abs=0.002)


@pytest.mark.parametrize(("west", "east"), [("column_top=90,", "column_top=600,"), (",beta=2", ",")])
def test_what_a_pair_cannot_honour_is_refused(tmp_path, west, east):
    rows = [
        f'{marks},406x178x67,254x254x73,S355,90,90,"EEP,3RM24,200W20T ' + own.replace(",", '",')
        for marks, own in (("W,E", west), ("E,W", east))
    ]
    assert set(rows_of(tmp_path, "Moment (kNm),Shear (kN),Connection,Configuration", *rows).verdict) == {"BAD ROW"}


def test_a_pair_in_an_unbraced_frame_is_classed_under_sway(tmp_path):
    rows = [f'{marks},457x191x67,254x254x73,S355,150,90,9,"EEP,3RM24,200W25T"' for marks in ("W,E", "E,W")]
    found = rows_of(tmp_path, "Moment (kNm),Shear (kN),Span,Connection", *rows, frame="unbraced")
    swaying = tablegen.check("EEP,3RM24,200W25T", "UB 457x191x67", "UC 254x254x73", beta=2, **STEEL)
    assert found.stiffness_kNm_per_rad[0] == pytest.approx(swaying.stiffness_kNm_per_rad, abs=1)
    assert set(found.stiffness_class) == {"semi-rigid"}
