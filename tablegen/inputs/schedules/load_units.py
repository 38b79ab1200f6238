"""Settling the unit of each column of loads. Nothing is guessed: what is in doubt is refused.

It is taken from the first of these that gives one: the --unit option, the column's heading, a heading over its
group, the file's title and notes. With no unit anywhere, loads are in kN and kNm, unless anything else in the file
points away from those.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...errors import InputError, quoted, unknown
from ..questions import OpenQuestion, Option
from ..spreadsheets.cells import as_text
from ..spreadsheets.headings import Heading
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import FORCE, LENGTH, MOMENT, USUAL, is_si, is_unit, size_of, spelling, units_in
from .load_columns import LOADS
from .load_headings import SCALED, meaning_of

_COMMON_UNITS = {FORCE: ("kN", "tonf", "kip"), MOMENT: ("kNm", "tonf-m", "kip-ft")}
_FEET_AND_INCHES = (304.8, 25.4)
_IN_FEET = re.compile(r"[\d.]+ ?(ft|feet|'(-? ?\d+\")?)|W ?\d{1,2} ?[xX×] ?\d{1,3}")  # or an American section
# A title that cannot be read might name a unit. It is known by its letters, its small words, or a unit's stem.
_MAY_GIVE_UNITS = re.compile(
    r"[^\W\d_a-zA-Zµ²³ºª\u0370-\u03ff]"
    r"|\b(en|em|y|et|und|der|die|della|delle|dans|los|las|dos|das|och|og|met|w|z|ve|dan|dalam)\b(?<![A-Z])"
    r"|(?i:(?<!\d )\b(ton\w*|t|tm|mp|kilopond\w*|libr\w+|livres?|pfund|imperial|customary|english units?|us units?)\b)"
    r"|(?i:\b(unidad|unit[éà]|einheit|eenhe|jednost|enhet|birim|esfuerz|esfor|sollecit|schnittgr|kracht|fuerza|forze))"
)


@dataclass(frozen=True)
class LoadColumn:
    """A column of loads, with its unit."""

    key: str  # in LOADS
    heading: Heading
    unit: str
    size: float  # of the unit, in kN or kNm
    stated: bool = True  # false if the unit is only the usual one


def with_units(
    table: InputTable, loads: Mapping[str, list[Heading]], given: Mapping[str, str], beside: Sequence[InputTable] = ()
) -> list[LoadColumn]:
    """The columns of loads, each with its unit. `given` are the user's --unit options, and `beside` any second file."""
    for key in given.keys() - {*LOADS, FORCE}:
        raise unknown("load in --unit", key, [*LOADS, FORCE])
    units = [(key, heading, _unit_of(table, key, heading, given)) for key in loads for heading in loads[key]]
    foreign = next((unit for _, _, unit in units if unit and not is_si(unit)), None)
    if not any(unit or _cells_give_units(table, heading) for _, heading, unit in units if table.cells(heading)):
        _refuse_doubt([table, *beside], [(key, heading) for key, heading, _ in units])
    columns = []
    for key, heading, unit in units:
        # Beside a column in tonnes or kips, one with no unit is unlikely to be in kN.
        if foreign and not unit and not _cells_give_units(table, heading):
            raise _ask(key, f"{heading} has no unit, and another column is in {foreign}")
        kind = LOADS[key].unit_kind
        columns.append(LoadColumn(key, heading, unit or USUAL[kind], size_of(unit, kind) or 1.0, bool(unit)))
    return columns


def _cells_give_units(table: InputTable, heading: Heading) -> bool:
    return all(is_unit(spelling(str(cell)).lstrip("0123456789")) for cell in table.cells(heading))


def _ask(key: str, doubt: str) -> OpenQuestion:
    kind = LOADS[key].unit_kind
    option = Option("--unit", _COMMON_UNITS[kind], key)
    return OpenQuestion(f"{doubt}; say what it is in, as in --unit {key}={USUAL[kind]}", option)


def _greatest(table: InputTable, heading: Heading) -> float:
    texts = map(as_text, table.cells(heading))
    return max((float(text) for text in texts if re.fullmatch(r"[0-9]+(\.[0-9]+)?", text)), default=0)


def _away_from_kilonewtons(tables: Sequence[InputTable]) -> str:
    """Whatever in those tables suggests that loads with no unit are not in kN; empty if nothing does."""
    for table in tables:
        for heading in table.headings:
            if any(size_of(unit, LENGTH) in _FEET_AND_INCHES for unit in (*heading.units, *heading.cells[1:])):
                return f"{heading} is not metric"
            if heading.units == [] and any(_IN_FEET.fullmatch(as_text(cell)) for cell in table.cells(heading)[:20]):
                return f"{heading} is not metric"
            if (
                heading.text.lower() == "station"
                and 40 < _greatest(table, heading) < 1000
                and _greatest(table, heading) != 100
            ):
                return f"{heading} seems to be in neither m nor mm"
        if unread := [text for text in table.note_texts if _MAY_GIVE_UNITS.search(text)]:
            return f"the file says {quoted(unread[0])}, which may give one"
    return ""


def _refuse_doubt(tables: Sequence[InputTable], unstated: Sequence[tuple[str, Heading]]) -> None:
    """Stop where no load states its unit, and anything else points away from kN."""
    if doubt := _away_from_kilonewtons(tables):
        kinds = dict.fromkeys(LOADS[key].unit_kind for key, _ in unstated)
        examples = " ".join(f"--unit {kind}={USUAL[kind]}" for kind in kinds)
        options = (Option("--unit", _COMMON_UNITS[kind], kind) for kind in kinds)
        raise OpenQuestion(f"the loads state no unit, and {doubt}; say what they are in, as in {examples}", *options)


def _of_kind(units: Sequence[str], kind: str) -> list[str]:
    return [unit for unit in units if size_of(unit, kind)]


def _unit_of(table: InputTable, key: str, heading: Heading, given: Mapping[str, str]) -> str:
    """One column's unit; empty if nothing gives one."""
    kind, meaning = LOADS[key].unit_kind, meaning_of(heading)
    if option := given.get(key) or given.get(kind):
        in_heading = [unit for unit in _of_kind(meaning.units, kind) if unit != "N"]
        if len({size_of(unit, kind) for unit in in_heading}) > 1:  # the heading cannot decide, so the option does
            in_heading = []
        if size_of(option, kind) and in_heading and size_of(option, kind) != size_of(in_heading[0], kind):
            raise InputError(f"{heading} could be in {option} or {in_heading[0]}: --unit is against its heading")
        return _agreed(key, heading, [option])
    if meaning.units:
        return _from_heading(table, key, heading)
    from_group = _from_notes(key, heading, heading.above, meaning.group_units)
    return from_group or _from_notes(key, heading, table.note_texts, units_in(table.note_texts))


def _agreed(key: str, heading: Heading, units: Sequence[str], source: str = "") -> str:
    """The first of the units, if all of them suit the load and are of one size. `source` says where they stand."""
    load = LOADS[key]
    if odd := [unit for unit in units if not size_of(unit, load.unit_kind)]:
        raise _ask(key, f"{heading}: {quoted(odd[0])}{source} is not in a unit that suits the {load.title}")
    if len({size_of(unit, load.unit_kind) for unit in units}) > 1:
        raise _ask(key, f"{heading} could be in {' or '.join(units)}{source}")
    return units[0]


def _from_heading(table: InputTable, key: str, heading: Heading) -> str:
    """The unit in a column's own heading. No subheading among the rows may give another."""
    kind, meaning = LOADS[key].unit_kind, meaning_of(heading)
    in_brackets = "(N)" in heading.text or "[N]" in heading.text
    if key.endswith("axial") and meaning.units == ["N"] and not meaning.by_symbol and not in_brackets:
        raise _ask(key, f"{heading}: N could be the symbol or the newton")
    units = meaning.units
    if _of_kind(units, kind):  # beside a known unit, a word that is no unit and no multiplier is a remark
        units = [unit for unit in units if is_unit(unit) or SCALED.search(unit.lower())]
    unit = _agreed(key, heading, units)
    first_row, last_row = table.rows[0][0], table.rows[-1][0]
    in_subheadings = units_in(text for number, text in table.notes if first_row < number < last_row)
    return _agreed(key, heading, [unit, *_of_kind(in_subheadings, kind)], ", by a subheading")


def _from_notes(key: str, heading: Heading, texts: Sequence[str], mentioned: Sequence[str]) -> str:
    """The unit that titles, notes or a group's heading give the column; empty if they give none."""
    kind = LOADS[key].unit_kind
    strange = [unit for unit in mentioned if not any(size_of(unit, other) for other in USUAL)]
    if candidates := strange + _of_kind(mentioned, kind):
        return _agreed(key, heading, candidates, ", by the title or a note,")
    other_units = _of_kind(mentioned, FORCE if kind == MOMENT else MOMENT)
    if kind == MOMENT and (system := _system_of_units(texts, mentioned)):
        force, length = system
        product = f"{force}-{length}"
        size = size_of(product, MOMENT)
        if size and (size_of(force, FORCE) != 1 or size == 1):  # drawings say "kN, mm" and may mean kNm
            return product
        other_units = [product]
    if odd := [unit for unit in other_units if (size_of(unit, FORCE) or size_of(unit, MOMENT)) != 1]:
        raise _ask(key, f"{heading} has no unit, and the file mentions {quoted(odd[0])}")
    return ""


def _system_of_units(texts: Sequence[str], mentioned: Sequence[str]) -> tuple[str, str] | None:
    """The force and the length of a note such as "Units: kip, ft"."""
    forces, lengths = _of_kind(mentioned, FORCE), _of_kind(mentioned, LENGTH)
    is_stated = any("unit" in text.lower() and set(units_in([text])) & set(lengths) for text in texts)
    return (forces[0], lengths[0]) if is_stated and len(forces) == len(lengths) == 1 else None
