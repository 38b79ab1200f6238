"""Frames as CSV that a spreadsheet opens safely."""

import codecs
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from .document import Book

_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_LINES_AT_ONCE = 4_000


def _inert(text: object) -> object:
    """The value, with an apostrophe before any text that a spreadsheet would run as a formula."""
    return f"'{text}" if isinstance(text, str) and text.startswith(("=", "+", "-", "@")) else text


def _field(value: object) -> str:
    text = str(_inert(value))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _text(frame: pd.DataFrame, header: bool) -> str:
    """The frame as CSV.

    Each distinct value is turned into text once, which is several times quicker than pandas's own writer.
    """
    columns = []
    for _, column in frame.items():
        codes, values = pd.factorize(column)
        columns.append(np.array([*map(_field, values.tolist()), ""], object)[codes].tolist())
    lines = [",".join(fields) for fields in zip(*columns, strict=True)]
    if header:
        lines.insert(0, ",".join(map(_field, frame.columns)))
    return "".join(f"{line}\n" for line in lines)


def csv_pieces(frame: pd.DataFrame, header: bool = True) -> Iterator[str]:
    """The frame as CSV, a few lines at a time, since the text takes several times the frame's memory."""
    for first in range(0, max(len(frame), 1), _LINES_AT_ONCE):
        yield _text(frame.iloc[first : first + _LINES_AT_ONCE], header and not first)


def csv_data(frame: pd.DataFrame) -> Iterator[bytes]:
    """The frame as a CSV file, in pieces, with a byte-order mark only if it is not all ASCII.

    Excel reads UTF-8 rightly only after a byte-order mark, which other readers would rather not have.
    """
    words = (word for _, column in frame.select_dtypes(exclude="number").items() for word in column.unique())
    if not all(str(word).isascii() for word in (*frame.columns, *words)):
        yield codecs.BOM_UTF8
    yield from (text.encode() for text in csv_pieces(frame))


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """The frame as a whole CSV file."""
    return b"".join(csv_data(frame))


def csv_names(book: Book) -> dict[str, pd.DataFrame]:
    """The book's flat frames, by the names of their CSV files."""
    return {f"{name.lower().replace(' ', '_')}.csv": frame for name, frame in book.flat.items()}
