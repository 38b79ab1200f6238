"""A user's catalogue as sections, each checked against its stated mass and area."""

from pathlib import Path

from ..errors import InputError, at
from ..inputs.catalogue_file import Entry, read_entries
from ..inputs.spreadsheet import Hints
from ..inputs.values import choice
from .sections import KINDS, Section
from .steel import DENSITY

# Published tables agree with their own dimensions to 0.6%. A plate girder's welds add a little more.
_TOLERANCE = 0.015
_CORRUGATION = 0.05


def _kind(entry: Entry, stated: str | None) -> str:
    if stated:
        return stated
    if entry.name.upper().startswith("TWP"):
        return "corrugated"
    return "welded" if entry.r == 0 else "rolled"


def _check_against(what: str, stated: float, computed: float, unit: str, kind: str) -> None:
    rounding = 0.5 if float(stated).is_integer() else 0.05
    extra = _CORRUGATION if kind == "corrugated" else 0
    if not computed * (1 - _TOLERANCE) - rounding <= stated <= computed * (1 + max(_TOLERANCE, extra)) + rounding:
        raise InputError(
            f"the dimensions give {what} of {computed:.1f} {unit}, but the file says {stated:g}; "
            "look for a swapped or mistyped dimension"
        )


def _section(entry: Entry, stated_kind: str | None) -> Section:
    kind = _kind(entry, stated_kind)
    if kind == "rolled" and entry.r is None:
        raise InputError('missing the root radius (r); add it, or set kind = "welded" or "corrugated"')
    if entry.tw > 1.05 * entry.tf:
        raise InputError(f"the web ({entry.tw:g}) is thicker than the flange ({entry.tf:g}); are they swapped?")
    r = entry.r if kind == "rolled" and entry.r else 0.0
    h, b, tw, tf, r = (round(size, 6) for size in (entry.h, entry.b, entry.tw, entry.tf, r))
    section = Section(entry.name, h, b, tw, tf, r, kind, entry.mass)
    if entry.mass is not None:
        _check_against("a mass", entry.mass, section.area * 1000 * DENSITY, "kg/m", kind)
    if entry.area is not None:
        in_cm2 = not entry.area_has_unit and entry.area < section.area / 10
        _check_against("an area", entry.area if in_cm2 else entry.area / 100, section.area / 100, "cm²", kind)
    return section


def read_catalogue(path: Path, kind: str | None = None, hints: Hints | None = None) -> list[Section]:
    kind = kind and choice("kind", kind, KINDS)
    sections: dict[str, Section] = {}
    with at(path):
        for entry in read_entries(path, hints or Hints()):
            with at(entry.place):
                section = _section(entry, kind)
                if sections.setdefault(section.name, section) != section:
                    raise InputError("an earlier row has the same name and other dimensions")
    return list(sections.values())
