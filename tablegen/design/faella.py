"""The formulas of Faella, Piluso and Rizzano (1996) for a beam in a braced frame.

K is a joint's stiffness over EI/L; η is L/(K db); M̄ is the joint's moment over the beam's.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Quantity
from ..joint.moment_rotation import root

SECANT = 0.335  # secant over initial stiffness (equation 8)
_SECANT_ETA = 3  # its inverse, as equation 10 rounds it

# C1 to C6 by position and m/d (tables 1 and 2): IPE beams, unstiffened HEB columns, class 10.9 bolts.
COEFFICIENTS = {
    "inner": {
        2: (2.1421, 1.6825, 0.081, 0.035, 0.850, 1.128),
        3: (1.7691, 1.0955, 0.172, 0.024, 0.655, 1.111),
        4: (1.6080, 0.8482, 0.248, 0.027, 0.535, 1.089),
        5: (1.5167, 0.7164, 0.310, 0.029, 0.459, 1.054),
    },
    "outer": {
        2: (3.6069, 1.7982, 0.060, 0.047, 1.034, 1.182),
        3: (2.2169, 1.1569, 0.146, 0.032, 0.797, 1.148),
        4: (1.8309, 0.8817, 0.204, 0.044, 0.681, 1.104),
        5: (1.6416, 0.7351, 0.296, 0.031, 0.526, 1.070),
    },
}


def _stiffness_for(numerator: Quantity, denominator: Quantity) -> Quantity:
    """A bound on Ksec, as that quotient: zero where any stiffness will do, and infinite where none will."""
    return np.where(denominator > 0, np.maximum(numerator, 0) / np.where(denominator > 0, denominator, 1), np.inf)


def least_for_sagging(alpha: Quantity) -> Quantity:
    """Least Ksec that keeps mid-span within the beam's moment; α is that over qL²/8 (equation 11)."""
    return _stiffness_for(6 * (1 - alpha), 3 * alpha - 1)


def most_for_hogging(alpha: Quantity) -> Quantity:
    """Greatest Ksec that keeps the ends within the beam's moment (equation 13)."""
    return _stiffness_for(6 * alpha, 2 - 3 * alpha)


def least_for_deflection(limit: Quantity, load: Quantity, span: Quantity, rigidity: Quantity) -> Quantity:
    """Least Ksec that keeps the deflection under an unfactored load within `limit` (equations 15 to 18)."""
    beta = 5 / 4 - limit * 96 * rigidity / (load * span**4)
    return _stiffness_for(6 * beta, 1 - beta)


def end_moment_share(k: Quantity, far: Quantity) -> Quantity:
    """End moment over qL²/12, with Ksec = k at this end and `far` at the other. If equal, it is equation 21."""
    return k * (far + 6) / (k * far + 4 * (k + far) + 12)


def deflection(load: Quantity, k: Quantity, span: Quantity, rigidity: Quantity) -> Quantity:
    """Deflection at mid-span, with Ksec = k at both ends, in the units of `span` (equations 15 to 18)."""
    return load * span**4 / (96 * rigidity) * (5 / 4 - end_moment_share(k, k))


def required_strength(eta_secant: Quantity, alpha: Quantity, slenderness: Quantity) -> Quantity:
    """Least M̄ that carries the end moment, where `slenderness` is L/db (equation 22)."""
    k = slenderness / eta_secant
    return 2 / (3 * alpha) * end_moment_share(k, k)


def regression_strength(eta_secant: Quantity, c: tuple[float, ...]) -> Quantity:
    """M̄ of an extended end plate of that deformability (equation 4)."""
    return c[0] * (eta_secant / _SECANT_ETA) ** -c[1]


def regression_tau(eta_secant: Quantity, c: tuple[float, ...]) -> Quantity:
    """The thickness parameter τ that gives that deformability (equation 24)."""
    return c[2] / ((eta_secant / _SECANT_ETA) ** 0.25 - c[4]) + c[3]


def stiffest(c: tuple[float, ...]) -> float:
    """The least ηsec that any plate reaches: the column's own parts then do the bending (equation 7)."""
    return _SECANT_ETA * c[5] ** 4


def tau_of(plate: Quantity, flange: Quantity, depth: Quantity, iy: Quantity) -> Quantity:
    """τ of a plate on a column flange, from sizes in mm (equations 5 and 6)."""
    return (depth / iy / (1 / plate**3 + 1 / flange**3)) ** 0.25


def plate_thickness(tau: float, flange: float, depth: float, iy: float) -> float | None:
    """Least end plate, mm; None where the column flange alone is too flexible (equations 6 and 25)."""
    cubed = tau**4 * iy / depth
    return flange * (cubed / (flange**3 - cubed)) ** (1 / 3) if flange**3 > cubed else None


@dataclass(frozen=True)
class StiffnessBounds:
    """The paper's first four conditions, as bounds on Ksec for one beam."""

    alpha: float
    slenderness: float
    sagging: float
    hogging: float
    imposed_deflection: float
    total_deflection: float

    @property
    def least(self) -> float:
        """The least Ksec that meets the conditions on sagging and on both deflections."""
        return max(self.sagging, self.imposed_deflection, self.total_deflection)


def crossing(needs: StiffnessBounds, c: tuple[float, ...]) -> float | None:
    """ηsec at which the regression's strength meets the strength required, if in range (steps c and d)."""

    def shortfall(eta: Quantity) -> Quantity:
        return required_strength(eta, needs.alpha, needs.slenderness) - regression_strength(eta, c)

    low = max(stiffest(c), needs.slenderness / needs.hogging)
    high = needs.slenderness / max(needs.least, 1e-2)
    if not low < high:
        return None
    trials = np.geomspace(low, high, 200)
    first = int(np.argmax(shortfall(trials) > 0))
    return float(root(shortfall, trials[first - 1], trials[first])) if first else None
