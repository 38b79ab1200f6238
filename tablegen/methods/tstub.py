"""The equivalent T-stub: a plate in bending with its bolts. Prying is always assumed."""

from ..arrays import Quantity
from ..working import formula, least


@formula("n")
def prying_distance(m: Quantity, *edges: Quantity) -> Quantity:
    """Bolt to the prying force, mm (EN 1993-1-8 table 6.2; P207 step 1A)."""
    return least(*edges, 1.25 * m)


@formula("M_pl")
def plastic_moment(length: Quantity, t: Quantity, strength: Quantity) -> Quantity:
    """Plastic moment of a yield line, Nmm (EN 1993-1-8 table 6.2; P207 step 1A)."""
    return length * (t**2 * strength / 4)


@formula("F_T,1")
def mode_1(mp: Quantity, m: Quantity, backing: Quantity | None = None) -> Quantity:
    """Mode 1: the plate yields, N (EN 1993-1-8 table 6.2, method 1; P207 step 1A)."""
    return 4 * mp / m if backing is None else (4 * mp + 2 * backing) / m


@formula("F_T,1")
def mode_1_spread(mp: Quantity, m: Quantity, n: Quantity, ew: Quantity, backing: Quantity | None = None) -> Quantity:
    """Mode 1: the plate yields, N (EN 1993-1-8 table 6.2, method 2).

    The bolt force is spread under the washer, over 4 ew.
    """
    work = (8 * n - 2 * ew) * mp
    return (work if backing is None else work + 4 * n * backing) / (2 * m * n - ew * (m + n))


@formula("F_T,2")
def mode_2(mp: Quantity, m: Quantity, n: Quantity, bolts: int, ft: Quantity) -> Quantity:
    """Mode 2: the plate yields and the bolts fail, N (EN 1993-1-8 table 6.2; P207 step 1A)."""
    return (2 * mp + n * bolts * ft) / (m + n)


@formula("F_T,3")
def mode_3(bolts: int, ft: Quantity) -> Quantity:
    """Mode 3: the bolts fail, N (EN 1993-1-8 table 6.2; P207 step 1A)."""
    return bolts * ft


@formula("F_T")
def resistance(first: Quantity, second: Quantity, third: Quantity) -> Quantity:
    """Resistance of the T-stub, N (EN 1993-1-8 6.2.4.1; P207 step 1A)."""
    return least(first, second, third)
