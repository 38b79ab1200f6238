import itertools
import re

import numpy as np
import pytest
from helpers import command, write

import tablegen
from tablegen.parts.catalogues import find_section
from tablegen.parts.designation import full_name, read_connection
from tablegen.parts.plate import connection_mass
from tablegen.progress import listening
from tablegen.selection import candidates, lightest
from tablegen.selection.brief import brief_for
from tablegen.selection.lightest import StockSearch
from tablegen.selection.one_joint import joint_case
from tablegen.selection.shop_habits import plate_cost
from tablegen.selection.trials import Wanted
from tablegen.tables.config import load_plan

MEMBERS = """format = 1
title = "Test shop"
method = "en1993"
annex = "uk"

[beams]
catalogue = "UB"
grade = "S355"
sections = ["305x165x40", "406x178x60"]

[columns]
catalogue = "UC"
grades = ["S275"]
sections = ["254x254x73", "305x305x137"]

[stock]
"""
STOCK = {
    "bolts": '["M20", "M24"]',
    "plate_widths": "[200]",
    "plate_thicknesses": "[12, 20]",
    "gauges": "[90]",
    "pitches": "[70]",
    "weld_legs": "[6, 8, 12]",
    "stiffener_thicknesses": "[12]",
    "haunch_depths": "[]",
}
JOINT = {"beam": "406x178x60", "column": "254x254x73", "moment": 150, "shear": 150}
STOUT = {"beam": "305x165x40", "column": "305x305x137", "shear": 100}


def shop(folder, **changes):
    return write(folder / "shop.toml", MEMBERS + "".join(f"{key} = {own}\n" for key, own in (STOCK | changes).items()))


def checked(name, **case):
    return tablegen.check(name, beam_grade="S355", **case)


def plates_that_pass(case, flange_weld=6, web_weld=6, cost=plate_cost):
    """Every plate of the stock with one shear row, by `check` alone, with its cost."""
    spacing = {"M20": "first_row=60 extension_row=40", "M24": "first_row=65 extension_row=45"}
    for kind, rows, bolt, thickness in itertools.product(("FEP", "EEP"), (1, 2, 3, 4), spacing, (12, 20)):
        pitch = 70 if rows - (kind == "EEP") > 1 else 90  # with one row inside the flanges there is none to choose
        name = f"{kind},{rows}R{bolt},200W{thickness}T pitch={pitch} {spacing[bolt]}"
        try:
            joint = checked(name, enlarge_welds=True, flange_weld=flange_weld, web_weld=web_weld, **case)
        except tablegen.InputError:
            continue
        if joint.passes:
            yield name.split()[0], float(cost(read_connection(name), find_section(case["beam"]).h))


def test_the_bounds_lose_nothing_that_exhaustive_search_finds(tmp_path):
    plan = load_plan(shop(tmp_path, haunch_depths="[200]"), needs_connections=False)
    loads = [{"moment": 90}, {}, {"moment": 190}, {"moment": 260}, {"axial": 400}, {"axial": -100, "moment": 120}]
    loads += [{"moment": 60, "shear": 450}, {"column": "305x305x137", "moment": 280}]
    joints = [[joint_case(plan, JOINT | load, searching=True)[1]] for load in loads]
    brief = brief_for(plan, {}, Wanted())
    search, every, answered = StockSearch(brief, joints), np.ones(len(joints), bool), set()
    for remedy in brief.remedies:
        quick, full = (
            {joint: full_name(own.connection) for joint, own in search.lightest(remedy, every, bounded).items()}
            for bounded in (True, False)
        )
        assert quick == full, remedy.name
        answered |= quick.keys()
    assert len(answered) == len(joints)


@pytest.mark.parametrize("moment", [50, 110])
def test_the_answer_is_the_cheapest_plate_that_passes_check(tmp_path, moment):
    case = STOUT | {"moment": moment}
    best = tablegen.select(shop(tmp_path, stiffener_thicknesses="[]"), search=True, **case).iloc[0]
    passing = dict(plates_that_pass(case)) | dict(plates_that_pass(case, flange_weld=12))
    assert len(passing) > 1
    assert (best.kind, best.full_name.split()[0]) == ("no strengthening", min(passing, key=passing.get))


@pytest.mark.parametrize(
    "changes",
    [
        {"moment": 190},
        {"moment": 100, "hogging": "reversing", "axial": -50},
        {"column_axial": 1800, "column_moment": 60},
        {"column": None, "joint": "splice", "moment": 60, "axial": -200},
    ],
)
def test_every_answer_passes_check_by_its_full_name(tmp_path, changes):
    case = JOINT | changes
    options = tablegen.select(shop(tmp_path), search=True, **case)
    case.pop("joint", None)  # the name must carry it
    assert len(options)
    for option in options.itertuples():
        joint = checked(option.full_name, **case)
        assert joint.passes and 0 <= option.utilisation - joint.utilisation < 0.001
        assert ". ".join(joint.fittings) == option.fittings
    if heavier := options.attrs["heavier_column"]:
        assert checked(heavier["connection"], **case | {"column": heavier["column"]}).passes


def test_every_fitting_is_of_a_thickness_in_stock_and_counts(tmp_path):
    options = tablegen.select(shop(tmp_path, stiffener_thicknesses="[7, 16]"), search=True, **JOINT)
    plated = options[options.kind.str.contains("web plate")]
    assert "a web plate with infill welds" in set(plated.kind)
    # The column's web is 8.6 thick, so a plate of 7 would not count.
    assert {read_connection(name).strengthening.web_plate_thickness for name in plated.full_name} == {16}
    bare = tablegen.select(shop(tmp_path, stiffener_thicknesses="[]"), search=True, **JOINT)
    assert set(bare.kind) == {"no strengthening"}


def test_what_is_asked_for_besides_strength_is_met(tmp_path):
    config, case = shop(tmp_path), JOINT | {"moment": 110}

    def best(**wanted):
        return checked(tablegen.select(config, search=True, **case, **wanted).full_name[0], **case)

    assert best().stiffness_kNm_per_rad < 40_000 <= best(least_stiffness=40_000).stiffness_kNm_per_rad
    assert best(rotation_capacity=True).rotation_capacity
    none = tablegen.select(shop(tmp_path, stiffener_thicknesses="[]"), search=True, full_strength=True, **case)
    assert none.empty and "not the full strength asked for" in none.attrs["advice"]
    with pytest.raises(tablegen.InputError, match="need the search"):
        tablegen.select(config, full_strength=True, **case)


def test_a_joint_gets_one_connection_for_all_its_cases(tmp_path):
    loads = [(150, 150, 0), (-110, 150, -50), (40, 400, 0)]
    lines = [f"A,{number},406x178x60,254x254x73,{m},{v},{n}\n" for number, (m, v, n) in enumerate(loads, 1)]
    path = write(tmp_path / "job.csv", "Mark,Case,Beam,Column,Moment,Shear,Axial\n" + "".join(lines))
    rows = tablegen.select(shop(tmp_path), path, search=True, hogging="positive", compression="positive")
    assert set(rows.verdict) == {"OK"}
    (name,) = set(rows.full_name)
    for moment, shear, axial in loads:
        assert checked(name, **JOINT | {"moment": moment, "shear": shear}, axial=axial, hogging="positive").passes


def test_standardise_finds_the_optimum_and_writes_a_config_that_loads(tmp_path):
    moments, quantities = (50, 80, 110), (5, 2, 1)
    lines = [f"J{m},305x165x40,305x305x137,{m},100,{count}\n" for m, count in zip(moments, quantities, strict=True)]
    path = write(tmp_path / "job.csv", "Mark,Beam,Column,Moment,Shear,Qty\n" + "".join(lines))
    config, output = shop(tmp_path, stiffener_thicknesses="[]"), tmp_path / "range.toml"
    result = tablegen.standardise(config, path, connections=2, hogging="positive", output=output)
    assert (result.answered, result.gap, result.timed_out) == (3, 0, False)

    # A standard plate keeps the legs that go with its bolts.
    passing = [dict(plates_that_pass(STOUT | {"moment": moment}, 12, 8, connection_mass)) for moment in moments]

    def steel(names):
        return np.dot(quantities, [min(own.get(name, np.inf) for name in names) for own in passing])

    chosen = [name.split()[0] for name in result.connections.connection]
    assert steel(chosen) == min(map(steel, itertools.combinations(passing[0], 2))) < np.inf
    rows = tablegen.select(output, path, hogging="positive")
    assert set(rows.verdict) == {"OK"} and {name.split()[0] for name in rows.full_name} == set(chosen)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bolts": "[]"}, "bolts has 0 sizes"),
        ({"bolts": '["M21"]'}, "M21"),
        ({"gauges": '"wide"'}, "gauges"),
        ({"gauges": "[30]"}, "gauges: none suits even M20 bolts"),
        ({"plate_widths": "[100]"}, "plate_widths: none suits even M20 bolts"),
        ({"plate_width": "[200]"}, "plate_widths"),
    ],
)
def test_bad_stock_gets_a_clear_error(tmp_path, changes, message):
    config = shop(tmp_path, **changes)
    with pytest.raises(tablegen.InputError, match=re.escape(message)):
        tablegen.select(config, search=True, **JOINT)
    with pytest.raises(tablegen.InputError, match=re.escape(message)):
        tablegen.standardise(config)


def test_stock_that_answers_nothing_writes_no_config(tmp_path, capsys):
    output = tmp_path / "range.toml"
    assert command("standardise", shop(tmp_path, plate_widths="[150]"), "-o", output) == 2
    assert "no plate in it answers any" in " ".join(capsys.readouterr().err.split())
    assert not output.exists()


@pytest.mark.parametrize(
    "joint",
    [
        {"column": "203x203x60", "moment": 10, "shear": 100, "other_moment": 400},
        {"column": "203x203x46", "moment": 500, "shear": 100, "other_moment": 400},
        {"column": "203x203x52", "moment": 330, "shear": 100, "column_top": "plate"},
    ],
)
def test_no_haunch_hides_a_far_beam_or_a_column_that_fails(tmp_path, joint):
    config = shop(tmp_path, haunch_depths="[200]", stiffener_thicknesses="[10, 15]")
    options = tablegen.select(config, search=True, beam="457x191x82", column_grade="S355", **joint)
    assert not any("haunch" in name for name in options.full_name)
    assert options.empty or "column_top" not in joint


def test_the_keys_of_the_whole_config_hold_for_the_search_and_for_a_named_connection(tmp_path):
    config = shop(tmp_path)
    write(
        config, f'slope = 10\ncolumn_top = "plate"\n{config.read_text()}[[connections]]\nname = "FEP,1RM20,200W12T"\n'
    )
    rows = 'Beam,Column,Hogging moment,Shear,Connection\n305x165x40,305x305x137,50,50,"EEP,2RM20,200W20T"\n'
    names = [*tablegen.select(config, search=True, moment=80, **STOUT).full_name]
    names += [*tablegen.select(config, write(tmp_path / "job.csv", rows)).full_name]
    assert len(names) > 1 and all("slope=10" in name and "column_top=" in name for name in names)
    with pytest.raises(tablegen.InputError, match="leave out slope, column_top"):
        tablegen.standardise(config)
    with pytest.raises(tablegen.InputError, match="level beams"):
        tablegen.standardise("ub-portal", keep=True)


def test_a_reversing_moment_gets_the_lesser_resistance_whatever_governs(tmp_path):
    case = {"beam": "356x171x51", "column": "305x305x198", "column_grade": "S355", "hogging": "reversing", "shear": 250}
    first = tablegen.select("ub-en1993", moment=40, **case).iloc[0]
    assert first.moment_resistance_kNm == pytest.approx(checked(first.full_name, **case).reverse_moment_kNm, abs=0.1)
    config = shop(
        tmp_path, bolts='["M30"]', plate_thicknesses="[35]", gauges="[100]", pitches="[90]", weld_legs="[10, 15]"
    )
    joint = checked(tablegen.select(config, search=True, full_strength=True, moment=60, **case).full_name[0], **case)
    assert joint.reverse_moment_kNm >= joint.beam_moment_kNm - 1e-6


def test_a_range_keeps_to_the_stock_and_covers_every_case(tmp_path):
    rows = "A,1,406x178x60,254x254x73,170,100,170\nA,2,406x178x60,254x254x73,100,100,-75\n"
    path = write(tmp_path / "job.csv", f"Mark,Case,Beam,Column,Moment,Shear,Other moment\n{rows}")
    config, output = shop(tmp_path, stiffener_thicknesses="[12, 25]", weld_legs="[6, 10, 15]"), tmp_path / "range.toml"
    tablegen.standardise(config, path, connections=1, hogging="positive", output=output)
    plan = load_plan(output)
    assert {item.name for item in plan.configurations} == {"two-sided", "beta=2"}
    schemes = [offer.connection.strengthening for offer in plan.offers if offer.scheme]
    assert {scheme.web_plate_thickness for scheme in schemes if scheme.web_plates} == {25}
    assert {scheme.stiffener_weld for scheme in schemes if scheme.welded} == {10, 15}


def test_a_haunch_on_a_two_sided_joint_passes_without_the_far_beam():
    case = {"beam": "305x165x54", "column": "203x203x52", "column_grade": "S355", "moment": 270, "shear": 130}
    options = tablegen.select("ub-en1993", search=True, configuration="two-sided", **case)
    assert len(options) and options.kind.str.contains("haunch").all()
    for name, sides in itertools.product(options.full_name, ("one-sided", "two-sided")):
        assert checked(name, configuration=sides, enlarge_welds=True, **case).passes


def test_a_search_in_small_pieces_finds_the_same_and_reports_its_progress(tmp_path, monkeypatch):
    config, shares = shop(tmp_path, haunch_depths="[200]"), []
    whole = tablegen.select(config, search=True, **JOINT)
    for module in (candidates, lightest):
        monkeypatch.setattr(module, "AT_ONCE", 3)
    with listening(lambda _, share: shares.append(share)):
        assert tablegen.select(config, search=True, **JOINT).equals(whole)
    assert len(set(shares)) > 20 and shares[-1] == max(shares) == 1


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        (("plate_widths", "plate_thicknesses", "gauges", "pitches"), "5,120,000 plates .* limit of 500,000"),
        (("stiffener_thicknesses", "haunch_depths"), "1,600 haunches .* limit of 200"),
    ],
)
def test_a_stock_past_the_limit_is_refused_before_the_search(tmp_path, lists, message):
    sizes = {key: list(range(200, 240) if key == "plate_widths" else range(60, 100)) for key in lists}
    with pytest.raises(tablegen.InputError, match=f"shop.toml: stock: {message}"):
        tablegen.select(shop(tmp_path, **sizes), search=True, **JOINT)


def test_a_range_allows_for_the_columns_that_end(tmp_path):
    def verdicts(top):
        rows = f"Beam,Column,Hogging moment (kNm),Shear (kN),Column top\n406x178x60,305x305x137,215,100,{top}\n"
        job, output = write(tmp_path / "job.csv", rows), tmp_path / "range.toml"
        tablegen.standardise(shop(tmp_path), job, connections=1, output=output)
        return list(tablegen.select(output, job).verdict)

    assert verdicts("") == verdicts("plate") == ["OK"]
