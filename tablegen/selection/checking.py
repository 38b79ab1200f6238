"""`tablegen.check`: one named connection, on its own terms or on a book's."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, at, quoted
from ..inputs.reading import Reading, some
from ..inputs.values import flag
from ..joint.case import Case, configuration_of, read_column_forces, read_load, require_haunch, with_other_beam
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
_GRADES = ("beam_grade", "column_grade", "web_grade")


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
        names = some(alike or [entry.label for entry in plan.entries])
        raise InputError(f"{plan.name} has no connection {quoted(connection)}; it has {names}")
    grades = {"beam_grade": plan.beam_grade, "column_grade": plan.default_grade, "web_grade": plan.web_grade}
    return _Terms(
        keys, reader.beam, reader.column, {"method": plan.method.name, **plan.method.options, **grades}, plan.reading
    )


def _use_catalogue(terms: _Terms, catalogue: str | Path, names: list[str]) -> None:
    from ..parts.own_catalogue import read_catalogue

    users = Catalogue(
        read_catalogue(
            Path(catalogue), None, None, terms.reading, lambda row: any(may_mean(name, row) for name in names)
        )
    )
    terms.beam = terms.column = lambda name: find_section(name, users)


def _with_room_for_its_rows(c: Connection, method: Method, beam: Section) -> Connection:
    """Where a splice's rows, or rows given by their depths, fill the beam, no shear row is added unasked."""
    may_fill = (c.framing.spliced or c.rows) and not c.reversible
    if may_fill and c.tension_rows > c.first_inside:
        full = c.gaps(c.framing.depth(beam.h))[0] < method.spacing(c.bolt).pitch
        return replace(c, shear_rows=0) if full else c
    return c


def _keys_that_matter(c: Connection) -> dict[str, Any]:
    """For each key that has a default, whether it has any effect on this connection."""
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


def _method_and_grades(settings: dict[str, object]) -> tuple[Method, dict[str, str]]:
    """The method with its annex and factors, and the three grades of steel."""
    options = {key: value for key, value in settings.items() if key not in ("method", *_GRADES)}
    method = read_method(str(settings["method"]), **options)
    return method, {key: method.strengths.read(settings[key], key) for key in _GRADES}


def _sections(terms: _Terms, beam: str, column: str | None) -> tuple[Section, Section | None]:
    with at("beam"):
        beam_section = terms.beam(beam)
    with at("column"):
        return beam_section, None if column is None else terms.column(column)


def _connection(
    keys: dict[str, Any], method: Method, beam: Section, column: Section | None, from_book: bool
) -> Connection:
    c = connection_from(keys)
    method.admit(c)
    if column is None and not c.framing.spliced:
        raise InputError("give a column; or for two plates, joint = splice or apex")
    return c if from_book or keys.get("shear_rows") is not None else _with_room_for_its_rows(c, method, beam)


def _case(
    given: dict[str, object], method: Method, beam: Section, column: Section | None, grades: dict[str, str]
) -> Case:
    load = read_load(given)
    configuration = configuration_of(given, load)
    return Case(
        beam=beam,
        column=column,
        beam_grade=grades["beam_grade"],
        column_grade=grades["column_grade"] if column else "",
        configuration=configuration,
        web_grade=grades["web_grade"],
        load=load,
        column_forces=read_column_forces(given, method, load, configuration.beta),
    )


def _settings_by_default(method: Method, case: Case, left_out: list[str], given: dict[str, object]) -> list[str]:
    """Each setting that the user left out, as `key=value`."""
    taken = {"method": method.name, "annex": method.options.get("annex")}
    taken |= {"beam_grade": case.beam_grade, "column_grade": case.column_grade}
    defaults = [f"{key}={value}" for key, value in taken.items() if value and key in left_out]
    if case.column and all(given[key] is None for key in ("configuration", "beta", "other_moment")):
        defaults.append(f"configuration={case.configuration.name}")
    return defaults


def _geometry_by_default(c: Connection, keys: dict[str, Any]) -> list[str]:
    """Each key of the connection that matters and that the user left out, as `key=value`."""
    return [f"{key}={value_of(c, key)}" for key, used in _keys_that_matter(c).items() if used and keys.get(key) is None]


def _warn_of_idle_keys(
    c: Connection, case: Case, geometry: dict[str, Any], left_out: list[str], reading: Reading
) -> None:
    idle = [key for key, used in _keys_that_matter(c).items() if not used and geometry.get(key) is not None]
    if "web_grade" not in left_out and case.beam.kind != "corrugated":
        idle.append("web_grade")
    for key in idle:
        reading.warn(f"{key} has no effect on this joint")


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
    other_beam: str | None = None,
    column_axial: float | None = None,
    column_moment: float | None = None,
    sharp_end_moment: float | None = None,
    hogging: str | None = None,
    enlarge_welds: bool = False,
    catalogue: str | Path | None = None,
    book: str | Path | None = None,
    **geometry: Any,
) -> Joint:
    """Work out one joint, and check it against its load if one is given. Forces are factored.

    Args:
        connection: Its name, as "EEP,3RM20,200W12T", with any tags and `key=value` after it.
        beam: A section's name, as "UB 457x191x67"; or its sizes in mm, as "I 450x190x9x14 r10".
        column: Likewise. None, the default, is for a splice or an apex.
        method: "en1993" (the default) or "bs5950".
        annex: "uk" (the default) or "recommended".
        beam_grade: "S235" to "S460", or fy/fu in N/mm² as "345/450". The default is "S275".
        column_grade: Likewise.
        web_grade: Likewise, for a corrugated web.
        configuration: "one-sided" (the default), "two-sided", or "beta=0.5" and the like.
        beta: The transformation parameter β, 0 to 2, in place of `configuration`.
        gamma_M0: Partial factor for cross-sections; 1.0 by default.
        gamma_M1: Partial factor for buckling; 1.0 by default.
        gamma_M2: Partial factor for bolts and welds; 1.25 by default.
        k_wc: Reduction for stress along the column, 0.5 to 1. The default is 1, or 0.7 at an eaves.
        moment: At the plate, kNm. Positive is hogging, or at an apex sagging, unless `hogging` is given.
        shear: In the beam, kN. None by default, as is each force.
        axial: In the beam, kN, compression positive.
        other_moment: From the beam on the column's far flange, kNm, signed like `moment`. It gives β.
        other_beam: That beam's section, with its top level with this beam's. By default it is of like depth.
        column_axial: In the column, kN, compression positive. It gives k_wc.
        column_moment: In the column at the joint, kNm. It gives k_wc.
        sharp_end_moment: In the beam at the sharp end of its haunch, kNm. The default is a safe estimate.
        hogging: The sign of a hogging moment, "positive" or "negative"; or "always", or "reversing".
        enlarge_welds: Take each weld as made with the leg that it needs. By default a small weld fails the joint.
        catalogue: A CSV or XLSX file of your own sections. By default only the built-in ones are known.
        book: A config, whose geometry, method and grades are then the defaults. It implies `enlarge_welds`,
            unless a weld is given among the keywords.
        **geometry: Any key of a connection, such as `gauge=100`, in mm or degrees. docs/config.md lists them.

    Returns:
        The joint, with its resistances, and its verdict if it has a load.

    Raises:
        InputError: For bad input, and for a joint that cannot be built or lies outside the method.
    """
    terms = _Terms(name_keys(str(connection))) if book is None else _book_terms(book, str(connection))
    if catalogue is not None:
        _use_catalogue(terms, catalogue, [name for name in (beam, column, other_beam) if name])
    settings: dict[str, object] = {"method": method, "annex": annex, "k_wc": k_wc}
    settings |= {"gamma_M0": gamma_M0, "gamma_M1": gamma_M1, "gamma_M2": gamma_M2}
    settings |= {"beam_grade": beam_grade, "column_grade": column_grade, "web_grade": web_grade}
    left_out = [key for key, value in settings.items() if value is None or isinstance(value, Default)]
    chosen, grades = _method_and_grades(settings | {key: terms.values[key] for key in left_out if key in terms.values})
    beam_section, column_section = _sections(terms, beam, column)
    keys = terms.keys | {key: value for key, value in geometry.items() if value is not None or key not in terms.keys}
    c = _connection(keys, chosen, beam_section, column_section, from_book=book is not None)

    given: dict[str, object] = {
        "moment": moment,
        "shear": shear,
        "axial": axial,
        "other_moment": other_moment,
        "other_beam": other_beam,
        "hogging": hogging,
    }
    given |= {"column_axial": column_axial, "column_moment": column_moment, "sharp_end_moment": sharp_end_moment}
    given |= {"joint": c.framing.joint, "column": column, "configuration": configuration, "beta": beta, "k_wc": k_wc}
    given["column_grade"] = None if "column_grade" in left_out else column_grade
    case = _case(given, chosen, beam_section, column_section, grades)
    if other_beam is not None:
        with at("other_beam"):
            far_section = terms.beam(other_beam)
        case = with_other_beam(case, far_section)
    require_haunch([case], [c], {})

    defaults = _settings_by_default(chosen, case, left_out, given)
    if book is None:
        defaults += _geometry_by_default(c, keys)
    _warn_of_idle_keys(c, case, geometry, left_out, terms.reading)
    enlarge = flag("enlarge_welds", bool(enlarge_welds) if enlarge_welds in (None, 0, 1) else enlarge_welds)
    gives_welds = any(geometry.get(key) is not None for key in ("flange_weld", "web_weld", "compression_weld"))
    worked = work_out(chosen, c, case, enlarge or (book is not None and not gives_welds))
    if case.load and worked.rating.flags & Rule.OVER_COLUMN.bit:
        terms.reading.warn(f"{Rule.OVER_COLUMN.text}, or give its column_moment")
    return Joint(replace(worked, reading=terms.reading, defaults=tuple(defaults)))
