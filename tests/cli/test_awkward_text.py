"""Text that some console, shell, spreadsheet or file system cannot take as it is."""

import os
import subprocess
import sys

import openpyxl
import pytest
from helpers import SMALL_BOOK, command, write

from tablegen.parts.sections import Section
from tablegen.render.book.finder import _argument


def test_greek_letters_are_spelt_out_through_a_western_pipe():
    arguments = [sys.executable, "-m", "tablegen", "check", "EEP,3RM20,200W12T", "457x191x67", "254x254x107"]
    printed = subprocess.run(arguments, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True).stdout
    assert b"(beta = 1)" in printed and b"?" not in printed


@pytest.mark.parametrize("name", ["B“; calc; ”", "B‘x’", "B„x", "$(x)", 'B"x', "B^&x"])
def test_no_shell_can_act_on_a_name_in_the_finders_command(name):
    assert _argument(Section(name, 400, 180, 8, 13, 10)) == '"I 400x180x8x13 r10"'


@pytest.mark.parametrize("letter", ["x", "𝑥"])
def test_no_cell_holds_more_than_excel_can(config, tmp_path, letter):
    rows = f"Beam,Column,Hogging moment (kNm),Shear (kN),Remark\n457x191x67,254x254x73,50,50,{letter * 40_000}\n"
    assert command("select", config, write(tmp_path / "job.csv", rows)) == 0
    text = openpyxl.load_workbook(tmp_path / "job-connections.xlsx")["Schedule"]["E2"].value
    assert 32_000 < len(text.encode("utf-16-le")) / 2 <= 32_767 and "cut short" in text


@pytest.mark.parametrize("name", ["con", "NUL", "lpt1", "aux.v2", "book."])
def test_a_config_whose_name_windows_cannot_give_a_folder_is_refused(tmp_path, capsys, name):
    assert command("build", write(tmp_path / f"{name}.toml", SMALL_BOOK), "-o", tmp_path / "out") == 2
    assert "rename the config" in capsys.readouterr().err and not (tmp_path / "out").exists()
