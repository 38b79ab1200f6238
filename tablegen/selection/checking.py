"""`tablegen.check`: one named connection, on its own terms or on a book's."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, at, quoted
from ..inputs.reading import Reading, some
from ..inputs.values import flag
from ..joint.case import Case, configuration_of, read_column_forces, read_load, require_haunch
from ..joint.checked import Joint
from ..joint.worked import work_out
from ..methods import read_method
from ..methods.base import Method
from ..parts.catalogues import Catalogue, find_section, may_mean
from ..parts.connection import Connection
from ..parts.designation import connection_from, name_keys, value_of
from ..parts.detailing import Rule
from ..parts.sections import Section


class Default(str):
    """The value of an argument that was left out, which a book may replace."""


_EN1993, _S275 = Default("en1993"), Default("S275")


@dataclass
class _Terms:
    """What stands in for whatever the user leaves out."""

    keys: dict[str, Any]
    beam: Callable[[str], Section] = find_section
    column: Callable[[str], Section] = find_section
    values: dict[str, Any] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)


def _book_terms(book: str | Path, connection: str) -> _Terms:
    from ..tables.config import load_plan
    from .book_terms import Reader

    with at("book"):
        plan = load_plan(book)
    reader = Reader(plan)
    if (keys := reader.book_keys(connection)) is None:
        plain = connection_from(name_keys(connection)).designation
        alike = [entry.label for entry in plan.entries if entry.connection.designation == plain]
        own = some(alike or [entry.label for entry in plan.entries])
        raise InputError(f"{plan.name} has no connection {quoted(connection)}; it has {own}")
    grades = {"beam_grade": plan.beam_grade, "column_grade": plan.default_grade, "web_grade": plan.web_grade}
    return _Terms(
        keys, reader.beam, reader.column, {"method": plan.method.name, **plan.method.options, **grades}, plan.reading
    )


def _own_sections(terms: _Terms, catalogue: str | Path, names: list[str]) -> None:
    from ..parts.own_catalogue import read_catalogue

    own = Catalogue(
        read_catalogue(
            Path(catalogue), None, None, terms.reading, lambda row: any(may_mean(name, row) for name in names)
        )
    )
    terms.beam = terms.column = lambda name: find_section(name, own)


def _with_room_for_its_rows(c: Connection, method: Method, beam: Section) -> Connection:
    """Where a splice's rows, or rows given by their depths, fill the beam, no shear row is added unasked."""
    may_fill = (c.framing.spliced or c.rows) and not c.reversible
    if may_fill and c.tension_rows > c.first_inside:
        full = c.gaps(c.framing.depth(beam.h))[0] < method.spacing(c.bolt).pitch
        return replace(c, shear_rows=0) if full else c
    return c


def _keys_that_matter(c: Connection) -> dict[str, Any]:
    """Of those with a default, whether each has any effect on this connection."""
    return {
        "bolt_class": True,
        "plate_grade": True,
        "gauge": True,
        "first_row": not c.rows or c.shear_rows,
        "pitch": c.shear_rows > 1 or (not c.rows and c.tension_rows - c.first_inside > 1),
        "extension_row": c.extended and not c.rows,
        "extension_edge": c.extended,
        "shear_rows": not c.reversible,
        "projection": not (c.extended and c.reversible),
        "flange_weld": True,
        "web_weld": True,
        "stiffener_weld": c.has_stiffener_welds,
        "web_plate_weld": c.strengthening.web_plates,
    }


def check(
    connection: str,
    beam: str,
    column: str | None = None,
    *,
    method: str = _EN1993,
    annex: str | None = None,
    beam_grade: str = _S275,
    column_grade: str = _S275,
    web_grade: str = _S275,
    configuration: str | None = None,
    beta: float | None = None,
    gamma_M0: float | None = None,
    gamma_M1: float | None = None,
    gamma_M2: float | None = None,
    k_wc: float | None = None,
    moment: float | None = None,
    shear: float | None = None,
    axial: float | None = None,
    other_moment: float | None = None,
    column_axial: float | None = None,
    column_moment: float | None = None,
    sharp_end_moment: float | None = None,
    hogging: str | None = None,
    enlarge_welds: bool = False,
    catalogue: str | Path | None = None,
    book: str | Path | None = None,
    **geometry: Any,
) -> Joint:
    """Work out one joint, and check it against a moment (kNm), shear and axial force (kN) if given.

    With `book`, the connection's geometry, the method and the grades are that book's unless they are given,
    and each weld is made with the leg that it needs, as the book prints it.
    Raises InputError for bad input, and for a joint that cannot be built or lies outside the method.
    """
    terms = _Terms(name_keys(str(connection))) if book is None else _book_terms(book, str(connection))
    if catalogue is not None:
        _own_sections(terms, catalogue, [name for name in (beam, column) if name])
    stated: dict[str, Any] = {"method": method, "annex": annex, "k_wc": k_wc}
    stated |= {"gamma_M0": gamma_M0, "gamma_M1": gamma_M1, "gamma_M2": gamma_M2}
    stated |= {"beam_grade": beam_grade, "column_grade": column_grade, "web_grade": web_grade}
    left_out = [key for key, value in stated.items() if value is None or isinstance(value, Default)]
    values = stated | {key: terms.values[key] for key in left_out if key in terms.values}
    grades = {key: values.pop(key) for key in ("beam_grade", "column_grade", "web_grade")}
    chosen = read_method(str(values.pop("method")), **values)
    grades = {key: chosen.strengths.read(grade, key) for key, grade in grades.items()}
    with at("beam"):
        beam_section = terms.beam(beam)
    with at("column"):
        column_section = None if column is None else terms.column(column)
    keys = terms.keys | {key: value for key, value in geometry.items() if value is not None or key not in terms.keys}
    c = connection_from(keys)
    chosen.admit(c)
    if book is None and keys.get("shear_rows") is None:
        c = _with_room_for_its_rows(c, chosen, beam_section)
    if column is None and not c.framing.spliced:
        raise InputError("give a column; or for two plates, joint = splice or apex")

    given = {"moment": moment, "shear": shear, "axial": axial, "other_moment": other_moment, "hogging": hogging}
    given |= {"column_axial": column_axial, "column_moment": column_moment, "sharp_end_moment": sharp_end_moment}
    given |= {"joint": c.framing.joint, "column": column, "configuration": configuration, "beta": beta, "k_wc": k_wc}
    load = read_load(given)
    sides = configuration_of(given | {"column_grade": None if "column_grade" in left_out else column_grade}, load)
    steel = grades["beam_grade"], grades["column_grade"] if column_section else ""
    forces = read_column_forces(given, chosen, load, sides.beta)
    case = Case(beam_section, column_section, *steel, sides, grades["web_grade"], load, forces)
    require_haunch([case], [c], {})

    taken = {"method": chosen.name, "annex": chosen.options.get("annex"), **dict(zip(grades, steel, strict=False))}
    defaults = [f"{key}={value}" for key, value in taken.items() if value and key in left_out]
    defaults += [f"configuration={sides.name}"] * bool(column and (configuration, beta, other_moment) == (None,) * 3)
    matters = _keys_that_matter(c)
    if book is None:
        defaults += [f"{key}={value_of(c, key)}" for key, used in matters.items() if used and keys.get(key) is None]
    idle = [key for key, used in matters.items() if not used and geometry.get(key) is not None]
    for key in idle + ["web_grade"] * ("web_grade" not in left_out and beam_section.kind != "corrugated"):
        terms.reading.warn(f"{key} has no effect on this joint")
    enlarge = flag("enlarge_welds", bool(enlarge_welds) if enlarge_welds in (None, 0, 1) else enlarge_welds)
    worked = work_out(chosen, c, case, enlarge or book is not None)
    if case.load and worked.rating.flags & Rule.OVER_COLUMN.bit:
        terms.reading.warn(f"{Rule.OVER_COLUMN.text}, or give its column_moment")
    return Joint(replace(worked, reading=terms.reading, defaults=tuple(defaults)))
