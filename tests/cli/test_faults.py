"""What can befall a run. None of it gives a traceback, or status 1, which means that a joint fails."""

import errno
import os
import signal
import subprocess
import sys

import pytest
from helpers import SMALL_BOOK, command, contents, write

import tablegen
from tablegen.publish import files
from tablegen.render.formats import pdf

JOINT = ["check", "EEP,3RM20,200W12T", "UB 457x191x67", "UC 254x254x107"]
TABLEGEN = [sys.executable, "-m", "tablegen"]
posix = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals and pipes")


@pytest.fixture
def no_pango(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    pdf.weasyprint.cache_clear()
    yield
    pdf.weasyprint.cache_clear()


def test_without_pango_all_else_is_written(no_pango, config, tmp_path, capsys):
    assert command("build", config, "-o", tmp_path / "out") == 3
    assert command(*JOINT, "--cut", tmp_path / "cut", "--mark", "J1") == 3
    assert command("design", "predesign", "-o", tmp_path / "out") == 3
    assert capsys.readouterr().err.count("import of weasyprint halted") == 3
    written = {path.name for path in tmp_path.rglob("*")}
    assert written >= {"small.xlsx", "joints.csv", "index.html", "J1.dxf", "J1.nc1", "predesign.xlsx"}
    assert not list(tmp_path.rglob("*.pdf"))


def test_formats(config, tmp_path):
    assert command("build", config, "-o", tmp_path, "--formats", "csv") == 0
    assert {path.suffix for path in (tmp_path / "small").iterdir()} == {".csv", ".json"}
    assert command("build", config, "-o", tmp_path, "--formats", "docx") == 2


def test_marks_never_share_a_file(no_pango, config, tmp_path):
    rows = [
        "Mark,Beam,Column,Hogging moment,Shear",
        "Б1,457x191x67,305x305x137,100,50",
        "П1,406x178x60,305x305x137,90,50",
    ]
    for row in rows[1:]:
        mark, beam, *_ = row.split(",")
        command("check", "EEP,3RM20,200W12T", beam, "305x305x137", "--mark", mark, "--cut", tmp_path / "cut")
    cut = list((tmp_path / "cut").glob("*.nc1"))
    assert len({path.read_text().splitlines()[4] for path in cut}) == len(cut) == 2


@pytest.mark.parametrize(
    "arguments", [[*JOINT, "-o", "sheet.html"], [*JOINT, "--cut", "cut"], ["design", "predesign"]], ids=lambda a: a[-2]
)
def test_a_full_disk(arguments, tmp_path, monkeypatch, capsys):
    def full(*_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(files.os, "fsync", full)
    assert command(*arguments) == 3
    assert "the disk is full" in capsys.readouterr().err


@pytest.mark.parametrize("options", [["-o", "x" * 300 + ".html"], ["--job", "bad\udcff", "-o", "sheet.html"]])
def test_bad_names_are_bad_input(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command(*JOINT, *options) == 2
    assert not list(tmp_path.iterdir())


@posix
def test_a_closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*TABLEGEN, *JOINT], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert (done.returncode, "Traceback" in done.stderr) == (3, False)


def test_a_build_from_inside_the_book_changes_nothing(config, tmp_path, monkeypatch):
    folder = tablegen.build(config, tmp_path / "out", "csv")
    before = contents(folder)
    write(config, SMALL_BOOK.replace("S355", "S235", 1))
    monkeypatch.chdir(folder)
    assert command("build", config, "-o", "..", "--formats", "csv") in (2, 3)
    assert contents(folder) == before


@posix
def test_two_quick_interrupts_stop_a_build(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    options = {"stderr": subprocess.PIPE, "text": True, "env": os.environ | {"TMPDIR": str(temporary)}}
    build = subprocess.Popen([*TABLEGEN, "build", "twp-bs5950", "-o", tmp_path], start_new_session=True, **options)
    while build.poll() is None and not any(tmp_path.rglob("*.html")):
        with pytest.raises(subprocess.TimeoutExpired):
            build.wait(0.1)
    for _ in range(2):
        os.killpg(build.pid, signal.SIGINT)
    said = build.communicate()[1]
    assert (build.returncode, said) == (130, "Stopped. Nothing was left half-written.\n")
    assert not any(tmp_path.rglob("*.html"))
    assert not list(temporary.iterdir())


def test_a_read_only_book_is_left_as_it_is_and_blocks_nothing(config, tmp_path, capsys):
    folder = tablegen.build(config, tmp_path / "out", "csv")
    before, arguments = contents(folder), ("build", config, "-o", folder.parent, "--formats", "csv")
    write(config, SMALL_BOOK.replace("S355", "S235", 1))
    folder.chmod(0o555)
    status = command(*arguments)
    folder.chmod(0o755)
    if os.name == "posix":
        assert (status, contents(folder)) == (3, before) and "read-only" in capsys.readouterr().err
    assert command(*arguments) == 0
    assert contents(folder) != before and not any(path.is_dir() for path in folder.parent.glob(".*"))


def test_the_draft_of_a_killed_sweep_is_cleared_by_the_next(config, tmp_path):
    (folder := tmp_path / "out").mkdir()
    for name in (".joints.csv.draft", ".joints.csv.1234.draft"):
        write(folder / name, "half a table")
    assert command("sweep", config, "-o", folder / "joints.csv") == 0
    assert [path.name for path in folder.iterdir()] == ["joints.csv"]


def test_too_many_joints_are_refused_before_they_are_listed(tmp_path, monkeypatch):
    beams = ", ".join(f'"I {400 + depth / 10}x180x9x14"' for depth in range(5000))
    plates = f"plate_width = {list(range(200, 400))}\nplate_thickness = {list(range(10, 110))}"
    text = SMALL_BOOK.partition("[[connections]]")[0].replace('"254x102x22"', beams)
    config = write(tmp_path / "vast.toml", f'{text}[[connections]]\nname = "FEP,2RM20,200W12T"\n{plates}\n')
    monkeypatch.setattr("tablegen.tables.config._add_block", lambda *_: pytest.fail("they were listed"))
    with pytest.raises(tablegen.InputError, match="joints"):
        tablegen.sweep(config)


def test_text_that_the_fonts_lack_is_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="钢"):
        tablegen.build(write(tmp_path / "book.toml", SMALL_BOOK.replace("Test book", "钢结构")), tmp_path, "csv")


def test_a_sweep_marks_its_encoding_as_the_book_does(tmp_path):
    text = SMALL_BOOK.replace('"254x102x22"', '"Träger = I 250x100x6x8"')
    assert command("sweep", write(tmp_path / "book.toml", text), "-o", tmp_path / "joints.csv") == 0
    assert (tmp_path / "joints.csv").read_bytes().startswith(b"\xef\xbb\xbfconnection")
