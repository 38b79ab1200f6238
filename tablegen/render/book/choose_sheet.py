"""The workbook's Choose sheet: from members and a load to the lightest connections, by plain formulas."""

from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd
from openpyxl.worksheet._write_only import WriteOnlyWorksheet
from openpyxl.worksheet.datavalidation import DataValidation

from ...methods.sharp_end import LEAST_MEAN_SHEAR
from ..formats.document import Book
from ..formats.words import wording
from ..formats.xlsx import Formula, Spreadsheet
from .choose_working import CHOOSE, FIRST_INPUT, TABLE_SHEETS, WORKING, ChooseWorking, quoted, title_of

SHEETS = (CHOOSE, WORKING, *TABLE_SHEETS.values())
_SHOWN = 3  # connections
_LISTS = {"beam": "beam", "column": "column", "column_grade": "grade", "configuration": "configuration_in_words"}
_OF_PLATE = ("plate_size", "bolts", "holes_from_top", "beam_below_top_mm", "welds")
_HEIGHTS = (46, 15, 28, 15, 15, 28, 15, 28, 15, 130, 70, 42, 15)  # of the rows of results, in points
_TALL = 120


class _Example:
    """The worked answer that is saved in the sheet, for readers that do not calculate."""

    def __init__(self, working: ChooseWorking) -> None:
        self.working, self.lists = working, working.tables["lists"]
        offers = working.tables["example"]
        self.beam, answers, self.configuration, self.grade = np.unravel_index(offers["row"].iloc[0], working.shape)
        self.column = offers["column"].iloc[0]
        self.at_roof, reverse = divmod(int(answers), working.shape[1] // (1 + working.asks_roof))
        self.sagging = reverse > 0
        plates = working.tables["plates"].iloc[self.beam * working.connections + offers["entry"]]
        self.offers = offers.assign(moment=offers["moment"] / 10).join(plates.set_axis(offers.index))
        middle = self.offers.iloc[len(offers) // 3]
        self.shear = max(int(middle["shear"] // 4), 1)
        at_sharp_end = middle["sharp_end"] - self.shear * middle["haunch_run"] if middle["haunch_run"] else np.inf
        self.moment = max(int(0.9 * min(middle["moment"], at_sharp_end)), 0)

    @property
    def inputs(self) -> dict[str, object]:
        """The value of each yellow cell."""
        options = wording()["choose"]["options"]
        numbers = zip(_LISTS.items(), (self.beam, self.column, self.grade, self.configuration), strict=True)
        return {key: self.lists[name][number] for (key, name), number in numbers} | {
            "moment": self.moment,
            "shear": self.shear,
            "roof": options["roof"][self.at_roof],
            "direction": options["direction"][self.sagging],
            "compression": 0,
            "tension": 0,
        }

    @property
    def conditions(self) -> str:
        """What the answer takes for granted."""
        texts = self.lists["roof_conditions" if self.at_roof else "conditions"]
        return wording()["choose"]["holds"] + texts[self.configuration]

    @property
    def _rises(self) -> bool:
        """Whether the moment may rise along a haunch."""
        return bool(self.sagging or self.lists["is_splice"][self.configuration])

    @property
    def working_offers(self) -> list[pd.Series]:
        """The offers that carry its load."""
        offers, along = self.offers, self.shear * self.offers["haunch_run"]
        falling = np.maximum(self.moment - LEAST_MEAN_SHEAR * along, along - self.moment)
        holds = (offers["haunch_run"] == 0) | ((self.moment + along if self._rises else falling) <= offers["sharp_end"])
        return [
            row
            for _, row in offers[holds & (offers["moment"] >= self.moment) & (offers["shear"] >= self.shear)].iterrows()
        ]

    def results(self, offer: pd.Series) -> list[object]:
        """The values that the formulas of `_results` give for one offer."""
        words, lists, scheme = wording()["choose"], self.lists, offer["scheme"]
        name, in_full, added = offer["name"], offer["full_name"], offer["always_with"] or words["nothing"]
        if scheme:
            name = wording()["finder"]["with"].format(name=name, added=lists["scheme_in_words"][scheme - 1])
            in_full += f" {lists['scheme_name'][scheme - 1]}"
            columns, grades = self.working.counts[["column", "grade"]]
            added = lists["fittings"][((scheme - 1) * columns + self.column) * grades + self.grade]
        also = offer["also"]
        if self.at_roof and offer["is_cut_at_roof"]:
            in_full, also = f"{in_full} column_top=plate", words["cut_level"] + also
        figures = offer[["moment", "shear", *_OF_PLATE, "mass"]].copy()
        if along := self.shear * offer["haunch_run"]:
            by_haunch = offer["sharp_end"] + (-1 if self._rises else LEAST_MEAN_SHEAR) * along
            figures["moment"] = min(offer["moment"], int(by_haunch))
            figures["shear"] = words["this_shear_only"].format(shear=self.shear)
        return [name, *figures, added, in_full, lists["note"][offer["note"]], also]


def _results(working: ChooseWorking, rank: int) -> list[str]:
    """The formulas that describe the offer of that rank among those that work."""
    words = wording()["choose"]

    def field(name: str) -> str:
        return f"INDEX([all.{name}],MATCH({rank},[all.rank],0))"

    def of_plate(name: str) -> str:
        return f"INDEX([plates.{name}],{field('plate')})"

    scheme, (columns, grades) = field("scheme"), working.counts[["column", "grade"]]
    fittings = f"INDEX([lists.fittings],(({scheme}-1)*{columns}+[column]-1)*{grades}+[grade])"
    always = f'IF({of_plate("always_with")}="",{quoted(words["nothing"])},{of_plate("always_with")})'
    is_cut = f"AND([roof]=2,{of_plate('is_cut_at_roof')}=1)"
    tags = f'IF({scheme}=0,""," "&INDEX([lists.scheme_name],{scheme}))&IF({is_cut}," column_top=plate","")'
    values = [
        title_of(field),
        field("most"),
        f"IF({field('run')}=0,{field('shear')},{quoted(words['this_shear_only'], shear='[in.shear]')})",
        *map(of_plate, _OF_PLATE),
        field("mass"),
        f"IF({scheme}=0,{always},{fittings})",
        f"{of_plate('full_name')}&{tags}",
        f'INDEX([lists.note],{field("note")}+1)&""',
        f'IF({is_cut},{quoted(words["cut_level"])},"")&{of_plate("also")}',
    ]
    return [working.resolved(f'IF(MAX([all.rank])<{rank},"",{value})') for value in values]


def _add_drop_downs(sheet: WriteOnlyWorksheet, working: ChooseWorking) -> None:
    options = wording()["choose"]["options"]
    for row, key in enumerate(working.inputs, FIRST_INPUT):
        if key in _LISTS or key in options:
            source = working.list_range(_LISTS[key]) if key in _LISTS else f'"{",".join(options[key])}"'
            choice = DataValidation(type="list", formula1=source, showErrorMessage=True)
            choice.add(f"B{row}")
            sheet.data_validations.append(choice)


def add_choose(workbook: Spreadsheet, book: Book) -> None:
    """Add the Choose sheet. `add_choose_tables` adds the hidden sheets that it needs."""
    words, working = wording()["choose"], ChooseWorking(book.choose)
    example = _Example(working)
    sheet = workbook.sheet(CHOOSE, [36, *[38] * _SHOWN], book.imprint.edition, landscape=True)
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.fitToHeight = 1
    sheet.append([workbook.cell(sheet, f"{words['title']}: {book.imprint.title}", "title")])

    def add(*cells: tuple[Any, str], height: float | None = None) -> None:
        rows = [
            (value, style, "@" if style == "input" and isinstance(value, str) else "General") for value, style in cells
        ]
        workbook.add_row(sheet, rows, height)

    add((f"{book.imprint.method}. {book.imprint.steel}. {book.imprint.edition}.", "text"))
    add((words["help"], "text"))
    conditions = Formula(working.resolved("[conditions]"), example.conditions), "beside"
    for number, key in enumerate(working.inputs):
        label = words["inputs"]["hogging" if key == "moment" and not working.asks_axial else key]
        add((label, "bold"), (example.inputs[key], "input"), *([] if number else [conditions]), height=17)
    _add_drop_downs(sheet, working)
    if len(working.inputs) == len(_LISTS) + 2:
        add()
    status_row = FIRST_INPUT + max(len(working.inputs), len(_LISTS) + 3)
    add((Formula(working.resolved("[status]"), words["found"]), "result"), height=48)
    sheet.merged_cells.add(f"C{FIRST_INPUT}:D{status_row - 1}")
    sheet.merged_cells.add(f"A{status_row}:D{status_row}")

    saved = [example.results(offer) for offer in example.working_offers[:_SHOWN]]
    saved += [[""] * len(_HEIGHTS)] * (_SHOWN - len(saved))
    by_rank = [list(map(Formula, _results(working, rank + 1), saved[rank])) for rank in range(_SHOWN)]
    heights = [*_HEIGHTS[:-1], _TALL if book.choose["plates"]["also"].str.len().max() else 28]
    for number, (title, height, *formulas) in enumerate(zip(words["results"], heights, *by_rank, strict=True)):
        add((title, "detail"), *((formula, "detail" if number else "result") for formula in formulas), height=height)


def add_choose_tables(workbook: Spreadsheet, book: Book) -> None:
    """Add the hidden sheets: the working, and the tables that it reads."""
    working = ChooseWorking(book.choose)
    sheet = workbook.sheet(WORKING, [16, 40])
    sheet.sheet_state = "hidden"
    sheet.append([workbook.cell(sheet, title, "head") for title in ("step", "value", "", *working.fields)])
    rows = zip_longest(working.steps.items(), range(working.most_offers))
    for row, (step, offer) in enumerate(rows, 2):
        cells: list[object] = [step[0], Formula(working.resolved(step[1])), None] if step else [None] * 3
        if offer is not None:
            cells += [Formula(working.resolved(formula, row)) for formula in working.fields.values()]
        workbook.add_row(sheet, [(cell, "text", "General") for cell in cells])
    for key, name in TABLE_SHEETS.items():
        workbook.flat_sheet(name, book.choose[key]).sheet_state = "hidden"
