"""The `moment-rotation` design: one joint's curves, and a beam line."""

from dataclasses import asdict, dataclass
from inspect import signature
from pathlib import Path
from typing import Any

from ..errors import InputError, at
from ..inputs.configs.schema import Document, validate
from ..joint.as_fabricated import AsFabricated
from ..joint.assumptions import STIFFNESS_CAUTION
from ..joint.checked import Joint, worked_of
from ..joint.moment_rotation import BeamLine, Rotation, rotation_of
from ..parts.butt_welds import leg_text
from ..selection.checking import check
from . import web_plate
from .book_and_fields import PositiveLoading, Span
from .result import DesignResult
from .verdict import DesignCheck, reason_of


class MomentRotationConfig(Document):
    """The keys of a `moment-rotation` config: a joint as for `check`, the span in m, and its load in kN/m."""

    joint: dict[str, Any]
    span: Span
    load: PositiveLoading


@dataclass(frozen=True)
class MomentRotationDetails:
    """What the report draws: the joint, its curves, and the beam line across them."""

    fabricated: AsFabricated
    rotation: Rotation
    line: BeamLine


def _joint_keys(config: MomentRotationConfig, path: Path) -> dict[str, Any]:
    """The `joint` table as arguments of `check`, with its files looked for beside the config."""
    keys = dict(config.joint)
    for key in ("catalogue", "book"):
        if key in keys and (key == "catalogue" or str(keys[key]).lower().endswith(".toml")):
            keys[key] = path.parent / str(keys[key])
    try:
        signature(check).bind(**keys)
    except TypeError as error:
        raise InputError(str(error)) from None
    return keys


def _failures(config: MomentRotationConfig, keys: dict[str, Any], joint: Joint, line: BeamLine) -> list[str]:
    """Why the span fails: the joint under its stated load, the joint at the beam line, or the beam."""
    failures = [f"under the joint's own load, {text}" for text in joint.failures]
    # The joint is checked again where the beam line meets its curve, so that its welds and its column count too.
    at_line: dict[str, Any] = {
        "moment": line.moment_kNm * (1 - 1e-9),
        "hogging": "positive",
        "shear": config.load * config.span / 2,
    }
    if joint.passes is None:
        at_line["enlarge_welds"] = True
    try:
        at_line_failures = list(check(**keys | at_line).failures)
    except InputError as refusal:  # the keys have been read once, so it is the load that is outside the method
        at_line_failures = [str(refusal)]
    failures += [f"at the beam line, {text}" for text in at_line_failures if text != "joint moment is exceeded"]
    if config.load > line.load_capacity_kN_per_m:
        failures.append(f"the beam carries only {line.load_capacity_kN_per_m:.1f} kN/m")
    return failures


def _checks(rotation: Rotation, line: BeamLine, is_eurocode: bool) -> list[DesignCheck]:
    """The span where its beam line meets the Eurocode's curve. A ductile joint may turn past its resistance."""
    bending, shear = (
        ("EN 1993-1-1 6.2.5", "EN 1993-1-1 6.2.6") if is_eurocode else ("BS 5950-1 4.2.5", "BS 5950-1 4.2.3")
    )
    reaction = line.load_kN_per_m * line.span_m / 2
    checks = [
        DesignCheck("Beam in sagging", "mid-span", line.span_moment_kNm, rotation.beam_moment, "kNm", bending),
        DesignCheck("Beam in hogging", "ends", line.moment_kNm, rotation.beam_moment, "kNm", bending),
        DesignCheck("Beam or bolts in shear", "ends", reaction, rotation.beam_shear, "kN", shear),
    ]
    if not rotation.ductile:
        turned = line.rotation_mrad, 1e3 * rotation.yield_rotation
        checks.append(DesignCheck("Rotation of a joint that may not yield", "ends", *turned, "mrad", "EN 1993-1-8 6.4"))
    return checks


def design(data: dict[str, Any], path: Path) -> DesignResult:
    """Work out the joint's moment-rotation curves, and check a span that has this joint at both ends."""
    if "web_plate" in data:
        return web_plate.design(data, path)
    config = validate(MomentRotationConfig, data)
    with at("joint"):
        keys = _joint_keys(config, path)
        joint = check(**keys)
        framing = worked_of(joint).connection.framing
        if framing.spliced or not framing.square:
            raise InputError("a beam line is for a level, plain beam between columns")
    rotation = rotation_of(worked_of(joint))
    line = rotation.beam_line(config.span, config.load)
    answer = {
        "connection": joint.connection,
        "beam": joint.beam,
        "column": joint.column,
        "moment_kNm": rotation.resistance,
        "ultimate_moment_kNm": rotation.ultimate,
        "stiffness_kNm_per_rad": rotation.stiffness,
        "design_rotation_mrad": 1e3 * rotation.design_rotation,
        "load_ratio": line.load_ratio,
        "beam_line": asdict(line),
        "assumptions": [*rotation.assumptions, STIFFNESS_CAUTION],
    }
    failures = _failures(config, keys, joint, line)
    warnings = [*(f"Fails: {text}." for text in failures), *joint.notes]
    answer["utilisation"] = joint.as_dict()["utilisation"]
    if joint.hinge_flange_weld_mm is not None and not joint.rotation_capacity:
        legs = f"flange_weld = {leg_text(joint.hinge_flange_weld_mm)} and web_weld = {joint.hinge_web_weld_mm:g}"
        warnings.append(f"the welds are too small for a plastic hinge, which needs {legs}")
    checks = _checks(rotation, line, worked_of(joint).method.name == "en1993")
    return DesignResult(
        path.stem,
        "moment-rotation",
        config,
        answer,
        {"Curve": rotation.points()},
        not failures,
        warnings,
        MomentRotationDetails(worked_of(joint).fabricated, rotation, line),
        ("Curve",),
        checks=checks,
        reason=reason_of(checks, failures),
    )
