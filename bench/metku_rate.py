"""Joints a second of metku's extended end plate with three tension rows. It runs in metku's own environment."""

import contextlib
import io
import itertools
import time

from metku.eurocodes.en1993.en1993_1_8 import en1993_1_8 as code
from metku.sections.steel.ISection import HEB, IPE
from metku.structures.steel.end_plate_joint import EndPlateJoint

JOINTS = 1200
OUTSIDE, FIRST, LAST = (
    code.ROW_OUTSIDE_BEAM_TENSION_FLANGE,
    code.FIRST_ROW_BELOW_BEAM_TENSION_FLANGE,
    code.OTHER_END_ROW,
)


def places(*rows: tuple[str, str]) -> list[dict[str, str]]:
    return [{"flange": flange, "plate": plate} for flange, plate in rows]


def solve(beam: IPE, column: HEB, bolt: code.Bolt, thickness: int) -> tuple[float, float]:
    end, inner, top = code.END_ROW, code.INNER_ROW, beam.h / 2
    joint = EndPlateJoint(
        column,
        beam,
        tp=thickness,
        bp=220,
        mat_p="S275",
        etop=90,
        ebottom=25,
        bolt=bolt,
        y_bolts=[top + 40, top - 60, top - 150],
        e_bolts=60,
        bolt_row_pos=places((inner, OUTSIDE), (inner, FIRST), (inner, LAST)),
        groups=[[0, 1], [0, 1, 2], [1, 2]],
        group_pos=[
            places((end, OUTSIDE), (end, FIRST)),
            places((end, OUTSIDE), (inner, FIRST), (end, LAST)),
            places((end, FIRST), (end, LAST)),
        ],
        row_types=[code.TENSION_ROW] * 3,
    )
    joint.weld_f, joint.weld_w = 7, 5
    return joint.bending_resistance(), joint.Sj_ini()


def main() -> None:
    beams, columns = [IPE(h) for h in (360, 400, 450, 500, 600)], [HEB(h) for h in (240, 260, 300, 400)]
    cases = itertools.product(beams, columns, [code.Bolt(20, 8.8), code.Bolt(24, 8.8)], (12, 15, 20))
    start = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        results = [solve(*case) for case in itertools.islice(itertools.cycle(cases), JOINTS)]
    elapsed = time.perf_counter() - start
    assert all(moment > 0 and stiffness > 0 for moment, stiffness in results)
    print(JOINTS / elapsed)


if __name__ == "__main__":
    main()
