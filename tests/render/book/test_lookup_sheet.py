import openpyxl
import pandas as pd
import pytest
from helpers import recalculated


def looked_up(workbook, choices, folder):
    book = openpyxl.load_workbook(workbook)
    for row, choice in enumerate(choices, 4):
        book["Look-up"].cell(row, 2, choice).data_type = "s"
    book.save(folder / "chosen.xlsx")
    sheet = openpyxl.load_workbook(recalculated(folder / "chosen.xlsx", folder), data_only=True)["Look-up"]
    return {label: value for label, value, *_ in sheet.iter_rows(values_only=True)}


@pytest.mark.parametrize("book", ["built", "hostile"])
def test_it_finds_the_chosen_joint(request, book, tmp_path):
    folder = request.getfixturevalue(book)
    workbook = folder / f"{folder.name}.xlsx"
    assert len(openpyxl.load_workbook(workbook)["Look-up"].data_validations.dataValidation) == 5
    joint = pd.read_excel(workbook, "Joints").iloc[-3]
    found = looked_up(workbook, joint[["connection", "beam", "column", "column_grade", "configuration"]], tmp_path)
    assert (found["Moment, kNm"], found["Vertical shear, kN"]) == (joint.moment_kNm, joint.shear_kN)
    assert found["Governed by"] == joint.governed_by


@pytest.mark.parametrize(
    ("connection", "beam", "note"),
    [("FEP,1RM20,200W12T", "UB 457x191x67", "not tabulated"), ("EEP,3RM24,250W15T", "UB 254x102x22", "too shallow")],
)
def test_it_gives_no_figure_where_there_is_none(built, tmp_path, connection, beam, note):
    found = looked_up(built / "small.xlsx", [connection, beam, "UC 254x254x73", "S275", "two-sided"], tmp_path)
    assert not found["Moment, kNm"] and note in found["Note"]
