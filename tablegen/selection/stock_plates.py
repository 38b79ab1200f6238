"""Every end plate that a stock allows, as one connection whose sizes are arrays."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar, cast

import numpy as np

from ..arrays import Floats, Mask, Quantity
from ..methods.base import Method
from ..methods.geometry import beam_end
from ..methods.welds import weld_demand
from ..parts.bolts import Bolt, read_bolt
from ..parts.butt_welds import BEARING_LEG, BUTT
from ..parts.connection import Connection
from ..parts.detailing import STEEPEST_FILLET
from ..parts.members import Members
from ..parts.stock import Stock

T = TypeVar("T")
_SCALARS = {float, int, bool, str, type(None)}
MOST_ROWS, MOST_SHEAR_ROWS = 8, 4
# By the bolt's diameter: first row, row in the extension, its end distance, and the flange's and web's legs.
_DIAMETERS = (16, 20, 24, 27, 30, 36)
_STANDARD = np.array(
    [
        (50, 35, 35, 8, 6),
        (60, 40, 50, 10, 8),
        (65, 45, 50, 12, 8),
        (75, 50, 55, 15, 10),
        (80, 50, 60, 15, 10),
        (95, 60, 70, 18, 12),
    ],
    float,
)


@dataclass(frozen=True)
class Layout:
    """What the formulas cannot take as an array."""

    extended: bool
    rows: int
    shear_rows: int
    reversible: bool
    bolt_class: str
    grade: str


def layouts(stock: Stock, reversible: bool) -> Iterator[Layout]:
    """Every layout of rows, in each class of bolt and grade of plate.

    Fewest rows first, since the lightest plate found so far spares trying the heavier.
    """
    lower = [(count, False) for count in range(1, MOST_SHEAR_ROWS + 1)]  # shear rows, and whether mirrored
    if reversible:
        lower.append((1, True))
    for rows, extended, (shear_rows, mirrored) in itertools.product(range(1, MOST_ROWS + 1), (True, False), lower):
        if rows > extended:
            for bolt_class, grade in itertools.product(stock.bolt_classes, stock.plate_grades):
                yield Layout(extended, rows, shear_rows, mirrored, bolt_class, grade)


def pick(part: T, index: Any) -> T:
    """A connection, or any part of one, with each of its arrays indexed alike."""
    source: Any = part
    if isinstance(source, np.ndarray):
        return source[index]
    if not is_dataclass(source) or isinstance(source, type):
        return part
    values = ((name, getattr(source, name)) for name in source.__dataclass_fields__)
    picked = {name: new for name, old in values if type(old) not in _SCALARS and (new := pick(old, index)) is not old}
    return cast(T, replace(source, **picked)) if picked else part


def one_of(c: Connection, index: int) -> Connection:
    """One of an array of connections, in plain numbers."""

    def plainly(part: Any) -> Any:
        if is_dataclass(part) and not isinstance(part, type):
            return replace(part, **{item.name: plainly(getattr(part, item.name)) for item in fields(part)})
        return part.item() if isinstance(part, np.generic) else part

    return plainly(pick(c, index))


def at_least(sizes: tuple[float, ...], needed: Quantity) -> Floats:
    """The least of the sizes that will do, or else the largest."""
    return np.array(sizes, float)[np.searchsorted(sizes[:-1], needed)]


def _up_to_five(length: Quantity) -> Floats:
    return 5 * np.ceil(np.asarray(length) / 5 - 1e-9)


@lru_cache(maxsize=4)
def _sizes(method: Method, stock: Stock, bolt_class: str, has_pitch: bool) -> tuple[Bolt, list[Floats]] | None:
    """Each plate's bolt; and its width, gauge, thickness and pitch. None if the stock gives no plate."""
    found, bolts = [], [read_bolt(size, bolt_class) for size in stock.bolts]
    for number, bolt in enumerate(bolts):
        least = method.spacing(bolt)
        pitches = [pitch for pitch in stock.pitches if pitch >= max(least.pitch, bolt.washer_diameter)]
        # At one and a half diameters a plate is past gaining anything.
        thickest = at_least(stock.plate_thicknesses, 1.5 * bolt.d)
        thicknesses = [t for t in stock.plate_thicknesses if t <= thickest]
        for width, gauge in itertools.product(stock.plate_widths, stock.gauges):
            if least.gauge <= gauge <= width - 2 * least.edge:
                others = itertools.product(thicknesses, pitches if has_pitch else [Connection.pitch])
                found += [(number, width, gauge, *rest) for rest in others]
    if not found:
        return None
    which, *sizes = np.array(found, float).T
    of_bolts: dict[str, Any] = {
        item.name: np.array([getattr(bolt, item.name) for bolt in bolts])[which.astype(int)] for item in fields(Bolt)
    }
    of_bolts["grade"] = bolt_class
    return Bolt(**of_bolts), sizes


def standard_plates(method: Method, stock: Stock, layout: Layout, template: Connection) -> Connection | None:
    """Every plate of that layout.

    Their end distances and welds go by the bolt alone, so that each suits many beams. None if there are none.
    """
    has_pitch = layout.rows - layout.extended > 1 or layout.shear_rows > 1
    if not (sizes := _sizes(method, stock, layout.bolt_class, has_pitch)):
        return None
    bolt, (width, gauge, thickness, pitch) = sizes
    first_row, row, edge, *legs = _STANDARD[np.searchsorted(_DIAMETERS, bolt.d)].T
    flange, web = (at_least(stock.weld_legs, leg) for leg in legs)
    return Connection(
        extended=layout.extended,
        bolt=bolt,
        tension_rows=layout.rows,
        plate_width=width,
        plate_thickness=thickness,
        gauge=gauge,
        first_row=first_row,
        pitch=pitch,
        extension_row=row if layout.extended else Connection.extension_row,
        extension_edge=edge if layout.extended else Connection.extension_edge,
        shear_rows=layout.shear_rows,
        flange_weld=flange,
        web_weld=web,
        compression_weld=flange,
        plate_grade=layout.grade,
        reversible=layout.reversible,
        strengthening=template.strengthening,
        framing=template.framing,
    )


def suits(c: Connection, stock: Stock, beam: Members, column: Members | None, serial_depth: Floats) -> Mask:
    """Which plates suit which joints, as (joint, plate).

    A plate must have room for its rows and be as wide as the beam. It is no wider than the column unless it must be.
    """
    fits = c.plate_width >= np.minimum(beam.b, np.max(c.plate_width))[:, None]
    fits &= (c.bolt.d > 16) | (serial_depth[:, None] <= stock.m16_up_to)
    fits &= c.gaps(np.asarray(c.framing.depth(beam.h))[:, None])[0] >= 2 * c.bolt.hole
    narrowest = np.where(fits, c.plate_width, np.inf).min(axis=1)
    return fits & (c.plate_width <= np.maximum(narrowest, column.b if column else beam.b + 100)[:, None])


def tailored(method: Method, stock: Stock, c: Connection, beam: Members, pulled_below: Mask) -> Connection:
    """Each plate with welds that no force in its bolts could outgrow, and its rows moved to clear them."""
    end = beam_end(c, beam, method.strengths)
    forces = [2 * 1.7 * method.bolt_tension(end, None)] * max(c.tension_rows, c.shear_rows)
    needed = weld_demand(method, end, forces, method.beam_strength(beam).shear).needed
    flange, web = at_least(stock.weld_legs, needed.flange), at_least(stock.weld_legs, needed.web)
    upper, lower = (np.abs(slope) > STEEPEST_FILLET for slope in c.framing.flange_slopes)
    bottom = np.where(pulled_below | c.reversible, flange, np.minimum(at_least(stock.weld_legs, BEARING_LEG), flange))
    clear = c.beside_flange(0, flange) + c.bolt.washer_diameter / 2
    return replace(
        c,
        first_row=np.maximum(c.first_row, _up_to_five(np.maximum(*end.flanges) + clear)),
        extension_row=np.maximum(c.extension_row, _up_to_five(clear)) if c.extended else c.extension_row,
        projection=np.maximum(c.projection, _up_to_five(flange)),
        flange_weld=np.where(upper | (lower & c.reversible), BUTT, flange),
        web_weld=web,
        compression_weld=np.where(((upper | lower) & c.reversible) | (lower & pulled_below), BUTT, bottom),
    )
