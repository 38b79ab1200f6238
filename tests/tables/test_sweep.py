import pandas as pd
import pytest
from helpers import SMALL_BOOK, write

import tablegen
from tablegen.tables import batches

PLATES = (
    'type = "extended"\ntension_rows = 3\nbolt = "M24"\nplate_width = [140, 200, 250]\nplate_thickness = [12, 25]\n'
)


@pytest.mark.parametrize(
    "keys",
    [
        "gauge = 120",
        "tension_stiffeners = 10\ncompression_stiffeners = 12\nweb_plates = 1",
        "backing_plates = 10\nreversible = true",
        'slope = 6\nhaunch_depth = 300\nhaunch_length = 1500\ncolumn_top = "plate"\ncap_plate = 12',
        'extension_rib = 12\ndiagonal_stiffeners = 10\ndiagonal = "K"',
        'joint = "splice"',
    ],
)
def test_a_joint_is_the_same_whatever_it_is_swept_with(keys, tmp_path, monkeypatch):
    members = SMALL_BOOK.partition("[[connections]]")[0]
    config = write(tmp_path / "book.toml", f"{members}[[connections]]\n{PLATES}{keys}\n")
    together = tablegen.sweep(config)
    monkeypatch.setattr(batches, "_JOINTS_AT_ONCE", 1)
    pd.testing.assert_frame_equal(together, tablegen.sweep(config), rtol=1e-12)
    refused = together.moment_kNm.isna()
    assert refused.any() and not refused.all() and (together.note[refused] != "").all()
