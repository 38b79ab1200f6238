"""The sections that a config's [beams] and [columns] tables choose."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..errors import InputError, at, unknown
from ..inputs.configs.book import Filter, Source
from ..inputs.reading import Reading
from ..inputs.spreadsheets.tables import Hints
from ..inputs.spreadsheets.units import LENGTH
from ..parts.catalogues import BUILT_IN, Catalogue, built_in, built_in_path, may_mean, name_key
from ..parts.own_catalogue import read_catalogue
from ..parts.sections import Section


def narrowed(sections: Sequence[Section], wanted: Filter) -> list[Section]:
    """Those of the sections that pass a config's filter."""
    if wanted.sections is not None:
        with at("sections"):
            catalogue = Catalogue(sections)
            sections = list(dict.fromkeys(catalogue.find(name) for name in wanted.sections))
    if wanted.depth is not None:
        low, high = wanted.depth
        depths = [section.serial_depth for section in sections]
        sections = [section for section in sections if low <= section.serial_depth <= high]
        if not sections:
            span = f"{min(depths):g} to {max(depths):g}"
            raise InputError(f"depth: no section is from {low:g} to {high:g} deep; they run from {span}")
    return list(sections)


def _asked_for(wanted: Filter, name: str) -> bool | None:
    """Whether the filter wants a section. As `read_catalogue` wants it, from a name alone."""
    if wanted.sections is not None:
        return any(may_mean(typed, name) for typed in wanted.sections)
    numbers = name_key(name)[1]
    outside = wanted.depth and numbers and numbers[0] >= 50 and not wanted.depth[0] <= numbers[0] <= wanted.depth[1]
    return False if outside else None


def load_sections(source: Source, folder: Path, reading: Reading) -> tuple[list[Section], list[Path]]:
    """The sections that a [beams] or [columns] table selects, and the files that they came from."""
    if source.catalogue is None and source.sections is None:
        raise InputError(f"give a catalogue ({', '.join(BUILT_IN)} or a file), or a list of sections")
    sections: list[Section] = []
    files = []
    for name in source.catalogue or BUILT_IN:
        if name.strip().upper() in BUILT_IN:
            sections += built_in(name.strip().upper())
            files.append(built_in_path(name.strip()))
        elif "." in name and name.isprintable():
            files.append(folder / name.replace("\\", "/"))
            hints = Hints(
                source.sheet, source.encoding, source.headings, {LENGTH: source.units} if source.units else {}
            )
            sections += read_catalogue(files[-1], source.kind, hints, reading, partial(_asked_for, source))
        else:
            raise unknown("catalogue", name, [*BUILT_IN, "the path of a CSV or XLSX file"])
    chosen = list(dict.fromkeys(narrowed(sections, source)))
    names = [section.name for section in chosen]
    if len(set(names)) < len(names):
        raise InputError(f"two different sections are named {max(names, key=names.count)!r}")
    return chosen, files
