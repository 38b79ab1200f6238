"""The brief for a search: the stock that it may choose from, and what every answer must keep."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ..errors import InputError, at
from ..parts.connection import Connection
from ..parts.designation import FRAMING_KEYS, connection_from, name_keys
from ..parts.framing import LEVEL_WITH_PLATE
from ..parts.stock import Stock, read_stock
from ..tables.plan import Plan
from .remedies import Remedy, remedies
from .trials import Wanted

# A connection's key that narrows the stock to one size.
_STOCK_KEYS = {
    "bolt": "bolts",
    "bolt_class": "bolt_classes",
    "plate_width": "plate_widths",
    "plate_thickness": "plate_thicknesses",
    "plate_grade": "plate_grades",
    "gauge": "gauges",
    "pitch": "pitches",
}


@dataclass(frozen=True)
class Brief:
    """What the search may choose from, and what it must keep."""

    plan: Plan
    stock: Stock
    template: Connection
    cut_level: bool  # the column ends level with whichever plate is chosen
    wanted: Wanted
    plain_only: bool = False  # no strengthening is to be tried

    @cached_property
    def remedies(self) -> list[Remedy]:
        """The kinds of strengthening to try, least work first."""
        return remedies(self.plan.method, self.stock, self.template)[: 1 if self.plain_only else None]

    def framed(self, c: Connection) -> Connection:
        """The plate with its column cut level with it, if the brief asks for that."""
        return replace(c, framing=replace(c.framing, column_top=c.top_overhang)) if self.cut_level else c


def brief_for(plan: Plan, changes: Mapping[str, Any], wanted: Wanted) -> Brief:
    """The brief for one joint.

    `changes` are the keys that the user gives for this joint; they replace those of the whole config.
    """
    changes = {**plan.shared, **changes}
    kept = {key: value for key, value in changes.items() if key in (*FRAMING_KEYS, "cap_plate")}
    if chosen := changes.keys() - {*kept, *_STOCK_KEYS, "k_wc", "web_grade"}:
        raise InputError(
            f"the search chooses {', '.join(sorted(chosen))} itself; leave that out, or name the connection"
        )
    template = connection_from(name_keys("FEP,1RM20,1500W20T") | kept)
    plan.method.admit(template)
    narrowed = {name: changes[key] for key, name in _STOCK_KEYS.items() if key in changes}
    stock = read_stock({**plan.stock, **narrowed}, plan.method.usual_stock, plan.method.strengths)
    with at(f"{plan.files[0]}: stock"):
        stock.require_searchable()
    return Brief(plan, stock, template, str(kept.get("column_top")).strip().lower() == LEVEL_WITH_PLATE, wanted)
