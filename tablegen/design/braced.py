"""The `braced` design: the lightest beam and standard connection for a span of a braced frame."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ..errors import at
from ..inputs.schema import Document, Many, Model, Text, validate
from ..joint.assumptions import STIFFNESS_CAUTION, of_book
from ..joint.case import Case, Load
from ..joint.configuration import read_configuration
from ..joint.rating import Rating, demands_of, rate
from ..methods import read_method
from ..methods.base import Method
from ..parts.catalogues import Catalogue, find_section
from ..parts.effort import preference
from ..parts.members import members
from ..parts.sections import Section
from ..parts.steel import read_grade
from ..tables.plan import Entry, Plan
from ..working import Array
from . import faella
from .book_and_fields import Factor, PositiveLoading, Span, book_of, by_mass, offered
from .result import Result

_CONFIGURATIONS = {"inner": "two-sided", "outer": "one-sided"}


class Column(Model):
    section: str
    position: Literal["inner", "outer"]


class Config(Document):
    book: str
    span: Span
    permanent: PositiveLoading
    imposed: PositiveLoading
    columns: Many[Column]
    beam_grade: Text
    column_grade: Text
    gamma_G: Factor = 1.35
    gamma_Q: Factor = 1.5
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
    k: Array  # Ksec
    end_moment: Array  # Nmm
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
    def load(self) -> float:
        """Factored, N/mm."""
        return self.config.gamma_G * self.config.permanent + self.config.gamma_Q * self.config.imposed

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
        needs, trials = self.needs(beam), []
        for entry in sorted(self.plan.entries, key=lambda entry: preference(entry.connection, beam.h)):
            if not offered(self.plan, entry, beam):
                continue
            unloaded = rate(self.method, entry.connection, demands)
            if np.isfinite(unloaded.utilisation).all():
                k = faella.SECANT * unloaded.stiffness * self.span / (self.method.modulus * beam.iy)
                # An end draws the most moment when the least stiff of the joints is at the other.
                moment = self.load * self.span**2 / 12 * faella.end_moment_share(k, k.min())
                rating = rate(self.method, entry.connection, replace(demands, moment=moment))
                works = bool((rating.works & (needs.least <= k) & (k <= needs.hogging)).all())
                trials.append(Trial(entry, rating, k, moment, works))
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
    needs, rows = bay.needs(beam), []
    for index, (column, given) in enumerate(zip(bay.columns, bay.config.columns, strict=True)):
        k, moments = trial.k[index], (trial.rating.moment[index] / 1e6, trial.end_moment[index] / 1e6)
        checks = [
            ("1. Sagging moment: Ksec", k, "at least", needs.sagging),
            ("2. Hogging moment: Ksec", k, "at most", needs.hogging),
            ("3. Imposed deflection: Ksec", k, "at least", needs.imposed_deflection),
            ("4. Total deflection: Ksec", k, "at least", needs.total_deflection),
            ("5. Joint resistance, kNm", moments[0], "at least", moments[1]),
            ("Shear resistance, kN", trial.rating.shear[index] / 1e3, "at least", bay.load * bay.span / 2e3),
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
        legs = {key: float(leg.max()) for key, leg in trial.rating.legs.items()}
        answer |= {
            "beam": beam.name,
            "connection": trial.entry.label,
            "utilisation": float(trial.rating.utilisation.max()),
        }
        answer |= {f"{key}_mm": leg for key, leg in legs.items()}
        answer["saving_percent"] = pinned and 100 * (1 - beam.mass / pinned.mass)
        frames["Conditions"] = _conditions(bay, beam, trial)
    else:
        warnings.append("No beam and connection of the book meet the five conditions on these columns.")
    answer["assumptions"] = [*of_book(bay.method.assumed_k_wc), STIFFNESS_CAUTION]
    warnings += bay.plan.reading.warnings
    return Result(
        path.stem, "braced", config, answer | {"regression": route}, frames, bool(found), warnings, Details(bay, found)
    )
