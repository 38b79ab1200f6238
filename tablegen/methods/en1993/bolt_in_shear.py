"""One bolt in single or double shear, as a curve of force against displacement. In N and mm."""

from ...arrays import Quantity
from ...parts.bolts import Bolt
from ...working import formula, least

_M16 = 16.0  # the diameter that the stiffness coefficients are referred to


@formula("k_11")
def shear_stiffness(bolt: Bolt) -> Quantity:
    """Stiffness of one bolt in one shear plane, N/mm (EN 1993-1-8 table 6.11, recalled; half of that of a row)."""
    return 8 * bolt.d**2 * bolt.fub / _M16


@formula("k_12")
def bearing_stiffness(bolt: Bolt, fu: Quantity, t: Quantity, end_distance: Quantity) -> Quantity:
    """Stiffness of one bolt bearing on one ply, N/mm (EN 1993-1-8 table 6.11, recalled; half of that of a row)."""
    return 12 * least(0.25 * end_distance / bolt.d + 0.5, 1.25) * least(1.5 * t / _M16, 2.5) * bolt.d * fu


def in_series(*stiffnesses: Quantity) -> Quantity:
    """The stiffness of springs that carry one force (EN 1993-1-8 6.3.1)."""
    return 1 / sum(1 / stiffness for stiffness in stiffnesses)
