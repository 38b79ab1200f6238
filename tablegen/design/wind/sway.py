"""Sway under unfactored wind: by Wood's substitute frame, and by an elastic analysis with flexible joints."""

import numpy as np

from ...arrays import Floats
from ...methods.bs5950.members import E
from .frame import WindFrame, one_down, one_up


def sway_index(top: Floats, bottom: Floats) -> Floats:
    """Wood's chart in closed form: a storey's sway over that with rigid beams (UTM report, 4.5.3)."""
    return 1 + 3 * (top + bottom - top * bottom) / (4 - 3 * top - 3 * bottom + 2 * top * bottom)


def wood_sway(frame: WindFrame, beams: Floats, outer: Floats, inner: Floats) -> Floats:
    """Each storey's sway with rigid joints and fixed bases, mm, from second moments in mm⁴ as (…, storey)."""
    heights = 1e3 * frame.heights
    kb = 3 * frame.bays * beams / (1e3 * frame.span)
    kc = (2 * outer + (frame.bays - 1) * inner) / heights
    top = (kc + one_up(kc)) / (kc + one_up(kc) + kb)
    shear = 1e3 * frame.portal(frame.wind).shear
    return sway_index(top, one_down(top)) * shear * heights**2 / (12 * E * kc)


def member_stiffness(length: float, area: float, inertia: float, springs: tuple[float, float]) -> Floats:
    """Stiffness matrix along the member, with a rotational spring in Nmm/rad at each end."""
    flexibility = length / (6 * E * inertia) * np.array([[2.0, -1.0], [-1.0, 2.0]]) + np.diag(1 / np.array(springs))
    rotations = np.array([[0, 1 / length, 1, 0, -1 / length, 0], [0, 1 / length, 0, 0, -1 / length, 1]])
    stretch = np.array([-1.0, 0, 0, 1, 0, 0])
    return rotations.T @ np.linalg.inv(flexibility) @ rotations + E * area / length * np.outer(stretch, stretch)


def critical_factors(frame: WindFrame, notional_sway: Floats) -> Floats:
    """Each storey's critical load factor, from its sway in mm under the notional forces (BS 5950-1 2.4.2.6)."""
    return 1e3 * frame.heights / (200 * notional_sway)


def elastic_analysis(
    frame: WindFrame, beams: Floats, outer: Floats, inner: Floats, springs: Floats, loads: Floats | None = None
) -> tuple[Floats, Floats]:
    """A first-order analysis on centre lines, under `loads` at the floors in kN, or else the wind.

    Returns each storey's sway in mm; and for each base its shear, axial force and moment, in N and Nmm.
    The members are (area, second moment) for each storey; `springs` is (outer, inner) for each floor.
    """
    lines = frame.bays + 1
    matrix = np.zeros((3 * lines * (frame.storeys + 1),) * 2)
    upright = np.kron(np.eye(2), [[0, 1, 0], [-1, 0, 0], [0, 0, 1]])

    def add(first: int, second: int, stiffness: Floats) -> None:
        freedoms = [3 * node + freedom for node in (first, second) for freedom in range(3)]
        matrix[np.ix_(freedoms, freedoms)] += stiffness

    for storey, height in enumerate(1e3 * frame.heights):
        inside = [0 < line < frame.bays for line in range(lines)]
        for line in range(lines):
            below, node = storey * lines + line, (storey + 1) * lines + line
            area, inertia = (inner if inside[line] else outer)[storey]
            add(below, node, upright.T @ member_stiffness(height, area, inertia, (np.inf, np.inf)) @ upright)
            if line:
                ends = springs[storey][int(inside[line - 1])], springs[storey][int(inside[line])]
                add(node - 1, node, member_stiffness(1e3 * frame.span, beams[storey][0], beams[storey][1], ends))
    forces = np.zeros((frame.storeys, lines, 3))
    forces[:, 0, 0] = 1e3 * (frame.wind if loads is None else loads)
    moved = np.linalg.solve(matrix[3 * lines :, 3 * lines :], forces.ravel()).reshape(forces.shape)
    reactions = (matrix[: 3 * lines, 3 * lines :] @ moved.ravel()).reshape(lines, 3)
    return np.diff(moved[:, 0, 0], prepend=0), reactions


def elastic_sway(
    frame: WindFrame, beams: Floats, outer: Floats, inner: Floats, springs: Floats, loads: Floats | None = None
) -> Floats:
    """Each storey's sway by that analysis, mm."""
    return elastic_analysis(frame, beams, outer, inner, springs, loads)[0]
