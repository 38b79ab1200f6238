"""The book as a static site that works from a folder."""

import json
import math
from collections.abc import Iterator

import numpy as np

from ...resources import TEMPLATES
from ..formats.document import Book
from ..wording import render

_ASSETS = (
    "base.css",
    "site/site.css",
    "site/finder.js",
    "site/joint.js",
    "fonts/SourceSans3-Regular.ttf",
    "fonts/SourceSans3-Semibold.ttf",
    "fonts/OFL.txt",
)


def _figure(value: float) -> str:
    """A number as a script reads it, with null for one that is missing."""
    if math.isfinite(value):
        return repr(value).removesuffix(".0")
    return "null" if math.isnan(value) else json.dumps(value)


def _array(values: np.ndarray) -> str:
    """A row of figures or a table of them, which are most of the data. Each distinct one is turned into text once."""
    distinct, places = np.unique(values, return_inverse=True)
    texts = np.array(list(map(_figure, distinct.tolist())), object)
    rows = [f"[{','.join(row)}]" for row in texts[places].reshape(-1, values.shape[-1]).tolist()]
    return rows[0] if values.ndim == 1 else f"[{','.join(rows)}]"


def _json(value: object) -> str:
    """The value as compact JSON, with any arrays in it as lists."""
    if isinstance(value, np.ndarray):
        return _array(value)
    if isinstance(value, dict) and any(isinstance(part, np.ndarray | list) for part in value.values()):
        return "{" + ",".join(f"{json.dumps(str(key))}:{_json(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + ",".join(map(_json, value)) + "]"
    return json.dumps(value, separators=(",", ":"))


def _script(call: str, *arguments: object) -> bytes:
    """Data as a script, because a page opened from a folder may load scripts but may not fetch."""
    return f"tablegen.{call}({','.join(map(_json, arguments))});\n".encode()


def site_files(book: Book, beside: list[str]) -> Iterator[tuple[str, bytes]]:
    """Each file of the site, as (path, contents). `beside` are the book's other files, to link to."""
    for asset in _ASSETS:
        yield f"assets/{asset}", (TEMPLATES / asset).read_bytes()
    finder = book.finder() if book.finder else {}
    yield "index.html", render("site/index.html", book=book, finder=finder, root="", beside=beside).encode()
    links = {chapter.title: f"../connections/{chapter.slug}.html" for chapter in book.chapters}
    folders = {
        "connections" if book.finder else "tables": book.chapters,
        "beams": book.by_beam,
        "general": [chapter for chapter in (book.strengthening, book.stiffness) if chapter],
    }
    for folder, chapters in folders.items():
        for chapter in chapters:
            yield (
                f"{folder}/{chapter.slug}.html",
                render("site/chapter.html", book=book, chapter=chapter, root="../", links=links).encode(),
            )
    if finder:
        yield "data/index.js", _script("start", finder["index"])
        for number, beam in finder["beams"]:
            yield f"data/beam-{number}.js", _script("receive", number, beam)
