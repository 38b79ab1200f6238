"""The book as a static site that works from a folder, and the CSV files beside it."""

import json
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..resources import TEMPLATES
from .document import Book
from .templating import render

_ASSETS = (
    "base.css",
    "site/site.css",
    "site/finder.js",
    "fonts/SourceSans3-Regular.ttf",
    "fonts/SourceSans3-Semibold.ttf",
    "fonts/OFL.txt",
)


def _script(call: str, *arguments: Any) -> bytes:
    """Data as a script, because a page opened from a folder may load scripts but may not fetch."""
    text = json.dumps(arguments, separators=(",", ":"), default=lambda array: array.tolist())
    if call == "receive":  # numbers alone, so they can be shortened without touching anyone's text
        text = re.sub(r"\.0\b", "", text).replace("NaN", "null")
    return f"tablegen.{call}({text[1:-1]});\n".encode()


def site_files(book: Book) -> Iterator[tuple[str, bytes]]:
    for asset in _ASSETS:
        yield f"assets/{asset}", (TEMPLATES / asset).read_bytes()
    yield ("index.html", render("site/index.html", book=book, root="", data_files=list(csv_names(book))).encode())
    folder = "connections" if book.finder else "tables"
    for chapter in book.chapters:
        yield (
            f"{folder}/{chapter.slug}.html",
            render("site/chapter.html", book=book, chapter=chapter, root="../").encode(),
        )
    if book.finder:
        yield "data/index.js", _script("start", book.finder["index"])
        for number, beam in enumerate(book.finder["beams"]):
            yield f"data/beam-{number}.js", _script("receive", number, beam)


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
