"""Reading a book's config into its plan. Everything that can be wrong with it is found here."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError, at, unknown
from ..inputs.configs.book import Block, BookConfig, Filter
from ..inputs.configs.schema import validate
from ..inputs.files import read_toml
from ..inputs.reading import Reading
from ..inputs.values import as_list
from ..joint.configuration import Configuration, read_configuration
from ..methods import read_method
from ..methods.base import Method
from ..parts.connection import Connection
from ..parts.designation import (
    FRAMING_KEYS,
    STRENGTHENING_KEYS,
    changed_keys,
    connection_from,
    full_name,
    labels,
    name_keys,
)
from ..parts.sections import Section
from ..parts.steel import nominal_yield
from ..parts.stock import read_stock
from ..resources import find_config
from .catalogues import load_sections, narrowed
from .plan import Entry, Plan

_SHARED_KEYS = {*FRAMING_KEYS, "cap_plate"}


def _lists(given: Mapping[str, Any]) -> dict[str, list]:
    """The depths of `rows` are one value, and not a list of trials."""
    keys = {key: as_list(value) for key, value in given.items()}
    for key, values in keys.items():
        if not values:
            raise InputError(f"{key} is empty; give at least one value")
    if all(isinstance(depth, int | float) for depth in keys.get("rows", [None])):
        keys["rows"] = [keys["rows"]]
    return keys


def _multiplied(given: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Each combination of the keys' values. Lists multiply out, the last key varying fastest."""
    keys = _lists(given)
    return (dict(zip(keys, values, strict=True)) for values in itertools.product(*keys.values()))


def _chosen(sections: Sequence[Section], wanted: Filter, table: str) -> list[int]:
    places = {section.name: index for index, section in enumerate(sections)}
    with at(table):
        filtered = narrowed(sections, wanted)
        for section in filtered:
            if section.name not in places or sections[places[section.name]] != section:
                raise InputError(f"{section.name} is not among the book's [{table}]")
    return [places[section.name] for section in filtered]


@dataclass
class _Tabulated:
    """The members and configurations that one connection is tabulated on."""

    beams: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    configurations: dict[Configuration, None] = field(default_factory=dict)


def _add_block(
    tabulated: dict[Connection, _Tabulated], block: Block, keys: Mapping[str, Any], config: BookConfig, plan: Plan
) -> None:
    beams = _chosen(plan.beams, block.beams, "beams")
    columns = _chosen(plan.columns, block.columns, "columns") if plan.columns else []
    with at("configurations"):
        configurations = list(map(read_configuration, block.configurations or config.configurations))
    fit = config.beams.fit_plate if block.beams.fit_plate is None else block.beams.fit_plate
    for chosen in _multiplied(keys):
        named = name_keys(chosen.pop("name")) if "name" in chosen else {}
        c = connection_from(named | chosen)
        plan.method.admit(c)
        fitting = [index for index in beams if not fit or plan.beams[index].b <= c.plate_width]
        if not fitting:
            raise InputError(f"no beam fits the plate of {c.designation}; widen it, or drop fit_plate")
        if c.framing.spliced and block.model_fields_set & {"columns", "configurations"}:
            raise InputError(f"joint = {c.framing.joint} has no column; leave out columns and configurations")
        if not (c.framing.spliced or columns):
            raise InputError("needs the book's [columns]; or for two plates, joint = splice or apex")
        scope = tabulated.setdefault(c, _Tabulated())
        scope.beams.update(fitting)
        scope.columns.update(() if c.framing.spliced else columns)
        scope.configurations |= dict.fromkeys(
            [Configuration(c.framing.joint, 0.0)] if c.framing.spliced else configurations
        )


def _entries(config: BookConfig, plan: Plan) -> tuple[Entry, ...]:
    blocks = [(block, {**plan.shared, **(block.model_extra or {})}) for block in config.connections or ()]
    sizes = []
    for number, (_, keys) in enumerate(blocks, 1):
        with at(f"connections[{number}]"):
            sizes.append(math.prod(map(len, _lists(keys).values())))
    limits.enforce(sum(sizes), limits.CONNECTIONS, "connections", "shorten the lists, or split the config")
    tabulated: dict[Connection, _Tabulated] = {}
    a_beam = max(len(plan.columns) * len(plan.column_grades) * len(config.configurations), 1)
    for number, ((block, keys), size) in enumerate(zip(blocks, sizes, strict=True), 1):
        with at(f"connections[{number}]"):
            # Before the block is multiplied out, since its sets of beams alone could fill the memory.
            most = size * len(_chosen(plan.beams, block.beams, "beams"))
            limits.enforce(most * (a_beam if most > limits.JOINTS / 10 else 1), limits.JOINTS, "joints", limits.NARROW)
            _add_block(tabulated, block, keys, config, plan)
        limits.enforce(
            sum(len(scope.beams) for scope in tabulated.values()),
            limits.JOINTS // 10,
            "pairs of a beam and a connection",
            limits.NARROW,
        )
    order = list(dict.fromkeys(item for scope in tabulated.values() for item in scope.configurations))
    return tuple(
        Entry(
            label,
            c,
            tuple(sorted(scope.beams)),
            tuple(sorted(scope.columns)),
            tuple(sorted(scope.configurations, key=order.index)),
        )
        for label, (c, scope) in zip(labels(list(tabulated)), tabulated.items(), strict=True)
    )


def strengthened(entry: Entry, keys: Mapping[str, Any], scheme: int) -> Entry:
    """Its label shows all that was added."""
    c = connection_from(name_keys(full_name(entry.connection)) | dict(keys))
    before = changed_keys(entry.connection).items()
    tags = [tag for tag in c.strengthening.tags if tag not in entry.connection.strengthening.tags]
    added = [f"{key}={value}" for key, value in changed_keys(c).items() if (key, value) not in before]
    return replace(entry, label=" ".join([entry.label, *tags, *added]), connection=c, strengthened=(), scheme=scheme)


def _with_schemes(entries: Sequence[Entry], blocks: Sequence[Mapping[str, Any]], method: Method) -> tuple[Entry, ...]:
    """A way is tried on each connection whose column is plain, but for a cap plate, and left out where it clashes."""
    plain = [e for e in entries if e.columns and not replace(e.connection.strengthening, cap_plate=None)]
    variants: dict[str, list[Entry]] = {}
    schemes = itertools.count(1)
    for number, block in enumerate(blocks, 1):
        with at(f"strengthening[{number}]"):
            for key in block.keys() - STRENGTHENING_KEYS:
                raise unknown("key", key, STRENGTHENING_KEYS)
            limits.enforce(
                math.prod(map(len, _lists(block).values())) * len(blocks), limits.SCHEMES, "ways", "give fewer"
            )
            if not plain:
                raise InputError("the book has no connection with a plain column to strengthen")
            for keys, scheme in zip(_multiplied(block), schemes, strict=False):
                found = []
                for entry in plain:
                    with suppress(InputError):
                        found.append((entry, strengthened(entry, keys, scheme)))
                first = found[0][1] if found else strengthened(plain[0], keys, scheme)
                method.admit(first.connection)
                if first.connection == plain[0].connection or not first.connection.strengthening:
                    raise InputError("adds nothing to the column")
                for entry, variant in found:
                    variants.setdefault(entry.label, []).append(variant)
    return tuple(replace(entry, strengthened=tuple(variants.get(entry.label, ()))) for entry in entries)


def _members(config: BookConfig, path: Path, method: Method) -> Plan:
    read_grade, reading = method.strengths.read, Reading()
    with at("beams"):
        beams, files = load_sections(config.beams, path.parent, reading)
        beam_grades = read_grade(config.beams.grade), read_grade(config.beams.web_grade, "web_grade")
    columns: list[Section] = []
    grades: tuple[str, ...] = ()
    default, selection_grades = "S275", grades
    if config.columns:
        with at("columns"):
            columns, column_files = load_sections(config.columns, path.parent, reading)
            files, grades = files + column_files, tuple(dict.fromkeys(map(read_grade, config.columns.grades)))
            default = read_grade(config.columns.default_grade or min(grades, key=nominal_yield), "default_grade")
            if default not in grades:
                raise InputError(f"default_grade {default} is not among the grades")
            selection_grades = tuple(dict.fromkeys(map(read_grade, config.columns.selection_grades or grades)))
            if strange := [grade for grade in selection_grades if grade not in grades]:
                raise InputError(f"selection_grades: {strange[0]} is not among the grades")
    with at("configurations"):
        configurations = tuple(dict.fromkeys(map(read_configuration, config.configurations)))
    with at("stock"):
        read_stock(config.stock, method.usual_stock, method.strengths)
    title, steel = config.title or path.stem, (tuple(beams), *beam_grades, tuple(columns), grades, default)
    return Plan(
        path.stem,
        title,
        config.revision,
        method,
        *steel,
        configurations,
        (),
        (path, *files),
        reading,
        tuple(config.pages),
        config.stock,
        config.model_dump(include=_SHARED_KEYS, exclude_none=True),
        selection_grades,
    )


def load_plan(config_path: str | Path, needs_connections: bool = True) -> Plan:
    """A search brings its own connections, and so needs none."""
    path = find_config(config_path)
    with at(path):
        data = read_toml(path)
        if "kind" in data:
            raise InputError(f"is a {data['kind']!s:.30} config, not a book of capacity tables")
        config = validate(BookConfig, data)
        if needs_connections and not config.connections:
            raise InputError("connections: is missing")
        options = config.model_dump(include={"annex", "gamma_M0", "gamma_M1", "gamma_M2", "k_wc"})
        plan = _members(config, path, read_method(config.method, **options))
        entries = _with_schemes(_entries(config, plan), config.strengthening or (), plan.method)
        used = [item for entry in entries for item in entry.configurations] or list(plan.configurations)
        plan = replace(plan, entries=entries, configurations=tuple(dict.fromkeys(used)))
        limits.enforce(plan.joint_count, limits.JOINTS, "joints", limits.NARROW)
        return plan
