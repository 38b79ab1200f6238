"""National annexes and partial factors."""

from dataclasses import dataclass

from ...arrays import Quantity
from ...parts.steel import EUROCODE_TABLE, PRODUCT_STANDARD, Strengths
from ...parts.stock import CONTINENTAL_STOCK, UK_STOCK, Stock
from ...working import quantity


@dataclass(frozen=True)
class Annex:
    """Everything that differs between national annexes. To add one, add an entry to ANNEXES."""

    name: str  # as a config gives it
    title: str  # as a page prints it
    strengths: Strengths
    spread_bolt_force: bool  # mode 1 by method 2 of table 6.2
    waives_triangle: bool  # where the plate or the column flange is thin
    needs_infill_welds: bool  # or a web plate counts in shear alone (SCI P398 step 6C)
    usual_stock: Stock  # for the search, where a config has no [stock]


ANNEXES = {
    "uk": Annex(
        name="uk",
        title="UK annex",
        strengths=PRODUCT_STANDARD,
        spread_bolt_force=True,
        waives_triangle=True,
        needs_infill_welds=True,
        usual_stock=UK_STOCK,
    ),
    "recommended": Annex(
        name="recommended",
        title="recommended values",
        strengths=EUROCODE_TABLE,
        spread_bolt_force=False,
        waives_triangle=False,
        needs_infill_welds=False,
        usual_stock=CONTINENTAL_STOCK,
    ),
}


@dataclass(frozen=True)
class Factors:
    """The partial factors, with the annex that they come from."""

    annex: Annex = ANNEXES["uk"]
    gamma_M0: Quantity = quantity("γ_M0", "Partial factor for sections", "ratio", default=1.0)
    gamma_M1: Quantity = quantity("γ_M1", "Partial factor for buckling", "ratio", default=1.0)
    gamma_M2: Quantity = quantity("γ_M2", "Partial factor for bolts and welds", "ratio", default=1.25)
    k_wc: Quantity = quantity("k_wc", "Reduction for axial stress in the column", "ratio", default=1.0)
    k_wc_stated: bool = False


RANGES = {"gamma_M0": (1.0, 2.0), "gamma_M1": (1.0, 2.0), "gamma_M2": (1.0, 2.0), "k_wc": (0.5, 1.0)}
