import json
import re
import subprocess
import sys

import pandas as pd
import pytest
from helpers import command, joint, write
from pypdf import PdfReader

import tablegen
from tablegen.cli.commands import commands
from tablegen.parts.designation import GEOMETRY_KEYS

CHECK = ("check", "EEP,3RM20,200W12T", "--beam", "UB 457x191x67", "--column", "UC 254x254x107")


@pytest.mark.parametrize("name", commands.commands)
def test_help(name, capsys):
    assert command(name, "--help") == 0
    assert f"tablegen {name}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("extra", "status"),
    [
        ((), 0),
        (("--moment", 100), 0),
        (("--moment", 900), 1),
        (("--gauge", 20), 2),
        (("--nonsense",), 2),
        (("-o", "x.doc"), 2),
    ],
)
def test_exit_status_of_check(extra, status):
    assert command(*CHECK, *extra) == status


def test_check_as_json_with_a_beam_line_and_curves(tmp_path, capsys):
    options = (
        "--method",
        "bs5950",
        "--gauge",
        100,
        "--span",
        8,
        "--udl",
        50,
        "--curve",
        tmp_path / "curve.csv",
        "--json",
    )
    assert command(*CHECK, *options) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["moment_kNm"] == joint(method="bs5950", gauge=100).moment_kNm
    assert answer["beam_line"]["load_ratio"] > 1
    assert pd.read_csv(tmp_path / "curve.csv").en1993_moment_kNm.max() == pytest.approx(answer["moment_kNm"], abs=0.001)


def test_init_writes_a_config_that_works_and_never_overwrites(tmp_path):
    assert [command("init", tmp_path / "mine.toml") for _ in range(2)] == [0, 2]
    assert tablegen.sweep(tmp_path / "mine.toml").connection.nunique() == 4
    text = (tmp_path / "mine.toml").read_text()
    uncommented = re.sub(r"(?m)^# (?=\[|\w+ = )", "", text)
    assert tablegen.sweep(write(tmp_path / "all.toml", uncommented)).moment_kNm.notna().any()


@pytest.mark.parametrize(("suffix", "read"), [("parquet", pd.read_parquet), ("csv", pd.read_csv)])
def test_a_sweep_written_in_parts(config, tmp_path, monkeypatch, suffix, read):
    monkeypatch.setattr("tablegen.publish.figures_file._JOINTS_AT_ONCE", 1)
    assert command("sweep", config, "-o", tmp_path / f"all.{suffix}") == 0
    found, expected = read(tmp_path / f"all.{suffix}"), tablegen.sweep(config)
    assert list(found.columns) == list(expected.columns) and list(found.beam) == list(expected.beam)
    assert list(found.F3_kN) == pytest.approx(list(expected.F3_kN), abs=0.1, nan_ok=True)


@pytest.mark.parametrize(
    ("example", "keys"),
    [
        ("moment-rotation", ["design_rotation_mrad"]),
        ("braced", ["beam", "connection", "pinned_beam"]),
        ("predesign", ["beam", "column"]),
        ("wind-moment", ["mass_kg", "sway_mm", "sway_limit_mm"]),
        ("seismic", ["face_moment_kNm", "bolt", "plate_thickness_mm"]),
    ],
)
def test_each_example_design_writes_its_report(tmp_path, capsys, example, keys):
    assert command("design", example, "-o", tmp_path, "--json") == 0
    answer, folder = json.loads(capsys.readouterr().out), tmp_path / example
    assert all(answer[key] for key in keys)
    summary = pd.read_excel(folder / f"{example}.xlsx").set_index("item").value
    assert [summary[key] for key in keys] == pytest.approx([answer[key] for key in keys])
    assert "qualified engineer" in PdfReader(folder / f"{example}.pdf").pages[-1].extract_text()
    assert "<svg" in (folder / "index.html").read_text(encoding="utf-8")
    assert (folder / "cutting" / "P1.dxf").exists() == (example == "seismic")


def test_a_folder_for_no_report_is_not_passed_over_in_silence(tmp_path, capsys):
    assert command("design", "predesign", "--no-report", "-o", tmp_path / "unused") == 0
    assert "--output is not used" in capsys.readouterr().out and not (tmp_path / "unused").exists()


def test_check_loads_no_slow_library():
    script = "import sys, tablegen.cli, tablegen.joint.checked; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "pydantic", "weasyprint", "openpyxl", "jinja2"} & set(loaded)


def test_every_connection_key_is_an_option_with_its_default(capsys):
    command("check", "--help")
    text = " ".join(capsys.readouterr().out.split())
    assert all(f"--{name.replace('_', '-')} " in text for name in GEOMETRY_KEYS) and "Gauge, mm [90]." in text


def test_what_has_no_effect_is_pointed_out_and_what_is_written_is_named(tmp_path, capsys):
    joint = ["check", "FEP,2RM20,200W12T", "457x191x67", "254x254x107"]
    assert command(*joint, "--extension-row", 60, "--stiffener-weld", 12, "--web-grade", "S355", "--job", "Mill") == 0
    warnings = [line.split()[1] for line in capsys.readouterr().out.splitlines() if line.startswith("warning")]
    assert warnings == ["extension_row", "stiffener_weld", "web_grade", "--job"]
    assert command(*joint, "--job", "Mill", "-o", tmp_path / "sheet.html") == 0
    said = capsys.readouterr().out
    assert "warning" not in said and f"Wrote {tmp_path / 'sheet.html'}" in said


def test_an_answer_passes_check_with_the_options_printed(capsys):
    joint = ["--beam", "IPE 400", "--column", "HEB 260", "--moment", 250, "--shear", 150]
    assert command("select", "ipe-en1993", "--search", *joint, "--json") == 0
    answer = json.loads(capsys.readouterr().out)
    best = answer["connections"][0]
    assert command("check", best["full_name"], *joint, *answer["check_options"].split(), "--json") == 0
    assert json.loads(capsys.readouterr().out)["utilisation"] == pytest.approx(best["utilisation"], abs=0.001)


def test_a_build_says_which_formats_it_took_away(config, tmp_path, capsys):
    assert [command("build", config, "-o", tmp_path, "--formats", own) for own in ("xlsx,csv", "csv")] == [0, 0]
    assert capsys.readouterr().out.count("small no longer has its xlsx") == 1
