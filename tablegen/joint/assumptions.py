"""What a verdict takes for granted, in words to print beside it."""

import math

from ..parts.steel import MILD_GRADES
from .case import Case

STIFFNESS_CAUTION = (
    "Stiffness is an estimate: tested joints are often half or twice as stiff as calculated, "
    "and flush plates of the default layout about 1.8 times softer."
)
CLASS_CONDITIONS = (
    "Rigid in an unbraced frame also needs Kb/Kc of at least 0.1 in every storey; pinned also needs rotation capacity."
)
_MILD = set(MILD_GRADES)
_STRESS = "the longitudinal stress in the column web is at most {:.2g} fy"
_RESTRAINED = "the column flange is restrained against moving sideways and twisting at the joint"
_BEARS = (
    "the beam's compression flange bears on the plate, and the load is factored, static and in the plane of the web"
)


def stress_limit(k_wc: float) -> float:
    """The share of fy up to which that k_wc holds (EN 1993-1-8 6.2.6.2(2))."""
    return min(1.7 - k_wc, 1.0)


def _column_stress(case: Case, k_wc: float) -> str:
    forces = case.column_forces
    if forces is None:
        return f"k_wc = {k_wc:.3g}: {_STRESS.format(stress_limit(k_wc))} (column_axial and column_moment check it)"
    axial = "no axial force" if forces.axial is None else f"{forces.axial:g} kN (compression positive)"
    moment = f"{abs(forces.moment):g} kNm" + (
        "" if forces.moment_given else " (the least possible; give column_moment)"
    )
    shown = math.floor(1e3 * k_wc + 1e-7) / 1e3
    return f"k_wc = {shown:g}, for {axial} and {moment} in the column, whose buckling is not checked"


def _far_side(case: Case) -> list[str]:
    beta, load = case.configuration.beta, case.load
    axial = " and axial force" if load and load.axial and beta < 1 else ""
    if load and load.other_moment:
        same = ", and it balances the axial force" if axial else ""
        far = f"the far beam is of like depth{same}, and has its own check"
        return [f"β = {beta:.3g} holds for this ratio of moments only; {far}"]
    if beta == 0:
        return [f"a beam of like depth on the far side balances the moment{axial} in every load case (β = 0)"]
    if beta == 1:
        return ["no beam on the far side adds to the panel's shear (β = 1)"]
    return [f"the panel's shear is at most β = {beta:g} times this beam's flange force"]


def of_book(k_wc: float | None) -> list[str]:
    """For many joints at once, where each one's own lengths and forces cannot be given."""
    stress = (
        []
        if k_wc is None
        else [f"k_wc = {k_wc:g} ({_STRESS.format(stress_limit(k_wc))}), unless the column's forces are given"]
    )
    return [*stress, "the column runs on above and below each joint", _RESTRAINED, _BEARS]


def assumptions(case: Case, k_wc: float | None, run: float) -> list[str]:
    """`run` is the length of column that the top row needs above it, mm."""
    load = case.load
    pushed_at_top = load and ("sagging" in load.directions or (load.axial or 0) > 0)
    above_beam = f", and at least {math.ceil(case.column.h)} mm above the beam" if pushed_at_top else ""
    absent = [name for name in ("shear", "axial") if load is None or getattr(load, name) is None]
    lacking = {"shear": "shear that would reduce the moment" if load is None else "shear", "axial": "axial force"}
    return [
        *([] if k_wc is None else [_column_stress(case, k_wc)]),
        f"the column runs on below the joint, and at least {math.ceil(run - 1e-9)} mm above the top row{above_beam}",
        _RESTRAINED,
        *_far_side(case),
        _BEARS,
        *(["the column's own web-to-flange welds develop its web"] if case.column.kind == "welded" else []),
        *(
            ["the weld metal is at least as strong as the steel"]
            if {case.beam_grade, case.column_grade} - _MILD
            else []
        ),
        *([f"the beam carries no {' and no '.join(lacking[name] for name in absent)}"] if absent else []),
    ]
