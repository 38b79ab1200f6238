"""The `moment-rotation` design: one joint's curves, and a beam line."""

from dataclasses import asdict
from inspect import signature
from pathlib import Path
from typing import Any

from ..errors import InputError, at
from ..inputs.schema import Document, validate
from ..joint.assumptions import STIFFNESS_CAUTION
from ..joint.checked import worked_of
from ..joint.moment_rotation import rotation_of
from ..selection.checking import check
from .book_and_fields import PositiveLoading, Span
from .result import Result


class Config(Document):
    joint: dict[str, Any]
    span: Span
    load: PositiveLoading


def design(data: dict[str, Any], path: Path) -> Result:
    config = validate(Config, data)
    with at("joint"):
        keys = dict(config.joint)
        if "catalogue" in keys:
            keys["catalogue"] = path.parent / str(keys["catalogue"])
        try:
            signature(check).bind(**keys)
        except TypeError as error:
            raise InputError(str(error)) from None
        joint = check(**keys)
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
    passes = config.load <= line.load_capacity_kN_per_m
    warnings = joint.notes
    if joint.hinge_flange_weld_mm and not joint.rotation_capacity:
        legs = f"flange_weld = {joint.hinge_flange_weld_mm:g} and web_weld = {joint.hinge_web_weld_mm:g}"
        warnings.append(f"the welds are too small for a plastic hinge, which needs {legs}")
    return Result(
        path.stem,
        "moment-rotation",
        config,
        answer,
        {"Curve": rotation.points()},
        passes,
        warnings,
        (worked_of(joint), rotation, line),
        ("Curve",),
    )
