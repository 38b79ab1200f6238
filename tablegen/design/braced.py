"""The `braced` design: the lightest beam and standard connection for a span of a braced frame."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ..arrays import Floats, Mask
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
from . import faella
from .book_and_fields import Factor, PositiveLoading, Span, StoreyHeight, book_of, by_mass, offered
from .result import DesignResult

_CONFIGURATIONS = {"inner": "two-sided", "outer": "one-sided"}
_LOAD_FACTORS = {"en1993": (1.35, 1.5), "bs5950": (1.4, 1.6)}
# An outer column's stiffness at the joint, over its EI/h: with its far ends fixed, and turning as this one does.
_SOFT_COLUMN, _STIFF_COLUMN = 8, 12


class BracedColumn(Model):
    """A column that the beam frames into."""

    section: str
    position: Literal["inner", "outer"]
    axial: Annotated[float, Field(ge=0, le=1e5)] | None = None  # kN, factored, from the floors above


class BracedConfig(Document):
    """The keys of a `braced` config. Lengths are in m, loads in kN/m unfactored, and deflection limits as span/n."""

    book: str
    span: Span
    permanent: PositiveLoading
    imposed: PositiveLoading
    columns: Many[BracedColumn]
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
class ConnectionTrial:
    """One connection tried on one beam. Arrays run over the columns."""

    entry: Entry
    rating: Rating
    k: Floats  # Ksec, with an outer column in series
    most_k: Floats  # the same with that column at its stiffest
    end_moment: Floats  # Nmm
    column_usage: Floats
    works: bool


@dataclass(frozen=True)
class BracedBay:
    """A span of a braced frame with its loads and columns, on which beams and connections are tried."""

    config: BracedConfig
    plan: Plan
    method: Method
    columns: list[Section]
    beam_grade: str
    column_grade: str

    @property
    def span(self) -> float:
        """The span, mm."""
        return 1e3 * self.config.span

    @property
    def factors(self) -> tuple[float, float]:
        """The factors on permanent and imposed load: the config's, or else the usual ones of the method."""
        usual = _LOAD_FACTORS[self.method.name]
        return self.config.gamma_G or usual[0], self.config.gamma_Q or usual[1]

    @property
    def load(self) -> float:
        """The factored load on the beam, N/mm."""
        return self.factors[0] * self.config.permanent + self.factors[1] * self.config.imposed

    @property
    def outer(self) -> Mask:
        """For each column, whether it is an outer one."""
        return np.array([column.position == "outer" for column in self.config.columns])

    @property
    def column_axial(self) -> Floats:
        """Each column's axial force, N: that from the floors above, with this floor's own reaction."""
        given = np.array([column.axial or 0.0 for column in self.config.columns])
        return 1e3 * given + self.load * self.span * np.where(self.outer, 0.5, 1)

    def in_series(self, joint: Floats, beam: Section, factor: float) -> Floats:
        """Ksec of joints of that initial stiffness in Nmm/rad, each with its column if that is an outer one."""
        column_inertias = np.array([column.iy for column in self.columns])
        column_stiffness = factor * self.method.modulus * column_inertias / (1e3 * self.config.storey_height)
        flexibility = 1 / (faella.SECANT * joint) + self.outer / column_stiffness
        return self.span / (self.method.modulus * beam.iy) / flexibility

    def resistance(self, beam: Section) -> float:
        """The beam's moment resistance, Nmm; zero if it is slender or fails in shear."""
        strength = self.method.beam_strength(
            members([beam], [self.beam_grade], self.method.strengths, self.plan.web_grade)[0]
        )
        return 0.0 if strength.slender or strength.shear < self.load * self.span / 2 else float(strength.moment)

    def needs(self, beam: Section) -> faella.StiffnessBounds:
        """The bounds on the joints' stiffness within which this beam passes in bending and deflection."""
        config, span = self.config, self.span
        rigidity = self.method.modulus * beam.iy
        alpha = self.resistance(beam) / (self.load * span**2 / 8)
        bounds = (
            faella.least_for_sagging(alpha),
            faella.most_for_hogging(alpha),
            faella.least_for_deflection(span / config.imposed_deflection, config.imposed, span, rigidity),
            faella.least_for_deflection(
                span / config.total_deflection, config.permanent + config.imposed, span, rigidity
            ),
        )
        return faella.StiffnessBounds(alpha, span / beam.h, *map(float, bounds))

    def trials(self, beam: Section) -> list[ConnectionTrial]:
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
        needs = self.needs(beam)
        of_columns = self.method.beam_strength(demands.column, None, self.column_axial)
        trials = []
        for entry in sorted(self.plan.entries, key=lambda entry: preference(entry.connection, beam.h)):
            if not offered(self.plan, entry, beam):
                continue
            unloaded = rate(self.method, entry.connection, demands)
            if np.isfinite(unloaded.utilisation).all():
                k = self.in_series(unloaded.stiffness, beam, _SOFT_COLUMN)
                most = self.in_series(unloaded.stiffness, beam, _STIFF_COLUMN)
                # An end draws the most moment when the least stiff of the joints is at the other.
                moment = np.asarray(self.load * self.span**2 / 12 * faella.end_moment_share(most, k.min()))
                forces = np.column_stack([self.column_axial, self.outer * moment / 2])
                in_column = forces if self.method.takes_column_forces else None
                rating = rate(self.method, entry.connection, replace(demands, moment=moment, in_column=in_column))
                usage = beam_usage(forces[:, 1], forces[:, 0], of_columns.moment, of_columns.axial)
                usage = np.where(of_columns.slender, np.inf, usage)
                works = rating.works & (needs.least <= k) & (most <= needs.hogging) & (usage <= 1)
                trials.append(ConnectionTrial(entry, rating, k, most, moment, usage, bool(works.all())))
        return trials


@dataclass(frozen=True)
class BracedDetails:
    """What the report draws from: the bay, and the chosen beam and connection if there are any."""

    bay: BracedBay
    found: tuple[Section, ConnectionTrial] | None


def _lightest(bay: BracedBay, beams: list[Section]) -> tuple[Section, ConnectionTrial] | None:
    for beam in beams:
        needs = bay.needs(beam)
        if needs.least < needs.hogging:
            for trial in bay.trials(beam):
                if trial.works:
                    return beam, trial
    return None


def _regression_route(bay: BracedBay, beams: list[Section]) -> list[dict[str, Any]]:
    """The paper's steps a to g: the first beam that suits every column."""
    for beam in beams:
        needs = bay.needs(beam)
        rows = []
        for column, given in zip(bay.columns, bay.config.columns, strict=True):
            c = faella.COEFFICIENTS[given.position][bay.config.m_over_d]
            eta = faella.crossing(needs, c) if needs.alpha >= 0.5 else None
            if not eta:
                continue
            tau = float(faella.regression_tau(eta, c))
            plate = faella.plate_thickness(tau, column.tf, beam.h, beam.iy)
            if plate:
                rows.append(
                    {
                        "beam": beam.name,
                        "column": column.name,
                        "position": given.position,
                        "alpha": needs.alpha,
                        "eta_sec_max": needs.slenderness / needs.least if needs.least else None,
                        "eta_sec_root4": eta**0.25,
                        "strength_ratio": faella.regression_strength(eta, c),
                        "tau": tau,
                        "plate_thickness_mm": plate,
                    }
                )
        if len(rows) == len(bay.columns):
            return rows
    return []


def _conditions(bay: BracedBay, beam: Section, trial: ConnectionTrial) -> pd.DataFrame:
    config, span = bay.config, bay.span
    needs = bay.needs(beam)
    free_moment = bay.load * span**2 / 8e6  # kNm
    total_load = config.permanent + config.imposed
    rows = []

    def deflection(load: float, k: float) -> float:
        return float(faella.deflection(load, k, span, bay.method.modulus * beam.iy))

    for index, (column, given) in enumerate(zip(bay.columns, bay.config.columns, strict=True)):
        k = trial.k[index]
        joint_resistance = trial.rating.moment[index] / 1e6
        joint_moment = trial.end_moment[index] / 1e6
        end = bay.load * span**2 / 12 * faella.end_moment_share(k, k)
        checks = [
            ("1. Sagging moment: Ksec", k, "at least", needs.sagging),
            ("    the moment at mid-span, kNm", free_moment - end / 1e6, "at most", bay.resistance(beam) / 1e6),
            ("2. Hogging moment: Ksec", trial.most_k[index], "at most", needs.hogging),
            ("3. Imposed deflection: Ksec", k, "at least", needs.imposed_deflection),
            ("    the deflection, mm", deflection(config.imposed, k), "at most", span / config.imposed_deflection),
            ("4. Total deflection: Ksec", k, "at least", needs.total_deflection),
            ("    the deflection, mm", deflection(total_load, k), "at most", span / config.total_deflection),
            ("5. Joint resistance, kNm", joint_resistance, "at least", joint_moment),
            ("Shear resistance, kN", trial.rating.shear[index] / 1e3, "at least", bay.load * bay.span / 2e3),
            ("The column's section: N/Npl + M/Mc", trial.column_usage[index], "at most", 1.0),
        ]
        rows += [(f"{column.name}, {given.position}", *check) for check in checks]
    return pd.DataFrame(rows, columns=["joint", "condition", "value", "must_be", "limit"])


def _bay(config: BracedConfig, path: Path) -> BracedBay:
    plan = book_of(config.book, path)
    factors = config.model_dump(include={"gamma_M0", "gamma_M1"}, exclude_none=True)
    with at("columns"):
        columns = [find_section(column.section, Catalogue(plan.columns)) for column in config.columns]
    grades = read_grade(config.beam_grade, "beam_grade"), read_grade(config.column_grade, "column_grade")
    return BracedBay(config, plan, read_method(plan.method.name, **plan.method.options | factors), columns, *grades)


def _regression_warnings(bay: BracedBay, route: list[dict[str, Any]]) -> list[str]:
    """Where the paper's regression gives nothing, or is used on sections that it was not fitted to."""
    if not route:
        return ["The paper's regression gives no joint for any beam of the book."]
    if route[0]["beam"].startswith("IPE") and all(column.name.startswith("HEB") for column in bay.columns):
        return []
    return ["The paper fitted its regression to IPE beams on HEB columns; for these sections it is only a guide."]


def _chosen_figures(beam: Section, trial: ConnectionTrial, pinned: Section | None) -> dict[str, Any]:
    """The chosen beam and connection, the weld legs in mm, and the saving on the beam of a pinned span."""
    return {
        "beam": beam.name,
        "connection": trial.entry.label,
        "utilisation": float(trial.rating.utilisation.max()),
        **{f"{weld}_mm": float(leg.max()) for weld, leg in vars(trial.rating.legs).items()},
        "saving_percent": 100 * (1 - beam.mass / pinned.mass) if pinned else None,
        "full_name": full_name(trial.rating.as_made(trial.entry.connection, 0)),
        "pinned_is_lighter": bool(pinned and pinned.mass <= beam.mass),
    }


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Choose the lightest beam and connection of the book for the span, and compare it with a pinned beam."""
    config = validate(BracedConfig, data)
    bay = _bay(config, path)
    beams = by_mass(bay.plan.beams)
    pinned = next((beam for beam in beams if bay.needs(beam).least == 0), None)
    found = _lightest(bay, beams)
    route = _regression_route(bay, beams)
    answer: dict[str, Any] = dict.fromkeys(["beam", "connection", "saving_percent"])
    answer |= {"pinned_beam": pinned and pinned.name, "design_load_kN_per_m": bay.load}
    frames = {"Regression": pd.DataFrame(route)} if route else {}
    warnings = _regression_warnings(bay, route)
    if found:
        beam, trial = found
        answer |= _chosen_figures(beam, trial, pinned)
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
    return DesignResult(
        path.stem,
        "braced",
        config,
        answer | {"regression": route},
        frames,
        bool(found),
        warnings,
        BracedDetails(bay, found),
    )
