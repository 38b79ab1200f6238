"""Frames as CSV that a spreadsheet opens safely."""

import re

import numpy as np
import pandas as pd

from .document import Book

_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def _inert(text: object) -> object:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    return f"'{text}" if isinstance(text, str) and text.startswith(("=", "+", "-", "@")) else text


def _field(value: object) -> str:
    text = str(_inert(value))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def csv_text(frame: pd.DataFrame, header: bool = True) -> str:
    """Each distinct value is turned into text once, which is several times quicker than pandas's own writer."""
    columns = []
    for _, column in frame.items():
        codes, values = pd.factorize(column)
        columns.append(np.array([*map(_field, values.tolist()), ""], object)[codes].tolist())
    heading = [",".join(map(_field, frame.columns))] * header
    return "".join(f"{line}\n" for line in (*heading, *map(",".join, zip(*columns, strict=True))))


def csv_bytes(frame: pd.DataFrame) -> bytes:
    text = csv_text(frame)
    # Excel reads UTF-8 rightly only after a byte-order mark, which other readers would rather not have.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def csv_names(book: Book) -> dict[str, pd.DataFrame]:
    return {f"{name.lower().replace(' ', '_')}.csv": frame for name, frame in book.flat.items()}
