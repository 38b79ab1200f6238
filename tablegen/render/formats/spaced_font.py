"""The book's font as WeasyPrint is given it: with more sizes of space, for padding a line into columns.

A blank costs as much to draw as a letter, and with the font's own spaces half of a table would be blanks.
"""

import io
from pathlib import Path

# Widths in ems. The font has none of these characters, and to a reader that copies the text each is white space.
ADDED_SPACES = {"\u2005": 0.3, "\u2004": 0.4, "\u2003": 1.0, "\u2002": 1.5, "\u2006": 2.0, "\u2008": 4.0, "\u205f": 8.0}


def with_added_spaces(path: Path) -> bytes:
    """The font file at `path`, with a blank glyph for each of ADDED_SPACES."""
    from fontTools.ttLib import TTFont
    from fontTools.ttLib.tables._g_l_y_f import Glyph

    stream = io.BytesIO()
    with TTFont(path, recalcBBoxes=False, recalcTimestamp=False) as font:
        outlines = font["glyf"]
        widths = font["hmtx"]
        letters = font["cmap"]
        for space, width in ADDED_SPACES.items():
            name = f"uni{ord(space):04X}"
            outlines[name] = Glyph()
            widths[name] = (round(width * font["head"].unitsPerEm), 0)
            for table in letters.tables:
                if table.isUnicode():
                    table.cmap[ord(space)] = name
        font.save(stream, reorderTables=None)
    return stream.getvalue()
