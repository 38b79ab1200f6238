"""The drawing and calculation of one seismic joint's report."""

from typing import Any

from ...design.result import DesignResult
from ...design.seismic.one_joint import SeismicDetails, worked_steps
from ..drawings.joint import joint_drawing
from ..formats.words import wording
from ..sheet.calculation import Calculation


def calculation(found: SeismicDetails) -> Calculation:
    """The calculation sheet of the paper's eight steps, for one designed joint."""
    sheet = Calculation()
    for title, results in zip(wording("design/seismic.toml")["steps"], worked_steps(found), strict=True):
        sheet.add(title, *results)
    return sheet


def context(result: DesignResult) -> dict[str, Any]:
    """What the `seismic` template needs: the drawing and the calculation, if the joint has a design."""
    found = result.details
    if not isinstance(found, SeismicDetails):
        return {}
    return {"drawing": joint_drawing(found.fabricated), "calculation": calculation(found)}
