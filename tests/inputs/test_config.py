import pandas as pd
import pytest
from helpers import SMALL_BOOK, write

import tablegen
from tablegen.tables.config import load_plan


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("method =", "metod =", "unknown key 'metod'; did you mean 'method'"),
        ("grade =", "grad =", "beams: unknown key 'grad'; did you mean 'grade'"),
        ("depth =", "deep =", r"connections\[1\].beams: unknown key 'deep'"),
        ('15T"', '15T"\nguage = 90', r"connections\[2\]: unknown key 'guage'; did you mean 'gauge'"),
        ('15T"', '15T"\npitch = -90', r"connections\[2\]: pitch must be a number from"),
        ('15T"', '15T"\npitch = []', "pitch is empty"),
        ("406x178x60", "406x178x61", "beams: sections: unknown section .* 'UB 406x178x60'"),
        ("[254, 406]", "[900, 950]", "no section is from 900 to 950"),
        ('["S275", "S355"]', "[]", "columns.grades: is empty"),
        ('"UC"', '"UKK"', "unknown catalogue"),
        ('"UC"', '"none.csv"', "none.csv: no such file"),
        ("format = 1", "format = 2", "reads format 1, not 2"),
        ('"uk"', "uk", "not valid TOML.*line 4"),
        ('"uk"', '"uk"\ngamma_M0 = 0.9', "gamma_M0 must be a number from 1"),
        (
            '15T"',
            f'15T"\ngauge = {list(range(90, 300))}\npitch = {list(range(90, 300))}',
            "connections is over the limit",
        ),
    ],
)
def test_a_mistake_stops_the_build_before_anything_is_written(tmp_path, old, new, message):
    assert old in SMALL_BOOK
    with pytest.raises(tablegen.InputError, match=f"bad.toml: .*{message}"):
        tablegen.build(write(tmp_path / "bad.toml", SMALL_BOOK.replace(old, new)), tmp_path / "output")
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_encodings_and_line_ends(config, tmp_path, encoding):
    saved = write(tmp_path / "saved.toml", ("# Café\n" + SMALL_BOOK).replace("\n", "\r\n"), encoding)
    pd.testing.assert_frame_equal(tablegen.sweep(saved), tablegen.sweep(config))
    assert load_plan(saved).fingerprint == load_plan(config).fingerprint


def test_lists_multiply_out_and_fit_plate_narrows(tmp_path):
    text = """method = "bs5950"
beams = { catalogue = "UB", grade = "S275", depth = [533, 533], fit_plate = true }
columns = { sections = "254x254x107", grades = "S275" }
[[connections]]
type = ["flush", "extended"]
tension_rows = [2, 3]
bolt = "M20"
plate_width = [200, 250]
plate_thickness = 12
"""
    beams = tablegen.sweep(write(tmp_path / "book.toml", text)).groupby("connection", observed=True).beam.nunique()
    assert len(beams) == 8 and (beams["EEP,3RM20,200W12T"], beams["FEP,2RM20,250W12T"]) == (3, 9)


@pytest.mark.parametrize(
    ("count", "run", "message"), [(60, tablegen.build, "tablegen sweep"), (1100, tablegen.sweep, "joints")]
)
def test_a_job_past_a_limit_is_refused_with_a_way_to_narrow_it(tmp_path, count, run, message):
    lines = [line for line in SMALL_BOOK.splitlines() if not line.startswith("sections")]
    text = "\n".join(lines) + f"\npitch = {[90 + step / 2 for step in range(count)]}"
    with pytest.raises(tablegen.InputError, match=f"over the limit.*{'narrow' if count > 60 else message}"):
        run(write(tmp_path / "huge.toml", text))
