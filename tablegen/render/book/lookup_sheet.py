"""The workbook's look-up: drop-downs that find a joint by INDEX and MATCH."""

from functools import partial
from itertools import zip_longest

import pandas as pd
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet.datavalidation import DataValidation

from ...joint.assumptions import STIFFNESS_CAUTION
from ..formats.document import Book
from ..formats.words import wording
from ..formats.xlsx import Formula, Spreadsheet

LOOKUP = "Look-up"
LISTS = "Lists"
_KEYS = ("connection", "beam", "column", "column_grade", "configuration")
_FIRST_INPUT = 4


def _choices(book: Book) -> list[list[str]]:
    """For each of the five keys, the values that the book has."""
    return [list(book.flat["Joints"][key].cat.remove_unused_categories().cat.categories) for key in _KEYS]


def drop_down(sheet: WriteOnlyWorksheet, book: Book, key: str, cell: str) -> None:
    """Let the cell take only the book's values of that key, from a list."""
    letter = get_column_letter(_KEYS.index(key) + 1)
    count = len(_choices(book)[_KEYS.index(key)])
    choice = DataValidation(type="list", formula1=f"{LISTS}!${letter}$2:${letter}${count + 1}", showErrorMessage=True)
    choice.add(cell)
    sheet.data_validations.append(choice)


def column_range(sheet: str, frame: pd.DataFrame, name: str) -> str:
    """The absolute reference to a named column of a flat sheet, without its heading."""
    letter = get_column_letter(frame.columns.get_loc(name) + 1)
    return f"{sheet}!${letter}$2:${letter}${len(frame) + 1}"


def literally(cell: str) -> str:
    """A cell's text as MATCH must be given it, since it would take * and ? as wildcards."""
    return f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({cell},"~","~~"),"*","~*"),"?","~?")'


def next_match(cell: str, values: str, start: str, count: int) -> Formula:
    """A formula that finds the first row from `start` on that has the cell's text."""
    return Formula(f"={start}-1+MATCH({literally(cell)},INDEX({values},{start}):INDEX({values},{count}),0)")


def add_lists(workbook: Spreadsheet, book: Book) -> None:
    """Add the sheet that holds the drop-downs' lists."""
    sheet = workbook.sheet(LISTS, [30.0] * len(_KEYS))
    sheet.append([workbook.cell(sheet, key, "head") for key in _KEYS])
    for row in zip_longest(*_choices(book)):
        sheet.append([workbook.cell(sheet, value) for value in row])


def add_lookup(workbook: Spreadsheet, book: Book) -> None:
    """Add the look-up sheet.

    The joints are sorted by the five keys in turn, so each MATCH starts where the last one stopped.
    """
    joints = book.flat["Joints"]
    words = wording()["lookup"]
    sheet = workbook.sheet(LOOKUP, [48, 46, 10], book.imprint.edition)
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["C"].hidden = True

    def add(*cells: tuple) -> None:
        sheet.append([workbook.cell(sheet, *cell) for cell in cells])

    span = partial(column_range, "Joints", joints)
    add((words["title"], "title"))
    add((f"{book.imprint.method}. {book.imprint.steel}.",))
    add((words["help"],))
    built = joints[joints["moment_kNm"].notna()]
    first = (joints if built.empty else built).iloc[0]
    for index, key in enumerate(_KEYS):
        row = _FIRST_INPUT + index
        found = next_match(f"B{row}", span(key), f"C{row - 1}" if index else "1", len(joints))
        add((words["inputs"][key], "bold"), (first[key], "input", "@"), (found,))
        drop_down(sheet, book, key, f"B{row}")
    # A beam that this connection lacks would be matched further down, in another connection's rows.
    last = _FIRST_INPUT + len(_KEYS) - 1
    same = ",".join(f"INDEX({span(key)},C{last})=B{_FIRST_INPUT + index}" for index, key in enumerate(_KEYS))
    add((None,), (None,), (Formula(f"=IFERROR(IF(AND({same}),C{last},0),0)"),))
    place = f"$C${last + 1}"
    results = [pair for pair in words["results"].items() if pair[0] in joints]
    for number, (name, title) in enumerate(results, last + 2):
        value = f"INDEX({span(name)},{place})"
        absent = words["absent"] if name == "note" else ""
        if name == "note":
            sheet.row_dimensions[number].height = 62
        add((title, "paragraph"), (Formula(f'=IF({place}=0,"{absent}",IF({value}="","",{value}))'), "result"))
    names = partial(column_range, "Connections", book.flat["Connections"])
    listed = next_match(f"B{_FIRST_INPUT}", names("connection"), "1", len(book.flat["Connections"]))
    in_full = f'=IFERROR(INDEX({names("full_name")},{listed[1:]}),"")'
    sheet.row_dimensions[last + 2 + len(results)].height = 48
    add((words["in_full"], "paragraph"), (Formula(in_full), "result"))
    for number, text in enumerate([book.assumptions, STIFFNESS_CAUTION], last + 3 + len(results)):
        sheet.row_dimensions[number].height = 58
        sheet.merged_cells.add(f"A{number}:B{number}")
        add((text, "paragraph"))
