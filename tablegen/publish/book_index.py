"""The front page of a folder of books."""

from pathlib import Path

from ..render.formats.names import downloads
from ..render.wording import render
from .edition import locked
from .files import plainly, save
from .manifest import read_manifest


def write_book_index(output: Path) -> None:
    """Write the index of a folder of books.

    `index.html`, linking every book in the folder; unless the user has put their own there.
    """
    index = output / "index.html"
    with plainly(index), locked(output / ".index.lock"):
        if index.exists() and b'<meta name="generator" content="tablegen">' not in index.read_bytes():
            return
        found = {folder.name: read_manifest(folder) for folder in sorted(output.iterdir())}
        books = [
            manifest["book"] | {"files": manifest["files"]}
            for name, manifest in found.items()
            if manifest.get("book", {}).get("name") == name
        ]
        save(index, render("site/book_index.html", books=books, downloads=downloads).encode())
