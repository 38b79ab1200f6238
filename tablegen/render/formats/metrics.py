"""Widths of text in the book's font, so that pages can be laid out before they are drawn."""

from collections.abc import Callable
from functools import cache, lru_cache

from ...resources import TEMPLATES
from .spaced_font import ADDED_SPACES

_UNKNOWN = 1.05  # ems, for a letter that a fallback font will supply
_PADDING = "\u2007 \u2009" + "".join(ADDED_SPACES)  # figure, word and thin
_HAIR = "\u200a"


@cache
def _advances(bold: bool) -> dict[str, float]:
    """The width of each letter in the font, in ems."""
    from fontTools.ttLib import TTFont

    with TTFont(TEMPLATES / "fonts" / f"SourceSans3-{'Semibold' if bold else 'Regular'}.ttf") as font:
        widths = font["hmtx"]
        em = font["head"].unitsPerEm
        return {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()} | ADDED_SPACES


@lru_cache(maxsize=10_000)
def ems(text: str, bold: bool = False) -> float:
    """The width of the text, in ems."""
    advances = _advances(bold)
    return sum(advances.get(letter, _UNKNOWN) for letter in text)


@lru_cache(maxsize=4096)
def spaces(width: float, bold: bool = False, fine: bool = False) -> tuple[str, float]:
    """Spaces that come to about so many ems, and what they do come to. `fine` is five times nearer, and takes more."""
    text = ""
    left = width + (0.01 if fine else 0.05)
    kinds = _PADDING + _HAIR if fine else _PADDING
    for space in sorted(kinds, key=_advances(bold).__getitem__, reverse=True):
        count = int(left / ems(space, bold))
        text += space * count
        left -= count * ems(space, bold)
    return text, ems(text, bold)


@lru_cache(maxsize=4096)
def wrapped(
    text: str, width: float, bold: bool = False, measure: Callable[[str, bool], float] = ems
) -> tuple[str, ...]:
    """The text's lines, when it is wrapped at its spaces; `width` is in ems."""
    lines: list[str] = []
    used = 0.0
    for word in text.split():
        if lines and used + ems(" ") + measure(word, bold) <= width:
            lines[-1] = f"{lines[-1]} {word}"
            used = used + ems(" ") + measure(word, bold)
        else:
            lines.append(word)
            used = measure(word, bold)
    return tuple(lines)


def undrawable(*texts: str) -> list[str]:
    """A warning, if the font lacks any letter of them."""
    lacking = sorted(
        {letter for text in texts for letter in text if letter not in _advances(False) and not letter.isspace()}
    )
    if not lacking:
        return []
    shown = " ".join(lacking[:12])
    if len(lacking) > 12:
        shown += " …"
    return [f"the PDF's font lacks {shown}, which will print as boxes unless this computer has a font for them"]
