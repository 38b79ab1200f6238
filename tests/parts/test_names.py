import pytest
from helpers import joint

from tablegen import InputError
from tablegen.parts.catalogues import BUILT_IN, built_in, describe, find_section
from tablegen.parts.designation import full_name, labels, read_connection
from tablegen.parts.sections import Section


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("UB 457x191x67", ["457x191x67 UB", "457 x 191 x 67 UKB", "457×191×67", "ub457X191X67", "457x191UBx67"]),
        ("UB 457x191x67", ["UB457x191x67.1", "CAT UB UB457x191x67", "UB 457x191x67 | BS 4-1"]),
        ("HEB 300", ["HE 300 B", "heb300", "HE300B", "HEB_300", "HE-B 300", "IPB 300"]),
        ("IPE 750x147", ["ipe 750 x 147"]),
        ("TWP 500x160x52.0 (14/4)", ["twp 500x160x52 (14/4)", "500x160x52.0/14/4"]),
    ],
)
def test_sections_as_people_type_them(name, typed):
    assert {find_section(text).name for text in typed} == {name}


def test_every_built_in_name_finds_its_own_section():
    assert all(find_section(s.name.lower()) == s for catalogue in BUILT_IN for s in built_in(catalogue))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("UB 457x191x68", "did you mean 'UB 457x191x67'"),
        ("300", "could be"),
        ("UC 457x191x67", "unknown"),
        ("", "unknown"),
        ("HE 300 AA", "names look like"),
        ("UB 254x254x107", "did you mean 'UC 254x254x107'"),
        ("UB 457x191x67 S275", "unknown"),
    ],
)
def test_a_wrong_name_is_never_taken_for_a_near_one(typed, message):
    with pytest.raises(InputError, match=message):
        find_section(typed)


@pytest.mark.parametrize(("kind", "r"), [("rolled", 12.5), ("welded", 0), ("corrugated", 0)])
def test_an_own_section_can_be_named_by_its_dimensions(kind, r):
    section = Section("My = beam", 450, 190, 6, 14, r, kind)
    assert find_section(describe(section)) == section


def test_connections_as_people_type_them():
    assert read_connection("eep 3rm20 200w12t") == read_connection("EEP,3RM20,200W12T")


@pytest.mark.parametrize(
    "keys",
    [
        {"gauge": 100, "flange_weld": 12},
        {"flange_weld": 12, "compression_weld": 10},
        {"reversible": True, "bolt_class": 10.9, "plate_grade": "s355"},
        {"compression_stiffeners": "110x15", "tension_stiffeners": 10, "web_plates": 2, "web_plate_thickness": 12},
    ],
)
def test_a_full_name_reads_back_as_the_same_connection(keys):
    connection = read_connection("EEP,3RM24,250W15T", **keys)
    assert read_connection(full_name(connection)) == connection


def test_namesakes_are_told_apart_by_what_differs():
    twins = [read_connection("FEP,2RM20,200W12T", gauge=gauge, web_weld=6) for gauge in (90, 100)]
    assert labels(twins) == ["FEP,2RM20,200W12T", "FEP,2RM20,200W12T gauge=100"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"guage": 100}, "did you mean 'gauge'"),
        ({"pitch": -90}, "pitch must be a number"),
        ({"connection": "EEP,11RM20,200W12T"}, "tension_rows"),
        ({"connection": "EEP,2RM21,200W12T"}, "unknown bolt"),
        ({"connection": "XYZ"}, "names look like"),
        ({"bolt_class": 4.6}, "8.8 or 10.9"),
        ({"beam_grade": "S690"}, "beam_grade"),
        ({"beta": 2.5}, "0 to 2"),
        ({"configuration": 2}, "configuration"),
        ({"method": "bs5950", "annex": "recommended"}, "en1993"),
        ({"method": "bs5950", "web_plates": 1}, "en1993"),
        ({"moment": -50}, "hogging or sagging"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        joint(**options)
