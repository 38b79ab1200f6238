"""The drawing and calculation of one seismic joint's report."""

from typing import Any

from ...design.result import Result
from ...design.seismic.one_joint import Details, worked_steps
from ..drawings.joint import joint_drawing
from ..sheet.calculation import Calculation
from ..wording import wording


def calculation(found: Details) -> Calculation:
    sheet = Calculation()
    for title, results in zip(wording("design/seismic.toml")["steps"], worked_steps(found), strict=True):
        sheet.add(title, *results)
    return sheet


def context(result: Result) -> dict[str, Any]:
    found = result.details
    return {"drawing": joint_drawing(found.fabricated), "calculation": calculation(found)} if found else {}
