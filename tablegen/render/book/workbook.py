"""The book as a workbook: an opening sheet, a look-up, a sheet for each chapter, and the flat sheets."""

import html
import math
import re
from collections.abc import Iterator
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break

from ..formats.document import Book, Chapter, Section, Table
from ..formats.names import distinct, sheet_name
from ..formats.templating import spans
from ..formats.xlsx import Spreadsheet
from ..wording import wording
from .lookup_sheet import LISTS, LOOKUP, add_lists, add_lookup
from .pagination import rows_that_fit, some_columns

_FIGURE = re.compile(r"(S \(|)(\d+)(?:\.(\d+))?([^\d/]*)")
_COLUMNS, _COLUMN_WIDTH, _ROW_HEIGHT = 20, 7.5, 14
# A landscape A4 page at full size: the characters across it, and the points down it.
_PAGE_WIDTH, _PAGE_HEIGHT = 145, 480


def _figure(text: str) -> tuple[object, str]:
    """A printed cell as a number, with its letters kept in the number format."""
    match = _FIGURE.fullmatch(text)
    if match is None:
        return text, "General"
    before, whole, decimals, after = match.groups()
    digits = "0." + "0" * len(decimals) if decimals else "0"
    return float(f"{whole}.{decimals or 0}"), (before and f'"{before}"') + digits + (after and f'"{after}"')


class _ChapterSheet:
    def __init__(self, workbook: Spreadsheet, name: str, book: Book, chapter: Chapter) -> None:
        tables = [table for section in chapter.sections for table in section.tables]
        label = max(len(row.label) + len(row.marks) for table in tables for row in table.rows) + 4
        self.count = min(max(len(table.columns) for table in tables), _COLUMNS)
        self.width = label + self.count * _COLUMN_WIDTH
        imprint = book.imprint
        footer = f"{imprint.method} · {imprint.steel} · {imprint.edition}"
        self.workbook, self.sheet = (
            workbook,
            workbook.sheet(name, [label] + [_COLUMN_WIDTH] * self.count, footer, landscape=True),
        )
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_format.defaultRowHeight, self.sheet.sheet_format.customHeight = _ROW_HEIGHT, True
        self.sheet.freeze_panes = "B1"
        self.page_height = _PAGE_HEIGHT * max(self.width / _PAGE_WIDTH, 1)
        self.row, self.used = 0, 0.0

    def add(self, cells: list[tuple], height: float = _ROW_HEIGHT) -> None:
        self.row, self.used = self.row + 1, self.used + height
        if height != _ROW_HEIGHT:
            self.sheet.row_dimensions[self.row].height = height
        self.sheet.append([self.workbook.cell(self.sheet, *cell) for cell in cells])

    def paragraph(self, text: str) -> None:
        self.add([(text, "paragraph")], _ROW_HEIGHT * math.ceil(len(text) / self.width) + 1)
        self.sheet.merged_cells.add(f"A{self.row}:{get_column_letter(self.count + 1)}{self.row}")

    def new_page(self) -> None:
        self.sheet.row_breaks.append(Break(id=self.row))
        self.used = 0

    def section(self, section: Section) -> None:
        self.add([(section.title, "title")], 22)
        notes = "; ".join(f"({letter}) {text}" for letter, text in section.notes.items())
        for text in filter(None, [" ".join(section.facts[: -1 if section.drawing else None]), *section.legend, notes]):
            self.paragraph(text)
        fresh = True
        for whole in section.tables:
            for first in range(0, len(whole.columns), _COLUMNS):
                table = some_columns(whole, first, first + _COLUMNS)
                if not fresh and self.used + (len(table.rows) + 6) * _ROW_HEIGHT > self.page_height:
                    self.new_page()
                self.table(table)
                fresh = False
        self.new_page()

    def table(self, table: Table) -> None:
        """A table longer than a page starts again on the next, under its headings."""
        rows = table.rows
        starts = {first: group for group, first, _ in spans(table.columns)}
        groups, titles = [], []
        for index, column in enumerate(table.columns):
            edge = " start" if index in starts else ""
            groups.append((starts.get(index), f"group{edge}"))
            titles.append((column.title, f"head{edge}"))
        lines = max(math.ceil(len(column.title) / 7) for column in table.columns)
        while rows:
            self.add([])
            self.add([(table.caption, "caption")], 16)
            self.add([(None, "group"), *groups])
            self.add([(table.label_title, "head"), *titles], _ROW_HEIGHT * lines + 2)
            count = rows_that_fit(rows, max(int((self.page_height - self.used) // _ROW_HEIGHT), 3))
            for row in rows[:count]:
                kind = "minor " if row.minor else ""
                label = row.label + (row.marks and f" ({row.marks})")
                self.add(
                    [
                        (label, f"{kind}label"),
                        *((value, f"{kind}cell", form) for value, form in map(_figure, row.cells)),
                    ]
                )
            if rows := rows[count:]:
                self.new_page()


def _paragraphs(markup: str) -> Iterator[tuple[str, str]]:
    """The headings and paragraphs of a page of prose, as (style, text)."""
    for tag, inner in re.findall(r"<(h2|p|li|tr)\b[^>]*>(.*?)</\1>", markup, re.DOTALL):
        text = html.unescape(re.sub(r"<[^>]+>", "", re.sub(r"</t[dh]>\s*<t[dh][^>]*>", " | ", inner)))
        yield "caption" if tag == "h2" else "paragraph", " ".join(text.split())


def _about(workbook: Spreadsheet, book: Book, names: list[str]) -> None:
    imprint = book.imprint
    sheet = workbook.sheet("About", [92], imprint.edition)
    sheet.sheet_view.showGridLines = False
    lines: list[Any] = [("title", imprint.title), ("text", imprint.edition), ("paragraph", wording()["disclaimer"])]
    lines += [("paragraph", f"{key}: {value}") for key, value in book.scope.items()]
    lines += [("text", None), ("title", "Contents")]
    links = dict(enumerate(names, len(lines)))
    lines += [("paragraph", f"{chapter.title}: {chapter.summary}") for chapter in book.chapters]
    for prose in book.prose:
        lines += [("text", None), ("title", prose.title), *_paragraphs(prose.html)]
    for index, (style, text) in enumerate(lines):
        cell = workbook.cell(sheet, text, style)
        if index in links:
            cell.hyperlink = Hyperlink(ref=f"A{index + 1}", location=f"'{links[index]}'!A1")
        if style == "paragraph":
            sheet.row_dimensions[index + 1].height = _ROW_HEIGHT * math.ceil(len(text) / 100) + 3
        sheet.append([cell])


def book_xlsx(book: Book, lookup: bool) -> bytes:
    with Spreadsheet(book.imprint.title) as workbook:
        names = distinct(
            (sheet_name(chapter.title) for chapter in book.chapters), 31, ["About", LOOKUP, LISTS, *book.flat]
        )
        _about(workbook, book, names)
        if lookup:
            add_lookup(workbook, book)
        for name, frame in book.flat.items():
            workbook.flat_sheet(name, frame, book.imprint.edition)
        for name, chapter in zip(names, book.chapters, strict=True):
            sheet = _ChapterSheet(workbook, name, book, chapter)
            sheet.add([(chapter.title, "title")], 22)
            sheet.paragraph(f"{chapter.summary}. {book.imprint.method}. {book.imprint.steel}.")
            for section in chapter.sections:
                sheet.section(section)
            sheet.sheet.close()  # or a book of many connections would run out of open files
        if lookup:
            add_lists(workbook, book)
        return workbook.to_bytes()
