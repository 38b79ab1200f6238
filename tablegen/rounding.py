"""Rounding a figure to the safe side."""

import numpy as np

from .working import Array


def round_down(values: Array, decimals: int = 0) -> Array:
    """Round a capacity to the safe side. The nudge keeps 274.4, held as 274.39999, from losing a digit."""
    return np.floor(values * 10**decimals + 1e-7) / 10**decimals


def round_up(values: Array, decimals: int = 0) -> Array:
    return 0.0 - round_down(-values, decimals)


def down(value: float, decimals: int = 0) -> str:
    return f"{round_down(value, decimals):.{decimals}f}"


def up(value: float, decimals: int = 0) -> str:
    return f"{round_up(value, decimals):.{decimals}f}"
