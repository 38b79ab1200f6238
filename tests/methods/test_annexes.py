"""An annex is one entry of data. Nothing else goes by its name."""

from dataclasses import replace

import pytest
from helpers import SMALL_BOOK, contents, write

import tablegen
from tablegen.methods.en1993.factors import ANNEXES

JOINT = {"beam": "457x191x67", "column": "254x254x73", "moment": 260, "shear": 150}


def book_and_search(folder, annex):
    (folder / annex).mkdir()
    config = write(folder / annex / "small.toml", SMALL_BOOK.replace('"uk"', f'"{annex}"'))
    files = contents(tablegen.build(config, folder / annex, "html,csv"))
    return files, tablegen.select(config, search=True, **JOINT)


@pytest.mark.parametrize("model", ["uk", "recommended"])
def test_a_made_up_annex_has_the_figures_basis_and_stock_of_the_one_whose_flags_it_has(tmp_path, monkeypatch, model):
    monkeypatch.setitem(ANNEXES, "atlantis", replace(ANNEXES[model], name="atlantis", title="Atlantis annex"))
    (files, found), (expected_files, expected) = (book_and_search(tmp_path, annex) for annex in ("atlantis", model))
    assert files["joints.csv"] == expected_files["joints.csv"] and found.equals(expected) and len(found) > 1
    basis = " ".join(files["index.html"].decode().split())
    assert "Atlantis annex" in basis and "UK" not in basis
    for words in ("EN 10025-2", "by method 2", "is waived"):
        assert (words in basis) == (model == "uk")
