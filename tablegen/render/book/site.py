"""The book as a static site that works from a folder."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...resources import TEMPLATES
from ..formats.csv_files import csv_names
from ..formats.document import Book
from ..wording import render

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
