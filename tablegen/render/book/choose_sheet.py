"""The workbook's chooser: from a beam, a column and a load to the lightest connections, by plain formulas."""

from functools import partial

import pandas as pd
from openpyxl.utils import get_column_letter

from ...methods.sharp_end import LEAST_MEAN_SHEAR
from ...tables.plan import NO_COLUMN
from ..formats.document import Book
from ..formats.words import wording
from ..formats.xlsx import Formula, Spreadsheet
from .lookup_sheet import column_range, drop_down, next_match

CHOOSE = "Choose"
_KEYS = ("beam", "column", "column_grade", "configuration")
_SHOWN = 3
_FIRST_INPUT, _MOMENT, _SHEAR, _STATUS, _FIRST_RESULT = 4, "$B$8", "$B$9", 11, 12
_HEIGHTS = (32, 15, 15, 15, 15, 28, 15, 28, 15, 150, 70, 42)
# The hidden working: F the key as sought, G where it was found; then for each candidate, H its plate and I a count.
_START = f"$G${_FIRST_INPUT + len(_KEYS)}"


def with_pointers(flat: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Each choice gains the row of its plate, and of its strengthening, so that no formula need search for them."""
    if "Choices" not in flat:
        return flat
    choices = flat["Choices"]

    def rows_in(name: str, keys: pd.DataFrame) -> pd.Series:
        numbered = flat[name][list(keys)].assign(row=range(1, len(flat[name]) + 1))
        return keys.merge(numbered, how="left")["row"].fillna(0).astype(int)

    strengthened = choices["strengthening"].map(lambda scheme: "yes" if scheme else "no")
    pointers = {"plate_row": rows_in("Plates", choices[["beam", "connection"]].assign(strengthened=strengthened))}
    if "Strengthening" in flat:
        pointers["strengthening_row"] = rows_in("Strengthening", choices[["strengthening", "column", "column_grade"]])
    return flat | {"Choices": choices.assign(**pointers)}


class _Formulas:
    def __init__(self, flat: dict[str, pd.DataFrame]) -> None:
        self.flat, self.count = flat, len(flat["Choices"])
        self.choices, self.plates = (partial(column_range, name, flat[name]) for name in ("Choices", "Plates"))
        self.longest = int(flat["Choices"].groupby(list(_KEYS), sort=False, observed=True).size().max())

    def same_keys(self, row: str) -> str:
        return ",".join(
            f"INDEX({self.choices(key)},{row})=$F${_FIRST_INPUT + index}" for index, key in enumerate(_KEYS)
        )

    def plate(self, name: str, row: str) -> str:
        return f"INDEX({self.plates(name)},{row})"

    def sought(self, index: int) -> Formula:
        """A splice has no column, whatever those cells hold."""
        cell, sides = f"B{_FIRST_INPUT + index}", f"B{_FIRST_INPUT + 3}"
        return Formula(
            f'=IF(OR({sides}="splice",{sides}="apex"),"{NO_COLUMN}",{cell}&"")' if index in (1, 2) else f'={cell}&""'
        )

    def candidate(self, number: int) -> tuple[Formula, Formula]:
        """For the so-manyth choice at this place: its plate's row, and how many so far work."""
        row, plate = f"{_START}+{number - 1}", f"H{number}"
        own = f"=IFERROR(IF(AND({_START}>0,{self.same_keys(row)}),INDEX({self.choices('plate_row')},{row}),0),0)"
        relief = f"{_SHEAR}*{self.plate('haunch_relief_m', plate)}"
        holds = (
            f"{_MOMENT}+{_SHEAR}*{self.plate('moment_per_shear_m', plate)}<=INDEX({self.choices('moment_kNm')},{row})",
            f"{_SHEAR}<=INDEX({self.choices('shear_kN')},{row})",
            f"MAX({_MOMENT}-{relief},{relief}/{LEAST_MEAN_SHEAR}-{_MOMENT})<={self.plate('beam_moment_kNm', plate)}",
        )
        before = f"I{number - 1}+" if number > 1 else ""
        return Formula(own), Formula(f"={before}IF(AND($G${_STATUS}=0,{plate}>0),IF(AND({','.join(holds)}),1,0),0)")

    def trouble(self) -> Formula:
        """1 for a load that is not a number, 2 for a pair that is absent, 3 for high shear."""
        numbers = f"IF(AND(ISNUMBER({_MOMENT}),ISNUMBER({_SHEAR})),MIN({_MOMENT},{_SHEAR})<0,TRUE)"
        return Formula(f"=IF({numbers},1,IF({_START}=0,2,IF({_SHEAR}>{self.plate('beam_shear_kN', '$H$1')}/2,3,0)))")

    def results(self, rank: int) -> list[Formula]:
        place = f"MATCH({rank},$I$1:$I${self.longest},0)"
        row, plate = f"{_START}+{place}-1", f"INDEX($H$1:$H${self.longest},{place})"
        tags = fittings = '""'
        if "Strengthening" in self.flat:
            scheme, schemes = (
                f"INDEX({self.choices('strengthening_row')},{row})",
                partial(column_range, "Strengthening", self.flat["Strengthening"]),
            )
            tags, fittings = (
                f'IF({scheme}=0,""," "&INDEX({schemes("name")},{scheme}))',
                f'IF({scheme}=0,"nothing",INDEX({schemes("fittings")},{scheme}))',
            )
        values = [
            f"INDEX({self.choices('connection')},{row})&{tags}",
            *(f"INDEX({self.choices(name)},{row})" for name in ("moment_kNm", "shear_kN")),
            *(
                self.plate(name, plate)
                for name in ("plate_size", "bolts", "holes_from_top", "beam_below_top_mm", "welds", "mass_kg")
            ),
            fittings,
            f"{self.plate('full_name', plate)}&{tags}",
            f'INDEX({self.choices("note")},{row})&""',
        ]
        return [Formula(f'=IF($I${self.longest}<{rank},"",{value})') for value in values]


def add_choose(workbook: Spreadsheet, book: Book, flat: dict[str, pd.DataFrame]) -> None:
    words, titles, formulas = wording()["choose"], wording()["lookup"]["inputs"], _Formulas(flat)
    first = flat["Choices"].iloc[len(flat["Choices"]) // 2]
    cells: dict[tuple[int, int], tuple] = {
        (1, 1): (words["title"], "title"),
        (2, 1): (f"{book.imprint.method}. {book.imprint.steel}.",),
        (3, 1): (words["help"],),
    }
    sheet = workbook.sheet(CHOOSE, [30, *[38] * _SHOWN, *[9] * 5], book.imprint.edition, landscape=True)
    for index, key in enumerate(_KEYS):
        row = _FIRST_INPUT + index
        found = next_match(f"F{row}", formulas.choices(key), f"G{row - 1}" if index else "1", formulas.count)
        cells |= {
            (row, 1): (titles[key], "bold"),
            (row, 2): (first[key], "input", "@"),
            (row, 6): (formulas.sought(index),),
            (row, 7): (found,),
        }
        drop_down(sheet, book, key, f"B{row}")
    last = f"G{_FIRST_INPUT + len(_KEYS) - 1}"
    cells[_FIRST_INPUT + len(_KEYS), 7] = (Formula(f"=IFERROR(IF(AND({formulas.same_keys(last)}),{last},0),0)"),)
    for row, key, example in ((8, "moment", first["moment_kNm"] // 2), (9, "shear", first["shear_kN"] // 5)):
        cells |= {(row, 1): (words[key], "bold"), (row, 2): (float(example), "input")}
    texts = ",".join(f'"{words[key]}"' for key in ("ask", "absent", "high"))
    status = (
        f'=IF(G{_STATUS}>0,CHOOSE(G{_STATUS},{texts}),IF(I{formulas.longest}=0,"{words["none"]}","{words["found"]}"))'
    )
    cells |= {(_STATUS, 1): (Formula(status), "caption"), (_STATUS, 7): (formulas.trouble(),)}
    for number in range(1, formulas.longest + 1):
        cells[number, 8], cells[number, 9] = ((formula,) for formula in formulas.candidate(number))
    for rank in range(1, _SHOWN + 1):
        for row, formula in enumerate(formulas.results(rank), _FIRST_RESULT):
            cells[row, 1 + rank] = (formula, "result" if row == _FIRST_RESULT else "detail")
    for row, (title, height) in enumerate(zip(words["results"], _HEIGHTS, strict=True), _FIRST_RESULT):
        cells[row, 1], sheet.row_dimensions[row].height = (title, "detail"), height
    foot = _FIRST_RESULT + len(_HEIGHTS)
    cells[foot, 1], sheet.row_dimensions[foot].height = (book.assumptions, "paragraph"), 44
    sheet.merged_cells.add(f"A{foot}:D{foot}")
    sheet.sheet_view.showGridLines, sheet.print_area = False, f"A1:D{foot}"
    for column in range(6, 10):
        sheet.column_dimensions[get_column_letter(column)].hidden = True
    for row in range(1, max(foot, formulas.longest) + 1):
        sheet.append([workbook.cell(sheet, *cells.get((row, column), (None,))) for column in range(1, 10)])
