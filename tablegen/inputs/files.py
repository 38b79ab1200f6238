"""Opening users' files: size limits, text encodings and TOML."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# A run of high bytes is another alphabet's code page; C2 or C3 before a continuation byte is damaged UTF-8.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{3}|[\xc2\xc3][\x80-\xbf]")


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's contents. One that is missing, unreadable or over the limit is refused."""
    try:
        if not path.is_file():
            raise InputError("is a folder, not a file" if path.is_dir() else "no such file")
        limits.enforce(path.stat().st_size, limit, "bytes", "split the file, or remove what is not needed")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text by its byte-order mark; or else as `encoding`; or else UTF-16, UTF-8 or Windows-1252."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    start = data[:400]
    if marked is None and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    guesses = ["utf-8"] if _NOT_WESTERN.search(data) else ["utf-8", "cp1252"]
    for name in [marked] if marked else guesses:
        try:
            text = data.decode(name).replace("\ufeff", "").rstrip("\0\x1a")
        except LookupError:
            raise InputError(f"unknown encoding {quoted(name)}; use a name such as 'cp1250'") from None
        except ValueError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError("is not text in Unicode or Windows-1252; save it as UTF-8, or name a table's `encoding`")


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file's contents. A fault in it is refused, with its place."""
    text = decode(read_bytes(path, limits.CONFIG_BYTES)).replace("\xa0", " ")  # as pasted from a web page
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = ""
        if path.suffix.lower() in (".csv", ".txt", ".tsv"):
            hint = "; a config, such as ub-en1993, comes before a schedule"
        elif any(mark in text for mark in "“”‘’"):
            hint = '; use straight quotes ("), not curly ones'
        elif "escape" in str(error).lower() or "hex" in str(error):
            hint = "; write a path with / between its folders"
        raise InputError(f"is not valid TOML: {error}{hint}") from None
