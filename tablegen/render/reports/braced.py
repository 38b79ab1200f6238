"""The drawing and design charts of a braced frame's report."""

from typing import Any

import numpy as np

from ...design import faella
from ...design.braced import Bay, Details, Trial
from ...design.result import Result
from ...joint.as_fabricated import as_fabricated
from ...parts.sections import Section
from ..drawings.joint import joint_drawing
from ..formats.charts import Series, chart


def _design_charts(bay: Bay, beam: Section, tried: list[Trial], chosen: Trial, index: int) -> list[str]:
    """The paper's figure 6 for one column, with the book's extended plates on it."""
    needs, curves = bay.needs(beam), faella.COEFFICIENTS[bay.config.columns[index].position]
    trials = [trial for trial in tried if trial.entry.connection.extended or trial.entry == chosen.entry]
    reach = max(2.2, *((needs.slenderness / trial.k[index]) ** 0.25 for trial in trials))

    def curve(label: str, start: float, function: Any) -> Series:
        roots = np.linspace(start, reach, 80)
        return Series(label, list(zip(roots, function(roots**4), strict=True)))

    def figure(title: str, regression: Any, value: Any, extra: list[Series], top: float) -> str:
        lines = [
            curve(f"m/d = {ratio}", faella.stiffest(c) ** 0.25, lambda eta, c=c: regression(eta, c))
            for ratio, c in curves.items()
        ]
        points = [((needs.slenderness / trial.k[index]) ** 0.25, value(trial)) for trial in [*trials, chosen]]
        marks = [Series("The book's joints", points[:-1], "ring"), Series("Chosen", points[-1:], "dot")]
        low = min(1.2, *(x for x, _ in points))
        return chart(title, "Fourth root of ηsec", title, [*lines, *extra, *marks], (low, reach), (0, top), 230)

    def tau(trial: Trial) -> float:
        return faella.tau_of(trial.entry.connection.plate_thickness, bay.columns[index].tf, beam.h, beam.iy)

    required = curve("Required", 1.2, lambda eta: faella.required_strength(eta, needs.alpha, needs.slenderness))
    return [
        figure(
            "Joint moment / beam moment",
            faella.regression_strength,
            lambda t: t.rating.moment[index] / bay.resistance(beam),
            [required],
            1.2,
        ),
        figure("Thickness parameter τ", faella.regression_tau, tau, [], 0.6),
    ]


def context(result: Result) -> dict[str, Any]:
    details: Details = result.details
    bay = details.bay
    named = {"method": bay.method, "book": bay.plan.title, "factors": bay.factors}
    if not details.found:
        return named
    beam, trial = details.found
    tried, fabricated = bay.trials(beam), trial.rating.as_made(trial.entry.connection, 0)
    charts = [
        (column, _design_charts(bay, beam, tried, trial, index)) for index, column in enumerate(bay.config.columns)
    ]
    return named | {
        "drawing": joint_drawing(
            as_fabricated(bay.method, fabricated, beam, bay.columns[0], bay.beam_grade, bay.column_grade)
        ),
        "charts": charts,
    }
