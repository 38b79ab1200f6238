"""What a shop keeps: the sizes from which the search may design a connection."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from .. import limits
from ..errors import InputError, unknown
from ..inputs.values import as_list, whole
from .bolts import read_bolt
from .keys import length
from .steel import THICKEST, Strengths

_MOST = 40  # sizes in a list


@dataclass(frozen=True)
class Stock:
    """The sizes that the search may choose from, in mm. The defaults are a UK shop's."""

    bolts: tuple[str, ...] = ("M16", "M20", "M24", "M30")
    bolt_classes: tuple[str, ...] = ("8.8",)
    plate_widths: tuple[float, ...] = (130, 150, 180, 200, 220, 250, 300, 350, 400, 450)
    plate_thicknesses: tuple[float, ...] = (12, 15, 20, 25, 30, 35, 40)
    plate_grades: tuple[str, ...] = ("S275",)
    gauges: tuple[float, ...] = (70, 90, 100, 120, 140)
    pitches: tuple[float, ...] = (60, 70, 90)
    weld_legs: tuple[float, ...] = (6, 8, 10, 12, 15, 18, 20, 22, 25, 30)
    stiffener_thicknesses: tuple[float, ...] = (10, 12, 15, 20, 25, 30)
    haunch_depths: tuple[float, ...] = (150, 200, 300, 400)
    bolt_lengths: tuple[float, ...] = ()  # any standard length, if none are listed
    m16_up_to: float = 254  # the deepest serial size of beam that may have M16 bolts

    @property
    def plate_count(self) -> int:
        """The product of the lists from which an end plate is made, before its rows are chosen."""
        sizes = self.plate_widths, self.plate_thicknesses, self.gauges, self.pitches
        return math.prod(map(len, (self.bolts, self.bolt_classes, self.plate_grades, *sizes)))

    def require_searchable(self) -> None:
        """Refuse a stock that is too large to search."""
        lists = "bolts × bolt_classes × plate_grades × plate_widths × plate_thicknesses × gauges × pitches"
        limits.enforce(self.plate_count, limits.STOCK_PLATES, f"plates ({lists})", "shorten those lists")
        haunches = len(self.stiffener_thicknesses) * len(self.haunch_depths)
        what = "haunches (stiffener_thicknesses × haunch_depths)"
        limits.enforce(haunches, limits.HAUNCH_SIZES, what, "shorten those lists")


UK_STOCK = Stock()
CONTINENTAL_STOCK = Stock(
    bolts=("M16", "M20", "M24", "M27", "M30"),
    bolt_classes=("10.9",),
    plate_widths=(120, 140, 160, 180, 200, 220, 240, 260, 300, 350),
    plate_grades=("S355",),
    gauges=(70, 80, 100, 110, 120, 140),
    pitches=(60, 70, 80, 90),
    m16_up_to=400,
)
_MAY_BE_EMPTY = ("stiffener_thicknesses", "haunch_depths", "bolt_lengths")


def read_stock(given: Mapping[str, Any], usual: Stock, strengths: Strengths) -> Stock:
    """Read a config's [stock] table. Whatever it leaves out is as in the `usual` stock."""
    readers: dict[str, Callable[[str, Any], Any]] = {
        "bolts": lambda _, size: read_bolt(size).name,
        "bolt_classes": lambda _, grade: read_bolt("M20", grade).grade,
        "plate_widths": length(50, 1500),
        "plate_thicknesses": length(5, THICKEST),
        "plate_grades": lambda name, grade: strengths.read(grade, name),
        "gauges": length(1, 1000),
        "pitches": length(1, 1000),
        "weld_legs": length(6, 100),
        "stiffener_thicknesses": length(5, 100),
        "haunch_depths": length(50, 3000),
        "bolt_lengths": lambda name, value: float(whole(name, value, 20, 400)),
    }
    values: dict[str, Any] = {"m16_up_to": 5000.0} if "bolts" in given else {}  # a shop that lists M16 means it
    for key, value in given.items():
        if key == "m16_up_to":
            values[key] = length(0, 5000)(key, value)
            continue
        if key not in readers:
            raise unknown("key", key, [item.name for item in fields(Stock)])
        sizes = as_list(list(value) if isinstance(value, tuple) else value)
        if not (key not in _MAY_BE_EMPTY) <= len(sizes) <= _MOST:
            raise InputError(f"{key} has {len(sizes)} sizes; give from 1 to {_MOST}")
        values[key] = tuple(sorted({readers[key](key, size) for size in sizes}))
    stock = replace(usual, **values)
    hole = read_bolt(stock.bolts[0]).hole
    needs = {
        "gauges": 2.4 * hole,
        "pitches": 2.2 * hole,
        "plate_widths": max(min(stock.gauges), 2.4 * hole) + 2.4 * hole,
    }
    for key, least in needs.items():
        if max(getattr(stock, key)) < least:
            at_gauge = f" at the least of the gauges, {min(stock.gauges):g}" if key == "plate_widths" else ""
            raise InputError(f"{key}: none suits even {stock.bolts[0]} bolts{at_gauge}, which need {least:.4g} mm")
    return stock
