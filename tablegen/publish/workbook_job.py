"""A book's workbook, for a worker of its own. No other process need load openpyxl."""

import importlib

from ..render.formats.document import Book


def get_workbook_ready() -> None:
    """Import the workbook's writer ahead of its use."""
    importlib.import_module("..render.book.workbook", __package__)


def workbook_of(book: Book) -> bytes:
    """A book's workbook, as the bytes of its file."""
    from ..render.book.workbook import book_xlsx

    return book_xlsx(book)
