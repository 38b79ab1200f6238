"""The `braced` design: the lightest beam and standard connection for a span of a braced frame."""

import math
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import at
from ..inputs.configs.schema import validate
from ..joint.assumptions import STIFFNESS_CAUTION, of_book
from ..methods import read_method
from ..parts.catalogues import Catalogue, find_section
from ..parts.designation import full_name
from ..parts.sections import Section
from ..parts.steel import read_grade
from . import faella
from .book_and_fields import book_of, by_mass
from .braced_bay import BracedBay, BracedConfig, ConnectionTrial
from .result import DesignResult
from .verdict import caveats_of, governing, joint_caveats, reason_of


@dataclass(frozen=True)
class BracedDetails:
    """What the report draws from: the bay, and the chosen beam and connection if there are any."""

    bay: BracedBay
    found: tuple[Section, ConnectionTrial] | None


def _lightest(bay: BracedBay, beams: list[Section]) -> tuple[Section, ConnectionTrial] | None:
    """The lightest beam and connection that work; or else those that come nearest; None if none can be built."""
    nearest, least_ratio = None, math.inf
    for beam in beams:
        needs = bay.needs(beam)
        for trial in bay.trials(beam) if needs.least < needs.hogging else ():
            if trial.works:
                return beam, trial
            if 1 < (ratio := governing(trial.checks).ratio) < least_ratio:
                nearest, least_ratio = (beam, trial), ratio
    return nearest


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
    """The workbook's sheet of the paper's conditions, for each column."""
    config, span = bay.config, bay.span
    needs = bay.needs(beam)
    total_load = config.permanent + config.imposed
    rows = []
    deflection = partial(bay.deflection, beam)

    for index, (column, given) in enumerate(zip(bay.columns, bay.config.columns, strict=True)):
        k = trial.k[index]
        joint_resistance = trial.rating.moment[index] / 1e6
        joint_moment = trial.end_moment[index] / 1e6
        checks = [
            ("1. Sagging moment: Ksec", k, "at least", needs.sagging),
            ("    the moment at mid-span, kNm", bay.sagging_moment(k) / 1e6, "at most", bay.resistance(beam) / 1e6),
            ("2. Hogging moment: Ksec", trial.most_k[index], "at most", needs.hogging),
            ("3. Imposed deflection: Ksec", k, "at least", needs.imposed_deflection),
            ("    the deflection, mm", deflection(config.imposed, k), "at most", span / config.imposed_deflection),
            ("4. Total deflection: Ksec", k, "at least", needs.total_deflection),
            ("    the deflection, mm", deflection(total_load, k), "at most", span / config.total_deflection),
            ("5. Joint resistance, kNm", joint_resistance, "at least", joint_moment),
            ("Shear resistance, kN", trial.rating.shear[index] / 1e3, "at least", trial.end_shear[index] / 1e3),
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
    tried = _lightest(bay, beams)
    found = tried if tried and tried[1].works else None
    checks = tried[1].checks if tried else []
    reason = reason_of(checks)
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
        warnings += joint_caveats(int(np.bitwise_or.reduce(trial.rating.flags)))
    else:
        nearest = f"the nearest is {tried[0].name} with {tried[1].entry.label}. {reason}" if tried else ""
        reason = nearest or "no beam of the book is strong and stiff enough, with a connection that fits these columns"
        warnings.append(
            "No beam and connection of the book pass on these columns."
            + (f" Pinned, the span needs {pinned.name}; check the columns." if pinned else "")
        )
    answer["assumptions"] = [
        f"each column runs {config.storey_height:g} m above and below, under this floor and its stated force alone",
        "the permanent load includes the beam's own weight",
        "each column is held both ways at every floor, and has no moment about its minor axis",
        "the beam is restrained, and an inner column has like spans and loads on both sides",
        *of_book(None)[1:],
        STIFFNESS_CAUTION,
    ]
    warnings += caveats_of([found and found[0], pinned]) + bay.plan.reading.warnings
    return DesignResult(
        path.stem,
        "braced",
        config,
        answer | {"regression": route},
        frames,
        bool(found),
        warnings,
        BracedDetails(bay, found),
        checks=checks,
        reason=reason,
    )
