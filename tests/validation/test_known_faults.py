"""Each kind of fault that has been reported against other steel programs."""

import math

import numpy as np
import pytest
from helpers import joint, limit, write
from pytest import approx

from tablegen import InputError
from tablegen.methods.en1993.web import omega
from tablegen.methods.rows import Component
from tablegen.parts.own_catalogue import read_catalogue

METHODS = pytest.mark.parametrize("method", ["bs5950", "en1993"])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,h,b,tw,tf,r\nA,453.4,189.9,12.7,8.5,10.2", "row 2.*swapped"),
        ("name,mass,h,b,tw,tf,r\nA,67.1,453.4,198.9,8.5,12.7,10.2", "row 2.*mistyped"),
        ("name,A (cm2),h,b,tw,tf,r\nA,85.5,453.6,189.9,9.1,12.7,10.2", "row 2.*area"),
    ],
    ids=["web and flange swapped", "mistyped dimension", "old dimensions beside new properties"],
)
def test_faulty_catalogue(tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        read_catalogue(write(tmp_path / "own.csv", table))


@pytest.mark.parametrize(
    ("options", "strengths"),
    [({"method": "bs5950"}, [275, 265, 255]), ({}, [275, 265, 255]), ({"annex": "recommended"}, [275, 275, 255])],
)
def test_yield_strength_steps_down_with_thickness(options, strengths):
    columns = ("UC 254x254x73", "UC 254x254x107", "UC 305x305x283")
    found = [joint(column=name, gauge=110, **options)._worked.forward.face.column.fy for name in columns]
    assert list(map(float, found)) == strengths


@pytest.mark.parametrize(
    ("method", "grade", "kN"),
    [("en1993", 8.8, 141.12), ("en1993", 10.9, 176.4), ("bs5950", 8.8, 137.2), ("bs5950", 10.9, 171.5)],
)
def test_each_bolt_class_has_its_own_strength(method, grade, kN):
    assert float(joint(method=method, bolt_class=grade)._worked.forward.ft) == approx(1e3 * kN)


@METHODS
@pytest.mark.parametrize("gauge", [5, 20, 45, 60])
def test_a_narrow_gauge_is_refused_not_negative(method, gauge):
    with pytest.raises(InputError, match="nuts do not clear"):
        joint(method=method, gauge=gauge)


@pytest.mark.parametrize("name", ["FEP,1RM20,200W12T", "EEP,1RM20,200W12T"])
@pytest.mark.parametrize("added", ["", " +CS15 +TS10 +WP2 +BP10"])
@pytest.mark.parametrize("beta", [0, 1, 2])
def test_one_row_no_panel_shear_and_stiffeners(name, added, beta):
    checked = joint(name + added, beta=beta)
    assert 0 < checked.moment_kNm < math.inf and 0 < checked.stiffness_kNm_per_rad < math.inf


def test_uneven_rows_each_have_their_own_pitch():
    """Rows at -40, 60 and 130: the groups span 100, 70 and 170."""
    checked = joint(method="bs5950", pitch=70)
    spans = [
        limit(checked, Component.COLUMN_WEB, *rows) * 1e3 / (12.8 * 265) - 1.73 * 90
        for rows in ((0, 1), (1, 2), (0, 2))
    ]
    assert spans == approx([100, 70, 170])


def test_omega_never_rises_with_beta():
    values = omega(np.linspace(0, 2, 81), 250.0, 12.8, 3810.0)
    assert values[0] == 1 and (np.diff(values) <= 1e-15).all()
    assert values[-1] == approx(1 / math.sqrt(1 + 5.2 * (250 * 12.8 / 3810) ** 2))


@METHODS
@pytest.mark.parametrize("options", [{"gauge": math.nan}, {"first_row": 20}, {"plate_thickness": 0}])
def test_an_arithmetic_error_is_never_returned_as_zero(method, options):
    with pytest.raises(InputError):
        joint(method=method, **options)
