"""A user's words as cases and connections, on a book's terms."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from ..errors import InputError, at
from ..joint.case import Case, configuration_of, read_column_forces, read_load
from ..methods import read_method
from ..parts.catalogues import Catalogue, find_section
from ..parts.connection import Connection
from ..parts.designation import KEYS, connection_from, full_name, name_keys
from ..parts.steel import nominal_yield
from ..tables.plan import Entry, Plan

# What a schedule's row may change of the book. "Type" heads too many other things.
ROW_KEYS = (*(key for key in KEYS if key != "type"), "k_wc", "web_grade")


class Reader:
    """Turns a user's words into cases and connections, with the book's own as defaults."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        beams, columns = Catalogue(plan.beams), Catalogue(plan.columns)
        self.beam = cache(lambda name: find_section(name, beams))
        self.column = cache(lambda name: find_section(name, columns))
        self.grade = cache(plan.method.strengths.read)
        self.connection, self.variant = cache(self._connection), cache(self._variant)
        self._lowest_grade = min(plan.column_grades, key=nominal_yield)

    def case(self, text: Mapping[str, Any]) -> Case:
        """Left unsaid, the column has the book's lowest grade and the joint is one-sided: the safe choices."""
        plan, shared = self.plan, text.get("grade")
        for key in ("beam", "column"):
            if not text[key]:
                raise InputError(f"the {key} is missing")
        with at("beam"):
            beam = self.beam(text["beam"])
        with at("column"):
            column = self.column(text["column"])
        load = read_load(text)
        configuration = configuration_of(text, load)
        return Case(
            beam,
            column,
            self.grade(text.get("beam_grade") or shared or plan.beam_grade, "beam grade"),
            self.grade(text.get("column_grade") or shared or self._lowest_grade, "column grade"),
            configuration,
            self.grade(text.get("web_grade") or plan.web_grade, "web grade"),
            load,
            read_column_forces(text, plan.method, load, configuration.beta),
        )

    def _changed(self, keys: Mapping[str, object], changes: Mapping[str, object]) -> Connection:
        changed = connection_from({**keys, **{key: value for key, value in changes.items() if key in KEYS}})
        self.plan.method.admit(changed)
        return changed

    def _connection(self, name: str, changes: tuple[tuple[str, str], ...] = ()) -> Connection:
        """A name from the book brings the book's geometry; any `key=value` after it changes that."""
        keys = name_keys(name)
        typed, chosen = connection_from(keys), keys
        for entry in sorted(self.plan.entries, key=lambda entry: len(entry.label)):
            if connection_from(keys | name_keys(entry.label)) == typed:
                chosen = name_keys(full_name(entry.connection)) | keys
        return self._changed(chosen, dict(changes))

    def _variant(self, changes: tuple[tuple[str, str], ...]) -> Plan:
        """The book with those of ROW_KEYS changed in its method and in every connection."""
        plan, keys, entries = self.plan, dict(changes), []
        for entry in plan.entries:
            c = self._changed(name_keys(full_name(entry.connection)), keys) if keys else entry.connection
            entries.append(entry if c == entry.connection else Entry(full_name(c), c, entry.beams))
        method = (
            read_method(plan.method.name, **plan.method.options | {"k_wc": keys["k_wc"]})
            if "k_wc" in keys
            else plan.method
        )
        return replace(plan, entries=tuple(entries), method=method)
