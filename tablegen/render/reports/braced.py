"""The drawing and design charts of a braced frame's report."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Floats, Quantity
from ...design import faella
from ...design.braced import BracedDetails
from ...design.braced_bay import BracedBay, ConnectionTrial
from ...design.result import DesignResult
from ...joint.as_fabricated import as_fabricated
from ...parts.sections import Section
from ..drawings.joint import joint_drawing
from ..formats.charts import Series, chart
from ..formats.words import wording


def _design_charts(
    bay: BracedBay, beam: Section, tried: list[ConnectionTrial], chosen: ConnectionTrial, index: int
) -> list[str]:
    """The paper's figure 6 for one column, with the book's extended plates on it."""
    words = wording("design/reports.toml")["braced"]
    needs = bay.needs(beam)
    curves = faella.COEFFICIENTS[bay.config.columns[index].position]
    trials = [trial for trial in tried if trial.entry.connection.extended or trial.entry == chosen.entry]
    reach = max(2.2, *((needs.slenderness / trial.k[index]) ** 0.25 for trial in trials))

    def curve(label: str, start: float, function: Callable[[Floats], Quantity]) -> Series:
        roots = np.linspace(start, reach, 80)
        return Series(label, list(zip(roots, np.asarray(function(roots**4)), strict=True)))

    def figure(
        title: str,
        regression: Callable[..., Quantity],
        value: Callable[[ConnectionTrial], float],
        extra: list[Series],
        top: float,
    ) -> str:
        lines = [
            curve(words["curve"].format(ratio=ratio), faella.stiffest(c) ** 0.25, partial(regression, c=c))
            for ratio, c in curves.items()
        ]
        points = [((needs.slenderness / trial.k[index]) ** 0.25, value(trial)) for trial in [*trials, chosen]]
        marks = [Series(words["book"], points[:-1], "ring"), Series(words["chosen"], points[-1:], "dot")]
        low = min(1.2, *(x for x, _ in points))
        return chart(title, words["x_axis"], title, [*lines, *extra, *marks], (low, reach), (0, top), 230)

    def tau(trial: ConnectionTrial) -> float:
        return float(faella.tau_of(trial.entry.connection.plate_thickness, bay.columns[index].tf, beam.h, beam.iy))

    required = curve(words["required"], 1.2, lambda eta: faella.required_strength(eta, needs.alpha, needs.slenderness))
    return [
        figure(
            words["strength"],
            faella.regression_strength,
            lambda trial: trial.rating.moment[index] / bay.resistance(beam),
            [required],
            1.2,
        ),
        figure(words["thickness"], faella.regression_tau, tau, [], 0.6),
    ]


def context(result: DesignResult) -> dict[str, Any]:
    """What the `braced` template needs: the method, the load factors, and any design's drawing and charts."""
    details = result.details
    assert isinstance(details, BracedDetails)
    bay = details.bay
    named = {"method": bay.method, "book": bay.plan.title, "factors": bay.factors}
    if not details.found:
        return named
    beam, trial = details.found
    tried = bay.trials(beam)
    fabricated = trial.rating.as_made(trial.entry.connection, 0)
    charts = [
        (column, _design_charts(bay, beam, tried, trial, index)) for index, column in enumerate(bay.config.columns)
    ]
    return named | {
        "drawing": joint_drawing(
            as_fabricated(bay.method, fabricated, beam, bay.columns[0], bay.beam_grade, bay.column_grade)
        ),
        "charts": charts,
        "inertia": beam.iy,
        "stiffnesses": list(zip(bay.places, trial.rating.stiffness, strict=True)),
    }
