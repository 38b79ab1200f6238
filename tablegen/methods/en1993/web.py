"""The column web: its supplementary plates, and the effect of panel shear on it."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Condition, Quantity
from ...parts.detailing import Finding, Rule, finding
from ...parts.members import Members
from ...working import formula, named, plain, step
from ..geometry import ColumnFace
from ..shared_formulas import shear_area
from .factors import Factors
from .members import epsilon

STOCK_PLATES = np.array([6, 8, 10, 12, *range(15, 151, 5)], float)


@formula("ω")
def omega(beta: Quantity, width: Quantity, tw: Quantity, area: Quantity) -> Quantity:
    """Reduction for shear in the panel, ratio (EN 1993-1-8 table 6.3)."""
    clause = "EN 1993-1-8 table 6.3"
    squared = (width * tw / area) ** 2
    one = step(1 / np.sqrt(1 + 1.3 * squared), "ω_1", "Reduction at β = 1", "ratio", clause)
    two = step(1 / np.sqrt(1 + 5.2 * squared), "ω_2", "Reduction at β = 2", "ratio", clause)
    up_to_one = np.where(beta <= 0.5, 1, one + 2 * (1 - beta) * (1 - one))
    return np.where(beta <= 1, up_to_one, one + (beta - 1) * (two - one))


@formula("t_sw,min")
def least_web_plate(column: Members, narrow: bool) -> Quantity:
    """Least thickness of a web plate, mm (EN 1993-1-8 6.2.6.1(11), (13), SCI P398 step 6C).

    It is as wide as the flat of the web, or if `narrow` leaves room there for a fillet as large as itself each side.
    """
    limit = 40 * named(epsilon(column.fy), "ε_c")
    return np.maximum(column.tw, column.d / (limit + 2 if narrow else limit))


def stock_plate(needed: Quantity) -> Quantity:
    """The thinnest of STOCK_PLATES that will do, mm."""
    return STOCK_PLATES[np.searchsorted(STOCK_PLATES[:-1], plain(needed))]


def _least_that_counts(needed: Quantity, narrow: bool) -> Quantity:
    """The thinnest web plate that counts.

    Of stock thickness; but a plate between fillets loses width as it thickens, and goes by whole millimetres.
    """
    if narrow:
        return step(np.ceil(needed), "t_sw", "Web plate thickness", "mm")
    return step(np.maximum(needed, stock_plate(needed)), "t_sw", "Web plate thickness, from stock", "mm")


@dataclass(frozen=True)
class Web:
    """The column's web with any plates on it: what counts in shear, tension and compression."""

    shear_area: Quantity
    in_tension: Quantity  # effective thicknesses, mm
    in_compression: Quantity
    plate: Quantity = 0.0
    plate_width: Quantity = 0.0
    findings: list[Finding] = field(default_factory=list)
    as_rated: Condition = np.True_  # it has no plate that gets no credit


def column_web(face: ColumnFace, factors: Factors) -> Web:
    """A second plate adds nothing in shear, and a plate that is too thin adds nothing at all."""
    column, added = face.column, face.c.strengthening
    area = named(shear_area(column), "A_vc", "Shear area of the column")
    if not added.web_plates:
        return Web(area, column.tw, column.tw)
    shear_alone = added.web_plate_weld == "fillet" and factors.annex.needs_infill_welds
    needed = least_web_plate(column, shear_alone)
    plate = _least_that_counts(needed, shear_alone) if added.web_plate_thickness is None else added.web_plate_thickness
    counts = step(plate >= needed, "counts", "The web plates are thick enough", "yes/no", "EN 1993-1-8 6.2.6.1(11)")
    width = column.d
    if shear_alone:
        width = step(np.maximum(width - 2 * plate, 0), "b_s", "Width of the web plate", "mm", "SCI P398 step 6C")
    plated = np.where(counts, area + width * column.tw, area)
    plated = step(plated, "A_vc,s", "Shear area with web plates", "mm²", "EN 1993-1-8 6.2.6.1(6)")
    findings = [
        finding(Rule.WEB_PLATE_IGNORED, np.logical_not(counts)),
        finding(Rule.WEB_PLATE_IN_SHEAR, counts & shear_alone),
    ]
    if shear_alone:
        return Web(plated, column.tw, column.tw, plate, width, findings, plain(counts))

    def thickened(factor: Quantity, symbol: str, zone: str, clause: str) -> Quantity:
        thickness = np.where(counts, factor * column.tw, column.tw)
        return step(thickness, symbol, f"Effective web thickness in {zone}", "mm", f"EN 1993-1-8 {clause}")

    in_compression = 1.5 if added.web_plates == 1 else 2.0
    with_fillets = np.where(column.mild, 1.4, 1.3)  # the 1.3 of S420 and S460 is recalled
    gain_in_tension = in_compression if added.web_plate_weld == "butt" else with_fillets
    in_tension = thickened(gain_in_tension, "t_w,t", "tension", "6.2.6.3(8)")
    pushed = thickened(in_compression, "t_w,c", "compression", "6.2.6.2(6)")
    return Web(plated, in_tension, pushed, plate, width, findings, plain(counts))
