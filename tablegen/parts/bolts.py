"""Metric bolts, M16 to M36, in classes 8.8 and 10.9."""

import csv
import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Quantity
from ..errors import InputError, quoted
from ..inputs.values import choice
from ..resources import DATA
from ..working import quantity

# Nominal tensile strength, N/mm² (EN 1993-1-8 table 3.1).
CLASSES = {"8.8": 800.0, "10.9": 1000.0}


@dataclass(frozen=True)
class Bolt:
    """A bolt of one size and class, with its hole, nut and washer."""

    name: str
    grade: str
    d: Quantity = quantity("d", "Diameter")
    area: Quantity = quantity("A_s", "Tensile stress area", "mm²")
    hole: Quantity = quantity("d_0", "Hole")
    head: Quantity = quantity("h_head", "Height of the head")
    nut: Quantity = quantity("h_nut", "Height of the nut")
    flats: Quantity = quantity("d_flats", "Width across flats")
    corners: Quantity = quantity("d_corners", "Width across corners")
    washer_diameter: Quantity = quantity("d_washer", "Washer diameter")
    washer: Quantity = quantity("t_washer", "Washer thickness")
    fub: Quantity = quantity("f_ub", "Tensile strength", "N/mm²")


@cache
def sizes() -> dict[str, tuple[float, ...]]:
    """The dimensions of each size of bolt, by name."""
    with (DATA / "bolts.csv").open(encoding="utf-8") as file:
        return {name: tuple(map(float, rest)) for name, *rest in list(csv.reader(file))[1:]}


def read_bolt(size: object, grade: object = "8.8") -> Bolt:
    """The bolt of that size and class, such as M20 and 8.8."""
    text = str(size).strip()
    name = choice("bolt", f"M{text}" if text.isdigit() else text, sizes())
    bolt_class = str(grade).strip().replace(",", ".")
    if bolt_class not in CLASSES:
        raise InputError(f"bolt_class must be 8.8 or 10.9, not {quoted(grade)}")
    return Bolt(name, bolt_class, *(*sizes()[name], CLASSES[bolt_class]))


def bolt_length(bolt: Bolt, grip: Quantity) -> Quantity:
    """Stock length under the head, mm, with two washers and two threads clear of the nut.

    The coarse pitch is at most d/8. Stock steps are 5 mm up to 70 and 10 mm above (ISO 4017).
    """
    needed = grip + 2 * bolt.washer + bolt.nut + 2 * bolt.d / 8
    increment = np.where(needed <= 70, 5, 10)
    return np.ceil(needed / increment) * increment


def bolt_volume(bolt: Bolt, length: Quantity) -> Quantity:
    """Steel in one bolt with its nut and two washers, mm³."""
    shank = math.pi * bolt.d**2 / 4
    hexagon = 3**0.5 / 2 * bolt.flats**2
    washer = math.pi * (bolt.washer_diameter**2 - bolt.hole**2) / 4 * bolt.washer
    return shank * length + hexagon * bolt.head + (hexagon - shank) * bolt.nut + 2 * washer
