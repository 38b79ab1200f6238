"""The book as two workbooks: a small one to choose from, and a full one with a look-up and the flat sheets."""

import html
import math
import re
from collections.abc import Iterator, Set
from functools import lru_cache

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break

from ..formats.document import Book, Chapter, ChapterPart, PrintedTable
from ..formats.metrics import wrapped
from ..formats.names import distinct, sheet_name
from ..formats.svg import height_of_svg
from ..formats.templating import spans
from ..formats.words import wording
from ..formats.xlsx import Spreadsheet
from .choose_sheet import SHEETS, add_choose, add_choose_tables
from .lookup_sheet import LISTS, LOOKUP, add_lists, add_lookup
from .pagination import rows_that_fit
from .plates_frame import with_pointers
from .table_lines import some_columns

_FIGURE = re.compile(r"(S \(|)(\d+)(?:\.(\d+))?([^\d/]*)")
_COLUMNS = 20
_COLUMN_WIDTH = 7.5
_ROW_HEIGHT = 14
# A landscape A4 page at full size: the characters across it, and the points down it.
_PAGE_WIDTH = 145
_PAGE_HEIGHT = 480
_ABOUT_COLUMNS = 6
_ABOUT_WIDTH = 16
_ABOUT_EMS = 43
_MANY_JOINTS = 100_000
# Sections with a figure for every beam and column. A large workbook would be slow to open with them.
_EVERY_PAIR = frozenset({"moment", "stiffness"})


def _quoted(letters: str) -> str:
    """Letters as a number format shows them."""
    return f'"{letters}"' if letters else ""


@lru_cache(maxsize=50_000)
def _figure(text: str) -> tuple[object, str]:
    """A printed cell as a number, with its letters kept in the number format."""
    match = _FIGURE.fullmatch(text)
    if match is None:
        return text, "General"
    before, whole, decimals, after = match.groups()
    digits = "0." + "0" * len(decimals) if decimals else "0"
    return float(f"{whole}.{decimals or 0}"), _quoted(before) + digits + _quoted(after)


class _ChapterSheet:
    """One chapter's worksheet, written from the top down and broken into printed pages."""

    def __init__(self, workbook: Spreadsheet, name: str, book: Book, chapter: Chapter) -> None:
        tables = [table for section in chapter.sections for table in section.tables]
        label = max(len(row.label) + len(row.marks) for table in tables for row in table.rows) + 4
        self.count = min(max(len(table.columns) for table in tables), _COLUMNS)
        self.width = label + self.count * _COLUMN_WIDTH
        imprint = book.imprint
        footer = f"{imprint.method} · {imprint.steel} · {imprint.edition}"
        self.workbook = workbook
        self.sheet = workbook.sheet(name, [label] + [_COLUMN_WIDTH] * self.count, footer, landscape=True)
        self.sheet.sheet_view.showGridLines = False
        self.sheet.sheet_format.defaultRowHeight = _ROW_HEIGHT
        self.sheet.sheet_format.customHeight = True
        self.sheet.freeze_panes = "B1"
        self.page_height = _PAGE_HEIGHT * max(self.width / _PAGE_WIDTH, 1)
        self.sheet.row_dimensions[1].height = 22
        self.sheet.append([workbook.cell(self.sheet, chapter.heading, "title")])
        self.row = 1
        self.used = 22.0

    def add(self, cells: list[tuple], height: float = _ROW_HEIGHT) -> None:
        """Add a row. Each cell is a value, a style and perhaps a number format."""
        self.row = self.row + 1
        self.used = self.used + height
        whole = [(value, style, form[0] if form else "General") for value, style, *form in cells]
        self.workbook.add_row(self.sheet, whole, height)  # with every height given, none need be measured on opening

    def paragraph(self, text: str) -> None:
        """Add text that wraps across the whole sheet."""
        self.add([(text, "paragraph")], _ROW_HEIGHT * math.ceil(len(text) / self.width) + 1)
        self.sheet.merged_cells.add(f"A{self.row}:{get_column_letter(self.count + 1)}{self.row}")

    def new_page(self) -> None:
        """Break the printed page after the last row."""
        self.sheet.row_breaks.append(Break(id=self.row))
        self.used = 0

    def section(self, section: ChapterPart) -> None:
        """Add a section's title, drawing, legend and tables, and end the page."""
        self.add([(section.title, "title")], 22)
        if section.drawing:
            self.workbook.picture(self.sheet, section.drawing, f"A{self.row + 1}")
            self.add([], 0.75 * height_of_svg(section.drawing) + 4)
        notes = "; ".join(f"({letter}) {text}" for letter, text in section.notes.items())
        for text in filter(None, [" ".join(section.facts), *section.legend, notes]):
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

    def table(self, table: PrintedTable) -> None:
        """Add a table. One longer than a page starts again on the next, under its headings."""
        rows = table.rows
        starts = {first: group for group, first, _ in spans(table.columns)}
        groups = []
        titles = []
        for index, column in enumerate(table.columns):
            edge = " start" if index in starts else ""
            groups.append((starts.get(index), f"{'group' if column.group else 'head'}{edge}"))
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
                self.add(
                    [
                        (row.marked_label, f"{kind}label"),
                        *((value, f"{kind}cell", form) for value, form in map(_figure, row.cells)),
                    ]
                )
            rows = rows[count:]
            if rows:
                self.new_page()


def _blocks(markup: str) -> Iterator[tuple[str, str | list[str]]]:
    """A page of prose as (style, text); a table's row has a list of texts."""

    def plain(inner: str) -> str:
        return " ".join(html.unescape(re.sub(r"<[^>]+>", "", inner)).split())

    for tag, inner in re.findall(r"<(h2|p|li|tr)\b[^>]*>(.*?)</\1>", markup, re.DOTALL):
        if tag == "tr":
            cells = re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", inner, re.DOTALL)
            yield "cell" if "<td" in inner else "head", [plain(cell) for cell in cells]
        elif tag == "h2":
            yield "caption", plain(inner)
        elif tag == "li":
            yield "paragraph", f"• {plain(inner)}"
        else:
            yield "paragraph", plain(inner)


def _about(workbook: Spreadsheet, book: Book, names: list[str]) -> None:
    """Add the opening sheet, with links to the chapters' sheets, whose `names` are given."""
    imprint = book.imprint
    sheet = workbook.sheet(wording()["workbook"]["about"], [_ABOUT_WIDTH] * _ABOUT_COLUMNS, imprint.edition)
    sheet.sheet_view.showGridLines = False
    lines: list[tuple[str, str | list[str] | None]] = [
        ("title", imprint.title),
        ("text", imprint.edition),
        ("paragraph", wording()["disclaimer"]),
    ]
    lines += [("paragraph", f"{key}: {value}") for key, value in book.scope.items()]
    lines += [("text", None), ("title", wording()["book"]["contents"])]
    links = dict(enumerate(names, len(lines)))
    lines += [("paragraph", f"{chapter.heading}: {chapter.summary}") for chapter in book.chapters]
    for prose in (prose for prose in book.prose if not prose.picture):  # a workbook has no selection pages
        lines += [("text", None), ("title", prose.title), *_blocks(prose.html)]
    for index, (style, text) in enumerate(lines):
        if isinstance(text, list):
            sheet.append([workbook.cell(sheet, value, style, form) for value, form in map(_figure, text)])
            continue
        if text and style == "title" and len(text) > 60:
            style = "long title"
        cell = workbook.cell(sheet, text, style)
        if index in links:
            cell.hyperlink = Hyperlink(ref=f"A{index + 1}", location=f"'{links[index]}'!A1")
        if text is not None and style in ("paragraph", "long title"):
            # With room to spare, since a computer without Calibri takes a wider font.
            line_height = 2 * _ROW_HEIGHT if style == "long title" else _ROW_HEIGHT
            sheet.row_dimensions[index + 1].height = line_height * len(wrapped(text, _ABOUT_EMS)) + 3
            sheet.merged_cells.add(f"A{index + 1}:{get_column_letter(_ABOUT_COLUMNS)}{index + 1}")
        sheet.append([cell])


def _chapter_names(book: Book) -> list[str]:
    """The name of each chapter's sheet."""
    taken = [wording()["workbook"]["about"], *SHEETS, LOOKUP, LISTS, *book.flat]
    return distinct((sheet_name(chapter.title) for chapter in book.chapters), 31, taken)


def _add_chapters(workbook: Spreadsheet, book: Book, left_out: Set[str]) -> None:
    """Add a sheet for each chapter, without the sections that have those keys."""
    for name, chapter in zip(_chapter_names(book), book.chapters, strict=True):
        sheet = _ChapterSheet(workbook, name, book, chapter)
        sheet.paragraph(f"{chapter.summary}. {book.imprint.method}. {book.imprint.steel}.")
        for section in chapter.sections:
            if section.key not in left_out:
                sheet.section(section)
        sheet.sheet.close()  # or a book of many connections would run out of open files


def book_xlsx(book: Book) -> bytes:
    """The full workbook, as the bytes of its file."""
    lookup = "Joints" in book.flat
    is_large = lookup and len(book.flat["Joints"]) > _MANY_JOINTS
    with Spreadsheet(book.imprint.title) as workbook:
        _about(workbook, book, _chapter_names(book))
        if book.choose:
            add_choose(workbook, book)
        if lookup:
            add_lookup(workbook, book)
        for name, frame in with_pointers(book.flat).items():
            workbook.flat_sheet(name, frame, book.imprint.edition)
        _add_chapters(workbook, book, book.left_out | (_EVERY_PAIR if is_large else set()))
        if lookup:
            add_lists(workbook, book)
        if book.choose:
            add_choose_tables(workbook, book)
        return workbook.to_bytes()


def selector_xlsx(book: Book) -> bytes:
    """The small workbook, which opens on Choose and has the two sides of each connection."""
    with Spreadsheet(book.imprint.title) as workbook:
        add_choose(workbook, book)
        _about(workbook, book, _chapter_names(book))
        _add_chapters(workbook, book, book.left_out | _EVERY_PAIR | {"roof"})  # Choose answers for a roof
        add_choose_tables(workbook, book)
        return workbook.to_bytes()
