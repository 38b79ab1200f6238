"""A book's config, resolved into the parts that it names."""

import hashlib
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from .. import limits
from ..errors import InputError, at, unknown
from ..inputs.config import BeamFilter, Block, BookConfig, Filter, Source
from ..inputs.files import read_toml
from ..inputs.reading import Reading
from ..inputs.schema import as_list, validate
from ..inputs.spreadsheet import Hints
from ..inputs.units import LENGTH
from ..joint.configuration import Configuration, read_configuration
from ..methods import read_method
from ..methods.base import Method
from ..parts.catalogues import BUILT_IN, Catalogue, built_in, built_in_path, may_mean, name_key
from ..parts.connection import Connection
from ..parts.designation import connection_from, labels, name_keys
from ..parts.members import Members, members
from ..parts.own_catalogue import read_catalogue
from ..parts.sections import Section
from ..resources import find_config
from ..version import __version__
from ..working import Array

NARROW = "narrow the beams or columns with `depth` or `sections`, or split the connections over several configs"


@dataclass(frozen=True)
class Entry:
    """A connection of the book, with the indices of the beams that it is tabulated for."""

    label: str
    connection: Connection
    beams: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    name: str
    title: str
    revision: str
    method: Method
    beams: tuple[Section, ...]
    beam_grade: str
    web_grade: str
    columns: tuple[Section, ...]
    column_grades: tuple[str, ...]
    configurations: tuple[Configuration, ...]
    entries: tuple[Entry, ...]
    files: tuple[Path, ...]
    reading: Reading  # of the user's own catalogues

    @property
    def shape(self) -> tuple[int, int, int]:
        """The joints of one beam, in the order of the frames: by column, then grade, then configuration."""
        return len(self.columns), len(self.column_grades), len(self.configurations)

    @property
    def joint_count(self) -> int:
        return sum(len(entry.beams) for entry in self.entries) * math.prod(self.shape)

    @cached_property
    def beam_members(self) -> Members:
        return members(self.beams, [self.beam_grade] * len(self.beams), self.method.strengths, self.web_grade)

    @cached_property
    def column_members(self) -> Members:
        """Shaped (1, column and grade), to broadcast against beams down the rows."""
        sections, grades = zip(*itertools.product(self.columns, self.column_grades), strict=True)
        return members(sections, grades, self.method.strengths)[None, :]

    @property
    def betas(self) -> Array:
        """Shaped (configuration, 1, 1), so that only what depends on β is worked more than once."""
        return np.array([configuration.beta for configuration in self.configurations])[:, None, None]

    @cached_property
    def fingerprint(self) -> str:
        method = (self.method.name, self.method.options)
        steel = (self.beam_grade, self.web_grade, self.column_grades, self.configurations)
        return fingerprint(self.title, self.revision, method, self.beams, self.columns, steel, self.entries)


def fingerprint(*inputs: object) -> str:
    """Of the inputs as read, so that comments and line ends do not change it."""
    return hashlib.sha256(repr((__version__, *inputs)).encode()).hexdigest()[:12]


def narrowed(sections: Sequence[Section], wanted: Filter) -> list[Section]:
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
    """As `read_catalogue` wants it, from a name alone."""
    if wanted.sections is not None:
        return any(may_mean(own, name) for own in wanted.sections)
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


def _block_keys(block: Block) -> dict[str, list]:
    keys = {key: as_list(value) for key, value in (block.model_extra or {}).items()}
    for key, values in keys.items():
        if not values:
            raise InputError(f"{key} is empty; give at least one value")
    return keys


def _connections(block: Block, method: Method) -> list[Connection]:
    """Lists multiply out, the last key varying fastest."""
    keys = _block_keys(block)
    connections = []
    for values in itertools.product(*keys.values()):
        chosen = dict(zip(keys, values, strict=True))
        named = name_keys(chosen.pop("name")) if "name" in chosen else {}
        connections.append(connection_from(named | chosen))
        method.admit(connections[-1])
    return connections


def _entries(config: BookConfig, method: Method, beams: list[Section], joints_a_beam: int) -> tuple[Entry, ...]:
    sizes = []
    for number, block in enumerate(config.connections, 1):
        with at(f"connections[{number}]"):
            sizes.append(math.prod(map(len, _block_keys(block).values())))
    limits.enforce(sum(sizes), limits.CONNECTIONS, "connections", "shorten the lists, or split the config")
    index = {beam: position for position, beam in enumerate(beams)}
    tabulated: dict[Connection, set[int]] = {}
    for number, block in enumerate(config.connections, 1):
        with at(f"connections[{number}]"):
            own = _own_beams(beams, block.beams, index)
            fit = config.beams.fit_plate if block.beams.fit_plate is None else block.beams.fit_plate
            for c in _connections(block, method):
                fitting = [position for position in own if not fit or beams[position].b <= c.plate_width]
                if not fitting:
                    raise InputError(f"no beam fits the plate of {c.designation}; widen it, or drop fit_plate")
                tabulated.setdefault(c, set()).update(fitting)
    limits.enforce(sum(map(len, tabulated.values())) * joints_a_beam, limits.JOINTS, "joints", NARROW)
    named = zip(labels(list(tabulated)), tabulated.items(), strict=True)
    return tuple(Entry(label, c, tuple(sorted(positions))) for label, (c, positions) in named)


def _own_beams(beams: list[Section], wanted: BeamFilter, index: dict[Section, int]) -> list[int]:
    with at("beams"):
        own = narrowed(beams, wanted)
        for beam in own:
            if beam not in index:
                raise InputError(f"{beam.name} is not among the book's [beams]")
    return [index[beam] for beam in own]


def load_plan(config_path: str | Path) -> Plan:
    """Read and check a config. Everything that can be wrong with it is found here."""
    path = find_config(config_path)
    with at(path):
        data = read_toml(path)
        if "kind" in data:
            raise InputError(f"is a {data['kind']!s:.30} config, not a book of capacity tables")
        config = validate(BookConfig, data)
        options = config.model_dump(include={"annex", "gamma_M0", "gamma_M1", "gamma_M2", "k_wc"})
        method = read_method(config.method, **options)
        read_grade, reading = method.strengths.read, Reading()
        with at("beams"):
            beams, beam_files = load_sections(config.beams, path.parent, reading)
            grades = read_grade(config.beams.grade), read_grade(config.beams.web_grade, "web_grade")
        with at("columns"):
            columns, column_files = load_sections(config.columns, path.parent, reading)
            column_grades = tuple(dict.fromkeys(map(read_grade, config.columns.grades)))
        with at("configurations"):
            configurations = tuple(dict.fromkeys(map(read_configuration, config.configurations)))
        return Plan(
            path.stem,
            config.title or path.stem,
            config.revision,
            method,
            *(tuple(beams), *grades, tuple(columns), column_grades, configurations),
            entries=_entries(config, method, beams, len(columns) * len(column_grades) * len(configurations)),
            files=(path, *beam_files, *column_files),
            reading=reading,
        )
