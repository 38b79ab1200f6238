"""The `seismic` design: one joint with its calculation sheet, beside the design by Eurocode 8's rule."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from ...arrays import Quantity
from ...errors import InputError, at
from ...inputs.configs.schema import validate
from ...joint.as_fabricated import AsFabricated, as_fabricated
from ...joint.assumptions import of_book
from ...methods.en1993 import EN1993
from ...methods.geometry import ColumnFace, beam_end
from ...methods.rows import Component
from ...parts.butt_welds import LARGEST_USUAL_FILLET, is_butt
from ...parts.catalogues import find_section
from ...parts.connection import Connection
from ...parts.sections import Section
from ...rounding import down, up
from ...selection.take_off import Use, orders_for
from ...working import given, traced
from ..book_and_fields import Loading, Span
from ..result import DesignResult
from ..verdict import DesignCheck, reason_of
from . import checks, rules
from .actions import actions
from .figures import NOTES, Rules, SeismicBasis, cautions, failing, figures_of, hinge_shears
from .problems import NoDesign, SeismicProblems
from .procedure import before_sizing

Size = Annotated[float, Field(ge=40, le=600)]


class SeismicJointConfig(SeismicBasis):
    """The keys of a `seismic` config. Spans are in m, point loads in kN, and the gauge and plate width in mm."""

    beam: str
    column: str
    position: Literal["outer", "inner"] = "outer"
    clear_span: Span
    point_loads: list[Annotated[float, Field(ge=0, le=1e4)]] = []
    gauge: Size | None = None
    plate_width: Size | None = None
    rules: Rules = "paper"
    # The beam on the far side of an inner joint. What is left out is as for this one.
    other_beam: str | None = None
    other_clear_span: Span | None = None
    other_load: Loading | None = None
    other_point_loads: list[Annotated[float, Field(ge=0, le=1e4)]] | None = None


@dataclass(frozen=True)
class SeismicDetails:
    """What the report's drawing and calculation sheet are made from."""

    problem: SeismicProblems  # of this one joint, in plain numbers
    fabricated: AsFabricated


def fabricated_joint(problems: SeismicProblems, c: Connection, beam: Section, column: Section) -> AsFabricated:
    """A designed connection on its beam and column, as it would be made."""
    return as_fabricated(problems.method, c, beam, column, str(problems.beam.grade[0]), str(problems.column.grade[0]))


def worked_steps(found: SeismicDetails) -> list[list[Quantity]]:
    """The design's own checks, run on the chosen sizes with their working kept."""
    problem, c = found.problem, found.fabricated.connection
    method = problem.method.traced()
    assert isinstance(method, EN1993)
    factors = method.factors
    end = beam_end(c, problem.beam, method.strengths, trace=True)
    beam = end.beam
    column = traced(problem.column, "Column", "c")
    demand = actions(beam, traced(problem.bay, "Load and factors"), factors, problem.inner, False, problem.other)
    plates = c.strengthening.web_plates * (c.strengthening.web_plate_thickness or 0)
    joint = checks.StepChecks(
        end,
        ColumnFace(end.c, column, given(problem.beta, "β", "Transformation parameter", "ratio")),
        demand,
        factors,
        plates,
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
        [
            *([] if is_butt(c.flange_weld) else [checks.flange_throat(beam, demand, weld)]),
            checks.web_throat(beam, demand, weld, factors),
        ],
        joint.end_plate(),
        [
            checks.panel_usage(
                column, problem.panel_depth if problem.other else beam.h - beam.tf, plates, demand, factors
            )
        ],
        [*joint.column_web(), checks.continuity_throat(pair.thickness, fy, plate_weld, factors)],
        joint.column_flange(),
    ]


def _with_other_beam(
    problems: SeismicProblems, config: SeismicJointConfig, beam: Section, column: Section
) -> SeismicProblems:
    given = [key for key in config.model_fields_set if key.startswith("other_")]
    if not given:
        return problems
    if not problems.inner:
        raise InputError(f'{", ".join(sorted(given))} needs position = "inner"')
    with at("other_beam"):
        section = find_section(config.other_beam) if config.other_beam is not None else beam
    points = config.point_loads if config.other_point_loads is None else config.other_point_loads
    bay = config.bay([config.other_clear_span or config.clear_span], sum(points), config.other_load)
    other = config.problems([section], [column], bay, False)
    if (reason := before_sizing(other)[0][0]) in (NoDesign.BEAM, NoDesign.SHEAR):
        raise InputError(f"other_beam: {reason.text}")
    return replace(problems, other_beam=other.beam, other_bay=bay)


def _shortfall(what: str, figures: dict[str, Any], designs: rules.SeismicDesigns) -> list[str]:
    if figures.get("en1993_holds", True):
        return []
    has, needs = down(figures["en1993_without_beam_kNm"]), up(figures["face_moment_kNm"])
    return [
        f"{what} does not comply with EN 1993-1-8, which gives it {has} kNm against its design moment of "
        f"{needs} kNm ({Component(int(designs.check.weakest[0])).text}). It rests on the paper's departures; "
        'rules = "en1993" sizes one that does, or says why none can.'
    ]


def _eurocode_checks(found: rules.SeismicDesigns) -> list[DesignCheck]:
    """The designed joint against the Eurocodes, whichever rules sized it."""
    problems, check, demand = found.problems, found.check, found.problems.demand

    def compared(name: str, force: Quantity, resistance: Quantity, unit: str, clause: str) -> DesignCheck:
        """A check from this one joint's figures in N and Nmm."""
        scale = 1e6 if unit == "kNm" else 1e3
        return DesignCheck(name, "", np.ravel(force)[0] / scale, np.ravel(resistance)[0] / scale, unit, clause)

    weakest = Component(int(check.weakest[0])).text
    columns = 2 * problems.method.plastic_moment(problems.column)
    by_eurocode_8 = problems.by_eurocode_8.demand.moment
    hinges = zip(("Shear at the hinge", "Shear at the far beam's hinge"), hinge_shears(problems), strict=False)
    return [
        compared(f"Joint in bending ({weakest})", demand.moment, check.without_beam, "kNm", "EN 1993-1-8 6.2.7"),
        compared("Joint, for Eurocode 8's moment", by_eurocode_8, check.without_beam, "kNm", "EN 1998-1 6.5.5"),
        compared("Bolts in shear", demand.shear, check.shear, "kN", "EN 1993-1-8 table 3.4"),
        *(compared(name, shear, allowed, "kN", "EN 1998-1 6.6.2") for name, (shear, allowed) in hinges),
        compared("Column, above and below together", demand.column_moment, columns, "kNm", "After EN 1998-1 4.4.2.3"),
    ]


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Design one joint for the beam's hardened moment, and again by Eurocode 8's rule for comparison."""
    config = validate(SeismicJointConfig, data)
    with at("beam"):
        beam = find_section(config.beam)
    with at("column"):
        column = find_section(config.column)
    problems = config.problems(
        [beam], [column], config.bay([config.clear_span], sum(config.point_loads)), config.position == "inner"
    )
    problems = replace(
        problems, butt_welds=config.has_butt_welds(config.rules), gauge=config.gauge, plate_width=config.plate_width
    )
    problems = _with_other_beam(problems, config, beam, column)
    found = rules.design(problems, config.rules)
    twin = rules.design(problems.by_eurocode_8, config.rules)
    ours = figures_of(found)[0]
    theirs = figures_of(twin)[0]
    c = found.connections()[0]
    rows = [(name, ours.get(name), theirs.get(name)) for name in {**ours, **theirs} if name != "connection"]
    frames = {"Design": pd.DataFrame(rows, columns=["quantity", "full_ductility", "eurocode_8"])}
    assumptions = [
        *of_book(1),
        "the column's moment resistance is not reduced for its axial force",
        "the joint is not prequalified by cyclic tests, and the frame's own rules of Eurocode 8 are checked elsewhere",
    ]
    if problems.other:
        assumptions.append("the other beam's joint has its own design, and the column has its continuity plates too")
    answer = {"beam": beam.name, "column": column.name, "rules": config.rules, **ours, "eurocode_8": theirs}
    answer |= {"assumptions": assumptions, "complies": False, "check_command": None}
    warnings = _shortfall("This joint", ours, found) + _shortfall("The joint by Eurocode 8's rule", theirs, twin)
    if c and c.flange_weld > LARGEST_USUAL_FILLET:
        warnings.append('Note: a shop may prefer a butt weld to flange fillets over 12 mm. Give flange_weld = "butt".')
    result = DesignResult(path.stem, "seismic", config, answer, frames, passes=False)
    if c is None:
        no_design = f"No joint of this kind works: {ours['reason']}."
        return replace(result, warnings=[no_design, *warnings], reason=ours["reason"])
    fabricated = fabricated_joint(problems, c, beam, column)
    noted = cautions(found)[0].replace("u", "")  # `_shortfall` has already said that one, with its figures
    passes = not failing(noted, config.rules)
    by_eurocodes = _eurocode_checks(found)
    answer["complies"] = all(check.ratio <= 1 for check in by_eurocodes)
    answer["check_command"] = config.check_command(ours["connection"], beam.name, column.name, problems.inner)
    return replace(
        result,
        passes=passes,
        warnings=warnings + [f"{'Note' if passes else 'Fails'}: {NOTES[letter]}." for letter in noted],
        details=SeismicDetails(problems[0], fabricated),
        plates=tuple(orders_for([Use("", fabricated)])),
        checks=by_eurocodes,
        reason=reason_of(by_eurocodes),
    )
