"""The drawing and calculation of one seismic joint's report."""

from typing import Any

from ...design.result import Result
from ...design.seismic.one_joint import worked_steps
from ...design.seismic.procedure import Design
from ..drawings.joint import joint_drawing
from ..sheet.calculation import Calculation
from ..wording import wording


def drawing_of(found: Design) -> str:
    return joint_drawing(found.made)


def calculation(found: Design) -> Calculation:
    sheet = Calculation()
    for title, results in zip(wording("design/seismic.toml")["steps"], worked_steps(found), strict=True):
        sheet.add(title, *results)
    return sheet


def context(result: Result) -> dict[str, Any]:
    found = result.details
    return {"drawing": drawing_of(found), "calculation": calculation(found)} if found else {}
