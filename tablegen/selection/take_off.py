"""The plates and bolts that a set of joints needs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..parts.connection import Connection
from ..parts.plate import Plate, bolt_count, cut_plate, stock_length
from ..parts.sections import Section

_cut_plate = lru_cache(maxsize=4096)(cut_plate)  # a schedule has few different plates


@dataclass(frozen=True)
class Use:
    """One end plate on one beam, `quantity` times. The connection has the weld legs to make."""

    mark: str
    connection: Connection
    beam: Section
    column: Section
    quantity: int = 1

    @cached_property
    def plate(self) -> Plate:
        return _cut_plate(self.connection, self.beam.h)

    @property
    def bolt_length(self) -> int:
        return stock_length(self.connection, self.column.tf)


@dataclass(frozen=True)
class PlateOrder:
    mark: str
    plate: Plate
    uses: list[Use]

    @property
    def quantity(self) -> int:
        return sum(use.quantity for use in self.uses)

    @property
    def fittings(self) -> list[tuple[Use, list[str]]]:
        """Each different beam and set of welds that takes this plate, with the joints' marks."""
        alike: dict[tuple, list[Use]] = {}
        for use in self.uses:
            alike.setdefault((use.beam, use.connection), []).append(use)
        return [(uses[0], [use.mark for use in uses if use.mark]) for uses in alike.values()]


def plate_orders(uses: Sequence[Use]) -> list[PlateOrder]:
    """Each distinct plate, marked P1, P2, … in the order in which it first appears."""
    plates: dict[Plate, list[Use]] = {}
    for use in uses:
        if use.quantity:
            plates.setdefault(use.plate, []).append(use)
    return [PlateOrder(f"P{number}", plate, group) for number, (plate, group) in enumerate(plates.items(), 1)]


def plate_rows(orders: Sequence[PlateOrder]) -> list[dict[str, object]]:
    return [
        {
            "plate": order.mark,
            "quantity": order.quantity,
            "width_mm": order.plate.width,
            "height_mm": order.plate.height,
            "thickness_mm": order.plate.thickness,
            "grade": order.plate.grade,
            "holes": len(order.plate.holes),
            "hole_mm": order.plate.hole,
            "mass_each_kg": round(order.plate.mass, 2),
            "mass_kg": round(order.plate.mass * order.quantity, 1),
            "beams": ", ".join(dict.fromkeys(use.beam.name for use in order.uses)),
        }
        for order in orders
    ]


def bolt_rows(uses: Sequence[Use]) -> list[dict[str, object]]:
    counts: Counter[tuple[str, str, int]] = Counter()
    for use in uses:
        bolt = use.connection.bolt
        counts[bolt.name, bolt.grade, use.bolt_length] += use.quantity * bolt_count(use.connection)
    return [
        {"bolt": name, "bolt_class": grade, "length_mm": length, "bolts": count, "nuts": count, "washers": 2 * count}
        for (name, grade, length), count in sorted(counts.items())
        if count
    ]
