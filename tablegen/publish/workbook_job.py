"""A book's workbooks, for a worker of their own. No other process need load openpyxl."""

import importlib

from ..render.formats.document import Book

SELECTOR = "-selector.xlsx"


def get_workbook_ready() -> None:
    """Import the workbook's writer ahead of its use."""
    importlib.import_module("..render.book.workbook", __package__)


def workbooks_of(book: Book) -> dict[str, bytes]:
    """The bytes of each of a book's workbooks, by the ending of its file's name."""
    from ..render.book.workbook import book_xlsx, selector_xlsx

    return {".xlsx": book_xlsx(book)} | ({SELECTOR: selector_xlsx(book)} if book.choose else {})
