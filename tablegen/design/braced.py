"""The `braced` design: the lightest beam and standard connection for a span of a braced frame."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ..errors import at
from ..inputs.configs.schema import Document, Many, Model, Text, validate
from ..joint.assumptions import STIFFNESS_CAUTION, of_book
from ..joint.case import Case, Load
from ..joint.configuration import read_configuration
from ..joint.demands import demands_of
from ..joint.rating import Rating, rate
from ..methods import read_method
from ..methods.base import Method
from ..methods.loads import beam_usage
from ..parts.catalogues import Catalogue, find_section
from ..parts.designation import full_name
from ..parts.effort import preference
from ..parts.members import members
from ..parts.sections import Section
from ..parts.steel import read_grade
from ..tables.plan import Entry, Plan
from ..working import Array
from . import faella
from .book_and_fields import Factor, PositiveLoading, Span, StoreyHeight, book_of, by_mass, offered
from .result import Result

_CONFIGURATIONS = {"inner": "two-sided", "outer": "one-sided"}
_LOAD_FACTORS = {"en1993": (1.35, 1.5), "bs5950": (1.4, 1.6)}
# An outer column's stiffness at the joint, over its EI/h: with its far ends fixed, and turning as this one does.
_SOFT_COLUMN, _STIFF_COLUMN = 8, 12


class Column(Model):
    section: str
    position: Literal["inner", "outer"]
    axial: Annotated[float, Field(ge=0, le=1e5)] | None = None  # kN, factored, from the floors above


class Config(Document):
    book: str
    span: Span
    permanent: PositiveLoading
    imposed: PositiveLoading
    columns: Many[Column]
    beam_grade: Text
    column_grade: Text
    storey_height: StoreyHeight = 3.5
    gamma_G: Factor | None = None
    gamma_Q: Factor | None = None
    gamma_M0: Factor | None = None
    gamma_M1: Factor | None = None
    imposed_deflection: Annotated[float, Field(ge=50, le=2000)] = 350
    total_deflection: Annotated[float, Field(ge=50, le=2000)] = 250
    m_over_d: Literal[2, 3, 4, 5] = 2


@dataclass(frozen=True)
class Trial:
    """One connection on one beam. Arrays run over the columns."""

    entry: Entry
    rating: Rating
    k: Array  # Ksec, with an outer column in series
    most_k: Array  # the same with that column at its stiffest
    end_moment: Array  # Nmm
    column_usage: Array
    works: bool


@dataclass(frozen=True)
class Bay:
    config: Config
    plan: Plan
    method: Method
    columns: list[Section]
    beam_grade: str
    column_grade: str

    @property
    def span(self) -> float:
        return 1e3 * self.config.span

    @property
    def factors(self) -> tuple[float, float]:
        usual = _LOAD_FACTORS[self.method.name]
        return self.config.gamma_G or usual[0], self.config.gamma_Q or usual[1]

    @property
    def load(self) -> float:
        """Factored, N/mm."""
        return self.factors[0] * self.config.permanent + self.factors[1] * self.config.imposed

    @property
    def outer(self) -> Array:
        return np.array([column.position == "outer" for column in self.config.columns])

    @property
    def column_axial(self) -> Array:
        """What is given, with this floor's own reaction, N."""
        given = np.array([column.axial or 0.0 for column in self.config.columns])
        return 1e3 * given + self.load * self.span * np.where(self.outer, 0.5, 1)

    def in_series(self, joint: Array, beam: Section, factor: float) -> Array:
        """Ksec of joints of that initial stiffness in Nmm/rad, each with its column if that is an outer one."""
        column = (
            factor
            * self.method.modulus
            * np.array([own.iy for own in self.columns])
            / (1e3 * self.config.storey_height)
        )
        return self.span / (self.method.modulus * beam.iy) / (1 / (faella.SECANT * joint) + self.outer / column)

    def resistance(self, beam: Section) -> float:
        """The beam's moment, Nmm; nothing if it is slender or fails in shear."""
        strength = self.method.beam_strength(
            members([beam], [self.beam_grade], self.method.strengths, self.plan.web_grade)[0]
        )
        return 0.0 if strength.slender or strength.shear < self.load * self.span / 2 else float(strength.moment)

    def needs(self, beam: Section) -> faella.Needs:
        config, span, rigidity = self.config, self.span, self.method.modulus * beam.iy
        alpha = self.resistance(beam) / (self.load * span**2 / 8)
        bounds = (
            faella.least_for_sagging(alpha),
            faella.most_for_hogging(alpha),
            faella.least_for_deflection(span / config.imposed_deflection, config.imposed, span, rigidity),
            faella.least_for_deflection(
                span / config.total_deflection, config.permanent + config.imposed, span, rigidity
            ),
        )
        return faella.Needs(alpha, span / beam.h, *map(float, bounds))

    def trials(self, beam: Section) -> list[Trial]:
        """Every connection that the book offers and that can be built, lightest first."""
        load = Load(shear=self.load * self.span / 2e3)
        ends = [read_configuration(_CONFIGURATIONS[column.position]) for column in self.config.columns]
        cases = [
            Case(beam, column, self.beam_grade, self.column_grade, end, self.plan.web_grade, load)
            for column, end in zip(self.columns, ends, strict=True)
        ]
        # The beam has one connection, welded alike at every column.
        demands = replace(demands_of(self.method, cases), joint=np.zeros(len(cases), int))
        assert demands.column
        needs, trials, of_columns = (
            self.needs(beam),
            [],
            self.method.beam_strength(demands.column, None, self.column_axial),
        )
        for entry in sorted(self.plan.entries, key=lambda entry: preference(entry.connection, beam.h)):
            if not offered(self.plan, entry, beam):
                continue
            unloaded = rate(self.method, entry.connection, demands)
            if np.isfinite(unloaded.utilisation).all():
                k, most = (self.in_series(unloaded.stiffness, beam, factor) for factor in (_SOFT_COLUMN, _STIFF_COLUMN))
                # An end draws the most moment when the least stiff of the joints is at the other.
                moment = self.load * self.span**2 / 12 * faella.end_moment_share(most, k.min())
                forces = np.column_stack([self.column_axial, self.outer * moment / 2])
                in_column = forces if self.method.takes_column_forces else None
                rating = rate(self.method, entry.connection, replace(demands, moment=moment, in_column=in_column))
                usage = beam_usage(forces[:, 1], forces[:, 0], of_columns.moment, of_columns.axial)
                usage = np.where(of_columns.slender, np.inf, usage)
                works = rating.works & (needs.least <= k) & (most <= needs.hogging) & (usage <= 1)
                trials.append(Trial(entry, rating, k, most, moment, usage, bool(works.all())))
        return trials


@dataclass(frozen=True)
class Details:
    bay: Bay
    found: tuple[Section, Trial] | None


def _lightest(bay: Bay, beams: list[Section]) -> tuple[Section, Trial] | None:
    for beam in beams:
        needs = bay.needs(beam)
        if needs.least < needs.hogging:
            for trial in bay.trials(beam):
                if trial.works:
                    return beam, trial
    return None


def _regression_route(bay: Bay, beams: list[Section]) -> list[dict[str, Any]]:
    """The paper's steps a to g: the first beam that suits every column."""
    for beam in beams:
        needs, rows = bay.needs(beam), []
        for column, given in zip(bay.columns, bay.config.columns, strict=True):
            c = faella.COEFFICIENTS[given.position][bay.config.m_over_d]
            eta = faella.crossing(needs, c) if needs.alpha >= 0.5 else None
            plate = eta and faella.plate_thickness(faella.regression_tau(eta, c), column.tf, beam.h, beam.iy)
            if eta and plate:
                rows.append(
                    {
                        "beam": beam.name,
                        "column": column.name,
                        "position": given.position,
                        "alpha": needs.alpha,
                        "eta_sec_max": needs.slenderness / needs.least if needs.least else None,
                        "eta_sec_root4": eta**0.25,
                        "strength_ratio": faella.regression_strength(eta, c),
                        "tau": faella.regression_tau(eta, c),
                        "plate_thickness_mm": plate,
                    }
                )
        if len(rows) == len(bay.columns):
            return rows
    return []


def _conditions(bay: Bay, beam: Section, trial: Trial) -> pd.DataFrame:
    needs, rows, config, span = bay.needs(beam), [], bay.config, bay.span
    free, whole = bay.load * span**2 / 8e6, config.permanent + config.imposed

    def deflection(load: float, k: float) -> float:
        return float(faella.deflection(load, k, span, bay.method.modulus * beam.iy))

    for index, (column, given) in enumerate(zip(bay.columns, bay.config.columns, strict=True)):
        k, moments = trial.k[index], (trial.rating.moment[index] / 1e6, trial.end_moment[index] / 1e6)
        end = bay.load * span**2 / 12 * faella.end_moment_share(k, k)
        checks = [
            ("1. Sagging moment: Ksec", k, "at least", needs.sagging),
            ("    the moment at mid-span, kNm", free - end / 1e6, "at most", bay.resistance(beam) / 1e6),
            ("2. Hogging moment: Ksec", trial.most_k[index], "at most", needs.hogging),
            ("3. Imposed deflection: Ksec", k, "at least", needs.imposed_deflection),
            ("    the deflection, mm", deflection(config.imposed, k), "at most", span / config.imposed_deflection),
            ("4. Total deflection: Ksec", k, "at least", needs.total_deflection),
            ("    the deflection, mm", deflection(whole, k), "at most", span / config.total_deflection),
            ("5. Joint resistance, kNm", moments[0], "at least", moments[1]),
            ("Shear resistance, kN", trial.rating.shear[index] / 1e3, "at least", bay.load * bay.span / 2e3),
            ("The column's section: N/Npl + M/Mc", trial.column_usage[index], "at most", 1.0),
        ]
        rows += [(f"{column.name}, {given.position}", *check) for check in checks]
    return pd.DataFrame(rows, columns=["joint", "condition", "value", "must_be", "limit"])


def _bay(config: Config, path: Path) -> Bay:
    plan = book_of(config.book, path)
    factors = config.model_dump(include={"gamma_M0", "gamma_M1"}, exclude_none=True)
    with at("columns"):
        columns = [find_section(column.section, Catalogue(plan.columns)) for column in config.columns]
    grades = read_grade(config.beam_grade, "beam_grade"), read_grade(config.column_grade, "column_grade")
    return Bay(config, plan, read_method(plan.method.name, **plan.method.options | factors), columns, *grades)


def design(data: dict[str, Any], path: Path) -> Result:
    config = validate(Config, data)
    bay = _bay(config, path)
    beams = by_mass(bay.plan.beams)
    pinned = next((beam for beam in beams if bay.needs(beam).least == 0), None)
    found, route = _lightest(bay, beams), _regression_route(bay, beams)
    answer: dict[str, Any] = dict.fromkeys(["beam", "connection", "saving_percent"])
    answer |= {"pinned_beam": pinned and pinned.name, "design_load_kN_per_m": bay.load}
    frames = {"Regression": pd.DataFrame(route)} if route else {}
    warnings = [] if route else ["The paper's regression gives no joint for any beam of the book."]
    if route and not (route[0]["beam"].startswith("IPE") and all(c.name.startswith("HEB") for c in bay.columns)):
        warnings.append(
            "The paper fitted its regression to IPE beams on HEB columns; for these sections it is only a guide."
        )
    if found:
        beam, trial = found
        legs = {key: float(leg.max()) for key, leg in vars(trial.rating.legs).items()}
        answer |= {
            "beam": beam.name,
            "connection": trial.entry.label,
            "utilisation": float(trial.rating.utilisation.max()),
        }
        answer |= {f"{key}_mm": leg for key, leg in legs.items()}
        answer["saving_percent"] = pinned and 100 * (1 - beam.mass / pinned.mass)
        answer["full_name"] = full_name(trial.rating.as_made(trial.entry.connection, 0))
        answer["pinned_is_lighter"] = bool(pinned and pinned.mass <= beam.mass)
        if pinned and answer["pinned_is_lighter"]:
            how = "lighter" if pinned.mass < beam.mass else "as light"
            warnings.append(f"Pinned is {how}: use {pinned.name} with simple joints.")
        frames["Conditions"] = _conditions(bay, beam, trial)
    else:
        warnings.append(
            "No beam and connection of the book meet the five conditions on these columns."
            + (f" Pinned, the span needs {pinned.name}; check the columns." if pinned else "")
        )
    answer["assumptions"] = [
        f"each column runs {config.storey_height:g} m above and below, under this floor and its stated force alone",
        "the columns' buckling is checked elsewhere, and an inner column has like spans and loads on both sides",
        *of_book(None)[1:],
        STIFFNESS_CAUTION,
    ]
    warnings += bay.plan.reading.warnings
    return Result(
        path.stem, "braced", config, answer | {"regression": route}, frames, bool(found), warnings, Details(bay, found)
    )
