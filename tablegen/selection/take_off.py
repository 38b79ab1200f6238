"""The plates, fittings and bolts that a set of joints needs."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from ..joint.as_fabricated import AsFabricated
from ..joint.shared_column import is_shared
from ..parts.connection import Legs
from ..parts.fitting import Fitting
from ..parts.plate import Plate, bolt_count, plate_count
from ..parts.sections import Section

END_PLATE = "end plate"


@dataclass(frozen=True, eq=False)
class Use:
    """One joint, `quantity` times."""

    mark: str
    fabricated: AsFabricated
    quantity: int = 1
    stock_lengths: tuple[float, ...] = ()  # of bolts
    opposite: tuple[str, AsFabricated] | None = None  # the mark and the joint on the column's other flange
    is_second_side: bool = False  # its opposite orders the fittings that they share

    @property
    def bolt_length(self) -> int:
        """The length of bolt to order, mm: the next in stock, or a standard length if none is long enough."""
        return stock_bolt_length(self.fabricated.bolt_length, self.stock_lengths)

    @property
    def to_order(self) -> list[Fitting]:
        """The fittings that are counted with this joint."""
        return [fitting for fitting in self.fabricated.fittings if not (self.is_second_side and is_shared(fitting))]


def stock_bolt_length(needed: int, stock_lengths: Sequence[float]) -> int:
    """The shortest of those lengths that will do; or else the length needed."""
    return int(min((length for length in stock_lengths if length >= needed), default=needed))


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
            shared_with = use.opposite[0] if use.opposite and fitting and is_shared(fitting) else ""
            alike.setdefault(key, (fabricated, fitting, []))[2].extend(filter(None, [use.mark, shared_with]))
        return list(alike.values())


def orders_for(uses: Sequence[Use], mark: str = "") -> list[Order]:
    """End plates are marked P1, P2, … and fittings F1, F2, …, as they first appear. One joint may give its own mark.

    One mark on one beam has one set of welds: a plate that is welded in two ways has two marks.
    """
    plates: dict[tuple[Plate, int], Order] = {}
    welds: dict[tuple[Plate, Section], dict[Legs, int]] = {}
    fittings: dict[Plate, Order] = {}
    for use in (use for use in uses if use.quantity):
        plate, legs = use.fabricated.plate, Legs(*map(float, use.fabricated.connection.legs))
        sets = welds.setdefault((plate, use.fabricated.beam), {})
        order = Order(mark or f"P{len(plates) + 1}", plate, [], [])
        plates.setdefault((plate, sets.setdefault(legs, len(sets))), order).uses.append(use)
        for fitting in use.to_order:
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
        counts[c.bolt.name, c.bolt.grade, use.bolt_length] += use.quantity * bolt_count(c)
    return [
        {"bolt": name, "bolt_class": grade, "length_mm": length, "bolts": count, "nuts": count, "washers": 2 * count}
        for (name, grade, length), count in sorted(counts.items())
        if count
    ]


@dataclass(frozen=True)
class ColumnDetail:
    """Columns that are drilled and strengthened alike at a joint, under one mark."""

    mark: str
    sides: tuple[AsFabricated, ...]  # one for each flange that has a beam
    uses: list[Use]  # of the first side
    fitting_marks: dict[Plate, str]


def column_details(orders: Sequence[Order], mark: str = "") -> list[ColumnDetail]:
    """The columns of the joints that those orders are for, marked C1, C2, … One joint may give its own mark."""
    marks = {order.plate: order.mark for order in orders if order.fittings}
    details: dict[tuple, ColumnDetail] = {}
    seen: dict[tuple[AsFabricated, ...], ColumnDetail] = {}  # most joints of a long schedule repeat another
    for use in (use for order in orders if not order.fittings for use in order.uses):
        if use.fabricated.column and not use.is_second_side:
            sides = (use.fabricated, *(use.opposite[1:] if use.opposite else ()))
            if sides not in seen:
                alike = tuple(
                    (s.column, s.column_grade, s.beam, s.plate, s.fittings, s.connection.framing) for s in sides
                )
                detail = ColumnDetail(f"{mark}{mark and '-'}C{len(details) + 1}", sides, [], marks)
                seen[sides] = details.setdefault(alike, detail)
            seen[sides].uses.append(use)
    return list(details.values())
