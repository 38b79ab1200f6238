"""A worked joint as a checker first reads it: each component's resistance, demand and ratio."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ..methods.loads import about_flange
from ..methods.rows import Component, Limit
from ..working import Array, Term, plain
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
    name: str
    resistance: float | None  # None for a check that is a sum of ratios
    demand: float | None
    ratio: float
    clause: str  # of both methods
    unit: str = "kN"


def _check(name: str, resistance: Array, demand: Array, clause: str, unit: str = "kN") -> Check:
    scale = {"kN": 1e3, "kNm": 1e6, "mm": 1}[unit]
    resisted, asked = float(resistance), float(demand)
    ratio = 0.0 if not asked else asked / resisted if resisted > 0 else math.inf
    return Check(name, resisted / scale, asked / scale, ratio, clause, unit)


def _clause(value: Array) -> str:
    """Of the formula that gave the value, or else of the first that it draws on."""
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


def components(worked: WorkedJoint, bending: Bending) -> list[Check]:
    """The worst row or group of each component. With no load, the demands are those at the joint's resistance."""
    joint, load = bending.joint, worked.case.load
    end, resistance = joint.end, float(joint.moment)
    applied = 1e6 * load.moment if load else resistance
    applied = float(about_flange(applied, end.thrusts[0], end)) if end.thrusts else applied
    if end.c.framing.spliced and bending.usage and bending.usage.parts.get("tension at the other flange"):
        resistance = float(joint.moment_with_every_row)
    checks = list(_zones(bending, applied / resistance if resistance > 0 else 0))
    title = "joint moment" + ", about the compression flange" * bool(end.thrusts)
    checks.append(_check(title, resistance, applied, _clause(joint.moment), "kNm"))
    plain_pairs = {
        "joint shear": (joint.shear, end.plate_shear, "kN"),
        "beam shear": (joint.beam.shear, end.shear, "kN"),
        "axial force": (joint.cap, max([0.0, *map(float, end.thrusts)]), "kN"),
    }
    for name, ratio in (bending.usage.parts if bending.usage else {}).items():
        where = name + " at the sharp end" * (name == "beam moment" and end.c.framing.haunched)
        if name == "beam moment" and end.axial is None:
            checks.append(
                _check(where, joint.beam.moment, float(ratio) * float(joint.beam.moment), _clause(ratio), "kNm")
            )
        elif name == "joint shear" and ratio > 0:  # tension in the lower rows may have taken some of it
            checks.append(_check(name, end.plate_shear / ratio, end.plate_shear, _clause(ratio)))
        elif name == Component.SHARP_END.text:
            push, web = joint.method.sharp_end(end, joint.beam)
            checks.append(_check(name, web, push, _clause(ratio)))
        elif name in plain_pairs:
            checks.append(_check(name, plain_pairs[name][0], plain_pairs[name][1], _clause(ratio)))
        elif name != "joint moment":
            checks.append(
                Check(where + ", with axial force" * (name == "beam moment"), None, None, float(ratio), _clause(ratio))
            )
        elif float(ratio) > checks[-1].ratio + 1e-9:
            checks.append(Check(f"{name}, were the shear reversed", None, None, float(ratio), _clause(ratio)))
    needed, legs = (
        joint.enlarged.weld_demand.needed,
        (worked.as_made if worked.enlarge_welds or not load else worked.connection).legs,
    )
    legs = legs if bending.name == worked.connection.framing.directions[0] else legs.mirrored()
    checks.append(
        _check("tension flange's welds, by leg", plain(legs.flange_weld), needed.flange, "SCI P398 step 7", "mm")
    )
    checks.append(_check("web's welds, by leg", plain(legs.web_weld), needed.web, "SCI P398 step 7", "mm"))
    return checks
