"""Sharing the tension among the bolt rows, and keeping the name of what limits each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from ..arrays import Codes, Condition, Quantity
from ..working import formula, least, named, plain, total

# Two limits this close, in N, are the same limit reached by different sums.
_TIE = 1e-4
_UNLIMITED = np.int8(64)  # above every Component


class Component(IntEnum):
    """What can limit a row. Where two tie, the earlier is named."""

    PANEL_SHEAR = 0
    WEB_BEARING = 1
    WEB_BUCKLING = 2
    STIFFENED_WEB = 3
    BEAM_FLANGE = 4
    NARROW_PLATE = 5
    SHARP_END = 6
    HAUNCH_WELDS = 7
    HAUNCH_WEB = 8
    BOLTS = 9
    END_PLATE = 10
    COLUMN_FLANGE = 11
    BEAM_WEB = 12
    COLUMN_WEB = 13
    TENSION_STIFFENERS = 14
    CAP_PLATE = 15
    RIB = 16
    TRIANGULAR = 17

    @property
    def text(self) -> str:
        """Its name in words."""
        return _NAMES[self]

    @property
    def zone(self) -> str:
        """P for the panel, C for compression, T for tension."""
        return "P" if self is Component.PANEL_SHEAR else "C" if self < Component.BOLTS else "T"


_NAMES = (
    "column web panel shear",
    "column web bearing in compression",
    "column web buckling in compression",
    "stiffened column web in compression",
    "beam flange compression",
    "beam flange bearing on a narrower plate",
    "beam web at the sharp end of the haunch",
    "haunch welds",
    "haunch web in shear",
    "bolt tension",
    "end plate bending",
    "column flange bending",
    "beam web tension",
    "column web tension",
    "tension stiffeners",
    "cap plate",
    "extension rib",
    "triangular limit",
)


@dataclass(frozen=True)
class Limit:
    """The most that rows `first` to `last` (counted from 0) may carry together, N."""

    component: Component
    value: Quantity
    first: int = 0
    last: int = 0


_SYMBOLS = {
    Component.END_PLATE: "F_ep",
    Component.COLUMN_FLANGE: "F_fc",
    Component.BEAM_WEB: "F_wb",
    Component.COLUMN_WEB: "F_wc",
    Component.TENSION_STIFFENERS: "F_st",
    Component.CAP_PLATE: "F_cap",
    Component.RIB: "F_rib",
}


def tension_limit(component: Component, value: Quantity, first: int, last: int) -> Limit:
    """A component's limit on the rows from `first` to `last`, labelled for the sheet."""
    rows = f"{first + 1}" if first == last else f"{first + 1}–{last + 1}"
    return Limit(component, named(value, f"{_SYMBOLS[component]},{rows}"), first, last)


def either(chosen: Condition, limits: list[Limit], otherwise: list[Limit]) -> list[Limit]:
    """One set of limits for the joints that are chosen, and another for the rest."""
    mask = np.asarray(plain(chosen))
    if mask.all() or not mask.any():
        return limits if mask.all() else otherwise
    sides = ((mask, limits), (~mask, otherwise))
    return [replace(limit, value=np.where(where, limit.value, np.inf)) for where, side in sides for limit in side]


def span_of(levels: Sequence[Quantity], first: int, last: int) -> Quantity | None:
    """Between a group's outer rows, mm; None for a row alone."""
    return levels[last] - levels[first] if last > first else None


def groups(rows: range) -> Iterator[tuple[int, int]]:
    """Each row alone, and every run of adjacent rows, as (first, last)."""
    for last in rows:
        for first in range(last, rows.start - 1, -1):
            yield first, last


# Given the forces of the rows above, the triangular limit on the next row, or None.
Triangle = Callable[[Sequence[Quantity]], Quantity | None]


@formula("F_tri")
def pro_rata(applies: Condition, force: Quantity, its_arm: Quantity, arm: Quantity) -> Quantity:
    """Triangular limit, N (EN 1993-1-8 6.2.7.2(9); P207 step 1C)."""
    return np.where(applies, force * (arm / its_arm), np.inf)


@formula("F_r")
def row_force(candidates: Sequence[Quantity]) -> Quantity:
    """Force in the row, N (EN 1993-1-8 6.2.7.2(6) to (9); P207 step 1)."""
    return np.maximum(least(*candidates), 0)


@formula("F_r")
def in_equilibrium(potential: Quantity, cap: Quantity, above: Sequence[Quantity]) -> Quantity:
    """Force that the compression zone and panel can balance, N (EN 1993-1-8 6.2.7.2(7); P207 step 4)."""
    return np.maximum(np.minimum(potential, cap - total(above) if above else cap), 0)


@formula("M_j,Rd")
def moment(forces: Sequence[Quantity], arms: Sequence[Quantity]) -> Quantity:
    """Moment resistance of the joint, Nmm (EN 1993-1-8 6.2.7.2(1); P207 step 4)."""
    return total(force * arm for force, arm in zip(forces, arms, strict=True))


@dataclass(frozen=True)
class Shared:
    """Limits on a row together with the same rows above it, and what those rows take; None for the row alone."""

    limits: Sequence[Limit]
    taken: Quantity | None = None

    @property
    def left(self) -> list[Quantity]:
        """What the limits leave for the row itself, N."""
        values = [limit.value for limit in self.limits]
        return values if self.taken is None else [least(*values) - self.taken]


def governing(shares: Sequence[Shared], value: Quantity) -> Codes:
    """The first component, in the order of `Component`, that leaves no more than `value`."""
    codes, alone = [], plain(value) + _TIE
    for shared in shares:
        threshold = alone if shared.taken is None else alone + plain(shared.taken)
        # Arithmetic on bytes is several times quicker than choosing by a mask.
        above = (np.greater(plain(limit.value), threshold).view(np.int8) for limit in shared.limits)
        codes += [
            over * _UNLIMITED + np.int8(limit.component) for over, limit in zip(above, shared.limits, strict=True)
        ]
    return least(*codes).astype(np.int8, copy=False) & np.int8(_UNLIMITED - 1)


@dataclass(frozen=True)
class Rows:
    """The forces in the tension rows, with the limits that set them."""

    potential: list[Quantity]  # what the tension zone alone allows
    forces: list[Quantity]
    shares: list[list[Shared]]  # for each row
    compression: Sequence[Limit]

    @cached_property
    def governed_by(self) -> list[Codes]:
        """The Component that limits each row."""
        cap = least(*(plain(limit.value) for limit in self.compression))
        capped_by, codes = governing([Shared(self.compression)], cap), []
        cut: Condition = np.False_
        for potential, force, shares in zip(self.potential, self.forces, self.shares, strict=True):
            cut = cut | (plain(force) < plain(potential) - _TIE)
            in_tension = governing(shares, potential)
            codes.append(np.where(cut, capped_by, in_tension))
        return codes


def potential_forces(
    count: int, tension: Sequence[Limit], triangle: Triangle
) -> tuple[list[Quantity], list[list[Shared]]]:
    """The force that each row could take.

    From the top row down, the least that any limit in tension leaves for each row, and those limits.
    """
    above: list[Quantity] = []
    by_row = []
    for row in range(count):
        by_first: dict[int, list[Limit]] = {row: []}
        for limit in (limit for limit in tension if limit.last == row):
            by_first.setdefault(limit.first, []).append(limit)
        shares = [
            Shared(on_group, total(above[first:]) if first < row else None) for first, on_group in by_first.items()
        ]
        if (triangular := triangle(above)) is not None:
            shares.append(Shared([Limit(Component.TRIANGULAR, triangular)]))
        above.append(named(row_force([value for shared in shares for value in shared.left]), f"F_t{row + 1}"))
        by_row.append(shares)
    return above, by_row


def cut_to(potential: Sequence[Quantity], cap: Quantity, symbol: str = "F_") -> list[Quantity]:
    """Cutting afterwards gives what doing so on the way would: once a row is cut, every row below has nothing."""
    forces: list[Quantity] = []
    for row, allowed in enumerate(potential, 1):
        forces.append(named(in_equilibrium(allowed, cap, forces), f"{symbol}{row}"))
    return forces


def share_out(
    count: int, tension: Sequence[Limit], triangle: Triangle, compression: Sequence[Limit], cap: Quantity
) -> Rows:
    """The forces in the rows, cut from the bottom up to what the compression zone can take.

    `cap` is what the `compression` limits leave for the sum of the rows.
    """
    potential, by_row = potential_forces(count, tension, triangle)
    return Rows(potential, cut_to(potential, cap), by_row, compression)
