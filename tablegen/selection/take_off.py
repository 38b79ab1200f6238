"""The plates, fittings and bolts that a set of joints needs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..joint.as_fabricated import AsFabricated
from ..parts.fitting import Fitting
from ..parts.plate import Plate, bolt_count, plate_count

END_PLATE = "end plate"


@dataclass(frozen=True)
class Use:
    """One joint, `quantity` times."""

    mark: str
    fabricated: AsFabricated
    quantity: int = 1


@dataclass(frozen=True)
class Order:
    """Like parts, under one mark."""

    mark: str
    plate: Plate
    uses: list[Use]  # a joint comes again for each of its fittings that is this part
    fittings: list[Fitting]  # for each use; empty for an end plate

    @property
    def kind(self) -> str:
        """What the plate is used as."""
        return " and ".join(dict.fromkeys(fitting.kind for fitting in self.fittings)) or END_PLATE

    @property
    def quantity(self) -> int:
        """How many to make."""
        counts = [fitting.count for fitting in self.fittings] or [
            plate_count(use.fabricated.connection) for use in self.uses
        ]
        return sum(use.quantity * count for use, count in zip(self.uses, counts, strict=True))

    @property
    def places(self) -> list[tuple[AsFabricated, Fitting | None, list[str]]]:
        """Each different way in which the part is fixed, with the joints' marks."""
        alike: dict[tuple, tuple[AsFabricated, Fitting | None, list[str]]] = {}
        for use, fitting in zip_longest(self.uses, self.fittings):
            fabricated = use.fabricated
            key = (fabricated.beam, fabricated.connection, fitting, fitting and fabricated.column)
            alike.setdefault(key, (fabricated, fitting, []))[2].extend(filter(None, [use.mark]))
        return list(alike.values())


def orders_for(uses: Sequence[Use], mark: str = "") -> list[Order]:
    """End plates are marked P1, P2, … and fittings F1, F2, …, as they first appear. One joint may give its own mark."""
    plates: dict[Plate, Order] = {}
    fittings: dict[Plate, Order] = {}
    for use in (use for use in uses if use.quantity):
        plates.setdefault(
            use.fabricated.plate, Order(mark or f"P{len(plates) + 1}", use.fabricated.plate, [], [])
        ).uses.append(use)
        for fitting in use.fabricated.fittings:
            name = f"{mark}{mark and '-'}F{len(fittings) + 1}"
            order = fittings.setdefault(fitting.plate, Order(name, fitting.plate, [], []))
            order.uses.append(use)
            order.fittings.append(fitting)
    return [*plates.values(), *fittings.values()]


def _masses(order: Order) -> dict[str, float]:
    return {"mass_each_kg": round(order.plate.mass, 2), "mass_kg": round(order.plate.mass * order.quantity, 1)}


def plate_rows(orders: Sequence[Order]) -> list[dict[str, object]]:
    """The end plates to order, a row for each mark."""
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
            **_masses(order),
            "beams": ", ".join(dict.fromkeys(use.fabricated.beam.name for use in order.uses)),
        }
        for order in orders
        if not order.fittings
    ]


def fitting_rows(orders: Sequence[Order]) -> list[dict[str, object]]:
    """The fittings to order, a row for each mark."""
    return [
        {
            "fitting": order.mark,
            "kind": order.kind,
            "quantity": order.quantity,
            "length_mm": max(order.plate.height, order.plate.width) if order.plate.section else order.plate.height,
            "width_mm": min(order.plate.height, order.plate.width) if order.plate.section else order.plate.width,
            "thickness_mm": order.plate.thickness,
            "cut_from": order.plate.section.name if order.plate.section else "plate",
            "grade": order.plate.grade,
            "holes": len(order.plate.holes),
            **_masses(order),
            "welds": "; or ".join(dict.fromkeys(fitting.fixing for fitting in order.fittings)),
        }
        for order in orders
        if order.fittings
    ]


def bolt_rows(uses: Sequence[Use]) -> list[dict[str, object]]:
    """The bolts to order, a row for each size, class and length."""
    counts: Counter[tuple[str, str, int]] = Counter()
    for use in uses:
        c = use.fabricated.connection
        counts[c.bolt.name, c.bolt.grade, use.fabricated.bolt_length] += use.quantity * bolt_count(c)
    return [
        {"bolt": name, "bolt_class": grade, "length_mm": length, "bolts": count, "nuts": count, "washers": 2 * count}
        for (name, grade, length), count in sorted(counts.items())
        if count
    ]
