"""Which of a table's columns hold which loads, and in what units. No axis and no unit is guessed."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...errors import InputError, quoted, unknown
from ..reading import Reading, some
from ..spreadsheets.headings import Heading, ambiguous
from ..spreadsheets.quantities import either_way, read_quantity
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import FORCE, LENGTH, MOMENT, USUAL, is_si, is_unit, size_of, spelling, units_in
from .load_headings import SCALED, meaning_of

HOW = "--heading {key}={letter}"
# Each load's title and the kind of its unit. The last three lie outside the methods.
LOADS = {
    "moment": ("moment", MOMENT),
    "shear": ("shear", FORCE),
    "axial": ("axial force", FORCE),
    "other_moment": ("far beam's moment", MOMENT),
    "column_axial": ("column's axial force", FORCE),
    "column_moment": ("column's moment", MOMENT),
    "sharp_end_moment": ("moment at the sharp end", MOMENT),
    "minor_moment": ("minor-axis moment", MOMENT),
    "minor_shear": ("minor-axis shear", FORCE),
    "torsion": ("torsion", MOMENT),
}
OUT_OF_PLANE = ("minor_moment", "minor_shear", "torsion")
_KEYS = {
    ("column", "axial"): "column_axial",
    ("column", "moment"): "column_moment",
    ("other", "moment"): "other_moment",
    ("sharp", "moment"): "sharp_end_moment",
}
# Axes that are major whatever the program: ETABS and SAP2000 number theirs. Then those that the Eurocode
# and BS 5950 letter so, which hold only while no other letter has a load of like size.
_MAJOR = {"moment": ("", "major", "3"), "shear": ("", "major", "2")}
_LIKELY = {"moment": ("y", "x"), "shear": ("z",)}
_SHEAR_WITH = {"x": "y", "y": "z", "z": "y", "3": "2", "2": "3"}
_SLIGHT = 0.1


@dataclass(frozen=True)
class LoadColumn:
    key: str
    heading: Heading
    unit: str
    size: float
    stated: bool = True


def _peak(table: InputTable, headings: Sequence[Heading]) -> float:
    """Roughly, for telling a major axis from a minor one."""
    sizes = [0.0]
    for cell in {cell for heading in headings for cell in table.cells(heading)}:
        with suppress(InputError):
            sizes.append(abs(read_quantity(either_way(cell)[1], ".", MOMENT)))
    return max(sizes)


def _as_cases(key: str, headings: list[Heading]) -> list[Heading]:
    """Several columns are load cases only if their headings say so; dead and imposed loads would have to be added."""
    alike = len({(heading.above, heading.text) for heading in headings}) < len(headings)
    if alike or sum(not meaning_of(heading).case for heading in headings) > 1:
        error = ambiguous(LOADS[key][0], key, headings, HOW)
        raise InputError(f"{error}, or give that once for each if they are load cases; pass over others with --ignore")
    return headings


def _major(table: InputTable, key: str, options: list[Heading], paired: str | None, reading: Reading) -> list[Heading]:
    """`paired` is the axis that statics gives this shear, from a moment that the user chose."""
    by_axis: dict[str, list[Heading]] = {}
    for heading in options:
        by_axis.setdefault(meaning_of(heading).axis, []).append(heading)
    sure = [heading for axis in _MAJOR[key] for heading in by_axis.get(axis, [])]
    if paired in by_axis and not sure:
        return _as_cases(key, by_axis[paired])
    likely = [by_axis[axis] for axis in _LIKELY[key] if axis in by_axis and paired in (None, axis)]
    major = sure or (likely[0] if len(likely) == 1 else [])
    numbered = _MAJOR[key][-1] in by_axis
    rivals = [h for h in options if h not in major and not (numbered and meaning_of(h).axis in ("2", "3"))]
    if options and (not major or _peak(table, rivals) > _SLIGHT * _peak(table, major)):
        what = f"major-axis {key}" if key == "moment" else "vertical shear"
        if len(options) == 1:
            raise InputError(
                f"if {options[0]} is the {what}, say so with {HOW.format(key=key, letter=options[0].letter)}"
            )
        raise InputError(f"{ambiguous(what, key, options, HOW)}. Programs letter their axes differently")
    if rivals and _peak(table, rivals):
        reading.warn(f"{some(major)} was read as the major axis, since {some(rivals)} is far smaller")
    return _as_cases(key, major)


def _named_loads(table: InputTable, free: Sequence[Heading]) -> dict[str, list[Heading]]:
    named: dict[str, list[Heading]] = {}
    for heading in free:
        meaning = meaning_of(heading)
        key = _KEYS.get((meaning.member, meaning.kind)) if meaning.member else meaning.kind
        if meaning.axis == "minor" or (key == "axial" and meaning.axis not in ("", "x")):
            key = f"minor_{key}" if key in _MAJOR else None
        if not key:
            continue
        # A lone letter may be a thickness or a tension, as its unit shows.
        other_unit = any(is_unit(unit) and not size_of(unit, LOADS[key][1]) for unit in meaning.units)
        if not (meaning.by_symbol and key not in _MAJOR and other_unit):
            named.setdefault(key, []).append(heading)
    for key, headings in list(named.items()):
        # "Moment connection" may hold Yes and No, and N a grid line.
        worded = [h for h in headings if table.cells(h) and not any(re.search(r"\d", str(c)) for c in table.cells(h))]
        kept = [h for h in headings if h not in worded or (key not in _MAJOR and not meaning_of(h).by_symbol)]
        named[key] = kept or (headings if key in _MAJOR else [])
    return named


def find_loads(
    table: InputTable, free: Sequence[Heading], chosen: Mapping[str, list[Heading]], reading: Reading
) -> dict[str, list[Heading]]:
    """By key. A column that names a load but is in doubt is left out, and so will stop the run."""
    found = {key: list(headings) for key, headings in chosen.items() if key in LOADS}
    named, axis = _named_loads(table, free), ""
    for key in _MAJOR:
        options = named.pop(key, [])
        if key not in found:
            paired = _SHEAR_WITH.get(axis) if "moment" in chosen or axis == "3" else None
            found[key] = _major(table, key, options, paired, reading)
        own = {meaning_of(heading).axis for heading in found[key]}
        axis = axis or min(own, default="")
        for heading in options:
            if heading not in found[key] and (letter := meaning_of(heading).axis) not in (*own, "", "major"):
                twists = key == "moment" and letter == ("z" if axis == "x" else "x")
                named.setdefault("torsion" if twists else f"minor_{key}", []).append(heading)
    for key, headings in named.items():
        if key in OUT_OF_PLANE:
            found[key] = found.get(key, []) + headings
        elif key not in found:
            found[key] = _as_cases(key, headings)
    return {key: headings for key, headings in found.items() if headings}


def _settle(key: str) -> str:
    return f"say what it is in, as in --unit {key}={USUAL[LOADS[key][1]]}"


def _one_unit(key: str, heading: Heading, units: Sequence[str], where: str) -> str:
    kind = LOADS[key][1]
    sizes = {size_of(unit, kind) for unit in units}
    if None in sizes:
        odd = next(unit for unit in units if not size_of(unit, kind))
        raise InputError(
            f"{heading}: {quoted(odd)}{where} is not in a unit that suits the {LOADS[key][0]}; {_settle(key)}"
        )
    if len(sizes) > 1:
        raise InputError(f"{heading} could be in {' or '.join(units)}{where}; {_settle(key)}")
    return units[0]


def _from_notes(key: str, heading: Heading, texts: Sequence[str], mentioned: Sequence[str]) -> str:
    """The unit that titles, notes or a group's heading give the column; empty if they give none."""
    kind, where = LOADS[key][1], ", by the title or a note,"
    strange = [unit for unit in mentioned if not any(size_of(unit, other) for other in USUAL)]
    own, forces, lengths = ([unit for unit in mentioned if size_of(unit, wanted)] for wanted in (kind, FORCE, LENGTH))
    if strange or own:
        return _one_unit(key, heading, strange + own, where)
    others = [unit for unit in mentioned if size_of(unit, FORCE if kind == MOMENT else MOMENT)]
    is_system = any("unit" in text.lower() and set(units_in([text])) & set(lengths) for text in texts)
    if kind == MOMENT and is_system and len(forces) == len(lengths) == 1:
        product = f"{forces[0]}-{lengths[0]}"
        # Drawings say "kN, mm" and mean kNm.
        if size_of(product, MOMENT) and (size_of(forces[0], FORCE) != 1 or size_of(product, MOMENT) == 1):
            return product
        others = [product]
    if odd := [unit for unit in others if (size_of(unit, FORCE) or size_of(unit, MOMENT)) != 1]:
        raise InputError(f"{heading} has no unit, and the file mentions {quoted(odd[0])}; {_settle(key)}")
    return ""


def _unit(table: InputTable, key: str, heading: Heading, given: Mapping[str, str]) -> str:
    kind, meaning = LOADS[key][1], meaning_of(heading)
    known = [unit for unit in meaning.units if size_of(unit, kind)]
    if stated := given.get(key) or given.get(kind):
        return _one_unit(key, heading, [stated, *(unit for unit in known if unit != "N")], "")
    if (
        key.endswith("axial")
        and meaning.units == ["N"]
        and not meaning.by_symbol
        and "(N)" not in heading.text.replace("[N]", "(N)")
    ):
        raise InputError(f"{heading}: N could be the symbol or the newton; {_settle(key)}")
    if meaning.units:
        # Beside a known unit, a word that is no unit and no multiplier is a remark.
        rest = [unit for unit in meaning.units if not known or is_unit(unit) or SCALED.search(unit.lower())]
        unit = _one_unit(key, heading, rest, "")
        first, last = table.rows[0][0], table.rows[-1][0]
        inside = units_in(text for number, text in table.notes if first < number < last)
        return _one_unit(
            key, heading, [unit, *(other for other in inside if size_of(other, kind))], ", by a subheading"
        )
    return _from_notes(key, heading, heading.above, meaning.group_units) or _from_notes(
        key, heading, table.note_texts, units_in(table.note_texts)
    )


def with_units(table: InputTable, loads: Mapping[str, list[Heading]], given: Mapping[str, str]) -> list[LoadColumn]:
    """With no unit anywhere, kN and kNm; but not beside a column in tonnes or kips."""
    for key in given.keys() - {*LOADS, FORCE}:
        raise unknown("load in --unit", key, [*LOADS, FORCE])
    units = [(key, heading, _unit(table, key, heading, given)) for key in loads for heading in loads[key]]
    foreign = next((unit for _, _, unit in units if unit and not is_si(unit)), None)
    columns = []
    for key, heading, unit in units:
        kind = LOADS[key][1]
        if (
            foreign
            and not unit
            and not all(is_unit(spelling(str(cell)).lstrip("0123456789")) for cell in table.cells(heading))
        ):
            raise InputError(f"{heading} has no unit, and another column is in {foreign}; {_settle(key)}")
        columns.append(LoadColumn(key, heading, unit or USUAL[kind], size_of(unit, kind) or 1.0, bool(unit)))
    return columns
