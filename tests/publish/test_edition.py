"""A folder holds one whole edition, whatever happens to the build."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import SMALL_BOOK, command, contents, write

import tablegen
from tablegen.publish import edition, workers
from tablegen.publish.edition import new_edition
from tablegen.publish.manifest import is_current
from tablegen.render.formats import pdf

USERS = {"notes.txt": b"mine", "data/mine/deep.txt": b"also mine"}
STEPS = ("rename", "unlink", "rmdir", "link", "fsync", "mkdir")


def publish(folder, text):
    with new_edition(folder) as new:
        for name in ("book.pdf", "data/a.js", f"only-{text}/x"):
            new.add(name, text.encode())
        new.publish({})


def edition_in(folder):
    found = contents(folder)
    texts = {found.pop(name) for name in json.loads(found.pop("manifest.json"))["files"]}
    assert len(texts) == 1 and found == USERS
    return texts.pop()


@pytest.fixture
def folder(tmp_path):
    publish(tmp_path / "book", "old")
    for name, data in USERS.items():
        (tmp_path / "book" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "book" / name).write_bytes(data)
    return tmp_path / "book"


def killed_at(step, folder):
    """Publish in a child that dies, with no clean-up, before its `step`th change to the disk."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    countdown = iter(range(step, -1, -1))
    for name in STEPS:
        real = getattr(os, name)
        setattr(os, name, lambda *a, real=real, **k: real(*a, **k) if next(countdown) else os._exit(9))
    try:
        publish(folder, "new")
    finally:
        os._exit(0)


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("atomic", [True, False], ids=["exchange", "two renames"])
def test_killed_at_every_step(folder, monkeypatch, atomic):
    if not atomic:
        monkeypatch.setattr(edition, "_exchange", lambda *_: False)
    step = 0
    while killed_at(step, folder):
        if atomic or folder.exists():
            assert edition_in(folder) in (b"old", b"new")
        publish(folder, "old")
        assert edition_in(folder) == b"old"
        assert [path.name for path in folder.parent.iterdir() if path.is_dir()] == ["book"]
        step += 1
    assert step > 20 and edition_in(folder) == b"new"


@pytest.mark.parametrize(
    ("error", "raised", "message"),
    [
        (OSError(errno.ENOSPC, "No space"), tablegen.BuildError, "disk is full"),
        (PermissionError(errno.EACCES, "Denied"), tablegen.BuildError, "open in Excel"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failed_write_leaves_the_old_edition(folder, monkeypatch, error, raised, message):
    def fail(_):
        raise error

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised, match=message):
        publish(folder, "new")
    assert edition_in(folder) == b"old" and not list(folder.parent.glob(".*.draft"))


def test_a_workbook_open_in_excel(folder):
    (folder / "~$book.xlsx").touch()
    with pytest.raises(tablegen.BuildError, match=r"book.xlsx is open in Excel"):
        publish(folder, "new")


def test_a_users_file_is_never_overwritten(tmp_path, config):
    (tmp_path / "book").mkdir()
    mine = write(tmp_path / "book" / "book.pdf", "mine")
    with pytest.raises(tablegen.InputError, match="not made by tablegen"):
        publish(tmp_path / "book", "new")
    index = write(tmp_path / "index.html", "mine")
    tablegen.build(config, tmp_path)
    assert mine.read_text() == index.read_text() == "mine"


def test_a_dead_worker(monkeypatch):
    monkeypatch.setattr(workers, "cpu_count", lambda: 2)
    with pytest.raises(tablegen.BuildError, match="process died"), workers.workers() as submit:
        submit(os._exit, 1).result()


def start(config, output, **options):
    arguments = [sys.executable, "-m", "tablegen", "build", config, "-o", output]
    return subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options)


def test_two_builds_at_once_give_the_same_bytes_as_any_other(built, config, tmp_path):
    zones = [os.environ | {"TZ": zone, "PYTHONHASHSEED": seed} for zone, seed in (("UTC", "1"), ("Asia/Tokyo", "2"))]
    for process in [start(config, tmp_path / "out", env=environment) for environment in zones]:
        assert (process.communicate()[1], process.returncode) == ("", 0)
    assert contents(tmp_path / "out" / "small") == contents(built)


def test_ctrl_c(tmp_path):
    process = start(
        "twp-bs5950", tmp_path, start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while process.poll() is None and not (tmp_path / ".twp-bs5950.draft" / "joints.csv").exists():
        time.sleep(0.05)
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    assert not [path for path in tmp_path.iterdir() if path.is_dir()]


def test_only_what_changed_is_stale(tmp_path, capsys):
    catalogue = write(tmp_path / "own.csv", "name,h,b,tw,tf,r\n406x178x60,406.4,177.9,7.9,12.8,10.2")
    text = SMALL_BOOK.replace('"UB"', '"own.csv"').replace('"254x102x22", ', "").replace(', "457x191x67"', "")
    own, other = write(tmp_path / "own.toml", text), write(tmp_path / "other.toml", SMALL_BOOK)

    def rebuild():
        assert command("build", own, other, "-o", tmp_path / "out", "--if-changed") == 0
        return capsys.readouterr().out.splitlines()[-1][:21]

    assert [rebuild(), rebuild()] == ["2 built, 0 up to date", "0 built, 2 up to date"]
    before = catalogue.stat()
    write(catalogue, catalogue.read_text().replace("12.8", "12.9"))
    os.utime(catalogue, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert not is_current(own, tmp_path / "out" / "own") and is_current(other, tmp_path / "out" / "other")
    (tmp_path / "out" / "other" / "joints.csv").unlink()
    assert rebuild() == "2 built, 0 up to date"


@pytest.mark.parametrize(
    ("changed", "stale"),
    [("print.css", True), ("tstub.py", True), ("ub.csv", True), ("faella.py", False), ("ipe.csv", False)],
)
def test_a_book_depends_on_the_program_files_that_make_it(built, monkeypatch, changed, stale):
    real = Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: real(path) + b" " * (path.name == changed))
    assert is_current(built.parent.parent / "small.toml", built) != stale


def test_missing_pango_says_what_to_install_and_costs_only_the_pdf(built, config, tmp_path, monkeypatch):
    write(tmp_path / "weasyprint.py", "raise OSError('cannot load library libpango')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    pdf.weasyprint.cache_clear()
    with pytest.raises(tablegen.BuildError, match="apt install libpango"):
        tablegen.build(config, tmp_path / "output")
    assert set(contents(tmp_path / "output" / "small")) == set(contents(built)) - {"small.pdf"}
