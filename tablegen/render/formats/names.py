"""Users' text made safe for the names of files and sheets."""

import hashlib
import re
import unicodedata
from collections.abc import Collection, Iterable

from .words import wording

_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)  # Windows opens these as hardware


def file_name(text: str, fallback: str = "unnamed") -> str:
    """The text in ASCII letters, digits, hyphens and underscores: never a path, an option or a device."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = re.sub(r"[^A-Za-z0-9_]+", "-", plain).strip("-")[:60] or fallback
    return f"{name}-1" if _DEVICES.fullmatch(name) else name


def can_name_folder(name: str) -> bool:
    """Whether a folder of that name can be made, and opened, on every system."""
    is_device = _DEVICES.fullmatch(name.partition(".")[0].rstrip())
    return not (is_device or name.startswith(".") or name.endswith((".", " ")) or name.lower() == "index.html")


def mark_code(mark: str) -> str:
    """Eight hexadecimal digits that stand for a mark."""
    return hashlib.sha256(mark.encode(errors="replace")).hexdigest()[:8]


def part_name(mark: str, coded: bool = False) -> str:
    """A mark for a file or a machine. One that loses letters on the way gains a code that stands for the whole."""
    name = file_name(mark, "part")
    return f"{name}-{mark_code(mark)}" if coded or not mark.isascii() or len(mark) > 60 else name


def sheet_name(text: str) -> str:
    """The text without the characters that Excel forbids in a sheet's name."""
    return re.sub(r"[\\/*?:\[\]']", "-", text)


def distinct(names: Iterable[str], length: int = 100, taken: Iterable[str] = ()) -> list[str]:
    """The names, cut to `length` and numbered where they clash. Case does not tell files or sheets apart."""
    used = {name.lower() for name in taken}
    result = []
    for name in names:
        candidate = name[:length].strip()
        count = 1
        while candidate.lower() in used:
            count += 1
            candidate = f"{name[: length - len(str(count)) - 1]}-{count}"
        used.add(candidate.lower())
        result.append(candidate)
    return result


def downloads(book: str, files: Collection[str] | None = None) -> list[tuple[str, str]]:
    """The file name and the title of each of a book's documents, in the order to offer them; or of those in `files`."""
    named = [(f"{book}{ending}", title) for ending, title in wording()["downloads"].items()]
    return [(name, title) for name, title in named if files is None or name in files]
