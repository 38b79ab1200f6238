"""Accounting for every column of a schedule: it is used, or is plainly no load, or the user has passed it over."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...errors import InputError, quoted
from ..questions import OpenQuestion, Option
from ..reading import ColumnUse, Reading, some
from ..spreadsheets.cells import UNSAVED, Cell, as_text
from ..spreadsheets.headings import BRACKETS, Heading, reference, split_unit
from ..spreadsheets.quantities import is_number
from ..spreadsheets.tables import SECTION_NAME, InputTable
from ..spreadsheets.units import FORCE, MOMENT, is_unit, size_of, spelling, units_in
from ..values import squash
from .load_headings import meaning_of

# A heading made of these words alone says where or when, and not how much.
_PLACE_WORDS = (
    "level lvl floor storey story elevation height grid gridline line bay frame zone area block building phase lot "
    "sequence node member bar element elem unique label station location position distance length span spacing "
    "coordinate coord x y z rev revision sheet drawing dwg page item index row step id date time year job project "
    "ref reference case group tag mark"
)
_FILLER_WORDS = "no nr num number name beam column start end i j of the type output"
_PLACES, _FILLERS = set(_PLACE_WORDS.split()), set(_FILLER_WORDS.split())
_SERIAL = re.compile(r"no\.?|nr\.?|number|num|#|s/n|", re.IGNORECASE)
# Each with its yield strength in N/mm².
OTHER_GRADES = {
    r"St ?\.?37(-\d)?|Fe ?360\w?|Q ?235\w?|SS ?400|E ?24": 235,
    r"(ASTM )?A ?36|E ?250\w?": 248,
    r"St ?\.?44(-\d)?|Fe ?4[13]0\w?|(Grade|Gr\.?) ?43\w?": 275,
    r"St ?\.?52(-\d)?|Fe ?510\w?|Q ?3[45]5\w?|(Grade|Gr\.?) ?50\w?|(ASTM )?A ?(992|572)|3[05]0 ?(W|PLUS)": 345,
}
_OF_STEEL = re.compile(
    r"grade|steel|stahl|staal|st[aå]l\b|acero|a[cç]o\b|acier|acciaio|mat[eé]ri|werkstoff|g[üu]te|nuance", re.I
)
_A_SECTION = re.compile(rf"(?:[A-Z]{{1,4}} ?)?(?:{SECTION_NAME.pattern})[\dx×. ]*(?:[A-Z]{{1,3}})?", re.IGNORECASE)
# A beam that meets the column's web, and not its flange.
_ON_THE_WEB = re.compile(
    r"\b(minor|weak)[ -]ax[ie]s|\b(col(umn)?\.?|to|into|on)( the)? web\b(?! ?(stiff|plate|panel|doubler))"
    r"|^(web|minor|weak)$|schwache\w* achse|eje d[eé]bil|axe faible|asse debole|zwakke as",
    re.IGNORECASE,
)
_EXCLUDES = re.compile(r"\b(no|not|none|neglig\w+|ignor\w+|exclud\w+|moments?|bending|major)\b", re.IGNORECASE)
# Text that would change a joint's check, were it read.
TELLING = {
    "steel grades": re.compile(
        r"(.*\b)?S ?(235|275|355|420|460).*|\d{3}/\d{3}|" + "|".join(OTHER_GRADES), re.IGNORECASE
    ),
    "connections": re.compile(r"[FE]EP[ ,_-]*\d.*", re.IGNORECASE),
    "configurations": re.compile(r"(one|two|1|2|single|double)[ -]?sided|beta ?=.*", re.IGNORECASE),
    "kinds of joint": re.compile(r"splice|apex", re.IGNORECASE),
    "the senses of loads": re.compile(
        r"(hog(ging)?|sag(ging)?|tens(ion|ile)?|comp(ression)?|revers\w+)\.?", re.IGNORECASE
    ),
}
_FORCE_IN_TEXT = re.compile(r"\d\s*(kN|MN|kips?|tonf|kgf|lbf)", re.IGNORECASE)
# As in ">120", "45 T", "80/-30" and "#REF!".
_NEARLY_A_NUMBER = re.compile(
    r"[<>≤≥~≈]=?\s*-?[\d.,]+|[-+]?[\d.,]+\s*\(?[TC]\)?|-?[\d.,]+\s*/\s*-[\d.,]+|#[A-Z/0]+[!?]"
)


@dataclass(frozen=True)
class Contents:
    """What an unused column holds, and whether it can be passed over."""

    what: str
    harmless: bool


def has_force_unit(heading: Heading) -> bool:
    """Whether the heading gives the unit of a force or a moment, or something like one."""
    units = meaning_of(heading).units
    return any(size_of(unit, FORCE) or size_of(unit, MOMENT) for unit in units) or "kn" in spelling(" ".join(units))


def _says_where(heading: Heading) -> bool:
    """Whether the heading names a place, a time or a label, and nothing else."""
    text = " ".join(BRACKETS.sub(" ", split_unit(cell)[0]) for cell in heading.cells)
    words = set(re.findall(r"[^\W_]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", text).lower()))
    if not (words & _PLACES and words <= _PLACES | _FILLERS):
        return False
    # "X" under "Forces", or "Span (moment)", may yet be a load.
    if heading.above and words <= {"x", "y", "z"}:
        return False
    remarks = [remark for remark in BRACKETS.findall(heading.text) if not is_unit(remark)]
    return len(words) > 1 or not any(meaning_of(Heading(0, (text,))).kind for text in (*remarks, *heading.above))


def is_serial(table: InputTable, heading: Heading) -> bool:
    """Whether a column headed "No.", or not at all, only numbers the rows."""
    texts = list(map(as_text, table.cells(heading)))
    if not (_SERIAL.fullmatch(heading.text) and all(text.isdecimal() and len(text) < 10 for text in texts)):
        return False
    steps = {int(after) - int(before) for before, after in pairwise(texts)}
    could_be_counts = bool(texts) and 1 < int(texts[0]) < 100
    if heading.index == 0:
        return steps <= {1} or (min(steps) > 0 and not could_be_counts)
    return steps == {1} and not could_be_counts


def is_count(table: InputTable, heading: Heading, loads: Sequence[Heading]) -> bool:
    """Whether a column headed "No." is a quantity. Before the loads, it may as well number the joints."""
    after_loads = heading.index > max((load.index for load in loads), default=heading.index)
    return bool(after_loads and heading.text and _SERIAL.fullmatch(heading.text)) and not is_serial(table, heading)


def _is_figure(cell: Cell) -> bool:
    return is_number(cell) or cell == UNSAVED or bool(_NEARLY_A_NUMBER.fullmatch(as_text(cell)))


def _holds_senses(heading: Heading, cells: set[Cell]) -> bool:
    """Whether a column marks loads as T or C, or as H or S."""
    letters = {as_text(cell).upper() for cell in cells}
    return letters in ({"T", "C"}, {"T"}, {"H", "S"}) or bool(re.fullmatch("[TCHS]/[TCHS]", heading.text))


def _telling_text(heading: Heading, cells: set[Cell]) -> str:
    """What half of the column or more holds, if that would change a joint's check; otherwise empty."""
    if _holds_senses(heading, cells):
        return "the senses of loads"
    for what, pattern in TELLING.items():
        if 2 * sum(isinstance(cell, str) and bool(pattern.fullmatch(cell)) for cell in cells) >= len(cells):
            return what
    return ""


def _as_units(heading: Heading, cells: set[Cell], units_read: Sequence[str]) -> Contents | None:
    """For a column of units: harmless if they are those that the loads were read in. None for any other column."""
    texts = [cell for cell in cells if isinstance(cell, str)]
    parts = [part for text in texts for part in re.split(r"\s*[,;&]\s*|\s+/\s+|\s+and\s+", text)]
    is_headed_so = bool(texts) and squash(heading.text) in ("unit", "units")
    if not (is_headed_so or (parts and all(is_unit(part) and len(part) > 1 for part in parts))):
        return None
    stated = [part for part in parts if is_unit(part) or units_in([part.replace("/", " ")])]
    agreeing = {*map(spelling, units_read), "m", "mm", "kn/knm"}
    return Contents("units" if stated else "text", harmless=all(spelling(unit) in agreeing for unit in stated))


def _as_figures(table: InputTable, heading: Heading, cells: set[Cell]) -> Contents:
    """A column's numbers might be loads, so they are harmless only if they are plainly something else."""
    if has_force_unit(heading) and any(re.search(r"[1-9]", as_text(cell)) for cell in cells):
        return Contents("numbers", harmless=False)
    figures = [cell for cell in cells if _is_figure(cell)]
    if not figures:
        return Contents("text", harmless=True)
    if all(cell != UNSAVED and not re.search("[1-9#]", as_text(cell)) for cell in figures):
        return Contents("all zero", harmless=True)
    if is_serial(table, heading):
        return Contents("numbers the rows", harmless=True)
    if _says_where(heading) and not any(_FORCE_IN_TEXT.search(as_text(cell)) for cell in figures):
        return Contents("no load", harmless=True)
    return Contents("numbers", harmless=False)


def holds_sections(table: InputTable, heading: Heading) -> bool:
    """Whether half of the column or more is the names of sections."""
    cells = set(table.cells(heading))
    return bool(cells) and 2 * sum(bool(_A_SECTION.fullmatch(as_text(cell))) for cell in cells) >= len(cells)


def _repeats_another(table: InputTable, heading: Heading) -> bool:
    """Whether the column has the same sizes as another in every row."""

    def sizes(column: Heading) -> list[list[str]]:
        return [re.findall(r"\d+", as_text(row[column.index])) for _, row in table.rows]

    others = (other for other in table.headings if other != heading and holds_sections(table, other))
    return any(sizes(other) == sizes(heading) for other in others)


def says_on_the_web(text: str, heading: str = "") -> bool:
    """Whether that text, under that heading, says that a beam meets the column's web."""
    if re.search("stiffen|doubler", text, re.IGNORECASE):
        return False
    return bool(_ON_THE_WEB.search(text) or ("axis" in heading.lower() and squash(text) in ("z", "zz")))


def on_the_web(table: InputTable, unused: Sequence[Heading]) -> dict[int, str]:
    """By row, any text which says that the beam meets the column's web."""
    titles = [text for text in table.note_texts if says_on_the_web(text) and not _EXCLUDES.search(text)]
    found = {number: f"the file says {quoted(titles[0])}" for number, _ in table.rows} if titles else {}
    for heading in unused:
        if telling := {cell for cell in set(table.cells(heading)) if says_on_the_web(as_text(cell), heading.text)}:
            found |= {
                n: f"{heading} says {quoted(row[heading.index])}"
                for n, row in table.rows
                if row[heading.index] in telling
            }
    return found


def _contents_of(table: InputTable, heading: Heading, units_read: Sequence[str]) -> Contents:
    cells = set(table.cells(heading))
    if not cells:
        return Contents("empty", harmless=True)
    if not _says_where(heading) and (what := _telling_text(heading, cells)):
        return Contents(what, harmless=False)
    if (
        _OF_STEEL.search(heading.text)
        and not re.search("bolt|plate|concrete", heading.text, re.IGNORECASE)
        and any(re.search(r"\d", as_text(cell)) for cell in cells)
    ):
        return Contents("steel grades", harmless=False)
    if holds_sections(table, heading) and not _repeats_another(table, heading):
        return Contents("sections", harmless=False)
    return _as_units(heading, cells, units_read) or _as_figures(table, heading, cells)


def _ask_about(table: InputTable, doubtful: Mapping[Heading, str]) -> OpenQuestion:
    names = "; ".join(f"{heading} holds {what}" for heading, what in doubtful.items())
    references = [reference(heading, table.headings) for heading in doubtful]
    ignore = " ".join(f"--ignore {name}" for name in references)
    keys = ["grade" if what == "steel grades" else "KEY" for what in doubtful.values()]
    which = "where KEY is moment, shear, axial, minor_moment, minor_shear, torsion, quantity, case or another key; or"
    if keys[0] == "grade":
        which = "if it holds nothing else; or give --beam-grade and --column-grade, and"
    return OpenQuestion(
        f"{names}. Say what a column is, as in --heading {keys[0]}={references[0]}, {which} pass it over with {ignore}",
        *(
            Option("--ignore", (name.strip('"'),), otherwise=f"--heading {key}={name}")
            for key, name in zip(keys, references, strict=True)
        ),
    )


def account_for(
    table: InputTable, unused: Sequence[Heading], units_read: Sequence[str], reading: Reading
) -> list[ColumnUse]:
    """Why each unused column can be passed over. Raises InputError if any cannot."""
    if table.delimiter == ",":  # numbers past the last heading are a fault of their own rows
        unused = [heading for heading in unused if heading.cells or heading.index < table.named_width]
    contents = {heading: _contents_of(table, heading, units_read) for heading in unused}
    if doubtful := {heading: found.what for heading, found in contents.items() if not found.harmless}:
        raise _ask_about(table, doubtful)
    uses = []
    for heading, found in contents.items():
        if found.what == "text":
            noted = [number for number, row in table.rows if _FORCE_IN_TEXT.search(as_text(row[heading.index]))]
            if noted:
                reading.warn(f"{heading} is text and was passed over, but it mentions a force in row {some(noted)}")
        if heading.cells or found.what != "empty":
            uses.append(table.use(heading, remark=found.what))
    return uses


def refuse_unsaved(table: InputTable, ignored: Sequence[Heading]) -> None:
    """Refuse a formula with no saved value, in any column that might matter."""
    skipped = {heading.index for heading in table.headings if heading in ignored or _says_where(heading)}
    for number, row in table.rows:
        if UNSAVED in row and (
            places := [h for h in table.headings if row[h.index] == UNSAVED and h.index not in skipped]
        ):
            raise InputError(
                f"cell {places[0].letter}{number}, under {quoted(places[0].text)}, is a formula with no saved value; "
                "open the file in a spreadsheet program, recalculate and save it, then try again"
            )
