"""Accounting for every column of a schedule: it is used, or is plainly no load, or the user has passed it over."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...errors import InputError, quoted
from ..reading import ColumnUse, Reading, some
from ..spreadsheets.cells import UNSAVED, Cell, as_text
from ..spreadsheets.headings import BRACKETS, Heading, reference, split_unit
from ..spreadsheets.quantities import is_number
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import FORCE, MOMENT, is_unit, size_of, spelling, units_in
from ..values import squash
from .load_headings import meaning_of

# A heading made of these words alone says where or when, and not how much.
_PLACES = (
    "level lvl floor storey story elevation height grid gridline line bay frame zone area block building phase lot "
    "sequence node member bar element elem unique label station location position distance length span spacing "
    "coordinate coord x y z rev revision sheet drawing dwg page item index row step id date time year job project "
    "ref reference case group tag mark"
)
_NO_LOAD = {*_PLACES.split()}
_FILLERS = {
    "no",
    "nr",
    "num",
    "number",
    "name",
    "beam",
    "column",
    "start",
    "end",
    "i",
    "j",
    "of",
    "the",
    "type",
    "output",
}
_SERIAL = re.compile(r"no\.?|nr\.?|number|num|#|s/n|", re.IGNORECASE)
# Text that would change a joint's check, were it read.
TELLING = {
    "steel grades": re.compile(r"(.*\b)?S ?(235|275|355|420|460).*|\d{3}/\d{3}", re.IGNORECASE),
    "connections": re.compile(r"[FE]EP[ ,_-]*\d.*", re.IGNORECASE),
    "configurations": re.compile(r"(one|two|1|2|single|double)[ -]?sided|beta ?=.*", re.IGNORECASE),
    "kinds of joint": re.compile(r"splice|apex", re.IGNORECASE),
    "the senses of loads": re.compile(
        r"(hog(ging)?|sag(ging)?|tens(ion|ile)?|comp(ression)?|revers\w+)\.?", re.IGNORECASE
    ),
}
_FORCE_IN_TEXT = re.compile(r"\d\s*(kN|MN|kips?|tonf|kgf|lbf)", re.IGNORECASE)
_NEARLY_A_NUMBER = re.compile(
    r"[<>≤≥~≈]=?\s*-?[\d.,]+|[-+]?[\d.,]+\s*\(?[TC]\)?|-?[\d.,]+\s*/\s*-[\d.,]+|#[A-Z/0]+[!?]"
)


def has_force_unit(heading: Heading) -> bool:
    meaning = meaning_of(heading)
    return any(size_of(unit, kind) for unit in meaning.units for kind in (FORCE, MOMENT)) or "kn" in spelling(
        " ".join(meaning.units)
    )


def _says_where(heading: Heading) -> bool:
    text = " ".join(BRACKETS.sub(" ", split_unit(cell)[0]) for cell in heading.cells)
    words = {*re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower())}
    remarks = [remark for remark in BRACKETS.findall(heading.text) if not is_unit(remark)]
    loaded = any(meaning_of(Heading(0, (text,))).kind for text in (*remarks, *heading.above)) and len(words) == 1
    return (
        bool(words & _NO_LOAD)
        and words <= _NO_LOAD | _FILLERS
        and not loaded
        and not (heading.above and words <= {*"xyz"})
    )


def is_serial(table: InputTable, heading: Heading) -> bool:
    """Whether a column headed "No.", or not at all, only numbers the rows."""
    texts = list(map(as_text, table.cells(heading)))
    if not (_SERIAL.fullmatch(heading.text) and all(text.isdecimal() and len(text) < 10 for text in texts)):
        return False
    steps = {int(after) - int(before) for before, after in pairwise(texts)}
    if heading.index == 0:
        return steps <= {1} or (min(steps) > 0 and not 1 < int(texts[0]) < 100)
    return steps == {1} and not 1 < int(texts[0]) < 100


def is_count(table: InputTable, heading: Heading, loads: Sequence[Heading]) -> bool:
    """ "No." is a quantity only after the loads; before them it may as well number the joints."""
    after_loads = heading.index > max((load.index for load in loads), default=heading.index)
    return bool(after_loads and heading.text and _SERIAL.fullmatch(heading.text)) and not is_serial(table, heading)


def _is_figure(cell: Cell) -> bool:
    return is_number(cell) or cell == UNSAVED or bool(_NEARLY_A_NUMBER.fullmatch(as_text(cell)))


def _harmless(table: InputTable, heading: Heading, units: Sequence[str]) -> tuple[bool, str]:
    """Whether the column can be passed over, and what it holds."""
    cells = set(table.cells(heading))
    texts = [cell for cell in cells if isinstance(cell, str)]
    if not cells:
        return True, "empty"
    letters = {as_text(cell).upper() for cell in cells}
    if not _says_where(heading) and (
        letters in ({"T", "C"}, {"T"}, {"H", "S"}) or re.fullmatch("[TCHS]/[TCHS]", heading.text)
    ):
        return False, "the senses of loads"
    for what, pattern in () if _says_where(heading) else TELLING.items():
        if 2 * sum(bool(pattern.fullmatch(text)) for text in texts) >= len(cells):
            return False, what
    read = {spelling(unit) for unit in units}
    parts = [part for text in texts for part in re.split(r"\s*[,;&]\s*|\s+/\s+|\s+and\s+", text)]
    if (texts and squash(heading.text) in ("unit", "units")) or (
        parts and all(is_unit(part) and len(part) > 1 for part in parts)
    ):
        stated = [part for part in parts if is_unit(part) or units_in([part.replace("/", " ")])]
        return all(spelling(unit) in {*read, "m", "mm", "kn/knm"} for unit in stated), "units" if stated else "text"
    if has_force_unit(heading) and any(re.search(r"[1-9]", as_text(cell)) for cell in cells):
        return False, "numbers"
    figures = [cell for cell in cells if _is_figure(cell)]
    if not figures:
        return True, "text"
    if all(cell != UNSAVED and not re.search("[1-9#]", as_text(cell)) for cell in figures):
        return True, "all zero"
    if is_serial(table, heading):
        return True, "numbers the rows"
    placed = _says_where(heading) and not any(_FORCE_IN_TEXT.search(as_text(cell)) for cell in figures)
    return placed, "no load" if placed else "numbers"


def account_for(table: InputTable, left: Sequence[Heading], units: Sequence[str], reading: Reading) -> list[ColumnUse]:
    """Why each column that is not used can be passed over. Raises InputError if any cannot."""
    judged = [(heading, *_harmless(table, heading, units)) for heading in left]
    # Numbers past the last heading of a CSV file are a fault of their own rows.
    judged = [
        item for item in judged if item[0].cells or not (table.delimiter == "," and item[0].index >= table.named_width)
    ]
    if doubtful := [(heading, what) for heading, harmless, what in judged if not harmless]:
        names = "; ".join(f"{heading} holds {what}" for heading, what in doubtful)
        first = reference(doubtful[0][0], table.headings)
        ignore = " ".join(f"--ignore {reference(heading, table.headings)}" for heading, _ in doubtful)
        raise InputError(
            f"{names}. Say what a column is, as in --heading KEY={first}, where KEY is moment, shear, axial, "
            f"minor_moment, minor_shear, torsion, quantity, case or another key; or pass it over with {ignore}"
        )
    for heading, _, what in judged:
        if noted := [
            n for n, row in table.rows if what == "text" and _FORCE_IN_TEXT.search(as_text(row[heading.index]))
        ]:
            reading.warn(f"{heading} is text and was passed over, but it mentions a force in row {some(noted)}")
    return [table.use(heading, remark=what) for heading, _, what in judged if heading.cells or what != "empty"]


def refuse_unsaved(table: InputTable, ignored: Sequence[Heading]) -> None:
    skipped = {heading.index for heading in table.headings if heading in ignored or _says_where(heading)}
    for number, row in table.rows:
        if UNSAVED in row and (
            places := [h for h in table.headings if row[h.index] == UNSAVED and h.index not in skipped]
        ):
            raise InputError(
                f"cell {places[0].letter}{number}, under {quoted(places[0].text)}, is a formula with no saved value; "
                "open the file in a spreadsheet program, recalculate and save it, then try again"
            )
