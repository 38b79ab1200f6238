"""What a verdict takes for granted, in words to print beside it."""

import math

from ..parts.butt_welds import is_butt
from ..parts.connection import Connection
from ..parts.steel import MILD_GRADES
from .case import Case

STIFFNESS_CAUTION = (
    "The stiffness is by the code's rules. With snug bolts, as here, it is about twice what tests of flush plates "
    "measure: check sway and deflection with half of it."
)
CLASS_CONDITIONS = (
    "Rigid in an unbraced frame also needs Kb/Kc of at least 0.1 in every storey; pinned also needs rotation capacity."
)
NO_MINOR_AXIS_BEAMS = "no beam frames into the column's web where it has a web plate or stiffeners"
_MILD = set(MILD_GRADES)
_STRESS = "the longitudinal stress in the column web is at most {:.2g} fy"
_RESTRAINED = "the column flange is restrained against moving sideways and twisting at the joint"
_SPLICED = "both beams and both plates are alike, and the joint is restrained against moving sideways and twisting"
_BUTT_WELD = "a butt weld has full penetration, and weld metal as strong as the flange"
_BEARS = (
    "the beam's compression flange bears on the plate, and the load is factored, static and in the plane of the web"
)


def stress_limit(k_wc: float) -> float:
    """The share of fy up to which that k_wc holds (EN 1993-1-8 6.2.6.2(2))."""
    return min(1.7 - k_wc, 1.0)


def _column_stress(case: Case, c: Connection, k_wc: float) -> list[str]:
    """What k_wc rests on, and how far the column's own section is checked."""
    assert case.column
    forces, directions = case.forces_in_column(c.framing), case.load.directions if case.load else ("hogging",)
    shown = f"k_wc = {math.floor(1e3 * k_wc + 1e-7) / 1e3:g}"
    sagging = []
    top = c.framing.column_top
    if top is not None and "sagging" in directions and (forces is None or top <= case.column.h):
        sagging = ["no moment acts on the column above the joint, where a sagging moment pushes on it"]
    if forces is None and c.framing.at_top and case.load:
        return [
            f"{shown}; the column's moment under the haunch is at most 0.8 of the joint's, and the column is "
            "checked elsewhere (column_moment replaces this)",
            *sagging,
        ]
    if forces is None and c.framing.at_top and k_wc <= 0.7:
        return [f"{shown}, which holds up to yield; the column's own moment is checked elsewhere"]
    if forces is None:
        return [f"{shown}: {_STRESS.format(stress_limit(k_wc))} (column_axial and column_moment check it)"]
    axial = "no axial force" if forces.axial is None else f"{forces.axial:g} kN (compression positive)"
    axial += "" if forces.axial_given else " (the least possible; give column_axial)"
    taken = "all that the beams leave unbalanced" if c.framing.at_top else "the least possible"
    moment = f"{abs(forces.moment):g} kNm" + ("" if forces.moment_given else f" ({taken}; give column_moment)")
    return [f"{shown}, for {axial} and {moment} in the column, whose buckling is not checked", *sagging]


def _far_side(case: Case, c: Connection) -> list[str]:
    beta, load = case.configuration.beta, case.load
    axial = " and axial force" if load and load.axial and beta < 1 else ""
    alike = ", with like haunches" if c.framing.haunched else ""
    if c.framing.slope and not (case.far_side and any(case.far_side.slopes)):
        alike += ", at the same slope"
    balanced = ", and it balances the axial force" if axial else ""
    if far := case.far_side:
        opposite = f"the far beam is {far.beam.name}, with its top level with this beam's{alike}"
        if far.axial is not None:
            return [f"{opposite}; β = {beta:.3g}, from both beams' forces in this case"]
        return [f"{opposite}{balanced}; it has its own check, and β = {beta:.3g} holds for these moments only"]
    like = f"beams of like depth on the two flanges{alike} (other_beam gives another)"
    if load and load.other_moment:
        return [like, f"β = {beta:.3g} holds for this ratio of moments only; the far beam has its own check{balanced}"]
    if beta == 0:
        return [like, f"the far beam balances the moment{axial} in every load case (β = 0)"]
    if beta == 1:
        return ["no beam on the far side adds to the panel's shear (β = 1)"]
    return [like, f"the panel's shear is at most β = {beta:g} times this beam's flange force"]


def of_book(k_wc: float | None, on_columns: bool = True, by_row: bool = False) -> list[str]:
    """The assumptions that a book prints.

    For joints whose own lengths and forces are not known. With `by_row`, a schedule's row may give them.
    """
    if not on_columns:
        return [_SPLICED, _BEARS]
    forces, top = (", unless the column's forces are given", ", unless column_top is given") if by_row else ("", "")
    stress = [] if k_wc is None else [f"k_wc = {k_wc:g} ({_STRESS.format(stress_limit(k_wc))}){forces}"]
    return [*stress, f"the column runs on above and below each joint{top}", _RESTRAINED, _BEARS]


def of_column_tops() -> list[str]:
    """What is assumed for a job in which every column ends at its joint."""
    return ["each column's top is held sideways; the workbook gives each row's k_wc", _RESTRAINED, _BEARS]


def _of_column(case: Case, c: Connection, k_wc: float | None, run: float) -> list[str]:
    assert case.column
    load, top = case.load, c.framing.column_top
    pushed_at_top = load and ("sagging" in load.directions or (load.axial or 0) > 0)
    above_beam = f", and at least {math.ceil(case.column.h)} mm above the beam" if pushed_at_top else ""
    length = (
        f"the column runs on below the joint, and at least {math.ceil(run - 1e-9)} mm above the top row{above_beam}"
    )
    if top is not None:
        length = f"the column runs on below the joint, and its top, {top:g} mm above the beam, is held sideways"
    return [
        *([] if k_wc is None else _column_stress(case, c, k_wc)),
        length,
        _RESTRAINED,
        *_far_side(case, c),
        *(["the stiffness is that under sway, with β = 2"] if case.sways else []),
        *([NO_MINOR_AXIS_BEAMS] if c.strengthening.web_plates or c.strengthening.welded else []),
        *(["the column's own web-to-flange welds develop its web"] if case.column.kind == "welded" else []),
        *(["the diagonal stiffeners clear every bolt, those of any far beam too"] if c.strengthening.diagonal else []),
    ]


def _of_haunch(case: Case, c: Connection) -> list[str]:
    load, framing = case.load, c.framing
    hinge = "no plastic hinge forms within half the beam's depth of the sharp end"
    hinge += ", unless its stiffeners are checked for one" if framing.haunch_stiffeners else ", which has no stiffeners"
    if load is None:
        moment = "the beam's own moment is checked at the sharp end of the haunch"
    elif load.sharp_end_moment is not None:
        moment = f"the moment at the sharp end of the haunch is {load.sharp_end_moment:g} kNm"
    elif not load.shear:
        moment = "the moment at the sharp end of the haunch is no more than at the plate"
    elif framing.spliced or "hogging" not in load.directions:
        moment = "the shear does not grow along the haunch (sharp_end_moment replaces this)"
    else:
        moment = (
            "a hogging moment falls along the haunch, at whose sharp end the shear is at least half of that at the "
            "plate (sharp_end_moment replaces this)"
        )
    if load:
        moment += "; the moment resistance holds for this shear, and leaves out the beam's own moment there"
    return [moment, hinge, "the haunch is of the beam's grade, and its length is restrained against buckling"]


def assumptions(case: Case, c: Connection, k_wc: float | None, run: float | None) -> list[str]:
    """What one joint's figures assume, as sentences.

    `run` is the length of column that the top row needs above it, mm; None with no column.
    """
    load, framing = case.load, c.framing
    absent = [name for name in ("shear", "axial") if load is None or getattr(load, name) is None]
    lacking = {"shear": "shear that would reduce the moment" if load is None else "shear", "axial": "axial force"}
    strong = {case.beam_grade, case.column_grade or case.beam_grade} - _MILD
    return [
        *([_SPLICED] if run is None else _of_column(case, c, k_wc, run)),
        *(["the tension rows are at the bottom, and resist a sagging moment"] if framing.turned else []),
        *([f"the moment is {' or '.join(load.directions)}"] if framing.turned and load else []),
        *(["the forces are those in the sloping beam, along it and square to it"] if framing.slope and load else []),
        *(_of_haunch(case, c) if framing.haunched else []),
        _BEARS,
        *([_BUTT_WELD] if is_butt(c.flange_weld) or is_butt(c.compression_weld) else []),
        *(["the weld metal is at least as strong as the steel"] if strong else []),
        *([f"the beam carries no {' and no '.join(lacking[name] for name in absent)}"] if absent else []),
    ]
