import numpy as np
import pytest
from helpers import write

from tablegen.resources import CONFIGS
from tablegen.rounding import round_down
from tablegen.tables.config import load_plan
from tablegen.tables.example import worked_example
from tablegen.tables.frames import frames_of

BOOKS = sorted(path.stem for path in CONFIGS.glob("*.toml") if "kind =" not in path.read_text())


@pytest.fixture(scope="module", params=BOOKS)
def frames(request):
    return frames_of(load_plan(request.param))


def no_column(entry, keys):
    """A splice is read from its beam side alone, as if from a column side of ticks."""
    parts = ["compression", *(f"F{row + 1}" for row in range(entry.connection.tension_rows))]
    ticks = {f"{part}_ok": "yes" for part in parts} | {f"{part}_kN": np.inf for part in [*parts, "panel_shear"]}
    return keys.reset_index(drop=True).assign(**ticks, shear_factor=1, reverse_factor=1)


def test_nothing_read_from_the_two_sides_exceeds_the_exact_figure(frames):
    """Every joint of every shipped book, by the rule on the page "How to use the tables"."""
    for entry in frames.plan.entries:
        exact = frames.joints.query("connection == @entry.label and moment_kNm.notna()")
        keys = exact[["connection", "beam", "column", "column_grade", "configuration"]].astype(str)
        beam = keys.merge(frames.beam_side, how="left")
        column = keys.merge(frames.column_side, how="left") if entry.columns else no_column(entry, keys)
        left = np.where(column.compression_ok == "yes", np.inf, round_down(column.compression_kN))
        beta = keys.configuration.map({item.name: item.beta for item in entry.configurations}).to_numpy(float)
        with np.errstate(divide="ignore"):
            left = np.minimum(left, np.where(beta > 0, round_down(column.panel_shear_kN) / beta, np.inf))
        levels, moment = entry.connection.levels, 0
        for row, level in enumerate(levels, 1):
            allowed = np.where(column[f"F{row}_ok"] == "yes", np.inf, round_down(column[f"F{row}_kN"]))
            force = np.minimum(np.minimum(round_down(beam[f"F{row}_kN"].to_numpy()), allowed), left)
            left = left - force
            moment += force * (round_down(beam.dimension_A_mm.to_numpy()) + levels[-1] - level) / 1e3
        assert (moment <= exact.moment_kNm.to_numpy() + 1e-6).all()
        assert np.median(moment / exact.moment_kNm) > 0.95, "safe, but too low to be of use"
        for name, factor in (("shear_kN", "shear_factor"), ("reverse_moment_kNm", "reverse_factor")):
            assert ((beam[name] * column[factor]).to_numpy() <= exact[name].to_numpy() + 1e-6).all()
        for leg in ("flange_weld_mm", "web_weld_mm", "reverse_weld_mm"):
            assert (beam[leg].to_numpy() >= exact[leg].to_numpy()).all()


def test_the_books_example_avoids_a_column_that_gives_it_a_footnote(tmp_path):
    config = """method = "en1993"
        beams = { grade = "S355", sections = ["UB 457x191x67"] }
        columns = { grades = ["S275"], sections = ["UC 203x203x46", "UC 305x305x118"] }
        connections = [{ type = "flush", tension_rows = 3, bolt = "M20", plate_width = 250, plate_thickness = 20 }]"""
    frames = frames_of(load_plan(write(tmp_path / "book.toml", config)))
    assert set(frames.joints.note) == {"", "the plate is wider than the column flange"}
    assert worked_example(frames.plan, frames.joints, frames.beam_side, frames.column_side).joint.note == ""


def test_the_books_example_is_just_under_its_exact_moment(frames):
    example = worked_example(frames.plan, frames.joints, frames.beam_side, frames.column_side)
    if all(entry.connection.framing.spliced or entry.connection.framing.haunched for entry in frames.plan.entries):
        assert example is None, "only a plain beam on a column is worked from the two sides"
    else:
        assert 0.85 < example.moment / example.joint.moment_kNm <= 1


def test_a_refused_joint_keeps_its_row_with_a_reason_and_no_figures(frames):
    refused = frames.joints[frames.joints.moment_kNm.isna()]
    assert len(frames.joints) == frames.plan.joint_count
    assert (refused.note != "").all()
    assert refused[["shear_kN", "stiffness_kNm_per_rad", "F1_kN", "governed_by"]].isna().all().all()


def test_the_p398_details_have_large_enough_welds():
    joints = frames_of(load_plan("ub-en1993")).joints
    details = joints[joints.connection.str.fullmatch(r".EP,\dRM(20,200W20T|24,250W25T)")]
    assert details.connection.nunique() == 8 and not details.note.str.contains("larger leg").any()
