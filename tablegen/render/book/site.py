"""The book as a static site that works from a folder."""

import json
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...resources import TEMPLATES
from ..formats.document import Book, Chapter
from ..formats.names import downloads
from ..formats.selection_page import SelectionPage, common_scale, sketches_svg
from ..formats.words import wording
from ..wording import render

_ASSETS = (
    "base.css",
    "site/site.css",
    "site/book.js",
    "site/dialog.js",
    "site/finder.js",
    "site/joint.js",
    "fonts/SourceSans3-Regular.ttf",
    "fonts/SourceSans3-Semibold.ttf",
    "fonts/OFL.txt",
)
_SKETCH_SIZE = 84, 130  # CSS pixels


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


def _sketches_of(page: SelectionPage) -> list[str]:
    """Each of the page's plates as an SVG drawing of its own, all to one scale."""
    width, height = _SKETCH_SIZE
    scale = common_scale(page.sketches, width - 4, height - 4)
    return [
        f'<svg width="{width}" height="{height}">{sketches_svg([sketch], [width / 2], scale, height - 2)}</svg>'
        for sketch in page.sketches
    ]


def _strengthening(book: Book) -> Chapter:
    """Every scheme of strengthening on one page."""
    sections = [
        replace(chapter.sections[0], key=chapter.slug, title=f"{chapter.title}: {chapter.summary}")
        for chapter in book.strengthening
    ]
    return Chapter(wording()["book"]["strengthening"], "strengthening", "", sections)


def site_files(book: Book, beside: list[str]) -> Iterator[tuple[str, bytes]]:
    """Each file of the site, as (path, contents). `beside` are the book's other files, to link to."""
    for_selection = {"sketches_of": _sketches_of, "selection_words": wording("book/selection.toml")}

    def page(template: str, root: str, **context: object) -> bytes:
        return render(f"site/{template}.html", book=book, root=root, **for_selection, **context).encode()

    for asset in _ASSETS:
        yield f"assets/{asset}", (TEMPLATES / asset).read_bytes()
    finder = book.finder() if book.finder else {}
    beams: dict[str, list[SelectionPage]] = {}
    for selection in book.selection:
        beams.setdefault(selection.slug.partition("/")[0], []).append(selection)
    yield "index.html", page("index", "", finder=finder, beside=beside, beams=beams, downloads=downloads)
    for slug, pages in beams.items():
        yield f"beams/{slug}.html", page("beam", "../", pages=pages)
    for chapter in book.chapters:
        folder = "connections" if book.finder else "tables"
        yield f"{folder}/{chapter.slug}.html", page("chapter", "../", chapter=chapter)
    for general in (_strengthening(book), book.stiffness):
        if general and general.sections:
            yield f"general/{general.slug}.html", page("chapter", "../", chapter=general)
    if finder:
        yield "data/index.js", _script("start", finder["index"])
        for number, beam in finder["beams"]:
            yield f"data/beam-{number}.js", _script("receive", number, beam)
