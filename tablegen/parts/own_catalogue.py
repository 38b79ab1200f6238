"""A user's catalogue as sections, each checked against its stated mass and area."""

import re
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError, at
from ..inputs.catalogues.rows import CatalogueRow, read_catalogue_rows
from ..inputs.reading import Reading, some
from ..inputs.spreadsheets.tables import Hints
from ..inputs.values import choice
from .catalogues import built_in_namesake
from .sections import KINDS, Section
from .steel import DENSITY

# Published tables agree with their own dimensions to 0.6%. A plate girder's welds add a little more.
_TOLERANCE = 0.015
_CORRUGATION = 0.05
# A channel has the area of an I-section of the same sizes, so only its name or type gives it away.
_OTHER_SHAPES = re.compile(
    r"(?<![a-z])(channels?|angles?|tees?|hollow|tubes?|pipes?|box|pfc|ukpfc|rsc|up[nae]|unp|uap|[rsce]hs|hss|rsa|uka|"
    r"u[bc]t|ukt|ismc|[wms]t(?= ?\d|$)|mc(?= ?\d|$))(?![a-z])|^2?[clu] ?\d+(\.\d+)? ?x|^(2?l|[cut])$",
    re.IGNORECASE,
)


def _kind(entry: CatalogueRow, stated: str | None) -> str:
    if stated:
        return stated
    if entry.name.upper().startswith("TWP"):
        return "corrugated"
    return "welded" if entry.sizes.get("r") == 0 else "rolled"


def _check_against(what: str, stated: float, computed: float, unit: str, kind: str) -> None:
    rounding = 0.5 if float(stated).is_integer() else 0.05
    extra = _CORRUGATION if kind == "corrugated" else 0
    if not computed * (1 - _TOLERANCE) - rounding <= stated <= computed * (1 + max(_TOLERANCE, extra)) + rounding:
        raise InputError(
            f"the dimensions give {what} of {computed:.1f} {unit}, but the file says {stated:g}; "
            "look for a swapped or mistyped dimension"
        )


def _section(entry: CatalogueRow, stated_kind: str | None) -> Section:
    if entry.problem:
        raise InputError(entry.problem)
    kind, sizes = _kind(entry, stated_kind), entry.sizes
    if kind == "rolled" and "r" not in sizes:
        raise InputError('missing the root radius (r); add it, or set kind = "welded" or "corrugated"')
    h, b, tw, tf, r = (round(sizes.get(key, 0.0), 6) for key in ("h", "b", "tw", "tf", "r"))
    if tw > 1.05 * tf:
        raise InputError(f"the web ({tw:g}) is thicker than the flange ({tf:g}); are they swapped?")
    mass, area = sizes.get("mass"), sizes.get("area")
    section = Section(entry.name, h, b, tw, tf, r if kind == "rolled" else 0.0, kind, mass and round(mass, 6))
    if mass is not None:
        _check_against("a mass", mass, section.area * 1000 * DENSITY, "kg/m", kind)
    if area is not None:
        in_cm2 = not entry.area_has_unit and area < section.area / 10
        _check_against("an area", area if in_cm2 else area / 100, section.area / 100, "cm²", kind)
    return section


def _is_other_shape(entry: CatalogueRow) -> bool:
    return bool(_OTHER_SHAPES.search(entry.type) or (len(entry.name) > 2 and _OTHER_SHAPES.search(entry.name)))


def _compare_with_built_in(section: Section, place: str, reading: Reading) -> None:
    """A nominal depth typed for the true one changes the mass too little to be caught by it."""
    if namesake := built_in_namesake(section.name):
        pairs = {key: (getattr(section, key), getattr(namesake, key)) for key in ("h", "b", "tw", "tf")}
        odd = [
            f"{key} is {stated:g}, not {usual:g}"
            for key, (stated, usual) in pairs.items()
            if abs(stated - usual) > max(0.15, 0.004 * usual)
        ]
        if odd:
            reading.warn(f"{place} differs from the built-in {namesake.name}: {'; '.join(odd)}. Yours is used")


def read_catalogue(
    path: Path,
    kind: str | None = None,
    hints: Hints | None = None,
    reading: Reading | None = None,
    asked_for: Callable[[str], bool | None] = lambda name: None,
) -> list[Section]:
    """The sections of a user's catalogue.

    `asked_for` says of a name whether it is wanted by name, is not wanted, or (None) goes with the rest.

    A bad row is refused unless it is not wanted. One of another shape is left out unless it is wanted by name.
    """
    kind, reading = kind and choice("kind", kind, KINDS), reading or Reading()
    sections: dict[str, Section] = {}
    bad, other_shapes = [], []
    with at(path):
        for entry in read_catalogue_rows(path, hints or Hints(), reading):
            wanted = asked_for(entry.name)
            if _is_other_shape(entry) and not wanted:
                other_shapes.append(entry.place)
                continue
            try:
                if _is_other_shape(entry):
                    raise InputError("is not an I-section, and so is outside the methods")
                section = _section(entry, kind)
                if sections.setdefault(section.name, section) != section:
                    raise InputError("an earlier row has the same name and other dimensions")
            except InputError as error:
                if wanted is not False:
                    raise InputError(f"{entry.place}: {error}") from None
                bad.append(entry.place)
            else:
                if wanted is not False:
                    _compare_with_built_in(section, f"{path.name} {entry.place}", reading)
        if other_shapes and not sections:
            raise InputError(f"{some(other_shapes)}: not an I-section, and so outside the methods")
    for places, why in ((other_shapes, "is not an I-section"), (bad, "is faulty and was not asked for")):
        if places:
            reading.warn(f"{path.name}: left out {some(places)}, which {why}")
    return list(sections.values())
