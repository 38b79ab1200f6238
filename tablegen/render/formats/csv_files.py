"""Frames as CSV that a spreadsheet opens safely."""

import pandas as pd

from .document import Book


def _inert(text: object) -> object:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe keeps it text."""
    return f"'{text}" if isinstance(text, str) and text.startswith(("=", "+", "-", "@")) else text


def inert(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.assign(**{name: frame[name].map(_inert) for name in frame.select_dtypes(exclude="number")})


def csv_bytes(frame: pd.DataFrame) -> bytes:
    text = inert(frame).to_csv(index=False, lineterminator="\n")
    # Excel reads UTF-8 rightly only after a byte-order mark, which other readers would rather not have.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def csv_names(book: Book) -> dict[str, pd.DataFrame]:
    return {f"{name.lower().replace(' ', '_')}.csv": frame for name, frame in book.flat.items()}
