"""A user's words as cases and connections, on a book's terms."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from ..errors import InputError, at
from ..joint.case import Case, configuration_of, read_column_forces, read_load, with_other_beam
from ..joint.configuration import Configuration
from ..joint.stiffness_class import read_span
from ..methods import read_method
from ..methods.base import Method
from ..parts.catalogues import Catalogue, find_section
from ..parts.connection import Connection
from ..parts.designation import KEYS, connection_from, full_name, name_keys
from ..parts.framing import COLUMN, read_kind
from ..tables.config import strengthened
from ..tables.plan import Entry, Plan

# What a schedule's row may change of the book. "Type" heads too many other things.
ROW_KEYS = (*(key for key in KEYS if key != "type"), "k_wc", "web_grade")


def check_options(method: Method, beam_grade: str, web_grade: str, on_column: bool) -> str:
    """The options that put `tablegen check` on a book's terms."""
    given = {"method": method.name, **method.options, "beam_grade": beam_grade, "web_grade": web_grade}
    unused = [] if on_column else ["k_wc"]
    if web_grade == "S275":
        unused.append("web_grade")
    return " ".join(f"--{key.replace('_', '-').lower()} {value}" for key, value in given.items() if key not in unused)


class Reader:
    """Turns a user's words into cases and connections, with the book's own as defaults."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        beams, columns = Catalogue(plan.beams), Catalogue(plan.columns)
        self.beam = cache(lambda name: find_section(name, beams))
        self.column = cache(lambda name: find_section(name, columns))
        self.grade = cache(plan.method.strengths.read)
        self.connection, self.variant = cache(self._connection), cache(self._variant)

    def kind(self, text: Mapping[str, Any]) -> str:
        """The kind of joint. As stated; or that of a book with one kind alone; or else a joint to a column."""
        kinds, name = self.plan.kinds, text.get("connection")
        if stated := text.get("joint") or (name and name_keys(name).get("joint")):
            return read_kind("joint", stated)
        return kinds[0] if len(kinds) == 1 else COLUMN

    def case(self, text: Mapping[str, Any]) -> Case:
        """Left unsaid, the column has the book's default grade and the joint is one-sided: the safe choices."""
        plan, shared, kind = self.plan, text.get("grade"), self.kind(text)
        for key in ("beam", "column") if kind == COLUMN else ("beam",):
            if not text[key]:
                raise InputError(
                    f"the {key} is missing"
                    + ("; for two plates, give the joint" if key == "column" and len(plan.kinds) > 1 else "")
                )
        text = {**text, "joint": kind}
        load = read_load(text)
        configuration = configuration_of(text, load)
        with at("beam"):
            beam = self.beam(text["beam"])
        with at("column"):
            column = self.column(text["column"]) if kind == COLUMN else None
        case = Case(
            beam,
            column,
            self.grade(text.get("beam_grade") or shared or plan.beam_grade, "beam grade"),
            self.grade(text.get("column_grade") or shared or plan.default_grade, "column grade") if column else "",
            configuration,
            self.grade(text.get("web_grade") or plan.web_grade, "web grade"),
            load,
            read_column_forces(text, plan.method, load, configuration.beta),
            span=read_span(text.get("span"), text.get("frame"), text.get("rigid")) if column else None,
        )
        if not text.get("other_beam"):
            return case
        with at("other_beam"):
            other_beam = self.beam(text["other_beam"])
        return with_other_beam(case, other_beam)

    def _changed(self, keys: Mapping[str, object], changes: Mapping[str, object]) -> Connection:
        changed = connection_from({**keys, **{key: value for key, value in changes.items() if key in KEYS}})
        self.plan.method.admit(changed)
        return changed

    def book_keys(self, name: str) -> dict[str, object] | None:
        """The keys of the book's connection of that name, with any `key=value` after it; None if it has none."""
        keys, found = name_keys(name), None
        for entry in sorted(self.plan.entries, key=lambda entry: len(entry.label)):
            in_label, whole = name_keys(entry.label), name_keys(full_name(entry.connection))
            if len(self.plan.kinds) == 1:
                in_label.pop("joint", None)
            with suppress(InputError):
                if in_label.keys() <= keys.keys() and connection_from(whole | keys | in_label) == connection_from(
                    whole | keys
                ):
                    found = whole | keys
        return found

    def _connection(self, name: str, changes: tuple[tuple[str, str], ...] = ()) -> Connection:
        return self._changed(self.book_keys(name) or {**self.plan.shared, **name_keys(name)}, dict(changes))

    def _entry(self, entry: Entry, keys: Mapping[str, object]) -> Entry:
        c = self._changed(name_keys(full_name(entry.connection)), keys)
        if c == entry.connection:
            return entry
        changed = replace(entry, label=full_name(c), connection=c, strengthened=())
        if c.framing.spliced:
            return replace(changed, columns=(), configurations=(Configuration(c.framing.joint, 0.0),))
        variants = []
        for variant in entry.strengthened:
            added = name_keys(entry.connection.designation + variant.label.removeprefix(entry.label))
            with suppress(InputError):
                variants.append(
                    strengthened(changed, {k: v for k, v in added.items() if k not in keys}, variant.scheme)
                )
        return replace(changed, strengthened=tuple(variants))

    def _variant(self, changes: tuple[tuple[str, str], ...]) -> Plan:
        """The book with those of ROW_KEYS changed in its method and in every connection that can take them.

        A `joint` that the book has picks out those connections; any other turns them all into it.
        """
        plan, keys = self.plan, dict(changes)
        of_kind = [entry for entry in plan.entries if entry.connection.framing.joint == keys["joint"]]
        if of_kind:
            del keys["joint"]
        entries, errors = [], []
        for entry in of_kind or plan.entries:
            try:
                entries.append(self._entry(entry, keys) if keys.keys() & KEYS else entry)
            except InputError as error:
                errors.append(error)
        if errors and not entries:
            raise errors[0]
        method = plan.method
        if "k_wc" in keys:
            method = read_method(method.name, **method.options | {"k_wc": keys["k_wc"]})
        return replace(plan, entries=tuple(entries), method=method)
