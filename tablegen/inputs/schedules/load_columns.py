"""Which of a table's columns hold which loads. No axis is guessed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError
from ..questions import OpenQuestion
from ..reading import Reading, some
from ..spreadsheets.headings import Heading, ambiguous
from ..spreadsheets.quantities import either_way, read_quantity
from ..spreadsheets.tables import InputTable
from ..spreadsheets.units import FORCE, MOMENT, is_unit, size_of
from .load_headings import meaning_of

HOW = "--heading {key}={letter}"  # how a user names a column


class LoadKind(NamedTuple):
    """A load that a schedule may give."""

    title: str
    unit_kind: str  # FORCE or MOMENT


# The last three lie outside the methods.
LOADS = {
    "moment": LoadKind("moment", MOMENT),
    "shear": LoadKind("shear", FORCE),
    "axial": LoadKind("axial force", FORCE),
    "other_moment": LoadKind("far beam's moment", MOMENT),
    "column_axial": LoadKind("column's axial force", FORCE),
    "column_moment": LoadKind("column's moment", MOMENT),
    "sharp_end_moment": LoadKind("moment at the sharp end", MOMENT),
    "minor_moment": LoadKind("minor-axis moment", MOMENT),
    "minor_shear": LoadKind("minor-axis shear", FORCE),
    "torsion": LoadKind("torsion", MOMENT),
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
_SHEAR_WITH = {"x": "y", "y": "z", "z": "y", "3": "2", "2": "3"}  # the axis of the shear that goes with a moment
_SLIGHT = 0.1  # a load less than this share of another is not its rival for the major axis


def _peak(table: InputTable, headings: Sequence[Heading]) -> float:
    """Roughly the greatest load in those columns, for telling a major axis from a minor one."""
    sizes = [0.0]
    for cell in {cell for heading in headings for cell in table.cells(heading)}:
        with suppress(InputError):
            sizes.append(abs(read_quantity(either_way(cell)[1], ".", MOMENT)))
    return max(sizes)


def _as_cases(key: str, headings: list[Heading]) -> list[Heading]:
    """The columns of one load, if their headings show them to be load cases. Dead and imposed loads are not."""
    alike = len({(heading.above, heading.text) for heading in headings}) < len(headings)
    if alike or sum(not meaning_of(heading).case for heading in headings) > 1:
        error = ambiguous(LOADS[key].title, key, headings, HOW)
        text = f"{error}, or give that once for each if they are load cases; pass over others with --ignore"
        raise OpenQuestion(text, *error.options)
    return headings


def _major_axis(
    table: InputTable, key: str, options: list[Heading], paired: str | None, reading: Reading
) -> list[Heading]:
    """Those of the columns of moment, or of shear, that are in the plane of the joint.

    `paired` is the axis that statics gives this shear, from a moment whose axis is certain.
    """
    by_axis: dict[str, list[Heading]] = {}
    for heading in options:
        by_axis.setdefault(meaning_of(heading).axis, []).append(heading)
    sure = [heading for axis in _MAJOR[key] for heading in by_axis.get(axis, [])]
    if paired in by_axis and not sure:
        return _as_cases(key, by_axis[paired])
    likely = [by_axis[axis] for axis in _LIKELY[key] if axis in by_axis and paired in (None, axis)]
    major = sure or (likely[0] if len(likely) == 1 else [])
    settled_axes = ("2", "3") if _MAJOR[key][-1] in by_axis else ()
    rivals = [heading for heading in options if heading not in major and meaning_of(heading).axis not in settled_axes]
    if options and (not major or _peak(table, rivals) > _SLIGHT * _peak(table, major)):
        raise _ask_for_axis(key, options)
    if rivals and _peak(table, rivals):
        reading.warn(f"{some(major)} was read as the major axis, since {some(rivals)} is far smaller")
    return _as_cases(key, major)


def _ask_for_axis(key: str, options: Sequence[Heading]) -> OpenQuestion:
    what = "major-axis moment" if key == "moment" else "vertical shear"
    question = ambiguous(what, key, options, HOW)
    if len(options) == 1:
        text = f"if {options[0]} is the {what}, say so with {HOW.format(key=key, letter=options[0].letter)}"
        return OpenQuestion(text, *question.options)
    return OpenQuestion(f"{question}. Programs letter their axes differently", *question.options)


def _load_headed(heading: Heading) -> str | None:
    """The key in LOADS that a heading names, if any."""
    meaning = meaning_of(heading)
    key = _KEYS.get((meaning.member, meaning.kind)) if meaning.member else meaning.kind
    if meaning.axis == "minor" or (key == "axial" and meaning.axis not in ("", "x")):
        key = f"minor_{key}" if key in _MAJOR else None
    if not key:
        return None
    # A lone letter may be a thickness or a tension, as its unit shows.
    has_other_unit = any(is_unit(unit) and not size_of(unit, LOADS[key].unit_kind) for unit in meaning.units)
    return None if meaning.by_symbol and key not in _MAJOR and has_other_unit else key


def _holds_only_words(table: InputTable, heading: Heading) -> bool:
    cells = table.cells(heading)
    return bool(cells) and not any(re.search(r"\d", str(cell)) for cell in cells)


def _named_loads(table: InputTable, free: Sequence[Heading]) -> dict[str, list[Heading]]:
    """The columns whose headings name a load, by its key."""
    named: dict[str, list[Heading]] = {}
    for heading in free:
        if key := _load_headed(heading):
            named.setdefault(key, []).append(heading)
    for key, headings in named.items():
        with_figures = [heading for heading in headings if not _holds_only_words(table, heading)]
        if key in _MAJOR:  # "Moment connection" may hold Yes and No
            named[key] = with_figures or headings
        else:  # N may head a grid line
            named[key] = [
                heading for heading in headings if heading in with_figures or not meaning_of(heading).by_symbol
            ]
    return named


def _out_of_plane(
    key: str, options: Sequence[Heading], major: Sequence[Heading], moment_axis: str
) -> Iterator[tuple[str, Heading]]:
    """The columns of moment or shear that are about the other axes, each with its key in OUT_OF_PLANE."""
    in_plane = {"", "major", *(meaning_of(heading).axis for heading in major)}
    along_member = "z" if moment_axis == "x" else "x"
    for heading in options:
        axis = meaning_of(heading).axis
        if axis not in in_plane:
            yield "torsion" if key == "moment" and axis == along_member else f"minor_{key}", heading


def find_loads(
    table: InputTable, free: Sequence[Heading], chosen: Mapping[str, list[Heading]], reading: Reading
) -> dict[str, list[Heading]]:
    """The columns of each load: those that the user has `chosen`, and those of the `free` ones that name it.

    A column that names a load but is in doubt is left out. It is then not accounted for, which stops the run.
    """
    found = {key: list(headings) for key, headings in chosen.items() if key in LOADS}
    named, moment_axis = _named_loads(table, free), ""
    for key in ("moment", "shear"):
        options = named.pop(key, [])
        if key not in found:
            paired = _SHEAR_WITH.get(moment_axis) if "moment" in chosen or moment_axis == "3" else None
            found[key] = _major_axis(table, key, options, paired, reading)
        moment_axis = moment_axis or min((meaning_of(heading).axis for heading in found[key]), default="")
        for other_key, heading in _out_of_plane(key, options, found[key], moment_axis):
            named.setdefault(other_key, []).append(heading)
    for key, headings in named.items():
        if key in OUT_OF_PLANE:
            found[key] = found.get(key, []) + headings
        elif key not in found:
            found[key] = _as_cases(key, headings)
    return {key: headings for key, headings in found.items() if headings}
