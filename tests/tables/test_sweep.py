from functools import partial

import numpy as np
import pandas as pd
import pytest
from helpers import SMALL_BOOK, write

import tablegen
from tablegen.joint.figures import joint_figures
from tablegen.parts.detailing import note_for
from tablegen.tables import batches
from tablegen.tables.config import load_plan
from tablegen.tables.sweep import as_numbers, assess_grid, joints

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


def test_joints_worked_in_batches_get_the_figures_of_their_whole_grid(tmp_path, monkeypatch):
    members = (
        'method = "en1993"\n[beams]\ncatalogue = "UB"\ngrade = "S355"\n[columns]\ncatalogue = "UC"\ngrades = ["S355"]\n'
    )
    plan = load_plan(write(tmp_path / "book.toml", f"{members}[[connections]]\n{PLATES}gauge = 120\n"))
    monkeypatch.setattr(batches, "_JOINTS_AT_ONCE", 15_000)
    weakened = grown_in_reverse = 0
    for entry, (_, rows) in zip(plan.entries, joints(plan).groupby("connection", sort=False), strict=True):
        joint, in_order = assess_grid(plan, entry), partial(plan.grid(entry).in_frame_order, len(entry.beams))
        made = ~in_order(joint.refused).ravel()
        for name, values in joint_figures(joint, joint.reverse).items():
            np.testing.assert_array_equal(as_numbers(rows[name])[made], in_order(values).ravel()[made], name)
        assert list(rows.note) == [note_for(int(bits)) for bits in in_order(joint.flags).ravel()]
        grown_in_reverse += (rows.reverse_web_weld_mm > entry.connection.web_weld).sum()
        weaker = (joint.moment < joint.stated.moment) & ~joint.refused
        weakened += weaker.sum()
    assert weakened and grown_in_reverse


def test_check_with_a_book_refuses_a_splice_that_the_book_has_no_room_for():
    rows = tablegen.sweep("ub-splices")
    crowded = rows[rows.note.str.contains("too shallow")].drop_duplicates("connection")
    assert len(crowded) > 1
    for row in crowded.itertuples():
        with pytest.raises(tablegen.InputError, match="too shallow"):
            tablegen.check(row.connection, row.beam, book="ub-splices")
