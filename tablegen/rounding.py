"""Rounding a figure to the safe side."""

import numpy as np

from .arrays import Floats, Quantity


def round_down(values: Quantity, decimals: int = 0) -> Floats:
    """Round a capacity to the safe side. The nudge keeps 274.4, held as 274.39999, from losing a digit."""
    return np.floor(values * 10**decimals + 1e-7) / 10**decimals


def round_up(values: Quantity, decimals: int = 0) -> Floats:
    """The values rounded up to that many decimals."""
    return 0.0 - round_down(-values, decimals)  # not a plain minus, which would give -0


def down(value: Quantity, decimals: int = 0) -> str:
    """A value as text, rounded down: the safe way for a resistance."""
    return f"{round_down(value, decimals):.{decimals}f}"


def up(value: Quantity, decimals: int = 0) -> str:
    """A value as text, rounded up: the safe way for a demand or a ratio."""
    return f"{round_up(value, decimals):.{decimals}f}"
