"""A book's workbook, for a worker of its own. No other process need load openpyxl."""

import importlib

from ..render.formats.document import Book


def get_workbook_ready() -> None:
    importlib.import_module("..render.book.workbook", __package__)


def workbook_of(book: Book) -> bytes:
    from ..render.book.workbook import book_xlsx

    return book_xlsx(book)
