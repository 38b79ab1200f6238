import json

from helpers import SMALL_BOOK, command, write

import tablegen


def test_a_book_equals_itself(built, capsys):
    assert command("diff", built, built) == 0
    assert "same figures" in capsys.readouterr().out


def test_reductions_come_first(built, tmp_path, capsys):
    text = SMALL_BOOK.replace('"406x178x60"', '"406x178x67"') + "gauge = 110\n"
    new = tablegen.build(write(tmp_path / "small.toml", text), tmp_path)
    assert command("diff", built, new, "--json") == 1
    found = json.loads(capsys.readouterr().out)["differences"]
    assert list(dict.fromkeys(d["change"] for d in found))[:3] == ["reduced", "removed", "changed"]
    losses = [d["percent"] for d in found if d["change"] == "reduced"]
    assert losses == sorted(losses) and losses[-1] < 0
    assert all("406x178x67" in d["item"] for d in found if d["change"] == "added")
    assert any((d["quantity"], d["old"], d["new"]) == ("gauge_mm", 90, 110) for d in found)
    assert command("diff", built, new) == 1
    assert capsys.readouterr().out.startswith("Reduced: ")


def test_a_folder_that_is_no_book(built, tmp_path, capsys):
    assert command("diff", built, tmp_path) == 2
    assert "not a built book" in capsys.readouterr().err
