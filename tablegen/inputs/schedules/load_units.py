"""Settling the unit of each column of loads. Nothing is guessed: what is in doubt is refused.

It is taken from the first of these that gives one: the --unit option, the column's heading, a heading over its
group, the file's title and notes. With no unit anywhere, loads are in kN and kNm.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...errors import InputError, quoted, unknown
from ..spreadsheets.headings import Heading
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import FORCE, LENGTH, MOMENT, USUAL, is_si, is_unit, size_of, spelling, units_in
from .load_columns import LOADS
from .load_headings import SCALED, meaning_of


@dataclass(frozen=True)
class LoadColumn:
    """A column of loads, with its unit."""

    key: str  # in LOADS
    heading: Heading
    unit: str
    size: float  # of the unit, in kN or kNm
    stated: bool = True  # false if the unit is only the usual one


def with_units(table: InputTable, loads: Mapping[str, list[Heading]], given: Mapping[str, str]) -> list[LoadColumn]:
    """The columns of loads, each with its unit. `given` are the user's --unit options."""
    for key in given.keys() - {*LOADS, FORCE}:
        raise unknown("load in --unit", key, [*LOADS, FORCE])
    units = [(key, heading, _unit_of(table, key, heading, given)) for key in loads for heading in loads[key]]
    foreign = next((unit for _, _, unit in units if unit and not is_si(unit)), None)
    columns = []
    for key, heading, unit in units:
        # Beside a column in tonnes or kips, one with no unit is unlikely to be in kN.
        if foreign and not unit and not _cells_give_units(table, heading):
            raise InputError(f"{heading} has no unit, and another column is in {foreign}; {_advice(key)}")
        kind = LOADS[key].unit_kind
        columns.append(LoadColumn(key, heading, unit or USUAL[kind], size_of(unit, kind) or 1.0, bool(unit)))
    return columns


def _cells_give_units(table: InputTable, heading: Heading) -> bool:
    return all(is_unit(spelling(str(cell)).lstrip("0123456789")) for cell in table.cells(heading))


def _advice(key: str) -> str:
    return f"say what it is in, as in --unit {key}={USUAL[LOADS[key].unit_kind]}"


def _of_kind(units: Sequence[str], kind: str) -> list[str]:
    return [unit for unit in units if size_of(unit, kind)]


def _unit_of(table: InputTable, key: str, heading: Heading, given: Mapping[str, str]) -> str:
    """One column's unit; empty if nothing gives one."""
    kind, meaning = LOADS[key].unit_kind, meaning_of(heading)
    if option := given.get(key) or given.get(kind):
        in_heading = [unit for unit in _of_kind(meaning.units, kind) if unit != "N"]
        return _agreed(key, heading, [option, *in_heading])
    if meaning.units:
        return _from_heading(table, key, heading)
    from_group = _from_notes(key, heading, heading.above, meaning.group_units)
    return from_group or _from_notes(key, heading, table.note_texts, units_in(table.note_texts))


def _agreed(key: str, heading: Heading, units: Sequence[str], source: str = "") -> str:
    """The first of the units, if all of them suit the load and are of one size. `source` says where they stand."""
    load = LOADS[key]
    if odd := [unit for unit in units if not size_of(unit, load.unit_kind)]:
        raise InputError(
            f"{heading}: {quoted(odd[0])}{source} is not in a unit that suits the {load.title}; {_advice(key)}"
        )
    if len({size_of(unit, load.unit_kind) for unit in units}) > 1:
        raise InputError(f"{heading} could be in {' or '.join(units)}{source}; {_advice(key)}")
    return units[0]


def _from_heading(table: InputTable, key: str, heading: Heading) -> str:
    """The unit in a column's own heading. No subheading among the rows may give another."""
    kind, meaning = LOADS[key].unit_kind, meaning_of(heading)
    in_brackets = "(N)" in heading.text or "[N]" in heading.text
    if key.endswith("axial") and meaning.units == ["N"] and not meaning.by_symbol and not in_brackets:
        raise InputError(f"{heading}: N could be the symbol or the newton; {_advice(key)}")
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
        raise InputError(f"{heading} has no unit, and the file mentions {quoted(odd[0])}; {_advice(key)}")
    return ""


def _system_of_units(texts: Sequence[str], mentioned: Sequence[str]) -> tuple[str, str] | None:
    """The force and the length of a note such as "Units: kip, ft"."""
    forces, lengths = _of_kind(mentioned, FORCE), _of_kind(mentioned, LENGTH)
    is_stated = any("unit" in text.lower() and set(units_in([text])) & set(lengths) for text in texts)
    return (forces[0], lengths[0]) if is_stated and len(forces) == len(lengths) == 1 else None
