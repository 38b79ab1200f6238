"""What must hold for every joint, by either method."""

import math
import re
from itertools import pairwise

from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import tablegen
from tablegen.inputs.values import HOGGING
from tablegen.parts.bolts import sizes
from tablegen.parts.catalogues import built_in
from tablegen.parts.designation import KEYS, full_name
from tablegen.parts.detailing import Rule
from tablegen.parts.steel import GRADES, MILD_GRADES

BEAMS = [s.name for family in ("UB", "IPE", "TWP", "HEA") for s in built_in(family)]
COLUMNS = [s.name for family in ("UC", "HEA", "HEB", "HEM") for s in built_in(family)]
METHODS = [{"method": "bs5950"}, {"method": "en1993", "annex": "uk"}, {"method": "en1993", "annex": "recommended"}]
LENGTHS = ["gauge", "first_row", "pitch", "extension_row", "extension_edge", "projection", "flange_weld", "web_weld"]


def grades_of(method):
    return st.sampled_from([*GRADES, "345/450"] if method["method"] == "en1993" else MILD_GRADES)


@st.composite
def geometry(draw, method):
    """Scaled to the bolt, so that most can be built."""
    d = int(draw(st.sampled_from(list(sizes())))[1:])

    def times(low, high):
        return round(d * draw(st.floats(low, high)), 1)

    gauge = 60 + times(1.5, 3.5)
    keys = {
        "type": draw(st.sampled_from(["flush", "extended"])),
        "tension_rows": draw(st.integers(1, 6)),
        "bolt": f"M{d}",
        "bolt_class": draw(st.sampled_from(["8.8", "10.9"])),
        "plate_width": gauge + times(2.9, 8),
        "plate_thickness": times(0.35, 2),
        "plate_grade": draw(grades_of(method)),
        "gauge": gauge,
        "first_row": 35 + times(1, 3),
        "pitch": times(2.5, 5),
        "extension_row": 16 + times(0.8, 2),
        "extension_edge": times(1.45, 3),
        "projection": times(0, 2),
        "flange_weld": draw(st.integers(5, 15)),
        "web_weld": draw(st.integers(4, 12)),
    }
    keys |= draw(st.sampled_from([{}, {}, {"shear_rows": 2}, {"reversible": True}]))
    if method["method"] == "en1993":
        added = {"compression_stiffeners": 15, "tension_stiffeners": "80x8", "web_plates": 1, "backing_plates": 10}
        keys |= {key: value for key, value in added.items() if draw(st.integers(0, 3)) == 3}
    return keys


@st.composite
def joints(draw):
    method = draw(st.sampled_from(METHODS))
    members = {"beam": draw(st.sampled_from(BEAMS[27:])), "column": draw(st.sampled_from(COLUMNS[5:]))}
    grades = grades_of(method)
    return members | method | draw(geometry(method)) | {"beam_grade": draw(grades), "column_grade": draw(grades)}


def check(options):
    try:
        return tablegen.check("FEP,1RM20,200W12T", **options)
    except tablegen.InputError as error:
        assert re.search(r"\w+ \w+ \w+", str(error))
        return None


@settings(max_examples=400)
@given(joints(), st.dictionaries(st.sampled_from(LENGTHS), st.floats(-10, 1100), max_size=2), st.floats(0, 2))
def test_every_result_is_finite_and_not_negative_or_is_refused(options, wild, beta):
    if checked := check(options | wild | {"beta": beta}):
        figures = [value for value in checked.as_dict().values() if isinstance(value, float)]
        assert all(0 <= value < math.inf for value in figures + checked.row_forces_kN)
        assert checked.moment_kNm > 0


@given(joints(), st.floats(0, 2))
def test_no_limit_is_exceeded(options, beta):
    checked = check(options | {"beta": beta})
    assume(checked)
    for worked in (checked._worked.forward, checked._worked.forward.reverse):
        forces = [float(force) for force in worked.rows.forces]
        assert all(sum(forces) <= float(limit.value) + 1e-6 for limit in worked.compression)
        assert beta * sum(forces) <= float(worked.zones.panel) + 1e-6
        assert all(sum(forces[limit.first : limit.last + 1]) <= float(limit.value) + 1e-6 for limit in worked.tension)
        assert max(forces) <= 2 * float(worked.ft) + 1e-6


@given(joints())
def test_one_sided_is_never_the_stronger_unless_it_escapes_the_triangular_limit(options):
    one, two = (check(options | {"configuration": name}) for name in ("one-sided", "two-sided"))
    assume(one)
    assert one.moment_kNm <= two.moment_kNm * (1 + 1e-12) or "triangular limit" in two.rows_governed_by


loads = st.fixed_dictionaries(
    {"moment": st.floats(0.05, 1.05), "shear": st.floats(0, 1.05), "hogging": st.sampled_from(HOGGING)},
    optional={"axial": st.floats(-100, 400)},
)


def loaded(options, shares):
    """The load as shares of the joint's own resistance, so that it is near enough to matter."""
    bare = check(options)
    assume(bare)
    moment = bare.moment_kNm if shares["hogging"] in ("positive", "always") else bare.reverse_moment_kNm
    sizes = {"moment": shares["moment"] * moment, "shear": shares["shear"] * min(bare.shear_kN, bare.beam_shear_kN)}
    return options | shares | sizes | {"enlarge_welds": True}


@settings(max_examples=300)
@given(joints(), loads, st.floats(0, 2))
def test_a_joint_that_passes_still_passes_as_made(options, shares, beta):
    options = loaded(options | {"beta": beta}, shares)
    checked = check(options)
    assume(checked and checked.passes)
    rest = {key: value for key, value in options.items() if key not in (*KEYS, "enlarge_welds")}
    made = tablegen.check(full_name(checked._worked.as_made), **rest)
    assert made.passes and made.utilisation <= checked.utilisation + 1e-9


@given(joints(), loads, st.sampled_from(["moment", "shear"]), st.floats(1, 2))
def test_more_moment_or_shear_never_lowers_the_utilisation(options, shares, key, factor):
    """But for the other flange's push under axial compression, which a moment truly relieves."""
    options = loaded(options, shares)
    less, more = check(options), check(options | {key: factor * options[key]})
    assume(less and more)
    relieved = less.utilisations.get("compression at the other flange") == less.utilisation and key == "moment"
    assert relieved or more.utilisation >= less.utilisation - 1e-9


@given(
    joints().filter(lambda options: options["method"] == "en1993"),
    st.sampled_from(["tension_stiffeners", "compression_stiffeners"]),
    st.lists(st.integers(40, 180), min_size=2, max_size=2).map(sorted),
    st.lists(st.integers(5, 16), min_size=2, max_size=2).map(sorted),
    st.floats(0, 2),
)
def test_a_larger_stiffener_lowers_the_moment_only_for_a_named_reason(options, key, widths, thicknesses, beta):
    sizes = [0, *(f"{width}x{thickness}" for width, thickness in zip(widths, thicknesses, strict=True))]
    checked = [check(options | {key: size, "beta": beta}) for size in sizes]
    assume(all(checked))
    reasons = {rule.text for rule in (Rule.SLENDER_STIFFENERS, Rule.WEAK_STIFFENERS, Rule.SHORT_BACKING)}
    for smaller, larger in pairwise(checked):
        named = reasons & set(larger.notes) or "triangular limit" in larger.rows_governed_by
        cuts_backing = "backing_plates" in options and smaller is checked[0]
        assert larger.moment_kNm >= smaller.moment_kNm - 1e-6 or named or cuts_backing


def toml(keys):
    return "\n".join(f"{key} = {str(value).lower() if value is True else repr(value)}" for key, value in keys.items())


@settings(max_examples=40)
@given(st.data())
def test_a_joint_alone_equals_the_same_joint_in_a_sweep_in_any_order(tmp_path_factory, data):
    method = data.draw(st.sampled_from(METHODS))
    blocks = data.draw(st.lists(geometry(method), min_size=1, max_size=2, unique_by=lambda keys: keys["bolt"]))
    beams, columns = (
        data.draw(st.lists(st.sampled_from(n), min_size=2, max_size=3, unique=True)) for n in (BEAMS[27:], COLUMNS)
    )
    path = tmp_path_factory.getbasetemp() / "property.toml"

    def swept(order):
        tables = f"[beams]\nsections = {beams[::order]}\ngrade = 'S355'\n"
        tables += f"[columns]\nsections = {columns[::order]}\ngrades = 'S275'"
        path.write_text(
            "\n".join([toml(method), tables, *(f"[[connections]]\n{toml(keys)}" for keys in blocks[::order])])
        )
        return {
            (r.connection, r.beam, r.column, r.configuration): r for r in tablegen.sweep(path).itertuples(index=False)
        }

    forwards, backwards = swept(1), swept(-1)
    for (label, beam, column, configuration), row in forwards.items():
        assert tuple(row) == approx(tuple(backwards[label, beam, column, configuration]), nan_ok=True)
        keys = next(keys for keys in blocks if f"R{keys['bolt']}," in label)
        alone = check(
            method | keys | {"beam": beam, "column": column, "beam_grade": "S355", "configuration": configuration}
        )
        if alone is None:
            assert math.isnan(row.moment_kNm) and row.note
        else:
            figures = {name: math.nan if value is None else value for name, value in alone._worked.figures.items()}
            assert figures == approx({name: getattr(row, name) for name in figures}, nan_ok=True)
            assert "; ".join(alone.notes) == row.note
