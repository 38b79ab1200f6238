"""What each release offered and saved still works. The files in its folder were made by it, and are never remade."""

import json
import pickle
import zipfile

import pandas as pd
import pytest
from helpers import command, write
from interface import RELEASE, interface, types

import tablegen
from tablegen.publish.book_job import prepare

RELEASES = ("1.0.0", "1.1.0", "1.2.0")


def test_every_released_name_is_still_there(tmp_path):
    now = interface(tmp_path)
    for version in RELEASES:
        released = json.loads((RELEASE.with_name(version) / "interface.json").read_text())
        lost = {part: sorted(set(names) - set(now[part])) for part, names in released.items()}
        assert {part: names for part, names in lost.items() if names} == {}, version


# Where 1.1.0 broke the promise of 1.0.0.
BROKEN = {"Quantity: str", "rows[].Quantity: str", "Schedule[].Quantity: str"}


def test_every_released_value_has_the_type_that_it_had(tmp_path):
    now = types(tmp_path)
    for version in RELEASES:
        for part, released in json.loads((RELEASE.with_name(version) / "types.json").read_text()).items():
            places = {entry.rpartition(": ")[0] for entry in set(released) - BROKEN}
            assert {entry for entry in now[part] if entry.rpartition(": ")[0] in places} == set(released) - BROKEN


def test_users_numbers_stay_numbers_and_their_marks_stay_text(tmp_path):
    assert tablegen.select("ub-en1993", RELEASE / "schedule.csv").Quantity.sum() == 38
    headings = "Mark,Level,Case,Drawing no,Beam,Column,Hogging moment (kNm),Shear (kN),Qty,Span,Column top"
    job = write(tmp_path / "job.csv", f"{headings}\n007,1,2,101,457x191x67,254x254x107,50,60,4,7.5,90\n")
    row = tablegen.select("ub-en1993", job).iloc[0].tolist()
    assert row[:4] == ["007", "1", "2", "101"] and row[6:11] == [50, 60, 4, 7.5, 90]


@pytest.mark.parametrize("name", ["ipe-en1993", "ipe-seismic", "starter", "twp-bs5950", "ub-bs5950", "ub-en1993"])
def test_its_configs_open(name):
    assert prepare(RELEASE / "configs" / f"{name}.toml").pages > 0


@pytest.mark.parametrize(
    "config", sorted(RELEASE.parent.glob("1.[1-9].0/configs/*.toml")), ids=lambda path: f"{path.parts[-3]}-{path.stem}"
)
def test_the_configs_of_later_releases_open(config):
    assert prepare(config).pages > 0


def test_a_joint_can_still_be_sent_to_another_process():
    joint = tablegen.check("EEP,3RM20,200W12T", "457x191x67", "254x254x107", moment=100)
    assert pickle.loads(pickle.dumps(joint)).as_dict() == joint.as_dict()


def test_its_schedule_is_answered():
    assert list(tablegen.select(RELEASE / "configs" / "ub-en1993.toml", RELEASE / "schedule.csv").verdict) == ["OK"] * 7


def test_its_book_can_be_compared_and_rebuilt_over(tmp_path):
    """The archive lacks only the fonts, which would be most of its size."""
    old, live = tmp_path / "old", tmp_path / "output" / "small"
    for folder in (old, live):
        zipfile.ZipFile(RELEASE / "small.zip").extractall(folder)
    write(live / "notes.txt", "mine")
    assert command("build", RELEASE / "small.toml", "-o", live.parent, "--if-changed") == 0
    manifest = json.loads((live / "manifest.json").read_text())
    found = {path.relative_to(live).as_posix() for path in live.rglob("*") if path.is_file()}
    assert found == {*manifest["files"], "manifest.json", "notes.txt"}
    assert command("diff", old, live, "-o", tmp_path / "diff.csv") in (0, 1)
    changes = pd.read_csv(tmp_path / "diff.csv")
    assert "removed" not in set(changes.change)
    assert not changes.query("table == 'joints' and quantity == 'moment_kNm' and item.str.startswith('FEP')").size


def test_a_blank_does_not_turn_a_column_of_numbers_into_text(tmp_path):
    rows = [f"457x191x67,254x254x107,50,60,{quantity}" for quantity in (4, "")]
    job = write(tmp_path / "job.csv", "\n".join(["Beam,Column,Hogging moment,Shear,Quantity", *rows]))
    assert tablegen.select("ub-en1993", job).Quantity.sum() == 4


def test_the_web_plate_of_1_2_0_still_runs(capsys):
    assert command("design", RELEASE.with_name("1.2.0") / "web-plate.toml", "--no-report", "--json") == 0
    assert {"moment_kNm", "load_ratio", "beam_line", "curve_ends_mrad"} <= json.loads(capsys.readouterr().out).keys()
