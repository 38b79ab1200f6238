"""Widths of text in the book's font, so that pages can be laid out before they are drawn."""

from functools import cache, lru_cache

from fontTools.ttLib import TTFont

from ...resources import TEMPLATES

_UNKNOWN = 1.05  # ems, for a letter that a fallback font will supply


@cache
def _advances(bold: bool) -> dict[str, float]:
    with TTFont(TEMPLATES / "fonts" / f"SourceSans3-{'Semibold' if bold else 'Regular'}.ttf") as font:
        widths, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): widths[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=100_000)
def ems(text: str, bold: bool = False) -> float:
    advances = _advances(bold)
    return sum(advances.get(letter, _UNKNOWN) for letter in text)


def line_count(text: str, width: float, bold: bool = False) -> int:
    """Lines that the text takes when wrapped at its spaces; `width` is in ems."""
    lines, used = 1, 0.0
    for word in text.split():
        needed = ems(word, bold) + (ems(" ") if used else 0)
        if used and used + needed > width:
            lines, used, needed = lines + 1, 0.0, ems(word, bold)
        used += needed
    return lines
