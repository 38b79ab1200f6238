"""A folder of cutting files holds whole sets, and agrees with the workbook, whatever happens to the run."""

import errno
import itertools
import json
import os

import pytest
from helpers import command, contents, write

from tablegen.publish import cutting_files
from tablegen.publish.cutting_files import CUTTING_MANIFEST, write_cutting_files
from tablegen.render.formats.heading import JobHeading

HEADINGS = "Mark,Beam,Column,Hogging moment (kNm),Shear (kN)\n"
JOINT = ("UB 457x191x67", "UC 254x254x107")
USERS = {"plates/notes.txt": b"mine", "plates/sent/P1.nc1": b"also mine"}


def visible(folder):
    return {name: data for name, data in contents(folder).items() if not name.rpartition("/")[2].startswith(".")}


@pytest.fixture(params=["exchanged", "in place"])
def cut(request, tmp_path, monkeypatch):
    """Writes those parts, and a workbook, with that text in every file."""
    if request.param == "in place":
        monkeypatch.setattr(cutting_files, "can_be_exchanged", lambda _: False)

    def run(text, parts, workbook="job.xlsx"):
        files = {f"{part}.{suffix}": text for part in parts for suffix in ("dxf", "nc1", "pdf")}
        monkeypatch.setattr(cutting_files, "_draw", lambda *_: files)
        write_cutting_files(tmp_path / "plates", [], JobHeading(), {tmp_path / workbook: text})
        return {f"plates/{name}": text for name in files} | {workbook: text} | USERS

    for name, data in USERS.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    return run


@pytest.mark.parametrize("workbook", ["job.xlsx", "plates/job.xlsx"])
@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()], ids=["full", "Ctrl-C"])
def test_stopped_at_any_step_it_is_all_old_or_all_new(cut, tmp_path, monkeypatch, error, workbook):
    new = cut(b"new", ["P1", "F1"], workbook)
    old = cut(b"old", ["P1", "P2"], workbook)
    for step in itertools.count():
        calls = itertools.count()

        def failing(real, calls=calls, step=step):
            def call(*arguments):
                if next(calls) == step and not str(arguments[0]).endswith(".draft"):
                    raise error
                return real(*arguments)

            return call

        with monkeypatch.context() as patch:
            for name in ("fsync", "replace"):
                patch.setattr(os, name, failing(getattr(os, name)))
            try:
                cut(b"new", ["P1", "F1"], workbook)
            except (Exception, KeyboardInterrupt):
                assert visible(tmp_path) == old
            else:
                assert visible(tmp_path) == new
                if next(calls) <= step:
                    break
        assert cut(b"old", ["P1", "P2"], workbook) == visible(tmp_path)
    assert step > 8 and set(contents(tmp_path)) == {*new, f"plates/{CUTTING_MANIFEST}"}


@pytest.mark.filterwarnings("ignore:.*fork")
def test_killed_at_any_step_no_old_file_is_beside_a_new_one(cut, tmp_path):
    old = cut(b"old", ["P1", "P2"])
    for step in itertools.count():
        if not (child := os.fork()):
            calls = itertools.count()
            for name in ("fsync", "replace", "unlink", "link"):
                real = getattr(os, name)
                setattr(os, name, lambda *a, f=real, n=calls, s=step, **k: os._exit(9) if next(n) == s else f(*a, **k))
            try:
                cut(b"new", ["P1", "F1"])
            finally:
                os._exit(0)
        killed = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
        found = {name: data for name, data in visible(tmp_path).items() if not name.startswith(".")}
        assert len({data for name, data in found.items() if name not in USERS}) <= 1 and USERS.items() <= found.items()
        cut(b"old", ["P1", "P2"])
        assert visible(tmp_path) == old
        if not killed:
            break
    assert step > 15


def check(folder, connection, *options):
    return command("check", connection, *JOINT, "--cut", folder, *options)


def parts(folder):
    return sorted(path.stem for path in folder.glob("*.nc1"))


def test_a_joint_loses_its_old_stiffeners_and_says_so_while_other_joints_keep_theirs(tmp_path, capsys):
    for mark in ("A1", "B1"):
        assert check(tmp_path, "EEP,3RM20,200W12T +CS15", "--mark", mark) == 0
    assert check(tmp_path, "EEP,3RM20,200W15T", "--mark", "A1") == 0
    assert parts(tmp_path) == ["A1", "B1", "B1-F1"] and "earlier set: A1-F1" in capsys.readouterr().out
    assert check(tmp_path, "EEP,3RM20,200W12T", "--mark", "B1", "--moment", 900) == 1
    assert "still holds B1, B1-F1" in capsys.readouterr().out


def test_a_folder_cut_by_an_earlier_release_is_taken_over(config, tmp_path, monkeypatch, capsys):
    rows = [f"{mark},{beam},UC 254x254x73,50,50\n" for mark, beam in (("A", "406x178x60"), ("B", "457x191x67"))]
    monkeypatch.chdir(tmp_path)
    assert command("select", config, write(tmp_path / "job.csv", HEADINGS + "".join(rows)), "--cut", ".") == 0
    for newer in (tmp_path / CUTTING_MANIFEST, *tmp_path.glob("C*.pdf")):
        newer.unlink()
    write(tmp_path / "P7.dxf", "my own drawing")
    capsys.readouterr()
    assert command("select", config, write(tmp_path / "job.csv", HEADINGS + rows[1]), "--cut", ".", "--json") == 0
    assert parts(tmp_path) == ["P1"] and json.loads(capsys.readouterr().out)["left_over_plates"] == ["P7"]


def test_a_users_own_file_is_not_overwritten(tmp_path, capsys):
    write(tmp_path / "P1.pdf", "mine")
    assert check(tmp_path, "EEP,3RM20,200W12T") == 2
    assert contents(tmp_path) == {"P1.pdf": b"mine"} and "not made by tablegen" in capsys.readouterr().err
