"""The `seismic` design: one joint with its calculation sheet, beside the design by Eurocode 8's rule."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import Field

from ...errors import at
from ...inputs.schema import validate
from ...joint.assumptions import of_book
from ...methods.en1993 import EN1993
from ...methods.geometry import ColumnFace, beam_end
from ...parts.catalogues import find_section
from ...selection.take_off import Use, orders_for
from ...working import Array, given, traced
from ..book_and_fields import Span
from ..result import Result
from . import checks
from .actions import actions
from .figures import NOTES, Basis, attempt, cautions, eurocode_8_twin, figures_of
from .procedure import Design

Size = Annotated[float, Field(ge=40, le=600)]


class Config(Basis):
    beam: str
    column: str
    position: Literal["outer", "inner"] = "outer"
    clear_span: Span
    point_loads: list[Annotated[float, Field(ge=0, le=1e4)]] = []
    gauge: Size | None = None
    plate_width: Size | None = None


def worked_steps(found: Design) -> list[list[Array]]:
    """The design's own checks, run on the chosen sizes with their working kept."""
    problem, c = found.problem, found.connection
    method = problem.method.traced()
    assert isinstance(method, EN1993)
    factors, end = method.factors, beam_end(c, problem.beam, method.strengths, trace=True)
    beam, column = end.beam, traced(problem.column, "Column", "c")
    demand = actions(beam, traced(problem.bay, "Load and factors"), factors, problem.inner, problem.eurocode_8)
    joint = checks.Checks(
        end, ColumnFace(end.c, column, given(problem.beta, "β", "Transformation parameter", "ratio")), demand, factors
    )
    weld = checks.weaker_weld(factors, (beam.grade, beam.fu), (c.plate_grade, end.plate.fu))
    pair = end.c.strengthening.tension_stiffeners
    assert pair
    fy, fu = method.strengths.of(c.plate_grade, float(pair.thickness))
    plate_weld = checks.weaker_weld(factors, (column.grade, column.fu), (c.plate_grade, fu))
    return [
        [demand.hinge_moment],
        [demand.moment, demand.shear, demand.force, demand.panel_shear],
        [checks.bolt_usage(end.c.bolt, demand, factors)],
        [checks.flange_throat(beam, demand, weld), checks.web_throat(beam, demand, weld, factors)],
        joint.end_plate(),
        [checks.panel_usage(column, beam, joint.web_plates, demand, factors)],
        [*joint.column_web(), checks.continuity_throat(pair.thickness, fy, plate_weld, factors)],
        joint.column_flange(),
    ]


def design(data: dict[str, Any], path: Path) -> Result:
    config = validate(Config, data)
    with at("beam"):
        beam = find_section(config.beam)
    with at("column"):
        column = find_section(config.column)
    problem = config.problem(beam, column, config.clear_span, config.position == "inner", sum(config.point_loads))
    problem = replace(problem, gauge=config.gauge, plate_width=config.plate_width)
    found, twin = attempt(problem), eurocode_8_twin(problem)
    ours, theirs = figures_of(problem, found), figures_of(twin, attempt(twin))
    names = [name for name in {**ours, **theirs} if name != "connection"]
    rows = [(name, ours.get(name), theirs.get(name)) for name in names]
    frames = {"Design": pd.DataFrame(rows, columns=["quantity", "full_ductility", "eurocode_8"])}
    answer = {"beam": beam.name, "column": column.name, **ours, "eurocode_8": theirs, "assumptions": of_book(1)}
    if not isinstance(found, Design):
        return Result(path.stem, "seismic", config, answer, frames, False, [f"No joint of this kind works: {found}."])
    warnings = [f"Note: {NOTES[letter]}." for letter in cautions(found)]
    return Result(
        path.stem,
        "seismic",
        config,
        answer,
        frames,
        True,
        warnings,
        found,
        plates=tuple(orders_for([Use("", found.made)])),
    )
