"""A worked joint as a checker first reads it: each component's resistance, demand and ratio."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..arrays import Quantity
from ..methods.loads import about_flange
from ..methods.rows import Component, Limit
from ..methods.welded import Welded
from ..parts.butt_welds import is_butt
from ..working import Term, required
from .rating import Bending
from .worked import WorkedJoint

_CLAUSES = {
    Component.BOLTS: "EN 1993-1-8 3.6.1; P207 step 1A",
    Component.END_PLATE: "EN 1993-1-8 6.2.6.5; P207 step 1A",
    Component.COLUMN_FLANGE: "EN 1993-1-8 6.2.6.4; P207 step 1A",
    Component.BEAM_WEB: "EN 1993-1-8 6.2.6.8; P207 step 1B",
    Component.COLUMN_WEB: "EN 1993-1-8 6.2.6.3; P207 step 1B",
}


@dataclass(frozen=True)
class Check:
    """One line of a joint's summary: a resistance, the demand on it, and their ratio."""

    name: str
    resistance: float | None  # None for a check that is a sum of ratios
    demand: float | None
    ratio: float
    clause: str  # of both methods
    unit: str = "kN"


def _check(name: str, resistance: Quantity, demand: Quantity, clause: str, unit: str = "kN") -> Check:
    scale = {"kN": 1e3, "kNm": 1e6, "mm": 1}[unit]
    resisted, asked = float(resistance), float(demand)
    ratio = 0.0 if not asked else asked / resisted if resisted > 0 else math.inf
    return Check(name, resisted / scale, asked / scale, ratio, clause, unit)


def _clause(value: Quantity) -> str:
    """The clause that a value comes from.

    Of the formula that gave the value, or else of the first that it draws on.
    """
    if not isinstance(value, Term):
        return ""
    if value.label and value.args and value.label.clause:
        return value.label.clause
    return next(filter(None, map(_clause, value.args)), "")


def _rows(limit: Limit) -> str:
    return f"row {limit.first + 1}" if limit.first == limit.last else f"rows {limit.first + 1} to {limit.last + 1}"


def _zones(bending: Bending, share: float) -> Iterator[Check]:
    """The rows are taken to carry that share of their forces at the joint's resistance."""
    joint = bending.joint
    forces = [share * float(force) for force in joint.rows.forces]
    pushed = sum(forces) + max(float(joint.end.thrusts[0]) if joint.end.thrusts else 0, 0)
    by_component: dict[Component, list[Check]] = {}
    for limit in (limit for limit in (*joint.tension, *joint.compression) if math.isfinite(limit.value)):
        in_tension, clause = limit.component.zone == "T", _CLAUSES.get(limit.component) or _clause(limit.value)
        name = limit.component.text + f", {_rows(limit)}" * in_tension
        check = _check(name, limit.value, sum(forces[limit.first : limit.last + 1]) if in_tension else pushed, clause)
        if limit.component == Component.PANEL_SHEAR and joint.zones and joint.face:
            check = _check(name, joint.zones.panel, pushed * float(joint.face.beta), _clause(joint.zones.panel))
        by_component.setdefault(limit.component, []).append(check)
    for row, shares in enumerate(joint.rows.shares):
        for limit in (limit for shared in shares for limit in shared.limits):
            if limit.component == Component.TRIANGULAR and math.isfinite(limit.value):
                name, clause = f"{limit.component.text}, row {row + 1}", "EN 1993-1-8 6.2.7.2(9); P207 step 1C"
                by_component.setdefault(limit.component, []).append(_check(name, limit.value, forces[row], clause))
    for _, checks in sorted(by_component.items(), key=lambda pair: (pair[0].zone != "T", pair[0].zone == "P", pair[0])):
        yield max(checks, key=lambda check: round(check.ratio, 9))


def _joint_moment(worked: WorkedJoint, bending: Bending) -> tuple[float, float]:
    """The resistance and the applied moment about the compression flange, Nmm. With no load they are equal."""
    joint, end = bending.joint, bending.joint.end
    resistance = float(joint.moment)
    applied = 1e6 * worked.case.load.moment if worked.case.load else resistance
    if end.thrusts:
        applied = float(about_flange(applied, end.thrusts[0], end))
    if end.c.framing.spliced and bending.usage and bending.usage.parts.get("tension at the other flange"):
        resistance = float(joint.moment_with_every_row)
    return resistance, applied


def _load_check(joint: Welded, name: str, ratio: Quantity) -> Check:
    """One check of `loads.utilisation`, with its resistance and demand where it has just one of each."""
    end, clause = joint.end, _clause(ratio)
    if name == "beam moment":
        name += " at the sharp end" if end.c.framing.haunched else ""
        if end.axial is not None:
            return Check(f"{name}, with axial force", None, None, float(ratio), clause)
        return _check(name, joint.beam.moment, float(ratio) * float(joint.beam.moment), clause, "kNm")
    if name == "joint shear":  # tension in the lower rows may have taken some of the resistance
        shear = required(end.plate_shear)
        return _check(name, shear / ratio if ratio > 0 else joint.shear, shear, clause)
    if name == "beam shear":
        return _check(name, joint.beam.shear, required(end.shear), clause)
    if name == "axial force":
        return _check(name, joint.cap, max([0.0, *map(float, end.thrusts)]), clause)
    if name == Component.SHARP_END.text:
        push, web = joint.method.sharp_end(end, joint.beam)
        return _check(name, web, push, clause)
    return Check(name, None, None, float(ratio), clause)


def _weld_checks(worked: WorkedJoint, bending: Bending) -> list[Check]:
    needed = bending.joint.enlarged.weld_demand.needed
    legs = (worked.as_made if worked.enlarge_welds or not worked.case.load else worked.connection).legs
    if bending.name != worked.connection.framing.directions[0]:
        legs = legs.mirrored()
    flange = _check("tension flange's welds, by leg", legs.flange_weld, needed.flange, "SCI P398 step 7", "mm")
    web = _check("web's welds, by leg", legs.web_weld, needed.web, "SCI P398 step 7", "mm")
    return [web] if is_butt(legs.flange_weld) else [flange, web]


def components(worked: WorkedJoint, bending: Bending) -> list[Check]:
    """The worst row or group of each component. With no load, the demands are those at the joint's resistance."""
    joint = bending.joint
    resistance, applied = _joint_moment(worked, bending)
    title = "joint moment, about the compression flange" if joint.end.thrusts else "joint moment"
    in_bending = _check(title, resistance, applied, _clause(joint.moment), "kNm")
    checks = [*_zones(bending, applied / resistance if resistance > 0 else 0), in_bending]
    for name, ratio in (bending.usage.parts if bending.usage else {}).items():
        if name != "joint moment":
            checks.append(_load_check(joint, name, ratio))
        elif float(ratio) > in_bending.ratio + 1e-9:
            checks.append(Check(f"{name}, were the shear reversed", None, None, float(ratio), _clause(ratio)))
    return checks + _weld_checks(worked, bending)
