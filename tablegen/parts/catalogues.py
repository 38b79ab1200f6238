"""The built-in catalogues, and finding a section by its name as people type it."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..errors import InputError, at, quoted
from ..inputs.values import tidy
from ..resources import DATA
from .sections import Section

BUILT_IN = ("UB", "UC", "IPE", "HEA", "HEB", "HEM", "TWP")

_NUMBER = r"(\d+(?:\.\d+)?)"
_FAMILIES = {"UKB": "UB", "UKC": "UC", "IPB": "HEB", "IPBL": "HEA", "IPBV": "HEM"}
# What analysis programs put round a name: their catalogue before it, and its standard after. Never a grade.
_PREFIX = re.compile(
    r"^(?:CAT\s+\S+\s+|TABLE\s+ST\s+|ST\s+|(?:BS|EN|DIN|EURO)[\s_:-]+|\d+\s+-\s+|(UK?[BC]|IPE|HE[ABM]?)[\s_:-]+(?=\1))"
)
_SUFFIX = re.compile(
    r"\s*(?:\|(?!.*S\s?[2-4]\d\d).*|[(\[]?\s*\b(?:BS|EN|DIN|ASTM|ARCELOR\w*|CORUS|TATA)\b[\s\d:.EN-]*[)\]]?)$"
)
_CORRUGATED = re.compile(rf"(?:TWP)?{_NUMBER}X{_NUMBER}X{_NUMBER}[(/]{_NUMBER}/{_NUMBER}\)?(?:TWP)?")
_DIMENSIONED = re.compile(rf"(I|TWP){_NUMBER}X{_NUMBER}X{_NUMBER}X{_NUMBER}(?:R{_NUMBER})?")


def built_in_path(catalogue: str) -> Path:
    """The file of a built-in catalogue."""
    return DATA / f"{catalogue.lower()}.csv"


@cache
def built_in(catalogue: str) -> tuple[Section, ...]:
    """The sections of a built-in catalogue."""
    kind = "corrugated" if catalogue == "TWP" else "rolled"
    with built_in_path(catalogue).open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    sections = []
    for name, mass, *sizes in rows:
        h, b, tw, tf, r = [*map(float, sizes), 0.0][:5]
        sections.append(Section(name, h, b, tw, tf, r, kind, float(mass)))
    return tuple(sections)


def _spelling(name: object) -> str:
    text = unicodedata.normalize("NFKC", tidy(name)).upper()
    return re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"[×*]", "X", text))


def name_key(name: object) -> tuple[str, tuple[float, ...]]:
    """A name's letters and its numbers, so that `HE 300 B`, `heb300` and `HEB_300` are alike."""
    text = _spelling(name)
    numbers = tuple(float(digits) for digits in re.findall(_NUMBER, text))
    letters = re.sub(r"[\d\s._/()-]", "", re.sub(r"(?<=\d)\s*X\s*(?=\d)", " ", text))
    family = re.sub("^(UK?[BC])X$", r"\1", letters)  # 457x191UBx67
    return _FAMILIES.get(family, family), numbers


def may_mean(typed: str, name: str) -> bool:
    """Whether the typed name could be of that row of a catalogue, whose sizes may be unreadable."""
    (letters, numbers), (family, sizes_named) = name_key(typed), name_key(name)
    return numbers == sizes_named and (letters == family or bool(numbers and not (letters and family)))


def describe(section: Section) -> str:
    """A name by which any copy of tablegen finds this section, with no catalogue file."""
    if section in _everything():
        return section.name
    sizes = "x".join(f"{size:.10g}" for size in (section.h, section.b, section.tw, section.tf))
    prefix = "TWP" if section.kind == "corrugated" else "I"
    radius = f" r{section.r:.10g}" if section.kind == "rolled" else ""
    return f"{section.name} = {prefix} {sizes}{radius}"


def _from_dimensions(name: str) -> Section | None:
    """The section that a name gives by its sizes, if it does.

    `TWP 400x140x39.7 (12/4)`, or `I 450x190x9x14 r10` with an optional `NAME =` before it.
    """
    title, _, sizes = name.rpartition(" = ")
    text = _spelling(sizes).replace(" ", "")
    with at(quoted(name)):
        if match := _CORRUGATED.fullmatch(text):
            h, b, mass, tf, tw = map(float, match.groups())
            title = title or f"TWP {h:g}x{b:g}x{match[3]} ({tf:g}/{tw:g})"
            return Section(title, h, b, tw, tf, 0.0, "corrugated", mass)
        if match := _DIMENSIONED.fullmatch(text):
            h, b, tw, tf = map(float, match.groups()[1:5])
            kind = "corrugated" if match[1] == "TWP" else "rolled" if match[6] else "welded"
            return Section(title or name, h, b, tw, tf, float(match[6]) if kind == "rolled" else 0.0, kind)
    return None


class Catalogue:
    """Sections that can be looked up by name."""

    def __init__(self, sections: Iterable[Section]) -> None:
        self.sections = tuple(sections)
        self._by_name = {section.name: section for section in self.sections}
        self._by_numbers: dict[tuple[float, ...], list[tuple[str, Section]]] = {}
        for section in self._by_name.values():
            letters, numbers = name_key(section.name)
            self._by_numbers.setdefault(numbers, []).append((letters, section))

    def __contains__(self, section: Section) -> bool:
        return self._by_name.get(section.name) == section

    def match(self, name: str) -> Section | None:
        """The section of that name; None if there is none. The family's letters may be left off where that is clear."""
        if name in self._by_name:
            return self._by_name[name]
        found = self._by_letters_and_numbers(name) or self._by_exact_mass(name)
        if not found and (bare := _SUFFIX.sub("", _PREFIX.sub("", name.upper()))) != name.upper():
            return self.match(bare)
        if len(found) > 1:
            raise InputError(f"{quoted(name)} could be {' or '.join(s.name for s in found)}; say which")
        return found[0] if found else None

    def _by_letters_and_numbers(self, name: str) -> list[Section]:
        letters, numbers = name_key(name)
        candidates = self._by_numbers.get(numbers, [])
        of_family = [section for family, section in candidates if family == letters]
        if of_family or not numbers:
            return of_family
        return [section for family, section in candidates if not letters or (not family and _may_be(name, section))]

    def _by_exact_mass(self, name: str) -> list[Section]:
        """The sections that match a name whose mass is not rounded, such as 457x191x67.1."""
        letters, numbers = name_key(name)
        if len(numbers) != 3:
            return []
        return [
            section
            for family, section in self._alike(numbers)
            if abs(section.mass - numbers[2]) < 0.051 and (family == letters or not (letters and family))
        ]

    def _alike(self, numbers: tuple[float, ...]) -> list[tuple[str, Section]]:
        """Those of the same serial size."""
        return [
            entry
            for other, entries in self._by_numbers.items()
            if len(other) > 1 and other[:-1] == numbers[:-1]
            for entry in entries
        ]

    def find(self, name: object) -> Section:
        """The section of that name or those sizes. Any other is refused, with a hint."""
        text = tidy(name)[:200]
        section = self.match(text) or _from_dimensions(text)
        if section is None:
            raise InputError(f"unknown section {quoted(name)}; {self._hint(text)}")
        return section

    def _hint(self, name: str) -> str:
        """What to suggest for an unknown name.

        Only a section of the same size is offered: HEM 300 is no stand-in for HE 300 AA.
        """
        letters, numbers = name_key(name)
        same = self._by_numbers.get(numbers, []) if len(numbers) > 2 else []
        near = same or [entry for entry in self._alike(numbers) if letters in ("", entry[0])]
        if near:
            return f"did you mean {min(near, key=lambda entry: abs(entry[1].mass - numbers[-1]))[1].name!r}?"
        example = next(iter(self._by_name), "UB 457x191x67")
        return f"names look like {example!r}, or give its sizes as 'I 450x190x9x14 r10'"


@cache
def _everything() -> Catalogue:
    return Catalogue(section for catalogue in BUILT_IN for section in built_in(catalogue))


def built_in_namesake(name: str) -> Section | None:
    """The built-in section that the name means beyond doubt."""
    letters, numbers = name_key(name)
    with suppress(InputError):
        return _everything().match(name) if letters or len(numbers) > 2 else None
    return None


def _may_be(name: str, bare: Section) -> bool:
    """Whether a name with letters can mean a section listed by its numbers alone: HEA 200 is not a HEB's "200"."""
    if namesake := built_in_namesake(name):
        return all(abs(getattr(bare, key) / getattr(namesake, key) - 1) < 0.03 for key in ("h", "b", "tw", "tf"))
    return not name_key(name)[0].startswith(("HE", "IP", "UB", "UC"))


def find_section(name: object, users: Catalogue | None = None) -> Section:
    """A section from the user's catalogue if it is there, or else a built-in or dimensioned one."""
    if isinstance(name, Section):
        return name
    return (users and users.match(tidy(name)[:200])) or _everything().find(name)
