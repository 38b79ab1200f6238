"""The factor α for a bolt row beside a flange or stiffener."""

from functools import lru_cache

import numpy as np

from ..arrays import Floats, Mask, Quantity
from ..working import Term, formula, plain, step

LOWEST, HIGHEST = 4.45, 8.0
_HALVINGS = 30
_FEW = 200


def chart_curve(alpha: Quantity, lambda2: Quantity) -> Quantity:
    """λ1 on the curve for α in EN 1993-1-8 figure 6.11, as a ratio (SCI P398 appendix G)."""
    lambda1_limit = 1.25 / (alpha - 2.75)
    lambda2_limit = alpha * lambda1_limit / 2
    bend = np.maximum(0, 1 - lambda2 / lambda2_limit) ** (0.185 * alpha**1.785)
    return lambda1_limit + (1 - lambda1_limit) * bend


@lru_cache(maxsize=64)
def _solve(first: bytes, second: bytes) -> Floats:
    """Find α for those chart ratios.

    By halving the range, keeping the lower bound so that the error is on the safe side.

    Plates that differ only in thickness, and most mirror images, ask for the same ratios.
    """
    lambda1, lambda2 = np.frombuffer(first), np.frombuffer(second)
    low = np.full(lambda1.shape, LOWEST)
    for halving in range(1, _HALVINGS + 1):
        width = (HIGHEST - LOWEST) / 2**halving
        low += width * (chart_curve(low + width, lambda2) >= lambda1)
    return low


def _opens_run(x: Floats, y: Floats) -> Mask:
    return np.concatenate([[True], (x[1:] != x[:-1]) | (y[1:] != y[:-1])])


def _solve_distinct(lambda1: Floats, lambda2: Floats) -> Floats:
    """A grid with a weld leg for each joint holds few distinct ratios, mostly in long runs."""
    x, y = lambda1.ravel(), lambda2.ravel()
    starts = np.flatnonzero(_opens_run(x, y))
    order = np.argsort(y[starts])
    x, y = x[starts[order]], y[starts[order]]
    new, solved = _opens_run(x, y), np.empty(len(starts))
    solved[order] = _solve(x[new].tobytes(), y[new].tobytes())[np.cumsum(new) - 1]
    return np.repeat(solved, np.diff(starts, append=lambda1.size))


@formula("α")
def read_chart(lambda1: Quantity, lambda2: Quantity) -> Quantity:
    """The chart's curve through λ1 and λ2, ratio (EN 1993-1-8 figure 6.11 by SCI P398 appendix G)."""
    x, y = np.broadcast_arrays(plain(lambda1), plain(lambda2))
    flat = _solve_distinct(x, y) if x.size > _FEW else _solve(x.tobytes(), y.tobytes()).copy()
    low = flat.reshape(x.shape)[()]
    return Term(low, "chart", (lambda1, lambda2)) if isinstance(lambda1, Term) else low


def alpha(m: Quantity, e: Quantity, m2: Quantity) -> Quantity:
    """The factor α of a row beside a stiffener or a flange, with the m and e of the part that bends."""
    clause = "EN 1993-1-8 figure 6.11; P207 figure 2.16"
    lambda1 = step(m / (m + e), "λ_1", "Chart ratio", "ratio", clause)
    return read_chart(lambda1, step(m2 / (m + e), "λ_2", "Chart ratio", "ratio", clause))
