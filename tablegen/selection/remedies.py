"""The kinds of strengthening that the search tries, each in every size that the stock has."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Quantity
from ..errors import InputError
from ..methods.base import Method
from ..parts.connection import Connection
from ..parts.effort import work
from ..parts.stock import Stock
from ..parts.strengthening import MORRIS, Stiffeners
from .stock_plates import at_least

_COMPRESSION, _TENSION, _WEB_PLATE = "compression_stiffeners", "tension_stiffeners", "web_plate_thickness"
_WELD_TO_THICKNESS = 0.6  # of a stiffener's fillets
_HAUNCH_LENGTH_TO_DEPTH = 2


@dataclass(frozen=True)
class Remedy:
    """A kind of strengthening. All the fittings of one joint share one thickness."""

    name: str
    sizes: Floats  # a row for each size: a thickness and a haunch's depth, mm; nought where it has none
    weld_legs: tuple[float, ...] = ()  # in stock
    fittings: tuple[str, ...] = ()  # the keys of Strengthening that take the thickness
    fixed: Mapping[str, Any] = field(default_factory=dict)  # its other keys
    work: int = 0

    @property
    def deepest_haunch(self) -> float:
        """The greatest depth of haunch among its sizes, mm."""
        return float(self.sizes[:, 1].max())

    @property
    def adds_haunch(self) -> bool:
        """Whether it includes a haunch."""
        return self.deepest_haunch > 0

    def apply(self, c: Connection, thickness: Quantity, depth: Quantity) -> Connection:
        """The connection with this strengthening, in that thickness and with a haunch of that depth."""
        keys, framing = dict(self.fixed), c.framing
        for key in self.fittings:
            keys[key] = Stiffeners(thickness) if key.endswith("stiffeners") else thickness
        if self.adds_haunch or any(key.endswith("stiffeners") for key in self.fittings):
            keys["stiffener_weld"] = at_least(self.weld_legs, _WELD_TO_THICKNESS * thickness)
        if self.adds_haunch:
            length = _HAUNCH_LENGTH_TO_DEPTH * depth
            framing = replace(
                framing, haunch_depth=depth, haunch_length=length, haunch_stiffeners=Stiffeners(thickness)
            )
        return replace(c, strengthening=replace(c.strengthening, **keys), framing=framing)

    def example(self, c: Connection) -> Connection:
        """The connection with the first of its sizes."""
        return self.apply(c, *self.sizes[0])


def _full_web_plate(method: Method) -> dict[str, Any]:
    """The keys of a web plate that counts in tension and compression as well as in shear."""
    return {"web_plates": 1, "web_plate_weld": "butt" if method.needs_infill_welds else "fillet"}


def _on_the_column(method: Method, stock: Stock) -> list[Remedy]:
    sizes = np.array([(thickness, 0) for thickness in stock.stiffener_thicknesses], float)

    def remedy(name: str, *fittings: str, **fixed: Any) -> Remedy:
        return Remedy(name, sizes, stock.weld_legs, fittings, fixed)

    infill = remedy("a web plate with infill welds", _WEB_PLATE, **_full_web_plate(method))
    return [
        remedy("backing plates", "backing_plates"),
        remedy("compression stiffeners", _COMPRESSION),
        remedy("tension stiffeners", _TENSION),
        remedy("a web plate", _WEB_PLATE, web_plates=1),
        *([infill] if method.needs_infill_welds else []),
        remedy("both pairs of stiffeners", _COMPRESSION, _TENSION),
        remedy("a web plate and compression stiffeners", _COMPRESSION, _WEB_PLATE, web_plates=1),
        remedy("Morris and compression stiffeners", _COMPRESSION, "diagonal_stiffeners", diagonal=MORRIS),
        remedy("a web plate and both pairs of stiffeners", _COMPRESSION, _TENSION, _WEB_PLATE, **infill.fixed),
    ]


def _mini_haunches(method: Method, stock: Stock) -> list[Remedy]:
    pairs = [(thickness, depth) for depth in stock.haunch_depths for thickness in stock.stiffener_thicknesses]
    sizes, legs, everything = np.array(pairs, float), stock.weld_legs, (_COMPRESSION, _TENSION, _WEB_PLATE)
    return [
        Remedy("a mini-haunch", sizes, legs),
        Remedy("a mini-haunch and compression stiffeners", sizes, legs, (_COMPRESSION,)),
        Remedy("a mini-haunch, a web plate and stiffeners", sizes, legs, everything, _full_web_plate(method)),
    ]


def remedies(method: Method, stock: Stock, template: Connection) -> list[Remedy]:
    """The kinds of strengthening that the method, the stock and the joint allow, least work first."""
    framing, kinds = template.framing, [Remedy("no strengthening", np.zeros((1, 2)))]
    if not framing.spliced:
        kinds += _on_the_column(method, stock)
        # A haunch would make a level roof joint an eaves, whose column is only roughly checked without its forces.
        if not framing.haunched and not (framing.at_top and framing.square):
            kinds += _mini_haunches(method, stock)
    allowed = []
    for remedy in kinds:
        if len(remedy.sizes):
            with suppress(InputError):  # the method has no rules for it
                method.admit(remedy.example(template))
                allowed.append(replace(remedy, work=work(remedy.example(template))))
    return sorted(allowed, key=lambda remedy: remedy.work)
