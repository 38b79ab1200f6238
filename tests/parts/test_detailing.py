import pytest
from helpers import joint, limit

from tablegen import InputError
from tablegen.methods.rows import Component


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"plate_width": 142}, "plate's edge"),
        ({"extension_edge": 26}, "plate's edge"),
        ({"method": "bs5950", "extension_edge": 27}, "plate's edge"),
        ({"pitch": 48}, "pitch or gauge"),
        ({"method": "bs5950", "pitch": 49}, "pitch or gauge"),
        ({"web_weld": 26}, "web's weld"),
        ({"first_row": 37}, "flange and its weld"),
        ({"extension_row": 24}, "flange and its weld"),
        ({"beam": "UB 254x146x31"}, "too shallow"),
        ({"beam": "UB 305x165x40", "shear_rows": 2}, "too shallow"),
        ({"beam": "UB 305x165x40", "reversible": True}, "too shallow"),
        ({"beam": "UB 305x102x25", "gauge": 104}, "exceeds the beam's width"),
        ({"column": "HEB 140"}, "column flange's edge"),
        ({"column": "HEB 300"}, "root radius"),
        ({"tension_stiffeners": 40}, "stiffeners"),
        ({"column": "I 700x250x8x20", "method": "bs5950"}, "panel is too slender"),
        ({"beam": "I 900x200x5x15"}, "class 4"),
        ({"beam": "I 500x400x10x10", "method": "bs5950"}, "class 4"),
        ({"column": "TWP 600x200x80.5 (16/6)"}, "corrugated-web column"),
    ],
)
def test_refusals(options, reason):
    with pytest.raises(InputError, match=reason):
        joint(**options)


def test_a_slender_panel_gets_a_reduced_figure_under_the_eurocode():
    """SCI P398 step 3, for a web of 660 x 8 with a yield strength of 265."""
    slenderness = 660 / (86.4 * 8 * (235 / 265) ** 0.5)
    reduced = 0.9 * 0.83 / slenderness * 0.265 * 660 * 8 / 3**0.5
    assert limit(joint(column="I 700x250x8x20"), Component.PANEL_SHEAR) == pytest.approx(reduced)


@pytest.mark.parametrize("options", [{"extension_edge": 26.4}, {"pitch": 48.4}, {"extension_row": 25}])
def test_a_dimension_may_stand_at_its_limit(options):
    assert joint(**options).moment_kNm > 0


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ({"gauge": 70}, "washers sit"),
        ({"plate_width": 260}, "wider than the column"),
        ({"plate_width": 180}, "narrower than the beam"),
        ({"beam": "UB 305x102x33"}, "1.33"),
        (
            {"connection": "EEP,2RM24,200W25T", "beam": "UB 254x146x31", "beta": 0},
            "stronger than the beam in bending",
        ),
        ({"beam": "UB 305x102x25"}, "stronger than the beam in shear"),
        ({"flange_weld": 4}, "larger leg"),
        ({"projection": 5}, "must project"),
        ({"beam": "TWP 450x160x50.2 (14/4)"}, "not checked"),
        ({"web_plates": 1, "web_plate_thickness": 6}, "too thin"),
    ],
)
def test_marks(options, note):
    assert joint().notes == []
    assert any(note in text for text in joint(**options).notes)
