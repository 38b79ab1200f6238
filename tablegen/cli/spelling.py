"""Spelling out the characters that a console or a pipe cannot carry, such as Greek letters in Windows-1252."""

import codecs
import sys
import unicodedata

_SIGNS = {
    "≤": "<=",
    "≥": ">=",
    "−": "-",
    "–": "-",
    "×": "x",
    "√": "sqrt",
    "°": " deg",
    "·": ".",
    "…": "...",
    "Σ": "sum ",
}
_SIGNS |= {"±": "+/-", "‘": "'", "’": "'", "“": '"', "”": '"', "Ø": "dia. ", "━": "-", "→": "->"}


def in_ascii(character: str) -> str:
    """The character spelt out, as `beta` for β; or without its accent; or else as its code."""
    name = unicodedata.name(character, "")
    if character in _SIGNS:
        return _SIGNS[character]
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        letter = name.split()[3].replace("LAMDA", "LAMBDA")
        return letter.lower() if character.islower() else letter.title()
    bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore")
    return (bare or character.encode("ascii", "backslashreplace")).decode()


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(in_ascii, error.object[error.start : error.end])), error.end


def spell_out_on_console() -> None:
    """Have the command's output spell out whatever its encoding lacks."""
    codecs.register_error("tablegen.spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="tablegen.spell_out")
